"""Runs a command, and fails unless it ends with a status and prints a match of a regular expression.

Usage: expect_output.py STATUS PATTERN COMMAND...
"""

import re
import subprocess
import sys

status, pattern, *command = sys.argv[1:]
ran = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
print(ran.stdout)
if ran.returncode != int(status) or not re.search(pattern, ran.stdout):
    sys.exit(f"FAILED: it ended with {ran.returncode}, and should have ended with {int(status)} and printed: {pattern}")
