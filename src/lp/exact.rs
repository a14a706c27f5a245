//! A program in rationals. Floats find a basis, and exact steps go on from it until it is certainly the last.

use super::field::Terms;
use super::simplex::{End, Row, Simplex, Stop};
use crate::number::{Rational, add_up_by_key};

/// Inequalities on unknowns that are at least 0. Row i, for each unknown i, is that bound.
#[derive(Clone)]
pub(crate) struct Program {
    unknowns: usize,
    exact: Vec<Row<Rational>>,
    /// Each scaled so that its largest coefficient is 1.
    rounded: Vec<Row<f64>>,
}

/// Where the last solve ended, and the next one starts. One that does not fit the program is not used.
#[derive(Clone, Default)]
pub(crate) struct Basis(Vec<usize>);

/// The weights are positive, and name rows.
pub(crate) enum Solved {
    /// The weighted rows add up to the objective, and their sides to its least value, which the point has.
    Optimal { value: Rational, point: Vec<Rational>, weights: Terms<Rational> },
    /// The weighted rows add up to nothing, and their sides to more than 0.
    Infeasible { weights: Terms<Rational> },
    /// No weights give the objective. So it has no least value, if there is a point at all.
    Unbounded,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct OutOfSteps;

fn rounded(terms: &[(usize, Rational)], side: &Rational) -> Row<f64> {
    let largest = terms.iter().map(|(_, coefficient)| coefficient.approx().abs()).fold(0.0, f64::max);
    let scale = |number: &Rational| Some(number.approx() / largest).filter(|scaled| scaled.is_finite()).unwrap_or(0.0);
    let side = if terms.is_empty() { f64::from(side.is_positive()) } else { scale(side) };
    Row { terms: terms.iter().map(|(index, coefficient)| (*index, scale(coefficient))).collect(), side }
}

impl Program {
    pub(crate) fn new(unknowns: usize) -> Self {
        let mut program = Self { unknowns, exact: Vec::new(), rounded: Vec::new() };
        (0..unknowns).for_each(|unknown| _ = program.at_least(vec![(unknown, Rational::ONE)], Rational::ZERO));
        program
    }

    /// The same with at least as many unknowns. The other rows move down to make room for their bounds.
    pub(crate) fn with_unknowns(&self, unknowns: usize) -> Self {
        let mut wider = Self::new(unknowns);
        wider.exact.extend_from_slice(&self.exact[self.unknowns..]);
        wider.rounded.extend_from_slice(&self.rounded[self.unknowns..]);
        wider
    }

    /// Gives the row's number. An index may repeat in the terms.
    pub(crate) fn at_least(&mut self, terms: Terms<Rational>, side: Rational) -> usize {
        let terms = add_up_by_key(terms);
        self.rounded.push(rounded(&terms, &side));
        self.exact.push(Row { terms, side });
        self.exact.len() - 1
    }

    pub(crate) fn set_side(&mut self, row: usize, side: Rational) {
        self.rounded[row] = rounded(&self.exact[row].terms, &side);
        self.exact[row].side = side;
    }

    pub(crate) fn rows(&self) -> usize {
        self.exact.len()
    }

    /// Keeps this many rows.
    pub(crate) fn truncate(&mut self, rows: usize) {
        self.exact.truncate(rows);
        self.rounded.truncate(rows);
    }

    /// The run in floats, from the basis if that fits. It leaves its own basis there, and gives its end and its point.
    fn rough_run(
        &self,
        objective: &[(usize, Rational)],
        basis: &mut Basis,
        may_spend: &dyn Fn(usize) -> bool,
    ) -> Result<(End, Vec<f64>), Stop> {
        let start =
            |basis: &[usize]| Simplex::new(&self.rounded, rounded(objective, &Rational::ZERO).terms, basis, may_spend);
        let mut rough = self.starts(basis).iter().find_map(|rows| start(rows)).ok_or(Stop::Lost)?;
        let end = rough.run(None);
        basis.0 = rough.basis;
        Ok((end?, rough.point))
    }

    /// The basis, if it fits, and then the unknowns' bounds.
    fn starts(&self, Basis(rows): &Basis) -> Vec<Vec<usize>> {
        let fits = rows.len() == self.unknowns && rows.iter().all(|&row| row < self.exact.len());
        fits.then(|| rows.clone()).into_iter().chain([(0..self.unknowns).collect()]).collect()
    }

    /// About where the objective is least. It uses floats alone, so it is only a proposal.
    pub(crate) fn estimate(
        &self,
        objective: Terms<Rational>,
        basis: &mut Basis,
        may_spend: &dyn Fn(usize) -> bool,
    ) -> Option<Vec<f64>> {
        let (end, point) = self.rough_run(&add_up_by_key(objective), basis, may_spend).ok()?;
        (end == End::Optimal).then_some(point)
    }

    /// `may_spend` hears the work of each step, and says whether to go on.
    pub(crate) fn minimise(
        &self,
        objective: Terms<Rational>,
        basis: &mut Basis,
        may_spend: &dyn Fn(usize) -> bool,
    ) -> Result<Solved, OutOfSteps> {
        let objective = add_up_by_key(objective);
        let hint = match self.rough_run(&objective, basis, may_spend) {
            Err(Stop::OutOfSteps) => return Err(OutOfSteps),
            run => run.ok().map(|(end, _)| end),
        };
        let start = |basis: &[usize]| Simplex::new(&self.exact, objective.clone(), basis, may_spend);
        let mut exact = self.starts(basis).iter().find_map(|rows| start(rows)).ok_or(OutOfSteps)?;
        let end = exact.run(hint).map_err(|_| OutOfSteps)?;
        let named =
            |weights: Vec<Rational>| exact.basis.iter().copied().zip(weights).filter(|(_, weight)| !weight.is_zero());
        let solved = match end {
            End::Unbounded(_) => Solved::Unbounded,
            End::Infeasible(row) => {
                let shares = exact.factors.weights(&self.exact[row].terms).iter().map(|share| -share).collect();
                Solved::Infeasible { weights: named(shares).chain([(row, Rational::ONE)]).collect() }
            }
            End::Optimal => Solved::Optimal {
                value: objective.iter().map(|(index, coefficient)| coefficient * &exact.point[*index]).sum(),
                weights: named(exact.weights.clone()).collect(),
                point: exact.point.clone(),
            },
        };
        basis.0 = exact.basis;
        Ok(solved)
    }
}
