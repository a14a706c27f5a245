//! The command line: the only place that prints.

mod args;
mod dispatch;
#[cfg(feature = "embed")]
pub mod embed;
mod flags;
mod help;
mod progress;
mod settings;
mod values;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use serde_json::json;

use self::args::Arguments;
use self::dispatch::dispatch;
use self::progress::notify;
use crate::api::Status;
use crate::input::pretty;

/// Runs the `teamcheck` command on the process's arguments.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    ExitCode::from(run(std::env::args_os().collect()))
}

fn run(words: Vec<OsString>) -> u8 {
    let matches = help::grouped(Arguments::command()).get_matches_from(unlike_a_flag(words));
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let (output, exit) = match dispatch(arguments.command) {
        Ok(answer) => (if arguments.json { answer.to_json() + "\n" } else { answer.to_string() }, answer.status()),
        Err(error) => {
            notify(&format!("error: {error}"));
            (
                if arguments.json { pretty(&json!({"error": error.to_string()})) + "\n" } else { String::new() },
                error.status(),
            )
        }
    };
    match std::io::stdout().write_all(output.as_bytes()).and_then(|()| std::io::stdout().flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            notify(&format!("error: standard output cannot be written: {error}"));
            Status::BadInput as u8
        }
        _ => exit as u8,
    }
}

/// A statement may start with a minus sign, and no flag has a parenthesis in its name.
fn unlike_a_flag(words: Vec<OsString>) -> Vec<OsString> {
    let is_proving = words.iter().any(|word| word == "prove");
    let is_a_statement =
        |word: &&str| is_proving && word.starts_with('-') && !word.starts_with("--") && word.contains('(');
    words
        .into_iter()
        .map(|word| word.to_str().filter(is_a_statement).map(|text| format!(" {text}").into()).unwrap_or(word))
        .collect()
}
