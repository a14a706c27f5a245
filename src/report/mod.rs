//! Results as text, JSON and HTML. Nothing here prints or decides.

pub(crate) mod campaign;
pub(crate) mod catalogue;
pub(crate) mod certified;
pub(crate) mod constructions;
pub(crate) mod experiment;
pub(crate) mod figure_one;
pub(crate) mod html;
pub(crate) mod instance;
mod plot;
pub(crate) mod text;
mod witness;
pub(crate) mod worst_case;
