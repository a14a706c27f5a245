use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use teamcheck::{Choices, Instance, Rational, Real, Space};

/// An empty folder to run the command in.
pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn load(&self, name: &Value) -> Value {
        serde_json::from_str(&self.read(name.as_str().unwrap())).unwrap()
    }

    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_teamcheck"));
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn feed(&self, line: &str, input: &str) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { code: output.status.code().unwrap(), stdout, stderr }
    }

    #[track_caller]
    pub fn run(&self, line: &str, code: i32) -> Ran {
        let ran = self.feed(line, "");
        assert_eq!(ran.code, code, "teamcheck {line}\n{}\n{}", ran.stdout, ran.stderr);
        ran
    }

    #[track_caller]
    pub fn json(&self, line: &str, code: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"), code).stdout).unwrap()
    }

    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        let ran = self.run(line, 2);
        assert!(words.iter().all(|word| ran.stderr.contains(word)), "{words:?} should be in: {}", ran.stderr);
    }
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}

/// One of `tests/cases`, as a word of a command line.
pub fn case(name: &str) -> String {
    quoted(&project(&format!("tests/cases/{name}.json")))
}

pub fn load_case(name: &str) -> Instance {
    Instance::from_json(&std::fs::read_to_string(project(&format!("tests/cases/{name}.json"))).unwrap()).unwrap()
}

pub fn instance(utility: Value, cost: Value) -> Instance {
    Instance::from_json(&json!({"version": 1, "utility": utility, "cost": cost}).to_string()).unwrap()
}

pub fn as_json(instance: &Instance) -> Value {
    serde_json::from_str(&instance.to_json()).unwrap()
}

pub fn draws(space: Space, count: u64) -> impl Iterator<Item = Instance> {
    (0..count).map(move |seed| space.draw(&mut Choices::from_seed(seed)))
}

pub fn rational(value: &Value) -> Rational {
    value.as_str().map_or_else(|| value.to_string(), String::from).parse().unwrap()
}

/// Equal, or too close to be told apart.
pub fn same(a: &Real, b: &Real) -> bool {
    a.compare(b).map_or_else(|| (a.approx() - b.approx()).abs() <= 1e-12 * a.approx().abs(), |order| order.is_eq())
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64, margin: f64) {
    let found = value.as_f64().or(value["approx"].as_f64()).unwrap();
    assert!((found - expected).abs() <= margin, "{found} is not within {margin} of {expected}");
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}
