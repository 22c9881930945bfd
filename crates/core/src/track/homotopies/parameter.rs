//! The parameter homotopy `H(x, t) = F(x; t p + (1 - t) q)`, on a fixed plane.
//!
//! Morgan and Sommese, "Coefficient-parameter polynomial continuation" (1989). The homotopy
//! `t g(x) + f(x)` from a start system `g` to a target `f` is its case of one parameter.

use crate::lanes::{Backend, Lanes};
use crate::number::{Complex, Precision};
use crate::plane::Plane;
use crate::program::Program;
use crate::track::engine::Engine;
use crate::track::homotopy::Homotopy;
use crate::track::route::{Route, RouteLanes};

/// The homotopy in which a program's parameters move.
#[derive(Clone, Copy)]
pub struct ParameterHomotopy<'a> {
    /// The equations.
    pub program: &'a Program,
    /// The plane that every path stays on.
    pub plane: &'a Plane,
}

/// A move between two lists of values, each with one for every parameter of the program.
#[derive(Clone, Copy, Debug)]
pub struct ParameterSegment<'a> {
    /// The values `p` at `t = 1`.
    pub start: &'a [Complex<f64>],
    /// The values `q` at `t = 0`.
    pub target: &'a [Complex<f64>],
    /// How `t` moves.
    pub route: Route,
}

/// In each lane, the parameters where the route begins, and their change over it.
pub struct ParameterLanes<V: Lanes> {
    first: Vec<Complex<V>>,
    change: Vec<Complex<V>>,
    /// The higher Taylor coefficients of the change, which is constant.
    zeros: Vec<Complex<V>>,
    route: RouteLanes<V>,
}

impl<'a> Homotopy for ParameterHomotopy<'a> {
    type Segment = ParameterSegment<'a>;
    type State<V: Lanes> = ParameterLanes<V>;

    fn program(&self) -> &Program {
        self.program
    }

    fn route(segment: &mut Self::Segment) -> &mut Route {
        &mut segment.route
    }

    fn state<V: Lanes>(&self) -> ParameterLanes<V> {
        let zeros = vec![Complex::real(0.0); self.program.layout.parameters];
        ParameterLanes {
            first: zeros.clone(),
            change: zeros.clone(),
            zeros,
            route: RouteLanes::new(),
        }
    }

    fn load<V: Lanes>(&self, state: &mut ParameterLanes<V>, lane: usize, segment: &Self::Segment) {
        for index in 0..state.first.len() {
            let (first, change) = segment.route.line(segment.start[index], segment.target[index]);
            state.first[index].set_lane(lane, first);
            state.change[index].set_lane(lane, change);
        }
        state.route.load(lane, segment.route);
    }

    #[inline(always)]
    fn place<V: Lanes>(
        &self,
        state: &mut ParameterLanes<V>,
        progress: V::Coarse,
        graph: &mut [Complex<V>],
        parameters: &mut [Complex<V>],
    ) {
        for (entry, fixed) in graph.iter_mut().zip(self.plane.graph()) {
            *entry = Complex::splat(fixed.cast());
        }
        let share = state.route.share(progress);
        for (index, parameter) in parameters.iter_mut().enumerate() {
            *parameter = state.first[index].add_product(share, state.change[index]);
        }
    }

    #[inline(always)]
    fn expand<V: Lanes>(
        &self,
        state: &mut ParameterLanes<V>,
        order: usize,
        _: &[Complex<V>],
        derivative: &mut [Complex<V>],
    ) {
        let (of_plane, of_parameters) = derivative.split_at_mut(self.plane.dependent());
        of_plane.fill(Complex::real(0.0));
        let change = if order == 1 { &state.change } else { &state.zeros };
        state.route.raise(order, change, of_parameters);
    }

    fn engine<'e>(
        &'e self,
        segments: &'e [&'e Self::Segment],
        backend: Backend,
        precision: Precision,
    ) -> Engine<'e> {
        Engine::new(self, segments, backend, precision)
    }
}
