//! Shows an error with its source line.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::error::ReadError;
use super::excerpt::{Excerpt, printable};

impl ReadError {
    /// The message, the place and the source line with a caret, as plain text on several lines.
    pub fn render(&self, file_name: &str) -> String {
        let Excerpt { text, caret } = &self.excerpt;
        let file_name: String = file_name.chars().map(printable).collect();
        let place = format!("{file_name}:{}:{}", self.line, self.column);
        let title = Level::ERROR.primary_title(self.cause.to_string());
        if text.is_empty() {
            return Renderer::plain().render(&[title.element(Origin::path(place))]);
        }
        let mark = AnnotationKind::Primary.span(*caret..*caret);
        let snippet = Snippet::source(&**text).path("?").line_start(self.line).annotation(mark);
        let report = Renderer::plain().render(&[title.element(snippet)]);
        // The renderer counts columns in the clipped line, so its place gives way to the true one.
        let correct = |(number, line): (usize, &str)| match line.split_once("--> ") {
            Some((indent, _)) if number == 1 => format!("{indent}--> {place}"),
            _ => line.to_owned(),
        };
        report.lines().enumerate().map(correct).collect::<Vec<_>>().join("\n")
    }
}
