#!/usr/bin/env bash
# Uses mspgemm from a project elsewhere, in one of the ways that the manual gives.
#
# Usage: consume.sh package|native-caller|own-mpi|archive|subdirectory|fetch SOURCE_DIR BUILD_DIR [CMAKE_OPTION...]
set -euo pipefail

way=$1
source=$2
build=$3
shift 3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

expect() {
  local pattern=$1 output
  shift
  output=$("$@")
  grep -qE "$pattern" <<<"$output" || fail "$* printed: $output"
}

consume() {
  cp -r "$source/unit_tests/package/consumer" project
  cp "$source"/docs/examples/*pp "$source/unit_tests/release/api_1_0.cpp" project
  cmake -S project -B out -G Ninja -DWAY="$way" "$@"
  cmake --build out
  expect '\[0,0\]=10 \[1,1\]=22' out/app
}

case $way in
package)
  cmake --install "$build" --prefix "$work/staged" >/dev/null
  mv staged prefix
  consume -DCMAKE_PREFIX_PATH="$work/prefix" "$@"
  expect '^400 triangles' out/graphs
  # So the checkout could be deleted.
  ! grep -F -e "$source/" -e "$build/" out/build.ninja || fail "the consumer's build refers to the checkout"
  ;;
native-caller)
  cmake --install "$build" --prefix "$work/prefix" >/dev/null
  way=package
  consume -DCMAKE_PREFIX_PATH="$work/prefix" -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS=-march=native "$@"
  cmake --build out --target api_1_0
  out/api_1_0 "$source/unit_tests/release/format-1"
  ;;
own-mpi)
  # The MPI is on no path that CMake searches, as after a module is unloaded.
  cmake --install "$build" --prefix "$work/prefix" >/dev/null
  cp -r "$source/unit_tests/package/consumer" project
  cp "$source"/docs/examples/*pp "$source/unit_tests/release/api_1_0.cpp" project
  cmake -S project -B out -G Ninja -DWAY=package -DCMAKE_PREFIX_PATH="$work/prefix" -DCMAKE_MAKE_PROGRAM="$(command -v ninja)" \
    -DCMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH=OFF -DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF -DCMAKE_IGNORE_PATH=/usr/bin \
    -DCMAKE_LIBRARY_PATH="$(dirname "$(sed -n 's/^ZLIB_LIBRARY_RELEASE:FILEPATH=//p' "$build/CMakeCache.txt")")" \
    -DCMAKE_INCLUDE_PATH=/usr/include "$@"
  cmake --build out --target app
  expect '\[0,0\]=10 \[1,1\]=22' out/app
  ;;
archive)
  cpack --config "$build/CPackConfig.cmake" -B "$work"
  tar -xzf mspgemm-*.tar.gz
  expect '^triangles +56$' mspgemm-*/bin/mspgemm triangles mesh:2
  if [[ -d $(echo mspgemm-*/lib*/mspgemm/kokkos) ]]; then
    for name in kokkos kokkos-kernels; do expect Sandia cat mspgemm-*/share/doc/mspgemm/licenses/$name/LICENSE; done
  fi
  version=$("$(echo mspgemm-*/bin/mspgemm)" --version)
  expect "^set.PACKAGE_VERSION \"${version##* }\"" cat mspgemm-*/lib*/cmake/mspgemm/mspgemmConfigVersion.cmake
  # CI keeps a compiler, with its own run-time libraries, in build/.
  ! ldd mspgemm-*/bin/mspgemm | grep -F "$source/" | grep -vF "$source/build/gcc-" || fail "the program needs a library in the checkout"
  ;;
subdirectory | fetch)
  mkdir copy
  cp -r "$source"/{CMakeLists.txt,cmake,kernels,drivers} copy
  git -C copy init -q -b main
  git -C copy add .
  git -C copy -c user.name=test -c user.email= commit -q -m copy
  consume -DFROM="$work/copy" "$@"
  [[ $(find out -name 'mspgemm' -type f -o -name 'libmspgemm_graph.a' -o -name '*-tests') == "" ]] || fail "it built what nobody asked for"
  [[ ! -e copy/build && ! -e out/_deps/mspgemm-src/build ]] || fail "it built a Kokkos of its own"
  ;;
*) fail "no such way: $way" ;;
esac
