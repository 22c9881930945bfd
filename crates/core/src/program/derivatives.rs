//! Gradients and Taylor coefficients of graph nodes, as further nodes.

use std::collections::BTreeMap;

use super::graph::{Graph, Node, NodeId, ONE, Sum, Term, Value};

/// Derivatives by the input nodes that a node depends on.
pub(super) type Gradient = BTreeMap<NodeId, Value>;

/// The gradients of the given nodes, in reverse mode.
///
/// A sweep stops at another of these nodes and uses its gradient, so a form that many others
/// contain is differentiated once.
pub(super) fn gradients(graph: &mut Graph, mut nodes: Vec<NodeId>) -> BTreeMap<NodeId, Gradient> {
    nodes.sort_unstable();
    nodes.dedup();
    let mut known = BTreeMap::new();
    for root in nodes {
        let gradient = sweep(graph, root, &known);
        known.insert(root, gradient);
    }
    known
}

fn sweep(graph: &mut Graph, root: NodeId, known: &BTreeMap<NodeId, Gradient>) -> Gradient {
    let mut pending = BTreeMap::from([(root, vec![Value::of(ONE).term()])]);
    let mut gradient = Gradient::new();
    while let Some((node, terms)) = pending.pop_last().filter(|entry| entry.0 != ONE) {
        let adjoint = graph.sum(terms);
        let mut pass =
            |to: NodeId, by: Value| pending.entry(to).or_default().push(adjoint.times(by));
        match (&graph.nodes[node], known.get(&node)) {
            (Node::Input(_), _) => drop(gradient.insert(node, adjoint)),
            (_, Some(inner)) => inner.iter().for_each(|(&input, &slope)| pass(input, slope)),
            (Node::Sum(sum), None) => {
                for (sign, a, b) in sum.factors() {
                    pass(a, Value { factor: sign, node: b });
                    pass(b, Value { factor: sign, node: a });
                }
                for value in &sum.scaled {
                    pass(value.node, Value { factor: value.factor, node: ONE });
                }
            }
        }
    }
    gradient
}

/// Taylor coefficients of the nodes under some roots, built one order at a time.
///
/// Coefficient `p` of a node is linear in coefficient `p` of the inputs. The rest of it, its
/// *known part*, needs lower orders only, and is what the tracker solves against.
pub(super) struct Series {
    sums: Vec<(NodeId, Sum)>,
    /// Whether a product uses the node, directly or through sums.
    multiplied: Vec<bool>,
    /// By order, then by node.
    coefficients: Vec<Vec<Value>>,
    /// For the open order: the products of coefficients of orders strictly between 0 and it.
    middles: Vec<Value>,
}

impl Series {
    pub fn new(graph: &Graph, roots: &[NodeId]) -> Self {
        let reached = graph.reachable(roots.iter().copied());
        let nodes = graph.nodes.iter().enumerate().filter(|&(id, _)| reached[id]);
        let sums = nodes.filter_map(|(id, node)| match node {
            Node::Sum(sum) => Some((id, sum.clone())),
            Node::Input(_) => None,
        });
        let sums: Vec<_> = sums.collect();
        let factors = sums.iter().flat_map(|(_, sum)| sum.products.iter().flat_map(|p| p.0));
        let multiplied = graph.reachable(factors);
        let count = graph.nodes.len();
        let coefficients = vec![(0..count).map(Value::of).collect()];
        Self { sums, multiplied, coefficients, middles: vec![Value::zero(); count] }
    }

    /// The known part of the next coefficient of every node.
    pub fn open(&mut self, graph: &mut Graph) -> Vec<Value> {
        let order = self.coefficients.len();
        let mut known = vec![Value::zero(); self.middles.len()];
        for (id, sum) in &self.sums {
            let mut terms = Vec::new();
            for (sign, a, b) in sum.factors() {
                let at = |order: usize, node: NodeId| self.coefficients[order][node];
                terms.extend((1..order).map(|j| at(j, a).scaled(sign).times(at(order - j, b))));
            }
            if self.multiplied[*id] {
                self.middles[*id] = graph.sum(terms);
                terms = vec![self.middles[*id].term()];
            }
            known[*id] = graph.sum(terms.into_iter().chain(linear_terms(sum, &known)));
        }
        known
    }

    /// Completes the open order, given that coefficient of each input node.
    pub fn close(&mut self, graph: &mut Graph, inputs: impl Iterator<Item = (NodeId, Value)>) {
        let mut full = vec![Value::zero(); self.middles.len()];
        inputs.for_each(|(node, value)| full[node] = value);
        for (id, sum) in self.sums.iter().filter(|(id, _)| self.multiplied[*id]) {
            full[*id] = graph.sum(linear_terms(sum, &full).chain([self.middles[*id].term()]));
        }
        self.coefficients.push(full);
    }
}

/// The terms of a coefficient that are linear in the same coefficient of the operands.
fn linear_terms(sum: &Sum, operands: &[Value]) -> impl Iterator<Item = Term> {
    let products = sum.factors().flat_map(|(factor, a, b)| {
        [operands[a].times(Value { factor, node: b }), operands[b].times(Value { factor, node: a })]
    });
    products.chain(sum.scaled.iter().map(|value| operands[value.node].scaled(value.factor).term()))
}
