//! Line icons on a grid of 16.

use maud::{Markup, Render, html};

/// An SVG path.
#[derive(Clone, Copy)]
pub struct Icon(&'static str);

pub const BACK: Icon = Icon("M9.5 4l-4 4 4 4");
pub const BELL: Icon = Icon("M4 11.5v-5a4 4 0 018 0v5M2.5 11.5h11M6.5 14h3");
pub const CHART: Icon = Icon("M2.5 13.5h11M4.5 11V8M8 11V3M11.5 11V6");
pub const CHECK: Icon = Icon("M3.5 8.5l3 3 6-7");
pub const CLOCK: Icon = Icon("M8 2a6 6 0 100 12A6 6 0 008 2zM8 5v3l2 1.5");
pub const CROSS: Icon = Icon("M4 4l8 8M12 4l-8 8");
pub const CROWD: Icon = Icon("M2 6c3-4 7 1 12-3M2 9.5c3-4 7 1 12-3M2 13c3-4 7 1 12-3");
pub const DOWNLOAD: Icon = Icon("M8 2.5v8M5 7.5l3 3 3-3M3 13.5h10");
pub const EXIT: Icon = Icon("M6.5 2.5h-3v11h3M7 8h7M11.5 5.5L14 8l-2.5 2.5");
pub const INBOX: Icon = Icon("M2 9l2-6h8l2 6v4H2zM2 9h3.5l1 1.5h3l1-1.5H14");
pub const KEY: Icon = Icon("M5 8a2.8 2.8 0 100 5.6A2.8 2.8 0 005 8zM7 8.8L13 2.8M11 4.8l2 2");
pub const LAYERS: Icon = Icon("M8 2.5l6 3-6 3-6-3zM2 8.2l6 3 6-3M2 10.9l6 3 6-3");
pub const LIST: Icon = Icon("M6 4h7.5M6 8h7.5M6 12h7.5M2.5 4h.5M2.5 8h.5M2.5 12h.5");
pub const PLUS: Icon = Icon("M8 3v10M3 8h10");
pub const SLIDERS: Icon = Icon("M2 4.5h7M12 4.5h2M9 2.5v4M2 11.5h2M7 11.5h7M7 9.5v4");
pub const SWITCH: Icon = Icon("M5 6l3-3 3 3M5 10l3 3 3-3");
pub const TARGET: Icon =
    Icon("M8 2a6 6 0 100 12A6 6 0 008 2zM8 5.7a2.3 2.3 0 100 4.6 2.3 2.3 0 000-4.6z");
pub const USER: Icon =
    Icon("M8 2.5a2.7 2.7 0 100 5.4 2.7 2.7 0 000-5.4zM2.8 13.5c1-4.2 9.4-4.2 10.4 0");

impl Render for Icon {
    fn render(&self) -> Markup {
        html! { svg.icon viewBox="0 0 16 16" aria-hidden="true" { path d=(self.0) {} } }
    }
}
