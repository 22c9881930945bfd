//! How near points lie to the components of one group of witness points.

use std::collections::BTreeMap;

use transect_core::C64;
use transect_core::linear::dense::svd;
use transect_core::number::Complex;
use transect_core::points::Points;
use transect_core::random::Key;
use transect_scheduler::{Cancelled, Workers};

use super::approach::{Approach, Nearest, relative_distance};
use super::settings::{GOAL_SHARE, PATHS_AT_ONCE, ROUNDS, SLANT, WORTHWHILE};
use crate::witness::DeflationGroup;

/// How a point lies to a set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Proximity {
    /// The distance of a point of the set. Within `SLANT` times the tolerance, it is the nearest.
    pub distance: f64,
    /// Whether that settles if the set is within the tolerance.
    pub certain: bool,
}

/// The membership test for one group of a positive dimension.
pub(super) struct GroupTest<'a> {
    pub workers: &'a Workers,
    pub group: &'a DeflationGroup,
    /// The component of each path. Without them, any solution that a path reaches counts as
    /// component 0, and paths may be tracked boldly.
    pub labels: Option<&'a [Option<usize>]>,
    pub queries: &'a Points<f64>,
    pub tolerance: f64,
}

/// A plane that is still to be tried for one query.
struct Question {
    query: usize,
    /// The point that the plane goes through.
    target: Vec<Complex<f64>>,
    /// The components in question, each with its least distance so far.
    components: Vec<(usize, f64)>,
}

/// What one plane shows about one component.
enum Finding {
    Settled(Proximity),
    /// The component may be nearer than this distance, at about this point.
    Nearer(f64, Vec<Complex<f64>>),
    /// Some paths failed, and the others came no nearer than this.
    Unfinished(f64),
}

impl GroupTest<'_> {
    /// Tells `note` the proximity of each query and component, by their indices.
    pub fn run(
        &self,
        key: Key,
        mut note: impl FnMut(usize, usize, Proximity),
    ) -> Result<(), Cancelled> {
        let degree = self.group.points.len();
        let mut paths: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for path in 0..degree {
            if let Some(component) = self.labels.map_or(Some(0), |labels| labels[path]) {
                paths.entry(component).or_default().push(path);
            }
        }
        let components: Vec<_> =
            paths.keys().map(|&component| (component, f64::INFINITY)).collect();
        let ask = |query: usize| Question {
            query,
            target: self.queries[query].to_vec(),
            components: components.clone(),
        };

        let at_once = PATHS_AT_ONCE.div_ceil(degree);
        for first in (0..self.queries.len()).step_by(at_once) {
            let mut pending: Vec<_> =
                (first..self.queries.len().min(first + at_once)).map(ask).collect();
            for round in 1..=ROUNDS {
                let mut next = Vec::new();
                for batch in pending.chunks(at_once) {
                    let targets = Points::collect(
                        self.queries.width(),
                        batch.iter().map(|each| &each.target[..]),
                    );
                    let approach =
                        Approach::new(self.workers, self.group, &targets, key.nth("round", round));
                    let reached =
                        approach.nearest(GOAL_SHARE * self.tolerance, self.labels.is_some())?;
                    for (Question { query, target, components }, ends) in batch.iter().zip(reached)
                    {
                        let (query, mut unfinished) = (*query, Vec::new());
                        for &(component, before) in components {
                            let own: Vec<_> =
                                paths[&component].iter().map(|&path| &ends[path]).collect();
                            match self.finding(&self.queries[query], &own, before, round) {
                                Finding::Settled(proximity) => note(query, component, proximity),
                                Finding::Nearer(distance, target) => next.push(Question {
                                    query,
                                    target,
                                    components: vec![(component, distance)],
                                }),
                                Finding::Unfinished(distance) => {
                                    unfinished.push((component, distance))
                                }
                            }
                        }
                        if !unfinished.is_empty() {
                            next.push(Question {
                                query,
                                target: target.clone(),
                                components: unfinished,
                            });
                        }
                    }
                }
                pending = next;
            }
        }
        Ok(())
    }

    /// Judges the paths of one component, which earlier rounds have shown within `before`.
    fn finding(
        &self,
        query: &[Complex<f64>],
        ends: &[&Nearest],
        before: f64,
        round: usize,
    ) -> Finding {
        let away = |end: &Nearest| relative_distance(&end.point, query);
        let nearest =
            ends.iter().min_by(|a, b| away(a).total_cmp(&away(b))).expect("a component has points");
        let (distance, finished) = (away(nearest).min(before), ends.iter().all(|end| end.finished));
        if distance <= self.tolerance || round == ROUNDS {
            return Finding::Settled(Proximity {
                distance,
                certain: finished || distance <= self.tolerance,
            });
        }
        if !finished {
            return Finding::Unfinished(distance);
        }
        // A plane that passes the set at a slant meets it further off than its nearest point.
        let foot = (distance <= SLANT * self.tolerance)
            .then(|| self.foot(&nearest.point, query))
            .flatten();
        match foot
            .filter(|foot| round == 1 || relative_distance(foot, query) < WORTHWHILE * distance)
        {
            Some(foot) => Finding::Nearer(distance, foot),
            None => Finding::Settled(Proximity { distance, certain: true }),
        }
    }

    /// The point nearest to `query` in the tangent space at a point of the set.
    fn foot(&self, point: &[Complex<f64>], query: &[Complex<f64>]) -> Option<Vec<Complex<f64>>> {
        let normals = svd(self.group.normals(point))?.left;
        let away =
            |(&x, &y): (&Complex<f64>, &Complex<f64>)| C64::from(y - x * query[0] / point[0]);
        let away: Vec<_> = point.iter().zip(query).skip(1).map(away).collect();
        let mut foot = query.to_vec();
        for normal in normals.column_iter() {
            let share: C64 = normal.iter().zip(&away).map(|(n, x)| n.conj() * x).sum();
            foot[1..].iter_mut().zip(&normal).for_each(|(x, n)| *x = *x - (share * n).into());
        }
        Some(foot)
    }
}
