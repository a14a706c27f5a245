//! The built-in algorithms, a file for each.

mod density_greedy;
mod density_or_single;
mod distorted_greedy;
mod double_greedy;
mod entry;
mod greedy;
mod greedy_plus_max;
mod lazy_greedy;
mod local_search;
mod random_double_greedy;
mod random_greedy;
mod random_greedy_padded;
mod random_set;
mod reverse_greedy;
mod sieve_streaming;
mod singletons;
mod stochastic_greedy;
mod threshold_greedy;
mod welfare_greedy;
mod welfare_greedy_random;

pub(crate) use entry::{Entry, Needs, Tuned};

use crate::model::{InputError, quote};
use crate::number::Rational;

pub(crate) static CATALOGUE: [Entry; 19] = [
    greedy::ENTRY,
    singletons::ENTRY,
    reverse_greedy::ENTRY,
    local_search::ENTRY,
    random_greedy::ENTRY,
    random_greedy_padded::ENTRY,
    density_greedy::ENTRY,
    density_or_single::ENTRY,
    greedy_plus_max::ENTRY,
    distorted_greedy::ENTRY,
    double_greedy::ENTRY,
    random_set::ENTRY,
    lazy_greedy::ENTRY,
    threshold_greedy::ENTRY,
    stochastic_greedy::ENTRY,
    sieve_streaming::ENTRY,
    random_double_greedy::ENTRY,
    welfare_greedy::ENTRY,
    welfare_greedy_random::ENTRY,
];

impl Entry {
    /// Underscores do for hyphens.
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        let name = name.replace('_', "-");
        CATALOGUE.iter().find(|entry| entry.name == name)
    }
}

impl Tuned {
    /// With no parameter, it has the default.
    pub(crate) fn named(name: &str, parameter: Option<(&str, &Rational)>) -> Result<Self, InputError> {
        let unknown =
            || InputError::new(format!("there is no algorithm called {name:?}; `teamcheck algorithms` lists them"));
        let entry = Entry::named(name).ok_or_else(unknown)?;
        let Some((key, value)) = parameter else { return Ok(entry.by_default()) };
        entry.tuned(key, value).ok_or_else(|| {
            InputError::new(match key {
                _ if !entry.parameters.contains(&key) => format!("{} has no parameter {}", entry.name, quote(key)),
                "sample" => format!("sample must be a whole number from 1 to 100, but is {value}"),
                _ => format!("epsilon must be at least 1/100 and below 1, with at most 128 bits, but is {value}"),
            })
        })
    }
}
