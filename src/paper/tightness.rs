//! Each construction's ratio beside its bound, worked out on groups of identical individuals so that k can be large.

use itertools::Itertools;

use super::conjectures::ces_constant;
use super::{best_shot, linear_guarantee, padded, theorem_1_guarantee, top_m};
use crate::algorithm::Score;
use crate::claims::Halt;
use crate::generate::{Construction, Core};
use crate::kernel::CostClass;
use crate::model::{Distribution, Expectations, Production};
use crate::number::{Precision, Rational, Real};

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) construction: Construction,
    pub(crate) ratio: Real,
    pub(crate) bound: Real,
    /// What the paper says that the ratio is at most, in Appendices C and D.1.
    pub(crate) ceiling: Option<Real>,
    /// For the quantile construction, the chosen team over the first group and over the second.
    pub(crate) cases: Option<[Real; 2]>,
}

/// Rows along which a ratio should stay above its bound and close in on it.
#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub(crate) id: &'static str,
    pub(crate) title: &'static str,
    /// Whether it is evidence about a limit, and not a bound that is approached.
    pub(crate) is_limit_evidence: bool,
    /// The parameter that grows, and its value in each row.
    pub(crate) axis: (&'static str, Vec<f64>),
    pub(crate) rows: Vec<Row>,
    pub(crate) is_as_expected: bool,
}

impl Row {
    pub(crate) fn of(construction: Construction) -> Result<Self, Halt> {
        let (k, exact) = (construction.k(), Precision::Exact);
        let classic = Real::ONE - Real::ONE / exact.e();
        let root = |p: &Rational| Real::from(k).pow(&p.recip());
        let mut cases = None;
        let (ratio, bound) = match (&construction, construction.groups()) {
            (Construction::Greedy { cost, .. }, _) => greedy(k, cost)?,
            (Construction::Padded { core, epsilon, .. }, _) => padded::ratio_and_limit(*core, k, epsilon)?,
            (_, None) => return Err(Halt::Undecided),
            (Construction::Mean { p, .. }, Some(groups)) => {
                (against_best_mix(&groups, &Score::Mean, k)?, root(p) / Real::from(k))
            }
            (Construction::Replication { production, .. }, Some(groups)) => {
                let bound = match production {
                    Production::Ces(p) => ces_constant(k, &p.recip(), exact),
                    Production::TopM(m) => top_m::constant(k, *m),
                    _ => best_shot::constant(k),
                };
                (against_best_mix(&groups, &Score::Replication, k)?, bound)
            }
            (Construction::Quantile { p, theta, .. }, Some(groups)) => {
                let [first, second] = cases.insert(against_each_group(&groups, theta)?);
                let bound = match () {
                    // The quantile score is then the mean, and Theorem 5 applies.
                    () if *theta == Rational::from(k) => root(p) / Real::from(k),
                    () if *theta == Rational::ONE => &classic / (&classic + Real::ONE + root(p)),
                    () => Real::ZERO,
                };
                (first.min(second).min(&Real::ONE), bound)
            }
        };
        Ok(Self { ceiling: ceiling(&construction), construction, ratio, bound, cases })
    }

    /// Appendix D.1's second bound holds only as the long shots' odds grow without end, and these are within 0.1%.
    fn is_below_ceiling(&self) -> bool {
        let allowance = if self.cases.is_some() { Real::fraction(1001, 1000) } else { Real::ONE };
        self.ceiling.as_ref().is_none_or(|ceiling| is_above(&(ceiling * allowance), &self.ratio))
    }

    pub(crate) fn bound_name(&self) -> &'static str {
        match &self.construction {
            Construction::Greedy { cost: CostClass::Cardinality, .. } => "1 - 1/e",
            Construction::Greedy { cost: CostClass::Convex(_), .. } => "c_a",
            Construction::Greedy { cost: CostClass::Linear(_), .. } => "bound (8)",
            Construction::Mean { .. } => "k^(1/p-1)",
            Construction::Replication { production: Production::Ces(_), .. } => "(k/(2k-1))^(1-1/p), conjectured",
            Construction::Replication { production: Production::TopM(2..), .. } => "k/(2k-m)",
            Construction::Replication { .. } => "k/(2k-1)",
            Construction::Quantile { k, theta, .. } if *theta == Rational::from(*k) => "Theorem 5",
            Construction::Quantile { theta, .. } if *theta == Rational::ONE => "Theorem 6",
            Construction::Quantile { .. } => "none",
            Construction::Padded { .. } => "its limit as ε falls",
        }
    }
}

fn ceiling(construction: &Construction) -> Option<Real> {
    let k = Real::from(construction.k());
    let per_head = |count: Real, p: &Rational| count.pow(&(p.recip() - Rational::ONE));
    match construction {
        Construction::Mean { p, a, epsilon, .. } => {
            let tries = &k / Real::from(a.clone());
            Some(Real::from(Rational::ONE + epsilon) * per_head(k, p) * &tries / (Real::ONE - (-&tries).exp()))
        }
        Construction::Quantile { p, theta, .. } => {
            let theta = Real::from(theta.clone());
            Some(Real::from(2) * (&theta / k).pow(&p.recip()).min(&per_head(theta, p)))
        }
        _ => None,
    }
}

/// The profit is linear in the number of good individuals, so the optimum has all of them or none, and with none
/// it is greedy's own team.
fn greedy(k: usize, cost: &CostClass) -> Result<(Real, Real), Halt> {
    let (hired, rate) = (cost.decoys_hired(k), Real::from(cost.rate(k)));
    let decoys = Real::ONE - Real::fraction(k - 1, k).pow(&hired.into()) - &rate * Real::from(hired);
    let full_cost = rate * Real::from(k);
    let optimum = (Real::ONE - &full_cost).max(&decoys);
    let guarantee = match cost {
        CostClass::Linear(_) => linear_guarantee(&Real::ONE, &full_cost, Precision::Exact),
        _ => theorem_1_guarantee(&Real::ONE, &full_cost, Precision::Exact)?,
    };
    Ok((decoys / &optimum, guarantee / optimum))
}

type Groups = (Production, Vec<(Distribution, usize)>);

/// Exact sums of k square roots are slow and are no more use than their enclosures.
fn precision_for(production: &Production, k: usize) -> Precision {
    let is_rational = production.reciprocal_of_p().is_some_and(|reciprocal| reciprocal.is_integer());
    if is_rational || k <= 16 { Precision::Exact } else { Precision::Machine }
}

/// The one group that the score certainly puts first.
fn chosen_group(model: &Expectations, score: &Score, k: usize) -> Result<usize, Halt> {
    let scores = score.of_everyone(model, k, Precision::Exact)?;
    let is_top = |&group: &usize| scores.iter().all(|other| scores[group].at_least(other) == Some(true));
    (0..scores.len()).find(is_top).ok_or(Halt::Undecided)
}

/// The chosen team over the best team, both of k. Only two groups may be large, since every mix is tried.
fn against_best_mix((production, groups): &Groups, score: &Score, k: usize) -> Result<Real, Halt> {
    let (types, sizes): (Vec<_>, Vec<_>) = groups.iter().cloned().unzip();
    let model_in = |precision: Precision| Expectations::new(production, &types, precision);
    let (rough, model) = (model_in(Precision::Machine), model_in(precision_for(production, k)));
    let worth = |model: &Expectations, mix: &[usize]| model.utility_of_groups(mix.iter().copied().enumerate());
    let (last, others) = sizes.split_last().ok_or(Halt::Undecided)?;
    let mixes = others.iter().map(|&size| 0..=size).multi_cartesian_product().filter_map(|mut mix| {
        mix.push(k.checked_sub(mix.iter().sum()).filter(|rest| rest <= last)?);
        Some(mix)
    });
    let enclosed: Vec<_> = mixes.map(|mix| worth(&rough, &mix).map(|u| (mix, u.interval()))).try_collect()?;
    let floor = enclosed.iter().map(|(_, enclosure)| enclosure.lo).fold(0.0, f64::max);
    let mut optimum = Real::ZERO;
    for (mix, _) in enclosed.iter().filter(|(_, enclosure)| enclosure.hi >= floor) {
        optimum = optimum.max(&worth(&model, mix)?);
    }
    // The groups come in the order of their scores, which is checked, so the first k individuals are chosen.
    let scores = score.of_everyone(&model, k, Precision::Exact)?;
    scores
        .array_windows()
        .all(|[higher, lower]| higher.at_least(lower) == Some(true))
        .then_some(())
        .ok_or(Halt::Undecided)?;
    let chosen = sizes.iter().scan(k, |left, &size| Some(std::mem::replace(left, left.saturating_sub(size)).min(size)));
    Ok(worth(&model, &chosen.collect_vec())? / optimum)
}

fn against_each_group((production, groups): &Groups, theta: &Rational) -> Result<[Real; 2], Halt> {
    let (types, k) = (groups.iter().map(|(one, _)| one.clone()).collect_vec(), groups[0].1);
    let model = Expectations::new(production, &types, precision_for(production, k));
    let whole = |group: usize| model.utility_of_groups([(group, k)]);
    let chosen = whole(chosen_group(&model, &Score::Quantile(theta.clone()), k)?)?;
    Ok([&chosen / whole(0)?, chosen / whole(1)?])
}

/// The sequences that `verify` reports.
pub(crate) fn sequences() -> Result<Vec<Sequence>, Halt> {
    let two = || Rational::from(2);
    let decoys = |cost: CostClass| move |k: usize| Construction::Greedy { k, cost: cost.clone() };
    let rarity = |odds: usize| Rational::from(odds).recip();
    let (ks, odds, squares) = ([4, 16, 64, 256, 1024], [10, 100, 1000, 10_000], [16, 64, 256, 1024, 4096]);
    let mut all = vec![
        along("greedy-cardinality", "greedy, cardinality bound", "k", &ks, decoys(CostClass::Cardinality))?,
        along("greedy-convex-2", "greedy, convex cost, a = 2", "k", &ks, decoys(CostClass::Convex(two())))?,
        along("greedy-convex-5", "greedy, convex cost, a = 5", "k", &ks, decoys(CostClass::Convex(5.into())))?,
        along("greedy-linear-5", "greedy, linear cost, a = 5", "k", &ks, decoys(CostClass::Linear(5.into())))?,
        along("mean", "mean scores, p = 2, k = 4, a = 10/ε", "1/ε", &odds, |odds| Construction::Mean {
            k: 4,
            p: two(),
            a: (10 * odds).into(),
            epsilon: rarity(odds),
        })?,
    ];
    for (id, title, production) in [
        ("replication", "replication scores, best-shot, k = 3", Production::BestShot),
        ("replication-ces", "replication scores, p = 2, k = 3 (a conjecture)", Production::Ces(two())),
        ("replication-top-m", "replication scores, top-2, k = 3", Production::TopM(2)),
    ] {
        let construction =
            |odds: usize| Construction::Replication { k: 3, production: production.clone(), epsilon: rarity(odds) };
        all.push(along(id, title, "1/ε", &odds, construction)?);
    }
    for (id, title, grows) in [
        ("quantile-fixed-theta", "Theorem 6.1, p = 2, θ = 1: falls toward 0", false),
        ("quantile-growing-theta", "Theorem 6.1, p = 2, θ = k: falls toward 0", true),
    ] {
        let sequence = along(id, title, "k", &squares, |k| Construction::Quantile {
            k,
            p: two(),
            theta: if grows { k } else { 1 }.into(),
        })?;
        all.push(Sequence { is_limit_evidence: true, ..sequence });
    }
    let mut overreach =
        along("quantile-overreach", "Theorem 6.1, p = 1 + 1/ln k, θ = k: stays above 1/e", "k", &squares, |k| {
            Construction::Quantile {
                k,
                p: Rational::ONE + Rational::significant(1.0 / libm::log(k as f64), 4),
                theta: k.into(),
            }
        })?;
    overreach.is_limit_evidence = true;
    overreach.is_as_expected = stays_above_one_over_e(&overreach.rows);
    all.push(overreach);
    for (id, title, core, k) in [
        ("concave-2", "replication scores, concave total, k = 2", Core::Concave, 2),
        ("concave-3", "replication scores, concave total, k = 3", Core::Concave, 3),
        ("concave-4", "replication scores, concave total, k = 4", Core::Concave, 4),
        ("concave-5", "replication scores, concave total, k = 5", Core::Concave, 5),
        ("layered-20", "replication scores, two layers, k = 20", Core::TwoLayers, 20),
    ] {
        let construction = |odds: usize| Construction::Padded { k, core, epsilon: rarity(odds) };
        all.push(along(id, title, "1/ε", &[1000, 100_000, 10_000_000], construction)?);
    }
    Ok(all)
}

fn is_above(a: &Real, b: &Real) -> bool {
    a.compare(b).is_some_and(|order| order.is_gt())
}

fn stays_above_one_over_e(rows: &[Row]) -> bool {
    let floor = Real::ONE / Precision::Exact.e();
    rows.iter().all(|row| row.is_below_ceiling() && is_above(&row.ratio, &row.bound) && is_above(&row.bound, &floor))
}

/// Always between the bound and the ceiling, ever closer, and at last within a tenth of the first gap.
fn closes_in(rows: &[Row]) -> bool {
    let gaps = rows.iter().map(|row| Real::from((&row.ratio - &row.bound).interval())).collect_vec();
    rows.iter().all(Row::is_below_ceiling)
        && gaps.iter().chain([&Real::ZERO]).tuple_windows().all(|(wide, narrow)| is_above(wide, narrow))
        && is_above(&gaps[0], &(&gaps[gaps.len() - 1] * Real::from(10)))
}

fn along(
    id: &'static str,
    title: &'static str,
    axis: &'static str,
    values: &[usize],
    construction: impl Fn(usize) -> Construction,
) -> Result<Sequence, Halt> {
    let rows: Vec<Row> = values.iter().map(|&value| Row::of(construction(value))).try_collect()?;
    let axis = (axis, values.iter().map(|&value| value as f64).collect());
    Ok(Sequence { id, title, is_limit_evidence: false, axis, is_as_expected: closes_in(&rows), rows })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// All in thousandths, under a ceiling of 900.
    fn rows(bound: usize, ratios: &[usize]) -> Vec<Row> {
        let row = |&ratio: &usize| Row {
            construction: Construction::Greedy { k: 2, cost: CostClass::Cardinality },
            ratio: Real::fraction(ratio, 1000),
            bound: Real::fraction(bound, 1000),
            ceiling: Some(Real::fraction(900, 1000)),
            cases: None,
        };
        ratios.iter().map(row).collect()
    }

    #[test]
    fn a_sequence_can_fail_in_each_way() {
        assert!(closes_in(&rows(500, &[800, 600, 529])));
        for ratios in [[800, 600, 531], [800, 600, 499], [800, 510, 520], [901, 600, 510]] {
            assert!(!closes_in(&rows(500, &ratios)), "{ratios:?}");
        }
        assert!(stays_above_one_over_e(&rows(368, &[369])));
        for (bound, ratio) in [(367, 369), (368, 368), (368, 901)] {
            assert!(!stays_above_one_over_e(&rows(bound, &[800, ratio])), "{bound} {ratio}");
        }
    }

    #[test]
    fn three_sequences_are_about_limits_and_all_are_as_expected() {
        let all = sequences().unwrap();
        assert!(all.iter().all(|sequence| sequence.is_as_expected));
        let limits = all.iter().filter(|sequence| sequence.is_limit_evidence).map(|sequence| sequence.id);
        assert_eq!(limits.collect_vec(), ["quantile-fixed-theta", "quantile-growing-theta", "quantile-overreach"]);
    }
}
