//! Sections 3 and 5.3 and Appendix B: what the catalogue's production functions satisfy.

use super::claim::{Group, PaperClaim};
use super::common::{Tested, UNTIL_REFUTED, bundling_space};
use crate::claims::{Case, Halt, Note, model_of, require};
use crate::generate::{ProductionKind, Space};
use crate::model::{Expectations, Production, TooLarge, conditions};
use crate::number::{Rational, Real};

const CATALOGUE: &str =
    "a production function of the catalogue or the layered one, with concave g for total production and p ≥ 1 for CES";

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "cond-s",
        group: Group::Theorem,
        place: "condition (S); section 3",
        statement: "u is monotone and submodular; tried on every multiset of up to max(n, k+1) members",
        hypotheses: CATALOGUE,
        cases: 600,
        space: small_space,
        test: |case| submodular(case, catalogued(case)?),
    },
    PaperClaim {
        id: "cond-m",
        group: Group::Theorem,
        place: "condition (M); Appendix B",
        statement: "f(x, y) - f(x) does not rise with x; tried at 0 and up to 7 of the model's values",
        hypotheses: CATALOGUE,
        cases: 2_000,
        space: small_space,
        test: |case| {
            conditions::marginals_fall(catalogued(case)?, case.precision(), &mut into(case));
            Ok(())
        },
    },
    PaperClaim {
        id: "cond-b",
        group: Group::Theorem,
        place: "condition (B); section 5.3",
        statement: "f(f⁻¹(f(x_1, ..., x_l-1)), x_l) ≤ f(x_1, ..., x_l); tried for l from 2 to between 3 and 5, as k grows, on up to 7 of the model's values",
        hypotheses: "as for `cond-s`, without top-m",
        cases: 500,
        space: || bundling_space().with_sizes(1..=3, 1..=3),
        test: |case| {
            let model = catalogued(case)?;
            require(!model.production().is_proper_top_m(), "top-m is left out of (B)")?;
            bundling(case, model)
        },
    },
    PaperClaim {
        id: "ces-homogeneous",
        group: Group::Related,
        place: "section 3",
        statement: "CES has constant returns to scale: tripling every performance triples u",
        hypotheses: "CES with any p; the team of the first 4 individuals",
        cases: 1_000,
        space: || {
            small_space().with_productions(vec![
                ProductionKind::ces(&[(2, 1), (3, 1), (1, 2), (3, 2)]),
                ProductionKind::BestShot,
            ])
        },
        test: homogeneous,
    },
    PaperClaim {
        id: "cond-b-as-printed",
        group: Group::Erratum,
        place: "Appendix B",
        statement: "(B) holds for the whole catalogue, top-m included; tried as in `cond-b`, and for top-m also at l = m+1",
        hypotheses: CATALOGUE,
        cases: UNTIL_REFUTED,
        space: small_space,
        test: |case| bundling(case, catalogued(case)?),
    },
    PaperClaim {
        id: "cond-s-ces-below-one",
        group: Group::Variant,
        place: "section 3 says that it fails",
        statement: "(S) holds for CES with p < 1",
        hypotheses: "CES with p < 1",
        cases: UNTIL_REFUTED,
        space: || small_space().with_productions(vec![ProductionKind::ces(&[(1, 2), (2, 3), (9, 10)])]),
        test: |case| {
            let model = model_of(case)?;
            require(
                matches!(model.production(), Production::Ces(p) if *p < Rational::ONE),
                "the production function is not CES with p < 1",
            )?;
            submodular(case, model)
        },
    },
];

fn small_space() -> Space {
    Space::stochastic().with_sizes(1..=4, 1..=3)
}

fn catalogued<'c, 'a>(case: &'c Case<'a>) -> Result<&'c Expectations<'a>, Halt> {
    let model = model_of(case)?;
    require(model.production().own().is_none(), "a table is no production function of the catalogue")?;
    require(model.production().is_diminishing(), "g is not concave, or p is below 1")?;
    Ok(model)
}

fn into(case: &Case) -> impl FnMut(&Real, &Real, &dyn Fn() -> String) {
    |greater, lesser, place| case.at_least(greater, lesser, || Note::new(place()))
}

fn one_more_than_k(case: &Case) -> usize {
    case.instance().cardinality().unwrap_or(1) + 1
}

fn submodular(case: &Case, model: &Expectations) -> Tested {
    Ok(conditions::submodular(model, one_more_than_k(case).max(case.n()), &mut into(case))?)
}

fn bundling(case: &Case, model: &Expectations) -> Tested {
    const MAX_M: usize = 300;
    let mut sink =
        |whole: &Real, bundled: &Real, place: &dyn Fn() -> String| case.at_most(bundled, whole, || Note::new(place()));
    let mut heads = conditions::short_vectors(model, one_more_than_k(case).clamp(3, 5) - 1);
    // Top-m is a plain sum until it has more than m inputs.
    match *model.production() {
        Production::TopM(m) if m > MAX_M => {
            return Err(TooLarge::new(format!("m is {m}"), MAX_M, "use a smaller m").into());
        }
        Production::TopM(m) => heads.extend(conditions::short_vectors(model, 1).iter().map(|single| single.repeat(m))),
        _ => {}
    }
    if conditions::bundling(model, &heads, case.precision(), &mut sink) { Ok(()) } else { Err(Halt::Undecided) }
}

fn homogeneous(case: &Case) -> Tested {
    let model = model_of(case)?;
    let f = model.production();
    require(matches!(f, Production::Ces(_)) || f.reciprocal_of_p().is_some(), "the production function is not CES")?;
    require(case.n() > 0, "there is no individual")?;
    let team: Vec<usize> = (0..case.n().min(4)).collect();
    let tripled: Vec<_> =
        team.iter().map(|&i| model.distribution(i).map_values(|value| value * Rational::from(3))).collect();
    let scaled = Expectations::new(f, &tripled, case.precision()).utility(team.clone())?;
    let expected = model.utility(team.clone())? * Real::from(3);
    let terms = [("3 u(S)", expected.clone()), ("u(S) of the tripled model", scaled), ("3 u(S)", expected)];
    case.rising(&terms, |text| Note::new(text).multiset("S", &team));
    Ok(())
}
