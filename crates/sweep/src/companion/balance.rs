//! Balancing as LAPACK's `zgebal` does it since version 3.5, step for step: the scales are powers
//! of two, so another order of visits would change a condition number by a factor.

use std::ops::Range;

/// LAPACK rescales only for a gain of at least 5%.
const WORTHWHILE: f64 = 0.95;

/// The diagonal `D` that gives `D^-1 A D` rows and columns of like norms, from the moduli of `A`.
pub(super) fn scales(mut matrix: Vec<Vec<f64>>) -> Vec<f64> {
    let coupled = coupled_indices(&matrix);
    let mut scales = vec![1.0; matrix.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &i in &coupled {
            let column = norm(coupled.iter().map(|&j| matrix[j][i]));
            let row = norm(coupled.iter().map(|&j| matrix[i][j]));
            if let Some(factor) = factor(column, row) {
                matrix[i].iter_mut().for_each(|entry| *entry /= factor);
                matrix.iter_mut().for_each(|row| row[i] *= factor);
                scales[i] *= factor;
                changed = true;
            }
        }
    }
    scales
}

pub(super) fn norm(moduli: impl Iterator<Item = f64>) -> f64 {
    moduli.fold(0.0, libm::hypot)
}

fn factor(column: f64, row: f64) -> Option<f64> {
    if column == 0.0 || row == 0.0 {
        return None;
    }
    let mut factor = 1.0;
    while column * factor < row / factor / 2.0 {
        factor *= 2.0;
    }
    while column * factor / 2.0 >= row / factor {
        factor /= 2.0;
    }
    (column * factor + row / factor < WORTHWHILE * (column + row)).then_some(factor)
}

/// What is left, and in which order, once the rows and then the columns that show an eigenvalue
/// by themselves are swapped to the ends. Those are never scaled.
fn coupled_indices(matrix: &[Vec<f64>]) -> Vec<usize> {
    let mut order: Vec<_> = (0..matrix.len()).collect();
    let mut rest = 0..matrix.len();
    let is_alone = |order: &[usize], rest: &Range<usize>, at: usize, in_row: bool| {
        let entry = |i: usize, j: usize| if in_row { matrix[i][j] } else { matrix[j][i] };
        rest.clone().all(|other| other == at || entry(order[at], order[other]) == 0.0)
    };
    while let Some(at) = rest.clone().rev().find(|&at| is_alone(&order, &rest, at, true)) {
        rest.end -= 1;
        order.swap(at, rest.end);
    }
    while let Some(at) = rest.clone().find(|&at| is_alone(&order, &rest, at, false)) {
        order.swap(at, rest.start);
        rest.start += 1;
    }
    order[rest].to_vec()
}
