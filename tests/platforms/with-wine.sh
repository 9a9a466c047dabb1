#!/bin/sh
# Runs a command while a Wine of its own is up, which makes each Windows program start quickly.
# Usage: with-wine.sh ABSOLUTE_PREFIX COMMAND...
set -eu
export WINEPREFIX=$1 WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe=d'
export LC_ALL=C.UTF-8 # for files with names in any script
unset DISPLAY WAYLAND_DISPLAY
shift

# Wine needs certain addresses, and now and then a heap that is placed at random lies on them.
steady=
! setarch -R true 2> /dev/null || steady='setarch -R'

# Its services must not hold on to our output, or whoever reads that would wait for them.
mkdir -p "$WINEPREFIX"
trap 'wineserver -k; wineserver -w' EXIT
trap 'exit 1' HUP INT TERM
{
    $steady wineserver -p && $steady wineboot && $steady wine winecfg -v win10
} < /dev/null > "$WINEPREFIX.log" 2>&1 || { cat "$WINEPREFIX.log"; exit 1; }
$steady "$@"
