//! Files of real scores, and the experiment of the paper's section 6.

mod columns;
mod decimal;
mod pools;
mod scores;
mod utilities;

pub(crate) use columns::Layout;
pub(crate) use decimal::Mark;
pub(crate) use pools::{Comparison, Design, ExperimentError, Results};
pub(crate) use scores::{Scores, Worker};
