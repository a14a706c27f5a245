//! Exact worst cases: of any built-in algorithm by its decision tree, and of greedy by its reduced LP.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use super::{Answer, Context, Error, Status};
use crate::conjecture::Conjecture;
use crate::kernel::{CostClass, GreedySetting, Setting, Theorem};
use crate::model::Instance;
use crate::number::{Rational, Real};
use crate::proof::algorithm::{WorstCase, WorstCaseSearch};
use crate::proof::greedy;
use crate::report::sweep::Curve;
use crate::report::worst_case::Solved;
use crate::report::{algorithm, worst_case};
use crate::search::{Finding, Role};
use crate::store::{Saved, class_name};

options! {
    /// The costs that greedy is tried under. By default there is a cardinality bound.
    ///
    /// ```
    /// use teamcheck::api::{Context, GreedyCosts};
    ///
    /// let costs = GreedyCosts::default().a(vec![2.into(), 10.into()]).kind("linear");
    /// let answer = Context::new().greedy_worst_cases(&[3], &[2], &costs, None)?;
    /// assert!(answer.value()[0].ratio() < answer.value()[1].ratio());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    GreedyCosts {
        /// Values of u*/c*, the optimum's utility over its cost.
        a: Vec<Rational> => Vec<Rational>,
        /// `cardinality`, `linear`, or `convex`, which is the default where there is an a.
        kind: &str => String,
    }
}

pub(super) fn cost_class(kind: Option<&str>, a: Option<Rational>) -> Result<CostClass, Error> {
    let (kind, has_a) = (kind.unwrap_or(if a.is_some() { "convex" } else { "cardinality" }), a.is_some());
    CostClass::named(kind, a).ok_or_else(|| {
        Error::usage(match kind {
            "cardinality" if has_a => "a cardinality bound has no finite a; leave out --a",
            "convex" | "linear" => "a convex or linear cost needs --a, the value of u*/c*",
            _ => "the kind of cost is cardinality, convex or linear",
        })
    })
}

/// Greedy's exact worst ratio at one size.
///
/// ```
/// use teamcheck::Rational;
/// use teamcheck::api::{Context, GreedyCosts};
///
/// let answer = Context::new().greedy_worst_cases(&[3], &[2], &GreedyCosts::default(), None)?;
/// let found = &answer.value()[0];
/// assert_eq!((found.ratio(), found.witness().individuals()), (&Rational::new(3, 4), 3));
/// assert_eq!(found.theorem().question().constant(), Some(found.ratio()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct GreedyWorstCase(greedy::WorstCase);

impl GreedyWorstCase {
    /// The least share of the optimal profit that greedy earns.
    pub fn ratio(&self) -> &Rational {
        self.0.claim().1
    }

    /// The checked proof that no instance has a lower ratio.
    pub fn theorem(&self) -> &Theorem {
        &self.0.theorem
    }

    /// An instance with the ratio.
    pub fn witness(&self) -> &Instance {
        &self.0.witness
    }
}

impl Context {
    /// The worst case of a built-in algorithm in each setting, saved. The time limit is for all of them together. If
    /// only some are finished, the answer has those, and its status says so.
    pub fn worst_cases(
        &self,
        name: &str,
        settings: &[Setting],
        limit: Option<Duration>,
    ) -> Result<Answer<Vec<WorstCase>>, Error> {
        self.sweep(name, &settings.iter().map(WorstCaseSearch::new).collect_vec(), limit)
    }

    /// As [`Self::worst_cases`], for searches, which may set the algorithm's parameter. [`Self::svg`] plots the ratios.
    ///
    /// ```
    /// use teamcheck::api::Context;
    /// use teamcheck::{Setting, WorstCaseSearch};
    ///
    /// let searches = [1, 2, 3, 4].map(|k| WorstCaseSearch::new(&Setting::cardinality(5, k)));
    /// assert!(Context::new().sweep("reverse-greedy", &searches, None)?.to_string().contains("the ratio is k/4"));
    /// # Ok::<(), teamcheck::api::Error>(())
    /// ```
    pub fn sweep(
        &self,
        name: &str,
        searches: &[WorstCaseSearch],
        limit: Option<Duration>,
    ) -> Result<Answer<Vec<WorstCase>>, Error> {
        searches.iter().try_for_each(|search| search.built_in(name).map(drop))?;
        let interrupt = self.interrupt.within(limit);
        let (all, unfinished) = self.in_turn(searches, |search| {
            let (context, interrupt, about) = (self.clone(), interrupt.clone(), search.setting().to_string());
            let watched = search.clone().watch(move |progress| {
                context.progress(format!("{about}: {progress}"));
                !interrupt.is_due()
            });
            let found =
                watched.run_named_or_refuse(name).map_err(|refusal| Error::from(refusal).about(search.setting()))?;
            Ok((found.keep(&self.store)?, found))
        })?;
        Ok(self.report_worst_cases(all, unfinished))
    }

    /// The results up to the first failure, and that failure if any came before it.
    fn in_turn<S, T>(
        &self,
        settings: &[S],
        solve: impl Fn(&S) -> Result<T, Error>,
    ) -> Result<(Vec<T>, Option<Error>), Error> {
        self.store.probe()?;
        let mut all = Vec::new();
        for setting in settings {
            match solve(setting) {
                Ok(result) => all.push(result),
                Err(error) if all.is_empty() => return Err(error),
                Err(error) => return Ok((all, Some(error))),
            }
        }
        Ok((all, None))
    }

    /// Saves and reports a worst case that [`WorstCaseSearch`] found, such as that of one's own algorithm.
    ///
    /// ```
    /// use teamcheck::api::{Context, GreedyCosts};
    /// use teamcheck::{Setting, WorstCaseSearch};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let (page, plot) = (folder.path().join("report.html"), folder.path().join("ratios.svg"));
    /// let context = Context::new().save_in(folder.path()).html(Some(page.clone())).svg(Some(plot.clone()));
    /// let [one, two] = [1, 2].map(|k| WorstCaseSearch::new(&Setting::cardinality(3, k)).run_named("greedy").unwrap());
    ///
    /// assert!(context.keep_worst_case(two.clone())?.to_string().contains("3/4"));
    /// assert_eq!(context.keep_worst_cases(vec![one, two.clone()])?.value().len(), 2);
    /// assert!(page.exists() && plot.exists());
    /// let reduced = context.greedy_worst_cases(&[3], &[2], &GreedyCosts::default(), None)?;
    /// assert_eq!(reduced.value()[0].ratio(), two.ratio());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn keep_worst_case(&self, found: WorstCase) -> Result<Answer<Vec<WorstCase>>, Error> {
        self.keep_worst_cases(vec![found])
    }

    /// As [`Self::keep_worst_case`] for several, with a formula and a plot as in [`Self::sweep`].
    pub fn keep_worst_cases(&self, all: Vec<WorstCase>) -> Result<Answer<Vec<WorstCase>>, Error> {
        let kept = all.into_iter().map(|found| found.keep(&self.store).map(|files| (files, found))).try_collect()?;
        Ok(self.report_worst_cases(kept, None))
    }

    fn report_worst_cases(
        &self,
        all: Vec<([Saved; 2], WorstCase)>,
        unfinished: Option<Error>,
    ) -> Answer<Vec<WorstCase>> {
        let all = all.into_iter().map(|(files, found)| (found, files)).collect_vec();
        let (curve, results) =
            (Curve::of(all.iter().map(|(found, _)| found)), all.iter().map(algorithm::json).collect());
        let proofs = all.iter().map(|(found, _)| found.explain());
        let answer = self.table(algorithm::text(&all, &curve), results, proofs, &curve, unfinished);
        let answer = self.beside(answer, self.html.as_deref(), || algorithm::page(&all, &curve).finish());
        answer.with(all.into_iter().map(|(found, _)| found).collect())
    }

    /// A single result's keys also stand at the top.
    fn table(
        &self,
        text: String,
        results: Vec<Value>,
        proofs: impl Iterator<Item = String>,
        curve: &Curve,
        unfinished: Option<Error>,
    ) -> Answer<()> {
        let proofs = proofs.take(if self.explains { usize::MAX } else { 0 }).map(|proof| format!("\n{proof}")).join("");
        let mut json = if let ([only], None) = (&results[..], &unfinished) { only.clone() } else { json!({}) };
        (json["results"], json["formula"]) = (results.into(), json!(curve.formula()));
        if self.explains {
            json["explanation"] = json!(proofs.trim_start());
        }
        if let Some(error) = &unfinished {
            self.note(format!("error: {error}"));
            json["error"] = json!(error.to_string());
        }
        let status = unfinished.map_or(Status::AsExpected, |error| error.status());
        self.beside(Answer { value: (), text: text + &proofs, json, status }, self.svg.as_deref(), || curve.svg())
    }

    /// Greedy's worst case over the monotone submodular utilities, for each n, k and cost, saved. It reaches further than
    /// [`Self::worst_cases`]. Pairs with k above n are left out, unless that leaves none.
    pub fn greedy_worst_cases(
        &self,
        n: &[usize],
        k: &[usize],
        costs: &GreedyCosts,
        limit: Option<Duration>,
    ) -> Result<Answer<Vec<GreedyWorstCase>>, Error> {
        let values = costs.a.iter().flatten().unique().cloned().map(Some).pad_using(1, |_| None);
        let costs: Vec<_> = values.map(|a| cost_class(costs.kind.as_deref(), a)).try_collect()?;
        let mut settings = iproduct!(n, k, costs).map(|(&n, &k, cost)| GreedySetting { n, k, cost }).collect_vec();
        if settings.iter().any(|setting| setting.k <= setting.n) {
            settings.retain(|setting| setting.k <= setting.n);
        }
        settings.iter().try_for_each(GreedySetting::validate)?;
        let interrupt = self.interrupt.within(limit);
        let (all, unfinished) = self.in_turn(&settings, |setting| {
            let (cases, done) = (setting.scenarios().len(), AtomicUsize::new(1));
            let progress = || self.progress(format!("{setting}: {} of {cases} cases", done.fetch_add(1, Relaxed)));
            let found =
                greedy::solve(setting, &interrupt, &progress).map_err(|error| Error::from(error).about(setting))?;
            self.keep_greedy(found)
        })?;
        let curve = Curve::of_greedy(all.iter().map(|one| (&one.found, &one.paper_bound.1)));
        let (results, proofs) =
            (all.iter().map(worst_case::json).collect(), all.iter().map(|one| one.found.theorem.explain()));
        let mut answer = self.table(worst_case::text(&all, &curve), results, proofs, &curve, unfinished);
        if all.iter().any(|one| Real::from(one.found.claim().1.clone()).at_least(&one.paper_bound.1) == Some(false)) {
            answer.status = Status::Violation;
        }
        let answer = self.beside(answer, self.html.as_deref(), || worst_case::page(&all, &curve).finish());
        Ok(answer.with(all.into_iter().map(|one| GreedyWorstCase(one.found)).collect()))
    }

    fn keep_greedy(&self, found: greedy::WorstCase) -> Result<Solved, Error> {
        let (setting, ratio) = found.claim();
        let bound = match setting.cost.a() {
            None => Conjecture::new(&format!("u(greedy) >= {ratio} * u(opt)")),
            Some(a) => Conjecture::read(
                &format!("p(greedy) >= {ratio} * p(opt)"),
                &[format!("a == {a}"), format!("k == {}", setting.k)],
                None,
            ),
        };
        let (finding, name) =
            (Finding::new(&bound?, found.witness.clone().into(), Role::Witness, None)?, class_name(setting));
        let certificate = self.store.write(&format!("certificate-{name}.json"), || found.theorem.to_json())?;
        let witness = finding.keep_as(&self.store, &format!("witness-{name}.json"))?;
        Ok(Solved { paper_bound: setting.paper_bound()?, found, finding, witness, certificate })
    }
}
