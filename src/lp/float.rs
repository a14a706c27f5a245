//! The floating-point solvers. What they give is a proposal, to be checked exactly.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use good_lp::solvers::{SolutionStatus, WithTimeLimit};
use good_lp::variable::UnsolvedProblem;
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, variable};

use super::Terms;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the LP solver gave no optimum: {0}")]
pub(crate) struct LpError(pub(crate) String);

/// A variable from 0 up to `upper`.
#[derive(Clone)]
struct Column {
    objective: f64,
    upper: f64,
    is_integer: bool,
}

/// The terms add up to at most `side`, or to exactly that.
#[derive(Clone)]
struct Row {
    terms: Terms,
    side: f64,
    is_equation: bool,
}

/// A program to maximise.
#[derive(Clone, Default)]
pub(crate) struct FloatProgram {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

impl FloatProgram {
    pub(crate) fn continuous(&mut self, objective: f64, upper: f64) -> usize {
        self.columns.push(Column { objective, upper, is_integer: false });
        self.columns.len() - 1
    }

    pub(crate) fn binary(&mut self, objective: f64) -> usize {
        self.columns.push(Column { objective, upper: 1.0, is_integer: true });
        self.columns.len() - 1
    }

    pub(crate) fn at_most(&mut self, terms: Terms, side: f64) {
        self.rows.push(Row { terms, side, is_equation: false });
    }

    pub(crate) fn equal(&mut self, terms: Terms, side: f64) {
        self.rows.push(Row { terms, side, is_equation: true });
    }

    /// The same program with each coefficient of a row moved to the nearest multiple of 2^-bits.
    pub(crate) fn coarsened(&self, bits: i32) -> Self {
        let (mut coarse, unit) = (self.clone(), 0.5f64.powi(bits));
        let factors = coarse.rows.iter_mut().flat_map(|row| &mut row.terms);
        factors.for_each(|(_, factor)| *factor = (*factor / unit).round() * unit);
        coarse
    }

    /// Solves with HiGHS if that feature is on, and otherwise with microlp.
    pub(crate) fn maximise(&self, time_limit: Duration) -> Result<Vec<f64>, LpError> {
        #[cfg(feature = "highs")]
        return self.run(|problem| {
            good_lp::highs(problem)
                .set_option("mip_rel_gap", 0.0)
                .set_option("mip_abs_gap", 0.0)
                // Hiring nobody is always feasible, and this heuristic would cost most of a small program's time.
                .set_option("mip_heuristic_run_feasibility_jump", false)
                .set_time_limit(time_limit.as_secs_f64())
        });
        #[cfg(not(feature = "highs"))]
        self.run(|problem| good_lp::microlp(problem).with_time_limit(time_limit.as_secs_f64()))
    }

    /// Solves with microlp in every build, as a second opinion.
    #[cfg(test)]
    pub(crate) fn maximise_portably(&self) -> Result<Vec<f64>, LpError> {
        self.run(good_lp::microlp)
    }

    fn run<M: SolverModel>(&self, solver: impl FnOnce(UnsolvedProblem) -> M) -> Result<Vec<f64>, LpError> {
        let numbers = self.rows.iter().flat_map(|row| row.terms.iter().map(|term| term.1).chain([row.side]));
        if !numbers.chain(self.columns.iter().map(|column| column.objective)).all(f64::is_finite) {
            return Err(LpError("a coefficient does not fit a float".into()));
        }
        let mut pool = ProblemVariables::new();
        let declare = |column: &Column| {
            let definition = variable().min(0).max(column.upper);
            pool.add(if column.is_integer { definition.integer() } else { definition })
        };
        let variables: Vec<Variable> = self.columns.iter().map(declare).collect();
        let objective: Expression = self.columns.iter().zip(&variables).map(|(column, &x)| column.objective * x).sum();
        let attempt = catch_unwind(AssertUnwindSafe(|| {
            let mut model = solver(pool.maximise(objective));
            for Row { terms, side, is_equation } in &self.rows {
                let mut sum = Expression::with_capacity(terms.len());
                let used = terms.iter().filter(|term| term.1 != 0.0);
                used.for_each(|&(index, factor)| sum.add_mul(factor, variables[index]));
                model.add_constraint(if *is_equation { sum.eq(*side) } else { sum.leq(*side) });
            }
            let solution = model.solve().map_err(|error| error.to_string())?;
            match solution.status() {
                // No gap is allowed, so `GapLimit` is HiGHS's own Optimal, with a rounding error between its bounds.
                SolutionStatus::Optimal | SolutionStatus::GapLimit => {
                    Ok(variables.iter().map(|&x| solution.value(x)).collect())
                }
                _ => Err("it ran out of time".into()),
            }
        }));
        attempt.unwrap_or_else(|_| Err("it crashed".into())).map_err(LpError)
    }
}
