//! Argon2id, with the crate's defaults: 19 MiB, two passes.

use std::time::Duration;

use actix_web::http::{StatusCode, header};
use argon2::Argon2;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use tokio::sync::Semaphore;

use crate::http::Problem;
use crate::random;

pub const MIN_CHARS: usize = 12;
pub const MAX_BYTES: usize = 1024;
const MAX_WAIT: Duration = Duration::from_secs(10);

/// A flood of logins takes one core and one hash's memory, and leaves the rest to scoring.
static TURNS: Semaphore = Semaphore::const_new(1);

pub fn check_new(password: &str) -> Result<(), String> {
    if password.chars().count() < MIN_CHARS {
        Err(format!("a password has at least {MIN_CHARS} characters"))
    } else if password.len() > MAX_BYTES {
        Err(format!("a password has at most {MAX_BYTES} bytes"))
    } else if password.contains(char::is_control) {
        Err("a password is one line of printable characters".into())
    } else {
        Ok(())
    }
}

/// A PHC string, which names its own parameters.
pub async fn hash(password: &str) -> Result<String, Problem> {
    let (password, salt) = (
        password.to_owned(),
        random::bytes::<16>().map_err(Problem::internal)?,
    );
    let hash =
        in_turn(move || Argon2::default().hash_password_with_salt(password.as_bytes(), &salt));
    Ok(hash.await?.map_err(Problem::internal)?.to_string())
}

/// With no hash it fails, but takes as long: the time must not tell which names exist.
pub async fn verify(password: &str, stored: Option<&str>) -> Result<bool, Problem> {
    let Some(stored) = stored.map(String::from) else {
        return hash(password).await.map(|_| false);
    };
    let password = password.to_owned();
    in_turn(move || {
        Argon2::default()
            .verify_password(password.as_bytes(), stored.as_str())
            .is_ok()
    })
    .await
}

async fn in_turn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Problem> {
    let Ok(Ok(turn)) = tokio::time::timeout(MAX_WAIT, TURNS.acquire()).await else {
        let detail = "Too many logins are waiting. Try again in a moment.";
        let problem = Problem::new(StatusCode::SERVICE_UNAVAILABLE, "unavailable", detail);
        return Err(problem.with_header(header::RETRY_AFTER, MAX_WAIT.as_secs()));
    };
    // The turn goes with the work, which runs on even if the caller hangs up.
    let done = tokio::task::spawn_blocking(move || (work(), turn).0);
    done.await.map_err(Problem::internal)
}
