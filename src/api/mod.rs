//! A typed function for each command. They are methods of a [`Context`], which says where results are saved.
//!
//! ```
//! use teamcheck::api::{Context, Standing};
//! use teamcheck::{Rational, Statement};
//!
//! let folder = tempfile::tempdir()?;
//! let context = Context::new().save_in(folder.path());
//! let answer = context.prove(&Statement::new("u(S) >= ? * u(O)")?.assume("u(O | S) <= u(S)")?)?;
//! assert_eq!(answer.value().constant(), Some(&Rational::new(1, 2)));
//!
//! let replayed = context.replay(&[folder.path().into()], None)?;
//! assert!(replayed.value().iter().all(|file| file.standing() == Standing::Confirmed));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Declares a set of options, each of which is unset by default and has a method that sets it.
macro_rules! options {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $field:ident: $given:ty => $kept:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name { $(pub(crate) $field: Option<$kept>,)* }

        impl $name {$(
            $(#[$about])*
            #[must_use]
            pub fn $field(self, $field: $given) -> Self {
                Self { $field: Some($field.into()), ..self }
            }
        )*}
    };
}

mod answer;
mod campaign;
mod claim;
mod construct;
mod context;
mod curvature;
mod experiment;
mod input;
mod instance;
mod prove;
mod show;
mod teams;
mod verdicts;
mod worst_case;

pub use answer::{Answer, Error, Status};
pub use campaign::Campaign;
pub use claim::ClaimChoice;
pub use construct::Parameters;
pub use context::{Context, Event};
pub use experiment::Experiment;
pub use input::{Input, MatrixFormat};
pub use prove::{read_statement, read_values};
pub use worst_case::{GreedyCosts, GreedyWorstCase};

pub use crate::experiment::Comparison;
pub use crate::store::{Replayed, Standing};
