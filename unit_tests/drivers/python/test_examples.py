import doctest
import importlib
from pathlib import Path

import pytest


@pytest.mark.parametrize("name", ["", "._products", "._graphs", ".networkx_backend"])
def test_the_docstrings_are_right(name):
    failed, tried = doctest.testmod(importlib.import_module("mspgemm" + name))
    assert failed == 0 < tried


def test_the_manual_is_right():
    page = (Path(__file__).resolve().parents[3] / "docs" / "python.md").read_text().replace("```", "\n")
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    assert failed == 0 < tried
