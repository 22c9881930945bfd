"""Macaulay2's numericalIrreducibleDecomposition, timed without the interpreter's start-up."""

from __future__ import annotations

import re
from collections import Counter

from benchmarking import systems
from benchmarking.checker.polynomials import TOKEN, read_equations
from benchmarking.decomposition.answer import Answer, Shape
from benchmarking.peers.macaulay2 import installed, run
from benchmarking.process import BenchmarkError

__all__ = ["decompose", "installed"]

SCRIPT = """
needsPackage "NumericalAlgebraicGeometry"; setRandomSeed {seed};
R = CC[x_1..x_{count}]; I = ideal({equations});
began = cpuTime(); V = numericalIrreducibleDecomposition I; seconds = cpuTime() - began;
for W in components V do print("COMPONENT " | toString dim W | " " | toString degree W);
print("DONE " | version#"VERSION" | " " | toString seconds);
"""


def decompose(name: str, seed: int, timeout: float) -> Answer:
    """Decompose a system with the default settings."""
    variables: dict[str, str] = {}

    def word(token: str) -> str:
        if token in ("i", "I"):
            return "ii"
        if token.isidentifier():  # renamed, since Macaulay2 reserves many names
            return variables.setdefault(token, f"x_{len(variables) + 1}")
        return "^" if token == "**" else token.lower().replace("e+", "e")

    polynomials = read_equations(systems.equations(name))
    equations = ",".join("".join(map(word, TOKEN.findall(p))) for p in polynomials)
    output = run(SCRIPT.format(seed=seed, count=len(variables), equations=equations), timeout)
    done = re.search(r"^DONE (\S+) (\S+)", output, re.M)
    if not done:
        raise BenchmarkError("M2 stopped without a decomposition")
    found = re.findall(r"^COMPONENT (\d+) (\d+)", output, re.M)
    return Answer(done[1], float(done[2]), Counter(Shape(int(a), int(b)) for a, b in found))
