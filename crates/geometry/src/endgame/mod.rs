//! Finds out how paths end as their parameter goes to zero, where they may be singular.

mod cauchy;
mod descent;
mod escape;

use transect_core::number::{Complex, Dd};
use transect_core::plane::Plane;
use transect_core::points::{Points, distance, norm};
use transect_core::program::Program;
use transect_core::random::Random;
use transect_core::tolerances::{AFFINE_DIGITS, INFINITY, LIMIT};
use transect_core::track::{Leg, Measure, Options, Outcome, PathEnd};
use transect_scheduler::{Cancelled, Workers};

use crate::regularity::regular_ends;
use cauchy::Circled;

/// The ladder moves a root of the parameter, of this order. Paths are power series in some root,
/// and in this one they are nearly polynomials, which a step or two follows from rung to rung.
pub(crate) const STEEPNESS: u32 = 8;
/// The root of the parameter at which the endgame usually takes over.
pub(crate) const ROOT: f64 = 0.5;
/// That parameter, which is also the ratio from rung to rung.
pub(crate) const BOUNDARY: f64 = 1.0 / (1 << STEEPNESS) as f64;
/// A path that needs more steps than this from the boundary to zero is probably singular.
const DIRECT_STEPS: u32 = 20;
/// Among so many paths, a few always run out of precision before any circle closes, under any random
/// choices. Those that were leaving count as gone, and their reach is reported.
const MANY_PATHS: usize = 10_000;

pub(crate) type Point = Vec<Complex<Dd>>;

/// How a path ends.
#[derive(Clone, Debug)]
pub(crate) enum Fate {
    /// At a finite point where the system is regular, which has this affine error.
    Regular(Point, f64),
    /// At a finite point where it is not, which has this projective error.
    Singular(Point, f64),
    /// At infinity, or at any rate beyond this distance.
    AtInfinity(f64),
    /// It could not be followed far enough to tell.
    Lost,
}

/// A system with a parameter, on a fixed plane.
#[derive(Clone, Copy)]
pub(crate) struct Endgame<'a> {
    pub workers: &'a Workers,
    pub program: &'a Program,
    /// The same, with the parameter raised to the power [`STEEPNESS`].
    pub steep: &'a dyn Fn() -> &'a Program,
    pub plane: &'a Plane,
    pub options: Options,
    /// Whether a path that heads for infinity is followed for as long as precision lasts.
    pub thorough: bool,
    /// The number of all paths of the homotopy, which bounds a winding number.
    pub paths: usize,
    /// The root of the parameter at which it takes over: a power of two.
    pub root: f64,
    /// Whether paths are so deep that little precision is left.
    pub rough: bool,
}

impl<'a> Endgame<'a> {
    /// The parameter at which it takes over.
    pub fn boundary(&self) -> f64 {
        (0..STEEPNESS).map(|_| self.root).product()
    }

    /// The fates of the paths through these points, which are at its boundary.
    pub fn fates(&self, points: &Points<Dd>, random: &mut Random) -> Result<Vec<Fate>, Cancelled> {
        let mut fates = vec![Fate::Lost; points.len()];

        // Most ends are regular, and a few steps in double precision reach them.
        let mut ends = points.cast::<f64>();
        let (leg, options) =
            (self.leg(self.boundary(), 0.0), self.options.with_most_steps(DIRECT_STEPS));
        let legs = vec![&leg; ends.len()];
        let outcomes =
            self.workers.follow(self.program, &legs, &mut ends, &options, Measure::Projective)?;
        let arrived: Vec<_> =
            (0..ends.len()).filter(|&i| outcomes[i].0.outcome == Outcome::Arrived).collect();
        for (&path, found) in arrived.iter().zip(self.regular_fates(ends.subset(&arrived), random)?)
        {
            fates[path] = found.map_or(Fate::Lost, |found| found.1);
        }

        let hard: Vec<_> =
            (0..fates.len()).filter(|&path| matches!(fates[path], Fate::Lost)).collect();
        let descents = self.descend(points.subset(&hard))?;
        let deepest =
            Points::collect(points.width(), descents.iter().map(|descent| &descent.point[..]));
        let mut circling = Vec::new();
        for ((&path, descent), found) in
            hard.iter().zip(&descents).zip(self.regular_fates(deepest, random)?)
        {
            match found {
                Some((end, fate)) if descent.could_end_at(&end) => fates[path] = fate,
                _ if descent.diverges() => fates[path] = Fate::AtInfinity(descent.reach()),
                _ => circling.push((path, descent)),
            }
        }

        let mut attempt = 0;
        while !circling.is_empty() {
            let circles = circling.iter().filter_map(|entry| entry.1.circle(attempt));
            let limits = Self { rough: attempt > 0, ..*self }.limits(&Vec::from_iter(circles))?;
            for (&(path, descent), limit) in circling.iter().zip(limits) {
                let Some(Circled { point, error, .. }) =
                    limit.filter(|limit| descent.approaches(limit))
                else {
                    continue;
                };
                let finite = point[0].abs() > 10.0 * error * norm(&point);
                fates[path] = if finite {
                    Fate::Singular(point, error)
                } else {
                    Fate::AtInfinity(0.1 / error)
                };
            }
            attempt += 1;
            circling.retain(|(path, descent)| {
                matches!(fates[*path], Fate::Lost) && descent.circle(attempt).is_some()
            });
        }
        for path in self.false_escapes(hard.iter().copied().zip(&descents), &fates)? {
            fates[path] = Fate::Lost;
        }
        for (&path, descent) in hard.iter().zip(&descents) {
            match fates[path] {
                Fate::Lost if self.paths > MANY_PATHS && descent.was_leaving() => {
                    fates[path] = Fate::AtInfinity(descent.reach());
                }
                Fate::Lost => tracing::trace!(?descent, "lost a path"),
                _ => {}
            }
        }
        Ok(fates)
    }

    /// Follows short legs close to a parameter of zero, where paths may be nearly singular.
    fn follow_near_end(
        &self,
        program: &Program,
        legs: &[&Leg],
        points: &mut Points<Dd>,
    ) -> Result<Vec<(PathEnd, f64)>, Cancelled> {
        let options =
            if self.rough { self.options.amid_noise() } else { self.options.near_singularity() };
        self.workers.follow(program, legs, points, &options, Measure::Projective)
    }

    fn leg(&self, from: f64, to: f64) -> Leg<'a> {
        Leg::on_plane(self.plane, Complex::real(from), Complex::real(to))
    }

    /// For each point from which Newton's method finds a regular solution: that, and its fate.
    fn regular_fates(
        &self,
        mut points: Points<Dd>,
        random: &mut Random,
    ) -> Result<Vec<Option<(Point, Fate)>>, Cancelled> {
        let leg = self.leg(0.0, 0.0);
        let regular = regular_ends(self.workers, self.program, &leg, &mut points, random)?;
        let regular: Vec<_> = (0..points.len()).filter(|&i| regular[i]).collect();
        // A point is finite if its homogenising coordinate, however small, has correct digits.
        let mut affine = points.subset::<Dd>(&regular);
        let ends = self.workers.refine(
            self.program,
            &vec![&leg; affine.len()],
            &mut affine,
            Measure::Affine,
        )?;
        let mut fates = vec![None; points.len()];
        for ((index, point), (end, _)) in regular.into_iter().zip(affine.iter()).zip(ends) {
            let finite = point[0].abs() > INFINITY * norm(point)
                && end.error < AFFINE_DIGITS
                && distance(point, &points[index]) < AFFINE_DIGITS;
            let fate = match finite {
                true if end.error <= LIMIT => Fate::Regular(point.to_vec(), end.error),
                true => Fate::Lost,
                false => Fate::AtInfinity(INFINITY.recip()),
            };
            fates[index] = Some((points[index].to_vec(), fate));
        }
        Ok(fates)
    }
}
