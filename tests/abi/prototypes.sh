#!/bin/sh
# Prints each public function's prototype on a line, as the compiler sees it.
# Usage: prototypes.sh [INCLUDE_FOLDER]
set -eu
include=${1:-include}

${CC:-cc} -E -P -I"$include" "$include/frailscan/frailscan.h" | tr -s '\n ' ' ' | tr ';' '\n' |
    sed -n -e '/typedef/d' -e 's/^ //' -e '/frailscan_[a-z0-9_]*(/p'
