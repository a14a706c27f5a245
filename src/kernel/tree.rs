//! Checks an algorithm's decision tree: that it is whole, gives feasible teams, and is what a built-in algorithm does.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::{Flaw, Node, Setting};
use crate::algorithm::{AlgorithmError, Branch, Condition, Lottery, Tuned};
use crate::model::Team;
use crate::number::Rational;

impl Setting {
    /// Whether these are feasible teams, with probabilities that add up to 1.
    pub(crate) fn allows(&self, lottery: &Lottery) -> bool {
        let is_feasible = |team: &Team| team.members().all(|i| i < self.n) && self.constraint.allows(team);
        lottery.iter().all(|(team, probability)| probability.is_positive() && is_feasible(team))
            && lottery.iter().map(|(_, probability)| probability).sum::<Rational>() == Rational::ONE
    }
}

/// The algorithm meets these branches and, with these outcomes, gives this lottery. A tree with no coins has the
/// comparisons of all outcomes of the algorithm's coins, one after another.
fn follows(tuned: &Tuned, setting: &Setting, taken: VecDeque<(Branch, usize)>, lottery: &Lottery) -> Result<(), Flaw> {
    let has_coins = taken.iter().any(|(branch, _)| matches!(branch, Branch::Coin(_)));
    let taken = Rc::new(RefCell::new(taken));
    let left = taken.clone();
    let oracle = move |branch: &Branch| {
        let next = left.borrow_mut().pop_front().filter(|(own, _)| own == branch);
        next.map(|(_, outcome)| outcome).ok_or(AlgorithmError::Unsteady)
    };
    let problem = setting.problem(Box::new(oracle), has_coins, false);
    let agrees = problem.play(tuned).as_ref() == Ok(lottery) && taken.borrow().is_empty();
    Flaw::Otherwise(tuned.entry.name).unless(agrees && (setting.has_prices || !problem.has_asked_a_price()))
}

pub(super) fn check(built_in: Option<&Tuned>, setting: &Setting, tree: &[Node]) -> Result<(), Flaw> {
    setting.validate(built_in.map(|tuned| tuned.entry))?;
    // Each open branch, with its outcomes to come, the number taken so far, and the length of the path before it.
    let (mut open, mut path) = (Vec::new(), Vec::<Condition>::new());
    for (place, node) in tree.iter().enumerate() {
        Flaw::Tree.unless(place == 0 || !open.is_empty())?;
        let checked = match node {
            Node::Branch(branch) => {
                Flaw::Branch.unless(branch.is_exhaustive()).and(setting.knows(branch.forms())).map(|()| {
                    open.push((branch, branch.outcomes(), 0, path.len()));
                })
            }
            Node::Lemma(_) => Err(Flaw::Shape),
            Node::Impossible(multipliers) => setting.excludes(&path.iter().collect::<Vec<_>>(), multipliers),
            Node::Leaf(lottery) => Flaw::Lottery.unless(setting.allows(lottery)).and_then(|()| {
                let taken = open.iter().map(|(branch, _, count, _)| (Branch::clone(branch), count - 1));
                built_in.map_or(Ok(()), |tuned| follows(tuned, setting, taken.collect(), lottery))
            }),
        };
        checked.map_err(|flaw| Flaw::AtNode(place, flaw.into()))?;
        while let Some((_, outcomes, count, length)) = open.last_mut() {
            path.truncate(*length);
            if let Some(conditions) = outcomes.next() {
                path.extend(conditions);
                *count += 1;
                break;
            }
            open.pop();
        }
    }
    Flaw::Tree.unless(open.is_empty() && !tree.is_empty())
}
