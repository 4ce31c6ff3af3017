#!/usr/bin/env bash
# Builds the wheel in FOLDER, where a later run compiles only what has changed, and installs it in FOLDER/venv.
#
# Usage: install-for-tests.sh FOLDER [CMAKE_OPTION...]
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
folder=$1
shift
pip=("$folder/venv/bin/pip" --disable-pip-version-check)

if ! cmp -s "$here/test-requirements.txt" "$folder/test-requirements.txt"; then
  python3 -m venv --clear "$folder/venv"
  "${pip[@]}" install --quiet -r "$here/test-requirements.txt"
  cp "$here/test-requirements.txt" "$folder"
fi

settings=("--config-settings=build-dir=$folder/tree")
for option in "$@"; do settings+=("--config-settings=cmake.define.${option#-D}"); done

rm -f "$folder"/*.whl
"${pip[@]}" wheel --quiet --no-build-isolation --no-deps --wheel-dir "$folder" "${settings[@]}" "$here/../.."
"${pip[@]}" install --quiet --no-deps --force-reinstall "$folder"/*.whl
