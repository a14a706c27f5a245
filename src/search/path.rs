//! One path of an algorithm: an answer to each of its comparisons. Along it, the algorithm's value is linear in the utility.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;

use crate::algorithm::{Algorithm, AlgorithmError, Branch, Condition, Lottery};
use crate::kernel::Setting;
use crate::linear::{Form, Unknown};
use crate::model::Interrupt;

/// Past this many, the path's LP would take longer than the search gains by it.
const MAX_CONDITIONS: usize = 2000;

/// A function in floats, which decides the comparisons of a new path.
#[derive(Clone)]
pub(super) struct Guide {
    /// By bit mask.
    pub(super) utilities: Vec<f64>,
    pub(super) prices: Vec<f64>,
    /// What the algorithm's constants are multiplied by.
    pub(super) unit: f64,
}

#[derive(Clone, Default)]
pub(super) struct Path {
    /// For each comparison, how many values it has and the place of its outcome.
    answers: Vec<(usize, usize)>,
    pub(super) conditions: Vec<Condition>,
    pub(super) lottery: Lottery,
}

impl Guide {
    pub(super) fn at(&self, form: &Form) -> f64 {
        let value = |unknown: &Unknown| match *unknown {
            Unknown::Utility(mask) => self.utilities[mask],
            Unknown::Price(i) => self.prices[i],
            Unknown::Cost(_) | Unknown::Rest(_) | Unknown::Unit => self.unit,
        };
        form.terms().iter().map(|(unknown, coefficient)| value(unknown) * coefficient.approx()).sum()
    }

    /// The place of the outcome that this function has.
    fn answer(&self, branch: &Branch) -> usize {
        let values = branch.forms().iter().map(|form| self.at(form)).collect_vec();
        let places = 0..values.len();
        match branch {
            Branch::Highest(count, _) => {
                let ranked = places.clone().sorted_by(|&a, &b| values[b].total_cmp(&values[a]));
                let chosen = ranked.take(*count).sorted().collect_vec();
                places.combinations(*count).position(|some| some == chosen).unwrap_or(0)
            }
            Branch::Unbeaten(rivals, _) => {
                let unbeaten = places.filter(|&a| rivals[a].iter().all(|&b| values[a] >= values[b]));
                unbeaten.min_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0)
            }
            Branch::Positive(_) => usize::from(values[0] <= 0.0),
            Branch::Sign(_) => usize::from(values[0] <= 0.0) + usize::from(values[0] < 0.0),
            Branch::Coin(_) => 0,
        }
    }
}

impl Path {
    /// Whether it has the same answers and the same teams, though its comparisons may have other coefficients.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (&self.answers, &self.lottery) == (&other.answers, &other.lottery)
    }

    /// Runs the algorithm on unknown values. It gets the answers of `earlier` for as long as they fit, and then the guide's.
    /// `None` if it needs more than sums and comparisons.
    pub(super) fn trace(algorithm: &dyn Algorithm, setting: &Setting, earlier: &Self, guide: Guide) -> Option<Self> {
        let (path, earlier) = (Rc::new(RefCell::new(Self::default())), earlier.answers.clone());
        let recorded = path.clone();
        let oracle = move |branch: &Branch| {
            let (mut path, size) = (recorded.borrow_mut(), branch.forms().len());
            let known =
                earlier.get(path.answers.len()).filter(|(own, _)| *own == size && earlier.starts_with(&path.answers));
            let answer = known.map_or_else(|| guide.answer(branch), |(_, answer)| *answer);
            let conditions = branch.outcomes().nth(answer);
            let conditions = conditions.filter(|_| path.conditions.len() < MAX_CONDITIONS && !Interrupt::is_due_here());
            path.conditions.extend(conditions.ok_or(AlgorithmError::Declined)?);
            path.answers.push((size, answer));
            Ok(answer)
        };
        let problem = setting.problem(Box::new(oracle), false, true);
        let lottery = problem.play(algorithm).ok()?;
        Some(Self { lottery, ..path.take() })
    }
}
