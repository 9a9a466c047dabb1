#!/bin/sh
# abi.sh describe LIBRARY INCLUDE_FOLDER            prints the library's ABI
# abi.sh compare LIBRARY INCLUDE_FOLDER BASELINE    fails if the ABI has lost or changed anything
set -eu
action=$1 library=$2 headers=$3/frailscan

# Types that are defined outside the public headers are dropped, which makes the handles opaque.
# --headers-dir would go by base name, and so take lib/base/context.h for a public header.
describe() {
    set --
    for header in "$headers"/*.h; do
        set -- "$@" --header-file "$header"
    done
    abidw "$@" --drop-private-types --exported-interfaces-only \
        --drop-undefined-syms --no-architecture --no-corpus-path --no-comp-dir-path \
        --no-elf-needed --no-show-locs --no-parameter-names --type-id-style hash "$library"
    # abidw leaves out an enum that no function takes, such as the columns of a study's table.
    grep -oh 'FRAILSCAN_[A-Z0-9_]* = [0-9]*' "$headers"/*.h | LC_ALL=C sort | sed 's/.*/<!-- & -->/'
}

# Without its types, abidiff would compare the names alone and pass.
if ! readelf -S "$library" | grep -q debug_info; then
    echo "$library has no debug information: build it with -g in CFLAGS" >&2
    exit 2
fi

if [ "$action" = describe ]; then
    describe
else
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    describe >"$work/current"
    abidiff --no-default-suppression --no-added-syms "$4" "$work/current"
    if grep '^<!--' "$4" | grep -vxFf "$work/current"; then
        echo "the enumerators above were changed or removed"
        exit 4
    fi
    # What abidiff calls harmless, such as a lost const, can still break a caller's source. Of those
    # changes, only a new enumerator may pass, and a handle that Clang's output lets abidw see into.
    printf '[suppress_type]\n type_kind = %s\n' enum struct >"$work/allowed"
    abidiff --no-default-suppression --no-added-syms --harmless --suppressions "$work/allowed" \
        "$4" "$work/current"
fi
