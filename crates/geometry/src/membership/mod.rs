//! Whether points lie on components, by the homotopy test of Sommese, Verschelde and Wampler (2001).

mod approach;
mod proximity;
mod settings;

use std::collections::BTreeMap;

use transect_core::C64;
use transect_core::decomposition::{Decomposition, PureDimensionalSet};
use transect_core::points::Points;
use transect_core::random::{Key, Purpose};
use transect_scheduler::{Cancelled, Workers};

use crate::problem::Problem;
use crate::witness::{ImportError, WitnessSet};
use approach::relative_distance;
use proximity::GroupTest;
pub(crate) use proximity::Proximity;
pub(crate) use settings::{JUNK, NEAR_JUNK, SLANT};

/// Where one point lies.
#[derive(Clone, Debug, Default)]
pub struct Membership {
    /// The indices of the components within the tolerance.
    pub components: Vec<usize>,
    /// The components for which that could not be settled. They are also listed as within the
    /// tolerance if a path was heading there.
    pub doubtful: Vec<usize>,
    /// The component that misses the tolerance by least, if that is narrowly, and its distance.
    pub near_miss: Option<(usize, f64)>,
}

impl Membership {
    fn note(&mut self, index: usize, Proximity { distance, certain }: Proximity, tolerance: f64) {
        if distance <= if certain { tolerance } else { tolerance.sqrt() } {
            self.components.push(index);
        } else if distance < self.near_miss.map_or(SLANT * tolerance, |(_, least)| least) {
            self.near_miss = Some((index, distance));
        }
        self.doubtful.extend((!certain).then_some(index));
    }
}

/// The components within a relative distance of each point, which is in the user's coordinates.
pub fn membership(
    problem: &Problem,
    decomposition: &Decomposition,
    points: &[Vec<C64>],
    tolerance: f64,
) -> Result<Vec<Membership>, ImportError> {
    let key = Key::new(problem.seed, Purpose::Membership);
    let mut queries = Points::new(problem.equations.variables() + 1);
    points.iter().for_each(|point| queries.push(&problem.equations.frame().import_point(point)));
    let (mut found, mut first) = (vec![Membership::default(); points.len()], 0);
    for set in &decomposition.sets {
        let note = |query: usize, component, proximity| {
            found[query].note(first + component, proximity, tolerance)
        };
        test_components(
            problem,
            set,
            &queries,
            tolerance,
            key.nth("dimension", set.dimension()),
            note,
        )?;
        first += set.components.len();
    }
    for list in found.iter_mut().flat_map(|each| [&mut each.components, &mut each.doubtful]) {
        list.sort_unstable();
        list.dedup();
    }
    Ok(found)
}

/// Tells `note` the proximity of each query and component of one dimension, by their indices.
fn test_components(
    problem: &Problem,
    set: &PureDimensionalSet,
    queries: &Points<f64>,
    tolerance: f64,
    key: Key,
    mut note: impl FnMut(usize, usize, Proximity),
) -> Result<(), ImportError> {
    let (workers, components) = (&problem.workers, set.components.iter().enumerate());
    let owners: BTreeMap<_, _> = components
        .flat_map(|(index, each)| each.points.iter().map(move |&number| (number, index)))
        .collect();
    if set.dimension() == 0 {
        for (number, point) in set.witness.start().set(0).verified_points() {
            workers.check_cancelled()?;
            let Some(&owner) = owners.get(&number) else { continue };
            let point = problem.equations.frame().import_point(point);
            for (index, query) in queries.iter().enumerate() {
                note(
                    index,
                    owner,
                    Proximity { distance: relative_distance(&point, query), certain: true },
                );
            }
        }
        return Ok(());
    }

    let mut untracked: Vec<_> = set.components.iter().map(|each| each.points.len()).collect();
    for (index, group) in
        WitnessSet::from_record(problem, &set.witness)?.groups().iter().enumerate()
    {
        let labels: Vec<_> =
            group.numbers.iter().map(|number| owners.get(number).copied()).collect();
        labels.iter().flatten().for_each(|&component| untracked[component] -= 1);
        GroupTest { workers, group, labels: Some(&labels), queries, tolerance }
            .run(key.nth("group", index), &mut note)?;
    }
    for component in (0..untracked.len()).filter(|&component| untracked[component] > 0) {
        let unknown = Proximity { distance: f64::INFINITY, certain: false };
        (0..queries.len()).for_each(|query| note(query, component, unknown));
    }
    Ok(())
}

/// The junk test: how near each point is to any of some sets of its frame.
pub(crate) fn proximities(
    workers: &Workers,
    sets: &[WitnessSet],
    points: &Points<f64>,
    key: Key,
) -> Result<Vec<Proximity>, Cancelled> {
    let certain = sets.iter().all(|set| set.status().is_complete());
    let mut found = vec![Proximity { distance: f64::INFINITY, certain }; points.len()];
    for (number, group) in sets.iter().flat_map(WitnessSet::groups).enumerate() {
        let undecided: Vec<_> = (0..points.len()).filter(|&i| found[i].distance > JUNK).collect();
        let queries = &points.subset(&undecided);
        let mut note = |query: usize, _, Proximity { distance, certain }| {
            let known = &mut found[undecided[query]];
            *known = Proximity {
                distance: known.distance.min(distance),
                certain: known.certain && certain,
            };
        };
        if group.plane.dependent() > 0 {
            GroupTest { workers, group, labels: None, queries, tolerance: JUNK }
                .run(key.nth("group", number), note)?;
            continue;
        }
        for (index, query) in queries.iter().enumerate() {
            let distances = group.points.iter().map(|point| relative_distance(point, query));
            note(
                index,
                0,
                Proximity { distance: distances.fold(f64::INFINITY, f64::min), certain: true },
            );
        }
    }
    Ok(found)
}
