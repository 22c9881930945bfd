//! Finds the points that a witness set lacks, by loops.

use transect_core::points::Points;
use transect_core::random::Random;
use transect_core::tolerances::SEPARATION;
use transect_core::track::Options;
use transect_scheduler::{
    Cancelled, Mover, Part, Routes, Section, Workers, coincidences, passes_trace_test,
};

use super::graph::varied_plane;
use super::{Effort, PATIENCE};

/// The points beyond a part's own that loops reach, until all together pass the trace test.
pub(crate) fn missing_points(
    workers: &Workers,
    part: &Part,
    effort: &mut Effort,
    random: &mut Random,
) -> Result<Points<f64>, Cancelled> {
    let (mut home, mut fruitless) = (part.start.clone(), 0);
    while fruitless < PATIENCE
        && !passes_trace_test(workers, &part.program, &home.plane, home.points.cast(), random)?
    {
        let mut moved = home.clone();
        let corners = [varied_plane(part, fruitless, random), varied_plane(part, 0, random)];
        for plane in corners.into_iter().chain([home.plane.clone()]) {
            let mover =
                Mover { start: &moved, ..part.mover(workers, Options::CAREFUL, Routes::Common) };
            let arrivals = mover.move_to(std::slice::from_ref(&plane), random.bits(), 0)?;
            effort.paths += arrivals.records.len() as u64;
            let good: Vec<_> =
                (0..moved.points.len()).filter(|&i| arrivals.records[i].verified).collect();
            moved = Section { plane, points: arrivals.points.subset(&good) };
        }
        effort.loops += 1;
        let known = home.points.len();
        let mut new = vec![true; known + moved.points.len()];
        let both = home.points.iter().chain(moved.points.iter()).enumerate();
        for (a, b) in coincidences(both.map(|(index, point)| (index, point, SEPARATION))) {
            (new[a], new[b]) = (false, false);
        }
        moved
            .points
            .iter()
            .zip(&new[known..])
            .filter(|end| *end.1)
            .for_each(|end| home.points.push(end.0));
        fruitless = if home.points.len() > known { 0 } else { fruitless + 1 };
    }
    Ok(home.points.subset(&Vec::from_iter(part.paths.len()..home.points.len())))
}
