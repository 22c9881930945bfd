//! Follows every path of a stage's homotopy, from the start system to a typed result.

use transect_core::number::{Complex, Dd, Precision};
use transect_core::path_end::Failure;
use transect_core::plane::Plane;
use transect_core::points::{Coincidence, Points, coincidences};
use transect_core::program::Program;
use transect_core::random::Key;
use transect_core::tolerances::{ACCURACY, FINE_SEPARATION};
use transect_core::track::{Measure, ParameterHomotopy, ParameterSegment, Preset, Route};
use transect_scheduler::{Attempt, Cancelled, Workers, escalation};

use super::checkpoints::{self, Checkpoints, TrackedPath};
use super::settings::{
    CHECKPOINT_PATHS, EARLY_BOUNDARY, FEW_PATHS, FEWEST_CHECKPOINT_PATHS, FINE_DEPARTURE,
    MOST_SKIPPED,
};
use crate::endgame::{Endgame, EndgameSettings, PathResult, SAMPLE_RATIO, Zone};

/// The segment on which the programs' one parameter is `t` itself.
const PARAMETER_IS_T: ParameterSegment = ParameterSegment {
    start: &[Complex { re: 1.0, im: 0.0 }],
    target: &[Complex { re: 0.0, im: 0.0 }],
    route: Route::STRAIGHT,
};

/// The programs of [`HomotopyForms`](super::start_system::HomotopyForms), on the stage's plane.
pub(super) struct StageHomotopy<'a> {
    pub workers: &'a Workers,
    pub departure: &'a Program,
    pub arrival: &'a Program,
    /// Compiled on demand, since many stages never need the endgame's samples.
    pub arrival_in_root: &'a dyn Fn() -> &'a Program,
    pub plane: &'a Plane,
    pub checkpoints: Option<&'a dyn Checkpoints>,
    /// The number of all paths.
    pub paths: usize,
}

/// One half of the homotopy, and the values of `t` through which paths go on it.
struct Half<'a> {
    program: &'a Program,
    stops: &'a [f64],
}

impl<'a> StageHomotopy<'a> {
    /// The result of each path. Those that fail or may have jumped go up the escalation. Each
    /// further `attempt` at a stage begins higher up.
    pub fn solve(
        &self,
        starts: &Points<f64>,
        attempt: usize,
        key: Key,
    ) -> Result<Vec<PathResult>, Cancelled> {
        let untracked =
            TrackedPath { at_boundary: None, result: PathResult::Failed(Failure::NoStartPoint) };
        let mut paths = vec![untracked; starts.len()];
        let mut precisions = vec![Precision::Double; starts.len()];
        let (mut suspects, mut jumps) = (Vec::from_iter(0..starts.len()), Vec::new());
        // Only a trace test, which isolated points lack, can show that a hasty verdict was wrong.
        let thorough = attempt > 0 || self.plane.dependent() == 0 || starts.len() <= FEW_PATHS;
        let means =
            std::iter::once(Attempt::first(Preset::Fast)).chain(escalation(false).iter().copied());
        for (number, means) in means.enumerate().skip(attempt.min(MOST_SKIPPED)) {
            for chunk in suspects.chunks(CHECKPOINT_PATHS) {
                let tracked = self.recall_or_track(
                    &starts.subset(chunk),
                    means,
                    thorough,
                    key.nth("escalation", number),
                )?;
                for (&path, tracked) in chunk.iter().zip(tracked) {
                    (paths[path], precisions[path]) = (tracked, means.precision);
                }
            }
            jumps = path_jumps(&paths, &precisions);
            for jump in &jumps {
                paths[jump.repeat].result = PathResult::Failed(Failure::PathJumping);
            }
            suspects = (0..paths.len()).filter(|&path| paths[path].result.has_failed()).collect();
            suspects.extend(jumps.iter().map(|jump| jump.original));
            suspects.sort_unstable();
            suspects.dedup();
            if suspects.is_empty() {
                break;
            }
            tracing::trace!(suspects = suspects.len(), jumps = jumps.len(), ?means);
        }

        // An early endgame has no point at the usual boundary to compare, so no path may have jumped.
        if jumps.is_empty() && !suspects.is_empty() {
            for (&path, early) in suspects.iter().zip(
                self.track_to_early_endgame(&starts.subset(&suspects), key.part("early endgame"))?,
            ) {
                if let PathResult::Singular { .. } = early.result {
                    paths[path].result = early.result;
                }
            }
        }
        Ok(paths.into_iter().map(|path| path.result).collect())
    }

    fn recall_or_track(
        &self,
        starts: &Points<f64>,
        means: Attempt,
        thorough: bool,
        key: Key,
    ) -> Result<Vec<TrackedPath>, Cancelled> {
        let name = checkpoints::name(key, starts);
        let store = self.checkpoints.filter(|_| starts.len() >= FEWEST_CHECKPOINT_PATHS);
        let kept = store.and_then(|store| store.recall(name));
        if let Some(kept) =
            kept.and_then(|kept| checkpoints::decode(&kept, starts.len(), starts.width()))
        {
            return Ok(kept);
        }
        let stops =
            if means.precision == Precision::Double { &[0.0, 1.0][..] } else { &FINE_DEPARTURE };
        let halves = [
            Half { program: self.departure, stops },
            Half { program: self.arrival, stops: &[1.0, SAMPLE_RATIO] },
        ];

        let tracked = self.track(starts, &halves, SAMPLE_RATIO, means, thorough, key)?;
        store.iter().for_each(|store| store.keep(name, &checkpoints::encode(&tracked)));
        Ok(tracked)
    }

    /// Begins the endgame far above the usual boundary. Where the start form is small and the
    /// target vanishes to a high order, a path runs out of precision before it gets that far.
    fn track_to_early_endgame(
        &self,
        starts: &Points<f64>,
        key: Key,
    ) -> Result<Vec<TrackedPath>, Cancelled> {
        // The departure's `t` is the reciprocal of the arrival's.
        let mut stops = FINE_DEPARTURE;
        stops[stops.len() - 1] = EARLY_BOUNDARY.recip();
        let dearest = *escalation(false).last().expect("the escalation has attempts");
        self.track(
            starts,
            &[Half { program: self.departure, stops: &stops }],
            EARLY_BOUNDARY,
            dearest,
            true,
            key,
        )
    }

    /// Takes paths through the halves to the endgame's `boundary`, and from there to their ends.
    fn track(
        &self,
        starts: &Points<f64>,
        halves: &[Half],
        boundary: f64,
        Attempt { preset, precision, .. }: Attempt,
        thorough: bool,
        key: Key,
    ) -> Result<Vec<TrackedPath>, Cancelled> {
        let (mut points, mut failures) = (starts.cast::<Dd>(), vec![None; starts.len()]);
        for Half { program, stops } in halves {
            let zone = self.zone(program, preset);
            for stop in stops.windows(2) {
                let paths = zone.paths(stop[0], stop[1]).in_precision(precision);
                let results = paths.track(&mut points, preset.settings(), Measure::Projective)?;
                for (failure, result) in failures.iter_mut().zip(results) {
                    *failure = failure.or(result.failure(ACCURACY));
                }
            }
        }

        let zone = self.zone(self.arrival, preset.max(Preset::Safe));
        let in_root = || ParameterHomotopy { program: (self.arrival_in_root)(), plane: self.plane };
        let endgame = Endgame { zone, boundary, in_root: Some(&in_root), thorough };
        let reached: Vec<_> = (0..starts.len()).filter(|&path| failures[path].is_none()).collect();
        let mut results = endgame.results(&points.subset(&reached), key)?.into_iter();
        let tracked =
            failures.into_iter().zip(points.iter()).map(|(failure, point)| match failure {
                Some(failure) => {
                    TrackedPath { at_boundary: None, result: PathResult::Failed(failure) }
                }
                None => TrackedPath {
                    at_boundary: Some(point.iter().map(|x| x.cast()).collect()),
                    result: results
                        .next()
                        .expect("the endgame has a result for each path that reached it"),
                },
            });
        Ok(tracked.collect())
    }

    fn zone<'z>(&'z self, program: &'z Program, preset: Preset) -> Zone<'z, ParameterHomotopy<'z>> {
        Zone {
            workers: self.workers,
            homotopy: ParameterHomotopy { program, plane: self.plane },
            segment: PARAMETER_IS_T,
            preset,
            settings: &EndgameSettings::DEFAULT,
            paths: self.paths,
        }
    }
}

/// The paths that meet another: at the endgame's boundary, or at a regular endpoint.
fn path_jumps(paths: &[TrackedPath], precisions: &[Precision]) -> Vec<Coincidence> {
    let numbered = || paths.iter().enumerate();
    let at_boundary = numbered().filter_map(|(i, path)| {
        Some((i, path.at_boundary.as_deref()?, precisions[i].separation()))
    });
    let at_end = numbered().filter_map(|(i, path)| match &path.result {
        PathResult::Regular { point, .. } => Some((i, &point[..], FINE_SEPARATION)),
        _ => None,
    });
    [coincidences(at_boundary), coincidences(at_end)].concat()
}
