//! What an algorithm computes with: a number on an instance, and a linear form in a worst case.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use super::branch::Branch;
use super::run::{AlgorithmError, Run};
use crate::linear::{Form, Unknown};
use crate::number::{Rational, Real};

/// A linear combination of utilities and prices. Values can be added, multiplied by a number, and compared.
///
/// In a worst case it is unknown, and each outcome of a comparison is followed in turn.
#[derive(Clone)]
pub struct Value {
    pub(super) amount: Amount,
    /// Absent for a constant of the algorithm's own.
    pub(super) run: Option<Rc<Run>>,
}

#[derive(Clone)]
pub(super) enum Amount {
    Known(Real),
    Unknown(Form),
}

impl Value {
    /// The number, unless it is unknown.
    ///
    /// ```
    /// use teamcheck::Value;
    ///
    /// let sum = Value::from(1) + Value::from(2);
    /// assert_eq!(sum.known().map(|number| number.approx()), Some(3.0));
    /// ```
    pub fn known(&self) -> Option<&Real> {
        if let Amount::Known(number) = &self.amount { Some(number) } else { None }
    }

    pub(super) fn of_form(form: Form, run: Option<Rc<Run>>) -> Self {
        let amount = match form.terms() {
            [] => Amount::Known(Real::ZERO),
            [(Unknown::Unit, constant)] => Amount::Known(constant.clone().into()),
            _ => Amount::Unknown(form),
        };
        Self { amount, run }
    }

    /// Where anything is unknown, every known number is rational.
    pub(super) fn form(&self) -> Form {
        match &self.amount {
            Amount::Unknown(form) => form.clone(),
            Amount::Known(number) => {
                number.as_rational().map(|number| (Unknown::Unit, number.clone())).into_iter().collect()
            }
        }
    }

    fn run_with(&self, other: &Self) -> Option<Rc<Run>> {
        self.run.clone().or_else(|| other.run.clone())
    }

    fn fail(&self, other: &Self, error: AlgorithmError) -> ! {
        match self.run_with(other) {
            Some(run) => run.abort(error),
            None => panic!("{error}"),
        }
    }

    fn combined(&self, sign: i32, other: &Self) -> Self {
        match (self.known(), other.known()) {
            (Some(a), Some(b)) => {
                Self { amount: Amount::Known(if sign > 0 { a + b } else { a - b }), run: self.run_with(other) }
            }
            _ => Self::of_form(self.form().plus(&sign.into(), &other.form()), self.run_with(other)),
        }
    }

    fn times(&self, other: &Self) -> Self {
        let scaled = |value: &Self, coefficient: &Real| {
            Self::of_form(
                Form::default().plus(coefficient.as_rational().unwrap_or(&Rational::ZERO), &value.form()),
                self.run_with(other),
            )
        };
        match (self.known(), other.known()) {
            (Some(a), Some(b)) => Self { amount: Amount::Known(a * b), run: self.run_with(other) },
            (Some(coefficient), None) => scaled(other, coefficient),
            (None, Some(coefficient)) => scaled(self, coefficient),
            (None, None) => self.fail(other, AlgorithmError::NotLinear),
        }
    }

    fn over(&self, other: &Self) -> Self {
        match other.known() {
            Some(divisor) if divisor.is_zero() => self.fail(other, AlgorithmError::Crashed("it divides by 0".into())),
            Some(divisor) => self.times(&Self { amount: Amount::Known(&Real::ONE / divisor), run: other.run.clone() }),
            None => self.fail(other, AlgorithmError::NotLinear),
        }
    }

    /// `answers` has the order that each answer to the branch stands for.
    fn order(&self, other: &Self, branch: fn(Form) -> Branch, answers: &[Ordering]) -> Ordering {
        let run = self.run_with(other);
        run.iter().for_each(|run| run.step());
        let known =
            |a: &Real, b: &Real| run.as_ref().map_or(a.compare(b).unwrap_or(Ordering::Equal), |run| run.order(a, b));
        if let (Some(a), Some(b)) = (self.known(), other.known()) {
            return known(a, b);
        }
        match (self.combined(-1, other).amount, &run) {
            (Amount::Known(difference), _) => known(&difference, &Real::ZERO),
            (Amount::Unknown(form), Some(run)) => answers[run.ask(branch(form))],
            (Amount::Unknown(_), None) => unreachable!("only a run gives out unknowns"),
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order(other, Branch::Sign, &[Ordering::Greater, Ordering::Equal, Ordering::Less])
    }
}

/// These four have two outcomes to follow, where `cmp` has three.
impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    fn gt(&self, other: &Self) -> bool {
        self.order(other, Branch::Positive, &[Ordering::Greater, Ordering::Less]).is_gt()
    }

    fn lt(&self, other: &Self) -> bool {
        other.gt(self)
    }

    fn ge(&self, other: &Self) -> bool {
        !other.gt(self)
    }

    fn le(&self, other: &Self) -> bool {
        !self.gt(other)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

impl<T: Into<Rational>> From<T> for Value {
    fn from(number: T) -> Self {
        Self { amount: Amount::Known(Real::from(number.into())), run: None }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<T: Into<Value>> $name<T> for Value {
            type Output = Value;

            fn $method(self, other: T) -> Value {
                let ($a, $b) = (&self, &other.into());
                $body
            }
        }

        impl $name<&Value> for &Value {
            type Output = Value;

            fn $method(self, $b: &Value) -> Value {
                let $a = self;
                $body
            }
        }
    };
}

operator!(Add, add, |a, b| a.combined(1, b));
operator!(Sub, sub, |a, b| a.combined(-1, b));
operator!(Mul, mul, |a, b| a.times(b));
operator!(Div, div, |a, b| a.over(b));

impl Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        Self::from(0) - self
    }
}

impl Sum for Value {
    fn sum<I: Iterator<Item = Self>>(values: I) -> Self {
        values.fold(Self::from(0), Add::add)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.amount {
            Amount::Known(number) => write!(f, "{number}"),
            Amount::Unknown(form) => {
                let terms: Vec<String> =
                    form.terms().iter().map(|(unknown, coefficient)| format!("{coefficient} {unknown}")).collect();
                f.write_str(&terms.join(" + "))
            }
        }
    }
}
