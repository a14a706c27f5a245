//! Expected utilities of a stochastic model, for any numbers of independent replicas.

use std::cell::{Cell, OnceCell, RefCell};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::limit::{MAX_EXACT_ROOTS, MAX_OUTCOMES, Work};
use super::transform::Pieces;
use super::{Distribution, Production, TooLarge};
use crate::number::{Interval, Precision, Rational, Real};

/// Values with their probabilities.
type Outcomes = Vec<(Real, Real)>;

/// Individuals with one distribution form a class, and a team is a count for each class.
pub(crate) struct Expectations<'a> {
    production: &'a Production,
    individuals: &'a [Distribution],
    rough: OnceCell<Box<Self>>,
    precision: Precision,
    class_of: Vec<usize>,
    classes: Vec<Class<'a>>,
    /// For best-shot and top-m: the gaps between consecutive positive values of the whole model, from 0 upward.
    gaps: Vec<Real>,
    /// Of a piecewise-linear g, whose slopes would otherwise be worked out for every outcome.
    pieces: OnceCell<Pieces>,
    known: RefCell<FxHashMap<Vec<(usize, usize)>, Real>>,
    pub(super) work: Work,
    /// Past this allowance, `rough` gives enclosures in place of exact values.
    pub(crate) exact_roots_left: Cell<usize>,
}

struct Class<'a> {
    distribution: &'a Distribution,
    first_member: usize,
    /// Best-shot and top-m: P(X ≥ v) as (the index of the gap after v, probability), for each positive value v.
    tails: Vec<(usize, Real)>,
    /// Layered: the law of the number of layers reached. A table: that of the performance's place in it.
    steps: Vec<(usize, Real)>,
    /// Sums: the outcomes of one term of the sum. Success: those of g(X). Layered: those of the linear part.
    terms: Outcomes,
}

impl<'a> Expectations<'a> {
    pub(crate) fn new(production: &'a Production, individuals: &'a [Distribution], precision: Precision) -> Self {
        let mut model = Self {
            production,
            individuals,
            rough: OnceCell::new(),
            precision,
            class_of: Vec::with_capacity(individuals.len()),
            classes: Vec::new(),
            gaps: Vec::new(),
            pieces: OnceCell::new(),
            known: RefCell::default(),
            work: Work::default(),
            exact_roots_left: Cell::new(MAX_EXACT_ROOTS),
        };
        let mut seen = FxHashMap::default();
        for (first_member, distribution) in individuals.iter().enumerate() {
            model.class_of.push(*seen.entry(distribution).or_insert_with(|| {
                let (tails, steps, terms) = Default::default();
                model.classes.push(Class { distribution, first_member, tails, steps, terms });
                model.classes.len() - 1
            }));
        }
        match production {
            Production::BestShot | Production::TopM(_) => model.prepare_tails(),
            Production::Ces(p) => model.prepare_terms(|x| precision.lift(x).pow(p)),
            // Rational sums merge where intervals would not, and that keeps a convolution short.
            Production::Total(_) => model.prepare_terms(|x| x.clone().into()),
            // An enclosure of a value that is on the threshold would leave its probability anywhere from 0 to 1.
            Production::Success(g @ super::Transform::Threshold(_)) => {
                model.prepare_terms(|x| g.apply(&x.clone().into()))
            }
            Production::Success(g) => model.prepare_terms(|x| g.apply(&precision.lift(x))),
            Production::Layered(layers) => {
                model.prepare_terms(|x| (precision.lift(x) - Real::from(layers.top())).max(&Real::ZERO));
                model.classes.iter_mut().for_each(|one| one.steps = layers.levels(one.distribution.atoms(), precision));
            }
            Production::Own(f) => {
                for class in &mut model.classes {
                    let step = |(x, p): &(Rational, Rational)| Some((f.table().place_of(x)?, precision.lift(p)));
                    class.steps = class.distribution.atoms().iter().filter_map(step).collect();
                }
            }
        }
        model
    }

    fn prepare_tails(&mut self) {
        let values = self.classes.iter().flat_map(|class| class.distribution.values());
        let levels: Vec<&Rational> = values.filter(|value| value.is_positive()).sorted_unstable().dedup().collect();
        let lift = |number: &Rational| self.precision.lift(number);
        let starts = std::iter::once(Real::ZERO).chain(levels.iter().map(|level| lift(level)));
        self.gaps = starts.zip(&levels).map(|(start, end)| lift(end) - start).collect();
        for class in &mut self.classes {
            let mut tail = Real::ZERO;
            for (value, probability) in class.distribution.atoms().iter().rev() {
                tail = tail + lift(probability);
                class.tails.extend(levels.binary_search(&value).map(|level| (level + 1, tail.clone())));
            }
            class.tails.reverse();
        }
    }

    fn prepare_terms(&mut self, term: impl Fn(&Rational) -> Real) {
        for class in &mut self.classes {
            let atoms = class.distribution.atoms().iter();
            class.terms = atoms.map(|(value, probability)| (term(value), self.precision.lift(probability))).collect();
        }
    }

    pub(crate) fn production(&self) -> &'a Production {
        self.production
    }

    pub(crate) fn distribution(&self, individual: usize) -> &'a Distribution {
        self.classes[self.class_of[individual]].distribution
    }

    pub(crate) fn class_of(&self) -> &[usize] {
        &self.class_of
    }

    /// The first individual with each distribution.
    pub(crate) fn representatives(&self) -> Vec<usize> {
        self.classes.iter().map(|class| class.first_member).collect()
    }

    /// The utility of a multiset: an individual named twice stands for two independent replicas.
    pub(crate) fn utility(&self, members: impl IntoIterator<Item = usize>) -> Result<Real, TooLarge> {
        self.utility_of_groups(members.into_iter().map(|member| (member, 1)))
    }

    /// The utility of so many replicas of each of these individuals.
    pub(crate) fn utility_of_groups(&self, groups: impl IntoIterator<Item = (usize, usize)>) -> Result<Real, TooLarge> {
        let groups = groups.into_iter().filter(|&(_, count)| count > 0);
        self.utility_of_classes(groups.map(|(member, count)| (self.class_of[member], count)).collect())
    }

    /// Under total production, what the performances of a multiset can add up to.
    pub(crate) fn sums(&self, members: Vec<usize>) -> Result<Outcomes, TooLarge> {
        self.sums_of_classes(&merged(members.into_iter().map(|member| (self.class_of[member], 1)).collect()))
    }

    fn utility_of_classes(&self, counts: Vec<(usize, usize)>) -> Result<Real, TooLarge> {
        self.work.spend(counts.len())?;
        let counts = merged(counts);
        if counts.is_empty() {
            return Ok(Real::ZERO);
        }
        if let Some(known) = self.known.borrow().get(&counts) {
            return Ok(known.clone());
        }
        let value = match self.production {
            _ if !self.affords_exact_roots(&counts) => {
                let rough = self
                    .rough
                    .get_or_init(|| Box::new(Self::new(self.production, self.individuals, Precision::Machine)));
                rough
                    .utility_of_groups(counts.iter().map(|&(class, count)| (self.classes[class].first_member, count)))?
            }
            Production::BestShot | Production::TopM(1) => self.integrate(&counts, 1, probability_of_any)?,
            &Production::TopM(m) => {
                let size: usize = counts.iter().map(|(_, count)| count).sum();
                self.integrate(&counts, size * m.min(size), |probabilities| {
                    expected_count_up_to(m.min(size), probabilities)
                })?
            }
            Production::Ces(p) if *p == Rational::ONE => self.sum_of_means(&counts),
            Production::Total(super::Transform::Identity) => self.sum_of_means(&counts),
            Production::Ces(p) => {
                let root = p.recip();
                self.expect(&counts, |sum| sum.pow(&root))?
            }
            Production::Total(super::Transform::PiecewiseLinear(points)) => {
                let g = self.pieces.get_or_init(|| Pieces::new(points, self.precision));
                self.expect(&counts, |sum| match self.precision {
                    Precision::Machine => g.enclose(sum.interval()).into(),
                    Precision::Exact => g.at(sum),
                })?
            }
            Production::Total(g) => self.expect(&counts, |sum| g.apply(&self.precision.relax(sum)))?,
            Production::Success(_) => {
                let probabilities = counts.iter().map(|&(class, count)| (mean(&self.classes[class].terms), count));
                let probabilities: Vec<(Real, usize)> = probabilities.collect();
                probability_of_any(
                    &probabilities.iter().map(|(probability, count)| (probability, *count)).collect::<Vec<_>>(),
                )
            }
            Production::Layered(layers) => {
                let law = self.walk(&counts, 0, |heads, level| layers.with(heads, level))?;
                Real::ONE - layers.missed(law, self.precision) + self.sum_of_means(&counts)
            }
            Production::Own(f) => {
                let table = f.table();
                table.check_length(counts.iter().map(|(_, count)| count).sum())?;
                let is_listed = |one: &Class| one.steps.len() == one.distribution.atoms().len();
                if !counts.iter().all(|&(class, _)| is_listed(&self.classes[class])) {
                    return Err(TooLarge::new("a performance is not in the table", table.scope(), "tabulate it too"));
                }
                let law = self.walk(&counts, 0, |list, place| Some(table.longer[list][place]))?;
                law.into_iter().map(|(list, probability)| self.precision.lift(&table.values[list]) * probability).sum()
            }
        };
        self.known.borrow_mut().insert(counts, value.clone());
        Ok(value)
    }

    /// Takes this team's roots from the allowance, if it has that many left. A large team's count for more, since
    /// their probabilities are long.
    fn affords_exact_roots(&self, counts: &[(usize, usize)]) -> bool {
        let has_roots = self.production.has_roots() && !matches!(self.production, Production::Success(_));
        if !has_roots || self.precision == Precision::Machine {
            return true;
        }
        let uncertain = counts
            .iter()
            .map(|&(class, count)| (self.classes[class].terms.len(), count))
            .filter(|&(values, _)| values > 1);
        let outcomes: f64 = uncertain
            .clone()
            .flat_map(|(values, count)| (1..values).map(move |i| (count + i) as f64 / i as f64))
            .product();
        let length = uncertain.map(|(_, count)| count).sum::<usize>() as f64 / 16.0;
        let left = self.exact_roots_left.get().checked_sub((outcomes * (length * length).max(1.0)) as usize);
        left.inspect(|&left| self.exact_roots_left.set(left)).is_some()
    }

    /// The law of a state that each member moves by one of its steps. A state that `step` drops is left out.
    fn walk<S: Ord + Copy>(
        &self,
        counts: &[(usize, usize)],
        start: S,
        step: impl Fn(S, usize) -> Option<S>,
    ) -> Result<Vec<(S, Real)>, TooLarge> {
        let mut law = vec![(start, Real::ONE)];
        for steps in counts.iter().flat_map(|&(class, count)| std::iter::repeat_n(&self.classes[class].steps, count)) {
            let pairs = law.len() * steps.len();
            if pairs > MAX_OUTCOMES {
                return Err(TooLarge::new(format!("a team has {pairs} outcomes"), MAX_OUTCOMES, "use a smaller k"));
            }
            // Exact probabilities grow with every member.
            let length = law.first().and_then(|(_, p)| p.as_rational()).map_or(0, |p| p.bits() / 64);
            self.spend((1 + 4 * pairs) * (1 + length))?;
            let moves = steps.iter().cartesian_product(&law);
            law = moves.filter_map(|((one, p), (state, q))| Some((step(*state, *one)?, p * q))).collect();
            law.sort_by_key(|(state, _)| *state);
            law.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 = &kept.1 + &next.1).is_some());
        }
        Ok(law)
    }

    fn sum_of_means(&self, counts: &[(usize, usize)]) -> Real {
        counts.iter().map(|&(class, count)| mean(&self.classes[class].terms) * Real::from(count)).sum()
    }

    fn spend(&self, steps: usize) -> Result<(), TooLarge> {
        self.work.spend(steps.saturating_mul(if self.precision == Precision::Exact { 10 } else { 1 }))
    }

    /// ∫ h(x) dx, where `height` gets each group's probability of reaching x, and its size.
    fn integrate(
        &self,
        counts: &[(usize, usize)],
        steps_a_gap: usize,
        height: impl Fn(&[(&Real, usize)]) -> Real,
    ) -> Result<Real, TooLarge> {
        let mut tails: Vec<(&[(usize, Real)], usize)> =
            counts.iter().map(|&(class, count)| (&self.classes[class].tails[..], count)).collect();
        let pieces: usize = tails.iter().map(|(tail, _)| tail.len()).sum();
        self.spend(self.gaps.len() + pieces.saturating_mul(steps_a_gap.max(counts.len())))?;
        let (mut total, mut start, mut probabilities) = (Real::ZERO, 0, Vec::with_capacity(counts.len()));
        while let Some(end) = tails.iter().filter_map(|(tail, _)| Some(tail.first()?.0)).min() {
            probabilities.clear();
            for (tail, count) in &mut tails {
                if let Some(((until, probability), later)) = tail.split_first() {
                    probabilities.push((probability, *count));
                    *tail = if *until == end { later } else { tail };
                }
            }
            let width = self.gaps[start + 1..end].iter().fold(self.gaps[start].clone(), |width, gap| width + gap);
            (total, start) = (total + width * height(&probabilities), end);
        }
        Ok(total)
    }

    /// E[outer(Σ terms)], by convolution.
    fn expect(&self, counts: &[(usize, usize)], outer: impl Fn(&Real) -> Real) -> Result<Real, TooLarge> {
        /// A root or a logarithm costs about this many plain steps.
        const STEPS_A_ROOT: usize = 10;
        let sums = self.sums_of_classes(counts)?;
        self.spend(sums.len() * STEPS_A_ROOT)?;
        Ok(sums.iter().map(|(sum, probability)| outer(sum) * probability).sum())
    }

    fn sums_of_classes(&self, counts: &[(usize, usize)]) -> Result<Outcomes, TooLarge> {
        let mut sums = vec![(Real::ZERO, Real::ONE)];
        for &(class, count) in counts {
            match &self.classes[class].terms[..] {
                [(value, _)] => sums = self.convolve(&sums, &[(value * Real::from(count), Real::ONE)])?,
                [low, high] if count > 1 => sums = self.convolve(&sums, &self.binomial(low, high, count)?)?,
                terms => sums = (0..count).try_fold(sums, |sums, _| self.convolve(&sums, terms))?,
            }
        }
        Ok(sums)
    }

    fn convolve(&self, left: &[(Real, Real)], right: &[(Real, Real)]) -> Result<Outcomes, TooLarge> {
        /// Sorting fewer outcomes than this costs more than it saves.
        const WORTH_MERGING: usize = 24;
        let pairs = left.len() * right.len();
        if pairs > MAX_OUTCOMES {
            let way_round = "round the values so that more sums coincide, or use fewer values or a smaller k";
            return Err(TooLarge::new(format!("a convolution has {pairs} outcomes"), MAX_OUTCOMES, way_round));
        }
        self.spend(pairs * (1 + pairs.ilog2() as usize))?;
        let mut sums = Vec::with_capacity(pairs);
        for (x, p) in left {
            sums.extend(right.iter().map(|(y, q)| (x + y, p * q)));
        }
        if pairs >= WORTH_MERGING {
            sums.sort_by(|a, b| a.0.cmp_form(&b.0));
            sums.dedup_by(|next, kept| {
                let same = next.0.cmp_form(&kept.0).is_eq();
                if same {
                    kept.1 = &kept.1 + &next.1;
                }
                same
            });
        }
        Ok(sums)
    }

    /// The sum of `count` replicas of a two-point term.
    fn binomial(&self, (low, q): &(Real, Real), (high, p): &(Real, Real), count: usize) -> Result<Outcomes, TooLarge> {
        const NEGLIGIBLE: f64 = 1e-60;
        let value = |highs: usize| low * Real::from(count - highs) + high * Real::from(highs);
        let step = |highs: usize| Real::fraction(count - highs, highs + 1) * p / q;
        let mut outcomes = Vec::new();
        if self.precision == Precision::Exact || count <= 16 {
            // The exact probabilities have about `count` digits each.
            self.spend(count.saturating_pow(3) / 16)?;
            let mut ways = Rational::ONE;
            for highs in 0..=count {
                let probability = p.pow(&highs.into()) * q.pow(&(count - highs).into()) * Real::from(ways.clone());
                outcomes.push((value(highs), probability));
                ways = ways * Rational::new((count - highs) as i64, highs as i64 + 1);
            }
            return Ok(outcomes);
        }
        // Logarithms, because q^count underflows.
        let mut ln_probability = q.ln() * Real::from(count);
        for highs in 0..=count {
            let probability = ln_probability.exp();
            if probability.interval().hi < NEGLIGIBLE && step(highs).interval().hi < 1.0 {
                // The probabilities fall from here on, so one wide outcome encloses all the rest.
                let rest = Interval { lo: 0.0, hi: (probability * Real::from(count + 1)).interval().hi };
                outcomes.push((value(highs).interval().hull(value(count).interval()).into(), rest.into()));
                break;
            }
            outcomes.push((value(highs), probability));
            ln_probability = ln_probability + step(highs).ln();
        }
        self.spend(outcomes.len())?;
        Ok(outcomes)
    }
}

/// With each class once, in order.
fn merged(mut counts: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    counts.sort_unstable();
    counts.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    counts
}

fn mean(outcomes: &[(Real, Real)]) -> Real {
    outcomes.iter().map(|(value, probability)| value * probability).sum()
}

/// The probability of at least one success among groups of independent trials.
fn probability_of_any(groups: &[(&Real, usize)]) -> Real {
    let mut none = Real::ONE;
    for &(probability, count) in groups {
        let miss = Real::ONE - probability;
        none = none * if count == 1 { miss } else { miss.pow(&count.into()) };
    }
    Real::ONE - none
}

/// E[min(m, successes)] among groups of independent trials.
fn expected_count_up_to(m: usize, groups: &[(&Real, usize)]) -> Real {
    let mut at_least = vec![Real::ZERO; m + 1];
    at_least[0] = Real::ONE;
    for &(probability, count) in groups {
        let miss = Real::ONE - probability;
        for j in (0..count).flat_map(|_| (1..=m).rev()) {
            at_least[j] = &at_least[j] * &miss + &at_least[j - 1] * probability;
        }
    }
    at_least.into_iter().skip(1).sum()
}
