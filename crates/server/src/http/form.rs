//! The commands and fields of the page's form, made from the runner's tables.
//!
//! A field's `name` is its option. `form.js` shows a field if the chosen command is among its
//! `data-commands` and its `data-needs` holds, and reads it as its `data-type` says.

use maud::{Markup, html};
use transect_runner::{FrontEnd, Need, OptionSpec, ValueKind};

use crate::job::Task;

/// The options that share one field, whose name a menu beside it chooses.
const AMOUNTS: [&str; 2] = ["planes", "points"];

/// The page, with each of its three slots filled.
pub fn filled(page: &str) -> String {
    let offered = OptionSpec::all().iter().filter(|spec| {
        spec.is_on(FrontEnd::Service) && !commands(spec).is_empty() && !AMOUNTS.contains(&spec.name)
    });
    let (mut front, mut folded): (Vec<_>, Vec<_>) =
        offered.partition(|spec| spec.front_rank.is_some());
    front.sort_by_key(|spec| spec.front_rank);
    // A field that fills a row would leave a gap among the narrow ones.
    folded.sort_by_key(|spec| (spec.kind != ValueKind::InputFile, spec.kind == ValueKind::Flag));
    let menu = html! {
        @for task in Task::all() {
            option value=(task.name()) { (task.name()) ": " (task.menu_entry) }
        }
    };
    let front = html! { (amount()) @for spec in front { (field(spec)) } };
    let folded = html! { @for spec in folded { (field(spec)) } };
    page.replace("<!-- commands -->", &menu.into_string())
        .replace("<!-- fields -->", &front.into_string())
        .replace("<!-- folded fields -->", &folded.into_string())
}

/// The names of the service's commands that take an option.
fn commands(spec: &OptionSpec) -> String {
    let takers = Task::all().filter(|task| spec.is_taken_by(task.command));
    takers.map(Task::name).collect::<Vec<_>>().join(" ")
}

fn amount() -> Markup {
    let units = AMOUNTS.map(OptionSpec::named);
    let commands = commands(units[0]);
    html! {
        label data-commands=(commands) {
            "How many" input #amount name=(units[0].name) data-type="integer";
        }
        label data-commands=(commands) {
            "Counted in"
            select #unit {
                @for unit in units { option data-placeholder=(unit.hint()) { (unit.name) } }
            }
        }
    }
}

fn field(spec: &OptionSpec) -> Markup {
    let (name, label, hint) = (spec.key(FrontEnd::Service), &spec.label, spec.hint());
    let needs = spec.need.map(|need| match need {
        Need::Flag(flag) => flag,
        Need::Shift => "shift",
    });
    let labelled = |class: Option<&str>, content: Markup| {
        html! { label class=[class] data-commands=(commands(spec)) data-needs=[needs] { (content) } }
    };
    let line = |data_type: Option<&str>| {
        html! { (label) input name=(name) data-type=[data_type] placeholder=(hint); }
    };
    match &spec.kind {
        ValueKind::Whole => labelled(None, line(Some("integer"))),
        ValueKind::Number => labelled(None, line(Some("number"))),
        ValueKind::Shard => labelled(None, line(None)),
        ValueKind::Text | ValueKind::Names => labelled(Some("double"), line(None)),
        ValueKind::Flag => {
            labelled(Some("check wide"), html! { input name=(name) type="checkbox"; (label) })
        }
        ValueKind::Texts => labelled(
            Some("wide"),
            html! { (label) textarea name=(name) data-type="lines" rows="4" placeholder=(hint) {} },
        ),
        // The first entry stands for the default, and sends nothing.
        ValueKind::Choice(choices) => labelled(
            None,
            html! {
                (label)
                select name=(name) {
                    option value="" { (hint) }
                    @for choice in choices.iter().filter(|&&choice| choice != hint) {
                        option { (choice) }
                    }
                }
            },
        ),
        ValueKind::InputFile => html! {
            div.wide data-commands=(commands(spec)) data-needs=[needs] {
                div.heading {
                    label for=(name) { (label) }
                    button.link type="button" data-fills=(name) { "Load a file…" }
                }
                textarea id=(name) name=(name) rows="3" placeholder=(hint) {}
            }
        },
        ValueKind::OutputFile => unreachable!("the service writes no file that a request names"),
    }
}
