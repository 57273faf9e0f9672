//! Serves the collector's bundle, which is embedded already compressed.

use actix_web::http::header::{self, AcceptEncoding, Encoding};
use actix_web::web::Path;
use actix_web::{HttpMessage, HttpRequest, HttpResponse};

use crate::http::Problem;

/// Short, so that an upgrade reaches pages soon.
const BRIEFLY: &str = "public, max-age=600, stale-while-revalidate=86400";
const FOREVER: &str = "public, max-age=31536000, immutable";
const NEVER: &str = "no-store";

const SCRIPT: &str = "text/javascript; charset=utf-8";
const WASM: &str = "application/wasm";

struct Asset {
    name: &'static str,
    content_type: &'static str,
    plain: &'static [u8],
    gzip: &'static [u8],
    brotli: &'static [u8],
}

macro_rules! asset {
    ($name:literal, $content_type:expr) => {
        Asset {
            name: $name,
            content_type: $content_type,
            plain: include_bytes!(concat!("../../../collector-wasm/dist/", $name)),
            gzip: include_bytes!(concat!("../../../collector-wasm/dist/", $name, ".gz")),
            brotli: include_bytes!(concat!("../../../collector-wasm/dist/", $name, ".br")),
        }
    };
}

/// The core in JavaScript, which like a module fits only its own build.
const FALLBACK: &str = "fallback.js";

pub const BUILD: &str = include_str!("../../../collector-wasm/dist/build-id");
static LOADER: Asset = asset!("kinesic.js", SCRIPT);
static COMPAT: Asset = asset!("compat.js", SCRIPT);
static PARTS: [Asset; 9] = [
    asset!("runtime.js", SCRIPT),
    asset!("core.wasm", WASM),
    asset!("fallback.js", SCRIPT),
    asset!("device.js", SCRIPT),
    asset!("navigation.js", SCRIPT),
    asset!("signing.js", SCRIPT),
    asset!("work.js", SCRIPT),
    asset!("inspector.js", SCRIPT),
    asset!("inspector.wasm", WASM),
];

pub async fn loader(request: HttpRequest) -> HttpResponse {
    LOADER.reply(&request, BRIEFLY)
}

pub async fn compat(request: HttpRequest) -> HttpResponse {
    COMPAT.reply(&request, BRIEFLY)
}

/// A loader of another build gets this build's scripts, which fetch their own modules. A module
/// fits only the script that it was built with, so it is never sent in another's place.
pub async fn part(
    request: HttpRequest,
    path: Path<(String, String)>,
) -> Result<HttpResponse, Problem> {
    let (build, name) = path.into_inner();
    match PARTS.iter().find(|part| part.name == name) {
        Some(part) if build == BUILD => Ok(part.reply(&request, FOREVER)),
        Some(part) if part.content_type == SCRIPT && name != FALLBACK => {
            Ok(part.reply(&request, NEVER))
        }
        _ => Err(super::no_such_route().with_header(header::CACHE_CONTROL, NEVER)),
    }
}

impl Asset {
    fn reply(&self, request: &HttpRequest, caching: &'static str) -> HttpResponse {
        let mut response = HttpResponse::Ok();
        response
            .content_type(self.content_type)
            .insert_header((header::CACHE_CONTROL, caching))
            .insert_header((header::VARY, "Accept-Encoding"))
            .insert_header((header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"))
            .insert_header((header::CROSS_ORIGIN_RESOURCE_POLICY, "cross-origin"))
            .insert_header((header::X_CONTENT_TYPE_OPTIONS, "nosniff"));
        let accepted: Option<AcceptEncoding> = request.get_header();
        let offered = [Encoding::brotli(), Encoding::gzip(), Encoding::identity()];
        let (encoding, body) = match accepted.and_then(|it| it.negotiate(offered.iter())) {
            Some(chosen) if chosen == Encoding::brotli() => ("br", self.brotli),
            Some(chosen) if chosen == Encoding::gzip() => ("gzip", self.gzip),
            _ => return response.body(self.plain),
        };
        (response.insert_header((header::CONTENT_ENCODING, encoding))).body(body)
    }
}
