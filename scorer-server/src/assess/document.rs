//! The evidence document of an assessment with a transaction.

use kinesic_detect::signing::Signing;
use serde_json::{Map, Value, json};

use super::{Case, Evidence};
use crate::http::Problem;
use crate::{clock, evidence};

const FORMAT: u8 = 1;
/// Of the reply. Its facts and messages can hold addresses, which must not last as long.
const COPIED: [&str; 11] = [
    "transaction",
    "risk",
    "decision",
    "takeover",
    "tags",
    "shadow",
    "policy",
    "model",
    "token",
    "test",
    "degraded",
];

impl Case<'_> {
    pub(super) fn document_path(&self) -> Option<String> {
        (self.request.transaction.as_ref()).map(|_| format!("/v1/assessments/{}/evidence", self.id))
    }

    pub(super) async fn document(
        &self,
        reply: &str,
        evidence: &Evidence,
    ) -> Result<Option<String>, Problem> {
        if self.request.transaction.is_none() {
            return Ok(None);
        }
        let reply: Value = serde_json::from_str(reply).map_err(Problem::internal)?;
        let key = self.state.store.evidence_key(self.now_unix_ms).await?;
        let signing = Signing::latest(&evidence.visit.records, &evidence.facts.earlier_tokens_ms);
        Ok(Some(evidence::sign(&key, &self.claims(&reply, &signing))))
    }

    fn claims(&self, reply: &Value, signing: &Signing<'_>) -> Value {
        let reasons = reply.get("reasons").and_then(Value::as_array);
        let codes = reasons.into_iter().flatten().map(|it| it.get("code"));
        let own = [
            ("format", json!(FORMAT)),
            ("iss", json!(self.site.sitekey)),
            ("jti", json!(self.id)),
            ("iat", json!(self.now_unix_ms / 1000)),
            ("time", json!(clock::rfc3339(self.now_unix_ms))),
            ("site", json!(self.site.name)),
            ("account", json!(self.request.account)),
            ("reasons", json!(Vec::from_iter(codes))),
            ("country", json!(reply.pointer("/facts/ip/country"))),
            ("device", json!(reply.pointer("/facts/device/id"))),
            ("review_ms", json!(signing.review.map(|it| it.review_ms))),
            ("signature_strokes", json!(signing.strokes.len())),
        ];
        let copied = COPIED.map(|name| (name, json!(reply.get(name))));
        let claims = own.into_iter().chain(copied);
        Map::from_iter(claims.map(|(name, value)| (name.into(), value))).into()
    }
}
