//! Guesses a simple formula from some of its values.

use itertools::Itertools;

use super::Rational;

/// The values that must fit beyond those that fix the formula's coefficients.
const SPARE: usize = 2;
const MAX_DEGREE: usize = 3;

type Point = (Rational, Rational);

/// A quotient of polynomials, or a + b x for one of a few exponential x.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    text: String,
    limit: Option<Rational>,
}

/// The one solution of as many of these equations as there are unknowns, if all the others agree. A row ends in its side.
fn solve(mut rows: Vec<Vec<Rational>>) -> Option<Vec<Rational>> {
    let unknowns = rows.first()?.len() - 1;
    (rows.len() >= unknowns + SPARE).then_some(())?;
    for column in 0..unknowns {
        let place = (column..rows.len()).find(|&place| !rows[place][column].is_zero())?;
        rows.swap(column, place);
        let pivot = rows[column].iter().map(|entry| entry / &rows[column][column]).collect_vec();
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(entry, own)| entry - own * &row[column]).collect();
        }
        rows[column] = pivot;
    }
    rows[unknowns..]
        .iter()
        .all(|row| row[unknowns].is_zero())
        .then(|| rows[..unknowns].iter().map(|row| row[unknowns].clone()).collect())
}

/// Terms with their coefficients, where an empty term is 1.
fn sum(terms: impl Iterator<Item = (Rational, String)>) -> String {
    let term = |(coefficient, factor): (Rational, String)| {
        let sign = if coefficient.is_negative() { "-" } else { "+" };
        match coefficient.abs() {
            size if factor.is_empty() => format!("{sign}{size}"),
            size if size == Rational::ONE => format!("{sign}{factor}"),
            size => format!("{sign}{size}*{factor}"),
        }
    };
    let text = terms.filter(|(coefficient, _)| !coefficient.is_zero()).map(term).join("");
    if text.is_empty() { "0".into() } else { text.trim_start_matches('+').into() }
}

fn bracketed(text: String, signs: &[char]) -> String {
    if text.chars().skip(1).any(|symbol| signs.contains(&symbol)) { format!("({text})") } else { text }
}

fn quotient(name: &str, points: &[Point], [top, bottom]: [usize; 2]) -> Option<Formula> {
    let row = |(x, y): &Point| {
        (0..=top).map(|i| x.pow(i)).chain((0..bottom).map(|i| -&(y * x.pow(i)))).chain([y * x.pow(bottom)]).collect()
    };
    let mut all = solve(points.iter().map(row).collect())?;
    all.push(Rational::ONE);
    let scale = all.iter().fold(Rational::ONE, |scale, one| (one * &scale).denominator() * scale);
    let all = all.into_iter().map(|one| one * &scale).collect_vec();
    let (above, below) = all.split_at(top + 1);
    points
        .iter()
        .all(|(x, _)| !below.iter().enumerate().map(|(i, one)| one * x.pow(i)).sum::<Rational>().is_zero())
        .then_some(())?;
    let written = |coefficients: &[Rational], signs: &[char]| {
        let power = |i: usize| [String::new(), name.into()].get(i).cloned().unwrap_or(format!("{name}^{i}"));
        let mut terms = coefficients.iter().enumerate().rev().map(|(i, one)| (one.clone(), power(i))).collect_vec();
        terms.sort_by_key(|(one, _)| one.is_negative() && coefficients.last().is_some_and(Rational::is_negative));
        bracketed(sum(terms.into_iter()), signs)
    };
    let text = match below {
        [only] if *only == Rational::ONE => written(above, &[]),
        _ => format!("{}/{}", written(above, &['+', '-']), written(below, &['+', '-', '*'])),
    };
    Some(Formula {
        text,
        limit: (top <= bottom).then(|| above.get(bottom).map_or(Rational::ZERO, |first| first / &below[bottom])),
    })
}

fn exponential(name: &str, points: &[Point]) -> Option<Formula> {
    type Shape = fn(usize) -> Rational;
    let shapes: [(&str, Shape); 4] = [
        ("(1-1/#)^#", |k| (Rational::ONE - Rational::from(k).recip()).pow(k)),
        ("(1-1/#)^(#-1)", |k| (Rational::ONE - Rational::from(k).recip()).pow(k - 1)),
        ("(#/(#+1))^#", |k| (Rational::from(k) / Rational::from(k + 1)).pow(k)),
        ("(1/2)^#", |k| Rational::new(1, 2).pow(k)),
    ];
    let whole = |x: &Rational| x.to_integer().filter(|k| (1..=1000).contains(k)).map(|k| k as usize);
    shapes.into_iter().find_map(|(text, shape)| {
        let rows = points.iter().map(|(x, y)| Some(vec![Rational::ONE, shape(whole(x)?), y.clone()]));
        let terms = solve(rows.collect::<Option<_>>()?)?.into_iter().zip([String::new(), text.replace('#', name)]);
        Some(Formula { text: sum(terms), limit: None })
    })
}

/// A quotient of polynomials of degree 2, with as few terms as there can be. It is at least 1 at the `capped` points.
fn sparse(
    names: &[&str],
    points: &[(Vec<Rational>, Rational)],
    capped: &[(Vec<Rational>, Rational)],
) -> Option<String> {
    let most_terms = [5, 5, 5, 4].get(names.len()).copied().unwrap_or(3);
    let monomials = (0..=2).flat_map(|degree| (0..names.len()).combinations_with_replacement(degree)).collect_vec();
    let at = |monomial: &[usize], xs: &[Rational]| monomial.iter().fold(Rational::ONE, |product, &i| product * &xs[i]);
    let choices = |size: usize| monomials.iter().rev().combinations(size);
    let shapes = (2..=most_terms)
        .flat_map(|terms| (1..terms).flat_map(move |top| choices(top).cartesian_product(choices(terms - top))));
    let degree = |side: &[&Vec<usize>]| side.iter().map(|monomial| monomial.len()).sum::<usize>();
    shapes.sorted_by_key(|(top, bottom)| (top.len() + bottom.len(), degree(top) + degree(bottom))).find_map(
        |(top, bottom)| {
            let row = |(xs, y): &(Vec<Rational>, Rational)| {
                let rest = bottom[1..].iter().map(|monomial| -&(y * at(monomial, xs)));
                top.iter().map(|monomial| at(monomial, xs)).chain(rest).chain([y * at(bottom[0], xs)]).collect()
            };
            let mut all = solve(points.iter().map(row).collect())?;
            all.insert(top.len(), Rational::ONE);
            let scale = all.iter().fold(Rational::ONE, |scale, one| (one * &scale).denominator() * scale);
            let terms = all.iter().map(|one| one * &scale).zip(top.iter().chain(&bottom)).collect_vec();
            let (above, below) = terms.split_at(top.len());
            let value = |side: &[(Rational, &&Vec<usize>)], xs| {
                side.iter().map(|(one, monomial)| one * at(monomial, xs)).sum::<Rational>()
            };
            let fits = points.iter().chain(capped).all(|(xs, _)| !value(below, xs).is_zero())
                && capped.iter().all(|(xs, _)| value(above, xs) / value(below, xs) >= Rational::ONE);
            let written = |side: &[(Rational, &&Vec<usize>)], signs: &[char]| {
                let in_order = side.iter().sorted_by_key(|(one, _)| one.is_negative());
                bracketed(
                    sum(in_order.map(|(one, monomial)| (one.clone(), monomial.iter().map(|&i| names[i]).join("*")))),
                    signs,
                )
            };
            fits.then(|| match &*written(below, &['+', '-', '*']) {
                "1" => written(above, &[]),
                divisor => format!("{}/{divisor}", written(above, &['+', '-'])),
            })
        },
    )
}

impl Formula {
    /// The simplest that fits all the points. It is no more than a guess.
    pub(crate) fn guess(name: &str, points: &[Point]) -> Option<Self> {
        let points = points.iter().cloned().unique().collect_vec();
        let degrees = (0..=MAX_DEGREE).cartesian_product(0..=MAX_DEGREE).sorted_by_key(|(top, bottom)| top + bottom);
        let (simple, rest): (Vec<_>, Vec<_>) = degrees.partition(|(top, bottom)| top + bottom <= 2);
        let first = |degrees: Vec<(usize, usize)>| {
            degrees.into_iter().find_map(|degrees| quotient(name, &points, degrees.into()))
        };
        first(simple).or_else(|| exponential(name, &points)).or_else(|| first(rest))
    }

    /// The same in several variables, where no value is above 1. So it may also be the lesser of 1 and a formula.
    pub(crate) fn guess_ratio(names: &[&str], points: &[(Vec<Rational>, Rational)]) -> Option<Self> {
        let alone = |(place, name): (usize, &&str)| {
            Self::guess(name, &points.iter().map(|(xs, y)| (xs[place].clone(), y.clone())).collect_vec())
        };
        let (capped, below): (Vec<_>, Vec<_>) = points.iter().cloned().partition(|(_, y)| *y == Rational::ONE);
        let lesser = || sparse(names, &below, &capped).map(|text| format!("min(1, {text})"));
        let several = || sparse(names, points, &[]).or_else(lesser).map(|text| Self { text, limit: None });
        names.iter().enumerate().find_map(alone).or_else(several)
    }

    /// In the language of statements and of expressions.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// As in print, with no sign for a product.
    pub(crate) fn in_print(&self) -> String {
        if self.text.contains("*(") { self.text.clone() } else { self.text.replace('*', "") }
    }

    /// What a quotient of polynomials tends to.
    pub(crate) fn limit(&self) -> Option<&Rational> {
        self.limit.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(values: &str) -> Option<String> {
        let points = (1..).map(Rational::from).zip(values.split(' ').map(|value| value.parse().unwrap())).collect_vec();
        Formula::guess("k", &points).map(|formula| formula.text)
    }

    #[test]
    fn a_formula_needs_two_values_to_spare_and_must_fit_all() {
        assert_eq!(guess("1 2/3 3/5 4/7 5/9").unwrap(), "k/(2*k-1)");
        assert_eq!(guess("1 3/4 19/27 175/256").unwrap(), "1-(1-1/k)^k");
        assert_eq!(guess("1/2 1/4 1/6 1/8").unwrap(), "1/(2*k)");
        assert_eq!(guess("2 1 0 -1").unwrap(), "3-k");
        assert_eq!(guess("1/2 1/2 1/2").unwrap(), "1/2");
        assert_eq!([guess("1 2/3 3/5 4/7"), guess("1 2/3 3/5 4/7 5/9 1/2"), guess("1/2 1/2")], [None, None, None]);
    }

    #[test]
    fn a_ratio_may_have_several_variables_and_be_capped_at_1() {
        let guess = |sizes: &[(i64, i64)], ratio: fn(i64, i64) -> Rational| {
            let points =
                sizes.iter().map(|&(n, k)| (vec![n.into(), k.into()], ratio(n, k).min(Rational::ONE))).collect_vec();
            Formula::guess_ratio(&["n", "k"], &points).map(|formula| formula.text)
        };
        let (all, share) = ((3..=6).cartesian_product(1..=3).collect_vec(), |n, k| Rational::new(k, n - 1));
        assert_eq!(guess(&all[3..], share).unwrap(), "k/(n-1)");
        assert_eq!(guess(&all, share).unwrap(), "min(1, k/(n-1))");
        assert_eq!(guess(&all, |n, k| Rational::new(n - k, n + 2 * k)).unwrap(), "(n-k)/(2*k+n)");
        assert_eq!(guess(&all, |_, k| Rational::new(1, k)).unwrap(), "1/k");
        assert_eq!(
            [
                guess(&all[3..6], |n, k| Rational::new(k, n + k * k)),
                guess(&all, |n, k| Rational::new(1, 3 + (n ^ k) * n))
            ],
            [None, None]
        );
    }
}
