#!/bin/sh
# Gives this user a menu entry, an icon, the .yard file type and the command. The folder stays where it is.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps" "$HOME/.local/bin"
{ grep -v '^Exec=' "$here/yarddesign.desktop"; printf 'Exec="%s/yarddesign" %%f\n' "$here"; } \
  >"$data/applications/yarddesign.desktop"
cp "$here/yarddesign-mime.xml" "$data/mime/packages/yarddesign.xml"
cp "$here/_internal/yarddesign/resources/icon.svg" "$data/icons/hicolor/scalable/apps/yarddesign.svg"
ln -sf "$here/yarddesign" "$HOME/.local/bin/yarddesign"
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "yarddesign is in the menu, and in $HOME/.local/bin."
