//! Numbers and names as a reader wants them.

use std::fmt::Display;

/// A count with its thousands marked.
pub(super) fn count(value: impl TryInto<u64>) -> String {
    let mut digits = value.try_into().unwrap_or(u64::MAX).to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

/// A count with its noun, such as "1 plane" or "2 planes".
pub(super) fn counted(value: impl TryInto<u64>, noun: &str) -> String {
    let number = count(value);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// A measured size, to about three digits.
pub(super) fn figure(value: f64) -> String {
    match value.abs() {
        size if !size.is_finite() => "–".to_owned(),
        size if size < 1e6 && size.fract() == 0.0 => count(size as u64),
        0.001..0.009_995 => format!("{value:.4}"),
        0.009_995..0.099_95 => format!("{value:.3}"),
        0.099_95..9.995 => format!("{value:.2}"),
        9.995..99.95 => format!("{value:.1}"),
        99.95..1e6 => count(value.round() as u64),
        _ => format!("{value:.1e}").replace('-', "−"),
    }
}

/// Text of any length, cut to so many characters.
pub(super) fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The name of a system, a variable or a setting.
pub(super) fn name(text: &str) -> String {
    clipped(text, 60)
}

/// The first so many items, and the number of the rest.
pub(super) fn list(items: &[impl Display], most: usize) -> String {
    let shown: Vec<_> = items.iter().take(most).map(|item| name(&item.to_string())).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), count(more)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_rounded() {
        assert_eq!([0, 999, 1000, 12_345_678].map(count), ["0", "999", "1,000", "12,345,678"]);
        let figures = [0.5, 9.999, 1234.5, 3.21e-12, f64::NAN].map(figure);
        assert_eq!(figures, ["0.50", "10.0", "1,235", "3.2e−12", "–"]);
    }
}
