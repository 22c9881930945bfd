//! Small dense linear algebra: an LU factorisation over lanes for the hot loop, and the rest.

mod block;
pub mod dense;
mod factor;
mod solve;

pub(crate) use block::{Entry, Shared, add_product};

use crate::lanes::{Lanes, Mask};
use crate::number::Complex;

/// The bookkeeping of a factorisation `A P = L U`, whose factors overwrite the caller's matrix.
///
/// `U` has a unit diagonal, and the reciprocals of `L`'s diagonal are stored in its place.
pub struct Lu<V: Lanes> {
    size: usize,
    exchanges: Vec<Exchange<V>>,
}

/// Two columns that changed places in some lanes.
struct Exchange<V: Lanes> {
    columns: [usize; 2],
    lanes: Mask<V>,
}

impl<V: Lanes> Lu<V> {
    /// Room for matrices of `size` rows and columns.
    pub fn new(size: usize) -> Self {
        Self { size, exchanges: Vec::with_capacity(size * V::WIDTH) }
    }
}

impl<V: Lanes> Exchange<V> {
    #[inline(always)]
    fn apply(&self, row: &mut [Complex<V>]) {
        let [i, j] = self.columns;
        let (a, b) = (row[i], row[j]);
        row[i] = Complex::select(self.lanes, b, a);
        row[j] = Complex::select(self.lanes, a, b);
    }
}

#[cfg(test)]
mod tests;
