//! The results of `verify`, `search` and `merge`.

use itertools::Itertools;
use serde_json::{Value, json};

use super::catalogue;
use super::html::Page;
use super::instance::{add_finding, add_smallness, finding_text};
use super::text::{Table, command_on, count, counted};
use crate::claims::Verdict;
use crate::kernel::{About, Theorem};
use crate::paper::{Group, PaperClaim, Proved, claim};
use crate::search::{Ending, Finding, Outcome, Role, Subject};
use crate::store::{FindingFiles, Stored, joined, report_to_json};

const SLACK_NOTE: &str = "Slack is the gap between the two sides over the larger one; it is negative in a violation.";

pub(super) fn paper_claim(result: &Stored) -> Option<&'static PaperClaim> {
    if let Subject::Claim { claim: id } = &result.subject { claim(id) } else { None }
}

pub(crate) fn is_conjecture(result: &Stored) -> bool {
    paper_claim(result).is_some_and(|claim| claim.group == Group::Conjecture)
}

pub(crate) fn is_erratum(result: &Stored) -> bool {
    paper_claim(result).is_some_and(|claim| claim.group == Group::Erratum)
}

pub(crate) fn expected(result: &Stored) -> Outcome {
    paper_claim(result).map_or(Outcome::Held, catalogue::expected)
}

/// Whether it goes against what was expected. A search that was cut short contradicts nothing by finding nothing.
pub(crate) fn is_surprise(result: &Stored) -> bool {
    match (expected(result), result.summary.outcome()) {
        (Outcome::Held, Outcome::Refuted) => true,
        (Outcome::Refuted, Outcome::Held) => result.summary.ending == Ending::Finished && !result.is_part,
        _ => false,
    }
}

/// Whether a shard had nothing to add, which is no fault of the shard: it had no block, or another has the refutation.
pub(crate) fn is_left_to_other_shards(result: &Stored) -> bool {
    let is_unrefuted = (expected(result), result.summary.outcome()) == (Outcome::Refuted, Outcome::Held);
    result.is_part && result.summary.ending == Ending::Finished && (result.summary.cases() == 0 || is_unrefuted)
}

fn slack(result: &Stored) -> String {
    let findings = result.summary.findings.iter().filter(|finding| finding.report.sides.is_some());
    let Some(least) = findings.map(|finding| &finding.report).min_by(|a, b| a.slack.total_cmp(&b.slack)) else {
        return String::new();
    };
    match &least.sides {
        Some((lhs, _, rhs)) if lhs.compare(rhs).is_some_and(|order| order.is_eq()) => "0 (equality)".into(),
        _ if least.slack.abs() < 1e-14 => "under 1e-14".into(),
        _ if least.slack.abs() < 1e-3 => format!("{:.1e}", least.slack),
        _ => format!("{:.4}", least.slack),
    }
}

pub(super) fn row(result: &Stored) -> Vec<String> {
    let tally = &result.summary.tally;
    let outcome = match tally.outcome() {
        Outcome::Held if is_conjecture(result) => format!("survived {}", counted(tally.decided(), "case")),
        Outcome::Held => format!("held on {}", counted(tally.decided(), "case")),
        Outcome::Refuted => format!("refuted by {} of {}", count(tally.violated), count(tally.decided())),
        Outcome::Inconclusive => "inconclusive".into(),
    };
    let remark = match &result.summary.obstacle {
        _ if is_left_to_other_shards(result) => "left to the other shards".into(),
        _ if is_surprise(result) && expected(result) == Outcome::Refuted => {
            "UNEXPECTED: should be refuted; is the space or the budget too small?".into()
        }
        _ if is_surprise(result) && is_conjecture(result) => "UNEXPECTED: the conjecture is false".into(),
        _ if is_surprise(result) && paper_claim(result).is_some() => "UNEXPECTED: should hold".into(),
        Some(obstacle) => obstacle.clone(),
        None if result.summary.outcome() != expected(result) => "cut short before a refutation".into(),
        None => result.summary.warning.clone().unwrap_or_default(),
    };
    vec![result.subject.to_string(), outcome, count(tally.inapplicable), count(tally.undecided), slack(result), remark]
}

pub(super) fn proved_for<'a>(result: &Stored, proved: &'a [Proved]) -> Option<&'a str> {
    proved.iter().find(|one| paper_claim(result).is_some_and(|claim| claim.id == one.claim))?.scope.as_deref().ok()
}

/// What "proved for" takes on trust, if any claim is.
pub(super) fn trusted_text(proved: &[Proved]) -> String {
    let line = |_| format!("'Proved for' takes on trust {}.\n", Proved::TRUSTED);
    proved.iter().find(|one| one.scope.is_ok()).map(line).unwrap_or_default()
}

/// A line for each claim whose argument failed.
pub(crate) fn unproved_text(proved: &[Proved]) -> String {
    let line =
        |one: &Proved| Some(format!("UNEXPECTED: the proof of {} fails at {}\n", one.claim, one.scope.as_ref().err()?));
    proved.iter().filter_map(line).collect()
}

fn table(results: &[Stored], proved: &[Proved]) -> Table {
    let row = |result: &Stored| {
        let mut cells = row(result);
        cells.insert(cells.len() - 1, proved_for(result, proved).unwrap_or_default().into());
        cells
    };
    let names = |result: &Stored| paper_claim(result).map(|claim| claim.group.names());
    let mut rows = Vec::new();
    for section in results.chunk_by(|a, b| names(a) == names(b)) {
        rows.extend(names(&section[0]).map(|(_, title)| vec![title.to_string()]));
        rows.extend(section.iter().map(row));
    }
    Table::new(&["claim", "outcome", "inapplicable", "undecided", "least slack", "proved for", ""], rows)
}

pub(crate) fn title(finding: &Finding) -> String {
    let Finding { subject, role, report, .. } = finding;
    match (report.verdict, report.fault) {
        (Verdict::Violated, Some(fault)) => format!("{subject} is refuted by a fault ({fault}); the {role} witness"),
        (Verdict::Violated, None) => format!("{subject} is refuted; the {role} witness"),
        _ if *role == Role::Closest => format!("{subject}: the closest case"),
        (verdict, _) => format!("{subject}: {verdict}"),
    }
}

/// Refutations always; the closest case where one claim is all there is.
fn shown(results: &[Stored]) -> impl Iterator<Item = (&Finding, &FindingFiles)> {
    results.iter().flat_map(Stored::findings).filter(|(finding, _)| finding.role != Role::Closest || results.len() == 1)
}

fn findings_text<'a>(
    findings: impl Iterator<Item = (&'a Finding, &'a FindingFiles)>,
    title: fn(&Finding) -> String,
) -> String {
    let describe = |(finding, files): (&Finding, &FindingFiles)| match finding.role {
        Role::Worst => command_on("  The worst one: teamcheck show", [&files.own]),
        _ => format!("\n{}\n{}", title(finding), finding_text(finding, files)),
    };
    findings.map(describe).collect()
}

/// Witnesses come first, so that the table stays on the screen.
pub(crate) fn verify_text(results: &[Stored], proved: &[Proved]) -> String {
    let lean = catalogue::lean_note(results.iter().filter_map(paper_claim));
    format!(
        "{}{}{}{lean}{SLACK_NOTE}\n",
        witnesses_text(shown(results)),
        table(results, proved).text(),
        trusted_text(proved)
    )
}

pub(super) fn witnesses_text<'a>(findings: impl Iterator<Item = (&'a Finding, &'a FindingFiles)>) -> String {
    findings_text(findings, title).strip_prefix('\n').map_or(String::new(), |text| format!("{text}\n"))
}

pub(crate) fn search_text(result: &Stored) -> String {
    let cells = row(result);
    let slack = if cells[4].is_empty() { String::new() } else { format!("; least slack {}", cells[4]) };
    let obstacle = match &result.summary.obstacle {
        _ if result.is_part && result.summary.cases() == 0 => {
            "There are more shards than blocks of cases, and this one has none.\n".into()
        }
        Some(obstacle) if result.summary.cases() > 0 => format!("No case was decided. For example: {obstacle}\n"),
        _ => String::new(),
    } + &result.summary.warning.iter().map(|warning| format!("Warning: {warning}.\n")).join("");
    let obstacle = match result.summary.findings.iter().any(|finding| finding.report.is_statistical()) {
        true => format!("Statistical: the candidate's answers vary, so their mean was judged.\n{obstacle}"),
        false => obstacle,
    };
    let unit = if result.summary.outcome() == Outcome::Refuted { " cases" } else { "" };
    let heading = |finding: &Finding| match (finding.role, finding.report.fault) {
        (Role::Closest, _) => "The closest case".into(),
        (role, Some(fault)) => format!("A fault ({fault}); the {role} witness"),
        (role, None) => format!("The {role} witness"),
    };
    let [subject, outcome, inapplicable, undecided] = [0, 1, 2, 3].map(|place| &cells[place]);
    let findings = findings_text(result.findings(), heading);
    format!(
        "{subject}: {outcome}{unit} ({inapplicable} inapplicable, {undecided} undecided){slack}\n{obstacle}{findings}{}",
        stats_text(result)
    )
}

fn stats_text(result: &Stored) -> String {
    let tally = &result.summary.tally;
    if tally.stats.is_empty() {
        return String::new();
    }
    let mut rows = Vec::new();
    for (topic, counts) in &tally.stats.rows().into_iter().chunk_by(|row| row.0) {
        for (place, (_, value, some)) in counts.enumerate() {
            let share = format!("{:.1}%", 100.0 * some.cases as f64 / tally.cases() as f64);
            let share = if some.cases == 0 { "never".into() } else { share };
            rows.push(vec![
                if place == 0 { topic } else { "" }.into(),
                value,
                count(some.cases),
                share,
                count(some.decided),
            ]);
        }
    }
    format!("\nWhat was tried\n{}", Table::new(&["", "", "cases", "share", "decided"], rows).text())
}

pub(crate) fn search_json(result: &Stored) -> Value {
    let summary = &result.summary;
    let findings = result.findings().map(|(finding, files)| {
        let mut json = report_to_json(&finding.subject, &finding.report);
        (json["role"], json["path"], json["slack"]) =
            (json!(finding.role), json!(files.own), json!(finding.report.slack));
        json["seed"] = json!(finding.seed);
        json
    });
    let first_fault = summary.findings.first().map(|finding| finding.report.fault);
    let worst = result
        .findings()
        .filter(|(finding, _)| finding.role != Role::Closest && Some(finding.report.fault) == first_fault)
        .last();
    let mut json = json!({
        "outcome": summary.outcome(), "cases": summary.cases(), "decided": summary.decided(), "violated": summary.tally.violated,
        "inapplicable": summary.tally.inapplicable, "undecided": summary.tally.undecided,
        "counterexample": result.file(Role::is_counterexample), "worst": worst.map(|(_, files)| &files.own), "closest": result.file(|role| role == Role::Closest),
        "ending": summary.ending, "reason": summary.obstacle, "warning": summary.warning, "stats": null,
        "statistical": summary.findings.iter().any(|finding| finding.report.is_statistical()), "findings": findings.collect_vec(),
    });
    for (topic, value, count) in summary.tally.stats.rows().into_iter().filter(|_| !summary.tally.stats.is_empty()) {
        json["stats"][topic][value] = json!(count);
    }
    add_smallness(&mut json, result.findings().find(|(finding, _)| finding.role.is_counterexample()));
    json
}

pub(crate) fn verify_json(results: &[Stored], proved: &[Proved]) -> Value {
    let entry = |result: &Stored| {
        let lemmas = proved.iter().filter(|one| one.claim == result.subject.to_string()).flat_map(|one| &one.lemmas);
        let statement = |lemma: &Theorem| match &lemma.question().0 {
            About::Statement(lemma, _) => Some(json!({"statement": lemma.text, "assume": lemma.assumed})),
            _ => None,
        };
        let (lemmas, scope) = (lemmas.filter_map(statement).collect_vec(), proved_for(result, proved));
        let own = json!({"id": result.subject.to_string(), "group": paper_claim(result).map(|claim| claim.group.names().0), "expected": expected(result)});
        let trusted = Vec::from_iter(scope.map(|_| Proved::TRUSTED));
        joined(
            joined(own, search_json(result)),
            json!({"proved_for": scope, "lemmas": lemmas, "taken_on_trust": trusted, "lean": paper_claim(result).map(catalogue::lean_json)}),
        )
    };
    json!({"claims": results.iter().map(entry).collect_vec()})
}

pub(crate) fn add_table(page: &mut Page, results: &[Stored], proved: &[Proved], conclusion: &str) {
    page.add("p", conclusion);
    page.table(&table(results, proved));
    page.add(
        "p",
        &format!("{SLACK_NOTE} A claim that held was tested on that many cases, which is evidence. Only \"proved for\" is proof. {}{}", trusted_text(proved), catalogue::lean_note(results.iter().filter_map(paper_claim))),
    );
}

pub(crate) fn add_findings(page: &mut Page, results: &[Stored]) {
    for (place, (finding, files)) in shown(results).filter(|(finding, _)| finding.role != Role::Worst).enumerate() {
        if place == 0 {
            page.add("h2", "Witnesses");
        }
        add_finding(page, &title(finding), finding, files);
    }
}
