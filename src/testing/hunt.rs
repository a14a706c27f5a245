//! The fuzzer's search for a violation: what an input means, and how one is mutated.

use std::sync::{Mutex, MutexGuard, PoisonError};

use itertools::Itertools;

use super::keep;
use crate::claims::{Assessment, Claim, Verdict};
use crate::generate::{Choices, Space, UtilityKind};
use crate::model::Instance;
use crate::model::file::instance_to_json;
use crate::paper::claims;
use crate::search::{Sighting, Start, Subject, Trial, Walker, neighbour};

/// The lengths of the walks, which repeat. Most violations are near, and some take long.
const WALKS: [u64; 7] = [200, 200, 400, 200, 400, 800, 3200];

/// The place of each claim that held, and the slack of the case.
pub type Closeness = Vec<(usize, f64)>;

/// Claims with their spaces, and the walk that the mutator is on.
pub struct Hunt {
    targets: Vec<(Box<dyn Claim>, Space)>,
    trail: Mutex<Trail>,
}

/// Coverage keeps thousands of inputs that are no closer to a bound, so the mutator follows the slack by itself too.
#[derive(Default)]
struct Trail {
    walks: usize,
    /// The claim whose slack is followed.
    place: usize,
    walker: Option<Walker>,
    /// Before a walk there are fresh draws, and it starts from the closest.
    start: Start,
    mutations: u64,
    /// The last mutation, if it is one of those draws or a step of the walk.
    awaited: Option<Vec<u8>>,
}

/// A stored instance, if it is as small as generated ones. Larger ones would only slow the fuzzer down.
pub(super) fn stored(bytes: &[u8], space: &Space) -> Option<Instance> {
    const LONGEST: usize = 4096;
    let instance = Instance::from_json(std::str::from_utf8(bytes).ok().filter(|text| text.starts_with('{'))?).ok()?;
    let most = (if instance.stochastic().is_some() { 6 } else { 8 })
        .max(space.most_individuals(instance.stochastic().is_some()));
    let is_small = instance.individuals() <= most
        && instance.cardinality().is_none_or(|k| k <= most)
        && instance_to_json(&instance).to_string().len() <= LONGEST;
    is_small.then_some(instance)
}

/// What `TEAMCHECK_CLAIM` or `TEAMCHECK_EXPR` aims at, if either is set.
fn aim(variable: impl Fn(&str) -> Option<String>) -> Result<Option<Box<dyn Claim>>, String> {
    let assume =
        variable("TEAMCHECK_ASSUME").iter().flat_map(|all| all.split(';').map(|one| one.trim().into())).collect_vec();
    let (name, subject) = match (variable("TEAMCHECK_CLAIM"), variable("TEAMCHECK_EXPR")) {
        (Some(_), Some(_)) => return Err("set TEAMCHECK_CLAIM or TEAMCHECK_EXPR, and not both".into()),
        (_, None) if !assume.is_empty() => return Err("TEAMCHECK_ASSUME needs TEAMCHECK_EXPR".into()),
        (None, None) => return Ok(None),
        (Some(claim), None) => ("TEAMCHECK_CLAIM", Subject::Claim { claim }),
        (None, Some(expression)) => ("TEAMCHECK_EXPR", Subject::Expression { expression, assume }),
    };
    match subject.claim(None).map_err(|error| format!("{name}: {error}"))? {
        claim if claim.uses_candidate() => Err(format!("{name}: the fuzzer runs no candidate; use `teamcheck search`")),
        claim => Ok(Some(claim)),
    }
}

impl Hunt {
    fn new(claims: impl IntoIterator<Item = Box<dyn Claim>>) -> Self {
        let targets = claims.into_iter().map(|claim| (claim.space(), claim)).map(|(space, claim)| (claim, space));
        Self { targets: targets.collect(), trail: Mutex::default() }
    }

    /// What the environment aims at, or else the claims that should hold on one side of the paper.
    pub(super) fn from_environment(is_about_scores: bool) -> Self {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        if let Some(claim) = aim(variable).unwrap_or_else(|complaint| panic!("{complaint}")) {
            return Self::new([claim]);
        }
        let holding = claims().into_iter().filter(|claim| claim.is_expected_to_hold());
        let own = holding.filter(|claim| (claim.space().utilities == [UtilityKind::Stochastic]) == is_about_scores);
        Self::new(own.map(|claim| Box::new(claim.clone()) as Box<dyn Claim>))
    }

    fn trail(&self) -> MutexGuard<'_, Trail> {
        self.trail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A stored instance, which is for every claim, or else bytes that drive the generator of one.
    fn read(&self, bytes: &[u8]) -> (Instance, Option<usize>) {
        if let Some(instance) = stored(bytes, &self.targets[0].1) {
            return (instance, None);
        }
        let mut choices = Choices::from_bytes(bytes);
        let place = choices.below(self.targets.len());
        (self.targets[place].1.draw(&mut choices), Some(place))
    }

    /// # Panics
    /// On a violation, which is first shrunk and saved.
    pub fn try_input(&self, bytes: &[u8]) -> Closeness {
        self.judge(bytes).unwrap_or_else(|(place, violation)| {
            let (claim, space) = &self.targets[place];
            let kept = keep(Trial { claim: &**claim, space }, *violation, None);
            panic!("{}", kept.unwrap_or_else(|error| format!("a violation could not be saved: {error}")))
        })
    }

    fn judge(&self, bytes: &[u8]) -> Result<Closeness, (usize, Box<Sighting>)> {
        let ((instance, only), mut closeness) = (self.read(bytes), Vec::new());
        for (place, (claim, space)) in
            self.targets.iter().enumerate().filter(|(place, _)| only.is_none_or(|only| only == *place))
        {
            let Ok((specimen, assessment)) = (Trial { claim: &**claim, space }).judge(instance.clone()) else {
                continue;
            };
            match assessment.verdict {
                Verdict::Violated => return Err((place, Box::new(Sighting::new(specimen, assessment)))),
                Verdict::Holds => closeness.push((place, assessment.slack)),
                _ => {}
            }
            self.trail().hear(bytes, place, specimen.instance, assessment);
        }
        Ok(closeness)
    }

    /// libFuzzer's custom mutator: writes an instance file over the first `size` bytes, and gives its length.
    pub fn mutate(&self, data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
        let (mut trail, choices) = (self.trail(), &mut Choices::from_seed(seed.into()));
        trail.go_on(self.targets.len());
        let space = &self.targets[trail.place].1;
        let (next, is_awaited) = match (choices.below(8), &trail.walker) {
            (0, _) => (neighbour(&self.read(&data[..size]).0, space, choices), false),
            (_, Some(walker)) => (walker.propose(space, choices), true),
            (_, None) => (space.draw(choices), true),
        };
        let text = instance_to_json(&next).to_string().into_bytes();
        if text.len() > max_size.min(data.len()) {
            return size.min(max_size);
        }
        data[..text.len()].copy_from_slice(&text);
        let length = text.len();
        trail.awaited = is_awaited.then_some(text);
        length
    }
}

impl Trail {
    /// Counts a mutation. After the draws it starts a walk, and after the walk it turns to the next claim.
    fn go_on(&mut self, claims: usize) {
        let steps = WALKS[self.walks / claims % WALKS.len()];
        self.mutations += 1;
        if self.mutations == steps / 3 {
            self.walker = std::mem::take(&mut self.start).walk(steps);
        } else if self.walker.as_ref().is_some_and(|walker| walker.is_done() || walker.is_on_the_bound())
            || self.mutations > 2 * steps
        {
            *self = Self { walks: self.walks + 1, place: (self.place + 1) % claims, ..Self::default() };
        }
    }

    fn hear(&mut self, bytes: &[u8], place: usize, instance: Instance, assessment: Assessment) {
        if self.awaited.take_if(|sent| place == self.place && sent == bytes).is_some() {
            match &mut self.walker {
                Some(walker) => walker.consider(instance, assessment, &mut Choices::from_seed(self.mutations)),
                None => self.start.consider(instance, assessment),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn aimed(settings: &[(&str, &str)]) -> Result<Option<Box<dyn Claim>>, String> {
        aim(|name| settings.iter().find(|(known, _)| name.ends_with(known)).map(|(_, value)| value.to_string()))
    }

    #[test]
    fn mutations_alone_refute_a_false_claim_and_a_false_expression() {
        let expression = [("EXPR", "u(mean) >= 0.34 * u(opt)"), ("ASSUME", "k >= 2; k <= 3")];
        for settings in [&[("CLAIM", "prop1-sharper")][..], &expression] {
            let (hunt, mut data, mut size) = (Hunt::new(aimed(settings).unwrap()), [0; 4096], 0);
            let is_refuted = (0..60_000).any(|seed| {
                size = hunt.mutate(&mut data, size, 4096, seed);
                hunt.judge(&data[..size]).is_err()
            });
            assert!(is_refuted, "{settings:?}");
        }
    }

    #[test]
    fn a_bad_aim_names_its_variable() {
        for (settings, words) in [
            (&[("CLAIM", "thm9")][..], "TEAMCHECK_CLAIM: there is no"),
            (&[("EXPR", "u(greedy) >=")], "TEAMCHECK_EXPR: "),
            (&[("EXPR", "u(candidate) >= 0")], "no candidate"),
            (&[("EXPR", "k >= 0"), ("CLAIM", "thm1")], "not both"),
            (&[("ASSUME", "k == 2")], "needs TEAMCHECK_EXPR"),
        ] {
            assert!(aimed(settings).err().unwrap().contains(words), "{settings:?}");
        }
    }
}
