//! The generators as proptest strategies and through quickcheck's `Arbitrary`, and assertions for `cargo test`.
//!
//! ```
//! use teamcheck::{Conjecture, testing::assert_holds};
//!
//! assert_holds(&Conjecture::new("u(greedy) >= u(opt) / 2").unwrap(), 500);
//! ```
//!
//! | variable | effect on the assertions |
//! |---|---|
//! | `TEAMCHECK_DEPTH` | multiplies the number of cases (default 1) |
//! | `TEAMCHECK_SEED` | the seed (default 1) |
//! | `TEAMCHECK_OUT` | where an unexpected violation is saved (default `counterexamples/found`) |

#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzz;
#[cfg(any(test, feature = "fuzzing"))]
mod hunt;

use std::cell::RefCell;
use std::path::PathBuf;

use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};

use crate::claims::{CheckError, Claim, Verdict};
use crate::generate::{Choices, Space};
use crate::model::{Instance, Interrupt};
use crate::report::instance::finding_text;
use crate::search::{Ending, Finding, JudgedCase, Outcome, Role, Search, Summary, Tally, Trial, shrink};
use crate::store::{FOUND, Store, StoreError};

/// Enough for nearly every instance of the default sizes.
const CHOICE_BYTES: usize = 512;

/// Instances of this space. Shrinking simplifies the generator's choices, so it never leaves the space.
///
/// ```
/// use proptest::test_runner::{Config, TestRunner};
/// use teamcheck::{Instance, Space, testing::instances};
///
/// let mut runner = TestRunner::new(Config { cases: 5, failure_persistence: None, ..Config::default() });
/// let round_trip = runner.run(&instances(Space::submodular()), |instance| {
///     assert_eq!(Instance::from_json(&instance.to_json())?.to_json(), instance.to_json());
///     Ok(())
/// });
/// assert!(round_trip.is_ok());
/// ```
pub fn instances(space: Space) -> impl Strategy<Value = Instance> {
    proptest::collection::vec(any::<u8>(), CHOICE_BYTES)
        .prop_map(move |bytes| space.draw(&mut Choices::from_bytes(&bytes)))
}

/// Draws from [`Space::submodular`], and shrinks by dropping individuals.
impl quickcheck::Arbitrary for Instance {
    fn arbitrary(source: &mut quickcheck::Gen) -> Self {
        let seed = u64::from_le_bytes(std::array::from_fn(|_| u8::arbitrary(source)));
        Space::submodular().draw(&mut Choices::from_seed(seed))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (whole, n) = (self.clone(), self.individuals());
        Box::new(
            (0..n)
                .filter(move |_| n > 1)
                .map(move |dropped| whole.select(&(0..n).filter(|&i| i != dropped).collect::<Vec<_>>())),
        )
    }
}

#[track_caller]
fn setting(name: &str) -> u64 {
    match std::env::var(name) {
        Ok(text) => text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, but is {text:?}")),
        Err(_) => 1,
    }
}

/// Saves a violation, shrinks it, saves that, and describes it.
fn keep(trial: Trial, violation: JudgedCase, seed: Option<u64>) -> Result<String, StoreError> {
    let store = Store::Folder(std::env::var_os("TEAMCHECK_OUT").map_or(FOUND.into(), PathBuf::from));
    let finding =
        |judged: JudgedCase, role: Role| Finding::of(trial.claim, judged, role, seed).map_err(CheckError::from);
    finding(violation.clone(), Role::Unshrunk)?.keep(&store)?;
    let smallest = finding(shrink(trial, violation, &Interrupt::default())?, Role::Smallest)?;
    let files = smallest.keep(&store)?;
    Ok(format!("{} is refuted\n{}", smallest.subject, finding_text(&smallest, &files)))
}

/// Runs the claim on this many cases from its own space, under proptest.
///
/// # Panics
/// On a violation, which is first shrunk and saved, and if no case was both applicable and decided.
///
/// ```
/// use teamcheck::{claim, testing::assert_holds};
///
/// assert!(assert_holds(claim("greedy-cardinality").unwrap(), 20).decided() > 0);
/// ```
#[track_caller]
pub fn assert_holds(claim: &dyn Claim, cases: u32) -> Summary {
    let (space, seed, tally) = (claim.space(), setting("TEAMCHECK_SEED"), RefCell::new(Tally::default()));
    let trial = Trial::new(claim, &space);
    let cases = u64::from(cases).saturating_mul(setting("TEAMCHECK_DEPTH")).try_into().unwrap_or(u32::MAX);
    // A stored seed goes stale when a generator changes, so the instance is stored, and shrunk as an instance.
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&instances(space.clone()), |instance| {
        let (test_case, assessment) = trial.judge(instance)?;
        tally.borrow_mut().count(&test_case, assessment);
        if assessment.verdict != Verdict::Violated {
            return Ok(());
        }
        Err(TestCaseError::fail(keep(trial, JudgedCase::new(test_case, assessment), Some(seed))?))
    });
    match result {
        Err(proptest::test_runner::TestError::Fail(reason, _) | proptest::test_runner::TestError::Abort(reason)) => {
            panic!("{reason}")
        }
        Ok(()) => expect(claim, Summary::new(claim, tally.into_inner(), Ending::Finished, seed), Outcome::Held),
    }
}

/// Searches the claim's own space, with guidance, for up to this many cases. Nothing is saved.
///
/// # Panics
/// If no violation is found.
///
/// ```
/// use teamcheck::{Conjecture, testing::assert_refuted};
///
/// let summary = assert_refuted(&Conjecture::new("u(opt) <= 0")?, 20);
/// assert_eq!(summary.counterexample().unwrap().instance().individuals(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[track_caller]
pub fn assert_refuted(claim: &dyn Claim, cases: u32) -> Summary {
    let search = Search::new()
        .cases(u64::from(cases).saturating_mul(setting("TEAMCHECK_DEPTH")))
        .seed(setting("TEAMCHECK_SEED"));
    expect(claim, search.threads(1).run(claim), Outcome::Refuted)
}

#[track_caller]
fn expect(claim: &dyn Claim, summary: Result<Summary, CheckError>, wanted: Outcome) -> Summary {
    let summary = summary.unwrap_or_else(|error| panic!("{} could not be tested: {error}", claim.id()));
    let obstacle = summary.obstacle.as_ref().map(|obstacle| format!(": {obstacle}")).unwrap_or_default();
    assert!(
        summary.outcome() == wanted,
        "{} should be {wanted}, but is {} after {} cases{obstacle}",
        claim.id(),
        summary.outcome(),
        summary.cases()
    );
    summary
}
