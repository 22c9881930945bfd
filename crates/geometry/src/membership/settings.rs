//! The thresholds of the membership test, and of the junk test that is built on it.

/// A singular endpoint this near to a component of a higher dimension lies on it. That is the least
/// accuracy of such an endpoint.
pub(crate) const JUNK: f64 = 1e-11;
/// If a path came only this near, the endpoint is junk unless its dual space shows it to be isolated.
pub(crate) const NEAR_JUNK: f64 = 1e-3;
/// How much further off than its nearest point a plane through a point may meet a set. A random
/// plane is that slanted once in a million.
pub(crate) const SLANT: f64 = 1e3;

/// Planes through each point, before a doubt is reported.
pub(super) const ROUNDS: usize = 4;
/// A further plane is aimed at a tangent space only if that promises to leave less than this share
/// of the distance.
pub(super) const WORTHWHILE: f64 = 0.99;
/// Paths are followed to this share of the tolerance, so that their errors cannot tip the answer.
pub(super) const GOAL_SHARE: f64 = 0.5;
/// So many paths are followed at once, which bounds memory.
pub(super) const PATHS_AT_ONCE: usize = 1 << 15;

/// The relative distance from the point at which the plane halts, while its points are still regular
/// and can be verified.
pub(super) const HALT: f64 = 1.0 / 32.0;
/// What is left of that distance after each further segment, in double-double.
pub(super) const RATIO: f64 = 1.0 / 16.0;
/// A path that needs more steps for the rest of the way is probably heading for a singular point.
pub(super) const DIRECT_STEPS: u32 = 12;
