//! The catalogue of algorithms, and the worst case of any one.

use itertools::Itertools;
use serde_json::{Value, json};

use super::cases::{add_cases, team_in_words};
use super::certified::trust;
use super::describe::describe;
use super::document::Document;
use super::html::Page;
use super::proof::theorem_json;
use super::sweep::Curve;
use super::text::{TO_CHECK, Table, command_on, value};
use crate::algorithm::{CATALOGUE, Entry, Expected, Parameter};
use crate::input::{constraint_to_json, number_to_json};
use crate::kernel::Setting;
use crate::model::{Cost, Team};
use crate::number::Rational;
use crate::proof::algorithm::{Witness, WorstCase};
use crate::store::{Saved, joined, own_keys, value_to_json};

pub(crate) fn catalogue_text() -> String {
    let entry = |Entry { name, needs, does, guarantee, source, parameters, .. }: &Entry| {
        let flags = parameters.iter().map(|name| format!("--{name}")).join(" or ");
        let flags = if flags.is_empty() { flags } else { format!("; {flags}, by default {}", Parameter::default()) };
        format!("{name}, under {}{flags}\n  {does}\n  guarantee: {guarantee} ({source})\n", needs.in_words())
    };
    CATALOGUE.iter().map(entry).join("")
        + "\nGuarantees are for submodular functions, which are monotone if there is a constraint. Attributions follow other\nauthors' accounts of the papers; \"unconfirmed\" marks one for which no account was found.\n`teamcheck worst-case --algorithm NAME` gives the exact worst case at a size.\n"
}

pub(crate) fn catalogue_json() -> Value {
    let entry = |Entry { name, needs, does, guarantee, source, parameters, .. }: &Entry| json!({"name": name, "parameters": parameters, "needs": needs.in_words(), "does": does, "guarantee": guarantee, "source": source});
    json!({"algorithms": CATALOGUE.iter().map(entry).collect_vec()})
}

/// For `solve`.
pub(crate) fn outcome_json(found: &Expected) -> Value {
    let [utility, cost, profit] = [&found.utility, &found.cost, &found.profit()].map(value_to_json);
    let team = found.lottery.iter().exactly_one().ok().map(|(team, _)| team.to_vec());
    json!({"team": team, "utility": utility, "cost": cost, "profit": profit})
}

pub(crate) fn add_witness(
    document: &mut Document,
    setting: &Setting,
    Witness { instance, lottery, rival, ratio }: &Witness,
) {
    const MOST_SHOWN: usize = 80;
    describe(document, instance, &[], MOST_SHOWN);
    let has_prices = matches!(instance.cost, Cost::Prices(_));
    let row = |role: String, team: &Team| {
        let cost = instance.cost(team).filter(|_| has_prices).map(|cost| cost.to_string());
        vec![
            role,
            team_in_words(setting, team),
            instance.utility(team).map(|utility| utility.to_string()).unwrap_or_default(),
            cost.unwrap_or_default(),
        ]
    };
    let role = |probability: &Rational| {
        if lottery.len() == 1 { "algorithm".into() } else { format!("with probability {probability}") }
    };
    let rows =
        lottery.iter().map(|(team, probability)| row(role(probability), team)).chain([row("rival".into(), rival)]);
    document.table(Table::new(&["", "team", "u", if has_prices { "price" } else { "" }], rows));
    document.say(format!("The ratio on it is {}.", value(&ratio.clone().into())));
}

impl WorstCase {
    fn document(&self) -> Document {
        let (chooser, setting, ratio) = self.claim();
        let mut document =
            Document::new(format!("The worst case of {chooser} is {}, for {setting}", value(&ratio.clone().into())));
        self.theorem().add_assumptions(&mut document);
        if let Some(tested) = self.tested {
            document.say(format!(
                "Tested, not proved: run on plain numbers, the code followed the tree on {} instances from its paths and on {} random ones.",
                tested.on_paths, tested.random
            ));
        }
        document.say(if self.is_attained() {
            "It is attained:"
        } else {
            "It is approached but not attained. This is within 1/1000 of it:"
        });
        add_witness(&mut document, setting, &self.witness);
        document
    }

    /// An SVG plot of several ratios against the setting that varies most, beside a built-in algorithm's guarantee.
    pub fn plot(all: &[Self]) -> String {
        Curve::of(all.iter()).svg()
    }

    /// The proof that no instance is below the ratio, case by case, from the witness's own.
    pub fn explain(&self) -> String {
        let (mut document, (_, setting, ratio)) = (self.theorem().headline(), self.claim());
        add_cases(&mut document, setting, ratio, self.theorem().certificate(), Some(&self.witness));
        document.text()
    }
}

impl std::fmt::Display for WorstCase {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.document().text().trim_end())
    }
}

pub(crate) fn page(all: &[(WorstCase, [Saved; 2])], curve: &Curve) -> Page {
    let mut page = Page::new("teamcheck worst-case");
    page.table(&table(all));
    curve.add_to(&mut page);
    all.iter().for_each(|(found, _)| page.add("pre", &found.to_string()));
    page
}

fn table(all: &[(WorstCase, [Saved; 2])]) -> Table {
    let row = |(found, _): &(WorstCase, _)| {
        let (chooser, setting, bound) = found.claim();
        vec![
            chooser.to_string(),
            setting.to_string(),
            value(&bound.clone().into()),
            if found.is_attained() { "yes" } else { "no" }.into(),
        ]
    };
    Table::new(&["algorithm", "setting", "worst ratio", "attained"], all.iter().map(row))
}

pub(crate) fn text(all: &[(WorstCase, [Saved; 2])], curve: &Curve) -> String {
    match all {
        [(found, files)] => format!("{found}\n{}", command_on(TO_CHECK, files)),
        _ => {
            let folder = all.first().and_then(|(_, files)| Some(Saved::OnDisk(files[0].path()?.parent()?.into())));
            let trusted = trust(all.iter().map(|(found, _)| found.theorem()));
            table(all).text() + &curve.text() + &trusted + &command_on("To check them: teamcheck replay", &folder)
        }
    }
}

pub(crate) fn json((found, [certificate, witness]): &(WorstCase, [Saved; 2])) -> Value {
    let (chooser, setting, bound) = found.claim();
    let own = json!({
        "algorithm": chooser.name(), "built_in": chooser.built_in().is_some(), "n": setting.items(), "k": setting.constraint.cardinality(),
        "cost": constraint_to_json(&setting.constraint)["kind"], "class": setting.class,
        "curvature": setting.curvature.as_ref().map(number_to_json), "dr_ratio": setting.dr_ratio.as_ref().map(number_to_json),
        "ratio": value_to_json(&bound.clone().into()), "attained": found.is_attained(), "witness_ratio": value_to_json(&found.witness.ratio.clone().into()),
        "tested": found.tested, "paths": found.paths, "cases": found.theorem().certificate().cases.len(), "witness": witness, "certificate": certificate,
    });
    joined(joined(own, own_keys(chooser, setting)), theorem_json(Some(found.theorem())))
}
