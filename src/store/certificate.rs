//! The file of a certificate, which `docs/certificates.md` describes. Reading it proves nothing: the kernel does that.

use itertools::Itertools;
use serde_json::{Value, json};

use super::question::{index, mask, question_to_json, read_question};
use super::rule::{listed, multipliers_to_json, read_multipliers};
use super::{lemma, version_1};
use crate::algorithm::{Branch, Lottery};
use crate::input::{Fields, Node, number_to_json};
use crate::kernel::{
    self, About, Case, Certificate, End, Goal, Multipliers, Profit, Proof, Question, Scenario, Step, Theorem, Use,
};
use crate::language::Direction;
use crate::linear::{Form, Unknown};
use crate::model::{InputError, Team};
use crate::number::Rational;

type Read<T> = Result<T, InputError>;

const VERSION: usize = 2;

fn form_to_json(form: &Form) -> Value {
    form.terms().iter().map(|(unknown, coefficient)| (unknown.to_string(), number_to_json(coefficient))).collect()
}

fn read_form(node: &Node) -> Read<Form> {
    let term = |(key, coefficient): &(String, Node)| {
        let numbers = key.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
        let team: Team = numbers.filter(|&i: &usize| i < 63).collect();
        let guesses =
            [Unknown::Utility(team.mask()), Unknown::Price(team.members().next().unwrap_or(0)), Unknown::Unit];
        let unknown = guesses.into_iter().find(|unknown| unknown.to_string() == *key);
        Ok((
            unknown.ok_or_else(|| coefficient.error("expected a key such as u{0,2}, c{1} or 1"))?,
            coefficient.long_number()?,
        ))
    };
    node.fields()?.entries().iter().map(term).collect()
}

pub(super) fn lottery_to_json(lottery: &Lottery) -> Value {
    lottery.iter().map(|(team, probability)| json!([team.to_vec(), number_to_json(probability)])).collect()
}

pub(super) fn read_lottery(node: &Node) -> Read<Lottery> {
    node.list(|entry| match &entry.items()?[..] {
        [team, probability] => Ok((Team::from_mask(mask(team)?), probability.long_number()?)),
        _ => Err(entry.error("expected a team and its probability")),
    })
}

fn node_to_json(node: &kernel::Node) -> Value {
    let forms = |forms: &[Form]| forms.iter().map(form_to_json).collect_vec();
    match node {
        kernel::Node::Branch(Branch::Highest(count, of)) => json!({"highest": count, "of": forms(of)}),
        kernel::Node::Branch(Branch::Unbeaten(rivals, of)) => json!({"unbeaten": rivals, "of": forms(of)}),
        kernel::Node::Branch(Branch::Positive(form)) => json!({"positive": form_to_json(form)}),
        kernel::Node::Branch(Branch::Sign(form)) => json!({"sign": form_to_json(form)}),
        kernel::Node::Lemma(own) => lemma::node_to_json(own),
        kernel::Node::Impossible(multipliers) => json!({"impossible": multipliers_to_json(multipliers)}),
        kernel::Node::Branch(Branch::Coin(shares)) => json!({"coin": shares.iter().map(number_to_json).collect_vec()}),
        kernel::Node::Leaf(lottery) => json!({"teams": lottery_to_json(lottery)}),
    }
}

fn keys<'a>(fields: &'a Fields) -> Vec<&'a str> {
    fields.entries().iter().map(|(key, _)| &**key).sorted().collect()
}

/// Reads the steps of a proof, which version 1 spelt otherwise.
type ReadSteps = fn(&Node) -> Read<Multipliers>;

fn read_node(node: &Node, steps: ReadSteps, has_a_split: bool) -> Read<kernel::Node> {
    let fields = node.fields()?;
    let (forms, field) = (|| fields.required("of")?.list(read_form), |key: &str| fields.required(key));
    Ok(kernel::Node::Branch(match keys(&fields)[..] {
        ["highest", "of"] => Branch::Highest(index(field("highest")?)?, forms()?),
        ["of", "unbeaten"] => Branch::Unbeaten(field("unbeaten")?.list(|list| list.list(index))?, forms()?),
        ["positive"] => Branch::Positive(read_form(field("positive")?)?),
        ["sign"] => Branch::Sign(read_form(field("sign")?)?),
        ["impossible"] => return steps(field("impossible")?).map(kernel::Node::Impossible),
        ["coin"] => Branch::Coin(field("coin")?.list(Node::long_number)?),
        ["teams"] if has_a_split => return read_lottery(field("teams")?).map(kernel::Node::Leaf),
        ["case", "names", "teams"] if !has_a_split => return read_lottery(field("teams")?).map(kernel::Node::Leaf),
        [key] if let Some(own) = lemma::read_node(key, field(key)?)? => return Ok(kernel::Node::Lemma(own)),
        _ => {
            return Err(node.error(
                "expected a branch, a split, `impossible`, `contradiction`, or `teams`, which has `case` and `names` if the file has no `steps`",
            ));
        }
    }))
}

fn proof_to_json(Proof { goal, multipliers }: &Proof) -> Value {
    let mut json = match *goal {
        Goal::Direction(Direction::AtLeast) => json!({"direction": ">="}),
        Goal::Direction(Direction::AtMost) => json!({"direction": "<="}),
        Goal::Scenario(Scenario { steps, shared }) => json!({"steps": steps, "shared": listed(shared)}),
        Goal::Rival(mask) => json!({"rival": listed(mask)}),
    };
    json["multipliers"] = multipliers_to_json(multipliers);
    json
}

fn read_proof(node: &Node, steps: ReadSteps) -> Read<Proof> {
    let fields = node.fields()?;
    let goal = match (&keys(&fields)[..], fields.optional("direction").map(Node::string).transpose()?.as_deref()) {
        (["direction", "multipliers"], Some(">=")) => Goal::Direction(Direction::AtLeast),
        (["direction", "multipliers"], Some("<=")) => Goal::Direction(Direction::AtMost),
        (["multipliers", "shared", "steps"], _) => Goal::Scenario(version_1::scenario(&fields)?),
        (["multipliers", "rival"], _) => Goal::Rival(mask(fields.required("rival")?)?),
        _ => return Err(node.error("expected `multipliers` with a `direction`, a `rival`, or `steps` and `shared`")),
    };
    Ok(Proof { goal, multipliers: steps(fields.required("multipliers")?)? })
}

fn step_to_json(Step { uses, end }: &Step) -> Value {
    let proof = |(place, steps): &(Option<usize>, Multipliers)| json!([place, multipliers_to_json(steps)]);
    let one = |Use { case, names, implied }: &Use| json!({"case": case, "names": names, "implied": implied.iter().map(proof).collect_vec()});
    let mut json = json!({"use": uses.iter().map(one).collect_vec()});
    match end {
        End::Covered => {}
        End::Split(place) => json["split"] = json!(place),
        End::Impossible(multipliers) => json["impossible"] = multipliers_to_json(multipliers),
    }
    json
}

fn read_use(node: &Node) -> Read<Use> {
    let fields = node.fields()?;
    fields.allow_only(&["case", "names", "implied", "teams"])?;
    let proof = |entry: &Node| match &entry.items()?[..] {
        [place, steps] => {
            Ok((place.parse::<()>().is_err().then(|| index(place)).transpose()?, read_multipliers(steps)?))
        }
        _ => Err(entry.error("expected the place of a condition or null, and the steps that prove it")),
    };
    let implied = fields.optional("implied").map_or(Ok(Vec::new()), |all| all.list(proof))?;
    Ok(Use { case: index(fields.required("case")?)?, names: fields.required("names")?.list(index)?, implied })
}

fn read_step(node: &Node) -> Read<Step> {
    let fields = node.fields()?;
    let end = match keys(&fields)[..] {
        ["use"] => End::Covered,
        ["split", "use"] => End::Split(index(fields.required("split")?)?),
        ["impossible", "use"] => End::Impossible(read_multipliers(fields.required("impossible")?)?),
        _ => return Err(node.error("expected `use`, alone or with `split` or `impossible`")),
    };
    Ok(Step { uses: fields.required("use")?.list(read_use)?, end })
}

/// For a file with no `steps`, which splits on every comparison, and names a case at each leaf.
fn steps_along(tree: &[kernel::Node], nodes: &[Node]) -> Read<Vec<Step>> {
    let step = |(place, (own, node)): (usize, (&kernel::Node, &Node))| match own {
        kernel::Node::Branch(_) => Some(Ok(Step { uses: Vec::new(), end: End::Split(place) })),
        kernel::Node::Leaf(_) => Some(read_use(node).map(|one| Step { uses: vec![one], end: End::Covered })),
        _ => None,
    };
    tree.iter().zip(nodes).enumerate().filter_map(step).collect()
}

fn read_maximum(node: &Node) -> Read<(Vec<Form>, Rational)> {
    match &node.items()?[..] {
        [weight, forms] => Ok((forms.list(read_form)?, weight.long_number()?)),
        _ => Err(node.error("expected a weight and a list of forms")),
    }
}

fn read_case(node: &Node, steps: ReadSteps) -> Read<Case> {
    let fields = node.fields()?;
    fields.allow_only(&["conditions", "profit", "maxima", "twins", "proofs"])?;
    Ok(Case {
        conditions: fields.required("conditions")?.list(read_form)?,
        profit: Profit {
            certain: read_form(fields.required("profit")?)?,
            maxima: fields.optional("maxima").map_or(Ok(Vec::new()), |maxima| maxima.list(read_maximum))?,
        },
        twins: fields.required("twins")?.list(|list| list.list(index))?,
        proofs: fields.required("proofs")?.list(|proof| read_proof(proof, steps))?,
    })
}

pub(super) fn read_certificate(root: &Node) -> Read<(Question, Certificate)> {
    let file = root.fields()?;
    let is_current = file.version(VERSION)? == VERSION;
    file.allow_only(&["version", "certificate"])?;
    let node = file.required("certificate")?;
    let (question, fields) = (read_question(node, is_current)?, node.fields()?);
    let steps: ReadSteps = match &question.0 {
        _ if is_current => read_multipliers,
        About::Algorithm(..) => version_1::tree_steps,
        About::Statement(statement, _) => return Ok((question.clone(), version_1::statement(&fields, statement)?)),
        About::Greedy(..) => return Ok((question, version_1::greedy(&fields)?)),
    };
    let (nodes, split) = (fields.required("tree")?.items()?, fields.optional("steps"));
    let tree: Vec<_> = nodes.iter().map(|node| read_node(node, steps, split.is_some())).try_collect()?;
    let cases = fields.required("cases")?.list(|case| read_case(case, steps))?;
    let steps = split.map_or_else(|| steps_along(&tree, &nodes), |split| split.list(read_step))?;
    Ok((question, Certificate { tree, cases, steps }))
}

impl Certificate {
    /// Reads the text of a certificate's file, of any released version, with the question that it claims to answer.
    ///
    /// ```
    /// use teamcheck::kernel::{Certificate, check};
    /// use teamcheck::{Statement, prove};
    ///
    /// let text = prove(&Statement::new("u(A + B) <= u(A) + u(B)")?)?.theorem().unwrap().to_json();
    /// let (question, certificate) = Certificate::from_json(&text)?;
    /// assert!(check(question, certificate).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_json(text: &str) -> Result<(Question, Self), InputError> {
        read_certificate(&Node::root(text.trim_start_matches('\u{feff}'))?)
    }
}

impl Theorem {
    /// The text of its file. A line for each proof and node keeps a large one small.
    pub fn to_json(&self) -> String {
        let open = |object: Value| object.to_string().strip_suffix('}').unwrap_or_default().to_string();
        let case = |Case { conditions, profit, twins, proofs }: &Case| {
            let conditions = conditions.iter().map(form_to_json).collect_vec();
            let mut start = json!({"conditions": conditions, "profit": form_to_json(&profit.certain), "twins": twins});
            if !profit.maxima.is_empty() {
                let maximum = |(forms, weight): &(Vec<Form>, _)| {
                    json!([number_to_json(weight), forms.iter().map(form_to_json).collect_vec()])
                };
                start["maxima"] = profit.maxima.iter().map(maximum).collect();
            }
            format!("{},\"proofs\":[\n{}]}}", open(start), proofs.iter().map(proof_to_json).join(",\n"))
        };
        let (question, Certificate { tree, cases, steps }) =
            (open(question_to_json(self.question())), self.certificate());
        let (cases, tree) = (cases.iter().map(case).join(",\n"), tree.iter().map(node_to_json).join(",\n"));
        let steps = steps.iter().map(step_to_json).join(",\n");
        let steps = if steps.is_empty() { steps } else { format!(",\n\"steps\":[{steps}]") };
        format!(
            "{{\"version\":{VERSION},\"certificate\":{question},\n\"cases\":[\n{cases}],\n\"tree\":[{tree}]{steps}}}}}\n"
        )
    }
}
