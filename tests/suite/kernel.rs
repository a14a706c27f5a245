//! Whatever the kernel accepts is true as it is printed, however the file was changed.

use std::collections::{BTreeMap, HashMap};
use std::process::Command;

use itertools::{Itertools, iproduct};
use rayon::prelude::*;
use serde_json::{Value, json};
use teamcheck::api::{Context, GreedyCosts};
use teamcheck::kernel::{Assumption, Certificate, Theorem, check};
use teamcheck::{
    Choices, FunctionClass, Problem, ProveError, Rational, Setting, Statement, Team, WorstCaseError, WorstCaseSearch,
    prove,
};

use crate::faults::fault;
use crate::own_problems::{biased_start, named};
use crate::spoilt::pointers;
use crate::support::{Sandbox, items, project, rational};

fn theorem(file: &Value) -> Option<Theorem> {
    Certificate::from_json(&file.to_string()).ok().and_then(|(question, certificate)| check(question, certificate).ok())
}

/// With coins, floors, implied conditions, agents, listed teams, rivals, a parameter and the later classes.
fn of_own_problems() -> Vec<String> {
    let (three, matchings) =
        (Setting::cardinality(3, 2), Setting::feasible(3, |team| !team.contains(1) || team.len() == 1));
    let by_max = |p: &Problem| {
        let best = |best: usize, next: usize| {
            if p.gain(next, &Team::default()) > p.gain(best, &Team::default()) { next } else { best }
        };
        biased_start(p).members().chain([2]).reduce(best).into_iter().collect::<Team>()
    };
    let found = [
        WorstCaseSearch::new(&three).parameter("sample", 2).run_named("stochastic-greedy").unwrap(),
        WorstCaseSearch::new(&three).run(by_max).unwrap(),
        named("welfare-greedy-random", &Setting::agents(2, 2)),
        named("greedy", &matchings.unwrap().class(FunctionClass::Subadditive)),
        named(
            "greedy",
            &Setting::cardinality(3, 1).against(|team| team.len() == 2).unwrap().class(FunctionClass::Monotone),
        ),
        named("random-set", &Setting::unconstrained(2).class(FunctionClass::Symmetric)),
    ];
    found.iter().map(|one| one.theorem().to_json()).collect()
}

fn is_in_the_proof(pointer: &str) -> bool {
    ["/cases", "/tree", "/certificate/steps"].iter().any(|key| pointer.contains(key))
}

/// The certificates of a release, which has every kind, in today's format, and some of later kinds. Each tree also stands
/// as a stored one.
fn sound() -> Vec<Value> {
    let paths = std::fs::read_dir(project("tests/released/08bfd05/stored")).unwrap().map(|entry| entry.unwrap().path());
    let texts = paths
        .sorted()
        .map(|path| std::fs::read_to_string(path).unwrap())
        .filter(|text| text.contains("\"certificate\""));
    let current = texts.map(|text| theorem(&serde_json::from_str(&text).unwrap()).unwrap().to_json());
    let both = current
        .chain(of_own_problems())
        .flat_map(|text| [text.replace("\"built_in\":true", "\"built_in\":false"), text])
        .dedup();
    both.map(|text| serde_json::from_str(&text).unwrap()).collect()
}

/// Values that a field of this name could well have.
fn alternatives(key: &str) -> Value {
    match key {
        "kind" => json!(["statement", "greedy", "algorithm", "none", "cardinality"]),
        "class" => json!(["modular", "coverage", "polymatroid", "submodular", "monotone", "symmetric", "subadditive"]),
        "against" | "maximal" => json!([[[0]], [[0, 1, 2]], [[0, 1], [2]]]),
        "algorithm" => json!(["greedy", "singletons", "reverse_greedy", "a\nconfirmed b"]),
        "curvature" | "dr_ratio" | "a" | "bound" | "constant" => json!([null, 0, "1/3", "1/2", "9/10", 1, 2, 3, -1]),
        "direction" => json!([">=", "<="]),
        "assume" => json!([[], ["A == B"], ["u(A) >= 1"]]),
        "cost" => json!(["cardinality", "convex", "linear", {"kind": "none"}, {"kind": "cardinality", "k": 1},
            {"kind": "table", "values": [0, 0, 0, "inf"]}, {"kind": "table", "values": [0, 0, 1, "inf"]},
            {"kind": "prices", "values": [0, 0, 0], "k": 2}, {"kind": "knapsack", "sizes": [1, 1, 1], "budget": 2},
            {"kind": "partition", "groups": [[0, 1, 2]], "limits": [2]}, {"kind": "partition", "groups": [[0, 1], [2]]},
            {"kind": "partition", "groups": [[0, 2], [1]]}]),
        _ => json!([]),
    }
}

/// Changes that leave the file well formed, so that the kernel has to judge them.
fn changes(pointer: &str, value: &Value) -> Vec<Value> {
    const SWAPS: [(&str, &str); 13] = [
        (">=", "<="),
        ("<=", ">="),
        ("<=", "=="),
        (" + ", " & "),
        ("A", "B"),
        ("u(", "2 u("),
        ("|", ","),
        ("u(", "f("),
        ("hypothesis", "reversed"),
        ("covered", "unshared"),
        ("a-at-least", "a-at-most"),
        ("pays", "convex"),
        ("symmetric", "covered"),
    ];
    let mut all = items(&alternatives(pointer.rsplit('/').next().unwrap())).to_vec();
    let number = value.as_str().map_or(value.to_string(), String::from).parse::<Rational>();
    match (value, number) {
        (Value::Bool(truth), _) => all.push(json!(!truth)),
        (Value::Number(whole), _) => {
            all.extend([1, -1, -2 * whole.as_i64().unwrap()].map(|step| json!(whole.as_i64().unwrap() + step)))
        }
        (_, Ok(number)) => all.extend([2, -1, 0].map(|times| json!((&number * Rational::from(times)).to_string()))),
        (Value::String(text), _) => all.extend(SWAPS.map(|(old, new)| json!(text.replacen(old, new, 1)))),
        (Value::Array(list), _) => {
            let longer = [json!(0), json!(2)]
                .into_iter()
                .chain(list.last().cloned())
                .map(|more| [list.clone(), vec![more]].concat());
            let others = [Vec::new(), list.iter().skip(1).cloned().collect(), list.iter().rev().cloned().collect()];
            all.extend(longer.chain(others).map(Value::from));
        }
        (Value::Object(node), _) if is_in_the_proof(pointer) => {
            all.extend([
                json!({"impossible": []}),
                json!({"impossible": [[1, "condition", 0]]}),
                json!({"u{0}": 1}),
                json!({"u{9}": 1}),
                json!({"c{0}": 1, "1": 1}),
            ]);
            all.extend(node.get("positive").map(|form| json!({"sign": form})));
        }
        _ => {}
    }
    all.into_iter().filter(|changed| changed != value).collect()
}

/// Every change to a field of the question, and `samples` each of: a field of the proof, two fields of the question, and
/// any field with one of the question.
fn spoilt(file: &Value, samples: usize, choices: &mut Choices) -> Vec<Value> {
    let edits = |pointer: String| {
        changes(&pointer, file.pointer(&pointer).unwrap()).into_iter().map(move |new| (pointer.clone(), new))
    };
    let all = pointers(file, String::new()).into_iter().flat_map(edits);
    let (proof, question): (Vec<_>, Vec<_>) = all.partition(|(pointer, _)| is_in_the_proof(pointer));
    // Fields that differ only in their place in a list are one kind, and each kind is tried as often.
    let mut kinds = BTreeMap::<String, Vec<_>>::new();
    proof.iter().for_each(|edit| kinds.entry(edit.0.replace(char::is_numeric, "")).or_default().push(edit));
    let kinds = kinds.into_values().collect_vec();
    let mut sets = question.iter().map(|edit| vec![edit]).collect_vec();
    for kind in kinds.iter().cycle().take(samples.max(kinds.len())) {
        let [in_proof, beside] = [(); 2].map(|()| kind[choices.below(kind.len())]);
        let [a, b, c] = [(); 3].map(|()| &question[choices.below(question.len())]);
        sets.extend([vec![in_proof], vec![a, b], vec![beside, c]]);
    }
    let apply = |edits: Vec<&(String, Value)>| {
        let mut changed = file.clone();
        edits
            .into_iter()
            .for_each(|(pointer, new)| changed.pointer_mut(pointer).into_iter().for_each(|old| *old = new.clone()));
        changed
    };
    sets.into_iter().map(apply).collect()
}

fn all_spoilt(samples: usize) -> impl ParallelIterator<Item = Value> {
    sound()
        .into_par_iter()
        .enumerate()
        .flat_map_iter(move |(seed, file)| spoilt(&file, samples, &mut Choices::from_seed(seed as u64)))
}

/// Runs a stored tree as an algorithm, from the node at `place`.
fn run_tree(tree: &[Value], place: usize, p: &Problem) -> Team {
    let members = |key: &str| key.matches(char::is_numeric).map(|digit| digit.parse().unwrap()).collect::<Team>();
    let bundles = |pairs: Team| {
        let own = |agent: usize| (0..p.n()).filter(|item| pairs.contains(agent * p.n() + item)).collect::<Team>();
        (0..p.agents().unwrap_or(0)).map(own).collect_vec()
    };
    let term = |(key, coefficient): (&String, &Value)| match &key[..1] {
        "u" if p.agents().is_some() => {
            let values = bundles(members(key)).into_iter().enumerate().map(|(agent, items)| p.u_of(agent, &items));
            values.sum::<teamcheck::Value>() * rational(coefficient)
        }
        "u" => p.u(&members(key)) * rational(coefficient),
        "c" => p.price(&members(key)) * rational(coefficient),
        _ => rational(coefficient).into(),
    };
    let value = |form: &Value| form.as_object().unwrap().iter().map(term).sum::<teamcheck::Value>();
    let (node, zero) = (&tree[place], teamcheck::Value::from(0));
    let forms = node["of"].as_array().into_iter().flatten().map(value).collect_vec();
    let outcome = if let Some(teams) = node["teams"].as_array() {
        return p.weighted(teams.iter().map(|entry| (members(&entry[0].to_string()), rational(&entry[1])))).unwrap();
    } else if let Some(shares) = node["coin"].as_array() {
        p.weighted(shares.iter().map(rational).enumerate()).unwrap()
    } else if let Some(count) = node["highest"].as_u64() {
        let chosen = p.highest(count as usize, 0..forms.len(), |&i| forms[i].clone());
        (0..forms.len()).combinations(count as usize).position(|some| some == chosen).unwrap()
    } else if let Some(lists) = node["unbeaten"].as_array() {
        let is_unbeaten = |&a: &usize| items(&lists[a]).iter().all(|b| forms[a] >= forms[b.as_u64().unwrap() as usize]);
        p.argmax((0..forms.len()).filter(is_unbeaten), |_| zero.clone()).unwrap()
    } else if node["sign"].is_object() {
        (1 - value(&node["sign"]).cmp(&zero) as i32) as usize
    } else {
        usize::from(value(&node["positive"]) <= zero)
    };
    run_tree(tree, (0..outcome).fold(place + 1, |start, _| end_of(tree, start)), p)
}

fn end_of(tree: &[Value], place: usize) -> usize {
    let (node, forms) =
        (&tree[place], ["of", "coin"].iter().filter_map(|key| tree[place][key].as_array()).map(Vec::len).sum());
    let outcomes = match node["highest"].as_u64() {
        Some(count) => (0..forms).combinations(count as usize).count(),
        None => forms + 3 * usize::from(node["sign"].is_object()) + 2 * usize::from(node["positive"].is_object()),
    };
    (0..outcomes).fold(place + 1, |start, _| end_of(tree, start))
}

/// The setting that these words describe, unless only a file can give it.
fn read_setting(words: &str) -> Option<Setting> {
    let part = |name: &str| words.split(", ").find_map(|part| part.strip_prefix(name));
    let (number, list) = (
        |name: &str| part(name).map(|text| text.parse::<Rational>().unwrap()),
        |name: &str| Some(part(name)?.split(',').collect_vec()),
    );
    let whole = |name: &str| part(name).map(|text| text.parse().unwrap());
    let mut setting = match (whole("n = "), whole("k = "), list("groups "), list("sizes ")) {
        _ if ["limits", "any prices", "subsets", "against"].iter().any(|word| words.contains(word)) => return None,
        (Some(n), ..) if let Some(agents) = whole("agents = ") => Setting::agents(n, agents),
        (Some(n), Some(k), ..) => Setting::cardinality(n, k),
        (Some(n), ..) => Setting::unconstrained(n),
        (.., Some(groups), _) => Setting::groups(&groups.iter().map(|size| size.parse().unwrap()).collect_vec()),
        (.., sizes) => {
            Setting::knapsack(sizes?.iter().map(|size| size.parse::<Rational>().unwrap()), number("budget ")?)
        }
    };
    setting = setting.class(serde_json::from_value(json!(part("class ").unwrap_or("polymatroid"))).unwrap());
    setting = number("curvature ").into_iter().fold(setting, Setting::curvature);
    Some(number("dr-ratio ").into_iter().fold(setting, Setting::dr_ratio))
}

/// Reads the printed sentence, and hands that to the solver.
fn is_true(theorem: &Theorem, tree: &Value) -> bool {
    let sentence = theorem.question().to_string();
    let Some((subject, rest)) = sentence.rsplit_once(" has a ratio of at least ") else {
        let (claim, class) = sentence.rsplit_once(" (class ").unwrap();
        let (claim, given) = claim.split_once(", where ").unwrap_or((claim, ""));
        let statement =
            given.split_terminator(" and ").try_fold(Statement::new(claim).unwrap(), Statement::assume).unwrap();
        let class = serde_json::from_value(json!(class.split([',', ')']).next())).unwrap();
        return prove(&statement.class(class))
            .map_or_else(|error| matches!(error, ProveError::Contradictory(_)), |found| found.is_proved());
    };
    let (ratio, words) =
        rest.split_once(" for ").map(|(ratio, words)| (ratio.parse::<Rational>().unwrap(), words)).unwrap();
    let part = |name: &str| words.split(", ").find_map(|part| part.strip_prefix(name));
    if let Some(kind) = words.split(", ").find_map(|part| part.strip_suffix(" cost")) {
        let [n, k] = ["n = ", "k = "].map(|name| [part(name).unwrap().parse().unwrap()]);
        let costs = GreedyCosts::default().kind(kind).a(part("a = ").iter().map(|a| a.parse().unwrap()).collect());
        return *Context::new().greedy_worst_cases(&n, &k, &costs, None).unwrap().value()[0].ratio() >= ratio;
    }
    let search =
        WorstCaseSearch::new(&read_setting(words).unwrap_or_else(|| theorem.question().setting().unwrap().clone()));
    let (tree, is_stored) = (items(tree).to_vec(), subject.starts_with("the stored decision tree \""));
    let (subject, search) = match subject.split_once(" with ").filter(|_| !is_stored) {
        Some((name, tuning)) => (
            name,
            tuning
                .split(" = ")
                .tuples()
                .fold(search, |search, (key, value)| search.parameter(key, value.parse::<Rational>().unwrap())),
        ),
        None => (subject, search),
    };
    let found =
        if is_stored { search.run(move |p: &Problem| run_tree(&tree, 0, p)) } else { search.run_named(subject) };
    // Where every feasible team is worth 0, every ratio holds.
    found.map_or_else(
        |error| {
            matches!(&error, WorstCaseError::Setting(why) if why.contains("worth 0")) || panic!("{sentence}: {error}")
        },
        |found| *found.ratio() >= ratio,
    )
}

#[test]
fn a_spoilt_certificate_that_is_accepted_prints_a_true_sentence() {
    let judged: Vec<_> = all_spoilt(60)
        .map(|file| theorem(&file).map(|theorem| (theorem, file["certificate"]["tree"].clone())))
        .collect();
    let stored_tree = |(theorem, tree): &&(Theorem, Value)| {
        (theorem.assumptions() == [Assumption::StoredTree]).then(|| tree.to_string())
    };
    let claims = judged.iter().flatten().unique_by(|one| (one.0.to_string(), stored_tree(one))).collect_vec();
    let (files, accepted) = (judged.len(), judged.iter().flatten().count());
    println!("{files} spoilt files, {accepted} accepted, with {} different claims", claims.len());
    assert!(files > 10_000 && accepted < files / 2 && claims.len() > 500);
    claims.into_par_iter().for_each(|(theorem, tree)| assert!(is_true(theorem, tree), "{theorem}"));
}

#[test]
#[ignore = "needs Python"]
fn the_python_checker_agrees_with_the_kernel() {
    let faults = ["spoilt-constraint", "groups-limits-certificate", "newline-in-name"]
        .map(|name| project(&format!("tests/faults/{name}.json")));
    let mut files: Vec<Value> = all_spoilt(60).collect();
    files.extend(faults.map(|path| serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()));
    // It runs no algorithm's code, so it takes every tree as a stored one.
    files
        .iter_mut()
        .filter_map(|file| file.pointer_mut("/certificate/built_in"))
        .for_each(|is_built_in| *is_built_in = json!(false));
    assert_python_agrees(&files);
}

/// The Python checker accepts exactly the files that the kernel does.
pub fn assert_python_agrees(files: &[Value]) {
    let files = files.iter().unique_by(|file| file.to_string()).collect_vec();
    let differences = files.par_chunks(500).flat_map_iter(|files| {
        let (sandbox, mut python) = (Sandbox::new(), Command::new("python3"));
        files.iter().enumerate().for_each(|(place, file)| sandbox.write(&format!("{place}.json"), file.to_string()));
        let ran = python.arg(project("examples/check_certificate.py")).arg(".").current_dir(sandbox.path("")).output();
        let report = String::from_utf8(ran.unwrap().stdout).unwrap();
        let verdicts = report.lines().filter_map(|line| line.split_once(".json: ")).collect_vec();
        assert_eq!(verdicts.len(), files.len());
        let differing = verdicts.into_iter().filter_map(|(place, verdict)| {
            let file = files[place.parse::<usize>().unwrap()];
            (verdict.starts_with("proves") != theorem(file).is_some())
                .then(|| format!("{verdict}\n{file:.400}", file = file.to_string()))
        });
        differing.collect_vec()
    });
    let differences: Vec<String> = differences.collect();
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.iter().take(40).join("\n"));
}

#[test]
fn different_questions_print_different_sentences() {
    let mut seen = HashMap::new();
    let trees = sound().into_iter().filter(|file| file["certificate"]["kind"] == "algorithm").step_by(9);
    let files = trees.chain(sound().into_iter().filter(|file| file["certificate"]["kind"] != "algorithm"));
    for (mut file, seed) in iproduct!(files.collect_vec(), 0..12) {
        (file["certificate"]["cases"], file["certificate"]["tree"]) = (json!([]), json!([]));
        file["certificate"]["steps"] = json!([]);
        for mut changed in spoilt(&file, 150, &mut Choices::from_seed(seed)) {
            let Ok((question, _)) = Certificate::from_json(&changed.to_string()) else { continue };
            // A constant means nothing with no `?`, and the kernel rejects a `?` with no constant.
            let body = changed["certificate"].take();
            if body["statement"].as_str().is_some_and(|text| text.contains('?') == body["constant"].is_null()) {
                continue;
            }
            let (sentence, content) = (question.to_string(), format!("{question:?}"));
            assert!(!sentence.contains(char::is_control), "{sentence}");
            assert_eq!(*seen.entry(sentence.clone()).or_insert(content.clone()), content, "{sentence}");
        }
    }
    println!("{} sentences", seen.len());
    assert!(seen.len() > 1500);
}

#[test]
fn the_sentence_names_what_the_file_is_about() {
    let sandbox = Sandbox::new();
    let replayed = |name: &str| sandbox.run(&format!("replay {}", fault(name)), 0).stdout;
    assert!(
        replayed("spoilt-constraint").contains("greedy has a ratio of at least 1 for n = 3, k = 1, class submodular\n")
    );
    assert!(
        replayed("groups-limits-certificate").contains("at least 1 for groups {0, 1} {2, 3} with the limits 2,2\n")
    );
    assert!(replayed("groups-limits-witness").contains("7/8 for greedy, groups {0, 1, 2} with the limits 2\n"));
    let forged = replayed("newline-in-name");
    assert!(forged.lines().count() == 2 && !forged.contains('\u{1b}') && forged.contains("taken on trust"), "{forged}");
    let shown = sandbox.json(&format!("show {}", fault("show-renamed-certificate")), 0);
    for form in ["text", "latex"].map(|key| shown[key].as_str().unwrap()) {
        assert!(form.contains("the stored decision tree \"greedy\" has") && form.contains("Taken on trust"), "{form}");
    }
    // Line breaks may also come in a statement, an expression and a file's name.
    sandbox.run("prove 'u(A) <=\n f(A + B)' --out found", 0);
    sandbox.run("search --expr 'u(greedy) >=\n u(opt)' --cases 500 --out found", 1);
    sandbox.write("found/a\nconfirmed b.json", std::fs::read(project("tests/faults/spoilt-constraint.json")).unwrap());
    let all = sandbox.run("replay found", 0).stdout;
    assert!(all.lines().count() == sandbox.list("found").len() + 1 && all.contains("with u = f"), "{all}");
}

#[test]
fn every_proof_says_what_it_takes_on_trust() {
    let sandbox = Sandbox::new();
    for (line, is_complete) in
        [("prove 'u(A) >= 0'", true), ("worst-case --groups 2,1", true), ("worst-case -n 3 -k 2", false)]
    {
        assert_eq!(items(&sandbox.json(line, 0)["taken_on_trust"]).is_empty(), is_complete, "{line}");
        assert_eq!(sandbox.run(line, 0).stdout.contains("Taken on trust"), !is_complete, "{line}");
    }
    let verified = sandbox.run("verify prop1 --cases 50", 0).stdout;
    assert!(
        verified.contains("Taken on trust: the reduction") && verified.contains("'Proved for' takes on trust"),
        "{verified}"
    );
    assert!(sandbox.run("search prop1-sharper", 1).stdout.contains("Taken on trust: the reduction"));
}
