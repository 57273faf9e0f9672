//! A backend's word for whose tab a page is in: a JWT, which every language can make.

use actix_web::http::StatusCode;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use hmac::{Hmac, KeyInit, Mac};
use kinesic_store::SecretHash;
use serde_json::Value;
use sha2::Sha256;

use crate::http::Problem;
use crate::http::json::{Fields, MAX_ID_BYTES};

/// A page holds its claim in the open, so one that leaks must soon be worthless.
const MAX_LIFE_S: f64 = 3_600.0;
/// For a backend whose clock is off.
const SLACK_S: f64 = 60.0;

/// The account that `claim` names. Its key is the hash of the site's secret, which is all of the
/// secret that the scorer keeps.
pub fn account(claim: &str, key: &SecretHash, now_unix_ms: u64) -> Result<String, Problem> {
    read(claim.trim(), key, now_unix_ms).map_err(|cause| {
        let detail = format!("The account claim was refused: {cause}.");
        Problem::new(StatusCode::FORBIDDEN, "bad_claim", detail)
    })
}

fn read(claim: &str, key: &SecretHash, now_unix_ms: u64) -> Result<String, &'static str> {
    const NO_JWT: &str = "it must be a JWT that your backend signed, not an account's id";
    let (signed, tag) = claim.rsplit_once('.').ok_or(NO_JWT)?;
    let (_, payload) = signed.split_once('.').ok_or(NO_JWT)?;
    let decode = |part| URL_SAFE_NO_PAD.decode(part).map_err(|_| NO_JWT);
    // The header is not asked which algorithm to use.
    let mac = Hmac::<Sha256>::new_from_slice(key).map_err(|_| NO_JWT)?;
    (mac.chain_update(signed).verify_slice(&decode(tag)?))
        .map_err(|_| "it is not signed by HS256 with the SHA-256 of this site's secret")?;
    let fields = Fields::parse(&decode(payload)?).map_err(|_| NO_JWT)?;
    let expires_s = fields.value("exp").and_then(Value::as_f64);
    let left_s = expires_s.ok_or("it has no `exp`, in seconds")? - now_unix_ms as f64 / 1e3;
    if left_s < -SLACK_S {
        return Err("it has expired");
    }
    if left_s > MAX_LIFE_S + SLACK_S {
        return Err("its `exp` is more than an hour away");
    }
    let account = fields.id("sub", MAX_ID_BYTES).ok().flatten();
    account.ok_or("its `sub` is not an account's id")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    const KEY: SecretHash = [3; 32];
    const NOW_S: u64 = 1_800_000_000;

    fn signed(payload: &Value, key: &SecretHash) -> String {
        let parts = [json!({"alg": "HS256"}).to_string(), payload.to_string()];
        let signed = parts.map(|part| URL_SAFE_NO_PAD.encode(part)).join(".");
        let mac = Hmac::<Sha256>::new_from_slice(key).unwrap();
        let tag = mac.chain_update(&signed).finalize().into_bytes();
        format!("{signed}.{}", URL_SAFE_NO_PAD.encode(tag))
    }

    fn opened(claim: &str) -> Result<String, &'static str> {
        read(claim, &KEY, NOW_S * 1_000)
    }

    #[test]
    fn a_signed_claim_names_its_account() {
        for (sub, account) in [
            (json!("а/б@example.com"), "а/б@example.com"),
            (json!(7), "7"),
        ] {
            let claim = signed(&json!({"sub": sub, "exp": NOW_S + 300}), &KEY);
            assert_eq!(opened(&claim).unwrap(), account);
        }
    }

    #[test]
    fn any_other_claim_is_refused_with_its_cause() {
        let good = json!({"sub": "ada", "exp": NOW_S});
        let claim = |payload| signed(&payload, &KEY);
        let whole = signed(&good, &KEY);
        let (unsigned, _) = whole.rsplit_once('.').unwrap();
        for (claim, cause) in [
            ("ada".into(), "must be a JWT"),
            (format!("{unsigned}."), "not signed"),
            (signed(&good, &[4; 32]), "not signed"),
            (claim(json!({"sub": "ada"})), "no `exp`"),
            (claim(json!({"sub": "ada", "exp": NOW_S - 61})), "expired"),
            (claim(json!({"sub": "ada", "exp": NOW_S + 3_661})), "hour"),
            (claim(json!({"sub": " ", "exp": NOW_S})), "`sub`"),
        ] {
            assert!(opened(&claim).unwrap_err().contains(cause), "{cause}");
        }
    }
}
