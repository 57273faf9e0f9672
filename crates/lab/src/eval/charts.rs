//! The report's charts, as SVG.

use plotters::prelude::*;

use super::Outcome;

pub const PEOPLE: RGBColor = RGBColor(0x1b, 0x7f, 0x79);
pub const BOTS: RGBColor = RGBColor(0xd1, 0x49, 0x5b);
const SIZE: (u32, u32) = (460, 320);
const FONT: (&str, u32) = ("sans-serif", 15);
const GRID: RGBColor = RGBColor(0xe4, 0xe7, 0xea);
/// The left edge of the logarithmic axis, in percent.
const LEAST_PERCENT: f64 = 0.01;

type Drawn = Result<String, Box<dyn std::error::Error + Send + Sync>>;

/// Bots caught against people caught, at every risk. The dot is the default `challenge` tier.
pub fn roc(people: &[&Outcome], bots: &[&Outcome]) -> Drawn {
    let point = |risk| {
        (
            percent_from(people, risk).max(LEAST_PERCENT),
            percent_from(bots, risk),
        )
    };
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let mut chart =
            frame(&area).build_cartesian_2d((LEAST_PERCENT..100.0).log_scale(), 0.0..100.0)?;
        (chart
            .configure_mesh()
            .label_style(FONT)
            .bold_line_style(GRID)
            .max_light_lines(0))
        .x_label_formatter(&|percent| format!("{}%", (percent * 100.0).round() / 100.0))
        .y_label_formatter(&|percent| format!("{percent}%"))
        .x_desc("People stopped")
        .y_desc("Bots stopped")
        .draw()?;
        chart.draw_series(LineSeries::new((0..=101).map(point), BOTS.stroke_width(2)))?;
        chart.draw_series([Circle::new(point(51), 5, BLACK.filled())])?;
    }
    Ok(svg)
}

pub fn histogram(people: &[&Outcome], bots: &[&Outcome]) -> Drawn {
    const BIN: u8 = 5;
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let mut chart = frame(&area).build_cartesian_2d(0.0..100.0, 0.0..100.0)?;
        (chart
            .configure_mesh()
            .label_style(FONT)
            .bold_line_style(GRID)
            .max_light_lines(0))
        .x_label_formatter(&|risk| format!("{risk}"))
        .y_label_formatter(&|percent| format!("{percent}%"))
        .x_desc("Risk")
        .y_desc("Share of visits")
        .draw()?;
        for (outcomes, colour, offset) in [(people, PEOPLE, 0.3), (bots, BOTS, 2.5)] {
            chart.draw_series((0..100).step_by(BIN.into()).map(|low: u8| {
                // Bins end on the tiers' own bounds: 0-5, 6-10, and so on.
                let height = percent_from(outcomes, low + u8::from(low > 0))
                    - percent_from(outcomes, low + BIN + 1);
                let left = f64::from(low) + offset;
                Rectangle::new([(left, 0.0), (left + 2.2, height)], colour.filled())
            }))?;
        }
    }
    Ok(svg)
}

fn frame<'a, 'b, B: DrawingBackend>(
    area: &'a DrawingArea<B, plotters::coord::Shift>,
) -> ChartBuilder<'a, 'b, B> {
    let mut builder = ChartBuilder::on(area);
    builder
        .margin(12)
        .margin_right(24)
        .x_label_area_size(42)
        .y_label_area_size(60);
    builder
}

fn percent_from(outcomes: &[&Outcome], risk: u8) -> f64 {
    100.0
        * outcomes
            .iter()
            .filter(|outcome| outcome.risk >= risk)
            .count() as f64
        / outcomes.len().max(1) as f64
}
