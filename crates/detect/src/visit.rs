//! A visit's records, sorted by kind, with the views that several signals share.

mod browser;
mod field_count;
mod injected;
mod touch;
mod typing;

pub use browser::System;
pub(crate) use field_count::FieldCount;
pub(crate) use injected::MAX_BOX_CHARS;
pub(crate) use touch::MIN_HOLD_DEVIATION_MS;
pub use typing::{Burst, Press, Typing};

use kinesic_wire::record::{
    Click, Device, Environment, Fill, Focus, KeyRun, Method, Stroke, Submit,
};
use kinesic_wire::{Record, VisitRecords};

use crate::dynamics::{self, Modality, Reading};
use crate::signals::{self, Cause};
use crate::{Facts, Model};

pub struct Visit<'a> {
    pub all: &'a VisitRecords,
    pub facts: &'a Facts,
    pub model: &'a Model,
    pub environment: Option<&'a Environment>,
    pub strokes: Vec<&'a Stroke>,
    pub clicks: Vec<&'a Click>,
    pub key_runs: Vec<&'a KeyRun>,
    pub fills: Vec<&'a Fill>,
    pub focuses: Vec<&'a Focus>,
    pub submit: Option<&'a Submit>,
    pub typing: Typing<'a>,
    pointer_reading: Option<Reading>,
    typing_reading: Option<Reading>,
}

impl<'a> Visit<'a> {
    pub fn new(all: &'a VisitRecords, facts: &'a Facts, model: &'a Model) -> Self {
        let typing = Typing::new(&all.records);
        let (pointer_reading, typing_reading) = dynamics::read(&all.records, &typing, model);
        let mut visit = Self {
            all,
            facts,
            model,
            environment: None,
            strokes: Vec::new(),
            clicks: Vec::new(),
            key_runs: Vec::new(),
            fills: Vec::new(),
            focuses: Vec::new(),
            submit: None,
            pointer_reading,
            typing_reading,
            typing,
        };
        for record in &all.records {
            match record {
                Record::Environment(environment) => visit.environment = Some(environment),
                Record::Stroke(stroke) => visit.strokes.push(stroke),
                Record::Click(click) => visit.clicks.push(click),
                Record::Keys(run) => visit.key_runs.push(run),
                Record::Fill(fill) => visit.fills.push(fill),
                Record::Focus(focus) => visit.focuses.push(focus),
                Record::Submit(submit) => visit.submit = Some(submit),
                _ => {}
            }
        }
        visit
    }

    /// What the model made of the pointer or the keys, if there was enough to read.
    pub fn reading(&self, part: Modality) -> Option<&Reading> {
        match part {
            Modality::Pointer => self.pointer_reading.as_ref(),
            Modality::Typing => self.typing_reading.as_ref(),
        }
    }

    /// What weighed most in that reading.
    pub fn causes(&self, part: Modality) -> Vec<&'static Cause> {
        (self.reading(part)).map_or_else(Vec::new, |reading| reading.causes(self.model))
    }

    /// Whether anything in the visit could be told from a program's work. Without it the visit is
    /// unknown, which is all that imitating autofill or a screen reader gains.
    pub fn shows_a_hand(&self) -> bool {
        let suffices = |reading: &Option<Reading>| reading.as_ref().is_some_and(Reading::suffices);
        let points = suffices(&self.pointer_reading) || self.shows_a_finger();
        suffices(&self.typing_reading) || (points && !signals::touch::is_emulated(self))
    }

    /// A swipe may well be straight and even, so rules about movement leave fingers and pens out.
    /// They also leave out a pointer that is steered by keys.
    pub fn mouse_strokes(&self) -> impl Iterator<Item = &'a Stroke> {
        let by_mouse = |stroke: &&Stroke| matches!(stroke.device, Device::Mouse | Device::Unknown);
        let is_steered = dynamics::strokes::is_steered(&self.all.records);
        (self.strokes.iter().copied()).filter(move |stroke| by_mouse(stroke) && !is_steered)
    }

    /// Whether the browser may give a real mouse press no pressure. Safari before 17 gives every
    /// press none, as do other WebKit browsers, and so may any browser with one of Apple's trackpads.
    pub(crate) fn may_lack_pressure(&self) -> bool {
        self.environment.is_some_and(|environment| {
            let agent = environment.user_agent.as_deref().unwrap_or_default();
            let system = environment.platform.as_deref().unwrap_or(agent);
            System::named_in(system) == Some(System::Apple)
                || (agent.contains("AppleWebKit/") && !agent.contains("Chrome/"))
        })
    }

    /// Real presses of a mouse or trackpad.
    pub fn mouse_presses(&self) -> impl Iterator<Item = &'a Click> {
        let by_mouse = |click: &&Click| matches!(click.device, Device::Mouse | Device::Unknown);
        self.clicks
            .iter()
            .copied()
            .filter(by_mouse)
            .filter(|click| !click.untrusted)
    }

    pub fn taps(&self) -> impl Iterator<Item = &'a Click> {
        let by_touch = |click: &&Click| matches!(click.device, Device::Touch | Device::Pen);
        self.clicks
            .iter()
            .copied()
            .filter(by_touch)
            .filter(|click| !click.untrusted)
    }

    /// How many different fields were filled by any of `methods`.
    pub fn fields_filled_by(&self, methods: &[Method]) -> usize {
        let fills = self
            .fills
            .iter()
            .filter(|fill| methods.contains(&fill.method));
        distinct(fills.map(|fill| fill.field))
    }

    /// From the start of the first activity to the end of the last.
    pub fn span_ms(&self) -> Option<(u32, u32)> {
        let spans = self.all.records.iter().filter_map(Record::span_ms);
        spans.reduce(|(start, end), (other_start, other_end)| {
            (start.min(other_start), end.max(other_end))
        })
    }
}

/// Whether a press hit the exact centre of a target too large for that to be chance.
pub fn is_centred(click: &Click) -> Option<bool> {
    const MIN_AREA_PX: u32 = 1_000;
    let place = click.place?;
    let ((dx, dy), (width, height)) = (place.from_centre_px, place.target_px);
    (u32::from(width) * u32::from(height) >= MIN_AREA_PX)
        .then_some(dx.unsigned_abs() <= 1 && dy.unsigned_abs() <= 1)
}

pub fn distinct<T: Ord>(values: impl Iterator<Item = T>) -> usize {
    values.collect::<std::collections::BTreeSet<_>>().len()
}
