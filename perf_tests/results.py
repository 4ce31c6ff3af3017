"""Reads the CSV files of mspgemm-perf."""

import csv
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Lap:
    group: str
    input: str
    scheme: str
    threads: int
    seconds: float
    work: float

    @property
    def family(self) -> str:
        return self.scheme.split()[-1].split("-")[0]


def read(path: Path) -> tuple[str, list[Lap]]:
    """The machine's description, and the laps. A last line that was cut short is left out."""
    lines = path.read_text().split("\n")[:-1]
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    laps = [
        Lap(r["group"], r["input"], r["scheme"], int(r["threads"]), float(r["seconds"]), float(r["work"])) for r in rows
    ]
    return "\n".join(line[2:] for line in lines[:2]), laps
