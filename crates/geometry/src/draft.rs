//! Makes a witness set of solutions on a plane: finds equations to track them on, and verifies them.

use transect_core::model::{Form, Model};
use transect_core::number::Dd;
use transect_core::plane::Plane;
use transect_core::points::{Points, distance};
use transect_core::program::Program;
use transect_core::random::Random;
use transect_core::samples::PathRecord;
use transect_core::tolerances::{FINE_SEPARATION, SEPARATION};
use transect_core::track::{Leg, Measure, PathEnd};
use transect_scheduler::{
    Arrivals, Cancelled, Coverage, Guards, Part, Sampler, Section, Workers, coincidences,
    passes_trace_test,
};

use crate::deflation::{Deflation, deflate, isolating};
use crate::local::Probe;
use crate::regularity::regular_ends;
use crate::squaring;
use crate::witness::{Gap, WitnessSet};

/// Solutions on a plane, regular or not.
pub(crate) struct Draft {
    pub model: Model,
    pub plane: Plane,
    pub points: Points<Dd>,
    /// The relative error of the singular ones, which Newton's method cannot tell.
    pub error: f64,
    /// Whether these are meant to be all components of the highest dimension.
    pub whole: bool,
    pub gaps: Vec<Gap>,
}

/// Points that are regular solutions of the same forms.
pub(crate) struct Group {
    model: Model,
    tracked: Vec<Form>,
    program: Program,
    reduced: bool,
    /// Their numbers in the draft.
    pub members: Vec<usize>,
    /// The points, refined.
    pub points: Points<Dd>,
    ends: Vec<PathEnd>,
}

impl Draft {
    /// The witness set, with the points in their order. One that cannot be verified is missing.
    pub fn finish(
        mut self,
        workers: &Workers,
        random: &mut Random,
    ) -> Result<WitnessSet, Cancelled> {
        let (degree, codimension) = (self.points.len(), self.plane.free() - 1);
        let mut groups = vec![self.reduced(workers, random)?];
        let mut rest: Vec<_> = (0..degree).collect();
        rest.retain(|point| groups[0].members.binary_search(point).is_err());
        groups.extend(self.deflated(workers, rest, random)?);
        groups.retain(|group| !group.members.is_empty());

        let (mut points, mut records) = (self.points.cast(), vec![PathRecord::default(); degree]);
        for group in &groups {
            for ((&member, point), end) in
                group.members.iter().zip(group.points.iter()).zip(&group.ends)
            {
                let condition = if group.reduced { end.condition } else { f64::INFINITY };
                let residual = end.residual;
                records[member] =
                    PathRecord { verified: true, residual, condition, ..records[member] };
                points.set(member, point);
            }
        }
        let verified = points.iter().enumerate().filter(|&(i, _)| records[i].verified);
        let repeats = coincidences(verified.map(|(i, point)| (i, point, FINE_SEPARATION))).len();
        if let unverified @ 1.. = repeats + records.iter().filter(|record| !record.verified).count()
        {
            self.gaps.push(Gap::Unverified { codimension, points: unverified });
        }
        let alone = groups.len() == 1 && groups[0].reduced;
        let parts = groups.into_iter().map(|group| self.part(workers, group, alone, random));
        let parts = parts.collect::<Result<_, _>>()?;

        let Self { model, plane, gaps, .. } = self;
        let (frame, family, complete) = (model.frame().clone(), model.planes(), gaps.is_empty());
        let sampler = Sampler { frame, family, ball: None, plane, parts, degree, complete };
        let arrivals = Arrivals { points, records, complete: vec![complete] };
        let block = sampler.export(arrivals, std::slice::from_ref(&sampler.plane), 0);
        Ok(WitnessSet { block, gaps, remarks: Vec::new(), sampler: Some(sampler) })
    }

    /// The points on reduced components, with few equations if those do as well as all.
    fn reduced(&self, workers: &Workers, random: &mut Random) -> Result<Group, Cancelled> {
        let all: Vec<_> = (0..self.points.len()).collect();
        let mut attempt = |chosen: &[Form]| {
            let mut model = self.model.clone();
            let tracked = squaring::combine(&mut model, chosen, self.plane.free() - 1, random);
            self.group(workers, Deflation { model, tracked }, &all, true, random)
        };
        let few = squaring::spanning_equations(&self.model, &self.plane, &self.points);
        let first = attempt(&few)?;
        if first.members.len() == all.len() {
            return Ok(first);
        }
        let second = attempt(self.model.equations())?;
        Ok(if second.members.len() > first.members.len() { second } else { first })
    }

    /// Deflates at one point after another, until each is regular for some deflation or has failed.
    pub fn deflated(
        &self,
        workers: &Workers,
        mut rest: Vec<usize>,
        random: &mut Random,
    ) -> Result<Vec<Group>, Cancelled> {
        let mut groups = Vec::new();
        while let Some(&lead) = rest.first() {
            workers.check_cancelled()?;
            let codimension = self.plane.free() - 1;
            let point = &self.points[lead];
            let probe = &mut Probe::new(point, self.error, random);
            let isolating = isolating(workers, &self.model, &self.plane, probe, random)?;
            if let Some(deflation) =
                isolating.and_then(|model| deflate(&model, codimension, point, self.error, random))
            {
                let group = self.group(workers, deflation, &rest, false, random)?;
                tracing::debug!(points = group.members.len(), of = rest.len(), "deflated");
                rest.retain(|point| group.members.binary_search(point).is_err());
                groups.push(group);
            }
            rest.retain(|&point| point != lead);
        }
        Ok(groups)
    }

    /// Those of the candidates that are regular for some forms, and solve the equations.
    fn group(
        &self,
        workers: &Workers,
        Deflation { model, tracked }: Deflation,
        candidates: &[usize],
        reduced: bool,
        random: &mut Random,
    ) -> Result<Group, Cancelled> {
        let program = Program::compile(&model, &tracked, model.equations());
        tracing::debug!(multiply_adds = ?program.operations(), "compiled");
        let (still, mut points) =
            (Leg::straight(&self.plane, &self.plane), self.points.subset(candidates));
        let regular = regular_ends(workers, &program, &still, &mut points, random)?;
        let ends =
            workers.refine(&program, &vec![&still; points.len()], &mut points, Measure::Affine)?;
        let good = |&index: &usize| {
            let (point, end) = (&points[index], ends[index].0);
            let stayed =
                distance(point, &self.points[candidates[index]]) <= SEPARATION.max(self.error);
            // A derivative also vanishes between close solutions, where the residual is tiny.
            regular[index]
                && end.is_good()
                && stayed
                && (reduced
                    || Probe::new(point, end.error, random).solves(&model, model.equations()))
        };
        let good: Vec<_> = (0..points.len()).filter(good).collect();
        Ok(Group {
            members: good.iter().map(|&index| candidates[index]).collect(),
            ends: good.iter().map(|&index| ends[index].0).collect(),
            points: points.subset(&good),
            model,
            tracked,
            program,
            reduced,
        })
    }

    fn part(
        &mut self,
        workers: &Workers,
        Group { model, tracked, program, reduced, members, points, .. }: Group,
        alone: bool,
        random: &mut Random,
    ) -> Result<Part, Cancelled> {
        let start = Section { plane: self.plane.clone(), points: points.cast() };
        let isolated = self.plane.dependent() == 0;
        let traced = isolated || passes_trace_test(workers, &program, &self.plane, points, random)?;
        let gap = Gap::Trace { codimension: self.plane.free() - 1 };
        if !traced && !self.gaps.contains(&gap) {
            self.gaps.push(gap);
        }
        // Planes can only be held to a trace test that their start has passed.
        let coverage = if isolated || !traced || (self.whole && alone && self.gaps.is_empty()) {
            Coverage::Whole
        } else {
            let equations = (&model, &tracked[..], &program);
            Coverage::Components(Guards::find(workers, equations, &start, random)?)
        };
        Ok(Part {
            model,
            tracked,
            program,
            variant: None,
            reduced,
            start,
            coverage,
            paths: members,
        })
    }
}
