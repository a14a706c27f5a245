//! One's own production function, and which of the paper's conditions its table meets.

use std::fmt;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::InputError;
use super::tabulated::Tabulated;
use crate::number::Rational;

/// A condition on a production function f. Here z is a list of performances, and v, x and y are single ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// (S): f(z, x) ≥ f(z), and f(z, x) + f(z, y) ≥ f(z, x, y) + f(z).
    Submodular,
    /// (M): f(x, y) - f(x) does not rise with x.
    Marginals,
    /// (B), as f(z, y) - f(v, y) ≥ min(f(z) - f(v), 0), which needs no inverse of f. Given the other conditions, the two
    /// forms agree if single performances take every value of f.
    Bundling,
    /// f(z, x) does not fall as x rises.
    Monotone,
}

impl Condition {
    const ALL: [Self; 4] = [Self::Submodular, Self::Marginals, Self::Bundling, Self::Monotone];
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["(S)", "(M)", "(B)", "monotonicity"][*self as usize])
    }
}

/// A counterexample to a [`Condition`] on a production function. It prints as the inequality that fails.
///
/// ```
/// use teamcheck::{Condition, ProductionFunction, Rational};
///
/// let square = ProductionFunction::from_fn([Rational::ONE], 2, |x| {
///     let sum = x.iter().fold(Rational::ZERO, |sum, x| sum + x);
///     &sum * &sum
/// })?;
/// let breach = square.breach(Condition::Submodular).unwrap();
/// assert!(breach.lists().contains(&vec![Rational::ONE; 2]) && !breach.is_within_rounding());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConditionBreach {
    text: String,
    lists: Vec<Vec<Rational>>,
    is_within_rounding: bool,
}

impl ConditionBreach {
    /// The lists in that inequality. The sum of f over the first half of them is below that over the second half.
    pub fn lists(&self) -> &[Vec<Rational>] {
        &self.lists
    }

    /// Whether no breach of this condition exceeds 10^-12 of the values in it, as floats would explain.
    pub fn is_within_rounding(&self) -> bool {
        self.is_within_rounding
    }
}

impl fmt::Display for ConditionBreach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A production function of your own, which maps the members' performances to the team's value. It is kept as a table,
/// so a stored instance or finding needs none of your code. It prints as a report on each [`Condition`].
///
/// ```
/// use teamcheck::{Condition, Conjecture, Outcome, ProductionFunction, Rational, Search, Space};
///
/// // The best performance, and half of the second best.
/// let f = ProductionFunction::from_fn([1, 2, 3, 50].map(Rational::from), 4, |x| match x {
///     [.., second, best] => best + second * Rational::new(1, 2),
///     _ => x[0].clone(),
/// })?;
/// assert!(f.breach(Condition::Submodular).is_none() && f.breach(Condition::Bundling).is_some());
///
/// let search = Search::new().space(Space::stochastic().own_production(&f)?).cases(5_000);
/// assert_eq!(search.run(&Conjecture::new("u(replication) >= u(opt)")?)?.outcome(), Outcome::Refuted);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ProductionFunction(Arc<Checked>);

/// Each check is made once, when it is first needed.
struct Checked {
    table: Tabulated,
    breaches: [OnceLock<Option<ConditionBreach>>; 4],
    grows: OnceLock<bool>,
}

impl ProductionFunction {
    /// Tabulates f on every list of 1 to `longest` of these performances and 0, with repeats. f is taken to be symmetric,
    /// and gets each list in rising order. The claims about teams of k need lists of 2k. There may be 100,000 lists.
    pub fn from_fn(
        performances: impl IntoIterator<Item = Rational>,
        longest: usize,
        f: impl FnMut(&[Rational]) -> Rational,
    ) -> Result<Self, InputError> {
        let performances = performances.into_iter().chain([Rational::ZERO]).sorted().dedup().collect_vec();
        if performances.len() < 2 {
            return Err(InputError::new(
                "a production function needs a performance above 0, or nothing could be tested",
            ));
        }
        Tabulated::new(performances, longest, f).map(Self::from)
    }

    pub(crate) fn table(&self) -> &Tabulated {
        &self.0.table
    }

    /// A witness, on lists as short as possible, if the table breaks this condition. `None` is no proof: it says
    /// nothing of other performances or longer lists.
    pub fn breach(&self, condition: Condition) -> Option<&ConditionBreach> {
        self.0.breaches[condition as usize].get_or_init(|| self.find_breach(condition)).as_ref()
    }

    pub(crate) fn first_breach(&self) -> Option<&ConditionBreach> {
        Condition::ALL.into_iter().find_map(|condition| self.breach(condition))
    }

    /// Whether no list is worth less with one more performance.
    pub(super) fn grows(&self) -> bool {
        let Tabulated { values, longer, .. } = self.table();
        let grows = |(longer, value): (&Vec<usize>, &Rational)| longer.iter().all(|&list| values[list] >= *value);
        *self.0.grows.get_or_init(|| longer.iter().zip(values).all(grows))
    }

    fn find_breach(&self, condition: Condition) -> Option<ConditionBreach> {
        let Tabulated { values, longer, lists, .. } = self.table();
        let (singles, mut finder) = (&longer[0], Finder { table: self.table(), condition, found: None });
        // Where (M) itself fails, a breach that rests on it would say nothing about (B).
        let has_falling_marginals = condition == Condition::Bundling && self.breach(Condition::Marginals).is_none();
        for (z, with) in longer.iter().enumerate() {
            match condition {
                Condition::Submodular => {
                    for (x, &with_x) in with.iter().enumerate() {
                        finder.require(&[with_x], &[z], "");
                        for (y, &with_both) in longer.get(with_x).into_iter().flatten().enumerate().skip(x) {
                            finder.require(&[with_x, with[y]], &[with_both, z], "");
                        }
                    }
                }
                Condition::Marginals if lists[z].len() == 1 && z > 1 => {
                    with.iter()
                        .zip(&longer[z - 1])
                        .for_each(|(&high, &low)| finder.require(&[low, z], &[high, z - 1], ""));
                }
                Condition::Bundling if lists[z].len() > 1 => {
                    for (&v, (y, &with_y)) in singles.iter().cartesian_product(with.iter().enumerate()) {
                        if values[z] >= values[v] {
                            finder.require(&[with_y], &[longer[v][y]], ", given monotonicity");
                        } else if has_falling_marginals {
                            finder.require(&[with_y, v], &[longer[v][y], z], ", given (M) and continuity");
                        }
                        finder.explain_bundle(z, v);
                    }
                }
                Condition::Monotone => {
                    with.array_windows().for_each(|&[low, high]| finder.require(&[high], &[low], ""))
                }
                _ => {}
            }
            if finder.is_done() {
                break;
            }
        }
        finder.found.map(|(breach, _)| breach)
    }
}

/// Keeps the first breach, or the first beyond rounding if there is one.
struct Finder<'a> {
    table: &'a Tabulated,
    condition: Condition,
    /// With whether it was found just now.
    found: Option<(ConditionBreach, bool)>,
}

impl Finder<'_> {
    fn is_done(&self) -> bool {
        self.found.as_ref().is_some_and(|(breach, _)| !breach.is_within_rounding)
    }

    fn require(&mut self, greater: &[usize], lesser: &[usize], given: &str) {
        const ROUNDING: f64 = 1e-12;
        let sum = |lists: &[usize]| lists.iter().map(|&list| &self.table.values[list]).sum::<Rational>();
        let (left, right) = (sum(greater), sum(lesser));
        if left >= right || self.is_done() {
            return;
        }
        let is_within_rounding = ((&right - &left) / &right).approx() <= ROUNDING;
        if self.found.is_none() || !is_within_rounding {
            let [first, second] = [greater, lesser].map(|lists| lists.iter().map(|&z| self.table.name(z)).join(" + "));
            let doubt = if is_within_rounding { ", by no more than floats explain" } else { "" };
            let [left, right] = [left, right].map(|side| written(&side));
            let text = format!("{} fails{given}{doubt}: {first} = {left} is below {second} = {right}", self.condition);
            let lists = greater.iter().chain(lesser).map(|&list| self.table.list(list)).collect();
            self.found = Some((ConditionBreach { text, lists, is_within_rounding }, true));
        }
    }

    /// Adds to a new breach of (B) how the list stands to the single performance.
    fn explain_bundle(&mut self, z: usize, v: usize) {
        if let Some((breach, is_new @ true)) = &mut self.found {
            let [z, v] =
                [z, v].map(|list| format!("{} = {}", self.table.name(list), written(&self.table.values[list])));
            (breach.text, *is_new) = (format!("{}, while {z} and {v}", breach.text), false);
        }
    }
}

/// A long value mostly came from floats, and is easier to read as one.
fn written(value: &Rational) -> String {
    let (exact, float) = (value.to_string(), value.approx().to_string());
    match float.parse::<Rational>() {
        Ok(near) if exact.len() > 12 => {
            if near == *value {
                float
            } else {
                format!("about {float}")
            }
        }
        _ => exact,
    }
}

impl From<Tabulated> for ProductionFunction {
    fn from(table: Tabulated) -> Self {
        Self(Arc::new(Checked { table, breaches: Default::default(), grows: OnceLock::new() }))
    }
}

impl PartialEq for ProductionFunction {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.table() == other.table()
    }
}

impl Eq for ProductionFunction {}

impl fmt::Debug for ProductionFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table().fmt(f)
    }
}

impl fmt::Display for ProductionFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "On {}:", self.table().scope())?;
        for condition in Condition::ALL {
            match self.breach(condition) {
                Some(breach) => writeln!(f, "  {breach}")?,
                None => writeln!(f, "  {condition} holds there")?,
            }
        }
        write!(
            f,
            "Only these {} lists were checked, so a pass is evidence and not proof.",
            self.table().lists.len() - 1
        )
    }
}
