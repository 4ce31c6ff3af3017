import doctest
import importlib
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "name",
    [
        "",
        "._centrality",
        "._labelled",
        "._products",
        "._graphs",
        "._pairs",
        "._selection",
        "._similarity",
        "._solvers",
        ".networkx_backend",
    ],
)
def test_the_docstrings_are_right(name):
    failed, tried = doctest.testmod(importlib.import_module("mspgemm" + name))
    assert failed == 0 < tried


@pytest.mark.parametrize("name", ["networks.md", "python.md", "scores.md", "similarity.md", "solvers.md"])
def test_the_manual_is_right(name):
    page = (Path(__file__).resolve().parents[3] / "docs" / name).read_text().replace("```", "\n")
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, name, None, 0))
    assert failed == 0 < tried
