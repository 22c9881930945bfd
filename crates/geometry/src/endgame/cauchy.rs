//! The Cauchy endgame of Morgan, Sommese and Wampler (1991).
//!
//! A path is a power series in some root of its parameter. Circling zero until the path closes,
//! the mean of equally spaced points is that series' constant term: the limit.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use transect_core::C64;
use transect_core::number::{Complex, Dd, Real};
use transect_core::points::{Points, distance, inner, norm};
use transect_core::tolerances::{LIMIT, ROUGH_LIMIT};
use transect_core::track::Leg;
use transect_scheduler::Cancelled;

use super::{Endgame, Point};

/// The corners of a loop. The mean errs by the eighth power of the radius, which is tiny.
const CORNERS: [(f64, f64); 8] = {
    let r = FRAC_1_SQRT_2;
    [(1.0, 0.0), (r, r), (0.0, 1.0), (-r, r), (-1.0, 0.0), (-r, -r), (0.0, -1.0), (r, -r)]
};
/// The largest winding number that is looked for.
const MOST_LOOPS: usize = 400;

/// A parameter, and the point of a path there.
pub(super) type Anchor = (f64, Point);

/// The limit that circles gave.
pub(super) struct Circled {
    pub point: Point,
    pub error: f64,
    pub winding: usize,
}

pub(super) struct Circuit {
    radius: f64,
    start: Point,
    point: Point,
    sum: Point,
    /// The point at each corner so far, in the chart of the sum.
    pub corners: Vec<Point>,
    /// The largest error of a point so far.
    pub error: f64,
    /// The loops after which it closed.
    pub winding: Option<usize>,
}

impl Endgame<'_> {
    /// The limit of the path through each anchor, if two circles near that share of its parameter agree.
    pub(super) fn limits(
        &self,
        circles: &[(&Anchor, f64)],
    ) -> Result<Vec<Option<Circled>>, Cancelled> {
        let circuits = self.circuits(circles, MOST_LOOPS)?;
        let limits = circuits.chunks_exact(2).map(|pair| {
            let [wide, narrow] = pair else { return None };
            let error =
                distance(&wide.sum, &narrow.sum).max(narrow.error).max(narrow.negative_powers());
            tracing::trace!(
                wide.radius,
                wide.winding,
                narrow.winding,
                narrow.error,
                error,
                "circled"
            );
            let winding = wide.winding.and(narrow.winding).filter(|_| error <= ROUGH_LIMIT)?;
            Some(Circled { point: normalised(&narrow.sum), error: error.max(LIMIT), winding })
        });
        Ok(limits.collect())
    }

    /// A wide and a narrow circuit for each anchor, near that share of its parameter.
    pub(super) fn circuits(
        &self,
        circles: &[(&Anchor, f64)],
        most_loops: usize,
    ) -> Result<Vec<Circuit>, Cancelled> {
        let Some(width) = circles.first().map(|(anchor, _)| anchor.1.len()) else {
            return Ok(Vec::new());
        };
        let ways = circles.iter().flat_map(|&(&(from, _), share)| {
            [1.5, 0.75].map(|size| self.leg(from, size * share * from))
        });
        let ways: Vec<_> = ways.collect();
        let mut starts =
            Points::<Dd>::collect(width, circles.iter().flat_map(|(anchor, _)| [&anchor.1[..]; 2]));
        let ends = self.follow_near_end(self.program, &Vec::from_iter(&ways), &mut starts)?;
        let circuits =
            ways.iter().zip(starts.iter()).zip(ends).map(|((way, start), (end, _))| Circuit {
                radius: way.parameter[1].re,
                start: start.to_vec(),
                point: start.to_vec(),
                sum: vec![Complex::real(0.0); width],
                corners: Vec::new(),
                error: end.error,
                winding: None,
            });
        let mut circuits: Vec<_> = circuits.collect();
        self.circle(&mut circuits, most_loops)?;
        Ok(circuits)
    }

    fn circle(&self, circuits: &mut [Circuit], most_loops: usize) -> Result<(), Cancelled> {
        let mut active: Vec<_> =
            circuits.iter_mut().filter(|circuit| circuit.error <= ROUGH_LIMIT).collect();
        for side in 0..most_loops.min(self.paths) * CORNERS.len() {
            let Some(width) = active.first().map(|circuit| circuit.start.len()) else { break };
            let corner = |circuit: &Circuit, index: usize| {
                let (re, im) = CORNERS[index % CORNERS.len()];
                Complex::new(re, im).scale(circuit.radius)
            };
            let sides = active
                .iter()
                .map(|c| Leg::on_plane(self.plane, corner(c, side), corner(c, side + 1)));
            let sides: Vec<_> = sides.collect();
            let legs: Vec<_> = sides.iter().collect();
            let mut moved = Points::<Dd>::collect(width, active.iter().map(|c| &c.point[..]));
            let ends = self.follow_near_end(self.program, &legs, &mut moved)?;
            let mut results = moved.iter().zip(ends);
            active.retain_mut(|circuit| {
                let Some((point, (end, _))) = results.next().filter(|r| r.1.0.error <= ROUGH_LIMIT)
                else {
                    return false;
                };
                // All points must be in one chart, the one centred on the start.
                let factor = inner(&circuit.start, point).recip();
                let corner: Point = point.iter().map(|&x| factor * x).collect();
                circuit.sum.iter_mut().zip(&corner).for_each(|(sum, &x)| *sum = *sum + x);
                circuit.corners.push(corner);
                (circuit.point, circuit.error) = (point.to_vec(), circuit.error.max(end.error));
                let closed = (side + 1) % CORNERS.len() == 0
                    && distance(&circuit.start, point) <= (LIMIT / 10.0).max(10.0 * circuit.error);
                circuit.winding = closed.then_some((side + 1) / CORNERS.len());
                !closed
            });
        }
        Ok(())
    }
}

impl Circuit {
    /// The largest relative term of a negative power, on a closed circuit. Around a branch point
    /// there are some. The mean is then that of a cluster of ends, and the same on any radius.
    fn negative_powers(&self) -> f64 {
        let count = self.corners.len();
        let mean: Point = self.sum.iter().map(|&x| x / Complex::real(count as f64)).collect();
        let rest =
            |corner: &Point| corner.iter().zip(&mean).map(|(&x, &m)| C64::from(x - m)).collect();
        let rests: Vec<Vec<C64>> = self.corners.iter().map(rest).collect();
        let turns = (0..count).map(|index| libm::sincos(TAU * index as f64 / count as f64));
        let turns: Vec<_> = turns.map(|(sin, cos)| C64::new(cos, sin)).collect();
        let terms = (1..=self.winding.unwrap_or(0))
            .flat_map(|power| (0..mean.len()).map(move |j| (power, j)));
        let sizes = terms.map(|(power, j)| {
            rests
                .iter()
                .enumerate()
                .map(|(index, rest)| rest[j] * turns[index * power % count])
                .sum::<C64>()
                .l1_norm()
        });
        sizes.fold(0.0, f64::max) / norm(&self.sum)
    }
}

fn normalised(point: &[Complex<Dd>]) -> Point {
    let largest = point.iter().map(|x| x.abs()).fold(0.0, f64::max);
    point.iter().map(|x| x.scale(Dd::constant(largest.recip()))).collect()
}
