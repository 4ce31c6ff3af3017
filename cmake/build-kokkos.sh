#!/usr/bin/env bash
# Builds Kokkos and Kokkos Kernels with OpenMP from Debian's source package of Trilinos.
# Debian's binary packages have the Serial back end only.
#
# Usage: build-kokkos.sh CACHE_DIR PREFIX [CMAKE_OPTION...]
set -euo pipefail

cache=$1
prefix=$2
shift 2

readonly archive=trilinos_13.2.0.orig.tar.gz
readonly checksum=0ddb47784ba7b8a6b9a07a4822b33be508feb4ccd54301b2a5d10c9e54524b90
readonly sources=$cache/source

fail() {
  echo "mspgemm: $*" >&2
  echo "mspgemm: to use a Kokkos of your own, put its prefix in CMAKE_PREFIX_PATH." >&2
  exit 1
}

# A private source list and state folder leave the system's apt set-up as it is.
download() {
  local state=$1 mirror
  command -v apt-get >/dev/null || fail "found no Kokkos with OpenMP, and no apt-get to fetch its source."
  mkdir -p "$state/lists/partial" "$state/cache" "$state/parts"
  # shellcheck disable=SC2016 # apt expands these fields itself
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' |
    awk '$2 ~ /^(bookworm|(old)*stable)$/ && $3 == "main" && !seen++')
  [[ -n $mirror ]] || fail "found no Kokkos with OpenMP, and apt has no Debian 12 mirror to fetch its source from."
  echo "deb-src $mirror" >"$state/sources.list"
  local apt=(apt-get -qq -o "Dir::Etc::sourcelist=$state/sources.list" -o "Dir::Etc::sourceparts=$state/parts"
    -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state/cache" -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update || fail "could not read the list of Debian's source packages."
  (cd "$state" && "${apt[@]}" source --download-only trilinos) || fail "could not download Debian's trilinos source."
  echo "$checksum  $state/$archive" | sha256sum --check --status || fail "$archive is missing or has the wrong SHA-256."
}

unpack() {
  local state=$cache/download
  echo "mspgemm: downloading Debian's source package trilinos (166 MB) for Kokkos and Kokkos Kernels"
  rm -rf "$state"
  download "$state"
  mkdir "$state/source"
  tar -xzf "$state/$archive" -C "$state/source" --strip-components=2 --no-same-owner --wildcards \
    --no-wildcards-match-slash '*/packages/kokkos' '*/packages/kokkos-kernels'
  mv "$state/source" "$sources"
  rm -rf "$state"
}

build() {
  local name=$1 tree=$prefix.build/$1 log=$prefix.log
  shift
  echo "mspgemm: building $name"
  {
    cmake -S "$sources/$name" -B "$tree" -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 \
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib "$@" &&
      cmake --build "$tree" --parallel "$(nproc)" --target install
  } >"$log" 2>&1 || {
    tail -n 30 "$log" >&2
    fail "$name did not build; $log has the whole output."
  }
}

mkdir -p "$cache"
exec 9>"$cache/lock"
flock 9
[[ ! -e $prefix.done ]] || exit 0
[[ -d $sources ]] || unpack
rm -rf "$prefix" "$prefix.build"
build kokkos -DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_SERIAL=ON "$@"
build kokkos-kernels -DKokkosKernels_ADD_DEFAULT_ETI=OFF -DKokkos_DIR="$prefix/lib/cmake/Kokkos" "$@"
rm -rf "$prefix.build" "$prefix.log"
touch "$prefix.done"
