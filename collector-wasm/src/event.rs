//! Fills an [`Event`] from a DOM event and from what the loader noted as it happened.

use kinesic_features::{Event, Field, Kind};
use kinesic_wire::record::FieldId;
use wasm_bindgen::JsCast;

use crate::properties::Properties;

/// What a key reports while an IME or an on-screen keyboard has it.
const COMPOSING_KEY_CODE: f32 = 229.0;

/// Calls `take` unless the event is of a kind that is not measured.
///
/// Every property is read for every kind, which takes less code than telling them apart. The
/// extractor looks only at those of the event's kind, and takes NaN for a missing number.
pub fn read(event: &web_sys::Event, context: &Properties, take: impl FnOnce(&Event<'_>)) {
    let dom: &Properties = event.unchecked_ref();
    let texts = ["type", "pointerType", "key", "code", "inputType"].map(|name| context.text(name));
    let [kind, pointer_type, key, code, input_type] = texts.each_ref().map(Option::as_deref);
    let Some(kind) = kind.and_then(Kind::from_name) else {
        return;
    };
    let secret = context.is("secret");
    let target_box = ["x", "y", "width", "height"].map(|name| context.float(name));
    take(&Event {
        t: event.time_stamp(),
        kind,
        is_trusted: Some(event.is_trusted()),

        position: Some((dom.float("clientX"), dom.float("clientY"))),
        pointer_type,
        pressure: Some(dom.float("pressure")),
        contact: Some((dom.float("width"), dom.float("height"))),
        button: Some(dom.float("button") as i16),
        target_box: context.is("width").then_some(target_box),
        secret_target: secret,
        signing: context.is("signing"),

        key,
        code,
        shift_key: dom.flag("shiftKey"),
        caps_lock: context.flag("capsLock"),
        command_key: dom.is("metaKey") || (dom.is("ctrlKey") && !dom.is("altKey")),
        repeat: dom.is("repeat"),
        composing: dom.is("isComposing") || dom.float("keyCode") == COMPOSING_KEY_CODE,

        field: context.count("field").map(|id| Field {
            id: FieldId(id as u8),
            secret,
        }),
        // In a page, a missing type was observed, not left unrecorded.
        input_type: Some(input_type.unwrap_or_default()),
        chars: context.count("chars").map(u32::from),
        autofilled: context.is("autofilled"),
        managed: context.is("managed"),

        scroll_y: Some(context.float("scrollY")),
        hidden: context.flag("hidden"),
    });
}
