//! One equation: from characters to tokens to an exact polynomial.

mod arithmetic;
pub(super) mod characters;
mod doubts;
mod irrational;
mod lexer;
mod names;
mod number;
mod parser;
mod scope;
mod sum;

pub(super) use lexer::{Lexer, Token, TokenKind};
pub(super) use names::{is_function, is_slack, is_surplus, spelling};
pub(super) use parser::Parser;
pub(super) use scope::{ParsedEquation, SymbolTable};
