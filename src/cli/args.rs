//! The commands and their flags.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

use super::constraint::Constraint;
use super::experiment::Experiment;
use super::outputs::{Html, Out};
use super::prove::Prove;
use super::sizes::{Sizes, count, one_of, range, seconds, sizes};
use super::source::Source;
use crate::generate::{CostKind, ProductionKind, UtilityKind};
use crate::number::Rational;
use crate::optimum::Method;
use crate::proof::FunctionClass;
use crate::search::{Shard, Strategy};
use crate::store::STORE;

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
    /// Prove or refute a linear statement about all submodular functions, or find its best constant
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
    /// Find greedy's exact worst ratio over all instances of a size, with a certificate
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
pub(super) struct Program {
    /// The program that picks the team `candidate`; no shell runs
    #[arg(long, value_name = "PROGRAM")]
    pub(super) candidate: Option<String>,
    /// The candidate's time limit for one answer, start-up included
    #[arg(long, value_name = "S", default_value = "10", value_parser = seconds)]
    pub(super) timeout: Duration,
    /// Judge a randomised candidate by its mean over this many answers a case [default: once its answers vary]
    #[arg(long, value_name = "N", requires = "candidate", value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub(super) draws: Option<u32>,
}

#[derive(Args)]
pub(super) struct Expression {
    /// A conjecture, such as 'u(greedy) >= 0.7 * u(opt)'
    #[arg(long, value_name = "E", allow_hyphen_values = true, conflicts_with = "claim")]
    pub(super) expr: Option<String>,
    /// A hypothesis of the conjecture; may be repeated
    #[arg(long, value_name = "E", allow_hyphen_values = true, requires = "expr", conflicts_with = "claim")]
    pub(super) assume: Vec<String>,
    #[command(flatten)]
    pub(super) program: Program,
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
pub(super) struct Campaign {
    /// The most cases for each claim
    #[arg(long, value_name = "N", value_parser = count)]
    pub(super) cases: Option<u64>,
    /// End after this long, shrinking included; without --cases, go on until then
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub(super) seconds: Option<Duration>,
    /// One seed gives one result, on any number of threads
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(super) seed: u64,
    /// How many threads to use [default: one a core]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    /// How to pick cases
    #[arg(long, default_value = "auto", value_parser = one_of(&Strategy::NAMES))]
    pub(super) strategy: Strategy,
    /// Run one part of the campaign, for `teamcheck merge` to join
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,
    /// The number of individuals: 5, or 3..6
    #[arg(short, value_parser = range)]
    pub(super) n: Option<RangeInclusive<usize>>,
    /// The cardinality bound, or else the optimum's size: 3, or 2..4
    #[arg(short, value_parser = range)]
    pub(super) k: Option<RangeInclusive<usize>>,
    /// Only this family of utilities
    #[arg(long, value_name = "KIND", value_parser = one_of(&UtilityKind::NAMES))]
    pub(super) utility: Option<UtilityKind>,
    #[command(flatten)]
    pub(super) constraint: Constraint,
    /// Only this kind of cost
    #[arg(long, value_name = "KIND", value_parser = one_of(&CostKind::NAMES))]
    pub(super) cost: Option<CostKind>,
    /// Only this production function: best-shot, top:M, ces:P, total:sqrt, total:cap, total:concave or success
    #[arg(long, value_name = "KIND")]
    pub(super) production: Option<ProductionKind>,
    #[command(flatten)]
    pub(super) out: Out,
    #[command(flatten)]
    pub(super) html: Html,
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
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum CostName {
    Cardinality,
    Convex,
    Linear,
}

#[derive(Args)]
pub(super) struct Construct {
    /// Which algorithm the instance misleads
    #[arg(value_parser = ["greedy", "mean", "quantile", "replication"])]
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
    #[arg(long)]
    pub(super) cost: Option<CostName>,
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
    /// mean, replication: ε [default: 1/100 for mean, 1/(100*k) for replication]
    #[arg(long)]
    pub(super) epsilon: Option<String>,
    #[command(flatten)]
    pub(super) html: Html,
}

#[derive(Args)]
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
    /// The functions to range over [default: polymatroid]
    #[arg(long, value_parser = one_of(&FunctionClass::NAMES))]
    pub(super) class: Option<FunctionClass>,
    /// Each individual adds to everyone else at least 1 - C times its value alone
    #[arg(long, value_name = "C")]
    pub(super) curvature: Option<Rational>,
    /// In place of submodularity, a gain is at least R times the gain to any larger team
    #[arg(long, value_name = "R")]
    pub(super) dr_ratio: Option<Rational>,
    /// Stop after this long, and give the lowest ratio found
    #[arg(long, value_parser = seconds)]
    pub(super) seconds: Option<Duration>,
    /// Values of u*/c*, such as 2,10 [default: a cardinality bound]
    #[arg(long, value_delimiter = ',')]
    pub(super) a: Vec<Rational>,
    /// The kind of cost [default: convex with --a]
    #[arg(long)]
    pub(super) cost: Option<CostName>,
    /// Print the certificate as a proof
    #[arg(long)]
    pub(super) explain: bool,
    #[command(flatten)]
    pub(super) out: Out,
    #[command(flatten)]
    pub(super) html: Html,
}
