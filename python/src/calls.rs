//! The library's calls, each with its keywords converted.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use teamcheck::api::{Campaign, ClaimChoice, Context, Error, Input, MatrixFormat, read_statement, read_values};
use teamcheck::{Candidate, Method, Statement, Strategy};

use crate::convert::{named, value_error};
use crate::family::Family;
use crate::instance::Instance;
use crate::problem::Function;
use crate::production::Production;
use crate::run::{Outputs, Reply, raised, reply};
use crate::setting::{Constraint, Functions};

/// Sets each option that has a value.
macro_rules! with {
    ($options:expr, $($name:ident = $value:expr),* $(,)?) => {{
        let options = $options;
        $(let options = match $value { Some(value) => options.$name(value), None => options };)*
        options
    }};
}

fn duration(seconds: f64) -> PyResult<Duration> {
    let time = Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0 && seconds <= 1e9);
    time.ok_or_else(|| value_error("expected a number of seconds above 0 and at most 1e9"))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Format {
    k: Option<usize>,
    kind: Option<String>,
    labels: Option<String>,
    decimal: Option<String>,
    encoding: Option<String>,
}

impl Format {
    pub fn open(&self, context: &Context, path: &std::path::Path) -> Result<Input, Error> {
        let format = with!(
            MatrixFormat::default(),
            k = self.k,
            kind = &self.kind,
            labels = &self.labels,
            decimal = &self.decimal,
            encoding = &self.encoding
        );
        context.open(path, &format)
    }
}

#[derive(FromPyObject)]
pub enum Source {
    Instance(Instance),
    File(PathBuf, Format),
}

impl Source {
    fn open(self, context: &Context) -> Result<Input, Error> {
        match self {
            Self::Instance(Instance(instance)) => Ok(instance.into()),
            Self::File(path, format) => format.open(context, &path),
        }
    }
}

/// A program's command line, or a function.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct UnderTest<'py> {
    candidate: Option<Bound<'py, PyAny>>,
    timeout: f64,
    draws: Option<u32>,
}

impl UnderTest<'_> {
    fn start(self) -> PyResult<(Option<Candidate>, Option<Function>)> {
        let Some(code) = self.candidate else { return Ok((None, None)) };
        if let Ok(command) = code.extract::<String>() {
            let program = Candidate::program(&command, duration(self.timeout)?).map_err(value_error)?;
            return Ok((Some(with!(program, draws = self.draws)), None));
        }
        let function = Function::new(code);
        let candidate = match self.draws {
            Some(draws) => Candidate::from_sampled(function.clone(), draws),
            None => Candidate::from_algorithm(function.clone()),
        };
        Ok((Some(candidate), Some(function)))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wording {
    name: Option<String>,
    expression: Option<String>,
    assume: Vec<String>,
}

impl Wording {
    fn with(self, candidate: Option<Candidate>) -> ClaimChoice {
        let choice = ClaimChoice::default().assume(self.assume);
        with!(choice, name = &self.name, expression = &self.expression, candidate = candidate)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Plan<'py> {
    cases: Option<u64>,
    seconds: Option<f64>,
    seed: u64,
    threads: Option<usize>,
    strategy: String,
    shard: Option<String>,
    n: Option<(usize, usize)>,
    k: Option<(usize, usize)>,
    utility: Option<String>,
    cost: Option<String>,
    production: Option<String>,
    own_production: Option<Production>,
    constraint: Constraint<'py>,
    functions: Functions<'py>,
    stats: Option<bool>,
    hooks: Option<bool>,
}

impl Plan<'_> {
    fn campaign(mut self) -> PyResult<Campaign> {
        let strategies = [("auto", Strategy::Auto), ("random", Strategy::Random), ("guided", Strategy::Guided)];
        let range = |(least, most): (usize, usize)| RangeInclusive::new(least, most);
        let only = |range: Option<(usize, usize)>| match range {
            Some((least, most)) if least != most => {
                Err(value_error("with this constraint, n and k are single numbers"))
            }
            _ => Ok(range.map(|(only, _)| only)),
        };
        let (agents, (class, curvature, dr_ratio)) = (self.constraint.agents, self.functions.read()?);
        let constraint = match (self.constraint.has_its_own_n(), self.constraint.lists_teams()) {
            (true, _) => Some(self.constraint.setting(None, None)?),
            (_, true) => Some(self.constraint.setting(only(self.n)?, only(self.k.take())?)?),
            _ => None,
        };
        Ok(with!(
            Campaign::default().seed(self.seed).strategy(named("strategy", &self.strategy, &strategies)?),
            cases = self.cases,
            time_limit = self.seconds.map(duration).transpose()?,
            threads = self.threads,
            stats = self.stats,
            hooks = self.hooks,
            shard = &self.shard,
            n = self.n.map(range),
            k = self.k.map(range),
            utility = &self.utility,
            cost = &self.cost,
            production = &self.production,
            own_production = self.own_production.map(|own| own.0),
            constraint = constraint,
            agents = agents,
            class = class,
            curvature = curvature,
            dr_ratio = dr_ratio,
        ))
    }
}

#[pyfunction]
pub fn prove(
    texts: Vec<String>,
    file: Option<PathBuf>,
    functions: Functions,
    values: Option<String>,
    seconds: Option<f64>,
    outputs: Outputs,
) -> PyResult<Reply> {
    let ((class, curvature, None), time_limit) = (functions.read()?, seconds.map(duration).transpose()?) else {
        return Err(value_error(
            "prove has no dr_ratio, since its proofs need submodularity; worst_case and search have",
        ));
    };
    let statement = move || {
        let statement = read_statement(file.as_deref(), &texts)?.class(class.unwrap_or_default());
        curvature.iter().try_fold(statement, Statement::curvature)
    };
    let timed = move |context: &Context| context.clone().time_limit(time_limit);
    match values.as_deref().map(read_values).transpose().map_err(raised)? {
        Some((name, values)) => {
            reply(outputs, None, move |context| timed(context).prove_for(&statement()?, &name, &values))
        }
        None => reply(outputs, None, move |context| timed(context).prove(&statement()?)),
    }
}

#[pyfunction]
pub fn search(
    wording: Wording,
    under_test: UnderTest,
    family: Option<Bound<PyAny>>,
    plan: Plan,
    outputs: Outputs,
) -> PyResult<Reply> {
    let ((candidate, function), campaign, family) = (under_test.start()?, plan.campaign()?, family.map(Family::new));
    let own = family.clone();
    let reply = reply(outputs, function, move |context| {
        let campaign = with!(campaign, family = own.map(|family| family.space(context)));
        context.search(&*wording.with(candidate).claim(None)?, &campaign)
    });
    family.and_then(|family| family.raised()).map_or(reply, Err)
}

#[pyfunction]
pub fn verify(names: Vec<String>, plan: Plan, outputs: Outputs) -> PyResult<Reply> {
    let campaign = plan.campaign()?;
    reply(outputs, None, move |context| context.verify(&names, &campaign))
}

#[pyfunction]
pub fn check(source: Source, wording: Wording, under_test: UnderTest, outputs: Outputs) -> PyResult<Reply> {
    let (candidate, function) = under_test.start()?;
    reply(outputs, function, move |context| {
        let input = source.open(context)?;
        context.check(&input, &*wording.with(candidate).claim(Some(&input))?)
    })
}

#[pyfunction]
pub fn solve(source: Source, method: &str, algorithms: Vec<String>, outputs: Outputs) -> PyResult<Reply> {
    let methods = [
        ("auto", Method::Auto),
        ("exhaustive", Method::Exhaustive),
        ("branch-and-bound", Method::BranchAndBound),
        ("ilp", Method::Ilp),
    ];
    let method = named("method", method, &methods)?;
    reply(outputs, None, move |context| context.solve(&source.open(context)?, method, &algorithms))
}

#[pyfunction]
pub fn replay(paths: Vec<PathBuf>, under_test: UnderTest, outputs: Outputs) -> PyResult<Reply> {
    let (candidate, function) = under_test.start()?;
    reply(outputs, function, move |context| context.replay(&paths, candidate.as_ref()))
}

#[pyfunction]
pub fn read_instance(path: PathBuf, format: Format, outputs: Outputs) -> PyResult<Instance> {
    outputs.run(move |context| Ok(Instance(format.open(context, &path)?.instance().clone())))
}
