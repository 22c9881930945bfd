"""Time transect's decomposition of one system, beside the peers or alone."""

from __future__ import annotations

import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarking import systems
from benchmarking.decomposition.answer import difference
from benchmarking.decomposition.peers import Attempt, Decomposer, attempt
from benchmarking.meters import PeakMemory
from benchmarking.process import note
from benchmarking.transect import Decomposition, Transect

REPEATS = 3  # before the peers and again after them, which cancels a steady drift


@dataclass(frozen=True)
class Compared:
    """The results on one thread, beside the peers."""

    system: str
    cpu_seconds: float
    fault: str | None
    peers: dict[str, Attempt]


@dataclass(frozen=True)
class Large:
    """The results on two threads."""

    system: str
    run: Decomposition
    mebibytes: float
    fault: str | None


def fault(name: str, run: Decomposition) -> str | None:
    """What is amiss in an answer of transect's, if anything."""
    if not run.complete:
        return "incomplete"
    wrong = difference(run.components, systems.known_components(name))
    return f"wrong: {wrong}" if wrong else None


def beside_peers(
    transect: Transect, name: str, peers: list[Decomposer], seed: int, timeout: float
) -> Compared:
    """Time transect, the peers, and transect again."""
    note(f"{name}: decomposition")
    runs = [transect.decompose(systems.equations(name), threads=1) for _ in range(REPEATS)]
    attempts = {peer.title: attempt(peer, name, seed, timeout) for peer in peers}
    runs += [transect.decompose(systems.equations(name), threads=1) for _ in range(REPEATS)]
    first_fault = next(filter(None, (fault(name, run) for run in runs)), None)
    return Compared(name, median(run.cpu_seconds for run in runs), first_fault, attempts)


def alone(transect: Transect, name: str) -> Large:
    """Time one run, which is long enough to average the noise itself."""
    note(f"{name}: decomposition on two threads")
    with tempfile.TemporaryDirectory() as scratch:
        peak = PeakMemory(Path(scratch))
        run = transect.decompose(systems.equations(name), threads=2, under=peak.command)
        return Large(name, run, peak.mebibytes(), fault(name, run))
