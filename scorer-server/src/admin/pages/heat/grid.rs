//! Points counted in the cells of a window.

use std::collections::BTreeMap;

use maud::{Markup, html};

const COLUMNS: u32 = 64;
const ROWS: u32 = 36;
const SHADES: f64 = 12.0;

/// Counts by column and row.
#[derive(Default)]
pub struct Grid(BTreeMap<(u32, u32), u32>);

impl Grid {
    /// A point outside the window is left out.
    pub fn add(&mut self, (x, y): (i16, i16), (width, height): (u16, u16)) {
        let cell = |at: i16, size: u16, cells: u32| {
            let at = u16::try_from(at).ok().filter(|at| *at < size)?;
            Some(u32::from(at) * cells / u32::from(size))
        };
        if let Some(cell) = cell(x, width, COLUMNS).zip(cell(y, height, ROWS)) {
            *self.0.entry(cell).or_default() += 1;
        }
    }

    pub fn total(&self) -> u32 {
        self.0.values().sum()
    }

    pub fn draw(&self, id: &str, label: &str) -> Markup {
        let most = self.0.values().copied().max().unwrap_or(1);
        let mut shades = BTreeMap::<u32, String>::new();
        for ((x, y), count) in &self.0 {
            // The root keeps quiet places visible beside one button that everyone presses.
            let shade = (SHADES * (f64::from(*count) / f64::from(most)).sqrt()).ceil() as u32;
            *shades.entry(shade).or_default() += &format!("M{x} {y}h1v1h-1z");
        }
        html! { svg.heat viewBox=(format!("0 0 {COLUMNS} {ROWS}")) role="img" aria-label=(label) {
            filter id=(id) filterUnits="userSpaceOnUse" { feGaussianBlur stdDeviation="0.45" {} }
            g filter=(format!("url(#{id})")) shape-rendering="crispEdges" { @for (shade, cells) in shades {
                path d=(cells) fill-opacity=(format!("{:.2}", f64::from(shade) / SHADES)) {}
            } }
        } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_of_any_size_share_one_grid() {
        let mut grid = Grid::default();
        grid.add((640, 360), (1280, 720));
        grid.add((180, 400), (360, 800));
        for (point, window) in [((-1, 5), (9, 9)), ((9, 5), (9, 9)), ((0, 0), (0, 0))] {
            grid.add(point, window);
        }
        assert_eq!(grid.0, BTreeMap::from([((32, 18), 2)]));
    }
}
