//! Limits on wrong passwords, counted in the database.
//!
//! No count of a name alone refuses anyone, or a stranger could lock its owner out. A name under
//! attack only cuts each network's tries to one, and a browser that has logged in before has a
//! count of its own, which helps where the stranger shares its network.

use actix_web::http::{StatusCode, header};
use kinesic_store::Operator;
use kinesic_wire::SiteId;

use super::{cookie, password};
use crate::admin::Call;
use crate::http::{Problem, client, rate_limit};
use crate::random;

const WINDOW_MS: u64 = 15 * 60_000;
const PER_BROWSER: u32 = 10;
const PER_NETWORK: u32 = 30;
const PER_NAME_AND_NETWORK: u32 = 5;
const UNDER_ATTACK: u32 = 30;

/// The operator of that name, if the password is theirs. An unknown name is counted, and takes as
/// long, as any other.
pub async fn check(call: &Call, name: &str, password: &str) -> Result<Option<Operator>, Problem> {
    let store = &call.store;
    let operator = store.operator(name).await?;
    let keys = keys(call, name, operator.as_ref());
    // Counted before the check, so that guesses sent together cannot all pass the limit.
    if !store
        .count_guess(&keys, call.now_unix_ms, WINDOW_MS, admits)
        .await?
    {
        return Err(too_many());
    }
    let stored = operator.as_ref().and_then(|it| it.password_hash.as_deref());
    if !password::verify(password, stored).await? {
        return Ok(None);
    }
    store.refund_guess(&keys).await?;
    Ok(operator)
}

/// Signed with the password's hash, so a new password ends it.
pub fn browser_mark(operator: &Operator) -> Result<String, Problem> {
    let id = random::hex::<16>().map_err(Problem::internal)?;
    let signature = (operator.password_hash.as_ref()).and_then(|key| super::sign(key, &id));
    Ok(format!("{id}.{}", signature.unwrap_or_default()))
}

/// In the order in which [`admits`] takes their counts.
fn keys(call: &Call, name: &str, operator: Option<&Operator>) -> Vec<String> {
    let hasher = call.hasher.of_site(SiteId(0));
    if let Some(browser) = operator.and_then(|it| known_browser(call, it)) {
        return vec![hasher.id(&["browser", &browser])];
    }
    let address = client::address(&call.request, &call.settings.trusted_proxies);
    let network = address
        .map(|it| rate_limit::network(it).to_string())
        .unwrap_or_default();
    vec![
        hasher.id(&["network", &network]),
        hasher.id(&["name", name]),
        hasher.id(&["both", name, &network]),
    ]
}

fn admits(earlier: &[u32]) -> bool {
    match *earlier {
        [browser] => browser < PER_BROWSER,
        [network, name, both] => {
            let allowed = if name < UNDER_ATTACK {
                PER_NAME_AND_NETWORK
            } else {
                1
            };
            network < PER_NETWORK && both < allowed
        }
        _ => false,
    }
}

fn known_browser(call: &Call, operator: &Operator) -> Option<String> {
    let mark = cookie::BROWSER.read(&call.request)?;
    let (id, signature) = mark.split_once('.')?;
    super::is_signed(operator.password_hash.as_ref()?, id, signature).then(|| id.into())
}

fn too_many() -> Problem {
    let detail = format!(
        "Too many wrong passwords. Wait up to {} minutes.",
        WINDOW_MS / 60_000
    );
    Problem::new(StatusCode::TOO_MANY_REQUESTS, "rate_limited", detail)
        .with_header(header::RETRY_AFTER, WINDOW_MS / 1000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_under_attack_leaves_each_network_one_try() {
        assert!(admits(&[0, u32::MAX, 0]));
        assert!(!admits(&[1, UNDER_ATTACK, 1]));
        assert!(admits(&[1, UNDER_ATTACK - 1, 1]));
    }

    #[test]
    fn one_network_cannot_try_name_after_name() {
        assert!(!admits(&[PER_NETWORK, 0, 0]));
    }
}
