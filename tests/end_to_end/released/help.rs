//! Every command line that the release's help describes still works. The wording may change.

use std::collections::BTreeSet;

use super::stored_text;

/// What a page of help lets a user write, and what it makes the user write.
#[derive(Default)]
struct Page {
    offers: BTreeSet<String>,
    demands: BTreeSet<String>,
}

impl Page {
    fn parse(help: &str) -> Self {
        let (mut page, mut positionals) = (Self::default(), 0);
        for section in help.split("\n\n") {
            let (heading, body) = section.split_once(':').unwrap_or_default();
            match heading {
                "Usage" => page.demands.extend(required_options(body)),
                "Commands" => page.offers.extend(
                    entries(body)
                        .iter()
                        .map(|entry| format!("the command {}", entry.split(' ').next().unwrap())),
                ),
                "Arguments" => {
                    for entry in entries(body) {
                        positionals += 1;
                        page.add_positional(&format!("argument {positionals}"), &entry);
                    }
                }
                _ => {
                    let options = entries(body).into_iter().filter(|entry| entry.starts_with('-'));
                    options.for_each(|entry| page.add_option(&entry));
                }
            }
        }
        page
    }

    fn add_positional(&mut self, name: &str, entry: &str) {
        if entry.starts_with('<') {
            self.demands.insert(name.to_owned());
        }
        self.offers.insert(name.to_owned());
        self.add_details(name, entry);
    }

    fn add_option(&mut self, entry: &str) {
        let syntax = entry.split("  ").next().unwrap();
        let value = if syntax.contains('<') { "with a value" } else { "without a value" };
        for name in syntax.split([',', ' ', '.']).filter(|word| word.starts_with('-')) {
            self.offers.insert(format!("{name} {value}"));
            self.add_details(name, entry);
        }
    }

    fn add_details(&mut self, name: &str, entry: &str) {
        if entry.split("  ").next().unwrap().ends_with("...") {
            self.offers.insert(format!("{name} repeated"));
        }
        for value in note(entry, "possible values").into_iter().flat_map(|list| list.split(", ")) {
            self.offers.insert(format!("{name} {value}"));
        }
        // A default of several words is a description, not a value.
        if let Some(default) = note(entry, "default").filter(|text| !text.contains(' ')) {
            let spelled = default.parse::<f64>().map_or(default.to_owned(), |x| x.to_string());
            self.offers.insert(format!("{name} by default {spelled}"));
        }
    }
}

/// The entries of a section, each joined with the lines that continue it.
fn entries(body: &str) -> Vec<String> {
    /// clap indents a long option by six spaces, and the text below an entry by more.
    const CONTINUATION: &str = "       ";
    let mut entries: Vec<String> = Vec::new();
    for line in body.lines().filter(|line| !line.is_empty()) {
        match entries.last_mut().filter(|_| line.starts_with(CONTINUATION)) {
            Some(entry) => *entry += &format!("  {}", line.trim()),
            None => entries.push(line.trim().to_owned()),
        }
    }
    entries
}

/// The text of a note such as `[default: 10]`.
fn note<'a>(entry: &'a str, label: &str) -> Option<&'a str> {
    Some(entry.split_once(&format!("[{label}: "))?.1.split_once(']')?.0)
}

/// The options that a usage line names. Of a choice `<--a|--b>` only the first counts, so it may grow.
fn required_options(usage: &str) -> impl Iterator<Item = String> {
    let words = usage.split_whitespace().map(|word| word.trim_start_matches('<'));
    words.filter(|word| word.starts_with("--")).map(|word| word.split('|').next().unwrap().into())
}

/// What would break a command line that was written for the `released` help.
fn breaks(released: &str, found: &str) -> Vec<String> {
    let (released, found) = (Page::parse(released), Page::parse(found));
    let lost = released.offers.difference(&found.offers).map(|offer| format!("lost {offer}"));
    let needed = found.demands.difference(&released.demands).map(|name| format!("needs {name}"));
    lost.chain(needed).collect()
}

/// The arguments that printed each stored page, and the page.
fn released_pages() -> Vec<(String, String)> {
    let text = stored_text("interface/help.txt");
    let pages = text.split("$ transect ").skip(1).map(|page| page.split_once('\n').unwrap());
    pages.map(|(arguments, help)| (arguments.to_owned(), help.to_owned())).collect()
}

#[cfg(feature = "serve")]
#[test]
fn commands_options_values_and_defaults_stay() {
    let folder = crate::harness::Folder::with("");
    for (arguments, released) in released_pages() {
        let found = folder.run(&arguments).exits(0).stdout;
        assert_eq!(breaks(&released, &found), [""; 0], "transect {arguments}");
    }
}

#[test]
fn additions_pass_and_removals_fail() {
    let pages = released_pages();
    let after = |arguments: &str, old: &str, new: &str| {
        let help = &pages.iter().find(|page| page.0 == arguments).unwrap().1;
        assert!(help.contains(old), "{old}");
        breaks(help, &help.replace(old, new)).join("; ")
    };
    assert_eq!(after("sample -h", "      --force ", "      --new  New\n  -f, --force "), "");
    assert_eq!(after("sample -h", "How many planes [", "Planes\n          ["), "");
    assert_eq!(after("sample -h", "1e-8", "0.00000001"), "");
    assert_eq!(after("sample -h", "--shard", "--part"), "lost --shard with a value");
    assert_eq!(after("sample -h", "--real ", "--real <R>"), "lost --real without a value");
    assert_eq!(after("sample -h", "-v, ", "    "), "lost -v repeated; lost -v without a value");
    assert_eq!(after("sample -h", "neon, ", ""), "lost --simd neon");
    assert_eq!(after("sample -h", "default: 10]", "default: 9]"), "lost --planes by default 10");
    assert_eq!(after("sample -h", "[OPTIONS]", "[OPTIONS] --seed <S>"), "needs --seed");
    assert_eq!(after("merge -h", "<SHARD>...", "<SHARD>"), "lost argument 1 repeated");
    assert_eq!(after("completions -h", "fish, ", ""), "lost argument 1 fish");
    assert_eq!(after("-h", "  merge ", "  join "), "lost the command merge");
}
