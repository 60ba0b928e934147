#!/bin/sh
# Put TropiGUI in this user's application menu, and let it open .tropi files.
#
#   install.sh            for the bundle or the checkout that holds this script
#   install.sh PROGRAM    for another `tropigui`
#   install.sh --remove
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/tropigui.desktop
type=$data/mime/packages/tropigui.xml
icon=$data/icons/hicolor/scalable/apps/tropigui.svg

if [ -f "$here/tropigui.svg" ]; then
    program=$here/../tropigui picture=$here/tropigui.svg
else
    program=$here/../../.venv/bin/tropigui picture=$here/../../resources/icons/tropigui.svg
fi

refresh() {
    for step in update-mime-database:mime update-desktop-database:applications; do
        if command -v "${step%:*}" >/dev/null && [ -d "$data/${step#*:}" ]; then
            "${step%:*}" "$data/${step#*:}"
        fi
    done
}

if [ "${1-}" = --remove ]; then
    rm -f "$entry" "$type" "$icon"
    refresh
    echo "TropiGUI is no longer in the application menu."
    exit
fi

program=${1-$program}
if [ ! -f "$program" ] || [ ! -x "$program" ]; then
    echo "$program is not a program. Usage: install.sh [PROGRAM | --remove]" >&2
    exit 2
fi
program=$(CDPATH='' cd -- "$(dirname -- "$program")" && pwd)/$(basename -- "$program")
# A desktop entry is unescaped twice: as a value, then as a command line.
quoted=$(printf %s "$program" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')

mkdir -p "${entry%/*}" "${type%/*}" "${icon%/*}"
{
    grep -v '^Exec=' "$here/tropigui.desktop"
    printf 'Exec="%s" %%f\n' "$quoted"
} >"$entry"
cat "$here/tropigui-mime.xml" >"$type"
cat "$picture" >"$icon"
refresh
echo "TropiGUI is in the application menu, and opens .tropi files with $program."
