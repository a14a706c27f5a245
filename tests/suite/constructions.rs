//! The tightness constructions.

use serde_json::Value;

use crate::support::{Sandbox, assert_near, items};

fn rows(arguments: &str) -> Vec<Value> {
    items(&Sandbox::new().json(&format!("construct {arguments} --table"), 0)["rows"]).to_vec()
}

#[test]
fn greedy_closes_in_on_its_bounds() {
    for (cost, ratios, limit) in [
        ("--a 2", [4.0 / 9.0, 0.34341, 0.30720], 0.30685),
        ("--a 5", [17.0 / 27.0, 0.56415, 0.54038], 0.54015),
        ("--a 5 --cost linear", [0.66975, 0.61837, 0.59784], 0.59764),
    ] {
        for (row, ratio) in itertools::zip_eq(rows(&format!("greedy -k 3,10,1000 {cost}")), ratios) {
            assert!(row["ratio"]["exact"].is_string());
            assert_near(&row["ratio"], ratio, 5e-6);
            assert_near(&row["bound"], limit, 5e-6);
        }
    }
    for (cost, exact) in [("", "19/27"), ("--a 2", "4/9"), ("--a 5", "17/27")] {
        assert_eq!(rows(&format!("greedy -k 3 {cost}"))[0]["ratio"]["exact"], exact);
    }
}

#[test]
fn the_score_constructions_give_the_known_figures() {
    let mean = &rows("mean -k 4 --p 2 --epsilon 1/100 --a 1000")[0];
    assert_near(&mean["ratio"], 0.504342, 5e-7);
    assert_eq!(mean["bound"]["exact"], "1/2");
    assert_near(&mean["ceiling"], 1.01 * 0.5 * 0.004 / (1.0 - (-0.004f64).exp()), 1e-9);
    for (row, ratio) in
        itertools::zip_eq(rows("quantile -k 16,256,4096 --p 2 --theta 1"), [0.390788, 0.096713, 0.024163])
    {
        assert_near(&row["over_first_group"], ratio, 5e-7);
    }
    for (row, k) in rows("replication -k 2,3,50 --epsilon 1e-7").iter().zip([2.0, 3.0, 50.0]) {
        assert_near(&row["ratio"], k / (2.0 * k - 1.0), 1e-5);
        assert_near(&row["bound"], k / (2.0 * k - 1.0), 1e-15);
    }
}

#[test]
fn the_quantile_bound_depends_on_theta() {
    let classic = 1.0 - (-1f64).exp();
    for (theta, name, bound, ceiling) in [
        (1.0, "Theorem 6", classic / (classic + 5.0), 0.5),
        (2.0, "none", 0.0, 0.5f64.sqrt()),
        (16.0, "Theorem 5", 0.25, 0.5),
    ] {
        let row = &rows(&format!("quantile -k 16 --p 2 --theta {theta}"))[0];
        assert_eq!(row["bound_name"], name);
        assert_near(&row["bound"], bound, 1e-12);
        assert_near(&row["ceiling"], ceiling, 1e-12);
        // The sure things are worth sqrt(k), and the long shots all but θ.
        let chosen = 4.0 * row["over_first_group"]["approx"].as_f64().unwrap();
        assert_near(&row["over_second_group"], chosen / theta, 0.01 * chosen / theta);
    }
}

#[test]
fn theorem_6_claim_1_fails_where_p_tends_to_1() {
    for row in rows("quantile -k 16,256,4096 --p '1 + 1/ln(k)' --theta k") {
        let [ratio, guarantee] = ["ratio", "bound"].map(|key| row[key]["approx"].as_f64().unwrap());
        assert!(ratio > guarantee && guarantee > (-1f64).exp(), "{row}");
        let ln_k = row["k"].as_f64().unwrap().ln();
        assert_near(&row["ceiling"], 2.0 * (-ln_k / (ln_k + 1.0)).exp(), 1e-4);
    }
    assert!(Sandbox::new().run("construct quantile -k 4,16", 0).stdout.contains("evidence along a sequence"));
}

#[test]
fn a_large_construction_is_solved_with_enclosures() {
    let sandbox = Sandbox::new();
    sandbox.write("built.json", sandbox.run("construct quantile -k 4096", 0).stdout);
    let solved = sandbox.json("solve built.json", 0);
    assert_eq!(solved["optimum"]["utility"]["exact"], "64");
    assert_near(
        &solved["quantile"]["utility"],
        64.0 * rows("quantile -k 4096")[0]["ratio"]["approx"].as_f64().unwrap(),
        1e-9,
    );
}

#[test]
fn groups_agree_with_the_general_solver() {
    let sandbox = Sandbox::new();
    let constructions = [
        "greedy",
        "greedy --a 2",
        "greedy --a 5",
        "greedy --a 5 --cost linear",
        "mean --p 3/2",
        "replication",
        "replication --p 3",
        "replication --m 2",
        "quantile",
        "quantile --theta k",
    ];
    for (arguments, k) in itertools::iproduct!(constructions, 2..=4) {
        let (name, line) = (arguments.split(' ').next().unwrap(), format!("{arguments} -k {k}"));
        sandbox.write("built.json", sandbox.run(&format!("construct {line}"), 0).stdout);
        let team = if name == "quantile" && arguments.contains("theta") { "mean" } else { name };
        let checked = sandbox.feed(&format!("check built.json --expr 'p({team}) >= p(opt)' --json"), "");
        let checked: Value = serde_json::from_str(&checked.stdout).unwrap();
        let ratio = checked["lhs"]["approx"].as_f64().unwrap() / checked["rhs"]["approx"].as_f64().unwrap();
        let grouped = &rows(&line)[0];
        if name == "quantile" {
            assert!(
                grouped["bound"]["approx"].as_f64().unwrap() < ratio
                    && ratio <= grouped["ratio"]["approx"].as_f64().unwrap() + 1e-12,
                "{line}"
            );
        } else {
            assert_near(&grouped["ratio"], ratio, 1e-12);
        }
    }
}
