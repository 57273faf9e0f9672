//! Where people and bots click and move, on each page.

mod grid;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use kinesic_detect::Tiers;
use kinesic_store::{Behaviour, Label};
use kinesic_wire::{Record, VisitRecords};
use maud::{Markup, html};

use crate::admin::ui::{self, Page, Tab, Tone, format, icon};
use crate::admin::{AtSite, Reply};
use grid::Grid;

const SAMPLE: usize = 1000;
const MOST_PAGES: usize = 20;
/// For a browser that did not tell its own.
const USUAL_VIEWPORT: (u16, u16) = (1280, 720);

#[derive(Default)]
struct Crowd {
    visits: usize,
    clicks: Grid,
    moves: Grid,
}

#[derive(Default)]
struct Crowds {
    people: Crowd,
    bots: Crowd,
}

pub async fn show(cx: AtSite) -> Reply {
    let sample = (cx.store.latest_behaviour(cx.site.id, SAMPLE)).await?;
    let mut pages = Vec::from_iter(by_page(&sample));
    pages.sort_by_key(|(_, it)| Reverse(it.visits()));
    pages.truncate(MOST_PAGES);
    let asked = pages.iter().find(|(path, _)| path == cx.form.raw("page"));
    let body = match asked.or(pages.first()) {
        None => ui::empty(
            icon::TARGET,
            "Nothing to map yet",
            html! { "Maps are drawn from visits that end in a valid token." },
        ),
        Some((current, crowds)) => html! {
            div.paths { (ui::tabs("Pages of the site", pages.iter().map(|(path, it)| Tab {
                label: path,
                url: cx.url_with("/heat", &[("page", path)]),
                count: Some(format::count(it.visits())),
                is_current: path == current,
            }))) }
            div.columns.even {
                (crowds.people.card("People", Tone::Good))
                (crowds.bots.card("Bots", Tone::Bad))
            }
            p.muted { "A visit counts as its label says, or else as a bot above a risk of 50. Each map is the browser's window, and is scaled to its own busiest spot." }
        },
    };
    let lead = html! { "From a sample: the latest " (format::count(sample.len())) " assessments." };
    cx.page(Page::new("Heat maps", body).lead(lead))
}

fn by_page(sample: &[Behaviour]) -> BTreeMap<String, Crowds> {
    let mut pages = BTreeMap::<_, Crowds>::new();
    for row in sample {
        let records = VisitRecords::decode(row.records.as_deref().unwrap_or_default())
            .unwrap_or_default()
            .records;
        let view = records.iter().rev().find_map(|record| match record {
            Record::PageView(view) => Some(view),
            _ => None,
        });
        let Some(view) = view else { continue };
        let crowds = pages.entry(view.path.clone()).or_default();
        let crowd = if is_bot(row) {
            &mut crowds.bots
        } else {
            &mut crowds.people
        };
        crowd.add(&records, view.start_ms);
    }
    pages
}

/// By risk, since shadow mode and lists part the decision from the evidence.
fn is_bot(row: &Behaviour) -> bool {
    let is_risky = || {
        row.risk
            .is_some_and(|it| Tiers::default().decision(it).stops())
    };
    row.label
        .map_or_else(is_risky, |label| label == Label::Fraud)
}

impl Crowds {
    fn visits(&self) -> usize {
        self.people.visits + self.bots.visits
    }
}

impl Crowd {
    /// What came before `start_ms` happened on another route of the same app.
    fn add(&mut self, records: &[Record], start_ms: u32) {
        let viewport = records.iter().find_map(|record| match record {
            Record::Environment(it) => it.viewport,
            _ => None,
        });
        let viewport = viewport.unwrap_or(USUAL_VIEWPORT);
        self.visits += 1;
        for record in records {
            match record {
                Record::Click(click) if click.at_ms >= start_ms => {
                    if let Some(point) = click.position {
                        self.clicks.add(point, viewport);
                    }
                }
                Record::Stroke(stroke) if stroke.start_ms >= start_ms => {
                    let (mut x, mut y) = (stroke.x, stroke.y);
                    self.moves.add((x, y), viewport);
                    for step in &stroke.path {
                        (x, y) = (x.saturating_add(step.dx), y.saturating_add(step.dy));
                        self.moves.add((x, y), viewport);
                    }
                }
                _ => {}
            }
        }
    }

    fn card(&self, who: &str, tone: Tone) -> Markup {
        let map = |what, unit, grid: &Grid| {
            html! { figure.(tone.class()) {
                @let caption = format!("{what}: {} {unit}", format::count(grid.total()));
                (grid.draw(&format!("{who}-{what}"), &format!("{who}. {caption}")))
                figcaption.hint { (caption) }
            } }
        };
        let visits = if self.visits == 1 { "visit" } else { "visits" };
        ui::card(
            &format!("{who}: {} {visits}", format::count(self.visits)),
            html! {
                (map("Clicks", "in all", &self.clicks))
                (map("Movement", "points", &self.moves))
            },
        )
    }
}
