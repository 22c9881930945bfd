//! The paper's Table 1: how the choice of coordinates conditions a polynomial's roots.

use maud::{Markup, html};

use super::group::gather;
use super::range::{ValueRange, entry};
use crate::axis::Axis;
use crate::chart::{ChartSize, Mark, chart, legend};
use crate::{ConditioningRow, layout, text};

const MOST_DEGREES: usize = 500;

type Column = fn(&ConditioningRow) -> f64;
/// The rows of one degree.
type Seeds<'a> = Vec<&'a ConditioningRow>;

const COORDINATES: [&str; 3] = ["with an offset", "without an offset", "in local coordinates"];
const BEST: [Column; 3] = [|r| r.offset_largest, |r| r.no_offset_largest, |r| r.local_root];
const WORST: [Column; 3] = [|r| r.offset_smallest, |r| r.no_offset_smallest, |r| r.local_smallest];

pub(super) fn sections(rows: &[ConditioningRow]) -> Markup {
    let mut all = gather(rows, |row| row.degree);
    all.sort_by_key(|seeds| seeds[0].degree);
    let degrees = &all[..all.len().min(MOST_DEGREES)];
    let lead = "Of the eigenvalues of companion matrices; 1 is best. \
                Lines are medians and bands are ranges, over seeds.";
    let charts = html! {
        (legend(COORDINATES))
        .charts.pair {
            (layout::figure("Smallest", plot(degrees, WORST), "The worst conditioned root."))
            @let caption = "The best root; in local coordinates, the one at the centre.";
            (layout::figure("Largest, and the local root", plot(degrees, BEST), caption))
        }
    };
    html! {
        @if !rows.is_empty() {
            (layout::section("Inverse condition numbers", lead, charts))
            (layout::section("Summary", "Medians and ranges over seeds.", table(degrees)))
            (layout::omission(MOST_DEGREES, all.len(), "degrees"))
        }
    }
}

fn range(seeds: &Seeds, column: Column) -> Option<ValueRange> {
    ValueRange::of(seeds.iter().map(|row| column(row)))
}

fn plot(degrees: &[Seeds], columns: [Column; 3]) -> Markup {
    let trend = |column| {
        let knot = |seeds: &Seeds| Some((seeds[0].degree as f64, range(seeds, column)?.values()));
        degrees.iter().filter_map(knot).collect()
    };
    let marks: Vec<_> =
        columns.into_iter().enumerate().map(|(series, c)| Mark::Trend(series, trend(c))).collect();

    let values = degrees.iter().flatten().flat_map(|row| columns.map(|column| column(row)));
    let least = values.filter(|value| value.is_normal()).fold(0.1, |least, v| v.abs().min(least));
    let x = Axis::through("degree", degrees.iter().map(|seeds| seeds[0].degree as f64));
    chart(
        ChartSize::HALF,
        x,
        Axis::logarithmic("inverse condition number", least / 1.5, 1.5),
        &marks,
    )
}

fn table(degrees: &[Seeds]) -> Markup {
    let head = html! {
        tr { td colspan="2" {} @for name in COORDINATES { th.span colspan="2" { (name) } } }
        tr {
            th { "degree" }
            th { "seeds" }
            @for best in ["largest", "largest", "local root"] { th { (best) } th { "smallest" } }
        }
    };
    let rows = html! {
        @for seeds in degrees {
            tr {
                th scope="row" { (seeds[0].degree) }
                td { (text::count(seeds.len())) }
                @for (best, worst) in BEST.into_iter().zip(WORST) {
                    (entry(range(seeds, best))) (entry(range(seeds, worst)))
                }
            }
        }
    };
    layout::table(head, rows)
}
