//! Points that a user types or lists in a table.

use num_traits::ToPrimitive;
use thiserror::Error;
use transect_core::C64;

use super::decode::decode;
use super::error::{ReadError, quote};
use super::syntax::spelling;

/// Further out, the squares of coordinates would overflow.
const LARGEST: f64 = 1e100;

/// Why points cannot be read. Each message is its documentation.
#[derive(Clone, Debug, Error, PartialEq)]
#[allow(missing_docs)]
pub enum PointError {
    #[error(transparent)]
    Encoding(Box<ReadError>),
    #[error("line {line}: {source}")]
    Row { line: u64, source: Box<PointError> },
    #[error("{0} is not a number such as 2, -1/3 or 1.5e-3+2i")]
    NotANumber(String),
    #[error("{0} is too large: the limit is 1e100")]
    TooLarge(String),
    #[error("{name} is not a variable; they are {variables}")]
    Unknown { name: String, variables: String },
    #[error("{0} is given twice")]
    Repeated(String),
    #[error("{0} is not given")]
    Missing(String),
    #[error("expected {expected} values, but there are {found}")]
    Count { expected: usize, found: usize },
    #[error("there are no points")]
    Empty,
}

/// Reads `x=1, y=2+3i`, or the values alone in the order of the variables.
pub fn read_point(text: &str, variables: &[String]) -> Result<Vec<C64>, PointError> {
    typed(text, variables, Naming::All)
}

/// Reads a point such as `x=1`, in which the variables that are not named are zero.
pub fn read_partial_point(text: &str, variables: &[String]) -> Result<Vec<C64>, PointError> {
    typed(text, variables, Naming::Some)
}

/// Which names there must and may be.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Some,
    All,
    AllAndLabels,
}

/// Splits a list at its commas and semicolons, except those within a name such as `x[1,2]`.
pub fn fields(text: &str) -> impl Iterator<Item = &str> {
    let mut open = false;
    text.split(move |character| {
        open = matches!(character, '[' | '{') || open && !matches!(character, ']' | '}');
        !open && matches!(character, ',' | ';')
    })
}

fn typed(text: &str, variables: &[String], naming: Naming) -> Result<Vec<C64>, PointError> {
    let text = text.trim().trim_end_matches([',', ';']);
    let bare = ["()", "[]", "{}"].iter().find_map(|pair| {
        let inner = text.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..])?;
        (!inner.contains(&pair[1..])).then_some(inner)
    });
    let fields: Vec<_> = fields(bare.unwrap_or(text)).collect();
    if !text.contains('=') {
        return Columns::in_order(variables).point(&fields, false);
    }
    let (names, values): (Vec<_>, Vec<_>) =
        fields.iter().map(|f| f.split_once('=').unwrap_or((f, ""))).unzip();
    Columns::named(&names, variables, naming)?.point(&values, false)
}

/// Reads a CSV file with a point in each row. Its header names `x`, or `x_re` and `x_im`.
pub fn read_points(bytes: &[u8], variables: &[String]) -> Result<Vec<Vec<C64>>, PointError> {
    let text = decode(bytes).map_err(|error| PointError::Encoding(Box::new(error)))?.text;
    // Only the lines before the table are comments: a row may start with an error such as #DIV/0!.
    let is_preamble =
        |line: &&str| line.trim().is_empty() || line.starts_with("# ") || line.starts_with("sep=");
    let preamble: usize = text.split_inclusive('\n').take_while(is_preamble).map(str::len).sum();
    let first = text[preamble..].lines().next().unwrap_or_default();
    let delimiter = b"\t;".iter().copied().find(|&byte| first.contains(char::from(byte)));
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(delimiter.unwrap_or(b','));
    let (mut columns, mut points) = (None, Vec::new());
    // Text in memory, with rows of any length, leaves the reader nothing to fail on.
    for record in reader.from_reader(&text.as_bytes()[preamble..]).records().flatten() {
        let cells: Vec<_> = record.iter().map(str::trim).collect();
        let start = preamble + record.position().map_or(0, |position| position.byte() as usize);
        let at_line = |source| {
            let skipped = text[start..].lines().take_while(|line| line.is_empty());
            let line = (text[..start].lines().count() + skipped.count()) as u64 + 1;
            PointError::Row { line, source: Box::new(source) }
        };
        if cells.iter().all(|cell| cell.is_empty()) {
            continue;
        }
        let decimal_comma = delimiter.is_some();
        if columns.is_none() && cells.iter().any(|cell| number(cell, decimal_comma).is_err()) {
            columns =
                Some(Columns::named(&cells, variables, Naming::AllAndLabels).map_err(at_line)?);
            continue;
        }
        let columns = columns.get_or_insert_with(|| Columns::in_order(variables));
        points.push(columns.point(&cells, decimal_comma).map_err(at_line)?);
    }
    if points.is_empty() { Err(PointError::Empty) } else { Ok(points) }
}

/// For each column, the variable that it adds to and the factor; none for a label.
struct Columns {
    targets: Vec<Option<(usize, C64)>>,
    variables: usize,
}

impl Columns {
    fn in_order(variables: &[String]) -> Self {
        let targets = (0..variables.len()).map(|index| Some((index, C64::ONE))).collect();
        Self { targets, variables: variables.len() }
    }

    fn named(names: &[&str], variables: &[String], naming: Naming) -> Result<Self, PointError> {
        let table = naming == Naming::AllAndLabels;
        let find = |name: &str| variables.iter().position(|variable| *variable == spelling(name));
        let split = |name: &str| {
            let parts = [("_re", C64::ONE), ("_im", C64::I)];
            parts.iter().find_map(|&(suffix, unit)| Some((find(name.strip_suffix(suffix)?)?, unit)))
        };
        let mut targets = Vec::new();
        for name in names.iter().map(|name| name.trim()) {
            // A variable called `path` has columns of its own beside that label.
            let shadowed = table && names.contains(&&format!("{name}_re")[..]);
            let whole = find(name).filter(|_| !shadowed).map(|index| (index, C64::ONE));
            let target = whole.or_else(|| split(name));
            // A table may have other columns, but one like `x_imag` is more likely a slip.
            let stem = name.split('_').next().filter(|_| !shadowed).map(str::to_lowercase);
            let suspect = variables.iter().any(|variable| Some(variable.to_lowercase()) == stem);
            if target.is_none() && (suspect || !table) {
                return Err(PointError::Unknown {
                    name: quote(name),
                    variables: variables.join(", "),
                });
            }
            if target.is_some() && targets.contains(&target) {
                return Err(PointError::Repeated(quote(name)));
            }
            targets.push(target);
        }
        match (0..variables.len()).find(|&index| !targets.contains(&Some((index, C64::ONE)))) {
            Some(index) if naming != Naming::Some => {
                Err(PointError::Missing(quote(&variables[index])))
            }
            _ => Ok(Self { targets, variables: variables.len() }),
        }
    }

    fn point(&self, cells: &[&str], decimal_comma: bool) -> Result<Vec<C64>, PointError> {
        if cells.len() != self.targets.len() {
            return Err(PointError::Count { expected: self.targets.len(), found: cells.len() });
        }
        let mut point = vec![C64::ZERO; self.variables];
        for (cell, target) in cells.iter().zip(&self.targets) {
            if let Some((variable, factor)) = target {
                point[*variable] += factor * number(cell, decimal_comma)?;
            }
        }
        Ok(point)
    }
}

/// A complex number as Python or MATLAB prints it, or a constant in the syntax of equations.
fn number(text: &str, decimal_comma: bool) -> Result<C64, PointError> {
    let plain = if decimal_comma { text.trim().replace(',', ".") } else { text.trim().to_owned() };
    let bare = plain.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&plain);
    let expression = || {
        let system = super::read_text(&format!("({plain}) + t;")).ok()?.system;
        let ([_], [equation]) = (system.variables(), system.equations()) else { return None };
        (system.parts().is_empty() && !plain.contains(['t', '=', ';'])).then_some(())?;
        let constant = equation.terms().find(|term| term.0.powers().is_empty());
        constant.map_or(Some(C64::ZERO), |(_, value)| {
            Some(C64::new(value.re.to_f64()?, value.im.to_f64()?))
        })
    };
    match bare.parse::<C64>().ok().or_else(expression) {
        Some(value) if value.l1_norm() <= LARGEST => Ok(value),
        Some(value) if !value.is_nan() => Err(PointError::TooLarge(quote(text.trim()))),
        _ => Err(PointError::NotANumber(quote(text.trim()))),
    }
}
