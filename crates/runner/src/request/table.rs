//! The command line's options as data, for the front ends that get them by name.

use serde_json::Value;

use super::Command::{self, Implicitize, Intersect, Member, Sample, Witness};
use crate::job::{MOST_PLANES, MOST_THREADS};
use crate::{Method, Predictor, Simd, StepControl};

/// The values that an option takes.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A whole number, which a job refuses outside this range.
    Whole(u64, u64),
    /// Any number.
    Number,
    /// True or false.
    Flag,
    /// A text.
    Text,
    /// A text, or a list of them.
    Texts,
    /// One of some names.
    Choice(fn() -> Vec<&'static str>),
}

/// An option that names no file.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// As on the command line, with `_` for `-`.
    pub name: &'static str,
    /// Its values.
    pub kind: Kind,
    /// One line on what it does.
    pub help: &'static str,
    commands: &'static [Command],
}

const ALL: &[Command] = &Command::ALL;
const COUNT: Kind = Kind::Whole(1, MOST_PLANES);
const INDEX: Kind = Kind::Whole(0, u64::MAX);

macro_rules! choice {
    ($type:ty) => {
        Kind::Choice(|| <$type>::ALL.iter().map(|value| value.name()).collect())
    };
}

#[rustfmt::skip]
const SETTINGS: &[(&str, Kind, &[Command], &str)] = &[
    ("planes", COUNT, &[Sample], "How many planes; 10 by default."),
    ("points", COUNT, &[Sample], "Enough planes for at least so many points."),
    ("seed", INDEX, ALL, "Fixes every random choice; 0 by default."),
    ("threads", Kind::Whole(1, MOST_THREADS), ALL, "The most threads to use."),
    ("dimension", INDEX, ALL, "Which dimension of the set."),
    ("component", INDEX, &[Sample, Witness, Implicitize], "Only one component, by its index from 0."),
    ("component_a", INDEX, &[Intersect], "Only one component of the first set."),
    ("component_b", INDEX, &[Intersect], "Only one component of the second set."),
    ("simd", choice!(Simd), ALL, "Forces a back end; all give the same bytes."),
    ("max_paths", COUNT, ALL, "The limit on paths in a stage of the first witness set."),
    ("real", Kind::Flag, &[Sample], "Keeps the real points inside a ball, uniformly by volume."),
    ("radius", Kind::Number, &[Sample], "That ball's radius."),
    ("center", Kind::Text, &[Sample], "Its centre, such as `x=1, y=0`."),
    ("shard", Kind::Text, &[Sample], "Only one part of the planes, such as `2/8`."),
    ("condition_numbers", Kind::Flag, &[Sample, Witness], "Reports the points' condition numbers."),
    ("method", choice!(Method), &[Sample], "How the plane moves; offset loses points."),
    ("step_control", choice!(StepControl), &[Sample], "How steps are chosen."),
    ("predictor", choice!(Predictor), &[Sample], "How the next point is guessed."),
    ("h", Kind::Number, &[Sample], "The longest shift."),
    ("epsilon", Kind::Number, &[Sample], "The residual at which Newton's method stops after a shift."),
    ("delta", Kind::Number, &[Sample], "The ratio of residual to shift above which it is shortened."),
    ("rho", Kind::Number, &[Sample], "What shortening leaves of a shift."),
    ("point", Kind::Texts, &[Member], "A point such as `x=1, y=2+3i`, or a list of them."),
    ("points_csv", Kind::Text, &[Member], "The text of a CSV file with a point in each row."),
    ("tolerance", Kind::Number, &[Member], "How near a component must be; 1e-6 by default."),
    ("keep", Kind::Texts, &[Implicitize], "The variables to project on, as `x,y` or as a list."),
];

impl Command {
    /// The options that it takes.
    pub fn settings(self) -> impl Iterator<Item = Setting> {
        let all = SETTINGS.iter().map(|&(name, kind, commands, help)| Setting {
            name,
            kind,
            help,
            commands,
        });
        all.filter(move |setting| setting.commands.contains(&self))
    }
}

impl Kind {
    /// What was expected, if the value is not of this kind.
    pub(super) fn fault(self, value: &Value) -> Option<String> {
        let is_list = || value.as_array().is_some_and(|items| items.iter().all(Value::is_string));
        let (fits, expected) = match self {
            Self::Whole(..) => {
                (value.is_u64(), "a whole number in plain digits, such as 1000".into())
            }
            Self::Number => (value.is_number(), "a number".into()),
            Self::Flag => (value.is_boolean(), "true or false".into()),
            Self::Text => (value.is_string(), "a text".into()),
            Self::Texts => (value.is_string() || is_list(), "a text or a list of texts".into()),
            Self::Choice(names) => (
                value.as_str().is_some_and(|name| names().contains(&name)),
                format!("one of {}", names().join(", ")),
            ),
        };
        (!fits).then_some(expected)
    }
}
