"""Runs the mspgemm program that the environment variable MSPGEMM names.

As a script, it runs the tests in one file, and ends with CTest's status 77 if all of them were skipped.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["MSPGEMM"]


def limited(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


class ProgramTest(unittest.TestCase):
    """Each test has a folder of its own, which is the program's working directory."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def save(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def load(self, name):
        return (self.folder / name).read_text()

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def table(self, name):
        return [line.split("\t") for line in self.load(name).splitlines()[1:]]

    def run_program(self, *arguments, **options):
        command = [PROGRAM, *map(str, arguments)]
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, check=False, timeout=120, **options
        )

    def summary(self, *arguments, **options):
        result = self.run_program(*arguments, "--json", **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return json.loads(result.stdout)

    def assert_fails(self, status, parts, *arguments, **options):
        result = self.run_program(*arguments, **options)
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
        for part in parts:
            self.assertIn(part, result.stderr)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    outcome = unittest.TextTestRunner().run(unittest.defaultTestLoader.discover(path.parent, path.name))
    for test, reason in outcome.skipped:
        print(f"skipped {test}: {reason}")
    if not outcome.wasSuccessful() or outcome.testsRun == 0:
        sys.exit(1)
    sys.exit(77 if len(outcome.skipped) == outcome.testsRun else 0)
