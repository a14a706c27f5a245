//! Instances from a source of choices, valid by construction; their neighbours; and the tightness constructions.

mod choices;
mod construction;
mod cost;
mod cost_moves;
mod deterministic;
mod draw;
mod family;
pub(crate) mod features;
mod inequalities;
mod listed;
mod moves;
mod nudge;
mod of_class;
mod padded;
mod palette;
mod performance_moves;
mod setting;
mod space;
mod stochastic;

pub use choices::Choices;
pub(crate) use construction::Construction;
pub(crate) use cost_moves::change_cost;
pub(crate) use deterministic::{best_single, falling_table, random_subset, submodular_table};
pub use family::Draw;
pub(crate) use family::Tape;
pub(crate) use moves::neighbour;
pub(crate) use padded::Core;
pub(crate) use performance_moves::{fits, with_short_probabilities};
pub(crate) use space::{Atoms, CostKind, Functions, Narrowing, ProductionKind, UtilityKind};
pub use space::{Space, SpaceError};
