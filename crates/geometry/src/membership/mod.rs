//! Whether points lie on components, by the homotopy test of Sommese, Verschelde and Wampler (2001).

mod approach;

use std::collections::BTreeMap;

use transect_core::C64;
use transect_core::algebra::System;
use transect_core::decomposition::{Decomposition, Layer};
use transect_core::linear::dense::{Matrix, svd};
use transect_core::model::Frame;
use transect_core::number::Complex;
use transect_core::points::Points;
use transect_core::random::{Purpose, Random};
use transect_core::tolerances::{JUNK, SLANT};
use transect_scheduler::{Cancelled, Part, Sampler, Workers};

use crate::ClaimError;
use approach::{PATHS_AT_ONCE, approach, gap};

/// Planes through each point, before a doubt is reported.
const ROUNDS: usize = 4;

/// How a point lies to one piece of a set.
#[derive(Clone, Copy, Debug)]
struct Verdict {
    /// The distance of a point of the piece. Within `SLANT` times the goal, it is the nearest one.
    pub distance: f64,
    /// Whether that settles if the piece is within the goal.
    pub certain: bool,
}

/// Where one point lies.
#[derive(Clone, Debug, Default)]
pub struct Membership {
    /// The indices of the components within the tolerance.
    pub components: Vec<usize>,
    /// Those for which that could not be settled. They are listed above if a path was heading there.
    pub doubtful: Vec<usize>,
    /// The component that misses the tolerance by least, if that is narrowly, and its distance.
    pub near_miss: Option<(usize, f64)>,
}

/// The components within a relative distance of each point, which is in the user's coordinates.
pub fn membership(
    system: &System,
    decomposition: &Decomposition,
    points: &[Vec<C64>],
    tolerance: f64,
    workers: &Workers,
    seed: u64,
) -> Result<Vec<Membership>, ClaimError> {
    let (frame, random) = (Frame::standard(system), &mut Random::new(seed, Purpose::Membership, 0));
    let mut queries = Points::new(system.variables().len() + 1);
    points.iter().for_each(|point| queries.push(&frame.import_point(point)));
    let (mut found, mut first) = (vec![Membership::default(); points.len()], 0);
    for layer in &decomposition.layers {
        let mut note = |query: usize, component: usize, Verdict { distance, certain }| {
            let (found, index) = (&mut found[query], first + component);
            if distance <= if certain { tolerance } else { tolerance.sqrt() } {
                found.components.push(index);
            } else if distance < found.near_miss.map_or(SLANT * tolerance, |other| other.1) {
                found.near_miss = Some((index, distance));
            }
            found.doubtful.extend((!certain).then_some(index));
        };
        let owners = owners(layer);
        if layer.dimension() == 0 {
            for (path, point) in layer.set.start.set(0).verified_points() {
                workers.check_cancelled()?;
                let (point, Some(&owner)) = (frame.import_point(point), owners.get(&path)) else {
                    continue;
                };
                for (index, query) in queries.iter().enumerate() {
                    note(index, owner, Verdict { distance: gap(&point, query), certain: true });
                }
            }
        } else {
            let mut unreached: Vec<_> = layer.components.iter().map(|c| c.points.len()).collect();
            for part in &crate::sampler(system, &layer.set, workers, seed)?.parts {
                let pieces: Vec<_> =
                    part.paths.iter().map(|path| owners.get(path).copied()).collect();
                pieces.iter().flatten().for_each(|&piece| unreached[piece] -= 1);
                verdicts(workers, part, Some(&pieces), &queries, tolerance, random, &mut note)?;
            }
            for piece in (0..unreached.len()).filter(|&piece| unreached[piece] > 0) {
                let unknown = Verdict { distance: f64::INFINITY, certain: false };
                (0..queries.len()).for_each(|query| note(query, piece, unknown));
            }
        }
        first += layer.components.len();
    }
    for list in found.iter_mut().flat_map(|each| [&mut each.components, &mut each.doubtful]) {
        list.sort_unstable();
        list.dedup();
    }
    Ok(found)
}

/// How near each point is to any of some sets, and whether that is certain.
pub(crate) fn distances(
    workers: &Workers,
    sets: &[Sampler],
    points: &Points<f64>,
    random: &mut Random,
) -> Result<Vec<(f64, bool)>, Cancelled> {
    let mut found = vec![(f64::INFINITY, sets.iter().all(|set| set.complete)); points.len()];
    for part in sets.iter().flat_map(|set| &set.parts) {
        let open: Vec<_> = (0..points.len()).filter(|&index| found[index].0 > JUNK).collect();
        let mut note = |query: usize, _, verdict: Verdict| {
            let (distance, certain) = &mut found[open[query]];
            (*distance, *certain) = (distance.min(verdict.distance), *certain && verdict.certain);
        };
        if part.start.plane.dependent() > 0 {
            verdicts(workers, part, None, &points.subset(&open), JUNK, random, &mut note)?;
            continue;
        }
        for (query, &index) in open.iter().enumerate() {
            let gaps = part.start.points.iter().map(|point| gap(point, &points[index]));
            note(query, 0, Verdict { distance: gaps.fold(f64::INFINITY, f64::min), certain: true });
        }
    }
    Ok(found)
}

/// The component of each witness point.
fn owners(layer: &Layer) -> BTreeMap<usize, usize> {
    let components = layer.components.iter().enumerate();
    components
        .flat_map(|(index, each)| each.points.iter().map(move |&path| (path, index)))
        .collect()
}

/// Tells `note` the verdict for each query and piece. `pieces` has that of each path of the part.
/// Without it, any solution that a path reaches counts as piece 0.
fn verdicts(
    workers: &Workers,
    part: &Part,
    pieces: Option<&[Option<usize>]>,
    queries: &Points<f64>,
    goal: f64,
    random: &mut Random,
    note: &mut impl FnMut(usize, usize, Verdict),
) -> Result<(), Cancelled> {
    let (labelled, one) = (pieces.is_some(), vec![Some(0); part.paths.len()]);
    let pieces = pieces.unwrap_or(&one);
    let mut paths: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (path, piece) in pieces.iter().enumerate() {
        piece.iter().for_each(|&piece| paths.entry(piece).or_default().push(path));
    }
    // A query, the pieces still in question with their least distances, and where to aim.
    let all: Vec<_> = paths.keys().map(|&piece| (piece, f64::INFINITY)).collect();
    let at_once = PATHS_AT_ONCE.div_ceil(pieces.len());
    for first in (0..queries.len()).step_by(at_once) {
        let chunk = first..queries.len().min(first + at_once);
        let mut pending: Vec<_> = chunk.map(|i| (i, all.clone(), queries[i].to_vec())).collect();
        for round in 1..=ROUNDS {
            let mut next = Vec::new();
            for batch in pending.chunks(at_once) {
                let aims = Points::collect(queries.width(), batch.iter().map(|entry| &entry.2[..]));
                for ((index, open, aim), ends) in
                    batch.iter().zip(approach(workers, part, &aims, goal / 2.0, labelled, random)?)
                {
                    let (query, mut unfinished) = (&queries[*index], Vec::new());
                    for &(piece, before) in open {
                        let own = || paths[&piece].iter().map(|&path| &ends[path]);
                        let gaps = own().map(|end| (gap(&end.point, query), &end.point));
                        let Some((least, point)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                            continue;
                        };
                        let (distance, finished) =
                            (least.min(before), own().all(|end| end.finished));
                        // A plane that passes the set at a slant meets it further off.
                        let closer = (finished && goal < distance && distance <= SLANT * goal)
                            .then(|| foot(part, point, query))
                            .flatten()
                            .filter(|foot| round == 1 || gap(foot, query) < 0.99 * distance);
                        match closer {
                            Some(foot) if round < ROUNDS => {
                                next.push((*index, vec![(piece, distance)], foot))
                            }
                            _ if !finished && distance > goal && round < ROUNDS => {
                                unfinished.push((piece, distance))
                            }
                            _ => note(
                                *index,
                                piece,
                                Verdict { distance, certain: finished || distance <= goal },
                            ),
                        }
                    }
                    next.extend(
                        (!unfinished.is_empty()).then(|| (*index, unfinished, aim.clone())),
                    );
                }
            }
            pending = next;
        }
    }
    Ok(())
}

/// The point nearest to `query` in the tangent space at a point of the part.
fn foot(part: &Part, point: &[Complex<f64>], query: &[Complex<f64>]) -> Option<Vec<Complex<f64>>> {
    let jets = part.model.jets(&part.tracked, point);
    let normal = |i: usize, j: usize| jets[j].gradient[i + 1].conj() / jets[j].steepness;
    let normals = svd(Matrix::from_fn(point.len() - 1, jets.len(), normal))?.left;
    let away = |(&x, &y): (&Complex<f64>, &Complex<f64>)| C64::from(y - x * query[0] / point[0]);
    let away: Vec<_> = point.iter().zip(query).skip(1).map(away).collect();
    let mut foot = query.to_vec();
    for normal in normals.column_iter() {
        let share: C64 = normal.iter().zip(&away).map(|(n, x)| n.conj() * x).sum();
        foot[1..].iter_mut().zip(&normal).for_each(|(x, n)| *x = *x - (share * n).into());
    }
    Some(foot)
}
