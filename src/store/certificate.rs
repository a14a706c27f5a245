//! A certificate of greedy's reduced LP on disk.

use std::io;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::{Map, json};

use super::files::{files_under, slug, write_atomically};
use crate::generate::CostClass;
use crate::model::InputError;
use crate::model::file::{Node, VERSION, number_to_json, pretty, read_text};
use crate::proof::greedy::{Certificate, Problem, Proof, Scenario, solve};
use crate::search::{Fewest, Finding};

type Unchecked = Result<Certificate, InputError>;

const PREFIX: &str = "certificate-";

/// The class as part of a file name, such as `convex-a2-n5-k3`.
pub(crate) fn class_name(Problem { n, k, cost }: &Problem) -> String {
    let a = cost.a().map(|a| format!("-a{}", slug(&a.to_string().replace('/', " over ")))).unwrap_or_default();
    format!("{}{a}-n{n}-k{k}", cost.name())
}

pub(crate) fn save_certificate(certificate: &Certificate, folder: &Path) -> io::Result<PathBuf> {
    let path = folder.join(format!("{PREFIX}{}.json", class_name(&certificate.problem)));
    save_as(certificate, &path).map(|()| path)
}

impl Finding {
    /// The certificates by which no witness is smaller, beside this finding's own file. `verify` passes over them.
    pub(crate) fn certificates(&self, path: &Path) -> Vec<(Problem, PathBuf)> {
        let beside = |problem: &Problem| path.with_file_name(format!("{}-certificate.json", class_name(problem)));
        self.fewest.iter().flat_map(Fewest::problems).map(|problem| (problem.clone(), beside(&problem))).collect()
    }

    /// They are worked out again, since a journal keeps only their sizes.
    pub(super) fn save_certificates(&self, path: &Path) -> io::Result<()> {
        self.certificates(path).into_iter().try_for_each(|(problem, path)| {
            save_as(&solve(&problem, &Default::default(), &|| ()).map_err(io::Error::other)?.certificate, &path)
        })
    }
}

fn save_as(certificate: &Certificate, path: &Path) -> io::Result<()> {
    let Problem { n, k, cost } = &certificate.problem;
    let cases = certificate.proofs.iter().map(|Proof { scenario, multipliers }| {
        let multipliers: Map<_, _> =
            multipliers.iter().map(|(name, weight)| (name.clone(), number_to_json(weight))).collect();
        json!({"steps": scenario.steps, "shared": scenario.shared.to_vec(), "multipliers": multipliers})
    });
    let body = json!({
        "n": n, "k": k, "cost": cost.name(), "a": cost.a().map(number_to_json),
        "bound": number_to_json(&certificate.bound), "cases": cases.collect_vec(),
    });
    write_atomically(path, &(pretty(&json!({"version": VERSION, "certificate": body})) + "\n"))
}

pub(super) fn read_certificate(root: &Node) -> Result<Certificate, InputError> {
    const SIZES: std::ops::RangeInclusive<usize> = 0..=63;
    let file = root.fields()?;
    file.check_version()?;
    file.allow_only(&["version", "certificate"])?;
    let node = file.required("certificate")?;
    let fields = node.fields()?;
    fields.allow_only(&["n", "k", "cost", "a", "bound", "cases"])?;
    let a = fields.optional("a").filter(|a| !a.is_null()).map(Node::number).transpose()?;
    let cost = match (&*fields.required("cost")?.string()?, a) {
        ("cardinality", None) => CostClass::Cardinality,
        ("convex", Some(a)) => CostClass::Convex(a),
        ("linear", Some(a)) => CostClass::Linear(a),
        _ => {
            return Err(fields
                .required("cost")?
                .error("expected cardinality with no a, or convex or linear with an a"));
        }
    };
    let problem = Problem { n: fields.required("n")?.whole(SIZES)?, k: fields.required("k")?.whole(SIZES)?, cost };
    problem.fault().map_or(Ok(()), |fault| Err(node.error(fault)))?;
    let proofs = fields.required("cases")?.list(|case| {
        let case = case.fields()?;
        case.allow_only(&["steps", "shared", "multipliers"])?;
        let shared = case.required("shared")?.list(|hire| hire.whole(SIZES))?.into_iter().collect();
        let multipliers = case.required("multipliers")?.fields()?;
        let multipliers =
            multipliers.entries().iter().map(|(name, weight)| weight.number().map(|weight| (name.clone(), weight)));
        Ok(Proof {
            scenario: Scenario { steps: case.required("steps")?.whole(SIZES)?, shared },
            multipliers: multipliers.try_collect()?,
        })
    })?;
    Ok(Certificate { problem, bound: fields.required("bound")?.number()?, proofs })
}

/// The files under a folder that are named as certificates, read but not yet checked.
pub(crate) fn certificates_under(folder: &Path) -> Result<Vec<(PathBuf, Unchecked)>, InputError> {
    let is_named_so = |path: &PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(PREFIX));
    let read = |path: &Path| {
        let text = read_text(path)?;
        let root = Node::root(&text)?;
        let is_of_another_kind = root.fields()?.optional("certificate").is_some_and(|body| body.has("kind"));
        (!is_of_another_kind).then(|| read_certificate(&root)).transpose()
    };
    Ok(files_under(folder)?
        .into_iter()
        .filter(is_named_so)
        .filter_map(|path| Some((path.clone(), read(&path).transpose()?)))
        .collect())
}
