//! Seeded planes, and their witness sets as a stream in plane order.

use std::ops::Range;

use transect_core::C64;
use transect_core::ball::Ball;
use transect_core::model::Frame;
use transect_core::number::Complex;
use transect_core::plane::{Plane, PlaneFamily};
use transect_core::points::Points;
use transect_core::random::{Purpose, Random};
use transect_core::samples::{Block, PathRecord, Shape};
use transect_core::track::{Options, Tracking, Variant};

use crate::meter::measured;
use crate::workers::BATCH;
use crate::{Arrivals, Cancelled, Coverage, Part, Routes, Workers, real};

/// The most numbers in a block, unless one plane has more. It bounds memory in many variables.
const BLOCK_NUMBERS: usize = 1 << 18;
/// Blocks in flight for each thread: enough that none waits for a slower neighbour or the reader.
const WINDOW: usize = 4;

/// Everything that sampling one set needs. Immutable, and shared between threads.
#[derive(Clone, Debug)]
pub struct Sampler {
    /// The change to the user's coordinates.
    pub frame: Frame,
    /// The planes to draw from.
    pub family: PlaneFamily,
    /// If there is one, planes are real, and only the real points inside it are kept.
    pub ball: Option<Ball>,
    /// The plane where every path starts.
    pub plane: Plane,
    /// The points on it, by the equations that they are tracked on.
    pub parts: Vec<Part>,
    /// The set's degree. Points that no part has are missing from every plane.
    pub degree: usize,
    /// Whether the start is a verified witness set. If not, no plane counts as complete.
    pub complete: bool,
}

impl Sampler {
    /// The sizes of each witness set.
    pub fn shape(&self) -> Shape {
        let (variables, codimension) = (self.family.variables, self.plane.free() - 1);
        Shape { variables, codimension, degree: self.degree }
    }

    /// Whether some paths are tracked faithfully, so that they cannot change to a sibling.
    pub fn is_wary(&self) -> bool {
        let is_wary = |part: &Part| matches!(&part.coverage, Coverage::Components(guards) if !guards.wary.is_empty());
        self.parts.iter().any(is_wary)
    }

    /// The same, by the given method.
    pub fn with_tracking(mut self, tracking: Tracking) -> Self {
        for part in &mut self.parts {
            part.variant = Variant::new(&part.model, &part.tracked, tracking);
        }
        self
    }

    /// The start as the ends of a move that went nowhere.
    pub fn start(&self) -> Arrivals {
        let own = |part: &Part| Arrivals {
            points: part.start.points.clone(),
            records: vec![PathRecord { verified: true, ..PathRecord::default() }; part.paths.len()],
            complete: vec![self.complete],
        };
        self.gathered(1, self.parts.iter().map(own).collect())
    }

    /// Moves every part to each target, as [`Mover::move_to`](crate::Mover::move_to) does.
    pub fn move_to(
        &self,
        workers: &Workers,
        options: Options,
        routes: Routes,
        targets: &[Plane],
        seed: u64,
        first: u64,
    ) -> Result<Arrivals, Cancelled> {
        let each = self
            .parts
            .iter()
            .map(|part| part.mover(workers, options, routes).move_to(targets, seed, first));
        Ok(self.gathered(targets.len(), each.collect::<Result<_, _>>()?))
    }

    /// Puts the ends of each part in their places.
    fn gathered(&self, planes: usize, mut each: Vec<Arrivals>) -> Arrivals {
        let tracked: usize = self.parts.iter().map(|part| part.paths.len()).sum();
        if each.len() == 1 && tracked == self.degree {
            return each.swap_remove(0);
        }
        let nowhere = vec![Complex::real(f64::NAN); self.family.variables + 1];
        let mut all = Arrivals {
            points: Points::collect::<f64>(nowhere.len(), [&nowhere[..]])
                .repeat(planes * self.degree),
            records: vec![PathRecord::default(); planes * self.degree],
            complete: vec![tracked == self.degree; planes],
        };
        for (part, own) in self.parts.iter().zip(each) {
            for (slot, (point, record)) in own.points.iter().zip(own.records).enumerate() {
                let place =
                    slot / part.paths.len() * self.degree + part.paths[slot % part.paths.len()];
                all.points.set(place, point);
                all.records[place] = record;
            }
            all.complete.iter_mut().zip(own.complete).for_each(|(all, own)| *all &= own);
        }
        all
    }

    /// The witness sets on some planes. Plane `i` and its points depend on `seed` and `i` alone.
    pub fn sample(
        &self,
        workers: &Workers,
        seed: u64,
        planes: Range<u64>,
    ) -> Result<Block, Cancelled> {
        let _span = tracing::trace_span!("block", first = planes.start).entered();
        if let Some(ball) = &self.ball {
            let mut block = self.on_real_planes(workers, ball, seed, planes)?;
            for (point, record) in
                block.points.chunks_exact_mut(block.shape.variables).zip(&mut block.paths)
            {
                if !(point.iter().all(|x| x.im == 0.0) && ball.distance(point) <= ball.radius) {
                    withdraw(record);
                    point.fill(C64::new(f64::NAN, f64::NAN));
                }
            }
            return Ok(block);
        }
        let codimension = self.shape().codimension;
        let first = planes.start;
        let draw =
            |i| Plane::random(self.family, codimension, &mut Random::new(seed, Purpose::Plane, i));
        let targets: Vec<_> = planes.map(draw).collect();
        let mut arrivals =
            self.move_to(workers, Options::FAST, Routes::Any, &targets, seed, first)?;
        arrivals.complete.iter_mut().for_each(|complete| *complete &= self.complete);
        Ok(self.export(arrivals, &targets, first))
    }

    /// All points on some real planes that meet a ball. The real ones have no imaginary part at all.
    /// An incomplete plane has none, since which of its points are real cannot be told.
    pub fn on_real_planes(
        &self,
        workers: &Workers,
        ball: &Ball,
        seed: u64,
        planes: Range<u64>,
    ) -> Result<Block, Cancelled> {
        let (first, codimension) = (planes.start, self.shape().codimension);
        let draw =
            |i| ball.plane(&self.frame, codimension, &mut Random::new(seed, Purpose::Plane, i));
        let targets: Vec<_> = planes.map(draw).collect();
        let mut arrivals =
            self.move_to(workers, Options::FAST, Routes::Any, &targets, seed, first)?;
        self.parts
            .iter()
            .try_for_each(|part| real::settle(workers, part, &targets, &mut arrivals))?;
        for (records, complete) in
            arrivals.records.chunks_mut(self.degree).zip(&mut arrivals.complete)
        {
            records.iter_mut().for_each(|record| record.verified &= *complete);
            *complete &= self.complete;
        }
        let mut block = self.export(arrivals, &targets, first);
        // Adding zero leaves no negative one.
        block.points.iter_mut().for_each(|x| x.im += 0.0);
        Ok(block)
    }

    /// Samples planes in blocks. `prepare` runs on the workers; `consume` gets its results here,
    /// in plane order. Workers wait when it falls behind, so memory stays bounded.
    pub fn stream<T: Send, E: From<Cancelled>>(
        &self,
        workers: &Workers,
        seed: u64,
        planes: Range<u64>,
        prepare: impl Fn(Block) -> T + Sync,
        mut consume: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let Shape { variables, codimension, degree } = self.shape();
        let window = WINDOW * workers.threads();
        let count = planes.end.saturating_sub(planes.start);
        let fitting =
            (BATCH / degree.max(1)).min(BLOCK_NUMBERS / (variables * (degree + codimension + 1)));
        let size = (fitting as u64).min(count.div_ceil(workers.threads() as u64)).max(1);
        let workers = &if count / size >= window as u64 {
            workers.with_full_batches()
        } else {
            workers.clone()
        };
        let work = |first: u64| {
            let block = first..planes.end.min(first.saturating_add(size));
            let (block, _) = workers.charged(|| self.sample(workers, seed, block));
            measured(|| block.map(&prepare)).0
        };
        workers.in_order(planes.clone().step_by(size as usize), window, work, |done| consume(done?))
    }

    /// The ends on some planes, in the user's coordinates.
    pub fn export(&self, arrivals: Arrivals, planes: &[Plane], first: u64) -> Block {
        let (shape, Arrivals { points, records, complete }) = (self.shape(), arrivals);
        let mut block = Block {
            shape,
            first,
            complete,
            planes: Vec::with_capacity(planes.len() * shape.variables * (shape.codimension + 1)),
            points: Vec::with_capacity(records.len() * shape.variables),
            paths: records,
        };
        planes.iter().for_each(|plane| self.frame.export_plane(plane, &mut block.planes));
        for (point, record) in points.iter().zip(&mut block.paths) {
            if record.verified {
                self.frame.export_point(point, &mut block.points);
            } else {
                withdraw(record);
                block.points.extend(vec![C64::new(f64::NAN, f64::NAN); shape.variables]);
            }
        }
        block
    }
}

fn withdraw(record: &mut PathRecord) {
    (record.verified, record.residual, record.condition) = (false, f64::NAN, f64::NAN);
}
