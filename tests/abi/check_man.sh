#!/bin/sh
# Fails unless `man` finds each public function, on a page that shows the header's prototype.
# Usage: check_man.sh MAN_FOLDER
set -eu
folder=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "check_man: $1" >&2
    exit 1
}

tests/abi/prototypes.sh >"$work/prototypes"
[ -s "$work/prototypes" ] || fail "the headers declare no function"

while read -r prototype; do
    name=${prototype%%(*}
    name=${name##*[ *]}
    page=$(man -M "$folder" -w 3 "$name") || fail "$name has no page"
    text=$work/$(basename "$page").txt
    [ -f "$text" ] || mandoc -T ascii "$page" | sed "s/.$(printf '\b')//g" | tr -d ' \n' >"$text"
    grep -qF "$(echo "$prototype;" | tr -d ' ')" "$text" || fail "$page does not show $prototype"
done <"$work/prototypes"

sed -n 's/^\.TH \(FRAILSCAN_[A-Z_]*\) .*/\1/p' "$folder"/man3/*.3 | while read -r page; do
    grep -qiw "$page" man/frailscan.7 || fail "man/frailscan.7 does not list $page"
done
echo "man finds all $(wc -l <"$work/prototypes") functions"
