//! Every route of the dashboard, with who may use it. The navigation is in this order too.

use std::sync::LazyLock;

use actix_web::http::Method;
use kinesic_store::Role::{Admin, Reviewer, Viewer};

use super::pages::{
    account, accounts, assessment, assessments, campaign, campaigns, heat, overview,
};
use super::pages::{
    alerts, home, login, models, new_site, password, policy, review, reviews, site,
};
use super::route::Route;
use super::{assets, ui::icon};

const GET: Method = Method::GET;
const POST: Method = Method::POST;

/// Paths follow `/admin`. A route that changes anything is a `POST`, and so needs a CSRF token.
#[rustfmt::skip]
pub static ROUTES: LazyLock<Vec<Route>> = LazyLock::new(|| vec![
    Route::public(GET, "/assets/{name}", assets::serve),
    Route::public(GET, "/login", login::show),
    Route::public(POST, "/login", login::submit),
    Route::public(GET, "/link", login::follow_link),

    Route::operator(GET, "/", home::first_site),
    Route::operator(POST, "/logout", login::log_out),
    Route::operator(GET, "/password", password::show),
    Route::operator(POST, "/password", password::change),

    Route::all_sites(GET, "/new-site", Admin, new_site::show),
    Route::all_sites(POST, "/new-site", Admin, new_site::add),

    Route::site(GET, "/sites/{site}", Viewer, home::first_page),

    Route::site(GET, "/sites/{site}/overview", Viewer, overview::show).nav("Overview", icon::CHART),

    Route::site(GET, "/sites/{site}/assessments", Viewer, assessments::list).nav("Assessments", icon::LIST),
    Route::site(GET, "/sites/{site}/assessments.csv", Viewer, assessments::export),
    Route::site(GET, "/sites/{site}/assessments/{id}", Viewer, assessment::show),
    Route::site(POST, "/sites/{site}/assessments/{id}", Reviewer, assessment::label),

    Route::site(GET, "/sites/{site}/accounts", Viewer, accounts::list).nav("Accounts", icon::USER),
    Route::site(GET, "/sites/{site}/accounts/one", Viewer, account::show),
    Route::site(GET, "/sites/{site}/accounts/export", Viewer, account::export),
    Route::site(POST, "/sites/{site}/accounts/lift", Reviewer, account::lift),
    Route::site(POST, "/sites/{site}/accounts/erase", Admin, account::erase),

    Route::site(GET, "/sites/{site}/campaigns", Viewer, campaigns::list).nav("Campaigns", icon::CROWD),
    Route::site(GET, "/sites/{site}/campaigns/{id}", Viewer, campaign::show),
    Route::site(POST, "/sites/{site}/campaigns/{id}", Reviewer, campaign::decide),

    Route::site(GET, "/sites/{site}/heat", Viewer, heat::show).nav("Heat maps", icon::TARGET),

    Route::site(GET, "/sites/{site}/reviews", Viewer, reviews::list).nav("Review queue", icon::INBOX),
    Route::site(GET, "/sites/{site}/reviews/{id}", Viewer, review::show),
    Route::site(POST, "/sites/{site}/reviews/{id}", Reviewer, review::submit),

    Route::site(GET, "/sites/{site}/policy", Viewer, policy::show).nav("Policy", icon::SLIDERS),
    Route::site(POST, "/sites/{site}/policy", Admin, policy::submit).max_bytes(policy::MAX_FORM_BYTES),
    Route::site(GET, "/sites/{site}/policy/{version}", Viewer, policy::show_version),
    Route::site(POST, "/sites/{site}/policy/{version}", Admin, policy::restore),

    Route::site(GET, "/sites/{site}/models", Viewer, models::show).nav("Models", icon::LAYERS),

    Route::site(GET, "/sites/{site}/alerts", Viewer, alerts::show).nav("Alerts", icon::BELL),
    Route::site(POST, "/sites/{site}/alerts", Admin, alerts::add),
    Route::site(POST, "/sites/{site}/alerts/remove", Admin, alerts::remove),
    Route::site(POST, "/sites/{site}/alerts/test", Admin, alerts::test),
    Route::site(POST, "/sites/{site}/alerts/redeliver", Admin, alerts::redeliver),
    Route::site(POST, "/sites/{site}/alerts/redeliver-failed", Admin, alerts::redeliver_failed),

    Route::site(GET, "/sites/{site}/settings", Viewer, site::show).nav("Site and keys", icon::KEY),
    Route::site(POST, "/sites/{site}/settings/origins", Admin, site::set_origins),
    Route::site(POST, "/sites/{site}/settings/secret", Admin, site::rotate),
]);
