//! Checks paths that ran out of precision on their way to infinity.
//!
//! A distant solution beside a multiple point at infinity parts from it only below that precision.
//! But further out their paths form one circuit, on which the mean of a power of the homogenising
//! coordinate is its mean over their ends. Those means all vanish only if no end is finite.

use transect_core::number::{Complex, Dd};
use transect_scheduler::Cancelled;

use super::cauchy::Circuit;
use super::descent::Descent;
use super::{Endgame, Fate};

/// The work grows with the paths times their winding number, so only small homotopies are checked.
const CHECKED_PATHS: usize = 200;
/// A larger cluster ends the precision so early that its horizon is reported anyway.
const MOST_LOOPS: usize = 12;
/// Circles resolve no more than a path that got this far has shown.
const RESOLUTION: f64 = 1e15;
/// A mean counts if it is so many times its error.
const SIGNIFICANT: f64 = 10.0;

impl Endgame<'_> {
    /// Those of the numbered paths that seem to go to infinity, but share a cluster with a finite end.
    pub(super) fn false_escapes<'d>(
        &self,
        descents: impl Iterator<Item = (usize, &'d Descent)>,
        fates: &[Fate],
    ) -> Result<Vec<usize>, Cancelled> {
        if self.paths > CHECKED_PATHS {
            return Ok(Vec::new());
        }
        let doubtful = descents.filter(
            |&(path, _)| matches!(fates[path], Fate::AtInfinity(reach) if reach < RESOLUTION),
        );
        // With each path, the winding number of the last cluster in which it had a finite end.
        let mut open: Vec<(_, _, Option<usize>)> = doubtful.map(|(i, d)| (i, d, None)).collect();
        let (mut found, mut attempt) = (Vec::new(), 0);
        while !open.is_empty() {
            let circles = Vec::from_iter(open.iter().filter_map(|path| path.1.circle(attempt)));
            let circuits = Self { rough: attempt > 0, ..*self }.circuits(&circles, MOST_LOOPS)?;
            let mut pairs = circuits.chunks_exact(2);
            attempt += 1;
            open.retain_mut(|(path, descent, cluster)| {
                let Some([wide, narrow]) = pairs.next() else { return false };
                match wide.winding.filter(|_| wide.winding == narrow.winding) {
                    // A deeper circle is less accurate, so it counts only once the cluster has split.
                    Some(winding) if cluster.is_none_or(|outer| winding < outer) => {
                        if !has_finite_end(wide, narrow, winding) {
                            return false;
                        }
                        *cluster = Some(winding);
                    }
                    _ => {}
                }
                let last = descent.circle(attempt).is_none();
                found.extend((last && cluster.is_some()).then_some(*path));
                !last
            });
        }
        Ok(found)
    }
}

/// Whether some power has a mean that both circuits agree on, and that is not zero.
fn has_finite_end(wide: &Circuit, narrow: &Circuit, winding: usize) -> bool {
    let size = narrow.corners.iter().map(|corner| corner[0].abs()).fold(0.0, f64::max);
    let noise = narrow.error / size;
    (1..=winding).any(|power| {
        let [outer, inner] = [wide, narrow].map(|circuit| mean_power(circuit, size, power));
        inner.abs() > SIGNIFICANT * (outer - inner).abs().max(noise)
    })
}

/// The mean of a power of the homogenising coordinate, in units of `size`.
fn mean_power(circuit: &Circuit, size: f64, power: usize) -> Complex<Dd> {
    let powers = circuit.corners.iter().map(|corner| {
        let height = corner[0] / Complex::real(size);
        (1..power).fold(height, |product, _| product * height)
    });
    powers.fold(Complex::real(0.0), |sum, term| sum + term)
        / Complex::real(circuit.corners.len() as f64)
}
