//! What algebras and modules share.

pub mod basis;
pub mod construction;
pub mod critical;
pub mod element;
pub mod gcd;
pub mod given;
mod growth;
pub mod markers;
pub mod monoid;
pub mod multigrading;
pub mod program;
pub mod quotient;
pub mod reduction;
pub mod selection;
pub mod spans;
