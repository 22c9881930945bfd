//! The registers that a program and the tracker share.

use std::ops::Range;

use super::ORDER;

/// Where the inputs and outputs stand in the register file. Temporaries follow them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// The free coordinates of a plane, which is the size of the linear systems.
    pub free: usize,
    pub dependent: usize,
    pub parameters: usize,
}

impl Layout {
    /// Holds the number 1.
    pub const ONE: usize = 0;

    /// A Taylor coefficient of the free coordinates, the dependent ones and the parameters.
    #[inline(always)]
    pub fn coefficient(self, order: usize) -> Range<usize> {
        let width = self.free + self.dependent + self.parameters;
        1 + order * width..1 + (order + 1) * width
    }

    /// What the homotopy adds to the dependent coordinates and the parameters of the vector being
    /// solved for: the derivative in `t` for a Taylor coefficient, and the distance from the plane
    /// for a Newton correction.
    #[inline(always)]
    pub fn derivative(self) -> Range<usize> {
        after(self.coefficient(ORDER), self.dependent + self.parameters)
    }

    /// The current plane's `G`, row by row.
    #[inline(always)]
    pub fn graph(self) -> Range<usize> {
        after(self.derivative(), self.dependent * self.free)
    }

    /// The matrix of the linear system, row by row.
    #[inline(always)]
    pub fn matrix(self) -> Range<usize> {
        after(self.graph(), self.free * self.free)
    }

    /// The right-hand side of the linear system, and then its solution.
    #[inline(always)]
    pub fn vector(self) -> Range<usize> {
        after(self.matrix(), self.free)
    }

    /// The first temporary.
    pub fn end(self) -> usize {
        self.vector().end
    }
}

#[inline(always)]
fn after(previous: Range<usize>, length: usize) -> Range<usize> {
    previous.end..previous.end + length
}
