"""`witness`, `decompose`, `member`, `intersect` and `implicitize`."""

from pathlib import Path

import numpy as np
import pytest
import sympy
import transect

CUBIC = ["x^2 - y", "x*y - z", "x*z - y^2"]
# A circle, a double line, and the point (3, 4) where the last two factors meet.
UNION = ["(x^2 + y^2 - 1) * x^2 * (x - 3)", "(x^2 + y^2 - 1) * x^2 * (y - 4)"]


def test_a_witness_set_leads_to_the_points_of_its_equations():
    found = transect.witness(CUBIC, seed=3)
    assert (found.dimension, found.degree, found.complete) == (1, 3, True)
    assert (found.points.shape, found.offset.shape, found.basis.shape) == ((3, 3), (3,), (2, 3))
    assert np.allclose(found.points[:, 2], found.points[:, 0] ** 3)
    runs = [transect.sample(input, seed=3).points for input in (found, CUBIC)]
    assert np.array_equal(*runs)


def test_empty_and_finite_sets_have_witness_sets():
    empty = transect.witness(["x*y", "x*y - 1"])
    assert (empty.dimension, empty.points.shape, empty.basis.shape) == (-1, (0, 2), (0, 2))
    assert transect.decompose(["x*y", "x*y - 1"]).components == []
    assert np.allclose(np.sort(transect.witness(["x^2 - 4"]).points[:, 0].real), [-2, 2])


def test_components_have_their_figures_and_points(command_line):
    found = transect.decompose(UNION)
    figures = [(c.dimension, c.degree, c.multiplicity) for c in found.components]
    assert figures == [(1, 2, 1), (1, 1, 2), (0, 1, 1)]
    assert np.allclose(found.components[2].points, [[3, 4]])
    Path("union.txt").write_text("\n".join(UNION))
    assert found.summary == command_line("decompose", "union.txt")


def test_a_component_and_a_decomposition_are_inputs():
    found = transect.decompose(UNION)
    line = transect.sample(found.components[1]).points
    assert line.shape == (10, 1, 2) and np.allclose(line[..., 0], 0)
    assert np.array_equal(line, transect.sample(found, component=1).points)
    assert np.array_equal(line, transect.sample(UNION, component=1).points)
    assert transect.implicitize(found.components[0]).equations == ["x^2 + y^2 - 1"]
    meeting = transect.intersect(*found.components[:2]).components
    assert np.allclose(sorted(point.points[0, 1].real for point in meeting), [-1, 1])


@pytest.mark.parametrize(
    "point",
    ["x=0, y=1", "0, 1", [0, 1], (0.0, 1 + 0j), np.array([0, 1]), {"y": 1, sympy.Symbol("x"): 0}],
)
def test_a_point_has_many_forms(point):
    found = transect.member(UNION, point)
    assert found and found.points == [transect.PointSummary(True, [0, 1])]


def test_a_component_of_one_dimension_is_itself():
    [line] = transect.decompose(["x*z", "y*z"], dimension=1).components
    assert transect.sample(line).dimension == 1


def test_bare_coordinates_in_an_order_that_sympy_chose_warn():
    x, y = sympy.symbols("x y")
    parabola = sympy.Eq(y, x**2)
    with pytest.warns(UserWarning, match="taken as y, x"):
        assert transect.member(parabola, [4, 2])
    assert transect.member(parabola, sympy.Matrix([2, 4]), variables="x y")
    assert transect.member(parabola, {x: 2, y: 4}) and transect.member(y - x**2, [2, 4])


def test_a_point_that_is_no_member_is_false():
    assert not transect.member(UNION, [5, 5])
    several = transect.member(UNION, ["x=5, y=5", {"x": 3, "y": 4}, [0, 7]])
    assert [point.components for point in several.points] == [[], [2], [1]]
    assert any(several.points) and not all(several.points)
    with pytest.raises(ValueError, match="ambiguous"):
        bool(several)


def test_samples_are_members():
    run = transect.sample(CUBIC, planes=4, out="points.csv")
    found = transect.member(CUBIC, run.points, points_file="points.csv")
    assert len(found.points) == 24 and all(found.points)


@pytest.mark.parametrize(
    ("point", "message"),
    [
        (None, "at least one point"),
        (np.zeros((0, 2)), "at least one point"),
        ([1, 2, 3], "must be 2 numbers"),
        ([[1, 2], [3]], "must be 2 numbers"),
        ([1, None], "finite"),
        ([1, np.nan], "finite"),
        ({"x": 1}, "lacks a value for y"),
        ({"x": [1, 2], "y": [3, 4]}, "one number"),
        ("x=1, w=2", "w"),
    ],
)
def test_bad_points_are_refused(point, message):
    with pytest.raises(ValueError, match=message):
        transect.member(UNION, point)


def test_an_intersection_matches_variables_by_name():
    found = transect.intersect(["x^2 + y^2 + z^2 - 4"], ["y^2 + (x - 1)^2 - 1"])
    [viviani] = found.components
    assert (viviani.dimension, viviani.degree, viviani.multiplicity) == (1, 4, None)
    x, _, z = np.moveaxis(transect.sample(viviani).points, -1, 0)
    assert np.allclose(z**2, 4 - 2 * x)


def test_equations_are_an_input():
    cusp = transect.implicitize(CUBIC, keep=sympy.symbols("z y"))
    found = transect.witness(cusp)
    assert (found.variables, found.dimension, found.degree) == (["z", "y"], 1, 3)
    with pytest.warns(UserWarning, match="fills"):
        line = transect.implicitize(CUBIC, keep="x")
    assert line.equations == [] and transect.witness(line).dimension == 1
