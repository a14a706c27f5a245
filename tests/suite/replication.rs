//! The paper's open problem: what is proved, what is conjectured, and what is false.

use serde_json::json;
use teamcheck::{Verdict, check, claim};

use crate::support::{Sandbox, assert_near, instance, items};

#[test]
fn an_open_conjecture_is_never_called_held() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("verify conjecture-ces --cases 300", 0).stdout;
    assert!(text.contains("not proved") && text.contains("survived") && !text.contains("held on"), "{text}");
    assert_eq!(sandbox.json("claims conjecture-ces", 0)["group"], "conjecture");
}

#[test]
fn a_concave_g_does_worse_than_best_shot() {
    let g = json!({"kind": "piecewise-linear", "points": [[0, 0], [1, 1], ["1e6", "4/3"], ["1e18", "500000"]]});
    let individuals = json!([
        [["0.5", "0.9999"], ["1e6", "1e-4"]],
        [[0, "0.4999"], ["1e6", "0.5001"]],
        [[1, 1]],
        [[0, "0.999999"], ["0.999e18", "1e-6"]]
    ]);
    let utility = json!({"kind": "stochastic", "production": {"kind": "total", "g": g}, "individuals": individuals});
    let example = instance(utility, json!({"kind": "cardinality", "k": 2}));
    let sandbox = Sandbox::new();
    sandbox.write("example.json", example.to_json());
    let solved = sandbox.json("solve example.json", 0);
    assert_near(&solved["replication"]["utility"], 11.0 / 12.0, 1e-3);
    assert_near(&solved["optimum"]["utility"], 1.5, 1e-3);
    assert_eq!(check(claim("conjecture-whole-class").unwrap(), &example).unwrap().verdict(), Verdict::Violated);
    assert_eq!(check(claim("cor1").unwrap(), &example).unwrap().verdict(), Verdict::Holds);
}

#[test]
fn each_construction_tends_to_its_constant() {
    let constant = |k: f64, p: f64, m: f64| (k / (2.0 * k - m)).powf(1.0 - 1.0 / p);
    for (flag, p, m) in [
        ("--p 1", 1.0, 1.0),
        ("--p 3/2", 1.5, 1.0),
        ("--p 5", 5.0, 1.0),
        ("--m 2", f64::INFINITY, 2.0),
        ("--m 3", f64::INFINITY, 3.0),
    ] {
        let table = Sandbox::new().json(&format!("construct replication {flag} -k 3,4,9 --epsilon 1e-12"), 0);
        for (row, k) in itertools::zip_eq(items(&table["rows"]), [3.0, 4.0, 9.0]) {
            assert_near(&row["ratio"], constant(k, p, m), 1e-5);
            assert_near(&row["bound"], constant(k, p, m), 1e-12);
        }
    }
    Sandbox::new().refuses("construct replication --m 4 -k 3", &["m"]);
}

#[test]
fn the_concave_construction_tends_to_the_least_ratios_known() {
    let table = Sandbox::new().json("construct concave -k 2..5", 0);
    let rows = items(&table["rows"]);
    assert_eq!([&rows[0]["bound"]["exact"], &rows[2]["bound"]["exact"]], ["7/12", "1/2"]);
    for (row, limit) in itertools::zip_eq(rows, [7.0 / 12.0, 0.523020, 0.5, 0.483171]) {
        assert!(row["ratio"]["exact"].is_string());
        assert_near(&row["ratio"], limit, 1e-6);
        assert_near(&row["bound"], limit, 1e-6);
    }
}

#[test]
fn two_layers_do_worse_than_the_concave_construction_at_twenty() {
    let sandbox = Sandbox::new();
    sandbox.write("layered.json", sandbox.run("construct layered -k 20", 0).stdout);
    sandbox.run("check layered.json --expr 'u(replication) >= 0.4426 * u(opt)'", 1);
    sandbox.run("check layered.json --claim whole-class-replication", 0);
    assert_near(&sandbox.json("construct concave -k 20 --table", 0)["rows"][0]["ratio"], 0.446004, 1e-6);
}

#[test]
fn the_rival_of_a_padded_construction_is_optimal() {
    let sandbox = Sandbox::new();
    for line in ["concave -k 2", "concave -k 5", "layered -k 4", "layered -k 5 --layers 3"] {
        sandbox.write("built.json", sandbox.run(&format!("construct {line}"), 0).stdout);
        let checked = sandbox.json("check built.json --expr 'u(replication) >= u(opt)'", 1);
        let ratio = checked["lhs"]["approx"].as_f64().unwrap() / checked["rhs"]["approx"].as_f64().unwrap();
        assert_near(&sandbox.json(&format!("construct {line} --table"), 0)["rows"][0]["ratio"], ratio, 1e-12);
    }
    for (line, word) in
        [("concave -k 1", "k must"), ("layered -k 2", "k must"), ("layered -k 9 --layers 9", "layers must")]
    {
        sandbox.refuses(&format!("construct {line}"), &[word]);
    }
    sandbox.refuses("construct concave -k 3 --layers 2", &["no --layers"]);
}
