//! The ratio of a padded construction, and its limit as ε falls. `docs/open-problem.md` has the notation.

use itertools::Itertools;

use super::best_shot;
use crate::algorithm::Score;
use crate::claims::Halt;
use crate::generate::Core;
use crate::model::{Distribution, Expectations};
use crate::number::{Precision, Rational, Real};

/// Past this, the exact probabilities are too long to be of more use than their enclosures.
const MAX_EXACT_K: usize = 20;

/// The chosen team over the rival team, which the true ratio cannot exceed, and (1 - γ) k/(2k-1).
pub(super) fn ratio_and_limit(core: Core, k: usize, epsilon: &Rational) -> Result<(Real, Real), Halt> {
    let precision = if k <= MAX_EXACT_K { Precision::Exact } else { Precision::Machine };
    let (f, groups) = core.padded(k, epsilon)?;
    let (types, sizes): (Vec<Distribution>, Vec<usize>) = groups.into_iter().unzip();
    let (model, chosen) = (Expectations::new(&f, &types, precision), types.len() - 2);
    let scores = Score::Replication.of_everyone(&model, k, precision)?;
    let leads = |(own, rival): (&Real, &Real)| own.compare(rival).is_some_and(|order| order.is_gt());
    scores[..chosen].iter().cartesian_product(&scores[chosen..]).all(leads).then_some(()).ok_or(Halt::Undecided)?;
    let [own, rival] =
        [0..chosen, chosen..types.len()].map(|team| model.utility_of_groups(team.map(|i| (i, sizes[i]))));
    Ok((own? / rival?, (Real::ONE - gap(core, k, epsilon, precision)?) * best_shot::constant(k)))
}

/// γ: the mean score of the core less its utility.
fn gap(core: Core, k: usize, epsilon: &Rational, precision: Precision) -> Result<Real, Halt> {
    if core == Core::Concave {
        let at = |j: usize| {
            Real::fraction(k - j, k)
                * precision.relax(&Real::fraction(j, k)).pow(&Rational::new(k as i64, (k - j) as i64))
        };
        return Ok((1..k).map(at).fold(Real::ZERO, |most, gap| most.max(&gap)));
    }
    let (f, groups) = core.groups(k, epsilon);
    let (types, sizes): (Vec<Distribution>, Vec<usize>) = groups.into_iter().unzip();
    let model = Expectations::new(&f, &types, precision);
    let scores = Score::Replication.of_everyone(&model, k, precision)?;
    let mean: Real = scores.iter().zip(&sizes).map(|(score, &size)| score * Real::fraction(size, k)).sum();
    Ok(mean - model.utility_of_groups(sizes.into_iter().enumerate())?)
}
