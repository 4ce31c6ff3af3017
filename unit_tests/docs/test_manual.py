"""Every example in the manual is run: here, as part of a program in docs/examples, or as a doctest of the package."""

import os
import re
import subprocess
from pathlib import Path

from program import PROGRAM, ProgramTest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
BLOCKS = [
    (page.name, language, body)
    for page in PAGES
    for language, body in re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)
]


def blocks_in(wanted):
    found = [(page, body) for page, language, body in BLOCKS if language == wanted]
    assert found, wanted
    return found


def code_lines(text):
    lines = ("".join(line.split("//")[0].split()) for line in text.splitlines())
    return [line for line in lines if line]


class Manual(ProgramTest):
    def test_each_block_says_what_it_is(self):
        # Commands that install or build are sh, and a synopsis is text.
        for page, language, body in BLOCKS:
            self.assertIn(language, ("cmake", "console", "cpp", "python", "sh", "text"), f"{page}:\n{body}")
            self.assertTrue(language != "python" or body.startswith(">>> "), f"{page}:\n{body}")

    def test_code_is_an_excerpt_of_a_program_that_the_tests_run(self):
        files = [*ROOT.glob("docs/examples/*pp"), ROOT / "unit_tests/package/consumer/CMakeLists.txt"]
        programs = [set(code_lines(file.read_text())) for file in files]
        for page, body in blocks_in("cpp") + blocks_in("cmake"):
            self.assertTrue(any(set(code_lines(body)) <= program for program in programs), f"{page}:\n{body}")
        registered = re.findall(r"add_example\((\w+) ", (ROOT / "unit_tests/CMakeLists.txt").read_text())
        self.assertCountEqual([file.stem for file in files if file.suffix == ".cpp"], registered)

    def test_commands_print_the_lines_that_are_shown(self):
        environment = os.environ | {"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"}
        for page, body in blocks_in("console"):
            for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", body, re.MULTILINE):
                ran = subprocess.run(
                    command, shell=True, cwd=self.folder, env=environment, capture_output=True, text=True
                )
                self.assertEqual(ran.returncode, 0, f"{page}: {command}\n{ran.stderr}")
                wanted = shown.splitlines()
                self.assertEqual([line for line in ran.stdout.splitlines() if line in wanted], wanted, ran.stdout)

    def test_every_command_and_flag_is_documented(self):
        text = "".join((ROOT / "docs" / name).read_text() for name in ("command-line.md", "graph-files.md"))
        commands = re.findall(r"^  (\w+)  ", self.run_program("--help").stdout.split("Subcommands:")[1], re.MULTILINE)
        self.assertIn("triangles", commands)
        for command in commands:
            self.assertIn(f"mspgemm {command}", text)
            flags = set(re.findall(r"--[a-z][a-z-]*", self.run_program(command, "--help").stdout))
            self.assertEqual(flags - set(re.findall(r"--[a-z][a-z-]*", text)), set(), command)
