//! Decides stored findings and certificates again.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Recorded;
use super::agreement::difference;
use super::evidence::Evidence;
use super::files::{files_under, has_extension};
use crate::claims::{Fault, TestCase, explain};
use crate::conjecture::Candidate;
use crate::input::{Node, read_instance, read_text, with_words_quoted};
use crate::model::{InputError, one_line};

/// The result of checking a stored file again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Standing {
    /// The stored verdict or proof is right.
    Confirmed,
    /// A crash or a hang, which only the program itself can show again.
    NotRerun,
    /// A different verdict or side, or a rejected certificate.
    Changed,
    /// It is no finding or certificate.
    Unreadable,
}

/// One stored file, decided again.
///
/// ```
/// use teamcheck::api::{Context, Standing};
///
/// let folder = tempfile::tempdir()?;
/// let file = folder.path().join("broken.json");
/// std::fs::write(&file, "{")?;
/// let answer = Context::new().replay(std::slice::from_ref(&file), None)?;
/// let replayed = &answer.value()[0];
/// assert_eq!((replayed.path(), replayed.standing()), (&*file, Standing::Unreadable));
/// assert!(replayed.detail().contains("broken.json"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Replayed {
    pub(crate) path: PathBuf,
    pub(crate) standing: Standing,
    pub(crate) detail: String,
}

impl Replayed {
    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether it is confirmed.
    pub fn standing(&self) -> Standing {
        self.standing
    }

    /// What it shows, or what is wrong with it.
    pub fn detail(&self) -> &str {
        &self.detail
    }
}

/// In a folder, only hidden files, notes in Markdown and campaign journals are passed over.
pub(crate) fn replay(path: &Path, candidate: Option<&Candidate>) -> Result<Vec<Replayed>, InputError> {
    let is_stored =
        |file: &PathBuf| file == path || !(has_extension(file, "md") || has_extension(file, super::journal::EXTENSION));
    let replay_file = |path: PathBuf| {
        let replayed =
            read_text(&path).and_then(|text| replay_text(&text, candidate).map_err(|error| error.in_file(&path)));
        let (standing, detail) = replayed.unwrap_or_else(|error| (Standing::Unreadable, error.to_string()));
        let detail = if standing == Standing::Unreadable { detail } else { one_line(&detail) };
        Replayed { path, standing, detail }
    };
    Ok(files_under(path)?.into_iter().filter(is_stored).map(replay_file).collect())
}

pub(crate) fn replay_text(text: &str, candidate: Option<&Candidate>) -> Result<(Standing, String), InputError> {
    let text = with_words_quoted(text);
    let root = Node::root(&text)?;
    let fields = root.fields()?;
    if let Some(checked) = Evidence::read(&root)? {
        return Ok(checked.map_or_else(
            |reason| (Standing::Changed, reason.to_string()),
            |evidence| (Standing::Confirmed, evidence.to_string()),
        ));
    }
    let instance = read_instance(&root)?;
    let node = fields.optional("finding").ok_or_else(|| {
        root.error("this instance has no \"finding\" to replay; `teamcheck check` decides a claim on it")
    })?;
    let (recorded, stored) = (Recorded::read(node)?, node.parse::<serde_json::Value>()?);
    let claim = &*recorded.subject.claim(candidate).map_err(|error| node.error(error))?;
    let subject = &recorded.subject;
    let changed = |how: &str| Ok((Standing::Changed, format!("{subject}: {how}")));
    if claim.uses_candidate() != stored.get("candidate").is_some()
        || (claim.uses_candidate() && recorded.answer.is_none())
    {
        return changed("the recorded answer of a candidate is missing, spoilt or out of place");
    }
    let mut test_case =
        TestCase::recalled(claim, instance, recorded.answer.clone()).map_err(|error| node.error(error))?;
    test_case.stands_alone = false;
    let report = explain(claim, &test_case).map_err(|error| root.error(error))?;
    let is_resampled = candidate.is_some() && (report.is_statistical() || stored.get("statistical").is_some());
    if is_resampled {
        // New draws can only bear out the verdict. The other fields must agree with the stored draws.
        let as_stored = replay_text(&text, None)?;
        if as_stored.0 != Standing::Confirmed {
            return Ok(as_stored);
        } else if stored["verdict"] != report.verdict.to_string() {
            return changed(&format!("new answers give {}: {}", report.verdict, report.reason));
        }
    } else if let Some(how) = difference(&stored, &recorded, &test_case.instance, &report) {
        return changed(&how);
    }
    Ok(match report.fault {
        Some(fault) if candidate.is_none() && Fault::ends_the_program(fault) => {
            (Standing::NotRerun, format!("{subject}: a recorded {fault}; give --candidate to run the program again"))
        }
        Some(fault) => (Standing::Confirmed, format!("{subject}: {} ({fault})", report.verdict)),
        None if report.is_statistical() => {
            (Standing::Confirmed, format!("{subject}: {} (statistical)", report.verdict))
        }
        None => (Standing::Confirmed, format!("{subject}: {}", report.verdict)),
    })
}
