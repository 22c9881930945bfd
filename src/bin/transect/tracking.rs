//! The arguments that choose a method.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use transect_runner::{Method, Predictor, StepControl, Tracking};

#[derive(Args)]
#[command(next_help_heading = "Methods, for comparison")]
pub struct TrackingArguments {
    /// How the plane moves, and the corrector's coordinates; offset loses points
    #[arg(long, default_value = "local", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// Choose steps beforehand, or by the success of Newton's method alone
    #[arg(long, value_name = "CONTROL", default_value = "a-priori")]
    #[arg(value_parser = one_of(StepControl::ALL, StepControl::name))]
    step_control: StepControl,
    /// How the next point is guessed [default: shift for offset, else pade]
    #[arg(long, value_parser = one_of(Predictor::ALL, Predictor::name))]
    predictor: Option<Predictor>,
    /// The longest shift [default: 0.1]
    #[arg(long)]
    h: Option<f64>,
    /// The residual at which Newton's method stops after a shift [default: 1e-8]
    #[arg(long)]
    epsilon: Option<f64>,
    /// The ratio of residual to shift above which it is shortened beforehand [default: 1]
    #[arg(long)]
    delta: Option<f64>,
    /// What shortening leaves of a shift [default: 0.5]
    #[arg(long)]
    rho: Option<f64>,
}

impl TrackingArguments {
    pub fn tracking(&self) -> Tracking {
        let Self { method, step_control, predictor, h, epsilon, delta, rho } = *self;
        Tracking { method, predictor, step_control, h, epsilon, delta, rho }
    }
}

pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value)))
        .try_map(move |text| all.iter().copied().find(|&value| name(value) == text).ok_or(text))
}
