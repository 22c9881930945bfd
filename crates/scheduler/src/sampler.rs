//! Seeded planes, and their witness sets as a stream in plane order.

use std::collections::VecDeque;
use std::ops::Range;

use transect_core::C64;
use transect_core::model::{Form, Frame, Model};
use transect_core::plane::Plane;
use transect_core::program::Program;
use transect_core::random::{Purpose, Random};
use transect_core::samples::{Block, PathRecord, Shape};
use transect_core::track::{Options, Tracking, Variant};

use crate::meter::measured;
use crate::workers::BATCH;
use crate::{Arrivals, Cancelled, Coverage, Mover, Section, Workers};

/// The most numbers in a block, unless one plane has more. It bounds memory in many variables.
const BLOCK_NUMBERS: usize = 1 << 18;
/// Blocks in flight for each thread: enough that none waits for a slower neighbour or the reader.
const WINDOW: usize = 4;

/// Everything that sampling one set needs. Immutable, and shared between threads.
#[derive(Clone, Debug)]
pub struct Sampler {
    /// The equations, with their coordinates and the planes that suit them.
    pub model: Model,
    /// The forms whose zeros paths follow.
    pub tracked: Vec<Form>,
    /// Those compiled, with the equations that judge the ends.
    pub program: Program,
    /// Another method than the default.
    pub variant: Option<Variant>,
    /// Where every path starts.
    pub start: Section,
    /// What the start points are.
    pub coverage: Coverage,
    /// The set's degree. Points beyond those of `start` are missing from every plane.
    pub degree: usize,
    /// Whether the start is a verified witness set. If not, no plane counts as complete.
    pub complete: bool,
}

impl Sampler {
    /// The sizes of each witness set.
    pub fn shape(&self) -> Shape {
        let (variables, codimension) = (self.program.width() - 1, self.start.plane.free() - 1);
        Shape { variables, codimension, degree: self.degree }
    }

    /// The same, by the given method.
    pub fn with_tracking(self, tracking: Tracking) -> Self {
        Self { variant: Variant::new(&self.model, &self.tracked, tracking), ..self }
    }

    /// What moves the start to any plane.
    pub fn mover<'a>(&'a self, workers: &'a Workers, options: Options) -> Mover<'a> {
        let Self { program, start, coverage, variant, .. } = self;
        Mover { workers, program, start, coverage, options, variant: variant.as_ref() }
    }

    /// The witness sets on some planes. Plane `i` and its points depend on `seed` and `i` alone.
    pub fn sample(
        &self,
        workers: &Workers,
        seed: u64,
        planes: Range<u64>,
    ) -> Result<Block, Cancelled> {
        let _span = tracing::trace_span!("block", first = planes.start).entered();
        let codimension = self.shape().codimension;
        let first = planes.start;
        let draw = |i| {
            Plane::random(
                self.model.planes(),
                codimension,
                &mut Random::new(seed, Purpose::Plane, i),
            )
        };
        let targets: Vec<_> = planes.map(draw).collect();
        let mut arrivals = self.mover(workers, Options::FAST).move_to(&targets, seed, first)?;
        arrivals.complete.iter_mut().for_each(|complete| *complete &= self.complete);
        Ok(arrivals.export(self.model.frame(), self.shape(), &targets, first))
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
        let mut firsts = planes.clone().step_by(size as usize);
        let prepare = &prepare;

        workers.pool().in_place_scope_fifo(|scope| {
            let mut in_flight = VecDeque::new();
            loop {
                for first in firsts.by_ref().take(window - in_flight.len()) {
                    let (sender, receiver) = crossbeam::channel::bounded(1);
                    in_flight.push_back(receiver);
                    let block = first..planes.end.min(first.saturating_add(size));
                    scope.spawn_fifo(move |_| {
                        let (block, _) = workers.charged(|| self.sample(workers, seed, block));
                        // The receiver is gone only if the run has already failed.
                        let _ = sender.send(measured(|| block.map(prepare)).0);
                    });
                }
                let Some(next) = in_flight.pop_front() else { return Ok(()) };
                // A sender vanishes only in a panic, which the scope passes on.
                consume(next.recv().unwrap_or(Err(Cancelled))?)?;
            }
        })
    }
}

impl Arrivals {
    /// The same in the user's coordinates, with missing points up to the degree of `shape`.
    pub fn export(self, frame: &Frame, shape: Shape, planes: &[Plane], first: u64) -> Block {
        let tracked = self.records.len() / planes.len().max(1);
        let mut block = Block {
            shape,
            first,
            complete: self.complete,
            planes: Vec::with_capacity(planes.len() * shape.variables * (shape.codimension + 1)),
            points: Vec::with_capacity(planes.len() * shape.degree * shape.variables),
            paths: Vec::with_capacity(planes.len() * shape.degree),
        };
        for (index, plane) in planes.iter().enumerate() {
            frame.export_plane(plane, &mut block.planes);
            for path in 0..shape.degree {
                let slot = index * tracked + path;
                let mut record =
                    if path < tracked { self.records[slot] } else { PathRecord::default() };
                if record.verified {
                    frame.export_point(&self.points[slot], &mut block.points);
                } else {
                    (record.residual, record.condition) = (f64::NAN, f64::NAN);
                    block.points.extend(vec![C64::new(f64::NAN, f64::NAN); shape.variables]);
                }
                block.paths.push(record);
            }
        }
        block
    }
}
