//! How each front end spells an option in a message.
//!
//! A message is put together from these spellings, and is never rewritten afterwards. So a user's
//! own text stays as it is, even a file called `--out`.

use super::{OptionSpec, ValueKind};
use crate::Command;

/// Where a request comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrontEnd {
    /// The `transect` command.
    CommandLine,
    /// The Rust crate.
    Library,
    /// The Python package.
    Python,
    /// The job service, with its web page.
    Service,
}

/// A value that a message advises for an option.
#[derive(Clone, Copy, Debug)]
pub enum Argument<'a> {
    /// A flag, turned on.
    On,
    /// A text, or the name of a choice.
    Text(&'a str),
    /// A word that stands for a value of the user's choosing, such as `K`.
    Any(&'a str),
}

impl FrontEnd {
    /// Whether this front end has the option, so that advice to use it can be followed.
    pub fn offers(self, name: &str) -> bool {
        OptionSpec::named(name).is_on(self)
    }

    /// An option's name: `--max-paths` or `max_paths`.
    pub fn option(self, name: &str) -> String {
        let spec = OptionSpec::named(name);
        match self {
            Self::CommandLine => format!("--{}", spec.flag),
            _ => spec.key(self).to_owned(),
        }
    }

    /// An option with a value: `--out a.csv`, `.out("a.csv")`, `out="a.csv"` or `"out": "a.csv"`.
    pub fn setting(self, name: &str, argument: Argument) -> String {
        let option = self.option(name);
        let is_choice = matches!(OptionSpec::named(name).kind, ValueKind::Choice(_));
        let value = match (self, argument) {
            (Self::CommandLine, Argument::On) => return option,
            (Self::Python, Argument::On) => "True".to_owned(),
            (_, Argument::On) => "true".to_owned(),
            (_, Argument::Any(word)) | (Self::CommandLine, Argument::Text(word)) => word.to_owned(),
            (Self::Library, Argument::Text(choice)) if is_choice => {
                format!("{}::{}", camel_case(name), camel_case(choice))
            }
            (_, Argument::Text(text)) => format!("{text:?}"),
        };
        match self {
            Self::CommandLine => format!("{option} {value}"),
            Self::Library => format!(".{option}({value})"),
            Self::Python => format!("{option}={value}"),
            Self::Service => format!("{option:?}: {value}"),
        }
    }

    /// A command with options, in backticks: `sample --resume` or `sample(..., resume=True)`.
    ///
    /// A user of the service can run the command line on a result, so options that the service
    /// lacks are advised in that form.
    pub fn call(self, command: Command, settings: &[(&str, Argument)]) -> String {
        let name = command.name();
        let each = |front_end: Self, separator| {
            let settings = settings.iter().map(|&(name, value)| front_end.setting(name, value));
            settings.collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::CommandLine => format!("`{name} {}`", each(self, " ")),
            Self::Library => format!("`{name}(..){}`", each(self, "")),
            Self::Python => format!("`{name}(..., {})`", each(self, ", ")),
            Self::Service if settings.iter().all(|(name, _)| self.offers(name)) => {
                format!("`{name}` with {}", each(self, ", "))
            }
            Self::Service => format!("`transect {name} {}`", each(Self::CommandLine, " ")),
        }
    }
}

fn camel_case(words: &str) -> String {
    words.split(['_', '-']).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
