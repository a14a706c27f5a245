//! One instance as a claim sees it, and the record of the inequalities that the claim states.

use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::Ordering;

use super::{Answer, Fault, TestCase, Verdict};
use crate::model::properties::{self, Status};
use crate::model::{Evaluator, Instance, Pick, Team, TooLarge};
use crate::number::{Precision, Real};
use crate::{algorithm, optimum};

/// Why a claim stopped short of a verdict on its inequalities.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Halt {
    /// A hypothesis certainly fails, for this reason.
    #[error("{0}")]
    Inapplicable(String),
    /// A comparison that the claim needs is not certain. The case is tried again in exact arithmetic.
    #[error("two numbers could be neither told apart nor shown equal")]
    Undecided,
    /// The instance is past a stated limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// What an inequality is about: words, and the teams behind its sides.
///
/// ```
/// use teamcheck::{Note, Team};
///
/// let note = Note::new("greedy against the optimum").team("greedy", &Team::from_iter([0, 2]));
/// assert!(format!("{note:?}").contains("greedy against the optimum"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Note {
    pub(crate) text: String,
    pub(crate) teams: Vec<(String, Vec<usize>)>,
}

impl Note {
    /// A note that says this.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), teams: Vec::new() }
    }

    /// Names a team.
    #[must_use]
    pub fn team(self, name: &str, team: &Team) -> Self {
        self.multiset(name, &team.to_vec())
    }

    pub(crate) fn multiset(mut self, name: &str, members: &[usize]) -> Self {
        self.teams.push((name.into(), members.to_vec()));
        self
    }
}

/// The left side, the relation and the right side.
pub(crate) type Sides = (Real, &'static str, Real);

/// The inequality that decides the case: a violated one, else an undecided one, else the closest.
pub(super) struct Decisive {
    pub(crate) verdict: Verdict,
    pub(crate) slack: f64,
    is_minor: bool,
    pub(crate) fault: Option<Fault>,
    /// Only kept for a report.
    pub(crate) sides: Option<Sides>,
    pub(crate) note: Note,
}

/// A result, with whether it rests on a tie that was only assumed.
type Remembered<T> = OnceCell<(T, bool)>;

/// An instance under test.
///
/// For speed, its numbers may be intervals, and its lists of teams may then include some that only seem tied. That can
/// never turn a violation into a pass, and a violation counts only where every tie is certain.
///
/// ```
/// use teamcheck::{Case, Claim, Halt, Instance, Note, Space, Verdict, check};
///
/// struct GreedyIsOptimal;
///
/// impl Claim for GreedyIsOptimal {
///     fn id(&self) -> &str {
///         "greedy-is-optimal"
///     }
///
///     fn space(&self) -> Space {
///         Space::submodular()
///     }
///
///     fn test(&self, case: &Case) -> Result<(), Halt> {
///         case.require_submodular()?;
///         case.require_convex_cost()?;
///         let everyone = case.utility(&(0..case.instance().individuals()).collect())?;
///         let optimum = case.optima()?[0].profit();
///         for greedy in case.greedy()? {
///             case.at_most(greedy.utility(), &everyone, || Note::new("monotonicity"));
///             case.at_least(&greedy.profit(), &optimum, || Note::new("optimality").team("greedy", greedy.team()));
///         }
///         Ok(())
///     }
/// }
///
/// let instance = Instance::from_matrix_bytes(b"0,1,1,0\n1,1,0,0\n0,0,1,1\n", "coverage", 2)?;
/// assert_eq!(check(&GreedyIsOptimal, &instance)?.verdict(), Verdict::Violated);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Case<'a> {
    pub(crate) evaluator: Evaluator<'a>,
    pub(crate) answer: Option<&'a Answer>,
    pub(crate) stands_alone: bool,
    explains: bool,
    /// What a report must add to its reason, where a hypothesis could be checked only in part.
    pub(super) proviso: Cell<&'static str>,
    greedy: Remembered<Vec<Pick>>,
    optima: Remembered<Vec<Pick>>,
    pub(super) decisive: RefCell<Option<Decisive>>,
    /// The greater and the lesser side of every inequality.
    #[cfg(test)]
    pub(crate) stated: RefCell<Vec<[f64; 2]>>,
}

impl<'a> Case<'a> {
    pub(crate) fn new(test_case: &'a TestCase, precision: Precision, explains: bool) -> Self {
        let evaluator = Evaluator::new(&test_case.instance, precision);
        Self {
            evaluator,
            answer: test_case.answer.as_ref(),
            stands_alone: test_case.stands_alone,
            explains,
            proviso: Cell::new(""),
            greedy: OnceCell::new(),
            optima: OnceCell::new(),
            decisive: RefCell::new(None),
            #[cfg(test)]
            stated: RefCell::default(),
        }
    }

    /// The instance itself.
    pub fn instance(&self) -> &'a Instance {
        self.evaluator.instance
    }

    /// u(S).
    ///
    /// # Panics
    /// If a member is not one of the instance's individuals.
    pub fn utility(&self, team: &Team) -> Result<Real, Halt> {
        self.instance().assert_known(team);
        Ok(self.evaluator.utility(team)?)
    }

    /// The teams that greedy can return, over all tie-breaks. Teams with equal size, utility and cost are listed once.
    pub fn greedy(&self) -> Result<Vec<Pick>, Halt> {
        self.remembered(&self.greedy, algorithm::greedy::outcomes)
    }

    /// The optimal teams. Teams with equal size, utility and cost are listed once.
    pub fn optima(&self) -> Result<Vec<Pick>, Halt> {
        self.remembered(&self.optima, optimum::optima)
    }

    /// Each use of the result raises the doubt that working it out did.
    fn remembered<T: Clone>(
        &self,
        cell: &Remembered<T>,
        find: fn(&Evaluator) -> Result<T, TooLarge>,
    ) -> Result<T, Halt> {
        let mut has_doubt = self.evaluator.forget_doubt();
        let known = match cell.get() {
            Some(known) => Ok(known),
            None => find(&self.evaluator).map(|found| cell.get_or_init(|| (found, self.evaluator.is_doubtful()))),
        };
        has_doubt |= known.as_ref().is_ok_and(|(_, is_doubtful)| *is_doubtful);
        if has_doubt {
            self.evaluator.doubt();
        }
        Ok(known?.0.clone())
    }

    /// What an algorithm of the catalogue can give, under every tie-break.
    pub(crate) fn outcomes_of(
        &self,
        tuned @ algorithm::Tuned { entry, .. }: &algorithm::Tuned,
    ) -> Result<Vec<algorithm::Expected>, Halt> {
        entry.objection(self.instance()).map_or(Ok(()), |objection| Err(Halt::Inapplicable(objection)))?;
        let found = algorithm::outcomes(tuned, self.instance(), algorithm::Ties::All).map_err(|error| match error {
            algorithm::AlgorithmError::TooLarge(limit) => Halt::TooLarge(limit),
            algorithm::AlgorithmError::Declined => Halt::Inapplicable(format!("{} needs rational values", entry.name)),
            _ => Halt::TooLarge(TooLarge::new(
                format!("{} takes too long", entry.name),
                "a million steps a run",
                "use fewer individuals",
            )),
        })?;
        if found.is_doubtful {
            self.evaluator.doubt();
        }
        Ok(found.all)
    }

    /// The hypothesis that the utility is submodular and never negative.
    pub(crate) fn require_bare_submodular(&self) -> Result<(), Halt> {
        require_status(properties::bare_submodularity(&self.evaluator)?)
    }

    /// The hypothesis that the utility is monotone and submodular.
    pub fn require_submodular(&self) -> Result<(), Halt> {
        require_status(properties::submodularity(&self.evaluator)?)
    }

    /// The hypothesis that the cost is a convex function of the team's size, with c(0) = 0.
    pub fn require_convex_cost(&self) -> Result<(), Halt> {
        self.require_rising_increments()?;
        self.require_no_fixed_cost()
    }

    /// States `lhs ≥ rhs`. The note is only made for a report.
    pub fn at_least(&self, lhs: &Real, rhs: &Real, note: impl FnOnce() -> Note) {
        self.record(lhs, ">=", rhs, false, note);
    }

    /// States `lhs ≤ rhs`.
    pub fn at_most(&self, lhs: &Real, rhs: &Real, note: impl FnOnce() -> Note) {
        self.record(lhs, "<=", rhs, false, note);
    }

    /// States `lhs ≥ rhs` where equality is routine. It is checked like any other, but while it holds it does not
    /// count as the closest call, where it would hide the inequality of interest.
    pub(crate) fn routinely_at_least(&self, lhs: &Real, rhs: &Real, note: impl FnOnce() -> Note) {
        self.record(lhs, ">=", rhs, true, note);
    }

    /// States that each term is at least the next.
    pub(crate) fn falling(&self, terms: &[(&str, Real)], note: impl Fn(String) -> Note) {
        for [(upper, lhs), (lower, rhs)] in terms.array_windows() {
            self.at_least(lhs, rhs, || note(format!("{upper} against {lower}")));
        }
    }

    /// States that each term is at most the next.
    pub(crate) fn rising(&self, terms: &[(&str, Real)], note: impl Fn(String) -> Note) {
        for [(lower, lhs), (upper, rhs)] in terms.array_windows() {
            self.at_most(lhs, rhs, || note(format!("{lower} against {upper}")));
        }
    }

    #[inline]
    fn record(&self, lhs: &Real, relation: &'static str, rhs: &Real, is_minor: bool, note: impl FnOnce() -> Note) {
        let (greater, lesser) = if relation == ">=" { (lhs, rhs) } else { (rhs, lhs) };
        #[cfg(test)]
        self.stated.borrow_mut().push([greater.approx(), lesser.approx()]);
        let (verdict, slack) = match greater.at_least(lesser) {
            Some(true) => (Verdict::Holds, self.slack(greater, lesser).max(0.0)),
            Some(false) => (Verdict::Violated, self.slack(greater, lesser).min(-f64::MIN_POSITIVE)),
            None => (Verdict::Undecided, 0.0),
        };
        let sides = || Some((lhs.clone(), relation, rhs.clone()));
        self.consider(verdict, slack, is_minor && verdict == Verdict::Holds, sides, note);
    }

    /// (greater - lesser) over the larger magnitude. It only ranks cases. 0 against 0 says nothing, and ranks last.
    #[inline]
    fn slack(&self, greater: &Real, lesser: &Real) -> f64 {
        /// Past this, an enclosure that overflowed would look close to the other side, and draw the search to it.
        const TRUSTED: f64 = 1e300;
        // Where large terms cancel, a close float takes long, and is worth it only in a report.
        let [a, b] = [greater, lesser].map(|side| if self.explains { side.approx() } else { side.rough() });
        let larger = a.abs().max(b.abs());
        match (greater.as_rational(), lesser.as_rational()) {
            _ if larger > 0.0 && larger < TRUSTED => (a - b) / larger,
            (Some(a), Some(b)) if a != b => ((a - b) / a.abs().max(b.abs())).approx(),
            _ => 1.0,
        }
    }

    /// States an inequality whose truth is known, but whose sides are no real numbers.
    pub(crate) fn without_sides(&self, holds: bool, note: impl FnOnce() -> Note) {
        let (verdict, slack) = if holds { (Verdict::Holds, 1.0) } else { (Verdict::Violated, -1.0) };
        self.consider(verdict, slack, false, || None, note);
    }

    #[inline]
    fn consider(
        &self,
        verdict: Verdict,
        slack: f64,
        is_minor: bool,
        sides: impl FnOnce() -> Option<Sides>,
        note: impl FnOnce() -> Note,
    ) {
        let urgency = |verdict: Verdict| (verdict != Verdict::Violated, verdict != Verdict::Undecided);
        let is_decisive =
            self.decisive.borrow().as_ref().is_none_or(|old| {
                (urgency(verdict), is_minor, slack) < (urgency(old.verdict), old.is_minor, old.slack)
            });
        if is_decisive {
            let sides = self.explains.then(sides).flatten();
            let note = if self.explains { note() } else { Note::default() };
            self.decisive.replace(Some(Decisive { verdict, slack, is_minor, fault: None, sides, note }));
        }
    }

    /// Records a violation that has no sides: the candidate gave no usable team.
    pub(crate) fn blame(&self, fault: Fault, text: String) {
        let note = Note::new(text);
        let decisive = Decisive {
            verdict: Verdict::Violated,
            slack: -1.0,
            is_minor: false,
            fault: Some(fault),
            sides: None,
            note,
        };
        self.decisive.replace(Some(decisive));
    }

    /// The proviso, if there is a report to put it in.
    pub(super) fn take_proviso(&self) -> &'static str {
        if self.explains { self.proviso.take() } else { "" }
    }

    /// Whether every inequality so far is certainly true.
    pub(crate) fn all_hold(&self) -> bool {
        self.decisive.borrow().as_ref().is_none_or(|decisive| decisive.verdict == Verdict::Holds)
    }

    pub(crate) fn curvature(&self) -> Result<Real, Halt> {
        properties::curvature(&self.evaluator)?
            .map_err(|status| require_status(status).err().unwrap_or(Halt::Undecided))
    }

    pub(crate) fn n(&self) -> usize {
        self.evaluator.n
    }

    pub(crate) fn precision(&self) -> Precision {
        self.evaluator.precision
    }

    pub(crate) fn require_rising_increments(&self) -> Result<(), Halt> {
        self.instance().convexity_breach().map_or(Ok(()), |reason| Err(Halt::Inapplicable(reason)))
    }

    pub(crate) fn require_no_fixed_cost(&self) -> Result<(), Halt> {
        require(self.instance().cost.starts_at_zero(), "the empty team has a cost: c(0) is not 0")
    }

    pub(crate) fn cardinality(&self) -> Result<usize, Halt> {
        self.instance().cardinality().ok_or_else(|| Halt::Inapplicable("the cost is not a cardinality bound".into()))
    }

    /// The optimal teams, under the hypothesis p* > 0, which is a > 1.
    pub(crate) fn profitable_optima(&self) -> Result<Vec<Pick>, Halt> {
        let optima = self.optima()?;
        for optimum in &optima {
            require(order(&optimum.utility, &optimum.cost)?.is_gt(), "no team makes a profit, so a is not above 1")?;
        }
        Ok(optima)
    }
}

pub(crate) fn require(hypothesis: bool, otherwise: &str) -> Result<(), Halt> {
    if hypothesis { Ok(()) } else { Err(Halt::Inapplicable(otherwise.into())) }
}

pub(crate) fn require_status(status: Status) -> Result<(), Halt> {
    match status {
        Status::Holds => Ok(()),
        Status::Broken(reason) => Err(Halt::Inapplicable(reason)),
        Status::Unknown => Err(Halt::Undecided),
    }
}

/// A comparison that the claim cannot go on without.
#[inline]
pub(crate) fn order(a: &Real, b: &Real) -> Result<Ordering, Halt> {
    a.compare(b).ok_or(Halt::Undecided)
}
