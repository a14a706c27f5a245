//! Numbers, tables and commands for a terminal.

use std::path::Path;

use itertools::Itertools;

use crate::model::one_line;
use crate::number::{Interval, Rational, Real};
use crate::store::Saved;

/// A header and rows, which can be set as text or as HTML.
pub(crate) struct Table {
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            header: header.iter().map(|&name| name.into()).collect(),
            rows: rows.into_iter().map(|row| row.iter().map(|cell| one_line(cell)).collect()).collect(),
        }
    }

    /// A row of one cell in a wider table is a heading.
    pub(super) fn is_heading(&self, row: &[String]) -> bool {
        row.len() == 1 && self.header.len() > 1
    }

    /// The header, unless it is empty, and then the rows.
    pub(super) fn all(&self) -> impl Iterator<Item = &Vec<String>> {
        Some(&self.header).filter(|header| !header.is_empty()).into_iter().chain(&self.rows)
    }

    pub(super) fn columns(&self) -> usize {
        self.all().next().map_or(0, Vec::len)
    }

    pub(crate) fn text(&self) -> String {
        let all = || self.all();
        let width = |column: usize| {
            // A cell with nothing after it may run on.
            let cells =
                all().filter(|row| row.iter().skip(column + 1).any(|cell| !cell.is_empty())).map(|row| &row[column]);
            cells.map(|cell| cell.chars().count()).max()
        };
        let widths = (0..self.columns()).map(|column| width(column).unwrap_or(0)).collect_vec();
        let line = |row: &Vec<String>| match self.is_heading(row) {
            true => format!("{}\n", row[0]),
            false => {
                let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("  {cell:width$}")).join("");
                format!("{}\n", cells.trim_end())
            }
        };
        all().map(line).collect()
    }
}

/// With commas between the thousands.
pub(crate) fn count(number: u64) -> String {
    let digits = number.to_string().into_bytes();
    digits.rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

pub(crate) fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// The exact fraction where it is short, with a decimal beside it.
pub(crate) fn value(number: &Real) -> String {
    const LONGEST: usize = 40;
    match number
        .as_rational()
        .filter(|exact| exact.bits() < 8 * LONGEST)
        .map(|exact| (exact.is_integer(), exact.to_string()))
    {
        Some((true, exact)) => exact,
        Some((false, exact)) if exact.len() <= LONGEST => format!("{exact} ≈ {}", decimal(number.approx())),
        _ => match (number.as_rational(), number.enclosure()) {
            (Some(exact), _) if !exact.approx().is_normal() => format!("≈ {}", beyond_floats(exact)),
            (None, (lo, hi)) if !(Interval { lo, hi }).is_narrow() => number.to_string(),
            _ => format!("≈ {}", decimal(number.approx())),
        },
    }
}

/// An exact number in the shorter of its two forms, as `3/8` or `0.127`.
pub(crate) fn short(number: &Rational) -> String {
    let fraction = number.to_string();
    let exact = [number.approx().to_string(), format!("{:e}", number.approx())].into_iter();
    let exact = exact.filter(|decimal| decimal.parse().as_ref() == Ok(number) && !number.is_integer());
    exact
        .filter(|decimal| decimal.len() + 1 < fraction.len())
        .min_by_key(|decimal| decimal.len() + 4 * decimal.matches('e').count())
        .unwrap_or(fraction)
}

fn beyond_floats(number: &Rational) -> String {
    let digits = |whole: Rational| whole.abs().to_string().len() as i32;
    let exponent = digits(number * number.denominator()) - digits(number.denominator());
    let mantissa = (number / Rational::power_of_ten(exponent)).approx();
    // Rounding may carry into the exponent.
    let rounded = format!("{mantissa:.5e}");
    let (digits, carry) = rounded.split_once('e').unwrap_or((&rounded, "0"));
    format!("{digits}e{}", exponent + carry.parse().unwrap_or(0))
}

pub(super) fn decimal(number: f64) -> String {
    if number == 0.0 || (1e-3..1e9).contains(&number.abs()) { format!("{number:.6}") } else { format!("{number:.5e}") }
}

/// A path as one word of a shell command.
pub(crate) fn word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    if cfg!(windows) {
        return format!("\"{text}\"");
    }
    shlex::try_quote(&text).map_or_else(|_| text.clone(), String::from)
}

/// A line that gives the command on those of the files that are on disk, if any is.
pub(crate) fn command_on<'a>(start: &str, files: impl IntoIterator<Item = &'a Saved>) -> String {
    let words = files.into_iter().filter_map(Saved::path).map(word).join(" ");
    if words.is_empty() { words } else { format!("{start} {}\n", one_line(&words)) }
}

pub(crate) const TO_CHECK: &str = "  To check it: teamcheck replay";

/// Users' text cannot move the cursor or change the colours.
pub(crate) fn harmless(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}
