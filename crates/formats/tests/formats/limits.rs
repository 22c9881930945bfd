//! Input at a limit is read, and input past it is refused by the limit's name.

use transect_formats::{Cause, InputLimit, limits};

use crate::{read, refusal};

fn check(text: &str, limit: InputLimit) {
    let error = refusal(text);
    assert_eq!(error.cause, Cause::Limit(limit));
    assert!(error.to_string().contains("limit"));
}

fn sum(count: usize, term: impl Fn(usize) -> String) -> String {
    (1..=count).map(term).collect::<Vec<_>>().join(" + ")
}

#[test]
fn file_size() {
    assert_eq!(refusal(vec![0; limits::FILE_BYTES + 1]).cause, InputLimit::FileSize.into());
}

#[test]
fn nesting_fits_a_small_stack() {
    let nested = |open: &str, depth| format!("x*{}1{}", open.repeat(depth), ")".repeat(depth));
    let test = move || {
        for open in ["(", "(1 + 2*", "(0 + 1^"] {
            read(&nested(open, limits::NESTING));
            check(&nested(open, 100_000), InputLimit::Nesting);
        }
        read(&format!("{}x", "-+".repeat(100_000)));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn counts() {
    read(&sum(limits::VARIABLES, |n| format!("x{n}")));
    check(&sum(limits::VARIABLES + 1, |n| format!("x{n}")), InputLimit::Variables);
    check(&sum(limits::VARIABLES + 1, |n| format!("zz{n}")), InputLimit::Variables);
    read(&"x;".repeat(limits::EQUATIONS));
    check(&"x;".repeat(limits::EQUATIONS + 1), InputLimit::Equations);
    check("99999999999999999999999\nx;", InputLimit::Equations);
    check(&sum(limits::BRACKETED_SUMS + 1, |n| format!("(x + {n})^2")), InputLimit::BracketedSums);
}

#[test]
fn degree() {
    read("x^1000; (x*y + 1)^500;");
    for text in ["x^1000000000", "x^99999999999999", "x^1000*y", "((x + 1)^40 + 1)^40"] {
        check(text, InputLimit::Degree);
    }
}

#[test]
fn numbers() {
    read("1e300*x + 1e-300 + 1e400*y - 1e400*y");
    for text in ["1e999999999", "1e-99999999999999", "(10^999)^999", "9^(9^9)", &"7".repeat(9999)] {
        check(&format!("x + {text}"), InputLimit::Digits);
    }
    for text in ["1.1e300*x", "x + 9e-301", "(1e301*x + 1)^2", "(x + 1e200)^2 - x^2"] {
        check(text, InputLimit::Coefficient);
    }
    assert_eq!(refusal("x + y + 1e999*z").column, 9);
    check(&format!("x{}", "*7^999/3^999*3^999/7^999".repeat(1000)), InputLimit::Arithmetic);
}
