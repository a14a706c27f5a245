//! From each command's flags to its call in `api`.

use std::time::Duration;

use clap::CommandFactory;
use itertools::{Itertools, iproduct};
use serde_json::json;

use super::args::{self, Arguments, Command};
use super::flags;
use super::progress::{handle_signals, shown};
use crate::api::{self, Answer, ClaimChoice, Context, Error, GreedyCosts, Input, MatrixFormat, Parameters, Status};
use crate::claims::Claim;
use crate::conjecture::Candidate;
use crate::kernel::Setting;
use crate::store::FOUND;

impl flags::Out {
    fn saving(&self, context: Context) -> Context {
        let is_off = std::env::var("TEAMCHECK_NO_SAVE").is_ok_and(|value| !["", "0", "false"].contains(&&*value));
        match &self.out {
            Some(folder) => context.save_in(folder),
            None if self.no_save || is_off => context,
            None => context.save_in(FOUND),
        }
    }
}

impl flags::Source {
    fn format(&self) -> MatrixFormat {
        let (kind, labels, decimal, encoding) =
            (self.kind.clone(), self.labels.clone(), self.decimal.clone(), self.encoding.clone());
        MatrixFormat { k: self.k.map(|k| k as usize), kind, labels, decimal, encoding }
    }

    fn open(&self, context: &Context) -> Result<Input, Error> {
        context.open(&self.file, &self.format())
    }
}

impl flags::Program {
    fn start(&self) -> Result<Option<Candidate>, Error> {
        let candidate = self.candidate.as_ref().map(|command| Candidate::program(command, self.timeout)).transpose()?;
        Ok(candidate.map(|candidate| self.draws.map_or(candidate.clone(), |draws| candidate.draws(draws))))
    }
}

impl flags::Expression {
    fn claim(self, name: Option<String>, input: Option<&Input>) -> Result<Box<dyn Claim>, Error> {
        ClaimChoice { name, expression: self.expr, assume: Some(self.assume), candidate: self.program.start()? }
            .claim(input)
    }
}

impl flags::Constraint {
    fn setting(&self) -> Option<Setting> {
        let groups: Vec<usize> = self.groups.iter().map(|&size| size.into()).collect();
        let knapsack = self.budget.clone().map(|budget| Setting::knapsack(self.sizes.clone(), budget));
        knapsack.or_else(|| (!groups.is_empty()).then(|| Setting::groups(&groups)))
    }
}

impl flags::Campaign {
    fn split(self, context: Context) -> (Context, api::Campaign) {
        let Self {
            cases,
            seconds,
            seed,
            threads,
            strategy,
            no_hooks,
            shard,
            n,
            k,
            utility,
            constraint,
            cost,
            production,
            out,
            html,
        } = self;
        let (seed, threads, strategy, constraint) =
            (Some(seed), threads.map(usize::from), Some(strategy), constraint.setting());
        let campaign = api::Campaign {
            cases,
            time_limit: seconds,
            seed,
            threads,
            strategy,
            shard,
            n,
            k,
            utility,
            cost,
            production,
            constraint,
            hooks: Some(!no_hooks),
            ..Default::default()
        };
        (out.saving(context).html(html.html), campaign)
    }
}

fn prove(args: args::Prove, context: Context) -> Result<Answer<()>, Error> {
    if let Some(curvature) = args.curvature {
        let hypothesis = format!("'u(e | V - e) >= (1 - {curvature}) * u(e | {{}}) for e in V'");
        return Err(Error::usage(format!(
            "`prove` has no --curvature; put each set within a set V, and assume {hypothesis}"
        )));
    } else if args.dr_ratio.is_some() {
        return Err(Error::usage("`prove` has no --dr-ratio; `worst-case` has"));
    }
    let statement =
        api::read_statement(args.file.as_deref(), &[args.statements, args.assume].concat())?.class(args.class);
    let context =
        args.out.saving(context).explain(args.explain).latex(args.latex).lean(args.lean).time_limit(args.seconds);
    Ok(match args.values.as_deref().map(api::read_values).transpose()? {
        Some((parameter, values)) => context.prove_for(&statement, &parameter, &values)?.with(()),
        None => context.prove(&statement)?.with(()),
    })
}

fn worst_case(args: args::WorstCase, context: Context) -> Result<Answer<()>, Error> {
    let context = args.out.saving(context).html(args.html.html).explain(args.explain);
    let (class, has_costs) =
        (args.class.unwrap_or_default(), !args.a.is_empty() || args.cost.iter().any(|kind| kind != "cardinality"));
    let is_plain_greedy = args.algorithm == "greedy"
        && class == Default::default()
        && args.curvature.is_none()
        && args.dr_ratio.is_none();
    let mut settings = match (args.constraint.setting(), args.n, args.k) {
        (_, Some(n), Some(k)) if is_plain_greedy => {
            let costs = GreedyCosts { a: Some(args.a), kind: args.cost };
            return Ok(context.greedy_worst_cases(&n.0, &k.0, &costs, args.seconds)?.with(()));
        }
        _ if has_costs => {
            return Err(Error::usage("--a and --cost go only with greedy on the polymatroids, and need -n and -k"));
        }
        (Some(setting), Some(n), _) if n.0 != [setting.n] => {
            return Err(Error::usage(format!("the constraint has {} individuals, so leave out -n", setting.n)));
        }
        (Some(setting), ..) => vec![setting],
        (_, Some(n), Some(k)) => iproduct!(n.0, k.0).map(|(n, k)| Setting::cardinality(n, k)).collect_vec(),
        (_, Some(n), None) => n.0.into_iter().map(Setting::unconstrained).collect(),
        _ => return Err(Error::usage("give -n, --groups or --sizes")),
    };
    // Two ranges may overlap, and the pairs with k above n are then left out.
    let has_room = |setting: &Setting| setting.constraint.cardinality().is_none_or(|k| k <= setting.n);
    if settings.iter().any(has_room) {
        settings.retain(has_room);
    }
    for setting in &mut settings {
        (setting.class, setting.curvature, setting.dr_ratio) = (class, args.curvature.clone(), args.dr_ratio.clone());
    }
    Ok(context.worst_cases(&args.algorithm, &settings, args.seconds)?.with(()))
}

fn experiment(args: args::Experiment, context: Context) -> Result<Answer<()>, Error> {
    let [min_scores, pool, samples] =
        [args.min_scores, args.pool, args.samples].map(|count| Some(count.try_into().unwrap_or(usize::MAX)));
    let (production, threshold, seed, k) =
        (Some(args.production), Some(args.threshold), Some(args.seed), args.k.map(|k| k.0));
    let (score_columns, wide, keep_totals) = (Some(args.score_column), Some(args.wide), Some(args.keep_totals));
    let (threads, worker_column, decimal, encoding) =
        (args.threads.map(usize::from), args.worker_column, args.decimal, args.encoding);
    let options = api::Experiment {
        production,
        threshold,
        min_scores,
        pool,
        samples,
        k,
        seed,
        threads,
        worker_column,
        score_columns,
        wide,
        keep_totals,
        decimal,
        encoding,
    };
    Ok(args.out.saving(context).html(args.html.html).experiment(&args.file, &options)?.with(()))
}

pub(super) fn dispatch(command: Command) -> Result<Answer<()>, Error> {
    let has_candidate = matches!(&command, Command::Search(args) if args.expression.program.candidate.is_some());
    let context = shown(Context::new(), Duration::from_secs(if has_candidate { 5 } else { 30 }));
    match command {
        Command::Verify(_) | Command::Search(_) | Command::Shrink { .. } | Command::WorstCase(_) => {
            handle_signals(&context, true)
        }
        Command::Check(_) | Command::Replay { .. } => handle_signals(&context, false),
        _ => {}
    }
    Ok(match command {
        Command::Verify(args::Verify { claims, all, campaign, svg }) => {
            let (context, campaign) = campaign.split(context);
            context.svg(svg).explain(all).verify(&claims, &campaign)?.with(())
        }
        Command::Search(args::Search { claim, expression, campaign, stats }) => {
            let (context, campaign) = campaign.split(context);
            context.search(&*expression.claim(claim, None)?, &campaign.stats(stats))?.with(())
        }
        Command::Merge { folders, out, html } => out.saving(context).html(html.html).merge(&folders)?.with(()),
        Command::Prove(args) => prove(args, context)?,
        Command::Claims { claim, markdown } => context.claims(claim.as_deref(), markdown)?.with(()),
        Command::Algorithms => context.algorithms().with(()),
        Command::Check(args::Check { source, claim, expression }) => {
            let input = source.open(&context)?;
            context.check(&input, &*expression.claim(claim, Some(&input))?)?.with(())
        }
        Command::Shrink { check: args::Check { source, claim, expression }, keep_family, out } => {
            let input = source.open(&context)?;
            out.saving(context).shrink(&input, &*expression.claim(claim, Some(&input))?, keep_family)?.with(())
        }
        Command::Solve { source, method, algorithms } => {
            context.solve(&source.open(&context)?, method, &algorithms)?.with(())
        }
        Command::Inspect { source } => context.inspect(&source.open(&context)?)?.with(()),
        Command::Show { source, latex } => {
            let Answer { value, text, json, status } = context.show(&source.file, &source.format())?;
            Answer { value: (), text: if latex { value } else { text }, json, status }
        }
        Command::Replay { paths, candidate } => context.replay(&paths, candidate.start()?.as_ref())?.with(()),
        Command::Construct(args::Construct { name, k, table, a, cost, p, m, theta, epsilon, layers, html }) => {
            let (context, parameters) = (context.html(html.html), Parameters { a, cost, p, m, theta, epsilon, layers });
            match k.0[..] {
                [k] if !table => context.construct(&name, k, &parameters)?.with(()),
                _ => context.construction_ratios(&name, &k.0, &parameters)?.with(()),
            }
        }
        Command::WorstCase(args) => worst_case(args, context)?,
        Command::Experiment(args) => experiment(args, context)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "teamcheck", &mut script);
            let text = String::from_utf8_lossy(&script).into_owned();
            Answer { value: (), json: json!({"script": text}), text, status: Status::AsExpected }
        }
    })
}
