"""`sample` against the equations and against the command line."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
import transect

CIRCLE = ["x^2 + y^2 - 1"]
TIMED = {"microseconds_per_path", "sampling_cpu_seconds", "sampling_wall_seconds"}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("twisted-cubic", dict(planes=3000, seed=1)),
        ("griffis-duffy", dict(points=500, seed=2**64 - 1, threads=1, simd="scalar")),
        ("illustrative", dict(component=1, shard="2/3", planes=100)),
        ("sphere-line-point", dict(dimension=1, method="global", step_control="feedback")),
        ("double-parabola", dict(planes=50)),
        ("torus", dict(real=True, points=2000)),
        ("torus", dict(real=True, planes=500, radius=2.5, center="x=0.1, z=-0.3")),
    ],
)
def test_points_and_summary_are_those_of_the_command_line(command_line, systems, name, options):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    flags = [flag.removesuffix("=True") for flag in flags]
    summary = command_line("sample", systems / f"{name}.txt", *flags, "--out", "theirs.npy")
    run = transect.sample(systems / f"{name}.txt", **options, out="ours.npy")
    theirs = np.load("theirs.npy")
    assert (run.points.dtype, run.points.shape) == (theirs.dtype, theirs.shape)
    assert run.points.tobytes() == theirs.tobytes()
    assert Path("ours.npy").read_bytes() == Path("theirs.npy").read_bytes()
    assert run.summary.keys() == summary.keys()
    assert all(run.summary[key] == summary[key] for key in summary.keys() - TIMED)


def test_points_solve_the_equations_and_lie_on_their_planes():
    run = transect.sample(["x^2 - y", "x*y - z", "x*z - y^2"], planes=200, out="run.json")
    x, y, z = np.moveaxis(run.points, -1, 0)
    assert np.allclose(y, x**2, rtol=1e-10) and np.allclose(z, x**3, rtol=1e-10)
    for points, offset, basis in zip(run.points, run.offsets, run.bases, strict=True):
        weights = np.linalg.lstsq(basis.T, (points - offset).T, rcond=None)[0]
        assert np.allclose(offset + weights.T @ basis, points, rtol=1e-8, atol=1e-8)
    written = json.loads(Path("run.json").read_text())["witness_sets"][7]
    assert np.array_equal(np.array(written["basis"]) @ [1, 1j], run.bases[7])
    assert list(run.indices) == list(range(200))


def test_an_array_is_the_native_buffer_and_outlives_its_run():
    run = transect.sample(CIRCLE, planes=1000)
    points, copy = run.points, run.points.copy()
    assert points is run.points and points.flags.c_contiguous and points.flags.writeable
    assert not points.flags.owndata and not points.base.flags.owndata
    del run
    transect.sample(CIRCLE, planes=1000, seed=5)
    assert np.array_equal(points, copy)


def test_real_points_estimate_the_length_of_a_circle():
    run = transect.sample(CIRCLE, real=True, points=20_000)
    volume = run.summary["volume"]
    assert abs(volume["estimate"] - 2 * math.pi) < 4 * volume["standard_error"]
    assert np.allclose(np.hypot(*run.points.T), 1, rtol=1e-12)
    assert set(np.unique(run.indices, return_counts=True)[1]) == {2}


@pytest.mark.parametrize("center", [[0.5, 0], {"x": 0.5}, "x=1/2", np.array([0.5, 0])])
def test_a_center_has_many_forms(center):
    run = transect.sample(CIRCLE, real=True, planes=50, radius=1, center=center)
    assert run.summary["ball"] == {"center": [0.5, 0], "radius": 1}


def test_an_incomplete_run_warns_at_the_call_and_has_nan():
    with pytest.warns(transect.IncompleteWarning, match="incomplete") as caught:
        run = transect.sample(["x^8 + y^8 + x*y - 1"], method="offset", planes=30)
    assert [warning.filename for warning in caught] == [__file__]
    assert not run.complete and "incomplete" in repr(run)
    gaps = np.isnan(run.points).any(axis=(1, 2))
    assert list(np.flatnonzero(gaps)) == run.summary["incomplete_planes"]


def test_no_real_point_gives_an_empty_array_and_a_warning():
    with pytest.warns(transect.IncompleteWarning, match="no real point"):
        assert transect.sample(["x^2 + y^2 + 1"], real=True).points.shape == (0, 2)


def test_a_shard_may_have_no_planes():
    assert transect.sample(CIRCLE, planes=1, shard=(1, 2)).points.shape == (0, 2, 2)


def test_a_run_beyond_memory_is_refused_before_its_work():
    with pytest.raises(MemoryError, match="in_memory=False"):
        transect.sample(CIRCLE, planes=2**53, out="run.npy")
    assert not list(Path().iterdir())


def test_a_run_need_not_be_kept():
    run = transect.sample(CIRCLE, planes=100, out="run.npy", in_memory=False)
    assert run.summary["points"] == 200 and np.load("run.npy").shape == (100, 2, 2)
    with pytest.raises(AttributeError, match="not in memory"):
        _ = run.points


def test_numpy_numbers_are_options():
    run = transect.sample(CIRCLE, planes=np.int32(3), seed=np.uint64(4), real=np.False_)
    assert (run.summary["planes"], run.summary["seed"]) == (3, 4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (dict(seed=None), "seed must be a whole number"),
        (dict(progress="no"), "expected True or False"),
        (dict(planes=0), "planes must be at least 1"),
        (dict(planes=-1), "invalid value -1 for planes"),
        (dict(planes=2.5), "whole number"),
        (dict(planes=True), "whole number"),
        (dict(planes=10**400), "invalid"),
        (dict(planes=1, points=1), "cannot be used with"),
        (dict(method="fast"), "one of local"),
        (dict(radius=1), "needs real"),
        (dict(center=[0, 0]), "needs real"),
        (dict(real=True, radius=math.nan), "invalid value nan for radius"),
        (dict(real=True, center=[1j, 0]), "2 real numbers"),
        (dict(real=True, center={"w": 1}), "none of the variables"),
        (dict(shard=(3, 2)), "no shard 3/2"),
        (dict(out="points.xyz"), "xyz"),
        (dict(out="points.npy", force="no"), "expected True or False"),
        (dict(resume=True), "needs a saved run"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        transect.sample(CIRCLE, **options)
    assert not list(Path().iterdir())


def test_a_file_is_replaced_only_by_force():
    Path("run.csv").write_text("precious")
    with pytest.raises(ValueError, match="exists already"):
        transect.sample(CIRCLE, out="run.csv")
    assert Path("run.csv").read_text() == "precious"
    transect.sample(CIRCLE, out="run.csv", force=True)
    assert Path("run.csv").read_text().startswith("plane,path,x_re")
