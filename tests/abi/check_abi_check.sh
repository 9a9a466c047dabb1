#!/bin/sh
# Shows that the ABI check fails on removals and changes, and passes on additions. Each case edits a
# copy of the interface, builds a library of empty functions on it, and compares that with the
# baseline. Those libraries give the handles other contents, which must not matter.
# Usage: check_abi_check.sh BASELINE
set -eu
baseline=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# build SED_SCRIPT
build() {
    rm -rf "$work/include"
    cp -R include lib/frailscan.map "$work"
    sed -i -e "$1" "$work"/include/frailscan/*.h "$work/frailscan.map"
    {
        echo '#include "frailscan/frailscan.h"'
        sed -n 's/^typedef \(struct [a-z_]*\) .*/\1 { char other; };/p' "$work"/include/*/*.h
        tests/abi/prototypes.sh "$work/include" | sed 's/$/ {}/'
    } >"$work/empty.c"
    ${CC:-cc} -g -w -shared -fPIC -I"$work/include" -Wl,-soname,libfrailscan.so.0 \
        -Wl,--undefined-version,--version-script="$work/frailscan.map" \
        -o "$work/empty.so" "$work/empty.c"
}

# expect passes|fails WHAT SED_SCRIPT
expect() {
    build "$3"
    if [ -n "$3" ] && diff -r include "$work/include" >/dev/null &&
        cmp -s lib/frailscan.map "$work/frailscan.map"; then
        echo "the edit for $2 no longer applies" >&2
        exit 1
    fi
    status=0
    tests/abi/abi.sh compare "$work/empty.so" "$work/include" "$baseline" >"$work/log" || status=$?
    # abidiff gives 4 or 12 for a difference, and 1 or 3 if it could not compare.
    case $1,$status in
    passes,0 | fails,4 | fails,12) echo "the ABI check $1 on $2" ;;
    *)
        cat "$work/log" >&2
        echo "the ABI check gave status $status on $2" >&2
        exit 1
        ;;
    esac
}

expect passes "other contents of the handles" ''
expect passes "a new function" 's/^int32_t frailscan_version_number.*/&\nint frailscan_added(void);/
    s|^FRAILSCAN_0.1 {|FRAILSCAN_9.9 { global: frailscan_added; };\n&|'
expect passes "a new enumerator" 's/FRAILSCAN_LOW = 2/&, FRAILSCAN_ADDED = 99/'
expect fails "a removed function" '/^int32_t frailscan_version_number/d'
expect fails "a new argument" 's/frailscan_version_number(void)/frailscan_version_number(int a)/'
expect fails "a narrower argument" 's/uint64_t seed/uint32_t seed/'
expect fails "an argument of another type" 's/double level/int64_t level/'
expect fails "an array of another type" 's/const int32_t \*event,/const int64_t *event,/'
expect fails "another handle" 's/edge_count(const frailscan_graph/edge_count(const frailscan_context/'
expect fails "another return type" 's/^int64_t frailscan_context_index/int32_t frailscan_context_index/'
expect fails "another callback" 's/const char \*stage, int64_t done/const char *stage, double done/'
expect fails "a renumbered enumerator" 's/FRAILSCAN_LOW = 2/FRAILSCAN_LOW = 3/'
expect fails "a renumbered column" 's/OUTCOME_RHO = 6/OUTCOME_RHO = 60/'
expect fails "a removed enumerator" '/FRAILSCAN_HIGH = 1/d'
expect fails "a renamed version" 's/FRAILSCAN_0.1/FRAILSCAN_0.0/'
expect fails "a renamed enumerator" 's/FRAILSCAN_LOW = 2/FRAILSCAN_LOWER = 2/'
expect fails "an input that lost its const" 's/const int32_t \*event,/int32_t *event,/'
expect fails "another enum" 's/frailscan_shape shape/frailscan_direction shape/'
expect fails "a signed argument" 's/uint64_t seed/int64_t seed/'
expect fails "a handle that lost its const" 's/edge_count(const /edge_count(/'
