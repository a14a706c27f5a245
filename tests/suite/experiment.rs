//! Score files and section 6.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Sandbox, assert_near, items, project, quoted};

const SMALL: &str = "--min-scores 2 --pool 3 --samples 20 -k 1..2";
const CLEAN: &str =
    "worker,task,score\nZoë,t1,60.5\nZoë,t2,60.5\nBo,t1,0\nBo,t3,100\nAl Li,t2,59.25\nAl Li,t3,59.25\nrare,t1,1000\n";

fn run(content: impl AsRef<[u8]>, flags: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write("scores.csv", content);
    sandbox.json(&format!("experiment scores.csv {SMALL} {flags}"), 0)
}

fn row<'a>(result: &'a Value, k: usize, score: &str) -> &'a Value {
    items(&result["results"]).iter().find(|row| row["k"] == k && row["score"] == score).unwrap()
}

#[test]
fn a_pool_of_everyone_gives_the_ratios_worked_out_by_hand() {
    let result = run(CLEAN, "");
    assert_eq!(
        json!([
            result["workers"],
            result["statistics"]["workers"],
            result["statistics"]["tasks"],
            result["statistics"]["solutions"]
        ]),
        json!([3, 4, 3, 7])
    );
    assert_near(&result["statistics"]["mean_score"], 1339.5 / 7.0, 1e-12);
    for (score, ratio) in [("mean", 60.5 / 80.25), ("quantile", 1.0), ("replication", 1.0)] {
        ["mean_ratio", "worst_ratio"].iter().for_each(|key| assert_near(&row(&result, 2, score)[key], ratio, 1e-12));
    }
    // Only Bo ever reaches the threshold, and has the lowest mean.
    let success = run(CLEAN, "--production success --threshold 100");
    assert_eq!(
        json!([row(&success, 2, "mean")["mean_ratio"], row(&success, 1, "replication")["mean_ratio"]]),
        json!([0.0, 1.0])
    );
    assert_eq!(row(&run(CLEAN, "--production success --threshold 101"), 1, "mean")["worst_ratio"], 1.0);
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let clean = run(CLEAN, "");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{}", CLEAN.replace(',', "\t")).encode_utf16().flat_map(order).collect_vec()
    };
    let forms: [Vec<u8>; 14] = [
        CLEAN.replacen('ë', "e\u{308}", 1).into(),
        format!("\u{feff}{CLEAN}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(',', ";").replace('.', ",").into(),
        CLEAN.replace("60.5", "\"60,5\"").replace("59.25", "\"59,25\"").replace("1000", "1.000").into(),
        CLEAN.replace("Al Li", "\"Al Li\"").replace("1000", "\"1,000.0\"").into(),
        CLEAN.replace("worker,task,score", " WORKER , Task ID , Score (0-100) ").into(),
        CLEAN.lines().map(|line| format!("x,{line},\"a,\"\"b\"\"\"\n")).join("").into(),
        CLEAN.replace('\n', "\n\n,,\n").into(),
        format!("Scores, by worker; 2024\n\nsep=,\n{}", CLEAN.trim_end()).into(),
        CLEAN.lines().take(1).chain(CLEAN.lines().skip(1).sorted()).join("\n").into(),
    ];
    for form in forms {
        assert_eq!(run(&form, ""), clean, "{}", String::from_utf8_lossy(&form));
    }
    let latin = CLEAN.chars().map(|c| c as u8).collect_vec();
    assert_eq!(
        (run(&latin, "--encoding windows-1252"), &run(&latin, "")["results"]),
        (clean.clone(), &clean["results"])
    );
    assert_eq!(run(CLEAN.replace("worker,task,score", "who,task,pts"), "--worker-column WHO --score-column 3"), clean);
    assert_eq!(
        run(CLEAN.split_once('\n').unwrap().1, "--worker-column 1 --score-column 3")["results"],
        clean["results"]
    );
    let summed = run(format!("{CLEAN}Total,,1339.5\n"), "");
    assert_eq!((&summed["total_row_left_out"], &summed["statistics"]), (&json!(true), &clean["statistics"]));
    let gaps = run(format!("{CLEAN}Bo,t9,\nZoë,t9\n"), "");
    assert_eq!((&gaps["skipped"], &gaps["results"]), (&json!(2), &clean["results"]));
}

#[test]
fn bad_files_are_refused_with_the_line_or_the_cause() {
    let sandbox = Sandbox::new();
    for (content, words) in [
        (format!("{CLEAN}\nBo,t4,-3\n"), &["line 10", "\"-3\" is negative"][..]),
        (format!("title\n{CLEAN}Bo,t4,n/a\n"), &["line 10", "\"n/a\" is not a number"]),
        (format!("{CLEAN}Bo,t4,NaN\n"), &["line 9", "not a number"]),
        (format!("{CLEAN}Bo,t4,60,5\n"), &["line 9", "4 cells"]),
        (format!("{CLEAN}Bo,t4,\"60,5\"\n"), &["line 9", "decimal mark"]),
        (format!("{CLEAN},t4,60\n"), &["line 9", "no worker"]),
        (CLEAN.replace("Bo,t1", "\"Bo,t1"), &["line 4", "quote"]),
        ("worker\tscore\nBo\t1,250\n".into(), &["line 2", "--decimal"]),
        (
            CLEAN.replace("worker,task,score", "who,task,pts"),
            &["\"who\", \"task\", \"pts\"", "--worker-column", "--score-column"],
        ),
        (CLEAN.replace("task", "Score"), &["line 1", "two columns"]),
        (CLEAN.replace("Bo,t3", "Cy,t3"), &["too few workers: 2 of 5"]),
        ("worker,score\n".into(), &["too few workers"]),
        (String::new(), &["empty"]),
    ] {
        sandbox.write("scores.csv", content);
        sandbox.refuses(&format!("experiment scores.csv {SMALL}"), &[&["scores.csv"], words].concat());
    }
    sandbox.refuses("experiment scores.csv -k 11", &["pool of 10"]);
}

#[test]
fn the_worst_pool_is_an_exact_instance_with_that_ratio() {
    let sandbox = Sandbox::new();
    let line = format!("experiment {} --samples 300 -k 2,3", quoted(&project("examples/synthetic-scores.csv")));
    let result = sandbox.json(&line, 0);
    assert_eq!(result, sandbox.json(&line, 0));
    let worst = row(&result, 3, "mean");
    let solved = sandbox.json(&format!("solve {}", worst["worst_pool"]), 0);
    let [chosen, optimum] = ["mean", "optimum"].map(|team| solved[team]["utility"]["approx"].as_f64().unwrap());
    assert!(chosen / optimum < worst["mean_ratio"].as_f64().unwrap());
    assert_near(&worst["worst_ratio"], chosen / optimum, 1e-12);
    assert_eq!(sandbox.json(&format!("check {} --claim cor1", result["worst_pool"]), 0)["verdict"], "holds");
    sandbox.run("replay", 0);
}

#[test]
fn hostile_names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "scores.csv",
        CLEAN.replace("Zoë", "<script>alert(1)</script>").replace("Bo", "=1+1").replace("Al Li", "\u{1b}[2J&amp;"),
    );
    let text = sandbox.run(&format!("experiment scores.csv {SMALL} --html page.html --out pools"), 0).stdout;
    assert!(
        text.contains("\"<script>alert(1)</script>\"") && text.contains("\"=1+1\"") && !text.contains('\u{1b}'),
        "{text}"
    );
    crate::pages::assert_page(
        &sandbox.read("page.html"),
        &["&lt;script&gt;alert(1)", "=1+1", "&amp;amp;", "Figure 2", "Figure 3", "Figure 4", "Figure 5"],
        11,
    );
    let names = &sandbox.load(&json!(format!("pools/{}", sandbox.list("pools")[0])))["finding"]["names"];
    assert!(items(names).contains(&json!("=1+1")) && items(names).contains(&json!("<script>alert(1)</script>")));
}
