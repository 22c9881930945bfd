//! The Cauchy endgame of Morgan, Sommese and Wampler (1991).
//!
//! A path is a power series in some root of `t`. If `t` circles zero until the path closes, the
//! mean of equally spaced points is that series' constant term: the endpoint.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use transect_core::C64;
use transect_core::number::{Complex, Dd, Real};
use transect_core::points::{Points, distance, inner, norm};
use transect_core::tolerances::ENDPOINT_ACCURACY;
use transect_core::track::Homotopy;
use transect_scheduler::Cancelled;

use super::result::Point;
use super::zone::Zone;

/// The corners of one turn. The mean errs by the eighth power of the radius, which is tiny.
const CORNERS: [(f64, f64); 8] = {
    let r = FRAC_1_SQRT_2;
    [(1.0, 0.0), (r, r), (0.0, 1.0), (-r, r), (-1.0, 0.0), (-r, -r), (0.0, -1.0), (r, -r)]
};

/// A point of a path from which Cauchy loops set out.
#[derive(Clone, Debug)]
pub(super) struct BasePoint {
    pub t: f64,
    pub point: Point,
}

/// Where to run a pair of loops: from a base point, at radii near this share of its `t`.
#[derive(Clone, Copy)]
pub(super) struct LoopPlan<'a> {
    pub base: &'a BasePoint,
    pub share: f64,
}

/// The endpoint that two loops agree on.
pub(super) struct CauchyEstimate {
    pub point: Point,
    pub error: f64,
    pub winding: usize,
}

/// One path, followed around `t = 0`.
pub(super) struct CauchyLoop {
    radius: f64,
    start: Point,
    current: Point,
    sum: Point,
    /// The point at each corner so far, in the chart of the sum.
    pub corners: Vec<Point>,
    /// The largest error of a point so far.
    pub error: f64,
    /// The turns after which the loop closed, if it has.
    pub winding: Option<usize>,
}

/// The endpoint for each plan, if its two loops close and agree.
pub(super) fn estimates<H: Homotopy>(
    zone: &Zone<H>,
    plans: &[LoopPlan],
    rough: bool,
) -> Result<Vec<Option<CauchyEstimate>>, Cancelled> {
    let estimate = |[wide, narrow]: &[CauchyLoop; 2]| {
        let error =
            distance(&wide.sum, &narrow.sum).max(narrow.error).max(narrow.negative_powers());
        tracing::trace!(wide.radius, wide.winding, narrow.winding, narrow.error, error, "circled");
        let winding =
            wide.winding.and(narrow.winding).filter(|_| error <= zone.settings.rough_accuracy)?;
        Some(CauchyEstimate {
            point: normalised(&narrow.sum),
            error: error.max(ENDPOINT_ACCURACY),
            winding,
        })
    };
    Ok(loops(zone, plans, zone.settings.most_winding, rough)?.iter().map(estimate).collect())
}

/// A wide and a narrow loop for each plan, followed for at most so many turns.
pub(super) fn loops<H: Homotopy>(
    zone: &Zone<H>,
    plans: &[LoopPlan],
    most_turns: usize,
    rough: bool,
) -> Result<Vec<[CauchyLoop; 2]>, Cancelled> {
    let Some(width) = plans.first().map(|plan| plan.base.point.len()) else {
        return Ok(Vec::new());
    };
    let (mut radii, mut approaches, mut starts) =
        (Vec::new(), Vec::new(), Points::<Dd>::new(width));
    for LoopPlan { base, share } in plans {
        for radius in zone.settings.radii.map(|size| size * share * base.t) {
            radii.push(radius);
            approaches.push(zone.between(Complex::real(base.t), Complex::real(radius)));
            starts.push(&base.point);
        }
    }
    let results = zone.track_each(&approaches, &mut starts, rough)?;
    let begin = |index: usize| CauchyLoop {
        radius: radii[index],
        start: starts[index].to_vec(),
        current: starts[index].to_vec(),
        sum: vec![Complex::real(0.0); width],
        corners: Vec::new(),
        error: results[index].error,
        winding: None,
    };
    let mut pairs: Vec<_> =
        (0..plans.len()).map(|plan| [begin(2 * plan), begin(2 * plan + 1)]).collect();
    circle(zone, pairs.as_flattened_mut(), most_turns.min(zone.paths), rough)?;
    Ok(pairs)
}

fn circle<H: Homotopy>(
    zone: &Zone<H>,
    loops: &mut [CauchyLoop],
    most_turns: usize,
    rough: bool,
) -> Result<(), Cancelled> {
    let settings = zone.settings;
    let mut active: Vec<_> =
        loops.iter_mut().filter(|each| each.error <= settings.rough_accuracy).collect();
    for side in 0..most_turns * CORNERS.len() {
        let Some(width) = active.first().map(|each| each.start.len()) else { break };
        let sides: Vec<_> = active
            .iter()
            .map(|each| zone.between(each.corner(side), each.corner(side + 1)))
            .collect();
        let mut points = Points::<Dd>::collect(width, active.iter().map(|each| &each.current[..]));
        let results = zone.track_each(&sides, &mut points, rough)?;

        let mut corners = points.iter().zip(results);
        active.retain_mut(|each| {
            let corner =
                corners.next().filter(|(_, result)| result.error <= settings.rough_accuracy);
            let Some((point, result)) = corner else { return false };
            each.add_corner(point, result.error);
            let tolerance = settings.closed_distance.max(settings.error_margin * each.error);
            let closed =
                (side + 1) % CORNERS.len() == 0 && distance(&each.start, point) <= tolerance;
            each.winding = closed.then_some((side + 1) / CORNERS.len());
            !closed
        });
    }
    Ok(())
}

impl CauchyLoop {
    /// The value of `t` at a corner.
    fn corner(&self, index: usize) -> Complex<f64> {
        let (re, im) = CORNERS[index % CORNERS.len()];
        Complex::new(re, im).scale(self.radius)
    }

    fn add_corner(&mut self, point: &[Complex<Dd>], error: f64) {
        // All points must be in one chart, the one centred on the start.
        let factor = inner(&self.start, point).recip();
        let corner: Point = point.iter().map(|&x| factor * x).collect();
        self.sum.iter_mut().zip(&corner).for_each(|(sum, &x)| *sum = *sum + x);
        self.corners.push(corner);
        (self.current, self.error) = (point.to_vec(), self.error.max(error));
    }

    /// The largest relative term of a negative power, on a closed loop. Around a branch point there
    /// are some. The mean is then that of a cluster of endpoints, and the same on any radius.
    fn negative_powers(&self) -> f64 {
        let count = self.corners.len();
        let mean: Point = self.sum.iter().map(|&x| x / Complex::real(count as f64)).collect();
        let rest =
            |corner: &Point| corner.iter().zip(&mean).map(|(&x, &m)| C64::from(x - m)).collect();
        let rests: Vec<Vec<C64>> = self.corners.iter().map(rest).collect();
        let phases = (0..count).map(|index| libm::sincos(TAU * index as f64 / count as f64));
        let phases: Vec<_> = phases.map(|(sin, cos)| C64::new(cos, sin)).collect();
        let terms = (1..=self.winding.unwrap_or(0))
            .flat_map(|power| (0..mean.len()).map(move |j| (power, j)));
        let sizes = terms.map(|(power, j)| {
            let products = (0..count).map(|index| rests[index][j] * phases[index * power % count]);
            products.sum::<C64>().l1_norm()
        });
        sizes.fold(0.0, f64::max) / norm(&self.sum)
    }
}

fn normalised(point: &[Complex<Dd>]) -> Point {
    let largest = point.iter().map(|x| x.abs()).fold(0.0, f64::max);
    point.iter().map(|x| x.scale(Dd::constant(largest.recip()))).collect()
}
