//! Text from a file, made safe to print.

use super::syntax::characters::is_invisible;

/// Characters kept on either side of the place, so that the line fits a terminal.
const CONTEXT: usize = 45;

/// The printable part of a line around one place.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Excerpt {
    pub text: Box<str>,
    /// The offset of the place in `text`, in bytes.
    pub caret: usize,
}

impl Excerpt {
    /// `before` is the line up to the place, and `after` the rest of the file.
    pub fn new(before: &str, after: &str) -> Self {
        let start = before.char_indices().nth_back(CONTEXT - 1).map_or(0, |(at, _)| at);
        let mut text = String::from(if start > 0 { "..." } else { "" });
        text.extend(before[start..].chars().map(printable));
        let caret = text.len();
        let mut rest = after.chars().take_while(|&c| c != '\n');
        text.extend(rest.by_ref().take(CONTEXT).map(printable));
        if rest.next().is_some() {
            text.push_str("...");
        }
        Self { text: text.into(), caret }
    }
}

/// A stand-in for any character that could steer a terminal, or hide from the reader.
pub(super) fn printable(character: char) -> char {
    match character {
        '\t' => ' ',
        c if c.is_control() || is_invisible(c) => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}
