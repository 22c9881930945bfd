//! A growing graph of planes, each with the same points in the same order.
//!
//! Duff, Hill, Jensen, Lee, Leykin and Sommars, "Solving polynomial systems via homotopy
//! continuation and monodromy" (2019). Once a plane has its points, every further edge to it closes
//! a loop through the edges already tracked, at the price of one leg.

use std::collections::BTreeMap;

use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::random::Random;
use transect_core::tolerances::SEPARATION;
use transect_core::track::Options;
use transect_scheduler::{
    Cancelled, Coverage, Guards, Mover, Part, Routes, Section, Workers, coincidences,
};

use super::Effort;

/// The earlier planes that a new one is joined to, beside the one that it was reached from.
const EDGES: usize = 3;

pub(super) struct Graph<'a> {
    workers: &'a Workers,
    part: &'a Part,
    /// Without a trace test, if the points are known to fail it.
    coverage: Coverage,
    /// The numbers of the points that each plane holds.
    points: Vec<usize>,
    planes: Vec<Section>,
}

/// A random plane. With rising `variety`, some lie further out and some further in, to reach the
/// branch points and the curved parts of other sizes.
pub(super) fn varied_plane(part: &Part, variety: usize, random: &mut Random) -> Plane {
    let plane = Plane::random(part.model.planes(), part.start.plane.free() - 1, random);
    let factor = (1 + variety * variety) as f64;
    let reach = [1.0, factor.recip(), factor][variety % 3];
    let mut graph = plane.graph().to_vec();
    graph.iter_mut().step_by(plane.free()).for_each(|offset| *offset = offset.scale(reach));
    Plane::new(plane.free(), graph)
}

impl<'a> Graph<'a> {
    pub fn new(workers: &'a Workers, part: &'a Part, points: &[usize], whole: bool) -> Self {
        let home =
            Section { plane: part.start.plane.clone(), points: part.start.points.subset(points) };
        let coverage =
            if whole { Coverage::Components(Guards::default()) } else { Coverage::Whole };
        Self { workers, part, coverage, points: points.to_vec(), planes: vec![home] }
    }

    /// Takes points out of the work.
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        let kept: Vec<_> = (0..self.points.len()).filter(|&i| keep(self.points[i])).collect();
        self.points = kept.iter().map(|&index| self.points[index]).collect();
        self.planes.iter_mut().for_each(|plane| plane.points = plane.points.subset(&kept));
    }

    /// Adds a plane, and gives the pairs of points that the new loops join.
    pub fn grow(
        &mut self,
        fruitless: usize,
        effort: &mut Effort,
        random: &mut Random,
    ) -> Result<Vec<[usize; 2]>, Cancelled> {
        let plane = varied_plane(self.part, fruitless, random);
        let count = self.planes.len();
        let parent = (random.bits() % count as u64) as usize;
        let reached =
            self.edges(&self.planes[parent], std::slice::from_ref(&plane), effort, random)?;
        let Some(points) = reached.into_iter().flatten().next() else { return Ok(Vec::new()) };
        let new = Section { plane, points };
        let others: Vec<_> =
            (1..count).take(EDGES).map(|i| &self.planes[(parent + i) % count]).collect();
        let targets: Vec<_> = others.iter().map(|other| other.plane.clone()).collect();
        let mut joined = Vec::new();
        for (other, ends) in others.iter().zip(self.edges(&new, &targets, effort, random)?) {
            let Some(ends) = ends else { continue };
            effort.loops += 1;
            let pairs = matches(&ends, &other.points);
            joined.extend(pairs.into_iter().map(|(from, to)| [self.points[from], self.points[to]]));
        }
        self.planes.push(new);
        Ok(joined)
    }

    /// The ends on each target, where all of them are verified and took one route.
    fn edges(
        &self,
        start: &Section,
        targets: &[Plane],
        effort: &mut Effort,
        random: &mut Random,
    ) -> Result<Vec<Option<Points<f64>>>, Cancelled> {
        let mover = self.part.mover(self.workers, Options::FAITHFUL, Routes::Common);
        let arrivals = Mover { start, coverage: &self.coverage, ..mover }.move_to(
            targets,
            random.bits(),
            0,
        )?;
        effort.paths += arrivals.records.len() as u64;
        let ends = |plane: usize| {
            let slots: Vec<_> =
                (0..self.points.len()).map(|i| plane * self.points.len() + i).collect();
            arrivals.complete[plane].then(|| arrivals.points.subset(&slots))
        };
        Ok((0..targets.len()).map(ends).collect())
    }
}

/// For each end that is one of the known points, and near no other, the index of that point.
pub(crate) fn matches(ends: &Points<f64>, known: &Points<f64>) -> BTreeMap<usize, usize> {
    let both = ends.iter().chain(known.iter()).enumerate();
    let pairs = coincidences(both.map(|(index, point)| (index, point, SEPARATION)));
    let mut uses = vec![0; ends.len() + known.len()];
    pairs.iter().flat_map(|&(a, b)| [a, b]).for_each(|index| uses[index] += 1);
    let single = pairs.iter().filter(|&&(a, b)| uses[a] == 1 && uses[b] == 1);
    let ordered = single.map(|&(a, b)| (a.min(b), a.max(b)));
    ordered
        .filter_map(|(end, other)| {
            (end < ends.len()).then_some(end).zip(other.checked_sub(ends.len()))
        })
        .collect()
}
