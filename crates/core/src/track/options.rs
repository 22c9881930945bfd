//! How boldly a path is tracked.

/// The settings of the step control. Use a preset.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// The longest step, as a share of the distance to the predictor's pole.
    pub(crate) reach: f64,
    /// The step is chosen so that the last Taylor term would give Newton's method this contraction.
    pub(crate) aim: f64,
    /// Newton iterations in each step.
    pub(crate) iterations: u32,
    /// A step is rejected if the last correction is more than this share of the first.
    pub(crate) contraction: f64,
    /// A correction below this counts as rounding noise. Double-double spends half of its
    /// further digits on lowering this, and the other half on worse conditioning.
    pub(crate) noise: f64,
    /// So does one below this share of the distance that a step covers.
    pub(crate) relative_noise: f64,
    /// The shortest step, relative to the progress so far.
    pub(crate) shortest: f64,
    pub(crate) most_steps: u32,
    /// Whether steps grow and shrink by their success alone, which ignores `reach` and `aim`.
    pub(crate) feedback: bool,
    /// Whether a push at the start measures Newton's constant before the first step, and a path is
    /// given up where a sibling is too near to be told from noise.
    pub(crate) faithful: bool,
}

impl Options {
    /// For ends that are checked against each other, where a rare jump costs only a repair.
    pub const FAST: Self = Self {
        reach: 0.85,
        aim: 0.15,
        iterations: 2,
        contraction: 0.2,
        noise: 1e-9,
        relative_noise: 1e-6,
        shortest: 1e-6,
        most_steps: 300,
        feedback: false,
        faithful: false,
    };

    /// For repairs. A third iteration gets through where the path is nearly singular, as there
    /// the Jacobian is wrong until the point is very near the path.
    pub const CAREFUL: Self = Self {
        reach: 0.5,
        aim: 0.01,
        iterations: 3,
        contraction: 1e-3,
        noise: 1e-11,
        relative_noise: 1e-8,
        shortest: 1e-10,
        most_steps: 1000,
        feedback: false,
        faithful: false,
    };

    /// The last resort.
    pub const CAUTIOUS: Self = Self {
        reach: 0.2,
        aim: 1e-3,
        contraction: 1e-4,
        relative_noise: 0.0,
        shortest: 1e-13,
        most_steps: 10_000,
        ..Self::CAREFUL
    };

    /// For paths that must not change to a sibling, which no check at their ends would see.
    ///
    /// Newton's constant is about the reciprocal of the distance to the nearest other path. With two
    /// iterations it is measured in every step, and predictions stay far within that distance.
    pub const FAITHFUL: Self = Self {
        aim: 0.005,
        iterations: 2,
        contraction: 0.01,
        relative_noise: 0.0,
        most_steps: 5000,
        faithful: true,
        ..Self::CAREFUL
    };

    /// Steps far too long to be safe, with no check on them. It lets tests force path jumps.
    pub const RECKLESS: Self = Self { reach: 4.0, aim: 1e3, contraction: 1e3, ..Self::FAST };

    /// The same, for a short leg near a singular end, where the noise grows without bound.
    pub fn near_singularity(self) -> Self {
        Self {
            contraction: 5.0 * self.contraction,
            relative_noise: self.aim * self.aim / 10.0,
            shortest: self.aim * self.aim / 100.0,
            most_steps: self.most_steps / 4,
            ..self
        }
    }

    /// The same again, where that noise is known to be up to a thousandth of a step.
    pub fn amid_noise(self) -> Self {
        Self { relative_noise: 3e-3, ..self.near_singularity() }
    }

    /// The same, but giving up after so many steps.
    pub fn with_most_steps(self, most_steps: u32) -> Self {
        Self { most_steps, ..self }
    }
}
