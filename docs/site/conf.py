"""Sphinx's settings for the manual."""

import sys
from pathlib import Path
from unittest.mock import MagicMock

ROOT = Path(__file__).resolve().parents[2]

project = "mspgemm"
extensions = ["breathe", "myst_parser", "sphinx.ext.autodoc"]
exclude_patterns = ["docs/site"]
myst_heading_anchors = 3
html_theme = "furo"
html_title = project
html_show_copyright = False

breathe_projects = {project: str(ROOT / "build" / "docs" / "xml")}
breathe_default_project = project
breathe_default_members = ("members", "undoc-members")
toc_object_entries_show_parents = "hide"

# The docstrings are all in Python files, so the site needs no compiled module.
sys.path.insert(0, str(ROOT / "drivers" / "python"))
sys.modules["mspgemm._cpu"] = MagicMock()
sys.modules["mspgemm._native"] = MagicMock(**{"core.kokkos_threads.return_value": 0, "core.most_threads": 1})
autodoc_typehints = "none"
default_role = "code"
