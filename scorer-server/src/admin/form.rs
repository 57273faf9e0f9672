//! The fields of a query or a posted form.

use std::str::FromStr;

use actix_web::http::StatusCode;
use url::form_urlencoded;

use crate::http::Problem;

const MAX_FIELDS: usize = 200;

#[derive(Default)]
pub struct Form(Vec<(String, String)>);

impl Form {
    pub fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let fields = form_urlencoded::parse(bytes).into_owned();
        let fields: Vec<_> = fields.take(MAX_FIELDS + 1).collect();
        let detail = if fields.len() > MAX_FIELDS {
            format!("The form has over {MAX_FIELDS} fields.")
        } else if fields.iter().any(|(_, value)| value.contains('\0')) {
            "A field contains a NUL character.".into()
        } else {
            return Ok(Self(fields));
        };
        Err(Problem::new(StatusCode::BAD_REQUEST, "malformed", detail))
    }

    /// As a query, without the empty fields.
    pub fn encode(fields: &[(&str, &str)]) -> String {
        let fields = fields.iter().filter(|(_, value)| !value.is_empty());
        form_urlencoded::Serializer::new(String::new())
            .extend_pairs(fields)
            .finish()
    }

    /// As typed. An absent field is empty.
    pub fn raw(&self, name: &str) -> &str {
        let field = self.0.iter().find(|(key, _)| key == name);
        field.map_or("", |(_, value)| value)
    }

    pub fn text(&self, name: &str) -> &str {
        self.raw(name).trim()
    }

    pub fn parsed<T: FromStr>(&self, name: &str) -> Option<T> {
        self.text(name).parse().ok()
    }
}
