//! Laws of the numbers, against dashu's big rationals and floats.

use std::cmp::Ordering::{Equal, Greater, Less};

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_ratio::RBig;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

use super::bounds::Bounds;
use super::{Interval, NumberError, Precision, Rational, Real, common_denominator};

fn holds(tests: u64, law: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 1))
        .tests(tests)
        .max_tests(tests)
        .min_tests_passed(tests)
        .quickcheck(law);
}

/// Small, at the edge of a machine word, or far past it.
#[derive(Clone, Debug)]
struct Any(Rational);

impl Arbitrary for Any {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut part = || i64::arbitrary(source) >> *source.choose(&[0, 0, 1, 10, 31, 32, 55, 60]).unwrap();
        let fraction = Rational::new(part(), Some(part()).filter(|&bottom| bottom != 0).unwrap_or(1));
        Self(fraction * Rational::power_of_ten(*source.choose(&[0, 0, 0, 0, 25, -25]).unwrap()))
    }
}

#[derive(Clone, Debug)]
struct Range(Interval);

impl Arbitrary for Range {
    fn arbitrary(source: &mut Gen) -> Self {
        let [a, b] = [(); 2].map(|()| Any::arbitrary(source).0.approx());
        Self(if bool::arbitrary(source) { Interval::point(a) } else { Interval { lo: a.min(b), hi: a.max(b) } })
    }
}

type Float = FBig<HalfEven>;

fn float(x: &RBig) -> Float {
    let precise = |whole: Float| whole.with_precision(400).value();
    precise(x.numerator().clone().into()) / precise(x.denominator().clone().into())
}

fn ratio(x: Float) -> RBig {
    let (significand, exponent) = x.into_repr().into_parts();
    RBig::from(significand) * RBig::from(2).pow(exponent)
}

fn exact(x: f64) -> RBig {
    RBig::try_from(x).unwrap()
}

fn encloses(interval: Interval, truth: &RBig) -> bool {
    (interval.lo == f64::NEG_INFINITY || exact(interval.lo) <= *truth)
        && (interval.hi == f64::INFINITY || *truth <= exact(interval.hi))
}

fn is_tight(interval: Interval, truth: &RBig) -> bool {
    encloses(interval, truth) && interval.hi - interval.lo <= 1e-10 * interval.hi.abs().max(1e-3)
}

fn is_within(bounds: Option<Bounds>, truth: &RBig) -> bool {
    let Bounds { lo, hi } = bounds.unwrap();
    let noise = truth.clone() * truth.sign() / RBig::from(2).pow(350);
    &lo - &noise <= *truth
        && *truth <= &hi + &noise
        && (hi - lo).to_f64().value() <= 1e-30 * truth.to_f64().value().abs().max(1.0)
}

fn number(text: &str) -> Real {
    text.parse::<Rational>().unwrap().into()
}

fn root(base: impl Into<Real>, degree: i64) -> Real {
    base.into().pow(&Rational::new(1, degree))
}

#[test]
fn rationals_agree_with_big_rationals() {
    fn law(Any(a): Any, Any(b): Any) -> bool {
        let (x, y, same) = (a.to_big(), b.to_big(), |own: Rational, truth: RBig| own == Rational::from_big(truth));
        same(&a + &b, &x + &y)
            && same(&a - &b, &x - &y)
            && same(&a * &b, &x * &y)
            && (b.is_zero() || same(&a / &b, &x / &y))
            && same(a.pow(3), x.pow(3))
            && same(a.floor(), x.floor().into())
            && same(a.abs(), x.clone() * x.sign())
            && a.cmp(&b) == x.cmp(&y)
            && (a.is_integer(), a.is_positive(), a.is_negative()) == (x.is_int(), x > RBig::ZERO, x < RBig::ZERO)
    }
    holds(20_000, law as fn(_, _) -> _);
    // This sum and this product are the one machine integer that cannot be negated.
    let half = Rational::from(i64::MIN / 2);
    assert!(law(Any(half.clone()), Any(half.clone())) && law(Any(half), Any(2.into())));
}

#[test]
fn a_common_denominator_scales_without_loss() {
    fn law(Any(a): Any, Any(b): Any) -> bool {
        common_denominator(6, [&a, &b]).is_none_or(|common| {
            common % 6 == 0
                && [a, b].iter().all(|x| x.scaled(common).is_none_or(|whole| Rational::new(whole, common) == *x))
        })
    }
    holds(5000, law as fn(_, _) -> _);
    assert_eq!(common_denominator(1, &[Rational::new(1, 4), Rational::new(1, 6), Rational::new(1, 2)]), Some(12));
}

#[test]
fn text_is_read_exactly() {
    fn law(Any(a): Any) -> bool {
        a.to_string().parse() == Ok(a.clone()) && Rational::from_fraction(&a.to_string()) == Some(a)
    }
    holds(2000, law as fn(_) -> _);
    for (text, top, bottom) in
        [("0.1", 1, 10), ("-2.50", -5, 2), ("1e-9", 1, 1_000_000_000), ("+1.5E2", 150, 1), (".5/-2", -1, 4)]
    {
        assert_eq!(text.parse(), Ok(Rational::new(top, bottom)));
    }
    use NumberError::*;
    for (text, error) in [
        ("1/0", ZeroDenominator),
        ("1e1001", ExponentTooLarge),
        ("", Malformed),
        ("1e", Malformed),
        ("1_0.0", Malformed),
        (&"1".repeat(4001), TooLong),
    ] {
        assert_eq!(text.parse::<Rational>(), Err(error));
    }
    assert!("1e1000".parse::<Rational>().is_ok() && "1".repeat(4000).parse::<Rational>().is_ok());
}

#[test]
fn interval_arithmetic_contains_the_truth() {
    fn law(Range(a): Range, Range(b): Range, Any(c): Any) -> bool {
        let ends = |interval: Interval| [interval.lo, interval.midpoint(), interval.hi].map(exact);
        encloses(c.interval(), &c.to_big())
            && itertools::iproduct!(ends(a), ends(b)).all(|(x, y)| {
                encloses(a + b, &(&x + &y))
                    && encloses(a - b, &(&x - &y))
                    && encloses(a * b, &(&x * &y))
                    && (y.is_zero() || (encloses(a / b, &(&x / &y)) && encloses(b.powi(-2), &y.pow(-2))))
                    && encloses(a.powi(5), &x.pow(5))
                    && encloses(a.max(b), (&x).max(&y))
                    && encloses(a.hull(b), &x)
            })
    }
    holds(5000, law as fn(_, _, _) -> _);
}

#[test]
fn intervals_survive_overflow_and_underflow() {
    let (huge, tiny) = (Rational::power_of_ten(400), Rational::power_of_ten(-400));
    for (a, b) in itertools::iproduct!([&huge, &tiny, &-&huge, &Rational::ZERO], [&huge, &tiny, &-&tiny]) {
        let (x, y) = (a.interval(), b.interval());
        assert!(
            encloses(x + y, &(a + b).to_big())
                && encloses(x * y, &(a * b).to_big())
                && encloses(x / y, &(a / b).to_big())
        );
    }
    for x in [-5000.0, -720.0, -700.0, 700.0, 705.0, 5000.0] {
        assert!(encloses(Interval::point(x).exp(), &ratio(float(&exact(x)).exp())), "exp {x}");
    }
    for x in [huge, tiny, Rational::power_of_ten(-310)] {
        assert!(encloses(x.interval().ln(), &ratio(float(&x.to_big()).ln())), "ln {x}");
    }
    let around_zero = Interval { lo: -1.0, hi: 2.0 };
    assert!(
        encloses(Interval::point(1.0) / around_zero, &exact(-1e300))
            && encloses(Interval { lo: 0.0, hi: 4.0 }.pow(Interval::point(0.5)), &exact(2.0))
    );
}

#[test]
fn logarithms_exponentials_and_roots_contain_the_truth() {
    fn law(Any(a): Any, small: i16) -> bool {
        let x = exact(a.abs().approx().max(1e-40));
        let (point, bounds) = (Interval::point(x.to_f64().value()), Bounds::point(x.clone()));
        let (y, third) = (exact(f64::from(small) / 64.0), Rational::new(-2, 3));
        let (ln, exp) = (ratio(float(&x).ln()), ratio(float(&y).exp()));
        let power = ratio((float(&x).ln() * float(&third.to_big())).exp());
        is_tight(point.ln(), &ln)
            && is_within(bounds.ln(128), &ln)
            && is_tight(Interval::point(y.to_f64().value()).exp(), &exp)
            && is_within(Bounds::point(y).exp(128), &exp)
            && is_tight(point.pow(third.interval()), &power)
            && is_within(bounds.pow(&third, 128), &power)
            && encloses(point.sqrt() * point.sqrt(), &x)
            && exact(point.sqrt().lo).pow(2) <= x
            && x <= exact(point.sqrt().hi).pow(2)
    }
    holds(400, law as fn(_, _) -> _);
}

#[test]
fn series_allow_for_what_they_round_away() {
    for (top, bottom) in itertools::iproduct!(-40..=40, [3, 7, 999, 1_000_003]).chain([(1021, 129), (1019, 129)]) {
        let x = Rational::new(top, bottom);
        assert!(is_within(Bounds::point(x.to_big()).exp(128), &ratio(float(&x.to_big()).exp())), "exp {x}");
        assert!(is_tight(Interval::point(x.approx()).exp(), &ratio(float(&exact(x.approx())).exp())), "exp {x}");
    }
    let hair = RBig::from(2).pow(-300);
    let just_above_one = Bounds::point(RBig::ONE + &hair);
    assert!(just_above_one.ln(128).unwrap().hi >= hair);
    assert!(Bounds::point(hair).exp(128).unwrap().hi > just_above_one.hi);
}

#[test]
fn powers_of_zero_and_huge_powers_stay_true() {
    let of_zero = |exponent: f64| Interval::point(0.0).pow(Interval::point(exponent));
    assert!(of_zero(0.3) == Interval::point(0.0) && encloses(of_zero(0.0), &RBig::ONE) && of_zero(-0.3).lo > 1.0);

    let range = |lo: f64, hi: f64| Real::from(Interval { lo, hi });
    let (even, third) = (Rational::power_of_ten(30), Rational::new(1, 3));
    assert!(range(-3.0, -2.0).pow(&even).enclosure().1 > 1e300);
    assert!(range(-3.0, 0.5).pow(&(&even + Rational::ONE)).enclosure().0 < -1e300);
    for small in [range(0.0, 0.5).pow(&even), range(0.1, 0.5).pow(&even), range(-0.1, 0.5).pow(&third)] {
        assert_eq!(small.compare(&Real::ONE), Some(Less));
    }
    assert_eq!(Real::from(3).pow(&Rational::power_of_ten(15)).compare(&number("1e200")), Some(Greater));
}

#[test]
fn sizes_and_roundings_are_as_stated() {
    let long = Rational::power_of_ten(100);
    assert_eq!(
        [Rational::new(-5, 3), long.clone(), long.recip()].map(|x| (x.bits(), x.words())),
        [(5, 1), (334, 6), (334, 6)]
    );
    assert_eq!(Rational::new(5, 3).scaled(6), Some(10));
    assert_eq!(
        [(5, 2), (12, 5), (-5, 2)].map(|(top, bottom)| Rational::new(top, bottom).round()),
        [3, 2, -2].map(Rational::from)
    );
    assert_eq!([1234.5, -7.0].map(|x| Rational::significant(x, 2)), [1200, 0].map(Rational::from));
    assert_eq!([0.75, f64::INFINITY].map(Rational::from_float), [Some(Rational::new(3, 4)), None]);
    assert_eq!(Rational::simplest_near(0.33, 0.01), Some(Rational::new(1, 3)));
}

#[test]
fn bounds_keep_signs_and_refuse_what_is_undefined() {
    let between = |lo: i32, hi: i32| Bounds { lo: lo.into(), hi: hi.into() };
    assert!(
        is_within(between(-2, -2).pow(&3.into(), 128), &(-8).into())
            && is_within(between(-2, -2).pow(&2.into(), 128), &4.into())
    );
    assert!(between(0, 1).ln(128).is_none() && between(-2, -1).pow(&Rational::new(1, 2), 128).is_none());
    assert!(between(0, 200_000).exp(128).is_none() && between(-200_000, 0).exp(128).is_none());
    let product = between(-2, 3).mul(&between(-5, 1), 128).add(&between(1, 2));
    assert_eq!((product.lo, product.hi), ((-14).into(), 12.into()));
}

#[test]
fn equalities_by_construction_are_recognised() {
    let (two, e, ln) = (Real::from(2), Precision::Exact.e(), |x: i32| Real::from(x).ln());
    let sum = root(2, 2) + root(3, 2);
    let equal = [
        (root(8, 2), &two * root(2, 2)),
        (root(2, 2) * root(3, 2), root(6, 2)),
        (root(Rational::new(27, 8), 3), Real::fraction(3, 2)),
        (root(Rational::from(1_000_003).pow(2), 2), 1_000_003.into()),
        (root(Rational::from(101).pow(11), 11), 101.into()),
        (root(sum.clone(), 3).pow(&3.into()), sum.clone()),
        (root(&sum * Real::from(8), 3), &two * root(sum.clone(), 3)),
        (sum.pow(&2.into()), Real::from(5) + &two * root(6, 2)),
        (&sum * Real::from(6) / (&sum * Real::from(3)), two.clone()),
        (e.ln(), Real::ONE),
        (ln(1), Real::ZERO),
        ((ln(3) * &two).exp(), 9.into()),
        (sum.exp().pow(&2.into()).ln(), &sum * &two),
        (Real::ONE / &e, Real::from(-1).exp()),
        (Real::ZERO.pow(&Rational::ZERO), Real::ONE),
        (Real::from(-2).pow(&(-3).into()), number("-1/8")),
        ([root(2, 2), two.clone(), root(3, 2)].into_iter().sum(), &sum + &two),
    ];
    for (a, b) in equal {
        assert_eq!(a.compare(&b), Some(Equal), "{a:?} and {b:?}");
        assert!((&a - &b).is_zero() && a.cmp_form(&b).is_eq(), "{a:?} and {b:?}");
    }
}

#[test]
fn near_misses_are_told_apart() {
    let e = Precision::Exact.e();
    let brackets = [
        (root(2, 2), "1.41421356237309504880168872420969807856967187537694"),
        (Real::from(2).ln(), "0.69314718055994530941723212145817656807550013436025"),
        (e.clone(), "2.71828182845904523536028747135266249775724709369995"),
    ];
    for (value, below) in brackets {
        let (below, hair) = (number(below), number("1e-50"));
        assert_eq!((value.compare(&below), value.compare(&(&below + &hair))), (Some(Greater), Some(Less)));
        assert_eq!((value.at_least(&below), below.at_least(&value)), (Some(true), Some(false)));
        assert_eq!((value.max(&below).compare(&value), value.min(&below).compare(&below)), (Some(Equal), Some(Equal)));
        assert_eq!(Precision::Machine.relax(&value).compare(&below), None);
        let (lower, upper) = value.enclosure();
        assert!(
            encloses(Interval { lo: lower, hi: upper }, &below.as_rational().unwrap().to_big())
                && upper - lower < 1e-15
        );
    }
    assert!(encloses(Precision::Machine.e().interval(), &ratio(float(&RBig::ONE).exp())));
}

#[test]
fn symbolic_results_agree_with_floats() {
    let (a, b) = (root(2, 2) - Real::from(3), Real::from(3).ln() + root(5, 3));
    let (x, y) = (2f64.sqrt() - 3.0, 3f64.ln() + 5f64.cbrt());
    let many: Real = (2..40).map(|n| Real::from(n).ln()).sum();
    let total: f64 = (2..40).map(|n| f64::from(n).ln()).sum();
    let pairs = [
        (&a * &b, x * y),
        (&a / &b, x / y),
        (&b / &a, y / x),
        (a.pow(&7.into()), x.powi(7)),
        (a.pow(&(-2).into()), x.powi(-2)),
        ((-&root(2, 2)).pow(&5.into()), -(2f64.powf(2.5))),
        (Real::fraction(1, 2).ln().pow(&2.into()).pow(&Rational::new(1, 2)), 2f64.ln()),
        (root(&b + &a, 2), (x + y).sqrt()),
        (b.pow(&Rational::new(-5, 2)), y.powf(-2.5)),
        (b.ln().exp() + a.exp(), y + x.exp()),
        ((Real::from(3).ln().pow(&2.into())).exp(), (3f64.ln().powi(2)).exp()),
        ((Precision::Exact.e() * Real::from(2)).ln(), 1.0 + 2f64.ln()),
        ((Precision::Exact.e() * root(2, 2)).ln(), 1.0 + 2f64.ln() / 2.0),
        (&many * &many, total * total),
        (&many * (&many + Real::ONE), total * (total + 1.0)),
        (root(Rational::new(1_000_003, 101 * 101), 3), (1_000_003.0f64 / 10201.0).cbrt()),
    ];
    for (value, truth) in pairs {
        let (lower, upper) = value.enclosure();
        let is_near = |end: f64| (end - truth).abs() <= 1e-12 * truth.abs();
        assert!(is_near(lower) && is_near(upper) && is_near(value.approx()), "{value} is not {truth}");
    }
}

#[test]
fn what_cannot_be_settled_is_declined() {
    let unseen_zero = Real::from(6).ln() - Real::from(2).ln() - Real::from(3).ln();
    let undefined =
        [Real::ONE / Real::ZERO, Real::ONE / &unseen_zero, Real::ZERO.ln(), root(-1, 2), Real::ZERO.pow(&(-1).into())];
    for value in undefined.iter().chain([&unseen_zero]) {
        assert_eq!(
            (value.compare(&Real::ZERO), value.at_least(&Real::ZERO), value.is_zero()),
            (None, None, false),
            "{value:?}"
        );
    }
    let range = |lo: f64, hi: f64| Real::from(Interval { lo, hi });
    assert_eq!((range(1.0, 2.0).compare(&range(1.0, 2.0)), range(1.0, 2.0).compare(&range(2.0, 3.0))), (None, None));
    assert_eq!(
        (range(2.0, 3.0).compare(&range(1.0, 2.0)), range(2.0, 3.0).at_least(&range(1.0, 2.0))),
        (None, Some(true))
    );
    assert_eq!((range(1.0, 1.0).compare(&range(1.0, 2.0)), range(1.0, 1.0).compare(&Real::ONE)), (None, Some(Equal)));
    assert!(!range(0.0, 1.0).is_zero() && !range(-1.0, 0.0).is_zero() && range(0.0, 0.0).is_zero());
    assert_eq!(range(1.0, 3.0).max(&range(2.0, 2.5)).enclosure(), (2.0, 3.0));
    assert!(
        range(1.0, 2.0).cmp_form(&range(1.0, 2.0)).is_eq()
            && range(1.0, 2.0).cmp_form(&range(1.0, 3.0)).is_ne()
            && root(2, 2).cmp_form(&root(3, 2)).is_ne()
            && Real::ONE.cmp_form(&root(2, 2)).is_ne()
    );
}
