//! A claim of one's own: is the best single individual always worth half of greedy's team?

use teamcheck::{Case, Claim, Halt, Note, Real, Search, Space, Team};

struct OneIsWorthHalf;

impl Claim for OneIsWorthHalf {
    fn id(&self) -> &str {
        "one-is-worth-half"
    }

    fn space(&self) -> Space {
        Space::submodular()
    }

    fn test(&self, case: &Case) -> Result<(), Halt> {
        case.require_submodular()?;
        let mut best = Real::from(0);
        for individual in 0..case.instance().individuals() {
            best = best.max(&case.utility(&Team::default().with(individual))?);
        }
        for greedy in case.greedy()? {
            case.at_least(&(&best * Real::from(2)), greedy.utility(), || {
                Note::new("twice the best individual").team("greedy", greedy.team())
            });
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let summary = Search::new().cases(10_000).run(&OneIsWorthHalf)?;
    let smallest = summary.counterexample().ok_or("it held")?;
    println!("{} by {}", summary.outcome(), smallest.instance().to_json());
    Ok(())
}
