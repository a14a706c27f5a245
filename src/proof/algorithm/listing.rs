//! Lists an algorithm's decision tree, by running it down every path that some function can send it.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use itertools::Itertools;

use super::WorstCaseError;
use super::program::{Least, Programs, condition_rows};
use crate::algorithm::{Algorithm, AlgorithmError, Branch, Condition, Lottery, Problem};
use crate::kernel::{Node, Setting};
use crate::linear::{Form, Unknown};
use crate::lp::{Basis, Program};
use crate::model::locked;
use crate::number::Rational;

const MAX_NODES: usize = 2_000_000;
/// So many paths at least, or all, are run twice, and are kept for running the algorithm on plain numbers.
const SAMPLED_PATHS: usize = 50;

/// The conditions of the path that is being followed. Another thread reads them if the algorithm hangs.
pub(super) type Path = Arc<Mutex<Vec<Condition>>>;

/// A function in floats that meets a path's conditions, and the basis at which it was found.
#[derive(Clone, Default)]
struct Example(Option<Vec<f64>>, Basis);

struct Fork {
    branch: Branch,
    /// How many outcomes have been tried. The last of them is the path's.
    tried: usize,
    /// Of the path before it.
    length: usize,
    before: Example,
}

/// The decision tree so far, and the path that is being followed.
struct Walk {
    programs: Programs,
    /// The class, and then the path.
    rough: Program,
    /// Floats may let an impossible path through. That only adds to the tree, unless the algorithm fails there.
    trusts_floats: bool,
    tree: Vec<Node>,
    forks: Vec<Fork>,
    path: Path,
    example: Example,
    /// How many forks the run has passed.
    passed: usize,
    failure: Option<WorstCaseError>,
}

impl Walk {
    /// Whether floats find a function that meets the path, which ends in these new conditions.
    fn seems_possible(&mut self, length: usize, new: &[Condition]) -> bool {
        let (layout, watch) = (self.programs.layout, &self.programs.watch);
        self.rough.truncate(self.programs.program.rows() + 1 + length);
        new.iter().for_each(|one| _ = self.rough.at_least(layout.terms(&one.form), i32::from(one.is_strict).into()));
        let meets = |point: &Vec<f64>| {
            new.iter().all(|Condition { form, is_strict }| {
                let terms = form.terms().iter().map(|(unknown, share)| point[layout.place(*unknown)] * share.approx());
                terms.sum::<f64>() >= if *is_strict { 1e-3 } else { -1e-12 }
            })
        };
        if !self.example.0.as_ref().is_some_and(meets) {
            let sum = (0..layout.place(Unknown::Rest(0))).map(|place| (place, Rational::ONE)).collect();
            self.example.0 = self.rough.estimate(sum, &mut self.example.1, &|_| watch.may_go_on());
        }
        self.example.0.is_some()
    }

    /// Goes on to the last fork's next possible outcome, if it has one.
    fn advance(&mut self) -> Result<bool, WorstCaseError> {
        while let Some(fork) = self.forks.last_mut()
            && let Some(outcome) = { fork.branch.outcomes().nth(fork.tried) }
        {
            let length = fork.length;
            (fork.tried, self.example) = (fork.tried + 1, fork.before.clone());
            locked(&self.path).splice(length.., outcome.iter().cloned());
            if outcome.is_empty() | (self.trusts_floats && self.seems_possible(length, &outcome)) {
                return Ok(true);
            }
            let path = locked(&self.path).clone();
            let Least::Impossible(multipliers) = self.programs.example(&path, [])? else { return Ok(true) };
            self.tree.push(Node::Impossible(multipliers));
        }
        Ok(false)
    }

    fn outcome(&mut self, branch: &Branch) -> Result<usize, AlgorithmError> {
        if self.passed == self.forks.len() {
            let (length, before) = (locked(&self.path).len(), self.example.clone());
            self.tree.push(Node::Branch(branch.clone()));
            self.forks.push(Fork { branch: branch.clone(), tried: 0, length, before });
            // With no possible outcome, the path was impossible already.
            self.failure =
                self.advance().and_then(|is_open| Ok(is_open.then_some(()).ok_or(AlgorithmError::Unsteady)?)).err();
        }
        self.passed += 1;
        let fork = &self.forks[self.passed - 1];
        (self.failure.is_none() && fork.branch == *branch).then(|| fork.tried - 1).ok_or(AlgorithmError::Unsteady)
    }

    fn backtrack(&mut self) -> Result<bool, WorstCaseError> {
        while !self.advance()? {
            if self.forks.pop().is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) tree: Vec<Node>,
    pub(super) paths: u64,
    /// Evenly spaced among them.
    pub(super) sampled: Vec<Vec<Condition>>,
    /// The ratio on some path, where the algorithm has paths with no coin.
    pub(super) lowest: Option<Rational>,
}

fn play(walk: &RefCell<Walk>, problem: &Problem, algorithm: &dyn Algorithm) -> Result<Lottery, WorstCaseError> {
    walk.borrow_mut().passed = 0;
    let (lottery, mut walk) = (problem.play(algorithm), walk.borrow_mut());
    walk.failure.take().map_or(Ok(()), Err)?;
    let lottery = lottery?;
    if walk.passed == walk.forks.len() { Ok(lottery) } else { Err(AlgorithmError::Unsteady.into()) }
}

/// On one path with no coin, against a rival that shares little with its team.
fn some_ratio(
    setting: &Setting,
    programs: &Programs,
    path: &[Condition],
    lottery: &Lottery,
) -> Result<Option<Rational>, WorstCaseError> {
    let (team, rows) = (lottery[0].0.mask(), condition_rows(path.iter().map(|one| (&one.form, 0))).collect());
    let rival = setting.rivals().into_iter().min_by_key(|rival| ((rival & team).count_ones(), rival.count_zeros()));
    Ok(match programs.ratio(setting, &setting.profit(lottery), rival.unwrap_or(0), rows)? {
        Least::Is(ratio, ..) if matches!(programs.example(path, [])?, Least::Is(..)) => Some(ratio),
        _ => None,
    })
}

/// `None` if the algorithm asks for a price, and the setting has none.
pub(super) fn list(
    algorithm: &dyn Algorithm,
    setting: &Setting,
    programs: &Programs,
    path: &Path,
    trusts_floats: bool,
) -> Result<Option<Listing>, WorstCaseError> {
    let mut rough = programs.program.clone();
    rough.at_least(programs.layout.terms(&Form::of(Unknown::Unit)), Rational::ONE);
    locked(path).clear();
    let (tree, forks, example, passed, failure) = Default::default();
    let walk = Walk {
        programs: programs.clone(),
        rough,
        trusts_floats,
        tree,
        forks,
        path: path.clone(),
        example,
        passed,
        failure,
    };
    let walk = Rc::new(RefCell::new(walk));
    let asked = walk.clone();
    let problem = setting.problem(Box::new(move |branch: &Branch| asked.borrow_mut().outcome(branch)), true, false);
    let (mut listing, mut spacing) = (Listing::default(), 1);
    loop {
        programs
            .watch
            .report(|progress| (progress.paths, progress.lowest) = (listing.paths, listing.lowest.clone()))?;
        let is_sampled = listing.paths.is_multiple_of(spacing);
        let played = play(&walk, &problem, algorithm).and_then(|first| match is_sampled {
            true if play(&walk, &problem, algorithm)? != first => Err(AlgorithmError::Unsteady.into()),
            _ => Ok(first),
        });
        if problem.has_asked_a_price() && !setting.has_prices {
            return Ok(None);
        }
        let conditions = || locked(path).iter().cloned().collect_vec();
        if trusts_floats
            && matches!(played, Err(WorstCaseError::Algorithm(_)))
            && matches!(programs.example(&conditions(), [])?, Least::Impossible(_))
        {
            return list(algorithm, setting, programs, path, false);
        }
        let (lottery, mut walk) = (played?, walk.borrow_mut());
        listing.sampled.extend(is_sampled.then(conditions));
        if listing.sampled.len() > 2 * SAMPLED_PATHS {
            (listing.sampled, spacing) = (listing.sampled.into_iter().step_by(2).collect(), 2 * spacing);
        }
        listing.paths += 1;
        let has_no_coin = || !walk.forks.iter().any(|fork| matches!(fork.branch, Branch::Coin(_)));
        if listing.paths.is_power_of_two() && listing.paths.ilog2() % 4 == 0 && has_no_coin() {
            listing.lowest =
                some_ratio(setting, programs, &conditions(), &lottery)?.into_iter().chain(listing.lowest).min();
        }
        walk.tree.push(Node::Leaf(lottery));
        if walk.tree.len() > MAX_NODES {
            let cause = format!("too large: the decision tree has over {MAX_NODES} nodes; use fewer individuals");
            return Err(WorstCaseError::Setting(cause));
        } else if !walk.backtrack()? {
            return Ok(Some(Listing { tree: std::mem::take(&mut walk.tree), ..listing }));
        }
    }
}
