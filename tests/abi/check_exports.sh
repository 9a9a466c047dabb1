#!/bin/sh
# Fails unless the version script, the shared library and the static library each hold exactly the
# functions that the headers declare.
# Usage: check_exports.sh SHARED_LIBRARY STATIC_LIBRARY
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

tests/abi/prototypes.sh | sed 's/(.*//; s/.*[ *]//' | sort >"$work/headers"
sed -n 's/^ *\(frailscan_.*\);$/\1/p' lib/frailscan.map | sort >"$work/frailscan.map"
# A symbol with no version keeps its name in full, behind a mark, and so differs.
nm -D --defined-only "$1" | awk '$2 != "A" { print $3 }' |
    sed -e 's/@@FRAILSCAN_.*//' -e t -e 's/^/unversioned /' | sort >"$work/shared"
nm -g --defined-only "$2" | awk 'NF == 3 { print $3 }' | sort >"$work/static"

cd "$work"
for list in frailscan.map shared static; do
    diff -U0 headers $list
done
echo "both libraries export the headers' $(wc -l <headers) functions, and nothing else"
