//! What a user can choose about tracking.

use std::fmt;

macro_rules! named {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line and in files.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

named! {
    /// How the plane moves, and in which coordinates points are corrected.
    Method {
        /// All points follow one family of planes, in local intrinsic coordinates.
        #[default]
        Local = "local",
        /// Guan and Verschelde's algorithm. Each point moves its own plane, so some arrive together.
        Offset = "offset",
        /// One family of planes, in global intrinsic coordinates.
        Global = "global",
        /// One family of planes, given by linear equations beside the system's.
        Extrinsic = "extrinsic",
    }
}

named! {
    /// How the next point of a path is guessed.
    Predictor {
        /// By a Padé approximant of the path.
        #[default]
        Pade = "pade",
        /// By shifting the point a distance `h`, onto the next plane.
        Shift = "shift",
    }
}

named! {
    /// How the size of a step is chosen.
    StepControl {
        /// Before any Newton iteration is spent on the step.
        #[default]
        APriori = "a-priori",
        /// By the success or failure of Newton's method alone.
        Feedback = "feedback",
    }
}

/// A method with its settings. What is not set takes its default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tracking {
    /// The method.
    pub method: Method,
    /// By default the shift for the offset method, and Padé's for the others.
    pub predictor: Option<Predictor>,
    /// The step control.
    pub step_control: StepControl,
    /// See [`ShiftSettings`].
    pub h: Option<f64>,
    /// See [`ShiftSettings`].
    pub epsilon: Option<f64>,
    /// See [`ShiftSettings`].
    pub delta: Option<f64>,
    /// See [`ShiftSettings`].
    pub rho: Option<f64>,
}

/// The inputs of Guan and Verschelde's Algorithms 1 and 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShiftSettings {
    /// The longest step.
    pub h: f64,
    /// The residual at which Newton's method stops.
    pub epsilon: f64,
    /// The ratio of residual to step above which a step is shortened beforehand.
    pub delta: f64,
    /// What a reduction leaves of a step.
    pub rho: f64,
}

impl Tracking {
    /// The predictor in effect.
    pub fn predictor(&self) -> Predictor {
        let usual = if self.method == Method::Offset { Predictor::Shift } else { Predictor::Pade };
        self.predictor.unwrap_or(usual)
    }

    /// The settings of the shift predictor in effect.
    pub fn shift(&self) -> ShiftSettings {
        ShiftSettings {
            h: self.h.unwrap_or(0.1),
            epsilon: self.epsilon.unwrap_or(1e-8),
            delta: self.delta.unwrap_or(1.0),
            rho: self.rho.unwrap_or(0.5),
        }
    }
}

/// The method's name, then whatever else differs from the default method's tracking.
impl fmt::Display for Tracking {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.method.name())?;
        if self.step_control != StepControl::APriori {
            write!(formatter, " {}", self.step_control.name())?;
        }
        if self.predictor() == Predictor::Shift {
            let ShiftSettings { h, epsilon, delta, rho } = self.shift();
            write!(formatter, " shift h={h:?} epsilon={epsilon:?} delta={delta:?} rho={rho:?}")?;
        }
        Ok(())
    }
}
