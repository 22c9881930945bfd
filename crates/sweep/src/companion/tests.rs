use super::*;

fn real(coefficients: &[f64]) -> Vec<WideComplex> {
    coefficients.iter().map(|&value| WideComplex::real(value)).collect()
}

fn extremes(polynomial: &[WideComplex]) -> Extremes {
    Extremes::of(&inverse_conditions(polynomial, &roots(polynomial).unwrap()))
}

#[test]
fn a_cyclic_shift_is_normal_and_so_perfectly_conditioned() {
    let mut coefficients = [0.0; 41];
    (coefficients[0], coefficients[40]) = (1.0, -1.0);
    assert!(extremes(&real(&coefficients)).smallest > 1.0 - 1e-13);
}

#[test]
fn balancing_undoes_a_scaling_of_the_variable() {
    // Unbalanced, the matrix of t^2 - 2^40 has the inverse condition number 2^-19.
    assert!(extremes(&real(&[1.0, 0.0, -libm::exp2(40.0)])).smallest > 1.0 - 1e-13);
}

#[test]
fn a_double_root_is_refused() {
    assert_eq!(roots(&real(&[1.0, -2.0, 1.0])), Err(Inseparable));
}

#[test]
fn every_degree_on_offer_has_separable_roots() {
    for degree in 2..=MOST_DEGREE {
        let found = compare(degree, 1).unwrap();
        assert!(found.local_root > 0.99, "degree {degree}: {found:?}");
    }
}

/// The expected values are those of scipy 1.17, as `scripts/check-companion` prints them.
#[test]
fn the_figures_are_those_of_lapack() {
    let assert_near = |ours: f64, theirs: f64, tolerance| {
        assert!((ours / theirs - 1.0).abs() < tolerance, "{ours:e} is not {theirs:e}");
    };
    let small = compare(10, 1).unwrap();
    assert_near(small.with_offset.largest, 5.1827107360e-01, 1e-9);
    assert_near(small.with_offset.smallest, 9.9036273119e-03, 1e-9);
    assert_near(small.without_offset.largest, 7.4867156249e-01, 1e-9);
    assert_near(small.without_offset.smallest, 1.6441069612e-01, 1e-9);
    assert_near(small.local_root, 1.0, 1e-9);
    assert_near(small.local.smallest, 2.8338679718e-05, 1e-9);
    // At this size, double precision leaves LAPACK only seven digits.
    assert_near(compare(40, 1).unwrap().with_offset.smallest, 3.6867746076e-09, 1e-6);
}
