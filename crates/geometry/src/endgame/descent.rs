//! Follows paths down a geometric ladder of parameters, in double-double, and watches them.
//!
//! A path goes to infinity if its homogenising coordinate falls like a steady power of the
//! parameter. A distant finite end mimics that for a while, so the ladder goes very deep first.

use transect_core::number::{Complex, Dd};
use transect_core::points::{Points, distance, norm};
use transect_core::tolerances::{DEPTH, INFINITY, LIMIT, ROUGH_LIMIT, STEADY};
use transect_scheduler::Cancelled;

use super::cauchy::{Anchor, Circled};
use super::{BOUNDARY, Endgame, Point};

/// The last rung. Below it, the low parts of double-double values would underflow.
const BOTTOM: f64 = 1e-270;
/// A point with a larger error ends the descent, as its path could no longer be told from others.
const USABLE: f64 = 1e-9;
/// A path that fails after a point with this error has run out of precision, not of luck.
const EXHAUSTED: f64 = 1e-22;
/// If it is then this near infinity and still falling fast, no finite end could be resolved.
const BEYOND_RESOLUTION: f64 = 1e-7;
/// A path that moves less than this from one rung to the next has arrived.
const SETTLED: f64 = 1e-19;
/// A steady path goes on down until it is at least this close to infinity.
const FAR: f64 = 1e-3;
/// One that is this close need not go down to the full depth.
const VERY_FAR: f64 = 1e-16;
/// The least fall of the homogenising coordinate from rung to rung, as a logarithm, that counts
/// as one. It allows winding numbers up to 400.
const LEAST_FALL: f64 = 0.01;
/// A fall of this much a rung is that of a winding number under 28.
const BRISK: f64 = 0.2;

/// What one path did on the ladder.
#[derive(Clone, Debug)]
pub(super) struct Descent {
    /// The point at the deepest rung reached.
    pub point: Point,
    parameter: f64,
    /// Its distance from the point at the rung before.
    movement: f64,
    error: f64,
    /// The logarithm of the relative size of the homogenising coordinate, at each rung.
    heights: Vec<f64>,
    /// The last rung from which a limit could be found accurately, then deeper ones that would
    /// give it roughly. Those may be needed to get inside a cluster of ends.
    anchors: Vec<Anchor>,
}

fn height(point: &[Complex<Dd>]) -> f64 {
    libm::log(point[0].abs() / norm(point))
}

impl Descent {
    /// Whether the path goes to infinity. One that merely stopped on its way there does not count.
    pub fn diverges(&self) -> bool {
        let exhausted = self.error > EXHAUSTED || self.parameter <= BOTTOM;
        let plunging = matches!(self.heights[..], [.., a, b] if a - b > 1.0 && b < libm::log(BEYOND_RESOLUTION));
        self.has_escaped(false)
            || (exhausted && (plunging || self.falls_steadily() || self.falls_on()))
    }

    /// Whether precision ended while the path kept falling fast, and no slower than before. That is
    /// weaker evidence than a steady fall, as the rate has not settled.
    pub fn was_leaving(&self) -> bool {
        let [.., a, b, c, d] = self.heights[..] else { return false };
        let (fall, earlier) = (c - d, (a - b).max(b - c));
        self.error > EXHAUSTED && (a - b).min(b - c) > BRISK && fall > 0.95 * earlier
    }

    /// Where to look for the limit in some attempt: an anchor, and a share of its parameter.
    pub fn circle(&self, attempt: usize) -> Option<(&Anchor, f64)> {
        // The rungs are far apart, and between two may be the only radius that is small enough to
        // converge and large enough to be accurate.
        let between = [0.25, 1.0 / 16.0, 1.0 / 64.0]
            .map(|share| self.anchors.last().map(|last| (last, share)));
        self.anchors
            .iter()
            .map(|anchor| (anchor, 1.0))
            .chain(between.into_iter().flatten())
            .nth(attempt)
    }

    /// How far out the path was last seen, in scaled coordinates.
    pub fn reach(&self) -> f64 {
        libm::exp(-self.heights[self.heights.len() - 1])
    }

    fn has_escaped(&self, thorough: bool) -> bool {
        let height = self.heights[self.heights.len() - 1];
        let deep = height < libm::log(if self.parameter <= DEPTH { FAR } else { VERY_FAR });
        height < libm::log(INFINITY) || (!thorough && deep && self.falls_steadily())
    }

    fn falls_steadily(&self) -> bool {
        let [.., a, b, c, d] = self.heights[..] else { return false };
        // On the way to a finite end, the fall slows by a large share of itself, or ever faster.
        let (fall, slowing) = (c - d, b - 2.0 * c + d);
        let allowed = STEADY * fall * fall.min(1.0);
        let settling = slowing <= (a - 2.0 * b + c).abs().max(0.2 * allowed);
        fall > LEAST_FALL && settling && slowing.abs() < allowed
    }

    /// Whether a deep path has kept falling fast. At a high winding number, the later terms of its
    /// series still make the fall uneven when precision ends.
    fn falls_on(&self) -> bool {
        let Some(last) = self.heights.last_chunk::<5>() else { return false };
        let mean = (last[0] - last[4]) / 4.0;
        self.parameter <= DEPTH
            && last.windows(2).all(|pair| pair[0] - pair[1] > 0.1f64.max(0.7 * mean))
    }

    /// Whether a regular solution is as near as the path's last movement says its end must be.
    pub fn could_end_at(&self, end: &[Complex<Dd>]) -> bool {
        distance(&self.point, end) <= self.movement + SETTLED + 10.0 * self.error
    }

    /// Whether the path came no further from a limit after it was found. The mean of a cluster
    /// of ends, which separate deeper down, fails this or is within their accuracy.
    pub fn approaches(&self, limit: &Circled) -> bool {
        // What is left of the way shrinks at least by this ratio from rung to rung.
        let ratio = libm::pow(BOUNDARY, (limit.winding as f64).recip());
        let left = if self.heights.len() > 1 { self.movement * ratio / (1.0 - ratio) } else { 1.0 };
        distance(&self.point, &limit.point) <= 10.0 * (left + limit.error + self.error)
    }
}

impl Endgame<'_> {
    pub(super) fn descend(&self, points: Points<Dd>) -> Result<Vec<Descent>, Cancelled> {
        let start = |point: &[Complex<Dd>]| Descent {
            point: point.to_vec(),
            parameter: self.boundary(),
            movement: 0.0,
            error: 0.0,
            heights: vec![height(point)],
            anchors: vec![(self.boundary(), point.to_vec())],
        };
        let mut descents: Vec<_> = points.iter().map(start).collect();
        let mut active: Vec<_> = descents.iter_mut().collect();
        // Powers of two, so that the parameter is exact in both programs.
        let (mut parameter, mut root) = (self.boundary(), self.root);
        while !active.is_empty() && parameter > BOTTOM {
            let leg = self.leg(root, root / 2.0);
            (parameter, root) = (parameter * BOUNDARY, root / 2.0);
            let mut moved =
                Points::<Dd>::collect(points.width(), active.iter().map(|d| &d.point[..]));
            let legs = vec![&leg; moved.len()];
            let ends = self.follow_near_end((self.steep)(), &legs, &mut moved)?;
            let steps = ends.iter().map(|end| end.0.steps);
            tracing::trace!(parameter, paths = ends.len(), steps = steps.sum::<u32>(), "rung");
            let mut results = moved.iter().zip(ends);
            active.retain_mut(|descent| {
                let Some((point, (end, _))) = results.next().filter(|r| r.1.0.error <= USABLE)
                else {
                    return false;
                };
                descent.movement = distance(&descent.point, point);
                descent.parameter = parameter;
                descent.error = end.error;
                descent.point = point.to_vec();
                descent.heights.push(height(point));
                if end.error <= LIMIT / 100.0 {
                    descent.anchors.clear();
                }
                if end.error <= ROUGH_LIMIT / 10.0 {
                    descent.anchors.push((parameter, point.to_vec()));
                }
                descent.movement >= SETTLED && !descent.has_escaped(self.thorough)
            });
        }
        Ok(descents)
    }
}
