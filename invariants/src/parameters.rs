//! Homogeneous systems of parameters, and the Gröbner bases that test them.

use sagbi::groebner::Ideal;
use sagbi::poly::unstable::{ModuloPrime, power, scattered};
use sagbi::poly::{MonomialIdeal, Poly, PolyRing};
use sagbi::rings::{Int, Ring};
use sagbi::{Control, Outcome, Stop};
use sagbi_control::unstable::{Arrange, Metered};

/// The coefficients of a random combination are below this.
const COEFFICIENTS: u64 = 97;
/// The combinations that are tried in one degree, and those that are tried where the characteristic is below that number. Over
/// GF(2), each component that is to be cut lies in half of them.
const TRIES: [usize; 2] = [2, 16];
/// So many of the shortest powers are tried alone, in place of a random combination.
const SINGLES: usize = 8;

/// The same polynomials in the order of their grading in which Gröbner bases are quickest.
pub(crate) fn in_quick_order<R: Ring>(
    ring: &PolyRing<R>,
    polys: &[Poly<R>],
) -> (PolyRing<R>, Vec<Poly<R>>) {
    let quick = ring.in_graded_order();
    let polys = polys.iter().map(|f| f.moved_to(&quick)).collect();
    (quick, polys)
}

/// The Gröbner basis of a homogeneous ideal, up to a degree if there is one.
pub(crate) fn basis_to<R: Ring>(
    ideal: &mut Ideal<R>,
    bound: Option<u64>,
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let basis = ideal.basis(&control.clone().max_degree(bound));
    basis.unless_cut_short().map(Outcome::so_far)
}

pub(crate) fn basis_of<R: Ring>(
    ring: &PolyRing<R>,
    polys: Vec<Poly<R>>,
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    basis_to(&mut Ideal::new(ring, polys), None, control)
}

pub(crate) fn leads<'a, R: Ring>(
    variables: usize,
    basis: impl IntoIterator<Item = &'a Poly<R>>,
) -> MonomialIdeal {
    MonomialIdeal::new(
        variables,
        basis.into_iter().filter_map(Poly::leading_monomial),
    )
}

/// A sum of multiples of powers of generators, all of one degree.
#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub(crate) degree: u64,
    /// The position of each generator, and the coefficient of its power.
    terms: Vec<(usize, u64)>,
}

impl Parameter {
    pub(crate) fn value<R: Ring>(
        &self,
        generators: &[Poly<R>],
        control: &Control,
    ) -> Result<Poly<R>, Stop> {
        let ring = generators[0].ring();
        let summand = |&(k, c): &(usize, u64)| {
            let exponent =
                u32::try_from(self.degree / generators[k].degree()).or(Err(Stop::DegreeLimit))?;
            Ok(power(&generators[k], exponent, control)?
                .scale(&ring.coefficients().integer(&Int::from(c))))
        };
        Ok(ring.sum(
            self.terms
                .iter()
                .map(summand)
                .collect::<Result<Vec<_>, Stop>>()?,
        ))
    }
}

/// Forms of positive degrees in a graded quotient of a polynomial ring over a field.
pub(crate) struct Forms<'a, R: Ring> {
    pub(crate) ring: &'a PolyRing<R>,
    pub(crate) modulus: &'a [Poly<R>],
    pub(crate) generators: &'a [Poly<R>],
    /// That of the quotient.
    pub(crate) dimension: usize,
}

impl<R: Ring> Forms<'_, R> {
    /// The dimension of the quotient by these further forms.
    fn dimension_modulo(&self, forms: &[Poly<R>], control: &Control) -> Result<usize, Stop> {
        let basis = basis_of(self.ring, [self.modulus, forms].concat(), control)?;
        Ok(leads(self.ring.variables().len(), &basis)
            .dimension(control)?
            .unwrap_or(0))
    }

    pub(crate) fn values(
        &self,
        parameters: &[Parameter],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        parameters
            .iter()
            .map(|p| p.value(self.generators, control))
            .collect()
    }

    /// Whether the quotient is a finite module over the generators.
    fn is_finite(&self, control: &Control) -> Result<bool, Stop> {
        Ok(self.dimension_modulo(self.generators, control)? == 0)
    }

    pub(crate) fn are_parameters(
        &self,
        parameters: &[Parameter],
        control: &Control,
    ) -> Result<bool, Stop> {
        Ok(self.dimension_modulo(&self.values(parameters, control)?, control)? == 0)
    }

    /// Parameters of low degrees, which ascend, unless one would pass `highest` or the quotient is not finite over the generators.
    /// If they have `lengths`, the parameters are made short.
    pub(crate) fn parameters(
        &self,
        highest: u64,
        lengths: Option<&[usize]>,
        control: &Control,
    ) -> Result<Option<Vec<Parameter>>, Stop> {
        // A dimension can only rise modulo a prime, so parameters there are parameters here.
        if let Some(map) = ModuloPrime::choose(self.ring)
            && let (Some(modulus), Some(generators)) =
                (map.images(self.modulus), map.images(self.generators))
        {
            let images = Forms {
                ring: map.ring(),
                modulus: &modulus,
                generators: &generators,
                dimension: self.dimension,
            };
            if images.dimension_modulo(&[], control)? == self.dimension
                && images.is_finite(control)?
            {
                return images.search(highest, lengths, control);
            }
        }
        match self.is_finite(control)? {
            true => self.search(highest, lengths, control),
            false => Ok(None),
        }
    }

    /// The generators of which a power has this degree.
    fn roots(&self, degree: u64) -> Vec<usize> {
        let divides = |&k: &usize| {
            !self.generators[k].is_zero() && degree.is_multiple_of(self.generators[k].degree())
        };
        (0..self.generators.len()).filter(divides).collect()
    }

    /// Cuts the dimension by one random combination after another, each of the least degree that does.
    fn search(
        &self,
        highest: u64,
        lengths: Option<&[usize]>,
        control: &Control,
    ) -> Result<Option<Vec<Parameter>>, Stop> {
        let characteristic = self
            .ring
            .coefficients()
            .as_modular()
            .map_or(0, |modular| modular.characteristic());
        let (is_small, mut degree, mut drawn) = ((1..COEFFICIENTS).contains(&characteristic), 1, 0);
        let (mut chosen, mut values, mut failures) = (Vec::new(), Vec::new(), 0);
        while chosen.len() < self.dimension {
            control.charge(self.generators.len())?;
            let roots = self.roots(degree);
            if degree > highest {
                return Ok(None);
            } else if roots.is_empty() || failures == TRIES[usize::from(is_small)] {
                (degree, failures) = (degree + 1, 0);
                continue;
            }
            drawn += 1;
            let terms = roots
                .into_iter()
                .map(|k| (k, scattered(k, drawn) % COEFFICIENTS))
                .collect();
            let parameter = Parameter { degree, terms };
            values.push(parameter.value(self.generators, control)?);
            if self.dimension_modulo(&values, control)? + values.len() == self.dimension {
                chosen.push(parameter);
                failures = 0;
            } else {
                values.pop();
                failures += 1;
            }
        }
        if let Some(lengths) = lengths {
            for k in 0..chosen.len() {
                self.shorten(k, (&mut chosen, &mut values), lengths, control)?;
            }
        }
        Ok(Some(chosen))
    }

    /// Puts a single power, or a sum of the shortest, in place of one parameter if that leaves a system of parameters.
    fn shorten(
        &self,
        place: usize,
        (chosen, values): (&mut [Parameter], &mut [Poly<R>]),
        lengths: &[usize],
        control: &Control,
    ) -> Result<(), Stop> {
        let (degree, mut roots) = (chosen[place].degree, self.roots(chosen[place].degree));
        roots.arrange_by_key(|&k| (degree / self.generators[k].degree(), lengths[k]));
        let sums = (1..usize::BITS)
            .map_while(|e| roots.get(..1 << e))
            .chain([&roots[..]]);
        for summands in roots.chunks(1).take(SINGLES).chain(sums) {
            let parameter = Parameter {
                degree,
                terms: summands.iter().map(|&k| (k, 1)).collect(),
            };
            let former = std::mem::replace(
                &mut values[place],
                parameter.value(self.generators, control)?,
            );
            if self.dimension_modulo(values, control)? == 0 {
                chosen[place] = parameter;
                break;
            }
            values[place] = former;
        }
        Ok(())
    }
}
