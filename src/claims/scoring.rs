//! A case as the test-score claims see it: a stochastic model and a team size.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::case::{require, require_status};
use super::{Case, Halt, Note};
use crate::algorithm::{Cutoff, Score};
use crate::model::limit::MAX_OUTCOMES;
use crate::model::properties::Status;
use crate::model::{Expectations, Pick, Production, Team, TooLarge, conditions};
use crate::number::{Rational, Real};
use crate::optimum;

pub(crate) struct Scoring<'c, 'a> {
    pub(crate) case: &'c Case<'a>,
    pub(crate) model: &'c Expectations<'a>,
    pub(crate) k: usize,
}

impl<'c, 'a> Scoring<'c, 'a> {
    pub(crate) fn of(case: &'c Case<'a>) -> Result<Self, Halt> {
        let (model, k) = (model_of(case)?, case.cardinality()?);
        require(k <= case.n(), "the cardinality bound exceeds the number of individuals")?;
        Ok(Self { case, model, k })
    }

    /// With the hypothesis (S).
    pub(crate) fn submodular(case: &'c Case<'a>) -> Result<Self, Halt> {
        let scoring = Self::of(case)?;
        if !scoring.production().is_diminishing_up_to(2 * scoring.k) {
            // The proofs set k replicas beside a team of up to k.
            let mut status = Status::Holds;
            conditions::submodular(scoring.model, 2 * scoring.k, &mut breach_into(&mut status))?;
            require_status(status)?;
        }
        Ok(scoring)
    }

    /// With the hypotheses (S), (M) and (B). The last two are about all real inputs, so no finite check can grant
    /// them: they are taken from the catalogue, which `cond-m` and `cond-b` put on trial. A table is checked on its
    /// own lists, and the report says so.
    pub(crate) fn bundling(case: &'c Case<'a>) -> Result<Self, Halt> {
        let scoring = Self::submodular(case)?;
        if let Some(f) = scoring.production().own() {
            f.first_breach().map_or(Ok(()), |breach| Err(Halt::Inapplicable(breach.to_string())))?;
            case.proviso.set("; the hypotheses on f were checked only on its table, and may fail off it");
            return Ok(scoring);
        }
        if scoring.production().is_diminishing() && !scoring.production().is_proper_top_m() {
            return Ok(scoring);
        }
        let mut status = Status::Holds;
        conditions::marginals_fall(scoring.model, case.precision(), &mut breach_into(&mut status));
        conditions::bundling(
            scoring.model,
            &conditions::short_vectors(scoring.model, 2),
            case.precision(),
            &mut breach_into(&mut status),
        );
        Err(Halt::Inapplicable(match status {
            Status::Broken(reason) => reason,
            _ => "(M) and (B) are not known for this production function".into(),
        }))
    }

    /// With the hypothesis of CES with p ≥ 1. Also gives 1/p.
    pub(crate) fn ces(case: &'c Case<'a>) -> Result<(Self, Rational), Halt> {
        let scoring = Self::of(case)?;
        let reciprocal = scoring.production().reciprocal_of_p();
        Ok((
            scoring,
            reciprocal.ok_or_else(|| Halt::Inapplicable("the production function is not CES with p ≥ 1".into()))?,
        ))
    }

    pub(crate) fn best_shot(case: &'c Case<'a>) -> Result<Self, Halt> {
        let scoring = Self::of(case)?;
        require(scoring.production().is_best_shot(), "the production function is not best-shot")?;
        Ok(scoring)
    }

    /// With the hypothesis of top-m, which includes best-shot, for m ≤ k. Also gives m.
    pub(crate) fn top_m(case: &'c Case<'a>) -> Result<(Self, usize), Halt> {
        let scoring = Self::of(case)?;
        match *scoring.production() {
            Production::BestShot => Ok((scoring, 1)),
            Production::TopM(m) if m <= scoring.k => Ok((scoring, m)),
            _ => Err(Halt::Inapplicable("the production function is not top-m with m ≤ k".into())),
        }
    }

    pub(crate) fn production(&self) -> &'a Production {
        self.model.production()
    }

    pub(crate) fn lift(&self, number: &Rational) -> Real {
        self.case.precision().lift(number)
    }

    /// count^exponent.
    pub(crate) fn power(&self, count: usize, exponent: &Rational) -> Real {
        self.lift(&count.into()).pow(exponent)
    }

    pub(crate) fn u(&self, members: &[usize]) -> Result<Real, Halt> {
        Ok(self.model.utility(members.iter().copied())?)
    }

    pub(crate) fn scores(&self, score: &Score) -> Result<Vec<Real>, Halt> {
        Ok(score.of_everyone(self.model, self.k, self.case.precision())?)
    }

    /// One individual of each class.
    pub(crate) fn distinct(&self) -> Vec<usize> {
        (0..self.case.n()).unique_by(|&i| self.case.evaluator.class_of(i)).collect()
    }

    pub(crate) fn multisets(&self, size: usize) -> Result<Vec<Vec<usize>>, Halt> {
        Ok(conditions::multisets(&self.distinct(), size)?.collect())
    }

    /// The teams of the k highest scores, under every tie-break.
    pub(crate) fn chosen(&self, scores: &[Real]) -> Result<Vec<Team>, Halt> {
        Ok(Cutoff::new(&self.case.evaluator, scores, self.k)?.every_team()?)
    }

    pub(crate) fn optimum(&self) -> Result<Pick, Halt> {
        Ok(optimum::best_of_size(&self.case.evaluator, self.k)?)
    }

    /// States that the k highest of these scores give `factor` of the optimum.
    pub(crate) fn guarantee_of(&self, name: &str, scores: &[Real], factor: &Real) -> Result<(), Halt> {
        let optimum = self.optimum()?;
        let bound = factor * &optimum.utility;
        for team in self.chosen(scores)? {
            self.case.at_least(&self.case.utility(&team)?, &bound, || {
                Note::new(format!("u({name}) against {factor} times u* = {}", optimum.utility))
                    .team(name, &team)
                    .team("optimum", &optimum.team)
            });
        }
        Ok(())
    }

    pub(crate) fn guarantee(&self, score: &Score, factor: &Real) -> Result<(), Halt> {
        self.guarantee_of(&score.to_string(), &self.scores(score)?, factor)
    }

    /// States u(S) ≥ factor · min s_i for every multiset of these sizes.
    pub(crate) fn floor(&self, scores: &[Real], factor: &Real, sizes: RangeInclusive<usize>) -> Result<(), Halt> {
        for team in sizes.rev().map(|size| self.multisets(size)).flatten_ok() {
            let team = team?;
            let least = lowest(scores, &team);
            self.case.at_least(&self.u(&team)?, &(factor * &least), || {
                Note::new(format!("u(S) against {factor} times the lowest score, {least}")).multiset("S", &team)
            });
        }
        Ok(())
    }

    /// States u(S) ≤ factor · max s_i for every multiset of these sizes.
    pub(crate) fn ceiling(&self, scores: &[Real], factor: &Real, sizes: RangeInclusive<usize>) -> Result<(), Halt> {
        for team in sizes.rev().map(|size| self.multisets(size)).flatten_ok() {
            let team = team?;
            let most = highest(scores, &team);
            self.case.at_most(&self.u(&team)?, &(factor * &most), || {
                Note::new(format!("u(S) against {factor} times the highest score, {most}")).multiset("S", &team)
            });
        }
        Ok(())
    }

    /// Every joint outcome of independent draws, one from each list, with its probability.
    pub(crate) fn outcomes<T: Clone>(&self, draws: &[Vec<(T, Rational)>]) -> Result<Vec<(Vec<T>, Rational)>, Halt> {
        const STEPS_A_VALUE: usize = 500;
        let count: f64 = draws.iter().map(|draw| draw.len() as f64).product();
        if count > MAX_OUTCOMES as f64 {
            let work = format!("this step sums over {count:.3e} joint outcomes");
            return Err(TooLarge::new(work, MAX_OUTCOMES, "use fewer values or a smaller k").into());
        }
        self.case.evaluator.work.spend(count as usize * draws.len() * STEPS_A_VALUE)?;
        let joint = |atoms: Vec<&(T, Rational)>| {
            (
                atoms.iter().map(|atom| atom.0.clone()).collect(),
                atoms.iter().fold(Rational::ONE, |all, atom| all * &atom.1),
            )
        };
        Ok(draws.iter().multi_cartesian_product().map(joint).collect())
    }
}

pub(crate) fn model_of<'c, 'a>(case: &'c Case<'a>) -> Result<&'c Expectations<'a>, Halt> {
    case.evaluator.model.as_deref().ok_or_else(|| Halt::Inapplicable("the utility is not a stochastic model".into()))
}

fn breach_into(status: &mut Status) -> impl FnMut(&Real, &Real, &dyn Fn() -> String) {
    |greater, lesser, place| {
        status.require(greater.at_least(lesser), || format!("{}, fails: {greater} is below {lesser}", place()))
    }
}

/// The team must not be empty.
pub(crate) fn lowest(scores: &[Real], team: &[usize]) -> Real {
    team.iter().dedup().map(|&i| scores[i].clone()).reduce(|a, b| a.min(&b)).unwrap_or(Real::ZERO)
}

pub(crate) fn highest(scores: &[Real], team: &[usize]) -> Real {
    team.iter().dedup().map(|&i| scores[i].clone()).reduce(|a, b| a.max(&b)).unwrap_or(Real::ZERO)
}
