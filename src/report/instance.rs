//! One instance: a verdict on it, a finding, and its solution.

use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

use super::html::Page;
use super::text::{Table, value, word};
use super::witness;
use crate::claims::{Report, Verdict};
use crate::model::{Pick, braces};
use crate::optimum::Solution;
use crate::search::Finding;
use crate::store::value_to_json;

/// Both sides, what they are, and the teams.
pub(crate) fn report_text(report: &Report) -> String {
    let sides = report.sides.iter().map(|(lhs, relation, rhs)| {
        let truth = match report.verdict {
            Verdict::Holds => "true",
            Verdict::Violated => "false",
            _ => "not decided",
        };
        format!("  sides     {}  {relation}  {}  is {truth}\n", value(lhs), value(rhs))
    });
    let teams = report.teams.iter().map(|(name, members)| format!("{name} {}", braces(members))).join(", ");
    let teams = (!teams.is_empty()).then(|| format!("  teams     {teams}\n"));
    sides.chain([format!("  reason    {}\n", report.reason.replace('\n', "\n            "))]).chain(teams).collect()
}

pub(crate) fn finding_text(finding: &Finding, path: &Path) -> String {
    const LONGEST: usize = 1500;
    let instance = Some(finding.instance().to_json()).filter(|json| json.len() <= LONGEST);
    let instance =
        instance.unwrap_or_else(|| format!("{} individuals; see the file", finding.instance().individuals()));
    format!("  instance  {instance}\n{}  replay    teamcheck replay {}\n", report_text(&finding.report), word(path))
}

pub(crate) fn add_finding(page: &mut Page, title: &str, finding: &Finding, path: &Path) {
    page.add("h3", title);
    page.add("pre", &finding_text(finding, path));
    witness::draw(page, finding);
}

fn named_picks(solution: &Solution) -> Vec<(String, &Pick)> {
    let plain = [
        ("optimum", Some(&solution.optimum)),
        ("greedy", Some(solution.greedy())),
        ("greedy_star", solution.greedy_star.as_ref()),
    ];
    let plain = plain.into_iter().filter_map(|(name, pick)| Some((name.to_string(), pick?)));
    plain.chain(solution.scored.iter().map(|scored| (scored.score.to_string(), &scored.pick))).collect()
}

pub(crate) fn solution_text(solution: &Solution) -> String {
    let row = |(name, pick): (String, &Pick)| {
        vec![name.replace("_star", "*"), value(&pick.utility), value(&pick.profit()), pick.team.to_string()]
    };
    let proof =
        if solution.is_exact() { "is exact" } else { "rests on a floating-point solver; its own profit is exact" };
    let table = Table::new(&["", "utility", "profit", "team"], named_picks(solution).into_iter().map(row)).text();
    format!(
        "{table}\nThe optimum, found by {}, {proof}. In the algorithms, the lowest index wins ties.\n",
        solution.method.name()
    )
}

pub(crate) fn solution_json(solution: &Solution) -> Value {
    let mut json = json!({});
    for (name, pick) in named_picks(solution) {
        let [utility, cost, profit] = [&pick.utility, &pick.cost, &pick.profit()].map(value_to_json);
        json[name] = json!({"team": pick.team.to_vec(), "utility": utility, "cost": cost, "profit": profit});
    }
    for scored in &solution.scored {
        json[scored.score.to_string()]["scores"] = scored.scores.iter().map(value_to_json).collect();
    }
    json["optimum"]["proof"] = json!(if solution.is_exact() { "exact" } else { "floating-point" });
    json["optimum"]["method"] = json!(solution.method.name());
    json
}
