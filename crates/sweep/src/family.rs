//! Systems that are generated from a size.

use std::ops::RangeInclusive;

use transect_formats::limits;

use crate::companion::SparsePolynomial;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// The adjacent 2 by 2 minors of a 2 by n matrix.
    Minors,
    /// The cyclic n-roots.
    Cyclic,
    /// One sparse polynomial in ten variables, drawn from the seed.
    Sparse,
}

impl Family {
    pub const ALL: [Self; 3] = [Self::Minors, Self::Cyclic, Self::Sparse];

    pub fn name(self) -> &'static str {
        match self {
            Self::Minors => "minors",
            Self::Cyclic => "cyclic",
            Self::Sparse => "sparse",
        }
    }

    pub fn size_key(self) -> &'static str {
        if self == Self::Sparse { "degree" } else { "n" }
    }

    /// Beyond these, the first witness set is past the limit on paths, or the degree past its own.
    pub fn sizes(self) -> RangeInclusive<u64> {
        match self {
            Self::Minors => 2..=23,
            Self::Cyclic => 2..=12,
            Self::Sparse => 2..=limits::DEGREE.into(),
        }
    }

    pub fn member_name(self, size: u32) -> String {
        match self {
            Self::Minors => format!("minors-2x{size}"),
            Self::Cyclic => format!("cyclic{size}"),
            Self::Sparse => format!("sparse-degree{size}"),
        }
    }

    /// The member's equations in the input syntax.
    pub fn text(self, size: u32, seed: u64) -> String {
        let equations: Vec<_> = match self {
            Self::Minors => (1..size).map(|j| format!("x{j}*y{0} - y{j}*x{0}", j + 1)).collect(),
            Self::Cyclic => cyclic(size),
            Self::Sparse => vec![SparsePolynomial::new(size, seed).to_string()],
        };
        equations.join(";\n") + ";\n"
    }
}

fn cyclic(n: u32) -> Vec<String> {
    let product = |start: u32, length: u32| {
        (start..start + length).map(|i| format!("x{}", i % n)).collect::<Vec<_>>().join("*")
    };
    let sum = |length| (0..n).map(|start| product(start, length)).collect::<Vec<_>>().join(" + ");
    (1..n).map(sum).chain([format!("{} - 1", product(0, n))]).collect()
}
