//! The table of sizes that stored certificates settle.

use itertools::Itertools;
use serde_json::{Value, json};

use super::html::Page;
use super::proof::theorem_json;
use super::text::{Table, counted, value};
use crate::kernel::{GreedySetting, Theorem};
use crate::model::display_name;
use crate::number::Rational;
use crate::store::{Certified, joined, value_to_json};

const TITLE: &str = "Certified for every instance of these sizes";

pub(crate) fn theorems(all: &[Certified]) -> impl Iterator<Item = &Theorem> {
    all.iter().filter_map(|one| one.theorem.as_ref().ok())
}

fn rejections(all: &[Certified]) -> impl Iterator<Item = String> {
    all.iter()
        .filter_map(|one| Some(format!("REJECTED: {}: {}\n", display_name(&one.path), one.theorem.as_ref().err()?)))
}

/// A line for each thing that any of these theorems takes on trust.
pub(super) fn trust<'a>(theorems: impl IntoIterator<Item = &'a Theorem>) -> String {
    let assumptions = theorems.into_iter().flat_map(Theorem::assumptions);
    assumptions.map(|assumption| format!("Taken on trust: {assumption}.\n")).unique().join("")
}

fn table(all: &[Certified]) -> Table {
    let sound = all.iter().filter_map(|one| Some((one.theorem.as_ref().ok()?.about_greedy()?, one.about.as_ref()?)));
    let order = |setting: &GreedySetting| (setting.cost.name(), setting.cost.a().cloned(), setting.k);
    let largest = sound.sorted_by_key(|((setting, _), _)| (order(setting), usize::MAX - setting.n));
    let rows = largest.unique_by(|((setting, _), _)| order(setting)).map(|((setting, ratio), (_, claim, promised))| {
        let class =
            setting.cost.a().map_or(format!("t = k = {}", setting.k), |a| format!("a = {a}, k* = {}", setting.k));
        let n = if setting.covers_every_n() { "every n".into() } else { format!("n ≤ {}", setting.n) };
        vec![claim.to_string(), class, n, value(&ratio.clone().into()), value(promised)]
    });
    Table::new(&["claim", "class", "sizes", "certified ratio", "paper's bound"], rows)
}

pub(crate) fn text(all: &[Certified], is_brief: bool) -> String {
    let sound = match theorems(all).count() as u64 {
        0 if is_brief => String::new(),
        0 => "\nNo exact worst case is stored here: `teamcheck worst-case` makes certificates.\n".into(),
        count if is_brief => format!("Exact worst cases: {} checked.\n", counted(count, "stored certificate")),
        _ => format!("\n{TITLE}\n{}{}", table(all).text(), trust(theorems(all))),
    };
    sound + &rejections(all).join("")
}

pub(crate) fn json(all: &[Certified]) -> Value {
    let entry = |Certified { path, about, theorem }: &Certified| {
        let (setting, exact) =
            (about.as_ref().map(|(setting, ..)| setting), |number: &Rational| value_to_json(&number.clone().into()));
        let own = json!({
            "claim": about.as_ref().map(|(_, claim, _)| claim), "n": setting.map(|setting| setting.n), "k": setting.map(|setting| setting.k),
            "a": setting.and_then(|setting| setting.cost.a()).map(exact), "cost": setting.map(|setting| setting.cost.name()),
            "ratio": theorem.as_ref().ok().and_then(|theorem| theorem.question().constant()).map(exact),
            "certified": theorem.is_ok(), "reason": theorem.as_ref().err().map(ToString::to_string), "path": path.to_string_lossy(),
        });
        joined(own, theorem_json(theorem.as_ref().ok()))
    };
    all.iter().sorted_by_key(|one| one.theorem.is_err()).map(entry).collect()
}

pub(crate) fn add_to(page: &mut Page, all: &[Certified]) {
    if theorems(all).next().is_some() {
        page.add("h2", TITLE);
        page.table(&table(all));
        page.add("p", &trust(theorems(all)));
    }
    rejections(all).for_each(|line| page.add("p", &line));
}
