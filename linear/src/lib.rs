//! Exact integers, and the fast kernels of linear algebra over ZZ, QQ and GF(p). For matrices over any ring, use
//! `sagbi-matrices`, which calls these kernels where they apply.
//!
//! ```
//! use sagbi_linear::Int;
//!
//! let factorial: Int = (1..=25).map(Int::from).product();
//! assert_eq!(factorial.to_string(), "15511210043330985984000000");
//! assert_eq!(factorial.gcd(&Int::from(1 << 30)), Int::from(1 << 22));
//! ```

mod components;
mod dense;
mod factor;
mod hermite;
mod instructions;
mod int;
mod lll;
mod modular;
mod operators;
mod simplex;
mod vector;

pub use int::{Int, Whole};

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::components::components;
    pub use crate::dense::{Over, Planes, Spread, echelon_rows, left_kernel};
    pub use crate::factor::{Factors, factors};
    pub use crate::hermite::Hermite;
    pub use crate::instructions::Instructions;
    pub use crate::int::{DigitSums, Digits, combine_rows, small_fraction};
    pub use crate::lll::ReducedBasis;
    pub use crate::modular::{
        Bundle, BundleRow, Echelon, Entries, Images, Pivot, Prime, Row, Rows, SplitIntegers,
        Triangle, echelon, remainders,
    };
    pub use crate::simplex::{Grading, Tableau};
    pub use crate::vector::{add_multiple, dot, make_primitive, negate};
    pub use crate::{checked_operators, integer_operators, owned_operators};
}
