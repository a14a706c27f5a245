//! Results as text, LaTeX, JSON and HTML. Nothing here prints or decides.

pub(crate) mod algorithm;
pub(crate) mod campaign;
mod cases;
pub(crate) mod catalogue;
pub(crate) mod certified;
pub(crate) mod constructions;
pub(crate) mod describe;
pub(crate) mod document;
pub(crate) mod experiment;
pub(crate) mod figure_one;
pub(crate) mod html;
pub(crate) mod inspection;
pub(crate) mod instance;
mod latex;
mod lean;
mod lemma;
mod plot;
pub(crate) mod proof;
pub(crate) mod screen;
pub(crate) mod statement;
pub(crate) mod sweep;
pub(crate) mod text;
mod typeset;
mod witness;
pub(crate) mod worst_case;
