//! A finding on disk: an instance file with one more key.

use std::io;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::TOOL_VERSION;
use super::files::{digest, slug, write_atomically};
use crate::claims::{Answer, Report};
use crate::model::file::{Node, instance_to_json, pretty, read_instance, read_utility, with_words_quoted};
use crate::model::{InputError, Instance};
use crate::number::Real;
use crate::search::{Finding, Role, Subject};

pub(crate) fn value_to_json(value: &Real) -> Value {
    match value.as_rational() {
        Some(exact) => json!({"exact": exact.to_string(), "approx": exact.approx()}),
        None => {
            let (lower, upper) = value.enclosure();
            json!({"exact": null, "approx": lower.midpoint(upper), "lower": lower, "upper": upper})
        }
    }
}

pub(crate) fn report_to_json(subject: &Subject, report: &Report) -> Value {
    let mut json = json!(subject);
    json["verdict"] = json!(report.verdict);
    json["lhs"] = json!(report.lhs().map(value_to_json));
    json["relation"] = json!(report.sides.as_ref().map(|(_, relation, _)| relation));
    json["rhs"] = json!(report.rhs().map(value_to_json));
    json["reason"] = json!(report.reason);
    json["teams"] =
        report.teams.iter().map(|(name, members)| (name.clone(), json!(members))).collect::<Map<_, _>>().into();
    if let Some(fault) = report.fault {
        json["fault"] = json!(fault);
    }
    if let Some(draws) = report.draws {
        json["statistical"] = json!({"draws": draws, "chance_of_error": 1e-6});
    }
    json
}

impl Finding {
    pub(crate) fn to_json(&self) -> Value {
        let mut finding = report_to_json(&self.subject, &self.report);
        if let Some(answer) = &self.specimen.answer {
            finding["candidate"] = json!({"command": self.program, "answer": answer});
        }
        if !self.names.is_empty() {
            finding["names"] = json!(self.names);
        }
        finding["role"] = json!(self.role);
        finding["seed"] = json!(self.seed);
        finding["teamcheck"] = json!(TOOL_VERSION);
        let mut file = instance_to_json(self.instance());
        file["finding"] = finding;
        file
    }

    /// Writes it into this folder, under a name made from the claim and the content, and gives the file's path.
    pub fn save(&self, folder: impl AsRef<Path>) -> io::Result<PathBuf> {
        let subject = match &self.subject {
            Subject::Claim { claim } => slug(claim),
            Subject::Expression { .. } => "conjecture".into(),
        };
        let fault = self.report.fault.map(|fault| format!("-{fault}")).unwrap_or_default();
        let content = digest(json!([self.subject, self.instance().to_json(), self.specimen.answer]).to_string());
        let path = folder.as_ref().join(format!("{subject}{fault}-{}-{content}.json", self.role));
        self.save_as(&path).map(|()| path)
    }

    pub(crate) fn save_as(&self, path: &Path) -> io::Result<()> {
        write_atomically(path, &(pretty(&self.to_json()) + "\n"))?;
        self.save_certificates(path)
    }
}

/// What a stored finding says.
pub(crate) struct Recorded {
    pub(crate) subject: Subject,
    pub(crate) answer: Option<Answer>,
    pub(crate) seed: Option<u64>,
    pub(crate) role: Option<Role>,
    pub(super) names: Vec<String>,
}

impl Recorded {
    pub(super) fn read(node: &Node) -> Result<Self, InputError> {
        let fields = node.fields()?;
        let keys = "claim expression assume verdict lhs relation rhs reason teams fault statistical candidate names role seed teamcheck";
        fields.allow_only(&keys.split(' ').collect::<Vec<_>>())?;
        let subject = match (fields.optional("claim"), fields.optional("expression")) {
            (Some(claim), None) => Subject::Claim { claim: claim.string()? },
            (None, Some(expression)) => {
                let assume = fields.optional("assume").map(|list| list.list(Node::string)).transpose()?;
                Subject::Expression { expression: expression.string()?, assume: assume.unwrap_or_default() }
            }
            _ => return Err(node.error("a finding needs either \"claim\" or \"expression\"")),
        };
        fields.required("verdict")?;
        // Whatever is amiss with these is for `replay` to say.
        let answer = fields
            .optional("candidate")
            .and_then(|candidate| candidate.fields().ok()?.optional("answer")?.parse().ok());
        let (seed, role) = (
            fields.optional("seed").and_then(|seed| seed.parse().ok()),
            fields.optional("role").and_then(|role| role.parse().ok()),
        );
        let names = fields.optional("names").and_then(|names| names.parse().ok()).unwrap_or_default();
        Ok(Self { subject, answer, seed, role, names })
    }
}

/// An instance as a file gave it.
pub(crate) struct Opened {
    pub(crate) instance: Instance,
    pub(crate) recorded: Option<Recorded>,
    /// What the individuals are called, if the file says.
    pub(crate) names: Vec<String>,
    /// What the reader assumed or changed, for the user to see.
    pub(crate) notes: Vec<String>,
}

impl Opened {
    pub(crate) fn read(text: &str, needs_cost: bool) -> Result<Self, InputError> {
        let text = with_words_quoted(text);
        let root = Node::root(&text)?;
        let (instance, recorded) = (
            if needs_cost { read_instance(&root) } else { read_utility(&root) }?,
            root.fields()?
                .optional("finding")
                .filter(|finding| !finding.has("statement") && !finding.has("algorithm"))
                .map(Recorded::read),
        );
        let recorded = recorded.transpose()?;
        let names = recorded.as_ref().map_or(Vec::new(), |recorded| recorded.names.clone());
        Ok(Self { instance, recorded, names, notes: root.notes() })
    }
}
