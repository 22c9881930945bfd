//! Lists of projective points.

mod distinct;

use std::ops::{Index, IndexMut};

pub use distinct::{Coincidence, coincidences};

use crate::number::{Complex, Scalar};

/// Points of equal length, stored flat.
#[derive(Clone, Debug, PartialEq)]
pub struct Points<S> {
    width: usize,
    coordinates: Vec<Complex<S>>,
}

impl<S: Scalar> Points<S> {
    /// No points yet; each will have `width` coordinates.
    pub fn new(width: usize) -> Self {
        Self { width, coordinates: Vec::new() }
    }

    /// The given points, rounded or widened to this precision.
    pub fn collect<'a, T: Scalar>(
        width: usize,
        points: impl IntoIterator<Item = &'a [Complex<T>]>,
    ) -> Self {
        let points = points.into_iter();
        let mut list =
            Self { width, coordinates: Vec::with_capacity(width * points.size_hint().0) };
        points.for_each(|point| list.push(point));
        list
    }

    /// The points at these indices, in any precision.
    pub fn subset<T: Scalar>(&self, indices: &[usize]) -> Points<T> {
        Points::collect(self.width, indices.iter().map(|&index| &self[index]))
    }

    /// All points, in any precision.
    pub fn cast<T: Scalar>(&self) -> Points<T> {
        Points::collect(self.width, self.iter())
    }

    /// The whole list, `times` over.
    pub fn repeat(&self, times: usize) -> Self {
        Self { width: self.width, coordinates: self.coordinates.repeat(times) }
    }

    /// Appends a point.
    pub fn push<T: Scalar>(&mut self, point: &[Complex<T>]) {
        assert_eq!(point.len(), self.width);
        self.coordinates.extend(point.iter().map(|coordinate| coordinate.cast()));
    }

    /// Replaces a point.
    pub fn set<T: Scalar>(&mut self, index: usize, point: &[Complex<T>]) {
        for (slot, coordinate) in self[index].iter_mut().zip(point) {
            *slot = coordinate.cast();
        }
    }

    /// The number of coordinates of a point.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.coordinates.len() / self.width
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.coordinates.is_empty()
    }

    /// The points in order.
    pub fn iter(&self) -> std::slice::ChunksExact<'_, Complex<S>> {
        self.coordinates.chunks_exact(self.width)
    }

    /// All coordinates, point after point.
    pub fn flat_mut(&mut self) -> &mut [Complex<S>] {
        &mut self.coordinates
    }
}

impl<S> Index<usize> for Points<S> {
    type Output = [Complex<S>];
    fn index(&self, index: usize) -> &[Complex<S>] {
        &self.coordinates[index * self.width..][..self.width]
    }
}

impl<S> IndexMut<usize> for Points<S> {
    fn index_mut(&mut self, index: usize) -> &mut [Complex<S>] {
        &mut self.coordinates[index * self.width..][..self.width]
    }
}

/// The Hermitian product, conjugating `a`.
pub fn inner<S: Scalar>(a: &[Complex<S>], b: &[Complex<S>]) -> Complex<S> {
    a.iter().zip(b).fold(Complex::real(0.0), |sum, (a, &b)| sum.add_product(a.conj(), b))
}

/// The Euclidean norm.
pub fn norm<S: Scalar>(point: &[Complex<S>]) -> f64 {
    let square = |part: S| part.to_f64() * part.to_f64();
    point.iter().map(|x| square(x.re) + square(x.im)).sum::<f64>().sqrt()
}

/// The sine of the angle between two projective points, accurate even when it is tiny.
pub fn distance<S: Scalar>(a: &[Complex<S>], b: &[Complex<S>]) -> f64 {
    let factor = inner(a, b) / inner(a, a);
    let away = a.iter().zip(b).map(|(&a, b)| b.sub_product(factor, a).norm_sqr().to_f64());
    away.sum::<f64>().sqrt() / norm(b)
}
