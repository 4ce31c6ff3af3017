#!/usr/bin/env bash
# Writes a source archive to dist/, and from it a manylinux wheel for the python3 on the PATH, with every vector path.
# "./run wheel" installs what this needs of the system, and calls it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

readonly glibc=2.28 gcc=12
work=$PWD/build/wheel
toolchain=$work/gcc-$gcc-glibc-$glibc
tools=$work/tools

fail() {
  echo "wheel: $*" >&2
  exit 1
}

[[ $(uname -m) == x86_64 ]] || fail "this builds only for x86-64. On $(uname -m), use pip install ."
mkdir -p "$work"

# The system's compiler would ask for the system's C library, which is newer than many users have.
compiler=$toolchain/bin/x86_64-conda-linux-gnu-g++
if [[ ! -x $compiler ]]; then
  conda=$(command -v micromamba mamba conda | head -n 1) || true
  [[ $conda ]] || fail "install micromamba or conda, to fetch a compiler for glibc $glibc from conda-forge."
  rm -rf "$toolchain"
  "$conda" create --quiet --yes --prefix "$toolchain" --override-channels --channel conda-forge \
    "gxx_impl_linux-64=$gcc" "sysroot_linux-64=$glibc" libgomp
fi

python3 -m venv --clear "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check auditwheel build patchelf

# The C++ library is linked in, since the compiler's is newer than manylinux allows. Debian keeps a part of Python's
# headers in /usr/include, which therefore comes last.
rm -rf "$work/raw" "$work/repaired"
CXX=$compiler CXXFLAGS="-idirafter /usr/include" LDFLAGS="-static-libstdc++ -Wl,--exclude-libs,ALL" \
  "$tools/bin/python" -m build --outdir "$work/raw" -Ccmake.define.MSPGEMM_PYTHON_PATHS=all \
  -Ccmake.define.MSPGEMM_KOKKOS=build -Ccmake.define.MSPGEMM_KOKKOS_CACHE="$work/kokkos" \
  -Ccmake.define.MSPGEMM_COMPILER_LICENSES="$(echo "$toolchain"/share/licenses/gcc/RUNTIME*);/usr/share/common-licenses/GPL-3"

# This copies the OpenMP runtime into the wheel under a name of its own, and fails if any symbol is too new.
PATH=$tools/bin:$PATH LD_LIBRARY_PATH=$toolchain/lib auditwheel repair --plat "manylinux_${glibc/./_}_x86_64" --only-plat \
  --wheel-dir "$work/repaired" "$work"/raw/*.whl

mkdir -p dist
mv --verbose "$work"/raw/*.tar.gz "$work"/repaired/*.whl dist
