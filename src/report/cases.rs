//! The proof of an algorithm's ratio, case by case. Every inequality is one that the kernel built, with its elements renamed.

use crate::algorithm::Branch;
use itertools::Itertools;

use super::document::Document;
use super::text::{Table, counted};
use crate::kernel::{Case, Certificate, Conditions, End, Goal, Node, Profit, Rule, Scope, Setting, Use, inverse};
use crate::language::{FunctionClass, Set};
use crate::linear::{Form, Unknown, renamed_mask};
use crate::model::{Cost, Team, bundles};
use crate::number::Rational;
use crate::proof::algorithm::{Witness, names_against, statement, used_part};

const WIDTH: usize = 116;

pub(super) fn reason(rule: &Rule, scope: &impl Scope) -> String {
    let is_monotone = scope.class().is_monotone();
    match rule {
        Rule::Hypothesis { place, .. } => return format!("hypothesis ({})", place + 1),
        Rule::Submodular(_) | Rule::Gains(..) if scope.dr_ratio().is_some() => "the diminishing-returns ratio",
        Rule::Submodular(_) | Rule::Gains(..) if scope.class() == FunctionClass::Subadditive => "subadditivity",
        Rule::Submodular(sets) if sets[3] == Set::EMPTY && is_monotone => "submodularity (subadditivity)",
        Rule::Submodular(_) | Rule::Gains(..) => "submodularity",
        Rule::NonNegative(_) if !is_monotone => "non-negativity",
        Rule::Monotone(_) | Rule::NonNegative(_) => "monotonicity",
        Rule::Condition(_) | Rule::Floor(..) => "the algorithm's choice",
        Rule::Symmetric(_) => "symmetry",
        Rule::Curvature(_) => "curvature",
        Rule::Covered(_) => "a coverage weight is at least 0",
        Rule::Unshared(_) => "modularity",
        Rule::Best(..) => "greedy takes the best gain",
        Rule::Pays(_) => "greedy's choice pays its cost",
        Rule::Stops => "greedy stops",
        Rule::Convex(_) => "c is convex, and not negative",
        Rule::Optimal(_) => "the optimum is optimal",
        Rule::AAtLeast | Rule::AAtMost => "u* = a c*",
    }
    .into()
}

/// With agents, it is a list of each one's items.
pub(super) fn team_in_words(setting: &Setting, team: &Team) -> String {
    match setting.agents {
        None => team.to_string(),
        Some(agents) => format!("[{}]", bundles(team, setting.items(), agents).iter().join(", ")),
    }
}

fn value_in_words(setting: &Setting, mask: usize) -> String {
    let agent = mask.checked_ilog2().unwrap_or(0) as usize / setting.items();
    let (items, name) = (Team::from_mask(mask >> (agent * setting.items())), setting.agents.map(|_| agent));
    format!("u{}{{{}}}", name.iter().join(""), items.members().join(","))
}

/// One proof, with only what it uses, in the names of one of the paths that it serves.
struct Argument {
    conditions: Vec<(Rational, Form)>,
    profit: Form,
    rival: usize,
    steps: Vec<(Rational, Form, String)>,
    /// The same for all that differ only in names.
    statement: (Vec<Form>, Profit, usize),
}

impl Argument {
    /// `None` if the case has no proof against this rival.
    fn of(setting: &Setting, ratio: &Rational, case: &Case, names: &[usize], rival: usize) -> Option<Self> {
        let names = names_against(&case.twins, names, rival);
        let (its_rival, back) = (renamed_mask(rival, &names), inverse(&names));
        let part = used_part(case, case.proofs.iter().find(|proof| proof.goal == Goal::Rival(its_rival))?);
        let (scope, multipliers) = (Conditions::of(setting, &part), &part.proofs[0].multipliers);
        let (mut conditions, mut steps) = (Vec::new(), Vec::new());
        for (rule, share) in multipliers {
            match (rule, scope.form(rule)?.renamed(&back)) {
                (Rule::Condition(_), form) => conditions.push((share.clone(), form)),
                (_, form) => steps.push((share.clone(), form, reason(rule, &scope))),
            }
        }
        let rest = scope.remainder(&setting.goal(&part.profit.certain, its_rival, ratio), multipliers).ok()?;
        steps.extend((!rest.is_zero()).then(|| (Rational::ONE, rest.renamed(&back), "no value is negative".into())));
        conditions.sort_by_key(|(_, form)| form.terms().iter().map(|(unknown, _)| size(unknown)).max());
        let (profit, statement) = (part.profit.certain.renamed(&back), statement(setting, &part, its_rival));
        Some(Self { conditions, profit, rival, steps, statement })
    }

    /// How far it is from the witness's own path, if the witness meets its conditions.
    fn distance(&self, setting: &Setting, Witness { instance, lottery, .. }: &Witness) -> Option<(Rational, usize)> {
        let value = |unknown: &Unknown| match (*unknown, &instance.cost) {
            (Unknown::Utility(mask), _) => instance.utility(&Team::from_mask(mask)).ok()?.as_rational().cloned(),
            (Unknown::Price(i), Cost::Prices(prices)) => Some(prices[i].clone()),
            _ => Some(usize::from(*unknown == Unknown::Unit).into()),
        };
        let at = |form: &Form| form.at(|unknown| value(unknown).unwrap_or(Rational::ZERO));
        let gap = setting.profit(lottery).minus(&self.profit);
        self.conditions.iter().all(|(_, form)| !at(form).is_negative()).then(|| (at(&gap).abs(), gap.terms().len()))
    }

    fn add_to(self, document: &mut Document, title: &str, verb: &str, setting: &Setting, ratio: &Rational) {
        let written = |form: &Form| form.as_inequality(|&mask| value_in_words(setting, mask));
        let label = |place: usize| {
            format!("({})", if place < 26 { char::from(b'a' + place as u8).into() } else { place.to_string() })
        };
        let worth = written(&self.profit);
        let (gains, losses) = worth.split_once(" ≥ ").unwrap_or_default();
        let worth = if losses == "0" { gains.into() } else { format!("{gains} - ({losses})") };
        let rival = team_in_words(setting, &Team::from_mask(self.rival));
        let found =
            self.conditions.iter().enumerate().map(|(place, (_, form))| format!("{} {},", label(place), written(form)));
        let start = format!("{title}: the rival is {rival}, and the algorithm {verb} at least {worth}");
        let start = start + if self.conditions.is_empty() { "," } else { ", where" };
        let lines = [start].into_iter().chain(found).coalesce(|line, next| {
            match line.chars().count() + next.chars().count() < WIDTH {
                true => Ok(format!("{line} {next}")),
                false => Err((line, format!("  {next}"))),
            }
        });
        document.say(format!("{}.", lines.collect_vec().join("\n").trim_end_matches(',')));
        let by_share = self
            .conditions
            .iter()
            .enumerate()
            .into_group_map_by(|(_, (share, _))| share)
            .into_iter()
            .sorted_by_key(|(_, all)| all[0].0);
        let sums = by_share.map(|(share, all)| {
            let sum = all.iter().flat_map(|(_, (_, form))| form.terms()).cloned().collect();
            (share.clone(), sum, all.iter().map(|(place, _)| label(*place)).join(" + "))
        });
        let rows = sums.chain(self.steps).map(|(share, form, why)| vec![share.to_string(), written(&form), why]);
        let goal = vec!["sum".into(), written(&setting.goal(&self.profit, self.rival, ratio)), String::new()];
        document.table(Table { header: Vec::new(), rows: rows.chain([goal]).collect() });
    }
}

fn size(unknown: &Unknown) -> u32 {
    if let Unknown::Utility(mask) = unknown { mask.count_ones() } else { 0 }
}

/// The witness's case comes first, in the witness's names.
pub(super) fn add_cases(
    document: &mut Document,
    setting: &Setting,
    ratio: &Rational,
    certificate: &Certificate,
    witness: Option<&Witness>,
) {
    let Certificate { tree, cases, steps } = certificate;
    let (uses, rivals) = (|| steps.iter().flat_map(|step| &step.uses), setting.rivals());
    let argument = |one: &Use, rival: usize| Argument::of(setting, ratio, &cases[one.case], &one.names, rival);
    let own = witness.and_then(|witness| {
        let all = uses().filter_map(|one| argument(one, witness.rival.mask()));
        all.filter_map(|one| Some((one.distance(setting, witness)?, one)))
            .min_by(|a, b| a.0.cmp(&b.0))
            .map(|(_, one)| one)
    });
    let goal = |(one, rival): &(&Use, &usize)| {
        (one.case, renamed_mask(**rival, &names_against(&cases[one.case].twins, &one.names, **rival)))
    };
    let others = uses().flat_map(|one| rivals.iter().map(move |rival| (one, rival))).unique_by(goal);
    let others = others.filter_map(|(one, &rival)| argument(one, rival)).sorted_by_key(|one| one.conditions.len());
    let has_the_witness = own.is_some();
    let arguments = own.into_iter().chain(others).unique_by(|one| one.statement.clone()).collect_vec();
    let count = |count: usize, noun: &str| counted(count as u64, noun);
    let has_coins = tree.iter().any(|node| matches!(node, Node::Branch(Branch::Coin(_))));
    document.say(format!(
        "The algorithm's decision tree has {}. It is compared with {}.\n\
         Up to the elements' names, the kernel has checked that each {}, with each rival, falls into {}.",
        count(tree.iter().filter(|node| matches!(node, Node::Leaf(_))).count(), "path"),
        count(rivals.len(), if setting.has_prices || !setting.class.is_monotone() { "rival" } else { "maximal rival" }),
        if has_coins { "way to decide all comparisons" } else { "path" },
        if arguments.len() == 1 { "this one case".into() } else { format!("one of {} cases", arguments.len()) },
    ));
    if setting.agents.is_some() {
        document.say("uj{...} is the value of some items to agent j, and a rival lists each agent's items.");
    }
    document.say(
        "A case's conditions (a), (b), ... are the algorithm's comparisons, or follow from them.\n\
         Each row has a multiplier, an inequality and its reason. The weighted rows add up to the last.",
    );
    if has_coins || cases.iter().any(|case| !case.profit.maxima.is_empty()) {
        document.say(
            "Where a later choice takes the best of several teams, a mean of their values stands for it.\n\
             Where it only adds to a team, that team's value does. The kernel checks those bounds too.",
        );
    }
    let excluded = tree.iter().filter(|node| matches!(node, Node::Impossible(_))).count()
        + steps.iter().filter(|step| matches!(step.end, End::Impossible(_))).count();
    if excluded > 0 {
        document
            .say(format!("The certificate also proves that no function takes {}.", count(excluded, "further path")));
    }
    for (number, argument) in (1..).zip(arguments) {
        let remark = if number == 1 && has_the_witness { ", which has the witness" } else { "" };
        argument.add_to(
            document,
            &format!("Case {number}{remark}"),
            if has_coins { "expects" } else { "gets" },
            setting,
            ratio,
        );
    }
}
