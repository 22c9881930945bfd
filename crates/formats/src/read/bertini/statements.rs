//! The INPUT section: declarations such as `function f, g;` and definitions such as `f = x - 1;`.

use std::collections::HashMap;

use super::is_word;
use crate::limits;
use crate::read::error::{Bertini, Cause, Fault, InputLimit, quote};
use crate::read::syntax::{ParsedEquation, Parser, Token, TokenKind, spelling};

const SUPPORTED: [&str; 5] =
    ["variable_group", "hom_variable_group", "function", "constant", "subfunction"];

/// Declarations of homotopies, of values that Bertini draws, and of functions compiled into it.
const UNSUPPORTED: [&str; 6] =
    ["variable", "pathvariable", "parameter", "random", "random_real", "definedSubfunction"];

pub fn is_declaration(word: &str) -> bool {
    SUPPORTED.contains(&word) || UNSUPPORTED.contains(&word)
}

/// What an INPUT section states.
pub struct Definitions {
    /// The functions, in the order of their declaration.
    pub equations: Vec<ParsedEquation>,
    /// Where the variables are declared to be projective, if they are.
    pub projective: Option<usize>,
}

#[derive(Clone, Copy)]
enum Role {
    /// A function, with the index of its equation.
    Function(usize),
    Constant,
    Subfunction,
}

struct InputSection<'a, 'p> {
    parser: &'p mut Parser<'a>,
    /// The names that are declared and still await their definition.
    pending: HashMap<String, (Role, Token<'a>)>,
    equations: Vec<Option<ParsedEquation>>,
    projective: Option<usize>,
    names: usize,
}

/// Reads up to and including `END`.
pub fn read(parser: &mut Parser) -> Result<Definitions, Fault> {
    let mut section = InputSection {
        parser,
        pending: HashMap::new(),
        equations: Vec::new(),
        projective: None,
        names: 0,
    };
    while section.statement()? {}

    let InputSection { parser, pending, equations, projective, .. } = section;
    if let Some((_, name)) = pending.into_values().min_by_key(|(_, name)| name.at) {
        return Err(Bertini::NeverDefined(quote(name.text)).at(name.at));
    }
    if equations.is_empty() {
        return Err(Bertini::NoFunctions.at(parser.previous.at));
    }
    Ok(Definitions { equations: equations.into_iter().flatten().collect(), projective })
}

/// Takes the next token, which must be of the given kind.
pub fn expect<'a>(
    parser: &mut Parser<'a>,
    kind: TokenKind,
    expected: &'static str,
) -> Result<Token<'a>, Fault> {
    match parser.token {
        token if token.kind == kind => Ok(parser.advance()),
        Token { kind: TokenKind::End, .. } => Err(Bertini::NoEnd.at(parser.previous.end())),
        Token { text, at, .. } => Err(Cause::Expected { expected, found: quote(text) }.at(at)),
    }
}

impl<'a> InputSection<'a, '_> {
    /// Reads one statement, and tells whether the section goes on.
    fn statement(&mut self) -> Result<bool, Fault> {
        if self.parser.token.kind == TokenKind::Semicolon {
            self.parser.advance();
            return Ok(true);
        }
        let word = expect(self.parser, TokenKind::Name, "a declaration, a definition or `END;`")?;
        match self.parser.token.kind {
            TokenKind::Equals => self.definition(word)?,
            _ if is_word(word, "END") => return Ok(false),
            _ if SUPPORTED.contains(&word.text) => self.declaration(word)?,
            _ if UNSUPPORTED.contains(&word.text) => {
                return Err(Bertini::Declaration(quote(word.text)).at(word.at));
            }
            TokenKind::Open('(') => return Err(Bertini::Arguments(quote(word.text)).at(word.at)),
            TokenKind::End => return Err(Bertini::NoEnd.at(word.end())),
            _ => {
                let expected = "a declaration such as `function f;`, or a definition with `=`";
                return Err(Cause::Expected { expected, found: quote(word.text) }.at(word.at));
            }
        }
        Ok(true)
    }

    fn declaration(&mut self, keyword: Token<'a>) -> Result<(), Fault> {
        if keyword.text.ends_with("variable_group") {
            self.start_group(keyword)?;
        }
        loop {
            let name = expect(self.parser, TokenKind::Name, "a name")?;
            self.declare(keyword.text, name)?;
            if self.parser.token.kind != TokenKind::Comma {
                return expect(self.parser, TokenKind::Semicolon, "`,` or `;`").map(drop);
            }
            self.parser.advance();
        }
    }

    /// Affine groups only guide Bertini's start system, so they join into one.
    fn start_group(&mut self, keyword: Token) -> Result<(), Fault> {
        if keyword.text.starts_with("hom") {
            self.projective = Some(keyword.at);
        }
        if self.projective.is_some() && !self.parser.scope.variables().is_empty() {
            return Err(Bertini::SeveralGroups.at(keyword.at));
        }
        Ok(())
    }

    fn declare(&mut self, keyword: &str, name: Token<'a>) -> Result<(), Fault> {
        let spelt = self.new_name(name)?;
        let role = match keyword {
            "constant" => Role::Constant,
            "subfunction" => Role::Subfunction,
            "function" => {
                if self.equations.len() == limits::EQUATIONS {
                    return Err(InputLimit::Equations.at(name.at));
                }
                self.equations.push(None);
                Role::Function(self.equations.len() - 1)
            }
            _ => return self.parser.scope.add_variable(&spelt).map_err(|cause| cause.at(name.at)),
        };
        self.pending.insert(spelt, (role, name));
        Ok(())
    }

    fn new_name(&mut self, name: Token) -> Result<String, Fault> {
        let spelt = spelling(name.text).into_owned();
        if matches!(name.text, "I" | "Pi" | "END") || is_declaration(name.text) {
            return Err(Bertini::Reserved(quote(name.text)).at(name.at));
        }
        if self.pending.contains_key(&spelt) || self.parser.scope.uses(&spelt).is_some() {
            return Err(Bertini::Twice(quote(name.text)).at(name.at));
        }
        self.names += 1;
        if self.names > limits::NAMES {
            return Err(InputLimit::Names.at(name.at));
        }
        Ok(spelt)
    }

    fn definition(&mut self, name: Token) -> Result<(), Fault> {
        let (spelt, role) = match self.pending.remove_entry(&*spelling(name.text)) {
            Some((spelt, (role, _))) => (spelt, role),
            None => (self.new_name(name)?, Role::Subfunction),
        };
        self.parser.advance();
        let value = self.parser.expression().map_err(|fault| match fault.cause {
            Cause::CutShort => Bertini::CutInside(quote(name.text)).at(fault.at),
            _ => fault,
        })?;
        match self.parser.token.kind {
            TokenKind::Semicolon => {}
            TokenKind::End => {
                return Err(Bertini::CutInside(quote(name.text)).at(self.parser.previous.end()));
            }
            _ => return Err(self.parser.unexpected("an operator or `;`")),
        }

        let scope = &mut self.parser.scope;
        match role {
            Role::Function(index) => {
                let polynomial = scope.polynomial_of(value.clone());
                let polynomial = polynomial.map_err(|limit| limit.at(name.at))?;
                self.equations[index] = Some(ParsedEquation { polynomial, at: name.at });
            }
            Role::Constant if !value.is_constant() => {
                return Err(Bertini::NotConstant(quote(name.text)).at(name.at));
            }
            Role::Constant | Role::Subfunction => {}
        }
        scope.define(&spelt, value);
        Ok(())
    }
}
