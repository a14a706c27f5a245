//! Expressions that only bound greedy's share of the optimum, so that an exact worst case decides them.

use super::syntax::{Comparison, Expr, Measure, Selector, Term};
use super::value::{Value, evaluate};
use crate::claims::Halt;
use crate::number::{Precision, Rational};

/// How an expression depends on greedy's utility G and the optimum's O, under a cardinality bound.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// Numbers, n and k.
    Constant,
    /// aG + bO.
    Linear,
    /// a + bG/O, or a + bO/G.
    Quotient,
}
use Shape::{Constant, Linear, Quotient};

fn shape(expr: &Expr) -> Option<Shape> {
    let mut terms = Vec::new();
    expr.collect_terms(&mut terms);
    match expr {
        _ if terms.iter().all(|term| matches!(term, Term::N | Term::K)) => Some(Constant),
        Expr::Term(Term::Of(Measure::Utility | Measure::Profit, Selector::Greedy | Selector::Optimum)) => Some(Linear),
        Expr::Negative(inner) => shape(inner),
        Expr::Binary(operator, left, right) => match (operator, shape(left)?, shape(right)?) {
            ('+' | '-', Linear, Linear) => Some(Linear),
            ('+' | '-', Quotient, Constant) | ('+' | '-', Constant, Quotient) => Some(Quotient),
            ('*' | '/', shape, Constant) | ('*', Constant, shape) => Some(shape),
            ('/', Linear, Linear) if matches!(**right, Expr::Term(_)) => Some(Quotient),
            _ => None,
        },
        _ => None,
    }
}

/// Whether its truth depends on G/O alone, and changes at most once as that grows.
fn bounds_the_ratio(Comparison { lhs, rhs, .. }: &Comparison) -> bool {
    let side = |expr: &Expr| shape(expr).map(|shape| (shape, *expr == Expr::Number(Rational::ZERO)));
    matches!(
        side(lhs).zip(side(rhs)),
        Some(
            ((Linear, _), (Linear, _) | (_, true))
                | ((_, true), (Linear, _))
                | ((Quotient, _), (Constant, _))
                | ((Constant, _), (Quotient, _))
        )
    )
}

/// See `Claim::allows_ratio`. A hypothesis about more than n and k is left out, which only makes the claim stronger.
pub(super) fn allows(
    claim: &Comparison,
    hypotheses: &[Comparison],
    [n, k]: [usize; 2],
    ratio: &Rational,
) -> Option<bool> {
    bounds_the_ratio(claim).then_some(())?;
    let is_true = |Comparison { lhs, relation, rhs }: &Comparison, greedy: &Rational| {
        let lookup = |term: &Term| {
            Ok(Value::Finite(match term {
                Term::N => n.into(),
                Term::K => k.into(),
                Term::Of(_, Selector::Greedy) => greedy.clone().into(),
                _ => 1.into(),
            }))
        };
        let [lhs, rhs] = [lhs, rhs].map(|side| evaluate(side, Precision::Exact, &lookup));
        Ok::<_, Halt>(Comparison::admits(relation, lhs?.compare(&rhs?)?))
    };
    let is_about_sizes = |one: &&Comparison| [&one.lhs, &one.rhs].map(shape) == [Some(Constant); 2];
    let is_excluded = hypotheses.iter().filter(is_about_sizes).any(|one| is_true(one, &Rational::ONE) == Ok(false));
    // With G and O at 1, only a constant can be undefined, and then it is so on every instance.
    let is_undefined = matches!(is_true(claim, &Rational::ONE), Err(Halt::Inapplicable(_)));
    Some(is_excluded || is_undefined || [ratio, &Rational::ONE].iter().all(|end| is_true(claim, end) == Ok(true)))
}

#[cfg(test)]
mod tests {
    use crate::claims::Claim;
    use crate::conjecture::Conjecture;
    use crate::number::Rational;

    fn at_three_quarters(text: &str) -> Option<bool> {
        let (claim, hypothesis) = text.split_once(" where ").unwrap_or((text, "k > 0"));
        Conjecture::new(claim).unwrap().assume(hypothesis).unwrap().allows_ratio(4, 2, &Rational::new(3, 4))
    }

    #[test]
    fn a_bound_on_the_ratio_is_decided_in_any_wording() {
        for (true_one, false_one) in [
            ("u(greedy) >= 0.75 * u(opt)", "u(greedy) >= 0.7501 * u(opt)"),
            ("p(opt) / p(greedy) <= 4/3", "p(opt) / p(greedy) <= 1.33"),
            ("1 - u(greedy) / u(opt) <= (1 - 1/k)^k", "1 - u(greedy) / u(opt) <= 1/(n + 1)"),
            ("4 * u(greedy) - u(opt) * 3 >= 0", "0 >= u(opt) - u(greedy)"),
            ("u(greedy) <= u(opt)", "u(greedy) <= 0.9 * u(opt)"),
            ("u(greedy) >= u(opt) where k == 3", "u(greedy) >= u(opt) where curvature < 0"),
            ("u(greedy) >= u(opt) / (k - 2)", "u(greedy) >= u(opt) / (k - 1)"),
        ] {
            assert_eq!([true_one, false_one].map(at_three_quarters), [Some(true), Some(false)], "{true_one}");
        }
    }

    #[test]
    fn whatever_depends_on_more_than_the_ratio_is_left_alone() {
        for text in [
            "u(greedy) >= u(opt) - 1",
            "u(greedy) >= 0.5",
            "u(greedy)^2 >= u(opt) / 2",
            "u(greedy) * u(greedy) >= u(opt)",
            "u(greedy) / u(opt) >= u(opt) / 9",
            "u(opt) / (u(greedy) - 0.8 * u(opt)) <= 9",
            "u(greedy) / u(opt) + u(opt) / u(greedy) >= 2.01",
            "u(greedy) >= (1 - curvature) * u(opt)",
            "u(singletons) >= u(opt) / 2",
            "size(greedy) >= size(opt)",
            "u(greedy) >= max(u(opt), 1) / 2",
        ] {
            assert_eq!(at_three_quarters(text), None, "{text}");
        }
    }
}
