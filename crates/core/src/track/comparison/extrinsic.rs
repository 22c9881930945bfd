//! Extrinsic coordinates: the plane is the linear equations `y - G(t) u = 0`, solved with the rest.

use crate::lanes::{Lanes, kernel};
use crate::linear::{Lu, add_product};
use crate::number::Complex;
use crate::program::{Layout, ORDER, Program};
use crate::track::coordinates::Coordinates;
use crate::track::inputs::{Inputs, Portion};
use crate::track::intrinsic::normalise;

/// The program is an ambient one: it fills the system's rows, and the plane's follow them.
pub(super) struct Extrinsic<'p, V: Lanes> {
    program: &'p Program,
    file: Vec<Complex<V>>,
    lu: Lu<V>,
    inputs: Box<dyn Inputs<V> + 'p>,
    /// The free coordinates of the plane, and the first of its rows.
    free: usize,
    graph: Vec<Complex<V>>,
    /// Minus the right-hand side of the plane's rows.
    derivative: Vec<Complex<V>>,

    solved: usize,
}

impl<'p, V: Lanes> Extrinsic<'p, V> {
    pub fn new(program: &'p Program, inputs: Box<dyn Inputs<V> + 'p>) -> Self {
        let zeros = |count| vec![Complex::real(0.0); count];
        let (width, free) = (program.width(), program.tracked.len() + 1);
        let mut file = zeros(program.registers);
        file[Layout::ONE] = Complex::real(1.0);
        let graph = zeros(free * (width - free));
        Self {
            program,
            file,
            lu: Lu::new(width),
            inputs,
            free,
            graph,
            derivative: zeros(width - free),
            solved: ORDER,
        }
    }

    #[inline(always)]
    fn solve_into(&mut self, slot: usize, negate: bool) {
        let layout = self.program.layout;
        let (before, vector) = self.file.split_at_mut(layout.vector().start);
        let vector = &mut vector[..layout.free];
        vector[0] = Complex::real(0.0);
        for (entry, &w) in vector[self.free..].iter_mut().zip(&self.derivative) {
            *entry = -w;
        }
        self.lu.solve(&before[layout.matrix()], vector);
        for (x, &entry) in before[layout.coefficient(slot)].iter_mut().zip(&*vector) {
            *x = if negate { -entry } else { entry };
        }
        self.solved = slot;
    }
}

impl<V: Lanes> Coordinates<V> for Extrinsic<'_, V> {
    fn load(&mut self, lane: usize, path: usize, portion: Portion) {
        self.inputs.load(lane, path, portion);
    }

    fn place(&mut self, point: &[Complex<V>], progress: V::Coarse) {
        kernel!(V, {
            self.inputs.place(progress, &mut self.graph, &mut []);
            normalise(point, &mut self.file[self.program.layout.coefficient(0)]);
        })
    }

    #[inline(always)]
    fn point(&self) -> &[Complex<V>] {
        &self.file[self.program.layout.coefficient(0)][..self.program.width()]
    }

    fn linearise(&mut self) {
        kernel!(V, {
            let (layout, free, zero) = (self.program.layout, self.free, Complex::real(0.0));
            self.program.stages[0].execute(&mut self.file);
            let (before, matrix) = self.file.split_at_mut(layout.matrix().start);
            let (matrix, width) = (&mut matrix[..layout.matrix().len()], layout.free);
            let point = &before[layout.coefficient(0)][..width];
            // The chart of the intrinsic methods, so that all take the same Newton steps.
            for (j, entry) in matrix[..width].iter_mut().enumerate() {
                *entry = if j < free { point[j].conj() } else { zero };
            }
            let rows = matrix.chunks_exact_mut(width).enumerate().skip(free);
            for ((own, row), slopes) in rows.zip(self.graph.chunks_exact(free)) {
                for (j, entry) in row.iter_mut().enumerate() {
                    *entry = if j < free { -slopes[j] } else { zero };
                }
                row[own] = Complex::real(1.0);
                self.derivative[own - free] = -point[own];
            }
            add_product(&mut self.derivative, &self.graph, &point[..free]);
            self.lu.factor(matrix);
            self.solve_into(ORDER, false);
        })
    }

    fn correct(&mut self) {
        kernel!(V, {
            let layout = self.program.layout;
            for (x, delta) in layout.coefficient(0).zip(layout.coefficient(ORDER)).take(layout.free)
            {
                self.file[x] = self.file[x] - self.file[delta];
            }
        })
    }

    fn expand(&mut self, order: usize) {
        kernel!(V, {
            let lower = &self.file[self.program.layout.coefficient(order - 1)][..self.free];
            self.inputs.expand(order, lower, &mut self.derivative);
            self.program.stages[order].execute(&mut self.file);
            self.solve_into(order, true);
        })
    }

    #[inline(always)]
    fn solution(&self) -> &[Complex<V>] {
        &self.file[self.program.layout.coefficient(self.solved)][..self.program.width()]
    }
}
