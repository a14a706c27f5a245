//! The layout of `--help`: the commands grouped by task, and the headings of flags.

use clap::Command;

pub(super) const CONSTRAINT: &str = "Size and constraint";
pub(super) const EFFORT: &str = "The search";
pub(super) const FUNCTIONS: &str = "The functions";
pub(super) const MATRIX_FLAGS: &str = "For a matrix";
pub(super) const OUTPUT: &str = "Output";
pub(super) const OWN_PROGRAM: &str = "To test your own program";
pub(super) const PARAMETERS: &str = "Parameters, by construction";
pub(super) const SCORES_FILE: &str = "Reading the file";

/// A command that no task names is listed under "Other".
const TASKS: [(&str, &[&str]); 5] = [
    ("Lemmas", &["prove"]),
    ("Algorithms", &["worst-case", "search", "algorithms"]),
    ("Functions and instances", &["inspect", "solve", "check", "shrink"]),
    ("The paper (Vojnović and Yun, On the Team Selection Problem)", &["verify", "claims", "construct", "experiment"]),
    ("Stored results", &["show", "replay", "merge"]),
];

const ENDING: &str = "\
An individual is an element of the ground set, a team is a subset, and u is the set function.
`teamcheck COMMAND --help` has flags and examples. --json prints JSON; --version, the version.

Exit codes:
  0  nothing violated; for verify and replay, everything as expected
  1  a violation; for verify and replay, an unexpected result
  2  bad input or usage, or input past a stated limit
  3  no answer: undecided, out of time, interrupted, or no case met the hypotheses";

/// clap cannot group commands, so the first page of help is laid out here from the parser's definitions.
pub(super) fn grouped(parser: Command) -> Command {
    let others = parser.get_subcommands().map(Command::get_name);
    let others: Vec<&str> = others.filter(|name| TASKS.iter().all(|(_, names)| !names.contains(name))).collect();
    let style = parser.get_styles().get_header();
    let mut page = String::from("{about}\n\n{usage-heading} {usage}\n\n");
    for (task, names) in TASKS.into_iter().chain([("Other", &others[..])]) {
        page += &format!("{style}{task}:{style:#}\n");
        for command in names.iter().filter_map(|name| parser.find_subcommand(name)) {
            page += &format!("  {:<12} {}\n", command.get_name(), command.get_about().unwrap_or_default());
        }
    }
    parser.help_template(format!("{page}\n{ENDING}"))
}
