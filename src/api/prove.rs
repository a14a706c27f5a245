//! A proof or a counterexample for a statement.

use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Answer, Context, Error, Status};
use crate::input::read_text;
use crate::language::{Expr, Statement};
use crate::model::{InputError, display_name, quote};
use crate::number::Rational;
use crate::proof::statement::{Decision, ProveError, Sweep, prove, prove_for};
use crate::report::document::Document;
use crate::report::statement as render;
use crate::store::Saved;

/// Reads a statement from the file's lines followed by `more`. The first is the statement, and the rest are hypotheses.
/// In a file, `#` starts a comment.
///
/// ```
/// let lemma = teamcheck::api::read_statement(None, &["u(A) <= u(B)".into(), "A <= B".into()])?;
/// assert!(teamcheck::prove(&lemma)?.is_proved());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_statement(file: Option<&Path>, more: &[String]) -> Result<Statement, Error> {
    let text = file.map(read_text).transpose()?.unwrap_or_default();
    let lines = (1..).zip(text.lines()).map(|(number, line)| (Some(number), line.split('#').next().unwrap_or(line)));
    let mut statement = None::<Statement>;
    for (number, text) in
        lines.filter(|(_, line)| !line.trim().is_empty()).chain(more.iter().map(|text| (None, &**text)))
    {
        let read = statement.map_or_else(|| Statement::new(text), |known| known.assume(text));
        statement = Some(read.map_err(|error| match number.zip(file) {
            Some((number, file)) => Error::from(InputError::at(format!("line {number}"), error).in_file(file)),
            None => error.into(),
        })?);
    }
    statement.ok_or_else(|| {
        InputError::at("line 1", "the file has no statement").in_file(file.unwrap_or("-".as_ref())).into()
    })
}

/// A parameter with its values, from a text such as `k=1..6` or `c=0,1/4,1/2`.
///
/// ```
/// assert_eq!(teamcheck::api::read_values("k=1..2")?, ("k".into(), vec![1.into(), 2.into()]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_values(text: &str) -> Result<(String, Vec<Rational>), Error> {
    const MOST: usize = 200;
    let list = |item: &str| match item.split_once("..") {
        Some((low, high)) => {
            let (low, high): (i64, i64) = (low.trim().parse().ok()?, high.trim_start_matches('=').trim().parse().ok()?);
            (low <= high).then(|| (low..=high).take(MOST + 1).map(Rational::from).collect_vec())
        }
        None => Some(vec![item.trim().parse().ok()?]),
    };
    let read = text.split_once('=').and_then(|(name, values)| {
        Some((Expr::read(name).ok()?.to_string(), values.split(',').map(list).collect::<Option<Vec<_>>>()?.concat()))
    });
    let problem = || {
        Error::usage(format!(
            "expected a parameter with at most {MOST} values, such as k=1..6 or c=0,1/4,1/2, and found {}",
            quote(text)
        ))
    };
    read.filter(|(_, values)| values.len() <= MOST)
        .map(|(name, values)| (name, values.into_iter().unique().collect()))
        .ok_or_else(problem)
}

fn status<'a>(decisions: impl IntoIterator<Item = &'a Decision> + Clone) -> Status {
    match () {
        () if decisions.clone().into_iter().any(Decision::is_refuted) => Status::Violation,
        () if decisions.into_iter().all(Decision::is_proved) => Status::AsExpected,
        () => Status::NoAnswer,
    }
}

impl Context {
    fn proving<T>(&self, work: impl FnOnce() -> Result<T, ProveError>) -> Result<T, Error> {
        self.store.probe()?;
        self.progress("proving");
        Ok(self.interrupt.within(self.time_limit).during(work)?)
    }

    fn proof_answer(
        &self,
        document: impl Fn(bool) -> Document,
        files: &[[Saved; 2]],
        mut json: Value,
        status: Status,
    ) -> Answer<()> {
        if self.explains {
            let whole = document(true);
            (json["explanation"], json["typeset"]) = (json!(whole.text()), json!(whole.html()));
        }
        let text = render::text(&document(self.explains), files.iter().flatten());
        self.beside(Answer { value: (), text, json, status }, self.latex.as_deref(), || document(true).latex())
    }

    /// Without a theorem to write, the answer is still given, and does not pass for success.
    fn with_lean(&self, mut answer: Answer<()>, export: impl FnOnce() -> Result<String, ProveError>) -> Answer<()> {
        let Some(path) = self.lean.as_deref() else { return answer };
        let exported = export();
        answer.json["lean_refused"] = json!(exported.as_ref().err().map(ProveError::to_string));
        match exported {
            Ok(text) => return self.beside(answer, Some(path), || text),
            Err(error) => self.note(format!("error: {} is not written: {error}", display_name(path))),
        }
        if answer.status == Status::AsExpected {
            answer.status = Status::BadInput;
        }
        answer
    }

    /// Proves or refutes the statement, or finds it undecided, and saves the evidence.
    pub fn prove(&self, statement: &Statement) -> Result<Answer<Decision>, Error> {
        let decision = self.proving(|| prove(statement))?;
        let files = [decision.keep(&self.store)?];
        let json = render::json(&decision, &files[0]);
        let answer = self.proof_answer(|explains| decision.document(explains), &files, json, status([&decision]));
        Ok(self.with_lean(answer, || decision.lean()).with(decision))
    }

    /// As [`Self::prove`], at each of these values of a parameter. With a `?`, it guesses a formula and tries to prove
    /// that.
    ///
    /// ```
    /// use teamcheck::{Statement, api::Context};
    ///
    /// let lemma = Statement::new("u(A + B) <= c * (u(A) + u(B))")?;
    /// let answer = Context::new().prove_for(&lemma, "c", &[0.into(), 1.into()])?;
    /// assert!(answer.value().rows()[0].1.is_refuted() && answer.value().rows()[1].1.is_proved());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove_for(
        &self,
        statement: &Statement,
        parameter: &str,
        values: &[Rational],
    ) -> Result<Answer<Sweep>, Error> {
        let sweep = self.proving(|| prove_for(statement, parameter, values))?;
        let rows = sweep.rows().iter().map(|(_, row)| row);
        let files: Vec<_> = rows.clone().chain(sweep.general()).map(|one| one.keep(&self.store)).try_collect()?;
        let (json, status) = (render::sweep_json(&sweep, &files), status(rows));
        let answer = self.proof_answer(|explains| sweep.document(explains), &files[files.len() - 1..], json, status);
        Ok(self.with_lean(answer, || sweep.lean()).with(sweep))
    }
}
