//! Tests across the layers, against the paper, theorems and plain reference algorithms.

mod control;
mod lattices;
mod linear;
mod outside;
mod paper;
mod questions;
mod random;
mod routes;
mod strategies;
mod support;
mod values;
