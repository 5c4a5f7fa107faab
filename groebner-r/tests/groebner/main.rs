//! The Gröbner layer against plain references and known answers.

mod maps;
