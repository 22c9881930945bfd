"""Start `transect serve` on loopback in a folder of its own, and talk to it."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPResponse
from pathlib import Path
from typing import Any

from benchmarking.process import BenchmarkError

TOKEN = "the-token-of-a-throwaway-server"


@dataclass(frozen=True)
class Server:
    """A running service."""

    address: str
    pid: int

    def peak_mebibytes(self) -> float:
        """Its largest resident size so far, as Linux counts it."""
        lines = Path(f"/proc/{self.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


@contextmanager
def serving(binary: Path, *options: str) -> Iterator[Server]:
    """A service that needs `TOKEN`, and is stopped and removed afterwards."""
    with tempfile.TemporaryDirectory() as folder:
        log, token = Path(folder, "log"), Path(folder, "token")
        token.write_text(TOKEN)
        command = [str(binary), "serve", "--listen=127.0.0.1:0", f"--data={folder}/data"]
        command += [f"--token-file={token}", *options]
        with (
            log.open("w") as errors,
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True) as child,
        ):
            try:
                line = child.stdout.readline() if child.stdout else ""
                if not line:
                    raise BenchmarkError(f"the service did not start: {log.read_text()}")
                yield Server(line.strip().rpartition("/")[2], child.pid)
            finally:
                child.terminate()


class Client:
    """One connection."""

    def __init__(self, server: Server) -> None:
        self.connection = HTTPConnection(server.address, timeout=120)

    def open(self, path: str, body: object = None) -> HTTPResponse:
        """Send a GET, or a POST of `body`, which must succeed."""
        headers = {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"}
        if body is None:
            self.connection.request("GET", path, headers=headers)
        else:
            self.connection.request("POST", path, json.dumps(body).encode(), headers)
        response = self.connection.getresponse()
        if response.status not in (200, 202):
            raise BenchmarkError(f"{path} gave {response.status}: {response.read().decode()}")
        return response

    def json(self, path: str, body: object = None) -> Any:
        """The same, with the answer parsed."""
        return json.load(self.open(path, body))

    def submit(self, command: str, text: str, **options: object) -> str:
        """Submit a job, and give its path."""
        job = self.json("/v1/jobs", {"command": command, "input": text, "options": options})
        return f"/v1/jobs/{job['id']}"
