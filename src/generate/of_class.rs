//! Functions of a class, with a curvature or a diminishing-returns ratio, and problems of welfare.
//!
//! They are made from draws, so a search that steers and shrinks them never leaves the class.

use itertools::Itertools;

use super::space::{CostKind, Functions, Narrowing, Space, SpaceError, UtilityKind};
use super::{Choices, Draw, cost};
use crate::kernel::Setting;
use crate::language::FunctionClass::{Coverage, Modular, Monotone, Polymatroid, Subadditive, Submodular, Symmetric};
use crate::model::limit::MAX_OWN_INDIVIDUALS;
use crate::model::{Constraint, Cost, Instance, Utility};
use crate::number::Rational;

/// Each function is a table, whose values take longer to work out than the rest of a case.
const MAX_TABULATED: usize = 12;

impl Setting {
    pub(crate) fn functions(&self) -> Functions {
        let Self { class, curvature, dr_ratio, agents, .. } = self.clone();
        Functions { class, curvature, dr_ratio, agents: agents.map(|count| [count; 2]) }
    }
}

impl Space {
    /// Narrows to the individuals, the constraint, the rivals, the agents and the functions of a setting.
    ///
    /// ```
    /// use teamcheck::{Conjecture, Outcome, Search, Setting, Space};
    ///
    /// let matchings = Setting::feasible(3, |edges| !edges.contains(1) || edges.len() == 1)?;
    /// let search = Search::new().space(Space::submodular().within(&matchings)?).cases(2_000);
    /// assert_eq!(search.run(&Conjecture::new("u(greedy) >= 0.6 * u(opt)")?)?.outcome(), Outcome::Refuted);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn within(self, setting: &Setting) -> Result<Self, SpaceError> {
        let flags = match setting.agents {
            Some(_) => Narrowing { n: Some(setting.items()..=setting.items()), ..Narrowing::default() },
            None => Narrowing { constraint: Some((setting.n, setting.constraint.clone())), ..Narrowing::default() },
        };
        Self { against: setting.against.clone(), ..self.narrow(&flags)? }.of_class(setting.functions())
    }

    /// The default, the polymatroids with no agents, leaves the space as it is.
    pub(crate) fn of_class(self, mut functions: Functions) -> Result<Self, SpaceError> {
        if functions == Functions::default() {
            return Ok(self);
        }
        let has_chosen_agents = functions.agents.is_some();
        functions.agents = functions.agents.or(self.functions.as_ref().and_then(|own| own.agents));
        let (Functions { class, curvature, dr_ratio, agents }, least) = (functions.clone(), *self.n.start());
        let setting =
            Setting { class, curvature, dr_ratio, agents: agents.map(|[count, _]| count), ..Setting::unconstrained(1) };
        setting.validate_class().map_err(|error| SpaceError(error.to_string()))?;
        let most = if self.n_is_chosen { *self.n.end() } else { least };
        Err(SpaceError(match (functions.families(), setting.agents) {
            _ if self.own.is_some() => {
                "a family or a custom space makes its own functions, so it takes no class or agents".into()
            }
            (Some(utilities), _) => return Ok(Self { utilities, ..self }),
            _ if has_chosen_agents && (self.constraint.is_some() || self.k_is_chosen) => {
                "agents go with no k and no constraint".into()
            }
            (_, Some(count)) if !(1..=MAX_OWN_INDIVIDUALS).contains(&count.saturating_mul(most)) => {
                format!("n times the number of agents must be from 1 to {MAX_OWN_INDIVIDUALS}")
            }
            _ if most > MAX_TABULATED => {
                format!("for this class, curvature or ratio, n may be at most {MAX_TABULATED}")
            }
            _ if has_chosen_agents && !self.n_is_chosen => {
                return Ok(Self { n: 1..=4, functions: Some(functions), ..self });
            }
            _ => return Ok(Self { functions: Some(functions), ..self }),
        }))
    }
}

impl Functions {
    /// The families of the ordinary generators that have all these functions and no others, if there are any.
    fn families(&self) -> Option<Vec<UtilityKind>> {
        (*self == Self { class: self.class, ..Self::default() }).then_some(())?;
        match self.class {
            Modular => Some(vec![UtilityKind::Modular]),
            Coverage => Some(vec![UtilityKind::Coverage]),
            Submodular => Some(vec![UtilityKind::Cut, UtilityKind::NonMonotone, UtilityKind::NonMonotone]),
            _ => None,
        }
    }

    /// One term of the sum, by bit mask. Most depend only on how many of some owners a team has.
    fn part(&self, n: usize, draw: &mut Draw) -> Vec<Rational> {
        let owners: usize = (0..n).map(|i| (draw.integer(0, 1) as usize) << i).sum();
        let (cap, is_usual) = (draw.integer(1, n as i64) as usize, *draw.choice(&[true, false]));
        let (size, first) = (owners.count_ones() as usize, owners & owners.wrapping_neg());
        let value = |mask: usize| {
            let count = (mask & owners).count_ones() as usize;
            Rational::from(match (self.class, &self.dr_ratio) {
                (Modular, _) => count,
                (Symmetric, _) => count.min(size - count).min(cap),
                (class, _) if is_usual || class == Coverage => count.min(1),
                (_, Some(ratio)) => {
                    return ratio * Rational::from(count.min(cap)) + Rational::from(count.saturating_sub(cap));
                }
                (Subadditive, _) => count.div_ceil(cap),
                // A directed cut, or a constant.
                (Submodular, _) if self.curvature.is_none() && cap % 2 == 1 => {
                    usize::from(mask & first == 0 && (size < 2 || count > 0))
                }
                (Monotone, _) if cap == 1 => 1,
                _ => count.min(cap),
            })
        };
        (0..1 << n).map(value).collect()
    }

    fn sum(&self, n: usize, draw: &mut Draw) -> Vec<Rational> {
        (0..draw.integer(1, 2 * n as i64 + 1)).fold(vec![Rational::ZERO; 1 << n], |sum, _| {
            let weight = draw.fraction(0, 12);
            sum.into_iter().zip(self.part(n, draw)).map(|(sum, value)| sum + value * &weight).collect()
        })
    }

    /// The values of one function on n individuals, by bit mask.
    pub(crate) fn table(&self, n: usize, draw: &mut Draw) -> Vec<Rational> {
        let mut values = self.sum(n, draw);
        if self.class == Subadditive && *draw.choice(&[false, true]) {
            values = values.into_iter().zip(self.sum(n, draw)).map(|(one, other)| one.max(other)).collect();
        }
        let Some(curvature) = &self.curvature else { return values };
        let modular = |mask: usize| {
            (0..n).filter(|i| mask >> i & 1 == 1).map(|i| &values[1 << i] - &values[0]).sum::<Rational>() + &values[0]
        };
        (0..1 << n).map(|mask| curvature * &values[mask] + (Rational::ONE - curvature) * modular(mask)).collect()
    }

    pub(super) fn instance(&self, space: &Space, draw: &mut Draw) -> Instance {
        let mut within = |least: usize, most: usize| draw.integer(least.min(most) as i64, most as i64) as usize;
        let agents = self.agents.map(|[least, most]| within(least, most));
        let most = agents.map_or(MAX_TABULATED, |count| MAX_OWN_INDIVIDUALS / count);
        let least = if agents.is_some() { *space.n.start() } else { space.fewest_individuals() };
        let n = within(least, most.min(*space.n.end()));
        let k = within(*space.k.start(), n.max(*space.k.start()).min(*space.k.end()));
        let class = match space.utilities[..] {
            [UtilityKind::Modular] if self.class == Polymatroid => Modular,
            [UtilityKind::Coverage] if self.class == Polymatroid => Coverage,
            _ => self.class,
        };
        let mut function = || Utility::plainest(Self { class, ..self.clone() }.table(n, draw));
        if let Some(count) = agents {
            let utility = Utility::Agents((0..count).map(|_| function()).collect_vec());
            return Instance::new(utility, (Constraint::one_agent_each(n, count), Cost::Zero));
        }
        let utility = function();
        let costs = match &space.constraint {
            Some(chosen) => (chosen.clone(), Cost::Zero),
            None if space.costs == [CostKind::Cardinality] => (Constraint::Cardinality(k), Cost::Zero),
            None => cost::cost(&mut Choices::from_seed(draw.integer(0, 1 << 20) as u64), space, &utility, k.min(n)),
        };
        Instance { against: space.against.clone(), ..Instance::new(utility, costs) }
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::language::FunctionClass;
    use crate::linear::Unknown;

    #[test]
    fn each_function_is_in_its_class_and_some_are_in_no_smaller_one() {
        let (free, half) = (Setting::unconstrained(4), Rational::new(1, 2));
        let is_in = |setting: &Setting, values: &[Rational]| {
            let at = |unknown: &Unknown| {
                if let Unknown::Utility(mask) = unknown { values[*mask].clone() } else { Rational::ZERO }
            };
            !values.iter().any(Rational::is_negative)
                && (values[0].is_zero() || !setting.class.is_normalised())
                && setting.inequalities().all(|(_, form)| !form.at(at).is_negative())
        };
        let plain = FunctionClass::NAMES.map(|(_, class)| free.clone().class(class));
        for (setting, is_curved) in
            iproduct!(plain.into_iter().chain([free.clone().dr_ratio(half.clone())]), [false, true])
        {
            let setting = if is_curved { setting.curvature(half.clone()) } else { setting };
            if setting.validate(None).is_ok() {
                let tables = (0..60).map(|seed| setting.functions().table(4, &mut Draw::seeded(seed))).collect_vec();
                assert!(tables.iter().all(|values| is_in(&setting, values)), "{setting}");
                let is_larger = setting.class > Polymatroid || setting.dr_ratio.is_some();
                assert!(is_curved || tables.iter().any(|values| !is_in(&free, values)) == is_larger, "{setting}");
            }
        }
    }
}
