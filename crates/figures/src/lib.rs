//! Drawings of a visit, as SVG that the page's own style sheet colours. They are made from the JSON
//! of `GET /v1/assessments/{id}`, so the demo site needs nothing that a customer lacks.

pub mod overlay;
pub mod path;
mod records;
pub mod rhythm;

pub use records::Records;

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn percent(value: impl Into<f64>) -> String {
    format!("{:.2}%", value.into())
}
