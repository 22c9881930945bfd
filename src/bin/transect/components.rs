//! The tables of `decompose` and `member`.

use transect_runner::{ComponentSummary, DecomposeSummary, MemberSummary, to_json};

use crate::display::{Printout, list, table, yes_or_no};

impl Printout {
    pub fn of_decomposition(summary: DecomposeSummary, json: bool) -> Self {
        let text = if json { to_json(&summary) } else { decomposition_table(&summary) };
        Self { text, warnings: summary.warnings, complete: summary.complete }
    }

    pub fn of_membership(summary: MemberSummary, json: bool) -> Self {
        let rows =
            summary.points.iter().enumerate().map(|(index, point)| match &point.components[..] {
                [] => format!("point {index}: not a member\n"),
                [one] => format!("point {index}: on component {one}\n"),
                several => format!("point {index}: on components {}\n", list(several)),
            });
        let text = if json { to_json(&summary) } else { rows.collect() };
        Self { text, warnings: summary.warnings, complete: summary.complete }
    }
}

/// Consecutive components that look alike share a row.
fn decomposition_table(summary: &DecomposeSummary) -> String {
    let count = match summary.components.len() {
        0 => "none (the empty set)".to_owned(),
        count => count.to_string(),
    };
    let mut text = table(&[
        ("variables", list(&summary.variables)),
        ("components", count),
        ("complete", yes_or_no(summary.complete)),
        ("spent", format!("{} loops, {} paths", summary.loops, summary.paths)),
    ]);
    let row = |cells: [&str; 5]| {
        let [index, dimension, degree, multiplicity, trace] = cells;
        format!("{index:14}{dimension:>9}{degree:>8}{multiplicity:>14}{trace:>16}\n")
    };
    if !summary.components.is_empty() {
        text += "\n";
        text += &row(["index", "dimension", "degree", "multiplicity", "trace residual"]);
    }
    let (shape, mut first) = (|c: &ComponentSummary| (c.dimension, c.degree, c.multiplicity), 0);
    for alike in summary.components.chunk_by(|a, b| shape(a) == shape(b)) {
        let (dimension, degree, multiplicity) = shape(&alike[0]);
        let last = first + alike.len() - 1;
        let index = if last == first { first.to_string() } else { format!("{first} to {last}") };
        let multiplicity = multiplicity.map_or("-".to_owned(), |length| length.to_string());
        let trace = alike.iter().map(|component| component.trace_residual).fold(0.0, f64::max);
        let trace = if dimension == 0 { "-".to_owned() } else { format!("{trace:.0e}") };
        text += &row([&index, &dimension.to_string(), &degree.to_string(), &multiplicity, &trace]);
        first = last + 1;
    }
    text
}
