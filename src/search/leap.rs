//! A long move against any algorithm whose comparisons are linear.
//!
//! With the constraint, the algorithm's path and a rival team fixed, the worst utility is an LP. A short walk changes
//! those three, and lets the LP judge each change.

use itertools::Itertools;

use super::path::{Guide, Path};
use super::path_program::PathProgram;
use crate::algorithm::Algorithm;
use crate::generate::{Choices, Space, UtilityKind, change_cost};
use crate::kernel::Setting;
use crate::language::FunctionClass;
use crate::model::{Constraint, Cost, Evaluator, Instance, Team};
use crate::number::{Precision, Rational};

/// How much higher a ratio the walk typically accepts.
const TEMPERATURE: f64 = 1e-3;

/// Sizes are found by small steps, and so take this many times as many.
const STEPS_FOR_SIZES: u64 = 8;

/// All that fixes an LP. The rival is a bit mask.
type Layout = (Setting, Path, usize);

#[derive(Clone)]
struct Position {
    setting: Setting,
    path: Path,
    rival: usize,
    guide: Guide,
    ratio: f64,
}

/// The worst instance that so many LPs find from this one. It has as many individuals, and the same kind of constraint.
pub(super) fn against(
    algorithm: &dyn Algorithm,
    instance: &Instance,
    space: &Space,
    steps: u64,
    choices: &mut Choices,
) -> Option<Instance> {
    let n = Some(instance.individuals()).filter(|&n| {
        n > 1 && matches!(instance.cost, Cost::Zero | Cost::Prices(_)) && instance.utility.agents().is_none()
    })?;
    let families = space.utilities.iter().copied().filter(|&family| PathProgram::suits(family, n)).collect_vec();
    let family = *families.get(choices.below(families.len()))?;
    let class = if family == UtilityKind::NonMonotone { FunctionClass::Submodular } else { FunctionClass::Polymatroid };
    let (has_prices, against) = (instance.cost != Cost::Zero, instance.against.clone());
    let setting = Setting { class, has_prices, against, ..Setting::new(n, instance.constraint.clone()) };
    let (own, mut program) = (guide_of(instance)?, PathProgram::new(family, &setting));
    // A free walk soon ends on the simplest bad path. One that holds a random path can reach that path's worst sizes.
    let holds_path =
        space.constraint.is_none() && matches!(setting.constraint, Constraint::Knapsack { .. }) && !choices.one_in(3);
    let (mut current, mut best) = (None::<Position>, None::<Position>);
    for step in 0..steps * if holds_path { STEPS_FOR_SIZES } else { 1 } {
        let (setting, path, rival) = match &current {
            Some(current) if holds_path => {
                let next = resize(algorithm, current, space, choices);
                let Some(next) = next.filter(|(_, path, _)| path.is_like(&current.path)) else { continue };
                next
            }
            Some(current) if step > steps / 8 => change(algorithm, current, space, choices)?,
            _ if holds_path => fresh_knapsack(algorithm, &setting, choices)?,
            _ => {
                let guide = if choices.one_in(3) { level(&setting) } else { own.clone() };
                let path = Path::trace(algorithm, &setting, &Path::default(), disturbed(&guide, choices))?;
                (setting.clone(), path.clone(), rival(&setting, &path, &guide, choices)?)
            }
        };
        let Some((ratio, guide)) = program.estimate(&setting, &path, rival) else { continue };
        let allowance = -TEMPERATURE * libm::log1p(-choices.uniform());
        if current.as_ref().is_none_or(|current| ratio <= current.ratio + allowance) {
            current = Some(Position { setting, path, rival, guide, ratio });
            if best.as_ref().is_none_or(|best| ratio < best.ratio - 1e-9) {
                best.clone_from(&current);
            }
        }
    }
    let Position { setting, path, rival, .. } = best?;
    program.instance(&setting, &path, rival)
}

/// The least budget that the rival fits leaves the algorithm least room.
fn fit_budget(setting: &mut Setting, rival: usize) {
    if let Constraint::Knapsack { sizes, budget } = &mut setting.constraint {
        *budget = Team::from_mask(rival).members().map(|i| &sizes[i]).sum();
    }
}

/// Of a few random sizes, rivals and paths, those where the algorithm takes least of the rival.
fn fresh_knapsack(algorithm: &dyn Algorithm, setting: &Setting, choices: &mut Choices) -> Option<Layout> {
    let mut one = || {
        let sizes = (0..setting.n).map(|_| choices.within(1..=100).into()).collect();
        let mut setting =
            Setting { constraint: Constraint::Knapsack { sizes, budget: Rational::ZERO }, ..setting.clone() };
        let rival = (1 << choices.within(1..=setting.n - 1)) - 1;
        fit_budget(&mut setting, rival);
        let path = Path::trace(algorithm, &setting, &Path::default(), disturbed(&level(&setting), choices))?;
        Some((setting, path, rival))
    };
    (0..4).map_while(|_| one()).max_by_key(|(_, path, rival)| {
        path.lottery.iter().map(|(team, _)| (team.mask() & !rival).count_ones()).sum::<u32>()
    })
}

/// Another constraint, with the same answers for as long as they fit, and the same rival if it is still feasible.
fn resize(algorithm: &dyn Algorithm, old: &Position, space: &Space, choices: &mut Choices) -> Option<Layout> {
    let mut changes = (0..8).filter_map(|_| {
        let mut frame = old.setting.frame();
        change_cost(&mut frame, space, choices).map(|()| frame.constraint)
    });
    let constraint = changes.find(|new| *new != old.setting.constraint).unwrap_or(old.setting.constraint.clone());
    let mut setting = Setting { constraint, ..old.setting.clone() };
    if !choices.one_in(8) {
        fit_budget(&mut setting, old.rival);
    }
    let path = Path::trace(algorithm, &setting, &old.path, disturbed(&old.guide, choices))?;
    let stays = setting.constraint.allows(&Team::from_mask(old.rival));
    let rival = if stays { old.rival } else { rival(&setting, &path, &old.guide, choices)? };
    Some((setting, path, rival))
}

/// Another constraint, another way to break the ties, or another rival.
fn change(algorithm: &dyn Algorithm, old: &Position, space: &Space, choices: &mut Choices) -> Option<Layout> {
    let Position { setting, guide, .. } = old;
    let is_movable = matches!(setting.constraint, Constraint::Knapsack { .. } | Constraint::Partition { .. });
    if is_movable && space.constraint.is_none() && !choices.one_in(4) {
        return resize(algorithm, old, space, choices);
    }
    let kind = choices.below(6);
    let path = match kind {
        0 | 1 => old.path.clone(),
        _ => Path::trace(algorithm, setting, &Path::default(), disturbed(guide, choices))?,
    };
    let rival = if kind > 2 { old.rival } else { rival(setting, &path, guide, choices)? };
    Some((setting.clone(), path, rival))
}

/// The guide's best team, or one with few of the algorithm's members, or any.
fn rival(setting: &Setting, path: &Path, guide: &Guide, choices: &mut Choices) -> Option<usize> {
    let (mut rivals, kind) = (setting.rivals(), choices.below(5));
    choices.shuffle(&mut rivals);
    let shared = |rival: usize| path.lottery.iter().map(|(team, _)| (team.mask() & rival).count_ones()).sum::<u32>();
    let merit = |&rival: &usize| match kind {
        0 | 1 => (guide.utilities[rival] * 1e6).round(),
        2 | 3 => f64::from(rival.count_ones()) - 2.0 * f64::from(shared(rival)),
        _ => 0.0,
    };
    rivals.into_iter().max_by(|a, b| merit(a).total_cmp(&merit(b)))
}

/// The instance's own values, with 1 as the greatest.
fn guide_of(instance: &Instance) -> Option<Guide> {
    let (evaluator, n) = (Evaluator::new(instance, Precision::Machine), instance.individuals());
    let value = |mask: usize| evaluator.utility(&Team::from_mask(mask)).ok().map(|value| value.approx());
    let utilities: Vec<f64> = (0..1 << n).map(value).collect::<Option<_>>()?;
    let unit = utilities.iter().copied().fold(1e-300, f64::max).recip();
    let price = |i: usize| instance.cost.of(&Team::from_iter([i])).map_or(0.0, |price| price.approx() * unit);
    Some(Guide {
        utilities: utilities.iter().map(|value| value * unit).collect(),
        prices: (0..n).map(price).collect(),
        unit,
    })
}

/// A function on which most comparisons tie: each individual is worth its size.
fn level(setting: &Setting) -> Guide {
    let size =
        |i: usize| if let Constraint::Knapsack { sizes, .. } = &setting.constraint { sizes[i].approx() } else { 1.0 };
    let total = |mask: usize| Team::from_mask(mask).members().map(size).sum::<f64>();
    let whole = if setting.class.is_monotone() { total((1 << setting.n) - 1).max(1e-300) } else { f64::INFINITY };
    Guide {
        utilities: (0..1 << setting.n).map(|mask| total(mask) / whole).collect(),
        prices: vec![0.0; setting.n],
        unit: 1.0,
    }
}

/// With noise of a random size, which breaks ties and near ties in any way.
fn disturbed(guide: &Guide, choices: &mut Choices) -> Guide {
    let size = libm::exp10(-4.0 + 3.5 * choices.uniform().powi(2));
    let mut noisy = |values: &[f64]| values.iter().map(|value| value + size * (choices.uniform() - 0.5)).collect();
    Guide { utilities: noisy(&guide.utilities), prices: noisy(&guide.prices), unit: guide.unit }
}
