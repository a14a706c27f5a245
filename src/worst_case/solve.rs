//! Finds the certificate from each case's dual LP, and the witness from the worst case's primal LP.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;

use super::constraints::{Form, Group, PROFITABLE, Unknown, cost};
use super::elimination::{Equation, solve_near};
use super::{Certificate, Problem, Proof, Scenario, System};
use crate::claims::{Conjecture, Specimen, Verdict};
use crate::generate::CostClass;
use crate::model::properties::{Status, submodularity};
use crate::model::{Cost, Evaluator, Instance, Utility};
use crate::number::{Precision, Rational};
use crate::optimum::lp::{Program, Terms};
use crate::search::{Finding, Role};

/// Below each of these in turn, a float is taken for 0. A wrong guess only fails the exact check that follows.
const NEGLIGIBLE: [f64; 4] = [1e-9, 1e-7, 1e-11, 1e-13];

/// No instance is below the certificate's bound, and the witness is on it.
pub(crate) struct WorstCase {
    pub(crate) certificate: Certificate,
    pub(crate) witness: Finding,
}

/// The problem must have no [`Problem::fault`]. `progress` is called as each case is done.
pub(crate) fn solve(problem: &Problem, progress: &(dyn Fn() + Sync)) -> Result<WorstCase, String> {
    let prove = |scenario: Scenario| {
        let proved = best_proof(&System::new(problem, &scenario), &scenario);
        progress();
        proved.map_err(|cause| format!("in the case where {scenario}, {cause}"))
    };
    let proved: Vec<(Rational, Proof)> =
        problem.scenarios().into_par_iter().with_max_len(1).map(prove).collect::<Result<_, _>>()?;
    let bound = proved.iter().map(|(ratio, _)| ratio).min().cloned().unwrap_or(Rational::ONE);
    let mut worst = proved.iter().filter(|(ratio, _)| *ratio == bound).map(|(_, proof)| &proof.scenario);
    let witness = worst.find_map(|scenario| witness(problem, scenario, &bound));
    let witness = witness.ok_or("the LP's worst instance could not be made exact")?;
    let proofs = proved.into_iter().map(|(ratio, proof)| weaken(proof, ratio - &bound)).collect();
    let certificate = Certificate { problem: problem.clone(), bound, proofs };
    certificate.check()?;
    Ok(WorstCase { certificate, witness })
}

/// A proof of a higher ratio proves a lower one, with p* ≥ 0 making up the difference.
fn weaken(mut proof: Proof, surplus: Rational) -> Proof {
    match proof.multipliers.iter_mut().find(|(name, _)| name == PROFITABLE) {
        Some((_, multiplier)) => *multiplier = &*multiplier + surplus,
        None => proof.multipliers.extend(surplus.is_positive().then(|| (PROFITABLE.into(), surplus))),
    }
    proof
}

fn in_floats(terms: &BTreeMap<usize, Rational>) -> Terms {
    terms.iter().map(|(&index, factor)| (index, factor.approx())).collect()
}

/// The greatest ratio up to 1 that the rows prove. A case that cannot occur proves any ratio, and so gets 1.
fn best_proof(system: &System, scenario: &Scenario) -> Result<(Rational, Proof), String> {
    // One equation for each unknown of the system. Its variables are the multipliers, and then the ratio.
    let mut equations: BTreeMap<Unknown, Equation> = BTreeMap::new();
    for (variable, form) in system.rows.iter().map(|(_, form)| form).chain([&system.optimal_profit]).enumerate() {
        for (&unknown, factor) in &form.0 {
            let side = || system.greedy_profit.0.get(&unknown).cloned().unwrap_or(Rational::ZERO);
            equations.entry(unknown).or_insert_with(|| (BTreeMap::new(), side())).0.insert(variable, factor.clone());
        }
    }
    let mut program = Program::default();
    system.rows.iter().for_each(|_| _ = program.continuous(0.0, 0.0, f64::INFINITY));
    let ratio = program.continuous(1.0, 0.0, 1.0);
    equations.values().for_each(|(terms, side)| program.equal(in_floats(terms), side.approx()));
    let floats = program.maximise().map_err(|failure| failure.to_string())?;

    let exact = NEGLIGIBLE.into_iter().find_map(|negligible| {
        let guess = floats.iter().map(|&x| if x < negligible { 0.0 } else { x }).collect_vec();
        let mut used: Vec<Equation> = equations.values().cloned().collect();
        used.iter_mut().for_each(|(terms, _)| terms.retain(|&variable, _| guess[variable] > 0.0));
        if guess[ratio] > 1.0 - negligible {
            used.insert(0, ([(ratio, Rational::ONE)].into(), Rational::ONE));
        }
        let values = solve_near(used, &guess)?;
        let named = system.rows.iter().zip(&values).filter(|(_, value)| !value.is_zero());
        let proof = Proof {
            scenario: scenario.clone(),
            multipliers: named.map(|((name, _), value)| (name.clone(), value.clone())).collect(),
        };
        proof.check(system, &values[ratio]).ok().map(|()| (values[ratio].clone(), proof))
    });
    exact.ok_or_else(|| "the LP's multipliers could not be made exact".into())
}

fn witness(problem: &Problem, scenario: &Scenario, ratio: &Rational) -> Option<Finding> {
    let system = System::new(problem, scenario);
    let unknowns = system.rows.iter().flat_map(|(_, form)| form.0.keys().copied()).sorted().dedup().collect_vec();
    let indexed = |form: &Form| -> BTreeMap<usize, Rational> {
        form.0
            .iter()
            .filter_map(|(unknown, factor)| Some((unknowns.binary_search(unknown).ok()?, factor.clone())))
            .collect()
    };
    let rows = system.rows.iter().map(|(_, form)| indexed(form)).collect_vec();
    let mut program = Program::default();
    for unknown in &unknowns {
        program.continuous(
            system.greedy_profit.0.get(unknown).map_or(0.0, |factor| -factor.approx()),
            0.0,
            f64::INFINITY,
        );
    }
    program.equal(in_floats(&indexed(&system.optimal_profit)), 1.0);
    rows.iter().for_each(|row| {
        program.at_most(in_floats(row).into_iter().map(|(index, factor)| (index, -factor)).collect(), 0.0)
    });
    let floats = program.maximise().ok()?;

    NEGLIGIBLE.into_iter().find_map(|negligible| {
        let is_tight = |row: &&BTreeMap<usize, Rational>| {
            row.iter().map(|(&index, factor)| factor.approx() * floats[index]).sum::<f64>() < negligible
        };
        let tight = rows.iter().filter(is_tight).map(|row| (row.clone(), Rational::ZERO));
        let values =
            solve_near([(indexed(&system.optimal_profit), Rational::ONE)].into_iter().chain(tight).collect(), &floats)?;
        let scale = values.iter().fold(Rational::ONE, |common, value| (value * &common).denominator() * common);
        let whole = unknowns.iter().copied().zip(values.iter().map(|value| value * &scale)).collect();
        confirm(problem, instance(problem, scenario, &whole), ratio)
    })
}

/// Greedy's hires come first, then the optimum's other members, then individuals of no use.
fn instance(problem: &Problem, scenario: &Scenario, values: &BTreeMap<Unknown, Rational>) -> Instance {
    let (steps, others) = (scenario.steps, problem.others(scenario));
    let value = |unknown: &Unknown| values.get(unknown).cloned().unwrap_or(Rational::ZERO);
    let group = |mask: usize| Group {
        hires: mask % (1 << steps),
        others: ((mask >> steps) % (1 << others)).count_ones() as usize,
    };
    let cost_at = |size: usize| cost(problem, size).0.iter().map(|(unknown, factor)| factor * value(unknown)).sum();
    let cost = match problem.cost {
        CostClass::Cardinality => Cost::Cardinality(problem.k),
        CostClass::Linear(_) => Cost::Linear(cost_at(1)),
        CostClass::Convex(_) => {
            Cost::Table((0..=problem.n).map(|size| (size <= steps + others).then(|| cost_at(size))).collect())
        }
    };
    Instance::new(Utility::Table((0..1 << problem.n).map(|mask| value(&Unknown::Utility(group(mask)))).collect()), cost)
}

/// Runs the real greedy and the real solver, which know nothing of the LP.
fn confirm(problem: &Problem, instance: Instance, ratio: &Rational) -> Option<Finding> {
    let conjecture = match problem.cost.a() {
        None => Conjecture::new(&format!("u(greedy) >= {ratio} * u(opt)")),
        Some(a) => Conjecture::new(&format!("p(greedy) >= {ratio} * p(opt)"))
            .and_then(|conjecture| conjecture.assume(&format!("a == {a}"))?.assume(&format!("k == {}", problem.k))),
    };
    let is_in_class = instance.amounts().iter().all(|amount| !amount.is_negative())
        && instance.cost.convexity_breach().is_none()
        && submodularity(&Evaluator::new(&instance, Precision::Exact)) == Ok(Status::Holds);
    let finding = Finding::new(&conjecture.ok()?, Specimen { instance, answer: None }, Role::Witness, None).ok()?;
    let (lhs, _, rhs) = finding.report.sides.as_ref()?;
    let is_attained =
        finding.report.verdict == Verdict::Holds && lhs.as_rational()?.is_positive() && lhs.compare(rhs)?.is_eq();
    (is_in_class && is_attained).then_some(finding)
}
