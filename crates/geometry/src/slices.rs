//! Planes as linear equations, and the change to a frame in which such a plane is a graph.

use transect_core::C64;
use transect_core::model::Frame;
use transect_core::number::Complex;
use transect_core::plane::Plane;
use transect_core::tolerances::SEPARATION;

/// A point of one frame in another with the same units.
pub(crate) fn reframed(point: &[Complex<f64>], from: &Frame, to: &Frame) -> Vec<Complex<f64>> {
    let reordered = to.order().iter().map(|&variable| point[from.position(variable)]);
    std::iter::once(point[0]).chain(reordered).collect()
}

/// A plane's equations in the user's coordinates, each as `[c, a...]`.
pub(crate) fn slices(frame: &Frame, plane: &Plane) -> Vec<Vec<C64>> {
    let units: Vec<_> = frame.units().collect();
    let rows = plane.graph().chunks_exact(plane.free()).zip(plane.free()..);
    let slices = rows.map(|(row, own)| {
        let coefficient = |position: usize| match row.get(position) {
            Some(&entry) => C64::from(entry) / units[position],
            None => C64::from(if position == own { -units[position].recip() } else { 0.0 }),
        };
        let positions = (0..frame.order().len()).map(|variable| frame.position(variable));
        std::iter::once(0).chain(positions).map(coefficient).collect()
    });
    slices.collect()
}

/// Solves slices for some variables, by elimination with complete pivoting. The first `fixed`
/// variables of the frame stay free; if those are all the free ones, the frame stays as it is.
pub(crate) fn graph_form(
    frame: &Frame,
    slices: &[Vec<C64>],
    fixed: usize,
) -> Option<(Frame, Plane)> {
    let units: Vec<_> = frame.units().collect();
    let columns = || std::iter::once(0).chain(frame.order().iter().map(|variable| variable + 1));
    let mut rows: Vec<Vec<C64>> = Vec::new();
    for slice in slices {
        let row: Vec<_> =
            columns().zip(&units).map(|(column, unit)| slice[column] * unit).collect();
        let largest = row[1..].iter().map(C64::l1_norm).fold(0.0, f64::max);
        rows.push(row.iter().map(|entry| entry / largest).collect());
    }
    let mut solved = std::collections::BTreeMap::new();
    for step in 0..rows.len() {
        let cells = (step..rows.len()).flat_map(|i| (fixed + 1..units.len()).map(move |j| (i, j)));
        let size = |&(i, j): &(usize, usize)| rows[i][j].l1_norm();
        let (i, j) = cells
            .max_by(|a, b| size(a).total_cmp(&size(b)))
            .filter(|cell| size(cell) > SEPARATION)?;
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
    let graph = solved.values().flat_map(|&i| free.iter().map(move |&j| (i, j)));
    let plane = Plane::new(free.len(), graph.map(|(i, j)| Complex::from(-rows[i][j])).collect());
    let order = free[1..].iter().chain(solved.keys()).map(|&position| frame.order()[position - 1]);
    Some((frame.reordered(order.collect()), plane))
}
