"""The files in format-2/ were written by the second release, commit 6371ca0, with the commands below.

They are never written again.
"""

import json
import shutil
from pathlib import Path

from program import ProgramTest
from test_stored import content, keys

STORED = Path(__file__).parent / "format-2"
PEOPLE = ["in/people.csv", "--format", "edges", "--columns", "Source,Target", "--skip-rows", "1", "--names"]
COMMANDS = {
    "numbers.tsv": ["ktruss", *PEOPLE, "--all"],
    "truss.tsv.gz": ["ktruss", *PEOPLE, "-k", "4"],
    "triangles.tsv": ["triangles", *PEOPLE],
    "scores.tsv": ["betweenness", *PEOPLE],
    "numbered.tsv": ["ktruss", "in/graph.txt", "--all"],
}


class Format2(ProgramTest):
    def test_the_commands_write_the_same_files_and_keep_their_keys(self):
        shutil.copytree(STORED / "in", self.folder / "in")
        stored = json.loads((STORED / "summaries.json").read_text())
        self.assertEqual(stored.keys(), {"info", *COMMANDS})
        self.assertEqual(keys(stored["info"]) - keys(self.summary("info")), set())
        for name, command in COMMANDS.items():
            self.assertEqual(keys(stored[name]) - keys(self.summary(*command, "-o", name)), set(), name)
            self.assertEqual(content(self.folder / name), content(STORED / name), name)

    def test_tables_with_names_or_truss_numbers_open_whole(self):
        for name, flags in ("numbers.tsv", ["--all"]), ("numbered.tsv", ["--all"]), ("truss.tsv.gz", ["-k", 2]):
            self.summary("ktruss", STORED / name, *flags, "-o", name)
            self.assertEqual(content(self.folder / name), content(STORED / name), name)
