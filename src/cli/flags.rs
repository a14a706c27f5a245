//! The flags that several commands share.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, value_parser};

use super::help::{CONSTRAINT, EFFORT, FUNCTIONS, MATRIX_FLAGS, OUTPUT, OWN_PROGRAM};
use super::values::{Numbers, Sizes, count, name_in, non_negative, numbers, one_of, range, seconds, sizes};
use crate::generate::{CostKind, UtilityKind};
use crate::input::sheet::{Family, Labels, Mark};
use crate::language::FunctionClass;
use crate::model::limit::MAX_INDIVIDUALS;
use crate::number::Rational;
use crate::search::Strategy;
use crate::store::FOUND;

#[derive(Args)]
pub(super) struct Source {
    /// An instance file, a matrix (CSV or .npy) with a row for each individual, or - for standard input
    pub(super) file: PathBuf,
    /// The most individuals in a team
    #[arg(short, value_parser = value_parser!(u32).range(1..=MAX_INDIVIDUALS as i64), help_heading = MATRIX_FLAGS)]
    pub(super) k: Option<u32>,
    /// The set function that the matrix defines [default: facility-location]
    #[arg(long = "as", value_name = "UTILITY", value_parser = name_in(&Family::NAMES), help_heading = MATRIX_FLAGS)]
    pub(super) kind: Option<String>,
    /// Which of its first row and first column are labels [default: detected]
    #[arg(long, value_name = "WHICH", value_parser = name_in(&Labels::NAMES), help_heading = MATRIX_FLAGS)]
    pub(super) labels: Option<String>,
    /// The decimal mark [default: detected]
    #[arg(long, value_name = "MARK", value_parser = name_in(&Mark::NAMES), help_heading = MATRIX_FLAGS)]
    pub(super) decimal: Option<String>,
    /// The file's encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", help_heading = MATRIX_FLAGS)]
    pub(super) encoding: Option<String>,
}

#[derive(Args)]
pub(super) struct Constraint {
    /// Partition matroid: the groups' sizes, such as 2,2; a team has at most one member of each
    #[arg(long, value_name = "SIZES", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(1..), conflicts_with_all = ["k", "sizes", "cost"])]
    #[arg(help_heading = CONSTRAINT)]
    pub(super) groups: Vec<u8>,
    /// Knapsack: the individuals' sizes, such as 2,3,4,5
    #[arg(long, value_delimiter = ',', value_parser = non_negative, requires = "budget", conflicts_with_all = ["k", "cost"])]
    #[arg(help_heading = CONSTRAINT)]
    pub(super) sizes: Vec<Rational>,
    /// Knapsack: the bound on a team's total size
    #[arg(long, value_parser = numbers, requires = "sizes", help_heading = CONSTRAINT)]
    pub(super) budget: Option<Numbers>,
    /// A file of the maximal feasible teams, such as a matroid's bases: one on each line, or each in brackets
    #[arg(long, value_name = "FILE", conflicts_with_all = ["k", "groups", "sizes", "cost"], help_heading = CONSTRAINT)]
    pub(super) feasible: Option<PathBuf>,
    /// Compare with the subsets of the teams in this file, in place of the feasible ones
    #[arg(long, value_name = "FILE", conflicts_with = "cost", help_heading = CONSTRAINT)]
    pub(super) against: Option<PathBuf>,
    /// Compare with the teams of at most this size, in place of the feasible ones
    #[arg(long, value_name = "K", value_parser = sizes, conflicts_with_all = ["against", "cost"], help_heading = CONSTRAINT)]
    pub(super) against_k: Option<Sizes>,
    /// Submodular welfare: divide n items among M agents, each with its own function
    #[arg(long, value_name = "M", value_parser = sizes, help_heading = CONSTRAINT)]
    #[arg(conflicts_with_all = ["k", "groups", "sizes", "feasible", "against", "against_k", "cost"])]
    pub(super) agents: Option<Sizes>,
}

#[derive(Args)]
pub(super) struct Functions {
    /// The class of functions [default: polymatroid, which is monotone submodular with u({}) = 0]
    #[arg(long, value_parser = one_of(&FunctionClass::NAMES), help_heading = FUNCTIONS)]
    pub(super) class: Option<FunctionClass>,
    /// Total curvature at most C: u(e | all others) >= (1 - C) u(e)
    #[arg(long, value_name = "C", value_parser = numbers, help_heading = FUNCTIONS)]
    pub(super) curvature: Option<Numbers>,
    /// Diminishing-returns ratio, in place of submodularity: u(e | S) >= R u(e | T) for S within T
    #[arg(long, value_name = "R", value_parser = numbers, help_heading = FUNCTIONS)]
    pub(super) dr_ratio: Option<Numbers>,
}

#[derive(Args)]
pub(super) struct Program {
    /// A command, run with no shell, that reads an instance on each line and prints its team as a JSON array.
    /// A conjecture calls that team `candidate`
    #[arg(long, value_name = "PROGRAM", help_heading = OWN_PROGRAM)]
    pub(super) candidate: Option<String>,
    /// The program's time limit in seconds for one answer, start-up included
    #[arg(long, value_name = "S", default_value = "10", value_parser = seconds, help_heading = OWN_PROGRAM)]
    pub(super) timeout: Duration,
    /// Judge a randomised program by its mean over N answers per instance [default: sample if its answers vary]
    #[arg(long, value_name = "N", requires = "candidate", value_parser = value_parser!(u32).range(1..=1_000_000))]
    #[arg(help_heading = OWN_PROGRAM)]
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
pub(super) struct Campaign {
    /// The most instances to try for each claim
    #[arg(long, value_name = "N", value_parser = count, help_heading = EFFORT)]
    pub(super) cases: Option<u64>,
    /// Stop after S seconds, shrinking included; without --cases, go on until then
    #[arg(long, value_name = "S", value_parser = seconds, help_heading = EFFORT)]
    pub(super) seconds: Option<Duration>,
    /// The random seed; with no time limit, the result does not depend on the number of threads
    #[arg(long, value_name = "S", default_value_t = 1, help_heading = EFFORT)]
    pub(super) seed: u64,
    /// How many threads to use [default: one per core]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=1024), help_heading = EFFORT)]
    pub(super) threads: Option<u16>,
    /// Draw instances at random, guide them toward a violation, or do both (auto)
    #[arg(long, default_value = "auto", value_parser = one_of(&Strategy::NAMES), help_heading = EFFORT)]
    pub(super) strategy: Strategy,
    /// Use only general search methods, and none that is written for one algorithm
    #[arg(long, help_heading = EFFORT)]
    pub(super) no_hooks: bool,
    /// Run part I of N, for `teamcheck merge` to join
    #[arg(long, value_name = "I/N", help_heading = EFFORT)]
    pub(super) shard: Option<String>,
    /// The number of individuals: 5, or 3..6
    #[arg(short, value_parser = range, help_heading = CONSTRAINT)]
    pub(super) n: Option<RangeInclusive<usize>>,
    /// The cardinality bound, or else the optimum's size: 3, or 2..4
    #[arg(short, value_parser = range, help_heading = CONSTRAINT)]
    pub(super) k: Option<RangeInclusive<usize>>,
    /// Only this family of utilities
    #[arg(long, value_name = "KIND", value_parser = name_in(&UtilityKind::NAMES), help_heading = FUNCTIONS)]
    pub(super) utility: Option<String>,
    #[command(flatten)]
    pub(super) constraint: Constraint,
    #[command(flatten)]
    pub(super) functions: Functions,
    /// Only this kind of cost
    #[arg(long, value_name = "KIND", value_parser = name_in(&CostKind::NAMES), help_heading = CONSTRAINT)]
    pub(super) cost: Option<String>,
    /// Only stochastic models whose team value is this function of the members' performances:
    /// best-shot, top:M, ces:P, total:sqrt, total:cap, total:concave, success or layered
    #[arg(long, value_name = "KIND", help_heading = FUNCTIONS)]
    pub(super) production: Option<String>,
    #[command(flatten)]
    pub(super) out: Out,
    #[command(flatten)]
    pub(super) html: Html,
}

#[derive(Args)]
pub(super) struct Out {
    #[arg(long, value_name = "DIR", help = format!("Where to save counterexamples and certificates [default: {FOUND}]"))]
    #[arg(help_heading = OUTPUT)]
    pub(super) out: Option<PathBuf>,
    /// Save nothing. TEAMCHECK_NO_SAVE=1 does the same wherever there is no --out
    #[arg(long, conflicts_with = "out", help_heading = OUTPUT)]
    pub(super) no_save: bool,
}

#[derive(Args)]
pub(super) struct Html {
    /// Also write the result as one self-contained page
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(super) html: Option<PathBuf>,
}
