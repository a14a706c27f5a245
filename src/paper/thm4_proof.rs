//! The proof of Theorem 4, line by line.

use itertools::Itertools;

use super::claim::{Group, PaperClaim};
use super::common::{Tested, bundling_space};
use super::thm4::{BUNDLING, SUBMODULAR};
use crate::algorithm::Score;
use crate::claims::{Case, Halt, Note, Scoring, highest, lowest, order, require};
use crate::generate::{ProductionKind, Space};
use crate::model::{Distribution, Expectations};
use crate::number::{Rational, Real};

const LOWER: Group = Group::Step("thm4-lower");
const UPPER: Group = Group::Step("thm4-upper");

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "step-17",
        group: LOWER,
        place: "(17)",
        statement: "u({i}) ≥ s_i / k",
        hypotheses: SUBMODULAR,
        cases: 4_000,
        space: Space::stochastic,
        test: |case| {
            let scoring = Scoring::submodular(case)?;
            scoring.floor(&scoring.scores(&Score::Replication)?, &Real::fraction(1, scoring.k), 1..=1)
        },
    },
    PaperClaim {
        id: "step-18",
        group: LOWER,
        place: "(18)",
        statement: "for a multiset P of j < k, u(P + i) ≥ u(P) + (u(P + k replicas of i) - u(P))/k ≥ (1-1/k) u(P) + s_i/k ≥ (j+1) min s / (2k)",
        hypotheses: "(S); a cardinality bound with 2 ≤ k ≤ n",
        cases: 700,
        space: || Space::stochastic().with_sizes(2..=4, 2..=3),
        test: step_18,
    },
    PaperClaim {
        id: "step-19",
        group: UPPER,
        place: "(19)",
        statement: "u(S) ≤ u(S + x*) ≤ f(x*) + Σ (u(x*, i) - f(x*)); the sure performance x* is tried at the model's middle and largest values",
        hypotheses: SUBMODULAR,
        cases: 700,
        space: || Space::stochastic().with_sizes(1..=4, 1..=3),
        test: step_19,
    },
    PaperClaim {
        id: "step-20",
        group: UPPER,
        place: "(20)",
        statement: "each of the five inequalities from u(x*, i) - f(x*) to s_k / (k (1-1/c)), where f(x*) = c s_k; tried at c = 2 and 3/2",
        hypotheses: "(S), (M) and (B); 2 ≤ k ≤ n; some x* has f(x*) = c s_k > 0",
        cases: 500,
        space: unbounded_space,
        test: step_20,
    },
    PaperClaim {
        id: "step-20-markov",
        group: UPPER,
        place: "the display after (20)",
        statement: "P(f of k-1 replicas ≥ c s_k) ≤ u(k-1 replicas)/(c s_k) ≤ s_i/(c s_k) ≤ 1/c; tried at c = 2 and 3/2",
        hypotheses: BUNDLING,
        cases: 1_000,
        space: || bundling_space().with_sizes(2..=4, 2..=4),
        test: markov,
    },
];

/// Mostly production functions with no upper bound, for which x* always exists.
fn unbounded_space() -> Space {
    let productions =
        [ProductionKind::all_ces(), ProductionKind::bundling(), vec![ProductionKind::SquareRoot]].concat();
    Space::stochastic().with_productions(productions).with_sizes(2..=4, 2..=3)
}

fn step_18(case: &Case) -> Tested {
    let scoring = Scoring::submodular(case)?;
    let (k, scores) = (scoring.k, scoring.scores(&Score::Replication)?);
    let share = Real::fraction(1, k);
    for j in 1..k {
        for (before, i) in itertools::iproduct!(scoring.multisets(j)?, scoring.distinct()) {
            let (base, after) = (scoring.u(&before)?, [&before[..], &[i]].concat());
            let crowded = scoring.u(&[before, vec![i; k]].concat())?;
            let terms = [
                ("u(P + i)", scoring.u(&after)?),
                ("line (a)", &base + &share * (crowded - &base)),
                ("line (b)", &base + &share * (&scores[i] - &base)),
                ("(j+1) min s / (2k)", Real::fraction(j + 1, 2 * k) * lowest(&scores, &after)),
            ];
            case.falling(&terms, |text| Note::new(format!("{text}, with i = {i}")).multiset("S", &after));
        }
    }
    Ok(())
}

fn step_19(case: &Case) -> Tested {
    let scoring = Scoring::submodular(case)?;
    let mut individuals: Vec<Distribution> = (0..case.n()).map(|i| scoring.model.distribution(i).clone()).collect();
    let values: Vec<Rational> = individuals.iter().flat_map(Distribution::values).sorted().dedup().cloned().collect();
    let sure = [&values[values.len() / 2], &values[values.len() - 1]];
    individuals.extend(sure.map(|value| Distribution::certain(value.clone())));
    require(scoring.production().is_diminishing(), "(S) is not known once a sure individual is added")?;
    let wider = Expectations::new(scoring.production(), &individuals, case.precision());
    for (star, team) in itertools::iproduct!([case.n(), case.n() + 1], scoring.multisets(scoring.k)?) {
        let alone = wider.utility([star])?;
        let gains = team.iter().map(|&i| Ok(wider.utility([star, i])? - &alone)).sum::<Result<Real, Halt>>()?;
        let terms = [
            ("u(S)", scoring.u(&team)?),
            ("u(S + x*)", wider.utility(team.iter().copied().chain([star]))?),
            ("f(x*) + the gains", gains + alone),
        ];
        case.rising(&terms, |text| {
            Note::new(format!("{text}, at x* = {}", sure[star - case.n()])).multiset("S", &team)
        });
    }
    Ok(())
}

/// One individual, a constant c, and a score s_k that is its own or the highest.
struct Setting {
    individual: usize,
    own: Real,
    top: Real,
    c: Real,
    /// The performances of k-1 replicas, their production, and its probability.
    replicas: Vec<(Vec<Real>, Real, Real)>,
}

fn settings(scoring: &Scoring) -> Result<Vec<Setting>, Halt> {
    require(scoring.k >= 2, "k is 1, so there are no k-1 replicas")?;
    let (scores, everyone) = (scoring.scores(&Score::Replication)?, scoring.distinct());
    let mut settings = Vec::new();
    for &individual in &everyone {
        let own = &scores[individual];
        if order(own, &Real::ZERO)?.is_eq() {
            continue;
        }
        let outcomes =
            scoring.outcomes(&vec![scoring.model.distribution(individual).atoms().to_vec(); scoring.k - 1])?;
        let evaluate = |(values, probability): &(Vec<Rational>, Rational)| {
            let inputs = values.iter().map(|value| scoring.lift(value)).collect_vec();
            let output = scoring.production().apply(&inputs);
            (inputs, output, Real::from(probability.clone()))
        };
        let replicas = outcomes.iter().map(evaluate).collect_vec();
        for (top, c) in
            [(own.clone(), Real::fraction(3, 2)), (own.clone(), 2.into()), (highest(&scores, &everyone), 2.into())]
        {
            settings.push(Setting { individual, own: own.clone(), top, c, replicas: replicas.clone() });
        }
    }
    Ok(settings)
}

fn step_20(case: &Case) -> Tested {
    let scoring = Scoring::bundling(case)?;
    let (f, k) = (scoring.production(), scoring.k);
    require(f.own().is_none(), "this step needs the inverse of f, which a table does not give")?;
    for Setting { individual, own, top, c, replicas } in settings(&scoring)? {
        let level = &c * &top;
        if !f.reaches(&level).ok_or(Halt::Undecided)? {
            continue;
        }
        let atoms = scoring.model.distribution(individual).atoms();
        case.evaluator.work.spend(atoms.len() * replicas.len() * 1000)?;
        // What one more replica adds to these inputs, whose production is `base`.
        let gain = |inputs: &[Real], base: &Real| -> Real {
            let with = |value: &Rational| f.apply(&[inputs, &[scoring.lift(value)]].concat());
            atoms.iter().map(|(value, probability)| (with(value) - base) * scoring.lift(probability)).sum()
        };
        let (mut mass, mut bundled, mut plain) = (Real::ZERO, Real::ZERO, Real::ZERO);
        for (inputs, output, probability) in &replicas {
            if level.at_least(output).ok_or(Halt::Undecided)? {
                bundled = bundled + gain(&[f.inverse(output).ok_or(Halt::Undecided)?], output) * probability;
                (plain, mass) = (plain + gain(inputs, output) * probability, mass + probability);
            }
        }
        let share = Real::fraction(1, k);
        let terms = [
            ("u(x*, i) - f(x*)", gain(&[f.inverse(&level).ok_or(Halt::Undecided)?], &level)),
            ("line (a)", bundled / &mass),
            ("line (b)", plain / &mass),
            ("the last replica's gain over the probability", (&own - scoring.u(&vec![individual; k - 1])?) / &mass),
            ("line (c)", own * &share / mass),
            ("line (d)", top * share / (Real::ONE - Real::ONE / &c)),
        ];
        case.rising(&terms, |text| {
            Note::new(format!("{text}, for individual {individual}, c = {c} and c s_k = {level}"))
        });
    }
    Ok(())
}

fn markov(case: &Case) -> Tested {
    let scoring = Scoring::bundling(case)?;
    for Setting { individual, own, top, c, replicas } in settings(&scoring)? {
        let (level, mut mass) = (&c * &top, Real::ZERO);
        for (_, output, probability) in &replicas {
            if output.at_least(&level).ok_or(Halt::Undecided)? {
                mass = mass + probability;
            }
        }
        // Every term is multiplied by c s_k.
        let terms = [
            ("c s_k times the probability", mass * &level),
            ("u(k-1 replicas)", scoring.u(&vec![individual; scoring.k - 1])?),
            ("s_i", own),
            ("s_k", top),
        ];
        case.rising(&terms, |text| Note::new(format!("{text}, for individual {individual} and c = {c}")));
    }
    Ok(())
}
