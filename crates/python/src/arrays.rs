//! Gathers witness sets in buffers that numpy then owns.

use std::sync::atomic::Ordering::Relaxed;

use numpy::{Complex64, Element, IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use transect_runner::{Block, Error, FoundComponents, FoundSet, Observer, Shape, to_json};

use crate::watch::Watch;

type Array<'py> = Bound<'py, PyAny>;
/// The points, the planes unless the run is real, and the index of each row's plane.
pub type Arrays<'py> = (Array<'py>, Option<Array<'py>>, Bound<'py, PyArray1<i64>>);
/// A summary, the points and the plane of each witness set, and the bytes that `--out` would save.
pub type Found<'py> = (String, Vec<(Array<'py>, Array<'py>)>, Vec<u8>);

fn array<'py, T: Element>(
    py: Python<'py>,
    numbers: Vec<T>,
    shape: &[usize],
) -> PyResult<Array<'py>> {
    Ok(numbers.into_pyarray(py).reshape(shape)?.into_any())
}

fn set_arrays(py: Python<'_>, block: Block) -> PyResult<(Array<'_>, Array<'_>)> {
    let Shape { variables, degree, .. } = block.shape;
    let rows = block.planes.len() / variables;
    Ok((
        array(py, block.points, &[degree, variables])?,
        array(py, block.planes, &[rows, variables])?,
    ))
}

pub fn of_set(py: Python<'_>, found: FoundSet) -> PyResult<Found<'_>> {
    Ok((to_json(&found.summary), vec![set_arrays(py, found.block().clone())?], found.encode()))
}

pub fn of_components(py: Python<'_>, found: FoundComponents) -> PyResult<Found<'_>> {
    let sets = found.blocks().map(|block| set_arrays(py, block)).collect::<PyResult<_>>()?;
    Ok((to_json(&found.summary), sets, found.encode()))
}

/// The planes of a run so far.
#[derive(Default)]
pub struct Gathered {
    layout: Option<(Shape, bool)>,
    points: Vec<Complex64>,
    real_points: Vec<f64>,
    planes: Vec<Complex64>,
    indices: Vec<i64>,
    exhausted: bool,
}

/// Fills a [`Gathered`], and stops the job if memory runs out.
struct Gatherer<'a>(Gathered, &'a Watch);

impl Gathered {
    /// Runs a job that reports its planes, and keeps them.
    pub fn during<T>(
        watch: &Watch,
        job: impl FnOnce(&mut dyn Observer) -> Result<T, Error>,
    ) -> Result<PyResult<(T, Self)>, Error> {
        let mut gatherer = Gatherer(Self::default(), watch);
        let outcome = job(&mut gatherer);
        if gatherer.0.exhausted {
            return Ok(Err(PyMemoryError::new_err(
                "the points do not fit in memory; write them with out= and in_memory=False, \
                 or work in shards",
            )));
        }
        Ok(Ok((outcome?, gatherer.0)))
    }

    pub fn into_arrays(mut self, py: Python<'_>) -> PyResult<Arrays<'_>> {
        let (shape, real) = self.layout.expect("a run states its shape before it ends");
        let (Shape { variables, codimension, degree }, rows) = (shape, self.indices.len());
        self.real_points.shrink_to_fit();
        self.indices.shrink_to_fit();
        let indices = self.indices.into_pyarray(py);
        if real {
            return Ok((array(py, self.real_points, &[rows, variables])?, None, indices));
        }
        let planes = array(py, self.planes, &[rows, codimension + 1, variables])?;
        Ok((array(py, self.points, &[rows, degree, variables])?, Some(planes), indices))
    }

    /// All at once, so that a run that cannot fit fails before its work, and nothing is moved.
    fn reserve(&mut self, shape: Shape, planes: u64) -> Option<()> {
        let planes = usize::try_from(planes).ok()?;
        let numbers = |rows: usize| planes.checked_mul(rows * shape.variables);
        self.points.try_reserve_exact(numbers(shape.degree)?).ok()?;
        self.planes.try_reserve_exact(numbers(shape.codimension + 1)?).ok()?;
        self.indices.try_reserve_exact(planes).ok()
    }

    fn add(&mut self, block: &Block) -> Option<()> {
        if !self.layout?.1 {
            self.points.extend_from_slice(&block.points);
            self.planes.extend_from_slice(&block.planes);
            self.indices.extend((block.first as i64..).take(block.complete.len()));
            return Some(());
        }
        let count = block.verified_points();
        self.real_points.try_reserve(count * block.shape.variables).ok()?;
        self.indices.try_reserve(count).ok()?;
        for set in block.sets() {
            for (_, point) in set.verified_points() {
                self.real_points.extend(point.iter().map(|x| x.re));
                self.indices.push(set.index as i64);
            }
        }
        Some(())
    }
}

impl Gatherer<'_> {
    fn stop_unless(&mut self, fitted: Option<()>) {
        if fitted.is_none() {
            self.0.exhausted = true;
            self.1.cancel.store(true, Relaxed);
        }
    }
}

impl Observer for Gatherer<'_> {
    fn shaped(&mut self, shape: Shape, real: bool) {
        self.0.layout = Some((shape, real));
    }

    fn sampling(&mut self, planes: u64) {
        if let Some((shape, false)) = self.0.layout {
            let fitted = self.0.reserve(shape, planes);
            self.stop_unless(fitted);
        }
        self.1.sampling(planes);
    }

    fn seeking(&mut self, points: u64) {
        self.1.seeking(points);
    }

    fn block(&mut self, block: Block) {
        if !self.0.exhausted {
            let fitted = self.0.add(&block);
            self.stop_unless(fitted);
        }
        self.1.block(block);
    }
}
