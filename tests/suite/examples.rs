//! Each public function is called in a doc example of its own or of its type, and each command's help has an example.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::{Sandbox, project};

fn sources(folder: &Path) -> Vec<String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_rust = |path: &Path| path.extension().is_some_and(|extension| extension == "rs");
    let paths = paths.filter(|path| path.is_dir() || is_rust(path));
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![read(&path)] }).collect()
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn is_in_a_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter| !is_in_a_name(letter)).filter(|word| !word.is_empty())
}

fn name_after<'a>(line: &'a str, starts: &[&str]) -> Option<&'a str> {
    starts.iter().find_map(|start| words(line.strip_prefix(start)?).next())
}

/// The names that the source of a public module exports or defines.
fn exports(module: &str) -> Vec<&str> {
    let used = module.split("\npub use ").skip(1).flat_map(|rest| {
        let path = rest.split(';').next().unwrap();
        words(path.rsplit("::").next().unwrap())
    });
    let starts = ["pub fn ", "pub struct ", "pub enum ", "pub trait "];
    used.chain(module.lines().filter_map(|line| name_after(line, &starts))).collect()
}

/// The code of those examples in a doc comment that run and assert something, without its comments.
fn examples(doc: &str) -> String {
    let blocks = doc.split("```").skip(1).step_by(2).filter(|block| block.starts_with('\n'));
    let code = blocks.map(|block| block.lines().map(|line| line.split("//").next().unwrap()).collect::<String>());
    code.filter(|code| code.contains("assert!(") || code.contains("assert_eq!(")).collect()
}

/// By owner, which is a type, a trait or a free function. A free function is known by its file too.
#[derive(Default)]
struct Survey {
    functions: BTreeSet<(String, String)>,
    examples: BTreeMap<String, String>,
}

impl Survey {
    fn of(files: &[String], exported: &[&str]) -> Self {
        let mut survey = Self::default();
        files.iter().enumerate().for_each(|(number, file)| survey.add(number, file, exported));
        survey
    }

    /// Relies on rustfmt: an item starts and ends in the first column.
    fn add(&mut self, number: usize, file: &str, exported: &[&str]) {
        let private = ["struct ", "enum ", "pub(crate) struct ", "pub(crate) enum ", "pub(super) struct "];
        let private: Vec<&str> = file.lines().filter_map(|line| name_after(line, &private)).collect();
        let (mut opening, mut owner, mut doc, mut is_hidden) = ("", "", String::new(), false);
        for line in file.lines() {
            let text = line.trim_start();
            if let Some(comment) = text.strip_prefix("///") {
                doc += &format!("{}\n", comment.trim());
                continue;
            } else if text.starts_with("#[") {
                is_hidden |= ["doc(hidden)", "\"embed\"", "\"fuzzing\""].iter().any(|mark| text.contains(mark));
                continue;
            } else if text == line && !line.is_empty() {
                let inherent = line.strip_prefix("impl").filter(|_| !line.contains(" for "));
                let inherent = inherent.and_then(|rest| words(rest).find(|word| exported.contains(word)));
                let declared =
                    name_after(line, &["pub struct ", "pub enum ", "pub trait ", "pub fn ", "pub const fn "]);
                (opening, owner) = (line, inherent.or(declared).filter(|_| !is_hidden).unwrap_or(""));
            }
            let mut function = name_after(text, &["pub fn ", "pub const fn "]);
            if opening.starts_with("pub trait ") {
                function = name_after(line, &["    fn "]);
            } else if opening == "options! {" && text != line {
                // The macro makes a type of `Name {`, and a method of each `field: Given => Kept`.
                owner = text.strip_suffix(" {").unwrap_or(owner);
                function = words(text).next().filter(|_| text.contains(" => "));
            }
            if exported.contains(&owner) && !private.contains(&owner) && !is_hidden {
                let key = if opening.contains(" fn ") { format!("file {number}: {owner}") } else { owner.to_string() };
                self.functions.extend(function.map(|name| (key.clone(), name.to_string())));
                *self.examples.entry(key).or_default() += &examples(&doc);
            }
            (doc, is_hidden) = (String::new(), false);
        }
    }

    /// Implementing a trait's method counts as calling it.
    fn uncalled(&self) -> Vec<String> {
        let is_called = |(owner, name): &&(String, String)| {
            let code = &self.examples[owner];
            code.match_indices(&format!("{name}(")).any(|(at, _)| !code[..at].ends_with(is_in_a_name))
        };
        self.functions.iter().filter(|one| !is_called(one)).map(|(owner, name)| format!("{owner}::{name}")).collect()
    }
}

#[test]
fn each_public_function_is_called_in_an_example() {
    let root = read(&project("src/lib.rs"));
    let modules = root.lines().filter_map(|line| name_after(line, &["pub mod "]));
    let modules: Vec<String> = modules.map(|name| read(&project(&format!("src/{name}/mod.rs")))).collect();
    let exported: Vec<&str> = modules.iter().chain([&root]).flat_map(|module| exports(module)).collect();
    let survey = Survey::of(&sources(&project("src")), &exported);
    println!("{} public functions", survey.functions.len());
    for (owner, name) in [("Team", "len"), ("Claim", "test"), ("Campaign", "seed"), ("Answer", "value")] {
        assert!(survey.functions.contains(&(owner.into(), name.into())), "{owner}::{name} was not found");
    }
    assert_eq!(survey.uncalled(), [""; 0], "these need an example, on themselves or on their type");
}

#[test]
fn only_a_running_example_counts_and_only_a_public_function_needs_one() {
    let file = "\
/// ```
/// assert!(open.shown() && open.not_a_suffix()); // open.in_a_comment()
/// ```
/// ```ignore
/// assert!(open.ignored());
/// ```
/// ```
/// open.unasserted();
/// ```
pub struct Open;
impl Open {
    pub fn shown() {}
    pub fn suffix() {}
    pub fn in_a_comment() {}
    pub fn ignored() {}
    pub fn unasserted() {}
    pub(crate) fn internal() {}
    #[doc(hidden)]
    pub fn hidden() {}
}
impl Other {
    pub fn shown() {}
}
impl Unexported {
    pub fn unreachable() {}
}
pub fn free() {}
pub fn unexported() {}
";
    let namesake = "pub(crate) struct Open;\nimpl Open {\n    pub fn of_a_namesake() {}\n}\n";
    let exported = exports("\npub use a::{Open, Other};\npub use b::free;\npub(crate) use c::Unexported;");
    assert_eq!(
        Survey::of(&[file.into(), namesake.into()], &exported).uncalled(),
        [
            "Open::ignored",
            "Open::in_a_comment",
            "Open::suffix",
            "Open::unasserted",
            "Other::shown",
            "file 0: free::free"
        ]
    );
}

#[test]
fn help_fits_a_screen_and_each_command_has_an_example() {
    let sandbox = Sandbox::new();
    let help = sandbox.run("--help", 0).stdout;
    assert!(help.lines().count() <= 45 && help.lines().all(|line| line.chars().count() <= 100), "{help}");
    let commands = help.lines().filter_map(|line| name_of_a_command(line.strip_prefix("  ")?));
    let commands: Vec<&str> = commands.collect();
    assert!(commands.contains(&"worst-case") && commands.contains(&"completions"), "{help}");
    for command in commands {
        let help = sandbox.run(&format!("{command} --help"), 0).stdout;
        assert!(help.contains(&format!("\n  teamcheck {command}")), "{help}");
    }
}

fn name_of_a_command(row: &str) -> Option<&str> {
    row.split(' ').next().filter(|word| word.starts_with(char::is_alphabetic))
}
