//! A built-in algorithm, and the problems that it takes.

use std::fmt;

use crate::algorithm::{Algorithm, Parameter, Problem};
use crate::model::{Constraint, Cost, Instance, Team};
use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Needs {
    AnyConstraint,
    Bound,
    Budget,
    Prices,
    Nothing,
    Agents,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) name: &'static str,
    pub(crate) needs: Needs,
    pub(crate) does: &'static str,
    pub(crate) guarantee: &'static str,
    pub(crate) source: &'static str,
    /// It takes one of these.
    pub(crate) parameters: &'static [&'static str],
    pub(super) select: fn(&Problem) -> Team,
}

/// A built-in algorithm, with its parameter if it has one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tuned {
    pub(crate) entry: &'static Entry,
    pub(crate) parameter: Option<Parameter>,
}

impl Needs {
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::AnyConstraint => "any constraint",
            Self::Bound => "a cardinality bound",
            Self::Budget => "sizes and a budget",
            Self::Prices => "prices or a cardinality bound",
            Self::Nothing => "no constraint",
            Self::Agents => "agents",
        }
    }
}

impl Entry {
    /// Why it does not apply under this instance's constraint and cost.
    pub(crate) fn objection(&self, instance: &Instance) -> Option<String> {
        let is_free = |size: usize| instance.cost_at(size).is_some_and(|cost| cost.is_zero());
        let applies = match self.needs {
            _ if instance.utility.agents().is_some() => self.needs == Needs::Agents,
            Needs::Agents => false,
            Needs::AnyConstraint => instance.is_free_of_cost(),
            Needs::Bound => instance.cardinality().is_some(),
            Needs::Budget => matches!(instance.constraint, Constraint::Knapsack { .. }),
            Needs::Prices => instance.cardinality().is_some() || matches!(instance.cost, Cost::Prices(_)),
            Needs::Nothing => instance.counts_heads() && (0..=instance.individuals()).all(is_free),
        };
        (!applies).then(|| match instance.utility.agents() {
            Some(_) => format!("{} takes no agents; `teamcheck algorithms` lists those that do", self.name),
            None => format!("{} needs {}", self.name, self.needs.in_words()),
        })
    }

    pub(crate) fn by_default(&'static self) -> Tuned {
        Tuned { entry: self, parameter: (!self.parameters.is_empty()).then(Parameter::default) }
    }

    /// `None` unless it has this parameter, and the value is in its range.
    pub(crate) fn tuned(&'static self, name: &str, value: &Rational) -> Option<Tuned> {
        let parameter = Parameter::named(name, value).filter(|_| self.parameters.contains(&name))?;
        Some(Tuned { entry: self, parameter: Some(parameter) })
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Algorithm for Entry {
    fn name(&self) -> &str {
        self.name
    }

    fn select(&self, problem: &Problem) -> Team {
        (self.select)(problem)
    }

    fn is_steady(&self) -> bool {
        true
    }
}

impl Algorithm for Tuned {
    fn name(&self) -> &str {
        self.entry.name
    }

    fn select(&self, problem: &Problem) -> Team {
        problem.0.parameter.replace(self.parameter.clone());
        self.entry.select(problem)
    }

    fn is_steady(&self) -> bool {
        true
    }
}

impl fmt::Display for Tuned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.entry.name)?;
        self.parameter.iter().try_for_each(|parameter| write!(f, " with {parameter}"))
    }
}

impl Problem {
    pub(super) fn parameter(&self) -> Parameter {
        self.0.parameter.borrow().clone().unwrap_or_default()
    }
}
