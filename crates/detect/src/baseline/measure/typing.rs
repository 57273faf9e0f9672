//! The timing of keys.

use kinesic_wire::record::{FieldId, KeyClass, SecretKeys};

use super::{Measurements, Scope};
use crate::baseline::Feature;
use crate::baseline::feature::Unit;
use crate::baseline::rhythm::KeyTiming;
use crate::baseline::stored::digest;
use crate::visit::{Press, Typing};

/// A key held longer is repeating, or lost its release.
pub const MAX_HOLD_MS: f32 = 400.0;
const MAX_SHIFT_MS: f32 = 1_500.0;
/// What comes later in a field is prose, and new each time.
const MAX_FIELD_BEATS: usize = 32;
const MAX_BEATS: usize = 64;
/// One hand on a keypad is another typist than two on the top row.
const KEYPAD: Scope = *b"kp";

/// Two keys in a row in one field.
struct Step<'a> {
    from: &'a Press,
    to: &'a Press,
    gap_ms: f32,
}

pub fn measure(typing: &Typing<'_>, on_keypad: bool, measurements: &mut Measurements) {
    let steps = typing.presses.iter().zip(typing.presses.iter().skip(1));
    let steps: Vec<Step<'_>> = steps.filter_map(Step::new).collect();
    gaps(&steps, measurements);
    overlaps(&steps, measurements);
    holds(&typing.presses, measurements);
    let scope = if on_keypad { KEYPAD } else { Scope::default() };
    measurements.within(scope, |measurements| {
        digits(&steps, &typing.presses, measurements)
    });
    shifts(&typing.presses, measurements);
    key_timings(&typing.presses, measurements);
    // A password is typed faster than a code that is read from a phone.
    measurements.within(measurements.form, |measurements| {
        secrets(&typing.secrets, measurements)
    });
}

impl<'a> Step<'a> {
    fn new((from, to): (&'a Press, &'a Press)) -> Option<Self> {
        let gap_ms = to.gap_ms?;
        (writes(from) && writes(to)).then_some(Self { from, to, gap_ms })
    }

    fn digits(&self) -> usize {
        let keys = [self.from, self.to].into_iter();
        keys.filter(|key| key.class == KeyClass::Digit).count()
    }
}

pub fn writes(press: &Press) -> bool {
    press.class.is_character() || press.class == KeyClass::Composing
}

fn is_capital(class: KeyClass) -> bool {
    matches!(class, KeyClass::Capital | KeyClass::BareCapital)
}

fn gaps(steps: &[Step<'_>], measurements: &mut Measurements) {
    use KeyClass::{Composing, Letter, Space};
    let gaps = |fits: fn(KeyClass, KeyClass) -> bool| {
        let steps = (steps.iter()).filter(move |step| fits(step.from.class, step.to.class));
        steps.map(|step| step.gap_ms)
    };
    let keys = gaps(|_, to| to != Composing);
    measurements.mean(Feature::KeyGap, keys.clone());
    measurements.spread(Feature::KeyGapSpread, keys);
    let letters = gaps(|from, to| (from, to) == (Letter, Letter));
    measurements.quantile(Feature::QuickLetterGap, 0.25, letters.clone());
    measurements.spread(Feature::LetterGapSpread, letters);
    measurements.mean(Feature::GapBeforeSpace, gaps(|_, to| to == Space));
    measurements.mean(Feature::GapAfterSpace, gaps(|from, _| from == Space));
    measurements.mean(Feature::GapBeforeCapital, gaps(|_, to| is_capital(to)));
    let after_capitals = gaps(|from, to| is_capital(from) && !is_capital(to));
    measurements.mean(Feature::GapAfterCapital, after_capitals);
    let on_screen = gaps(|_, to| to == Composing);
    measurements.quantile(Feature::ScreenKeyGap, 0.5, on_screen);
}

fn overlaps(steps: &[Step<'_>], measurements: &mut Measurements) {
    overlap(Feature::KeyOverlap, steps.iter(), measurements);
    let letters = steps.iter().filter(|step| step.digits() == 0);
    overlap(Feature::LetterOverlap, letters, measurements);
}

fn overlap<'a>(
    feature: Feature,
    steps: impl Iterator<Item = &'a Step<'a>>,
    measurements: &mut Measurements,
) {
    let overlaps = Vec::from_iter(steps.filter_map(|step| Some(step.gap_ms < step.from.hold_ms?)));
    let (count, overlapped) = (overlaps.len(), overlaps.iter().filter(|it| **it).count());
    measurements.summary(feature, overlapped as f32 / count as f32, count);
}

fn digits(steps: &[Step<'_>], presses: &[Press], measurements: &mut Measurements) {
    let steps = steps.iter().filter(|step| step.digits() == 2);
    let gaps = steps.clone().map(|step| step.gap_ms);
    measurements.mean(Feature::DigitGap, gaps.clone());
    measurements.quantile(Feature::QuickDigitGap, 0.25, gaps);
    overlap(Feature::DigitOverlap, steps, measurements);
    let holds = (presses.iter().filter(|it| it.class == KeyClass::Digit)).filter_map(hold_ms);
    measurements.mean(Feature::DigitHold, holds.clone());
    measurements.spread(Feature::DigitHoldSpread, holds);
}

fn hold_ms(press: &Press) -> Option<f32> {
    Some(press.hold_ms?.min(MAX_HOLD_MS))
}

fn holds(presses: &[Press], measurements: &mut Measurements) {
    let holds = |fits: fn(KeyClass) -> bool| {
        (presses.iter().filter(move |press| fits(press.class))).filter_map(hold_ms)
    };
    measurements.mean(Feature::KeyHold, holds(KeyClass::is_character));
    measurements.spread(Feature::KeyHoldSpread, holds(KeyClass::is_character));
    let is_letter = |class| class == KeyClass::Letter || is_capital(class);
    measurements.mean(Feature::LetterHold, holds(is_letter));
    measurements.quantile(Feature::QuickHold, 0.15, holds(KeyClass::is_character));
    measurements.mean(Feature::SpaceHold, holds(|class| class == KeyClass::Space));
    measurements.mean(Feature::CapitalHold, holds(is_capital));
}

fn shifts(presses: &[Press], measurements: &mut Measurements) {
    let shifted = (presses.iter().filter(|press| writes(press)))
        .filter_map(|press| Some((press.shift_ms?, press.hold_ms)));
    let leads = shifted.clone().map(|((lead_ms, _), _)| lead_ms);
    measurements.mean(Feature::ShiftLead, leads.map(|ms| ms.min(MAX_SHIFT_MS)));
    // An on-screen Shift is not held.
    let held = shifted.filter_map(|((lead_ms, shift_ms), key_ms)| {
        let shift_ms = shift_ms?;
        Some((shift_ms.min(MAX_SHIFT_MS), shift_ms - lead_ms - key_ms?))
    });
    measurements.mean(Feature::ShiftHold, held.clone().map(|(hold_ms, _)| hold_ms));
    measurements.mean(Feature::ShiftLag, held.map(|(_, lag_ms)| lag_ms));
}

/// Erased keys are left out, so a corrected slip does not shift the places after it.
fn key_timings(presses: &[Press], measurements: &mut Measurements) {
    let mut fields: Vec<(Option<FieldId>, Vec<KeyTiming>)> = Vec::new();
    let mut follows_a_key = false;
    for press in presses {
        if writes(press) && fields.iter().all(|(field, _)| *field != press.field) {
            fields.push((press.field, Vec::new()));
        }
        let mut numbered = fields.iter_mut().enumerate();
        if let Some((nth, (_, key_timings))) =
            numbered.find(|(_, (field, _))| *field == press.field)
        {
            if press.class == KeyClass::Erase {
                key_timings.pop();
            } else if let Some(kind) = kind(press.class) {
                let before = key_timings
                    .last()
                    .map(|timing| timing.place)
                    .unwrap_or_default();
                let gap_ms = press.gap_ms.filter(|_| follows_a_key);
                key_timings.push(KeyTiming {
                    place: digest(&[&measurements.form, &before, &[nth as u8, kind]]),
                    gap: gap_ms.map(|ms| Unit::Millis.scale(ms)),
                    hold: hold_ms(press).map(|ms| Unit::Millis.scale(ms)),
                });
            }
        }
        follows_a_key = writes(press);
    }
    let key_timings = (fields.into_iter())
        .flat_map(|(_, key_timings)| key_timings.into_iter().take(MAX_FIELD_BEATS));
    measurements.key_timings.extend(key_timings.take(MAX_BEATS));
}

fn kind(class: KeyClass) -> Option<u8> {
    Some(match class {
        KeyClass::Letter | KeyClass::Capital | KeyClass::BareCapital => b'a',
        KeyClass::Digit => b'0',
        KeyClass::Space => b' ',
        KeyClass::Symbol => b'.',
        KeyClass::Enter => b'\n',
        KeyClass::Composing => b'?',
        _ => return None,
    })
}

fn secrets(secrets: &[&SecretKeys], measurements: &mut Measurements) {
    let mut pool = |feature: Feature, read: &dyn Fn(&SecretKeys) -> Option<f32>| {
        let read = |it: &&SecretKeys| Some((feature.unit().scale(read(it)?), it.keys));
        let (sum, keys) = (secrets.iter().filter_map(read)).fold((0.0, 0), |(sum, all), it| {
            (sum + it.0 * f32::from(it.1), all + usize::from(it.1))
        });
        measurements.add(feature, sum / keys as f32, keys);
    };
    let held = |it: &SecretKeys| {
        (it.hold_ms.map(f32::from)).filter(|ms| *ms >= Typing::MIN_USABLE_HOLD_MS)
    };
    let share = |hundredths: u8| Some(f32::from(hundredths) / 100.0);
    pool(Feature::SecretGap, &|it| Some(it.gap_ms.into()));
    pool(Feature::SecretGapSpread, &|it| share(it.gap_spread));
    pool(Feature::SecretHold, &held);
    pool(Feature::SecretHoldSpread, &|it| {
        held(it).and(share(it.hold_spread))
    });
    pool(Feature::SecretOverlap, &|it| {
        held(it).and(share(it.overlap_percent))
    });
}
