"""Measure the processor time and the memory of other programs."""

from __future__ import annotations

import resource
import shutil
from pathlib import Path

from benchmarking.process import BenchmarkError


def children_cpu_seconds() -> float:
    """The user and system time of all the programs that have ended so far."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class PeakMemory:
    """GNU time, to wrap a run in. A direct child of Python would inherit Python's own peak."""

    def __init__(self, folder: Path) -> None:
        program = shutil.which("gtime") or shutil.which("time")
        if not program:
            raise BenchmarkError("peak memory needs GNU time; get it with `apt install time`")
        self.record = folder / "peak"
        self.command = (program, "--format=%M", "--output", self.record)

    def mebibytes(self) -> float:
        """The peak of the last run."""
        return int(self.record.read_text().split()[-1]) / 1024
