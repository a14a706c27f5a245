//! Reads a production function that is given as a table.

use super::{Fields, Node};
use crate::model::{InputError, ProductionFunction, Tabulated};
use crate::number::{Rational, binomial};

pub(super) fn read(fields: &Fields) -> Result<ProductionFunction, InputError> {
    let [listed, table] = fields.of_kind(["performances", "values"])?;
    let (performances, rows) = (listed.list(Node::non_negative)?, table.items()?);
    Tabulated::check_size(&performances, 2).map_err(|cause| listed.error(cause))?;
    Tabulated::check_size(&performances, rows.len()).map_err(|cause| table.error(cause))?;
    let mut values = Vec::new();
    for (length, row) in (1..).zip(&rows) {
        let (own, count) = (row.list(Node::non_negative)?, binomial(performances.len() + length - 1, length).round());
        if own.len() != count as usize {
            return Err(
                row.error(format!("expected a value for each of the {count} lists of {length}, found {}", own.len()))
            );
        }
        values.extend(own);
    }
    let mut values = values.into_iter();
    Tabulated::new(performances, rows.len(), |_| values.next().unwrap_or(Rational::ZERO)).map(Into::into)
}
