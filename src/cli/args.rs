//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, value_parser};

use super::flags::{Campaign, Constraint, Expression, Functions, Html, Out, Program, Source};
use super::values::{Numbers, Sizes, count, name_in, numbers, one_of, seconds, sizes};
use crate::input::sheet::Mark;
use crate::language::FunctionClass;
use crate::number::Rational;
use crate::optimum::Method;
use crate::store::STORE;

const GREEDY_COSTS: [&str; 3] = ["cardinality", "convex", "linear"];
const EXIT_CODES: &str = "\
Exit codes:
  0  nothing violated; for verify and replay, everything as expected
  1  a violation; for verify and replay, something otherwise than expected
  2  bad input or usage, or input past a stated limit
  3  no answer: undecided, out of time, interrupted, or no case met the hypotheses";

/// Puts approximation guarantees for team selection on trial, in exact arithmetic
#[derive(Parser)]
#[command(name = "teamcheck", version, after_help = EXIT_CODES)]
pub(super) struct Arguments {
    /// Print one JSON document on stdout, and nothing else there
    #[arg(long, global = true, display_order = 900)]
    pub(super) json: bool,
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Test every claim, or those named; shrink and save what fails
    Verify(Verify),
    /// Prove a lemma for every size, or find a smallest counterexample or the best constant
    Prove(Prove),
    /// List the claims, or explain one
    Claims {
        /// The claim to explain
        claim: Option<String>,
        /// Print the tables of docs/claims.md
        #[arg(long, conflicts_with = "claim")]
        markdown: bool,
    },
    /// Decide one claim on one instance
    Check(Check),
    /// Find the optimum, and each algorithm's team
    Solve {
        #[command(flatten)]
        source: Source,
        /// How to find the optimum
        #[arg(long, default_value = "auto", value_parser = one_of(&Method::NAMES))]
        method: Method,
        /// Also run these of `teamcheck algorithms` [default: all that apply, up to 12 individuals]
        #[arg(long = "algorithm", value_name = "NAME", value_delimiter = ',')]
        algorithms: Vec<String>,
    },
    /// List the built-in algorithms, with their guarantees
    Algorithms,
    /// Say whether a utility is submodular and monotone, with a smallest witness where it is not
    Inspect {
        #[command(flatten)]
        source: Source,
    },
    /// Hunt for a counterexample, or for the instance closest to one
    Search(Search),
    /// Minimise a violating instance
    Shrink {
        #[command(flatten)]
        check: Check,
        /// Keep the utility's family and the production function
        #[arg(long)]
        keep_family: bool,
        #[command(flatten)]
        out: Out,
    },
    /// Print a stored instance, finding or certificate as a paper would
    Show {
        #[command(flatten)]
        source: Source,
        /// Print it as a LaTeX document
        #[arg(long)]
        latex: bool,
    },
    /// Decide stored findings and certificates again
    Replay {
        /// Files, or folders of them
        #[arg(default_value = STORE)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        candidate: Program,
    },
    /// Write a tightness construction, or print its ratio as k grows
    Construct(Construct),
    /// Find an algorithm's exact worst ratio over all instances of a size, with a certificate
    WorstCase(WorstCase),
    /// Repeat the paper's section 6 on a file of scores
    Experiment(Experiment),
    /// Join the shards of a campaign into one result
    Merge {
        /// The shards' --out folders, or one folder above them
        #[arg(required = true, value_name = "DIR")]
        folders: Vec<PathBuf>,
        #[command(flatten)]
        out: Out,
        #[command(flatten)]
        html: Html,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub(super) source: Source,
    /// A built-in claim [default: the one that the file's finding names]
    #[arg(long, value_name = "ID")]
    pub(super) claim: Option<String>,
    #[command(flatten)]
    pub(super) expression: Expression,
}

#[derive(Args)]
pub(super) struct Verify {
    /// The claims to test [default: all]
    #[arg(value_name = "CLAIM")]
    pub(super) claims: Vec<String>,
    /// Give every claim its own row, and print every witness
    #[arg(long)]
    pub(super) all: bool,
    #[command(flatten)]
    pub(super) campaign: Campaign,
    /// Also write the plot of c_a against a by itself
    #[arg(long, value_name = "FILE")]
    pub(super) svg: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Search {
    /// A built-in claim
    #[arg(required_unless_present = "expr")]
    pub(super) claim: Option<String>,
    #[command(flatten)]
    pub(super) expression: Expression,
    #[command(flatten)]
    pub(super) campaign: Campaign,
    /// Also count the cases by family, size, scale and edge case, so that a blind spot can be seen
    #[arg(long)]
    pub(super) stats: bool,
}

#[derive(Args)]
pub(super) struct Prove {
    /// The statement, such as 'u(A + B) <= u(A) + u(B)'; any further ones are hypotheses
    #[arg(value_name = "STATEMENT", required_unless_present = "file")]
    pub(super) statements: Vec<String>,
    /// A hypothesis, such as '|O| <= k', 'A <= B', 'e not in B' or 'u(e | S) <= t for e in O'; may be repeated
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    pub(super) assume: Vec<String>,
    /// The statement on the first line and a hypothesis on each later one, or - for standard input
    #[arg(long, value_name = "FILE")]
    pub(super) file: Option<PathBuf>,
    /// The functions that it is about
    #[arg(long, default_value = "polymatroid", value_parser = one_of(&FunctionClass::NAMES))]
    pub(super) class: FunctionClass,
    /// Each element adds to all the others at least 1 - C times its value alone
    #[arg(long, value_name = "C")]
    pub(super) curvature: Option<Rational>,
    /// Not supported here
    #[arg(long, value_name = "R")]
    pub(super) dr_ratio: Option<String>,
    /// Answer for each value of a parameter, such as k=1..6, and guess a formula for the `?`
    #[arg(long = "for", value_name = "NAME=VALUES")]
    pub(super) values: Option<String>,
    /// Answer "undecided" after this long
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub(super) seconds: Option<Duration>,
    /// Print the proof
    #[arg(long)]
    pub(super) explain: bool,
    /// Also write the proof or the counterexample as a LaTeX document
    #[arg(long, value_name = "FILE")]
    pub(super) latex: Option<PathBuf>,
    /// Also write a proved statement as a Lean 4 theorem with its proof
    #[arg(long, value_name = "FILE")]
    pub(super) lean: Option<PathBuf>,
    #[command(flatten)]
    pub(super) out: Out,
}

#[derive(Args)]
pub(super) struct Experiment {
    /// Rows of a worker and a score, or of a worker and a score for each task; or - for standard input
    #[arg(value_name = "SCORES.csv")]
    pub(super) file: PathBuf,
    /// What a team is worth
    #[arg(long, default_value = "best-shot", value_parser = ["best-shot", "success"])]
    pub(super) production: String,
    /// The least score that is a success; under best-shot only --html uses it
    #[arg(long, default_value = "90")]
    pub(super) threshold: Rational,
    /// Keep the workers with at least this many scores
    #[arg(long, value_name = "N", default_value = "20", value_parser = count)]
    pub(super) min_scores: u64,
    /// The workers in a pool
    #[arg(long, value_name = "N", default_value = "10", value_parser = count)]
    pub(super) pool: u64,
    /// The pools to draw
    #[arg(long, value_name = "N", default_value = "10000", value_parser = count)]
    pub(super) samples: u64,
    /// The team sizes: 5, 1..10 or 2,5 [default: 1 to the pool's size]
    #[arg(short, value_parser = sizes)]
    pub(super) k: Option<Sizes>,
    /// One seed gives one result, on any number of threads
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(super) seed: u64,
    /// How many threads to use [default: one a core]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    /// The workers' column, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub(super) worker_column: Option<String>,
    /// The scores' column, by name or by number from 1; repeat it for a column for each task
    #[arg(long, value_name = "COLUMN")]
    pub(super) score_column: Vec<String>,
    /// Take each column of numbers for a task [default: if no column is named like a score]
    #[arg(long, conflicts_with = "score_column")]
    pub(super) wide: bool,
    /// Keep rows called Total, Average or the like, as workers
    #[arg(long)]
    pub(super) keep_totals: bool,
    /// The decimal mark [default: as the scores show]
    #[arg(long, value_name = "MARK", value_parser = name_in(&Mark::NAMES))]
    pub(super) decimal: Option<String>,
    /// The file's encoding, such as windows-1250 [default: as its bytes show]
    #[arg(long, value_name = "NAME")]
    pub(super) encoding: Option<String>,
    #[command(flatten)]
    pub(super) out: Out,
    #[command(flatten)]
    pub(super) html: Html,
}

#[derive(Args)]
pub(super) struct Construct {
    /// Which algorithm the instance misleads; concave and layered are the worst known for replication scores
    #[arg(value_parser = ["greedy", "mean", "quantile", "replication", "concave", "layered"])]
    pub(super) name: String,
    /// One team size gives the instance file; a list such as 3,10,1000 or 2..8 gives the ratios
    #[arg(short, value_parser = sizes)]
    pub(super) k: Sizes,
    /// Print the ratio even for one k
    #[arg(long)]
    pub(super) table: bool,
    /// greedy: u*/c* [default: a cardinality bound]. mean: the long shot's value [default: 250*k]
    #[arg(long)]
    pub(super) a: Option<String>,
    /// greedy: the kind of cost [default: convex with --a]
    #[arg(long, value_parser = GREEDY_COSTS)]
    pub(super) cost: Option<String>,
    /// mean, quantile, replication: the CES exponent, a number or a formula such as '1 + 1/ln(k)' [default: 2;
    /// best-shot for replication]
    #[arg(long)]
    pub(super) p: Option<String>,
    /// replication: top-m in place of best-shot
    #[arg(long, conflicts_with = "p")]
    pub(super) m: Option<usize>,
    /// quantile: θ, a number or a formula such as k [default: 1]
    #[arg(long)]
    pub(super) theta: Option<String>,
    /// mean, replication, concave, layered: ε [default: 1/100 for mean, 1/(100*k) for replication, else 1e-9]
    #[arg(long)]
    pub(super) epsilon: Option<String>,
    /// layered: so many layers with fixed capacities [default: two that are tuned to k]
    #[arg(long)]
    pub(super) layers: Option<usize>,
    #[command(flatten)]
    pub(super) html: Html,
}

#[derive(Args)]
#[command(
    after_help = "Each number may be a list or a range, such as 1/4,1/2 or 3..6 or 0..1:1/4. Every combination is solved."
)]
pub(super) struct WorstCase {
    /// The number of individuals: 5, 3..6 or 4,6
    #[arg(short, value_parser = sizes)]
    pub(super) n: Option<Sizes>,
    /// The cardinality bound, or with --a the optimum's size [default: no bound]
    #[arg(short, value_parser = sizes)]
    pub(super) k: Option<Sizes>,
    /// One of `teamcheck algorithms`
    #[arg(long, value_name = "NAME", default_value = "greedy")]
    pub(super) algorithm: String,
    #[command(flatten)]
    pub(super) constraint: Constraint,
    #[command(flatten)]
    pub(super) functions: Functions,
    /// The ε of threshold-greedy, stochastic-greedy or sieve-streaming [default: 1/4]
    #[arg(long, value_parser = numbers)]
    pub(super) epsilon: Option<Numbers>,
    /// How many individuals each step of stochastic-greedy draws [default: as ε says]
    #[arg(long, value_name = "S", value_parser = numbers, conflicts_with = "epsilon")]
    pub(super) sample: Option<Numbers>,
    /// Stop after this long, and give the bounds found
    #[arg(long, value_parser = seconds)]
    pub(super) seconds: Option<Duration>,
    /// Values of u*/c*, such as 2,10 [default: a cardinality bound]
    #[arg(long, value_parser = numbers)]
    pub(super) a: Vec<Numbers>,
    /// The kind of cost [default: convex with --a]
    #[arg(long, value_parser = GREEDY_COSTS)]
    pub(super) cost: Option<String>,
    /// Print the certificate as a proof
    #[arg(long)]
    pub(super) explain: bool,
    /// Also plot the ratios beside the published guarantee
    #[arg(long, value_name = "FILE")]
    pub(super) svg: Option<PathBuf>,
    #[command(flatten)]
    pub(super) out: Out,
    #[command(flatten)]
    pub(super) html: Html,
}
