//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, value_parser};

use super::flags::{Campaign, Constraint, Expression, Functions, Html, Out, Program, Source};
use super::help::{CONSTRAINT, FUNCTIONS, OUTPUT, PARAMETERS, SCORES_FILE};
use super::values::{Numbers, Sizes, count, name_in, numbers, one_of, seconds, sizes};
use crate::input::sheet::Mark;
use crate::language::FunctionClass;
use crate::number::Rational;
use crate::optimum::Method;
use crate::store::STORE;

const GREEDY_COSTS: [&str; 3] = ["cardinality", "convex", "linear"];

const STORED_FILE: &str = "A stored instance, counterexample or certificate, a matrix, or - for standard input";

/// Proves, refutes and tests approximation guarantees for submodular selection, in exact arithmetic
#[derive(Parser)]
#[command(name = "teamcheck", version)]
pub(super) struct Arguments {
    /// Print one JSON document on stdout, and nothing else there
    #[arg(long, global = true, display_order = 900, help_heading = OUTPUT)]
    pub(super) json: bool,
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Test the built-in claims on generated instances, and save any counterexample
    #[command(after_help = "\
Examples:
  teamcheck verify
  teamcheck verify thm1 eq8 --cases 1000")]
    Verify(Verify),
    /// Prove a lemma for every size, or find a counterexample or the best constant
    #[command(after_help = "\
A + B is the union, u(A | B) is u(A + B) - u(B), and ? asks for the best constant.

Examples:
  teamcheck prove 'u(A + B) <= u(A) + u(B)' --explain
  teamcheck prove 'u(S) >= ? * u(O)' --assume 'u(O | S) <= u(S)'")]
    Prove(Prove),
    /// List the built-in claims, or explain one
    #[command(after_help = "\
Example:
  teamcheck claims thm1")]
    Claims {
        /// The claim to explain
        claim: Option<String>,
        /// Print the tables of docs/claims.md
        #[arg(long, conflicts_with = "claim")]
        markdown: bool,
    },
    /// Decide one claim or conjecture on one instance
    #[command(after_help = "\
Examples:
  teamcheck check instance.json --claim thm1
  teamcheck check instance.json --expr 'u(greedy) >= 0.8 * u(opt)'")]
    Check(Check),
    /// Find an instance's optimum, and compare the algorithms with it
    #[command(after_help = "\
Examples:
  teamcheck solve instance.json
  teamcheck solve matrix.csv -k 2 --as coverage --algorithm greedy")]
    Solve {
        #[command(flatten)]
        source: Source,
        /// How to find the optimum
        #[arg(long, default_value = "auto", value_parser = one_of(&Method::NAMES))]
        method: Method,
        /// Also run these of `teamcheck algorithms` [default: all that apply and have no parameter, up to 12 individuals]
        #[arg(long = "algorithm", value_name = "NAME", value_delimiter = ',')]
        algorithms: Vec<String>,
    },
    /// List the built-in algorithms, with their guarantees
    #[command(after_help = "\
Example:
  teamcheck algorithms")]
    Algorithms,
    /// Decide whether a set function is submodular and monotone, or show where it fails
    #[command(after_help = "\
Example:
  teamcheck inspect instance.json")]
    Inspect {
        #[command(flatten)]
        source: Source,
    },
    /// Search generated instances for a counterexample to a bound
    #[command(after_help = "\
Examples:
  teamcheck search --expr 'u(greedy) >= 0.8 * u(opt)' --cost cardinality -k 2
  teamcheck search thm1 --cases 1000")]
    Search(Search),
    /// Make a counterexample smaller and simpler
    #[command(after_help = "\
Example:
  teamcheck shrink instance.json --expr 'u(greedy) >= 0.8 * u(opt)'")]
    Shrink {
        #[command(flatten)]
        check: Check,
        /// Keep the utility's family and the production function
        #[arg(long)]
        keep_family: bool,
        #[command(flatten)]
        out: Out,
    },
    /// Print a stored instance, counterexample or certificate as text or LaTeX
    #[command(after_help = "\
Example:
  teamcheck show instance.json --latex")]
    #[command(mut_arg("file", |file| file.help(STORED_FILE)))]
    Show {
        #[command(flatten)]
        source: Source,
        /// Print it as a LaTeX document
        #[arg(long)]
        latex: bool,
    },
    /// Check stored counterexamples and certificates again
    #[command(after_help = "\
Example:
  teamcheck replay counterexamples/found")]
    Replay {
        /// Files, or folders of them
        #[arg(default_value = STORE)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        candidate: Program,
    },
    /// Write an instance on which an algorithm does badly, or its ratio as k grows
    #[command(after_help = "\
mean, quantile and replication are test scores: each rates the individuals alone, and takes the k
highest. The replication score is the utility of k independent copies of an individual.

Examples:
  teamcheck construct greedy -k 3
  teamcheck construct mean -k 2..8")]
    Construct(Construct),
    /// Find and prove an algorithm's exact worst ratio over all instances of a size
    #[command(after_help = "\
Each number may be a list or a range, such as 1/4,1/2 or 3..6 or 0..1:1/4.
Every combination is solved.

Examples:
  teamcheck worst-case -n 4 -k 2
  teamcheck worst-case --algorithm reverse-greedy -n 4 -k 1..3")]
    WorstCase(WorstCase),
    /// Compare teams picked by test scores with the optimum, on your data (section 6)
    #[command(after_help = "\
Example:
  teamcheck experiment scores.csv --pool 8 -k 2..4 --samples 100")]
    Experiment(Experiment),
    /// Join the parts of a verify or search that was split with --shard
    #[command(after_help = "\
Example:
  teamcheck merge results/part-1 results/part-2")]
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
    #[command(after_help = "\
Example:
  teamcheck completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub(super) source: Source,
    /// A built-in claim [default: the one that a stored counterexample names]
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
    /// Give every claim its own row, and print every counterexample
    #[arg(long, help_heading = OUTPUT)]
    pub(super) all: bool,
    #[command(flatten)]
    pub(super) campaign: Campaign,
    /// Also plot Theorem 1's ratio c_a against a, the optimum's utility over its cost
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(super) svg: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Search {
    /// A built-in claim, as listed by `teamcheck claims`; or else give --expr
    #[arg(required_unless_present = "expr")]
    pub(super) claim: Option<String>,
    #[command(flatten)]
    pub(super) expression: Expression,
    #[command(flatten)]
    pub(super) campaign: Campaign,
    /// Also count the cases by family, size, scale and edge case, so that a blind spot can be seen
    #[arg(long, help_heading = OUTPUT)]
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
    /// The class of functions; a polymatroid is monotone submodular with u({}) = 0
    #[arg(long, default_value = "polymatroid", value_parser = one_of(&FunctionClass::NAMES), help_heading = FUNCTIONS)]
    pub(super) class: FunctionClass,
    /// Total curvature at most C: u(e | all others) >= (1 - C) u(e)
    #[arg(long, value_name = "C", help_heading = FUNCTIONS)]
    pub(super) curvature: Option<Rational>,
    /// Not supported by prove; worst-case and search have it
    #[arg(long, value_name = "R", help_heading = FUNCTIONS)]
    pub(super) dr_ratio: Option<String>,
    /// Answer for each value of a parameter, such as k=1..6, and guess a formula for the `?`
    #[arg(long = "for", value_name = "NAME=VALUES")]
    pub(super) values: Option<String>,
    /// Answer "undecided" after S seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub(super) seconds: Option<Duration>,
    /// Print the proof
    #[arg(long, help_heading = OUTPUT)]
    pub(super) explain: bool,
    /// Also write the proof or the counterexample as a LaTeX document
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(super) latex: Option<PathBuf>,
    /// Also write a proved statement as a Lean 4 theorem with its proof
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(super) lean: Option<PathBuf>,
    #[command(flatten)]
    pub(super) out: Out,
}

#[derive(Args)]
pub(super) struct Experiment {
    /// Rows of a worker and a score, or of a worker and a score for each task; or - for standard input
    #[arg(value_name = "SCORES.csv")]
    pub(super) file: PathBuf,
    /// A team's value: its expected best score, or the probability that a member reaches --threshold
    #[arg(long, default_value = "best-shot", value_parser = ["best-shot", "success"])]
    pub(super) production: String,
    /// The least score that is a success; under best-shot only --html uses it
    #[arg(long, default_value = "90")]
    pub(super) threshold: Rational,
    /// Keep the workers with at least this many scores
    #[arg(long, value_name = "N", default_value = "20", value_parser = count)]
    pub(super) min_scores: u64,
    /// The size of a pool: a random sample of the workers, from which teams are picked
    #[arg(long, value_name = "N", default_value = "10", value_parser = count)]
    pub(super) pool: u64,
    /// How many pools to draw
    #[arg(long, value_name = "N", default_value = "10000", value_parser = count)]
    pub(super) samples: u64,
    /// The team sizes: 5, 1..10 or 2,5 [default: 1 to the pool's size]
    #[arg(short, value_parser = sizes)]
    pub(super) k: Option<Sizes>,
    /// The random seed; the result does not depend on the number of threads
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(super) seed: u64,
    /// How many threads to use [default: one per core]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    /// The workers' column, by name or by number from 1
    #[arg(long, value_name = "COLUMN", help_heading = SCORES_FILE)]
    pub(super) worker_column: Option<String>,
    /// The scores' column, by name or by number from 1; repeat it for a column for each task
    #[arg(long, value_name = "COLUMN", help_heading = SCORES_FILE)]
    pub(super) score_column: Vec<String>,
    /// Treat each column of numbers as one task's scores [default: if no column is named like a score]
    #[arg(long, conflicts_with = "score_column", help_heading = SCORES_FILE)]
    pub(super) wide: bool,
    /// Keep rows called Total, Average or the like, as workers
    #[arg(long, help_heading = SCORES_FILE)]
    pub(super) keep_totals: bool,
    /// The decimal mark [default: detected]
    #[arg(long, value_name = "MARK", value_parser = name_in(&Mark::NAMES), help_heading = SCORES_FILE)]
    pub(super) decimal: Option<String>,
    /// The file's encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", help_heading = SCORES_FILE)]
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
    /// greedy: the optimum's utility over its cost [default: a cardinality bound]. mean: a risky individual's rare
    /// high value [default: 250*k]
    #[arg(long, help_heading = PARAMETERS)]
    pub(super) a: Option<String>,
    /// greedy: the kind of cost [default: convex with --a]
    #[arg(long, value_parser = GREEDY_COSTS, help_heading = PARAMETERS)]
    pub(super) cost: Option<String>,
    /// mean, quantile, replication: p in the team value (sum of x^p)^(1/p), a number or a formula such as
    /// '1 + 1/ln(k)' [default: 2; the maximum for replication]
    #[arg(long, help_heading = PARAMETERS)]
    pub(super) p: Option<String>,
    /// replication: a team is worth the sum of its M best performances, in place of the best one
    #[arg(long, conflicts_with = "p", help_heading = PARAMETERS)]
    pub(super) m: Option<usize>,
    /// quantile: the score is the mean of the top θ/k of a distribution; a number or a formula such as k [default: 1]
    #[arg(long, help_heading = PARAMETERS)]
    pub(super) theta: Option<String>,
    /// mean, replication, concave, layered: ε [default: 1/100 for mean, 1/(100*k) for replication, else 1e-9]
    #[arg(long, help_heading = PARAMETERS)]
    pub(super) epsilon: Option<String>,
    /// layered: this many layers with fixed capacities [default: two that are tuned to k]
    #[arg(long, help_heading = PARAMETERS)]
    pub(super) layers: Option<usize>,
    #[command(flatten)]
    pub(super) html: Html,
}

#[derive(Args)]
pub(super) struct WorstCase {
    /// The number of individuals: 5, 3..6 or 4,6
    #[arg(short, value_parser = sizes, help_heading = CONSTRAINT)]
    pub(super) n: Option<Sizes>,
    /// The cardinality bound, or with --a the optimum's size [default: no bound]
    #[arg(short, value_parser = sizes, help_heading = CONSTRAINT)]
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
    /// How many individuals each step of stochastic-greedy draws [default: set by ε]
    #[arg(long, value_name = "S", value_parser = numbers, conflicts_with = "epsilon")]
    pub(super) sample: Option<Numbers>,
    /// Stop after this many seconds, and give the bounds found
    #[arg(long, value_parser = seconds)]
    pub(super) seconds: Option<Duration>,
    /// For greedy with a cost: the optimum's utility over its cost, such as 2,10 [default: a cardinality bound]
    #[arg(long, value_parser = numbers, help_heading = CONSTRAINT)]
    pub(super) a: Vec<Numbers>,
    /// The kind of cost [default: convex with --a]
    #[arg(long, value_parser = GREEDY_COSTS, help_heading = CONSTRAINT)]
    pub(super) cost: Option<String>,
    /// Print the certificate as a proof
    #[arg(long, help_heading = OUTPUT)]
    pub(super) explain: bool,
    /// Also plot the ratios beside the published guarantee
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(super) svg: Option<PathBuf>,
    #[command(flatten)]
    pub(super) out: Out,
    #[command(flatten)]
    pub(super) html: Html,
}
