//! A Lean identifier for each name. The user's come first, and so keep their spelling wherever Lean allows it.

use super::prelude::is_reserved;

/// One name may stand for one thing of each kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Set,
    Element,
    Parameter,
    Function,
    /// What the theorem or its proof brings in.
    Own,
}

/// Each name with its identifier, which is not yet quoted.
#[derive(Default)]
pub(super) struct Names(Vec<(Kind, String, String)>);

/// No keyword is in capitals, or is one letter with a subscript.
fn quoted(identifier: &str) -> String {
    let is_a_letter = |c: char| c.is_ascii_alphabetic() || (matches!(c, 'α'..='ω' | 'Α'..='Ω') && !"λΠΣ".contains(c));
    let stem = identifier.split(|c: char| c.is_ascii_digit() || "_'".contains(c)).next().unwrap_or_default();
    let is_plain = identifier.chars().all(|c| is_a_letter(c) || c.is_ascii_digit() || "_'".contains(c))
        && (stem.chars().count() == 1 || (!stem.is_empty() && stem.chars().all(|c| c.is_ascii_uppercase())));
    if is_plain { identifier.into() } else { format!("«{identifier}»") }
}

impl Names {
    fn add(&mut self, kind: Kind, name: &str) -> &str {
        let safe = name.replace(|c: char| !(c.is_alphanumeric() || "_'^*{}+-,".contains(c)), "_");
        let is_free = |one: &String| !is_reserved(one) && self.0.iter().all(|(.., taken)| taken != one);
        let identifier = (0..).map(|primes| safe.clone() + &"'".repeat(primes)).find(is_free).unwrap_or_default();
        &self.0.push_mut((kind, name.into(), identifier)).2
    }

    pub(super) fn of(&mut self, kind: Kind, name: &str) -> String {
        let known = self.0.iter().find(|(own_kind, own, _)| *own_kind == kind && own == name);
        known.map(|(.., identifier)| quoted(identifier)).unwrap_or_else(|| quoted(self.add(kind, name)))
    }

    /// The stem is no keyword.
    pub(super) fn fresh(&mut self, stem: &str) -> String {
        self.add(Kind::Own, stem).into()
    }
}
