//! The instance that a call is about, and the file that it came from.

use std::path::Path;

use encoding_rs::Encoding;

use super::answer::named;
use super::{Context, Error};
use crate::input::sheet::{Family, Format, Labels, Mark, is_binary, is_json, read_matrix};
use crate::input::{decode, read_bytes};
use crate::model::limit::MAX_INDIVIDUALS;
use crate::model::{Constraint, Cost, InputError, Instance, display_name, quote};
use crate::number::Rational;
use crate::store::Opened;

options! {
    /// How to read a matrix in CSV or `.npy`, whose rows are the individuals.
    ///
    /// ```
    /// use teamcheck::api::{Context, MatrixFormat};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("weights.csv");
    /// std::fs::write(&file, "ann;1,5;2\nbob;0,5;3\n")?;
    /// let format = MatrixFormat::default().k(1).kind("modular");
    /// let format = format.labels("first-column").decimal("comma").encoding("utf-8");
    /// assert_eq!(Context::new().open(&file, &format)?.instance().individuals(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    MatrixFormat {
        /// The most individuals in a team.
        k: usize => usize,
        /// The utility that it stands for: `facility-location`, which is the default, `coverage` or `modular`.
        kind: &str => String,
        /// Which of its first row and first column are labels: `none`, `header`, `first-column` or `both`.
        labels: &str => String,
        /// The decimal mark: `point` or `comma`.
        decimal: &str => String,
        /// The file's encoding, such as `windows-1250`.
        encoding: &str => String,
    }
}

/// An instance, with whatever else its file says: the individuals' names, and any finding.
///
/// ```
/// use teamcheck::{Instance, api::Input};
///
/// let instance = Instance::from_table(vec![0.into(), 1.into()], 1)?;
/// assert_eq!(Input::from(instance.clone()).instance(), &instance);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Input {
    pub(super) opened: Opened,
    file: Option<String>,
}

impl From<Instance> for Input {
    fn from(instance: Instance) -> Self {
        let opened = Opened { instance, recorded: None, names: Vec::new(), notes: Vec::new(), lacks_cost: None };
        Self { opened, file: None }
    }
}

impl Input {
    /// The instance. Where the file has no cost, every team is free.
    pub fn instance(&self) -> &Instance {
        &self.opened.instance
    }

    pub(super) fn with_cost(&self) -> Result<&Instance, Error> {
        self.opened.lacks_cost.clone().map_or(Ok(self.instance()), |error| Err(self.blame(error)))
    }

    /// The error, with the file's name if there is one.
    pub(super) fn blame(&self, error: impl Into<Error>) -> Error {
        self.file.iter().fold(error.into(), Error::about)
    }
}

pub(super) fn encoding(label: &Option<String>) -> Result<Option<&'static Encoding>, Error> {
    let unknown = |label: &str| {
        Error::usage(format!(
            "{} is no encoding; expected a name such as utf-8, windows-1250 or shift_jis",
            quote(label)
        ))
    };
    label
        .as_ref()
        .map(|label| Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| unknown(label)))
        .transpose()
}

impl MatrixFormat {
    fn read(&self, bytes: &[u8]) -> Result<Opened, Error> {
        let family = named("the kind", &Family::NAMES, &self.kind)?;
        let (labels, decimal) =
            (named("labels", &Labels::NAMES, &self.labels)?, named("decimal", &Mark::NAMES, &self.decimal)?);
        let format = Format { labels, decimal, encoding: encoding(&self.encoding)? };
        let text = (!is_binary(bytes)).then(|| decode(bytes, format.encoding)).transpose()?;
        if let Some((json, _)) = text.filter(|(text, _)| is_json(text)) {
            let flags = [
                ("-k", self.k.is_some()),
                ("--as", family.is_some()),
                ("--labels", labels.is_some()),
                ("--decimal", decimal.is_some()),
            ];
            return match flags.iter().find(|(_, is_given)| *is_given && !json.trim().is_empty()) {
                Some((flag, _)) => Err(Error::usage(format!(
                    "{flag} is for a matrix in CSV or .npy, and this is JSON, which states its own utility and cost"
                ))),
                None => Ok(Opened::read(&json)?),
            };
        }
        let meaning = read_matrix(bytes, family.unwrap_or_default(), format)?.read_as(family.unwrap_or_default())?;
        let instance = match self.k {
            Some(k @ 1..=MAX_INDIVIDUALS) => Instance::bounded(meaning.utility, k),
            Some(_) => return Err(Error::usage(format!("k must be from 1 to {MAX_INDIVIDUALS}"))),
            None => Instance::new(meaning.utility, (Constraint::Free, Cost::Linear(Rational::ZERO))),
        };
        let lacks_cost = self.k.is_none().then(|| InputError::new("a matrix needs -k, the most individuals in a team"));
        Ok(Opened { instance, recorded: None, names: meaning.names, notes: meaning.notes, lacks_cost })
    }
}

impl Context {
    /// Reads an instance, a finding or a matrix. `-` is standard input. What the reader assumed comes as notes.
    ///
    /// ```
    /// use teamcheck::api::{Context, MatrixFormat};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("similarities.csv");
    /// std::fs::write(&file, "1,0.5\n0.5,1\n")?;
    /// assert_eq!(Context::new().open(&file, &MatrixFormat::default().k(1))?.instance().cardinality(), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(&self, path: &Path, format: &MatrixFormat) -> Result<Input, Error> {
        self.read(path, &read_bytes(path)?, format)
    }

    pub(super) fn read(&self, path: &Path, bytes: &[u8], format: &MatrixFormat) -> Result<Input, Error> {
        let file = display_name(path);
        let opened = format.read(bytes).map_err(|error| error.about(&file))?;
        opened.notes.iter().for_each(|note| self.note(format!("note: {file}: {note}")));
        Ok(Input { opened, file: Some(file) })
    }
}
