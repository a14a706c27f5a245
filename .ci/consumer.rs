//! Another crate's own tests, written against the packaged library.
#![cfg(test)]

use proptest::proptest;
use teamcheck::testing::{assert_holds, assert_refuted, instances};
use teamcheck::{Conjecture, Instance, Method, Space, Verdict, check, claim, solve};

#[test]
fn assertions() {
    assert_holds(claim("thm1").unwrap(), 200);
    assert_refuted(&Conjecture::new("u(greedy) >= u(opt)").unwrap(), 1000);
}

proptest! {
    #[test]
    fn strategy(instance in instances(Space::stochastic())) {
        assert_eq!(check(claim("thm4-lower").unwrap(), &instance).unwrap().verdict(), Verdict::Holds);
    }
}

quickcheck::quickcheck! {
    fn arbitrary(instance: Instance) -> bool {
        let solution = solve(&instance, Method::Auto).unwrap();
        solution.optimum().profit().compare(&solution.greedy().profit()).is_some_and(|order| order.is_ge())
    }
}
