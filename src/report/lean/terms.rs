//! Sets, numbers and comparisons as data for `checker.lean`. Each means exactly what `notation` writes for it.

use itertools::Itertools;

use super::notation::opened;
use super::refusal::{Exported, expected};
use crate::language::{Aggregate, Binder, Comparison, Expr, FunctionClass, Lemma, Set};

pub(super) struct Terms<'a> {
    pub(super) lemma: &'a Lemma,
    /// The elements that range, the outermost first.
    pub(super) around: Vec<String>,
    /// Each with its term. One that stands within another comes first.
    pub(super) divisors: Vec<(Expr, String)>,
}

impl Terms<'_> {
    pub(super) fn place(&self, name: &str) -> Exported<usize> {
        expected(self.around.iter().rev().map(String::as_str).chain(self.lemma.names()).position(|own| own == name))
    }

    pub(super) fn set(&self, set: &Set) -> Exported {
        Ok(match set {
            Set::Name(name) | Set::Element(name) => format!("(.name {})", self.place(name)?),
            Set::Complement(inner) => format!("(.compl {})", self.set(inner)?),
            Set::Of(operator, parts) => {
                let name = if *operator == '+' {
                    "union"
                } else if *operator == '&' {
                    "inter"
                } else {
                    "diff"
                };
                let parts: Vec<_> = parts.iter().map(|part| self.set(part)).try_collect()?;
                parts.into_iter().reduce(|x, y| format!("(.{name} {x} {y})")).unwrap_or(".empty".into())
            }
            Set::Sample(..) | Set::Elements(_) => expected(None)?,
        })
    }

    /// Gives the binders' domains, and what `inner` makes within them.
    pub(super) fn within<T>(
        &mut self,
        binders: &[Binder],
        inner: impl FnOnce(&mut Self) -> Exported<T>,
    ) -> Exported<(Vec<String>, T)> {
        let (depth, mut domains) = (self.around.len(), Vec::new());
        for (name, domain) in binders {
            domains.push(self.set(domain)?);
            self.around.push(name.clone());
        }
        let made = inner(self)?;
        self.around.truncate(depth);
        Ok((domains, made))
    }

    fn under(&mut self, head: &str, binders: &[Binder], inner: impl FnOnce(&mut Self) -> Exported) -> Exported {
        let (domains, body) = self.within(binders, inner)?;
        Ok(domains.iter().rfold(body, |body, domain| format!("(.{head} {domain} {body})")))
    }

    /// The place of the parameter that stands for it. It depends on no element that ranges.
    pub(super) fn divisor(&mut self, divisor: &Expr) -> Exported<usize> {
        let around = std::mem::take(&mut self.around);
        let term = self.number(divisor)?;
        self.around = around;
        let place = self.divisors.iter().position(|(_, own)| *own == term).unwrap_or(self.divisors.len());
        self.divisors.extend((place == self.divisors.len()).then(|| (divisor.clone(), term)));
        Ok(self.lemma.parameters.len() + place)
    }

    fn number(&mut self, number: &Expr) -> Exported {
        Ok(match number {
            _ if let Some(plain) = opened(number) => self.number(&plain)?,
            Expr::Number(value, _) => format!("(.num {value})"),
            Expr::Parameter(name) => {
                format!("(.param {})", expected(self.lemma.parameters.iter().position(|own| own == name))?)
            }
            Expr::Size(set) => format!("(.sum {} (.num 1))", self.set(set)?),
            Expr::Value { function, parts, .. } => {
                let (place, set) = (expected(self.lemma.function(function))?, self.set(&parts[0])?);
                match self.lemma.functions[place].1 {
                    FunctionClass::Modular => format!("(.sum {set} (.value {place} (.name 0)))"),
                    _ => format!("(.value {place} {set})"),
                }
            }
            Expr::Sum(terms) => {
                let ((is_negative, first), rest) = expected(terms.split_first())?;
                let first = self.number(first)?;
                let first = if *is_negative { format!("(.neg {first})") } else { first };
                rest.iter().try_fold(first, |sum, (is_negative, term)| -> Exported {
                    Ok(format!("(.{} {sum} {})", if *is_negative { "sub" } else { "add" }, self.number(term)?))
                })?
            }
            Expr::Product(factors) => {
                let ((_, first), rest) = expected(factors.split_first())?;
                rest.iter().try_fold(self.number(first)?, |product, (divides, factor)| match divides {
                    true => self.divisor(factor).map(|place| format!("(.div {product} {place})")),
                    false => self.number(factor).map(|factor| format!("(.mul {product} {factor})")),
                })?
            }
            Expr::Power(base, exponent) => format!("(.pow {} {})", self.number(base)?, expected(exponent.rational())?),
            Expr::Over(Aggregate::Sum, body, binders) => self.under("sum", binders, |own| own.number(body))?,
            _ => expected(None)?,
        })
    }

    pub(super) fn fact(&mut self, Comparison { sides, relation, binders }: &Comparison) -> Exported {
        let name = if *relation == "==" {
            "eq"
        } else if relation.ends_with('=') {
            "ge"
        } else {
            "gt"
        };
        let first = usize::from(relation.starts_with('<'));
        self.under("all", binders, |own| {
            Ok(format!("(.{name} {} {})", own.number(&sides[first])?, own.number(&sides[1 - first])?))
        })
    }
}
