//! Why there is no theorem.

use crate::proof::statement::ProveError;

pub(super) type Exported<T = String> = Result<T, ProveError>;

pub(super) fn refuse<T>(why: impl Into<String>) -> Exported<T> {
    Err(ProveError::NotExported(why.into()))
}

/// For what the kernel would not have accepted.
pub(super) fn expected<T>(part: Option<T>) -> Exported<T> {
    part.map_or_else(|| refuse("its certificate has a step of a kind that the export does not know"), Ok)
}
