//! Recursive descent over one equation.
//!
//! ```text
//! equation = sum ["=" sum]
//! sum      = product {("+" | "-") product}
//! product  = factor {("*" | "/" | nothing at all) factor}
//! factor   = {sign} atom ["^" {sign} atom | superscript]
//! atom     = number | name | "(" sum ")"
//! ```

use num_rational::BigRational;

use super::characters::{is_invisible, superscript};
use super::doubts::Doubts;
use super::lexer::{Lexer, Token, TokenKind};
use super::names::{self, spelling};
use super::number::{EXPONENT_LETTERS, literal};
use super::scope::{ParsedEquation, Subexpression, SymbolTable, has_coefficients_in_range};
use super::sum::TermSum;
use crate::limits;
use crate::read::error::{Ambiguity, Cause, Fault, InputLimit, quote};

pub struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    /// The token that comes next.
    pub token: Token<'a>,
    pub previous: Token<'a>,
    pub scope: SymbolTable,
    /// Whether the end of a line ends an equation that is complete.
    by_line: bool,
    depth: usize,
    /// The first sign that opened a line and was taken to continue an equation.
    pub continuation: Option<usize>,
    /// The first term of this equation whose coefficient is out of range, unless it cancels.
    extreme_term: Option<usize>,
    /// Where an irrational constant was first rounded.
    pub first_rounded: Option<usize>,
    doubts: Doubts<'a>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, at: usize, by_line: bool, scope: SymbolTable) -> Self {
        let mut lexer = Lexer::new(text, at);
        lexer.trusts_percent = scope.is_bertini;
        let token = lexer.next_token();
        Self {
            text,
            lexer,
            token,
            previous: Token { kind: TokenKind::End, text: "", at, ..token },
            scope,
            by_line,
            depth: 0,
            continuation: None,
            extreme_term: None,
            first_rounded: None,
            doubts: Doubts::default(),
        }
    }

    pub fn advance(&mut self) -> Token<'a> {
        self.previous = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.scope.arithmetic.bytes_read = self.token.at;
        self.previous
    }

    /// Parses one equation, and stops before whatever ends it.
    pub fn equation(&mut self) -> Result<ParsedEquation, Fault> {
        let first = self.token;
        let mut sum = TermSum::default();
        self.extreme_term = None;
        let left = self.product()?;
        let lone_name = first.kind == TokenKind::Name && self.previous.at == first.at;
        if lone_name && self.operator() == TokenKind::Equals && names::is_label(first.text) {
            self.doubts.labels.push(first);
        }
        self.add_terms(&mut sum, left, first.at, false)?;
        if self.operator() == TokenKind::Equals {
            self.advance();
            let at = self.token.at;
            let right = self.product()?;
            self.add_terms(&mut sum, right, at, true)?;
        }
        let polynomial = sum.into_polynomial();
        if !has_coefficients_in_range(&polynomial) {
            return Err(InputLimit::Coefficient.at(self.extreme_term.unwrap_or(first.at)));
        }
        Ok(ParsedEquation { polynomial, at: first.at })
    }

    /// The kind of the next token, as seen after a complete operand.
    fn operator(&self) -> TokenKind {
        let ends = self.by_line && self.depth == 0 && self.token.starts_line;
        if ends { TokenKind::End } else { self.token.kind }
    }

    /// Adds `term`, which starts at `at`, and the terms that follow it.
    fn add_terms(
        &mut self,
        sum: &mut TermSum,
        mut term: Subexpression,
        mut at: usize,
        subtract: bool,
    ) -> Result<(), Fault> {
        loop {
            if !term.has_scale_in_range() {
                self.extreme_term.get_or_insert(at);
            }
            let signed = if subtract { term.negated() } else { term };
            self.scope.add(sum, signed).map_err(|limit| limit.at(at))?;
            if !matches!(self.operator(), TokenKind::Plus | TokenKind::Minus) {
                return Ok(());
            }
            if self.token.starts_line && self.depth == 0 {
                self.continuation.get_or_insert(self.token.at);
            }
            let minus = self.advance().kind == TokenKind::Minus;
            at = self.token.at;
            term = self.product()?;
            if minus {
                term = term.negated();
            }
        }
    }

    fn product(&mut self) -> Result<Subexpression, Fault> {
        let mut product = self.factor()?;
        let mut divided = false;
        loop {
            let operator = self.operator();
            match operator {
                TokenKind::Times | TokenKind::Divide => drop(self.advance()),
                TokenKind::Name | TokenKind::Open('(') => self.check_juxtaposition(divided)?,
                _ => return Ok(product),
            }
            divided = operator == TokenKind::Divide;
            let at = self.token.at;
            let mut factor = self.factor()?;
            if divided {
                factor = self.scope.invert(&factor).map_err(|cause| cause.at(at))?;
            }
            product = self.scope.multiply(product, factor).map_err(|cause| cause.at(at))?;
        }
    }

    /// A product needs no `*` where nothing else can be meant: `2x`, `x²y`, `(x + 1)(x - 1)`.
    /// A space between the factors could as well be a lost operator or separator.
    fn check_juxtaposition(&mut self, divided: bool) -> Result<(), Fault> {
        let (left, right) = (self.previous, self.token);
        if left.kind == TokenKind::Name && right.kind != TokenKind::Name && !right.starts_line {
            return Err(Ambiguity::CallOrProduct(quote(left.text)).at(left.at));
        }
        if right.spaced {
            return Err(self.unexpected("an operator"));
        }
        if divided {
            return Err(Ambiguity::ProductAfterDivision.at(right.at));
        }
        if left.kind == TokenKind::Number {
            match right.text {
                "j" | "J" | "im" => {
                    return Err(Ambiguity::ImaginaryUnit(quote(right.text)).at(right.at));
                }
                "e" | "E" | "D" if left.text.contains('.') => {
                    self.doubts.lost_exponent.get_or_insert(right);
                }
                _ => {}
            }
        }
        if right.kind == TokenKind::Name && self.scope.uses(&spelling(right.text)).is_none() {
            self.doubts.joined.push(right);
        }
        Ok(())
    }

    /// Skips signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.token.kind, TokenKind::Plus | TokenKind::Minus) {
            negative ^= self.advance().kind == TokenKind::Minus;
        }
        negative
    }

    fn factor(&mut self) -> Result<Subexpression, Fault> {
        let negative = self.signs();
        let mut value = self.atom()?;
        if matches!(self.operator(), TokenKind::Power | TokenKind::Superscript) {
            value = self.raise(value)?;
        } else if self.previous.kind == TokenKind::Number && self.is_at_decimal_comma() {
            return Err(Ambiguity::DecimalComma.at(self.token.at));
        }
        Ok(if negative { value.negated() } else { value })
    }

    fn is_at_decimal_comma(&self) -> bool {
        self.token.kind == TokenKind::Comma
            && !self.token.spaced
            && self.text[self.token.end()..].starts_with(|c: char| c.is_ascii_digit())
    }

    fn raise(&mut self, base: Subexpression) -> Result<Subexpression, Fault> {
        let operator = self.advance();
        let raised = operator.kind == TokenKind::Superscript;
        let at = if raised { operator.at } else { self.token.at };
        let exponent = if raised { superscript_value(operator)? } else { self.exponent()? };
        if matches!(self.operator(), TokenKind::Power | TokenKind::Superscript) {
            return Err(Ambiguity::PowerOfPower.at(self.token.at));
        }
        self.power(base, &exponent, at)
    }

    fn power(
        &mut self,
        base: Subexpression,
        exponent: &Subexpression,
        at: usize,
    ) -> Result<Subexpression, Fault> {
        let power = self.scope.power(base, exponent).map_err(|cause| cause.at(at))?;
        self.note_rounding(at);
        Ok(power)
    }

    fn note_rounding(&mut self, at: usize) {
        if self.scope.arithmetic.rounded {
            self.first_rounded.get_or_insert(at);
        }
    }

    fn exponent(&mut self) -> Result<Subexpression, Fault> {
        let negative = self.signs();
        let value = match self.token.kind {
            TokenKind::Open('{') => self.bracket('}')?,
            // `x^2e+1` is more likely `x^2*e + 1` than `x^20`.
            TokenKind::Number if self.token.text.contains(EXPONENT_LETTERS) => {
                return Err(Ambiguity::ScientificExponent.at(self.token.at));
            }
            _ => self.atom()?,
        };
        Ok(if negative { value.negated() } else { value })
    }

    fn atom(&mut self) -> Result<Subexpression, Fault> {
        match self.token.kind {
            TokenKind::Open('(') => self.bracket(')'),
            TokenKind::Number => self.number(),
            TokenKind::Name => self.name(),
            _ => Err(self.unexpected("a number, a name or `(`")),
        }
    }

    fn number(&mut self) -> Result<Subexpression, Fault> {
        let token = self.advance();
        let after_digits = token.text.trim_start_matches(|c: char| c.is_ascii_digit());
        if let Some(letter) = EXPONENT_LETTERS.iter().position(|&e| after_digits.starts_with(e)) {
            self.doubts.bare_exponents[letter].get_or_insert(token);
        }
        Ok(Subexpression::constant(literal(token.text).map_err(|limit| limit.at(token.at))?.into()))
    }

    fn name(&mut self) -> Result<Subexpression, Fault> {
        let token = self.advance();
        if self.scope.is_bertini && token.text == "sqrt" && self.token.kind == TokenKind::Open('(')
        {
            return self.square_root(token);
        }
        let applied =
            matches!(self.token.kind, TokenKind::Open(_) | TokenKind::Name | TokenKind::Number)
                || token.text.contains('[');
        let stem = token.text.split('[').next().unwrap_or_default();
        if applied && !self.token.starts_line && names::is_function(stem) {
            return Err(Cause::Function(quote(stem)).at(token.at));
        }
        let value =
            self.scope.look_up(&spelling(token.text)).map_err(|cause| cause.at(token.at))?;
        self.note_rounding(token.at);
        Ok(value)
    }

    fn square_root(&mut self, name: Token) -> Result<Subexpression, Fault> {
        let argument = self.bracket(')')?;
        if !argument.is_constant() {
            return Err(Cause::Function(quote(name.text)).at(name.at));
        }
        let half = Subexpression::constant(BigRational::new(1.into(), 2.into()).into());
        self.power(argument, &half, name.at)
    }

    /// Parses a sum, and stops before whatever ends it.
    pub fn expression(&mut self) -> Result<Subexpression, Fault> {
        let at = self.token.at;
        let first = self.product()?;
        if !matches!(self.token.kind, TokenKind::Plus | TokenKind::Minus) {
            return Ok(first);
        }
        let mut sum = TermSum::default();
        self.add_terms(&mut sum, first, at, false)?;
        Ok(self.scope.value_of(sum.into_polynomial()))
    }

    fn bracket(&mut self, close: char) -> Result<Subexpression, Fault> {
        let open = self.advance().at;
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(InputLimit::Nesting.at(open));
        }
        let value = self.expression()?;
        match self.token.kind {
            TokenKind::Close(found) if found == close => drop(self.advance()),
            TokenKind::End | TokenKind::Semicolon | TokenKind::Equals => {
                return Err(Cause::Unclosed.at(open));
            }
            _ => return Err(self.unexpected("an operator or a matching bracket")),
        }
        self.depth -= 1;
        Ok(value)
    }

    /// The most telling reason why the next token cannot stand here.
    pub fn unexpected(&self, expected: &'static str) -> Fault {
        let Token { kind, text, at, .. } = self.token;
        let cause = match kind {
            TokenKind::End => return Cause::CutShort.at(self.previous.end()),
            TokenKind::Number | TokenKind::Name | TokenKind::Open('(') => {
                Cause::MissingOperator(quote(text))
            }
            TokenKind::DoubtfulComment => Ambiguity::Comment.into(),
            TokenKind::Other('<' | '>' | '≤' | '≥' | '≠') => Cause::Inequality,
            TokenKind::Other('!') if self.text[at..].starts_with("!=") => Cause::Inequality,
            TokenKind::Other('√') => Cause::Function(quote(text)),
            TokenKind::Other(c) if c.is_control() || is_invisible(c) => Cause::Character(c),
            _ => Cause::Expected { expected, found: quote(text) },
        };
        cause.at(at)
    }

    /// Judges what had to wait for the last of `equations` equations, and gives the warnings.
    pub fn resolve_doubts(&self, equations: usize) -> Result<Vec<String>, Fault> {
        self.doubts.resolve(self.text, &self.scope, equations)
    }
}

fn superscript_value(token: Token) -> Result<Subexpression, Fault> {
    let plain: String = token.text.chars().filter_map(superscript).collect();
    let digits = plain.strip_prefix(['+', '-']).unwrap_or(&plain);
    if digits.is_empty() || digits.contains(['+', '-']) {
        return Err(Cause::FractionalExponent.at(token.at));
    }
    let value =
        Subexpression::constant(literal(digits).map_err(|limit| limit.at(token.at))?.into());
    Ok(if plain.starts_with('-') { value.negated() } else { value })
}
