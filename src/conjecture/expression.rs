//! A conjecture as a claim: its space, and its verdict under every combination of tie-breaks.

use std::cmp::Ordering;

use itertools::Itertools;

use super::Candidate;
use super::outcome::Outcome;
use super::syntax::{self, Comparison, Expr, Measure, Selector, Term};
use super::value::{Lookup, Value, evaluate};
use crate::algorithm::{Algorithm, Entry, Score};
use crate::claims::{Answer, Case, Claim, Halt, Note, Scoring, Wording, read_lotteries, require};
use crate::generate::{CostKind, Space};
use crate::hooks::Moves;
use crate::language::SyntaxError;
use crate::model::properties::{Deciding, Shape, deciding};
use crate::model::{InputError, Team};
use crate::number::{Precision, Rational, Real};

/// A claim written as one `>=` or `<=`, such as `u(greedy) >= 0.7 * u(opt)`, or as `submodular`, `monotone` or `non-negative`.
///
/// It must hold for every combination of tie-breaks that meets its hypotheses. `docs/conjectures.md` has the language.
///
/// ```
/// use teamcheck::{Candidate, Conjecture, Instance, Verdict, check};
///
/// let first = Candidate::from_fn(|_| Some(vec![0]));
/// let optimal = Conjecture::new("u(candidate) >= u(opt)")?.candidate(first);
/// let instance = Instance::from_table([0, 1, 3, 4].map(Into::into).to_vec(), 1)?;
/// assert_eq!(check(&optimal, &instance)?.verdict(), Verdict::Violated);
/// assert_eq!(check(&optimal.assume("k == n")?, &instance)?.verdict(), Verdict::Inapplicable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Conjecture {
    wording: Wording,
    claim: Comparison,
    hypotheses: Vec<Comparison>,
}

impl std::fmt::Debug for Conjecture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Conjecture").field(&self.wording.text).field(&self.wording.assumed).finish()
    }
}

impl Conjecture {
    /// Reads the expression.
    pub fn new(expression: &str) -> Result<Self, SyntaxError> {
        Self::read(expression, &[], None)
    }

    /// Adds a hypothesis, which may also use `<`, `>` and `==`.
    pub fn assume(self, hypothesis: &str) -> Result<Self, SyntaxError> {
        let Wording { text, assumed, candidate, .. } = self.wording;
        Self::read(&text, &[assumed, vec![hypothesis.into()]].concat(), candidate.map(Candidate).as_ref())
    }

    /// Says who picks the team `candidate`.
    #[must_use]
    pub fn candidate(self, candidate: Candidate) -> Self {
        Self { wording: Wording { candidate: Some(candidate.0), ..self.wording }, ..self }
    }

    pub(crate) fn read(text: &str, assumed: &[String], candidate: Option<&Candidate>) -> Result<Self, SyntaxError> {
        let (claim, candidate) = (
            syntax::shape(text).map_or_else(|| syntax::claim(text), Ok)?,
            candidate.map(|candidate| candidate.0.clone()),
        );
        let hypotheses = assumed
            .iter()
            .map(|text| syntax::shape(text).map_or_else(|| syntax::hypothesis(text), Ok))
            .try_collect()?;
        let wording = Wording { text: text.into(), assumed: assumed.into(), uses_candidate: false, candidate };
        let mut read = Self { wording, claim, hypotheses };
        read.wording.uses_candidate = read.selectors(true).contains(&&Selector::Candidate);
        Ok(read)
    }

    fn terms(&self) -> Vec<&Term> {
        let mut terms = Vec::new();
        for comparison in std::iter::once(&self.claim).chain(&self.hypotheses) {
            comparison.lhs.collect_terms(&mut terms);
            comparison.rhs.collect_terms(&mut terms);
        }
        terms
    }

    /// The teams that the expression depends on, each once.
    fn selectors(&self, has_bound: bool) -> Vec<&Selector> {
        let mut selectors = Vec::new();
        for term in self.terms() {
            let selector = match term {
                Term::Of(_, selector) => selector,
                Term::K if has_bound => continue,
                Term::K | Term::A => &Selector::Optimum,
                Term::N | Term::Curvature | Term::Side(..) => continue,
            };
            if !selectors.contains(&selector) {
                selectors.push(selector);
            }
        }
        selectors
    }

    /// Both sides under one combination of tie-breaks, or the hypothesis that excludes it.
    fn sides(&self, precision: Precision, lookup: Lookup) -> Result<Result<[Value; 2], &str>, Halt> {
        let sides = |comparison: &Comparison| {
            Ok::<_, Halt>([
                evaluate(&comparison.lhs, precision, lookup)?,
                evaluate(&comparison.rhs, precision, lookup)?,
            ])
        };
        let mut unsettled = None;
        for (hypothesis, text) in self.hypotheses.iter().zip(&self.wording.assumed) {
            match sides(hypothesis).and_then(|[lhs, rhs]| lhs.compare(&rhs)) {
                Ok(order) if !Comparison::admits(hypothesis.relation, order) => {
                    return Ok(Err(text));
                }
                Ok(_) => {}
                // A later hypothesis may still exclude the choice.
                Err(halt) if unsettled != Some(Halt::Undecided) => unsettled = Some(halt),
                Err(_) => {}
            }
        }
        unsettled.map_or_else(|| sides(&self.claim).map(Ok), Err)
    }

    fn is_false(&self, [lhs, rhs]: &[Value; 2]) -> Result<bool, Halt> {
        lhs.compare(rhs).map(|order| if self.claim.relation == ">=" { order.is_lt() } else { order.is_gt() })
    }

    /// The algorithm beside the candidate, if the claim fails only because the two break a tie differently.
    fn tied_rival(&self, choice: &Choice, choices: &[Vec<Outcome>]) -> Option<String> {
        let (_, own) = choice.outcomes.iter().find(|(selector, _)| **selector == Selector::Candidate)?;
        let is_false = |choice: &Choice| {
            let sides = self.sides(choice.case.precision(), &|term| choice.look_up(term, false));
            self.is_false(&sides.ok()?.ok()?).ok()
        };
        let is_alike = |other: &&Outcome| {
            let measures = [Measure::Utility, Measure::Cost, Measure::Size];
            measures
                .into_iter()
                .all(|measure| own.value(measure).compare(&other.value(measure)) == Some(Ordering::Equal))
        };
        is_false(choice)?.then_some(())?;
        choice.outcomes.iter().enumerate().find_map(|(place, (selector, _))| {
            matches!(selector, Selector::Greedy | Selector::Catalogued(_)).then_some(())?;
            let mut outcomes = choice.outcomes.clone();
            outcomes[place].1 = choices[place].iter().find(is_alike)?;
            (!is_false(&Choice { outcomes, ..*choice })?).then(|| name(selector, choice.case))
        })
    }

    fn state(&self, case: &Case, sides: [Value; 2], note: impl Fn() -> Note) -> Result<(), Halt> {
        match &sides {
            [Value::Finite(lhs), Value::Finite(rhs)] if self.claim.relation == ">=" => case.at_least(lhs, rhs, note),
            [Value::Finite(lhs), Value::Finite(rhs)] => case.at_most(lhs, rhs, note),
            _ => case.without_sides(!self.is_false(&sides)?, || Note {
                text: format!("{}, where a side is infinite", self.wording.text),
                ..note()
            }),
        }
        Ok(())
    }
}

/// One outcome for each of the teams that an expression names.
struct Choice<'a, 'i> {
    case: &'a Case<'i>,
    outcomes: Vec<(&'a Selector, &'a Outcome)>,
    curvature: &'a Result<Real, Halt>,
    shapes: &'a [(Shape, Deciding)],
}

impl Choice<'_, '_> {
    /// With `allows_for_sampling`, a sample's mean is every value that it may stand for.
    fn look_up(&self, term: &Term, allows_for_sampling: bool) -> Result<Value, Halt> {
        let of = |measure: Measure, wanted: &Selector| {
            let (_, outcome) = self.outcomes.iter().find(|(known, _)| *known == wanted).ok_or(Halt::Undecided)?;
            if allows_for_sampling { outcome.plausible(self.case, measure) } else { Ok(outcome.value(measure)) }
        };
        Ok(Value::Finite(match term {
            Term::N => self.case.n().into(),
            Term::K => self
                .case
                .instance()
                .cardinality()
                .map_or_else(|| of(Measure::Size, &Selector::Optimum), |k| Ok(k.into()))?,
            Term::A => match (of(Measure::Utility, &Selector::Optimum)?, of(Measure::Cost, &Selector::Optimum)?) {
                (utility, cost) if cost.is_zero() => {
                    let is_negative = !utility.at_least(&Real::ZERO).ok_or(Halt::Undecided)?;
                    return Ok(Value::Infinite(if is_negative { Ordering::Less } else { Ordering::Greater }));
                }
                (utility, cost) => utility / cost,
            },
            Term::Curvature => self.curvature.clone()?,
            Term::Of(measure, team) => of(*measure, team)?,
            Term::Side(shape, side) => self.deciding(*shape).ok_or(Halt::Undecided)?.sides[*side].clone(),
        }))
    }

    fn deciding(&self, shape: Shape) -> Option<&Deciding> {
        self.shapes.iter().find(|(known, _)| *known == shape).map(|(_, deciding)| deciding)
    }

    fn note(&self, text: &str) -> Note {
        self.outcomes.iter().fold(Note::new(text), |note, (selector, outcome)| match outcome {
            Outcome::Sample(_) => note.team("commonest answer", &outcome.team()),
            Outcome::Lottery(teams) => teams.iter().fold(note, |note, (pick, probability)| {
                note.team(&format!("{} {} with chance {probability}", name(selector, self.case), pick.team), &pick.team)
            }),
            _ => note.team(&name(selector, self.case), &outcome.team()),
        })
    }

    fn undefined(&self, reason: String) -> String {
        let mut teams = self
            .outcomes
            .iter()
            .map(|(selector, outcome)| format!("{} is {}", name(selector, self.case), outcome.team()));
        if self.outcomes.is_empty() { reason } else { format!("{reason}, where {}", teams.join(" and ")) }
    }
}

impl Claim for Conjecture {
    fn id(&self) -> &str {
        &self.wording.text
    }

    fn space(&self) -> Space {
        let terms = self.terms();
        let uses = |test: fn(&Term) -> bool| terms.iter().any(|term| test(term));
        let catalogued = |term: &&Term| {
            if let Term::Of(_, Selector::Catalogued(tuned)) = term { Some(tuned.entry.needs) } else { None }
        };
        if let Some(needs) = terms.iter().find_map(catalogued) {
            Space::for_algorithm(needs)
        } else if uses(|term| {
            matches!(term, Term::Of(_, Selector::Mean | Selector::Quantile(_) | Selector::Replication))
        }) {
            Space::stochastic()
        } else if uses(|term| matches!(term, Term::A | Term::Of(Measure::Cost | Measure::Profit, _))) {
            Space::submodular()
        } else {
            Space::submodular().with_costs(&[CostKind::Cardinality])
        }
    }

    fn test(&self, case: &Case) -> Result<(), Halt> {
        let selectors = self.selectors(case.instance().cardinality().is_some());
        let answers = match case.answer.map_or(Ok(Vec::new()), |answer| answer.teams(case.instance())) {
            Ok(teams) => teams,
            Err((fault, text)) => {
                case.blame(fault, text);
                return Ok(());
            }
        };
        let choices: Vec<Vec<Outcome>> =
            selectors.iter().map(|selector| outcomes(case, selector, &answers)).try_collect()?;
        let curvature = if self.terms().contains(&&Term::Curvature) { case.curvature() } else { Err(Halt::Undecided) };
        let mut shapes = Vec::new();
        for term in self.terms() {
            if let Term::Side(shape, 0) = *term {
                shapes.extend(deciding(&case.evaluator, shape)?.map(|deciding| (shape, deciding)));
            }
        }
        let (mut excluded, mut undefined, mut any_applies) = (None, None, false);
        for choice in choices.iter().multi_cartesian_product() {
            case.evaluator.work.spend(self.wording.text.len())?;
            let choice = Choice {
                case,
                outcomes: selectors.iter().copied().zip(choice).collect(),
                curvature: &curvature,
                shapes: &shapes,
            };
            let sides = match self.sides(case.precision(), &|term| choice.look_up(term, false)) {
                Ok(Ok(sides)) => sides,
                Ok(Err(hypothesis)) => {
                    excluded = Some(format!("the hypothesis `{hypothesis}` is false"));
                    continue;
                }
                Err(Halt::Inapplicable(reason)) => {
                    undefined.get_or_insert_with(|| choice.undefined(reason));
                    continue;
                }
                Err(halt) => return Err(halt),
            };
            if case.answer.and_then(Answer::draws).is_some()
                && (case.stands_alone || self.is_false(&sides) != Ok(false))
            {
                let plausible = self.sides(case.precision(), &|term| choice.look_up(term, true));
                if !matches!(plausible, Ok(Ok(ends)) if self.is_false(&ends).is_ok_and(|is_false| self.is_false(&sides) == Ok(is_false)))
                {
                    return Err(Halt::Undecided);
                }
            }
            let note = || {
                match self.tied_rival(&choice, &choices) {
                Some(rival) => choice.note(&format!(
                    "{}; only a tie differs: under another tie-break {rival} is worth what the candidate is, and it then holds",
                    self.wording.text
                )),
None if let Expr::Term(Term::Side(shape, _)) = self.claim.lhs && let Some(deciding) = choice.deciding(shape) => choice.note(&deciding.in_words),
                None => choice.note(&self.wording.text),
            }
            };
            self.state(case, sides, note)?;
            any_applies = true;
        }
        match (undefined, excluded) {
            // It cannot hold under every tie-break, but another may still violate it.
            (Some(reason), _) if case.all_hold() => Err(Halt::Inapplicable(reason)),
            (_, Some(reason)) if !any_applies => Err(Halt::Inapplicable(reason)),
            // The only choices that meet the hypotheses may be ties that are not real.
            (_, Some(_)) if case.evaluator.is_doubtful() => Err(Halt::Undecided),
            _ => Ok(()),
        }
    }

    fn wording(&self) -> Option<&Wording> {
        Some(&self.wording)
    }

    /// Most algorithms under test are close to greedy.
    fn moves(&self) -> Moves {
        let has = |selector: Selector| self.selectors(true).contains(&&selector);
        Moves::against(has(Selector::Greedy) || has(Selector::Candidate), has(Selector::Replication))
    }

    fn algorithm(&self) -> Option<&dyn Algorithm> {
        self.selectors(true).into_iter().find_map(|selector| match selector {
            Selector::Candidate => self.wording.candidate.as_ref()?.implementation.algorithm(),
            Selector::Catalogued(tuned) => Some(tuned),
            Selector::Greedy => Some(Entry::named("greedy")?),
            _ => None,
        })
    }

    fn allows_ratio(&self, n: usize, k: usize, ratio: &Rational) -> Option<bool> {
        super::ratio::allows(&self.claim, &self.hypotheses, [n, k], ratio)
    }
}

fn name(selector: &Selector, case: &Case) -> String {
    match selector {
        Selector::Optimum => "optimum".into(),
        Selector::Greedy => "greedy".into(),
        Selector::Candidate => "candidate".into(),
        Selector::Catalogued(tuned) => tuned.to_string().replace('-', "_"),
        _ => score(selector, case).map(|score| score.to_string()).unwrap_or_default(),
    }
}

fn score(selector: &Selector, case: &Case) -> Result<Score, Halt> {
    let theta = match selector {
        Selector::Quantile(theta) => theta,
        Selector::Mean => return Ok(Score::Mean),
        _ => return Ok(Score::Replication),
    };
    let k = case.cardinality()?;
    let lookup = |term: &Term| Ok(Value::Finite(if *term == Term::K { k } else { case.n() }.into()));
    let theta = if let Value::Finite(theta) = evaluate(theta, Precision::Exact, &lookup)? {
        theta.as_rational().cloned()
    } else {
        None
    };
    let theta = theta.filter(|theta| theta.is_positive() && *theta <= k.into());
    theta.map(Score::Quantile).ok_or_else(|| Halt::Inapplicable("θ is not a rational above 0 and at most k".into()))
}

/// The teams that a selector can give, under every tie-break.
fn outcomes(case: &Case, selector: &Selector, answers: &[(Team, u32)]) -> Result<Vec<Outcome>, Halt> {
    let pick = |team: &Team| case.evaluator.pick(team.clone())?.ok_or(Halt::Undecided);
    let picks = match selector {
        Selector::Optimum => case.optima()?,
        Selector::Greedy => case.greedy()?,
        Selector::Catalogued(tuned) => {
            return case.outcomes_of(tuned)?.iter().map(|found| Outcome::of(case, &found.lottery)).collect();
        }
        Selector::Candidate if let Some(Answer::Outcomes(lotteries)) = case.answer => {
            let lotteries = read_lotteries(lotteries, case.instance()).map_err(|_| Halt::Undecided)?;
            return lotteries.iter().map(|lottery| Outcome::of(case, lottery)).collect();
        }
        Selector::Candidate => {
            require(!answers.is_empty(), "the candidate does not take this instance")?;
            if case.answer.and_then(Answer::draws).is_some() {
                let draws = answers.iter().map(|(team, times)| Ok::<_, Halt>((pick(team)?, *times)));
                return Ok(vec![Outcome::Sample(draws.try_collect()?)]);
            }
            vec![pick(&answers[0].0)?]
        }
        _ => {
            let scoring = Scoring::of(case)?;
            scoring.chosen(&scoring.scores(&score(selector, case)?)?)?.iter().map(pick).try_collect()?
        }
    };
    Ok(picks.into_iter().map(Outcome::Team).collect())
}

/// A formula in k, such as `1 + 1/ln(k)`. An irrational value is rounded to six significant digits.
pub(crate) fn evaluate_formula(text: &str, k: usize) -> Result<Rational, InputError> {
    let lookup = |term: &Term| match term {
        Term::K => Ok(Value::Finite(k.into())),
        _ => Err(Halt::Inapplicable("only numbers and k may appear here".into())),
    };
    match evaluate(&syntax::formula(text).map_err(InputError::new)?, Precision::Exact, &lookup) {
        Ok(Value::Finite(value)) => {
            Ok(value.as_rational().cloned().unwrap_or_else(|| Rational::significant(value.approx(), 6)))
        }
        Ok(Value::Infinite(_)) => Err(InputError::new("the value is infinite")),
        Err(halt) => Err(InputError::new(halt)),
    }
}
