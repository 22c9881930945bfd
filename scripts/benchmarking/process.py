"""Run other programs, and report failures in a line."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

TIMEOUT_SECONDS = 3600


class BenchmarkError(Exception):
    """A problem to report without a traceback."""


class TimedOutError(BenchmarkError):
    """A program was stopped at its time limit."""


def run_tool(
    command: Sequence[object],
    stdin: str = "",
    statuses: tuple[int, ...] = (0,),
    timeout: float = TIMEOUT_SECONDS,
    folder: Path | None = None,
) -> subprocess.CompletedProcess[str]:
    """Run a program, which must exit with one of `statuses`, and capture what it prints."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(
            words,
            input=stdin,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
            timeout=timeout,
            cwd=folder,
        )
    except subprocess.TimeoutExpired as error:
        raise TimedOutError(f"{words[0]} gave no answer in {timeout:g} s") from error
    except OSError as error:
        raise BenchmarkError(f"cannot run {words[0]}: {error}") from error
    if done.returncode not in statuses:
        cause = (done.stderr.strip() or done.stdout.strip())[-600:]
        raise BenchmarkError(f"{words[0]} exited with {done.returncode}: {cause}")
    return done


def note(message: str) -> None:
    """Report progress on standard error, so that standard output holds only results."""
    print(message, file=sys.stderr, flush=True)


def run_script(main: Callable[[], None]) -> NoReturn:
    """Run a script's `main` and exit."""
    try:
        main()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"{Path(sys.argv[0]).name}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(0)
