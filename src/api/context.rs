//! What all calls share: where results go, who hears of progress, and how work is stopped.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::{Answer, Status};
use crate::model::{Interrupt, locked};
use crate::store::{Store, write_atomically};

/// What happens during a call.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// How far the work has come. Each replaces the last.
    Progress(&'a str),
    /// A line that the user should see, such as what a reader assumed.
    Note(&'a str),
}

type Watcher = Arc<dyn Fn(Event) + Send + Sync>;

/// Runs what the commands run, and holds their shared options: where results are saved, and who hears of progress. By
/// default nothing is saved. Clones share their files, and are stopped together.
///
/// ```
/// use std::time::Duration;
/// use teamcheck::Statement;
/// use teamcheck::api::Context;
///
/// let folder = tempfile::tempdir()?;
/// let file = |name: &str| Some(folder.path().join(name));
/// let context = Context::new().save_in_memory().explain(true).time_limit(Some(Duration::from_secs(60)));
/// let context = context.latex(file("proof.tex")).lean(file("Proof.lean")).watch(|event| eprintln!("{event:?}"));
///
/// assert!(context.prove(&Statement::new("u(A + B) <= u(A) + u(B)")?)?.value().is_proved());
/// assert_eq!(context.take_files().len(), 1); // The certificate.
/// assert!(folder.path().join("proof.tex").exists() && folder.path().join("Proof.lean").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    pub(super) store: Arc<Store>,
    pub(crate) interrupt: Interrupt,
    watcher: Option<Watcher>,
    pub(super) explains: bool,
    pub(crate) html: Option<PathBuf>,
    pub(crate) svg: Option<PathBuf>,
    pub(crate) latex: Option<PathBuf>,
    pub(crate) lean: Option<PathBuf>,
    pub(super) time_limit: Option<Duration>,
}

impl Context {
    /// A context that saves nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Saves findings and certificates in this folder, where a campaign also keeps the journal that lets it resume.
    #[must_use]
    pub fn save_in(self, folder: impl Into<PathBuf>) -> Self {
        Self { store: Arc::new(Store::Folder(folder.into())), ..self }
    }

    /// Keeps findings and certificates in memory, for [`Self::take_files`]. JSON output then has their names in place
    /// of paths.
    #[must_use]
    pub fn save_in_memory(self) -> Self {
        Self { store: Arc::new(Store::Memory(Default::default())), ..self }
    }

    /// The name and the text of each file that was kept in memory since the last time.
    pub fn take_files(&self) -> Vec<(String, String)> {
        let Store::Memory(files) = &*self.store else { return Vec::new() };
        std::mem::take(&mut *locked(files)).into_iter().collect()
    }

    /// The closure hears of progress and notes, on any thread.
    #[must_use]
    pub fn watch(self, watcher: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Arc::new(watcher)), ..self }
    }

    /// Whether an answer's text and JSON have the whole proof.
    #[must_use]
    pub fn explain(self, explains: bool) -> Self {
        Self { explains, ..self }
    }

    /// Also writes the result of a campaign, a construction, a worst case or an experiment as one page.
    #[must_use]
    pub fn html(self, file: Option<PathBuf>) -> Self {
        Self { html: file, ..self }
    }

    /// Also writes the plot of [`Self::verify`] or of [`Self::sweep`].
    #[must_use]
    pub fn svg(self, file: Option<PathBuf>) -> Self {
        Self { svg: file, ..self }
    }

    /// Also writes the result of [`Self::prove`] as a LaTeX document.
    #[must_use]
    pub fn latex(self, file: Option<PathBuf>) -> Self {
        Self { latex: file, ..self }
    }

    /// Also writes what [`Self::prove`] proves as a Lean 4 theorem with its proof.
    #[must_use]
    pub fn lean(self, file: Option<PathBuf>) -> Self {
        Self { lean: file, ..self }
    }

    /// Lets [`Self::prove`] and [`Self::prove_for`] take at most this long. What is not decided by then is undecided.
    #[must_use]
    pub fn time_limit(self, time_limit: Option<Duration>) -> Self {
        Self { time_limit, ..self }
    }

    /// Ends the calls that are under way, and all later ones. A campaign then answers with what it has.
    ///
    /// ```
    /// use teamcheck::Setting;
    /// use teamcheck::api::{Context, Status};
    ///
    /// let context = Context::new();
    /// context.clone().stop();
    /// let stopped = context.worst_cases("greedy", &[Setting::groups(&[2, 2])], None);
    /// assert_eq!(stopped.unwrap_err().status(), Status::NoAnswer);
    /// ```
    pub fn stop(&self) {
        self.interrupt.raise();
    }

    pub(super) fn progress(&self, message: impl AsRef<str>) {
        self.watcher.iter().for_each(|watcher| watcher(Event::Progress(message.as_ref())));
    }

    pub(super) fn note(&self, message: impl AsRef<str>) {
        self.watcher.iter().for_each(|watcher| watcher(Event::Note(message.as_ref())));
    }

    /// A file that cannot be written must not cost the user the result, so that is still given.
    pub(super) fn beside<T>(
        &self,
        mut answer: Answer<T>,
        path: Option<&Path>,
        content: impl FnOnce() -> String,
    ) -> Answer<T> {
        if let Some(Err(error)) = path.map(|path| write_atomically(path, &content())) {
            self.note(format!("error: {error}"));
            answer.status = Status::BadInput;
        }
        answer
    }
}
