//! A witness against greedy has the fewest individuals, and is called provably smallest only with a proof.

use serde_json::{Value, json};
use teamcheck::Instance;

use crate::support::{Sandbox, instance, items, rational};

fn individuals(sandbox: &Sandbox, found: &Value) -> u64 {
    Instance::from_json(&sandbox.load(&found["counterexample"]).to_string()).unwrap().individuals() as u64
}

#[test]
fn a_witness_has_as_few_individuals_as_the_worst_cases_allow() {
    for (bound, flags, fewest) in
        [("0.75", "--cost cardinality -k 5", 7), ("0.74", "--seed 2", 5), ("0.76", "--seed 1", 3)]
    {
        let sandbox = Sandbox::new();
        let found = sandbox.json(&format!("search --expr 'u(greedy) >= {bound} * u(opt)' {flags}"), 1);
        assert_eq!((individuals(&sandbox, &found), &found["provably_smallest"]), (fewest, &true.into()));
        assert_ne!(sandbox.load(&found["counterexample"])["utility"]["kind"], "sum");
        // Up to two individuals, greedy is optimal.
        assert!(fewest == 3 || !items(&found["smallest_certificates"]).is_empty());
        for path in items(&found["smallest_certificates"]) {
            let certificate = &sandbox.load(path)["certificate"];
            assert!(certificate["n"].as_u64().unwrap() < fewest, "{path}");
            assert!(rational(&certificate["bound"]) >= bound.parse().unwrap(), "{path}");
            sandbox.run(&format!("replay {path}"), 0);
        }
    }
}

#[test]
fn without_a_proof_it_is_the_smallest_found() {
    let sandbox = Sandbox::new();
    for flags in [
        "--expr 'p(greedy) >= 0.9 * p(opt)' --cost linear",
        "--expr 'u(greedy) >= 0.9 * u(opt) - 1' --cost cardinality",
        "--expr 'u(mean) >= 0.9 * u(opt)'",
    ] {
        let text = sandbox.run(&format!("search {flags}"), 1).stdout;
        assert!(text.contains("the smallest found") && !text.contains("provably"), "{text}");
    }
    let text = sandbox.run("search prop1-sharper", 1).stdout;
    assert!(text.contains("provably smallest") && !text.contains("the smallest found"), "{text}");
}

#[test]
fn the_proof_covers_the_witness_and_says_for_which_k() {
    let sandbox = Sandbox::new();
    let found = sandbox.json("search --expr 'u(greedy) >= 0.8 * u(opt)' --cost cardinality -k 2..3", 1);
    assert_eq!(found["smallest_for_k"], json!([2, 3]));
    // One individual violates this too, under the same bound, which is beyond those that the proof speaks of.
    let wide = instance(json!({"kind": "modular", "weights": [1, 1, 1, 1]}), json!({"kind": "cardinality", "k": 9}));
    sandbox.write("wide.json", wide.to_json());
    let shrunk = sandbox.feed("shrink wide.json --expr 'u(greedy) >= k/8 * u(opt)' --json", "").stdout;
    let shrunk: Value = serde_json::from_str(&shrunk).unwrap();
    assert!(shrunk["provably_smallest"] == false || individuals(&sandbox, &shrunk) == 1, "{shrunk}");
}

#[test]
fn a_bound_that_is_false_by_a_ten_thousandth_falls() {
    for flags in [
        "--expr 'u(greedy) >= 1.0001 * (1 - (1 - 1/k)^k) * u(opt)' --cost cardinality -k 6",
        "--expr 'u(replication) >= 1.0001 * k/(2*k - 1) * u(opt)' --production best-shot -k 5",
    ] {
        assert_eq!(Sandbox::new().json(&format!("search {flags}"), 1)["outcome"], "refuted");
    }
}
