//! Finds the certificate from each case's dual solution, and the witness from the worst case's primal one.
//!
//! Every case starts with a small LP, and only those with the lowest bound get a larger one.

use std::cmp::Reverse;

use itertools::Itertools;
use rayon::prelude::*;

use super::constraints::{Form, Unknown};
use super::relaxation::{Reach, Values};
use super::rule::{Group, Rule};
use super::{Certificate, Course, Problem, Proof, Scenario, System};
use crate::algorithm::greedy;
use crate::generate::CostClass;
use crate::lp::{Basis, OutOfSteps, Program, Solved, Terms};
use crate::model::properties::{Status, submodularity};
use crate::model::{Cost, Evaluator, Instance, Interrupt, Team, Utility};
use crate::number::{Precision, Rational};
use crate::optimum::optima;

type Elements = Vec<(Team, Rational)>;

/// No instance is below the certificate's bound, and the witness is on it.
pub(crate) struct WorstCase {
    pub(crate) certificate: Certificate,
    pub(crate) witness: Instance,
    /// The same, where it is a coverage function: each element's owners and weight.
    pub(crate) elements: Option<Elements>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoWorstCase {
    #[error("the work was interrupted")]
    Interrupted,
    #[error("the LP's answer was not confirmed")]
    Unconfirmed,
}

/// A lower bound on one case's ratio.
struct Bounded {
    ratio: Rational,
    proof: Proof,
    reach: Reach,
    /// Whole numbers at which the LP has that ratio, until they have been tried as a witness.
    values: Option<Values>,
}

/// The problem must have no [`Problem::fault`]. `progress` is called as each case gets its first bound.
pub(crate) fn solve(
    problem: &Problem,
    interrupt: &Interrupt,
    progress: &(dyn Fn() + Sync),
) -> Result<WorstCase, NoWorstCase> {
    let first = |scenario: Scenario| solve_case(problem, scenario, Reach::Chains, interrupt).inspect(|_| progress());
    let mut cases: Vec<Bounded> = problem.scenarios().into_par_iter().map(first).collect::<Result<_, _>>()?;
    let (bound, witness, elements) = attain(problem, &mut cases, interrupt)?;
    cases.sort_by_key(|case| (case.proof.scenario.steps, case.proof.scenario.shared.mask()));
    let proofs = cases.into_iter().map(|case| weaken(case.proof, case.ratio - &bound)).collect();
    let certificate = Certificate { problem: problem.clone(), bound, proofs };
    certificate.check().map_err(|_| NoWorstCase::Unconfirmed)?;
    Ok(WorstCase { certificate, witness, elements })
}

/// Raises the lowest bounds until an instance has the lowest one as its ratio.
fn attain(
    problem: &Problem,
    cases: &mut [Bounded],
    interrupt: &Interrupt,
) -> Result<(Rational, Instance, Option<Elements>), NoWorstCase> {
    /// So many rounds take one more case at a time, for the other threads.
    const ROUNDS: usize = 4;
    let is_spent = |case: &Bounded| case.reach == Reach::Everything && case.values.is_none();
    let mut round = 0;
    loop {
        let rank =
            |case: &Bounded| (case.values.is_none(), is_spent(case), Reverse(case.reach), case.proof.scenario.steps);
        cases.sort_by(|a, b| a.ratio.cmp(&b.ratio).then_with(|| rank(a).cmp(&rank(b))));
        let lowest = cases.first_mut().filter(|lowest| !is_spent(lowest)).ok_or(NoWorstCase::Unconfirmed)?;
        let system = System::new(problem, &lowest.proof.scenario);
        if let Some((found, elements)) =
            (lowest.reach == Reach::Chains).then(|| as_coverage(&system, &lowest.ratio)).flatten()
        {
            return Ok((lowest.ratio.clone(), found, Some(elements)));
        }
        if let Some(values) = lowest.values.take_if(|_| lowest.reach > Reach::Chains) {
            let found =
                instance(&system, &if lowest.reach == Reach::Lattice { system.extended(&values) } else { values });
            if ratio_on(problem, &found).as_ref() == Some(&lowest.ratio) {
                return Ok((lowest.ratio.clone(), found, None));
            }
            continue;
        }
        let (reach, wanted) = (lowest.reach, 1 + round / ROUNDS);
        let further = if reach == Reach::Chains { Reach::Lattice } else { Reach::Everything };
        let count = cases.iter().take(wanted).take_while(|case| case.reach == reach).count();
        cases[..count].par_iter_mut().with_max_len(1).try_for_each(|case| {
            solve_case(problem, case.proof.scenario.clone(), further, interrupt).map(|better| *case = better)
        })?;
        round += 1;
    }
}

/// A proof of a higher ratio proves a lower one, with p* ≥ 0 making up the difference.
fn weaken(mut proof: Proof, surplus: Rational) -> Proof {
    let profitable = Rule::Optimal(Group::default()).to_string();
    match proof.multipliers.iter_mut().find(|(name, _)| *name == profitable) {
        Some((_, multiplier)) => *multiplier = &*multiplier + surplus,
        None => proof.multipliers.extend(surplus.is_positive().then_some((profitable, surplus))),
    }
    proof
}

/// A case that cannot occur gets 1.
fn solve_case(
    problem: &Problem,
    scenario: Scenario,
    reach: Reach,
    interrupt: &Interrupt,
) -> Result<Bounded, NoWorstCase> {
    let system = System::new(problem, &scenario);
    let rows = system.rules(reach).into_iter().filter_map(|rule| Some((rule, system.form(rule)?)));
    let rows = rows.filter(|(_, form)| !form.0.is_empty()).collect_vec();
    let (greedy_profit, optimal_profit) = (system.goal(&Rational::ZERO), system.profit(system.optimum));
    let forms = rows.iter().map(|(_, form)| form).chain([&greedy_profit]);
    let unknowns = forms.flat_map(|form| form.0.keys().copied()).sorted_unstable().dedup().collect_vec();
    let terms = |form: &Form| -> Terms<Rational> {
        form.0
            .iter()
            .filter_map(|(unknown, factor)| Some((unknowns.binary_search(unknown).ok()?, factor.clone())))
            .collect()
    };
    let mut program = Program::new(unknowns.len());
    // The rows keep every cost above this bound, so it gets no weight, and needs no name.
    let costs = unknowns.iter().positions(|unknown| matches!(unknown, Unknown::Cost(_)));
    costs.for_each(|bound| program.set_side(bound, Rational::from(-1)));
    rows.iter().for_each(|(_, form)| _ = program.at_least(terms(form), Rational::ZERO));
    let cone = program.rows();
    program.at_least(terms(&optimal_profit), Rational::ONE);
    let solve = |program: &Program, goal: &Form| {
        program
            .minimise(terms(goal), &mut Basis::default(), &|_| !interrupt.is_due())
            .map_err(|OutOfSteps| NoWorstCase::Interrupted)
    };
    let (ratio, point, weights) = match solve(&program, &greedy_profit)? {
        Solved::Optimal { value, point, weights } if value <= Rational::ONE => (value, Some(point), weights),
        _ => {
            program.truncate(cone);
            let Solved::Optimal { weights, .. } = solve(&program, &system.goal(&Rational::ONE))? else {
                return Err(NoWorstCase::Unconfirmed);
            };
            (Rational::ONE, None, weights)
        }
    };
    let rule = |row: usize| match unknowns.get(row) {
        Some(Unknown::Utility(group)) => Some(Rule::Grows(Group::default(), *group)),
        Some(Unknown::Cost(_)) => None,
        None => rows.get(row - unknowns.len()).map(|(rule, _)| *rule),
    };
    let named = weights.into_iter().sorted().filter_map(|(row, weight)| Some((rule(row)?.to_string(), weight)));
    // A rule may stand twice among the rows, but never in a basis.
    let proof = Proof { scenario, multipliers: named.collect() };
    let point = point.map(|point| if reach == Reach::Chains { Vec::new() } else { Rational::in_whole_numbers(&point) });
    Ok(Bounded { ratio, proof, reach, values: point.map(|point| unknowns.into_iter().zip(point).collect()) })
}

/// Under a cardinality bound, a coverage function mostly attains the ratio, and takes a far smaller LP to find.
fn as_coverage(system: &System, ratio: &Rational) -> Option<(Instance, Elements)> {
    let (problem @ Problem { n, k, cost: CostClass::Cardinality }, involved) =
        (system.problem, system.everyone().size())
    else {
        return None;
    };
    let rival = Team::from_mask(system.optimum.hires).members().chain(*k..involved).collect();
    let course = Course { n: involved, steps: *k, rival: &rival, prices: &vec![Rational::ZERO; *k] };
    let (owners, weights): (Vec<_>, Vec<_>) =
        course.least_coverage().filter(|(least, _)| least == ratio)?.1.into_iter().unzip();
    let elements = owners.into_iter().zip(Rational::in_whole_numbers(&weights)).collect_vec();
    let found = Instance::new(Utility::table_of_elements(*n, &elements), Cost::Cardinality(*k));
    (ratio_on(problem, &found).as_ref() == Some(ratio)).then_some((found, elements))
}

/// Greedy's hires come first, then the optimum's other members, then individuals of no use.
fn instance(system: &System, values: &Values) -> Instance {
    let (problem, steps, others) = (system.problem, system.steps, system.optimum.others);
    let value = |unknown: &Unknown| values.get(unknown).cloned().unwrap_or(Rational::ZERO);
    let group = |mask: usize| Group {
        hires: mask % (1 << steps),
        others: ((mask >> steps) % (1 << others)).count_ones() as usize,
    };
    let cost_at = |size: usize| system.cost(size).0.iter().map(|(unknown, factor)| factor * value(unknown)).sum();
    let cost = match problem.cost {
        CostClass::Cardinality => Cost::Cardinality(problem.k),
        CostClass::Linear(_) => Cost::Linear(cost_at(1)),
        CostClass::Convex(_) => {
            Cost::Table((0..=problem.n).map(|size| (size <= steps + others).then(|| cost_at(size))).collect())
        }
    };
    Instance::new(Utility::Table((0..1 << problem.n).map(|mask| value(&Unknown::Utility(group(mask)))).collect()), cost)
}

/// The ratio of the real greedy and the real solver, which know nothing of the LP, on an instance of the class.
fn ratio_on(problem: &Problem, instance: &Instance) -> Option<Rational> {
    let evaluator = Evaluator::new(instance, Precision::Exact);
    (!instance.amounts().iter().any(Rational::is_negative) && instance.cost.convexity_breach().is_none())
        .then_some(())?;
    (submodularity(&evaluator) == Ok(Status::Holds)).then_some(())?;
    let optimum = optima(&evaluator).ok()?.into_iter().find(|optimum| {
        let a = (&optimum.utility / &optimum.cost).as_rational().cloned();
        problem.cost.a().is_none() || (optimum.team.len() == problem.k && a.as_ref() == problem.cost.a())
    })?;
    let ends = greedy::outcomes(&evaluator).ok()?;
    ends.iter().map(|end| (end.profit() / optimum.profit()).as_rational().cloned()).min()?
}
