"""Run a peer's decomposition and judge it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Literal, Protocol

from benchmarking import systems
from benchmarking.decomposition import macaulay2, phcpack
from benchmarking.decomposition.answer import Answer, Shape, difference
from benchmarking.process import BenchmarkError, TimedOutError, note
from benchmarking.report import figure


class Driver(Protocol):
    """The module that drives a peer."""

    def installed(self) -> bool: ...

    def decompose(self, name: str, seed: int, timeout: float) -> Answer: ...


@dataclass(frozen=True)
class Decomposer:
    """A peer that decomposes, and how to get it."""

    title: str
    install: str
    driver: Driver


DECOMPOSERS = {
    "macaulay2": Decomposer("Macaulay2", "apt install macaulay2", macaulay2),
    "phcpack": Decomposer("PHCpack", "apt install phcpack", phcpack),
}


@dataclass(frozen=True)
class Attempt:
    """How a peer did on one system."""

    verdict: Literal["right", "wrong", "failed", "timed out"]
    answer: Answer | None = None


def attempt(peer: Decomposer, name: str, seed: int, timeout: float) -> Attempt:
    """Run a peer once. It is right if the dimensions and degrees of all components are."""
    try:
        answer = peer.driver.decompose(name, seed, timeout)
    except (BenchmarkError, OSError) as error:
        note(f"  {peer.title}: {error}")
        return Attempt("timed out" if isinstance(error, TimedOutError) else "failed")
    known = Counter(Shape(c.dimension, c.degree) for c in systems.known_components(name).elements())
    wrong = difference(answer.components, known)
    note(f"  {peer.title}: {figure(answer.cpu_seconds)} s, {wrong or 'right'}")
    return Attempt("wrong" if wrong else "right", answer)
