//! SVG plots, drawn by plotters, which escapes their text.

use std::error::Error;
use std::ops::Range;

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::element::DashedPathElement;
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
/// Of the legend, in pixels.
const LINE: i32 = 20;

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
    /// A dashed line, in the colour of the series before it.
    Dashed,
}

type Points = Vec<(f64, f64)>;

pub(super) struct Plot {
    title: String,
    labels: [String; 2],
    pub(super) size: (u32, u32),
    has_log_x: bool,
    /// Whether only whole numbers are labelled on the x axis.
    pub(super) x_is_whole: bool,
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
            x_is_whole: false,
            y_includes: Vec::new(),
            series: Vec::new(),
        }
    }

    pub(super) fn log_x(self) -> Self {
        Self { has_log_x: true, ..self }
    }

    /// A series with no name gets no line in the legend.
    pub(super) fn with(mut self, name: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        const LONGEST_NAME: usize = 44;
        let is_drawable = |&(x, y): &(f64, f64)| x.abs() < 1e300 && y.abs() < 1e300 && (x > 1e-300 || !self.has_log_x);
        let points = points.into_iter().filter(is_drawable).collect();
        self.series.push((harmless(name).chars().take(LONGEST_NAME).collect(), style, points));
        self
    }

    pub(super) fn beside_the_last(self, name: &str, points: Points) -> Self {
        self.with(name, Style::Dashed, points)
    }

    pub(super) fn svg(&self) -> String {
        let points = || self.series.iter().flat_map(|(_, _, points)| points);
        let y = padded(points().map(|point| point.1).chain(self.y_includes.iter().copied()));
        let mut svg = String::new();
        let drawn = if self.has_log_x {
            let x = padded(points().map(|point| point.0.ln()));
            let x = x.start.exp()..x.end.exp();
            self.draw(&mut svg, x.clone().log_scale().with_key_points(log_ticks(&x, self.size.0)), y)
        } else {
            self.draw(&mut svg, padded(points().map(|point| point.0)), y)
        };
        drawn.map_or_else(|_| "<p>This plot could not be drawn.</p>".into(), |()| svg)
    }

    fn draw<X>(&self, svg: &mut String, x: X, y: Range<f64>) -> Result<(), Box<dyn Error>>
    where
        X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let (places, (width, height)) = (self.legend_places(), self.size);
        let below = places.iter().flatten().last().map_or(0, |(_, y)| y + LINE) as u32;
        let area = SVGBackend::with_string(svg, (width, height + below)).into_drawing_area();
        area.fill(&WHITE)?;
        let (axes, legend) = area.split_vertically(height);
        let mut builder = ChartBuilder::on(&axes);
        builder.caption(&self.title, (FONT, 18)).margin(10).x_label_area_size(42).y_label_area_size(70);
        let mut chart = builder.build_cartesian_2d(x, y)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(&self.labels[0])
            .y_desc(&self.labels[1])
            .label_style((FONT, 15))
            .x_labels(if self.has_log_x { 20 } else { 8 })
            .y_labels(7);
        let x_tick = |x: &f64| if self.x_is_whole && (x - x.round()).abs() > 1e-9 { String::new() } else { tick(x) };
        mesh.max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .x_label_formatter(&x_tick)
            .y_label_formatter(&tick)
            .draw()?;
        let mut coloured = 0;
        for ((name, style, points), place) in self.series.iter().zip(places) {
            coloured += usize::from(*style != Style::Dashed);
            let colour = COLOURS[coloured.saturating_sub(1) % COLOURS.len()];
            let (points, (radius, fill)) = (points.iter().copied(), style.mark(colour));
            chart.draw_series(LineSeries::new(points.clone().filter(|_| style.is_line()), colour.stroke_width(2)))?;
            let dashed = points.clone().filter(|_| *style == Style::Dashed);
            chart.draw_series(DashedLineSeries::new(dashed, 6, 5, colour.mix(0.7).stroke_width(2)))?;
            chart.draw_series(
                points
                    .filter(|_| ![Style::Line, Style::Dashed].contains(style))
                    .map(|point| Circle::new(point, radius, fill)),
            )?;
            place.map_or(Ok(()), |place| draw_key(&legend, place, name, *style, colour))?;
        }
        Ok(area.present()?)
    }

    /// Where each named series has its key. The legend stands below the axes, so that it covers no point.
    fn legend_places(&self) -> Vec<Option<(i32, i32)>> {
        const MARGIN: i32 = 20;
        let (mut x, mut y) = (MARGIN, LINE / 2);
        let place = |(name, _, points): &(String, Style, Points)| {
            let width = (!name.is_empty() && !points.is_empty()).then(|| 40 + 7 * name.chars().count() as i32)?;
            if x > MARGIN && x + width > self.size.0 as i32 {
                (x, y) = (MARGIN, y + LINE);
            }
            x += width;
            Some((x - width, y))
        };
        self.series.iter().map(place).collect()
    }
}

impl Style {
    fn is_line(self) -> bool {
        matches!(self, Self::Line | Self::Joined)
    }

    fn mark(self, colour: RGBColor) -> (i32, ShapeStyle) {
        match self {
            Self::Cloud => (2, colour.mix(0.4).filled()),
            Self::Marks => (4, colour.filled()),
            Self::Rings => (7, colour.stroke_width(2)),
            Self::Line | Self::Joined | Self::Dashed => (3, colour.filled()),
        }
    }
}

fn draw_key(
    legend: &DrawingArea<SVGBackend, Shift>,
    (x, y): (i32, i32),
    name: &str,
    style: Style,
    colour: RGBColor,
) -> Result<(), Box<dyn Error>> {
    let (radius, fill) = style.mark(colour);
    match style.is_line() {
        _ if style == Style::Dashed => {
            legend.draw(&DashedPathElement::new([(x, y), (x + 18, y)], 6, 5, BLACK.stroke_width(2)))?
        }
        true => legend.draw(&PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)))?,
        false => legend.draw(&Circle::new((x + 9, y), radius, fill))?,
    }
    Ok(legend.draw(&Text::new(name, (x + 24, y - 6), (FONT, 15)))?)
}

/// The finest of the usual ticks whose labels stay apart on a plot of this width.
fn log_ticks(range: &Range<f64>, width: u32) -> Vec<f64> {
    let pixels_a_decade = f64::from(width - 90) / (range.end.log10() - range.start.log10());
    let decades = range.start.log10().floor() as i32..=range.end.log10().ceil() as i32;
    let ticks = |digits: &[f64], stride: i32| {
        let powers = decades.clone().filter(|decade| decade % stride == 0).map(|decade| 10f64.powi(decade));
        powers.cartesian_product(digits).map(|(power, digit)| power * digit).filter(|x| range.contains(x)).collect_vec()
    };
    let has_room = |[left, right]: &[f64; 2]| {
        (right / left).log10() * pixels_a_decade >= 4.0 * (tick(left).len() + tick(right).len()) as f64 + 8.0
    };
    let fine =
        [ticks(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0], 1), ticks(&[1.0, 2.0, 5.0], 1), ticks(&[1.0, 3.0], 1)];
    let mut choices = fine.into_iter().chain((1..).map(|stride| ticks(&[1.0], stride)));
    choices.find(|ticks| ticks.array_windows().all(has_room)).unwrap_or_default()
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
