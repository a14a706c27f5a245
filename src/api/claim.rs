//! Which claim is meant, and the lists of built-in claims and algorithms.

use itertools::Itertools;
use serde_json::json;

use super::{Answer, Context, Error, Input, Status};
use crate::algorithm::CATALOGUE;
use crate::claims::Claim;
use crate::conjecture::Candidate;
use crate::model::properties::Shape;
use crate::model::quote;
use crate::paper::{PaperClaim, claim, claims};
use crate::report::algorithm::{catalogue_json, catalogue_text};
use crate::report::catalogue;
use crate::search::Subject;

options! {
    /// A claim as the commands take it: a built-in claim's name, or the text of a conjecture.
    ///
    /// ```
    /// use teamcheck::Candidate;
    /// use teamcheck::api::ClaimChoice;
    ///
    /// assert_eq!(ClaimChoice::default().name("thm1").claim(None)?.id(), "thm1");
    ///
    /// let own = ClaimChoice::default().expression("u(candidate) >= u(opt) / 2").assume(vec!["k <= 2".into()]);
    /// assert!(own.candidate(Candidate::from_fn(|_| Some(vec![0]))).claim(None).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ClaimChoice {
        /// A built-in claim.
        name: &str => String,
        /// A conjecture, such as `u(greedy) >= 0.7 * u(opt)`.
        expression: &str => String,
        /// The conjecture's hypotheses.
        assume: Vec<String> => Vec<String>,
        /// What picks the team `candidate`.
        candidate: Candidate => Candidate,
    }
}

pub(super) fn named_claim(id: &str) -> Result<&'static PaperClaim, Error> {
    claim(id).ok_or_else(|| {
        if id.contains(['<', '>', '≤', '≥', '(']) {
            return Error::usage(format!("{} is no claim's name; a conjecture goes after --expr", quote(id)));
        }
        let stem: String = id.to_lowercase().replace('_', "-").chars().take(4).collect();
        let alike =
            claims().into_iter().map(|claim| claim.id).filter(|known| known.starts_with(&stem)).take(8).join(", ");
        let hint = if alike.is_empty() { String::new() } else { format!(" (similar: {alike})") };
        Error::usage(format!("there is no claim {}{hint}; `teamcheck claims` lists them", quote(id)))
    })
}

/// The claim with this name or, if there is none, those whose names begin so.
pub(super) fn claims_named(start: &str) -> Result<Vec<&'static PaperClaim>, Error> {
    let mut alike = claims();
    alike.retain(|known| known.id.starts_with(start) && !start.is_empty());
    if claim(start).is_some() || alike.is_empty() { Ok(vec![named_claim(start)?]) } else { Ok(alike) }
}

impl ClaimChoice {
    /// The claim. With no name and no expression, it is the one that the input's finding names.
    pub fn claim(&self, input: Option<&Input>) -> Result<Box<dyn Claim>, Error> {
        let assume = self.assume.clone().unwrap_or_default();
        let subject = match (self.name.clone(), self.expression.clone()) {
            (None, Some(expression)) => Some(Subject::Expression { expression, assume }),
            (Some(expression), None) if Shape::NAMES.iter().any(|(name, _)| *name == expression) => {
                Some(Subject::Expression { expression, assume })
            }
            (Some(claim), None) if assume.is_empty() => Some(Subject::Claim { claim }),
            (None, None) if assume.is_empty() => {
                input.and_then(|input| Some(input.opened.recorded.as_ref()?.subject.clone()))
            }
            _ => {
                return Err(Error::usage(
                    "give either a built-in claim or an expression; a hypothesis can be added only to an expression",
                ));
            }
        };
        let missing = "name what to decide, with --claim ID or --expr E; `teamcheck claims` lists the claims";
        let chosen: Box<dyn Claim> = match subject.ok_or_else(|| Error::usage(missing))? {
            Subject::Claim { claim } => Box::new(named_claim(&claim)?.clone()),
            Subject::Expression { expression, assume } => {
                Box::new(crate::conjecture::Conjecture::read(&expression, &assume, self.candidate.as_ref())?)
            }
        };
        if self.candidate.is_some() && !chosen.uses_candidate() {
            return Err(Error::usage("--candidate would never run: it needs an --expr that uses the team `candidate`"));
        }
        Ok(chosen)
    }
}

impl Context {
    /// Lists the built-in claims, as a table or in Markdown, or explains the one with this name.
    pub fn claims(&self, name: Option<&str>, markdown: bool) -> Result<Answer<Vec<&'static PaperClaim>>, Error> {
        let (one, all) = (name.map(named_claim).transpose()?, claims());
        let (text, json) = match one {
            Some(claim) => (catalogue::explanation(claim), catalogue::json(claim)),
            None => {
                let text = if markdown { catalogue::markdown(&all) } else { catalogue::list(&all) };
                (text, json!({"claims": all.iter().copied().map(catalogue::json).collect_vec()}))
            }
        };
        Ok(Answer { value: one.map_or(all, |claim| vec![claim]), text, json, status: Status::AsExpected })
    }

    /// Lists the built-in algorithms.
    ///
    /// ```
    /// let context = teamcheck::api::Context::new();
    /// assert!(context.algorithms().value().contains(&"greedy"));
    /// assert!(context.claims(Some("thm1"), false)?.value()[0].is_expected_to_hold());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn algorithms(&self) -> Answer<Vec<&'static str>> {
        let value = CATALOGUE.iter().map(|entry| entry.name).collect();
        Answer { value, text: catalogue_text(), json: catalogue_json(), status: Status::AsExpected }
    }
}
