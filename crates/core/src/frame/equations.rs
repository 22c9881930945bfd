//! Planes as linear equations, and the way from those to a graph.

use std::collections::BTreeMap;

use super::Frame;
use crate::C64;
use crate::linear::dense::{Matrix, completed, svd};
use crate::number::Complex;
use crate::plane::{LinearEquation, Plane};
use crate::tolerances::INDEPENDENT_DIRECTIONS;

impl Frame {
    /// The equations of a plane of this frame.
    pub fn equations_of(&self, plane: &Plane) -> Vec<LinearEquation> {
        let units: Vec<_> = self.units().collect();
        let rows = plane.graph().chunks_exact(plane.free()).zip(plane.free()..);
        let equations = rows.map(|(row, own)| {
            let coefficient = |position: usize| match row.get(position) {
                Some(&entry) => C64::from(entry) / units[position],
                None => C64::from(if position == own { -units[position].recip() } else { 0.0 }),
            };
            std::iter::once(0).chain(self.positions.iter().copied()).map(coefficient).collect()
        });
        equations.collect()
    }

    /// The equations of the plane of an offset and directions, if those are independent.
    pub fn equations_of_span(&self, offset_and_basis: &[C64]) -> Option<Vec<LinearEquation>> {
        let (offset, directions) = offset_and_basis.split_at(self.order.len());
        let count = directions.len() / offset.len();
        let scaled = |i: usize, j: usize| directions[j * offset.len() + i] / self.units[i];
        let mut basis = Matrix::from_fn(offset.len(), count, scaled);
        for mut column in basis.column_iter_mut() {
            let largest = column.iter().map(C64::l1_norm).fold(0.0, f64::max);
            column.iter_mut().for_each(|entry| *entry /= largest);
        }
        let values = svd(basis.clone())?.values;
        values.iter().all(|&value| value > INDEPENDENT_DIRECTIONS).then_some(())?;
        let space = completed(&basis);
        let equations = space.column_iter().skip(count).map(|normal| {
            let slopes = normal.iter().zip(&self.units).map(|(entry, unit)| entry.conj() / unit);
            let slopes: Vec<_> = slopes.collect();
            let constant: C64 = slopes.iter().zip(offset).map(|(a, x)| -a * x).sum();
            [vec![constant], slopes].concat()
        });
        Some(equations.collect())
    }

    /// The plane of some equations, if it is a graph in this frame.
    pub fn graph_of(&self, equations: &[LinearEquation]) -> Option<Plane> {
        let free = self.order.len().checked_sub(equations.len())?;
        self.solve(equations, free).map(|(_, plane)| plane)
    }

    /// The order of the variables in which the plane of independent equations is the best
    /// conditioned graph, and that graph.
    pub fn fitted_to(&self, equations: &[LinearEquation]) -> Option<(Self, Plane)> {
        self.solve(equations, 0)
    }

    /// Solves equations for some variables, by elimination with complete pivoting. The first
    /// `fixed` variables of the frame stay free.
    fn solve(&self, equations: &[LinearEquation], fixed: usize) -> Option<(Self, Plane)> {
        let units: Vec<_> = self.units().collect();
        let columns = || std::iter::once(0).chain(self.order.iter().map(|variable| variable + 1));
        let mut rows: Vec<Vec<C64>> = Vec::new();
        for equation in equations {
            let row: Vec<_> = columns().zip(&units).map(|(j, unit)| equation[j] * unit).collect();
            let largest = row[1..].iter().map(C64::l1_norm).fold(0.0, f64::max);
            rows.push(row.iter().map(|entry| entry / largest).collect());
        }

        // For each column that is solved for, its row.
        let mut solved = BTreeMap::new();
        for step in 0..rows.len() {
            let cells =
                (step..rows.len()).flat_map(|i| (fixed + 1..units.len()).map(move |j| (i, j)));
            let size = |&(i, j): &(usize, usize)| rows[i][j].l1_norm();
            let largest = cells.max_by(|a, b| size(a).total_cmp(&size(b)));
            let (i, j) = largest.filter(|cell| size(cell) > INDEPENDENT_DIRECTIONS)?;
            rows.swap(step, i);
            let pivot: Vec<_> = rows[step].iter().map(|entry| entry / rows[step][j]).collect();
            for row in &mut rows {
                let factor = row[j];
                row.iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= factor * p);
            }
            rows[step] = pivot;
            solved.insert(j, step);
        }

        let free: Vec<_> = (0..units.len()).filter(|j| !solved.contains_key(j)).collect();
        let cells = solved.values().flat_map(|&i| free.iter().map(move |&j| (i, j)));
        let graph = cells.map(|(i, j)| Complex::from(-rows[i][j])).collect();
        let order = free[1..].iter().chain(solved.keys()).map(|&position| self.order[position - 1]);
        Some((self.reordered(order.collect()), Plane::new(free.len(), graph)))
    }
}
