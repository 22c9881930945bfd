//! A job, as it is submitted and as it is shown.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Map, Value};
use transect_runner::{Command, Error, Input, Request};
use utoipa::ToSchema;

use crate::Limits;

/// What a job can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[schema(as = Command)]
pub enum Task {
    Sample,
    Witness,
    Decompose,
    Member,
    Implicitize,
}

impl Task {
    pub const ALL: [Self; 5] =
        [Self::Sample, Self::Witness, Self::Decompose, Self::Member, Self::Implicitize];

    pub fn command(self) -> Command {
        match self {
            Self::Sample => Command::Sample,
            Self::Witness => Command::Witness,
            Self::Decompose => Command::Decompose,
            Self::Member => Command::Member,
            Self::Implicitize => Command::Implicitize,
        }
    }
}

/// Where a job stands. The last three are ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

impl State {
    pub const ALL: [Self; 5] =
        [Self::Queued, Self::Running, Self::Done, Self::Failed, Self::Cancelled];

    pub fn name(self) -> &'static str {
        ["queued", "running", "done", "failed", "cancelled"][self as usize]
    }

    pub fn has_ended(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

/// A form of a result. `paths` is the CSV file of `--paths`, and `html` is the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Json,
    Csv,
    Npy,
    Mat,
    M2,
    Phc,
    Transect,
    Paths,
    Txt,
    Html,
}

/// What a client submits.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with command, input and options")]
pub struct Submission {
    pub command: Task,
    pub input: String,
    #[serde(default)]
    pub options: Map<String, Value>,
}

impl Submission {
    /// Reads the input and the options.
    pub fn read(&self, limits: &Limits) -> Result<(Input, Request), Error> {
        let input = Input::from_reader("input", self.input.as_bytes())?;
        let mut request = Request::new(self.command.command(), &input, &self.options)?;
        request.options.most_points = Some(limits.points);
        Ok((input, request))
    }
}

/// A job.
#[derive(Debug, Serialize, ToSchema)]
pub struct Job {
    pub id: String,
    pub command: Task,
    pub state: State,
    /// The share of the planes or real points that are done. Before sampling it is 0.
    #[schema(minimum = 0, maximum = 1)]
    pub progress: f64,
    /// What a running job is doing.
    #[schema(required)]
    pub phase: Option<&'static str>,
    /// What `--json` prints, once the job is done. Its `complete` says whether all is verified.
    #[schema(value_type = Option<Object>, required)]
    pub summary: Option<Box<RawValue>>,
    /// Why it failed.
    #[schema(required)]
    pub error: Option<String>,
    /// As they were submitted. A list of jobs leaves out those over a kilobyte.
    #[schema(value_type = Object)]
    pub options: Map<String, Value>,
    /// The start of the input.
    pub title: String,
    #[schema(format = DateTime)]
    pub submitted: String,
    /// The time for which it has run.
    pub seconds: f64,
    /// The forms in which its result can be fetched. Unless it is done, they need `partial=true`.
    pub formats: Vec<Format>,
}

impl Job {
    /// The formats of this job's result, given that it has one.
    pub fn possible_formats(&self) -> Vec<Format> {
        use Format::{Csv, Html, Json, M2, Mat, Npy, Paths, Phc, Transect, Txt};
        #[derive(Deserialize)]
        struct Sizes {
            planes: Option<u64>,
            degree: u64,
            ball: Option<serde::de::IgnoredAny>,
        }
        let sizes =
            self.summary.as_ref().and_then(|text| serde_json::from_str::<Sizes>(text.get()).ok());
        let is_one_set =
            sizes.is_some_and(|s| s.planes.unwrap_or(1) == 1 && s.degree > 0 && s.ball.is_none());
        let mut formats = match self.command {
            Task::Sample => vec![Json, Csv, Npy, Mat, M2, Phc, Transect, Paths, Html],
            Task::Witness => vec![Json, Csv, Npy, Mat, M2, Phc, Transect, Html],
            Task::Decompose => vec![Json, Csv, Transect],
            Task::Member => vec![Json],
            Task::Implicitize => vec![Json, Txt],
        };
        formats.retain(|&format| format != Phc || is_one_set);
        formats
    }
}
