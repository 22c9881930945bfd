//! Moves and loops of a user's own, through the Rust library.

use transect::{Complex64, Input, MovableSet, Plane};

fn movable(equations: &str) -> MovableSet {
    transect::movable(&Input::parse(equations).unwrap()).seed(1).run().unwrap()
}

fn is_inverse(a: &[usize], b: &[usize]) -> bool {
    a.len() == b.len() && (0..a.len()).all(|point| b[a[point]] == point)
}

/// The line `x = c`, or else `y = c`. One of them is no graph over the variable that is usually free.
fn along_an_axis(is_vertical: bool, c: Complex64) -> Plane {
    let (zero, one) = (Complex64::ZERO, Complex64::ONE);
    match is_vertical {
        true => Plane::new([c, zero], [[zero, one]]),
        false => Plane::new([zero, c], [[one, zero]]),
    }
}

#[test]
fn regression_a_loop_through_a_special_plane_is_undone_by_its_reverse() {
    let set = movable("x^5 + 2*y^5 - 3*x*y^2 + x^2 - y - 1;");
    let mut moved_some = false;
    for (index, is_vertical) in (0..20).flat_map(|index| [(index, false), (index, true)]) {
        let special =
            along_an_axis(is_vertical, Complex64::new(0.3, 0.1 * f64::from(index) - 0.95));
        let generic = set.random_plane(index as u64);
        let there = set.permutation(&[special.clone(), generic.clone()]).unwrap();
        let back = set.permutation(&[generic, special]).unwrap();
        assert!(is_inverse(&there, &back), "loop {index}: {there:?} and {back:?}");
        moved_some |= there != [0, 1, 2, 3, 4];
    }
    assert!(moved_some, "some loop must go around a branch point");
}

#[test]
fn regression_a_route_does_not_depend_on_the_planes_before_it() {
    let set = movable("x^5 + 2*y^5 - 3*x*y^2 + x^2 - y - 1;");
    let home = set.witness_set();
    let home = Plane::new(home.offset().to_vec(), home.basis().map(<[_]>::to_vec));
    for is_vertical in [false, true] {
        let away = set.move_to(&along_an_axis(is_vertical, Complex64::new(0.3, 0.4))).unwrap();
        let returned = away.move_to(&home).unwrap();
        for index in 0..20 {
            let planes = [set.random_plane(2 * index), set.random_plane(2 * index + 1)];
            assert_eq!(returned.permutation(&planes).unwrap(), set.permutation(&planes).unwrap());
        }
    }
}

#[test]
fn regression_loops_tell_apart_two_lines_that_are_very_near() {
    let set = movable("(x - y - 1)*(x - y - 1 - 1e-10);");
    assert!(set.witness_set().is_complete());
    assert_eq!(set.permutation(&[]).unwrap(), [0, 1]);
    assert_eq!(set.permutation(&[set.random_plane(0), set.random_plane(1)]).unwrap(), [0, 1]);
}
