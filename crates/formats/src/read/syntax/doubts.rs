//! Forms that can be judged only once all variables are known.

use super::lexer::Token;
use super::names::spelling;
use super::number::EXPONENT_LETTERS;
use super::scope::SymbolTable;
use crate::read::error::{Ambiguity, Fault, line_number, quote};

#[derive(Default)]
pub struct Doubts<'a> {
    /// For each exponent letter, the first number like `2e-3`.
    pub bare_exponents: [Option<Token<'a>>; 4],
    /// The first `e` of a `1.5e` that has no exponent.
    pub lost_exponent: Option<Token<'a>>,
    /// The first use of each name that was a factor without `*`.
    pub joined: Vec<Token<'a>>,
    /// The `f1` of each `f1 = ...`.
    pub labels: Vec<Token<'a>>,
}

impl Doubts<'_> {
    /// Refuses what is ambiguous, and warns of what has a rule but could be meant otherwise.
    pub fn resolve(
        &self,
        text: &str,
        scope: &SymbolTable,
        equations: usize,
    ) -> Result<Vec<String>, Fault> {
        let Doubts { bare_exponents, lost_exponent, joined, labels } = self;
        let used_once = |label: &Token| scope.uses(&spelling(label.text)) == Some(1);
        if let Some(label) = labels.first()
            && labels.len() == equations
            && labels.iter().all(used_once)
        {
            return Err(Ambiguity::Label(quote(label.text)).at(label.at));
        }
        let is_known = |letter: char| scope.uses(letter.encode_utf8(&mut [0; 4])).is_some();
        let is_joined = |name: &str| name.chars().nth(1).is_some() && name.chars().all(is_known);
        if let Some(name) = joined.iter().find(|name| is_joined(name.text)) {
            return Err(Ambiguity::JoinedNames(quote(name.text)).at(name.at));
        }

        let mut warnings = Vec::new();
        if let Some(name) = scope.variables().iter().find(|name| is_joined(name)) {
            warnings.push(format!("{} is read as one variable, not as a product", quote(name)));
        }
        let line = |token: &Token| line_number(text, token.at);
        for (letter, number) in EXPONENT_LETTERS.into_iter().zip(bare_exponents) {
            if let Some(number) = number.filter(|_| is_known(letter)) {
                let (line, number) = (line(&number), quote(number.text));
                warnings.push(format!(
                    "line {line}: {number} is read as one number, though `{letter}` is a variable"
                ));
            }
        }
        if let Some(letter) = lost_exponent {
            let (line, letter) = (line(letter), quote(letter.text));
            warnings.push(format!(
                "line {line}: {letter} after a number is read as a variable, not as an exponent"
            ));
        }
        Ok(warnings)
    }
}
