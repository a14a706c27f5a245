//! Stochastic models: sure things, long shots and mixtures, on one scale so that their scores compete.

use super::palette::{Palette, people};
use super::{Atoms, Choices, ProductionKind, Space, listed};
use crate::model::{Distribution, Layers, Production, Transform, Utility};
use crate::number::{Rational, binomial};

pub(super) fn model(choices: &mut Choices, space: &Space, n: usize, k: usize) -> Utility {
    let kind = choices.pick(&space.productions);
    let palette = Palette::draw(choices);
    let typical = palette.number(choices);
    let production = match kind {
        ProductionKind::BestShot => Production::BestShot,
        ProductionKind::Top(m) => Production::TopM(m.unwrap_or_else(|| choices.within(1..=k))),
        ProductionKind::Ces(exponents) => Production::Ces(choices.pick(exponents).clone()),
        ProductionKind::Sum => Production::Total(Transform::Identity),
        ProductionKind::SquareRoot => Production::Total(Transform::square_root()),
        ProductionKind::Cap => Production::Total(Transform::Cap(Rational::ONE)),
        ProductionKind::Concave => Production::Total(concave(choices, &typical)),
        ProductionKind::Success => Production::Success(probability(choices, &typical)),
        ProductionKind::Layered => Production::Layered(layers(choices, k)),
        ProductionKind::Own(f) => Production::Own(f.clone()),
    };
    // Under min(x, 1), values matter only if it takes several to reach 1.
    let unit = if *kind == ProductionKind::Cap {
        (typical * Rational::from(choices.within(1..=4 * k))).recip()
    } else if *kind == ProductionKind::Layered {
        Rational::from(choices.within(1..=2)) / typical
    } else {
        Rational::ONE
    };
    let nobody = Distribution::certain(Rational::ZERO);
    let mut individuals = people(choices, n, nobody, |choices| match kind {
        ProductionKind::Own(f) => listed::performance(choices, &f.table().performances, space.atoms),
        _ => performance(choices, palette, &unit, space.atoms, k),
    });
    // A few types, each many times over.
    let types = match () {
        () if has_too_many_teams(choices, n, k) => (2..n).find(|_| !choices.one_in(4)).unwrap_or(n),
        () if choices.one_in(3) => choices.within(2..=3).min(n),
        () => n,
    };
    (types..n).for_each(|i| individuals[i] = individuals[i % types].clone());
    Utility::Stochastic { production, individuals }
}

/// The more teams there are, the more seldom is everyone different, since such a case would take most of the time.
fn has_too_many_teams(choices: &mut Choices, n: usize, k: usize) -> bool {
    const FEW_TEAMS: f64 = 70.0;
    let teams = binomial(n, k);
    teams > FEW_TEAMS && choices.uniform() >= (FEW_TEAMS / teams).powi(2)
}

fn performance(
    choices: &mut Choices,
    palette: Palette,
    unit: &Rational,
    atoms_allowed: Atoms,
    k: usize,
) -> Distribution {
    let value = palette.number(choices) * unit;
    let shapes = if atoms_allowed == Atoms::Bernoulli { 4 } else { 7 };
    match choices.below(shapes) {
        0 => Distribution::certain(value),
        1 => Distribution::bernoulli(value, Rational::new(choices.within(1..=5) as i64, 6)),
        shape @ (2 | 3) => {
            // A long shot whose mean, or whose mean over k tries, is the drawn value.
            let odds = Rational::from(*choices.pick(&[2, 3, 4, 5, 10, 100, 1000]));
            let tries = if shape == 2 { 1 } else { k };
            Distribution::bernoulli(value * &odds / Rational::from(tries), odds.recip())
        }
        shape => {
            let low = if choices.one_in(2) { Rational::ZERO } else { palette.number(choices) * unit };
            let mut atoms = vec![(low, choices.within(1..=9).into()), (value, choices.within(1..=3).into())];
            let more = match atoms_allowed {
                Atoms::UpTo(most) if shape > 4 && most > 3 => choices.within(1..=most - 2),
                _ => usize::from(shape > 4),
            };
            for _ in 0..more {
                atoms.push((palette.number(choices) * unit * Rational::from(choices.within(1..=5)), Rational::ONE));
            }
            Distribution::from_weights(atoms)
        }
    }
}

/// A concave g that bends at a few times `unit`.
pub(super) fn concave(choices: &mut Choices, unit: &Rational) -> Transform {
    match choices.below(6) {
        0 => Transform::Cap(unit * Rational::from(choices.within(1..=4))),
        1 => Transform::Power(Rational::new(choices.within(1..=3) as i64, *choices.pick(&[3, 4, 6]))),
        _ => {
            let (mut x, mut y, mut slope) = (Rational::ZERO, Rational::ZERO, choices.within(1..=6));
            let mut points = vec![(x.clone(), y.clone())];
            for _ in 0..choices.within(1..=3) {
                let width = unit * Rational::from(choices.within(1..=3));
                (y, x, slope) = (y + &width * Rational::from(slope), x + width, choices.within(0..=slope));
                points.push((x.clone(), y.clone()));
            }
            Transform::PiecewiseLinear(points)
        }
    }
}

/// Layers that a team of k can about fill.
fn layers(choices: &mut Choices, k: usize) -> Layers {
    let count = choices.within(1..=3);
    Layers::new((0..count).map(|_| Rational::new(choices.within(3..=2 * k + 2) as i64, 2)).collect())
}

/// A g from 0 to 1, of any shape.
fn probability(choices: &mut Choices, unit: &Rational) -> Transform {
    if choices.one_in(2) {
        return Transform::Threshold(unit.clone());
    }
    let mut tenths = [choices.below(2) * choices.below(4), choices.within(1..=10), choices.within(1..=10)];
    tenths.sort_unstable();
    let point = |(step, tenths): (usize, usize)| (unit * Rational::from(step * step), Rational::new(tenths as i64, 10));
    Transform::PiecewiseLinear(tenths.into_iter().enumerate().map(point).collect())
}
