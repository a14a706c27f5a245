//! SVG plots, drawn by plotters, which escapes their text.

use std::error::Error;
use std::ops::Range;

use itertools::Itertools;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
pub(super) use plotters::prelude::SeriesLabelPosition as Corner;
use plotters::prelude::*;

use super::text::harmless;

/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const FONT: &str = "sans-serif";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Line,
    /// A line with a mark at each point.
    Joined,
    /// Many faint points.
    Cloud,
    Marks,
    /// Marks that leave one below them visible.
    Rings,
}

type Points = Vec<(f64, f64)>;

pub(super) struct Plot {
    title: String,
    labels: [String; 2],
    pub(super) size: (u32, u32),
    has_log_x: bool,
    legend: Corner,
    /// Values that the y axis must reach, whatever the points.
    pub(super) y_includes: Vec<f64>,
    series: Vec<(String, Style, Points)>,
}

impl Plot {
    pub(super) fn new(title: &str, x: &str, y: &str) -> Self {
        let labels = [x.into(), y.into()];
        Self {
            title: harmless(title),
            labels,
            size: (530, 340),
            has_log_x: false,
            legend: Corner::LowerRight,
            y_includes: Vec::new(),
            series: Vec::new(),
        }
    }

    pub(super) fn log_x(self) -> Self {
        Self { has_log_x: true, ..self }
    }

    pub(super) fn legend_at(self, legend: Corner) -> Self {
        Self { legend, ..self }
    }

    /// A series with no name gets no line in the legend.
    pub(super) fn with(mut self, name: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        const LONGEST_NAME: usize = 44;
        let is_drawable = |&(x, y): &(f64, f64)| x.abs() < 1e300 && y.abs() < 1e300 && (x > 1e-300 || !self.has_log_x);
        let points = points.into_iter().filter(is_drawable).collect();
        self.series.push((harmless(name).chars().take(LONGEST_NAME).collect(), style, points));
        self
    }

    pub(super) fn svg(&self) -> String {
        let points = || self.series.iter().flat_map(|(_, _, points)| points);
        let y = padded(points().map(|point| point.1).chain(self.y_includes.iter().copied()));
        let mut svg = String::new();
        let drawn = if self.has_log_x {
            let x = padded(points().map(|point| point.0.ln()));
            self.draw(&mut svg, (x.start.exp()..x.end.exp()).log_scale(), y)
        } else {
            self.draw(&mut svg, padded(points().map(|point| point.0)), y)
        };
        drawn.map_or_else(|_| "<p>This plot could not be drawn.</p>".into(), |()| svg)
    }

    fn draw<X>(&self, svg: &mut String, x: X, y: Range<f64>) -> Result<(), Box<dyn Error>>
    where
        X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let area = SVGBackend::with_string(svg, self.size).into_drawing_area();
        area.fill(&WHITE)?;
        let mut builder = ChartBuilder::on(&area);
        builder.caption(&self.title, (FONT, 18)).margin(10).x_label_area_size(42).y_label_area_size(70);
        let mut chart = builder.build_cartesian_2d(x, y)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(&self.labels[0])
            .y_desc(&self.labels[1])
            .label_style((FONT, 15))
            .x_labels(if self.has_log_x { 10 } else { 8 })
            .y_labels(7);
        mesh.max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .draw()?;
        for ((name, style, points), &colour) in
            self.series.iter().zip(COLOURS.iter().cycle()).filter(|((_, _, points), _)| !points.is_empty())
        {
            let (style, points) = (*style, points.iter().copied());
            let is_line = matches!(style, Style::Line | Style::Joined);
            let (radius, fill) = match style {
                Style::Cloud => (2, colour.mix(0.4).filled()),
                Style::Marks => (4, colour.filled()),
                Style::Rings => (7, colour.stroke_width(2)),
                Style::Line | Style::Joined => (3, colour.filled()),
            };
            chart.draw_series(LineSeries::new(points.clone().filter(|_| is_line), colour.stroke_width(2)))?;
            let drawn = chart
                .draw_series(points.filter(|_| style != Style::Line).map(|point| Circle::new(point, radius, fill)))?;
            match () {
                () if name.is_empty() => {}
                () if is_line => {
                    _ = drawn
                        .label(name)
                        .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)))
                }
                () => _ = drawn.label(name).legend(move |(x, y)| Circle::new((x + 9, y), radius, fill)),
            }
        }
        if self.series.iter().any(|(name, _, _)| !name.is_empty()) {
            let mut legend = chart.configure_series_labels();
            legend.position(self.legend.clone());
            legend.label_font((FONT, 15)).background_style(WHITE.mix(0.85)).border_style(BLACK.mix(0.2)).draw()?;
        }
        Ok(area.present()?)
    }
}

fn tick(value: &f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(*value);
    match rounded.abs() {
        0.0 => "0".into(),
        size if (1e-4..1e6).contains(&size) => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

fn padded(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values.minmax_by(f64::total_cmp).into_option().unwrap_or((0.0, 1.0));
    let is_flat = high - low <= high.abs().max(1e-250) * 1e-6;
    let margin = if is_flat { (0.05 * high.abs()).max(0.01) } else { 0.04 * (high - low) };
    low - margin..high + margin
}
