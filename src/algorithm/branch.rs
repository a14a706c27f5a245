//! The comparisons and coins at which an algorithm's run on unknown values can go several ways.

use itertools::Itertools;

use crate::linear::Form;
use crate::number::Rational;

/// The form is at least 0, or above 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Condition {
    pub(crate) form: Form,
    pub(crate) is_strict: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Branch {
    /// Which so many are highest? The outcomes come in dictionary order.
    Highest(usize, Vec<Form>),
    /// Which is at least as high as those at the places listed for it?
    Unbeaten(Vec<Vec<usize>>, Vec<Form>),
    /// Is it above 0, or not?
    Positive(Form),
    /// Is it above 0, 0 or below?
    Sign(Form),
    /// Chance decides, with these probabilities.
    Coin(Vec<Rational>),
}

impl Branch {
    pub(crate) fn forms(&self) -> &[Form] {
        match self {
            Self::Highest(_, forms) | Self::Unbeaten(_, forms) => forms,
            Self::Positive(form) | Self::Sign(form) => std::slice::from_ref(form),
            Self::Coin(_) => &[],
        }
    }

    /// Whether it is well formed, so that every function meets the conditions of some outcome.
    pub(crate) fn is_exhaustive(&self) -> bool {
        match self {
            Self::Highest(count, forms) => (1..=forms.len()).contains(count),
            Self::Unbeaten(rivals, forms) => {
                !forms.is_empty() && rivals.len() == forms.len() && rivals.iter().flatten().all(|&b| b < forms.len())
            }
            Self::Positive(_) | Self::Sign(_) => true,
            Self::Coin(shares) => {
                shares.iter().all(Rational::is_positive) && shares.iter().sum::<Rational>() == 1.into()
            }
        }
    }

    /// The conditions of each outcome.
    pub(crate) fn outcomes(&self) -> Box<dyn Iterator<Item = Vec<Condition>> + '_> {
        let weak = |form: Form| Condition { form, is_strict: false };
        let strict = |form: Form| vec![Condition { form, is_strict: true }];
        match self {
            Self::Highest(count, forms) => Box::new((0..forms.len()).combinations(*count).map(move |chosen| {
                let others = (0..forms.len()).filter(|place| !chosen.contains(place));
                chosen.iter().cartesian_product(others).map(|(&a, b)| weak(forms[a].minus(&forms[b]))).collect()
            })),
            Self::Unbeaten(rivals, forms) => Box::new(
                forms
                    .iter()
                    .zip(rivals)
                    .map(move |(own, rivals)| rivals.iter().map(|&b| weak(own.minus(&forms[b]))).collect()),
            ),
            Self::Positive(form) => Box::new([strict(form.clone()), vec![weak(form.negated())]].into_iter()),
            Self::Sign(form) => {
                let is_zero = vec![weak(form.clone()), weak(form.negated())];
                Box::new([strict(form.clone()), is_zero, strict(form.negated())].into_iter())
            }
            Self::Coin(shares) => Box::new(shares.iter().map(|_| Vec::new())),
        }
    }

    /// For some comparisons, a form for each outcome, such that an outcome's conditions make its own the greatest.
    pub(crate) fn scores(&self) -> Option<Vec<Form>> {
        let sum = |some: Vec<&Form>| some.into_iter().flat_map(Form::terms).cloned().collect();
        match self {
            Self::Highest(count, forms) => Some(forms.iter().combinations(*count).map(sum).collect()),
            Self::Positive(form) => Some(vec![form.clone(), Form::default()]),
            Self::Sign(form) => Some(vec![form.clone(), Form::default(), form.negated()]),
            Self::Unbeaten(..) | Self::Coin(_) => None,
        }
    }
}
