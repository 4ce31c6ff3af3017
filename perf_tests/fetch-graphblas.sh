#!/usr/bin/env bash
# Puts SuiteSparse:GraphBLAS 10, from its makers' Python wheel, at FOLDER/libgraphblas.so. The wheel has no header, so
# the benchmark is built on the system's GraphBLAS, and this one is preloaded.
set -euo pipefail
folder=${1:?usage: fetch-graphblas.sh FOLDER}
[[ ! -e $folder/libgraphblas.so ]] || exit 0

mkdir -p "$(dirname "$folder")"
work=$(mktemp -d "$folder.XXXXXX")
trap 'rm -rf "$work"' EXIT
python3 -m pip download --quiet --disable-pip-version-check --no-deps --only-binary :all: --dest "$work" \
  'suitesparse-graphblas==10.5.*'
python3 -m zipfile --extract "$work"/*.whl "$work"
(
  cd "$work/suitesparse_graphblas.libs"
  # The threads of a second OpenMP runtime would fight ours for the cores.
  ln -sf "$(realpath "$(g++ -print-file-name=libgomp.so)")" libgomp-*
  mv libgraphblas-* libgraphblas.so
)
mv -T "$work/suitesparse_graphblas.libs" "$folder"
