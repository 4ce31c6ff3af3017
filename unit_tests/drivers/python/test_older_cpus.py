"""An emulated CPU gets a vector path that it can run, and the results of the real one; or else is told so."""

import json
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import mspgemm
import numpy as np
import pytest
import scipy.sparse
from operands import arrays_of


@pytest.mark.skipif(not shutil.which("qemu-x86_64") or platform.machine() != "x86_64", reason="needs qemu-x86_64")
@pytest.mark.parametrize(
    ("cpu", "path"), [("Nehalem", "portable"), ("max,-avx2", "portable"), ("max,-avx512f", "avx2")]
)
def test_an_older_cpu_gets_a_path_that_it_can_run(cpu, path):
    random = np.random.default_rng(1)
    order, size = 2000, 60000
    ends = random.integers(0, order, (2, size), dtype=np.int32)
    A = scipy.sparse.csr_array((random.integers(1, 9, size).astype(float), ends), shape=(order, order))
    ran = subprocess.run(
        ["qemu-x86_64", "-cpu", cpu, sys.executable, Path(__file__).with_name("call_compiled_modules.py")],
        input=json.dumps(arrays_of(A)),
        env=os.environ | {"MSPGEMM_VECTOR_PATH": ""},
        capture_output=True,
        text=True,
        timeout=200,
    )
    built = os.listdir(Path(mspgemm.__file__).with_name("_paths"))
    if path not in built and "portable" not in built:
        assert ran.returncode == 1 and "which this CPU lacks; build it again" in ran.stderr
        return
    assert (ran.returncode, ran.stderr) == (0, "")
    assert json.loads(ran.stdout) == {
        "path": path if path in built else "portable",
        "plus_times": arrays_of((A @ A).multiply(A != 0).sorted_indices()),
        "min_plus": arrays_of(mspgemm.masked_spgemm(A, A, A.T, "min_plus")),
        "triangles": mspgemm.count_triangles(A),
        "truss_numbers": arrays_of(mspgemm.truss_numbers(A)),
        "betweenness": pytest.approx(mspgemm.betweenness(A, range(32)).tolist()),
    }
