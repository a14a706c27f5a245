//! The names of a case's inequalities. They are part of the certificate format, and must not change.

use std::fmt;

use itertools::Itertools;

use crate::model::Team;

/// One of greedy's hires, or with `None` one of the optimum's other members.
pub(super) type Member = Option<usize>;

/// Some of greedy's hires, as a mask, and a number of the optimum's other members, who are interchangeable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Group {
    pub(super) hires: usize,
    pub(super) others: usize,
}

/// `docs/worst-case.md` says what each one states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Submodular(Group, Member, Member),
    Gains(Group, Group, Member),
    Monotone(Member),
    Grows(Group, Group),
    Greedy(usize, Member),
    Hires(usize),
    Stops,
    Convex(usize),
    Optimal(Group),
    AAtLeast,
    AAtMost,
}

impl Group {
    /// Greedy's team after so many steps.
    pub(super) fn after(steps: usize) -> Self {
        Self { hires: (1 << steps) - 1, others: 0 }
    }

    pub(super) fn size(self) -> usize {
        self.hires.count_ones() as usize + self.others
    }

    pub(super) fn with(self, member: Member) -> Self {
        member.map_or(Self { others: self.others + 1, ..self }, |hire| Self { hires: self.hires | 1 << hire, ..self })
    }

    pub(super) fn is_within(self, larger: Self) -> bool {
        self.hires & !larger.hires == 0 && self.others <= larger.others
    }
}

fn member_name(member: Member) -> String {
    member.map_or("o".into(), |hire| hire.to_string())
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hires = Team::from_mask(self.hires).members().map(Some).collect_vec();
        write!(f, "{{{}}}", hires.into_iter().chain(vec![None; self.others]).map(member_name).join(","))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Submodular(group, x, y) => write!(f, "submodular {group} {} {}", member_name(x), member_name(y)),
            Self::Gains(smaller, larger, x) => write!(f, "gains {smaller} {larger} {}", member_name(x)),
            Self::Monotone(x) => write!(f, "monotone {}", member_name(x)),
            Self::Grows(smaller, larger) => write!(f, "grows {smaller} {larger}"),
            Self::Greedy(step, x) => write!(f, "greedy {step} {}", member_name(x)),
            Self::Hires(step) => write!(f, "hires {step}"),
            Self::Stops => f.write_str("stops"),
            Self::Convex(step) => write!(f, "convex {step}"),
            Self::Optimal(group) => write!(f, "optimal {group}"),
            Self::AAtLeast => f.write_str("a at least"),
            Self::AAtMost => f.write_str("a at most"),
        }
    }
}

impl Rule {
    /// Takes only the spelling that is written. Whether a case has this rule is for its `System` to say.
    pub(super) fn read(name: &str) -> Option<Self> {
        let number = |word: &str| word.parse().ok().filter(|&number: &usize| number < 32);
        let member = |word: &str| if word == "o" { Some(None) } else { number(word).map(Some) };
        let group = |word: &str| {
            let mut members = word.strip_prefix('{')?.strip_suffix('}')?.split_terminator(',');
            members.try_fold(Group::default(), |group, word| Some(group.with(member(word)?)))
        };
        let rule = match name.split(' ').collect_vec()[..] {
            ["submodular", team, x, y] => Self::Submodular(group(team)?, member(x)?, member(y)?),
            ["gains", smaller, larger, x] => Self::Gains(group(smaller)?, group(larger)?, member(x)?),
            ["monotone", x] => Self::Monotone(member(x)?),
            ["grows", smaller, larger] => Self::Grows(group(smaller)?, group(larger)?),
            ["greedy", step, x] => Self::Greedy(number(step)?, member(x)?),
            ["hires", step] => Self::Hires(number(step)?),
            ["stops"] => Self::Stops,
            ["convex", step] => Self::Convex(number(step)?),
            ["optimal", team] => Self::Optimal(group(team)?),
            ["a", "at", "least"] => Self::AAtLeast,
            ["a", "at", "most"] => Self::AAtMost,
            _ => return None,
        };
        (rule.to_string() == name).then_some(rule)
    }
}
