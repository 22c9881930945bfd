//! Moves a witness set to a plane through a point, and sees how near its paths come.
//!
//! A generic plane is transversal to the tangent cone. So even at a singular point of the set, some
//! path's distance from it falls in proportion to the plane's, and no endgame is needed.

use transect_core::number::{Complex, Dd, Scalar};
use transect_core::plane::Plane;
use transect_core::points::{Points, norm};
use transect_core::random::Random;
use transect_core::tolerances::SEPARATION;
use transect_core::track::{Leg, Measure, Options};
use transect_scheduler::{Cancelled, Coverage, Mover, Part, Routes, Workers, coincidences};

/// The relative distance from the point at which the plane stops and its points are verified.
const HALT: f64 = 1.0 / 32.0;
/// What is left of that distance after each further leg, in double-double.
const RATIO: f64 = 1.0 / 16.0;
/// A path that needs more steps for the rest of the way is probably heading for a singular point.
const DIRECT_STEPS: u32 = 12;
/// So many paths are followed at once, which bounds memory.
pub(super) const PATHS_AT_ONCE: usize = 1 << 15;

/// Where one path came nearest to the point.
#[derive(Clone, Debug)]
pub(super) struct Nearest {
    /// A point of the set; empty if the path failed at once.
    pub point: Vec<Complex<f64>>,
    /// Whether the path got to its end, or as near as was asked.
    pub finished: bool,
}

/// The distance between finite points in scaled coordinates, relative to the larger of 1 and the
/// norm of the second.
pub(crate) fn gap<S: Scalar>(point: &[Complex<S>], target: &[Complex<f64>]) -> f64 {
    if point.is_empty() {
        return f64::INFINITY;
    }
    let factor = target[0].cast() / point[0];
    let away: Vec<_> = point.iter().zip(target).map(|(&x, y)| x * factor - y.cast()).collect();
    norm(&away) / size(target)
}

fn size(point: &[Complex<f64>]) -> f64 {
    norm(&point[1..]).max(point[0].abs())
}

/// For each aim, each path of the part. A path stops once it is within `goal` of its aim.
/// Only if `labelled` is each sure to stay on its component.
pub(super) fn approach(
    workers: &Workers,
    part: &Part,
    aims: &Points<f64>,
    goal: f64,
    labelled: bool,
    random: &mut Random,
) -> Result<Vec<Vec<Nearest>>, Cancelled> {
    let (degree, home) = (part.paths.len(), &part.start.plane);
    let tilted = Plane::random(part.model.planes(), home.free() - 1, random);
    let direction = random.units(home.dependent());
    let planes_at = |distance: f64| -> Vec<_> {
        let plane = |aim: &[Complex<f64>]| {
            let mut beside = aim.to_vec();
            for (y, unit) in beside[home.free()..].iter_mut().zip(&direction) {
                *y = y.add_scaled(*unit, distance * size(aim));
            }
            tilted.through(&beside)
        };
        aims.iter().map(plane).collect()
    };
    let (halts, targets) = (planes_at(HALT), planes_at(0.0));
    let mover = match labelled {
        true => part.mover(workers, Options::FAITHFUL, Routes::Common),
        false => {
            Mover { coverage: &Coverage::Whole, ..part.mover(workers, Options::FAST, Routes::Any) }
        }
    };
    let halted = mover.move_to(&halts, random.bits(), 0)?;
    let slots = 0..halted.records.len();
    let known = |slot: usize| {
        halted.complete[slot / degree] || (!labelled && halted.records[slot].verified)
    };
    let start = |slot: usize| Nearest {
        point: if known(slot) { halted.points[slot].to_vec() } else { Vec::new() },
        finished: false,
    };
    let mut nearest: Vec<_> = slots.clone().map(start).collect();
    let mut open: Vec<_> = slots.filter(|&slot| known(slot)).collect();

    let mut ends = halted.points.subset::<f64>(&open);
    let legs: Vec<_> = halts.iter().zip(&targets).map(|(a, b)| Leg::straight(a, b)).collect();
    let legs: Vec<_> = open.iter().map(|slot| &legs[slot / degree]).collect();
    let options =
        if labelled { Options::FAITHFUL } else { Options::CAREFUL }.with_most_steps(DIRECT_STEPS);
    let outcomes = workers.follow(&part.program, &legs, &mut ends, &options, Measure::Affine)?;
    for plane in
        Vec::from_iter(0..open.len()).chunk_by(|&a, &b| open[a] / degree == open[b] / degree)
    {
        let mut good: Vec<_> = plane.iter().copied().filter(|&i| outcomes[i].0.is_good()).collect();
        for (a, b) in coincidences(good.iter().map(|&i| (i, &ends[i], SEPARATION))) {
            good.retain(|&index| index != a && index != b);
        }
        for index in good {
            nearest[open[index]] = Nearest { point: ends[index].to_vec(), finished: true };
        }
    }
    open.retain(|&slot| !nearest[slot].finished);

    let (mut points, mut from, mut distance) = (halted.points.subset::<Dd>(&open), halts, HALT);
    while !open.is_empty() {
        distance = if distance < goal * RATIO * RATIO { 0.0 } else { distance * RATIO };
        let to = planes_at(distance);
        let legs: Vec<_> = from.iter().zip(&to).map(|(a, b)| Leg::straight(a, b)).collect();
        let legs: Vec<_> = open.iter().map(|slot| &legs[slot / degree]).collect();
        let options = Options::CAREFUL.near_singularity();
        let ends = workers.follow(&part.program, &legs, &mut points, &options, Measure::Affine)?;
        let mut going = Vec::new();
        for (index, &slot) in open.iter().enumerate() {
            let left = gap(&points[index], &aims[slot / degree]);
            if ends[index].0.error <= RATIO * RATIO * left.max(goal) {
                let point = points[index].iter().map(|x| x.cast()).collect();
                nearest[slot] = Nearest { point, finished: left <= goal || distance == 0.0 };
                going.extend((!nearest[slot].finished).then_some(index));
            }
        }
        (points, open, from) =
            (points.subset(&going), going.iter().map(|&i| open[i]).collect(), to);
    }
    Ok(nearest.chunks(degree).map(<[Nearest]>::to_vec).collect())
}
