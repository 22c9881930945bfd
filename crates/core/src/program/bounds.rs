//! Evaluates forms together with how far they move when the point does.
//!
//! The ratio of the two is a backward error. Unlike a ratio to the sum of the terms, it is not
//! fooled by a high power of a small sum.

use super::graph::{Graph, Node, NodeId, ONE, Sum};
use crate::lanes::{Lanes, kernel, modulus};
use crate::number::{Complex, Real};

/// A value, and the first-order change in it when each input changes by its own radius.
#[derive(Clone, Copy)]
pub(crate) struct Enclosure<V: Lanes> {
    pub centre: Complex<V>,
    pub modulus: V::Coarse,
    pub radius: V::Coarse,
}

/// The graph of the values alone. Node 0 is the number 1, and the inputs follow it.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    /// Each sum with the moduli of its constants.
    sums: Vec<(NodeId, Sum, Vec<f64>)>,
    pub nodes: usize,
}

impl<V: Lanes> Enclosure<V> {
    #[inline(always)]
    pub fn new(centre: Complex<V>, radius: V::Coarse) -> Self {
        Self { centre, modulus: modulus(centre.coarse()), radius }
    }
}

impl Bounds {
    pub(super) fn new(graph: &Graph) -> Self {
        let sums = graph.nodes.iter().enumerate().filter_map(|(id, node)| match node {
            Node::Sum(sum) => {
                Some((id, sum.clone(), sum.scaled.iter().map(|term| term.factor.abs()).collect()))
            }
            Node::Input(_) => None,
        });
        Self { sums: sums.collect(), nodes: graph.nodes.len() }
    }

    /// Fills in every node after the inputs.
    pub fn evaluate<V: Lanes>(&self, enclosures: &mut [Enclosure<V>]) {
        kernel!(V, {
            let zero = V::Coarse::constant(0.0);
            enclosures[ONE] = Enclosure::new(Complex::real(1.0), zero);
            for (id, sum, moduli) in &self.sums {
                let (mut centre, mut radius) = (Complex::<V>::real(0.0), zero);
                for &([a, b], negative) in &sum.products {
                    let (a, b) = (&enclosures[a], &enclosures[b]);
                    centre =
                        centre.add_product(if negative { -a.centre } else { a.centre }, b.centre);
                    radius =
                        radius.add_product(a.modulus, b.radius).add_product(a.radius, b.modulus);
                }
                for (term, &size) in sum.scaled.iter().zip(moduli) {
                    let enclosure = &enclosures[term.node];
                    centre =
                        centre.add_product(enclosure.centre, Complex::splat(term.factor.cast()));
                    radius = radius.add_product(enclosure.radius, V::Coarse::constant(size));
                }
                enclosures[*id] = Enclosure::new(centre, radius);
            }
        })
    }
}
