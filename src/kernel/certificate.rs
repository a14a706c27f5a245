//! The evidence that the kernel checks. Nothing in it is taken on trust.

use std::fmt;

use itertools::Itertools;

use super::Rule;
use super::lemma::LemmaNode;
use crate::algorithm::{Branch, Lottery};
use crate::language::Direction;
use crate::linear::{Form, Unknown};
use crate::model::Team;
use crate::number::Rational;

pub(crate) type Multipliers = Vec<(Rule, Rational)>;

/// A tree of cases, with Farkas multipliers on named inequalities at its leaves.
#[derive(Clone, Debug)]
pub struct Certificate {
    /// Each branch is followed by the tree of each of its outcomes. Only an algorithm, or a lemma that is not linear, has one.
    pub(crate) tree: Vec<Node>,
    /// With no tree there is one case, which has no conditions.
    pub(crate) cases: Vec<Case>,
    /// For an algorithm: each step is followed by the steps of each outcome that it splits into.
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Branch(Branch),
    /// No function meets the conditions that lead here.
    Impossible(Multipliers),
    Leaf(Lottery),
    Lemma(LemmaNode),
}

/// Deals with the functions on which some comparisons of the tree have given outcomes, and with the rivals that are left.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) uses: Vec<Use>,
    pub(crate) end: End,
}

/// With element i renamed to `names[i]`, those functions are in this case.
#[derive(Clone, Debug)]
pub(crate) struct Use {
    pub(crate) case: usize,
    pub(crate) names: Vec<usize>,
    /// Proofs of those of the case's conditions that are not among the known ones, by place. With no place, it is a proof
    /// that the profit is at least the case's.
    pub(crate) implied: Vec<(Option<usize>, Multipliers)>,
}

#[derive(Clone, Debug)]
pub(crate) enum End {
    /// No rival is left.
    Covered,
    /// Into the outcomes of the comparison at this place of the tree.
    Split(usize),
    Impossible(Multipliers),
}

/// `certain` plus, for each weighted list, the weight times the greatest of its forms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Profit {
    pub(crate) certain: Form,
    pub(crate) maxima: Vec<(Vec<Form>, Rational)>,
}

/// What many paths of the tree have in common.
#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    pub(crate) conditions: Vec<Form>,
    /// The algorithm's expected profit is at least this.
    pub(crate) profit: Profit,
    /// Within each list, elements can be swapped without changing the case.
    pub(crate) twins: Vec<Vec<usize>>,
    pub(crate) proofs: Vec<Proof>,
}

#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub(crate) goal: Goal,
    pub(crate) multipliers: Multipliers,
}

/// Names one of the inequalities into which a question falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Goal {
    Direction(Direction),
    Scenario(Scenario),
    /// The algorithm reaches its ratio against the set with this bit mask.
    Rival(usize),
}

/// Greedy takes the elements 0, 1, ... for so many steps, and shares those of this bit mask with the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Scenario {
    pub(crate) steps: usize,
    pub(crate) shared: usize,
}

impl Profit {
    /// It comes out in order, so that equal ones compare equal.
    pub(crate) fn renamed(&self, names: &[usize]) -> Self {
        let list = |forms: &[Form]| forms.iter().map(|form| form.renamed(names)).sorted().collect();
        let maxima = self.maxima.iter().map(|(forms, weight)| (list(forms), weight.clone())).sorted().collect();
        Self { certain: self.certain.renamed(names), maxima }
    }

    /// With an unknown for each maximum.
    pub(crate) fn form(&self) -> Form {
        let rests = self.maxima.iter().enumerate().map(|(place, (_, weight))| (Unknown::Rest(place), weight.clone()));
        self.certain.terms().iter().cloned().chain(rests).collect()
    }
}

impl Certificate {
    pub(crate) fn lemma_nodes(&self) -> impl Iterator<Item = &LemmaNode> {
        self.tree.iter().filter_map(|node| if let Node::Lemma(own) = node { Some(own) } else { None })
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Direction(Direction::AtLeast) => f.write_str("the direction ≥"),
            Self::Direction(Direction::AtMost) => f.write_str("the direction ≤"),
            Self::Scenario(Scenario { steps, shared }) => {
                let (taken, shared) = ((0..steps).collect::<Team>(), Team::from_mask(shared));
                write!(f, "the case where greedy takes {taken} and shares {shared} with the optimum")
            }
            Self::Rival(mask) => write!(f, "the rival team {}", Team::from_mask(mask)),
        }
    }
}
