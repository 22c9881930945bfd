//! Every threshold that decides whether a result counts, and why it has its value.
//!
//! Distances are relative: between projective points of norm about 1, in scaled coordinates.

/// How much larger than its pivot the rest of a row may be. Costs at most 2.4 digits, which
/// Newton's method restores, and a random matrix of 12 rows exceeds it once in a thousand.
pub const PIVOT_GROWTH: f64 = 256.0;

/// A point's error, relative to its norm, in scaled and in the user's coordinates alike. Double
/// precision attains this for all but about one point in a hundred; those take double-double.
pub const ACCURACY: f64 = 1e-11;

/// The backward error of a point on each original equation. Rounding alone gives about 1e-15.
pub const RESIDUAL: f64 = 1e-12;

/// In a backward error, a coordinate counts as at least this share of the point's norm. Without
/// it, a coordinate that is zero on a component would be judged by its rounding noise.
pub const COORDINATE_FLOOR: f64 = 0.01;

/// Points in double precision that are closer than this may be one point: 1000 times `ACCURACY`.
pub const SEPARATION: f64 = 1e-8;

/// The same for points refined in double-double and then rounded: 1000 times their rounding.
pub const FINE_SEPARATION: f64 = 1e-13;

/// The sum in a trace test, relative to its median term. A wrong or missing point changes the sum
/// by about one term, and rounding by 1e-11 of one; what is in between is redone in double-double.
pub const TRACE: f64 = 1e-8;
/// The same beside a near sibling, a jump to which changes a term only by their distance. A change
/// below this would not show in a double.
pub const FINE_TRACE: f64 = 1e-17;

/// An equation vanishes at a point if its backward error is below this many times the point's
/// error. `COORDINATE_FLOOR` accounts for 100, and the rest for an error estimate that is low.
pub const VANISHING_OVER_ERROR: f64 = 1e5;
/// That bound's own bound, which also serves at singular limits. A generic point gives about 0.1.
pub const VANISHING: f64 = 1e-13;

/// The accuracy of a singular path's limit: what double-double leaves at a condition of 1e14.
pub const LIMIT: f64 = 1e-16;
/// Where that is not attained, this much still tells junk, and starts a deflation.
pub const ROUGH_LIMIT: f64 = 1e-11;
/// Limits within so many times their errors are one point.
pub const SAME_LIMIT: f64 = 1e3;

/// A singular path whose homogenising coordinate is below this is at infinity. It is eight digits
/// above the rounding of double-double, which a condition number can use up.
pub const INFINITY: f64 = 1e-23;

/// A regular end is at infinity if its affine error is above this; there it is about 1.
pub const AFFINE_DIGITS: f64 = 1e-3;

/// The parameter down to which a path must keep heading for infinity before it is believed.
/// A finite end at distance `r` mimics that down to `r^-m`, near a point at infinity of order `m`.
pub const DEPTH: f64 = 1e-24;

/// By what share the rate at which such a path leaves may still change from one rung to the next,
/// scaled down for slow rates. Towards a finite end it changes ten times as fast.
pub const STEADY: f64 = 0.1;

/// The push that tests a solution for regularity is this many times its error,
pub const PUSH_OVER_ERROR: f64 = 1e4;
/// within these bounds: well above double-double's rounding, and below distances that matter.
pub const PUSH: std::ops::RangeInclusive<f64> = 1e-20..=1e-10;
/// One Newton iteration must leave less than this share of it. A double root leaves half.
pub const RETURN: f64 = 1e-2;

/// The error of a point that was refined in double-double and then stored as doubles, with a margin.
pub const RECORDED: f64 = 1e-15;

/// To tell zeros at a singular point, it is disturbed by this many times its error,
pub const DISTURBANCE_OVER_ERROR: f64 = 1e3;
/// and it and the coefficients by at least this: 2000 times the rounding of double-double.
pub const LEAST_DISTURBANCE: f64 = 1e-28;
/// A number is not zero if it is this many times what the disturbance changes in it. For a zero
/// that ratio is about 1e-3, and exceeds this less than once in 1e8.
pub const SIGNIFICANT: f64 = 20.0;

/// In a breakup, a trace sum is zero if it is below this many times the measured errors of its
/// terms. That is about 1e-26 of them, which leaves a wide margin on both sides.
pub const TRACE_OVER_NOISE: f64 = 1e4;
/// The same bound for coefficients that have passed through 15 digits, relative to the terms.
pub const ROUNDED_TRACE: f64 = 1e-12;

/// A point whose Newton constant is above this has a sibling so near that fast steps could reach it.
pub const CROWDED: f64 = 1e3;

/// A singular end that misses the equations by a backward error below this may be the mean of a
/// cluster with a solution in it. Eight ends within 1e-4 look like one to double-double.
pub const NEAR_MISS: f64 = 1e-3;

/// A singular end this near to a component of a higher dimension lies on it.
pub const JUNK: f64 = 1e-11;
/// If a path came only this near, the end lies on it unless its dual space shows it to be isolated.
pub const NEAR_JUNK: f64 = 1e-3;
/// How much further off than its nearest point a plane through a point may meet a set. A random
/// plane is that slanted once in a million.
pub const SLANT: f64 = 1e3;

/// A verified point with a larger imaginary part cannot be real: it is 1e5 times `ACCURACY`.
pub const NEARLY_REAL: f64 = 1e-6;
/// A refined point is real if its imaginary part is within the first of these times its estimated
/// error, and not real beyond the second. What is in between is redone in double-double.
pub const IMAGINARY_OVER_ERROR: std::ops::RangeInclusive<f64> = 10.0..=1e5;
