//! The files of a worst case: its certificate and its witness.

use std::io;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::certificate::{lottery_to_json, read_lottery};
use super::files::{Saved, Store, digest, slug};
use super::question::{SETTING_KEYS, joined, read_setting, setting_to_json};
use super::{TOOL_VERSION, Unconfirmed};
use crate::input::{Node, instance_to_json, number_to_json, pretty};
use crate::kernel::{Chooser, GreedySetting, Setting};
use crate::model::{InputError, Instance};
use crate::proof::algorithm::{Witness, WorstCase, ratio_on};

/// The setting as part of a file name, such as `convex-a2-n5-k3`.
pub(crate) fn class_name(GreedySetting { n, k, cost }: &GreedySetting) -> String {
    let a = cost.a().map(|a| format!("-a{}", slug(&a.to_string().replace('/', " over ")))).unwrap_or_default();
    format!("{}{a}-n{n}-k{k}", cost.name())
}

type StoredWitness = (Chooser, Setting, Witness);

/// A stored witness, or how it differs from what it is when run again.
pub(super) fn read_witness(node: &Node, instance: Instance) -> Result<Result<StoredWitness, Unconfirmed>, InputError> {
    let fields = node.fields()?;
    fields.allow_only(&[&SETTING_KEYS[..], &["ratio", "teams", "teamcheck"]].concat())?;
    let (chooser, setting) = read_setting(node, &fields)?;
    let (lottery, ratio) = (read_lottery(fields.required("teams")?)?, fields.required("ratio")?.long_number()?);
    if !setting.contains(&instance) {
        return Ok(Err(Unconfirmed::Outside));
    }
    let has_the_ratio = |witness: &Witness| witness.ratio == ratio;
    let stored = setting.allows(&lottery).then(|| Witness::of(instance.clone(), lottery)).flatten();
    let witness = match (stored.filter(has_the_ratio), chooser.built_in()) {
        (None, _) => Err(Unconfirmed::Teams(ratio)),
        (Some(witness), None) => Ok(witness),
        (Some(_), Some(tuned)) => {
            let rerun = setting.validate(Some(tuned.entry)).ok().and_then(|()| ratio_on(tuned, &instance).ok()?);
            rerun.filter(has_the_ratio).ok_or(Unconfirmed::Rerun(tuned.entry.name, ratio))
        }
    };
    Ok(witness.map(|witness| (chooser, setting, witness)))
}

impl WorstCase {
    /// Writes the certificate and the witness into this folder, and gives their paths in that order.
    pub fn save(&self, folder: impl AsRef<Path>) -> io::Result<[PathBuf; 2]> {
        Ok(self.keep(&Store::Folder(folder.as_ref().into()))?.map(Saved::into_path))
    }

    pub(crate) fn keep(&self, store: &Store) -> io::Result<[Saved; 2]> {
        let ((chooser, setting, _), witness) = (self.claim(), &self.witness);
        let name = chooser.built_in().map_or_else(|| format!("own {}", chooser.name()), ToString::to_string);
        let about = format!("{name} {setting}").replace('/', " over ").replace(" = ", "");
        let stem = format!("{}-{}", slug(&about), &digest(about)[..6]);
        let mut file = instance_to_json(&witness.instance);
        let found = json!({"ratio": number_to_json(&witness.ratio), "teams": lottery_to_json(&witness.lottery), "teamcheck": TOOL_VERSION});
        file["finding"] = joined(setting_to_json(chooser, setting), found);
        Ok([
            store.write(&format!("{stem}-certificate.json"), || self.theorem().to_json())?,
            store.write(&format!("{stem}-witness.json"), || pretty(&file) + "\n")?,
        ])
    }
}
