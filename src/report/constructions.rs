//! The tightness constructions beside their bounds.

use itertools::Itertools;
use serde_json::{Value, json};

use super::html::{Page, Part};
use super::plot::{Plot, Style};
use super::text::{Table, decimal, value};
use crate::generate::Construction;
use crate::paper::tightness::{Row, Sequence};
use crate::store::value_to_json;

const TITLE: &str = "Tightness constructions";
const LIMIT_TITLE: &str = "Theorem 6, claim 1: evidence along a sequence, which decides no limit";

fn table(rows: &[Row]) -> Table {
    let mut table = Table::new(&["k", "ratio", "bound", ""], []);
    for row in rows {
        let mut cells =
            vec![row.construction.k().to_string(), value(&row.ratio), value(&row.bound), row.bound_name().into()];
        if let Some(ceiling) = &row.ceiling {
            table.header.splice(4.., ["paper's ceiling".into()]);
            cells.push(decimal(ceiling.approx()));
        }
        if let (Construction::Quantile { p, theta, .. }, Some(cases)) = (&row.construction, &row.cases) {
            table.header.extend(["p", "θ", "over the first group", "over the second"].map(String::from));
            cells.extend(
                [p.approx().to_string(), theta.approx().to_string()]
                    .into_iter()
                    .chain(cases.iter().map(|ratio| decimal(ratio.approx()))),
            );
        }
        table.rows.push(cells);
    }
    table
}

fn caveat(rows: &[Row]) -> &'static str {
    match rows.iter().any(|row| row.cases.is_some()) {
        true => {
            "The ratio is the chosen team's over the better group's, so the true ratio is no higher. These rows are evidence along a sequence: they decide no limit.\n"
        }
        false if rows.iter().any(|row| matches!(row.construction, Construction::Padded { .. })) => {
            "The ratio is the chosen team's over one rival team's, so the true ratio is no higher.\n"
        }
        false => "",
    }
}

pub(crate) fn rows_text(rows: &[Row]) -> String {
    table(rows).text() + caveat(rows)
}

pub(crate) fn rows_json(rows: &[Row]) -> Value {
    let entry = |row: &Row| {
        let mut json = json!({"k": row.construction.k(), "ratio": value_to_json(&row.ratio), "bound": value_to_json(&row.bound), "bound_name": row.bound_name(), "ceiling": row.ceiling.as_ref().map(value_to_json)});
        if let (Construction::Quantile { p, theta, .. }, Some([first, second])) = (&row.construction, &row.cases) {
            (json["p"], json["theta"]) = (value_to_json(&p.clone().into()), value_to_json(&theta.clone().into()));
            (json["over_first_group"], json["over_second_group"]) = (value_to_json(first), value_to_json(second));
        }
        json
    };
    rows.iter().map(entry).collect()
}

fn plot(title: &str, axis: &str, values: &[f64], rows: &[Row]) -> Part {
    let points =
        |y: fn(&Row) -> f64| values.iter().copied().zip(rows.iter().map(y)).sorted_by(|a, b| a.0.total_cmp(&b.0));
    let bound = rows.iter().map(Row::bound_name).unique().join(", ");
    let plot =
        Plot::new(title, axis, "ratio").log_x().with("construction", Style::Joined, points(|row| row.ratio.approx()));
    Part::plot(&plot.with(&bound, Style::Joined, points(|row| row.bound.approx())))
}

pub(crate) fn rows_page(name: &str, rows: &[Row]) -> Page {
    let mut page = Page::new(&format!("teamcheck construct {name}"));
    let sizes = rows.iter().map(|row| row.construction.k() as f64).collect_vec();
    page.side_by_side([plot("The ratio beside its bound", "k", &sizes, rows), Part::table(&table(rows))]);
    page.add("p", caveat(rows));
    page
}

fn sequence_table(sequences: &[Sequence]) -> Table {
    let mut rows = Vec::new();
    let sequences = sequences.iter().sorted_by_key(|sequence| sequence.is_limit_evidence).collect_vec();
    for section in sequences.chunk_by(|a, b| a.is_limit_evidence == b.is_limit_evidence) {
        rows.push(vec![if section[0].is_limit_evidence { LIMIT_TITLE } else { TITLE }.to_string()]);
        rows.extend(section.iter().map(|Sequence { title, axis: (axis, values), rows, is_as_expected, .. }| {
            let (first, last) = (&rows[0], &rows[rows.len() - 1]);
            vec![
                title.to_string(),
                format!("{axis} = {} to {}", values[0], values[values.len() - 1]),
                format!("{:.5} → {:.5}", first.ratio.approx(), last.ratio.approx()),
                format!("{:.5}", last.bound.approx()),
                if *is_as_expected { "" } else { "UNEXPECTED" }.into(),
            ]
        }));
    }
    Table::new(&["construction", "along", "ratio", "last bound", ""], rows)
}

pub(crate) fn sequences_text(sequences: &[Sequence], is_brief: bool) -> String {
    match sequences.len() {
        0 => String::new(),
        count if is_brief && sequences.iter().all(|sequence| sequence.is_as_expected) => {
            format!("Tightness: {count} constructions behave as expected.\n")
        }
        _ => format!("\n{}", sequence_table(sequences).text()),
    }
}

pub(crate) fn sequences_json(sequences: &[Sequence]) -> Value {
    let entry = |Sequence { id, title, is_limit_evidence, rows, is_as_expected, .. }: &Sequence| json!({"id": id, "title": title, "limit_evidence": is_limit_evidence, "as_expected": is_as_expected, "rows": rows_json(rows)});
    sequences.iter().map(entry).collect()
}

pub(crate) fn add_sequences(page: &mut Page, sequences: &[Sequence]) {
    if !sequences.is_empty() {
        page.add("h2", "Each construction against its bound");
        page.table(&sequence_table(sequences));
        page.side_by_side(
            sequences.iter().map(|sequence| plot(sequence.title, sequence.axis.0, &sequence.axis.1, &sequence.rows)),
        );
    }
}
