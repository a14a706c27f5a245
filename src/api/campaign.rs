//! Campaigns: `verify`, `search` and `merge`.

use std::ops::RangeInclusive;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use itertools::Itertools;
use serde_json::{Value, json};

use super::answer::named;
use super::claim::claims_named;
use super::verdicts::{Extras, search_answer, verify_answer};
use super::{Answer, Context, Error, Status};
use crate::claims::Claim;
use crate::generate::{CostKind, Functions, Narrowing, ProductionKind, Space, UtilityKind};
use crate::kernel::Setting;
use crate::language::FunctionClass;
use crate::model::ProductionFunction;
use crate::number::Rational;
use crate::paper::{PaperClaim, claim, claims, proved};
use crate::report::text::{command_on, count, counted};
use crate::search::{Search, Shard, Strategy, Summary, default_cases};
use crate::store::{self, Entry, Run, Stage, Stored, joined};

options! {
    /// The options of a campaign, which is a run of many generated test cases: its budget, and which instances it
    /// draws.
    ///
    /// ```
    /// use std::time::Duration;
    /// use teamcheck::api::{Campaign, Context};
    /// use teamcheck::{Conjecture, FunctionClass, Outcome, ProductionFunction, Rational, Setting, Space, Strategy};
    ///
    /// let budget = Campaign::default().cases(20).time_limit(Duration::from_secs(60)).seed(7).threads(1);
    /// let budget = budget.strategy(Strategy::Random).hooks(false).stats(true).shard("1/1");
    /// let best = ProductionFunction::from_fn([1, 2].map(Rational::from), 4, |x| x[x.len() - 1].clone())?;
    /// let small = || budget.clone().n(2..=3);
    /// let folder = tempfile::tempdir()?;
    /// let (context, claim) = (Context::new().save_in(folder.path()), Conjecture::new("u(opt) >= 0")?);
    /// for campaign in [
    ///     small().k(1..=2).utility("coverage").cost("cardinality"),
    ///     small().production("best-shot"),
    ///     small().own_production(best),
    ///     small().class(FunctionClass::Coverage),
    ///     small().curvature(Rational::new(1, 2)),
    ///     small().dr_ratio(Rational::new(1, 2)),
    ///     small().agents(2),
    ///     budget.clone().constraint(Setting::groups(&[2, 1])),
    /// ] {
    ///     assert_eq!(context.search(&claim, &campaign)?.value().outcome(), Outcome::Held);
    /// }
    ///
    /// let family = Space::family(|draw| {
    ///     teamcheck::Instance::from_table(vec![0.into(), draw.integer(0, 9).into()], 1).unwrap()
    /// });
    /// let own = Context::new().search(&claim, &Campaign::default().cases(20).family(family))?;
    /// assert_eq!(own.value().outcome(), Outcome::Held);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Campaign {
        /// The most cases for each claim.
        cases: u64 => u64,
        /// End after this long, shrinking included. With no number of cases, go on until then.
        time_limit: Duration => Duration,
        /// With no time limit, one seed gives one result on any number of threads.
        seed: u64 => u64,
        /// How many threads to use: by default one a core.
        threads: usize => usize,
        /// How to pick cases.
        strategy: Strategy => Strategy,
        /// Run one part of the campaign, such as `2/8`, for [`Context::merge`] to join.
        shard: &str => String,
        /// The number of individuals.
        n: RangeInclusive<usize> => RangeInclusive<usize>,
        /// The cardinality bound, or else the optimum's size.
        k: RangeInclusive<usize> => RangeInclusive<usize>,
        /// Only this family of utilities, such as `coverage`.
        utility: &str => String,
        /// Only this kind of cost, such as `cardinality`.
        cost: &str => String,
        /// Only this production function, such as `ces:3/2`.
        production: &str => String,
        /// Only this production function of one's own, as in [`Space::own_production`].
        own_production: ProductionFunction => ProductionFunction,
        /// The individuals, the constraint, the rivals and the agents of this setting, for every instance.
        constraint: Setting => Setting,
        /// Only functions of this class.
        class: FunctionClass => FunctionClass,
        /// As [`Setting::curvature`].
        curvature: Rational => Rational,
        /// As [`Setting::dr_ratio`].
        dr_ratio: Rational => Rational,
        /// Submodular welfare with this many agents. Then n counts the items.
        agents: usize => usize,
        /// One's own instances, from [`Space::family`], in place of the claim's space.
        family: Space => Space,
        /// Whether the answer of a search says what its instances were like.
        stats: bool => bool,
        /// With `false`, as [`Search::hooks`].
        hooks: bool => bool,
    }
}

impl Campaign {
    fn narrowing(&self) -> Result<Narrowing, Error> {
        if self.constraint.is_some() && (self.k.is_some() || self.cost.is_some()) {
            return Err(Error::usage(
                "groups, sizes, `feasible` and `against` cannot be combined with a further k or a kind of cost",
            ));
        } else if self.cases == Some(0) || self.threads.is_some_and(|threads| !(1..=1024).contains(&threads)) {
            return Err(Error::usage("a campaign needs at least one case, and from 1 to 1024 threads"));
        }
        if self.production.is_some() && self.own_production.is_some() {
            return Err(Error::usage("give a production function by name or as a table, and not both"));
        }
        let welfare = self.constraint.as_ref().filter(|setting| setting.agents.is_some());
        Ok(Narrowing {
            n: welfare.map(|setting| setting.items()..=setting.items()).or(self.n.clone()),
            k: self.k.clone(),
            utility: named("the utility", &UtilityKind::NAMES, &self.utility)?,
            cost: named("the cost", &CostKind::NAMES, &self.cost)?,
            production: self
                .production
                .as_deref()
                .map(str::parse)
                .transpose()
                .map_err(|error| Error::Space(error).about("--production"))?
                .or(self.own_production.clone().map(ProductionKind::Own)),
            constraint: self
                .constraint
                .clone()
                .filter(|_| welfare.is_none())
                .map(|setting| (setting.n, setting.constraint)),
        })
    }

    fn functions(&self) -> Result<Functions, Error> {
        let agents =
            self.agents.or(self.constraint.as_ref().and_then(|setting| setting.agents)).map(|count| [count; 2]);
        let (class, curvature, dr_ratio) =
            (self.class.unwrap_or_default(), self.curvature.clone(), self.dr_ratio.clone());
        let functions = Functions { class, curvature, dr_ratio, agents };
        let is_a_class = |kind: &String| {
            ["modular", "coverage"].contains(&&**kind) && self.class.is_none() && self.dr_ratio.is_none()
        };
        if functions != Functions::default() && (self.production.is_some() || !self.utility.iter().all(is_a_class)) {
            return Err(Error::usage(
                "a class, a curvature, a DR ratio or agents cannot be combined with a kind of utility or production",
            ));
        }
        Ok(functions)
    }

    fn against(&self) -> Option<Vec<usize>> {
        self.constraint.as_ref()?.against.clone()
    }

    fn entry<'a>(
        &self,
        claim: &'a dyn Claim,
        default_cases: u64,
        is_expected_to_fail: bool,
    ) -> Result<Entry<'a>, Error> {
        let budget = self.cases.unwrap_or(if self.time_limit.is_some() { u64::MAX } else { default_cases });
        let space = self.family.clone().unwrap_or_else(|| claim.space()).narrow(&self.narrowing()?)?;
        let space = Space { against: self.against(), ..space }.of_class(self.functions()?)?;
        Ok(Entry { claim, space, budget, is_expected_to_fail })
    }
}

/// A function may have changed since the last run. With this among its settings, a run takes up no earlier journal.
fn moment() -> Value {
    json!(format!("{:?}", SystemTime::now()))
}

fn summaries(results: Vec<Stored>) -> Vec<(String, Summary)> {
    results.into_iter().map(|result| (result.subject.to_string(), result.summary)).collect()
}

impl Context {
    /// `own` names the command, and whatever else of it decides the result.
    fn run(&self, campaign: &Campaign, entries: Vec<Entry>, own: Value) -> Result<Vec<Stored>, Error> {
        let (defaults, shard) =
            (Search::new(), campaign.shard.as_deref().map(str::parse).transpose().map_err(Error::Input)?);
        let search = Search {
            time_limit: campaign.time_limit,
            seed: campaign.seed.unwrap_or(defaults.seed),
            threads: campaign.threads.unwrap_or(defaults.threads),
            strategy: campaign.strategy.unwrap_or(defaults.strategy),
            shard: shard.unwrap_or(Shard::WHOLE),
            keeps_samples: self.html.is_some() || self.svg.is_some(),
            keeps_stats: campaign.stats == Some(true),
            uses_hooks: campaign.hooks != Some(false),
            interrupt: self.interrupt.clone(),
            ..defaults
        };
        let shared = json!({
            "cases": campaign.cases, "seconds": campaign.time_limit.map(|limit| limit.as_secs_f64()), "strategy": search.strategy,
            "space": format!("{:?}", campaign.narrowing()?),
        });
        let mut settings = joined(own, shared).as_object().cloned().unwrap_or_default();
        let unusual = [("stats", search.keeps_stats), ("no hooks", !search.uses_hooks)];
        settings.extend(unusual.into_iter().filter(|(_, is_on)| *is_on).map(|(name, _)| (name.into(), json!(true))));
        if campaign.functions()? != Functions::default() || campaign.against().is_some() {
            settings.insert("problem".into(), json!(format!("{:?}", (campaign.functions()?, campaign.against()))));
        }
        if campaign.family.is_some() {
            settings.insert("family at".into(), moment());
        }
        let show = |id: &str, stage: Stage| match stage {
            Stage::Searching(cases, budget) if campaign.cases.is_some() || campaign.time_limit.is_none() => {
                self.progress(format!("{} of {} cases: {id}", count(cases), count(budget)));
            }
            Stage::Searching(cases, _) => self.progress(format!("{} cases: {id}", count(cases))),
            Stage::Shrinking => self.progress(format!("shrinking: {id}")),
            Stage::Hung(saved) => {
                let file = command_on(" on", [saved]);
                self.note(format!("the candidate hung{}; shrinking that is slow, and Ctrl-C ends it", file.trim_end()));
            }
        };
        let results =
            Run { entries, search, settings, store: &self.store, is_shard: shard.is_some() }.carry_out(&show)?;
        if let (resumed @ 1.., Some(folder)) = (results.iter().map(|result| result.resumed).sum(), self.store.folder())
        {
            self.note(format!(
                "resumed: {} came from this campaign's journal in {}",
                counted(resumed, "case"),
                folder.display()
            ));
        }
        Ok(results)
    }

    fn verify_with(&self, results: &[Stored], extras: &Extras, seed: u64) -> Answer<()> {
        let (answer, page) = verify_answer(results, extras, seed, self.explains);
        self.beside(self.beside(answer, self.html.as_deref(), page), self.svg.as_deref(), || {
            extras.figure(results).svg()
        })
    }

    /// Tests these built-in claims, or with none all of them, and gives each one's name and summary. It also checks the
    /// certificates under the folder `counterexamples`. With [`Self::explain`], every claim has its own row.
    /// With no names and one's own production function, it tests the claims about scores that are not for one function.
    pub fn verify(&self, names: &[String], campaign: &Campaign) -> Result<Answer<Vec<(String, Summary)>>, Error> {
        let named: Vec<&PaperClaim> = names.iter().map(|id| claims_named(id)).flatten_ok().try_collect()?;
        let mut chosen = claims();
        chosen.retain(|claim| named.is_empty() || named.iter().any(|other| other.id == claim.id));
        let is_whole_paper = named.is_empty() && campaign.own_production.is_none();
        chosen.retain(|claim| is_whole_paper || !named.is_empty() || claim.suits_own_production());
        let entries = chosen
            .iter()
            .map(|&claim| campaign.entry(claim, claim.cases, !claim.is_expected_to_hold()))
            .try_collect()?;
        let gather = || Extras::gather(&chosen, is_whole_paper, Path::new(store::STORE), &self.interrupt);
        let gather = || if campaign.shard.is_some() { Ok(Extras::default()) } else { gather() };
        let own = json!({"command": "verify", "label": campaign.narrowing()?.label()});
        let (extras, results) = std::thread::scope(|scope| {
            let beside = (campaign.threads != Some(1)).then(|| scope.spawn(gather));
            let results = self.run(campaign, entries, own);
            (beside.map_or_else(gather, |thread| thread.join().unwrap_or_else(|panic| resume_unwind(panic))), results)
        });
        let (extras, results) = (extras?, results?);
        let mut answer = self.verify_with(&results, &extras, campaign.seed.unwrap_or(1));
        if campaign.own_production.is_some() {
            answer.text += "The production function was tested only on its table. Off that, its conditions and the claims may fail.\n";
        }
        Ok(answer.with(summaries(results)))
    }

    /// Looks for a counterexample to one claim, or else for the case closest to one.
    pub fn search(&self, chosen: &dyn Claim, campaign: &Campaign) -> Result<Answer<Summary>, Error> {
        let built_in = claim(chosen.id()).filter(|_| chosen.wording().is_none());
        let entry = campaign.entry(chosen, built_in.map_or(default_cases(chosen), PaperClaim::search_cases), false)?;
        let (under_test, mut own) = (chosen.candidate(), json!({"command": "search"}));
        let program = under_test.and_then(|one| one.implementation.command().zip(one.implementation.time_limit()));
        if let Some((command, limit)) = program {
            let draws = under_test.map(|one| &one.draws);
            let files = store::program_fingerprint(command);
            own = joined(
                own,
                json!({"candidate": command, "candidate's files": files, "timeout": limit.as_secs_f64(), "draws": draws}),
            );
        } else if under_test.is_some() || (built_in.is_none() && chosen.wording().is_none()) {
            own["function at"] = moment();
        }
        let mut results = self.run(campaign, vec![entry], own)?;
        let (answer, page) = search_answer(&results, campaign.seed.unwrap_or(1));
        Ok(self.beside(answer, self.html.as_deref(), page).with(results.remove(0).summary))
    }

    /// Joins the parts of a campaign that was split with [`Campaign::shard`]. Each part left a journal, its log of
    /// finished work, under one of these folders.
    ///
    /// ```
    /// use teamcheck::api::{Campaign, Context};
    ///
    /// let (folder, campaign) = (tempfile::tempdir()?, Campaign::default().cases(20).n(2..=3));
    /// for shard in ["1/2", "2/2"] {
    ///     Context::new().save_in(folder.path()).verify(&["thm1".into()], &campaign.clone().shard(shard))?;
    /// }
    /// let merged = Context::new().merge(&[folder.path().into()])?;
    /// let whole = Context::new().search(teamcheck::claim("thm1").unwrap(), &campaign)?;
    /// assert_eq!(merged.value()[0].1.decided(), whole.value().decided());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn merge(&self, folders: &[PathBuf]) -> Result<Answer<Vec<(String, Summary)>>, Error> {
        let merged = store::merge(folders, &self.store)?;
        let mut answer = if merged.is_verify {
            let ids = merged.results.iter().map(|result| result.subject.to_string()).collect_vec();
            let extras = Extras { proved: proved(&ids.iter().map(String::as_str).collect_vec()), ..Extras::default() };
            self.verify_with(&merged.results, &extras, merged.seed)
        } else {
            let (answer, page) = search_answer(&merged.results, merged.seed);
            self.beside(answer, self.html.as_deref(), page)
        };
        answer.json["shards"] = json!(merged.shards);
        for (state, shards) in [("missing", &merged.missing), ("unfinished", &merged.unfinished)] {
            answer.json[state] = shards.iter().map(Shard::to_string).collect();
            match &shards[..] {
                [] => {}
                [shard] => answer.text += &format!("Shard {shard} is {state}.\n"),
                _ => answer.text += &format!("Shards {} are {state}.\n", shards.iter().join(", ")),
            }
        }
        if merged.missing.is_empty() && merged.unfinished.is_empty() {
            answer.text += &format!("All {} merged.\n", counted(merged.shards, "shard"));
        } else if answer.status == Status::AsExpected {
            answer.status = Status::NoAnswer;
        }
        Ok(answer.with(summaries(merged.results)))
    }
}
