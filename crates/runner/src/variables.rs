//! Variables that a user names: to keep them, or to put them in order.

use transect_formats::limits::VARIABLES;

use crate::{Error, Input};

/// Why some names were refused. Each message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum NamesError {
    #[error("--keep names {name:?}, which is none of the variables: {}", variables.join(", "))]
    Unknown { name: String, variables: Vec<String> },
    #[error("{option} names {name:?} twice")]
    Repeated { option: &'static str, name: String },
    #[error("--keep must name at least one variable")]
    Nothing,
    #[error("variables lacks {name:?}, which the equations have")]
    Lacking { name: String },
    #[error("variables has {name:?}, which cannot be the name of a variable")]
    NoName { name: String },
    #[error("the variables of a witness set cannot be changed, and are {}", variables.join(", "))]
    Fixed { variables: Vec<String> },
}

/// The names in some texts such as `x, y`.
fn distinct(option: &'static str, texts: &[String]) -> Result<Vec<String>, NamesError> {
    let mut names = Vec::new();
    for name in texts.iter().flat_map(|text| transect_formats::fields(text)) {
        let name = name.trim().replace(", ", ",");
        if names.contains(&name) {
            return Err(NamesError::Repeated { option, name });
        }
        names.push(name);
    }
    Ok(names)
}

fn is_name(name: &str) -> bool {
    let read = transect_formats::read(format!("0*({name});").as_bytes());
    read.is_ok_and(|input| input.system.variables() == [name])
}

impl Input {
    /// The indices of the variables to keep; of all, if none are named.
    pub(crate) fn kept(&self, keep: Option<&[String]>) -> Result<Vec<usize>, NamesError> {
        let all = self.variables();
        let Some(keep) = keep else { return Ok((0..all.len()).collect()) };
        let index = |name: String| match all.iter().position(|variable| *variable == name) {
            Some(index) => Ok(index),
            None => Err(NamesError::Unknown { name, variables: all.to_vec() }),
        };
        let kept: Vec<_> =
            distinct("--keep", keep)?.into_iter().map(index).collect::<Result<_, _>>()?;
        if kept.is_empty() { Err(NamesError::Nothing) } else { Ok(kept) }
    }

    /// The same equations in these variables, which may be more than they have.
    pub fn with_variables(&self, texts: &[String]) -> Result<Self, Error> {
        let (names, own) = (distinct("variables", texts)?, self.variables());
        if names.len() > VARIABLES {
            let (value, most) = (names.len() as u64, VARIABLES as u64);
            return Err(Error::TooMany { option: "the number of variables", value, most });
        }
        if names == own {
            return Ok(self.clone());
        }
        let stranger = names.iter().find(|name| !own.contains(name) && !is_name(name)).cloned();
        let lacking = own.iter().find(|name| !names.contains(name)).cloned();
        Err(Error::Names(match (stranger, lacking) {
            _ if self.set.is_some() => NamesError::Fixed { variables: own.to_vec() },
            (Some(name), _) => NamesError::NoName { name },
            (_, Some(name)) => NamesError::Lacking { name },
            (None, None) => {
                let system = self.system.led_by(names);
                return Ok(Self { system, set: None, warnings: self.warnings.clone() });
            }
        }))
    }
}
