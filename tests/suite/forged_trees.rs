//! Small certificates of statements and decision trees: each sound one is accepted, and each forgery meets its check.

use serde_json::{Value, json};
use teamcheck::kernel::{Certificate, Question, Theorem, check};
use teamcheck::{FunctionClass, Rational, Setting, WorstCaseSearch};

const WRONG_SUM: &str = "do not add up to the goal";
const NOT_ITS_CASE: &str = "is not its case";
const FOREIGN: &str = "elements or unknowns that the question does not have";

fn read(body: &Value) -> Result<(Question, Certificate), String> {
    Certificate::from_json(&json!({"version": 2, "certificate": body}).to_string()).map_err(|error| error.to_string())
}

fn verdict(body: &Value) -> Result<Theorem, String> {
    read(body).and_then(|(question, certificate)| check(question, certificate).map_err(|flaw| flaw.to_string()))
}

#[track_caller]
pub fn accepted(body: &Value) -> Theorem {
    verdict(body).unwrap_or_else(|why| panic!("{why}: {body}"))
}

#[track_caller]
pub fn rejected(body: &Value, words: &str) {
    let found = verdict(body).map(|theorem| theorem.to_string());
    assert!(found.as_ref().is_err_and(|why| why.contains(words)), "{found:?} should say {words:?}: {body}");
}

pub fn with(body: &Value, keys: Value) -> Value {
    [body, &keys].into_iter().flat_map(|part| part.as_object().unwrap().clone()).collect()
}

fn leaf(element: usize) -> Value {
    json!({"teams": [[[element], 1]]})
}

/// A stored tree that picks one of two elements. With no split, it claims this profit, and the ratio 0.
fn one_of_two(tree: Value, profit: Value) -> Value {
    let proofs = [0, 1].map(|rival| json!({"rival": [rival], "multipliers": []}));
    json!({"kind": "algorithm", "algorithm": "own", "built_in": false, "n": 2, "cost": {"kind": "cardinality", "k": 1},
        "class": "polymatroid", "curvature": null, "dr_ratio": null, "prices": false, "bound": 0, "tree": tree,
        "cases": [{"conditions": [], "profit": profit, "twins": [], "proofs": proofs}],
        "steps": [{"use": [{"case": 0, "names": [0, 1]}]}]})
}

fn takes_the_first() -> Value {
    one_of_two(json!([leaf(0)]), json!({"u{0}": 1}))
}

fn in_its_case(body: &Value, keys: Value) -> Value {
    with(body, json!({"cases": [with(&body["cases"][0], keys)]}))
}

fn statement(text: &str, class: &str, multipliers: Value) -> Value {
    let proofs = json!([{"direction": ">=", "multipliers": multipliers}]);
    json!({"kind": "statement", "statement": text, "assume": [], "class": class, "constant": null, "tree": [],
        "cases": [{"conditions": [], "profit": {}, "twins": [], "proofs": proofs}]})
}

#[test]
fn what_a_statements_proof_leaves_must_be_at_least_0_in_its_class() {
    for class in ["modular", "coverage", "polymatroid", "submodular"] {
        rejected(&statement("u(A) >= u(B)", class, json!([])), WRONG_SUM);
        rejected(&statement("u(A) >= u(B)", class, json!([[1, "monotone", "B", "A"]])), "no inequality");
        rejected(&statement("u(A) >= 1", class, json!([[1, "non-negative", "A"]])), WRONG_SUM);
        assert_eq!(verdict(&statement("0 >= u(A - A)", class, json!([]))).is_ok(), class != "submodular");
        let supermodular = statement("u(A + B) + u(A & B) >= u(A) + u(B)", class, json!([]));
        assert_eq!(verdict(&supermodular).is_ok(), class == "modular");
    }
}

#[test]
fn a_statements_case_has_only_proofs() {
    let sound = statement("u(A) >= 0", "polymatroid", json!([[1, "non-negative", "A"]]));
    accepted(&sound);
    for keys in [json!({"conditions": [{"1": -1}]}), json!({"profit": {"1": 1}}), json!({"twins": [[0, 1]]})] {
        rejected(&in_its_case(&sound, keys), "not of the kind");
    }
}

#[test]
fn a_leaf_is_a_distribution_on_feasible_teams_and_must_reach_the_ratio() {
    assert!(accepted(&takes_the_first()).to_json().contains(r#""algorithm":"own""#));
    rejected(&with(&takes_the_first(), json!({"bound": 1})), WRONG_SUM);
    for teams in [json!([[[0, 1], 1]]), json!([[[2], 1]]), json!([[[0], 2]]), json!([[[0], 2], [[1], -1]])] {
        rejected(&with(&takes_the_first(), json!({"tree": [{"teams": teams}]})), "no probability distribution");
    }
}

#[test]
fn a_path_is_impossible_only_by_a_strict_condition_that_is_used() {
    let impossible = |multiplier: usize| json!({"impossible": [[multiplier, "condition", 0]]});
    let after = |above: Value, other: Value| one_of_two(json!([{"positive": {}}, above, other]), json!({"u{0}": 1}));
    accepted(&after(impossible(1), leaf(0)));
    rejected(&after(impossible(0), leaf(0)), "no contradiction");
    rejected(&after(leaf(0), impossible(1)), "no contradiction");
}

#[test]
fn only_a_symmetric_function_is_worth_as_much_on_the_complement() {
    let proofs = json!({"proofs": [{"rival": [1], "multipliers": [[1, "symmetric", [0]]]}]});
    let body = with(&in_its_case(&takes_the_first(), proofs), json!({"bound": 1, "against": [[1]]}));
    accepted(&with(&body, json!({"class": "symmetric"})));
    rejected(&with(&body, json!({"class": "submodular"})), "no inequality");
}

#[test]
fn names_and_twins_permute_the_elements_of_each_agent() {
    let renamed = |names: Value| with(&takes_the_first(), json!({"steps": [{"use": [{"case": 0, "names": names}]}]}));
    rejected(&renamed(json!([0, 0])), FOREIGN);
    let agents = json!({"n": 1, "agents": 2, "cost": {"kind": "none"}});
    accepted(&with(&renamed(json!([0, 1])), agents.clone()));
    rejected(&with(&renamed(json!([1, 0])), agents), FOREIGN);
    for twins in [json!([[0], [0]]), json!([[2]]), json!([[0, 1]])] {
        rejected(&in_its_case(&takes_the_first(), json!({"twins": twins})), "twins overlap");
    }
}

fn asks_about(key: &str) -> Value {
    one_of_two(json!([{"positive": {key: 1}}, leaf(0), leaf(0)]), json!({"u{0}": 1}))
}

#[test]
fn prices_are_paid_and_make_every_feasible_team_a_rival() {
    let priced = |body: Value| with(&body, json!({"prices": true}));
    rejected(&priced(one_of_two(json!([leaf(1)]), json!({"u{1}": 1}))), NOT_ITS_CASE);
    let paid = priced(one_of_two(json!([leaf(1)]), json!({"u{1}": 1, "c{1}": -1})));
    let only_itself = json!({"proofs": [{"rival": [1], "multipliers": []}]});
    rejected(&in_its_case(&paid, only_itself), "the rival team {} is missing");
    // Every leaf has the element 0, but that is no floor once it has a price.
    rejected(&priced(asks_about("c{1}")), NOT_ITS_CASE);
    rejected(&priced(asks_about("c{2}")), FOREIGN);
    rejected(&asks_about("u{2}"), FOREIGN);
}

#[test]
fn a_tree_cannot_ask_for_a_price_where_there_are_none() {
    accepted(&asks_about("u{1}"));
    accepted(&asks_about("1"));
    rejected(&asks_about("c{1}"), FOREIGN);
}

#[test]
fn an_undecided_subtree_is_worth_its_floors_and_no_more() {
    let by = |score: i64| [json!({"highest": 1, "of": [{"u{0}": score}, {"u{1}": score}]}), leaf(0), leaf(1)];
    let takes_the_best = |tree: Value| {
        let proofs = [0, 1].map(|rival| json!({"rival": [rival], "multipliers": [[1, "floor", 0, rival]]}));
        let case = json!({"maxima": [[1, [{"u{0}": 1}, {"u{1}": 1}]]], "proofs": proofs});
        with(&in_its_case(&one_of_two(tree, json!({})), case), json!({"bound": 1}))
    };
    accepted(&takes_the_best(json!(by(2))));
    accepted(&takes_the_best([&[json!({"coin": ["1/4", "3/4"]})][..], &by(2), &by(2)].concat().into()));
    rejected(&takes_the_best(json!(by(-2))), NOT_ITS_CASE);
    accepted(&one_of_two(json!(by(-2)), json!({})));
    let always_the_second = json!([{"unbeaten": [[1], [0]], "of": [{"u{0}": 1}, {"u{1}": 1}]}, leaf(1), leaf(1)]);
    accepted(&one_of_two(always_the_second, json!({"u{1}": 1})));
    let coin = json!({"coin": ["1/2", "1/2"]});
    let tosses = json!([{"positive": {"u{0}": 1}}, coin, leaf(0), leaf(1), coin, leaf(0), leaf(1)]);
    accepted(&one_of_two(tosses, json!({"u{0}": "1/2", "u{1}": "1/2"})));
}

#[test]
fn a_setting_that_is_no_class_of_instances_has_no_theorem() {
    let (two, half, certificate) = (|| Setting::cardinality(2, 1), Rational::new(1, 2), read(&takes_the_first()));
    for (setting, words) in [
        (Setting::unconstrained(0), "at least one individual"),
        (Setting::cardinality(2, 3), "k must be from 1 to n"),
        (Setting::knapsack([1, -1], 1), "no size may be negative"),
        (Setting::knapsack([2, 2], 1), "no individual fits"),
        (Setting::agents(2, 2).class(FunctionClass::Monotone), "agents need a monotone class"),
        (two().class(FunctionClass::Symmetric).curvature(half.clone()), "has no curvature"),
        (two().curvature((-1).into()), "must be from 0 to 1"),
        (two().dr_ratio(2.into()), "must be from 0 to 1"),
        (two().dr_ratio(Rational::ZERO), "must be above 0"),
        (two().class(FunctionClass::Submodular).dr_ratio(half), "goes with no other"),
        (Setting::unconstrained(12), "n is 12"),
        (Setting::unconstrained(9).class(FunctionClass::Subadditive), "n is 9"),
    ] {
        let question = Question::ratio("greedy", setting, Rational::ZERO).unwrap();
        let why = check(question, certificate.clone().unwrap().1).unwrap_err().to_string();
        assert!(why.contains(words), "{why}");
    }
    for keys in [json!({"against": [[1]]}), json!({"cost": {"kind": "knapsack", "sizes": [1, 2], "budget": 2}})] {
        rejected(&with(&with(&takes_the_first(), keys), json!({"prices": true})), "prices go only with");
    }
}

#[test]
fn the_sentence_states_the_whole_setting() {
    for (keys, words) in [
        (json!({"n": 10}), "n = 10, k = 1"),
        (json!({"against": [[1], [0, 1]]}), "n = 2, k = 1, against the teams {0,1} {1}"),
        (json!({"against": [[], [0], [1]]}), "n = 2, k = 1, against teams of at most 1"),
        (json!({"against": [[], [0], [1], [0, 1]]}), "n = 2, k = 1, against teams of at most 2"),
        (json!({"n": 3, "cost": {"kind": "partition", "groups": [[0, 1], [2]]}}), "groups 2,1"),
    ] {
        let sentence = read(&with(&takes_the_first(), keys)).unwrap().0.to_string();
        assert_eq!(sentence, format!("the stored decision tree \"own\" has a ratio of at least 0 for {words}"));
    }
    let greedy =
        json!({"kind": "greedy", "n": 3, "k": 2, "cost": "convex", "a": 2, "bound": "1/3", "cases": [], "tree": []});
    let sentence = read(&greedy).unwrap().0.to_string();
    assert_eq!(sentence, "greedy has a ratio of at least 1/3 for n = 3, k = 2, convex cost, a = 2");
}

#[test]
fn the_prover_is_given_every_inequality_of_a_class() {
    let ratio = |name: &str, setting: Setting| WorstCaseSearch::new(&setting).run_named(name).unwrap().ratio().clone();
    // The best single element is worth 1/k of any k, and nothing need add to it.
    assert_eq!(ratio("greedy", Setting::cardinality(4, 2).class(FunctionClass::Subadditive)), Rational::new(1, 2));
    // Feige, Mirrokni and Vondrák: 1/2 for a symmetric function, against 1/4 for any other.
    assert_eq!(ratio("random-set", Setting::unconstrained(2).class(FunctionClass::Symmetric)), Rational::new(1, 2));
    // The best of three elements gains 1, and each of the others then gains at most 1/γ = 2.
    let against_all = Setting::cardinality(3, 1).against(|team| team.len() == 3).unwrap();
    assert_eq!(ratio("greedy", against_all.dr_ratio(Rational::new(1, 2))), Rational::new(1, 5));
}

#[test]
fn greedy_goes_on_past_a_zero_gain_only_where_such_gains_stay_zero() {
    let tree = json!([{"highest": 1, "of": [{"u{0}": 1}, {"u{1}": 1}]}, leaf(0), leaf(1)]);
    let body = with(&one_of_two(tree, json!({})), json!({"algorithm": "greedy", "built_in": true}));
    accepted(&in_its_case(&body, json!({"maxima": [[1, [{"u{0}": 1}, {"u{1}": 1}]]]})));
    rejected(&with(&body, json!({"class": "subadditive"})), "greedy does otherwise");
}

#[test]
fn a_question_at_a_limit_is_read_and_one_past_it_is_not() {
    let greedy = |n: usize, a: u64| json!({"kind": "greedy", "n": n, "k": 1, "cost": "linear", "a": a.to_string(), "bound": 0, "cases": [], "tree": []});
    let bounded = |n: usize| with(&greedy(n, 2), json!({"cost": "cardinality", "a": null}));
    let agents = |count: usize| with(&takes_the_first(), json!({"n": 1, "agents": count, "cost": {"kind": "none"}}));
    for (at, past, words) in [
        (bounded(16), bounded(17), "n is 17"),
        (greedy(2, 1 << 62), greedy(2, 1 << 63), "64 bits"),
        (agents(16), agents(17), "items times agents"),
    ] {
        assert_eq!(read(&at).err(), None);
        rejected(&past, words);
    }
}
