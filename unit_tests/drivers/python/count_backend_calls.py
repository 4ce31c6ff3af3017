"""A plug-in for pytest. It counts those of NetworkX's tests that the back end took on, and says why it declined any."""

import os

from mspgemm import _networkx_paths, networkx_backend

TAKEN, DECLINED = set(), {}
can_run = networkx_backend.can_run


def count_and_decide(*call):
    answer = can_run(*call)
    test = os.environ.get("PYTEST_CURRENT_TEST")
    TAKEN.add(test) if answer is True else DECLINED.setdefault(test, answer)
    return answer


def noting_refusals(function):
    def call(*arguments):
        try:
            return function(*arguments)
        except NotImplementedError as error:
            DECLINED.setdefault(os.environ.get("PYTEST_CURRENT_TEST"), str(error))
            raise

    return call


networkx_backend.can_run = count_and_decide
networkx_backend._coefficients = noting_refusals(networkx_backend._coefficients)
_networkx_paths._lengths = noting_refusals(_networkx_paths._lengths)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"{len(TAKEN - set(DECLINED))} tests ran on mspgemm")
    for test, reason in DECLINED.items():
        terminalreporter.write_line(f"declined {test}: {reason}")
