//! The language of conjectures.

use serde_json::json;
use teamcheck::Verdict::{self, Holds, Inapplicable, Undecided, Violated};
use teamcheck::{Conjecture, Instance, check};

use crate::support::{Sandbox, instance, load_case};

fn verdict(instance: &Instance, expression: &str, hypotheses: &[&str]) -> Verdict {
    let conjecture = hypotheses
        .iter()
        .fold(Conjecture::new(expression).unwrap(), |conjecture, next| conjecture.assume(next).unwrap());
    check(&conjecture, instance).unwrap().verdict()
}

#[track_caller]
fn assert_equal(instance: &Instance, pairs: &[(&str, &str)]) {
    for (left, right) in pairs {
        let verdicts = [">= (R)", "<= (R)", ">= (R) + 1e-30", "<= (R) - 1e-30"]
            .map(|test| verdict(instance, &format!("{left} {}", test.replace('R', right)), &[]));
        assert_eq!(verdicts, [Holds, Holds, Violated, Violated], "{left} against {right}");
    }
}

#[test]
fn arithmetic_follows_the_usual_rules() {
    let pairs = [
        ("1 + 2 * 3", "7"),
        ("8 - 3 - 2", "3"),
        ("8 / 4 / 2", "1"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "0 - 4"),
        ("(-2) ^ 3", "-8"),
        ("2 ^ -1", "0.5"),
        ("(-2) ^ -1", "-0.5"),
        ("0.1 + 0.2", "0.3"),
        ("sqrt(8)", "2 * sqrt(2)"),
        ("ln(e ^ 2)", "2"),
        ("exp(ln(3))", "3"),
        ("min(3, 1, 2)", "1"),
        ("max(1, 3, 2)", "3"),
        ("0 ^ 0", "1"),
        ("0 ^ 0.5", "0"),
        ("0 ^ e", "0"),
        ("e ^ ln(2)", "2"),
        ("1e2", "100"),
    ];
    assert_equal(&load_case("greedy-tie"), &pairs);
}

#[test]
fn an_exponent_that_may_be_whole_leaves_a_negative_base_undecided() {
    let any = load_case("greedy-tie");
    assert_eq!(verdict(&any, "(-2) ^ (ln(6) - ln(2) - ln(3)) >= 5", &[]), Undecided);
    assert_eq!(verdict(&any, "(-2) ^ ln(6) >= 5", &[]), Inapplicable);
}

#[test]
fn exact_forms_that_would_explode_give_way_to_enclosures() {
    let any = load_case("greedy-tie");
    let nested = (0..18).fold("e".to_string(), |inner, _| format!("ln((1 + e + {inner})^4)"));
    assert_eq!(verdict(&any, &format!("{nested} >= 10"), &[]), Holds);
    assert_eq!(verdict(&any, &format!("{nested} >= {nested}"), &[]), Undecided);
    assert_eq!(verdict(&any, "9^99999 * 7^99999 * 5^99999 <= 1", &[]), Violated);
}

#[test]
fn terms_mean_what_they_say() {
    let budget = instance(
        json!({"kind": "budget-additive", "weights": [4, 3, 1], "budget": 7}),
        json!({"kind": "linear", "rate": 2}),
    );
    assert_equal(
        &budget,
        &[
            ("n", "3"),
            ("k", "2"),
            ("a", "7/4"),
            ("u(opt)", "7"),
            ("c(opt)", "4"),
            ("p(greedy)", "3"),
            ("size(greedy)", "2"),
            ("curvature", "1"),
        ],
    );
    let overlap = instance(
        json!({"kind": "coverage", "weights": [3, 1, 9], "sets": [[0, 1], [1, 2]]}),
        json!({"kind": "cardinality", "k": 5}),
    );
    assert_equal(&overlap, &[("k", "5"), ("curvature", "1/4")]);
    let shots = instance(
        json!({"kind": "stochastic", "production": {"kind": "best-shot"}, "individuals": [[[3, 1]], [[3, 1]], [[0, 0.75], [8, 0.25]], [[0, 0.9], [18, 0.1]]]}),
        json!({"kind": "cardinality", "k": 2}),
    );
    assert_equal(
        &shots,
        &[
            ("u(mean)", "3"),
            ("u(quantile(2))", "3"),
            ("u(quantile(1))", "3.6"),
            ("u(replication)", "3.6"),
            ("u(opt)", "4.5"),
        ],
    );
    assert_eq!(
        ["u(quantile(3)) >= 0", "u(quantile(0)) >= 0"].map(|text| verdict(&shots, text, &[])),
        [Inapplicable; 2]
    );
    assert_eq!(verdict(&budget, "u(mean) >= 0", &[]), Inapplicable);
}

#[test]
fn a_is_infinite_where_the_optimum_is_free() {
    let free = load_case("greedy-tie");
    assert!(check(&Conjecture::new("a <= 5").unwrap(), &free).unwrap().lhs().is_none());
    assert_equal(
        &free,
        &[
            ("1 / a", "0"),
            ("min(a, 2)", "2"),
            ("exp(-a)", "0"),
            ("max(-a, 3)", "3"),
            ("1 / ln(a)", "0"),
            ("a ^ -1", "0"),
            ("0.5 ^ a", "0"),
        ],
    );
    for (text, expected) in [
        ("a >= 1e100", Holds),
        ("a <= 1e100", Violated),
        ("1 >= a", Violated),
        ("1 - a <= 0", Holds),
        ("a * -2 <= 0", Holds),
        ("a / -2 <= 0", Holds),
        ("a + a >= 9", Holds),
        ("a >= -a", Holds),
        ("max(a, 1) >= 9", Holds),
        ("a - a >= 0", Inapplicable),
        ("a / a >= 0", Inapplicable),
        ("0 * a >= 0", Inapplicable),
    ] {
        assert_eq!(verdict(&free, text, &[]), expected, "{text}");
    }
}

#[test]
fn what_is_undefined_or_unsettled_never_holds() {
    let any = load_case("greedy-tie");
    for text in [
        "1 / 0 >= 0",
        "ln(0) <= 0",
        "ln(-1) <= 0",
        "sqrt(-1) >= 0",
        "0 ^ -1 >= 0",
        "0 ^ -0.5 >= 0",
        "(-2) ^ e >= 0",
        "0 * (1 / (n - 3)) >= 0",
    ] {
        assert_eq!(verdict(&any, text, &[]), Inapplicable, "{text}");
    }
    assert_eq!(verdict(&any, "ln(6) >= ln(2) + ln(3)", &[]), Undecided);
    assert_eq!(verdict(&any, "0 >= 1", &["ln(6) == ln(2) + ln(3)"]), Undecided);
}

#[test]
fn every_tie_break_that_meets_the_hypotheses_counts() {
    // Greedy gets 3 or 4, depending on its first choice.
    let tied = load_case("greedy-tie");
    assert_eq!(
        ["u(greedy) >= 3", "u(greedy) >= 4", "u(greedy) <= 3", "u(greedy) >= u(greedy)"].map(|text| verdict(
            &tied,
            text,
            &[]
        )),
        [Holds, Violated, Violated, Holds]
    );
    for (hypothesis, expected) in [
        ("> 3", Holds),
        ("== 4", Holds),
        (">= 3", Violated),
        ("< 4", Violated),
        ("<= 3", Violated),
        ("< 3", Inapplicable),
        ("> 4", Inapplicable),
    ] {
        assert_eq!(verdict(&tied, "u(greedy) >= 4", &[&format!("u(greedy) {hypothesis}")]), expected, "{hypothesis}");
    }
    let two_optima = instance(json!({"kind": "modular", "weights": [3, 1]}), json!({"kind": "linear", "rate": 1}));
    assert_eq!(["a >= 3", "a <= 2", "k >= 2", "k <= 1"].map(|text| verdict(&two_optima, text, &[])), [Violated; 4]);
}

#[test]
fn a_report_names_the_teams_behind_it() {
    let report = check(&Conjecture::new("u(greedy) >= u(opt)").unwrap(), &load_case("greedy-tie")).unwrap();
    assert_eq!(report.teams().collect::<Vec<_>>(), [("greedy", &[0, 1][..]), ("optimum", &[1, 2])]);
}

#[test]
fn a_syntax_error_points_at_the_spot() {
    for (text, column) in [
        ("u(greedy) >= 0.7 * u(best)", 22),
        ("u(greedy) >= ", 14),
        ("u(greedy) > 1", 11),
        ("1 >= (2", 8),
        ("1 >= 2 >= 3", 8),
        ("foo >= 1", 1),
    ] {
        let message = Conjecture::new(text).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("column {column}:"))
                && message.ends_with(&format!("\n {}^", " ".repeat(column))),
            "{message}"
        );
    }
    for (open, close) in [("(", ")"), ("-", ""), ("1^", "")] {
        let is_read =
            |depth: usize| Conjecture::new(&format!("{}1{} >= 0", open.repeat(depth), close.repeat(depth))).is_ok();
        assert_eq!([40, 41, 400, 5000].map(is_read), [true, false, false, false], "{open}");
    }
    Sandbox::new().refuses("search --expr 'u(greedy) >= 0.7 u(opt)'", &["column 18"]);
}

#[test]
fn the_space_follows_from_the_terms_and_a_finding_replays() {
    let sandbox = Sandbox::new();
    for (expression, utility_is_stochastic, cost_is_a_bound) in
        [("u(replication) >= 0.65 * u(opt)", true, true), ("p(greedy) >= 0.6 * p(opt)", false, false)]
    {
        let found = sandbox.json(&format!("search --expr '{expression}' --assume 'n >= 2'"), 1);
        let stored = sandbox.load(&found["counterexample"]);
        assert_eq!(
            (stored["utility"]["kind"] == "stochastic", stored["cost"]["kind"] == "cardinality"),
            (utility_is_stochastic, cost_is_a_bound)
        );
        assert_eq!(
            json!([stored["finding"]["expression"], stored["finding"]["assume"]]),
            json!([expression, ["n >= 2"]])
        );
    }
    assert_eq!(sandbox.json("replay", 0)["changed"], 0);
}
