//! Keeps the results of paths, so that a search that is run again skips them.
//!
//! A search is deterministic. Run again, it asks for the same paths, which a key tells from others.

use transect_core::number::{Complex, Dd};
use transect_core::path_end::Failure;
use transect_core::points::Points;
use transect_core::random::Key;

use crate::endgame::PathResult;

const REGULAR: f64 = 0.0;
const SINGULAR: f64 = 1.0;
const AT_INFINITY: f64 = 2.0;
const FAILED: f64 = 3.0;

/// A store of lists of numbers.
pub trait Checkpoints {
    /// What was kept under this key.
    fn recall(&self, key: u64) -> Option<Vec<f64>>;

    /// Keeps numbers under a key.
    fn keep(&self, key: u64, numbers: &[f64]);
}

/// What a stage knows of one path.
#[derive(Clone)]
pub(super) struct TrackedPath {
    /// The path's point at the endgame's boundary. There all paths are still regular, so even those
    /// that end together are apart.
    pub at_boundary: Option<Vec<Complex<f64>>>,
    pub result: PathResult,
}

/// The key in the store of the paths from these points, within the work that `work` names.
pub(super) fn name(work: Key, starts: &Points<f64>) -> u64 {
    let bits = starts.iter().map(|point| point[0].re.to_bits() ^ point[1].im.to_bits());
    bits.fold(work, |key, bits| key.nth("start", bits)).stream().bits()
}

/// For each path: whether it reached the boundary and its point there; then the kind of its result,
/// its error or horizon, its winding number or failure, and its endpoint if it has one.
pub(super) fn encode(paths: &[TrackedPath]) -> Vec<f64> {
    let mut numbers = Vec::new();
    for TrackedPath { at_boundary, result } in paths {
        numbers.push(f64::from(u8::from(at_boundary.is_some())));
        numbers.extend(at_boundary.iter().flatten().flat_map(|x| [x.re, x.im]));
        let (kind, size, count, point) = match result {
            PathResult::Regular { point, error } => (REGULAR, *error, 0, &point[..]),
            PathResult::Singular { point, error, winding } => {
                (SINGULAR, *error, *winding, &point[..])
            }
            PathResult::AtInfinity { horizon } => (AT_INFINITY, *horizon, 0, &[][..]),
            PathResult::Failed(failure) => (FAILED, 0.0, failure.code(), &[][..]),
        };
        numbers.extend([kind, size, count.into()]);
        numbers.extend(point.iter().flat_map(|x| [x.re.high, x.re.low, x.im.high, x.im.low]));
    }
    numbers
}

/// The paths that `encode` wrote, if the numbers are those of so many.
pub(super) fn decode(mut numbers: &[f64], paths: usize, width: usize) -> Option<Vec<TrackedPath>> {
    let mut take = |count: usize| numbers.split_off(..count);
    let coarse =
        |numbers: &[f64]| numbers.chunks_exact(2).map(|x| Complex::new(x[0], x[1])).collect();
    let fine = |numbers: &[f64]| {
        let part = |pair: &[f64]| Dd { high: pair[0], low: pair[1] };
        numbers.chunks_exact(4).map(|x| Complex::new(part(x), part(&x[2..]))).collect()
    };
    let decoded = (0..paths).map(|_| {
        let at_boundary = if take(1)? == [1.0] { Some(coarse(take(2 * width)?)) } else { None };
        let result = match *take(3)? {
            [REGULAR, error, _] => PathResult::Regular { point: fine(take(4 * width)?), error },
            [SINGULAR, error, winding] => PathResult::Singular {
                point: fine(take(4 * width)?),
                error,
                winding: winding as u16,
            },
            [AT_INFINITY, horizon, _] => PathResult::AtInfinity { horizon },
            [FAILED, _, code] => PathResult::Failed(*Failure::ALL.get(code as usize)?),
            _ => return None,
        };
        Some(TrackedPath { at_boundary, result })
    });
    decoded.collect::<Option<_>>().filter(|_| numbers.is_empty())
}
