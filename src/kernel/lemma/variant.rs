//! A lemma is true if each of its variants is contradictory. A variant is a list of conditions with no `max` or `min`.

use itertools::Itertools;

use crate::kernel::Flaw;
use crate::language::{Aggregate, Binder, Comparison, Direction, Expr, Fact, Lemma, Part, Set};
use crate::model::TooLarge;

const MAX_VARIANTS: usize = 256;
const MAX_NAMES: usize = 12;
const MAX_CELLS: usize = 64;

/// Why a condition holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// By its place among the lemma's.
    Hypothesis(usize),
    NegatedClaim,
    /// The case in which this item, element or set gives a maximum or a minimum.
    Extreme,
    /// The case in which this maximum or minimum ranges over nothing.
    Undefined(Expr),
    Probability,
    Constant,
    Element,
    /// The case in which a divisor has this sign.
    Sign,
}

#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) lemma: Lemma,
    pub(crate) conditions: Vec<(Comparison, Origin)>,
    /// The cells of the Venn diagram that may have elements. Bit i of one says whether it lies in the i-th name.
    pub(crate) cells: Vec<usize>,
    /// Each set and element, with a bit for each of its cells.
    pub(crate) named: Vec<(String, u64)>,
    /// Those of its samples, in the standard spelling.
    pub(crate) probabilities: Vec<String>,
}

/// The lemma has no `?`.
pub(crate) fn variants(lemma: &Lemma) -> Result<Vec<Variant>, Flaw> {
    let mut all = Vec::new();
    Variant::unexpanded(lemma).into_iter().try_for_each(|variant| variant.expand(&lemma.to_string(), &mut all))?;
    Ok(all)
}

fn holds_at(set: &Set, names: &[&str], cell: usize) -> bool {
    let parts = || set.parts().iter().map(|part| holds_at(part, names, cell));
    match set {
        Set::Name(name) | Set::Element(name) => {
            names.iter().position(|own| own == name).is_some_and(|i| cell >> i & 1 == 1)
        }
        Set::Of('+', _) => parts().any(|holds| holds),
        Set::Of('&', _) => parts().all(|holds| holds),
        Set::Of(..) => parts().enumerate().all(|(place, holds)| holds == (place == 0)),
        _ => !parts().any(|holds| holds),
    }
}

impl Variant {
    /// The hypotheses with the denial of each direction of the claim. They still have their maxima and minima.
    pub(crate) fn unexpanded(lemma: &Lemma) -> Vec<Self> {
        let given = lemma.hypotheses.iter().enumerate();
        let given = given
            .flat_map(|(place, fact)| fact.comparisons().into_iter().map(move |one| (one, Origin::Hypothesis(place))));
        let denied = |direction| {
            let denial =
                Comparison { relation: if direction == Direction::AtLeast { "<" } else { ">" }, ..lemma.claim.clone() };
            let conditions = given.clone().chain([(denial, Origin::NegatedClaim)]).collect();
            let (cells, named, probabilities) = Default::default();
            Self { lemma: lemma.clone(), conditions, cells, named, probabilities }
        };
        lemma.claim.directions().map(denied).collect()
    }

    pub(crate) fn visit(&mut self, visitor: &mut dyn FnMut(Part, &[Binder])) {
        self.conditions.iter_mut().for_each(|(condition, _)| condition.visit(visitor));
    }

    fn replace(mut self, old: &Expr, new: &Expr, more: impl IntoIterator<Item = Comparison>) -> Self {
        self.visit(&mut |part, _| match part {
            Part::Number(number) if number == old => *number = new.clone(),
            _ => {}
        });
        self.conditions.extend(more.into_iter().map(|condition| (condition, Origin::Extreme)));
        self
    }

    /// Such as `e^*` or `e'^*`. `text` is the whole lemma.
    fn fresh(&self, stem: &str, text: &str) -> String {
        let mut names = (0..).map(|primes| format!("{}{}^*", stem.replace("^*", ""), "'".repeat(primes)));
        names.find(|name| !text.contains(name) && !self.lemma.names().contains(&&**name)).unwrap_or_default()
    }

    fn expand(mut self, text: &str, all: &mut Vec<Self>) -> Result<(), Flaw> {
        if all.len() >= MAX_VARIANTS || self.lemma.names().len() > MAX_NAMES {
            let limit = format!("{MAX_VARIANTS} cases and {MAX_NAMES} names");
            return Err(
                TooLarge::new("the lemma has too many sets, elements, maxima or minima", limit, "split it").into()
            );
        }
        let Some((elements, extreme)) = self.next_extreme() else {
            all.push(self.finish()?);
            return Ok(());
        };
        self.without(&extreme, &elements, text)?.into_iter().try_for_each(|variant| variant.expand(text, all))
    }

    /// The first extreme that depends on no element around it, or else the first of all, with those it depends on.
    pub(crate) fn next_extreme(&mut self) -> Option<(Vec<String>, Expr)> {
        let mut found = Vec::new();
        self.visit(&mut |part, around| match part {
            Part::Number(number) if number.is_extreme() => found.push((number.depends_on(around), number.clone())),
            _ => {}
        });
        found.into_iter().min_by_key(|(elements, _)| !elements.is_empty())
    }

    /// The cases that take this extreme out.
    pub(crate) fn without(mut self, extreme: &Expr, elements: &[String], text: &str) -> Result<Vec<Self>, Flaw> {
        let beats = |kind: &Aggregate, a: &Expr, b: &Expr| {
            Comparison::new(a.clone(), if *kind == Aggregate::Max { ">=" } else { "<=" }, b.clone())
        };
        Ok(match (extreme, elements) {
            (Expr::Extreme(kind, items), []) => {
                let case = |best: &Expr| {
                    self.clone().replace(
                        extreme,
                        best,
                        items.iter().filter(|item| *item != best).map(|item| beats(kind, best, item)),
                    )
                };
                items.iter().map(case).collect()
            }
            (Expr::Over(kind, body, binders), []) => {
                let mut undefined = self.clone();
                undefined.conditions.retain(|(one, origin)| {
                    *origin != Origin::NegatedClaim && !one.sides.iter().any(|side| side.has(|part| part == extreme))
                });
                undefined
                    .conditions
                    .push((Comparison::new(Expr::count(binders), "<=", 0), Origin::Undefined(extreme.clone())));
                let best = self.name_the_best(body, binders, text);
                vec![undefined, self.replace(extreme, &best, [beats(kind, &best, body).for_each(binders)])]
            }
            // A new set holds the elements for which the first item wins.
            (Expr::Extreme(kind, items), [element]) => {
                let (first, name) = (&items[0], self.fresh("P", text));
                let rest = if items.len() > 2 { Expr::Extreme(*kind, items[1..].into()) } else { items[1].clone() };
                let (wins, own) = (Set::Name(name.clone()), Set::Element(element.clone()));
                let either = Expr::Size(own.joined('&', &wins))
                    .times(first.clone())
                    .plus(Expr::Size(own.joined('-', &wins)).times(rest.clone()));
                let cases = [
                    (wins.clone(), beats(kind, first, &rest)),
                    (Set::Complement(wins.into()), beats(kind, &rest, first)),
                ];
                self.lemma.sets.push(name);
                vec![self.replace(
                    extreme,
                    &either,
                    cases.map(|(domain, case)| case.for_each(&[(element.clone(), domain)])),
                )]
            }
            _ => {
                return Err(Flaw::Unsupported(
                    extreme.to_string(),
                    "within a sum or a hypothesis for each element, a maximum or minimum must be of a list, and depend on one element",
                ));
            }
        })
    }

    /// Adds a new element in each binder's domain, and gives the body with those in place of the binders' own.
    fn name_the_best(&mut self, body: &Expr, binders: &[Binder], text: &str) -> Expr {
        let mut rest = Comparison::new(body.clone(), ">=", 0).for_each(binders);
        while !rest.binders.is_empty() {
            let (old, domain) = rest.binders.remove(0);
            let new = self.fresh(&old, text);
            rest.visit(&mut |part, _| match part {
                Part::Set(Set::Element(name)) if *name == old => name.clone_from(&new),
                _ => {}
            });
            self.lemma.hypotheses.push(Fact::Sets(Set::Element(new.clone()), "<=", domain));
            self.lemma.elements.push(new);
        }
        let [best, _] = rest.sides;
        best
    }

    /// Adds what goes without saying, and lists the cells.
    fn finish(mut self) -> Result<Self, Flaw> {
        let (mut probabilities, mut constants) = (Vec::new(), Vec::new());
        self.visit(&mut |part, _| match part {
            Part::Set(Set::Sample(_, probability)) => probabilities.push((**probability).clone()),
            Part::Number(number) if number.is_transcendental() => constants.push(number.clone()),
            _ => {}
        });
        let mut add_range = |number: Expr, [low, high]: [Expr; 2], origin: Origin| {
            self.conditions.extend(
                [(">=", low), ("<=", high)]
                    .map(|(relation, end)| (Comparison::new(number.clone(), relation, end), origin.clone())),
            );
        };
        probabilities.iter().unique().for_each(|one| add_range(one.clone(), [0.into(), 1.into()], Origin::Probability));
        for constant in constants.into_iter().unique() {
            let why = "log, exp, sqrt and powers other than whole ones are for numbers of moderate size; give it a name as a parameter, or fix its parameters with --for";
            let ends = constant
                .constant()
                .and_then(|value| value.millionths())
                .ok_or(Flaw::Unsupported(constant.to_string(), why))?;
            add_range(constant, ends.map(Expr::from), Origin::Constant);
        }
        let is_one =
            |name: &String| (Comparison::new(Expr::Size(Set::Element(name.clone())), "==", 1), Origin::Element);
        self.conditions.extend(self.lemma.elements.iter().map(is_one));
        self.probabilities = probabilities.iter().map(Expr::to_string).collect();
        let (names, empty) =
            (self.lemma.names(), self.lemma.hypotheses.iter().flat_map(Fact::empty_sets).collect_vec());
        self.cells =
            (0..1 << names.len()).filter(|&cell| !empty.iter().any(|set| holds_at(set, &names, cell))).collect();
        if self.cells.len() > MAX_CELLS {
            let work = format!("its sets and elements cut the ground set into {} cells", self.cells.len());
            return Err(
                TooLarge::new(work, MAX_CELLS, "use fewer names, or say which sets are disjoint or nested").into()
            );
        }
        let mask = |i: usize| self.cells.iter().positions(|cell| cell >> i & 1 == 1).map(|place| 1 << place).sum();
        self.named = names.iter().enumerate().map(|(i, name)| (name.to_string(), mask(i))).collect();
        Ok(self)
    }
}
