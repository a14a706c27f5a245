//! Stored files, decided again: `replay` and `show`.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use super::{Answer, Context, Error, MatrixFormat, Status};
use crate::claims::TestCase;
use crate::conjecture::Candidate;
use crate::input::{Node, decode, read_bytes};
use crate::model::{InputError, display_name};
use crate::report::describe::describe;
use crate::report::document::Document;
use crate::report::{algorithm, campaign, instance, statement};
use crate::search::{Finding, Role};
use crate::store::{self, Evidence, Opened, Replayed, Standing, Unconfirmed, describe_journal, replay_text};

/// Of the numbers of an instance.
const MOST_SHOWN: usize = 5000;

fn evidence(checked: Result<Evidence, Unconfirmed>) -> (Document, Status) {
    let document = match &checked {
        Ok(Evidence::Theorem(theorem)) => theorem.document(),
        Ok(found @ Evidence::Witness(_, setting, witness)) => {
            let mut document = Document::new(format!("This instance {found}"));
            algorithm::add_witness(&mut document, setting, witness);
            document
        }
        Ok(Evidence::Example(lemma, constant, example)) => statement::example(lemma, constant.as_ref(), example),
        Err(reason) => return (Document::new(format!("This file is not confirmed: {reason}.")), Status::Violation),
    };
    (document, Status::AsExpected)
}

/// Nothing is shown as a result unless it was just decided again.
fn instance(Opened { instance, recorded, names, .. }: Opened, text: &str) -> Result<(Document, Status), InputError> {
    let mut document = Document::new("An instance");
    describe(&mut document, &instance, &names, MOST_SHOWN);
    let Some(recorded) = recorded else { return Ok((document, Status::AsExpected)) };
    let Ok(claim) = recorded.subject.claim(None) else {
        let subject = recorded.subject.to_string();
        document.say(format!("It was stored about {subject:?}, which only the program that states it can decide."));
        return Ok((document, Status::AsExpected));
    };
    let test_case = TestCase::answered(instance, recorded.answer.filter(|_| claim.uses_candidate()));
    let finding = Finding::new(&*claim, test_case, recorded.role.unwrap_or(Role::Unshrunk), None);
    let finding = Finding { names, ..finding.map_err(InputError::new)? };
    instance::add_verdict(&mut document, &finding);
    Ok(match replay_text(text, None)? {
        (Standing::Changed, detail) => {
            (document.titled(format!("This file is not confirmed: {detail}. As it is decided now:")), Status::Violation)
        }
        _ => (document.titled(campaign::title(&finding)), Status::AsExpected),
    })
}

impl Context {
    /// Any stored file as a paper would print it, after deciding it again. The value is the same as a LaTeX document.
    pub fn show(&self, path: &Path, format: &MatrixFormat) -> Result<Answer<String>, Error> {
        let (document, status) = if path.extension().is_some_and(|extension| extension == "journal") {
            let mut document = Document::new("A campaign's journal");
            let file = std::fs::File::open(path).map_err(|error| InputError::new(format!("cannot be read: {error}")));
            document.say(file.and_then(describe_journal).map_err(|error| error.in_file(path))?);
            (document, Status::AsExpected)
        } else {
            let bytes = read_bytes(path)?;
            let text = decode(&bytes, None).map_or(String::new(), |(text, _)| text);
            let shown =
                match Node::root(&text).ok().filter(|root| root.fields().is_ok()).map(|root| Evidence::read(&root)) {
                    Some(Ok(Some(checked))) => Ok(evidence(checked)),
                    Some(Err(error)) => Err(error),
                    _ => instance(self.read(path, &bytes, format)?.opened, &text),
                };
            shown.map_err(|error| error.in_file(path))?
        };
        let (text, latex) = (document.text(), document.latex());
        Ok(Answer {
            json: json!({"text": text, "latex": latex, "confirmed": status == Status::AsExpected}),
            value: latex,
            text,
            status,
        })
    }

    /// Decides these stored files again, and those in these folders. A candidate answers afresh for its findings.
    ///
    /// ```
    /// use teamcheck::api::{Context, MatrixFormat, Standing};
    /// use teamcheck::{Statement, prove};
    ///
    /// let (folder, context) = (tempfile::tempdir()?, Context::new());
    /// let [_, counterexample] = prove(&Statement::new("u(A + B) <= u(A)")?)?.save(folder.path())?;
    /// let (file, format) = (counterexample.unwrap(), MatrixFormat::default());
    /// assert!(context.show(&file, &format)?.value().contains("documentclass"));
    /// assert_eq!(context.replay(&[file], None)?.value()[0].standing(), Standing::Confirmed);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replay(&self, paths: &[PathBuf], candidate: Option<&Candidate>) -> Result<Answer<Vec<Replayed>>, Error> {
        let replayed = paths.iter().map(|path| self.interrupt.during(|| store::replay(path, candidate)));
        let (files, mut text): (Vec<Replayed>, _) = (replayed.flatten_ok().try_collect()?, String::new());
        let count = |standing: Standing| files.iter().filter(|file| file.standing == standing).count();
        let [confirmed, not_rerun, changed, unreadable] =
            [Standing::Confirmed, Standing::NotRerun, Standing::Changed, Standing::Unreadable].map(count);
        for Replayed { path, standing, detail } in &files {
            let file = display_name(path);
            text += &match standing {
                Standing::Confirmed => format!("confirmed   {file}: {detail}\n"),
                Standing::NotRerun => format!("not rerun   {file}: {detail}\n"),
                Standing::Changed => format!("CHANGED     {file}: {detail}\n"),
                Standing::Unreadable => {
                    self.note(format!("error: {detail}"));
                    format!("UNREADABLE  {file}\n")
                }
            };
        }
        text += &format!("{confirmed} confirmed, {changed} changed, {unreadable} unreadable, {not_rerun} not rerun\n");
        let status = match () {
            () if changed > 0 => Status::Violation,
            () if unreadable > 0 => Status::BadInput,
            () if confirmed == 0 => {
                text += "Nothing was decided.\n";
                Status::NoAnswer
            }
            () => Status::AsExpected,
        };
        let entry = |file: &Replayed| json!({"path": file.path.to_string_lossy(), "status": file.standing, "detail": file.detail});
        let json = json!({"confirmed": confirmed, "changed": changed, "unreadable": unreadable, "not_rerun": not_rerun, "files": files.iter().map(entry).collect_vec()});
        Ok(Answer { value: files, text, json, status })
    }
}
