//! Witness points that are tracked on the same equations.

use transect_core::model::{Form, Model};
use transect_core::program::Program;
use transect_core::track::{Options, Variant};

use crate::{Coverage, Mover, Routes, Section, Workers};

/// The points of the reduced components, or of some that one deflation makes regular.
#[derive(Clone, Debug)]
pub struct Part {
    /// The user's equations, and the forms derived from them.
    pub model: Model,
    /// The forms whose zeros paths follow.
    pub tracked: Vec<Form>,
    /// Those compiled, with the equations that judge the ends.
    pub program: Program,
    /// Another method than the default.
    pub variant: Option<Variant>,
    /// Whether the points are regular for the user's own equations.
    pub reduced: bool,
    /// Where every path starts.
    pub start: Section,
    /// What the start points are.
    pub coverage: Coverage,
    /// The number of each point in the whole witness set, rising.
    pub paths: Vec<usize>,
}

impl Part {
    /// What moves the start to any plane.
    pub fn mover<'a>(
        &'a self,
        workers: &'a Workers,
        options: Options,
        routes: Routes,
    ) -> Mover<'a> {
        let Self { program, start, coverage, variant, .. } = self;
        Mover { workers, program, start, coverage, options, routes, variant: variant.as_ref() }
    }
}
