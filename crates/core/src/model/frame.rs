//! The change between the user's affine coordinates and a model's projective ones.

use std::collections::BTreeSet;

use super::scaling;
use crate::C64;
use crate::algebra::System;
use crate::number::{Complex, Scalar};
use crate::plane::Plane;

/// An order of the user's variables, and a power of two as the unit of each.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The user's variable at each model position from 1 on.
    order: Vec<usize>,
    /// The model position of each of the user's variables.
    positions: Vec<usize>,
    /// For each of the user's variables, the exponent of its unit, and that unit.
    units: Vec<(i32, f64)>,
}

impl Frame {
    /// The frame in which planes are drawn. It depends on the equations alone.
    pub fn standard(system: &System) -> Self {
        let units = scaling::exponents(system).into_iter().map(|e| (e, libm::scalbn(1.0, e)));
        Self { order: vec![], positions: vec![], units: units.collect() }.reordered(matched(system))
    }

    /// The largest ratio of two terms of a sum that these units leave.
    pub fn imbalance(&self, system: &System) -> f64 {
        let exponents: Vec<_> = self.units.iter().map(|unit| f64::from(unit.0)).collect();
        scaling::imbalance(system, exponents.into())
    }

    /// The same units, with the user's variables in another order.
    pub fn reordered(&self, order: Vec<usize>) -> Self {
        let mut positions = vec![0; order.len()];
        for (index, &variable) in order.iter().enumerate() {
            positions[variable] = index + 1;
        }
        Self { order, positions, units: self.units.clone() }
    }

    /// The same order, with two to these powers as the units of the user's variables.
    pub fn rescaled(self, exponents: impl Iterator<Item = i32>) -> Self {
        Self { units: exponents.map(|e| (e, libm::scalbn(1.0, e))).collect(), ..self }
    }

    /// The user's variable at each model position from 1 on.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The model position of a variable of the user's.
    pub fn position(&self, variable: usize) -> usize {
        self.positions[variable]
    }

    /// A variable of the user's is the model's times two to this power.
    pub fn exponent(&self, variable: usize) -> i32 {
        self.units[variable].0
    }

    /// The unit of each model coordinate, the homogenising one first.
    pub fn units(&self) -> impl Iterator<Item = f64> {
        std::iter::once(1.0).chain(self.order.iter().map(|&variable| self.units[variable].1))
    }

    /// The model's coordinates of a point of the user's.
    pub fn import_point(&self, point: &[C64]) -> Vec<Complex<f64>> {
        let scaled = self.order.iter().map(|&v| Complex::from(point[v] / self.units[v].1));
        std::iter::once(Complex::real(1.0)).chain(scaled).collect()
    }

    /// The inverse of [`export_plane`](Self::export_plane), if the plane is in this frame's form.
    pub fn import_plane(&self, offset_and_basis: &[C64]) -> Option<Plane> {
        let count = self.order.len();
        let free = offset_and_basis.len() / count;
        let entries = self.order[free - 1..].iter().flat_map(|&variable| {
            (0..free).map(move |column| {
                offset_and_basis[column * count + variable] / self.units[variable].1
            })
        });
        let (plane, mut exported) =
            (Plane::new(free, entries.map(Complex::from).collect()), Vec::new());
        self.export_plane(&plane, &mut exported);
        (exported == offset_and_basis).then_some(plane)
    }

    /// Appends the user's coordinates of a finite point.
    pub fn export_point<S: Scalar>(&self, point: &[Complex<S>], out: &mut Vec<C64>) {
        let reciprocal = C64::from(point[0]).inv();
        let coordinates = self.positions.iter().zip(&self.units);
        out.extend(coordinates.map(|(&at, unit)| C64::from(point[at]) * reciprocal * unit.1));
    }

    /// Appends a plane's offset and then its directions, in the user's coordinates.
    pub fn export_plane(&self, plane: &Plane, out: &mut Vec<C64>) {
        let free = plane.free();
        for column in 0..free {
            out.extend(self.positions.iter().zip(&self.units).map(|(&at, unit)| {
                match at.checked_sub(free) {
                    Some(row) => C64::from(plane.graph()[row * free + column]) * unit.1,
                    None if at == column => C64::from(unit.1),
                    None => C64::ZERO,
                }
            }));
        }
    }
}

/// Gives each equation in turn a variable of its own, which puts non-zeros on the diagonal of
/// the Jacobian and so keeps pivoting rare.
fn matched(system: &System) -> Vec<usize> {
    let mut degrees = Vec::new();
    for part in system.parts() {
        degrees.push(part.degree(&degrees));
    }
    let mut equations: Vec<_> = system.equations().iter().zip(system.supports()).collect();
    equations.sort_by_key(|(equation, _)| equation.degree(&degrees));
    let mut unused: BTreeSet<usize> = (0..system.variables().len()).collect();
    let mut order = Vec::new();
    for (_, support) in equations {
        order.extend(support.iter().find_map(|v| unused.take(v)));
    }
    order.extend(unused);
    order
}
