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
use crate::endgame::{BOUNDARY, Endgame, Fate};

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

impl Homotopy<'_> {
    /// The fate of each path. Paths that collide or get lost are followed again with more care.
    pub fn fates(
        &self,
        starts: &Points<f64>,
        attempt: usize,
        random: &mut Random,
    ) -> Result<Vec<Fate>, Cancelled> {
        let mut paths = vec![Followed { midway: None, fate: Fate::Lost }; starts.len()];
        let mut separations = vec![SEPARATION; starts.len()];
        let mut suspects: Vec<_> = (0..starts.len()).collect();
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
        Ok(paths.into_iter().map(|path| path.fate).collect())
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
        let Self { workers, inward: program, steep, plane, .. } = *self;
        let options = if options == Options::FAST { Options::CAREFUL } else { options };
        let endgame = Endgame {
            workers,
            program,
            steep,
            plane,
            options,
            thorough,
            paths: self.paths,
            rough: false,
        };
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

    /// Takes paths to the endgame's boundary, and says which got there.
    fn approach<S: Precision>(
        &self,
        mut points: Points<S>,
        departure: &[f64],
        options: &Options,
    ) -> Result<(Points<Dd>, Vec<bool>), Cancelled> {
        let mut reached = vec![true; points.len()];
        let outward = departure.windows(2).map(|pair| (self.outward, pair[0], pair[1]));
        for (program, from, to) in outward.chain([(self.inward, 1.0, BOUNDARY)]) {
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
