#!/usr/bin/env bash
# Unpacks Debian's arm64 builds of the libraries into FOLDER. That needs no root, and leaves apt's set-up as it is.
#
# Usage: unpack-aarch64-libraries.sh FOLDER
set -euo pipefail

folder=$1
[[ ! -d $folder ]] || exit 0
work=$folder.partial
rm -rf "$work"
mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
touch "$work/status"

apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::State::lists=$work/lists"
  -o "Dir::State::status=$work/status" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update
cd "$work"
"${apt[@]}" download libcap2 libcli11-dev libgtest-dev libhwloc-dev libhwloc15 libudev1 nlohmann-json3-dev zlib1g zlib1g-dev
for package in *.deb; do dpkg -x "$package" root; done
# Debian's links to /lib would lead out of the folder.
find root -lname '/*' -printf '%p %l\n' | while read -r link target; do ln -sfr "root$target" "$link"; done
cp -r root/usr/include/aarch64-linux-gnu/. root/usr/include
mv root "$folder"
rm -rf "$work"
