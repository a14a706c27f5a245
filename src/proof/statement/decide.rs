//! Proves or refutes a statement, and finds its best constant.

use super::classic::{adding_gains, uncrossing};
use super::decision::Checked;
use super::lattice::Lattice;
use super::lemma::{best_constant, settle};
use super::lookalikes::doubts;
use super::query::{Budget, Compiled, Query, Reply, Row};
use super::shorten::{Move, shorten};
use super::smallest::{FEW_CELLS, Found, fewest, from_lattice, plain};
use super::{Decision, Example, ProveError, generators};
use crate::kernel::{Certificate, Goal, Multipliers, Proof, Question, Rule, check};
use crate::language::FunctionClass::{self, Coverage, Modular};
use crate::language::{Linear, Statement};
use crate::linear::Unknown;
use crate::lp::Terms;
use crate::model::{Interrupt, TooLarge, Utility};
use crate::number::Rational;

/// A statement on at most this many cells gets the long budget. A larger one is tried briefly, and then refused.
const MAX_CELLS: usize = 15;
const LONG_BUDGET: u64 = 20_000_000_000;
const BRIEF_BUDGET: u64 = 1_500_000_000;

/// How much is spent on making the answer short and plain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Finish {
    Polished,
    Rough,
}

struct Prover<'a> {
    compiled: Compiled<'a>,
    /// The cells of the lattice: points if they will do, and otherwise atoms.
    ground: Vec<usize>,
    has_points: bool,
    lattice: Lattice,
    budget: Budget,
    finish: Finish,
}

enum Answer {
    Plain(FunctionClass, Found),
    InLattice,
    Impossible(Terms<Rational>),
}

impl<'a> Prover<'a> {
    fn new(statement: &'a Linear, finish: Finish) -> Result<Self, TooLarge> {
        let compiled = Compiled::new(statement)?;
        let points = compiled.points();
        let (has_points, ground) = (points.is_some(), points.unwrap_or_else(|| compiled.atoms().to_vec()));
        let (cells, sets) = (ground.len(), compiled.venn.named.len());
        let (size, way_round) = (
            format!("the terms cut {sets} sets into {cells} cells"),
            "use fewer sets or terms, or say which sets are disjoint",
        );
        let budget = match cells <= MAX_CELLS {
            true => Budget::new(
                LONG_BUDGET,
                TooLarge::new(
                    format!("{size}, and the LP takes too many steps"),
                    format!("{LONG_BUDGET} steps"),
                    way_round,
                ),
            ),
            false => Budget::new(
                BRIEF_BUDGET,
                TooLarge::new(size, format!("{MAX_CELLS} cells unless a brief try settles it"), way_round),
            ),
        };
        let lattice = Lattice::new(cells, compiled.terms_on(&ground), statement.class.is_monotone());
        Ok(Self { compiled, ground, has_points, lattice, budget, finish })
    }

    fn class(&self) -> FunctionClass {
        self.compiled.statement.class
    }

    /// A function of a plain class, if a brief look finds one.
    fn plain(&self, cells: &[usize], query: &Query) -> Option<Answer> {
        let spare = self.budget.spare(BRIEF_BUDGET / 2);
        let classes = [Modular, Coverage].into_iter().filter(|&class| class <= self.class());
        classes
            .into_iter()
            .find_map(|class| Some(Answer::Plain(class, plain(&self.compiled, class, cells, query, &spare).ok()??)))
    }

    /// Is there a function in the class that answers the query?
    fn ask(&mut self, query: &Query) -> Result<Answer, TooLarge> {
        if self.class() <= Coverage {
            return Ok(
                match generators::ask(&self.compiled, self.class(), self.compiled.atoms(), query, &self.budget)? {
                    Reply::Impossible(weights) => Answer::Impossible(weights),
                    _ => self.plain(self.compiled.atoms(), query).ok_or(self.budget.refusal.clone())?,
                },
            );
        }
        if let Some(found) = self.plain(&self.ground, query) {
            return Ok(found);
        }
        Ok(match self.lattice.ask(query, true, &self.budget)? {
            Reply::Impossible(weights) => Answer::Impossible(weights),
            _ => Answer::InLattice,
        })
    }

    /// Whether a classic way proves the goal, which spares the lattice. Only many cells make that worth a try.
    fn has_classic_proof(&mut self, goal: &Row) -> bool {
        if self.ground.len() <= FEW_CELLS || self.class() <= Coverage {
            return false;
        }
        let (terms, spare) = (self.compiled.terms_on(&self.ground), self.budget.spare(BRIEF_BUDGET));
        let gains = adding_gains(&terms, self.compiled.hypotheses.iter().map(|(form, ..)| form), goal);
        let ways = [uncrossing(self.ground.len(), &terms, goal), gains];
        let works = |pairs: &Vec<_>| matches!(shorten(&self.compiled, &terms, pairs, goal, false, &spare), Ok(Some(_)));
        ways.into_iter().find(works).map(|pairs| self.lattice.used = pairs).is_some()
    }

    fn is_possible(&mut self, positive: Option<Row>) -> Result<bool, TooLarge> {
        Ok(!matches!(self.ask(&self.compiled.example(positive, None))?, Answer::Impossible(_)))
    }

    fn example(
        &mut self,
        query: &Query,
        constant: Option<&Rational>,
    ) -> Result<Result<Example, Terms<Rational>>, ProveError> {
        let mut answer = self.ask(query)?;
        // Sets that overlap may allow a plainer function than points do.
        if self.has_points && self.finish == Finish::Polished && !matches!(answer, Answer::Impossible(_)) {
            answer = self.plain(self.compiled.atoms(), query).unwrap_or(answer);
        }
        let (class, found) = match answer {
            Answer::Impossible(weights) => return Ok(Err(weights)),
            Answer::Plain(class, found) => (class, found),
            Answer::InLattice => {
                (self.class(), from_lattice(&self.lattice, &self.ground, query, &self.budget.spare(LONG_BUDGET))?)
            }
        };
        let found = if self.finish == Finish::Polished {
            fewest(&self.compiled, class, found, query, &self.budget)
        } else {
            found
        };
        let (is_smallest, (instance, sets)) = (found.is_smallest, found.instance(&self.compiled, query));
        let example = Example::new(&self.compiled.statement.lemma, constant, instance, sets)
            .map_err(|flaw| ProveError::Unconfirmed(flaw.to_string()))?;
        Ok(Ok(Example { is_smallest, ..example }))
    }

    /// Steps on whole sets, from the sets of the lattice's last proof.
    fn steps(&self, goal: &Row) -> Result<Option<Multipliers>, TooLarge> {
        let (terms, budget) = (self.compiled.terms_on(&self.ground), self.budget.spare(LONG_BUDGET));
        let Some(short) =
            shorten(&self.compiled, &terms, &self.lattice.used, goal, self.finish == Finish::Polished, &budget)?
        else {
            return Ok(None);
        };
        let name = |place: usize| match self.has_points {
            true => self.compiled.name_points(&self.ground, &short.family[place]),
            false => self.compiled.name_atoms(&self.ground, &short.family[place]),
        };
        let step = |(next, weight): (Move, Rational)| match next {
            Move::Submodular(sets) => Some((Rule::Submodular(sets.map(name).into()), weight)),
            Move::Monotone(sets) => Some((Rule::Monotone(sets.map(name)), weight)),
            Move::NonNegative(set) => Some((Rule::NonNegative(name(set)), weight)),
            Move::Hypothesis(place) => Some((self.compiled.hypotheses[place].1.clone(), weight)),
            Move::Free => None,
        };
        Ok(Some(short.steps.iter().cloned().filter_map(step).collect()))
    }

    /// A proof that the goal is at least 0, or a function at which it is not.
    fn settle(&mut self, goal: &Row, constant: Option<&Rational>) -> Result<Result<Multipliers, Example>, ProveError> {
        if let Some(steps) = self.has_classic_proof(goal).then(|| self.steps(goal)).transpose()?.flatten() {
            return Ok(Ok(steps));
        }
        let query = self.compiled.example(Some(goal.negated()), None);
        let weights = match self.example(&query, constant)? {
            Ok(example) => return Ok(Err(example)),
            Err(weights) => weights,
        };
        // In a plain class, steps that hold for all polymatroids make the better proof where there are any.
        let is_general = self.class() > Coverage
            || matches!(self.lattice.ask(&query, true, &self.budget.spare(BRIEF_BUDGET / 2)), Ok(Reply::Impossible(_)));
        if let Some(steps) = is_general.then(|| self.steps(goal)).transpose()?.flatten() {
            return Ok(Ok(steps));
        }
        let count = self.compiled.hypotheses.len();
        let scale = weights.iter().find(|(row, _)| *row == count).map_or(Rational::ONE, |(_, weight)| weight.clone());
        Ok(Ok(weights
            .into_iter()
            .filter(|(row, _)| *row < count)
            .map(|(row, weight)| (self.compiled.hypotheses[row].1.clone(), weight / &scale))
            .collect()))
    }

    /// A proof of each direction, or the plainest counterexample to any.
    fn settle_all(&mut self, constant: Option<&Rational>) -> Result<Result<Vec<Proof>, Example>, ProveError> {
        let (statement, mut proofs, mut plainest) = (self.compiled.statement, Vec::new(), None::<Example>);
        let family = |example: &Example| match example.instance.utility {
            Utility::Modular(_) => 0,
            Utility::Coverage { .. } => 1,
            _ => 2,
        };
        for (goal, form) in statement.goals(constant) {
            plainest = match (self.settle(&self.compiled.form(&form), constant), plainest) {
                (Ok(Ok(multipliers)), known) => {
                    proofs.push(Proof { goal: Goal::Direction(goal), multipliers });
                    known
                }
                (Ok(Err(found)), _) if !found.refutes(&statement.lemma) => {
                    return Err(ProveError::Unconfirmed("its counterexample is none".into()));
                }
                (Ok(Err(found)), None) => Some(found),
                (Ok(Err(found)), Some(known)) => {
                    let mut both = [known, found];
                    both.sort_by_key(|example| (family(example), example.instance.individuals()));
                    let [best, other] = both;
                    let is_smallest = best.is_smallest && (other.is_smallest || family(&other) > family(&best));
                    Some(Example { is_smallest, ..best })
                }
                (Err(ProveError::TooLarge(_)), Some(known)) => Some(Example { is_smallest: false, ..known }),
                (Err(error), _) => return Err(error),
            };
        }
        Ok(plainest.map_or(Ok(proofs), Err))
    }

    /// For an equation: a function at which what `?` multiplies is above 0, with the one constant that it allows.
    fn forcing(&mut self, multiplied: &Row) -> Result<(Rational, Example), ProveError> {
        let (statement, query) =
            (&self.compiled.statement.lemma, self.compiled.example(Some(multiplied.clone()), None));
        let found = self.example(&query, None)?.ok().and_then(|example| {
            let constant = example.needed_constant(statement)?;
            Example::new(statement, Some(&constant), example.instance, example.sets)
                .ok()
                .map(|example| (constant, example))
        });
        found.ok_or_else(|| ProveError::Unconfirmed("no function fixes the constant".into()))
    }

    /// The greatest s with `plain` ≥ s · `scaled`, if there is one.
    fn greatest_multiple(&mut self, plain: &Row, scaled: &Row) -> Result<Option<Rational>, TooLarge> {
        let query = self
            .compiled
            .query([(scaled.clone(), Rational::ONE), (scaled.negated(), Rational::from(-1))], Some(plain.clone()));
        for class in [Modular, Coverage] {
            let plain_least =
                generators::ask(&self.compiled, class, &self.ground, &query, &self.budget.spare(BRIEF_BUDGET / 2));
            if let Some(least) = plain_least.ok().and_then(Reply::value)
                && self.has_classic_proof(&plain.plus(&-&least, scaled))
            {
                return Ok(Some(least));
            }
        }
        Ok(match self.class() <= Coverage {
            true => generators::ask(&self.compiled, self.class(), self.compiled.atoms(), &query, &self.budget)?.value(),
            false => self.lattice.ask(&query, true, &self.budget)?.value(),
        })
    }
}

/// Drops each hypothesis without which the rest still contradict each other.
fn contradiction(statement: &Linear) -> Result<ProveError, TooLarge> {
    let mut needed = statement.clone();
    for place in (0..statement.hypotheses.len()).rev() {
        let mut fewer = needed.clone();
        fewer.hypotheses.remove(place);
        fewer.lemma.hypotheses.remove(place);
        if Prover::new(&fewer, Finish::Rough)?.is_possible(None) == Ok(false) {
            needed = fewer;
        }
    }
    Ok(ProveError::Contradictory(needed.lemma.assumed()))
}

/// Decides the statement. One about sets alone is undecided only if its time runs out. A proof has been checked, and a counterexample has been evaluated.
///
/// ```
/// use teamcheck::{Statement, prove};
///
/// assert!(prove(&Statement::new("u(A + B) <= u(A) + u(B)")?)?.is_proved());
/// assert!(prove(&Statement::new("u(A + B) >= u(A) + u(B)")?)?.is_refuted());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove(statement: &Statement) -> Result<Decision, ProveError> {
    let (mut decision, doubts) = (decide(statement, Finish::Polished), doubts(statement.lemma()?));
    let covers_both = decision.as_ref().is_ok_and(|found| found.is_proved() && found.constant().is_none());
    if let Some(doubt) = doubts.iter().find(|doubt| doubt.is_grave && !covers_both) {
        return Err(ProveError::Ambiguous(doubt.words.clone()));
    }
    if let Ok(decision) = &mut decision {
        decision.warnings.extend(doubts.into_iter().map(|doubt| doubt.words));
    }
    decision
}

pub(crate) fn decide(statement: &Statement, finish: Finish) -> Result<Decision, ProveError> {
    let lemma = statement.lemma()?;
    let mut decision = match Linear::of(lemma) {
        Some(linear) => decide_linear(&linear, Decision::new(statement)?, finish),
        None if lemma.asks_for_a_constant() => best_constant(statement),
        None => settle(statement, None),
    }
    .or_else(|error| match error {
        ProveError::TooLarge(_) if Interrupt::is_due_here() => {
            Ok(Decision { undecided: Some(Checked::default()), ..Decision::new(statement)? })
        }
        error => Err(error),
    })?;
    if decision.undecided.is_some() && Interrupt::is_due_here() {
        decision.warnings.push("the work was interrupted, or ran out of time".into());
    }
    if let [first, second, ..] = lemma.letters() {
        decision.warnings.insert(0, format!("{first} and {second} are read as one function"));
    }
    Ok(decision)
}

fn decide_linear(statement: &Linear, mut decision: Decision, finish: Finish) -> Result<Decision, ProveError> {
    let mut prover = Prover::new(statement, finish)?;
    let has_constants = statement
        .hypotheses
        .iter()
        .flat_map(|hypothesis| &hypothesis.forms)
        .any(|form| !form.coefficient(&Unknown::Unit).is_zero());
    if has_constants && !prover.is_possible(None)? {
        return Err(contradiction(statement)?);
    }
    let (mut constant, mut scaled, mut forcing) = (None, None, None);
    if statement.lemma.asks_for_a_constant() {
        // The goal is plain - s · multiplied, where s is the constant if that should be large, and else its negative.
        let usual = Rational::from(if statement.lemma.wants_a_large_constant() { 1 } else { -1 });
        let [plain, at_one] = [Rational::ZERO, usual.clone()].map(|at| statement.goals(Some(&at)).remove(0).1);
        let [multiplied, plain] = [plain.minus(&at_one), plain].map(|form| prover.compiled.form(&form));
        // Where it is never positive, it limits the constant from the other side, if at all.
        let is_usual = prover.is_possible(Some(multiplied.clone()))?;
        let (sign, multiplied) = if is_usual { (usual, multiplied) } else { (-&usual, multiplied.negated()) };
        if !is_usual && !prover.is_possible(Some(multiplied.clone()))? {
            let counterexample = prover.settle_all(None)?.err().ok_or(ProveError::NoBestConstant)?;
            return Ok(Decision { example: Some(counterexample), ..decision });
        }
        let defeats_all = |goal: Row| prover.compiled.example(Some(goal), Some(multiplied.clone()));
        let (below, above) = (defeats_all(plain.negated()), defeats_all(plain.clone()));
        if statement.lemma.claim.relation == "==" {
            for query in [below, above] {
                if let Ok(example) = prover.example(&query, None)? {
                    return Ok(Decision { example: Some(example), ..decision });
                }
            }
            forcing = Some(prover.forcing(&multiplied)?);
            constant = forcing.as_ref().map(|(constant, _)| constant.clone());
        } else if let Some(greatest) = prover.greatest_multiple(&plain, &multiplied)? {
            constant = Some(greatest * sign);
        } else {
            return Ok(Decision { example: prover.example(&below, None)?.ok(), ..decision });
        }
        scaled = Some(multiplied);
    }

    let proofs = match prover.settle_all(constant.as_ref())? {
        Ok(proofs) => proofs,
        Err(_) if constant.is_some() && forcing.is_none() => {
            return Err(ProveError::Unconfirmed("its constant fails".into()));
        }
        Err(example) => {
            return Ok(Decision { example: Some(Example { forced_by: forcing.map(Box::new), ..example }), ..decision });
        }
    };
    if let Some(multiplied) = scaled {
        let attains = prover
            .compiled
            .example(Some(multiplied), Some(prover.compiled.form(&statement.goals(constant.as_ref())[0].1)));
        decision.example = prover.example(&attains, constant.as_ref())?.ok();
    }
    let any_value = (0..prover.compiled.terms.len()).map(|term| (term, Rational::ONE)).collect();
    if !statement.hypotheses.is_empty() && !prover.is_possible(Some(any_value))? {
        decision
            .warnings
            .push("on the sets of its terms only the zero function meets the hypotheses, so the statement says next to nothing".into());
    }
    let theorem = check(Question::statement(decision.statement.clone(), constant), Certificate::without_tree(proofs));
    let theorem = theorem.map_err(|rejection| ProveError::Unconfirmed(rejection.to_string()))?;
    Ok(Decision { theorem: Some(theorem), ..decision })
}
