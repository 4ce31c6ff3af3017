#!/usr/bin/env bash
# Builds Kokkos and Kokkos Kernels with OpenMP from the source package of Trilinos that this machine's apt has.
# The binary packages have the Serial back end only.
#
# Usage: build-kokkos.sh CACHE_DIR PREFIX [CMAKE_OPTION...]
set -euo pipefail

cache=$1
prefix=$2
shift 2

readonly sources=$cache/source

fail() {
  echo "mspgemm: $*" >&2
  echo "mspgemm: to use a Kokkos of your own, put its prefix in CMAKE_PREFIX_PATH." >&2
  cat "$(dirname "${BASH_SOURCE[0]}")/without-apt.txt" >&2
  exit 1
}

# The system's own sources, turned into ones of source packages, in a private folder: that needs no root, and leaves
# apt's set-up as it is. The checksum comes from apt's signed index.
download() {
  local state=$1 list parts file address checksum files=0
  command -v apt-get >/dev/null || fail "found no Kokkos with OpenMP, and no apt-get to fetch its source."
  mkdir -p "$state/lists/partial" "$state/cache" "$state/parts"
  eval "$(apt-config shell list Dir::Etc::sourcelist/f parts Dir::Etc::sourceparts/d)"
  for file in "$list" "$parts"/*.list "$parts"/*.sources; do
    [[ -r $file ]] || continue
    files=$((files + 1))
    sed -E '/^\s*deb-src\s/d; s/^\s*deb\s/deb-src /; s/^Types:.*/Types: deb-src/I' "$file" >"$state/parts/$files.${file##*.}"
  done
  local apt=(apt-get -qq -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$state/parts"
    -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state/cache" -o "APT::Sandbox::User=$(id -un)")
  # A source that has no source packages does not matter, unless it was the only one.
  "${apt[@]}" update >"$state/log" 2>&1 || true
  # A line has the address in quotes, the name, the size and the checksum. Only the upstream archive is needed.
  read -r address _ _ checksum < <("${apt[@]}" source --print-uris trilinos 2>>"$state/log" | grep -E '[.]orig[.]tar[.].z ') || {
    cat "$state/log" >&2
    fail "apt does not list the source package trilinos. On Ubuntu, it is in the component universe."
  }
  /usr/lib/apt/apt-helper "${apt[@]:1}" download-file "${address//\'/}" "$state/trilinos.tar" "$checksum" ||
    fail "could not download the source package trilinos."
}

unpack() {
  local state=$cache/download
  echo "mspgemm: downloading the source package trilinos (about 170 MB) for Kokkos and Kokkos Kernels"
  rm -rf "$state"
  download "$state"
  mkdir "$state/source"
  tar -xf "$state/trilinos.tar" -C "$state/source" --strip-components=2 --no-same-owner --wildcards \
    --no-wildcards-match-slash '*/packages/kokkos' '*/packages/kokkos-kernels' ||
    fail "this system's trilinos has no Kokkos in it."
  mv "$state/source" "$sources"
  rm -rf "$state"
}

build() {
  local name=$1 tree=$prefix.build/$1 log=$prefix.log
  shift
  echo "mspgemm: building $name"
  {
    cmake -S "$sources/$name" -B "$tree" -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD="$standard" \
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib "$@" &&
      cmake --build "$tree" --parallel "$(nproc)" --target install
  } >"$log" 2>&1 || {
    tail -n 30 "$log" >&2
    fail "$name did not build; $log has the whole output."
  }
}

# Kokkos 3.4 counts on a header that GCC 13 no longer brings in by the way.
export CXXFLAGS="${CXXFLAGS:-} -include cstdint"

mkdir -p "$cache"
exec 9>"$cache/lock"
flock 9
[[ ! -e $prefix.done ]] || exit 0
[[ -d $sources ]] || unpack
# Callers must use at least the standard that Kokkos was built with, so it gets the lowest that it takes.
standard=17
! grep -qiE '^\s*set\s*\(Kokkos_VERSION_MAJOR ([5-9]|[1-9][0-9])' "$sources/kokkos/CMakeLists.txt" || standard=20
rm -rf "$prefix" "$prefix.build"
build kokkos -DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_SERIAL=ON "$@"
build kokkos-kernels -DKokkosKernels_ADD_DEFAULT_ETI=OFF -DKokkos_DIR="$prefix/lib/cmake/Kokkos" "$@"
rm -rf "$prefix.build" "$prefix.log"
touch "$prefix.done"
