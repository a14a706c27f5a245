//! The search and the certificates, which share no code, must agree on each algorithm's worst case.

use crate::algorithm::{CATALOGUE, Entry, Needs};
use crate::claims::{Case, Claim, Halt};
use crate::generate::{Functions, Narrowing, Space};
use crate::kernel::Setting;
use crate::language::FunctionClass::Submodular;
use crate::number::Rational;
use crate::paper::guarantees::reaches;
use crate::proof::algorithm::WorstCaseSearch;
use crate::search::{Outcome, Search, Strategy};

struct Reaches(&'static Entry, Rational);

impl Claim for Reaches {
    fn id(&self) -> &str {
        self.0.name
    }

    fn space(&self) -> Space {
        Space::for_algorithm(self.0.needs)
    }

    fn test(&self, case: &Case) -> Result<(), Halt> {
        reaches(case, self.0.name, |_| Ok(self.1.clone().into()))
    }
}

#[test]
#[ignore = "slow, so left to CI"]
fn guided_search_never_goes_below_a_certified_ratio_and_refutes_one_that_is_2_percent_higher() {
    let disagrees = |entry: &&'static Entry| {
        let setting = match entry.needs {
            Needs::AnyConstraint => Setting::groups(&[2, 2]),
            Needs::Bound | Needs::Prices => Setting::cardinality(4, 2),
            Needs::Budget => Setting::knapsack([2, 3, 4, 5], 7),
            Needs::Nothing => Setting::unconstrained(3).class(Submodular),
            Needs::Agents => Setting::agents(2, 2),
        };
        let ratio = WorstCaseSearch::new(&setting).run_named(entry.name).unwrap().ratio().clone();
        let agents = Functions { agents: setting.agents.map(|count| [count; 2]), ..Functions::default() };
        let narrowing = match entry.needs {
            Needs::Prices => Narrowing { n: Some(4..=4), k: Some(2..=2), ..Narrowing::default() },
            Needs::Agents => Narrowing { n: Some(2..=2), ..Narrowing::default() },
            _ => Narrowing { constraint: Some((setting.n, setting.constraint)), ..Narrowing::default() },
        };
        let search = Search::new()
            .strategy(Strategy::Guided)
            .space(Reaches(entry, ratio.clone()).space().narrow(&narrowing).unwrap().of_class(agents).unwrap());
        let outcome =
            |ratio: Rational, cases: u64| search.clone().cases(cases).run(&Reaches(entry, ratio)).unwrap().outcome();
        [outcome(ratio.clone(), 10_000), outcome(ratio * Rational::new(51, 50), 600_000)]
            != [Outcome::Held, Outcome::Refuted]
    };
    // Its probabilities depend on the function, so it has no certified ratio.
    let is_linear = |entry: &&Entry| entry.name != "random-double-greedy";
    assert_eq!(
        CATALOGUE.iter().filter(is_linear).filter(disagrees).map(|entry| entry.name).collect::<Vec<_>>(),
        [""; 0]
    );
}
