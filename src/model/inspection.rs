//! Is a utility submodular, monotone, non-negative and 0 on the empty team?

use std::fmt;

use super::differences::{Differences, Found};
use super::properties::curvature;
use super::{Evaluator, Instance, Team, TooLarge};
use crate::number::{Precision, Real};

/// Which standard properties a set function has. [`inspect`] makes it.
///
/// ```
/// use teamcheck::{Instance, inspect};
///
/// let shape = inspect(&Instance::from_table([0, 2, 2, 3].map(Into::into).to_vec(), 2)?)?;
/// for property in [shape.submodular(), shape.monotone(), shape.non_negative(), shape.normalised()] {
///     assert_eq!(property.holds(), Some(true));
/// }
/// assert_eq!((shape.curvature().unwrap().approx(), shape.dr_ratio().unwrap().approx()), (0.5, 1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Inspection {
    /// Submodular, monotone, non-negative and normalised.
    properties: [Property; 4],
    curvature: Option<Real>,
    dr_ratio: Option<Real>,
}

/// Whether a utility has one property.
///
/// ```
/// use teamcheck::{Instance, inspect};
///
/// let shape = inspect(&Instance::from_table([0, 2, 2, 1].map(Into::into).to_vec(), 2)?)?;
/// assert_eq!(shape.monotone().holds(), Some(false));
/// assert!(shape.monotone().witness().is_some() && !shape.monotone().is_within_rounding());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Property {
    is_decided: bool,
    breach: Option<Breach>,
}

/// A smallest counterexample to a [`Property`].
///
/// ```
/// use teamcheck::{Instance, inspect};
///
/// // u(S) = |S|²: the marginal gain rises from 1 to 3.
/// let shape = inspect(&Instance::from_table([0, 1, 1, 4].map(Into::into).to_vec(), 2)?)?;
/// let breach = shape.submodular().witness().unwrap();
/// let (small, large) = (breach.smaller(), breach.larger().unwrap());
/// assert_eq!((small.1.approx(), large.1.approx()), (1.0, 3.0));
/// assert!(!large.0.contains(breach.individual().unwrap()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Breach {
    individual: Option<usize>,
    /// Each with what the individual adds to it or, with no individual, with its utility.
    teams: Vec<(Team, Real)>,
    is_within_rounding: bool,
}

impl Inspection {
    /// Whether u(i | S) ≥ u(i | T) for all S ⊆ T and i ∉ T.
    pub fn submodular(&self) -> &Property {
        &self.properties[0]
    }

    /// Whether u(S) ≤ u(T) for all S ⊆ T.
    pub fn monotone(&self) -> &Property {
        &self.properties[1]
    }

    /// Whether no team's utility is below 0.
    pub fn non_negative(&self) -> &Property {
        &self.properties[2]
    }

    /// Whether the empty team's utility is 0.
    pub fn normalised(&self) -> &Property {
        &self.properties[3]
    }

    /// The total curvature, 1 - min u(i | V - i) / u(i | ∅) over the i in the ground set V, where that is defined.
    pub fn curvature(&self) -> Option<&Real> {
        self.curvature.as_ref()
    }

    /// For a monotone utility, the diminishing-returns ratio: the greatest r ≤ 1 with u(i | S) ≥ r u(i | T) for all S ⊆
    /// T and i ∉ T.
    pub fn dr_ratio(&self) -> Option<&Real> {
        self.dr_ratio.as_ref()
    }
}

impl Property {
    const HOLDS: Self = Self { is_decided: true, breach: None };

    /// `None` where two irrational values could be neither told apart nor shown equal.
    pub fn holds(&self) -> Option<bool> {
        self.is_decided.then_some(self.breach.is_none())
    }

    /// Where it fails. A breach that rounding explains is given only if there is no other.
    pub fn witness(&self) -> Option<&Breach> {
        self.breach.as_ref()
    }

    /// Whether it fails, but by no more than rounding the numbers to 64-bit floats explains.
    pub fn is_within_rounding(&self) -> bool {
        self.breach.as_ref().is_some_and(|breach| breach.is_within_rounding)
    }

    fn of_gains(differences: &Differences, found: Found) -> Self {
        let Found::Breach(gains) = found else {
            return Self { is_decided: matches!(found, Found::Nothing), breach: None };
        };
        let teams = [gains.smaller].into_iter().chain(gains.larger);
        let teams = teams.map(|team| (Team::from_mask(team), differences.gain(gains.individual, team))).collect();
        let is_within_rounding = differences.is_within_rounding(gains);
        Self {
            is_decided: true,
            breach: Some(Breach { individual: Some(gains.individual), teams, is_within_rounding }),
        }
    }

    /// Rounding moves no number off 0, but it does move a difference of numbers of the size of the others.
    fn of_values(utilities: &[Real], is_sound: impl Fn(usize, &Real) -> Option<bool>) -> Self {
        let largest = utilities.iter().map(|utility| utility.approx().abs()).fold(0.0, f64::max);
        let is_tiny = |utility: &Real| utility.approx().abs() <= f64::EPSILON * largest && largest.is_normal();
        let broken = utilities.iter().enumerate().filter(|&(team, utility)| is_sound(team, utility) == Some(false));
        let breach =
            broken.min_by_key(|(team, utility)| (is_tiny(utility), team.count_ones())).map(|(team, utility)| Breach {
                individual: None,
                teams: vec![(Team::from_mask(team), utility.clone())],
                is_within_rounding: is_tiny(utility),
            });
        let is_decided =
            breach.is_some() || utilities.iter().enumerate().all(|(team, utility)| is_sound(team, utility).is_some());
        Self { is_decided, breach }
    }
}

impl Breach {
    /// The element whose marginal gains break submodularity or monotonicity.
    pub fn individual(&self) -> Option<usize> {
        self.individual
    }

    /// The set, with the element's marginal gain on it or, where there is no element, with its value.
    pub fn smaller(&self) -> (&Team, &Real) {
        (&self.teams[0].0, &self.teams[0].1)
    }

    /// For submodularity, the larger team and the greater gain.
    pub fn larger(&self) -> Option<(&Team, &Real)> {
        self.teams.get(1).map(|(team, gain)| (team, gain))
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (team, value) = self.smaller();
        match self.individual {
            Some(individual) => write!(f, "element {individual} adds {value} to {team}")?,
            None => write!(f, "u({team}) = {value}")?,
        }
        self.larger().map_or(Ok(()), |(team, gain)| write!(f, " but {gain} to {team}"))
    }
}

/// Decides whether the utility is submodular, monotone, non-negative and normalised. It looks at every set, unless the
/// utility's family settles the matter. The cost plays no part.
///
/// ```
/// use teamcheck::{Instance, inspect};
///
/// let cut = inspect(&Instance::from_matrix_bytes(b"0,2\n2,0\n", "cut", 2)?)?;
/// assert_eq!((cut.submodular().holds(), cut.monotone().holds()), (Some(true), Some(false)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn inspect(instance: &Instance) -> Result<Inspection, TooLarge> {
    let evaluator = Evaluator::new(instance, Precision::Exact);
    let is_zero = |team: usize, utility: &Real| Some(team > 0 || utility.compare(&Real::ZERO)?.is_eq());
    let curvature = curvature(&evaluator).ok().and_then(Result::ok);
    if instance.utility.is_submodular_by_construction() {
        let normalised = Property::of_values(&[evaluator.utility(&Team::default())?], is_zero);
        let properties = [Property::HOLDS, Property::HOLDS, Property::HOLDS, normalised];
        return Ok(Inspection { properties, curvature, dr_ratio: Some(Real::ONE) });
    }
    let all = Differences::new(&evaluator)?;
    let submodular = Property::of_gains(&all, all.rise_of_gains()?);
    let monotone = if instance.utility.is_monotone_by_construction() {
        Property::HOLDS
    } else {
        Property::of_gains(&all, all.fall()?)
    };
    let dr_ratio = match (monotone.holds(), submodular.holds()) {
        (Some(true), Some(true)) => Some(Real::ONE),
        (Some(true), _) => all.diminishing_returns_ratio()?,
        _ => None,
    };
    let non_negative = Property::of_values(&all.utilities, |_, utility| utility.at_least(&Real::ZERO));
    let properties = [submodular, monotone, non_negative, Property::of_values(&all.utilities, is_zero)];
    Ok(Inspection { properties, curvature, dr_ratio })
}

/// Monotonicity or else submodularity alone, of a table whose numbers may each be off by the share `noise`.
#[cfg(feature = "embed")]
pub(crate) fn inspect_one(table: &Instance, monotonicity: bool, noise: f64) -> Result<Property, TooLarge> {
    let mut all = Differences::new(&Evaluator::new(table, Precision::Exact))?;
    all.noise = noise;
    Ok(Property::of_gains(&all, if monotonicity { all.fall() } else { all.rise_of_gains() }?))
}
