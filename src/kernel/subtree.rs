//! The different subtrees of a decision tree, and lower bounds on what each is worth.
//!
//! On a given function, a leaf is worth its profit, a coin the mean of its outcomes, and a comparison the least of the
//! outcomes whose conditions hold. A node that no run reaches is worth ∞. So a run gets at least the root's worth,
//! however it breaks its ties.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Node, Profit, Setting};
use crate::algorithm::{Branch, Condition};
use crate::linear::Form;
use crate::number::Rational;

pub(crate) struct Subtree<'a> {
    pub(crate) node: &'a Node,
    /// Of one of its roots in the tree.
    pub(crate) place: usize,
    /// The conditions and the subtree of each.
    pub(crate) outcomes: Vec<(Vec<Condition>, usize)>,
    /// The elements that all its teams have.
    kept: usize,
    /// Of a leaf, its profit. Of any other, a floor that needs no comparison.
    pub(crate) plain: Form,
    /// With no prices it is worth at least each of these, and at least 0.
    pub(crate) floors: Vec<Form>,
}

pub(crate) struct Subtrees<'a> {
    pub(crate) all: Vec<Subtree<'a>>,
    /// Which one starts at each place of the tree.
    pub(crate) at: Vec<usize>,
}

/// The conditions hold, and the root's worth is `profit` plus the worth of each undecided subtree times its probability.
#[derive(Clone, Default)]
pub(crate) struct Knowledge<'a> {
    pub(crate) conditions: Vec<&'a Condition>,
    profit: Form,
    pub(crate) undecided: BTreeMap<usize, Rational>,
}

/// Whether the first is the second times a number that is at least 0.
fn is_a_multiple(form: &Form, of: &Form) -> bool {
    let Some((unknown, coefficient)) = of.terms().first() else { return form.is_zero() };
    let multiple = form.coefficient(unknown) / coefficient;
    !multiple.is_negative() && form.plus(&-&multiple, of).is_zero()
}

impl<'a> Subtrees<'a> {
    /// The tree must be whole.
    pub(crate) fn new(setting: &Setting, tree: &'a [Node]) -> Self {
        let (mut own, mut known) = (Self { all: Vec::new(), at: vec![0; tree.len()] }, FxHashMap::default());
        let mut later = Vec::new();
        for (place, node) in tree.iter().enumerate().rev() {
            let branch = if let Node::Branch(branch) = node { Some(branch) } else { None };
            let lottery = if let Node::Leaf(lottery) = node { Some(lottery) } else { None };
            let ways = branch.into_iter().flat_map(Branch::outcomes);
            let (conditions, children): (Vec<_>, Vec<_>) = ways.zip(std::iter::from_fn(|| later.pop())).unzip();
            own.at[place] = *known.entry((branch, lottery, children)).or_insert_with_key(|(.., children)| {
                own.all.push(own.subtree(setting, node, place, conditions.into_iter().zip(children.clone()).collect()));
                own.all.len() - 1
            });
            later.push(own.at[place]);
        }
        own
    }

    fn subtree(
        &self,
        setting: &Setting,
        node: &'a Node,
        place: usize,
        outcomes: Vec<(Vec<Condition>, usize)>,
    ) -> Subtree<'a> {
        let children = outcomes.iter().map(|(_, child)| &self.all[*child]).collect_vec();
        let teams = if let Node::Leaf(lottery) = node { &lottery[..] } else { &[] };
        let parts = children.iter().map(|child| child.kept).chain(teams.iter().map(|(team, _)| team.mask()));
        let kept = parts.fold((1 << setting.n) - 1, |kept, part| kept & part);
        let least = if setting.class.is_monotone() { setting.u(kept) } else { Form::default() };
        let plain = match node {
            Node::Leaf(lottery) => setting.profit(lottery),
            Node::Branch(Branch::Coin(shares)) => {
                children.iter().zip(shares).flat_map(|(child, share)| child.plain.scaled(share)).collect()
            }
            _ => least.clone(),
        };
        let mut floors = vec![plain.clone(), least];
        if let Node::Branch(branch) = node
            && let Some(scores) = branch.scores()
        {
            // The outcome that is taken has the greatest score. So where its floor exceeds another outcome's by a
            // multiple of the difference of their scores, it is worth at least that other floor.
            let reached =
                || children.iter().zip(&scores).filter(|(child, _)| !matches!(child.node, Node::Impossible(_)));
            let holds = |floor: &Form, score: &Form| {
                reached().all(|(taken, greatest)| {
                    taken.floors.iter().any(|own| is_a_multiple(&own.minus(floor), &greatest.minus(score)))
                })
            };
            for (child, score) in reached() {
                floors.extend(child.floors.iter().filter(|floor| holds(floor, score)).cloned());
            }
        }
        let floors = floors.into_iter().filter(|floor| !floor.is_zero()).sorted().dedup().collect();
        Subtree { node, place, outcomes, kept, plain, floors }
    }

    /// Follows the coins of a subtree that has this probability. `None` if it is worth ∞.
    pub(crate) fn enter<'k>(&self, mut known: Knowledge<'k>, subtree: usize, share: Rational) -> Option<Knowledge<'k>> {
        let mut left = vec![(subtree, share)];
        while let Some((subtree, share)) = left.pop() {
            let Subtree { node, outcomes, plain, .. } = &self.all[subtree];
            match node {
                Node::Leaf(_) => known.profit = known.profit.plus(&share, plain),
                Node::Branch(Branch::Coin(shares)) => {
                    left.extend(outcomes.iter().zip(shares).map(|((_, child), own)| (*child, own * &share)));
                }
                Node::Branch(_) => {
                    known.undecided.entry(subtree).and_modify(|sum| *sum = &*sum + &share).or_insert(share);
                }
                _ => return None,
            }
        }
        Some(known)
    }

    /// Where this outcome is the least of an undecided subtree. `None` if it is worth ∞.
    pub(crate) fn decide<'k>(&'k self, known: &Knowledge<'k>, subtree: usize, outcome: usize) -> Option<Knowledge<'k>> {
        let (mut known, (conditions, child)) = (known.clone(), &self.all[subtree].outcomes[outcome]);
        let share = known.undecided.remove(&subtree)?;
        known.conditions.extend(conditions);
        self.enter(known, *child, share)
    }

    /// A lower bound on the root's worth. With prices, an undecided subtree has none.
    pub(crate) fn least_profit(&self, setting: &Setting, known: &Knowledge) -> Option<Profit> {
        let (mut certain, mut maxima) = (known.profit.clone(), Vec::new());
        for (&subtree, share) in &known.undecided {
            match &self.all[subtree].floors[..] {
                _ if setting.has_prices => return None,
                [] => {}
                [only] => certain = certain.plus(share, only),
                floors => maxima.push((floors.to_vec(), share.clone())),
            }
        }
        Some(Profit { certain, maxima })
    }
}
