#!/bin/sh
# This made outputs.tar.bz2, given the program built from release b0a3b9a:   sh make.sh PROGRAM
# A line of cases.txt is a command, a scenario of this folder, and values for --set.
set -euf
cd "$(dirname "$0")"
out=$(mktemp -d)
while read -r command scenario sets; do
  dir="$out/$command-$scenario"
  "$1" "$command" "$scenario.toml" ${sets:+$(printf -- '--set %s ' $sets)} --out "$dir" --no-report --quiet > "$out/stdout.txt"
  mv "$out/stdout.txt" "$dir"
  rm -r "$dir/softhit-store" "$dir/scenario.toml"
done < cases.txt
# Twelve digits are enough for a test to 1e-9, and take less room.
find "$out" -name '*.csv' -exec perl -pi -e 's/\d+\.\d{12,}(e-?\d+)?/sprintf "%.12g", $&/ge' {} +
tar -C "$out" --sort=name --mtime=@0 --owner=0 --group=0 --numeric-owner -cf - . | bzip2 > outputs.tar.bz2
rm -r "$out"
