//! Greedy's exact worst cases from its reduced LP.

use itertools::Itertools;
use serde_json::{Value, json};

use super::certified::trust;
use super::figure_one::FigureOne;
use super::html::Page;
use super::instance::add_finding;
use super::proof::theorem_json;
use super::sweep::Curve;
use super::text::{Table, command_on, value};
use crate::number::Real;
use crate::proof::greedy::WorstCase;
use crate::search::Finding;
use crate::store::{FindingFiles, Saved, joined, value_to_json};

pub(crate) struct Solved {
    pub(crate) found: WorstCase,
    pub(crate) finding: Finding,
    pub(crate) paper_bound: (&'static str, Real),
    pub(crate) witness: FindingFiles,
    pub(crate) certificate: Saved,
}

fn table(all: &[Solved]) -> Table {
    let row = |Solved { found, paper_bound: (claim, bound), .. }: &Solved| {
        let ((setting, ratio), proofs) = (found.claim(), found.theorem.certificate().proofs());
        let a = setting.cost.a().map_or("-".into(), ToString::to_string);
        let [n, k, cases] = [setting.n, setting.k, proofs.count()].map(|size| size.to_string());
        vec![
            n,
            k,
            setting.cost.name().into(),
            a,
            value(&ratio.clone().into()),
            format!("{} ({claim})", value(bound)),
            cases,
        ]
    };
    Table::new(&["n", "k", "cost", "a", "worst ratio", "paper's bound", "cases"], all.iter().map(row))
}

pub(crate) fn text(all: &[Solved], curve: &Curve) -> String {
    let mut files =
        all.iter().map(|solved| command_on("  teamcheck replay", [&solved.witness.own, &solved.certificate]));
    format!(
        "{}{}\nEach ratio is exact: a witness attains it, and a certificate shows that no instance is below it.\n{}{}",
        table(all).text(),
        curve.text(),
        trust(all.iter().map(|solved| &solved.found.theorem)),
        files.join("")
    )
}

pub(crate) fn json(solved: &Solved) -> Value {
    let ((setting, bound), theorem) = (solved.found.claim(), &solved.found.theorem);
    let own = json!({
        "n": setting.n, "k": setting.k, "cost": setting.cost.name(), "a": setting.cost.a().map(|a| value_to_json(&a.clone().into())),
        "ratio": value_to_json(&bound.clone().into()), "bound": value_to_json(&solved.paper_bound.1), "claim": solved.paper_bound.0, "cases": theorem.certificate().proofs().count(),
        "witness": solved.witness.own, "certificate": solved.certificate,
        "algorithm": "greedy", "attained": true,
    });
    joined(own, theorem_json(Some(theorem)))
}

pub(crate) fn page(all: &[Solved], curve: &Curve) -> Page {
    let mut page = Page::new("teamcheck worst-case");
    page.table(&table(all));
    curve.add_to(&mut page);
    page.add("p", &trust(all.iter().map(|solved| &solved.found.theorem)));
    FigureOne::new(std::iter::empty(), all.iter().map(|solved| &solved.found.theorem)).add_to(&mut page);
    page.add("p", "A cardinality bound has no finite a, so its worst cases stand in the table only.");
    page.add("h2", "Witnesses");
    all.iter().for_each(|solved| {
        add_finding(&mut page, &solved.found.claim().0.to_string(), &solved.finding, &solved.witness)
    });
    page
}
