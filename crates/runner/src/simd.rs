//! The choice of an instruction set.

/// An instruction set for the tracker. All of them give the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// The widest that the processor has.
    #[default]
    Auto,
    /// AVX-512, on x86-64.
    Avx512,
    /// AVX2 with fused multiply-add, on x86-64.
    Avx2,
    /// NEON, on 64-bit ARM.
    Neon,
    /// One path at a time, on any processor.
    Scalar,
}

impl Simd {
    #[doc(hidden)]
    pub const ALL: &[Self] = &[Self::Auto, Self::Avx512, Self::Avx2, Self::Neon, Self::Scalar];

    /// The name of the instruction set on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Scalar => "scalar",
        }
    }
}
