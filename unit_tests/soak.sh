#!/usr/bin/env bash
# Runs the differential tests on new seeds, in rounds at changing thread counts. "./run soak" builds them and calls this.
#
# Usage: soak.sh BUILD_DIR SECONDS
set -euo pipefail

build=$1
seconds=$2
threads=(2 4 3 8 1 7)
declare -A cases=([kernel]=0 [general]=0 [graph]=0 [tpetra]=0)
programs=(kernel general graph)
read -ra mpirun < <(sed -n 's/^MSPGEMM_MPIRUN:STRING=//p' "$build/CMakeCache.txt") && programs+=(tpetra)
export OMP_PROC_BIND=false OMP_WAIT_POLICY=passive KOKKOS_DISABLE_WARNINGS=1

for ((round = 0; SECONDS < seconds; round++)); do
  for tests in "${programs[@]}"; do
    seed=$(($(od -An -N4 -tu4 /dev/urandom) * 1000000))
    slice=$(((seconds - SECONDS + 1) / 2))
    count=${threads[round % ${#threads[@]}]}
    launcher=()
    where="$count threads"
    if [[ $tests == tpetra ]]; then
      count=1
      launcher=("${mpirun[@]}" $((round % 4 + 1)))
      where="${launcher[-1]} ranks"
    fi
    if ! output=$(OMP_NUM_THREADS=$count MSPGEMM_SEED=$seed MSPGEMM_SOAK=$((slice < 20 ? slice : 20)) \
      "${launcher[@]}" "$build/$tests-tests" --gtest_filter='Differential.*' --gtest_brief=1 2>&1); then
      echo "$output"
      exit 1
    fi
    done_now=$(sed -n '/ cases$/{s///p;q}' <<<"$output")
    cases[$tests]=$((cases[$tests] + done_now))
    echo "soak: $done_now $tests cases from seed $seed on $where"
  done
done
echo "soak: ${cases[kernel]} product cases, ${cases[general]} on the general path, ${cases[graph]} graph cases and ${cases[tpetra]} distributed cases passed in $SECONDS s"
