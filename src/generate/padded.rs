//! The instances on which replication scores do worst under (S), (M) and (B). `docs/open-problem.md` explains them.
//!
//! A *core* of k individuals works badly together. Long shots lift each of their scores just above those of a rival
//! team: one who brings f to 1 for certain, and k - 1 who have only a long shot.

use crate::model::{Distribution, Expectations, Layers, Production, TooLarge, Transform};
use crate::number::{Precision, Rational};

type Groups = Vec<(Distribution, usize)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Core {
    /// Under min(total, 1).
    Concave,
    /// Two layers, with the sizes, the second capacity and its probability tuned to k.
    TwoLayers,
    /// So many layers with capacities k^(1 - j/(L+1)), and a group for each.
    Layers(usize),
}

impl Core {
    pub(crate) fn least_k(self) -> usize {
        match self {
            Self::Concave => 2,
            Self::TwoLayers => 3,
            Self::Layers(count) => count.max(2),
        }
    }

    /// The production function, which is linear beyond 1 with slope ε or 1, and the core.
    pub(crate) fn groups(self, k: usize, epsilon: &Rational) -> (Production, Groups) {
        let (size, one) = (Rational::from(k), || Rational::ONE);
        match self {
            Self::Concave => {
                let gap =
                    |j: usize| (k - j) as f64 / k as f64 * libm::pow(j as f64 / k as f64, k as f64 / (k - j) as f64);
                let j = (1..k).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(1);
                let miss = Rational::significant(libm::pow(j as f64 / k as f64, 1.0 / (k - j) as f64), 8);
                // No total reaches this far, where a stored g turns flat.
                let far = Rational::from(4 * k) / (epsilon * epsilon);
                let points =
                    vec![(Rational::ZERO, Rational::ZERO), (one(), one()), (&far + one(), far * epsilon + one())];
                let groups = vec![
                    (Distribution::certain(size.recip()), k - j),
                    (Distribution::bernoulli(one(), one() - miss), j),
                ];
                (Production::Total(Transform::PiecewiseLinear(points)), groups)
            }
            Self::TwoLayers => {
                let (n, capacity, probability) = tuned(k);
                let second = Distribution::bernoulli(2.into(), Rational::significant(probability, 4));
                let layers = Layers::new(vec![size - one(), capacity.into()]);
                (Production::Layered(layers), vec![(Distribution::certain(one()), k - n), (second, n)])
            }
            Self::Layers(count) => {
                let capacity =
                    |j: usize| Rational::significant(libm::pow(k as f64, 1.0 - j as f64 / (count + 1) as f64), 4);
                let group = |j: usize| (Distribution::bernoulli(j.into(), capacity(j) / &size), (k + j - 1) / count);
                (
                    Production::Layered(Layers::new((1..=count).map(capacity).collect())),
                    (1..=count).map(group).collect(),
                )
            }
        }
    }

    /// The padded core, in the order of its scores, and then the two groups of the rival team.
    pub(crate) fn padded(self, k: usize, epsilon: &Rational) -> Result<(Production, Groups), TooLarge> {
        let (f, core) = self.groups(k, epsilon);
        let (top, slope) = match &f {
            Production::Layered(layers) => (layers.top(), 1.0),
            _ => (Rational::ONE, epsilon.approx()),
        };
        let score = |one: &Distribution| {
            let model = Expectations::new(&f, std::slice::from_ref(one), Precision::Machine);
            model.utility_of_groups([(0, k)]).map(|score| score.approx())
        };
        let sure = Distribution::certain(top.clone());
        let (level, chance) = (score(&sure)?, epsilon.approx());
        // Beyond the top, a score is linear in the long shot's value.
        let lifted = |one: &Distribution, lead: f64| {
            let with = |value: Rational| {
                let rest =
                    one.atoms().iter().map(|(x, probability)| (x.clone(), probability * (Rational::ONE - epsilon)));
                Distribution::from_weights(rest.chain([(value, epsilon.clone())]).collect())
            };
            let lack = (level + lead * chance - score(&with(top.clone()))?).max(0.0);
            Ok(with(Rational::significant(top.approx() + lack / (k as f64 * chance * slope), 15)))
        };
        let leads = (1..=core.len()).rev().zip(&core);
        let mut groups: Groups = leads
            .map(|(lead, (one, count))| Ok((lifted(one, lead as f64)?, *count)))
            .collect::<Result<_, TooLarge>>()?;
        groups.extend([(sure, 1), (lifted(&Distribution::certain(Rational::ZERO), -1.0)?, k - 1)]);
        Ok((f, groups))
    }
}

/// The core's mean score less its utility, where k - n perform 1 for certain and n perform 2 with probability p.
fn two_layer_gap(k: usize, (n, capacity, p): (usize, usize, f64)) -> f64 {
    let factor = |m: usize, count: usize| match count {
        0 => 1.0,
        _ => (1.0 - 1.0 / m as f64) * (1.0 - (count - 1) as f64 / m as f64).max(0.0),
    };
    let missed = |sure: usize, tries: usize| {
        let (mut probability, mut sum) = (libm::pow(1.0 - p, tries as f64), 0.0);
        for hits in 0..=tries.min(capacity) {
            sum += probability * factor(k - 1, sure + hits) * factor(capacity, hits);
            probability *= (tries - hits) as f64 / (hits + 1) as f64 * p / (1.0 - p);
        }
        sum
    };
    missed(k - n, n) - n as f64 / k as f64 * missed(0, k)
}

/// The n, second capacity and p that a local search finds for [`two_layer_gap`].
fn tuned(k: usize) -> (usize, usize, f64) {
    /// Past this, the probability of no hit could underflow.
    const MOST: usize = 400;
    let best_for = |capacity: usize| {
        // With a load of 1, as many of k replicas hit as the layer holds.
        let point =
            |(n, load): (usize, f64)| (n.clamp(1, k - 1), capacity, (load * capacity as f64 / k as f64).min(0.99));
        let (mut at, mut step) = ((k / 2, 1.0), 0.1);
        while step > 1e-5 {
            let stride = (step * k as f64).ceil() as usize;
            let near = itertools::iproduct!(
                [at.0.saturating_sub(stride), at.0, at.0 + stride],
                [at.1 - step, at.1, at.1 + step]
            );
            let gap = |at: (usize, f64)| two_layer_gap(k, point(at));
            match near.filter(|&other| gap(other) > gap(at)).max_by(|&a, &b| gap(a).total_cmp(&gap(b))) {
                Some(better) => at = better,
                None => step /= 2.0,
            }
        }
        point(at)
    };
    let candidates = (2..k.min(MOST).min(2 + 4 * k.isqrt())).map(best_for);
    candidates.max_by(|&a, &b| two_layer_gap(k, a).total_cmp(&two_layer_gap(k, b))).unwrap_or((1, 2, 0.5))
}
