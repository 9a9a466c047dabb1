#!/bin/sh
# Makes the folder of the R package: the files here, with the library's sources.
# Usage, from the root of the checkout: assemble.sh NEW_FOLDER VERSION
set -eu
package=$1
version=$2

cp -R bindings/r "$package"
rm "$package/assemble.sh" "$package/.lintr"
sed "s/@VERSION@/$version/" bindings/r/DESCRIPTION > "$package/DESCRIPTION"
cp -R lib include "$package/src"
rm -f "$package/src/lib/frailscan.map" "$package"/src/include/frailscan/*.hpp

cd "$package/src"

# Every enumerator of the public headers, for constants.c.
cat include/frailscan/*.h | tr '{,' '\n\n' |
    sed -En 's/^ *FRAILSCAN_([A-Z0-9_]*) = .*/CONSTANT(\1)/p' > constants.h

# A file for each build of each kernel. kernel.h says why.
mkdir kernels
for kernel in $(cd lib && find . -name '*_kernel.c' | sed 's,^\./,,'); do
    for path in PORTABLE AVX2 AVX512; do
        printf '#define KERNEL_FILE "%s"\n#define KERNEL_%s\n#include "../kernel.h"\n' \
            "$kernel" $path > "kernels/$(echo "${kernel%.c}_$path" | tr '/A-Z' '_a-z').c"
    done
done

{
    printf '\nOBJECTS ='
    find . -name '*.c' ! -name '*_kernel.c' | LC_ALL=C sort | sed 's,^\./,,; s/c$/o/' |
        while read -r object; do printf ' \\\n    %s' "$object"; done
    echo
} >> Makevars.in
