//! The dashboard's files, embedded. `npm run build:admin` makes the scripts from `browser/`.

use std::sync::LazyLock;

use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse};
use sha2::{Digest, Sha256};

use super::context::link;
use super::route::missing;
use super::{Call, Reply};

const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";
const STYLES: &str = concat!(
    include_str!("assets/base.css"),
    include_str!("assets/frame.css"),
    include_str!("assets/components.css"),
    include_str!("assets/pages.css"),
    include_str!("assets/figures.css"),
);

/// Name, content type and content.
const ASSETS: &[(&str, &str, &str)] = &[
    ("admin.css", CSS, STYLES),
    ("admin.js", SCRIPT, include_str!("assets/dist/admin.js")),
    ("chart.css", CSS, include_str!("assets/dist/chart.css")),
    ("chart.js", SCRIPT, include_str!("assets/dist/chart.js")),
    ("icon.svg", "image/svg+xml", include_str!("assets/icon.svg")),
];

static VERSION: LazyLock<String> = LazyLock::new(|| {
    let contents = ASSETS.iter().map(|(.., content)| content);
    let digest = contents
        .fold(Sha256::new(), Sha256::chain_update)
        .finalize();
    hex::encode(digest.split_at(6).0)
});

pub fn url(request: &HttpRequest, name: &str) -> String {
    link(request, &format!("/assets/{name}?v={}", *VERSION))
}

pub async fn serve(call: Call) -> Reply {
    let asset = ASSETS.iter().find(|(name, ..)| *name == call.param("name"));
    let (_, content_type, content) = asset.ok_or_else(|| missing("file"))?;
    // While replicas are being upgraded, one may be asked for another's version.
    let caching = match call.form.text("v") == *VERSION {
        true => "public, max-age=31536000, immutable",
        false => "no-cache",
    };
    Ok(HttpResponse::Ok()
        .content_type(*content_type)
        .insert_header((header::CACHE_CONTROL, caching))
        .body(*content))
}
