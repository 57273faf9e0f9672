use kinesic_detect::Decision::Allow;
use kinesic_detect::facts::Headers;

use crate::scene::{PHONE, Scene, plain};

fn posted_by(user_agent: &str, has_accept_language: bool, complete: bool) -> Scene {
    let headers = Headers {
        user_agent: Some(user_agent.into()),
        has_accept: true,
        has_accept_language,
        complete,
    };
    plain().but(|it| it.rest.headers = Some(headers))
}

fn set_to(time_zone: &str, languages: &str, country: &str) -> Scene {
    plain().but(|it| {
        it.page.time_zone = Some(time_zone.into());
        it.page.languages = Some(languages.into());
        it.network.country = Some(country.into());
    })
}

#[test]
fn a_header_is_missing_only_if_the_backend_passes_them_all() {
    posted_by(PHONE, false, true)
        .fires("headers_missing")
        .passes();
    posted_by(PHONE, false, false).is(Allow);
    posted_by(PHONE, true, true).is(Allow);
}

#[test]
fn another_user_agent_in_the_headers_is_noted_and_passes() {
    let code = "headers_user_agent_mismatch";
    posted_by("python-requests/2.32", false, true)
        .fires(code)
        .passes();
    posted_by("Mozilla/5.0 (Windows NT 10.0)", true, true)
        .fires(code)
        .passes();
    posted_by(&format!("{PHONE} Instagram 350"), true, true).is(Allow);
}

#[test]
fn a_traveller_is_noted_and_passes() {
    let traveller =
        set_to("Asia/Tokyo", "ja,en", "US").but(|it| it.rest.claimed_country = Some("JP".into()));
    traveller
        .fires("time_zone_mismatch")
        .fires("language_mismatch")
        .passes();
}

#[test]
fn neighbours_islands_and_private_browsers_are_at_home() {
    set_to("Europe/Berlin", "de-DE", "AT").is(Allow);
    set_to("Asia/Yekaterinburg", "ru", "RU").is(Allow);
    set_to("Pacific/Honolulu", "ja,en-US", "US").is(Allow);
    set_to("Africa/Ceuta", "es", "ES").is(Allow);
    set_to("UTC", "en-US", "VN").is(Allow);
    set_to("Atlantic/Reykjavik", "", "BR").is(Allow);
}
