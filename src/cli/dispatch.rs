//! From each command's flags to its call in `api`.

use std::time::Duration;

use clap::CommandFactory;
use serde_json::json;

use super::args::{self, Arguments, Command};
use super::flags;
use super::progress::{handle_signals, shown};
use super::settings::worst_case;
use crate::api::{self, Answer, ClaimChoice, Context, Error, Input, MatrixFormat, Parameters, Status};
use crate::claims::Claim;
use crate::conjecture::Candidate;
use crate::language::Statement;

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

fn prove(args: args::Prove, context: Context) -> Result<Answer<()>, Error> {
    if args.dr_ratio.is_some() {
        return Err(Error::usage(
            "`prove` has no --dr-ratio, since its proofs need submodularity; `worst-case` and `search` have it",
        ));
    }
    let statement =
        api::read_statement(args.file.as_deref(), &[args.statements, args.assume].concat())?.class(args.class);
    let statement = args.curvature.iter().try_fold(statement, Statement::curvature)?;
    let context =
        args.out.saving(context).explain(args.explain).latex(args.latex).lean(args.lean).time_limit(args.seconds);
    Ok(match args.values.as_deref().map(api::read_values).transpose()? {
        Some((parameter, values)) => context.prove_for(&statement, &parameter, &values)?.with(()),
        None => context.prove(&statement)?.with(()),
    })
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
            let (context, campaign) = campaign.split(context)?;
            context.svg(svg).explain(all).verify(&claims, &campaign)?.with(())
        }
        Command::Search(args::Search { claim, expression, campaign, stats }) => {
            let (context, campaign) = campaign.split(context)?;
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
