"""A plug-in for pytest. It counts those of NetworkX's tests that the back end took on, and those that it declined."""

import os

from mspgemm import networkx_backend

TESTS = {True: set(), False: set()}
can_run = networkx_backend.can_run


def count_and_decide(*call):
    answer = can_run(*call)
    TESTS[answer is True].add(os.environ.get("PYTEST_CURRENT_TEST"))
    return answer


networkx_backend.can_run = count_and_decide


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(
        f"{len(TESTS[True])} tests ran on mspgemm, which declined {len(TESTS[False] - TESTS[True])}"
    )
