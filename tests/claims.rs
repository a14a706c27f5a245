//! The proof-checking harness: one named, seeded test for each built-in claim.

use libtest_mimic::{Arguments, Trial};
use teamcheck::testing::{assert_holds, assert_refuted};
use teamcheck::{Claim, PaperClaim, Verdict, check, claims};

fn test(claim: &PaperClaim) {
    if claim.is_expected_to_hold() {
        let summary = assert_holds(claim, 1000);
        assert!(
            summary.decided() * 5 >= summary.cases() * 4,
            "only {} of {} cases were decided",
            summary.decided(),
            summary.cases()
        );
    } else {
        let summary = assert_refuted(claim, 500_000);
        assert_eq!(check(claim, summary.counterexample().unwrap().instance()).unwrap().verdict(), Verdict::Violated);
    }
}

fn main() {
    let trials = claims().into_iter().map(|claim| {
        Trial::test(claim.id(), move || {
            test(claim);
            Ok(())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
