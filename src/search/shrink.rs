//! Makes a violation as small and plain as it can, on a budget.
//!
//! Plain reductions come first. Where none is left, short annealing runs try to repair an instance that lost its
//! violation to one more dropped individual, or to rounding.

use std::mem::discriminant;
use std::time::{Duration, Instant};

use itertools::Itertools;
use ordered_float::OrderedFloat;

use super::anneal::{Annealer, energy};
use super::simpler::{self, Complexity, complexity};
use super::{JudgedCase, Trial};
use crate::claims::{Assessment, CheckError, Fault, TestCase, Verdict, explain};
use crate::generate::{Choices, Space, Tape, UtilityKind};
use crate::hooks::SizeProver;
use crate::model::properties::{Status, bare_submodularity, monotonicity, submodularity};
use crate::model::{Cost, Evaluator, Instance, Interrupt};
use crate::number::{Precision, Rational};

const MAX_TRIES: u64 = 200_000;
/// Of arithmetic, after which only the plain reductions go on.
const MAX_STEPS_FOR_REPAIRS: u64 = 50_000_000;
/// Only slow candidates and large instances reach this.
const TIME_LIMIT: Duration = Duration::from_secs(30);
/// Each try at a hang takes the candidate's whole time limit.
const TIME_LIMIT_FOR_HANGS: Duration = Duration::from_secs(60);
const MAX_REPAIRED_INDIVIDUALS: usize = 12;
const REPAIR_STEPS: u64 = 500;
const REPAIR_STARTS: usize = 6;
const FRESH_DRAWS: u64 = 1500;

struct Shrinker<'a> {
    trial: Trial<'a>,
    best: JudgedCase,
    least: Complexity,
    /// Which of [`SHAPES`] the first instance has.
    shape: [bool; 6],
    choices: Choices<'static>,
    tries_left: u64,
    steps: u64,
    deadline: Instant,
    interrupt: &'a Interrupt,
    /// Where a case that holds is being shrunk: the most slack that it may have.
    ceiling: Option<f64>,
    /// Where above 0, another start has so few individuals, and looking for fewer is of no use.
    fewest: usize,
}

/// Gives a violation of the same kind that is no more complex.
pub(crate) fn shrink(trial: Trial, violation: JudgedCase, interrupt: &Interrupt) -> Result<JudgedCase, CheckError> {
    let mut own = Shrinker::new(trial, violation, interrupt);
    let is_in_class = own.shape[MONOTONE_AND_SUBMODULAR] && !own.instance().is_users_own_problem();
    let Some(mut exact) = SizeProver::new(trial.claim.ratio_test(), trial.space, own.instance(), interrupt)
        .filter(|_| is_in_class && trial.moves.is_some())
    else {
        return own.run();
    };
    // The worst case is the same on every seed, so the result is never less plain than what that shrinks to.
    let n = own.instance().individuals();
    let start = exact.least_witness(n).filter(|start| own.may_become(start)).map(|start| trial.judge(start));
    let mut contenders = Vec::new();
    if let Some(Ok((test_case, assessment @ Assessment { verdict: Verdict::Violated, .. }))) = start {
        own.fewest = test_case.instance.individuals();
        contenders.push(Shrinker {
            fewest: own.fewest,
            ..Shrinker::new(trial, JudgedCase::new(test_case, assessment), interrupt)
        });
    }
    contenders.push(own);
    let shrunk: Vec<JudgedCase> = contenders.into_iter().map(Shrinker::run).try_collect()?;
    let best = shrunk.into_iter().min_by_key(|one| complexity(&one.test_case.instance)).expect("there is a contender");
    Ok(JudgedCase { fewest: exact.none_below(&best.test_case.instance), ..best })
}

/// Gives a plainer case that is about as close, or a violation if one turns up on the way. The effort follows the
/// number of cases in the campaign.
pub(super) fn shrink_closest(
    trial: Trial,
    closest: JudgedCase,
    cases: u64,
    interrupt: &Interrupt,
) -> Result<JudgedCase, CheckError> {
    /// Of the ratio between the sides, and of the gap between them.
    const LOSSES: [f64; 2] = [0.001, 0.1];
    let slack = closest.slack;
    let ceiling = Some(slack + (LOSSES[0] * (1.0 - slack).max(0.0)).min(LOSSES[1] * slack));
    Shrinker {
        ceiling,
        tries_left: (cases / 10).clamp(100, MAX_TRIES / 10),
        ..Shrinker::new(trial, closest, interrupt)
    }
    .run()
}

/// Properties that a conjecture may rely on without stating them, since its space has them.
const SHAPES: [fn(&Instance) -> bool; 6] = [
    |instance| bare_submodularity(&Evaluator::new(instance, Precision::Exact)) == Ok(Status::Holds),
    |instance| monotonicity(&Evaluator::new(instance, Precision::Exact)) == Ok(Status::Holds),
    |instance| instance.convexity_breach().is_none(),
    |instance| instance.cost.never_falls(),
    |instance| instance.cost.starts_at_zero(),
    |instance| match submodularity(&Evaluator::new(instance, Precision::Machine)) {
        Ok(Status::Unknown) => submodularity(&Evaluator::new(instance, Precision::Exact)) == Ok(Status::Holds),
        status => status == Ok(Status::Holds),
    },
];

const MONOTONE_AND_SUBMODULAR: usize = 5;

/// In a user's family it is the draws that get plainer, since the values that they lead to may never be.
fn rank(trial: Trial, TestCase { instance, draws, .. }: &TestCase) -> Complexity {
    if trial.space.is_family() { Complexity::of_draws(instance.individuals(), draws) } else { complexity(instance) }
}

impl<'a> Shrinker<'a> {
    fn new(trial: Trial<'a>, start: JudgedCase, interrupt: &'a Interrupt) -> Self {
        let instance = &start.test_case.instance;
        Self {
            trial,
            least: rank(trial, &start.test_case),
            shape: SHAPES.map(|has| !trial.space.is_family() && has(instance)),
            choices: Choices::from_seed(0),
            tries_left: MAX_TRIES,
            steps: 0,
            deadline: Instant::now() + if start.fault == Some(Fault::Hang) { TIME_LIMIT_FOR_HANGS } else { TIME_LIMIT },
            interrupt,
            ceiling: None,
            fewest: 0,
            best: start,
        }
    }

    fn run(mut self) -> Result<JudgedCase, CheckError> {
        match self.interrupt.during(|| self.simplify()) {
            Ok(()) | Err(CheckError::Interrupted) => Ok(self.best),
            Err(error) => Err(error),
        }
    }

    fn simplify(&mut self) -> Result<(), CheckError> {
        loop {
            while if self.trial.space.is_family() { self.reduce_draws() } else { self.reduce() }? {}
            let is_beaten = (1..self.instance().individuals()).contains(&self.fewest);
            let may_drop = self.fewest == 0 && !self.instance().is_users_own_problem();
            if is_beaten
                || !(self.may_repair() && ((may_drop && self.repair_after_drop()?) || self.repair_after_rounding()?))
            {
                // Last, since it leaves fewer performances to choose from.
                let smaller = simpler::with_smaller_table(self.instance()).filter(|_| !self.trial.space.is_family());
                return smaller.map_or(Ok(()), |smaller| self.offer(&smaller.into()).map(drop));
            }
        }
    }

    fn instance(&self) -> &Instance {
        &self.best.test_case.instance
    }

    fn is_spent(&self) -> bool {
        self.tries_left == 0 || Instant::now() > self.deadline || self.interrupt.is_due()
    }

    /// A fault has no slack to climb on.
    fn may_repair(&self) -> bool {
        self.best.fault.is_none()
            && self.instance().individuals() <= MAX_REPAIRED_INDIVIDUALS
            && self.steps < MAX_STEPS_FOR_REPAIRS
            && !self.is_spent()
    }

    /// A family that the user chose, or that a candidate may depend on, stays.
    fn may_change_family(&self) -> bool {
        self.trial.space.utilities.len() > 1 && !self.trial.claim.uses_candidate()
    }

    fn may_become(&self, other: &Instance) -> bool {
        self.may_change_family() || discriminant(&self.instance().utility) == discriminant(&other.utility)
    }

    fn may_change_production(&self) -> bool {
        self.trial.space.productions.len() > 1 && !self.trial.claim.uses_candidate()
    }

    /// Judges an instance if it keeps the shape, and keeps it if it is a simpler violation.
    fn offer(&mut self, offered: &TestCase) -> Result<Assessment, CheckError> {
        let instance = &offered.instance;
        self.tries_left = self.tries_left.saturating_sub(1);
        // A closest case is about the sizes that were searched.
        let has_left = !self.trial.space.is_family()
            && ((self.ceiling.is_some() && !self.trial.space.n.contains(&instance.individuals()))
                || (self.instance().is_users_own_problem() && !self.instance().has_the_teams_of(instance)));
        // That shape implies the first two.
        let checked = SHAPES.into_iter().zip(self.shape).skip(if self.shape[MONOTONE_AND_SUBMODULAR] { 2 } else { 0 });
        let keeps_shape = || checked.into_iter().all(|(has, had)| !had || has(instance));
        if has_left || self.interrupt.is_raised() || !instance.is_well_formed() || !keeps_shape() {
            return Ok(Assessment::without_sides(Verdict::Inapplicable));
        }
        let (test_case, assessment) = self.trial.judge(offered.clone())?;
        self.steps = self.steps.saturating_add(assessment.steps);
        if self.ceiling.is_some() && assessment.verdict == Verdict::Violated {
            (self.best, self.tries_left) = (JudgedCase::new(test_case, assessment), 0);
        } else if self
            .ceiling
            .map_or(assessment.verdict == Verdict::Violated && assessment.fault == self.best.fault, |most| {
                assessment.verdict == Verdict::Holds && assessment.slack <= most
            })
        {
            let complexity = rank(self.trial, offered);
            // A wide enclosure can look closer than the exact sides are.
            let is_close =
                |most: f64| explain(self.trial.claim, &test_case).is_ok_and(|report| report.slack <= most + 1e-12);
            if complexity < self.least && self.ceiling.is_none_or(is_close) {
                (self.least, self.best) = (complexity, JudgedCase::new(test_case, assessment));
            }
        }
        Ok(assessment)
    }

    /// One round of the plain reductions. Says whether any worked.
    fn reduce(&mut self) -> Result<bool, CheckError> {
        type Pass = fn(&Instance) -> Box<dyn Iterator<Item = Instance> + '_>;
        let mut passes: Vec<Pass> = vec![simpler::fewer_individuals, simpler::fewer_parts, simpler::plainer_numbers];
        if self.may_change_family() {
            passes.insert(1, |instance| Box::new(simpler::as_coverage(instance).into_iter()));
            passes.push(|instance| Box::new(simpler::tabulated(instance).into_iter()));
        }
        if self.may_change_production() {
            passes.insert(1, simpler::plainer_productions);
        }
        let before = self.least;
        for pass in passes {
            // After a success the pass goes on from the same place, since what failed before mostly fails again.
            let mut failures = 0;
            'pass: loop {
                let (current, least) = (self.instance().clone(), self.least);
                for next in pass(&current).skip(failures) {
                    if self.is_spent() {
                        return Ok(false);
                    }
                    if complexity(&next) < least {
                        self.offer(&next.into())?;
                    }
                    if self.least < least {
                        continue 'pass;
                    }
                    failures += 1;
                }
                break;
            }
        }
        Ok(self.least < before)
    }

    /// The same for a user's family, with its draws in place of the instance.
    fn reduce_draws(&mut self) -> Result<bool, CheckError> {
        let (before, mut failures) = (self.least, 0);
        'pass: loop {
            let (current, least) = (self.best.test_case.clone(), self.least);
            for draws in current.draws.simpler().skip(failures) {
                if self.is_spent() {
                    return Ok(false);
                }
                let next = TestCase::from(self.trial.space.follow(draws, &mut self.choices));
                if next.instance != current.instance && rank(self.trial, &next) < least {
                    self.offer(&next)?;
                }
                if self.least < least {
                    continue 'pass;
                }
                failures += 1;
            }
            return Ok(self.least < before);
        }
    }

    /// Anneals from each start in turn, until a simpler violation turns up.
    fn repair(
        &mut self,
        starts: Vec<TestCase>,
        step: impl Fn(&Annealer, &TestCase, &mut Choices) -> TestCase,
    ) -> Result<bool, CheckError> {
        let before = self.least;
        for start in starts {
            if !self.may_repair() {
                break;
            }
            let energy = energy(self.offer(&start)?);
            let mut annealer = Annealer::from(start, energy, REPAIR_STEPS);
            while let Some(current) =
                annealer.position().filter(|_| !annealer.is_spent() && self.least == before && self.may_repair())
            {
                let next = step(&annealer, current, &mut self.choices);
                let assessment = self.offer(&next)?;
                annealer.consider(next, assessment, &mut self.choices);
            }
            if self.least < before {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The most promising of these instances.
    fn closest(&mut self, instances: Vec<TestCase>) -> Result<Vec<TestCase>, CheckError> {
        let mut ranked = Vec::new();
        for instance in instances {
            if self.may_repair() {
                ranked.push((OrderedFloat(energy(self.offer(&instance)?).unwrap_or(f64::INFINITY)), instance));
            }
        }
        ranked.sort_by_key(|(energy, _)| *energy);
        Ok(ranked.into_iter().take(REPAIR_STARTS).map(|(_, instance)| instance).collect())
    }

    /// Starts from the instance less one individual, and then from smaller draws of the same kind, which can reach a
    /// violation of another shape.
    fn repair_after_drop(&mut self) -> Result<bool, CheckError> {
        let (before, fewer) = (self.least, self.instance().individuals().saturating_sub(1));
        let mut space = Space { n: 1..=fewer.max(1), ..self.trial.space.clone() };
        let (may_change_family, own) = (self.may_change_family(), UtilityKind::of(&self.instance().utility));
        space.utilities.retain(|kind| may_change_family || own.is_none_or(|own| own.contains(kind)));
        if space.utilities.is_empty() {
            space.utilities.clone_from(&self.trial.space.utilities);
        }
        let dropped = simpler::fewer_individuals(self.instance()).take_while(|_| !space.is_family());
        let dropped = dropped.filter(|instance| instance.individuals() == fewer).map(TestCase::from).collect();
        let (drawn, trial) = (self.fresh_draws(fewer), Trial { space: &space, ..self.trial });
        let step = |annealer: &Annealer, current: &TestCase, choices: &mut Choices| {
            let next = annealer.propose(trial, choices);
            let stays =
                may_change_family || discriminant(&next.instance.utility) == discriminant(&current.instance.utility);
            if stays && next.instance.individuals() <= fewer { next } else { current.clone() }
        };
        for instances in [dropped, drawn] {
            let starts = self.closest(instances)?;
            if self.least < before || self.repair(starts, step)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fresh_draws(&mut self, most_individuals: usize) -> Vec<TestCase> {
        let (space, mut drawn) = (Space { n: 1..=most_individuals.max(1), ..self.trial.space.clone() }, Vec::new());
        for _ in 0..FRESH_DRAWS.min(self.tries_left) {
            if self.is_spent() {
                break;
            }
            let (instance, draws) = space.follow(Tape::default(), &mut self.choices);
            if instance.individuals() <= most_individuals && self.is_of_the_same_kind(&instance) {
                drawn.push((instance, draws).into());
            }
        }
        drawn
    }

    fn is_of_the_same_kind(&self, other: &Instance) -> bool {
        let own = self.instance();
        let [own_production, production] =
            [own, other].map(|instance| instance.stochastic().map(|(production, _)| production));
        (discriminant(&own.constraint), discriminant(&own.cost))
            == (discriminant(&other.constraint), discriminant(&other.cost))
            && self.may_become(other)
            && (self.may_change_production() || own_production == production)
    }

    /// Starts from the instance rounded to one digit, and then from rounded draws, since its own shape may need more.
    fn repair_after_rounding(&mut self) -> Result<bool, CheckError> {
        let is_plain = self.instance().amounts().iter().all(is_one_digit)
            && (self.least.long_digits == 0 || !self.may_change_family());
        if is_plain || self.trial.space.is_family() {
            return Ok(false);
        }
        let mut forms = vec![self.instance().clone()];
        forms.extend(simpler::tabulated(self.instance()).filter(|_| self.may_change_family()));
        let starts = (3..=9).rev().cartesian_product(forms).filter_map(|(top, form)| simpler::rescaled(&form, top));
        let step = |_: &Annealer, current: &TestCase, choices: &mut Choices| {
            one_digit_neighbour(&current.instance, choices).into()
        };
        let before = self.least;
        if !self.repair(starts.map(TestCase::from).collect(), step)? && self.ceiling.is_none() && self.may_repair() {
            let drawn = self.fresh_draws(self.instance().individuals());
            let starts = self
                .closest(drawn.iter().filter_map(|one| Some(simpler::rescaled(&one.instance, 9)?.into())).collect())?;
            if self.least == before {
                self.repair(starts, step)?;
            }
        }
        Ok(self.least < before)
    }
}

fn is_one_digit(amount: &Rational) -> bool {
    amount.to_integer().is_some_and(|whole| whole < 10)
}

/// Moves a few amounts up or down by 1, or forbids one more size.
fn one_digit_neighbour(instance: &Instance, choices: &mut Choices) -> Instance {
    let mut next = instance.clone();
    if let Cost::Table(values) = &mut next.cost
        && choices.one_in(32)
        && let Some(last) = values.iter_mut().skip(2).rfind(|value| value.is_some())
    {
        *last = None;
        return next;
    }
    for _ in 0..choices.within(1..=3) {
        let amounts = next.amounts();
        let (place, step) = (choices.below(amounts.len()), Rational::from(*choices.pick(&[-1, 1])));
        let new = amounts.get(place).map(|amount| amount + step).filter(|new| !new.is_negative() && is_one_digit(new));
        next = new.map_or(next.clone(), |new| simpler::with_amount(&next, place, &new));
    }
    next
}
