//! Fills an [`Event`] from a DOM event and from what the loader noted as it happened.

use kinesic_features::{Event, Field, Kind};
use kinesic_wire::record::FieldId;

use crate::properties::Properties;

/// What a key reports while an IME or an on-screen keyboard has it.
const COMPOSING_KEY_CODE: f64 = 229.0;

/// Calls `take` unless the event is of a kind that is not measured.
pub fn read(dom: &Properties, context: &Properties, take: impl FnOnce(&Event<'_>)) -> Option<()> {
    let mut event = Event {
        t: dom.number("timeStamp")?,
        kind: Kind::from_name(&dom.text("type")?)?,
        is_trusted: dom.flag("isTrusted"),
        field: context.number("field").map(|id| Field {
            id: FieldId(id as u8),
            secret: context.is("secret"),
        }),
        ..Event::default()
    };
    let (mut pointer_type, mut key, mut code, mut input_type) = (None, None, None, None);
    match event.kind {
        Kind::PointerMove
        | Kind::PointerDown
        | Kind::PointerUp
        | Kind::PointerCancel
        | Kind::Click => {
            pointer_type = dom.text("pointerType");
            read_pointer(&mut event, dom, context);
        }
        Kind::KeyDown | Kind::KeyUp => {
            (key, code) = (dom.text("key"), dom.text("code"));
            read_key(&mut event, dom, context);
        }
        Kind::Input => {
            // In a page, a missing type was observed, not left unrecorded.
            input_type = Some(dom.text("inputType").unwrap_or_default());
            event.chars = context.number("chars").map(|chars| chars as u32);
            event.autofilled = context.is("autofilled");
            event.managed = context.is("managed");
        }
        Kind::Scroll => event.scroll_y = context.float("scrollY"),
        Kind::VisibilityChange => event.hidden = context.flag("hidden"),
        Kind::Paste | Kind::Drop | Kind::FocusIn => {}
    }
    take(&Event {
        pointer_type: pointer_type.as_deref(),
        key: key.as_deref(),
        code: code.as_deref(),
        input_type: input_type.as_deref(),
        ..event
    });
    Some(())
}

fn read_pointer(event: &mut Event<'_>, dom: &Properties, context: &Properties) {
    event.position = dom.float("clientX").zip(dom.float("clientY"));
    event.secret_target = context.is("secret");
    if event.kind != Kind::PointerMove {
        event.pressure = dom.float("pressure");
        event.contact = dom.size();
        event.button = dom.number("button").map(|button| button as i16);
        event.target_box = context.object("box").and_then(|target| {
            let (width, height) = target.size()?;
            Some([target.float("x")?, target.float("y")?, width, height])
        });
    }
}

fn read_key(event: &mut Event<'_>, dom: &Properties, context: &Properties) {
    event.shift_key = dom.flag("shiftKey");
    event.caps_lock = context.flag("capsLock");
    event.command_key = dom.is("metaKey") || (dom.is("ctrlKey") && !dom.is("altKey"));
    event.repeat = dom.is("repeat");
    event.composing = dom.is("isComposing") || dom.number("keyCode") == Some(COMPOSING_KEY_CODE);
}
