"""The example systems, and what is known of them."""

from __future__ import annotations

import json
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "configs" / "systems"
BENCHMARKS = ("griffis-duffy", "cyclic8", "minors-2x11")


class Component(NamedTuple):
    """What answers.json says of an irreducible component."""

    dimension: int
    degree: int
    multiplicity: int

    @staticmethod
    def from_json(part: dict[str, Any]) -> Component:
        return Component(part["dimension"], part["degree"], part["multiplicity"])


def equations(name: str) -> Path:
    """The file of a system."""
    return FOLDER / f"{name}.txt"


def answers() -> dict[str, Any]:
    """The entries of answers.json, by the name of the system."""
    entries = json.loads((FOLDER / "answers.json").read_text())
    return {file.removesuffix(".txt"): entry for file, entry in entries.items()}


def decomposable(name: str) -> bool:
    """Whether all components are known, and some are not points, as the peers' drivers need."""
    return bool(answers()[name]["complete"]) and known_dimension(name) > 0


def known_components(name: str) -> Counter[Component]:
    """How many components there are of each kind, from a source other than transect."""
    parts = answers()[name]["components"]
    return Counter(Component.from_json(part) for part in parts for _ in range(part["count"]))


def known_dimension(name: str) -> int:
    """The highest dimension; 0 for an empty set."""
    return max((part.dimension for part in known_components(name)), default=0)


def known_degree(name: str) -> int:
    """The degree in the highest dimension, from a source other than transect."""
    top = known_dimension(name)
    return sum(part.degree for part in known_components(name).elements() if part.dimension == top)


def adjacent_minors(columns: int) -> str:
    """The adjacent 2x2 minors of a matrix of two rows, whose degree is 2^(columns - 1)."""
    minors = (f"x{j}*y{j + 1} - y{j}*x{j + 1};\n" for j in range(1, columns))
    return f"{columns - 1} {2 * columns}\n" + "".join(minors)
