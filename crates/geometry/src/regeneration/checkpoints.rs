//! Keeps the ends of paths, so that a search that is run again skips them.
//!
//! A search is deterministic. Run again, it asks for the same paths, which a key tells from others.

use transect_core::number::{Complex, Dd};
use transect_core::points::Points;

use super::paths::Followed;
use crate::endgame::Fate;

/// A store of lists of numbers.
pub trait Checkpoints {
    /// What was kept under this key.
    fn recall(&self, key: u64) -> Option<Vec<f64>>;
    /// Keeps numbers under a key.
    fn keep(&self, key: u64, numbers: &[f64]);
}

/// The key of the paths from these points, under this seed.
pub(super) fn key(seed: u64, starts: &Points<f64>) -> u64 {
    let bits = starts.iter().map(|point| point[0].re.to_bits() ^ point[1].im.to_bits());
    bits.fold(seed, |key, bits| key.rotate_left(7) ^ bits)
}

/// For each path: whether it reached the boundary and its point there, then the kind of its fate,
/// that fate's number, and its point if it has one.
pub(super) fn encode(paths: &[Followed]) -> Vec<f64> {
    let mut numbers = Vec::new();
    for Followed { midway, fate } in paths {
        numbers.push(f64::from(u8::from(midway.is_some())));
        numbers.extend(midway.iter().flatten().flat_map(|x| [x.re, x.im]));
        let (kind, number, point) = match fate {
            Fate::Regular(point, error) => (0.0, *error, &point[..]),
            Fate::Singular(point, error) => (1.0, *error, &point[..]),
            Fate::AtInfinity(reach) => (2.0, *reach, &[][..]),
            Fate::Lost => (3.0, 0.0, &[][..]),
        };
        numbers.extend([kind, number]);
        numbers.extend(point.iter().flat_map(|x| [x.re.high, x.re.low, x.im.high, x.im.low]));
    }
    numbers
}

/// The inverse, if the numbers are those of so many paths.
pub(super) fn decode(mut numbers: &[f64], paths: usize, width: usize) -> Option<Vec<Followed>> {
    let mut take = |count: usize| numbers.split_off(..count);
    let fine = |numbers: &[f64]| {
        let part = |pair: &[f64]| Dd { high: pair[0], low: pair[1] };
        numbers.chunks_exact(4).map(|x| Complex::new(part(x), part(&x[2..]))).collect()
    };
    let decoded = (0..paths).map(|_| {
        let midway = match take(1)? {
            [1.0] => {
                Some(take(2 * width)?.chunks_exact(2).map(|x| Complex::new(x[0], x[1])).collect())
            }
            _ => None,
        };
        let fate = match *take(2)? {
            [0.0, error] => Fate::Regular(fine(take(4 * width)?), error),
            [1.0, error] => Fate::Singular(fine(take(4 * width)?), error),
            [2.0, reach] => Fate::AtInfinity(reach),
            _ => Fate::Lost,
        };
        Some(Followed { midway, fate })
    });
    decoded.collect::<Option<_>>().filter(|_| numbers.is_empty())
}
