//! The grammar of expressions.

use winnow::ascii::multispace0;
use winnow::token::take_till;
use winnow::{ModalResult, Parser};

use crate::algorithm::{Entry, Tuned};
use crate::language::lexer::{SyntaxError, bracketed, expect, limit_depth, name, next_is, number, relation, whole};
use crate::model::properties::Shape;
use crate::number::Rational;

const MAX_LENGTH: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Expr {
    Number(Rational),
    E,
    Term(Term),
    Negative(Box<Expr>),
    Binary(char, Box<Expr>, Box<Expr>),
    Ln(Box<Expr>),
    Exp(Box<Expr>),
    Min(Vec<Expr>),
    Max(Vec<Expr>),
}

/// A quantity that depends on the instance.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    N,
    K,
    A,
    Curvature,
    Of(Measure, Selector),
    /// The left or the right side of the inequality that decides whether the utility has this shape.
    Side(Shape, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Measure {
    Utility,
    Cost,
    Profit,
    Size,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Selector {
    Optimum,
    Greedy,
    Mean,
    Quantile(Box<Expr>),
    Replication,
    Candidate,
    Catalogued(Tuned),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Comparison {
    pub(super) lhs: Expr,
    pub(super) relation: &'static str,
    pub(super) rhs: Expr,
}

impl Comparison {
    /// Whether the relation is true of sides in this order.
    pub(super) fn admits(relation: &str, order: std::cmp::Ordering) -> bool {
        relation.contains(['<', '=', '>'][(order as isize + 1) as usize])
    }
}

impl Expr {
    pub(super) fn collect_terms<'a>(&'a self, terms: &mut Vec<&'a Term>) {
        match self {
            Self::Number(_) | Self::E => {}
            Self::Term(term) => terms.push(term),
            Self::Negative(inner) | Self::Ln(inner) | Self::Exp(inner) => inner.collect_terms(terms),
            Self::Binary(_, left, right) => [left, right].into_iter().for_each(|side| side.collect_terms(terms)),
            Self::Min(items) | Self::Max(items) => items.iter().for_each(|item| item.collect_terms(terms)),
        }
    }
}

/// A word such as `submodular`, which stands for its deciding inequality.
pub(super) fn shape(text: &str) -> Option<Comparison> {
    let (_, shape) = Shape::NAMES.into_iter().find(|(name, _)| *name == text.trim())?;
    Some(Comparison { lhs: Expr::Term(Term::Side(shape, 0)), relation: ">=", rhs: Expr::Term(Term::Side(shape, 1)) })
}

pub(super) fn claim(text: &str) -> Result<Comparison, SyntaxError> {
    whole(text, MAX_LENGTH, |input: &mut &str| comparison(input, &[">=", "<="], "an operator, `>=` or `<=`"))
}

pub(super) fn hypothesis(text: &str) -> Result<Comparison, SyntaxError> {
    whole(text, MAX_LENGTH, |input: &mut &str| {
        comparison(input, &[">=", "<=", "==", ">", "<"], "an operator, `>=`, `<=`, `>`, `<` or `==`")
    })
}

pub(super) fn formula(text: &str) -> Result<Expr, SyntaxError> {
    whole(text, MAX_LENGTH, |input: &mut &str| sum(input, 0))
}

fn comparison(input: &mut &str, relations: &[&'static str], expected: &'static str) -> ModalResult<Comparison> {
    let lhs = sum(input, 0)?;
    let relation = relation(input, relations, expected)?;
    Ok(Comparison { lhs, relation, rhs: sum(input, 0)? })
}

fn chain(
    input: &mut &str,
    depth: usize,
    operators: &[char],
    operand: fn(&mut &str, usize) -> ModalResult<Expr>,
) -> ModalResult<Expr> {
    let mut left = operand(input, depth)?;
    while let Some(operator) = next_is(input, operators)? {
        left = Expr::Binary(operator, left.into(), operand(input, depth)?.into());
    }
    Ok(left)
}

fn sum(input: &mut &str, depth: usize) -> ModalResult<Expr> {
    chain(input, depth, &['+', '-'], |input, depth| chain(input, depth, &['*', '/'], signed))
}

/// `^` binds tighter than a sign and groups to the right: -2^2 is -4, and 2^3^2 is 512.
fn signed(input: &mut &str, depth: usize) -> ModalResult<Expr> {
    limit_depth(input, depth)?;
    if next_is(input, &['-'])?.is_some() {
        return Ok(Expr::Negative(signed(input, depth + 1)?.into()));
    }
    let base = atom(input, depth + 1)?;
    Ok(match next_is(input, &['^'])? {
        Some(_) => Expr::Binary('^', base.into(), signed(input, depth + 1)?.into()),
        None => base,
    })
}

fn atom(input: &mut &str, depth: usize) -> ModalResult<Expr> {
    const NAMES: [&str; 14] =
        ["e", "n", "k", "a", "curvature", "u", "c", "p", "size", "ln", "exp", "sqrt", "min", "max"];
    const EXPECTED: &str = "a number, `(`, or one of e, n, k, a, curvature, u, c, p, size, ln, exp, sqrt, min, max";
    let argument = |input: &mut &str| bracketed(input, |input| sum(input, depth)).map(Box::new);
    let team = |input: &mut &str, measure| {
        bracketed(input, |input| selector(input, depth)).map(|team| Expr::Term(Term::Of(measure, team)))
    };
    multispace0.parse_next(input)?;
    if input.starts_with('(') {
        return argument(input).map(|inner| *inner);
    }
    if input.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return number(input).map(Expr::Number);
    }
    Ok(match expect(EXPECTED, name.verify(|name: &str| NAMES.contains(&name))).parse_next(input)? {
        "e" => Expr::E,
        "n" => Expr::Term(Term::N),
        "k" => Expr::Term(Term::K),
        "a" => Expr::Term(Term::A),
        "curvature" => Expr::Term(Term::Curvature),
        "u" => team(input, Measure::Utility)?,
        "c" => team(input, Measure::Cost)?,
        "p" => team(input, Measure::Profit)?,
        "size" => team(input, Measure::Size)?,
        "ln" => Expr::Ln(argument(input)?),
        "exp" => Expr::Exp(argument(input)?),
        "sqrt" => Expr::Binary('^', argument(input)?, Expr::Number(Rational::new(1, 2)).into()),
        extreme => {
            let items = bracketed(input, |input| {
                let mut items = vec![sum(input, depth)?];
                while next_is(input, &[','])?.is_some() {
                    items.push(sum(input, depth)?);
                }
                Ok(items)
            })?;
            if extreme == "min" { Expr::Min(items) } else { Expr::Max(items) }
        }
    })
}

fn selector(input: &mut &str, depth: usize) -> ModalResult<Selector> {
    let known = name.verify_map(|name| match name {
        "opt" => Some(Selector::Optimum),
        "greedy" => Some(Selector::Greedy),
        "mean" => Some(Selector::Mean),
        "quantile" => Some(Selector::Quantile(Expr::Number(Rational::ONE).into())),
        "replication" => Some(Selector::Replication),
        "candidate" => Some(Selector::Candidate),
        _ => Entry::named(name).map(|entry| Selector::Catalogued(entry.by_default())),
    });
    let selector =
        expect("a team: opt, greedy, mean, quantile(θ), replication or candidate, or one of `teamcheck algorithms` with underscores", known).parse_next(input)?;
    if let Selector::Catalogued(Tuned { entry, parameter: Some(_) }) = selector
        && input.trim_start().starts_with('(')
    {
        let given = take_till(1.., ')').verify_map(|text: &str| {
            let (name, value) = text.split_once('=').unwrap_or(("epsilon", text));
            entry.tuned(name.trim(), &value.trim().parse().ok()?)
        });
        let mut given = expect("a parameter of the algorithm, such as epsilon=1/10, from 1/100 to below 1", given);
        return bracketed(input, |input| given.parse_next(input)).map(Selector::Catalogued);
    }
    if !matches!(selector, Selector::Quantile(_)) || !input.trim_start().starts_with('(') {
        return Ok(selector);
    }
    let is_plain = |theta: &Expr| {
        let mut terms = Vec::new();
        theta.collect_terms(&mut terms);
        terms.iter().all(|term| matches!(term, Term::N | Term::K))
    };
    let theta = (|input: &mut &str| sum(input, depth)).verify(is_plain);
    bracketed(input, |input| expect("a θ made of numbers, n and k", theta).parse_next(input))
        .map(|theta| Selector::Quantile(theta.into()))
}
