//! Performances that take only the values in the table of one's own production function.

use super::nudge::Nudge;
use super::{Atoms, Choices};
use crate::model::Distribution;
use crate::number::Rational;

/// Of a large value, mostly about as small as makes it compete with the other values.
fn weight(choices: &mut Choices, values: &[Rational], value: &Rational) -> Rational {
    let other = choices.pick(values);
    match choices.below(3) {
        0 => Rational::new(choices.within(1..=5) as i64, 6),
        _ if other.is_positive() && other < value => {
            Rational::significant(((other / value).approx() / choices.within(1..=4) as f64).max(1e-7), 2)
        }
        _ => Rational::new(1, *choices.pick(&[2, 3, 4, 5, 10, 100])),
    }
}

pub(super) fn performance(choices: &mut Choices, values: &[Rational], shape: Atoms) -> Distribution {
    let (least, most) = match shape {
        Atoms::Bernoulli => (if choices.one_in(4) { choices.pick(values) } else { &values[0] }, 2),
        Atoms::UpTo(most) => (&values[choices.below(values.len()).min(choices.below(values.len()))], most),
    };
    let more = if shape == Atoms::Bernoulli && least.is_positive() {
        0
    } else {
        choices.below(most).max(usize::from(least.is_zero()))
    };
    let mut atoms = vec![(least.clone(), Rational::ONE)];
    for _ in 0..more {
        let value = choices.pick(values);
        let probability = weight(choices, values, value) * &atoms[0].1;
        atoms[0].1 = &atoms[0].1 - &probability;
        atoms.push((value.clone(), probability));
    }
    Distribution::from_weights(atoms)
}

/// Values with their weights, after one small change.
pub(super) fn reshape(
    old: &Distribution,
    values: &[Rational],
    choices: &mut Choices,
) -> Option<Vec<(Rational, Rational)>> {
    let (mut atoms, one) = (old.atoms().to_vec(), choices.below(old.atoms().len()));
    let place = values.binary_search(&atoms[one].0).ok()?;
    let near = values.get(if choices.one_in(2) { place + 1 } else { place.checked_sub(1)? })?.clone();
    match choices.below(10) {
        0..=4 if atoms.len() > 1 => atoms[one].1 = Nudge::draw(choices).apply(&atoms[one].1),
        // A longer or a shorter shot with the same mean.
        5 if near.is_positive() => atoms[one] = (near.clone(), &atoms[one].1 * &atoms[one].0 / near),
        6 => atoms[one].0 = near,
        7 if atoms.len() > 1 => drop(atoms.remove(one)),
        _ => {
            let value = choices.pick(values);
            atoms.push((value.clone(), Nudge::draw(choices).apply(&weight(choices, values, value))));
        }
    }
    Some(atoms)
}
