//! Fits `detect`'s limits of touch on the people who are not held out. `KINESIC_WRITE_LIMITS=1`
//! rewrites them.

use kinesic_detect::stats::{Sorted, deviation};
use kinesic_lab::import::TraceCorpus;
use kinesic_lab::recordings::Recording;
use kinesic_lab::replay::extract;
use kinesic_wire::Record;
use kinesic_wire::record::Measure;

const PATH: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../detect/src/visit/touch/limits.rs"
);
const OF_TAPS: [TraceCorpus; 2] = [TraceCorpus::Mobikey, TraceCorpus::MonacoPhone];
const OF_SWIPES: [TraceCorpus; 2] = [TraceCorpus::Bioident, TraceCorpus::Swipe];
/// As `detect` counts a swipe.
const MIN_SWIPE_PX: u16 = 100;

#[test]
#[ignore = "needs the public recordings in KINESIC_CORPUS"]
fn the_limits_of_touch_are_those_of_the_recordings() {
    let (tapping, swiping) = (OF_TAPS.map(fitted_visits), OF_SWIPES.map(fitted_visits));
    let tap_ms = limit(&tapping, 0.001, holds_ms);
    let deviation_ms = limit(&tapping, 0.02, |visit| {
        holds_ms(visit)
            .chunks_exact(4)
            .filter_map(deviation)
            .collect()
    });
    let [bow, speed] = [Measure::Bow, Measure::SpeedVariation]
        .map(|measure| limit(&swiping, 0.01, |visit| of_swipes(visit, measure)));
    let text = format!(
        "//! Written by `crates/lab/tests/lab/touch_limits.rs`, from recordings of people.

/// One tap in 1,000 is shorter.
pub const MIN_TAP_MS: u16 = {tap_ms:.0};
/// Of 50 runs of four taps, one is held more evenly.
pub const MIN_HOLD_DEVIATION_MS: f32 = {deviation_ms:.1};
/// One swipe in 100 is straighter.
pub const MIN_SWIPE_BOW: f32 = {bow:.4};
/// One swipe in 100 is more even.
pub const MIN_SWIPE_SPEED_VARIATION: f32 = {speed:.2};
"
    );
    if std::env::var_os("KINESIC_WRITE_LIMITS").is_some() {
        std::fs::write(PATH, &text).unwrap();
    }
    assert_eq!(
        std::fs::read_to_string(PATH).unwrap().replace("\r\n", "\n"),
        text
    );
}

fn fitted_visits(corpus: TraceCorpus) -> Vec<Vec<Record>> {
    let root = std::env::var_os("KINESIC_CORPUS").expect("KINESIC_CORPUS is not set");
    let path = corpus.find_in(root.as_ref());
    let traces = corpus.traces(&path.unwrap_or_else(|| panic!("no {} corpus", corpus.name())));
    let recordings = traces.filter_map(|trace| Recording::new(trace.unwrap()));
    let fitted = recordings.filter(|recording| recording.fold.is_some());
    fitted.map(|it| extract(&it.trace).records).collect()
}

/// The lowest of the corpora's quantiles, so that a large corpus cannot outvote a small one.
fn limit(corpora: &[Vec<Vec<Record>>], share: f32, measure: impl Fn(&[Record]) -> Vec<f32>) -> f32 {
    let quantile = |visits: &Vec<Vec<Record>>| {
        let values = Sorted::new(visits.iter().flat_map(|visit| measure(visit)));
        values.unwrap().quantile(share)
    };
    corpora.iter().map(quantile).fold(f32::MAX, f32::min)
}

fn holds_ms(visit: &[Record]) -> Vec<f32> {
    let hold_ms = |record: &Record| match record {
        Record::Click(tap) => tap.hold_ms.map(f32::from),
        _ => None,
    };
    visit.iter().filter_map(hold_ms).collect()
}

fn of_swipes(visit: &[Record], measure: Measure) -> Vec<f32> {
    let value = |record: &Record| match record {
        Record::Stroke(it) if it.length_px >= MIN_SWIPE_PX => Some(it.shape?.value(measure)),
        _ => None,
    };
    visit.iter().filter_map(value).collect()
}
