//! A production function of one's own: the layered function of `docs/open-problem.md`, on whole numbers.

use teamcheck::{Conjecture, ProductionFunction, Rational, Search, Space, claim};

fn layered(performances: &[Rational]) -> Rational {
    let mut missed = Rational::ONE;
    for (layer, capacity) in [(1, 3), (2, 2), (3, 1)] {
        let count = performances.iter().filter(|x| **x >= Rational::from(layer)).count() as i64;
        if count > 0 {
            missed = missed * Rational::new((capacity - 1) * (capacity + 1 - count).max(0), capacity * capacity);
        }
    }
    let beyond = performances.iter().map(|x| (x - Rational::from(3)).max(Rational::ZERO));
    Rational::ONE - missed + beyond.sum::<Rational>()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let f = ProductionFunction::from_fn([1, 2, 3, 1000].map(Rational::from), 8, layered)?;
    println!("{f}");

    let search = Search::new().space(Space::stochastic().own_production(&f)?).cases(5_000);
    let theorem = search.run(claim("whole-class-replication").ok_or("no such claim")?)?;
    println!("The bound for the whole class {} on {} cases", theorem.outcome(), theorem.decided());

    let guess = search.run(&Conjecture::new("u(replication) >= 0.7 * u(opt)")?)?;
    println!("A ratio of 0.7 is {}", guess.outcome());
    Ok(())
}
