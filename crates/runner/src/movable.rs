//! A witness set that a program moves by itself.

use std::sync::Arc;

use transect_core::C64;
use transect_core::algebra::System;
use transect_core::samples::Block;
use transect_geometry::Movable;
use transect_scheduler::Workers;

use crate::{Error, Job};

/// The set, with its equations and the threads that move it.
#[derive(Clone, Debug)]
pub struct MovableSet {
    system: Arc<System>,
    workers: Workers,
    set: Movable,
    /// The plane and its points.
    pub block: Block,
}

impl Job<'_> {
    /// The first witness set, ready to move. It may lack points that loops would find.
    pub fn movable(&self) -> Result<MovableSet, Error> {
        let (first, system, seed) = (self.first_set()?, &self.input.system, self.options.seed);
        self.require_samples(&first)?;
        let sampler = transect_geometry::sampler(system, &first, &self.workers, seed)?;
        let set = Movable::new(sampler, seed, self.input.fingerprint().is_some())?;
        Ok(MovableSet {
            system: Arc::new(system.clone()),
            workers: self.workers.clone(),
            block: set.block(),
            set,
        })
    }
}

impl MovableSet {
    /// The offset and directions of the plane that sampling gives this index.
    pub fn random_plane(&self, index: u64) -> Vec<Vec<C64>> {
        let numbers = self.set.random_plane(&self.system, index);
        numbers.chunks(self.block.shape.variables).map(<[C64]>::to_vec).collect()
    }

    /// The set on another plane.
    pub fn moved(&self, plane: &[Vec<C64>]) -> Result<Self, Error> {
        let set = self.set.moved(&self.system, &self.workers, plane)?;
        Ok(Self {
            system: Arc::clone(&self.system),
            workers: self.workers.clone(),
            block: set.block(),
            set,
        })
    }

    /// What a loop through these planes makes of each point.
    pub fn permutation(&self, planes: &[Vec<Vec<C64>>]) -> Result<Vec<usize>, Error> {
        Ok(self.set.permutation(&self.system, &self.workers, planes)?)
    }

    /// Whether some points pass the trace test, and its residual.
    pub fn trace_test(&self, points: &[usize]) -> Result<(bool, f64), Error> {
        Ok(self.set.trace_test(&self.workers, points)?)
    }
}
