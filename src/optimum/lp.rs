//! The one door to floating-point LP and ILP solvers. What comes back is a proposal, to be checked exactly.

use std::panic::{AssertUnwindSafe, catch_unwind};

use good_lp::solvers::{SolutionStatus, WithTimeLimit};
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, variable};

const TIME_LIMIT_SECONDS: f64 = 120.0;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the LP solver gave no optimum: {0}")]
pub(crate) struct SolverFailure(pub(crate) String);

/// Coefficients by variable index. An index may repeat.
pub(crate) type Terms = Vec<(usize, f64)>;

/// A program to maximise.
#[derive(Clone, Default)]
pub(crate) struct Program {
    /// Objective coefficient, bounds, and whether it is an integer.
    variables: Vec<(f64, f64, f64, bool)>,
    /// Terms, right side, and whether it is an equation.
    rows: Vec<(Terms, f64, bool)>,
}

impl Program {
    pub(crate) fn continuous(&mut self, objective: f64, lower: f64, upper: f64) -> usize {
        self.variables.push((objective, lower, upper, false));
        self.variables.len() - 1
    }

    pub(crate) fn binary(&mut self, objective: f64) -> usize {
        self.variables.push((objective, 0.0, 1.0, true));
        self.variables.len() - 1
    }

    pub(crate) fn at_most(&mut self, terms: Terms, limit: f64) {
        self.rows.push((terms, limit, false));
    }

    pub(crate) fn equal(&mut self, terms: Terms, value: f64) {
        self.rows.push((terms, value, true));
    }

    /// The same program with each coefficient of a row moved to the nearest multiple of 2^-bits.
    pub(super) fn coarsened(&self, bits: i32) -> Self {
        let (mut coarse, unit) = (self.clone(), 0.5f64.powi(bits));
        coarse
            .rows
            .iter_mut()
            .flat_map(|(terms, _, _)| terms)
            .for_each(|(_, factor)| *factor = (*factor / unit).round() * unit);
        coarse
    }

    /// Solves with HiGHS if that feature is on, and otherwise with microlp.
    pub(crate) fn maximise(&self) -> Result<Vec<f64>, SolverFailure> {
        #[cfg(feature = "highs")]
        return self.run(|problem| {
            good_lp::highs(problem)
                .set_option("mip_rel_gap", 0.0)
                .set_option("mip_abs_gap", 0.0)
                // Hiring nobody is always feasible, and this heuristic would cost most of a small program's time.
                .set_option("mip_heuristic_run_feasibility_jump", false)
                .set_time_limit(TIME_LIMIT_SECONDS)
        });
        #[cfg(not(feature = "highs"))]
        self.maximise_portably()
    }

    /// Solves with microlp in every build, so that a seed gives one result everywhere.
    pub(crate) fn maximise_portably(&self) -> Result<Vec<f64>, SolverFailure> {
        self.run(|problem| good_lp::microlp(problem).with_time_limit(TIME_LIMIT_SECONDS))
    }

    fn run<M: SolverModel>(
        &self,
        solver: impl FnOnce(good_lp::variable::UnsolvedProblem) -> M,
    ) -> Result<Vec<f64>, SolverFailure> {
        let numbers = self.rows.iter().flat_map(|(terms, side, _)| terms.iter().map(|term| term.1).chain([*side]));
        if !numbers.chain(self.variables.iter().map(|variable| variable.0)).all(f64::is_finite) {
            return Err(SolverFailure("a coefficient does not fit a float".into()));
        }
        let mut pool = ProblemVariables::new();
        let declare = |&(_, lower, upper, is_integer): &(f64, f64, f64, bool)| {
            let definition = variable().min(lower).max(upper);
            pool.add(if is_integer { definition.integer() } else { definition })
        };
        let variables: Vec<Variable> = self.variables.iter().map(declare).collect();
        let objective: Expression = self.variables.iter().zip(&variables).map(|(declared, &x)| declared.0 * x).sum();
        let attempt = catch_unwind(AssertUnwindSafe(|| {
            let mut model = solver(pool.maximise(objective));
            for (terms, side, is_equation) in &self.rows {
                let mut sum = Expression::with_capacity(terms.len());
                terms
                    .iter()
                    .filter(|term| term.1 != 0.0)
                    .for_each(|&(index, factor)| sum.add_mul(factor, variables[index]));
                model.add_constraint(if *is_equation { sum.eq(*side) } else { sum.leq(*side) });
            }
            let solution = model.solve().map_err(|error| error.to_string())?;
            match solution.status() {
                // No gap is allowed, so `GapLimit` is HiGHS's own Optimal, with a rounding error between its bounds.
                SolutionStatus::Optimal | SolutionStatus::GapLimit => {
                    Ok(variables.iter().map(|&x| solution.value(x)).collect())
                }
                _ => Err(format!("it stopped at its limit of {TIME_LIMIT_SECONDS} s")),
            }
        }));
        attempt.unwrap_or_else(|_| Err("it crashed".into())).map_err(SolverFailure)
    }
}
