//! The inequalities that a proof may use. Their names in files are in `docs/certificates.md`.

use super::Flaw;
use crate::language::{FunctionClass, Set};
use crate::linear::{Form, Unknown};
use crate::model::Team;
use crate::number::Rational;

/// Each stands for a form that is at least 0. A plain number that stands for a set is a bit mask of elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// u(X) - u(M) ≥ γ (u(Z) - u(Y)) for [X, Y, Z, M], where Z = X ∪ Y, and M is X ∩ Y or, for a monotone u, within it.
    /// γ is the diminishing-returns ratio, which is 1 for a submodular function. For a subadditive one, M is empty.
    Submodular(Box<[Set; 4]>),
    /// u(i | S) ≥ γ u(i | T) for (i, S, T), where S ⊆ T and i ∉ T.
    Gains(usize, usize, usize),
    /// u(Y) ≥ u(X) for [X, Y], where X ⊆ Y.
    Monotone([Set; 2]),
    NonNegative(Set),
    /// Of a statement. A Markov chain has several links, and an equation may be taken in reverse.
    Hypothesis {
        place: usize,
        link: usize,
        is_reversed: bool,
    },
    /// What the algorithm's comparisons have shown so far, by its place.
    Condition(usize),
    /// The maximum at the first place of a case is at least its form at the second.
    Floor(usize, usize),
    /// This set is worth at least its complement.
    Symmetric(usize),
    /// The bound on this element's curvature.
    Curvature(usize),
    /// In a coverage function, the weight that exactly these elements cover is at least 0.
    Covered(usize),
    /// In a modular function it is also at most 0, unless the set is a single element.
    Unshared(usize),
    /// At this step, greedy's choice gains at least what this other element would.
    Best(usize, usize),
    /// At this step, greedy's choice gains at least what it costs.
    Pays(usize),
    /// After greedy's last step, another element of the optimum gains at most what it costs.
    Stops,
    /// This increment of the cost is at least the one before, or at least 0.
    Convex(usize),
    /// The optimum's profit is at least this set's.
    Optimal(usize),
    /// u* ≥ a c*.
    AAtLeast,
    /// u* ≤ a c*.
    AAtMost,
}

pub(crate) type FormIn<S> = Form<Unknown<<S as Scope>::Key>>;

/// What one case of a proof ranges over: a class of functions, their sets, and what else is known there.
pub(crate) trait Scope {
    /// Names a value of the function.
    type Key: Ord + Clone;

    fn class(&self) -> FunctionClass;

    fn dr_ratio(&self) -> Option<&Rational> {
        None
    }

    /// `None` if there is no such set here.
    fn members(&self, set: &Set) -> Option<Team>;

    /// The value of a set that has [`Self::members`].
    fn u(&self, set: &Set) -> FormIn<Self>;

    /// The form of a rule that is about more than the class, if it holds here.
    fn own(&self, rule: &Rule) -> Option<FormIn<Self>>;

    /// Whether what a proof leaves of its goal is at least 0 with no further rule.
    fn settles(&self, remainder: &FormIn<Self>) -> Result<bool, Flaw>;

    /// The form that the rule says is at least 0, if it holds here.
    fn form(&self, rule: &Rule) -> Option<FormIn<Self>> {
        match *rule {
            Rule::Submodular(ref sets) => submodular(self, sets),
            Rule::Gains(element, smaller, larger) => {
                let bit = 1usize.checked_shl(element.try_into().ok()?).filter(|bit| larger & bit == 0)?;
                submodular(self, &[smaller | bit, larger, larger | bit, smaller].map(Set::Elements))
            }
            Rule::Monotone([ref smaller, ref larger]) => {
                let holds = self.class().is_monotone() && self.members(smaller)?.is_within(&self.members(larger)?);
                holds.then(|| self.u(larger).minus(&self.u(smaller)))
            }
            Rule::NonNegative(ref set) => self.members(set).map(|_| self.u(set)),
            _ => self.own(rule),
        }
    }

    /// The goal minus the weighted inequalities.
    fn remainder(&self, goal: &FormIn<Self>, multipliers: &[(Rule, Rational)]) -> Result<FormIn<Self>, Flaw> {
        let mut terms = goal.terms().to_vec();
        for (step, (rule, multiplier)) in (1..).zip(multipliers) {
            if multiplier.is_negative() {
                return Err(Flaw::NegativeMultiplier(step));
            }
            terms.extend(self.form(rule).ok_or(Flaw::NoSuchInequality(step))?.scaled(&-multiplier));
        }
        Ok(terms.into_iter().collect())
    }

    /// Succeeds only if the goal is at least 0 throughout the scope, and then gives the remainder.
    fn proves(&self, goal: &FormIn<Self>, multipliers: &[(Rule, Rational)]) -> Result<FormIn<Self>, Flaw> {
        let remainder = self.remainder(goal, multipliers)?;
        if self.settles(&remainder)? { Ok(remainder) } else { Err(Flaw::WrongSum) }
    }
}

fn submodular<S: Scope + ?Sized>(scope: &S, sets: &[Set; 4]) -> Option<FormIn<S>> {
    let [x, y, union, meet] = sets.each_ref().map(|set| scope.members(set));
    let (x, y, meet) = (x?, y?, meet?);
    let both = x.intersection(&y);
    let meets = match scope.class() {
        FunctionClass::Subadditive => meet.is_empty(),
        class => meet == both || (class.is_monotone() && meet.is_within(&both)),
    };
    let holds = union? == x.union(&y) && meets;
    holds.then(|| {
        let ratio = scope.dr_ratio().unwrap_or(&Rational::ONE);
        let (values, multiples) =
            (sets.each_ref().map(|set| scope.u(set)), [1.into(), ratio.clone(), -ratio, (-1).into()]);
        values.iter().zip(&multiples).flat_map(|(value, multiple)| value.scaled(multiple)).collect()
    })
}
