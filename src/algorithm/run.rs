//! The state of an algorithm's run: the choices that it has made, and what it may still spend.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::panic::resume_unwind;
use std::rc::Rc;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rustc_hash::FxBuildHasher;

use super::branch::Branch;
use crate::model::{Team, TooLarge};
use crate::number::{Rational, Real};

/// Teams with their probabilities, which add up to 1.
pub(crate) type Lottery = Vec<(Team, Rational)>;

/// What is wrong with an algorithm.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AlgorithmError {
    /// It ran past a limit, and is treated as an endless loop.
    #[error("the algorithm does not stop: {0}")]
    Endless(String),
    /// Its team breaks the constraint, or has a member outside 0..n.
    #[error("the algorithm's team {0} is not feasible")]
    Infeasible(Team),
    /// It multiplies two unknowns, or divides by one.
    #[error(
        "the algorithm multiplies two unknown values, or divides by one; a worst case needs sums, multiples and comparisons"
    )]
    NotLinear,
    /// The weights of a random choice depend on the function.
    #[error(
        "the algorithm's probabilities depend on the function, so its expectation is not linear; a worst case needs fixed weights, and `search` takes any"
    )]
    UnknownWeights,
    /// It did something else when it was run again with the same choices.
    #[error(
        "the algorithm behaves differently on a second run; keep no state between runs, and draw random choices with `p.random`"
    )]
    Unsteady,
    /// It uses a value that an earlier run was given.
    #[error(
        "the algorithm uses a value from an earlier run, so it keeps state between runs; clear any cache when it starts"
    )]
    KeepsState,
    /// It says that it does not take this problem.
    #[error("the algorithm does not take this problem")]
    Declined,
    /// It panicked, or misused the problem.
    #[error("the algorithm failed: {0}")]
    Crashed(String),
    /// Its ties and random choices are too many to follow.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Fork {
    Tie(usize),
    Coin(Coin),
    /// The question's hash.
    Branch(u64),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Coin {
    Fair(usize),
    /// Positive probabilities, which add up to 1.
    Biased(Rc<[Rational]>),
}

impl Coin {
    pub(super) fn ways(&self) -> usize {
        match self {
            Self::Fair(ways) => *ways,
            Self::Biased(shares) => shares.len(),
        }
    }

    pub(super) fn probability(&self, way: usize) -> Rational {
        match self {
            Self::Fair(ways) => Rational::from(*ways).recip(),
            Self::Biased(shares) => shares[way].clone(),
        }
    }

    fn as_branch(&self) -> Branch {
        Branch::Coin((0..self.ways()).map(|way| self.probability(way)).collect())
    }

    fn toss(&self, dice: &mut Xoshiro256PlusPlus) -> usize {
        let Self::Biased(shares) = self else { return dice.random_range(0..self.ways()) };
        let mut left: f64 = dice.random();
        let is_hit = |share: &Rational| {
            left -= share.approx();
            left < 0.0
        };
        shares.iter().position(is_hit).unwrap_or(shares.len() - 1)
    }
}

/// Gives the place of an answer to a branch that the history does not settle.
pub(crate) type Oracle = Box<dyn Fn(&Branch) -> Result<usize, AlgorithmError>>;

#[derive(Default)]
pub(super) struct Run {
    /// Each fork with the way taken. A run follows it, and adds to it past its end.
    pub(super) history: RefCell<Vec<(Fork, usize)>>,
    pub(super) position: Cell<usize>,
    pub(super) steps: Cell<usize>,
    pub(super) most_steps: usize,
    pub(super) most_forks: usize,
    pub(super) oracle: Option<Oracle>,
    /// It stays, even if the algorithm catches the unwinding.
    pub(super) failure: RefCell<Option<AlgorithmError>>,
    pub(super) is_doubtful: Cell<bool>,
    pub(super) is_under_way: Cell<bool>,
    /// Makes the random choices, where one run stands for one draw.
    pub(super) dice: RefCell<Option<Xoshiro256PlusPlus>>,
    /// The coins that the dice have decided, each with its outcome.
    pub(super) tosses: RefCell<Vec<(Branch, usize)>>,
    pub(super) oracle_decides_coins: bool,
}

impl Run {
    pub(super) fn abort(&self, error: AlgorithmError) -> ! {
        self.failure.borrow_mut().get_or_insert(error);
        resume_unwind(Box::new(()))
    }

    pub(super) fn step(&self) {
        if self.steps.get() % 1024 == 1023 {
            TooLarge::unless_interrupted().unwrap_or_else(|error| self.abort(error.into()));
        }
        if self.steps.replace(self.steps.get() + 1) > self.most_steps {
            self.abort(AlgorithmError::Endless(format!(
                "one run takes over {} values and comparisons",
                self.most_steps
            )));
        }
    }

    /// Numbers that cannot be told apart count as tied, and the doubt is remembered.
    pub(super) fn order(&self, a: &Real, b: &Real) -> Ordering {
        a.compare(b).unwrap_or_else(|| {
            self.is_doubtful.set(true);
            Ordering::Equal
        })
    }

    fn take(&self, fork: Fork, fresh: impl FnOnce() -> Result<usize, AlgorithmError>) -> usize {
        let position = self.position.replace(self.position.get() + 1);
        let known = self.history.borrow().get(position).cloned();
        let way = match known {
            Some((earlier, way)) if earlier == fork => return way,
            Some(_) => Err(AlgorithmError::Unsteady),
            None if position < self.most_forks => fresh(),
            None => Err(AlgorithmError::Endless(format!("one run makes over {} choices", self.most_forks))),
        };
        let way = way.unwrap_or_else(|error| self.abort(error));
        self.history.borrow_mut().push((fork, way));
        way
    }

    /// The first way, where the tie is new.
    pub(super) fn tie(&self, ways: usize) -> usize {
        if ways > 1 { self.take(Fork::Tie(ways), || Ok(0)) } else { 0 }
    }

    /// The first way, where the coin is new and neither the dice nor the oracle decide.
    pub(super) fn toss(&self, coin: Coin) -> usize {
        match self.dice.borrow_mut().as_mut() {
            _ if coin.ways() <= 1 => 0,
            Some(dice) => self.tosses.borrow_mut().push_mut((coin.as_branch(), coin.toss(dice))).1,
            None if self.oracle_decides_coins => self.ask(coin.as_branch()),
            None => self.take(Fork::Coin(coin), || Ok(0)),
        }
    }

    pub(super) fn ask(&self, branch: Branch) -> usize {
        if !self.is_under_way.get() || self.oracle.is_none() {
            resume_unwind(Box::new(AlgorithmError::KeepsState.to_string()));
        }
        let fork = Fork::Branch(FxBuildHasher.hash_one(&branch));
        self.take(fork, || self.oracle.as_ref().map_or(Err(AlgorithmError::Unsteady), |oracle| oracle(&branch)))
    }
}
