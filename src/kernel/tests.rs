//! Every form that a scope gives for a rule is at least 0 on functions that are worked out by hand.

use itertools::{Itertools, iproduct};

use super::CostClass::{Cardinality, Convex};
use super::{Conditions, GreedyCase, GreedySetting, Group, Rule, Scenario, Scope, Setting};
use crate::language::FunctionClass::{Coverage, Modular, Polymatroid, Submodular};
use crate::language::Set;
use crate::linear::Unknown;
use crate::number::Rational;

/// With every argument up to one past what three elements allow.
fn all_rules() -> impl Iterator<Item = Rule> {
    let one = (0..=8)
        .flat_map(|x| [Rule::Curvature(x), Rule::Covered(x), Rule::Unshared(x), Rule::NonNegative(Set::Elements(x))]);
    let two = iproduct!(0..=8, 0..=8).map(|(x, y)| Rule::Monotone([x, y].map(Set::Elements)));
    let three = iproduct!([0, 1, 2, 3, 64], 0..=8, 0..=8).map(|(i, x, y)| Rule::Gains(i, x, y));
    let four = iproduct!(0..=8, 0..=8, 0..=8, 0..=8)
        .map(|sets| Rule::Submodular(<[_; 4]>::from(sets).map(Set::Elements).into()));
    one.chain(two).chain(three).chain(four)
}

#[test]
fn a_rule_is_true_of_its_class_and_the_rules_of_a_class_leave_out_the_other_functions() {
    let free = Setting::unconstrained(3);
    let half = Rational::new(1, 2);
    let settings = [Modular, Coverage, Polymatroid, Submodular].map(|class| free.clone().class(class)).into_iter();
    let settings = settings.chain([free.clone().curvature(half.clone()), free.clone().dr_ratio(half)]).collect_vec();
    // Each function, with whether it is in each of those settings.
    let functions = [
        ([0, 1, 2, 3, 4, 5, 6, 7], "111111"),
        ([0, 1, 1, 1, 1, 1, 1, 1], "011101"),
        ([0, 2, 2, 3, 1, 3, 3, 4], "011111"),
        ([0, 3, 3, 4, 0, 3, 3, 4], "011101"),
        ([0, 1, 1, 2, 1, 2, 2, 2], "001101"),
        ([1, 2, 0, 0, 1, 2, 0, 0], "000100"),
        ([0, 1, 1, 3, 0, 1, 1, 3], "000001"),
        ([0, 1, 1, 4, 0, 1, 1, 4], "000000"),
    ];
    for ((place, setting), (values, classes)) in iproduct!(settings.iter().enumerate(), functions) {
        let value = |unknown: &Unknown| {
            if let Unknown::Utility(mask) = unknown { values[*mask].into() } else { Rational::ZERO }
        };
        let is_inside = classes.as_bytes()[place] == b'1';
        let is_normalised = values[0] == 0 || !setting.class.is_monotone();
        assert_eq!(
            is_normalised && setting.inequalities().all(|(_, form)| !form.at(value).is_negative()),
            is_inside,
            "{setting}: {values:?}"
        );
        for rule in all_rules().filter(|_| is_inside) {
            let form = Conditions::new(setting, Vec::new()).form(&rule);
            assert!(form.is_none_or(|form| !form.at(value).is_negative()), "{rule:?} in {setting}: {values:?}");
        }
    }
}

#[test]
fn a_rule_of_greedy_gives_an_inequality_only_where_that_is_true() {
    let [bound, convex] = [Cardinality, Convex(2.into())].map(|cost| GreedySetting { n: 4, k: 3, cost });
    // Greedy takes 0 and 1, and the optimum is {1, 2, 3}.
    let stated = |setting: &GreedySetting, rule: &Rule| {
        let form = GreedyCase::new(setting, Scenario { steps: 2, shared: 0b10 }).form(rule)?;
        Some(form.as_inequality(|Group { chosen, others }| format!("u({chosen:02b}+{others})")))
    };
    let grows = |smaller: usize, larger: usize| Rule::Monotone([smaller, larger].map(Set::Elements));
    assert_eq!(stated(&bound, &Rule::Gains(3, 0, 0b101)).unwrap(), "u(00+1) + u(01+1) ≥ u(01+2)");
    assert_eq!(stated(&bound, &grows(0b10, 0b111)).unwrap(), "u(11+1) ≥ u(10+0)");
    let gains =
        [(2, 2, 1), (1, 4, 1), (0, 0, 1), (4, 0, 12), (0, 0, 16), (0, 1, 3)].map(|(i, x, y)| Rule::Gains(i, x, y));
    let best = [(2, 3), (1, 0), (0, 0), (0, 4), (64, 2)].map(|(step, other)| Rule::Best(step, other));
    let others =
        [grows(1, 2), grows(4, 1), grows(0, 28), Rule::Pays(2), Rule::Convex(4), Rule::Optimal(16), Rule::Covered(1)];
    for rule in gains.iter().chain(&best).chain(&others) {
        assert_eq!((stated(&bound, rule), stated(&convex, rule)), (None, None), "{rule:?}");
    }
    for rule in [Rule::Optimal(15), Rule::Pays(0), Rule::Stops, Rule::Convex(3), Rule::AAtMost, Rule::AAtLeast] {
        assert!(stated(&bound, &rule).is_none() && stated(&convex, &rule).is_some(), "{rule:?}");
    }
    assert_eq!(GreedyCase::new(&convex, Scenario { steps: 3, shared: 0b111 }).form(&Rule::Stops), None);
    let covers = [(5, Cardinality), (6, Cardinality), (6, Convex(2.into()))]
        .map(|(n, cost)| GreedySetting { n, k: 3, cost }.covers_every_n());
    assert_eq!(covers, [false, true, false]);
}
