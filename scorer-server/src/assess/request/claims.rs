//! The fields of a request that describe the submission: `headers`, `country` and `links`.

use kinesic_detect::facts::Headers;
use kinesic_engine::request::Link;
use serde_json::Value;

use crate::http::Problem;

const MAX_LINKS: usize = 16;
const MAX_LINK_NAME_BYTES: usize = 64;
/// A backend that picks a few headers leaves these out.
const ROUTINE_HEADERS: [&str; 3] = ["host", "content-length", "content-type"];

/// The visitor typed it, so what is no code is unknown and not an error.
pub fn country(text: &str) -> Option<String> {
    let is_code = text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_code.then(|| text.to_ascii_uppercase().replace("UK", "GB"))
}

pub fn headers(value: &Value) -> Result<Option<Headers>, Problem> {
    let all = members(value).ok_or_else(|| {
        Problem::invalid_field("headers", "must be an object of header names and values")
    })?;
    let find = |wanted: &str| {
        let mut named = all
            .iter()
            .filter(|(name, _)| name.eq_ignore_ascii_case(wanted));
        named.find_map(|(_, value)| Some(value.as_str()?.trim()).filter(|it| !it.is_empty()))
    };
    Ok((!all.is_empty()).then(|| Headers {
        user_agent: find("user-agent").map(String::from),
        has_accept: find("accept").is_some(),
        has_accept_language: find("accept-language").is_some(),
        complete: ROUTINE_HEADERS.into_iter().any(|name| find(name).is_some()),
    }))
}

pub fn links(value: &Value) -> Result<Vec<Link>, Problem> {
    let refuse = |cause: &str| Problem::invalid_field("links", cause);
    let all = members(value)
        .ok_or_else(|| refuse(r#"must be an object, such as {"payment": "fp_1a2b"}"#))?;
    let mut links = Vec::new();
    for (name, value) in all {
        let value = match value {
            Value::Null => continue,
            Value::String(text) => Vec::from_iter(text.split_whitespace()).join(" "),
            Value::Number(number) => number.to_string(),
            _ => return Err(refuse("must hold strings, numbers or lists of them")),
        };
        if name.len() > MAX_LINK_NAME_BYTES {
            return Err(refuse(&format!(
                "has a name longer than {MAX_LINK_NAME_BYTES} bytes"
            )));
        }
        let (name, value) = (name.trim().to_lowercase(), value.to_lowercase());
        links.extend((!value.is_empty()).then_some(Link { name, value }));
    }
    links.sort_unstable();
    links.dedup();
    if links.len() > MAX_LINKS {
        return Err(refuse(&format!("holds more than {MAX_LINKS} keys")));
    }
    Ok(links)
}

/// A list stands for several values of one name. PHP writes an empty object as `[]`.
fn members(value: &Value) -> Option<Vec<(&str, &Value)>> {
    if value.as_array().is_some_and(Vec::is_empty) {
        return Some(Vec::new());
    }
    let members = value.as_object()?.iter().flat_map(|(name, value)| {
        let values = value
            .as_array()
            .map_or(std::slice::from_ref(value), Vec::as_slice);
        values.iter().map(|value| (name.as_str(), value))
    });
    Some(members.collect())
}
