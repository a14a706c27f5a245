//! Findings, certificates and campaign journals on disk, and their replay.

mod agreement;
mod best;
mod certificate;
mod certified;
mod error;
mod evidence;
mod files;
mod finding;
mod journal;
mod lemma;
mod merge;
mod question;
mod replay;
mod rule;
mod run;
mod statement;
mod version_1;
mod worst_case;

pub(crate) use certified::{Certified, certified_under};
pub(crate) use error::{StoreError, Unconfirmed};
pub(crate) use evidence::Evidence;
pub(crate) use files::{Saved, Store, write_atomically};
pub(crate) use finding::{FindingFiles, Opened, Recorded, report_to_json, value_to_json};
pub(crate) use journal::describe_journal;
pub(crate) use merge::merge;
pub(crate) use question::{joined, own_keys};
pub use replay::{Replayed, Standing};
pub(crate) use replay::{replay, replay_text};
pub(crate) use run::{Entry, Run, Stage, Stored, program_fingerprint};
pub(crate) use worst_case::class_name;

/// Where committed findings and certificates live, and where new ones go.
pub(crate) const STORE: &str = "counterexamples";
pub(crate) const FOUND: &str = "counterexamples/found";
const TOOL_VERSION: &str = env!("CARGO_PKG_VERSION");
