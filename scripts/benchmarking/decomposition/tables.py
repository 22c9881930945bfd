"""The results of decomposition, as Markdown."""

from __future__ import annotations

from benchmarking.decomposition.measure import REPEATS, Compared, Large
from benchmarking.decomposition.peers import Attempt
from benchmarking.report import figure, hardware, table


def seconds(value: float) -> str:
    """A time, which may be only a few milliseconds."""
    return f"{value:.4f}" if value < 0.1 else f"{value:.3f}" if value < 1 else figure(value)


def verdict(fault: str | None) -> str:
    """A word for an answer of transect's."""
    return fault.partition(":")[0] if fault else "right"


def peer_cell(attempt: Attempt) -> str:
    """A peer's verdict, with its time if it answered."""
    if attempt.answer is None:
        return attempt.verdict
    return f"{seconds(attempt.answer.cpu_seconds)}, {attempt.verdict}"


def ratio(result: Compared) -> str:
    """How many times as fast transect is as the fastest peer that is right."""
    right = (a.answer for a in result.peers.values() if a.verdict == "right")
    times = [answer.cpu_seconds for answer in right if answer]
    return figure(min(times) / result.cpu_seconds) if times and not result.fault else "none"


def compared_table(results: list[Compared], seed: int, timeout: float) -> str:
    """The times on one thread, and how to read them."""
    rows = (
        [
            r.system,
            f"{seconds(r.cpu_seconds)}, {verdict(r.fault)}",
            *map(peer_cell, r.peers.values()),
            ratio(r),
        ]
        for r in results
    )
    return (
        "Seconds of processor time, on one thread, for the whole process; Macaulay2's start-up is\n"
        f"left out. For transect, the median of {2 * REPEATS} runs. Each peer ran once, with seed "
        f"{seed} and a limit\nof {timeout:g} s. The ratio is to the fastest peer that is right.\n\n"
    ) + table(["system", "transect", *results[0].peers, "ratio"], rows)


def large_table(results: list[Large]) -> str:
    """The times and memory on two threads."""
    rows = (
        [
            r.system,
            f"{r.run.components.total():,}",
            seconds(r.run.wall_seconds),
            figure(r.mebibytes),
            verdict(r.fault),
        ]
        for r in results
    )
    header = ["system", "components", "wall seconds", "peak memory (MiB)", "answer"]
    caption = "One run of transect on two threads. An isolated point counts as a component.\n\n"
    return caption + table(header, rows)


def render(
    compared: list[Compared], large: list[Large], version: str, seed: int, timeout: float
) -> str:
    """The tables that have rows, and what they were measured with."""
    peers = {f"{t} {a.answer.version}" for r in compared for t, a in r.peers.items() if a.answer}
    return "\n".join(
        [
            *([compared_table(compared, seed, timeout)] if compared else []),
            *([large_table(large)] if large else []),
            f"Hardware: {hardware()}.\n",
            f"Versions: {', '.join([version, *sorted(peers)])}.",
        ]
    )
