//! From the flags that state a problem to the settings of a worst case or of a campaign.

use itertools::{Itertools, iproduct};

use super::values::{Numbers, Sizes};
use super::{args, flags};
use crate::api::{self, Answer, Context, Error, GreedyCosts};
use crate::kernel::Setting;
use crate::number::Rational;
use crate::proof::algorithm::WorstCaseSearch;
use crate::store::FOUND;

const MAX_SETTINGS: usize = 2000;

impl flags::Out {
    pub(super) fn saving(&self, context: Context) -> Context {
        let is_off = std::env::var("TEAMCHECK_NO_SAVE").is_ok_and(|value| !["", "0", "false"].contains(&&*value));
        match &self.out {
            Some(folder) => context.save_in(folder),
            None if self.no_save || is_off => context,
            None => context.save_in(FOUND),
        }
    }
}

/// Each value, or `None` alone for a flag that is not given.
fn each<T: Clone>(values: Option<&[T]>) -> Vec<Option<T>> {
    values.map_or(vec![None], |values| values.iter().cloned().map(Some).collect())
}

fn sizes(given: &Option<Sizes>) -> Vec<Option<usize>> {
    each(given.as_ref().map(|all| &all.0[..]))
}

fn numbers(given: &Option<Numbers>) -> Vec<Option<Rational>> {
    each(given.as_ref().map(|all| &all.0[..]))
}

fn within_the_limit<T>(all: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
    let all = all.take(MAX_SETTINGS + 1).collect_vec();
    Some(all)
        .filter(|all| all.len() <= MAX_SETTINGS)
        .ok_or(Error::usage(format!("the limit is {MAX_SETTINGS} combinations of the flags' values")))
}

impl flags::Constraint {
    fn is_given(&self) -> bool {
        !self.groups.is_empty()
            || self.budget.is_some()
            || self.against_k.is_some()
            || self.feasible.is_some()
            || self.against.is_some()
    }

    /// One for each combination of values.
    fn settings(&self, n: Vec<Option<usize>>, k: Vec<Option<usize>>) -> Result<Vec<Setting>, Error> {
        let groups = self.groups.iter().map(|&size| size.into()).collect_vec();
        let one = |(n, k, budget, agents, against_k): (Option<usize>, _, _, _, Option<usize>)| {
            let setting = match (&self.feasible, budget, n, k, agents) {
                (Some(file), ..) => Setting::feasible_in(file, n)?,
                (_, Some(budget), ..) => Setting::knapsack(self.sizes.clone(), budget),
                _ if !groups.is_empty() => Setting::groups(&groups),
                (.., Some(n), _, Some(agents)) => Setting::agents(n, agents),
                (.., Some(n), Some(k), _) => Setting::cardinality(n, k),
                (.., Some(n), None, _) => Setting::unconstrained(n),
                _ => {
                    return Err(Error::usage(
                        "the problem has no size: say how many individuals there are, with -n, --groups, --sizes or --feasible, as in -n 4 -k 2",
                    ));
                }
            };
            match (&self.against, against_k) {
                _ if n.is_some_and(|n| n != setting.items()) => {
                    Err(Error::usage(format!("the constraint has {} individuals, so leave out -n", setting.n)))
                }
                (Some(file), _) => setting.against_in(file),
                (_, Some(most)) => Ok(setting.against(|team| team.len() <= most)?),
                _ => Ok(setting),
            }
        };
        let all = iproduct!(n, k, numbers(&self.budget), sizes(&self.agents), sizes(&self.against_k));
        within_the_limit(all)?.into_iter().map(one).collect()
    }
}

pub(super) fn worst_case(args: args::WorstCase, context: Context) -> Result<Answer<()>, Error> {
    let context = args.out.saving(context).html(args.html.html).svg(args.svg).explain(args.explain);
    let (flags::Functions { class, curvature, dr_ratio }, a) =
        (args.functions, args.a.into_iter().flat_map(|all| all.0).collect_vec());
    let (class, given) = (class.unwrap_or_default(), [("epsilon", &args.epsilon), ("sample", &args.sample)]);
    let parameters =
        given.into_iter().flat_map(|(name, all)| numbers(all).into_iter().flatten().map(move |value| (name, value)));
    let parameters = parameters.map(Some).pad_using(1, |_| None).collect_vec();
    let is_plain_greedy = (&*args.algorithm, class, &parameters[0]) == ("greedy", Default::default(), &None)
        && curvature.is_none()
        && dr_ratio.is_none()
        && !args.constraint.is_given();
    if let (true, Some(n), Some(k)) = (is_plain_greedy, &args.n, &args.k) {
        let costs = GreedyCosts { a: Some(a), kind: args.cost };
        return Ok(context.greedy_worst_cases(&n.0, &k.0, &costs, args.seconds)?.with(()));
    } else if !a.is_empty() || args.cost.iter().any(|kind| kind != "cardinality") {
        return Err(Error::usage(
            "--a and --cost go only with greedy on the default class (polymatroid), and need -n and -k",
        ));
    }
    let mut settings = args.constraint.settings(sizes(&args.n), sizes(&args.k))?;
    // Two ranges may overlap, and the pairs with k above n are then left out.
    let has_room = |setting: &Setting| setting.constraint.cardinality().is_none_or(|k| k <= setting.n);
    if settings.iter().any(has_room) {
        settings.retain(has_room);
    }
    let all = iproduct!(settings, numbers(&curvature), numbers(&dr_ratio), parameters);
    let searches = within_the_limit(all.map(|(setting, curvature, dr_ratio, parameter)| {
        let search = WorstCaseSearch::new(&Setting { class, curvature, dr_ratio, ..setting });
        parameter.into_iter().fold(search, |search, (name, value)| search.parameter(name, value))
    }))?;
    Ok(context.sweep(&args.algorithm, &searches, args.seconds)?.with(()))
}

fn only<T>(flag: &str, values: Vec<T>) -> Result<T, Error> {
    values
        .into_iter()
        .exactly_one()
        .map_err(|_| Error::usage(format!("here {flag} takes one value; only `worst-case` takes a list or a range")))
}

impl flags::Campaign {
    pub(super) fn split(self, context: Context) -> Result<(Context, api::Campaign), Error> {
        let (flags::Functions { class, curvature, dr_ratio }, mut k) = (self.functions, self.k);
        let constraint = match self.constraint.is_given() {
            false => None,
            true => {
                // Groups and sizes put their own n in place of -n.
                let n =
                    self.n.clone().filter(|_| self.constraint.groups.is_empty() && self.constraint.budget.is_none());
                let [n, k] = [("-n", n), ("-k", k.take())]
                    .map(|(flag, range)| range.map(|all| only(flag, all.take(2).collect())).transpose());
                Some(only("each flag of the constraint", self.constraint.settings(vec![n?], vec![k?])?)?)
            }
        };
        let campaign = api::Campaign {
            cases: self.cases,
            time_limit: self.seconds,
            seed: Some(self.seed),
            threads: self.threads.map(usize::from),
            strategy: Some(self.strategy),
            shard: self.shard,
            n: self.n,
            k,
            utility: self.utility,
            cost: self.cost,
            production: self.production,
            constraint,
            class,
            curvature: only("--curvature", numbers(&curvature))?,
            dr_ratio: only("--dr-ratio", numbers(&dr_ratio))?,
            agents: only("--agents", sizes(&self.constraint.agents))?,
            hooks: Some(!self.no_hooks),
            ..Default::default()
        };
        Ok((self.out.saving(context).html(self.html.html), campaign))
    }
}
