use super::*;

fn real(coefficients: &[f64]) -> Vec<Number> {
    coefficients.iter().map(|&value| Number::real(value)).collect()
}

fn extremes(polynomial: &[Number]) -> Extremes {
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
