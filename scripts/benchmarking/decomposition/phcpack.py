"""PHCpack's blackbox decomposition, `phc -B`, timed as a whole process."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections import Counter
from pathlib import Path

from benchmarking import systems
from benchmarking.decomposition.answer import Answer, Shape
from benchmarking.meters import children_cpu_seconds
from benchmarking.process import run_tool

FACTORS = re.compile(r"^factors of dimension (\d+) :\n((?:  .*\n)*)", re.M)
ISOLATED = re.compile(r"^number of isolated solutions : (\d+)", re.M)


def installed() -> bool:
    """Whether this peer can run."""
    return shutil.which("phc") is not None


def read_components(output: str) -> Counter[Shape]:
    """The components in an output file, where a factor is a row that lists its witness points."""
    found = Counter(
        Shape(int(dimension), len(row.partition(":")[2].split()))
        for dimension, rows in FACTORS.findall(output)
        for row in rows.splitlines()
    )
    return found + Counter({Shape(0, 1): sum(map(int, ISOLATED.findall(output)))})


def decompose(name: str, seed: int, timeout: float) -> Answer:
    """Decompose a system with the default settings, given the top dimension that phc asks for."""
    top = systems.known_dimension(name)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # A copy, since phc may write to its input and beside it.
        shutil.copyfile(systems.equations(name), folder / "in")
        command = ["phc", "-B", f"-0{seed}", "in", "out"]
        began = children_cpu_seconds()
        run_tool(command, f"{top}\n", timeout=timeout, folder=folder)
        seconds = children_cpu_seconds() - began
        output = (folder / "out").read_text(errors="replace")
    version = re.search(r"\d+(\.\d+)+", run_tool(["phc", "--version"]).stdout)
    return Answer(version[0] if version else "", seconds, read_components(output))
