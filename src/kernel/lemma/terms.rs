//! A lemma's numbers as polynomials in the cells' sizes, the parameters, and averages of the functions.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Placement, Region, Size};
use crate::language::{Aggregate, Binder, Expr, FunctionClass, Set, expansion};
use crate::linear::Form;
use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Variable {
    /// By how much this cell exceeds its least size.
    Excess(usize),
    /// A parameter, an irrational constant or a probability, by its place in [`Terms::symbols`].
    Symbol(usize),
    /// A function's mean over a random set, by its place in [`Terms::points`].
    Value(usize),
}

pub(crate) type Polynomial = Form<Vec<Variable>>;

/// A function and a random set. Within each cell, all orders of the elements are equally likely.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub(crate) function: usize,
    /// The cells that it contains, as a mask.
    pub(crate) full: u128,
    /// For each cell that it may cut: the probability that most elements have of being in it, and that of each other one.
    pub(crate) cut: Vec<(usize, Polynomial, Vec<Polynomial>)>,
}

/// A numerator over a product of divisors, each of which is above 0. A divisor is a polynomial, and the same as written.
#[derive(Clone, Default)]
pub(crate) struct Fraction(pub(crate) Polynomial, pub(crate) Vec<(Polynomial, Expr)>);

/// Numbers its items as they come.
pub(crate) struct Register<T>(RefCell<(FxHashMap<T, usize>, Vec<T>)>);

impl<T: Clone + Eq + Hash> Register<T> {
    fn place(&self, item: T) -> usize {
        let (places, items) = &mut *self.0.borrow_mut();
        *places.entry(item).or_insert_with_key(|item| {
            items.push(item.clone());
            items.len() - 1
        })
    }

    pub(crate) fn get(&self, place: usize) -> T {
        self.0.borrow().1[place].clone()
    }
}

pub(crate) struct Terms<'a> {
    pub(crate) region: &'a Region,
    pub(crate) symbols: Register<Expr>,
    pub(crate) points: Register<Point>,
}

impl Fraction {
    fn scaled(&self, factor: &Polynomial) -> Option<Self> {
        Some(Self(self.0.times(factor)?, self.1.clone()))
    }

    /// The numerator over these divisors, which include its own.
    fn over(&self, divisors: &[(Polynomial, Expr)]) -> Option<Polynomial> {
        lacking(divisors, &self.1).iter().try_fold(self.0.clone(), |numerator, (divisor, _)| numerator.times(divisor))
    }

    fn sum(parts: Vec<Self>) -> Option<Self> {
        let common = parts.iter().fold(Vec::new(), |common: Vec<_>, part| [lacking(&part.1, &common), common].concat());
        let numerators: Vec<Polynomial> = parts.iter().map(|part| part.over(&common)).collect::<Option<_>>()?;
        Some(Self(numerators.iter().flat_map(|part| part.terms().iter().cloned()).collect(), common))
    }
}

/// Those of `wanted` that are not among `present`, counting repeats.
fn lacking(wanted: &[(Polynomial, Expr)], present: &[(Polynomial, Expr)]) -> Vec<(Polynomial, Expr)> {
    let mut left = wanted.to_vec();
    for (divisor, _) in present {
        left.iter().position(|(own, _)| own == divisor).map(|place| left.remove(place));
    }
    left
}

fn whole(number: usize) -> Polynomial {
    Polynomial::constant(number.into())
}

impl<'a> Terms<'a> {
    pub(crate) fn new(region: &'a Region) -> Self {
        Self { region, symbols: Register(RefCell::default()), points: Register(RefCell::default()) }
    }

    /// The cell's size minus so many.
    fn size(&self, cell: usize, less: usize) -> Polynomial {
        let Size { least, is_exact } = self.region.sizes[cell];
        whole(least).minus(&whole(less)).plus(&usize::from(!is_exact).into(), &Form::of(vec![Variable::Excess(cell)]))
    }

    /// The body's sum over all choices of elements for the binders. With the placements that these fall into.
    pub(super) fn sum(&self, body: &Expr, outer: &Placement, binders: &[Binder]) -> Option<Fraction> {
        let weighted = |placement: &Placement| {
            let earlier =
                |mark: usize| placement.marks_in(placement.marks[mark]).take_while(|&other| other < mark).count();
            let mut ways =
                (outer.marks.len()..placement.marks.len()).map(|mark| self.size(placement.marks[mark], earlier(mark)));
            ways.try_fold(self.number(body, placement)?, |term, ways| term.scaled(&ways))
        };
        Fraction::sum(self.region.placements(outer, binders)?.iter().map(weighted).collect::<Option<_>>()?)
    }

    /// Its mean over the choices of elements that lie so. `None` if it is not known to be defined, or is not linear in values.
    pub(crate) fn number(&self, number: &Expr, placement: &Placement) -> Option<Fraction> {
        let plain = |polynomial: Polynomial| Fraction(polynomial, Vec::new());
        let signed =
            |is_negative: bool, part: Fraction| if is_negative { Fraction(part.0.negated(), part.1) } else { part };
        Some(match number {
            Expr::Number(number, _) => plain(Polynomial::constant(number.clone())),
            _ if matches!(number, Expr::Parameter(_)) || number.is_transcendental() => plain(self.symbol(number)),
            Expr::Size(set) => {
                let mask = self.region.members(set, placement)?;
                let unmarked = self.region.cells(mask).map(|cell| self.size(cell, placement.marks_in(cell).count()));
                plain(
                    unmarked
                        .fold(whole((mask >> 64).count_ones() as usize), |sum, size| sum.plus(&Rational::ONE, &size)),
                )
            }
            Expr::Value { function, parts, given } => {
                let function = self.region.variant.lemma.function(function)?;
                let term = |(is_negative, set): (bool, Set)| {
                    Some(signed(is_negative, plain(self.value(function, &set, placement)?)))
                };
                Fraction::sum(expansion(parts, given.as_ref()).into_iter().map(term).collect::<Option<_>>()?)?
            }
            Expr::Sum(terms) => {
                let term =
                    |(is_negative, term): &(bool, Expr)| Some(signed(*is_negative, self.number(term, placement)?));
                Fraction::sum(terms.iter().map(term).collect::<Option<_>>()?)?
            }
            Expr::Product(factors) => {
                self.product(factors.iter().map(|(divides, factor)| (*divides, factor)), placement)?
            }
            Expr::Power(..) if let Some(value) = number.rational() => plain(Polynomial::constant(value)),
            Expr::Power(base, exponent) => {
                let power = exponent.rational()?.to_integer().filter(|power| power.abs() <= 64)?;
                self.product(std::iter::repeat_n((power < 0, &**base), power.unsigned_abs() as usize), placement)?
            }
            Expr::Over(Aggregate::Sum, body, binders) => self.sum(body, placement, binders)?,
            Expr::Over(Aggregate::Mean, body, binders) => {
                let sum = Expr::Over(Aggregate::Sum, body.clone(), binders.clone());
                self.product([(false, &sum), (true, &Expr::count(binders))].into_iter(), placement)?
            }
            _ => return None,
        })
    }

    fn symbol(&self, number: &Expr) -> Polynomial {
        match self.region.values.iter().find(|(own, _)| own == number) {
            Some((_, value)) => Polynomial::constant(value.clone()),
            None => Form::of(vec![Variable::Symbol(self.symbols.place(number.clone()))]),
        }
    }

    fn product<'e>(
        &self,
        mut factors: impl Iterator<Item = (bool, &'e Expr)>,
        placement: &Placement,
    ) -> Option<Fraction> {
        // Values that cancel on average escape this guard, so `language::numbers` must refuse their products too.
        let has_values = |part: &Fraction| part.0.variables().any(|variable| matches!(variable, Variable::Value(_)));
        factors.try_fold(Fraction(whole(1), Vec::new()), |product, (divides, factor)| {
            let next = if divides { self.reciprocal(factor, placement) } else { self.number(factor, placement) }?;
            (!(has_values(&product) && has_values(&next))).then_some(())?;
            Some(Fraction(product.0.times(&next.0)?, [product.1, next.1].concat()))
        })
    }

    fn reciprocal(&self, divisor: &Expr, placement: &Placement) -> Option<Fraction> {
        let Fraction(top, bottom) = self.number(divisor, placement)?;
        let flipped = Fraction(whole(1), Vec::new()).over(&bottom)?;
        if let Some(constant) = top.as_constant() {
            return (!constant.is_zero()).then(|| Fraction(flipped.scaled(&constant.recip()).collect(), Vec::new()));
        }
        let text = divisor.to_string();
        let (_, sign) = self.region.signs.iter().find(|(own, sign)| sign.is_ne() && own.to_string() == text)?;
        let written = bottom.into_iter().fold(divisor.clone(), |written, (_, more)| written.times(more));
        Some(match sign {
            Ordering::Greater => Fraction(flipped, vec![(top, written)]),
            _ => Fraction(flipped.negated(), vec![(top.negated(), Expr::Sum(vec![(true, written)]))]),
        })
    }

    /// The probability that the element or elements of this bit are in the set.
    fn probability(&self, set: &Set, placement: &Placement, bit: usize) -> Option<Polynomial> {
        let not = |probability: Polynomial| whole(1).minus(&probability);
        let mut parts = set.parts().iter().map(|part| self.probability(part, placement, bit));
        match set {
            _ if !set.is_random() => Some(whole((self.region.members(set, placement)? >> bit & 1) as usize)),
            Set::Sample(_, written) => {
                self.region.variant.probabilities.contains(&written.to_string()).then_some(())?;
                let Fraction(top, bottom) = self.number(written, &Placement::default())?;
                parts.next()??.times(&if bottom.is_empty() { top } else { self.symbol(written) })
            }
            Set::Of('+', _) => parts.try_fold(whole(1), |none, part| none.times(&not(part?))).map(not),
            Set::Of('&', _) => parts.try_fold(whole(1), |all, part| all.times(&part?)),
            Set::Of(..) => parts.next()?.and_then(|first| parts.try_fold(first, |left, part| left.times(&not(part?)))),
            _ => parts.next()?.map(not),
        }
    }

    /// Adds a cell to the point, in one form for all the ways of saying the same.
    fn add_cell(&self, point: &mut Point, cell: usize, mut most: Polynomial, mut others: Vec<Polynomial>) {
        let Size { least, is_exact } = self.region.sizes[cell];
        if is_exact && others.len() == least {
            most = others.pop().unwrap_or(most);
        }
        others.retain(|other| *other != most);
        others.sort();
        let is_certain = |probability: &Polynomial| probability.is_zero() || *probability == whole(1);
        if is_exact
            && is_certain(&most)
            && others.iter().all(is_certain)
            && 2 * others.len() + most.terms().len() > least
            && !others.is_empty()
        {
            (others, most) = (vec![most.clone(); least - others.len()], whole(1).minus(&most));
        }
        match others.is_empty() && is_certain(&most) {
            true => point.full |= u128::from(!most.is_zero()) << cell,
            false => point.cut.push((cell, most, others)),
        }
    }

    fn value(&self, function: usize, set: &Set, placement: &Placement) -> Option<Polynomial> {
        let (mask, nothing) = (self.region.members(set, placement), Point { function, full: 0, cut: Vec::new() });
        let probability = |bit: usize| {
            mask.map_or_else(|| self.probability(set, placement, bit), |mask| Some(whole((mask >> bit & 1) as usize)))
        };
        let mut point = nothing.clone();
        for cell in self.region.cells(u128::MAX) {
            match mask.filter(|_| !placement.marks.contains(&cell)) {
                Some(mask) => point.full |= mask & 1 << cell,
                None => {
                    let others = placement.marks_in(cell).map(|mark| probability(64 + mark)).collect::<Option<_>>()?;
                    self.add_cell(&mut point, cell, probability(cell)?, others);
                }
            }
        }
        let (class, unknown) = (self.region.variant.lemma.functions[function].1, |point| {
            Form::of(vec![Variable::Value(self.points.place(point))])
        });
        if class != FunctionClass::Modular {
            return Some(if point == nothing && class.is_normalised() { Form::default() } else { unknown(point) });
        }
        // The expected count in each cell, times the mean weight there.
        let full = self.region.cells(point.full).map(|cell| (cell, whole(1), Vec::new())).collect_vec();
        full.into_iter().chain(point.cut).try_fold(Polynomial::default(), |sum, (cell, most, others)| {
            let count = others
                .iter()
                .fold(most.times(&self.size(cell, others.len()))?, |count, one| count.plus(&Rational::ONE, one));
            let mut one = nothing.clone();
            self.add_cell(&mut one, cell, whole(0), vec![whole(1)]);
            Some(sum.plus(&Rational::ONE, &count.times(&unknown(one))?))
        })
    }
}
