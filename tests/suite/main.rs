//! The library and the command, tested from outside. One binary, since each more would be linked anew.

mod algorithms;
mod bad_input;
mod campaigns;
mod candidates;
mod chance;
mod constructions;
mod experiment;
mod expressions;
mod faults;
mod inspection;
mod known_answers;
mod layers;
mod matrices;
mod oracle;
mod pages;
mod promises;
mod prove;
mod public_data;
mod reading;
mod replication;
mod smallest;
mod solvers;
mod spoilt;
mod spread;
mod store;
mod support;
