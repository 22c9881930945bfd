//! Puts a typed status into words, for every front end.

use transect_core::status::{Doubt, Operand, Status, Warning};

/// A sentence for each doubt, and then for each warning.
pub(crate) fn sentences(status: &Status) -> Vec<String> {
    status.doubts().iter().map(of_doubt).chain(status.warnings().iter().map(of_warning)).collect()
}

/// All of a status as one clause of a longer message.
pub(crate) fn clause(status: &Status) -> String {
    sentences(status).join("; ")
}

fn of_doubt(doubt: &Doubt) -> String {
    match doubt {
        Doubt::UnconfirmedPoints { codimension, points } => format!(
            "{points} of the points in codimension {codimension} could not be confirmed as regular \
             or as multiple solutions"
        ),
        Doubt::FailedPaths { codimension, paths } => format!(
            "{paths} of the paths to codimension {codimension} could not be followed to an end, so \
             points or whole components may be missing"
        ),
        Doubt::NearHorizon { exponent } => format!(
            "paths that head for infinity could be followed only to about 1e{exponent}, so distant \
             solutions may be missing"
        ),
        Doubt::FailedTraceTest { codimension } => {
            format!(
                "the points in codimension {codimension} fail the trace test, so some are missing"
            )
        }
        Doubt::RejectedPoints { points, of, first } => format!(
            "left out {points} of the {of} points as repeated, or not on the equations and the \
             plane; the first is number {first}"
        ),
        Doubt::UnverifiedComponent { index: None } => {
            "this is not known to be one whole component".to_owned()
        }
        Doubt::UnverifiedComponent { index: Some(index) } => {
            format!("component {index} is not known to be one whole component")
        }
        Doubt::UnsettledMultiplicity { index } => {
            format!("component {index} has a multiplicity that could not be settled")
        }
        Doubt::Operand { operand, doubts } => {
            let name = if *operand == Operand::A { "A" } else { "B" };
            format!(
                "{name} is not verified: {}",
                Vec::from_iter(doubts.iter().map(of_doubt)).join("; ")
            )
        }
        Doubt::Recorded(sentence) => sentence.clone(),
    }
}

fn of_warning(warning: &Warning) -> String {
    match warning {
        Warning::Horizon { distance } => format!(
            "an isolated solution over {distance:.0e} times further out than the coefficients \
             suggest could not be told from a point at infinity"
        ),
        Warning::AlmostSolution { dimension } => format!(
            "a set of dimension {dimension} solves the equations almost but not exactly; \
             coefficients count as exact, so write rounded ones as fractions or with 40 digits"
        ),
        Warning::DiscoveredPoints { points } => {
            format!("loops found {points} points that the witness set lacked")
        }
        Warning::AlmostSplits { index } => format!(
            "component {index} would split if the coefficients changed by a rounding error; they \
             count as exact"
        ),
        Warning::NoComponent { dimension } => format!("no component has dimension {dimension}"),
        Warning::Recorded(sentence) => sentence.clone(),
    }
}
