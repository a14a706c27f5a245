//! Sets, numbers and comparisons as a reader of Lean would write them.

use itertools::Itertools;

use super::names::Kind;
use super::refusal::{Exported, expected, refuse};
use super::theorem::Export;
use crate::language::{Aggregate, Binder, Comparison, Expr, Set, expansion};
use crate::number::Rational;

/// Of a power, which Lean multiplies out.
const MAX_DEGREE: usize = 16;

/// How tightly a piece of Lean binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Over,
    Product,
    Power,
    Application,
    Atom,
}

fn within((text, own): (String, Level), least: Level) -> String {
    if own < least { format!("({text})") } else { text }
}

/// The exponents of powers within powers multiply.
fn degree(number: &Expr) -> Rational {
    match number {
        Expr::Power(base, exponent) => degree(base) * exponent.rational().unwrap_or(Rational::ONE).abs(),
        Expr::Sum(parts) | Expr::Product(parts) => {
            parts.iter().map(|(_, part)| degree(part)).fold(Rational::ONE, Ord::max)
        }
        _ => Rational::ONE,
    }
}

/// The same number in plainer terms, unless it is plain already. Lean's definitions unfold to exactly this.
pub(super) fn opened(number: &Expr) -> Option<Expr> {
    let over = |top: Expr, bottom: Expr| Expr::Product(vec![(false, top), (true, bottom)]);
    Some(match number {
        Expr::Number(value, _) if !value.is_integer() => value.clone().into(),
        Expr::Product(factors) if factors.first()?.0 => Expr::Product([&[(false, 1.into())], &factors[..]].concat()),
        Expr::Power(base, exponent) => {
            let power = exponent.rational().filter(|power| power.is_negative() && power.is_integer())?;
            Expr::Power(over(1.into(), (**base).clone()).into(), Box::new(power.abs().into()))
        }
        Expr::Over(Aggregate::Mean, body, binders) => {
            over(Expr::Over(Aggregate::Sum, body.clone(), binders.clone()), Expr::count(binders))
        }
        Expr::Value { function, parts, given } => {
            let union = |sets: &[&Set]| Set::Of('+', sets.iter().copied().cloned().collect());
            let mut terms = match (&parts[..], given) {
                ([_], None) => return None,
                ([x], Some(y)) => vec![(false, union(&[x, y])), (true, y.clone())],
                ([x, y], None) => vec![(false, x.clone()), (false, y.clone()), (true, union(&[x, y]))],
                ([x, y], Some(z)) => {
                    vec![(false, union(&[x, z])), (false, union(&[y, z])), (true, union(&[x, y, z])), (true, z.clone())]
                }
                _ => expansion(parts, given.as_ref()),
            };
            terms.sort_by_key(|(is_negative, _)| *is_negative);
            Expr::Sum(terms.into_iter().map(|(is_negative, set)| (is_negative, Expr::of(function, set))).collect())
        }
        _ => return None,
    })
}

impl Export<'_> {
    fn set_at(&mut self, set: &Set) -> Exported<(String, Level)> {
        Ok(match set {
            Set::Name(name) => (self.names.of(Kind::Set, name), Level::Atom),
            Set::Element(name) => (format!("{{{}}}", self.names.of(Kind::Element, name)), Level::Atom),
            Set::Of(_, parts) if parts.is_empty() => ("∅".into(), Level::Atom),
            // Lean does not chain differences.
            Set::Of('-', parts)
                if let [first @ .., last] = &parts[..]
                    && first.len() > 1 =>
            {
                self.set_at(&Set::Of('-', vec![Set::Of('-', first.into()), last.clone()]))?
            }
            Set::Of(operator, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.set_at(part)).try_collect()?;
                let symbol = if *operator == '+' {
                    " ∪ "
                } else if *operator == '&' {
                    " ∩ "
                } else {
                    " \\ "
                };
                (parts.into_iter().map(|part| within(part, Level::Application)).join(symbol), Level::Sum)
            }
            Set::Complement(inner) => (format!("complement {}", self.argument(inner)?), Level::Application),
            Set::Sample(..) => return refuse(format!("`{set}` is a random set, and the export has no probabilities")),
            Set::Elements(_) => expected(None)?,
        })
    }

    fn argument(&mut self, set: &Set) -> Exported {
        Ok(within(self.set_at(set)?, Level::Atom))
    }

    /// Where nothing around it gives its type.
    fn typed(&mut self, set: &Set, least: Level) -> Exported {
        fn has_a_name(set: &Set) -> bool {
            matches!(set, Set::Name(_)) || set.parts().iter().any(has_a_name)
        }
        let written = self.set_at(set)?;
        Ok(if has_a_name(set) { within(written, least) } else { format!("({} : Set {})", written.0, self.ground) })
    }

    pub(super) fn set(&mut self, set: &Set) -> Exported {
        self.typed(set, Level::Sum)
    }

    pub(super) fn binder(&mut self, (name, domain): &Binder) -> Exported {
        Ok(format!("{} ∈ {}", self.names.of(Kind::Element, name), self.set(domain)?))
    }

    pub(super) fn list(&mut self, items: &[Expr]) -> Exported {
        items.iter().map(|item| self.number(item)).process_results(|items| format!("[{}]", items.format(", ")))
    }

    fn operand(&mut self, number: &Expr, least: Level) -> Exported {
        Ok(within(self.number_at(number)?, least))
    }

    pub(super) fn number(&mut self, number: &Expr) -> Exported {
        self.operand(number, Level::Sum)
    }

    fn number_at(&mut self, number: &Expr) -> Exported<(String, Level)> {
        Ok(match number {
            _ if number.is_transcendental() => {
                return refuse(format!("`{number}` is irrational, and Lean has no real numbers without Mathlib"));
            }
            Expr::Value { function, parts, given } if parts.len() <= 2 => {
                let head = [["", "gain "], ["information ", "informationGiven "]][parts.len() - 1];
                let sets: Vec<_> = parts.iter().chain(given).map(|set| self.argument(set)).try_collect()?;
                let function = &self.functions[expected(self.lemma.function(function))?].name;
                (format!("{}{function} {}", head[usize::from(given.is_some())], sets.join(" ")), Level::Application)
            }
            Expr::Over(kind, body, binders) if *kind == Aggregate::Sum || binders.len() == 1 => {
                let heads: Vec<_> = binders.iter().map(|binder| self.binder(binder)).try_collect()?;
                let head = |binder: &String| match kind {
                    Aggregate::Sum => format!("∑ {binder}, "),
                    _ => format!("{}[{binder}] ", kind.name()),
                };
                (heads.iter().map(head).join("") + &self.operand(body, Level::Over)?, Level::Over)
            }
            _ if let Some(plain) = opened(number) => self.number_at(&plain)?,
            Expr::Over(..) => {
                return refuse(format!("`{number}` ranges over several elements at once; nest one in another"));
            }
            Expr::Number(value, _) => (value.to_string(), Level::Atom),
            Expr::Parameter(name) => (self.names.of(Kind::Parameter, name), Level::Atom),
            Expr::Question => (self.hole.clone(), Level::Application),
            Expr::Size(set) => (format!("size {}", self.typed(set, Level::Atom)?), Level::Application),
            Expr::Sum(terms) => {
                let mut text = String::new();
                for (place, (is_negative, term)) in terms.iter().enumerate() {
                    text += [["", "-"], [" + ", " - "]][place.min(1)][usize::from(*is_negative)];
                    text += &self.operand(term, if text == "-" { Level::Application } else { Level::Over })?;
                }
                (text, Level::Sum)
            }
            Expr::Product(factors) => {
                let mut text = String::new();
                for (place, (divides, factor)) in factors.iter().enumerate() {
                    text += if place == 0 {
                        ""
                    } else if *divides {
                        " / "
                    } else {
                        " * "
                    };
                    text += &self.operand(factor, if place == 0 { Level::Product } else { Level::Power })?;
                }
                (text, Level::Product)
            }
            Expr::Power(..) if degree(number) > MAX_DEGREE.into() => {
                return refuse(format!("`{number}` is a power above {MAX_DEGREE}; write a fraction in its place"));
            }
            Expr::Power(base, exponent) => (
                format!("{} ^ {}", self.operand(base, Level::Application)?, expected(exponent.rational())?),
                Level::Power,
            ),
            Expr::Extreme(kind, items) => (format!("{}imum {}", kind.name(), self.list(items)?), Level::Application),
            Expr::Value { .. } | Expr::Call(..) => expected(None)?,
        })
    }

    pub(super) fn comparison(&mut self, Comparison { sides, relation, binders }: &Comparison) -> Exported {
        let heads: Vec<_> = binders.iter().map(|binder| self.binder(binder)).try_collect()?;
        let (mut lhs, rhs) = (self.number(&sides[0])?, self.number(&sides[1])?);
        // Otherwise Lean would take whole numbers, whose division rounds.
        if !sides.iter().any(|side| side.has(|part| matches!(part, Expr::Value { .. } | Expr::Parameter(_)))) {
            lhs = format!("({lhs} : {})", self.field);
        }
        let relation = relation.replace(">=", "≥").replace("<=", "≤").replace("==", "=");
        Ok(format!("{}{lhs} {relation} {rhs}", heads.iter().map(|head| format!("∀ {head}, ")).join("")))
    }
}
