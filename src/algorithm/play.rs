//! Runs an algorithm on a problem: once, or once for each outcome of its coins.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::branch::Branch;
use super::problem::{Algorithm, Problem};
use super::run::{AlgorithmError, Fork, Lottery};
use crate::model::{Instance, Team, TooLarge};
use crate::number::Rational;

impl Problem {
    /// One run along the history.
    pub(super) fn execute(&self, algorithm: &dyn Algorithm) -> Result<Team, AlgorithmError> {
        let run = &self.0.run;
        run.position.set(0);
        run.steps.set(0);
        run.is_under_way.set(true);
        let result = catch_unwind(AssertUnwindSafe(|| algorithm.select(self)));
        run.is_under_way.set(false);
        match (run.failure.take(), result) {
            (Some(failure), _) => Err(failure),
            (_, Err(panic)) => {
                let message =
                    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                Err(AlgorithmError::Crashed(message.unwrap_or("it panicked").into()))
            }
            _ if run.position.get() != run.history.borrow().len() => Err(AlgorithmError::Unsteady),
            (_, Ok(team)) if self.allows(&team) => Ok(team),
            (_, Ok(team)) => Err(AlgorithmError::Infeasible(team)),
        }
    }

    /// One run, with the first of each tie. The seed decides its coins, which are given with their outcomes.
    pub(crate) fn draw(
        algorithm: &dyn Algorithm,
        instance: &Instance,
        seed: u64,
    ) -> Result<(Team, Vec<(Branch, usize)>), AlgorithmError> {
        let problem = Self::on(instance);
        problem.0.run.dice.replace(Some(rand::SeedableRng::seed_from_u64(seed)));
        Ok((problem.execute(algorithm)?, problem.0.run.tosses.take()))
    }

    /// Runs with the oracle's answers, through every outcome of the coins that the oracle does not decide.
    pub(crate) fn play(&self, algorithm: &dyn Algorithm) -> Result<Lottery, AlgorithmError> {
        const MOST_RUNS: usize = 100_000;
        let mut lottery = BTreeMap::<Team, Rational>::new();
        self.0.run.history.take();
        for _ in 0..MOST_RUNS {
            let (team, mut history) = (self.execute(algorithm)?, self.0.run.history.borrow_mut());
            let probability = history.iter().fold(Rational::ONE, |probability, (fork, way)| match fork {
                Fork::Coin(coin) => probability * coin.probability(*way),
                _ => probability,
            });
            lottery.entry(team).and_modify(|sum| *sum = &*sum + &probability).or_insert(probability);
            let has_more = |(fork, way): &(Fork, usize)| matches!(fork, Fork::Coin(coin) if way + 1 < coin.ways());
            let Some(last) = history.iter().rposition(has_more) else { return Ok(lottery.into_iter().collect()) };
            history.truncate(last + 1);
            history[last].1 += 1;
        }
        Err(TooLarge::new("its random choices have too many outcomes", MOST_RUNS, "use fewer individuals").into())
    }
}
