"""Fails if a program has an instruction that Knights Landing lacks.

Each instruction is disassembled and handed to an assembler that is limited to that CPU's extensions.
"""

import re
import subprocess
import sys

KNL = (
    "generic64+sse4.2+avx2+fma+f16c+bmi+bmi2+lzcnt+popcnt+movbe+cx16+adx+aes+pclmul+prfchw+rdrnd+rdseed+rdtscp"
    "+xsave+avx512f+avx512cd+avx512er+avx512pf+prefetchwt1"
)
# Branches have no operand that assembles alone, and the rest are padding or do nothing on KNL.
HARMLESS = re.compile(r"(bnd |notrack |addr32 )?(j|call|loop|ret)|.*\bnop|endbr64|data16|xchg +%ax,%ax")
# From VL, BW, DQ and VPOPCNTDQ, to show that the check can fail.
LACKING = [
    "vpaddd %ymm17,%ymm1,%ymm2",
    "vpaddd %ymm0,%ymm1,%ymm2{%k1}",
    "vpshufb %zmm0,%zmm1,%zmm2",
    "kmovb %k1,%eax",
    "vpopcntq %zmm0,%zmm1",
]


def refused(instructions):
    command = ["as", f"-march={KNL}", "-o", "/dev/null"]
    errors = subprocess.run(
        command, input="\n".join(instructions) + "\n", capture_output=True, text=True, check=False
    ).stderr
    return [instructions[int(line) - 1] for line in re.findall(r":(\d+): Error", errors)]


def instructions_of(program):
    listing = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", "--no-addresses", program], text=True)
    lines = {line.split("#")[0].strip() for line in listing.splitlines() if line.startswith("\t")}
    return sorted(line for line in lines if line != "..." and not HARMLESS.match(line))


def main(program):
    assert refused(LACKING) == LACKING, "the assembler accepts instructions that KNL lacks"
    instructions = instructions_of(program)
    assert any(
        line.startswith("vpcompressd") and "zmm" in line for line in instructions
    ), "there are no AVX-512 kernels"
    bad = refused(instructions)
    assert not bad, f"KNL lacks: {bad[:20]}"
    print(f"KNL has all {len(instructions)} distinct instructions")


if __name__ == "__main__":
    main(sys.argv[1])
