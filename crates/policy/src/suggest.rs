//! Words for a name that is not known.

const MAX_LISTED: usize = 12;
const MAX_SHOWN_CHARS: usize = 60;

/// The member of `known` that is `name`, or else a message that names the nearest.
pub fn find<'a>(what: &str, name: &str, known: &[&'a str]) -> Result<&'a str, String> {
    if let Some(found) = known.iter().find(|known| **known == name) {
        return Ok(found);
    }
    let advice = match nearest(name, known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.len() <= MAX_LISTED => format!("expected one of {}", known.join(", ")),
        None => "see docs/policy.md".into(),
    };
    Err(format!("unknown {what} {}; {advice}", quoted(name)))
}

/// A user's text, short and safe to print.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MAX_SHOWN_CHARS).collect();
    let more = if shown.len() < text.len() { "…" } else { "" };
    format!("`{}{more}`", shown.replace(char::is_control, "\u{fffd}"))
}

fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name: String = name.chars().take(MAX_SHOWN_CHARS).collect();
    let name = name.to_lowercase();
    let likeness = |known: &str| match known.rsplit(['.', '_']).next() {
        Some(last) if last == name => 0.9,
        _ => strsim::jaro_winkler(&name, known)
            .min(0.3 + strsim::normalized_damerau_levenshtein(&name, known)),
    };
    let scored = known.iter().map(|known| (likeness(known), *known));
    let (best, nearest) = scored.max_by(|(a, _), (b, _)| a.total_cmp(b))?;
    (best >= 0.8).then_some(nearest)
}
