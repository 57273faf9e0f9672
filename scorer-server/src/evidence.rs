//! Evidence documents: compact JWS (RFC 7515) signed with Ed25519 (RFC 8037).

use anyhow::{Context, ensure};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

pub const CONTENT_TYPE: &str = "application/jose";
const ALGORITHM: &str = "EdDSA";
const TYPE: &str = "kinesic-evidence+jwt";
const CURVE: &str = "Ed25519";
const KEY_TYPE: &str = "OKP";

#[derive(Serialize, Deserialize, ToSchema)]
pub struct KeySet {
    /// Every key that has signed, or is about to, oldest first.
    keys: Vec<PublicKey>,
}

/// A set may hold keys of other kinds, which lack some members.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
struct PublicKey {
    kty: String,
    crv: String,
    x: String,
    kid: String,
    alg: String,
    r#use: String,
}

#[derive(Deserialize)]
struct Header {
    alg: String,
    kid: Option<String>,
    typ: Option<String>,
    crit: Option<Value>,
}

pub fn sign(secret: &[u8; 32], claims: &Value) -> String {
    let key = SigningKey::from_bytes(secret);
    let header = json!({ "alg": ALGORITHM, "kid": PublicKey::of(&key).kid, "typ": TYPE });
    let signed = [&header, claims]
        .map(|it| BASE64.encode(it.to_string()))
        .join(".");
    let signature = BASE64.encode(key.sign(signed.as_bytes()).to_bytes());
    format!("{signed}.{signature}")
}

impl KeySet {
    pub fn of(secrets: &[[u8; 32]]) -> Self {
        let public = |secret| PublicKey::of(&SigningKey::from_bytes(secret));
        Self {
            keys: secrets.iter().map(public).collect(),
        }
    }

    /// Returns the claims. White space is ignored, as mail and editors wrap long lines.
    pub fn verify(&self, document: &str) -> anyhow::Result<Value> {
        let document = String::from_iter(document.split_whitespace());
        let parts: Option<[&str; 3]> = Vec::from_iter(document.trim_matches('"').split('.'))
            .try_into()
            .ok();
        let [header, claims, signature] =
            parts.context("it is not a compact JWS, which has three parts with dots between")?;
        let key = self.key_for(&decode(header).context("its header is damaged")?)?;
        let signature = (BASE64.decode(signature).ok())
            .and_then(|bytes| Signature::from_slice(&bytes).ok())
            .context("its signature is damaged or cut short")?;
        let checked = key.verify_strict(format!("{header}.{claims}").as_bytes(), &signature);
        ensure!(
            checked.is_ok(),
            "its signature does not match: it was changed after signing"
        );
        decode(claims).context("its claims are not JSON")
    }

    fn key_for(&self, header: &Header) -> anyhow::Result<VerifyingKey> {
        let Header {
            alg,
            kid,
            typ,
            crit,
        } = header;
        ensure!(
            alg == ALGORITHM,
            "its algorithm is {alg:?}, and only {ALGORITHM} is accepted"
        );
        ensure!(typ.as_deref() == Some(TYPE), "its type is not {TYPE}");
        ensure!(
            crit.is_none(),
            "its header has extensions that are not known"
        );
        let kid = kid.as_ref().context("it names no key")?;
        let key = (self.keys.iter().find(|key| key.kid == *kid)).with_context(|| {
            format!("its key {kid:?} is not in the key set; fetch the set again")
        })?;
        (key.to_ed25519()).with_context(|| format!("the key {kid:?} is not an {CURVE} key"))
    }
}

impl PublicKey {
    fn of(key: &SigningKey) -> Self {
        let x = BASE64.encode(key.verifying_key());
        // The thumbprint of RFC 7638, which fixes the members' order.
        let members = format!(r#"{{"crv":"{CURVE}","kty":"{KEY_TYPE}","x":"{x}"}}"#);
        Self {
            kty: KEY_TYPE.into(),
            crv: CURVE.into(),
            x,
            kid: BASE64.encode(Sha256::digest(members)),
            alg: ALGORITHM.into(),
            r#use: "sig".into(),
        }
    }

    fn to_ed25519(&self) -> Option<VerifyingKey> {
        let bytes = BASE64.decode(&self.x).ok()?.try_into().ok()?;
        let key = VerifyingKey::from_bytes(&bytes).ok();
        key.filter(|_| self.kty == KEY_TYPE && self.crv == CURVE)
    }
}

fn decode<T: serde::de::DeserializeOwned>(part: &str) -> Option<T> {
    serde_json::from_slice(&BASE64.decode(part).ok()?).ok()
}
