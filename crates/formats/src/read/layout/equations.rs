//! The count line, and the three ways to separate equations: `;`, line ends, or a list.

use super::prose::{is_heading, reads_as_words};
use super::{Document, line_end, lines, parses_alone};
use crate::limits;
use crate::read::error::{Ambiguity, Cause, Fault, InputLimit, line_number, quote};
use crate::read::syntax::{Lexer, ParsedEquation, Parser, SymbolTable, TokenKind};

/// PHCpack's first line.
#[derive(Clone, Copy)]
struct Count {
    equations: usize,
    variables: Option<usize>,
    at: usize,
}

struct EquationReader<'a> {
    text: &'a str,
    parser: Parser<'a>,
    count: Option<Count>,
    by_line: bool,
    equations: Vec<ParsedEquation>,
}

/// Reads a file from `start`, which is past any title.
pub fn parse_from(text: &str, start: usize, scope: SymbolTable) -> Result<Document, Fault> {
    let count = count_line(text, start)?;
    let body = count.map_or(start, |count| line_end(text, count.at));
    let list_end = match Lexer::new(text, body).next_token().kind {
        TokenKind::Open('[') => Some(']'),
        TokenKind::Open('{') => Some('}'),
        _ => None,
    };
    let by_line = list_end.is_none() && !lines(text, body).any(|line| line.1.contains(';'));
    let parser = Parser::new(text, body, by_line, scope);
    let mut reader = EquationReader { text, parser, count, by_line, equations: Vec::new() };
    match list_end {
        Some(close) => reader.list(close)?,
        None => reader.sequence()?,
    }
    reader.finish(start)
}

fn count_line(text: &str, start: usize) -> Result<Option<Count>, Fault> {
    let Some((at, line)) = lines(text, start).next() else { return Ok(None) };
    let is_counting = line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
    if !is_counting || line.split_whitespace().nth(2).is_some() {
        return Ok(None);
    }
    let mut numbers = line.split_whitespace().map(|digits| digits.parse().unwrap_or(usize::MAX));
    match numbers.next() {
        Some(equations) if equations > limits::EQUATIONS => Err(InputLimit::Equations.at(at)),
        first => Ok(first.map(|equations| Count { equations, variables: numbers.next(), at })),
    }
}

impl EquationReader<'_> {
    fn equation(&mut self) -> Result<(), Fault> {
        if self.equations.len() == limits::EQUATIONS {
            return Err(InputLimit::Equations.at(self.parser.token.at));
        }
        self.equations.push(self.parser.equation()?);
        Ok(())
    }

    fn sequence(&mut self) -> Result<(), Fault> {
        let by_line = self.by_line;
        let mut lone_words = Vec::new();
        while self.has_more() {
            let first = self.parser.token;
            if by_line && self.count.is_none() && self.may_continue_last() {
                return Err(Ambiguity::Continuation.at(self.parser.token.at));
            }
            self.equation()?;
            if by_line && self.parser.previous.at == first.at && reads_as_words(first.text) {
                lone_words.push(first);
            }
            let next = self.parser.token;
            match next.kind {
                _ if by_line && (next.starts_line || next.kind == TokenKind::End) => {}
                TokenKind::Semicolon => self.skip_semicolons(),
                TokenKind::End => return Err(Cause::Unterminated.at(self.parser.previous.end())),
                TokenKind::Comma => return Err(Cause::Comma.at(next.at)),
                _ => return Err(self.parser.unexpected("an operator or the end of the equation")),
            }
        }
        // `END` or `Constraints` on a line of its own would be a variable that is set to zero.
        match lone_words.iter().find(|word| self.parser.scope.uses(word.text) == Some(1)) {
            Some(word) if self.count.is_none() && self.equations.len() > 1 => {
                Err(Ambiguity::Title.at(word.at))
            }
            _ => Ok(()),
        }
    }

    fn skip_semicolons(&mut self) {
        while self.parser.token.kind == TokenKind::Semicolon {
            self.parser.advance();
        }
    }

    fn has_more(&self) -> bool {
        let next = self.parser.token;
        next.kind != TokenKind::End
            && self.count.is_none_or(|count| self.equations.len() < count.equations)
            && !(next.starts_line && is_heading(&self.text[next.at..]))
    }

    /// `-x + y` starts an equation, but `+ y`, `- y` and an indented `-y` are how sums are wrapped.
    fn may_continue_last(&self) -> bool {
        let (Some(last), next) = (self.equations.last(), self.parser.token) else { return false };
        let indent = |at| self.text[..at].chars().rev().take_while(|&c| c != '\n').count();
        match next.kind {
            TokenKind::Plus => true,
            TokenKind::Minus => {
                self.text[next.end()..].starts_with(char::is_whitespace)
                    || indent(next.at) > indent(last.at)
            }
            _ => false,
        }
    }

    fn list(&mut self, close: char) -> Result<(), Fault> {
        let open = self.parser.advance().at;
        while self.parser.token.kind != TokenKind::Close(close) {
            self.equation()?;
            match self.parser.token.kind {
                TokenKind::Comma | TokenKind::Semicolon => drop(self.parser.advance()),
                TokenKind::Close(found) if found == close => {}
                TokenKind::End => return Err(Cause::Unclosed.at(open)),
                _ => return Err(self.parser.unexpected("an operator, `,` or the end of the list")),
            }
        }
        self.parser.advance();
        self.skip_semicolons();
        if self.parser.token.kind != TokenKind::End {
            let found = quote(self.parser.token.text);
            let cause = Cause::Expected { expected: "nothing after the list", found };
            return Err(cause.at(self.parser.token.at));
        }
        match (self.equations.len(), self.parser.continuation) {
            // MATLAB separates the entries of a list by line ends alone.
            (1, Some(at)) => Err(Ambiguity::Continuation.at(at)),
            _ => Ok(()),
        }
    }

    fn finish(self, start: usize) -> Result<Document, Fault> {
        let (found, end) = (self.equations.len(), self.parser.previous.end());
        let trailer = self.parser.token.at;
        let stated = self.count.map_or(found, |count| count.equations);
        if found < stated {
            return Err(Cause::TooFewEquations { stated, found }.at(end));
        }
        let mut warnings = Vec::new();
        let surplus = match self.equations.get(stated) {
            Some(equation) => Some(equation.at),
            None => self.equation_in_trailer(&mut warnings)?,
        };
        let surplus = surplus.map(|at| Cause::TooManyEquations { stated }.at(at));
        if found == 0 {
            return Err(surplus.unwrap_or(Cause::NoEquations.at(end)));
        }
        let variables = self.parser.scope.counted_names();
        match self.count {
            Some(Count { variables: Some(stated), at, .. }) if stated != variables => {
                let cause = Cause::VariableCount { stated, found: variables };
                return Err(surplus.unwrap_or(cause.at(at)));
            }
            _ => warnings.extend(self.parser.resolve_doubts(found)?),
        }
        let (scope, equations) = (self.parser.scope, self.equations);
        Ok(Document { scope, equations, start, trailer, surplus, warnings })
    }

    /// Before the first heading, only words may follow the equations. Under a heading, PHCpack
    /// keeps start systems and notes, which earn a warning if they look like equations.
    fn equation_in_trailer(&self, warnings: &mut Vec<String>) -> Result<Option<usize>, Fault> {
        let mut rest = lines(self.text, self.parser.token.at).peekable();
        while let Some((at, line)) = rest.next_if(|line| !is_heading(line.1)) {
            let is_rule = line.chars().all(|c| matches!(c, '-' | '=' | '*'));
            if !is_rule && (!reads_as_words(line) || parses_alone(line)) {
                return Ok(Some(at));
            }
        }
        if self.by_line && self.count.is_none() {
            // Nothing marks an equation here, so `CONE: x^2 - y` cannot be told from a note.
            let expected = "an equation, or a comment that starts with `#`";
            return rest.next().map_or(Ok(None), |(at, line)| {
                Err(Cause::Expected { expected, found: quote(line) }.at(at))
            });
        }
        if let Some((at, _)) = rest.find(|line| line.1.ends_with(';')) {
            if self.count.is_none() {
                let expected = "a count line, to tell the equations from the text after them";
                return Err(Cause::Expected { expected, found: "a further `;`".into() }.at(at));
            }
            let line = line_number(self.text, at);
            warnings.push(format!("line {line} ends in `;`, but is ignored as trailing text"));
        }
        Ok(None)
    }
}
