import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def systems():
    return ROOT / "configs" / "systems"


@pytest.fixture(scope="session")
def command_line():
    """Runs the real command, from $TRANSECT or else from `cargo build`, and gives its summary."""
    program = os.environ.get("TRANSECT")
    if program is None:
        build = ["cargo", "build", "--quiet", "--package", "transect", "--message-format", "json"]
        lines = subprocess.check_output(build, cwd=ROOT, text=True).splitlines()
        program = next(filter(None, (json.loads(line).get("executable") for line in lines)))

    def run(*arguments, status=0):
        done = subprocess.run([program, *map(str, arguments), "--json"], capture_output=True)
        assert done.returncode == status, done.stderr.decode()
        return json.loads(done.stdout) if done.stdout else done.stderr.decode()

    return run
