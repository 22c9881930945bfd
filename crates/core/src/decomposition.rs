//! Irreducible components in the user's own coordinates.

use crate::samples::{Block, FirstSet};

/// The components of a set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Decomposition {
    /// Those of each dimension that has any, from the highest.
    pub layers: Vec<Layer>,
    /// Whether every component was found and verified.
    pub complete: bool,
    /// Sentences on what was not.
    pub warnings: Vec<String>,
    /// The monodromy loops that were closed.
    pub loops: u64,
    /// The paths that were followed, to find the points and around the loops.
    pub paths: u64,
}

/// The components of one dimension.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// The witness set of them all. Its two blocks list the points in the same order.
    pub set: FirstSet,
    /// By falling degree.
    pub components: Vec<Component>,
}

/// An irreducible component, or points that could not be sorted into any.
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    /// The numbers of its points in the layer's witness set, rising.
    pub points: Vec<usize>,
    /// The local length of the equations on a generic slice, if it is known.
    pub multiplicity: Option<u32>,
    /// The sum in its trace test, relative to the sizes of the terms.
    pub trace_residual: f64,
    /// Whether it is known to be one whole component.
    pub verified: bool,
}

impl Layer {
    /// The dimension of the components.
    pub fn dimension(&self) -> usize {
        self.set.shown.shape.variables - self.set.shown.shape.codimension
    }

    /// The witness set of one of its components.
    pub fn witness_set(&self, component: &Component) -> FirstSet {
        let [shown, start] = [&self.set.shown, &self.set.start].map(|block| {
            let (mut shape, set) = (block.shape, block.set(0));
            shape.degree = component.points.len();
            let point = |&path: &usize| &set.points[path * shape.variables..][..shape.variables];
            Block {
                shape,
                first: 0,
                complete: vec![component.verified],
                planes: block.planes.clone(),
                points: component.points.iter().flat_map(point).copied().collect(),
                paths: component.points.iter().map(|&path| set.paths[path]).collect(),
            }
        });
        let whole = self.set.whole && self.components.len() == 1;
        let complete = component.verified;
        let warnings =
            (!complete).then(|| "this is not known to be one whole component".to_owned());
        FirstSet {
            shown,
            start,
            whole,
            complete,
            certain: complete,
            warnings: Vec::from_iter(warnings),
        }
    }
}

impl Decomposition {
    /// Every component, in the order of their indices.
    pub fn components(&self) -> impl Iterator<Item = (&Layer, &Component)> {
        self.layers.iter().flat_map(|layer| layer.components.iter().map(move |each| (layer, each)))
    }
}
