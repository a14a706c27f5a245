//! The number that tunes a built-in algorithm.

use std::fmt;

use crate::number::Rational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    Epsilon(Rational),
    /// How many individuals a step draws.
    Sample(usize),
}

impl Default for Parameter {
    fn default() -> Self {
        Self::Epsilon(Rational::new(1, 4))
    }
}

impl Parameter {
    /// `None` for another name, or a value outside the range.
    pub(crate) fn named(name: &str, value: &Rational) -> Option<Self> {
        let is_small = (Rational::new(1, 100)..Rational::ONE).contains(value) && value.bits() <= 128;
        match name {
            "epsilon" => is_small.then(|| Self::Epsilon(value.clone())),
            "sample" => Some(Self::Sample(value.to_integer().filter(|size| (1..=100).contains(size))? as usize)),
            _ => None,
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        if let Self::Epsilon(_) = self { "epsilon" } else { "sample" }
    }

    pub(crate) fn value(&self) -> Rational {
        match self {
            Self::Epsilon(epsilon) => epsilon.clone(),
            Self::Sample(size) => (*size).into(),
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.name(), self.value())
    }
}
