//! Worst cases over several settings: a formula that fits them, and a plot beside the published guarantee.

use itertools::Itertools;

use super::html::{Page, Part};
use super::plot::{Plot, Style};
use crate::model::Constraint;
use crate::number::{Formula, Rational, Real};
use crate::paper::published::published;
use crate::proof::algorithm::WorstCase;
use crate::proof::greedy;

/// A worst case, with its numeric settings by the names of their flags.
struct Row {
    settings: Vec<(&'static str, Rational)>,
    ratio: Rational,
    guarantee: Option<f64>,
}

pub(crate) struct Curve {
    algorithm: String,
    rows: Vec<Row>,
    /// The settings that all rows have, and that are not the same in all.
    varying: Vec<&'static str>,
    formula: Option<Formula>,
}

impl Row {
    fn at(&self, name: &str) -> Option<&Rational> {
        self.settings.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }
}

impl Curve {
    fn new(algorithm: &str, rows: Vec<Row>) -> Self {
        let names = rows.iter().flat_map(|row| &row.settings).map(|(name, _)| *name).unique();
        let varies = |name: &&str| {
            rows.iter().all(|row| row.at(name).is_some()) && !rows.iter().map(|row| row.at(name)).all_equal()
        };
        let varying = names.filter(varies).collect_vec();
        let point = |row: &Row| (varying.iter().filter_map(|name| row.at(name).cloned()).collect(), row.ratio.clone());
        let formula = Formula::guess_ratio(&varying, &rows.iter().map(point).unique().collect_vec());
        Self { algorithm: algorithm.into(), rows, varying, formula }
    }

    pub(crate) fn of<'a>(all: impl Iterator<Item = &'a WorstCase> + Clone) -> Self {
        let row = |found: &WorstCase| {
            let (chooser, setting, ratio) = found.claim();
            let (tuned, whole) = (chooser.built_in(), |name, count: Option<usize>| Some((name, count?.into())));
            let settings = [
                whole("n", Some(setting.items())),
                whole("k", setting.constraint.cardinality()),
                whole("agents", setting.agents),
                whole("against_k", setting.against_at_most()),
                if let Constraint::Knapsack { budget, .. } = &setting.constraint {
                    Some(("budget", budget.clone()))
                } else {
                    None
                },
                setting.curvature.clone().map(|curvature| ("curvature", curvature)),
                setting.dr_ratio.clone().map(|ratio| ("dr_ratio", ratio)),
                tuned.and_then(|tuned| tuned.parameter.as_ref()).map(|parameter| (parameter.name(), parameter.value())),
            ];
            let guarantee = tuned.and_then(|tuned| published(tuned, setting));
            Row { settings: settings.into_iter().flatten().collect(), ratio: ratio.clone(), guarantee }
        };
        Self::new(all.clone().next().map_or("", |first| first.claim().0.name()), all.map(row).collect())
    }

    /// Each comes with the paper's bound.
    pub(crate) fn of_greedy<'a>(all: impl Iterator<Item = (&'a greedy::WorstCase, &'a Real)>) -> Self {
        let row = |(found, bound): (&greedy::WorstCase, &Real)| {
            let (setting, ratio) = found.claim();
            let settings = [("n", setting.n.into()), ("k", setting.k.into())]
                .into_iter()
                .chain(setting.cost.a().map(|a| ("a", a.clone())));
            Row { settings: settings.collect(), ratio: ratio.clone(), guarantee: Some(bound.approx()) }
        };
        Self::new("greedy", all.map(row).collect())
    }

    pub(crate) fn formula(&self) -> Option<&str> {
        self.formula.as_ref().map(Formula::text)
    }

    pub(super) fn text(&self) -> String {
        let guess =
            |formula: &str| format!("A guess, which fits these rows and is not proved: the ratio is {formula}\n");
        self.formula().map(guess).unwrap_or_default()
    }

    /// The setting with most values runs along the axis, and each combination of the others is a line.
    fn plot(&self) -> Plot {
        let values = |name: &&str| self.rows.iter().map(|row| row.at(name)).unique().count();
        let axis = self.varying.iter().copied().rev().max_by_key(values).unwrap_or("n");
        let others = |row: &Row| {
            self.varying
                .iter()
                .filter(|name| **name != axis)
                .filter_map(|name| Some(format!("{name} = {}", row.at(name)?)))
                .join(", ")
        };
        let lines = self.rows.iter().map(others).unique().map(|name| {
            let rows = self.rows.iter().filter(|row| others(row) == name).sorted_by_key(|row| row.at(axis));
            let rows = rows.filter_map(|row| Some((row.at(axis)?.approx(), row))).collect_vec();
            let guarantee = rows.iter().filter_map(|(x, row)| Some((*x, row.guarantee?))).collect_vec();
            (name, rows.iter().map(|(x, row)| (*x, row.ratio.approx())).collect_vec(), guarantee)
        });
        let lines = lines.collect_vec();
        let mut plot = Plot::new(&format!("The exact worst case of {}", self.algorithm), axis, "ratio");
        for (place, (name, ratios, guarantee)) in lines.iter().enumerate() {
            plot = plot.with(if name.is_empty() { "worst ratio" } else { name }, Style::Joined, ratios.clone());
            let is_the_last = lines[place + 1..].iter().all(|(.., later)| later.is_empty());
            plot = plot.beside_the_last(if is_the_last { "published guarantee" } else { "" }, guarantee.clone());
        }
        plot.x_is_whole = self.rows.iter().filter_map(|row| row.at(axis)).all(Rational::is_integer);
        plot
    }

    pub(crate) fn svg(&self) -> String {
        self.plot().svg()
    }

    pub(super) fn add_to(&self, page: &mut Page) {
        if !self.varying.is_empty() {
            page.add("p", &self.text());
            page.side_by_side(vec![Part::plot(&self.plot())]);
        }
    }
}
