//! Reads a file of (worker, score) rows.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::columns::{Columns, clean, locate, reader};
use super::{Layout, Mark};
use crate::model::file::{decode, quote, read_bytes};
use crate::model::{Distribution, InputError};
use crate::number::Rational;

const TOTAL_NAMES: [&str; 6] = ["total", "totals", "grand total", "sum", "average", "mean"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Worker {
    pub(crate) name: String,
    pub(crate) scores: Vec<Rational>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scores {
    /// In order of name, so that the order of the rows does not matter.
    pub(crate) workers: Vec<Worker>,
    /// Known where the file has a task column.
    pub(crate) tasks: Option<usize>,
    pub(crate) skipped: usize,
    /// Whether the last row was left out as a spreadsheet's total.
    pub(crate) has_total_row: bool,
    /// Where the text is not UTF-8 and does not say what it is.
    pub(crate) assumed_encoding: Option<&'static str>,
}

impl Worker {
    pub(crate) fn distribution(&self) -> Distribution {
        Distribution::from_weights(self.scores.iter().map(|score| (score.clone(), Rational::ONE)).collect())
    }

    pub(crate) fn total(&self) -> f64 {
        self.scores.iter().map(Rational::approx).sum()
    }
}

impl Scores {
    pub(crate) fn read(path: &Path, layout: &Layout) -> Result<Self, InputError> {
        Self::from_bytes(&read_bytes(path)?, layout).map_err(|error| error.in_file(path))
    }

    pub(crate) fn from_bytes(bytes: &[u8], layout: &Layout) -> Result<Self, InputError> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(InputError::new("this is a workbook or an archive; save the sheet as CSV"));
        }
        let (text, encoding) = decode(bytes, layout.encoding)?;
        let columns = locate(&text, layout)?;
        let mark = layout.decimal.map_or_else(|| decimal_mark(&text, &columns), Ok)?;
        let (mut workers, mut tasks, mut skipped) =
            (FxHashMap::<String, Vec<Rational>>::default(), FxHashSet::default(), 0);
        let mut last = String::new();
        for_each_row(&text, &columns, |cell| {
            let (name, score) = (cell(columns.worker), cell(columns.score));
            if score.is_empty() {
                skipped += 1;
                return Ok(());
            }
            let score = mark.read(score).map_err(|cause| format!("the score {} {cause}", quote(score)))?;
            if name.is_empty() {
                return Err("this score has no worker".into());
            }
            // Two systems may spell one accented name in different code points.
            last = name.nfc().collect();
            workers.entry(last.clone()).or_default().push(score);
            tasks.extend(columns.task.map(|task| cell(task).to_string()).filter(|task| !task.is_empty()));
            Ok(())
        })?;
        let has_total_row =
            TOTAL_NAMES.contains(&last.trim_end_matches(':').to_lowercase().as_str()) && workers[&last].len() == 1;
        if has_total_row {
            workers.remove(&last);
        }
        let mut workers: Vec<Worker> = workers.into_iter().map(|(name, scores)| Worker { name, scores }).collect();
        workers.sort_by(|a, b| a.name.cmp(&b.name));
        workers.iter_mut().for_each(|worker| worker.scores.sort());
        let assumed_encoding =
            (layout.encoding.is_none() && encoding == encoding_rs::WINDOWS_1252).then(|| encoding.name());
        Ok(Self {
            workers,
            tasks: Some(tasks.len()).filter(|&count| count > 0),
            skipped,
            has_total_row,
            assumed_encoding,
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.workers.iter().map(|worker| worker.scores.len()).sum()
    }

    pub(crate) fn mean(&self) -> f64 {
        self.workers.iter().map(Worker::total).sum::<f64>() / self.count() as f64
    }
}

/// Visits each row that is not empty. An error gets the row's line.
fn for_each_row(
    text: &str,
    columns: &Columns,
    mut visit: impl for<'r> FnMut(&'r dyn Fn(usize) -> &'r str) -> Result<(), String>,
) -> Result<(), InputError> {
    let body = &text[columns.start..];
    let (mut rows, mut row) = (reader(body, columns.separator), csv::StringRecord::new());
    loop {
        let from = rows.position().byte() as usize;
        let at_row = |cause: String| {
            let start = text.len() - body[from..].trim_start_matches('\n').len();
            InputError::at(format!("line {}", 1 + text[..start].matches('\n').count()), cause)
        };
        if !rows.read_record(&mut row).map_err(|error| at_row(error.to_string()))? {
            return Ok(());
        }
        let raw = body[from..rows.position().byte() as usize].trim_matches('\n');
        let cell = |column: usize| row.get(column).map_or("", clean);
        if raw.contains('\n')
            && (raw.matches('"').count() % 2 == 1 || cell(columns.worker).contains('\n') || row.len() < columns.count)
        {
            return Err(at_row("a quote opens on this line and does not close on it".into()));
        }
        if (columns.count..row.len()).any(|column| !cell(column).is_empty()) {
            let first = if columns.has_header { "the header" } else { "the first row" };
            return Err(at_row(format!(
                "this row has {} cells, but {first} has {}; put quotes round a cell that contains the separator",
                row.len(),
                columns.count
            )));
        }
        if (0..row.len()).any(|column| !cell(column).is_empty()) {
            visit(&cell).map_err(at_row)?;
        }
    }
}

/// The mark that the first telling score shows. Where none tells, a lone point is decimal, and so is a comma in a
/// file whose cells are parted by semicolons.
fn decimal_mark(text: &str, columns: &Columns) -> Result<Mark, InputError> {
    let mut shown = None;
    for_each_row(text, columns, |cell| {
        shown = shown.or_else(|| Mark::shown_by(cell(columns.score)));
        Ok(())
    })?;
    if let Some(mark) = shown {
        return Ok(mark);
    }
    let mut mark = Mark::Point;
    for_each_row(text, columns, |cell| match cell(columns.score) {
        score if !score.contains(',') || Mark::Comma.read(score).is_err() => Ok(()),
        _ if columns.separator == b';' => {
            mark = Mark::Comma;
            Ok(())
        }
        score => Err(format!(
            "in the score {} the comma may be decimal or may group thousands; say --decimal comma or --decimal point",
            quote(score)
        )),
    })?;
    Ok(mark)
}
