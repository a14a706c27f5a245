//! The instances that show a bound cannot be improved.

use super::Core;
use crate::kernel::CostClass;
use crate::model::limit::MAX_EXPONENT;
use crate::model::{
    Constraint, Cost, Distribution, InputError, Instance, MAX_LAYERS, Production, Team, TooLarge, Utility,
};
use crate::number::{Precision, Rational, Real};

pub(crate) const MAX_K: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Construction {
    /// k good individuals, and decoys that each take 1/k of what is left of every good one.
    Greedy { k: usize, cost: CostClass },
    /// Appendix C: k worth 1 + ε for certain, and k worth a with probability 1/a.
    Mean { k: usize, p: Rational, a: Rational, epsilon: Rational },
    /// Appendix D.1: k sure things, k long shots, and k who just fill the top θ/k.
    Quantile { k: usize, p: Rational, theta: Rational },
    /// Best-shot, top-m or CES: k sure things, and long shots that score just below the least of them. Under CES one sure
    /// thing is worth as much as k of the others together.
    Replication { k: usize, production: Production, epsilon: Rational },
    /// The worst known under (S), (M) and (B): a core that works badly together, padded with long shots.
    Padded { k: usize, core: Core, epsilon: Rational },
}

impl CostClass {
    /// What each member pays in greedy's construction: 1/(ak). A convex cost is infinite beyond k.
    pub(crate) fn rate(&self, k: usize) -> Rational {
        match self {
            Self::Cardinality => Rational::ZERO,
            Self::Convex(a) | Self::Linear(a) => (a * Rational::from(k)).recip(),
        }
    }

    /// How many decoys greedy hires. Decoy t adds (1-1/k)^t / k, as does any good individual at that step.
    pub(crate) fn decoys_hired(&self, k: usize) -> usize {
        let miss = Real::fraction(k - 1, k);
        let price = Real::from(self.rate(k) * Rational::from(k));
        let is_hired = |t: usize| {
            let beats = |precision: Precision| precision.relax(&miss).pow(&t.into()).compare(&price);
            beats(Precision::Machine).or_else(|| beats(Precision::Exact)).is_some_and(|order| order.is_gt())
        };
        let most = if matches!(self, Self::Linear(_)) { usize::MAX } else { k };
        (0..most).take_while(|&t| is_hired(t)).count()
    }
}

impl Construction {
    pub(crate) fn k(&self) -> usize {
        match self {
            Self::Greedy { k, .. } | Self::Mean { k, .. } | Self::Quantile { k, .. } | Self::Replication { k, .. } => {
                *k
            }
            Self::Padded { k, .. } => *k,
        }
    }

    /// Fails if these parameters give no instance.
    pub(crate) fn validate(&self) -> Result<(), InputError> {
        const MAX_A: i64 = 1_000_000_000;
        const MAX_BITS: usize = 128;
        let (zero, one, k) = (&Rational::ZERO, &Rational::ONE, Rational::from(self.k()));
        let check = |name: &str, value: &Rational, low: &Rational, low_is_allowed: bool, high: &Rational| {
            let fits = (value > low || (low_is_allowed && value == low)) && value <= high;
            let relation = if low_is_allowed { "at least" } else { "above" };
            let too_long =
                (value.bits() > MAX_BITS).then(|| format!("{name} has too many digits; the limit is {MAX_BITS} bits"));
            too_long.or_else(|| {
                (!fits).then(|| format!("{name} must be {relation} {low} and at most {high}, but is {value}"))
            })
        };
        let check_p = |p: &Rational| check("p", p, one, true, &MAX_EXPONENT.into());
        let fault = check("k", &k, one, true, &MAX_K.into()).or_else(|| match self {
            Self::Greedy { cost: CostClass::Cardinality, .. } => None,
            Self::Greedy { cost: CostClass::Convex(a) | CostClass::Linear(a), .. } => {
                check("a", a, one, false, &MAX_A.into())
            }
            Self::Mean { p, a, epsilon, .. } => check_p(p)
                .or_else(|| check("a", a, one, true, &MAX_A.into()))
                .or_else(|| check("epsilon", epsilon, zero, false, one)),
            Self::Quantile { p, theta, .. } => check_p(p).or_else(|| check("theta", theta, zero, false, &k)),
            Self::Replication { production, epsilon, .. } => match production {
                Production::Ces(p) => check_p(p),
                Production::TopM(m) => check("m", &(*m).into(), one, true, &k),
                _ => None,
            }
            .or_else(|| check("epsilon", epsilon, zero, false, &Rational::new(1, 2))),
            Self::Padded { core, epsilon, .. } => match core {
                Core::Layers(count) => check("layers", &(*count).into(), one, true, &MAX_LAYERS.into()),
                _ => None,
            }
            .or_else(|| check("k", &k, &core.least_k().into(), true, &MAX_K.into()))
            // The scores are set ε apart in floats.
            .or_else(|| {
                check("epsilon", epsilon, &Rational::power_of_ten(-10), true, &(&k * Rational::from(10)).recip())
            }),
        });
        fault.map_or(Ok(()), |fault| Err(InputError::new(fault)))
    }

    /// The production function and the groups of identical individuals, for all but greedy's and the padded ones.
    pub(crate) fn groups(&self) -> Option<(Production, Vec<(Distribution, usize)>)> {
        let (k, size) = (self.k(), Rational::from(self.k()));
        let sure = Distribution::certain(Rational::ONE);
        Some(match self {
            Self::Greedy { .. } | Self::Padded { .. } => return None,
            Self::Mean { p, a, epsilon, .. } => {
                let steady = Distribution::certain(Rational::ONE + epsilon);
                (Production::Ces(p.clone()), vec![(steady, k), (Distribution::bernoulli(a.clone(), a.recip()), k)])
            }
            Self::Quantile { p, theta, .. } => {
                // The paper lets the odds grow without end. These leave under 0.1% to gain.
                let odds = Rational::from(1000) * &size / theta.min(&Rational::ONE);
                let long_shot = Distribution::bernoulli(theta * &odds / &size, odds.recip());
                let lure = Distribution::bernoulli(2.into(), theta / &size);
                (Production::Ces(p.clone()), vec![(sure, k), (long_shot, k), (lure, k)])
            }
            Self::Replication { production, epsilon, .. } => {
                let long_shot = |score: &Rational| {
                    Distribution::bernoulli((Rational::ONE - epsilon) * score / (&size * epsilon), epsilon.clone())
                };
                let groups = match *production {
                    Production::Ces(ref p) => {
                        // Rounded down, so that the long shots stay below however small ε is.
                        let root = Rational::significant(libm::pow(k as f64, p.recip().approx()) * (1.0 - 1e-8), 9);
                        let star = Distribution::certain(root.clone().max(Rational::ONE));
                        vec![(star, 1), (sure, k - 1), (long_shot(&root), k - 1)]
                    }
                    Production::TopM(m) => vec![(sure, k), (long_shot(&m.into()), k - m)],
                    _ => vec![(sure, k), (long_shot(&Rational::ONE), k - 1)],
                };
                (production.clone(), groups)
            }
        })
    }

    pub(crate) fn instance(&self) -> Result<Instance, TooLarge> {
        let groups = match self {
            Self::Padded { k, core, epsilon } => Some(core.padded(*k, epsilon)?),
            _ => self.groups(),
        };
        match (self, groups) {
            (_, Some((production, groups))) => {
                let individuals = groups.into_iter().flat_map(|(one, count)| vec![one; count]).collect();
                Ok(Instance::bounded(Utility::Stochastic { production, individuals }, self.k()))
            }
            (Self::Greedy { k, cost }, _) => decoy_instance(*k, cost),
            _ => unreachable!("every other construction has groups"),
        }
    }
}

/// The decoys come first, so that greedy falls for them when the lowest index wins ties.
fn decoy_instance(k: usize, cost: &CostClass) -> Result<Instance, TooLarge> {
    const MAX_INDIVIDUALS: usize = 300;
    let decoys = cost.decoys_hired(k).max(k);
    let n = decoys + k;
    if n > MAX_INDIVIDUALS {
        let work = format!("this instance has {n} individuals and {} elements", k * (decoys + 1));
        return Err(TooLarge::new(
            work,
            format!("{MAX_INDIVIDUALS} individuals"),
            "`--table` gives its ratio without a file",
        ));
    }
    let (share, miss) = (Rational::from(k).recip(), Rational::new(k as i64 - 1, k as i64));
    let (mut weights, mut sets) = (Vec::new(), vec![Team::default(); n]);
    for good in decoys..n {
        for t in 0..=decoys {
            let left = &share * miss.pow(t);
            sets[good].insert(weights.len());
            if t < decoys {
                sets[t].insert(weights.len());
            }
            weights.push(if t < decoys { left * &share } else { left });
        }
    }
    let cost = match cost {
        CostClass::Cardinality => return Ok(Instance::bounded(Utility::Coverage { weights, sets }, k)),
        CostClass::Convex(_) => Cost::from_increments(Rational::ZERO, &vec![cost.rate(k); k], n),
        CostClass::Linear(_) => Cost::Linear(cost.rate(k)),
    };
    Ok(Instance::new(Utility::Coverage { weights, sets }, (Constraint::Free, cost)))
}
