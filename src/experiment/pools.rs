//! Draws pools of workers, and compares each score's team with the best team of the pool.

use itertools::Itertools;

use super::utilities::{Pool, Steps};
use super::{Scores, Worker};
use crate::algorithm::Score;
use crate::conjecture::Conjecture;
use crate::generate::Choices;
use crate::model::limit::MAX_LISTED_INDIVIDUALS;
use crate::model::{
    Distribution, Expectations, InputError, Instance, Interrupt, Production, TooLarge, Transform, Utility, in_parallel,
};
use crate::number::{Precision, Rational};
use crate::search::{Finding, Role};

const MAX_SAMPLES: usize = 1_000_000;
/// Of multiplications in all, and of floats in one thread's tables.
const MAX_STEPS: f64 = 2e12;
const MAX_TABLE: f64 = 1e8;
const SAMPLES_A_TASK: usize = 50;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExperimentError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

#[derive(Clone, Debug)]
pub(crate) struct Design {
    /// With a threshold the production is success-probability, and otherwise best-shot.
    pub(crate) threshold: Option<Rational>,
    pub(crate) min_scores: usize,
    pub(crate) pool: usize,
    pub(crate) samples: usize,
    /// Distinct, each from 1 to the pool's size.
    pub(crate) sizes: Vec<usize>,
    pub(crate) seed: u64,
    /// With 0, one a core.
    pub(crate) threads: usize,
}

/// One score at one team size, over all pools.
///
/// A pool is a random sample of the workers in a file of scores. A test score ranks them, and its team is the k
/// highest.
///
/// ```
/// use teamcheck::api::{Context, Experiment};
///
/// let folder = tempfile::tempdir()?;
/// let file = folder.path().join("scores.csv");
/// std::fs::write(&file, "worker,score\nann,95\nann,40\nbob,70\nbob,70\n")?;
/// let answer = Context::new().experiment(&file, &Experiment::default().min_scores(2).pool(2).k(vec![1]).samples(1))?;
///
/// // For a team of one, the mean score is optimal.
/// let mean = answer.value().iter().find(|one| one.subject() == (1, "mean".into())).unwrap();
/// assert_eq!(mean.ratios(), (1.0, &1.into()));
/// assert_eq!(mean.worst_pool().instance().individuals(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Comparison {
    pub(crate) k: usize,
    pub(crate) score: Score,
    pub(crate) mean_ratio: f64,
    pub(crate) mean_utility: f64,
    pub(crate) mean_optimum: f64,
    /// Worked out again, exactly, on `worst_pool`.
    pub(crate) worst_ratio: Rational,
    pub(crate) worst_pool: Finding,
}

impl Comparison {
    /// The team size, and the score's name.
    pub fn subject(&self) -> (usize, String) {
        (self.k, self.score.to_string())
    }

    /// The mean over the pools of the score's team's share of the optimum, in floating point, and the least share.
    pub fn ratios(&self) -> (f64, &Rational) {
        (self.mean_ratio, &self.worst_ratio)
    }

    /// The pool with the least share.
    pub fn worst_pool(&self) -> &Finding {
        &self.worst_pool
    }
}

pub(crate) struct Results {
    pub(crate) design: Design,
    pub(crate) workers: usize,
    pub(crate) comparisons: Vec<Comparison>,
    /// Where the threshold makes every team as good as any other.
    pub(crate) warning: Option<String>,
}

#[derive(Clone, Default)]
struct Totals {
    ratio: f64,
    utility: f64,
    optimum: f64,
    worst: Option<(f64, Vec<usize>)>,
}

impl Totals {
    fn add(&mut self, later: Self) {
        (self.ratio, self.utility, self.optimum) =
            (self.ratio + later.ratio, self.utility + later.utility, self.optimum + later.optimum);
        self.worst = self.worst.take().into_iter().chain(later.worst).min_by(|a, b| a.0.total_cmp(&b.0));
    }
}

impl Design {
    fn production(&self) -> Production {
        self.threshold.clone().map_or(Production::BestShot, |at| Production::Success(Transform::Threshold(at)))
    }

    pub(crate) fn run(
        &self,
        scores: &Scores,
        interrupt: &Interrupt,
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Results, ExperimentError> {
        let workers = scores.workers.iter().filter(|worker| worker.scores.len() >= self.min_scores).collect_vec();
        if workers.len() < self.pool {
            return Err(InputError::new(format!(
                "too few workers: {} of {} have {} or more scores, and a pool needs {}; lower --min-scores or --pool",
                workers.len(),
                scores.workers.len(),
                self.min_scores,
                self.pool
            ))
            .into());
        }
        let distributions = workers.iter().map(|worker| worker.distribution()).collect_vec();
        // Success-probability is best-shot on whether a score reaches the threshold.
        let as_best_shot = |own: &Distribution| match &self.threshold {
            Some(at) => Steps::of(&own.map_values(|value| usize::from(value >= at).into())),
            None => Steps::of(own),
        };
        let steps = distributions.iter().map(as_best_shot).collect_vec();
        self.refuse_too_large(&steps)?;
        let rows = self.sizes.iter().copied().cartesian_product(Score::STANDARD).collect_vec();
        let ranks = in_parallel(self.threads, &rows, |(k, score)| self.ranks(&distributions, score, *k))?;

        let tasks = in_parallel(self.threads, &(0..self.samples.div_ceil(SAMPLES_A_TASK)).collect_vec(), |&task| {
            let samples = SAMPLES_A_TASK.min(self.samples - task * SAMPLES_A_TASK);
            let totals = self.sample(task, samples, &steps, &rows, &ranks);
            progress(samples);
            interrupt.during(TooLarge::unless_interrupted).map(|()| totals)
        })?;
        let mut totals = vec![Totals::default(); rows.len()];
        for task in tasks {
            totals.iter_mut().zip(task).for_each(|(total, later)| total.add(later));
        }
        let comparisons =
            in_parallel(self.threads, &rows.into_iter().zip(totals).collect_vec(), |((k, score), totals)| {
                self.compare(*k, score.clone(), totals.clone(), &workers)
            });
        Ok(Results {
            design: self.clone(),
            workers: workers.len(),
            comparisons: comparisons?,
            warning: self.idle_threshold(&workers),
        })
    }

    fn idle_threshold(&self, workers: &[&Worker]) -> Option<String> {
        let at = self.threshold.as_ref()?;
        let (least, most) = workers.iter().flat_map(|worker| &worker.scores).minmax().into_option()?;
        let outcome = match () {
            () if most < at => "nobody ever succeeds",
            () if least >= at => "everybody always succeeds",
            () => return None,
        };
        let [at, least, most] = [at, least, most].map(Rational::approx);
        Some(format!(
            "{outcome}, so every ratio is 1: the threshold is {at}, and the scores of the workers kept run from {least} \
             to {most}; set --threshold"
        ))
    }

    fn teams(&self) -> impl Iterator<Item = usize> + '_ {
        (0..1usize << self.pool).filter(|team| self.sizes.contains(&(team.count_ones() as usize)))
    }

    fn refuse_too_large(&self, steps: &[Steps]) -> Result<(), TooLarge> {
        let way_round = "use a smaller --pool, fewer --samples or fewer team sizes, or round the scores";
        let refuse = |work: String, limit: String| Err(TooLarge::new(work, limit, way_round));
        if self.pool > MAX_LISTED_INDIVIDUALS || self.samples > MAX_SAMPLES {
            let limit = format!("{MAX_SAMPLES} pools of {MAX_LISTED_INDIVIDUALS}");
            return refuse(format!("{} pools of {} are asked for", self.samples, self.pool), limit);
        }
        let distinct = steps.iter().flat_map(|steps| steps.0.iter().map(|step| step.0.to_bits())).unique().count();
        let levels =
            distinct.min(steps.iter().map(|steps| steps.0.len()).sum::<usize>() * self.pool / steps.len()) as f64;
        let table = levels * (2usize << self.pool.div_ceil(2)) as f64;
        let work = (table + (levels + 16.0) * self.teams().count() as f64) * self.samples as f64;
        match () {
            () if work > MAX_STEPS => {
                refuse(format!("the pools take about {work:.1e} steps"), format!("{MAX_STEPS:e}"))
            }
            () if table > MAX_TABLE => {
                refuse(format!("a pool takes about {table:.1e} numbers"), format!("{MAX_TABLE:e}"))
            }
            () => Ok(()),
        }
    }

    /// Each worker's place by exact score, the best being 0, with equal scores sharing a place.
    fn ranks(&self, distributions: &[Distribution], score: &Score, k: usize) -> Result<Vec<usize>, TooLarge> {
        let production = self.production();
        let exact = |own: &Distribution| {
            let model = Expectations::new(&production, std::slice::from_ref(own), Precision::Exact);
            Ok(score.of_everyone(&model, k, Precision::Exact)?[0].as_rational().cloned())
        };
        let scores: Vec<Option<Rational>> = distributions.iter().map(exact).collect::<Result<_, TooLarge>>()?;
        let falling = scores.iter().sorted().rev().collect_vec();
        Ok(scores.iter().map(|own| falling.partition_point(|&other| other > own)).collect())
    }

    /// A pool is in random order, and the earlier member wins a tie.
    fn sample(
        &self,
        task: usize,
        samples: usize,
        steps: &[Steps],
        rows: &[(usize, Score)],
        ranks: &[Vec<usize>],
    ) -> Vec<Totals> {
        let mut choices = Choices::from_seed(Choices::from_seed(self.seed).below(usize::MAX).wrapping_add(task) as u64);
        let (mut totals, mut pool, teams) =
            (vec![Totals::default(); rows.len()], Pool::default(), self.teams().collect_vec());
        for _ in 0..samples {
            let members = std::iter::repeat_with(|| choices.below(steps.len())).unique().take(self.pool).collect_vec();
            pool.fill(&members.iter().map(|&worker| &steps[worker]).collect_vec());
            let mut optima = vec![0.0f64; self.pool + 1];
            for &team in &teams {
                optima[team.count_ones() as usize] = optima[team.count_ones() as usize].max(pool.utility(team));
            }
            for ((k, _), rank, total) in itertools::izip!(rows, ranks, &mut totals) {
                let chosen =
                    (0..self.pool).sorted_by_key(|&place| rank[members[place]]).take(*k).map(|place| 1 << place).sum();
                let (utility, optimum) = (pool.utility(chosen), optima[*k]);
                let ratio = if optimum > 0.0 { utility / optimum } else { 1.0 };
                let is_worst = total.worst.as_ref().is_none_or(|(worst, _)| ratio < *worst);
                total.add(Totals { ratio, utility, optimum, worst: is_worst.then(|| (ratio, members.clone())) });
            }
        }
        totals
    }

    fn compare(
        &self,
        k: usize,
        score: Score,
        totals: Totals,
        workers: &[&Worker],
    ) -> Result<Comparison, ExperimentError> {
        let members =
            totals.worst.into_iter().flat_map(|(_, members)| members).map(|place| workers[place]).collect_vec();
        let individuals = members.iter().map(|worker| worker.distribution()).collect();
        let instance = Instance::bounded(Utility::Stochastic { production: self.production(), individuals }, k);
        let conjecture = Conjecture::new(&format!("u({score}) >= u(opt)")).map_err(InputError::new)?;
        let mut worst_pool = Finding::new(&conjecture, instance.into(), Role::Worst, Some(self.seed))?;
        worst_pool.names = members.iter().map(|worker| worker.name.clone()).collect();
        let sides = worst_pool
            .report
            .sides
            .as_ref()
            .and_then(|(chosen, _, optimum)| chosen.as_rational().zip(optimum.as_rational()));
        let (chosen, optimum) = sides.ok_or_else(|| {
            InputError::new(format!("the worst pool has no exact ratio: {}", worst_pool.report.reason))
        })?;
        let worst_ratio = if optimum.is_zero() { Rational::ONE } else { chosen / optimum };
        let [mean_ratio, mean_utility, mean_optimum] =
            [totals.ratio, totals.utility, totals.optimum].map(|sum| sum / self.samples as f64);
        Ok(Comparison { k, score, mean_ratio, mean_utility, mean_optimum, worst_ratio, worst_pool })
    }
}
