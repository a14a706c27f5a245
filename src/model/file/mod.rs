//! The instance file: decoding, reading with the place of every error, and writing.

mod node;
mod read;
mod text;
mod write;

use std::fmt;

pub(crate) use node::Node;
pub(crate) use read::read_instance;
pub(crate) use text::{decode, display_name, read_bytes, read_text};
pub(crate) use write::{instance_to_json, number_to_json, pretty};

/// The format of instances, findings and certificates.
pub(crate) const VERSION: usize = 1;

/// Input that cannot be used: which file, where in it, and why.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError {
    file: Option<String>,
    place: Option<String>,
    cause: String,
}

impl InputError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, place: None, cause: cause.to_string() }
    }

    pub(crate) fn at(place: impl Into<String>, cause: impl fmt::Display) -> Self {
        Self { place: Some(place.into()), ..Self::new(cause) }
    }

    pub(crate) fn in_file(self, path: &std::path::Path) -> Self {
        Self { file: Some(display_name(path)), ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file.iter().chain(&self.place).try_for_each(|part| write!(f, "{part}: "))?;
        f.write_str(&self.cause)
    }
}

impl std::error::Error for InputError {}

/// The start of a piece of the user's text, in quotes, with control characters escaped.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = text.chars().take(SHOWN).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}

/// An instance as one JSON string, inside a document that serde reads.
pub(crate) mod as_text {
    use serde::{Deserialize, Deserializer, Serializer};

    use crate::model::Instance;

    pub(crate) fn serialize<S: Serializer>(instance: &Instance, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&instance.to_json())
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Instance, D::Error> {
        Instance::from_json(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
