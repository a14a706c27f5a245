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
    /// The parameters of a construction, which is a family of instances on which an algorithm does badly. A text is a
    /// number, or a formula in k such as `1 + 1/ln(k)`.
    ///
    /// ```
    /// use teamcheck::api::{Context, Parameters};
    ///
    /// let none = Parameters::default;
    /// for (name, parameters) in [
    ///     ("greedy", none().a("2").cost("convex")),
    ///     ("quantile", none().p("2").theta("1")),
    ///     ("replication", none().m(2).epsilon("1/(100*k)")),
    ///     ("layered", none().layers(2)),
    /// ] {
    ///     assert!(Context::new().construct(name, 4, &parameters)?.value().individuals() > 4);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Parameters {
        /// For `greedy`, the optimum's utility divided by its cost. For `mean`, the high value that a risky individual
        /// rarely reaches.
        a: &str => String,
        /// For `greedy`: `cardinality`, `convex` or `linear`.
        cost: &str => String,
        /// The exponent of the CES production function (Σ x_i^p)^(1/p).
        p: &str => String,
        /// For `replication`: a team is worth the sum of its m best performances, in place of the best one.
        m: usize => usize,
        /// For `quantile`: the score is the mean of the top θ/k of an individual's distribution.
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

    /// For each team size, the algorithm's approximation ratio on the construction, and the bound that it approaches.
    ///
    /// ```
    /// use teamcheck::api::{Context, Parameters};
    ///
    /// let (context, defaults) = (Context::new(), Parameters::default());
    /// assert_eq!(context.construct("greedy", 2, &defaults)?.value().cardinality(), Some(2));
    /// assert_eq!(context.construction_ratios("greedy", &[2], &defaults)?.value()[0].0.approx(), 0.75);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
