//! `verify` on one screen. Whatever is not as expected gets a row of its own.

use itertools::Itertools;

use super::campaign::{expected, paper_claim, proved_for, row, trusted_text, witnesses_text};
use super::catalogue::lean_note;
use super::text::{Table, count, counted};
use crate::number::Real;
use crate::paper::{Group, Proved};
use crate::store::Stored;

fn group(result: &Stored) -> Option<Group> {
    paper_claim(result).map(|claim| claim.group)
}

fn is_as_expected(result: &Stored) -> bool {
    result.summary.outcome() == expected(result) && result.summary.warning.is_none()
}

fn held(result: &Stored, all: &[Stored], proved: &[Proved]) -> Vec<String> {
    let id = result.subject.to_string();
    let steps =
        all.iter().filter(|step| matches!(group(step), Some(Group::Step(of)) if of == id) && is_as_expected(step));
    let of_them = match steps.clone().filter(|step| proved_for(step, proved).is_some()).count() {
        0 => String::new(),
        some => format!(", {some} proved"),
    };
    let steps = steps.count() as u64;
    let steps = if steps == 0 { String::new() } else { format!("{} held{of_them}", count(steps)) };
    let undecided = match result.summary.tally.undecided {
        0 => String::new(),
        undecided => format!("; {} undecided", count(undecided)),
    };
    vec![
        id,
        format!("held on {}{undecided}", counted(result.summary.decided(), "case")),
        steps,
        proved_for(result, proved).unwrap_or_default().into(),
    ]
}

fn refuted(result: &Stored) -> Vec<String> {
    let Some(witness) = result.summary.counterexample() else { return Vec::new() };
    let side = |number: &Real| {
        let exact = number.as_rational().map(ToString::to_string).filter(|exact| exact.len() <= 7);
        exact.unwrap_or_else(|| format!("{:.4}", number.approx()))
    };
    let sides = witness.report.sides.iter().map(|(lhs, relation, rhs)| {
        format!("{} {} {}", side(lhs), if *relation == ">=" { '<' } else { '>' }, side(rhs))
    });
    [result.subject.to_string(), format!("refuted with n = {}", witness.instance().individuals())]
        .into_iter()
        .chain(sides)
        .collect()
}

pub(crate) fn text(results: &[Stored], proved: &[Proved]) -> String {
    let (usual, odd): (Vec<&Stored>, Vec<&Stored>) = results.iter().partition(|result| is_as_expected(result));
    let of = |groups: &[Group]| {
        usual.iter().filter(|result| group(result).is_some_and(|own| groups.contains(&own))).collect_vec()
    };
    // A lesser statement gets a row only if it has more to show than its count.
    let is_plain = |result: &Stored| {
        let is_alone = held(result, results, proved)[2..].iter().all(String::is_empty);
        is_alone && group(result) == Some(Group::Related) && result.summary.tally.undecided == 0
    };
    let (plain, own): (Vec<&Stored>, Vec<&Stored>) =
        of(&[Group::Theorem, Group::Related]).into_iter().partition(|result| is_plain(result));
    let mut rows = own.iter().map(|result| held(result, results, proved)).collect_vec();
    let cases = counted(plain.iter().map(|result| result.summary.decided()).sum(), "case");
    rows.extend(
        (!plain.is_empty()).then(|| vec![counted(plain.len() as u64, "other statement"), format!("held on {cases}")]),
    );
    rows.extend((!of(&[Group::Erratum]).is_empty()).then(|| vec!["False as printed".to_string()]));
    rows.extend(of(&[Group::Erratum]).iter().map(|result| refuted(result)));
    let refutations = odd.iter().filter(|result| result.summary.counterexample().is_some());
    let mut text = witnesses_text(refutations.flat_map(|result| result.findings()));
    text += &Table::new(&["claim", "outcome", "proof steps", "proved for"], rows).text();
    text += &(trusted_text(proved) + &lean_note(results.iter().filter_map(paper_claim)));
    let guarantees = of(&[Group::Algorithm]);
    let cases = counted(guarantees.iter().map(|result| result.summary.decided()).sum(), "case");
    text += &format!("Other algorithms: {} held on {cases}.\n", counted(guarantees.len() as u64, "guarantee"));
    let conjectures = of(&[Group::Conjecture]);
    let cases = counted(conjectures.iter().map(|result| result.summary.decided()).sum(), "case");
    text += &format!(
        "Conjectures: {} refuted, and {} not proved but survived {cases}. False on purpose: {} refuted.\n",
        of(&[Group::FalseConjecture]).len(),
        conjectures.len(),
        of(&[Group::Variant]).len()
    );
    if !odd.is_empty() {
        let rows = odd.iter().map(|result| row(result));
        let header = ["claim", "outcome", "inapplicable", "undecided", "least slack", ""];
        text += &format!("\nNot as expected\n{}\n", Table::new(&header, rows).text());
    }
    text
}
