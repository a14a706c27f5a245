//! The optimum by integer programming. Variable i says whether individual i is hired.

use std::time::{Duration, Instant};

use itertools::Itertools;

use crate::algorithm::greedy::lowest_index_run;
use crate::lp::{FloatProgram, LpError, Terms};
use crate::model::{Constraint, Cost, Evaluator, Pick, Team, TooLarge};
use crate::number::{Rational, Real};

/// For all of its programs together.
const TIME_LIMIT: Duration = Duration::from_secs(120);
const MAX_OFFERS: usize = 500_000;

struct Model<'a, 'i> {
    evaluator: &'a Evaluator<'i>,
    program: FloatProgram,
    /// Amounts are divided by this, since the solvers' tolerances suit numbers near 1.
    scale: Real,
    /// A cost above this, in scaled units, is never worth paying.
    ruinous: f64,
}

/// The utility must be monotone and submodular.
pub(super) fn optimum(evaluator: &Evaluator) -> Result<Result<Pick, LpError>, TooLarge> {
    let (n, start, offers) = (evaluator.n, Instant::now(), evaluator.instance.utility.offers());
    if offers > MAX_OFFERS {
        return Err(TooLarge::new(
            format!("the ILP would have {offers} offers"),
            MAX_OFFERS,
            "use fewer individuals or clients",
        ));
    }
    let alone = evaluator.best((0..n).map(|i| Team::default().with(i)), false)?;
    let scale =
        alone.first().map(|best| best.utility.clone()).filter(|utility| !utility.is_zero()).unwrap_or(Real::ONE);
    let mut model = Model { evaluator, program: FloatProgram::default(), scale, ruinous: n as f64 + 2.0 };
    (0..n).for_each(|_| _ = model.program.binary(0.0));
    let size_cost = model.add_cost();
    let utility = match evaluator.instance.utility.clients() {
        Some(clients) => {
            clients.iter().for_each(|offers| model.add_client(offers));
            None
        }
        None => Some(model.program.continuous(1.0, model.ruinous)),
    };

    // A cut is exact at its own team. So when a team is proposed again, the model rates it truly and it is optimal.
    let mut tried = vec![Team::default()];
    loop {
        let latest = &tried[tried.len() - 1];
        if let Some(variable) = utility {
            model.cut_utility(variable, latest)?;
        }
        if let Some(variable) = size_cost {
            model.cut_cost(variable, latest);
        }
        let solve = |program: &FloatProgram| match TIME_LIMIT.checked_sub(start.elapsed()) {
            Some(left) => program.maximise(left),
            None => {
                Err(LpError(format!("the limit of {} s is up; try `--method branch-and-bound`", TIME_LIMIT.as_secs())))
            }
        };
        // Rows that differ only in their last digits can make a basis singular.
        let retry = |failure: LpError| {
            [24, 20].into_iter().find_map(|bits| solve(&model.program.coarsened(bits)).ok()).ok_or(failure)
        };
        let values = match solve(&model.program).or_else(retry) {
            Ok(values) => values,
            Err(failure) => return Ok(Err(failure)),
        };
        let team: Team = (0..n).filter(|&i| values[i] > 0.5).collect();
        if evaluator.instance.cost_of(&team).is_none() {
            model.program.at_most(team.members().map(|i| (i, 1.0)).collect(), team.len() as f64 - 1.0);
            continue;
        }
        let is_settled = tried.contains(&team) || utility.or(size_cost).is_none();
        tried.push(team);
        if is_settled {
            return polish(evaluator, tried).map(Ok);
        }
    }
}

/// The greatest amount, if two profits can differ by so much less that floats may not see it.
pub(super) fn mixed_scales(evaluator: &Evaluator) -> Result<Option<f64>, TooLarge> {
    const RESOLVED: f64 = 1e5;
    let alone: Vec<Real> = (0..evaluator.n).map(|i| evaluator.utility(&Team::default().with(i))).try_collect()?;
    let costs = (0..evaluator.n).filter_map(|i| evaluator.instance.cost_of(&Team::default().with(i))).map(Real::from);
    let amounts = evaluator.instance.amounts().into_iter().map(Real::from).chain(alone).chain(costs).collect_vec();
    let largest = amounts.iter().map(Real::approx).fold(0.0, f64::max);
    let whole = amounts
        .iter()
        .map(Real::as_rational)
        .collect::<Option<Vec<_>>>()
        .and_then(|exact| Rational::over_one_denominator(&exact));
    let step = whole.and_then(|whole| {
        let common = whole.iter().map(|x| x.unsigned_abs()).filter(|&x| x > 0).reduce(dashu_base::Gcd::gcd)?;
        Some(largest * common as f64 / *whole.iter().max()? as f64)
    });
    Ok((largest > 0.0 && step.is_none_or(|step| largest > RESOLVED * step)).then_some(largest))
}

impl Model<'_, '_> {
    fn scaled(&self, amount: impl Into<Real>) -> f64 {
        (amount.into() / &self.scale).approx()
    }

    fn everyone(&self) -> Terms {
        (0..self.evaluator.n).map(|i| (i, 1.0)).collect()
    }

    fn add_constraint(&mut self) {
        match &self.evaluator.instance.constraint {
            Constraint::Free | Constraint::Listed(_) => {}
            Constraint::Cardinality(k) => self.program.at_most(self.everyone(), *k as f64),
            Constraint::Knapsack { sizes, budget } => {
                let share = |size: &Rational| match size {
                    _ if size > budget => 2.0,
                    _ if size.is_zero() => 0.0,
                    _ => (size / budget).approx(),
                };
                // A little loose, so that rounding loses no team. One that is over the budget is cut off later.
                self.program.at_most(sizes.iter().map(share).enumerate().collect(), 1.0 + 1e-9);
            }
            groups @ Constraint::Partition { limits, .. } => {
                let groups = groups.groups().into_iter().flatten().zip(limits);
                for (members, &limit) in groups.filter(|(members, _)| !members.is_empty()) {
                    self.program.at_most(members.into_iter().map(|i| (i, 1.0)).collect(), limit as f64);
                }
            }
        }
    }

    /// Returns the variable of a cost that needs cuts.
    fn add_cost(&mut self) -> Option<usize> {
        self.add_constraint();
        let (instance, n) = (self.evaluator.instance, self.evaluator.n);
        let (cost, mut size) = (&instance.cost, self.everyone());
        match cost {
            Cost::TotalSize { .. } => return Some(self.program.continuous(-1.0, f64::INFINITY)),
            Cost::Zero => {}
            Cost::Prices(values) => {
                let prices =
                    values.iter().map(|price| self.scaled(price.clone()).min(self.ruinous)).enumerate().collect_vec();
                let paid = self.program.continuous(-1.0, f64::INFINITY);
                self.program.at_most([prices, vec![(paid, -1.0)]].concat(), 0.0);
            }
            _ if instance.convexity_breach().is_none() => {
                // Increments that rise are used in order without being told to.
                for increment in instance.increments() {
                    let price = self.scaled(increment).min(self.ruinous);
                    size.push((self.program.continuous(-price, 1.0), -1.0));
                }
                self.program.equal(size, 0.0);
            }
            _ => {
                let costs = (0..=n).filter_map(|size| Some((size, cost.at(size)?))).collect_vec();
                let least = costs.iter().map(|(_, cost)| cost).min()?;
                let mut choices = Vec::new();
                for (count, cost) in &costs {
                    let chosen = self.program.binary(-self.scaled(cost - least).min(self.ruinous));
                    size.push((chosen, -(*count as f64)));
                    choices.push((chosen, 1.0));
                }
                self.program.equal(size, 0.0);
                self.program.equal(choices, 1.0);
            }
        }
        None
    }

    /// One variable for each distinct offer: the share of the client that is served at that value.
    fn add_client(&mut self, offers: &[(usize, Rational)]) {
        let mut shares = Vec::new();
        for equal in offers.chunk_by(|a, b| a.1 == b.1) {
            let share = self.program.continuous(self.scaled(equal[0].1.clone()), 1.0);
            self.program.at_most(equal.iter().map(|&(i, _)| (i, -1.0)).chain([(share, 1.0)]).collect(), 0.0);
            shares.push((share, 1.0));
        }
        if shares.len() > 1 {
            self.program.at_most(shares, 1.0);
        }
    }

    /// u(T) ≤ u(S) + Σ over i in T of what i adds to S.
    fn cut_utility(&mut self, variable: usize, team: &Team) -> Result<(), TooLarge> {
        let (base, mut terms) = (self.evaluator.utility(team)?, vec![(variable, 1.0)]);
        for i in (0..self.evaluator.n).filter(|&i| !team.contains(i)) {
            terms.push((i, -self.scaled(self.evaluator.utility(&team.with(i))? - &base)));
        }
        self.program.at_most(terms, self.scaled(base));
        Ok(())
    }

    /// A convex curve lies above its tangent at the team's total size.
    fn cut_cost(&mut self, variable: usize, team: &Team) {
        let Cost::TotalSize { sizes, curve } = &self.evaluator.instance.cost else { return };
        let total: Rational = team.members().map(|i| &sizes[i]).sum();
        if self.scaled(curve.at(&total)) > self.ruinous {
            // A steep tangent would upset the solver, and no team that contains this one is worth its cost.
            return self.program.at_most(team.members().map(|i| (i, 1.0)).collect(), team.len() as f64 - 1.0);
        }
        let slope = curve.left_derivative(&total);
        let offset = self.scaled(&slope * &total - curve.at(&total));
        let terms = sizes.iter().map(|size| self.scaled(size * &slope).min(offset + self.ruinous)).enumerate();
        self.program.at_most(terms.chain([(variable, -1.0)]).collect(), offset);
    }
}

/// The best of greedy's team and the proposals in exact arithmetic, then single hires, dismissals and swaps while they help. This
/// settles near ties that floats cannot see.
pub(super) fn polish(evaluator: &Evaluator, mut teams: Vec<Team>) -> Result<Pick, TooLarge> {
    const MAX_SWAPS: usize = 50_000;
    let mut best = lowest_index_run(evaluator)?.pop().map_or_else(|| evaluator.nobody(), Ok)?;
    loop {
        match evaluator.best(teams.into_iter(), true)?.into_iter().next() {
            Some(found) if evaluator.order(&found.profit(), &best.profit()).is_gt() => best = found,
            _ => return Ok(best),
        }
        let has_few_swaps = best.team.len() * evaluator.n <= MAX_SWAPS;
        teams = best.team.members().map(|member| best.team.without(member)).collect();
        let bases = teams.iter().filter(|_| has_few_swaps).chain([&best.team]);
        teams.extend(bases.flat_map(|team| (0..evaluator.n).map(move |i| team.with(i))).collect_vec());
    }
}
