use std::collections::BTreeSet;
use std::process::Command;

/// Every crate that the engine links. None opens a file or a socket, or reads a clock, as the engine
/// uses it. `libc` serves only locks and the detection of CPU features. Read a crate before you add it.
const PURE: &str = "
    antlr4rust ascii_utils base64 bit-set bit-vec block-buffer byteorder cel celes cfg-if cmov cobs
    core_detect cpufeatures crypto-common ctutils curve25519-dalek digest ed25519 ed25519-dalek
    email_address encoding_rs equivalent fast_chemail fearless_simd hashbrown hmac hybrid-array
    icu_collections icu_locale_core icu_normalizer icu_normalizer_data icu_properties
    icu_properties_data icu_provider idna idna_adapter indexmap ipnet itoa jiff jiff-core
    kinesic-address kinesic-detect kinesic-engine kinesic-policy kinesic-wire lazy_static libc libm
    litemap lock_api mailchecker memchr minimal-lexical murmur3 nom once_cell parking_lot
    parking_lot_core phf phf_shared postcard potential_utf psl psl-types regex-lite scopeguard serde
    serde_core serde_json serde_spanned sha2 signature simdutf8 siphasher smallvec stable_deref_trait
    strsim subtle thiserror tinystr toml toml_datetime toml_parser typed-arena typenum utf8_iter
    utf_types utoipa uuid winnow writeable yoke zerofrom zerotrie zerovec zmij";

fn impure_dependencies(package: &str) -> BTreeSet<String> {
    let flags =
        "tree --offline --all-features --edges normal,no-proc-macro --prefix none --package";
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.args(flags.split(' ')).arg(package).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let tree = String::from_utf8(output.stdout).unwrap();
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    let impure = names.filter(|name| !PURE.split_whitespace().any(|pure| pure == *name));
    impure.map(String::from).collect()
}

#[test]
fn the_engine_depends_on_nothing_that_does_io() {
    assert_eq!(impure_dependencies("kinesic-engine"), BTreeSet::new());
    assert!(impure_dependencies("kinesic-store").contains("tokio"));
}
