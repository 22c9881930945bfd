//! Splits text into tokens. It never fails: what it cannot place is a token that the parser refuses.

use super::characters::{
    continues_name, is_minus, is_space, is_times, is_zero_width, starts_name, superscript,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Number,
    Name,
    /// A run of raised digits and signs.
    Superscript,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Equals,
    Comma,
    Semicolon,
    Open(char),
    Close(char),
    /// A `%`, `//` or `--` that may be either an operator or a comment.
    DoubtfulComment,
    Other(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub at: usize,
    /// Whether anything stands between this token and the one before.
    pub spaced: bool,
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    inside_equation: bool,
    /// Whether `%` starts a comment whatever follows it.
    pub trusts_percent: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, inside_equation: false, trusts_percent: false }
    }

    pub fn next_token(&mut self) -> Token<'a> {
        let previous_end = self.at;
        let starts_line = self.skip_blanks();
        let rest = &self.text[self.at..];
        let (kind, length) = classify(rest);
        let at = self.at;
        self.at += length;
        self.inside_equation = !matches!(kind, TokenKind::Semicolon | TokenKind::Comma);
        Token { kind, text: &rest[..length], at, spaced: at > previous_end, starts_line }
    }

    /// Skips spaces and comments, and tells whether a line ended among them.
    fn skip_blanks(&mut self) -> bool {
        let start = self.at;
        let mut new_line = false;
        loop {
            let rest = &self.text[self.at..];
            let Some(c) = rest.chars().next() else { return new_line };
            let touches = self.inside_equation && self.at == start;
            if is_space(c) || (is_zero_width(c) && !(touches && self.splits_token())) {
                new_line |= c == '\n';
                self.at += c.len_utf8();
            } else if c == '#' || c == '%' || rest.starts_with("//") {
                let comment = &rest[..rest.find('\n').unwrap_or(rest.len())];
                let is_doubtful = self.inside_equation && !(c == '%' && self.trusts_percent);
                if is_doubtful && !new_line && may_be_operator(comment, touches) {
                    return new_line;
                }
                self.at += comment.len();
            } else {
                return new_line;
            }
        }
    }

    /// Whether the zero-width space here may stand inside what looks like one token, as in `1e-3`.
    fn splits_token(&self) -> bool {
        let (before, after) = self.text.split_at(self.at);
        let after = after.trim_start_matches(is_zero_width);
        let is_sign = |c| c == '+' || is_minus(c);
        let stem = before.strip_suffix(is_sign).unwrap_or(before);
        let in_exponent = stem
            .strip_suffix(['e', 'E', 'd', 'D'])
            .is_some_and(|digits| digits.ends_with(|c: char| c.is_ascii_digit() || c == '.'));
        in_exponent || (before.ends_with(continues_name) && after.starts_with(continues_name))
    }
}

/// Other languages write `x // 2`, `x % 2` and `2*%i`.
fn may_be_operator(comment: &str, touches: bool) -> bool {
    let Some(body) = comment.strip_prefix('%').or_else(|| comment.strip_prefix("//")) else {
        return false;
    };
    let mut words = body.split(|c: char| !c.is_alphabetic());
    let constant =
        comment.starts_with('%') && matches!(words.clone().next(), Some("i" | "pi" | "e"));
    let operand = body.trim_start().starts_with(|c: char| c.is_ascii_digit())
        || (touches && body.starts_with(|c| !is_space(c)));
    constant || (operand && words.all(|word| word.len() < 3))
}

fn classify(rest: &str) -> (TokenKind, usize) {
    let Some(c) = rest.chars().next() else { return (TokenKind::End, 0) };
    let after = &rest[c.len_utf8()..];
    let kind = match c {
        '0'..='9' => return (TokenKind::Number, number_length(rest)),
        '.' if digits(after) > 0 => return (TokenKind::Number, number_length(rest)),
        '*' if after.starts_with('*') => return (TokenKind::Power, 2),
        '=' if after.starts_with('=') => return (TokenKind::Equals, 2),
        '/' if after.starts_with('/') => TokenKind::DoubtfulComment,
        '-' if after.starts_with("- ") => TokenKind::DoubtfulComment,
        '%' => TokenKind::DoubtfulComment,
        '+' => TokenKind::Plus,
        '/' | '÷' | '\u{2044}' | '\u{2215}' => TokenKind::Divide,
        '^' | '\u{2c6}' => TokenKind::Power,
        '=' => TokenKind::Equals,
        ',' => TokenKind::Comma,
        ';' => TokenKind::Semicolon,
        '(' | '[' | '{' => TokenKind::Open(c),
        ')' | ']' | '}' => TokenKind::Close(c),
        _ if is_minus(c) => TokenKind::Minus,
        _ if is_times(c) => TokenKind::Times,
        _ if starts_name(c) && !is_garbled(rest) => return (TokenKind::Name, name_length(rest)),
        _ if superscript(c).is_some() => {
            return (TokenKind::Superscript, run(rest, |c| superscript(c).is_some()));
        }
        _ => TokenKind::Other(c),
    };
    (kind, c.len_utf8())
}

/// UTF-8 that was once read as Windows-1252 spells `²` as `Â²`.
fn is_garbled(rest: &str) -> bool {
    rest.strip_prefix('Â').is_some_and(|after| after.starts_with(|c| matches!(c, '\u{a0}'..='¿')))
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn number_length(text: &str) -> usize {
    let mut length = digits(text);
    if text[length..].starts_with('.') {
        length += 1 + digits(&text[length + 1..]);
    }
    let Some(exponent) = text[length..].strip_prefix(['e', 'E', 'd', 'D']) else { return length };
    let exponent = exponent.strip_prefix(|c| c == '+' || is_minus(c)).unwrap_or(exponent);
    match digits(exponent) {
        0 => length,
        count => text.len() - exponent.len() + count,
    }
}

/// A name with its indices, as in `x[1][2]`, `x[1, 2]` or `x_{12}`.
fn name_length(text: &str) -> usize {
    let stop = text.char_indices().find(|&(at, c)| !continues_name(c) || is_garbled(&text[at..]));
    let mut length = stop.map_or(text.len(), |(at, _)| at);
    loop {
        let close = match text[length..].chars().next() {
            Some('[') => ']',
            Some('{') if text[..length].ends_with('_') => '}',
            _ => return length,
        };
        let inside = &text[length + 1..];
        let (index, after) = inside.split_at(run(inside, |c| matches!(c, '0'..='9' | ',' | ' ')));
        let is_number = |part: &str| !part.is_empty() && digits(part) == part.len();
        if !after.starts_with(close) || !index.split(',').map(str::trim).all(is_number) {
            return length;
        }
        length += index.len() + 2;
    }
}
