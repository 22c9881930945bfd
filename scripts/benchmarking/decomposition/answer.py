"""What a peer found, and how an answer differs from the known one."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from benchmarking.systems import Component


class Shape(NamedTuple):
    """A component as the peers report it, with no multiplicity."""

    dimension: int
    degree: int


@dataclass(frozen=True)
class Answer:
    """A peer's decomposition."""

    version: str
    cpu_seconds: float
    components: Counter[Shape]


Kind = TypeVar("Kind", Shape, Component)


def difference(found: Counter[Kind], known: Counter[Kind]) -> str:
    """The components that are missing or extra, in words; empty if there are none."""
    return "; ".join(
        f"{count} {word} of " + ", ".join(f"{k} {v}" for k, v in kind._asdict().items())
        for word, kinds in (("missing", known - found), ("extra", found - known))
        for kind, count in sorted(kinds.items(), reverse=True)
    )
