//! Exact worst cases, and a certificate set out as a proof.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::{Value, json};

use super::document::Document;
use super::figure_one::FigureOne;
use super::html::Page;
use super::instance::add_finding;
use super::text::{Table, counted, value, word};
use crate::number::Real;
use crate::proof::greedy::{Certificate, System};
use crate::search::Finding;
use crate::store::value_to_json;

const MAX_EXPLAINED_ROWS: usize = 2000;

pub(crate) struct Solved {
    pub(crate) proved: Certificate,
    pub(crate) finding: Finding,
    pub(crate) paper_bound: (&'static str, Real),
    pub(crate) witness: PathBuf,
    pub(crate) certificate: PathBuf,
}

fn table(all: &[Solved]) -> Table {
    let row = |Solved { proved, paper_bound: (claim, bound), .. }: &Solved| {
        let Certificate { problem, bound: ratio, proofs } = proved;
        let a = problem.cost.a().map_or("-".into(), ToString::to_string);
        let [n, k, cases] = [problem.n, problem.k, proofs.len()].map(|size| size.to_string());
        vec![
            n,
            k,
            problem.cost.name().into(),
            a,
            value(&ratio.clone().into()),
            format!("{} ({claim})", value(bound)),
            cases,
        ]
    };
    Table::new(&["n", "k", "cost", "a", "worst ratio", "paper's bound", "cases"], all.iter().map(row))
}

pub(crate) fn text(all: &[Solved]) -> String {
    let mut files = all
        .iter()
        .map(|solved| format!("  teamcheck replay {} {}\n", word(&solved.witness), word(&solved.certificate)));
    format!(
        "{}\nEach ratio is exact: a witness attains it, and a certificate shows that no instance is below it.\n{}",
        table(all).text(),
        files.join("")
    )
}

pub(crate) fn json(solved: &Solved) -> Value {
    let Certificate { problem, bound, proofs } = &solved.proved;
    json!({
        "n": problem.n, "k": problem.k, "cost": problem.cost.name(), "a": problem.cost.a().map(|a| value_to_json(&a.clone().into())),
        "ratio": value_to_json(&bound.clone().into()), "bound": value_to_json(&solved.paper_bound.1), "claim": solved.paper_bound.0, "cases": proofs.len(),
        "witness": solved.witness.to_string_lossy(), "certificate": solved.certificate.to_string_lossy(),
        "algorithm": "greedy", "attained": true,
    })
}

pub(crate) fn page(all: &[Solved]) -> Page {
    let mut page = Page::new("teamcheck worst-case");
    page.table(&table(all));
    FigureOne::new(std::iter::empty(), &all.iter().map(|solved| &solved.proved).collect_vec()).add_to(&mut page);
    page.add("p", "A cardinality bound has no finite a, so its worst cases stand in the table only.");
    page.add("h2", "Witnesses");
    all.iter().for_each(|solved| {
        add_finding(&mut page, &solved.proved.problem.to_string(), &solved.finding, &solved.witness)
    });
    page
}

fn reason(name: &str) -> &'static str {
    match name.split(' ').next() {
        Some("submodular" | "gains") => "u is submodular",
        Some("monotone" | "grows") => "u is monotone",
        Some("greedy") => "greedy takes the best gain",
        Some("hires") => "greedy's hire pays",
        Some("stops") => "greedy stops",
        Some("convex") => "c is convex, and not negative",
        Some("optimal") => "the optimum is optimal",
        _ => "u* = a c*",
    }
}

pub(crate) fn explanation(Certificate { problem, bound, proofs }: &Certificate) -> Document {
    let rows: usize = proofs.iter().map(|proof| proof.multipliers.len()).sum();
    let mut document = Document::new(format!("Claim: for {problem}, p(greedy) ≥ {bound} p*."));
    if rows > MAX_EXPLAINED_ROWS {
        document.say(format!(
            "Its proof has {rows} inequalities, which are in the certificate. At most {MAX_EXPLAINED_ROWS} are printed."
        ));
        return document;
    }
    document.say(format!(
        "Number greedy's hires 0, 1, ... in order. Each o is another member of the optimum, and u is averaged over the\n\
         ways to choose those; u{{}} = 0. In each of the {}, add up the inequalities with their weights.",
        counted(proofs.len() as u64, "case")
    ));
    for (number, proof) in (1..).zip(proofs) {
        let system = System::new(problem, &proof.scenario);
        let used = proof.multipliers.iter().filter_map(|(name, weight)| {
            let form = system.named(name)?;
            Some(vec![weight.to_string(), format!("{} ≥ {}", form.side(true), form.side(false)), reason(name).into()])
        });
        let goal = system.goal(bound);
        let sum =
            vec!["sum".into(), format!("{} ≥ {}", goal.side(true), goal.side(false)), "which is the claim".into()];
        document.say(format!("Case {number}: {}.", proof.scenario));
        document.table(Table::new(&["weight", "inequality", "because"], used.chain([sum])));
    }
    document
}
