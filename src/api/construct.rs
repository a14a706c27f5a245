//! The instances that show a bound is tight, and their ratios.

use itertools::Itertools;
use serde_json::json;

use super::worst_case::cost_class;
use super::{Answer, Context, Error, Status};
use crate::conjecture::evaluate_formula;
use crate::generate::{Construction, Core};
use crate::input::{instance_to_json, pretty};
use crate::model::{Instance, Production, in_parallel};
use crate::number::Real;
use crate::paper::tightness::Row;
use crate::report::constructions::{rows_json, rows_page, rows_text};

options! {
    /// The parameters of a construction. A text is a number, or a formula in k such as `1 + 1/ln(k)`.
    Parameters {
        /// For `greedy`, u*/c*. For `mean`, the value of a long shot.
        a: &str => String,
        /// For `greedy`: `cardinality`, `convex` or `linear`.
        cost: &str => String,
        /// The CES exponent.
        p: &str => String,
        /// For `replication`: top-m in place of best-shot.
        m: usize => usize,
        /// For `quantile`: θ.
        theta: &str => String,
        /// For `mean`, `replication`, `concave` and `layered`: ε.
        epsilon: &str => String,
        /// For `layered`: so many layers with fixed capacities, in place of two that are tuned to k.
        layers: usize => usize,
    }
}

impl Parameters {
    fn construction(&self, name: &str, k: usize) -> Result<Construction, Error> {
        let value = |flag: &str, given: &Option<String>, default: &str| {
            evaluate_formula(given.as_deref().unwrap_or(default), k)
                .map_err(|cause| Error::from(cause).about(format!("--{flag} at k = {k}")))
        };
        let (p, epsilon) = (|| value("p", &self.p, "2"), |default: &str| value("epsilon", &self.epsilon, default));
        let (construction, flags): (_, &[&str]) = match name {
            "greedy" => {
                let a = self.a.as_ref().map(|_| value("a", &self.a, "")).transpose()?;
                (Construction::Greedy { k, cost: cost_class(self.cost.as_deref(), a)? }, &["a", "cost"])
            }
            "mean" => {
                let (a, epsilon) = (value("a", &self.a, "250*k")?, epsilon("1/100")?);
                (Construction::Mean { k, p: p()?, a, epsilon }, &["p", "a", "epsilon"])
            }
            "quantile" => {
                (Construction::Quantile { k, p: p()?, theta: value("theta", &self.theta, "1")? }, &["p", "theta"])
            }
            "replication" => {
                let production = match (&self.p, self.m) {
                    (Some(_), Some(_)) => return Err(Error::usage("give --p or --m, and not both")),
                    (Some(_), None) => Production::Ces(p()?),
                    (None, m) => m.map_or(Production::BestShot, Production::TopM),
                };
                (Construction::Replication { k, production, epsilon: epsilon("1/(100*k)")? }, &["epsilon", "p", "m"])
            }
            "concave" => (Construction::Padded { k, core: Core::Concave, epsilon: epsilon("1/10^9")? }, &["epsilon"]),
            "layered" => {
                let core = self.layers.map_or(Core::TwoLayers, Core::Layers);
                (Construction::Padded { k, core, epsilon: epsilon("1/10^9")? }, &["epsilon", "layers"])
            }
            _ => {
                return Err(Error::usage(
                    "the constructions are greedy, mean, quantile, replication, concave and layered",
                ));
            }
        };
        let [m, layers] = [self.m, self.layers].map(|count| count.map(|count| count.to_string()));
        let given = [
            ("a", &self.a),
            ("cost", &self.cost),
            ("p", &self.p),
            ("m", &m),
            ("theta", &self.theta),
            ("epsilon", &self.epsilon),
            ("layers", &layers),
        ];
        if let Some((flag, _)) = given.iter().find(|(flag, value)| value.is_some() && !flags.contains(flag)) {
            return Err(Error::usage(format!(
                "the {name} construction has no --{flag}; it takes --{}",
                flags.join(", --")
            )));
        }
        Ok(construction.validate().map(|()| construction)?)
    }
}

impl Context {
    /// The instance that misleads `greedy`, or the `mean`, `quantile` or `replication` scores, at this team size.
    /// `concave` and `layered` mislead replication scores further, under those production functions.
    pub fn construct(&self, name: &str, k: usize, parameters: &Parameters) -> Result<Answer<Instance>, Error> {
        let value = parameters.construction(name, k)?.instance()?;
        let (json, page) =
            (instance_to_json(&value), self.html.as_ref().map(|_| self.construction_ratios(name, &[k], parameters)));
        Ok(Answer {
            value,
            text: pretty(&json) + "\n",
            json,
            status: page.transpose()?.map_or(Status::AsExpected, |page| page.status),
        })
    }

    /// For each team size, the construction's ratio and the bound that it closes in on.
    pub fn construction_ratios(
        &self,
        name: &str,
        k: &[usize],
        parameters: &Parameters,
    ) -> Result<Answer<Vec<(Real, Real)>>, Error> {
        let constructions: Vec<Construction> = k.iter().map(|&k| parameters.construction(name, k)).try_collect()?;
        let rows = in_parallel(0, &constructions, |one| self.interrupt.during(|| Row::of(one.clone())))?;
        let (value, json) = (
            rows.iter().map(|row| (row.ratio.clone(), row.bound.clone())).collect(),
            json!({"construction": name, "rows": rows_json(&rows)}),
        );
        let answer = Answer { value, text: rows_text(&rows), json, status: Status::AsExpected };
        Ok(self.beside(answer, self.html.as_deref(), || rows_page(name, &rows).finish()))
    }
}
