#!/bin/sh
# Downloads Debian's source packages, from wherever this machine gets its binary ones, each into a
# folder of its name. apt keeps its lists there too, so this needs no root.
# Usage: fetch-sources.sh ABSOLUTE_FOLDER PACKAGE...
set -eu
folder=$1
shift

apt=$folder/apt
mkdir -p "$apt/lists/partial" "$apt/parts"
for list in /etc/apt/sources.list /etc/apt/sources.list.d/*; do
    [ ! -f "$list" ] ||
        sed 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" > "$apt/parts/${list##*/}"
done

private() {
    program=$1
    shift
    "$program" -q -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$apt/parts" \
        -o Dir::State::Lists="$apt/lists" -o Dir::Cache="$apt" -o Debug::NoLocking=true \
        -o Acquire::Languages=none -o Acquire::Retries=3 "$@"
}

# The newest version that can be had: a mirror's lists may be ahead of its files.
fetch() {
    for version in $(private apt-cache showsrc --only-source "$1" | sed -n 's/^Version: //p' | sort -ruV); do
        rm -rf "${folder:?}/$1"
        mkdir "$folder/$1"
        if (cd "$folder/$1" && private apt-get source --only-source --download-only "$1=$version"); then
            echo "    $1=$version" > "$folder/$1/version"
            return 0
        fi
    done
    echo "The source package $1 could not be downloaded."
    return 1
}

private apt-get update || true # some of the machine's repositories may have no sources
for package in "$@"; do
    fetch "$package"
done
rm -r "$apt"
