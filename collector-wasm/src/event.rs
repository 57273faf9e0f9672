//! Fills an [`Event`] from a DOM event and from what the loader noted as it happened.
//!
//! Pages and extensions dispatch a plain `Event` named `keydown`, or give an event a `key` that is no
//! string. So an event's type is checked before it is cast, and its texts come from the runtime,
//! which has checked them.

use kinesic_features::{Event, Field, Kind};
use kinesic_wire::record::FieldId;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use crate::properties::Properties;

/// What a key reports while an IME or an on-screen keyboard has it.
const COMPOSING_KEY_CODE: u32 = 229;

/// Calls `take` unless the event is of a kind that is not measured. The extractor looks only at the
/// properties of the event's kind, and takes NaN for a missing number.
pub fn read(dom: &web_sys::Event, context: &Properties, take: impl FnOnce(&Event<'_>)) {
    let texts = ["type", "pointerType", "key", "code", "inputType"].map(|name| context.text(name));
    let [kind, pointer_type, key, code, input_type] = texts.each_ref().map(Option::as_deref);
    let Some(kind) = kind.and_then(Kind::from_name) else {
        return;
    };
    let secret = context.is("secret");
    let target_box = ["x", "y", "width", "height"].map(|name| context.float(name));
    let mut event = Event {
        t: dom.time_stamp(),
        kind,
        is_trusted: Some(dom.is_trusted()),
        pointer_type,
        target_box: context.is("width").then_some(target_box),
        secret_target: secret,
        signing: context.is("signing"),
        key,
        code,
        field: context.count("field").map(|id| Field {
            id: FieldId(id as u8),
            secret,
        }),
        // In a page, a missing type was observed, not left unrecorded.
        input_type: Some(input_type.unwrap_or_default()),
        chars: context.whole("chars"),
        autofilled: context.is("autofilled"),
        managed: context.is("managed"),
        viewport_height: Some(context.float("viewportHeight")),
        scroll_y: Some(context.float("scrollY")),
        hidden: context.flag("hidden"),
        ..Event::default()
    };
    match dom.dyn_ref() {
        Some(key) => read_key(key, &mut event),
        None => read_pointer(dom.unchecked_ref(), &mut event),
    }
    take(&event);
}

fn read_key(key: &KeyboardEvent, event: &mut Event<'_>) {
    event.shift_key = Some(key.shift_key());
    event.caps_lock = Some(key.get_modifier_state("CapsLock"));
    event.command_key = key.meta_key() || (key.ctrl_key() && !key.alt_key());
    event.repeat = key.repeat();
    event.composing = key.is_composing() || key.key_code() == COMPOSING_KEY_CODE;
}

/// By name, because web-sys's `PointerEvent` cuts positions and sizes to whole pixels.
fn read_pointer(pointer: &Properties, event: &mut Event<'_>) {
    event.position = Some((pointer.float("clientX"), pointer.float("clientY")));
    event.contact = Some((pointer.float("width"), pointer.float("height")));
    event.pressure = Some(pointer.float("pressure"));
    event.button = Some(pointer.float("button") as i16);
}
