//! The families of utility functions.

use itertools::Itertools;

use super::{Counts, Distribution, Expectations, Production, Team, TooLarge, Transform, rank};
use crate::number::{Precision, Rational, Real};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Utility {
    Table(Vec<Rational>),
    Counts(Counts),
    Modular(Vec<Rational>),
    /// Each set holds element numbers, in the same bit set that holds a team's members.
    Coverage {
        weights: Vec<Rational>,
        sets: Vec<Team>,
    },
    /// Indexed by individual, then client.
    FacilityLocation(Vec<Vec<Rational>>),
    ConcaveOfModular {
        weights: Vec<Rational>,
        g: Transform,
    },
    BudgetAdditive {
        weights: Vec<Rational>,
        budget: Rational,
    },
    GraphicMatroid(Vec<(usize, usize)>),
    LinearMatroid(Vec<Vec<Rational>>),
    /// The weight of the edges that leave the team, or if they are not directed, that have one end in it.
    Cut {
        n: usize,
        edges: Vec<(usize, usize, Rational)>,
        is_directed: bool,
    },
    /// At least one term, all over the same individuals.
    Sum(Vec<(Rational, Utility)>),
    Stochastic {
        production: Production,
        individuals: Vec<Distribution>,
    },
    /// Welfare: a function for each agent, all over the same items. Individual j · items + i gives item i to agent j.
    Agents(Vec<Utility>),
}

impl Utility {
    /// Coverage, from each element's owners and weight.
    pub(crate) fn of_elements(n: usize, elements: &[(Team, Rational)]) -> Self {
        Self::Coverage {
            weights: elements.iter().map(|(_, weight)| weight.clone()).collect(),
            sets: (0..n).map(|i| elements.iter().positions(|(owners, _)| owners.contains(i)).collect()).collect(),
        }
    }

    /// The same function as a table.
    pub(crate) fn table_of_elements(n: usize, elements: &[(Team, Rational)]) -> Self {
        let covered = |mask: usize| elements.iter().filter(move |(owners, _)| owners.mask() & mask != 0);
        Self::Table((0..1 << n).map(|mask| covered(mask).map(|(_, weight)| weight).sum()).collect())
    }

    pub(crate) fn individuals(&self) -> usize {
        match self {
            Self::Table(values) => values.len().ilog2() as usize,
            Self::Counts(counts) => counts.group_of.len(),
            Self::Modular(weights) | Self::ConcaveOfModular { weights, .. } | Self::BudgetAdditive { weights, .. } => {
                weights.len()
            }
            Self::Coverage { sets, .. } => sets.len(),
            Self::FacilityLocation(rows) | Self::LinearMatroid(rows) => rows.len(),
            Self::GraphicMatroid(edges) => edges.len(),
            Self::Cut { n, .. } => *n,
            Self::Sum(terms) => terms[0].1.individuals(),
            Self::Stochastic { individuals, .. } => individuals.len(),
            Self::Agents(agents) => agents.len() * agents[0].individuals(),
        }
    }

    pub(crate) fn agents(&self) -> Option<&[Self]> {
        if let Self::Agents(agents) = self { Some(agents) } else { None }
    }

    pub(crate) fn value(&self, team: &Team, precision: Precision) -> Result<Real, TooLarge> {
        let total = |weights: &[Rational], picked: &Team| -> Real {
            picked.members().map(|index| precision.lift(&weights[index])).sum()
        };
        Ok(match self {
            Self::Table(values) => values[team.mask()].clone().into(),
            Self::Counts(counts) => counts.value(team).clone().into(),
            Self::Modular(weights) => total(weights, team),
            Self::Coverage { weights, sets } => total(weights, &covered(sets, team)),
            Self::FacilityLocation(values) => {
                let clients = 0..values.first().map_or(0, Vec::len);
                let best = clients.filter_map(|client| team.members().map(|i| &values[i][client]).max());
                best.map(|value| precision.lift(value)).sum()
            }
            Self::ConcaveOfModular { weights, g } => g.apply(&total(weights, team)),
            Self::BudgetAdditive { weights, budget } => total(weights, team).min(&budget.clone().into()),
            Self::GraphicMatroid(edges) => rank::of_edges(team.members().map(|i| edges[i])).into(),
            Self::LinearMatroid(vectors) => rank::of_vectors(team.members().map(|i| &vectors[i])).into(),
            Self::Cut { edges, is_directed, .. } => {
                let is_cut =
                    |from, to| team.contains(from) != team.contains(to) && (team.contains(from) || !is_directed);
                edges.iter().filter(|edge| is_cut(edge.0, edge.1)).map(|(.., weight)| precision.lift(weight)).sum()
            }
            Self::Sum(terms) => {
                let parts =
                    terms.iter().map(|(weight, term)| Ok(term.value(team, precision)? * precision.lift(weight)));
                parts.sum::<Result<Real, TooLarge>>()?
            }
            Self::Stochastic { production, individuals } => {
                let members: Vec<Distribution> = team.members().map(|i| individuals[i].clone()).collect();
                Expectations::new(production, &members, precision).utility(0..members.len())?
            }
            Self::Agents(agents) => {
                let bundles = bundles(team, agents[0].individuals(), agents.len());
                agents.iter().zip(bundles).map(|(own, items)| own.value(&items, precision)).sum::<Result<_, _>>()?
            }
        })
    }

    /// Roughly the steps that [`Self::value`] takes.
    pub(super) fn steps(&self, team: &Team) -> usize {
        const OVERHEAD: usize = 30;
        /// Each part is converted before it is added.
        const STEPS_A_PART: usize = 4;
        let size = team.len();
        OVERHEAD
            + match self {
                Self::Coverage { sets, .. } => team.members().map(|i| sets[i].len()).sum::<usize>() + size,
                Self::FacilityLocation(rows) => size * rows.first().map_or(0, Vec::len),
                Self::LinearMatroid(rows) => 5 * size * rows.first().map_or(0, |row| row.len() * row.len().min(size)),
                Self::Cut { edges, .. } => STEPS_A_PART * edges.len(),
                Self::Sum(terms) => terms.iter().map(|(_, term)| term.steps(team)).sum(),
                Self::Stochastic { individuals, .. } => {
                    OVERHEAD * size * team.members().map(|i| individuals[i].atoms().len()).sum::<usize>()
                }
                _ => STEPS_A_PART * size,
            }
    }

    pub(crate) fn is_monotone_by_construction(&self) -> bool {
        match self {
            Self::Table(_) | Self::Counts(_) | Self::Cut { .. } => false,
            Self::Sum(terms) => terms.iter().all(|(_, term)| term.is_monotone_by_construction()),
            Self::Agents(agents) => agents.iter().all(Self::is_monotone_by_construction),
            Self::Stochastic { production, individuals } => production.is_monotone_up_to(individuals.len()),
            _ => true,
        }
    }

    /// Whether its family alone makes it monotone and submodular.
    pub(crate) fn is_submodular_by_construction(&self) -> bool {
        match self {
            Self::Table(_) | Self::Counts(_) | Self::Cut { .. } => false,
            Self::Sum(terms) => terms.iter().all(|(_, term)| term.is_submodular_by_construction()),
            Self::Agents(agents) => agents.iter().all(Self::is_submodular_by_construction),
            Self::Stochastic { production, individuals } => production.is_diminishing_up_to(individuals.len()),
            Self::ConcaveOfModular { g, .. } => g.is_concave(),
            _ => true,
        }
    }

    /// The utility whose i-th individual is a copy of the `chosen[i]`-th of this one.
    pub(crate) fn select(&self, chosen: &[usize]) -> Self {
        match self {
            Self::Table(values) => {
                let original = |mask: usize| Team::from_mask(mask).members().fold(0, |old, i| old | 1 << chosen[i]);
                Self::Table((0..1 << chosen.len()).map(|mask| values[original(mask)].clone()).collect())
            }
            Self::Counts(counts) => Self::Counts(counts.select(chosen)),
            Self::Modular(weights) => Self::Modular(pick(weights, chosen)),
            Self::Coverage { weights, sets } => Self::Coverage { weights: weights.clone(), sets: pick(sets, chosen) },
            Self::FacilityLocation(values) => Self::FacilityLocation(pick(values, chosen)),
            Self::ConcaveOfModular { weights, g } => {
                Self::ConcaveOfModular { weights: pick(weights, chosen), g: g.clone() }
            }
            Self::BudgetAdditive { weights, budget } => {
                Self::BudgetAdditive { weights: pick(weights, chosen), budget: budget.clone() }
            }
            Self::GraphicMatroid(edges) => Self::GraphicMatroid(pick(edges, chosen)),
            Self::LinearMatroid(vectors) => Self::LinearMatroid(pick(vectors, chosen)),
            Self::Cut { edges, is_directed, .. } => {
                let copies = |old: usize| chosen.iter().positions(move |&i| i == old);
                let between = |(from, to, weight): &(usize, usize, Rational)| {
                    copies(*from)
                        .cartesian_product(copies(*to))
                        .map(|(from, to)| (from, to, weight.clone()))
                        .collect_vec()
                };
                Self::Cut {
                    n: chosen.len(),
                    edges: edges.iter().flat_map(between).collect(),
                    is_directed: *is_directed,
                }
            }
            Self::Sum(terms) => {
                Self::Sum(terms.iter().map(|(weight, term)| (weight.clone(), term.select(chosen))).collect())
            }
            Self::Stochastic { production, individuals } => {
                Self::Stochastic { production: production.clone(), individuals: pick(individuals, chosen) }
            }
            // With other pairs it is no longer a problem of welfare.
            Self::Agents(agents) => {
                let items = agents[0].individuals();
                let own = |(agent, utility): (usize, &Self)| {
                    let worth = |mask: usize| {
                        let pairs = Team::from_mask(mask).members().map(|i| chosen[i]).collect();
                        let value = utility.value(&bundles(&pairs, items, agent + 1)[agent], Precision::Exact);
                        value.ok().and_then(|value| value.as_rational().cloned()).unwrap_or(Rational::ZERO)
                    };
                    (Rational::ONE, Self::Table((0..1 << chosen.len()).map(worth).collect()))
                };
                Self::Sum(agents.iter().enumerate().map(own).collect())
            }
        }
    }

    /// Changes every weight, value and budget, in a fixed order. Probabilities and the shape of g stay.
    pub(crate) fn map_amounts(&mut self, change: &mut dyn FnMut(&Rational) -> Rational) {
        let mut each = |amounts: &mut [Rational]| amounts.iter_mut().for_each(|amount| *amount = change(amount));
        match self {
            Self::Table(weights)
            | Self::Counts(Counts { values: weights, .. })
            | Self::Modular(weights)
            | Self::Coverage { weights, .. }
            | Self::ConcaveOfModular { weights, .. } => each(weights),
            Self::FacilityLocation(rows) => rows.iter_mut().for_each(|row| each(row)),
            Self::BudgetAdditive { weights, budget } => {
                each(weights);
                *budget = change(budget);
            }
            Self::GraphicMatroid(_) | Self::LinearMatroid(_) => {}
            Self::Cut { edges, .. } => edges.iter_mut().for_each(|(.., weight)| *weight = change(weight)),
            Self::Sum(terms) => terms.iter_mut().for_each(|(weight, term)| {
                *weight = change(weight);
                term.map_amounts(change);
            }),
            Self::Stochastic { individuals, .. } => {
                individuals.iter_mut().for_each(|individual| *individual = individual.map_values(&mut *change));
            }
            Self::Agents(agents) => agents.iter_mut().for_each(|own| own.map_amounts(change)),
        }
    }

    /// The same function as facility location, if it is of a family that always is one.
    pub(crate) fn as_matrix(&self) -> Option<Vec<Vec<Rational>>> {
        let row = |weights: &[Rational], set: &Team| {
            weights
                .iter()
                .enumerate()
                .map(|(j, weight)| if set.contains(j) { weight.clone() } else { Rational::ZERO })
                .collect()
        };
        match self {
            Self::FacilityLocation(rows) => Some(rows.clone()),
            Self::Coverage { weights, sets } => Some(sets.iter().map(|set| row(weights, set)).collect()),
            Self::Modular(weights) => Some((0..weights.len()).map(|i| row(weights, &Team::from_iter([i]))).collect()),
            _ => None,
        }
    }

    /// At least the number of offers in [`Self::clients`].
    pub(crate) fn offers(&self) -> usize {
        match self {
            Self::Coverage { sets, .. } => sets.iter().map(Team::len).sum(),
            Self::FacilityLocation(rows) => rows.iter().flatten().filter(|value| value.is_positive()).count(),
            _ => self.individuals(),
        }
    }

    /// The utility as a sum over clients of the best offer in the team, if it is of such a family. Each client
    /// lists its positive offers as (individual, value), the best first.
    pub(crate) fn clients(&self) -> Option<Vec<Vec<(usize, Rational)>>> {
        let mut clients: Vec<Vec<(usize, Rational)>> = match self {
            Self::Modular(weights) => weights.iter().cloned().enumerate().map(|offer| vec![offer]).collect(),
            Self::Coverage { weights, sets } => {
                let mut clients = vec![Vec::new(); weights.len()];
                for (i, set) in sets.iter().enumerate() {
                    set.members().for_each(|element| clients[element].push((i, weights[element].clone())));
                }
                clients
            }
            Self::FacilityLocation(values) => (0..values.first().map_or(0, Vec::len))
                .map(|client| values.iter().map(|row| row[client].clone()).enumerate().collect())
                .collect(),
            _ => return None,
        };
        for offers in &mut clients {
            offers.retain(|(_, value)| value.is_positive());
            // Long numbers are slow to compare, and few are left out of order by their floats.
            offers.sort_by_cached_key(|(_, value)| std::cmp::Reverse(ordered_float::OrderedFloat(value.approx())));
            offers.sort_by(|a, b| b.1.cmp(&a.1));
        }
        Some(clients.into_iter().filter(|offers| !offers.is_empty()).collect_vec())
    }
}

/// The items that a team of pairs gives to each agent.
pub(crate) fn bundles(pairs: &Team, items: usize, agents: usize) -> Vec<Team> {
    (0..agents).map(|agent| (0..items).filter(|item| pairs.contains(agent * items + item)).collect()).collect()
}

pub(super) fn covered(sets: &[Team], team: &Team) -> Team {
    team.members().fold(Team::default(), |covered, i| covered.union(&sets[i]))
}

pub(super) fn pick<T: Clone>(items: &[T], chosen: &[usize]) -> Vec<T> {
    chosen.iter().map(|&index| items[index].clone()).collect()
}
