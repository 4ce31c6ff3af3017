"""Threads, signals, fork and exit. Each case has an interpreter of its own, so a hang is a timeout and not a speed."""

import importlib.metadata
import importlib.util
import json
import os
import subprocess
import sys
import textwrap

import mspgemm
import pytest
import scipy.sparse

PRELUDE = """
import os, signal, threading, time
import numpy as np, scipy.sparse as sp
import mspgemm

def random_graph(order, degree):
    ends = np.random.default_rng(1).integers(0, order, (2, order * degree), dtype=np.int32)
    return sp.csr_array((np.ones(order * degree), ends), shape=(order, order))

A = random_graph(2000, 30)
expected = (A @ A).multiply(A != 0)

def check():
    assert (mspgemm.masked_spgemm(A, A, A) != expected).nnz == 0

def endless():
    mspgemm.betweenness(random_graph(500000, 4))
"""


def run(script, prelude=PRELUDE, **environment):
    command = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", prelude + textwrap.dedent(script)]
    given = {name: value for name, value in os.environ.items() if not name.startswith(("OMP_PROC", "KOKKOS_"))}
    ran = subprocess.run(command, env=given | environment, capture_output=True, text=True, timeout=200)
    assert (ran.returncode, ran.stderr) == (0, "")
    return ran.stdout


@pytest.mark.parametrize(
    "environment",
    [{}, {"OMP_NUM_THREADS": "7"}, {"OMP_NUM_THREADS": "4", "OMP_THREAD_LIMIT": "3"}, {"OMP_DYNAMIC": "true"}],
)
def test_nothing_is_printed_pinned_or_set(environment):
    script = """
        allowed, variables = os.sched_getaffinity(0), os.popen("env").read()
        assert threading.active_count() == 1
        check()
        assert all(os.sched_getaffinity(int(task)) == allowed for task in os.listdir("/proc/self/task"))
        assert variables == os.popen("env").read()
    """
    assert run(script, **environment) == ""


@pytest.mark.parametrize("environment", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "cores"}])
def test_binding_leaves_the_interpreter_and_its_children_free(environment):
    script = """
        check()
        print(os.sched_getaffinity(0) == allowed, int(os.popen("env -i nproc").read()) == len(allowed))
    """
    assert run(script, "import os\nallowed = os.sched_getaffinity(0)" + PRELUDE, **environment) == "True True\n"


def test_more_threads_than_kokkos_runs_get_a_warning():
    script = """
        import warnings
        with warnings.catch_warnings(record=True) as said:
            check()
        print(*(warning.message for warning in said), os.environ["KOKKOS_NUM_THREADS"])
    """
    said = run(script, KOKKOS_NUM_THREADS="600", OMP_WAIT_POLICY="passive")
    assert said == "KOKKOS_NUM_THREADS asks for 600 threads, but Kokkos runs at most 512 600\n"


def test_threadpoolctl_limits_a_call_and_then_lets_go():
    # The kernel counts each thread's time on a CPU. One that is not woken gets next to none.
    script = """
        import threadpoolctl
        def times():
            tasks = os.listdir("/proc/self/task")
            return {task: int(open(f"/proc/self/task/{task}/stat").read().split()[13]) for task in tasks}
        def workers():
            before = times()
            mspgemm.betweenness(G, range(2000))
            spent = [ticks - before.get(task, 0) for task, ticks in times().items()]
            return sum(ticks > sum(spent) / 12 for ticks in spent)
        G = random_graph(20000, 20)
        with threadpoolctl.threadpool_limits(1):
            print(workers())
        print(workers() > 1)
        with threadpoolctl.threadpool_limits(1):
            print(workers())
    """
    assert run(script, OMP_NUM_THREADS="3", OMP_WAIT_POLICY="passive") == "1\nTrue\n1\n"


def test_threads_may_call_at_once_and_end():
    script = """
        from concurrent.futures import ThreadPoolExecutor
        for _ in range(2):
            with ThreadPoolExecutor(4) as pool:
                print(len(list(pool.map(lambda _: check(), range(40)))))
        check()
    """
    assert run(script) == "40\n40\n"


def test_a_child_after_fork_can_call_while_its_parent_does():
    script = """
        def keep_busy():
            while True:
                check()
        for child in range(8):
            if child == 1:
                kept = mspgemm.masked_spgemm(A, A, A)
                for _ in range(2):
                    threading.Thread(target=keep_busy, daemon=True).start()
            if os.fork() == 0:
                kept = None
                check()
                raise SystemExit(7)
            print(os.waitstatus_to_exitcode(os.wait()[1]), end="", flush=True)
    """
    assert run(script) == "7" * 8


def test_ctrl_c_ends_a_call_that_would_take_hours():
    # The other thread can send its signal only if the call leaves it the interpreter.
    script = """
        def interrupt():
            while mspgemm._engine._engine.running is None:
                time.sleep(0.01)
            time.sleep(0.5)
            os.kill(os.getpid(), signal.SIGINT)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt).start()
        try:
            endless()
        except KeyboardInterrupt:
            print("ended")
        check()
    """
    assert run(script) == "ended\n"


def test_ctrl_c_while_fork_waits_for_another_threads_call():
    # That call is stopped for the fork and runs again. Its second run is a short one.
    script = """
        plain, runs = mspgemm._native.core.betweenness, []
        def betweenness(control, graph, is_directed, sources, rules):
            runs.append(1)
            return plain(control, graph, is_directed, sources if len(runs) == 1 else sources[:2], rules)
        mspgemm._native.core.betweenness = betweenness
        G, scores = random_graph(500000, 4), []
        other = threading.Thread(target=lambda: scores.append(mspgemm.betweenness(G, np.arange(500000))))
        other.start()
        while not runs:
            time.sleep(0.01)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            if os.fork() == 0:
                check()
                os._exit(7)
            time.sleep(100)
        except KeyboardInterrupt:
            print("ended", os.waitstatus_to_exitcode(os.wait()[1]))
        other.join()
        check()
        print(len(runs), np.array_equal(scores[0], mspgemm.betweenness(G, [0, 1])))
    """
    assert run(script) == "ended 7\n2 True\n"


@pytest.mark.parametrize("name", ["count_triangles", "triangles_per_vertex", "ktruss", "truss_numbers"])
def test_every_other_graph_call_heeds_that_too(name, monkeypatch):
    plain = mspgemm._engine.run
    monkeypatch.setattr(
        mspgemm._engine, "run", lambda work, threads: plain(lambda own: own.stop() or work(own), threads)
    )
    with pytest.raises(RuntimeError, match="stopped"):
        getattr(mspgemm, name)(scipy.sparse.csr_array([[1] * 9] * 9), *([4] if name == "ktruss" else []))


def test_the_interpreter_may_end_during_a_call():
    script = """
        threading.Thread(target=endless, daemon=True).start()
        while mspgemm._engine._engine.running is None:
            time.sleep(0.01)
    """
    assert run(script) == ""


def test_calls_and_results_outlast_the_script_and_the_module():
    prelude = "import atexit\natexit.register(lambda: (check(), print(C.sum() == expected.sum())))" + PRELUDE
    script = """
        import gc, sys
        C = mspgemm.masked_spgemm(A, A, A)
        threading.Thread(target=lambda: (threading.main_thread().join(), check(), print("late"))).start()
        for name in [name for name in sys.modules if name.startswith("mspgemm")]:
            del sys.modules[name]
        gc.collect()
    """
    assert run(script, prelude) == "late\nTrue\n"


def test_a_result_that_does_not_fit_is_a_memory_error():
    script = """
        import resource
        check()
        column = sp.csr_array(np.ones((30000, 1)))
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        try:
            mspgemm.masked_spgemm(sp.identity(30000), column, column.T.tocsr(), complement=True)
        except MemoryError:
            print("refused")
        check()
    """
    assert run(script) == "refused\n"


def test_the_package_has_one_version_and_the_licences_of_what_it_holds():
    package = importlib.metadata.distribution("mspgemm")
    program = subprocess.run([os.environ["MSPGEMM"], "--version"], capture_output=True, text=True, check=True)
    assert mspgemm.__version__ == package.version == program.stdout.split()[-1]
    assert {"py.typed", "_core.pyi"} <= {file.name for file in package.files}
    if os.environ.get("MSPGEMM_OWN_KOKKOS"):
        for name in "kokkos", "kokkos-kernels":
            assert "Sandia" in package.read_text(f"licenses/{name}/LICENSE")


def test_the_caches_are_those_that_hwloc_finds():
    info = subprocess.run([os.environ["MSPGEMM"], "info", "--json"], capture_output=True, text=True, check=True)
    expected = [(cache["level"], cache["bytes"]) for cache in json.loads(info.stdout)["caches"]]
    assert [cache[:2] for cache in mspgemm._native.core.caches()] == expected


OTHER_RUNTIMES = {
    "sklearn": "from sklearn.cluster import KMeans\n"
    "def other(): assert len(set(KMeans(2, n_init=1).fit_predict([[0.0], [0.1], [9.0]] * 999))) == 2\n",
    "torch": "import torch\ndef other(): assert (torch.ones(999, 999) * 2).sum() == 2 * 999**2\n",
}


@pytest.mark.parametrize("is_first", [True, False])
@pytest.mark.parametrize("package", OTHER_RUNTIMES)
def test_it_works_beside_a_package_with_its_own_openmp(package, is_first):
    if importlib.util.find_spec(package) is None:
        pytest.skip(f"needs {package}")
    theirs = OTHER_RUNTIMES[package] + "other()\n"
    prelude = theirs + PRELUDE if is_first else PRELUDE + "check()\n" + theirs
    assert run("check(); other(); check(); print('done')", prelude, OMP_NUM_THREADS="3") == "done\n"
