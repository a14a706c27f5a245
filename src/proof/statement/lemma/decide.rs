//! Looks for a counterexample and for a proof in turns, with more work each time.

use std::cmp::Ordering;

use itertools::Itertools;

use super::cases::{divisors, refute};
use super::sizes::{MAX_ELEMENTS, Walk};
use super::system::System;
use crate::kernel::lemma::{LemmaNode, Origin, Region, Variant, variants};
use crate::kernel::{Certificate, Flaw, Node, Question, check};
use crate::language::{Aggregate, Comparison, Expr, Fact, Lemma, Statement};
use crate::lp::Solved;
use crate::model::TooLarge;
use crate::number::Rational;
use crate::proof::statement::decision::Checked;
use crate::proof::statement::query::Budget;
use crate::proof::statement::{Decision, Example, ProveError};

/// For each turn: the most elements and the work for a counterexample, and then the work for a proof.
const TURNS: [(usize, u64, u64); 3] =
    [(3, 30_000_000, 200_000_000), (MAX_ELEMENTS, 200_000_000, 1_000_000_000), (MAX_ELEMENTS, 600_000_000, 0)];
/// Of work for a side question, such as whether a divisor can be 0.
const BRIEF: u64 = 200_000_000;

pub(super) fn budget(steps: u64) -> Budget {
    Budget::new(steps, TooLarge::steps("takes too many"))
}

pub(super) fn variants_of(lemma: &Lemma) -> Result<Vec<Variant>, ProveError> {
    variants(lemma).map_err(|flaw| match flaw {
        Flaw::TooLarge(limit) => limit.into(),
        other => ProveError::Unsupported(other.to_string()),
    })
}

/// Only its hypotheses. The claim's place stays, and so does whatever it takes for granted.
fn without_claim(variant: &Variant) -> Region {
    let mut variant = variant.clone();
    let claims = variant.conditions.iter_mut().filter(|(_, origin)| *origin == Origin::NegatedClaim);
    claims.for_each(|claim| *claim = (Comparison::new(0, ">=", 0), Origin::Extreme));
    Region::whole(variant)
}

fn is_impossible(region: &Region, budget: &Budget) -> bool {
    matches!(refute(region, budget), Ok(Some(_)))
}

/// Fails unless the hypotheses keep every divisor from 0, and every maximum and minimum from ranging over nothing.
pub(super) fn require_defined(variants: &[Variant]) -> Result<(), ProveError> {
    let mut seen = Vec::new();
    for variant in variants {
        let (given, mut undefined) = (without_claim(variant), Vec::new());
        for (_, origin) in &variant.conditions {
            if let Origin::Undefined(extreme @ Expr::Over(_, _, binders)) = origin {
                undefined.push((given.clone(), format!("`{extreme}` may range over nothing"), Expr::count(binders)));
            }
        }
        for (divisor, around) in divisors(&Region::whole(variant.clone())) {
            if !divisor.depends_on(&around).is_empty() {
                return Err(ProveError::Unsupported(format!(
                    "the divisor `{divisor}` depends on an element that ranges; multiply both sides instead"
                )));
            } else if !seen.contains(&divisor) && divisor.constant().is_none_or(|number| number.is_zero()) {
                let region = Region { signs: vec![(divisor.clone(), Ordering::Equal)], ..given.clone() };
                undefined.push((
                    region,
                    format!("the statement divides by `{divisor}`, or takes a mean of so many, and that may be 0"),
                    seen.push_mut(divisor).clone(),
                ));
            }
        }
        if let Some((_, what, number)) =
            undefined.into_iter().find(|(region, ..)| !is_impossible(region, &budget(BRIEF)))
        {
            TooLarge::unless_interrupted()?;
            let is_whole = matches!(number, Expr::Size(_) | Expr::Over(Aggregate::Sum, ..));
            return Err(ProveError::Undefined(format!(
                "{what}; add a hypothesis such as `{number} {}`",
                if is_whole { ">= 1" } else { "> 0" }
            )));
        }
    }
    Ok(())
}

/// The example at a point of the LP, unless rounding spoilt it.
pub(super) fn judged(
    system: &System,
    lemma: &Lemma,
    constant: Option<&Rational>,
    solved: Solved,
) -> Option<Result<Example, ProveError>> {
    let Solved::Optimal { point, .. } = solved else { return None };
    let example = system.example(lemma, constant, &point).map_err(|flaw| ProveError::Unconfirmed(flaw.to_string()));
    (example.is_ok() || !system.is_rounded()).then_some(example)
}

fn proof(variants: &[Variant], budget: &Budget) -> Result<Option<Vec<LemmaNode>>, TooLarge> {
    let trees = variants.iter().map(|variant| refute(&Region::whole(variant.clone()), budget));
    trees.process_results(|trees| trees.collect::<Option<Vec<_>>>().map(|trees| trees.concat()))
}

fn is_contradictory(lemma: &Lemma) -> bool {
    let budget = budget(BRIEF);
    variants(lemma).is_ok_and(|variants| variants.iter().all(|variant| is_impossible(&without_claim(variant), &budget)))
}

/// A proof from hypotheses that nothing meets is no answer, and one that only 0 meets deserves a warning.
fn warning_about_hypotheses(lemma: &Lemma, variants: &[Variant]) -> Result<Option<String>, ProveError> {
    let (mut is_met, budget) = (false, budget(BRIEF));
    let meets = |system: &System, more: &[_]| {
        Ok::<_, TooLarge>(matches!(system.solve(more, None, &budget)?, Solved::Optimal { .. }))
    };
    let not_zero = |system: &System| {
        is_met = is_met || meets(system, &[])?;
        Ok((is_met && meets(system, &[(system.total(), 1)])?).then_some(()))
    };
    let assumes_nothing = lemma.hypotheses.is_empty() && lemma.implied().is_empty();
    if assumes_nothing || Walk::new(variants).until(MAX_ELEMENTS, &budget, not_zero).is_some() {
        return Ok(None);
    } else if is_met {
        return Ok(Some(
            "at the sizes tried only the zero function meets the hypotheses, so the statement may say next to nothing"
                .into(),
        ));
    } else if !is_contradictory(lemma) {
        return Ok(Some("no example of the hypotheses was found, so they may contradict each other".into()));
    }
    let mut needed = lemma.clone();
    for place in (0..lemma.hypotheses.len()).rev().filter(|&place| !matches!(lemma.hypotheses[place], Fact::Class(..)))
    {
        let mut fewer = needed.clone();
        fewer.hypotheses.remove(place);
        needed = if is_contradictory(&fewer) { fewer } else { needed };
    }
    Err(ProveError::Contradictory([needed.assumed(), needed.implied()].concat()))
}

/// Decides the statement, with this number for any `?`.
pub(crate) fn settle(statement: &Statement, constant: Option<&Rational>) -> Result<Decision, ProveError> {
    let lemma = statement.lemma()?.as_printed(constant)?;
    let (variants, decision) = (variants_of(&lemma)?, Decision::new(statement)?);
    require_defined(&variants)?;
    let (mut walk, mut may_be_proved) = (Walk::new(&variants), true);
    for (most, to_refute, to_prove) in TURNS {
        let work = budget(to_refute);
        let counterexample = |system: &System| {
            let Some(shortfall) = system.shortfall(None) else { return Ok(None) };
            let solved = system.solve(&shortfall.into_iter().map(|row| (row, 1)).collect_vec(), None, &work)?;
            Ok(judged(system, &lemma, None, solved)
                .filter(|found| !system.is_rounded() || found.as_ref().is_ok_and(|one| one.refutes(&lemma))))
        };
        if let Some(example) = walk.until(most, &work, counterexample).transpose()? {
            if !example.refutes(&lemma) {
                return Err(ProveError::Unconfirmed("its counterexample is none".into()));
            }
            // Where parameters were only sampled, it takes a proof to rule a smaller size out.
            let work = budget(BRIEF);
            let is_smallest = walk.total <= 1 || walk.sampled.iter().all(|region| is_impossible(region, &work));
            return Ok(Decision { example: Some(Example { is_smallest, ..example }), ..decision });
        }
        match may_be_proved.then(|| proof(&variants, &budget(to_prove))) {
            Some(Ok(Some(nodes))) => {
                let certificate = Certificate {
                    tree: nodes.into_iter().map(Node::Lemma).collect(),
                    cases: Vec::new(),
                    steps: Vec::new(),
                };
                let theorem = check(Question::statement(statement.clone(), constant.cloned()), certificate);
                let theorem = theorem.map_err(|rejection| ProveError::Unconfirmed(rejection.to_string()))?;
                return Ok(Decision {
                    theorem: Some(theorem),
                    warnings: Vec::from_iter(warning_about_hypotheses(&lemma, &variants)?),
                    ..decision
                });
            }
            Some(Ok(None)) => may_be_proved = false,
            _ => {}
        }
    }
    let checked = Checked { up_to: walk.total.saturating_sub(1), is_sampled: !walk.sampled.is_empty() };
    Ok(Decision { undecided: Some(checked), ..decision })
}
