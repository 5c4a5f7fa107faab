//! Tests across the layers, against the paper, theorems and plain reference algorithms.

mod control;
mod dense;
mod gradings;
mod invariants;
mod known_bases;
mod lattices;
mod linear;
mod module;
mod outside;
mod paper;
mod presentation;
mod questions;
mod quotients;
mod random;
mod resolutions;
mod routes;
mod strategies;
mod subductor;
mod support;
mod values;
