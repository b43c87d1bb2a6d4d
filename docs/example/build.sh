#!/bin/sh
# Makes the Debian repositories main/ and updates/ again. It needs dpkg-deb. The packages are invented: each holds one
# small file and no script, and states an installed size of its own, so that the manual's plans have sizes to show.
set -eu
cd "$(dirname "$0")"
export SOURCE_DATE_EPOCH=1700000000
umask 022
rm -rf main updates

# pack REPOSITORY NAME VERSION ARCHITECTURE KIB DESCRIPTION [FIELD...]
pack() {
  repo=$1 name=$2 description=$6 file=$2_$3_$4.deb tree=$(mktemp -d)
  mkdir -p "$repo" "$tree/DEBIAN" "$tree/usr/share/bakery"
  chmod 755 "$tree"
  echo "$description" >"$tree/usr/share/bakery/$name"
  {
    printf 'Package: %s\nVersion: %s\nArchitecture: %s\nInstalled-Size: %s\n' "$2" "$3" "$4" "$5"
    shift 6
    printf '%s\n' "$@" "Maintainer: The solvkit example" "Description: $description"
  } >"$tree/DEBIAN/control"
  dpkg-deb --root-owner-group -Zgzip --build "$tree" "$repo/$file" >/dev/null
  {
    cat "$tree/DEBIAN/control"
    printf 'Filename: %s\nSize: %s\n' "$file" "$(wc -c <"$repo/$file")"
    printf 'SHA256: %s\n\n' "$(sha256sum "$repo/$file" | cut -d' ' -f1)"
  } >>"$repo/Packages"
  rm -r "$tree"
}

pack main bakery 2.4-1 all 210 "Bakes bread to order" \
  "Depends: oven (>= 3), flour | rye-flour, leavening" "Recommends: pastry-recipes"
pack main oven 3.1-2 all 3100 "Keeps a steady 230 degrees" "Depends: libheat5 (>= 5.2)"
pack main libheat5 5.3-1 all 820 "Library for making things hot"
pack main flour 1.12-4 all 6400 "Finely ground wheat"
pack main rye-flour 1.3-1 all 5900 "Coarsely ground rye"
pack main yeast 0.9-3 all 96 "Makes dough rise quickly" "Provides: leavening"
pack main pastry-recipes 2024.1-1 all 1250 "Croissants and other extras"
pack main ice-cream-parlour 1.0-1 all 180 "Serves twelve flavours" "Depends: freezer"
pack main freezer 4.0-1 all 2100 "Keeps everything cold" "Conflicts: libheat5"

pack updates oven 3.2-1 all 3150 "Keeps a steady 230 degrees" "Depends: libheat5 (>= 5.4)"
pack updates libheat5 5.4-1 all 830 "Library for making things hot"
pack updates flour 1.13-1 all 6400 "Finely ground wheat"
