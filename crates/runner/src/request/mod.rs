//! A command with its options by name, as the service and Python get it.

mod given;
mod table;

use std::path::Path;

use serde_json::{Map, Value};
use transect_core::C64;

pub use given::OptionError;
pub use table::{Kind, Setting};

use crate::{
    Amount, Error, Input, Job, Method, Options, Predictor, RealOptions, Simd, StepControl,
    TOLERANCE, Tracking,
};
use given::Given;

/// A command that takes an input. Each is the method of [`Job`] of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Command {
    Sample,
    Witness,
    Decompose,
    Member,
    Implicitize,
    Intersect,
}

impl Command {
    /// Every command.
    pub const ALL: [Self; 6] = [
        Self::Sample,
        Self::Witness,
        Self::Decompose,
        Self::Member,
        Self::Implicitize,
        Self::Intersect,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sample => "sample",
            Self::Witness => "witness",
            Self::Decompose => "decompose",
            Self::Member => "member",
            Self::Implicitize => "implicitize",
            Self::Intersect => "intersect",
        }
    }
}

/// The arguments of a job.
#[derive(Clone, Debug)]
pub struct Request {
    /// What to do.
    pub command: Command,
    /// Its options, with no destination.
    pub options: Options,
    /// For `member`, the points.
    pub points: Vec<Vec<C64>>,
    /// For `member`, the tolerance.
    pub tolerance: f64,
    /// For `implicitize`, the variables to keep.
    pub keep: Option<Vec<String>>,
    /// For `intersect`, a component of each side.
    pub components: [Option<usize>; 2],
}

impl Request {
    /// Reads options that are named as on the command line.
    pub fn new(command: Command, input: &Input, named: &Map<String, Value>) -> Result<Self, Error> {
        let given = Given::new(command, named)?;
        let typed = given.texts("point").unwrap_or_default();
        let mut points =
            typed.iter().map(|text| input.read_point(text)).collect::<Result<Vec<_>, _>>()?;
        if let Some(table) = given.text("points_csv") {
            points.extend(input.read_points(Path::new("points_csv"), Ok(table.as_bytes()))?);
        }
        Ok(Self {
            command,
            options: options(&given, input)?,
            points,
            tolerance: given.number("tolerance").unwrap_or(TOLERANCE),
            keep: given.texts("keep").map(|texts| texts.into_iter().map(String::from).collect()),
            components: ["component_a", "component_b"].map(|name| given.index(name)),
        })
    }

    /// Finds the faults that show without computing, which the job itself would report too.
    pub fn check(&self, job: &Job) -> Result<(), Error> {
        job.check_given_dimension(self.options.dimension)?;
        match self.command {
            Command::Sample => job.check_real().and_then(|()| job.check_amount(1)),
            Command::Member if self.points.is_empty() => Err(OptionError::NoPoints.into()),
            Command::Member => job.check_points(&self.points, self.tolerance),
            Command::Implicitize => Ok(job.input.kept(self.keep.as_deref()).map(drop)?),
            _ => Ok(()),
        }
    }
}

fn options(given: &Given, input: &Input) -> Result<Options, Error> {
    if given.has("planes") && given.has("points") {
        return Err(OptionError::PlanesAndPoints.into());
    }
    let real = given.flag("real");
    if let Some(name) = ["radius", "center"].into_iter().find(|name| !real && given.has(name)) {
        return Err(OptionError::NeedsReal(name).into());
    }
    let center = given.text("center").map(|text| input.read_center(text)).transpose()?;
    let [h, epsilon, delta, rho] = ["h", "epsilon", "delta", "rho"].map(|name| given.number(name));
    let tracking = Tracking {
        method: given.choice("method", Method::ALL, Method::name).unwrap_or_default(),
        predictor: given.choice("predictor", Predictor::ALL, Predictor::name),
        step_control: given
            .choice("step_control", StepControl::ALL, StepControl::name)
            .unwrap_or_default(),
        h,
        epsilon,
        delta,
        rho,
    };
    Ok(Options {
        amount: given
            .whole("planes")
            .map(Amount::Planes)
            .or(given.whole("points").map(Amount::Points)),
        seed: given.whole("seed").unwrap_or_default(),
        threads: given.index("threads"),
        dimension: given.index("dimension"),
        component: given.index("component"),
        simd: given.choice("simd", Simd::ALL, Simd::name).unwrap_or_default(),
        real: real.then(|| RealOptions { radius: given.number("radius"), center }),
        tracking,
        condition_numbers: given.flag("condition_numbers"),
        shard: given.shard()?,
        max_paths: given.whole("max_paths"),
        ..Options::default()
    })
}
