//! A function with its sets, judged by evaluating it.

use itertools::Itertools;

use super::evaluate::World;
use super::grid::{class_rows, most_points};
use crate::language::{Comparison, Expr, Fact, FunctionClass, Lemma, Part, Set};
use crate::model::{Grid, Instance, Team, Utility, inspect};
use crate::number::{Precision, Rational, Real};

/// A function and sets that meet a statement's hypotheses: a counterexample, or a case of equality.
///
/// ```
/// use teamcheck::{Statement, prove};
///
/// let decision = prove(&Statement::new("u(A + B) >= u(A) + u(B)")?)?;
/// let example = decision.counterexample().unwrap();
/// assert!(example.lhs() < example.rhs() && example.instance().individuals() == 1);
/// assert_eq!(example.sets().map(|(name, set)| (name, set.len())).collect::<Vec<_>>(), [("A", 1), ("B", 1)]);
/// assert_eq!((example.parameters().count(), example.other_functions().count()), (0, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Example {
    pub(crate) instance: Instance,
    pub(crate) sets: Vec<(String, Team)>,
    pub(crate) extras: Extras,
    pub(crate) sides: [Real; 2],
    pub(super) rounded_sides: [Rational; 2],
    /// Whether none has fewer elements. For a statement about sets alone: none of its family.
    pub(crate) is_smallest: bool,
    /// Where it refutes an equation at one constant only: that constant, and a function that allows no other.
    pub(crate) forced_by: Option<Box<(Rational, Example)>>,
}

/// What a lemma may have beside one function and its sets.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    /// From the second on.
    pub(crate) functions: Vec<Utility>,
    pub(crate) parameters: Vec<(String, Rational)>,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoExample {
    #[error(
        "its sets, elements, parameters or functions are not those of the statement, or have members that are no elements"
    )]
    Sets,
    #[error("its function is not a {0}")]
    Class(&'static str),
    #[error("it does not meet the hypothesis `{0}`")]
    Hypothesis(String),
    #[error("a side is undefined for it, or takes too long to work out")]
    Undefined,
}

impl Example {
    /// The function, as an instance in which every set is allowed. Of several, it is the undeclared one, or else the first.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Each named set's elements. A named element is a set of one.
    pub fn sets(&self) -> impl Iterator<Item = (&str, &Team)> {
        self.sets.iter().map(|(name, members)| (&**name, members))
    }

    /// Each parameter's value.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &Rational)> {
        self.extras.parameters.iter().map(|(name, value)| (&**name, value))
    }

    /// The other functions, in the order in which they are declared.
    pub fn other_functions(&self) -> impl Iterator<Item = Instance> {
        self.extras.functions.iter().map(|function| Instance { utility: function.clone(), ..self.instance.clone() })
    }

    /// The value of the statement's left side, to 15 digits if it is irrational.
    pub fn lhs(&self) -> &Rational {
        &self.rounded_sides[0]
    }

    /// The value of its right side, likewise.
    pub fn rhs(&self) -> &Rational {
        &self.rounded_sides[1]
    }

    pub(crate) fn new(
        lemma: &Lemma,
        constant: Option<&Rational>,
        instance: Instance,
        sets: Vec<(String, Team)>,
    ) -> Result<Self, NoExample> {
        Self::with_extras(lemma, constant, instance, sets, Extras::default())
    }

    /// Checks the classes and the hypotheses, and works out both sides. With no constant, a `?` is 0.
    pub(crate) fn with_extras(
        lemma: &Lemma,
        constant: Option<&Rational>,
        instance: Instance,
        sets: Vec<(String, Team)>,
        extras: Extras,
    ) -> Result<Self, NoExample> {
        let (sides, rounded_sides) = ([Real::ZERO; 2], [Rational::ZERO; 2]);
        let example = Self { instance, sets, extras, sides, rounded_sides, is_smallest: false, forced_by: None };
        let (world, n) = (example.world(lemma), example.instance.individuals());
        let fits = |(name, set): (&str, &Team)| {
            set.members().all(|i| i < n) && (set.len() == 1 || lemma.sets.iter().any(|own| own == name))
        };
        let is_whole = example.sets().map(|(name, _)| name).sorted().eq(lemma.names().into_iter().sorted())
            && example.parameters().map(|(name, _)| name).sorted().eq(lemma.parameters.iter().sorted())
            && world.functions.iter().map(|function| function.individuals()).eq(lemma.functions.iter().map(|_| n));
        if !is_whole || !example.sets().all(fits) {
            return Err(NoExample::Sets);
        } else if let Some(((_, class), _)) =
            lemma.functions.iter().zip(&world.functions).find(|((_, class), function)| !class.contains(function))
        {
            return Err(NoExample::Class(class.in_words()));
        }
        let mut ranges = Vec::new();
        lemma.clone().visit(&mut |part, _| {
            if let Part::Set(Set::Sample(_, p)) = part {
                ranges.extend(
                    [(">=", 0), ("<=", 1)]
                        .map(|(relation, end)| Fact::Numbers(Comparison::new((**p).clone(), relation, end))),
                );
            }
        });
        for fact in lemma.hypotheses.iter().chain(&ranges) {
            let is_empty = |set: &Set| world.members(set).is_some_and(|members| members.is_empty());
            if !fact.empty_sets().iter().all(is_empty)
                || !fact.comparisons().iter().all(|one| world.meets(one) == Some(true))
            {
                return Err(NoExample::Hypothesis(fact.to_string()));
            }
        }
        let sides = example.sides_at(lemma, constant.unwrap_or(&Rational::ZERO)).ok_or(NoExample::Undefined)?;
        let rounded =
            |side: &Real| side.as_rational().cloned().unwrap_or_else(|| Rational::significant(side.approx(), 15));
        Ok(Self { rounded_sides: sides.each_ref().map(rounded), sides, ..example })
    }

    fn world<'a>(&'a self, lemma: &'a Lemma) -> World<'a> {
        let functions = [&self.instance.utility].into_iter().chain(&self.extras.functions).collect();
        World { lemma, functions, sets: self.sets.clone(), parameters: &self.extras.parameters }
    }

    fn sides_at(&self, lemma: &Lemma, constant: &Rational) -> Option<[Real; 2]> {
        let [lhs, rhs] = lemma.at(Some(constant)).claim.sides.map(|side| self.value(lemma, &side));
        Some([lhs?, rhs?])
    }

    pub(crate) fn value(&self, lemma: &Lemma, number: &Expr) -> Option<Real> {
        self.world(lemma).number(number)
    }

    pub(crate) fn members(&self, lemma: &Lemma, set: &Set) -> Option<Team> {
        self.world(lemma).members(set)
    }

    /// The number for `?` that makes the sides equal, unless what `?` multiplies is 0 here, or that number is irrational.
    pub(crate) fn needed_constant(&self, lemma: &Lemma) -> Option<Rational> {
        let [at_zero, at_one] = self.gaps(lemma)?;
        at_zero.compare(&at_one)?.is_ne().then(|| (&at_zero / (&at_zero - at_one)).as_rational().cloned())?
    }

    /// Whether the number for `?` makes no difference here.
    pub(crate) fn ignores_the_constant(&self, lemma: &Lemma) -> bool {
        self.gaps(lemma).and_then(|[at_zero, at_one]| at_zero.compare(&at_one)).is_some_and(|order| order.is_eq())
    }

    /// The left side minus the right, with 0 and with 1 for `?`.
    fn gaps(&self, lemma: &Lemma) -> Option<[Real; 2]> {
        let [at_zero, at_one] =
            [Rational::ZERO, Rational::ONE].map(|at| self.sides_at(lemma, &at).map(|[lhs, rhs]| lhs - rhs));
        Some([at_zero?, at_one?])
    }

    pub(crate) fn has_equal_sides(&self) -> bool {
        self.sides[0].compare(&self.sides[1]).is_some_and(|order| order.is_eq())
    }

    pub(crate) fn refutes(&self, lemma: &Lemma) -> bool {
        self.sides[0].compare(&self.sides[1]).is_some_and(|order| !lemma.claim.admits(order))
    }
}

impl FunctionClass {
    /// Whether the utility is certainly in the class.
    fn contains(self, utility: &Utility) -> bool {
        let n = utility.individuals();
        let on_grid = |grid: &Grid, values: &[Rational]| {
            grid.len() <= most_points(self)
                && !values.iter().any(Rational::is_negative)
                && class_rows(self, grid).iter().all(|row| !row.at(|&place| values[place].clone()).is_negative())
        };
        match (self, utility) {
            (_, Utility::Counts(counts)) => on_grid(&counts.grid, &counts.values),
            (Self::Symmetric, Utility::Modular(weights)) => weights.iter().all(Rational::is_zero),
            (_, Utility::Modular(weights)) | (Self::Coverage, Utility::Coverage { weights, .. }) => {
                !weights.iter().any(Rational::is_negative)
            }
            (Self::Polymatroid | Self::Submodular, _) => {
                inspect(&Instance::bounded(utility.clone(), 1)).is_ok_and(|shape| {
                    let needed = [shape.submodular(), shape.non_negative(), shape.monotone(), shape.normalised()];
                    needed[..if self.is_monotone() { 4 } else { 2 }]
                        .iter()
                        .all(|property| property.holds() == Some(true))
                })
            }
            _ => {
                let value =
                    |mask: usize| utility.value(&Team::from_mask(mask), Precision::Exact).ok()?.as_rational().cloned();
                n <= 12
                    && (0..1 << n)
                        .map(value)
                        .collect::<Option<Vec<_>>>()
                        .is_some_and(|values| on_grid(&Grid(vec![1; n]), &values))
            }
        }
    }
}
