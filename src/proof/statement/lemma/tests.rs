//! Each verdict on a random lemma, against a plain LP over all subsets and against direct evaluation.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::random::{Hypothesis, NAMES, Number, Row, World, Writer};
use crate::generate::Choices;
use crate::language::{FunctionClass, Statement};
use crate::lp::{Basis, Program, Solved};
use crate::model::{Interrupt, Team};
use crate::number::{Precision, Rational};
use crate::proof::statement::{Example, Finish, ProveError, decide};

const MOST_ELEMENTS: usize = 5;

struct Trial {
    statement: Statement,
    sides: [Number; 2],
    is_an_equation: bool,
    hypotheses: Vec<Hypothesis>,
}

impl Trial {
    fn new(seed: u64) -> Self {
        let mut choices = Choices::from_seed(seed);
        let (in_scope, class) =
            ((0..*choices.pick(&[2, 2, 2, 3, 3, 4])).collect(), choices.pick(&FunctionClass::NAMES).1);
        let mut writer = Writer { choices, in_scope, hypotheses: Vec::new() };
        let sides = [2, 1].map(|depth| writer.number(depth, true));
        (0..writer.choices.below(3)).for_each(|_| writer.add_hypothesis());
        let relation = *writer.choices.pick(&[">=", ">=", ">=", ">=", ">=", ">= ? *", ">= ? *", "=="]);
        let text = format!("{} {relation} {}", sides[0].0, sides[1].0);
        let mut assumed = writer.hypotheses.iter().map(|hypothesis| hypothesis.0.clone()).collect_vec();
        let words =
            assumed.iter().chain([&text]).flat_map(|line| line.split(|c: char| !c.is_alphabetic())).collect_vec();
        let unsaid = [("p", "0 <= p <= 1"), ("c", "c is modular")].into_iter().filter(|(word, _)| words.contains(word));
        assumed.extend(unsaid.map(|(_, line)| line.to_string()).collect_vec());
        let statement = Statement::read(&text, &assumed, class).unwrap_or_else(|error| panic!("{error}"));
        Self { statement, sides, is_an_equation: relation == "==", hypotheses: writer.hypotheses }
    }

    fn given(&self, world: &World) -> Vec<(Row, bool)> {
        let unit = (Row::of(world.unit()), true);
        self.hypotheses.iter().flat_map(|hypothesis| hypothesis.1(world)).chain([unit]).collect()
    }

    /// The claim fails exactly where all rows of one of these lists hold. With no constant, the claim is dropped.
    fn failures(&self, world: &World, constant: Option<&Rational>) -> Vec<Vec<(Row, bool)>> {
        let given = self.given(world);
        let is_false = |(row, is_strict): &(Row, bool)| match row.terms() {
            [(place, coefficient)] => *place == world.unit() && coefficient.is_negative(),
            terms => terms.is_empty() && *is_strict,
        };
        let Some(constant) = constant.filter(|_| !given.iter().any(is_false)) else {
            return Vec::from_iter((!given.iter().any(is_false)).then_some(given));
        };
        let mut all = Vec::new();
        for ((lhs, one), (rhs, other)) in iproduct!(self.sides[0].1(world), self.sides[1].1(world)) {
            let lead = lhs.plus(&-constant, &rhs);
            for gap in
                [lead.negated()].into_iter().chain(self.is_an_equation.then_some(lead)).filter(|gap| !gap.is_zero())
            {
                let cases = one.iter().chain(&other).map(|row| (row.clone(), false));
                all.push(given.iter().cloned().chain(cases).chain([(gap, true)]).collect());
            }
        }
        all
    }

    /// Every way for the names to lie, up to the order of the elements.
    fn worlds(&self, n: usize) -> Vec<World> {
        let lemma = self.statement.lemma().unwrap();
        let homes = |name: &str| if lemma.names().contains(&name) { 0..n } else { 0..1 };
        let quarters = if lemma.parameters.is_empty() { &[0][..] } else { &[0, 1, 4] };
        let ways = iproduct!((0..4).combinations_with_replacement(n), homes("x"), homes("y"), quarters);
        let is_first = |cells: &[usize], i: usize| i == 0 || cells[i - 1] != cells[i];
        let ways = ways.filter(|(cells, x, y, _)| is_first(cells, *x) && (is_first(cells, *y) || *y == x + 1));
        ways.map(|(cells, x, y, &quarters)| {
            let set = |bit: usize| cells.iter().positions(|cell| cell & bit != 0).map(|i| 1 << i).sum();
            World { n, named: [set(1), set(2), 1 << x, 1 << y, 0, 0], p: Rational::new(quarters, 4) }
        })
        .collect()
    }

    fn fails_within(&self, most: usize, constant: Option<&Rational>) -> bool {
        (1..=most.min(MOST_ELEMENTS)).any(|n| {
            let (worlds, mut seen) = (self.worlds(n), FxHashSet::default());
            let class = worlds[0].class_rows(self.statement.class);
            let systems = worlds.iter().flat_map(|world| self.failures(world, constant));
            systems.filter(|rows| seen.insert(rows.clone())).any(|rows| {
                let mut program = Program::new(worlds[0].unit() + 1);
                for (row, is_strict) in
                    class.iter().map(|row| (row, false)).chain(rows.iter().map(|(row, own)| (row, *own)))
                {
                    program.at_least(row.terms().into(), usize::from(is_strict).into());
                }
                matches!(program.minimise(Vec::new(), &mut Basis::default(), &|_| true), Ok(Solved::Optimal { .. }))
            })
        })
    }

    /// Whether the example is in the class, meets the hypotheses, and breaks the claim with this constant.
    fn is_refuted_by(&self, example: &Example, constant: &Rational) -> bool {
        let n = example.instance.individuals();
        let mask = |name: &str| {
            example.sets().find(|(own, _)| *own == name).map_or(0, |(_, set)| set.members().map(|i| 1 << i).sum())
        };
        let p = example.parameters().next().map_or(Rational::ZERO, |(_, p)| p.clone());
        let (world, lemma) = (World { n, named: NAMES.map(mask), p }, self.statement.lemma().unwrap());
        let functions = [&example.instance.utility].into_iter().chain(&example.extras.functions).collect_vec();
        let value = |letter: &str, mask: usize| {
            let exact = |place: usize| functions[place].value(&Team::from_mask(mask), Precision::Exact).unwrap();
            lemma.function(letter).map_or(Rational::ZERO, |place| exact(place).as_rational().unwrap().clone())
        };
        let values = (0..1 << n).map(|mask| value("u", mask)).chain((0..n).map(|i| value("c", 1 << i)));
        let values = values.chain([Rational::ONE]).collect_vec();
        let holds = |row: &Row, is_strict: bool| {
            let side = row.at(|&place| values[place].clone());
            side.is_positive() || (side.is_zero() && !is_strict)
        };
        !values.iter().any(Rational::is_negative)
            && world.class_rows(self.statement.class).iter().all(|row| holds(row, false))
            && self.failures(&world, Some(constant)).iter().any(|rows| rows.iter().all(|(row, own)| holds(row, *own)))
    }

    /// The kind of answer, once the oracle has agreed with it.
    fn outcome(&self) -> &'static str {
        // The limit only turns some answers into "undecided".
        let decided =
            Interrupt::default().within(Some(Duration::from_secs(1))).during(|| decide(&self.statement, Finish::Rough));
        let text = self.statement.in_full(None);
        let decision = match decided {
            Err(ProveError::Unconfirmed(why)) => panic!("{text}: {why}"),
            Err(ProveError::Contradictory(_)) => {
                assert!(!self.fails_within(MOST_ELEMENTS, None), "{text}: the hypotheses can be met");
                return "contradictory";
            }
            Err(_) => return "refused",
            Ok(decision) => decision,
        };
        let constant = decision.constant().unwrap_or(&Rational::ONE);
        if decision.is_proved() {
            assert!(!self.fails_within(MOST_ELEMENTS, Some(constant)), "{text}: proved with {constant}, and false");
            if let Some(witness) = decision.witness().filter(|_| decision.constant().is_some()) {
                let beside = [1, -1].map(|step| constant + Rational::new(step, 1_000_000));
                assert!(
                    beside.iter().any(|other| self.is_refuted_by(witness, other)),
                    "{text}: {constant} is not attained"
                );
            }
            "proved"
        } else if let Some(example) = decision.counterexample() {
            assert!(self.is_refuted_by(example, constant), "{text}: the counterexample is none");
            let fewer = example.instance.individuals().saturating_sub(1);
            let is_smallest = decision.is_smallest() == Some(true) && !decision.lemma.asks_for_a_constant();
            assert!(!is_smallest || !self.fails_within(fewer, Some(constant)), "{text}: there is a smaller one");
            "refuted"
        } else {
            let checked =
                decision.undecided.filter(|checked| !checked.is_sampled && !decision.lemma.asks_for_a_constant());
            assert!(
                !self.fails_within(checked.map_or(0, |checked| checked.up_to), Some(constant)),
                "{text}: it is false"
            );
            "undecided"
        }
    }
}

pub(crate) fn random_statement(seed: u64) -> Statement {
    Trial::new(seed).statement
}

fn agree(seeds: Range<u64>) {
    let mut counts = BTreeMap::new();
    seeds.clone().for_each(|seed| *counts.entry(Trial::new(seed).outcome()).or_insert(0) += 1);
    println!("{counts:?}");
    assert!(counts["proved"] > seeds.clone().count() / 10 && counts["refuted"] > seeds.count() / 4, "{counts:?}");
}

#[test]
fn random_lemmas_agree_with_a_plain_lp() {
    agree(0..60);
}

#[test]
#[ignore = "slow, so left to CI"]
fn a_thousand_more_random_lemmas_agree() {
    agree(60..1000);
}

#[test]
#[ignore = "slow, so left to CI"]
fn a_second_thousand_random_lemmas_agree() {
    agree(1000..2000);
}

#[test]
fn the_standard_spelling_reads_back_as_the_same_lemma() {
    for seed in 0..2000 {
        let statement = Trial::new(seed).statement;
        let lemma = statement.lemma().unwrap();
        let again = Statement::read(&lemma.claim.to_string(), &lemma.assumed(), lemma.class).unwrap();
        assert_eq!(again.lemma().unwrap().to_string(), lemma.to_string());
    }
}
