//! Follows every path of one stage's homotopy, until each has ended in a named way.

use transect_core::number::{Complex, Dd};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::{Purpose, Random};
use transect_core::tolerances::{ACCURACY, FINE_SEPARATION, SEPARATION};
use transect_core::track::{Leg, Measure, Options, Precision};
use transect_scheduler::{Cancelled, Workers, coincidences};

use super::checkpoints::{Checkpoints, decode, encode, key};
use crate::endgame::{BOUNDARY, Endgame, Fate, ROOT};

/// Ever more careful ways to track: the options, and whether in double-double.
const CARE: [(Options, bool); 5] = [
    (Options::FAST, false),
    (Options::CAREFUL, false),
    (Options::CAUTIOUS, false),
    (Options::CAREFUL, true),
    (Options::CAUTIOUS, true),
];

/// So few paths can all be followed to the end of the precision in a fraction of a second.
const FEW_PATHS: usize = 500;

/// So many paths are followed between checkpoints, and fewer than the second number get none.
const CHUNK: (usize, usize) = (2048, 64);

/// Where a high degree makes the target dwarf the start, a path leaves at a tiny parameter.
const FINE_DEPARTURE: [f64; 12] =
    [0.0, 1e-250, 1e-225, 1e-200, 1e-175, 1e-150, 1e-125, 1e-100, 1e-75, 1e-50, 1e-25, 1.0];

/// The root of the parameter, three rungs above the usual one, for paths that end early.
const EARLY_ROOT: f64 = 4.0;

/// A program, and the two ends of its parameter.
type Stretch<'a> = (&'a Program, f64, f64);

/// A homotopy from a start form to a target, in two halves. Each half has its far end at a
/// parameter of zero, where floating point can resolve forms of very different sizes.
pub(super) struct Homotopy<'a> {
    pub workers: &'a Workers,
    /// `start + t target`, for `t` from 0 to 1.
    pub outward: &'a Program,
    /// `t start + target`, for `t` from 1 to 0.
    pub inward: &'a Program,
    /// The same for the endgame's ladder, which many stages never need.
    pub steep: &'a dyn Fn() -> &'a Program,
    pub plane: &'a Plane,
    pub checkpoints: Option<&'a dyn Checkpoints>,
    /// The number of its paths.
    pub paths: usize,
}

/// One path.
#[derive(Clone)]
pub(super) struct Followed {
    /// Its point at the endgame's boundary. There all paths are still regular, so even those that
    /// end together are apart.
    pub midway: Option<Vec<Complex<f64>>>,
    pub fate: Fate,
}

impl<'a> Homotopy<'a> {
    /// The fate of each path. Paths that collide or get lost are followed again with more care.
    pub fn fates(
        &self,
        starts: &Points<f64>,
        attempt: usize,
        random: &mut Random,
    ) -> Result<Vec<Fate>, Cancelled> {
        let mut paths = vec![Followed { midway: None, fate: Fate::Lost }; starts.len()];
        let mut separations = vec![SEPARATION; starts.len()];
        let (mut suspects, mut collided) = (Vec::from_iter(0..starts.len()), false);
        // Only a trace test, which isolated points lack, can show that a hasty verdict was wrong.
        let thorough = attempt > 0 || self.plane.dependent() == 0 || starts.len() <= FEW_PATHS;
        for &(options, fine) in &CARE[attempt.min(2)..] {
            for chunk in suspects.chunks(CHUNK.0) {
                let (seed, starts) = (random.bits(), starts.subset(chunk));
                let key = key(seed, &starts);
                let store = self.checkpoints.filter(|_| chunk.len() >= CHUNK.1);
                let kept = store
                    .and_then(|store| decode(&store.recall(key)?, chunk.len(), starts.width()));
                let followed = match kept {
                    Some(followed) => followed,
                    None => {
                        let followed = self.follow(starts, options, fine, thorough, seed)?;
                        store.iter().for_each(|store| store.keep(key, &encode(&followed)));
                        followed
                    }
                };
                for (&path, followed) in chunk.iter().zip(followed) {
                    paths[path] = followed;
                    separations[path] = if fine { FINE_SEPARATION } else { SEPARATION };
                }
            }
            let numbered = || paths.iter().enumerate();
            let midway = numbered()
                .filter_map(|(i, path)| Some((i, path.midway.as_deref()?, separations[i])));
            let ends = numbered().filter_map(|(index, path)| match &path.fate {
                Fate::Regular(point, _) => Some((index, &point[..], FINE_SEPARATION)),
                _ => None,
            });
            let collisions = [coincidences(midway), coincidences(ends)].concat();
            collided = !collisions.is_empty();
            for &(repeat, _) in &collisions {
                paths[repeat].fate = Fate::Lost;
            }
            suspects = (0..paths.len()).filter(|&i| matches!(paths[i].fate, Fate::Lost)).collect();
            suspects.extend(collisions.iter().map(|collision| collision.1));
            suspects.sort_unstable();
            suspects.dedup();
            if suspects.is_empty() {
                break;
            }
            tracing::trace!(suspects = suspects.len(), collisions = collisions.len(), fine);
        }
        // Such a path has no midway point to compare, so it must not be one that has collided.
        if !collided && !suspects.is_empty() {
            let fates = self.early_fates(starts.subset(&suspects), random)?;
            for (path, fate) in suspects.into_iter().zip(fates) {
                paths[path].fate = fate;
            }
        }
        Ok(paths.into_iter().map(|path| path.fate).collect())
    }

    /// Singular ends, found from far above the usual boundary. Where the start form is small and the
    /// target vanishes to a high order, a path runs out of precision before it gets that far.
    fn early_fates(
        &self,
        starts: Points<f64>,
        random: &mut Random,
    ) -> Result<Vec<Fate>, Cancelled> {
        let (options, mut legs) = (Options::CAUTIOUS, self.departure(&FINE_DEPARTURE));
        let endgame = Endgame { root: EARLY_ROOT, ..self.endgame(options, true) };
        // The outward parameter is the reciprocal of the inward one.
        legs.last_mut().expect("a departure has legs").2 = endgame.boundary().recip();
        let (points, reached) = self.travel(starts.cast::<Dd>(), legs, &options)?;
        let mut fates = vec![Fate::Lost; reached.len()];
        let reached: Vec<_> = (0..reached.len()).filter(|&path| reached[path]).collect();
        for (&path, fate) in reached.iter().zip(endgame.fates(&points.subset(&reached), random)?) {
            if matches!(fate, Fate::Singular(..)) {
                fates[path] = fate;
            }
        }
        Ok(fates)
    }

    fn endgame(&self, options: Options, thorough: bool) -> Endgame<'a> {
        let Self { workers, inward: program, steep, plane, paths, .. } = *self;
        Endgame {
            workers,
            program,
            steep,
            plane,
            options,
            thorough,
            paths,
            root: ROOT,
            rough: false,
        }
    }

    fn follow(
        &self,
        starts: Points<f64>,
        options: Options,
        fine: bool,
        thorough: bool,
        seed: u64,
    ) -> Result<Vec<Followed>, Cancelled> {
        let (boundary, reached) = match fine {
            false => self.approach(starts, &[0.0, 1.0], &options)?,
            true => self.approach(starts.cast::<Dd>(), &FINE_DEPARTURE, &options)?,
        };
        let options = if options == Options::FAST { Options::CAREFUL } else { options };
        let endgame = self.endgame(options, thorough);
        let reached: Vec<_> = (0..reached.len()).filter(|&path| reached[path]).collect();
        let fates = endgame
            .fates(&boundary.subset(&reached), &mut Random::new(seed, Purpose::FirstSet, 1))?;
        let mut paths = vec![Followed { midway: None, fate: Fate::Lost }; boundary.len()];
        for (path, fate) in reached.into_iter().zip(fates) {
            paths[path] =
                Followed { midway: Some(boundary[path].iter().map(|x| x.cast()).collect()), fate };
        }
        Ok(paths)
    }

    fn departure(&self, stops: &[f64]) -> Vec<Stretch<'_>> {
        stops.windows(2).map(|pair| (self.outward, pair[0], pair[1])).collect()
    }

    /// Takes paths to the endgame's boundary, and says which got there.
    fn approach<S: Precision>(
        &self,
        points: Points<S>,
        stops: &[f64],
        options: &Options,
    ) -> Result<(Points<Dd>, Vec<bool>), Cancelled> {
        self.travel(
            points,
            [self.departure(stops), vec![(self.inward, 1.0, BOUNDARY)]].concat(),
            options,
        )
    }

    fn travel<S: Precision>(
        &self,
        mut points: Points<S>,
        stretches: Vec<Stretch>,
        options: &Options,
    ) -> Result<(Points<Dd>, Vec<bool>), Cancelled> {
        let mut reached = vec![true; points.len()];
        for (program, from, to) in stretches {
            let leg = Leg::on_plane(self.plane, Complex::real(from), Complex::real(to));
            let legs = vec![&leg; points.len()];
            let ends =
                self.workers.follow(program, &legs, &mut points, options, Measure::Projective)?;
            for (reached, (end, _)) in reached.iter_mut().zip(ends) {
                *reached &= end.error <= ACCURACY;
            }
        }
        Ok((points.cast(), reached))
    }
}
