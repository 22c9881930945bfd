//! The order of the components of one dimension, which gives each its index.
//!
//! It depends on neither the seed nor the release, so nothing here may change it.

use std::cmp::Reverse;

use transect_core::decomposition::Component;
use transect_core::random::{Key, Purpose};
use transect_core::track::Preset;
use transect_scheduler::{Cancelled, Rerouting, Workers};

use crate::monodromy::Effort;
use crate::witness::WitnessSet;

/// The ordering planes that are tried, in case some paths to the first fail.
const ORDERING_PLANES: u64 = 8;

/// The places of the components in their order: by falling degree, then by falling multiplicity,
/// then by the least key of a point on the drawing frame's ordering plane.
pub(super) fn order(
    workers: &Workers,
    set: &WitnessSet,
    components: &[Component],
    effort: &mut Effort,
) -> Result<Vec<usize>, Cancelled> {
    let size =
        |place: usize| Reverse((components[place].points.len(), components[place].multiplicity));
    let mut order = Vec::from_iter(0..components.len());
    order.sort_by_key(|&place| size(place));
    if order.windows(2).any(|pair| size(pair[0]) == size(pair[1])) {
        let keys = keys(workers, set, effort)?;
        let least =
            |each: &Component| each.points.iter().map(|&p| keys[p]).fold(f64::INFINITY, f64::min);
        let least: Vec<_> = components.iter().map(least).collect();
        order.sort_by(|&a, &b| size(a).cmp(&size(b)).then(least[a].total_cmp(&least[b])));
    }
    Ok(order)
}

/// The key of each path of the set.
fn keys(workers: &Workers, set: &WitnessSet, effort: &mut Effort) -> Result<Vec<f64>, Cancelled> {
    let (drawing, frame) = (set.equations().drawing(), set.equations().frame());
    let mut points = set.points().points;
    for index in (0..ORDERING_PLANES).take_while(|_| set.dimension() > 0) {
        let plane = drawing.ordering_plane(set.plane().codimension(), index);
        let Some(plane) = drawing.frame().convert_plane(&plane, frame) else { continue };
        let endpoints = set.move_to(
            workers,
            Preset::Safest,
            Rerouting::Together,
            &[plane],
            Key::new(0, Purpose::Repair),
            index,
        )?;
        effort.paths += points.len() as u64;
        points = endpoints.points;
        if endpoints.complete[0] || !set.status().is_complete() {
            break;
        }
    }
    let key = drawing.ordering_key();
    Ok(points.iter().map(|point| key(&frame.convert_point(point, drawing.frame()))).collect())
}
