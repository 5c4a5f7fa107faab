//! A subalgebra by its generators, and its SAGBI basis.

use sagbi_groebner_r::{Control, Ideal, Outcome, Stop};
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

use crate::Error;
use crate::construction::{Construction, Hook, Setting, State};

/// Whether some generators are a basis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Check<R: Ring> {
    /// If they are not, an element whose leading term theirs do not generate.
    pub witness: Option<Poly<R>>,
}

impl<R: Ring> Check<R> {
    #[doc(hidden)]
    pub fn new(witness: Option<Poly<R>>) -> Self {
        Self { witness }
    }

    /// Whether they are a basis.
    pub fn is_basis(&self) -> bool {
        self.witness.is_none()
    }
}

/// The subalgebra `A = R[f1, f2, ...]` of a polynomial ring, with the work done on it so far.
///
/// Questions take `&mut self` because they continue one construction: a call that was bounded,
/// cancelled or timed out loses only the degree it was working on.
#[derive(Clone, Debug)]
pub struct Subalgebra<R: Ring> {
    pub(crate) setting: Setting<R>,
    generators: Vec<Poly<R>>,
    generator_ring: PolyRing<R>,
    pub(crate) plain: Construction<R>,
    /// A second construction that keeps expressions, made when they are first asked for.
    tracked: Option<Construction<R>>,
}

impl<R: Ring> Subalgebra<R> {
    /// The algebra that `generators` generate. Zeros, constants and repeats are allowed.
    ///
    /// # Panics
    /// Here and in every method, if a polynomial belongs to another ring.
    pub fn new(ring: &PolyRing<R>, generators: impl IntoIterator<Item = Poly<R>>) -> Self {
        Self::with_modulus(ring, generators.into_iter().collect(), Vec::new())
    }

    /// The image of this algebra in the quotient by the ideal that `ideal` generates, over a field.
    /// Its elements are written as normal forms.
    pub fn modulo(
        &self,
        ideal: impl IntoIterator<Item = Poly<R>>,
        control: &Control,
    ) -> Result<Self, Error> {
        let ring = self.ring();
        if !ring.coefficients().is_field() {
            return Err(Error::NotAField(ring.coefficients().to_string()));
        }
        let mut ideal = Ideal::new(ring, self.modulus().iter().cloned().chain(ideal));
        let modulus = ideal.basis(&control.clone().max_degree(None)).complete()?;
        Ok(Self::with_modulus(ring, self.generators.clone(), modulus))
    }

    pub(crate) fn with_modulus(
        ring: &PolyRing<R>,
        generators: Vec<Poly<R>>,
        modulus: Vec<Poly<R>>,
    ) -> Self {
        assert_in(ring, &generators);
        let setting = Setting {
            modulus,
            ..Setting::plain(ring)
        };
        Self {
            plain: Construction::new(&setting, &generators, false),
            tracked: None,
            generator_ring: generator_ring(ring, &generators),
            setting,
            generators,
        }
    }

    /// The polynomial ring that the algebra lies in.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.setting.ring
    }

    /// The generators, as given.
    pub fn generators(&self) -> &[Poly<R>] {
        &self.generators
    }

    /// The reduced Gröbner basis of the ideal given to [`Subalgebra::modulo`], or nothing.
    pub fn modulus(&self) -> &[Poly<R>] {
        &self.setting.modulus
    }

    /// The ring `R[f1, f2, ...]` of expressions in the generators, each of the degree of its
    /// generator. Where a name is taken, all become `ff1, ff2, ...`, and so on.
    pub fn generator_ring(&self) -> &PolyRing<R> {
        &self.generator_ring
    }

    /// Whether the generators and the modulus are homogeneous for the ring's grading.
    pub fn is_homogeneous(&self) -> bool {
        self.plain.is_homogeneous()
    }

    /// The reduced SAGBI basis, ascending by leading monomial. It may be infinite, and then only
    /// `control` ends the call. After a stop, generators that were not reached are included as given.
    pub fn basis(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        self.basis_with_hook(control, &mut |_| {})
    }

    /// Whether the generators as given are a SAGBI basis (Theorem 3.6). No degree bound applies.
    pub fn check(&self, control: &Control) -> Result<Check<R>, Stop> {
        let mut given = Construction::as_given(&self.setting, &self.generators, false, control)?;
        given.obstruction(None, control).map(Check::new)
    }

    #[doc(hidden)]
    pub fn basis_with_hook(
        &mut self,
        control: &Control,
        hook: Hook<'_, R>,
    ) -> Outcome<Vec<Poly<R>>> {
        let end = self.run(control, hook);
        self.plain.reduced_basis(end, control)
    }

    /// Continues the construction without reading off a basis.
    #[doc(hidden)]
    pub fn run(&mut self, control: &Control, hook: Hook<'_, R>) -> Result<(), Stop> {
        self.plain.run(control, hook)
    }

    /// Continues the construction while it looks finite. True if it ends.
    #[doc(hidden)]
    pub fn try_to_finish(&mut self, control: &Control, hook: Hook<'_, R>) -> Result<bool, Stop> {
        try_to_finish(&mut self.plain, &self.generators, control, hook)
    }

    /// Continues the construction, without a bound, until an element passes this degree. True if it
    /// ends first.
    #[doc(hidden)]
    pub fn run_below(
        &mut self,
        degree: u64,
        control: &Control,
        hook: Hook<'_, R>,
    ) -> Result<bool, Stop> {
        let grown = |construction: &Construction<R>| {
            construction.leads.elements().any(|h| h.degree > degree)
        };
        self.plain
            .run_until(&control.clone().max_degree(None), hook, &grown)
    }

    /// The basis so far, as the setting of a module.
    #[doc(hidden)]
    pub fn module_setting(&self) -> Setting<R> {
        Setting {
            algebra: Some(self.plain.working_basis()),
            ..self.setting.clone()
        }
    }

    #[doc(hidden)]
    pub fn state(&self) -> State<R> {
        self.plain.state()
    }

    #[doc(hidden)]
    pub fn restore(&mut self, state: State<R>) {
        self.plain = Construction::restore(&self.setting, &self.generators, state);
    }

    /// The construction that keeps expressions or the one that does not, with the generators.
    pub(crate) fn construction(&mut self, tracked: bool) -> (&mut Construction<R>, &[Poly<R>]) {
        let construction = if tracked {
            self.tracked
                .get_or_insert_with(|| Construction::new(&self.setting, &self.generators, true))
        } else {
            &mut self.plain
        };
        (construction, &self.generators)
    }
}

/// Runs a construction to its end, unless it grows as infinite ones do: far past the generators in
/// degree or in number. The rule reads no clock, so it gives one answer on every machine.
pub(crate) fn try_to_finish<R: Ring>(
    construction: &mut Construction<R>,
    generators: &[Poly<R>],
    control: &Control,
    hook: Hook<'_, R>,
) -> Result<bool, Stop> {
    let top = generators.iter().map(Poly::degree).max().unwrap_or(0);
    let (degree, count) = (top.saturating_mul(8).max(24), 4 * generators.len() + 32);
    let grown = |construction: &Construction<R>| {
        construction.element_count() > count
            || construction.leads.elements().any(|h| h.degree > degree)
    };
    construction.run_until(&control.clone().max_degree(None), hook, &grown)
}

#[doc(hidden)]
pub fn assert_in<'a, R: Ring>(ring: &PolyRing<R>, polys: impl IntoIterator<Item = &'a Poly<R>>) {
    for f in polys {
        assert!(
            f.ring() == ring,
            "a polynomial of {:?} where {ring:?} is expected",
            f.ring()
        );
    }
}

fn generator_ring<R: Ring>(ring: &PolyRing<R>, generators: &[Poly<R>]) -> PolyRing<R> {
    let named = ring.coefficients().named_elements();
    let taken = || {
        ring.variables()
            .iter()
            .chain(named.iter().map(|(name, _)| name))
    };
    let index = |name: &str, prefix: &str| name.strip_prefix(prefix)?.parse::<usize>().ok();
    let mut prefix = "f".to_owned();
    while taken()
        .any(|name| index(name, &prefix).is_some_and(|k| (1..=generators.len()).contains(&k)))
    {
        prefix.push('f');
    }
    let names = (1..=generators.len()).map(|k| format!("{prefix}{k}"));
    let degrees = generators
        .iter()
        .map(|f| f.degree().clamp(1, i32::MAX as u64) as u32);
    PolyRing::new(ring.coefficients().clone(), names, TermOrder::degrevlex())
        .and_then(|ring| ring.with_grading(degrees))
        .expect("free names and positive degrees")
}
