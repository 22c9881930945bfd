//! The line of planes, and of parameters, that each lane moves along.

use super::leg::Leg;
use crate::lanes::{Lanes, kernel};
use crate::linear::{Entry, Shared, add_product};
use crate::number::Complex;

/// With fewer entries in a plane, sharing them saves less than keeping track of it costs.
const WORTH_SHARING: usize = 24;

/// The start of each entry of `G`, and its change over the leg.
struct Line<T> {
    start: Vec<T>,
    change: Vec<T>,
}

pub(super) struct Lines<V: Lanes> {
    each: Line<Complex<V>>,
    /// The line loaded last, and the bits of the lanes that have it. At a high degree that is
    /// mostly all of them, and reading it from here keeps a step within the first-level cache.
    last: Line<Shared<V::Scalar>>,
    sharing: u32,
    parameter: [Complex<V>; 2],
    bend: Complex<V::Coarse>,
    /// Near the current progress, `t` grows by `speed σ / (1 + turn σ)` over a further `σ`.
    speed: Complex<V>,
    turn: Complex<V>,
}

impl<V: Lanes> Lines<V> {
    pub fn new(entries: usize) -> Self {
        let (zero, shared) = (Complex::real(0.0), vec![Shared(Complex::real(0.0)); entries]);
        let each = Line { start: vec![zero; entries], change: vec![zero; entries] };
        Self {
            each,
            last: Line { start: shared.clone(), change: shared },
            sharing: 0,
            parameter: [zero; 2],
            bend: Complex::real(1.0),
            speed: zero,
            turn: zero,
        }
    }

    #[inline(always)]
    pub fn load(&mut self, lane: usize, leg: &Leg) {
        let line =
            |(from, to): (&Complex<f64>, &Complex<f64>)| (from.cast(), to.cast() - from.cast());
        let entries = leg.from.graph().iter().zip(leg.to.graph()).map(line);
        for ((start, change), new) in
            self.each.start.iter_mut().zip(&mut self.each.change).zip(entries.clone())
        {
            start.set_lane(lane, new.0);
            change.set_lane(lane, new.1);
        }
        let (start, change) = line((&leg.parameter[0], &leg.parameter[1]));
        self.parameter[0].set_lane(lane, start);
        self.parameter[1].set_lane(lane, change);
        self.bend.set_lane(lane, leg.bend);

        if V::WIDTH > 1 && self.last.start.len() >= WORTH_SHARING {
            let mut same = true;
            for ((start, change), new) in
                self.last.start.iter_mut().zip(&mut self.last.change).zip(entries)
            {
                same &= (start.0, change.0) == new;
                (start.0, change.0) = new;
            }
            self.sharing = if same { self.sharing } else { 0 } | 1 << lane;
        }
    }

    #[inline(always)]
    fn is_shared(&self) -> bool {
        self.sharing.count_ones() as usize == V::WIDTH
    }

    /// Writes `G` at this progress, and gives the parameter there.
    #[inline(always)]
    pub fn at(&mut self, progress: V::Coarse, graph: &mut [Complex<V>]) -> Complex<V> {
        let one = Complex::<V::Coarse>::real(1.0);
        let reciprocal = one.add_scaled(self.bend - one, progress).recip();
        let t = Complex::<V>::widen(self.bend.scale(progress) * reciprocal);
        self.speed = Complex::widen(self.bend * reciprocal * reciprocal);
        self.turn = Complex::widen((self.bend - one) * reciprocal);
        if self.is_shared() {
            self.last.at(t, graph)
        } else {
            self.each.at(t, graph)
        }
        self.parameter[0].add_product(t, self.parameter[1])
    }

    /// Raises `drift`, the Taylor coefficient of the plane's and the parameter's own move, to this
    /// order. `lower` is the free coordinates' coefficient of the order below.
    #[inline(always)]
    pub fn drift(
        &self,
        order: usize,
        lower: &[Complex<V>],
        scratch: &mut [Complex<V>],
        drift: &mut [Complex<V>],
    ) {
        self.change(lower, order == 1, scratch);
        for (w, &change) in drift.iter_mut().zip(&*scratch) {
            let change = self.speed * change;
            *w = if order == 1 { change } else { change.sub_product(self.turn, *w) };
        }
    }

    /// Writes the change of `G` times `free`, then the parameter's change if `with_parameter`.
    fn change(&self, free: &[Complex<V>], with_parameter: bool, out: &mut [Complex<V>]) {
        kernel!(V, {
            out.fill(Complex::real(0.0));
            let Some((parameter, out)) = out.split_last_mut() else { return };
            if with_parameter {
                *parameter = self.parameter[1];
            }
            if self.is_shared() {
                add_product(out, &self.last.change, free);
            } else {
                add_product(out, &self.each.change, free);
            }
        })
    }
}

impl<T> Line<T> {
    #[inline(always)]
    fn at<V: Lanes>(&self, t: Complex<V>, graph: &mut [Complex<V>])
    where
        T: Entry<V>,
    {
        for (entry, (start, change)) in graph.iter_mut().zip(self.start.iter().zip(&self.change)) {
            *entry = start.lanes().add_product(t, change.lanes());
        }
    }
}
