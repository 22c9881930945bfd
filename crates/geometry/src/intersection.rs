//! The intersection of two sets, by the diagonal homotopy in intrinsic coordinates.
//!
//! Sommese, Verschelde and Wampler, "An intrinsic homotopy for intersecting algebraic varieties"
//! (2005). Pairs of witness points are those of the product of the sets. Cutting that product with
//! the equations of the diagonal, one at a time, gives the intersection from its top dimension down.

use std::collections::BTreeMap;

use transect_core::C64;
use transect_core::algebra::{Factor, Monomial, Polynomial, System};
use transect_core::model::{Frame, Model};
use transect_core::number::{Complex, Dd};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::random::{Purpose, Random};
use transect_core::samples::{ClaimedSet, FirstSet};
use transect_core::tolerances::{ACCURACY, JUNK, NEAR_JUNK, SLANT};
use transect_core::track::Options;
use transect_scheduler::{Cancelled, Routes, Sampler, Workers};

use crate::claimed::from_claim_in;
use crate::draft::Draft;
use crate::membership::distances;
use crate::slices::{graph_form, slices};
use crate::{Cascade, ClaimError, Gap, SearchError, WitnessSet};

/// A system, and the witness sets of some of its components.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    /// The equations.
    pub system: &'a System,
    /// One set for each dimension.
    pub sets: &'a [FirstSet],
    /// Whether the coefficients have passed through double precision.
    pub rounded: bool,
}

/// Points of the intersection on a plane. Some may be junk, or on pieces already found.
struct Candidates {
    plane: Plane,
    points: Points<Dd>,
    error: f64,
}

/// The search for an intersection's witness sets.
pub(crate) struct Intersection<'a> {
    workers: &'a Workers,
    seed: u64,
    most_paths: u64,
    /// The equations of both sides, with variables matched by name.
    model: Model,
    random: Random,
    pub gaps: Vec<Gap>,
    pub paths: u64,
}

impl<'a> Intersection<'a> {
    pub fn new(both: &System, workers: &'a Workers, seed: u64, most_paths: u64) -> Self {
        let random = Random::new(seed, Purpose::FirstSet, 2);
        Self {
            workers,
            seed,
            most_paths,
            model: Model::new(both),
            random,
            gaps: Vec::new(),
            paths: 0,
        }
    }

    /// The witness set of each dimension, from the highest.
    pub fn witness_sets(&mut self, a: Side, b: Side) -> Result<Vec<WitnessSet>, SearchError> {
        let (product, places) = (a.system.beside(b.system), a.system.places_of(b.system));
        // The intersection has the size that both systems suggest together.
        let joint = (0..a.system.variables().len()).chain(places.iter().copied());
        let frame = Frame::standard(&product)
            .rescaled(joint.map(|variable| self.model.frame().exponent(variable)));
        let mut candidates: BTreeMap<usize, Vec<Candidates>> = BTreeMap::new();
        for (first, second) in a.sets.iter().flat_map(|x| b.sets.iter().map(move |y| (x, y))) {
            let paths = first.start.shape.degree as f64 * second.start.shape.degree as f64;
            if paths > self.most_paths as f64 {
                return Err(SearchError::TooManyPaths { paths, most: self.most_paths });
            }
            let claim = pairs([a.system, b.system], [first, second]);
            let set = match claim.map(|claim| {
                from_claim_in(&product, frame.clone(), &claim, self.workers, self.seed)
            }) {
                Some(Ok(set)) => set,
                Some(Err(ClaimError::Cancelled(cancelled))) => return Err(cancelled.into()),
                _ => {
                    self.gaps.push(Gap::LostPaths { codimension: 0, paths: paths as usize });
                    continue;
                }
            };
            self.paths += paths as u64;
            self.gaps.extend(set.gaps);
            for found in
                set.sampler.map_or(Ok(Vec::new()), |sampler| self.cut(&sampler, &places))?
            {
                candidates.entry(found.plane.dependent()).or_default().push(found);
            }
        }
        let (mut sets, mut known) = (Vec::new(), Vec::new());
        for group in candidates.into_values().rev() {
            let mut layer: Option<WitnessSet> = None;
            for found in group {
                let Some(new) = self.new_pieces(found, &known)? else { continue };
                known.extend(new.sampler.clone());
                layer = Some(match layer {
                    Some(old) => self.united(old, new)?,
                    None => new,
                });
            }
            sets.extend(layer);
        }
        Ok(sets)
    }

    /// Cuts a product with the diagonal. `places` has the joint variable of each of the second side's.
    fn cut(&mut self, product: &Sampler, places: &[usize]) -> Result<Vec<Candidates>, SearchError> {
        let (frame, own) = (&product.frame, product.family.variables - places.len());
        let mut found = Vec::new();
        for part in &product.parts {
            let mut model = part.model.clone();
            let shared = (own..).zip(places).filter(|&(_, &place)| place < own);
            let diagonal = shared.map(|(second, &first)| {
                let terms = [(first, 1.0), (second, -1.0)].map(|(variable, sign)| {
                    (
                        Monomial::power(Factor::Variable(frame.position(variable)), 1),
                        Complex::real(sign),
                    )
                });
                model.add(Polynomial::from_iter(terms), 1)
            });
            let diagonal = diagonal.collect();
            let model = model.with_equations(diagonal);
            let mut cascade =
                Cascade::within(model, part, self.workers, self.random.bits(), self.most_paths)?;
            while let Some((plane, points, error)) = cascade.next_solutions()? {
                match self.folded(frame, places, &plane, &points) {
                    Some((plane, points)) => found.push(Candidates { plane, points, error }),
                    None => self.gaps.push(Gap::Unverified {
                        codimension: plane.free() - 1,
                        points: points.len(),
                    }),
                }
            }
            self.paths += cascade.paths();
            self.gaps.extend(cascade.remainder().gaps);
        }
        Ok(found)
    }

    /// Points on the diagonal and their plane, in the joint variables.
    fn folded(
        &self,
        frame: &Frame,
        places: &[usize],
        plane: &Plane,
        points: &Points<Dd>,
    ) -> Option<(Plane, Points<Dd>)> {
        let (joint, variables) = (self.model.frame(), self.model.variables());
        let places: Vec<_> =
            (0..frame.order().len() - places.len()).chain(places.iter().copied()).collect();
        let mut equations = slices(frame, plane);
        for equation in &mut equations {
            let mut sum = vec![C64::ZERO; variables + 1];
            sum[0] = equation[0];
            places.iter().zip(&equation[1..]).for_each(|(place, slope)| sum[place + 1] += slope);
            *equation = sum;
        }
        let (_, plane) = graph_form(joint, &equations, variables.checked_sub(equations.len())?)?;
        let mut folded = Points::new(variables + 1);
        for point in points.iter() {
            let mut own = vec![point[0]; variables + 1];
            for (variable, &place) in places.iter().enumerate() {
                own[joint.position(place)] = point[frame.position(variable)];
            }
            folded.push(&own);
        }
        Some((plane, folded))
    }

    /// The witness set of those candidates that lie on no known piece.
    fn new_pieces(
        &mut self,
        Candidates { plane, points, error }: Candidates,
        known: &[Sampler],
    ) -> Result<Option<WitnessSet>, Cancelled> {
        let found = distances(self.workers, known, &points.cast(), &mut self.random)?;
        // Isosingular deflation would make a piece of junk too, so what may be junk is left out.
        let junk = |index: &usize| found[*index].0 <= SLANT * JUNK;
        let doubtful = |index: &usize| found[*index].0 <= NEAR_JUNK && !found[*index].1;
        let (doubts, new): (Vec<_>, Vec<_>) =
            (0..points.len()).filter(|i| !junk(i)).partition(doubtful);
        let codimension = plane.free() - 1;
        self.gaps.extend(
            (!doubts.is_empty()).then_some(Gap::Unverified { codimension, points: doubts.len() }),
        );
        (!new.is_empty())
            .then(|| self.finished(plane, points.subset(&new), error, Vec::new()))
            .transpose()
    }

    /// Two sets of one dimension, on the plane of the first.
    fn united(&mut self, old: WitnessSet, new: WitnessSet) -> Result<WitnessSet, Cancelled> {
        let (Some(first), Some(second)) = (&old.sampler, &new.sampler) else { return Ok(old) };
        let planes = std::slice::from_ref(&first.plane);
        let moved =
            second.move_to(self.workers, Options::FAITHFUL, Routes::Any, planes, self.seed, 0)?;
        let (mut points, mut gaps) =
            (Points::new(self.model.variables() + 1), [old.gaps, new.gaps].concat());
        for arrivals in [first.start(), moved] {
            arrivals
                .points
                .iter()
                .zip(&arrivals.records)
                .filter(|end| end.1.verified)
                .for_each(|end| points.push(end.0));
        }
        if let paths @ 1.. = first.degree + second.degree - points.len() {
            gaps.push(Gap::LostPaths { codimension: first.plane.free() - 1, paths });
        }
        self.finished(first.plane.clone(), points, ACCURACY, gaps)
    }

    fn finished(
        &mut self,
        plane: Plane,
        points: Points<Dd>,
        error: f64,
        gaps: Vec<Gap>,
    ) -> Result<WitnessSet, Cancelled> {
        Draft { model: self.model.clone(), plane, points, error, whole: false, gaps }
            .finish(self.workers, &mut self.random)
    }
}

/// The witness set of a product: both planes side by side, and every pair of points.
fn pairs(systems: [&System; 2], sets: [&FirstSet; 2]) -> Option<ClaimedSet> {
    let [before, after] = systems.map(|system| vec![C64::ZERO; system.variables().len()]);
    let [first, second] = [0, 1].map(|side| {
        let frame = Frame::standard(systems[side]);
        Some(slices(&frame, &frame.import_plane(&sets[side].start.planes)?))
    });
    let first = first?.into_iter().map(|slice| [&slice[..], &after].concat());
    let second = second?.into_iter().map(|slice| [&slice[..1], &before, &slice[1..]].concat());
    let points = |side: usize| sets[side].start.set(0).verified_points().map(|entry| entry.1);
    let points = points(0).flat_map(|a| points(1).map(move |b| [a, b].concat())).collect();
    Some(ClaimedSet { slices: first.chain(second).collect(), points })
}
