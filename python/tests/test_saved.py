"""Saved files and pickles."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest
import transect

CUBIC = ["x^2 - y", "x*y - z", "x*z - y^2"]


def test_a_run_of_the_command_line_loads(command_line, systems):
    command_line("sample", systems / "twisted-cubic.txt", "--seed=4", "--out=run.transect")
    loaded, run = transect.load("run.transect"), transect.sample(CUBIC, seed=4)
    assert isinstance(loaded, transect.Samples)
    for name in ("points", "offsets", "bases", "indices"):
        assert np.array_equal(getattr(loaded, name), getattr(run, name))
    assert loaded.summary.items() <= run.summary.items() and loaded.summary["seed"] == 4


def test_a_real_run_loads_with_its_volume():
    run = transect.sample(["x^2 + y^2 - 1"], real=True, points=500, out="run.transect")
    loaded = transect.load(Path("run.transect"))
    assert np.array_equal(loaded.points, run.points)
    assert loaded.summary["volume"] == run.summary["volume"]


def test_a_witness_set_and_a_decomposition_load_as_such():
    found, loaded = transect.witness(CUBIC, out="set.transect"), transect.load("set.transect")
    assert isinstance(loaded, transect.WitnessSet) and loaded.summary == found.summary
    assert np.array_equal(loaded.points, found.points)
    parts = transect.decompose(["x*z", "y*z"], out="parts.transect")
    assert transect.load("parts.transect").summary == parts.summary


def test_a_cut_off_run_warns_and_resumes():
    whole = transect.sample(CUBIC, planes=2000, out="run.transect")
    file = Path("run.transect")
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
    with pytest.warns(transect.IncompleteWarning, match="lacks planes"):
        part = transect.load(file)
    assert 0 < len(part.points) < 2000
    assert np.array_equal(part.points, whole.points[part.indices])
    assert np.array_equal(transect.sample(CUBIC, out=file, resume=True).points, whole.points)


@pytest.mark.parametrize(
    ("name", "message"), [("text", "not a saved run"), ("none", "cannot read")]
)
def test_other_files_are_refused(name, message):
    Path("text").write_text("x^2 + y^2 - 1; x - y;")
    with pytest.raises(ValueError, match=message):
        transect.load(name)


def test_shards_merge():
    files = [f"{part}.transect" for part in (1, 2, 3)]
    for part, file in enumerate(files, 1):
        transect.sample(CUBIC, planes=50, shard=(part, 3), out=file)
    assert transect.merge(reversed(files), out="all.npy")["points"] == 150
    assert np.array_equal(np.load("all.npy"), transect.sample(CUBIC, planes=50).points)
    with pytest.raises(ValueError, match="shard 3/3 is missing"):
        transect.merge(files[:2], out="some.npy")


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_results_survive_pickling(clone):
    parts = transect.decompose(["(x^2 - y) * (x - 3)^2"])
    for found in (transect.witness(CUBIC), parts.components[1], parts):
        twin = clone(found)
        assert type(twin) is type(found) and twin.summary == found.summary
        assert np.array_equal(transect.sample(twin).points, transect.sample(found).points)
    run = transect.sample(CUBIC)
    assert np.array_equal(clone(run).bases, run.bases)


def test_pickles_of_the_first_release_open():
    stored = Path(__file__).with_name("results1.pickle").read_bytes()
    found, parts, run, membership, equations = pickle.loads(stored)
    assert (found.dimension, found.degree, found.basis.shape) == (1, 3, (2, 3))
    for points in (found.points, run.points, transect.sample(found).points):
        assert np.allclose(points[..., 2], points[..., 0] ** 3)
    assert [(c.degree, c.multiplicity) for c in parts.components] == [(2, 1), (1, 2)]
    assert np.allclose(transect.sample(parts.components[1]).points[..., 0], 3)
    assert membership.points == [transect.PointSummary(True, [0])]
    assert equations.equations == ["y^3 - z^2"]
