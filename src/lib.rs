//! Puts approximation guarantees for team selection on trial, in exact arithmetic.
//!
//! A [`Claim`] states inequalities about an [`Instance`]: a utility over teams, and a cost. [`check`] decides a claim
//! on one instance, under every tie-break and with no tolerance. A [`Search`] draws instances from a [`Space`], steers
//! toward a violation, and shrinks what it finds.
//!
//! ```
//! use teamcheck::{Conjecture, Outcome, Search, Space};
//!
//! let conjecture = Conjecture::new("u(greedy) >= 0.8 * u(opt)")?;
//! let space = Space::submodular().cost("cardinality")?.team_size(2..=2)?;
//! let summary = Search::new().space(space).cases(5_000).run(&conjecture)?;
//!
//! assert_eq!(summary.outcome(), Outcome::Refuted);
//! assert_eq!(summary.counterexample().unwrap().instance().individuals(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Terms
//!
//! - An *individual* is an element of the ground set, a *team* is a subset, and the *utility* u is the set function.
//!   A team's *profit* is u(S) - c(S), for a cost c. `u(i | S)` is the marginal gain u(S ∪ {i}) - u(S).
//! - *The paper* is Vojnović and Yun's *On the Team Selection Problem*. In its stochastic model each individual has a
//!   random *performance*, and u(S) is the expectation of a *production function* of the members' performances, such as
//!   their maximum (*best-shot*).
//! - A *test score* rates each individual alone, and selects the k highest. The *replication score* is the utility of k
//!   independent copies of the individual.
//! - A *witness* is an instance that shows a result, such as a violation or a worst ratio. To *shrink* it is to make it
//!   smaller while it still shows that. A *finding* is a witness with its verdict, which can be stored.
//! - A *certificate* is a proof as data. The [`kernel`] checks it in exact arithmetic, with no solver.
//!
//! # Where to start
//!
//! | to | use |
//! |---|---|
//! | test a result of the paper | [`claim`], [`claims`] |
//! | prove or refute a lemma about all submodular functions | [`Statement`], [`prove`], [`prove_for`] |
//! | get your algorithm's exact worst case | [`Algorithm`], [`worst_case`] |
//! | state a bound of your own | [`Conjecture`], or implement [`Claim`] |
//! | test your own selector | [`Candidate`] |
//! | use your own utility | [`Instance::from_fn`], [`Space::family`] |
//! | use your own production function | [`ProductionFunction`] |
//! | see whether it is submodular | [`inspect`] |
//! | find the optimum | [`solve`] |
//! | check a certificate | [`kernel::check`] |
//! | do what a command does: replay, shrink, merge and the rest | [`api::Context`] |
//! | do any of this in `cargo test` | [`testing`] |

// Each module uses only those above it.
mod number;

mod linear;

mod model;

mod input;

mod algorithm;

mod language;

pub mod kernel;

mod lp;

mod optimum;

mod generate;

mod proof;

mod hooks;

mod claims;

mod search;

mod paper;

mod conjecture;

mod store;

mod experiment;

mod report;

pub mod api;

pub mod testing;

mod cli;

pub use algorithm::{Algorithm, AlgorithmError, Problem, Value};
pub use claims::{Case, CheckError, Claim, Halt, Note, Report, Verdict, check};
#[cfg(feature = "embed")]
pub use cli::embed;
pub use cli::run_command_line;
pub use conjecture::{Candidate, Conjecture};
pub use generate::{Choices, Draw, Space, SpaceError};
pub use kernel::setting::Setting;
pub use language::{FunctionClass, Statement, SyntaxError};
pub use model::{
    Breach, Condition, ConditionBreach, InputError, Inspection, Instance, Pick, ProductionFunction, Property, Team,
    TooLarge, inspect,
};
pub use number::{NumberError, Rational, Real};
pub use optimum::{Method, Solution, SolveError, solve};
pub use paper::{PaperClaim, claim, claims};
pub use proof::algorithm::{Progress, Refusal, WorstCase, WorstCaseError, WorstCaseSearch, worst_case};
pub use proof::statement::{Decision, Example, ProveError, Sweep, prove, prove_for};
pub use search::{Finding, Outcome, Search, Strategy, Summary};
