"""Fails if two objects, compiled alike but for their vector path, have different code under one name.

The linker would keep one of the two for both.
"""

import re
import subprocess
import sys
from pathlib import Path


def shared_functions(path):
    """Each inline function has a section of its own: its bytes, and the symbols that it refers to."""
    listing = subprocess.check_output(["readelf", "--wide", "--sections", "--relocs", path], text=True)
    headers, *tables = listing.split("\nRelocation section '.rela")
    # Local constants and labels are numbered by the file.
    targets = {table[: table.index("'")]: re.findall(r"R_X86_64\w+ +\w+ ([^.]\S*)", table) for table in tables}
    image = Path(path).read_bytes()
    return {
        name: (image[int(offset, 16) : int(offset, 16) + int(size, 16)], targets.get(".text." + name))
        for name, offset, size in re.findall(r"\] [.]text[.](\S+) +PROGBITS +\w+ (\w+) (\w+) \w+ AXG", headers)
        if "mspgemm" in name
    }


def main(first, second):
    ours, theirs = shared_functions(first), shared_functions(second)
    common = ours.keys() & theirs.keys()
    assert len(common) > 100, "the objects share too little for this to be a check"
    assert any("Automatic" in name for name in ours) and any("Automatic" in name for name in theirs)
    differing = sorted(name for name in common if ours[name] != theirs[name])
    assert not differing, subprocess.check_output(["c++filt", *differing[:10]], text=True)
    print(f"all {len(common)} shared functions are the same")


if __name__ == "__main__":
    main(*sys.argv[1:])
