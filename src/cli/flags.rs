//! The flags that several commands share.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, value_parser};

use super::values::{Numbers, Sizes, count, name_in, non_negative, numbers, one_of, range, seconds, sizes};
use crate::generate::{CostKind, UtilityKind};
use crate::input::sheet::{Family, Labels, Mark};
use crate::language::FunctionClass;
use crate::model::limit::MAX_INDIVIDUALS;
use crate::number::Rational;
use crate::search::Strategy;
use crate::store::FOUND;

const MATRIX_FLAGS: &str = "For a matrix";

#[derive(Args)]
pub(super) struct Source {
    /// An instance file, a matrix (CSV or .npy) with a row for each individual, or - for standard input
    pub(super) file: PathBuf,
    /// The most individuals in a team
    #[arg(short, value_parser = value_parser!(u32).range(1..=MAX_INDIVIDUALS as i64), help_heading = MATRIX_FLAGS)]
    pub(super) k: Option<u32>,
    /// The utility that it stands for [default: facility-location]
    #[arg(long = "as", value_name = "UTILITY", value_parser = name_in(&Family::NAMES), help_heading = MATRIX_FLAGS)]
    pub(super) kind: Option<String>,
    /// Which of its first row and first column are labels [default: as the cells show]
    #[arg(long, value_name = "WHICH", value_parser = name_in(&Labels::NAMES), help_heading = MATRIX_FLAGS)]
    pub(super) labels: Option<String>,
    /// The decimal mark [default: as the numbers show]
    #[arg(long, value_name = "MARK", value_parser = name_in(&Mark::NAMES), help_heading = MATRIX_FLAGS)]
    pub(super) decimal: Option<String>,
    /// The file's encoding, such as windows-1250 [default: as its bytes show]
    #[arg(long, value_name = "NAME", help_heading = MATRIX_FLAGS)]
    pub(super) encoding: Option<String>,
}

#[derive(Args)]
pub(super) struct Constraint {
    /// The sizes of groups, such as 2,2; a team has at most one of each
    #[arg(long, value_name = "SIZES", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(1..), conflicts_with_all = ["k", "sizes", "cost"])]
    pub(super) groups: Vec<u8>,
    /// The individuals' sizes, such as 2,3,4,5
    #[arg(long, value_delimiter = ',', value_parser = non_negative, requires = "budget", conflicts_with_all = ["k", "cost"])]
    pub(super) sizes: Vec<Rational>,
    /// What a team's sizes may add up to
    #[arg(long, value_parser = numbers, requires = "sizes")]
    pub(super) budget: Option<Numbers>,
    /// A file of the maximal feasible teams, such as a matroid's bases: one on each line, or each in brackets
    #[arg(long, value_name = "FILE", conflicts_with_all = ["k", "groups", "sizes", "cost"])]
    pub(super) feasible: Option<PathBuf>,
    /// Compare with the subsets of the teams in this file, in place of the feasible ones
    #[arg(long, value_name = "FILE", conflicts_with = "cost")]
    pub(super) against: Option<PathBuf>,
    /// Compare with the teams of at most this size, in place of the feasible ones
    #[arg(long, value_name = "K", value_parser = sizes, conflicts_with_all = ["against", "cost"])]
    pub(super) against_k: Option<Sizes>,
    /// Welfare: give n items to so many agents, each with its own function
    #[arg(long, value_name = "M", value_parser = sizes)]
    #[arg(conflicts_with_all = ["k", "groups", "sizes", "feasible", "against", "against_k", "cost"])]
    pub(super) agents: Option<Sizes>,
}

#[derive(Args)]
pub(super) struct Functions {
    /// The functions to range over [default: polymatroid]
    #[arg(long, value_parser = one_of(&FunctionClass::NAMES))]
    pub(super) class: Option<FunctionClass>,
    /// Each individual adds to all the others at least 1 - C times its value alone
    #[arg(long, value_name = "C", value_parser = numbers)]
    pub(super) curvature: Option<Numbers>,
    /// In place of submodularity, a gain is at least R times the same individual's gain to any larger team
    #[arg(long, value_name = "R", value_parser = numbers)]
    pub(super) dr_ratio: Option<Numbers>,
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
    /// Use none of the moves and proofs that are written for one algorithm
    #[arg(long)]
    pub(super) no_hooks: bool,
    /// Run one part of the campaign, for `teamcheck merge` to join
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<String>,
    /// The number of individuals: 5, or 3..6
    #[arg(short, value_parser = range)]
    pub(super) n: Option<RangeInclusive<usize>>,
    /// The cardinality bound, or else the optimum's size: 3, or 2..4
    #[arg(short, value_parser = range)]
    pub(super) k: Option<RangeInclusive<usize>>,
    /// Only this family of utilities
    #[arg(long, value_name = "KIND", value_parser = name_in(&UtilityKind::NAMES))]
    pub(super) utility: Option<String>,
    #[command(flatten)]
    pub(super) constraint: Constraint,
    #[command(flatten)]
    pub(super) functions: Functions,
    /// Only this kind of cost
    #[arg(long, value_name = "KIND", value_parser = name_in(&CostKind::NAMES))]
    pub(super) cost: Option<String>,
    /// Only this production function: best-shot, top:M, ces:P, total:sqrt, total:cap, total:concave, success or layered
    #[arg(long, value_name = "KIND")]
    pub(super) production: Option<String>,
    #[command(flatten)]
    pub(super) out: Out,
    #[command(flatten)]
    pub(super) html: Html,
}

#[derive(Args)]
pub(super) struct Out {
    #[arg(long, value_name = "DIR", help = format!("Where to save findings [default: {FOUND}]"))]
    pub(super) out: Option<PathBuf>,
    /// Save nothing. TEAMCHECK_NO_SAVE=1 does the same wherever there is no --out
    #[arg(long, conflicts_with = "out")]
    pub(super) no_save: bool,
}

#[derive(Args)]
pub(super) struct Html {
    /// Also write the result as one self-contained page
    #[arg(long, value_name = "FILE")]
    pub(super) html: Option<PathBuf>,
}
