"""Macaulay2's NumericalAlgebraicGeometry, through both trackers of its C++ engine.

A first call on one point builds the tracker. Only the engine call is then timed, which
leaves out the interpreter's conversion of points on the way in and out.
"""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from benchmarking.arrays import Array
from benchmarking.peers.moves import Moves, Outcome
from benchmarking.phc import Polynomial, plane_equations
from benchmarking.process import TIMEOUT_SECONDS, run_tool

PRELUDE = """
debug Core; debug needsPackage "NumericalAlgebraicGeometry";
print("VERSION " | version#"VERSION");
digits = x -> format(0, -1, -1, 1000, "e", x);
report = (seconds, ends) -> (
    print("PLANE " | digits seconds);
    for p in ends do print("POINT " | toString p#1 | " " | demark(" ",
        flatten apply(p#0, z -> {digits realPart z, digits imaginaryPart z}))));
"""

GATES = """
X = apply(n, i -> inputGate x_i); tt = inputGate symbol tt;
move = (F, A, B, starts, tolerance) -> (
    rows := F | apply(A, B, (a, b) -> (1 - tt) * a + tt * b);
    H := gateHomotopy(transpose gateMatrix {rows}, gateMatrix {X}, tt);
    trackHomotopy(H, {point {first starts}});
    inp := mutableMatrix transpose matrix apply(starts, p -> p | {0_CC});
    out := mutableMatrix(CC_53, n + 2, #starts);
    scan(#starts, i -> out_(n, i) = 1);
    states := mutableMatrix(ZZ, 2, #starts);
    began := cpuTime();
    trackHomotopyM2engine(H, inp, out, states, 0.05, 1e-6, tolerance, 3, 1e9, false);
    report(cpuTime() - began, apply(extractM2engineOutput(out, states),
        p -> (coordinates p, p.cache.NumberOfSteps))));
"""

POLYNOMIALS = """
X = gens(CC[x_1..x_n]);
move = (F, A, B, starts, tolerance) -> (
    warm := track(F | A, F | B, take(starts, 1), CorrectorTolerance => tolerance);
    tracker := (first warm).cache.Tracker;
    inp := raw matrix starts;
    began := cpuTime();
    rawLaunchPT(tracker, inp);
    report(cpuTime() - began, apply(#starts, i -> (
        p := getSolution(tracker, i); (first p, last p)))));
"""

ROUTES = {  # definitions, corrector tolerance
    "trackHomotopy on gates": (GATES, 1e-7),
    "track on polynomials": (POLYNOMIALS, 1e-7),
    "trackHomotopy on gates, tolerance 1e-10": (GATES, 1e-10),  # against path jumps
    "trackHomotopy on gates, tolerance 1e-5": (GATES, 1e-5),  # against stalls far out
}
METHODS, FALLBACKS = tuple(ROUTES)[:2], tuple(ROUTES)[2:]


def installed() -> bool:
    """Whether this peer can run."""
    return shutil.which("M2") is not None


def number(value: complex) -> str:
    """A complex number in Macaulay2's syntax."""
    return f"toCC({value.real:.17e},{value.imag:.17e})".replace("e+", "e")


def braces(items: Iterable[str]) -> str:
    """A list in Macaulay2's syntax."""
    return "{" + ",".join(items) + "}"


def spell(polynomials: list[Polynomial], variables: list[str]) -> str:
    """A list of polynomials in the entries of X, without multiplications by one."""

    def term(monomial: tuple[str, ...], value: complex) -> str:
        factors = [f"X#{variables.index(name)}" for name in monomial]
        return "*".join(factors if factors and value == 1 else [number(value), *factors])

    return braces("+".join(term(m, c) for m, c in p.items()) for p in polynomials)


def run(script: str, timeout: float = TIMEOUT_SECONDS) -> str:
    """What a script prints."""
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "job.m2")
        path.write_text(script + "\n")
        return run_tool(["M2", "--script", path], timeout=timeout).stdout


def track(moves: Moves, method: str) -> Outcome:
    """Track all points to all target planes."""
    definitions, tolerance = ROUTES[method]
    names = moves.variables
    start, *targets = (
        spell(plane_equations(names, plane), names) for plane in [moves.start, *moves.targets]
    )
    script = [
        PRELUDE,
        f"n = {len(names)};",
        definitions,
        f"F = {spell(moves.equations, names)}; A = {start};",
        f"starts = {braces(braces(map(number, point)) for point in moves.points)};",
        *(f"move(F, A, {target}, starts, {tolerance});" for target in targets),
    ]
    output = run("\n".join(script))
    version, seconds, steps = "", 0.0, 0
    planes: list[list[Array]] = []
    for line in output.splitlines():
        match line.split():
            case ["VERSION", text]:
                version = text
            case ["PLANE", text]:
                seconds += float(text)
                planes.append([])
            case ["POINT", count, *parts]:
                steps += int(count)
                planes[-1].append(np.array(parts, float).view(complex))
    return Outcome(version, seconds, [np.array(points) for points in planes], steps)
