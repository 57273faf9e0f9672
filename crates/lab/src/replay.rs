//! Plays a trace through the code that a live visit goes through.

mod fields;
mod timeline;
mod transport;

use kinesic_features::{Event, Extractor, Kind, Submitted};
use kinesic_wire::record::Environment;
use kinesic_wire::{Record, Refusal, VisitRecords, limits};

use self::fields::Fields;
use self::timeline::Timeline;
use crate::trace::{EventType, Trace, TraceEvent};

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum ReplayError {
    #[error("an event's `t` is not a finite number")]
    TimeNotFinite,
    #[error("its events span more than 7 days; `t` is in milliseconds since the page loaded")]
    TooLong,
    #[error("the scorer would refuse this visit: {0}")]
    Refused(#[from] Refusal),
}

/// The records that the scorer would hold at the trace's last submit, or at its end if it has none.
/// They travel in signed batches and a token, as a page's do.
pub fn records(trace: &Trace) -> Result<VisitRecords, ReplayError> {
    Ok(transport::signed(measure(trace)?)?)
}

/// The same as [`records`] without the cost of signatures, for training. A trace that [`records`]
/// refuses yields no records and is not `complete`.
pub fn extract(trace: &Trace) -> VisitRecords {
    measure(trace).map(transport::direct).unwrap_or_default()
}

/// What the page holds when it makes its token.
struct Measured {
    records: Vec<Record>,
    tail: Vec<Record>,
    now_ms: u32,
}

fn measure(trace: &Trace) -> Result<Measured, ReplayError> {
    let timeline = Timeline::of(&trace.events)?;
    let mut records = Vec::from_iter(trace.environment.clone().map(environment));
    let mut extractor = Extractor::default();
    let mut fields = Fields::default();
    let mut submit = None;
    for (t, recorded) in timeline.events() {
        match kind(recorded.kind) {
            Some(kind) => extractor.push(&event(t, kind, recorded, &mut fields), &mut records),
            None => {
                let filled = (recorded.filled).map(|n| u8::try_from(n).unwrap_or(u8::MAX));
                submit = Some(Submitted { t, filled });
            }
        }
    }
    let submit_ms = submit.map_or(0, |submit| submit.t.round() as u32);
    Ok(Measured {
        records,
        tail: extractor.tail(submit),
        now_ms: extractor.now_ms().max(submit_ms),
    })
}

fn kind(kind: EventType) -> Option<Kind> {
    Some(match kind {
        EventType::PointerMove => Kind::PointerMove,
        EventType::PointerDown => Kind::PointerDown,
        EventType::PointerUp => Kind::PointerUp,
        EventType::PointerCancel => Kind::PointerCancel,
        EventType::Click => Kind::Click,
        EventType::KeyDown => Kind::KeyDown,
        EventType::KeyUp => Kind::KeyUp,
        EventType::Input => Kind::Input,
        EventType::Paste => Kind::Paste,
        EventType::Drop => Kind::Drop,
        EventType::FocusIn => Kind::FocusIn,
        EventType::Scroll => Kind::Scroll,
        EventType::VisibilityChange => Kind::VisibilityChange,
        EventType::Submit | EventType::Other => return None,
    })
}

fn event<'a>(t: f64, kind: Kind, from: &'a TraceEvent, fields: &mut Fields<'a>) -> Event<'a> {
    const COMPOSING_KEY_CODE: u32 = 229;
    let set = |flag: Option<bool>| flag == Some(true);
    let state = from.visibility_state.as_deref();
    Event {
        t,
        kind,
        is_trusted: from.is_trusted,
        position: from.x.zip(from.y),
        pointer_type: from.pointer_type.as_deref(),
        pressure: from.pressure,
        contact: from.width.zip(from.height),
        button: from.button,
        target_box: from.target_box,
        secret_target: set(from.secret_target),
        signing: false,
        key: from.key.as_deref(),
        code: from.code.as_deref(),
        shift_key: from.shift_key,
        caps_lock: from.caps_lock,
        command_key: set(from.meta_key) || (set(from.ctrl_key) && !set(from.alt_key)),
        repeat: set(from.repeat),
        composing: set(from.is_composing) || from.key_code == Some(COMPOSING_KEY_CODE),
        field: fields.of(from),
        input_type: from.input_type.as_deref(),
        chars: from.chars,
        autofilled: set(from.autofilled),
        managed: set(from.managed),
        viewport_height: from.viewport_height,
        scroll_y: from.scroll_y,
        hidden: from.hidden.or(state.map(|state| state == "hidden")),
    }
}

/// Cuts long texts, as the collector does.
fn environment(mut environment: Environment) -> Record {
    let texts = [
        &mut environment.user_agent,
        &mut environment.platform,
        &mut environment.hint_platform,
        &mut environment.hint_brands,
        &mut environment.time_zone,
        &mut environment.languages,
    ];
    for text in texts.into_iter().flatten() {
        text.truncate(text.floor_char_boundary(limits::MAX_TEXT_BYTES));
    }
    Record::Environment(Box::new(environment))
}
