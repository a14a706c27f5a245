//! What test scores give for particular production functions.

use super::claim::{Group, PaperClaim};
use super::common::{Tested, best_shot_space, missed};
use super::thm4;
use crate::algorithm::Score;
use crate::claims::{Case, Note, Scoring, highest, require};
use crate::generate::{ProductionKind, Space};
use crate::model::Production;
use crate::number::Real;

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "success-optimal",
        group: Group::Related,
        place: "section 6.2.2",
        statement: "replication scores pick an optimal team",
        hypotheses: "success-probability; a cardinality bound k ≤ n",
        cases: 5_000,
        space: || Space::stochastic().with_productions(vec![ProductionKind::Success]),
        test: |case| {
            let scoring = Scoring::of(case)?;
            require(
                matches!(scoring.production(), Production::Success(_)),
                "the production function is not success-probability",
            )?;
            scoring.guarantee(&Score::Replication, &Real::ONE)
        },
    },
    PaperClaim {
        id: "top-m-quantile",
        group: Group::Related,
        place: "Table 1, row 5, after Kleinberg and Raghu",
        statement: "quantile scores with θ = m give 1/30 of the optimum",
        hypotheses: "top-m or best-shot; a cardinality bound with m ≤ k ≤ n",
        cases: 15_000,
        space: || Space::stochastic().with_productions(vec![ProductionKind::Top(None)]),
        test: |case| {
            let (scoring, m) = Scoring::top_m(case)?;
            scoring.guarantee(&Score::Quantile(m.into()), &Real::fraction(1, 30))
        },
    },
    PaperClaim {
        id: "replication-lower",
        group: Group::Related,
        place: "the journal version: half of its Lemma 4",
        statement: "u(S) ≥ (1-(1-1/k)^k) min s_i, for replication scores and every multiset S of k",
        hypotheses: thm4::SUBMODULAR,
        cases: 6_000,
        space: Space::stochastic,
        test: |case| {
            let scoring = Scoring::submodular(case)?;
            let k = scoring.k;
            scoring.floor(&scoring.scores(&Score::Replication)?, &(Real::ONE - missed(k, k)), k..=k)
        },
    },
    PaperClaim {
        id: "best-shot-sandwich",
        group: Group::Related,
        place: "not in the paper",
        statement: "mean s_i ≤ u(S) ≤ mean s_i + (1-1/k) max s_i for every multiset S of k, so replication scores give k/(3k-1) of the optimum",
        hypotheses: "best-shot; a cardinality bound k ≤ n",
        cases: 2_000,
        space: best_shot_space,
        test: sandwich,
    },
];

fn sandwich(case: &Case) -> Tested {
    let scoring = Scoring::best_shot(case)?;
    let (k, scores) = (scoring.k, scoring.scores(&Score::Replication)?);
    for team in scoring.multisets(k)? {
        let (utility, mean) =
            (scoring.u(&team)?, team.iter().map(|&i| scores[i].clone()).sum::<Real>() / Real::from(k));
        let note = |text: &str| Note::new(text).multiset("S", &team);
        case.routinely_at_least(&utility, &mean, || note("u(S) against the mean score"));
        case.at_most(&utility, &(mean + missed(k, 1) * highest(&scores, &team)), || {
            note("u(S) against mean s_i + (1-1/k) max s_i")
        });
    }
    scoring.guarantee(&Score::Replication, &Real::fraction(k, 3 * k - 1))
}
