//! What one stage of the search holds.

use transect_core::model::Form;
use transect_core::number::Dd;
use transect_core::plane::Plane;
use transect_core::points::Points;

use crate::endgame::Point;

/// The finite zeros of some forms on a plane.
pub(super) struct Ends {
    pub tracked: Vec<Form>,
    pub plane: Plane,
    pub regular: Points<Dd>,
    /// The affine error of each regular point.
    pub errors: Vec<f64>,
    pub singular: Vec<Limit>,
    /// The least distance at which a path was taken to go to infinity.
    pub horizon: f64,
    pub lost: usize,
    /// Whether the regular points are those of whole components.
    pub traced: bool,
}

/// A singular zero, with its error and the number of paths that ended there.
pub(super) struct Limit {
    pub point: Point,
    pub error: f64,
    pub paths: usize,
}

/// Those zeros, sorted.
pub(super) struct Stage {
    pub ends: Ends,
    /// Where in the user's equations those stand that the stage does not imply yet.
    pub remaining: Vec<usize>,
    /// The regular points that are no solutions, and which remaining equations vanish at each.
    pub open: Points<Dd>,
    pub vanishing: Vec<Vec<bool>>,
    /// Whether one of them is a solution but for a rounding error.
    pub almost: bool,
    /// The solutions without junk, and their multiplicities where the stage shows them.
    pub solutions: Points<Dd>,
    pub lengths: Vec<Option<u32>>,
    /// The largest error of a singular solution.
    pub error: f64,
    /// The number of singular points that are no solutions, which cannot be cut further.
    pub blocked: usize,
    /// How many of those could hide a solution.
    pub near_misses: usize,
}
