from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = ["Input", "Request", "__version__", "commands", "load", "merge"]
__version__: str

_Path: TypeAlias = str | PathLike[str]
_Tick: TypeAlias = Callable[[int, int, str], None]
_Arrays: TypeAlias = tuple[NDArray[Any], NDArray[np.complex128] | None, NDArray[np.int64]]
_Set: TypeAlias = tuple[NDArray[np.complex128], NDArray[np.complex128]]
_Delivery: TypeAlias = tuple[str, _Arrays | None, list[_Set], bytes]

@final
class Input:
    @staticmethod
    def parse(name: str, content: bytes) -> Input: ...
    @staticmethod
    def read(path: _Path) -> Input: ...
    def with_variables(self, names: Sequence[str]) -> Input: ...
    def without_warnings(self) -> Input: ...
    def variables(self) -> list[str]: ...
    def read_point(self, text: str) -> list[complex]: ...
    def read_center(self, text: str) -> list[float]: ...

@final
class Request:
    def __new__(
        cls,
        command: str,
        input: Input,
        named: str,
        files: dict[str, _Path],
        center: Sequence[float] | None,
        points: NDArray[np.complex128] | None,
    ) -> Request: ...
    def check(self, tick: _Tick) -> None: ...
    def plan(self, tick: _Tick) -> tuple[str, bytes]: ...
    def run(
        self, tick: _Tick, others: Sequence[Input] = ..., in_memory: bool = True
    ) -> _Delivery: ...

def commands() -> str: ...
def load(tick: _Tick, path: _Path) -> _Delivery: ...
def merge(tick: _Tick, shards: Sequence[_Path], out: _Path, force: bool) -> str: ...
