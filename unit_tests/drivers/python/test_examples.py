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


ROOT = Path(__file__).resolve().parents[3]
PAGES = [page for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]) if "```python" in page.read_text()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manual_is_right(page):
    text = page.read_text().replace("```", "\n")
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0))
    assert failed == 0 < tried
