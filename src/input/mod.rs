//! Files and matrices into instances, with the place of every error, and instances into files.

mod node;
mod numbered;
mod production_table;
mod read;
pub(crate) mod sheet;
mod teams;
mod text;
mod write;

pub(crate) use node::{Fields, Node, with_words_quoted};
pub(crate) use numbered::listed_teams;
pub(crate) use read::{read_constraint, read_instance, read_utility, utility};
pub(crate) use teams::read_teams;
pub(crate) use text::{decode, read_bytes, read_text};
pub(crate) use write::{constraint_to_json, instance_to_json, number_to_json, pretty, teams_to_json};

/// The format of instances and findings.
pub(crate) const VERSION: usize = 1;
