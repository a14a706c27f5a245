//! The search for an algorithm's worst case, and its result.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::branching::Search;
use super::listing::{Listing, Path, list};
use super::program::Programs;
use super::progress::{Progress, Watch, Watcher};
use super::rerun::{Rerun, Tested, inside, random_point};
use super::shorten::shorten;
use super::{Refusal, Witness, WorstCaseError};
use crate::algorithm::{Algorithm, AlgorithmError, Problem, Tuned};
use crate::generate::Choices;
use crate::kernel::{About, Certificate, Chooser, Node, Question, Setting, Subtrees, Theorem, check};
use crate::linear::Unknown;
use crate::model::{Instance, Team, Utility, locked};
use crate::number::Rational;

/// An algorithm's exact worst ratio in a setting. Its certificate has been checked, and its witness has been run.
///
/// For one's own algorithm, the ratio is that of the decision tree that was recorded from it. That the code follows the
/// tree on every instance is assumed, and is tested on some hundreds.
///
/// ```
/// use teamcheck::{Rational, Setting, WorstCase, WorstCaseSearch};
///
/// let found = WorstCaseSearch::new(&Setting::cardinality(3, 2)).run_named("greedy")?;
/// assert_eq!((found.ratio(), found.witness().individuals()), (&Rational::new(3, 4), 3));
/// assert!(found.is_attained() && found.theorem().assumptions().is_empty() && found.explain().contains("3/4"));
///
/// let folder = tempfile::tempdir()?;
/// assert!(found.save(folder.path())?.iter().all(|file| file.exists()));
/// assert!(WorstCase::plot(&[found]).contains("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct WorstCase {
    theorem: Theorem,
    pub(crate) witness: Witness,
    pub(crate) paths: u64,
    /// A built-in algorithm needs no test, since the kernel compares it with the tree.
    pub(crate) tested: Option<Tested>,
}

impl WorstCase {
    /// The greatest ρ with u(S) ≥ ρ u(T) in expectation, where S is the algorithm's team and T is any rival: by
    /// default, any feasible team. With prices, it is u(S) - c(S) ≥ ρ u(T) - c(T).
    pub fn ratio(&self) -> &Rational {
        self.claim().2
    }

    /// What the kernel found to be proved: that no instance is below the ratio.
    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    pub(crate) fn claim(&self) -> (&Chooser, &Setting, &Rational) {
        let About::Algorithm(chooser, setting, ratio) = &self.theorem.question().0 else {
            unreachable!("it is made so")
        };
        (chooser, setting, ratio)
    }

    /// False where strict comparisons let the ratio be approached but not reached.
    pub fn is_attained(&self) -> bool {
        self.witness.ratio == *self.ratio()
    }

    /// An instance with the ratio or, if none has it, with one at most 1/1000 above it.
    pub fn witness(&self) -> &Instance {
        &self.witness.instance
    }
}

/// The options of a search for a worst case.
///
/// ```
/// use teamcheck::{Problem, Rational, Setting, Team, WorstCaseSearch};
///
/// let search = WorstCaseSearch::new(&Setting::cardinality(2, 1)).patience(None);
/// let first = |_: &Problem| Team::from_iter([0]);
/// assert_eq!(search.run(first)?.ratio(), &Rational::ZERO);
/// assert!(search.run_or_refuse(|p: &Problem| Team::from_iter(0..p.n())).is_err());
/// assert!(search.watch(|_| false).run_named_or_refuse("greedy").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct WorstCaseSearch {
    setting: Setting,
    parameter: Option<(String, Rational)>,
    watcher: Watcher,
    patience: Option<Duration>,
    merges: bool,
}

/// Counts the starts and the ends of an algorithm's runs, so that the count is odd while one is under way.
struct Watched<A> {
    algorithm: A,
    beats: Arc<AtomicU64>,
}

impl<A: Algorithm> Algorithm for Watched<A> {
    fn name(&self) -> &str {
        self.algorithm.name()
    }

    fn select(&self, problem: &Problem) -> Team {
        self.beats.fetch_add(1, Relaxed);
        let team = self.algorithm.select(problem);
        self.beats.fetch_add(1, Relaxed);
        team
    }
}

/// The exact worst case of an algorithm, over every function of the setting and every tie-break.
///
/// ```
/// use teamcheck::{Problem, Rational, Setting, Team, worst_case};
///
/// let at_random = |p: &Problem| Team::from_iter(p.random(0..p.n()));
/// assert_eq!(worst_case(at_random, &Setting::cardinality(3, 1))?.ratio(), &Rational::new(1, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn worst_case(algorithm: impl Algorithm + 'static, setting: &Setting) -> Result<WorstCase, WorstCaseError> {
    WorstCaseSearch::new(setting).run(algorithm)
}

impl WorstCaseSearch {
    /// A search over this setting, with no time limit.
    pub fn new(setting: &Setting) -> Self {
        Self {
            setting: setting.clone(),
            parameter: None,
            watcher: Arc::new(|_| true),
            patience: Some(Duration::from_secs(10)),
            merges: true,
        }
    }

    /// Sets a parameter of the built-in algorithm, such as `epsilon`. `teamcheck algorithms` lists them.
    ///
    /// ```
    /// use teamcheck::{Rational, Setting, WorstCaseSearch};
    ///
    /// let search = WorstCaseSearch::new(&Setting::cardinality(3, 2)).parameter("sample", 2);
    /// assert_eq!(search.run_named("stochastic-greedy")?.ratio(), &Rational::new(5, 6));
    /// # Ok::<(), teamcheck::WorstCaseError>(())
    /// ```
    #[must_use]
    pub fn parameter(self, name: &str, value: impl Into<Rational>) -> Self {
        Self { parameter: Some((name.into(), value.into())), ..self }
    }

    /// The closure is called often. The search stops, unfinished, once it gives false.
    #[must_use]
    pub fn watch(self, watcher: impl Fn(&Progress) -> bool + Send + Sync + 'static) -> Self {
        Self { watcher: Arc::new(watcher), ..self }
    }

    /// How long the algorithm may run between two comparisons or random choices before it is treated as an endless
    /// loop: 10 s by default. Its thread is then left behind. With `None`, it runs on the caller's thread, with no such
    /// limit.
    #[must_use]
    pub fn patience(self, patience: Option<Duration>) -> Self {
        Self { patience, ..self }
    }

    #[cfg(test)]
    pub(super) fn merging(self, merges: bool) -> Self {
        Self { merges, ..self }
    }

    /// Finds the worst case of an algorithm of one's own.
    pub fn run(&self, algorithm: impl Algorithm + 'static) -> Result<WorstCase, WorstCaseError> {
        self.run_or_refuse(algorithm).map_err(|refusal| refusal.error)
    }

    /// As [`Self::run`], but a failure of the algorithm comes with an instance.
    pub fn run_or_refuse(&self, algorithm: impl Algorithm + 'static) -> Result<WorstCase, Refusal> {
        let path = Path::default();
        self.watched(algorithm, path.clone()).map_err(|refusal| match refusal.error {
            WorstCaseError::Algorithm(_) => Refusal { instance: Some(self.instance_on(&path).into()), ..refusal },
            _ => refusal,
        })
    }

    fn instance_on(&self, path: &Path) -> Instance {
        let path = locked(path).clone();
        let has_prices =
            path.iter().flat_map(|one| one.form.terms()).any(|(unknown, _)| matches!(unknown, Unknown::Price(_)));
        let setting = Setting { has_prices, ..self.setting.clone() };
        let programs = || Programs::new(&setting, Watch::new(Arc::new(|_| true), Arc::default()).into());
        let point = (!path.is_empty()).then(|| inside(&programs(), &path).ok().flatten()).flatten();
        setting.instance(
            &point.unwrap_or_else(|| random_point(&setting, &mut Choices::from_seed(1), 0)),
            false,
            Utility::Table,
        )
    }

    fn watched(&self, algorithm: impl Algorithm + 'static, path: Path) -> Result<WorstCase, Refusal> {
        let beats = Arc::<AtomicU64>::default();
        if let Some((name, _)) = &self.parameter {
            return Err(WorstCaseError::Setting(format!("{name} goes only with a built-in algorithm")).into());
        }
        let Some(patience) = self.patience else { return self.search(&algorithm, None, beats, &path) };
        let ((sender, receiver), search, watched) =
            (channel(), self.clone(), Watched { algorithm, beats: beats.clone() });
        std::thread::spawn(move || sender.send(search.search(&watched, None, watched.beats.clone(), &path)).is_ok());
        let mut last = (0, Instant::now());
        let error = loop {
            match (receiver.recv_timeout(patience / 8), beats.load(Relaxed)) {
                (Ok(result), _) => return result,
                (Err(RecvTimeoutError::Disconnected), _) => {
                    break WorstCaseError::Unconfirmed("the search panicked".into());
                }
                (_, now) if now != last.0 || now % 2 == 0 => last = (now, Instant::now()),
                _ if last.1.elapsed() < patience => {}
                _ => break AlgorithmError::Endless(format!("one run has asked nothing new for {patience:?}")).into(),
            }
        };
        Err(error.into())
    }

    /// Finds the worst case of the algorithm with this name in `teamcheck algorithms`.
    pub fn run_named(&self, name: &str) -> Result<WorstCase, WorstCaseError> {
        self.run_named_or_refuse(name).map_err(|refusal| refusal.error)
    }

    /// As [`Self::run_named`], but a search that stops gives its bounds.
    pub fn run_named_or_refuse(&self, name: &str) -> Result<WorstCase, Refusal> {
        let tuned = self.built_in(name)?;
        self.search(&tuned, Some(&tuned), Arc::default(), &Path::default())
    }

    /// Fails unless it takes the setting and the parameter.
    pub(crate) fn built_in(&self, name: &str) -> Result<Tuned, WorstCaseError> {
        let parameter = self.parameter.as_ref().map(|(name, value)| (&**name, value));
        let tuned = Tuned::named(name, parameter).map_err(|error| WorstCaseError::Setting(error.to_string()))?;
        Ok(self.setting.validate(Some(tuned.entry)).map(|()| tuned)?)
    }

    pub(crate) fn setting(&self) -> &Setting {
        &self.setting
    }

    fn search(
        &self,
        algorithm: &dyn Algorithm,
        tuned: Option<&Tuned>,
        beats: Arc<AtomicU64>,
        path: &Path,
    ) -> Result<WorstCase, Refusal> {
        let (watch, mut setting) = (Arc::new(Watch::new(self.watcher.clone(), beats)), self.setting.clone());
        let mut find = || loop {
            setting.validate(tuned.map(|tuned| tuned.entry))?;
            locked(&watch.progress).at_least = (!setting.has_prices).then_some(Rational::ZERO);
            let programs = Programs::new(&setting, watch.clone());
            match list(algorithm, &setting, &programs, path, true)? {
                Some(listing) => return self.solve(algorithm, tuned, &setting, &programs, listing),
                None => setting.has_prices = true,
            }
        };
        find().map_err(|error: WorstCaseError| {
            let progress = locked(&watch.progress);
            let has_stopped = matches!(error, WorstCaseError::Unfinished { .. } | WorstCaseError::Setting(_));
            Refusal { bounds: progress.bounds().filter(|_| has_stopped && progress.lowest.is_some()), ..error.into() }
        })
    }

    fn solve(
        &self,
        algorithm: &dyn Algorithm,
        tuned: Option<&Tuned>,
        setting: &Setting,
        programs: &Programs,
        Listing { tree, paths, sampled, lowest }: Listing,
    ) -> Result<WorstCase, WorstCaseError> {
        programs.watch.report(|progress| progress.paths = paths)?;
        let subtrees = Subtrees::new(setting, &tree);
        let mut search = Search::new(setting, &subtrees, programs, self.merges);
        let bound = search.run(lowest)?;
        let (mut cases, mut steps, closed) = search.proof(&bound)?;
        let (point, most) = search.attain(&closed, &bound)?;
        let mut forms = tree.iter().flat_map(|node| if let Node::Branch(branch) = node { branch.forms() } else { &[] });
        let has_no_constant = forms.all(|form| form.coefficient(&Unknown::Unit).is_zero());
        let witness = Witness::confirm(
            algorithm,
            setting,
            setting.instance(&point, has_no_constant, Utility::plainest),
            &bound,
            &most,
        )?;
        let is_above = &|ratio: &Rational| *ratio > bound || *ratio == witness.ratio;
        let test = || Rerun { algorithm, setting, subtrees: &subtrees, is_above }.test(programs, &sampled);
        let tested = tuned.is_none().then(test).transpose()?;
        shorten(setting, programs, &bound, &mut cases)?;
        if self.merges {
            search.merge(&closed, &mut cases, &mut steps)?;
        }
        drop(search);
        let chooser =
            tuned.map_or_else(|| Chooser::Tree(algorithm.name().into()), |tuned| Chooser::BuiltIn(tuned.clone()));
        let theorem =
            check(Question(About::Algorithm(chooser, setting.clone(), bound)), Certificate { tree, cases, steps });
        let theorem = theorem.map_err(|rejection| WorstCaseError::Unconfirmed(rejection.to_string()))?;
        Ok(WorstCase { theorem, witness, paths, tested })
    }
}
