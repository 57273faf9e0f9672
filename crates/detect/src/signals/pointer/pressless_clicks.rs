//! `element.click()` from a script.

use kinesic_wire::record::Device;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::share;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_pressless_clicks",
    family: Family::Pointer,
    message: "Elements were clicked with no pointer or key behind the click.",
    nature: Nature::Ambiguous,
    weight: 0.7,
    measure,
};

/// Assistive technology and password managers click this way too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    share(
        1,
        visit
            .clicks
            .iter()
            .map(|click| click.device == Device::None || click.untrusted),
    )
}
