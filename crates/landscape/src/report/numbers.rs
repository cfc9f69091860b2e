//! Numbers and lists, as a reason shows them.

/// So many items of a list are shown.
const SHOWN: usize = 8;

/// A number to four significant digits.
pub(super) fn rounded(value: f64) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".to_owned();
    }
    if !(1e-3..1e5).contains(&size) {
        return format!("{value:.3e}");
    }

    let decimals = (3.0 - size.log10().floor()).max(1.0) as usize;
    let text = format!("{value:.decimals$}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// The first few items, with the rest counted.
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > SHOWN {
        let more = items.split_off(SHOWN).len();
        items.push(format!("… {more} more"));
    }
    items.join(", ")
}

/// A vector such as `(0.6, 0.8)`.
pub(super) fn tuple(vector: &[f64]) -> String {
    format!("({})", listed(vector.iter().map(|&value| rounded(value))))
}
