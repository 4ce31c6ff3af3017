#!/usr/bin/env bash
# Builds that cannot work, or cannot be quick, must say so.
#
# Usage: refusals.sh SOURCE_DIR BUILD_DIR -DKokkos_DIR=[DIR] [CMAKE_OPTION...]
set -euo pipefail

source=$1
build=$2
kokkos=${3#*=}
shift 3
options=(-G Ninja -DMSPGEMM_KOKKOS=installed -DMSPGEMM_BUILD_PROGRAMS=OFF "$@")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# expect STATUS PATTERN COMMAND...
expect() {
  local status=0 output
  output=$("${@:3}" 2>&1) || status=1
  if ((status != $1)) || ! tr -s '\n ' ' ' <<<"$output" | grep -E "$2" >/dev/null; then
    echo "FAILED: ${*:3} ended with $status, and should have printed '$2': $output" >&2
    exit 1
  fi
}

mkdir old-hwloc
echo '#define HWLOC_API_VERSION 0x00020100' >old-hwloc/hwloc.h
expect 1 'needs hwloc 2.3 or later' \
  cmake -S "$source" -B hwloc "${options[@]}" -DKokkos_DIR="$kokkos" -DMSPGEMM_HWLOC_INCLUDE_DIR="$work/old-hwloc"

mkdir no-apt
ln -s "$(command -v mkdir)" "$(command -v flock)" "$(command -v rm)" "$(command -v cat)" "$(command -v dirname)" no-apt
expect 1 'no apt-get.*conda create.*cmake -S.*spack install.*cmake -S' \
  env PATH="$work/no-apt" "$BASH" "$source/cmake/build-kokkos.sh" "$work/cache" "$work/cache/prefix"

# The same Kokkos, but it names a GPU as its only architecture. That leaves the CPU's flags to us.
if [[ -n $kokkos ]] && ! grep -qs -- -march "$kokkos"/KokkosTargets.cmake; then
  mkdir gpu-kokkos
  printf 'include("%s/KokkosConfig.cmake")\nset(Kokkos_ARCH AMPERE80)\n' "$kokkos" >gpu-kokkos/KokkosConfig.cmake
  options+=(-DKokkos_DIR="$work/gpu-kokkos")
  expect 0 'no vector path' cmake -S "$source" -B plain "${options[@]}"
  expect 0 'own flags \[-march=native\]' cmake -S "$source" -B native "${options[@]}" -DMSPGEMM_ARCH=native
  expect 0 'vector path avx2' cmake -S "$source" -B haswell "${options[@]}" -DMSPGEMM_ARCH=haswell
  # A compiler on a KNL, where it still knows that CPU.
  compiler=$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' plain/CMakeCache.txt)
  if "$compiler" -march=knl -ffixed-xmm16 -Werror -E -x c++ /dev/null &>/dev/null; then
    # shellcheck disable=SC2016
    printf '#!/usr/bin/env bash\nexec "%s" "${@/-march=native/-march=knl}"\n' "$compiler" >on-knl
    chmod +x on-knl
    expect 0 'own flags \[-march=native;-ffixed-xmm16' \
      cmake -S "$source" -B knl "${options[@]}" -DMSPGEMM_ARCH=native -DCMAKE_CXX_COMPILER="$work/on-knl"
  fi
fi

# Sources that say they are Kokkos 5, and only check what they are given.
for name in kokkos kokkos-kernels; do
  mkdir -p "five/source/$name"
  cat >"five/source/$name/CMakeLists.txt" <<'END'
cmake_minimum_required(VERSION 3.21)
project(five LANGUAGES NONE)
set(Kokkos_VERSION_MAJOR 5)
if(CMAKE_CXX_STANDARD LESS 20)
  message(FATAL_ERROR "C++20 is needed")
endif()
install(FILES CMakeLists.txt DESTINATION .)
END
done
expect 0 'building kokkos-kernels' "$BASH" "$source/cmake/build-kokkos.sh" "$work/five" "$work/five/prefix" -G Ninja

cmake --install "$build" --prefix prefix >/dev/null
cmake -S "$source/unit_tests/package/refused" -B refused -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" "$@" >/dev/null
cmake --build refused --target types >types.log 2>&1 || true
sed -n 's|.*);  *// ||p' "$source/unit_tests/package/refused/types.cpp" >messages
expect 0 '^19 ' wc -l messages
while read -r message; do expect 0 . grep "error.*mspgemm: $message" types.log; done <messages
expect 1 'library_built_with_glibcxx_debug' cmake --build refused --target debug_containers
