//! Sentences, tables and formulas that can be set as text or as LaTeX.

use itertools::Itertools;

use super::html::escape;
use super::latex::{cell, math, prose};
use super::text::Table;
use crate::model::one_line;

const STEP_HEADINGS: [&str; 3] = ["multiplier", "inequality", "because"];

pub(crate) enum Block {
    Sentence(String),
    Table(Table),
    /// Mathematics on a line of its own, with words before and after it.
    Formula(String, Formula, String),
    /// Of a proof: each has a multiplier, an inequality and its reason.
    Steps(Vec<(Formula, Formula, String)>),
}

#[derive(Clone)]
pub(crate) struct Formula {
    pub(super) text: String,
    pub(super) latex: String,
}

#[derive(Default)]
pub(crate) struct Document {
    title: String,
    /// It follows the title.
    subject: Option<Formula>,
    blocks: Vec<Block>,
}

impl Document {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: one_line(&title.into()), ..Self::default() }
    }

    pub(super) fn about(title: &str, subject: Formula) -> Self {
        Self { subject: Some(subject), ..Self::new(title) }
    }

    pub(crate) fn titled(self, title: String) -> Self {
        Self { blocks: self.blocks, ..Self::new(title) }
    }

    pub(crate) fn say(&mut self, sentence: impl Into<String>) {
        self.blocks.push(Block::Sentence(sentence.into()));
    }

    pub(crate) fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    pub(crate) fn formula(&mut self, formula: impl Into<String>, words: &str) {
        let text = formula.into();
        self.display("", Formula { latex: math(&text), text }, words);
    }

    pub(super) fn display(&mut self, before: &str, formula: Formula, after: &str) {
        self.blocks.push(Block::Formula(before.into(), formula, after.into()));
    }

    pub(super) fn steps(&mut self, steps: Vec<(Formula, Formula, String)>) {
        self.blocks.extend((!steps.is_empty()).then_some(Block::Steps(steps)));
    }

    /// Adds the other as a part, with its title as a line.
    pub(super) fn include(&mut self, other: Self) {
        match other.subject {
            Some(subject) => self.display(&other.title, subject, ""),
            None => self.say(other.title),
        }
        self.blocks.extend(other.blocks);
    }

    /// Adds the other's sentences and tables, with its sentences and headings reworded.
    pub(super) fn append(&mut self, other: Self, reword: impl Fn(&str) -> String) {
        self.blocks.extend(other.blocks.into_iter().map(|block| match block {
            Block::Sentence(sentence) => Block::Sentence(reword(&sentence)),
            Block::Table(table) => {
                Block::Table(Table { header: table.header.iter().map(|cell| reword(cell)).collect(), ..table })
            }
            formula => formula,
        }));
    }

    /// Everything below the title.
    pub(crate) fn body(&self) -> String {
        let indent = |text: &str| text.lines().map(|line| format!("  {line}\n")).join("");
        let set = |block: &Block| match block {
            Block::Sentence(sentence) => indent(sentence),
            Block::Table(table) => indent(&table.text()),
            Block::Formula(before, Formula { text, .. }, after) => {
                let start = if before.is_empty() || before.starts_with('(') { "  " } else { "" };
                indent(&format!(
                    "{start}{}",
                    [before, &one_line(text), after].iter().filter(|part| !part.is_empty()).join("  ")
                ))
            }
            Block::Steps(steps) => {
                let row = |(multiplier, inequality, reason): &(Formula, Formula, String)| {
                    vec![multiplier.text.clone(), inequality.text.clone(), reason.clone()]
                };
                indent(&Table::new(&STEP_HEADINGS, steps.iter().map(row)).text())
            }
        };
        self.blocks.iter().map(set).collect()
    }

    pub(crate) fn text(&self) -> String {
        let subject = self.subject.iter().map(|subject| format!(" {}", one_line(&subject.text))).join("");
        format!("{}{subject}\n{}", self.title, self.body())
    }

    /// A piece of HTML whose formulas a notebook typesets.
    pub(crate) fn html(&self) -> String {
        let inline = |formula: &Formula| format!("$\\displaystyle {}$", escape(&formula.latex));
        let set = |block: &Block| match block {
            Block::Sentence(sentence) => format!("<p>{}</p>", escape(&one_line(sentence))),
            Block::Table(table) => format!("<pre>{}</pre>", table.text().lines().map(escape).join("\n")),
            Block::Formula(before, formula, after) => {
                format!("<p>{} {} {}</p>", escape(before), inline(formula), escape(after))
            }
            Block::Steps(steps) => {
                let row = |(multiplier, inequality, reason): &(Formula, Formula, String)| {
                    [inline(multiplier), inline(inequality), escape(reason)].join("</td><td>")
                };
                format!(
                    "<table><tr><th>{}</th></tr><tr><td>{}</td></tr></table>",
                    STEP_HEADINGS.join("</th><th>"),
                    steps.iter().map(row).join("</td></tr><tr><td>")
                )
            }
        };
        format!(
            "<p><b>{}</b> {}</p>\n{}",
            escape(&self.title),
            self.subject.iter().map(inline).join(""),
            self.blocks.iter().map(set).join("\n")
        )
    }

    /// A whole document, which needs only packages that every LaTeX has.
    pub(crate) fn latex(&self) -> String {
        let set = |block: &Block| match block {
            Block::Sentence(sentence) => prose(sentence),
            Block::Table(table) => tabular(table),
            Block::Formula(before, formula, after) if before.ends_with(':') => {
                format!("\\medskip\\textbf{{{}}} ${}$ {}", prose(before), formula.latex, prose(after))
            }
            Block::Formula(before, formula, after) => centred(before, formula, after),
            Block::Steps(steps) => {
                let row = |(multiplier, inequality, reason): &(Formula, Formula, String)| {
                    format!("${}$ & \\raggedright ${}$ & {} \\\\\n", multiplier.latex, inequality.latex, prose(reason))
                };
                let (columns, headings) = ("lp{0.5\\textwidth}p{0.25\\textwidth}", STEP_HEADINGS.join(" & "));
                format!(
                    "\\begin{{longtable}}{{{columns}}}\n\\hline\n{headings} \\\\\n\\hline\n{}\\hline\n\\end{{longtable}}",
                    steps.iter().map(row).join("")
                )
            }
        };
        format!(
            "\\documentclass{{article}}\n\\usepackage{{amsmath,amssymb,longtable}}\n\\usepackage[margin=2.5cm]{{geometry}}\n\
             \\setlength{{\\parindent}}{{0pt}}\n\\renewcommand{{\\arraystretch}}{{1.25}}\n\\begin{{document}}\n\n\
             \\paragraph{{{}}}\\mbox{{}}\n\n{}\n\n\\end{{document}}\n",
            prose(&self.title),
            self.subject.iter().map(|subject| centred("", subject, "")).chain(self.blocks.iter().map(set)).join("\n\n")
        )
    }
}

fn centred(before: &str, formula: &Formula, after: &str) -> String {
    format!(
        "\\begin{{center}}\n{} \\quad $\\displaystyle {}$ \\quad {}\n\\end{{center}}",
        prose(before),
        formula.latex,
        prose(after)
    )
}

fn tabular(table: &Table) -> String {
    /// In characters. A column with a longer cell wraps.
    const WIDE: usize = 45;
    let rows = || table.all();
    let is_wide = |column: usize| rows().any(|row| row.get(column).is_some_and(|text| text.chars().count() > WIDE));
    let share = 0.7 / (0..table.columns()).filter(|&column| is_wide(column)).count() as f64;
    let kind = |column: usize| if is_wide(column) { format!("p{{{share:.2}\\textwidth}}") } else { "l".into() };
    // The braces keep a `[` or `*` that starts the next row from being read as an argument.
    let line = |row: &Vec<String>| format!("{{}}{} \\\\\n", row.iter().map(|text| cell(text)).join(" & "));
    format!(
        "\\begin{{longtable}}{{{}}}\n\\hline\n{}{}\\hline\n\\end{{longtable}}",
        (0..table.columns()).map(kind).join(""),
        if table.header.is_empty() { String::new() } else { line(&table.header) + "\\hline\n" },
        table.rows.iter().map(line).join("")
    )
}
