//! The Cauchy endgame of Morgan, Sommese and Wampler (1991).
//!
//! A path is a power series in some root of its parameter. Circling zero until the path closes,
//! the mean of equally spaced points is that series' constant term: the limit.

use std::f64::consts::FRAC_1_SQRT_2;

use transect_core::number::{Complex, Dd, Real};
use transect_core::points::{Points, distance, inner};
use transect_core::tolerances::LIMIT;
use transect_core::track::Leg;
use transect_scheduler::Cancelled;

use super::descent::Descent;
use super::{Endgame, Point};

/// The corners of a loop. The mean errs by the eighth power of the radius, which is tiny.
const CORNERS: [(f64, f64); 8] = {
    let r = FRAC_1_SQRT_2;
    [(1.0, 0.0), (r, r), (0.0, 1.0), (-r, r), (-1.0, 0.0), (-r, -r), (0.0, -1.0), (r, -r)]
};
/// The largest winding number that is looked for.
const MOST_LOOPS: usize = 400;

struct Circuit<'a> {
    radius: f64,
    start: &'a [Complex<Dd>],
    point: Point,
    sum: Point,
    closed: bool,
}

impl Endgame<'_> {
    /// The limit of each path, if circles of two radii agree on it.
    pub(super) fn limits(&self, descents: &[&Descent]) -> Result<Vec<Option<Point>>, Cancelled> {
        let anchored = |descent: &Descent| descent.anchors.len() == 2;
        let anchors = descents.iter().filter(|d| anchored(d)).flat_map(|d| &d.anchors);
        let mut circuits: Vec<_> = anchors
            .map(|(radius, start)| Circuit {
                radius: *radius,
                start,
                point: start.clone(),
                sum: vec![Complex::real(0.0); start.len()],
                closed: false,
            })
            .collect();
        self.circle(&mut circuits)?;
        let mut pairs = circuits.chunks_exact(2);
        let limits =
            descents.iter().map(|descent| match anchored(descent).then(|| pairs.next())?? {
                [wide, narrow] if wide.closed && narrow.closed => {
                    (distance(&wide.sum, &narrow.sum) <= LIMIT).then(|| normalised(&narrow.sum))
                }
                _ => None,
            });
        Ok(limits.collect())
    }

    fn circle(&self, circuits: &mut [Circuit]) -> Result<(), Cancelled> {
        let mut active: Vec<_> = circuits.iter_mut().collect();
        for side in 0..MOST_LOOPS * CORNERS.len() {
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
                let Some((point, _)) = results.next().filter(|r| r.1.0.error <= LIMIT) else {
                    return false;
                };
                // All points must be in one chart, the one centred on the start.
                let factor = inner(circuit.start, point).recip();
                for (sum, &x) in circuit.sum.iter_mut().zip(point) {
                    *sum = sum.add_product(factor, x);
                }
                circuit.point = point.to_vec();
                circuit.closed = (side + 1) % CORNERS.len() == 0
                    && distance(circuit.start, point) <= LIMIT / 10.0;
                !circuit.closed
            });
        }
        Ok(())
    }
}

fn normalised(point: &[Complex<Dd>]) -> Point {
    let largest = point.iter().map(|x| x.abs()).fold(0.0, f64::max);
    point.iter().map(|x| x.scale(Dd::constant(largest.recip()))).collect()
}
