//! A statement for each of some values of one parameter, and a formula for its best constant.

use super::{Decision, ProveError, prove};
use crate::language::{Comparison, Expr, Fact, Lemma, Statement};
use crate::number::{Formula, Rational};

/// The result of [`prove_for`]: a [`Decision`] for each value of a parameter.
///
/// ```
/// use teamcheck::{Rational, Statement, prove_for};
///
/// let lemma = Statement::new("max(u(e) for e in O) >= ? * u(O)")?.assume("|O| == k")?;
/// let sweep = prove_for(&lemma, "k", &[1, 2, 3, 4].map(Into::into))?;
/// assert_eq!(sweep.rows()[1].1.constant(), Some(&Rational::new(1, 2)));
/// assert!(sweep.formula() == Some("1/k") && sweep.general().unwrap().is_proved());
/// assert!(sweep.explain().contains("1/k") && sweep.lean()?.contains("theorem"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sweep {
    pub(crate) statement: Statement,
    pub(crate) lemma: Lemma,
    pub(crate) parameter: String,
    pub(crate) rows: Vec<(Rational, Decision)>,
    pub(crate) formula: Option<Formula>,
    pub(crate) general: Option<Decision>,
}

impl Sweep {
    /// Each value with its answer.
    pub fn rows(&self) -> &[(Rational, Decision)] {
        &self.rows
    }

    /// A guess: a simple expression in the parameter that fits every best constant, including at least two more than
    /// were needed to determine it.
    pub fn formula(&self) -> Option<&str> {
        self.formula.as_ref().map(Formula::text)
    }

    /// What became of the statement with that formula for `?`, for every value from the least on.
    pub fn general(&self) -> Option<&Decision> {
        self.general.as_ref()
    }
}

/// Decides the statement at each of these values of a parameter. With a `?`, it guesses a formula and tries to prove that.
///
/// ```
/// use teamcheck::{Statement, prove_for};
///
/// let best_single = Statement::new("max(u(e) for e in O) >= ? * u(O)")?.assume("|O| == k")?;
/// let sweep = prove_for(&best_single, "k", &[1, 2, 3, 4].map(Into::into))?;
/// assert_eq!((sweep.formula(), sweep.general().map(|one| one.is_proved())), (Some("1/k"), Some(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove_for(statement: &Statement, parameter: &str, values: &[Rational]) -> Result<Sweep, ProveError> {
    let (lemma, name) = (statement.lemma()?, Expr::Parameter(parameter.into()));
    let Some(least) = values.iter().min().filter(|_| lemma.parameters.iter().any(|own| own == parameter)) else {
        return Err(ProveError::Unsupported(format!(
            "{parameter:?} must be a parameter of the statement, and have at least one value"
        )));
    };
    let row =
        |value: &Rational| Ok((value.clone(), prove(&Statement::of(&lemma.with(&name, &value.clone().into()))?)?));
    let rows = values.iter().map(row).collect::<Result<Vec<_>, ProveError>>()?;
    let best = |(value, decision): &(Rational, Decision)| {
        Some((value.clone(), decision.constant().filter(|_| decision.is_best)?.clone()))
    };
    let formula =
        rows.iter().map(best).collect::<Option<Vec<_>>>().and_then(|points| Formula::guess(parameter, &points));
    let general = formula.as_ref().and_then(|formula| {
        let mut general = lemma.with(&Expr::Question, &Expr::read(formula.text()).ok()?);
        let from = Fact::Numbers(Comparison::new(name, ">=", least.clone()));
        general.hypotheses.extend((!lemma.hypotheses.contains(&from)).then_some(from));
        prove(&Statement::of(&general).ok()?).ok()
    });
    Ok(Sweep {
        statement: statement.clone(),
        lemma: lemma.clone(),
        parameter: parameter.into(),
        rows,
        formula,
        general,
    })
}
