"""Python values as the options of a request. The native module judges them."""

import contextlib
import json
import math
import numbers
import os
from collections.abc import Mapping
from typing import Any, Literal, SupportsFloat, TypeAlias

import numpy as np

from transect import _native

PathLike: TypeAlias = str | os.PathLike[str]
Simd: TypeAlias = Literal["auto", "avx512", "avx2", "neon", "scalar"]
Method: TypeAlias = Literal["local", "offset", "global", "extrinsic"]
StepControl: TypeAlias = Literal["a-priori", "feedback"]
Predictor: TypeAlias = Literal["pade", "shift"]


def _plain(name: str, value: object) -> object:
    if value is None and name == "seed":
        raise ValueError("seed must be a whole number, since every run is reproducible")
    if value is None or isinstance(value, bool | str | list):
        return value
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    with contextlib.suppress(TypeError):
        if isinstance(value, SupportsFloat) and math.isfinite(value):
            return float(value)
    raise ValueError(f"invalid value {value!r} for {name}: it is no text or finite real number")


def flag(name: str, value: object) -> bool:
    """Refuses what merely has a truth value: `force="no"` must not replace a file."""
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"invalid value {value!r} for {name}: expected True or False")
    return bool(value)


def request(
    command: str,
    input: _native.Input,
    options: Mapping[str, Any],
    *,
    out: PathLike | None = None,
    paths: PathLike | None = None,
    force: bool = False,
    resume: bool = False,
    center: list[float] | None = None,
) -> _native.Request:
    named = json.dumps({name: _plain(name, value) for name, value in options.items()}, default=str)
    force, resume = flag("force", force), flag("resume", resume)
    return _native.Request(
        command, input, named, out=out, paths=paths, force=force, resume=resume, center=center
    )
