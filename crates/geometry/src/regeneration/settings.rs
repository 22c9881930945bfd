//! The thresholds and limits of the search for witness sets.

/// The default limit on the paths of one stage, which take some gigabytes and minutes.
pub const MOST_PATHS: u64 = 5_000_000;
/// A system that has lost no path to infinity on the way to so many points is taken to go on that
/// way, up to its Bézout number.
pub(super) const TREND_POINTS: f64 = 200.0;
/// How far beyond the limit that trend must lead for a refusal, since paths may still diverge later.
pub(super) const TREND_MARGIN: f64 = 1000.0;

/// Attempts at a stage, each with fresh random choices, before its doubts are reported.
pub(super) const ATTEMPTS: usize = 4;
/// Each attempt at a stage begins one step further up the escalation, but no further than this: in
/// double-double, all its paths would take too long.
pub(super) const MOST_SKIPPED: usize = 2;
/// The random points at which the sizes of the start system and the target are compared. Their
/// median is not thrown by the few that lie near a zero.
pub(super) const BALANCING_POINTS: usize = 15;

/// So few paths can all be followed to the end of the precision in a fraction of a second.
pub(super) const FEW_PATHS: usize = 500;
/// So many paths are followed between checkpoints: about a second's work.
pub(super) const CHECKPOINT_PATHS: usize = 2048;
/// Fewer paths than this get no checkpoint, as following them again takes no time.
pub(super) const FEWEST_CHECKPOINT_PATHS: usize = 64;
/// The values of `t` through which a path leaves the start system in double-double. Where a high
/// degree makes the target dwarf the start system, it leaves at a tiny one.
pub(super) const FINE_DEPARTURE: [f64; 12] =
    [0.0, 1e-250, 1e-225, 1e-200, 1e-175, 1e-150, 1e-125, 1e-100, 1e-75, 1e-50, 1e-25, 1.0];
/// The endgame's boundary for paths that run out of precision early: three samples above the usual.
pub(super) const EARLY_BOUNDARY: f64 = 65536.0;

/// Singular endpoints within so many times their errors are one point.
pub(super) const SAME_ENDPOINT: f64 = 1e3;
/// An equation vanishes at a point if its backward error is below this many times the point's
/// error. `COORDINATE_FLOOR` accounts for 100, and the rest for an error estimate that is low.
pub(super) const VANISHING_OVER_ERROR: f64 = 1e5;
/// Where stochastic arithmetic confirms that, the point's error counts this many times, since it is
/// an estimate.
pub(super) const CONFIRMATION_MARGIN: f64 = 10.0;
/// A singular endpoint that misses the equations by a backward error below this may be the mean of
/// a cluster with a solution in it. Eight endpoints within 1e-4 look like one to double-double.
pub(super) const NEAR_MISS: f64 = 1e-3;

/// Solutions nearer than this matter in practice, so not having ruled them out is worth a warning.
pub(super) const NEAR_HORIZON: f64 = 1e7;
/// A horizon nearer than this is a doubt, in a search of at most `SUSPECT_HORIZON_PATHS`.
pub(super) const SUSPECT_HORIZON: f64 = 1e4;
/// Among more paths, such a horizon is the rule, since some of them diverge very slowly.
pub(super) const SUSPECT_HORIZON_PATHS: u64 = 200;
/// Terms that differ by more than this after scaling balance only far out, so solutions are to be
/// expected as far away as their ratio.
pub(super) const LOPSIDED: f64 = 1e6;
