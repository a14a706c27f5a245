//! The known guarantee of each algorithm in the catalogue, and a twin with a constant that is too high.

use super::claim::{Group, PaperClaim};
use super::common::{Tested, UNTIL_REFUTED, classic_ratio};
use crate::algorithm::{Entry, Needs, Parameter};
use crate::claims::{Case, Halt, Note, require};
use crate::generate::Space;
use crate::model::{Constraint, Cost, Team};
use crate::number::{Rational, Real};
use crate::optimum;

macro_rules! guarantee {
    ($id:literal, $name:literal, $needs:ident, $place:literal, $says:literal, $given:literal, $ratio:expr, $top:literal / $bottom:literal) => {{
        const KNOWN: PaperClaim = PaperClaim {
            id: $id,
            group: Group::Algorithm,
            place: $place,
            statement: concat!($name, " gives ", $says),
            hypotheses: $given,
            cases: 1_500,
            space: || Space::for_algorithm(Needs::$needs),
            test: |case| reaches(case, $name, $ratio),
        };
        let twin = PaperClaim {
            id: concat!($id, "-sharper"),
            group: Group::Variant,
            statement: concat!("as `", $id, "`, with the ratio ", $top, "/", $bottom),
            cases: UNTIL_REFUTED,
            test: |case| reaches(case, $name, |_| Ok(Real::fraction($top, $bottom))),
            ..KNOWN
        };
        [KNOWN, twin]
    }};
}

#[rustfmt::skip]
const PAIRS: &[[PaperClaim; 2]] = &[
    guarantee!("greedy-groups", "greedy", AnyConstraint, "Fisher, Nemhauser and Wolsey 1978", "1/2 of the optimum, under groups", "u monotone and submodular; a partition", half, 3 / 5),
    guarantee!("singletons", "singletons", Bound, "subadditivity", "1/k of the optimum", "u monotone and submodular; a cardinality bound", one_kth, 3 / 5),
    guarantee!("reverse-greedy", "reverse-greedy", Bound, "averaging", "k/n of the optimum", "u monotone and submodular; a cardinality bound", k_of_n, 3 / 4),
    guarantee!("local-search", "local-search", Bound, "Nemhauser, Wolsey and Fisher 1978", "k/(2k-1) of the optimum", "u monotone and submodular; a cardinality bound", local_optimum, 3 / 4),
    guarantee!("random-greedy", "random-greedy", Bound, "Buchbinder et al. 2014", "1 - 1/e of the optimum in expectation", "u monotone and submodular; a cardinality bound", classic, 4 / 5),
    guarantee!("density-greedy", "density-greedy", Budget, "Wolsey 1982", "1 - e^(r-1) of the optimum, where r is the largest size that fits, over the budget", "u monotone and submodular; a knapsack", until_a_misfit, 1 / 2),
    guarantee!("density-or-single", "density-or-single", Budget, "Feldman et al. 2020", "0.427 of the optimum", "u monotone and submodular; a knapsack", |_| Ok(Real::fraction(427, 1000)), 2 / 3),
    guarantee!("greedy-plus-max", "greedy-plus-max", Budget, "Yaroslavtsev et al. 2020", "1/2 of the optimum", "u monotone and submodular; a knapsack", half, 3 / 4),
    guarantee!("distorted-greedy", "distorted-greedy", Prices, "Harshaw et al. 2019", "u(S) - c(S) ≥ (1 - 1/e) u(T) - c(T) for every feasible T", "u monotone and submodular; prices", classic, 4 / 5),
    guarantee!("double-greedy", "double-greedy", Nothing, "Buchbinder et al. 2012", "1/3 of the optimum", "u submodular and never negative; no constraint", |_| Ok(Real::fraction(1, 3)), 1 / 2),
    guarantee!("lazy-greedy", "lazy-greedy", Bound, "Minoux 1978", "1 - 1/e of the optimum", "u monotone and submodular; a cardinality bound", classic, 4 / 5),
    guarantee!("threshold-greedy", "threshold-greedy", Bound, "Badanidiyuru and Vondrák 2014", "1 - 1/e - ε of the optimum, for ε = 1/4", "u monotone and submodular; a cardinality bound", classic_less_epsilon, 3 / 4),
    guarantee!("stochastic-greedy", "stochastic-greedy", Bound, "Mirzasoleiman et al. 2015", "1 - 1/e - ε of the optimum in expectation, for ε = 1/4", "u monotone and submodular; a cardinality bound", classic_less_epsilon, 4 / 5),
    guarantee!("sieve-streaming", "sieve-streaming", Bound, "Badanidiyuru et al. 2014", "1/2 - ε of the optimum, for ε = 1/4", "u monotone and submodular; a cardinality bound", |_| Ok(Real::fraction(1, 4)), 2 / 3),
    guarantee!("random-double-greedy", "random-double-greedy", Nothing, "Buchbinder et al. 2012", "1/2 of the optimum in expectation", "u submodular and never negative; no constraint", half, 2 / 3),
    guarantee!("welfare-greedy", "welfare-greedy", Agents, "Lehmann, Lehmann and Nisan 2006", "1/2 of the optimal welfare", "each agent's function monotone and submodular", half, 3 / 5),
    guarantee!("welfare-greedy-random", "welfare-greedy-random", Agents, "Buchbinder et al. 2019", "0.5096 of the optimal welfare in expectation", "each agent's function monotone and submodular", |_| Ok(Real::fraction(5096, 10_000)), 4 / 5),
    guarantee!("random-set", "random-set", Nothing, "Feige et al. 2007", "1/4 of the optimum in expectation", "u submodular and never negative; no constraint", |_| Ok(Real::fraction(1, 4)), 3 / 10),
];

pub(crate) const CLAIMS: &[PaperClaim] = PAIRS.as_flattened();

fn half(_: &Case) -> Result<Real, Halt> {
    Ok(Real::fraction(1, 2))
}

fn classic(case: &Case) -> Result<Real, Halt> {
    Ok(classic_ratio(case))
}

fn classic_less_epsilon(case: &Case) -> Result<Real, Halt> {
    Ok(classic_ratio(case) - Real::from(Parameter::default().value()))
}

fn one_kth(case: &Case) -> Result<Real, Halt> {
    Ok(Real::fraction(1, case.cardinality()?))
}

fn k_of_n(case: &Case) -> Result<Real, Halt> {
    Ok(Real::fraction(case.cardinality()?.min(case.n()), case.n().max(1)))
}

fn local_optimum(case: &Case) -> Result<Real, Halt> {
    case.cardinality().map(|k| Real::fraction(k, 2 * k - 1))
}

/// Until someone no longer fits, the team fills more than 1 - r of the budget.
fn until_a_misfit(case: &Case) -> Result<Real, Halt> {
    let Constraint::Knapsack { sizes, budget } = &case.instance().constraint else { return Ok(Real::ZERO) };
    let largest = sizes.iter().filter(|size| size.is_positive() && *size <= budget).max();
    let share = largest.map_or(Rational::ZERO, |size| size / budget);
    Ok(Real::ONE - case.precision().lift(&(share - Rational::ONE)).exp())
}

pub(crate) fn reaches(case: &Case, name: &str, ratio: impl Fn(&Case) -> Result<Real, Halt>) -> Tested {
    let (entry, cost) = (Entry::named(name).ok_or(Halt::Undecided)?, &case.instance().cost);
    let is_no_matroid = matches!(case.instance().constraint, Constraint::Knapsack { .. } | Constraint::Listed(_));
    require(
        entry.needs != Needs::AnyConstraint || !is_no_matroid,
        "the constraint is a knapsack or a list, not groups",
    )?;
    let outcomes = case.outcomes_of(&entry.by_default())?;
    if entry.needs == Needs::Nothing { case.require_bare_submodular() } else { case.require_submodular() }?;
    let ratio = ratio(case)?;
    let rivals = match cost {
        Cost::Prices(_) => {
            optimum::limit_teams(&case.evaluator, (case.n() as f64).exp2())?;
            let picks = (0..1 << case.n()).filter_map(|mask| case.evaluator.pick(Team::from_mask(mask)).transpose());
            let bounds = picks.map(|pick| {
                pick.map(|pick| (&ratio * &pick.utility - &pick.cost, pick)).map(|(bound, pick)| (pick, bound))
            });
            case.evaluator.leaders(bounds.collect::<Result<_, _>>()?)
        }
        _ => case.optima()?,
    };
    for (found, rival) in
        itertools::iproduct!(&outcomes, rivals.iter().take(if case.evaluator.is_doubtful() { usize::MAX } else { 1 }))
    {
        case.at_least(&found.profit(), &(&ratio * &rival.utility - &rival.cost), || {
            let note = Note::new(format!("{name}'s value against its share of the rival's")).team("rival", &rival.team);
            let role = |team: &Team, probability: &Rational| {
                if found.lottery.len() == 1 { name.into() } else { format!("{team} with chance {probability}") }
            };
            found.lottery.iter().fold(note, |note, (team, probability)| note.team(&role(team, probability), team))
        });
    }
    Ok(())
}
