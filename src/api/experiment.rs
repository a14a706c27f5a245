//! The paper's section 6 on a file of scores.

use std::path::Path;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;

use super::answer::named;
use super::input::encoding;
use super::{Answer, Context, Error, Status};
use crate::experiment::{Comparison, Design, ExperimentError, Layout, Scores};
use crate::input::sheet::Mark;
use crate::model::display_name;
use crate::number::Rational;
use crate::report::experiment as render;

options! {
    /// How to read a file of scores, and which pools of workers to draw from it.
    ///
    /// ```
    /// use teamcheck::api::{Context, Experiment};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("scores.csv");
    /// std::fs::write(&file, "name,points\nann,95\nann,40\nbob,70\nbob,70\ncat,10\ncat,99\n")?;
    ///
    /// let options = Experiment::default().worker_column("name").score_columns(vec!["points".into()]).wide(false);
    /// let options = options.keep_totals(false).decimal("point").encoding("utf-8").min_scores(2);
    /// let options = options.production("success").threshold(90.into());
    /// let options = options.pool(3).k(vec![2]).samples(5).seed(1).threads(1);
    /// assert_eq!(Context::new().experiment(&file, &options)?.value().len(), 3); // One for each test score.
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Experiment {
        /// What a team is worth: `best-shot`, its expected best score, which is the default; or `success`, the
        /// probability that some member reaches the threshold.
        production: &str => String,
        /// The least score that is a success: 90 by default.
        threshold: Rational => Rational,
        /// Keep the workers with at least this many scores: 20 by default.
        min_scores: usize => usize,
        /// The workers in a pool: 10 by default.
        pool: usize => usize,
        /// The pools to draw: 10,000 by default.
        samples: usize => usize,
        /// The team sizes: by default from 1 to the pool's size.
        k: Vec<usize> => Vec<usize>,
        /// One seed gives one result, on any number of threads.
        seed: u64 => u64,
        /// How many threads to use: by default one a core.
        threads: usize => usize,
        /// The workers' column, by name or by number from 1.
        worker_column: &str => String,
        /// The columns of scores, by name or by number from 1.
        score_columns: Vec<String> => Vec<String>,
        /// Take each column of numbers for a task.
        wide: bool => bool,
        /// Keep rows called Total, Average or the like, as workers.
        keep_totals: bool => bool,
        /// The decimal mark: `point` or `comma`.
        decimal: &str => String,
        /// The file's encoding, such as `windows-1250`.
        encoding: &str => String,
    }
}

impl Experiment {
    /// The design that was asked for, and the one with the other production function.
    fn designs(&self) -> Result<[Design; 2], Error> {
        let (pool, threshold) = (self.pool.unwrap_or(10), self.threshold.clone().unwrap_or(90.into()));
        let (min_scores, samples) = (self.min_scores.unwrap_or(20), self.samples.unwrap_or(10_000));
        let sizes =
            self.k.clone().unwrap_or_else(|| (1..=pool.min(64)).collect()).into_iter().sorted().dedup().collect_vec();
        if let Some(k) = sizes.iter().find(|&&k| k > pool) {
            return Err(Error::usage(format!(
                "a team of {k} cannot come from a pool of {pool}; lower -k or raise --pool"
            )));
        } else if threshold.is_negative() {
            return Err(Error::usage("--threshold must not be negative"));
        } else if [min_scores, samples, sizes.first().copied().unwrap_or(0)].contains(&0) {
            return Err(Error::usage("every count and team size must be at least 1"));
        }
        let is_success =
            named("the production", &[("best-shot", false), ("success", true)], &self.production)? == Some(true);
        let (seed, threads) = (self.seed.unwrap_or(1), self.threads.unwrap_or(0));
        let design = |has_threshold: bool| Design {
            threshold: has_threshold.then(|| threshold.clone()),
            min_scores,
            pool,
            samples,
            sizes: sizes.clone(),
            seed,
            threads,
        };
        Ok([is_success, !is_success].map(design))
    }
}

impl Context {
    /// Compares each test score's team with the best team of each pool, and saves the worst pools.
    ///
    /// ```
    /// use teamcheck::api::{Context, Experiment};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("scores.csv");
    /// std::fs::write(&file, "worker,score\nann,95\nann,40\nbob,70\nbob,70\n")?;
    /// let options = Experiment::default().min_scores(2).pool(2).k(vec![1]).samples(1);
    /// assert!(Context::new().experiment(&file, &options)?.to_string().contains("replication"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn experiment(&self, file: &Path, options: &Experiment) -> Result<Answer<Vec<Comparison>>, Error> {
        self.store.probe()?;
        let ([design, other_design], name) = (options.designs()?, display_name(file));
        let layout = Layout {
            worker_column: options.worker_column.clone(),
            score_columns: options.score_columns.clone().unwrap_or_default(),
            wide: options.wide == Some(true),
            keep_totals: options.keep_totals == Some(true),
            decimal: named("decimal", &Mark::NAMES, &options.decimal)?,
            encoding: encoding(&options.encoding)?,
        };
        let (scores, warn) =
            (Scores::read(file, &layout)?, |warning: &String| self.note(format!("warning: {name}: {warning}")));
        scores.warnings.iter().for_each(warn);
        let run = |design: &Design| {
            let done = AtomicUsize::new(0);
            let progress = |pools: usize| {
                self.progress(format!("{} of {} pools", done.fetch_add(pools, Relaxed) + pools, design.samples))
            };
            design.run(&scores, &self.interrupt, &progress).map_err(|error| match error {
                ExperimentError::Input(error) => Error::from(error).about(&name),
                ExperimentError::TooLarge(limit) => Error::from(limit).about(&name),
            })
        };
        let results = run(&design)?;
        results.warning.iter().for_each(warn);
        let (other, worst) = (self.html.as_ref().map(|_| run(&other_design)).transpose()?, render::worst_of(&results));
        let save = |(place, one): (usize, &Comparison)| {
            let is_kept = one.worst_ratio < Rational::ONE || Some(place) == worst;
            is_kept.then(|| one.worst_pool.keep(&self.store).map(|files| files.own)).transpose()
        };
        let files: Vec<_> = results.comparisons.iter().enumerate().map(save).try_collect()?;
        let (text, json) = (render::text(&scores, &results, &files), render::json(&scores, &results, &files));
        let title = file.file_name().unwrap_or_default().to_string_lossy();
        let page = || render::page(&title, &scores, &results, other.as_ref().unwrap_or(&results), &files).finish();
        let answer =
            self.beside(Answer { value: (), text, json, status: Status::AsExpected }, self.html.as_deref(), page);
        Ok(answer.with(results.comparisons))
    }
}
