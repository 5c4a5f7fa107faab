//! The parser's arithmetic on fractions, within its budget.

use sagbi_control::Control;
use sagbi_control::unstable::{Meter, Metered};
use sagbi_ring_traits::Ring;

use super::expand::{Budget, MAX_STEPS, degree_limit, step_limit};
use crate::division::exact_quotient;
use crate::{Fraction, MAX_DEGREE, Poly};

impl Budget {
    /// The product of two factors, where `None` stands for 1.
    pub(super) fn join<R: Ring>(
        &mut self,
        product: &mut Option<Poly<R>>,
        factor: Option<Poly<R>>,
    ) -> Result<(), String> {
        *product = match (product.take(), factor) {
            (Some(f), Some(g)) => Some(self.product(&f, &g)?),
            (f, g) => f.or(g),
        };
        Ok(())
    }

    /// The exact quotient, if there is one.
    pub(super) fn quotient<R: Ring>(
        &mut self,
        f: &Poly<R>,
        g: &Poly<R>,
    ) -> Result<Option<Poly<R>>, String> {
        let divide = |control: &Control| exact_quotient(f, g, &mut Meter::new(control));
        let (found, steps) = Control::new().within(MAX_STEPS, divide);
        self.spend(steps)?;
        found.map_err(|_| step_limit())
    }

    /// A common multiple. It is the least if, apart from monomials, one divides the other or they are coprime.
    fn common_multiple<R: Ring>(&mut self, f: &Poly<R>, g: &Poly<R>) -> Result<Poly<R>, String> {
        let [(first, f), (second, g)] = [f, g].map(Poly::split_monomial);
        let rest = if self.quotient(&f, &g)?.is_some() {
            f
        } else if self.quotient(&g, &f)?.is_some() {
            g
        } else {
            self.product(&f, &g)?
        };
        let (ring, monomial) = (rest.ring(), first.lcm(&second));
        if monomial.total_degree() > MAX_DEGREE {
            return Err(degree_limit());
        }
        self.product(&ring.term(monomial, ring.coefficients().one()), &rest)
    }

    /// The sum of a polynomial and of some numerators, each over its denominator.
    pub(super) fn sum_of_fractions<R: Ring>(
        &mut self,
        whole: &Poly<R>,
        fractions: &[[Poly<R>; 2]],
    ) -> Result<Fraction<R>, String> {
        let mut common = whole.ring().one();
        for [_, below] in fractions {
            common = self.common_multiple(&common, below)?;
        }
        let mut summands = vec![self.product(whole, &common)?];
        for [above, below] in fractions {
            let factor = self.quotient(&common, below)?.expect("a common multiple");
            summands.push(self.product(above, &factor)?);
        }
        Ok(Fraction {
            numerator: whole.ring().sum(summands),
            denominator: Some(common),
        })
    }
}
