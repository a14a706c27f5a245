//! Small certificates of lemmas: each sound one is accepted, and each forgery meets its check.

use serde_json::{Value, json};
use teamcheck::{FunctionClass, Statement, prove};

use crate::forged_trees::{accepted, rejected, with};

const NO_INEQUALITY: &str = "no inequality that holds here";

fn lemma(text: &str, assume: &[&str], tree: impl Into<Value>) -> Value {
    json!({"kind": "statement", "statement": text, "assume": assume, "class": "polymatroid", "constant": null,
        "cases": [], "tree": tree.into()})
}

fn condition(place: usize) -> Value {
    json!([1, ["condition", place, []]])
}

/// This condition alone says that 0 > 0.
fn absurd(place: usize) -> Value {
    json!({"contradiction": [condition(place)]})
}

/// An equation has a variant for each direction.
fn both_ways(tree: &[Value]) -> Vec<Value> {
    [tree, tree].concat()
}

#[test]
fn sizes_and_sums_count_each_choice_once() {
    for text in [
        "sum(1 for a in A for b in A for c in A) == |A|^3",
        "sum(1 for a in A for b in A - a) == |A| * (|A| - 1)",
        "sum(1 for a in A for b in B for c in A & B) == |A| * |B| * |A & B|",
        "|A & complement(B)| == |A - B|",
        "|A| / 2 + |A| / 2 == |A|",
    ] {
        accepted(&lemma(text, &[], both_ways(&[absurd(0)])));
    }
    accepted(&lemma("|A + B| == |A| + |B|", &["A & B == {}"], both_ways(&[absurd(0)])));
}

#[test]
fn a_set_made_of_samples_has_each_element_with_its_probability() {
    for text in [
        "u(sample(A, 1/2) + sample(B, 1/3)) == u(A - B) / 2 + u(B - A) / 3 + 2 * u(A & B) / 3",
        "u(sample(A, 1/2) & sample(B, 1/3)) == u(A & B) / 6",
        "u(B - sample(A, 1/3)) == u(B - A) + 2 * u(A & B) / 3",
    ] {
        accepted(&with(&lemma(text, &[], both_ways(&[absurd(0)])), json!({"class": "modular"})));
    }
}

#[test]
fn in_a_cell_of_known_size_a_random_set_is_known_by_its_size() {
    for (size, text) in [
        (1, "sum(u(a + b) for a in A for b in A) == u(A)"),
        (2, "sum(u(A - a) for a in A) == sum(u(a) for a in A)"),
        (3, "sum(u(A - a - b) for a in A for b in A - a) == 2 * sum(u(a) for a in A)"),
        (3, "2 * sum(u(A - a) for a in A) == sum(u(a + b) for a in A for b in A - a)"),
    ] {
        let split = json!({"size-of": "A"});
        let smaller =
            (0..size).flat_map(|less| [split.clone(), json!({"contradiction": [condition(0), [size - less]]})]);
        let larger = json!({"contradiction": [[1, ["size", "A"]], [1]]});
        let tree: Vec<_> = smaller.chain([split.clone(), absurd(1), larger]).collect();
        accepted(&lemma(text, &[&format!("|A| == {size}")], both_ways(&tree)));
    }
}

#[test]
fn a_divisor_needs_a_sign_other_than_0() {
    for (text, divisor) in [("k^(-1) * k == 1", "k"), ("mean(2 for a in A) == 2", "|A|")] {
        let tree = both_ways(&[json!({"sign-of": divisor}), absurd(1), absurd(1), absurd(0)]);
        accepted(&lemma(text, &[&format!("{divisor} > 0")], tree));
        let forged = both_ways(&[json!({"sign-of": divisor}), absurd(0), absurd(0), absurd(0)]);
        rejected(&lemma(text, &[], forged), NO_INEQUALITY);
    }
}

#[test]
fn a_split_has_exactly_its_cases() {
    let with_tree = |parts: &[(Value, usize)]| {
        let nodes = parts.iter().flat_map(|(split, leaves)| [vec![split.clone()], vec![absurd(0); *leaves]].concat());
        lemma("u(A) + |{x} & B| >= u(A) + |{x} & B|", &[], nodes.collect::<Value>())
    };
    let home = json!({"cell-of": "x"});
    accepted(&with_tree(&[(home.clone(), 4)]));
    accepted(&with_tree(&[(json!({"size-of": "{x} & A & B"}), 0), (home.clone(), 3), (home, 1)]));
    accepted(&with_tree(&[(json!({"sign-of": "sum(|{a} & B| for a in A)"}), 3)]));
    for number in ["|{a} & B|", "sum(|{a} & B| for b in A)", "u(A)"] {
        rejected(&with_tree(&[(json!({"sign-of": number}), 3)]), "do not cover every function");
    }
}

#[test]
fn each_law_proves_itself_in_its_classes_and_in_no_other() {
    let all = ["modular", "coverage", "polymatroid", "monotone", "submodular", "symmetric", "subadditive"];
    for (law, sets, text, classes) in [
        ("non-negative", &["A"][..], "u(A) >= 0", "1111111"),
        ("monotone", &["A", "B"], "u(A + B) >= u(A)", "1111001"),
        ("submodular", &["A", "B"], "u(A) + u(B) >= u(A + B) + u(A & B)", "1111110"),
        ("gains", &["A", "{e}"], "sum(u(a | {e}) for a in A) >= u(A | {e})", "1111110"),
        ("losses", &["A", "B"], "u(B) - u(B - A) >= sum(u(B) - u(B - a) for a in A)", "1111110"),
        ("sample", &["sample(A, 1/3)"], "u(sample(A, 1/3)) >= 2 * u({}) / 3 + u(A) / 3", "1111110"),
        ("symmetric", &["A"], "u(A) >= u(complement(A))", "0000010"),
        ("subadditive", &["A", "B"], "u(A) + u(B) >= u(A + B)", "0000001"),
        ("singletons", &["A"], "sum(u(a) for a in A) >= u(A)", "0000001"),
    ] {
        // The hypothesis keeps the statement from being a basic one.
        let body = lemma(text, &["|A| >= 0"], json!([{"contradiction": [condition(1), [1, [law, "u", sets, []]]]}]));
        for (class, holds) in all.into_iter().zip(classes.chars()) {
            let body = with(&body, json!({"class": class}));
            if holds == '1' { drop(accepted(&body)) } else { rejected(&body, NO_INEQUALITY) }
        }
    }
}

#[test]
fn a_hypothesis_for_each_element_says_nothing_of_an_empty_set() {
    let by_means = json!({"contradiction": [condition(0), [1, ["non-negative", "u", ["{a}"], [["a", "A"]]]], [1]]});
    let assume = ["u(a) <= -1 for a in A"];
    accepted(&lemma("|A| <= 0", &assume, json!([{"size-of": "A"}, absurd(1), by_means])));
    rejected(&lemma("|A| >= 1", &assume, json!([by_means])), "do not add up");
}

#[test]
fn a_contradiction_needs_a_strict_step_that_counts() {
    for step in [json!([0]), json!([1, ["size", "A - A"]])] {
        rejected(&lemma("|A| >= 1", &[], json!([{"contradiction": [step]}])), "no contradiction");
    }
    let case = json!({"conditions": [], "profit": {}, "twins": [], "proofs": []});
    rejected(&with(&lemma("|A| >= |A|", &[], json!([absurd(0)])), json!({"cases": [case]})), "not of the kind");
}

#[test]
fn maxima_are_removed_as_the_manual_says() {
    let two = json!({"contradiction": [condition(0), condition(1)]});
    // The maximum that depends on no element goes first, so its condition has the place 1.
    accepted(&lemma("0 * sum(max(u(a), 1) for a in A) + max(k, 1) >= k", &[], json!([absurd(0), two])));
    // Only the element that ranges becomes the best one.
    accepted(&lemma("max(|{x} & B| for a in A) >= |{x} & B|", &["|A| > 0"], json!([two, absurd(1)])));
    for text in [
        "sum(max(1, 2, u(a)) for a in A) >= sum(u(a) for a in A)",
        "sum(max(1, u(a)) for a in A) >= |A|",
        "exp(1) * u(A) >= 2 * u(A)",
    ] {
        assert!(prove(&Statement::new(text).unwrap().class(FunctionClass::Modular)).unwrap().is_proved(), "{text}");
    }
}

#[test]
fn a_lemma_may_have_64_cells_and_12_names_and_no_more() {
    let about = |count: usize, are_equal: bool| {
        let names: Vec<_> = (0..count).map(|i| format!("A{i}")).collect();
        let (union, same) = (names.join(" + "), names[1..].iter().map(|name| format!("A0 == {name}")));
        let assume: Vec<_> = same.filter(|_| are_equal).collect();
        with(&lemma(&format!("|{union}| >= |{union}|"), &[], json!([absurd(0)])), json!({"assume": assume}))
    };
    accepted(&about(6, false));
    rejected(&about(7, false), "128 cells");
    accepted(&about(12, true));
    rejected(&about(13, true), "too many sets");
}
