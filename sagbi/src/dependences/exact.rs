//! The linear relations among some power products, multiplied out.

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Bid, Dispatcher, Metered, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_matrices::unstable::MANY_ROWS;
use sagbi_poly::unstable::multiply;
use sagbi_poly::{FreeModule, ModuleOrder, Poly};
use sagbi_ring_traits::Ring;
use sagbi_subduction::quotient::Quotient;

use super::{Dependence, Factors, Word};

/// Relations, each by the positions and the values of its factors that are not zero.
pub(super) type Kernel<E> = Vec<Vec<(usize, E)>>;

impl<R: Ring> Factors<R> {
    /// An echelon form of the linear relations among `words`, ascending by their last ones.
    pub(super) fn kernel<'a>(
        &self,
        words: &[Word<'a>],
        control: &Control,
    ) -> Result<Vec<Dependence<'a, R::Elem>>, Stop> {
        if words.is_empty() {
            return Ok(Vec::new());
        }
        let interpolation = self.interpolation_bid(words);
        let routes = |_: &_| -> [Route<(&Self, &[Word]), _>; 2] {
            [
                Route::new("multiplied-out", Bid::POSSIBLE, |(this, words), control| {
                    this.multiplied_kernel(words, control).map(Turn::Answered)
                }),
                Route::new("interpolated", interpolation, |(this, words), control| {
                    this.interpolated_kernel(words, control)
                        .map(Turn::or_give_up)
                }),
            ]
        };
        let found = Dispatcher::new("linear relations").run(&mut (self, words), routes, control)?;
        let found = found.ok_or(Stop::DegreeLimit)?;
        debug_assert!(
            !self.quotient.coefficients().is_field()
                || found.is_sorted_by(|a, b| a[a.len() - 1].0 < b[b.len() - 1].0),
            "over a field, each relation ends at a later word than the one before"
        );
        let named = |(k, c): (usize, R::Elem)| (words[k], c);
        Ok(Vec::from_iter(
            found
                .into_iter()
                .map(|row| row.into_iter().map(named).collect()),
        ))
    }

    fn multiplied_kernel(
        &self,
        words: &[Word],
        control: &Control,
    ) -> Result<Kernel<R::Elem>, Stop> {
        let values = self.values(words, control)?;
        let lifting = Bid::preferred_if(values.len() >= MANY_ROWS).only_if(self.can_lift());
        let routes = |_: &_| -> [Route<(&Self, &[_]), _>; 2] {
            [
                Route::new("echelon-form", Bid::RESERVE, |(this, values), control| {
                    this.plain_kernel(values, control).map(Turn::Answered)
                }),
                Route::new("lifted-kernel", lifting, |(this, values), control| {
                    this.lifted_kernel(values, control).map(Turn::or_give_up)
                }),
            ]
        };
        let found =
            Dispatcher::new("linear system").run(&mut (self, &values[..]), routes, control)?;
        found.ok_or(Stop::DegreeLimit)
    }

    /// The last word as a combination of the others, if it is one.
    pub(super) fn solve<'a>(
        &self,
        words: &[Word<'a>],
        control: &Control,
    ) -> Result<Option<Dependence<'a, R::Elem>>, Stop> {
        let (ring, mut kernel) = (self.quotient.coefficients(), self.kernel(words, control)?);
        let last = |relation: &mut Dependence<'a, R::Elem>| {
            Some(relation.pop_if(|(word, _)| Some(&*word) == words.last())?.1)
        };
        let leads = kernel
            .iter_mut()
            .map(|relation| last(relation).unwrap_or_else(|| ring.zero()));
        let factors = ring.ideal_membership(&ring.neg(&ring.one()), &Vec::from_iter(leads));
        Ok(factors.map(|factors| {
            let scaled = kernel.iter().zip(&factors).flat_map(|(relation, factor)| {
                relation
                    .iter()
                    .map(|(word, c)| (*word, ring.mul(c, factor)))
            });
            scaled.collect()
        }))
    }

    /// Each is one product away from a shorter word, which is remembered.
    fn values(&self, words: &[Word], control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let one = self
            .quotient
            .normal_form(&self.quotient.ring.one(), control)?;
        let mut known = FxHashMap::from_iter([(Vec::new(), one)]);
        for word in words {
            let (mut word, mut missing) = (word.to_vec(), Vec::new());
            while !known.contains_key(&word) {
                missing.push(word.clone());
                let (k, e) = word.pop().expect("1 is known");
                word.extend((e > 1).then(|| (k, e - 1)));
            }
            for longer in missing.into_iter().rev() {
                let factor = &self.polys[longer[longer.len() - 1].0 as usize];
                control.charge(60)?;
                let product = multiply(&known[&word], factor, control)?;
                let value = match self.quotient.modulus.is_empty() {
                    true => product,
                    false => self.quotient.normal_form(&product, control)?,
                };
                known.insert(longer.clone(), value);
                word = longer;
            }
        }
        Ok(words
            .iter()
            .map(|word| known.remove(*word).expect("each once"))
            .collect())
    }

    /// The relations are the members with the first entry 0 of the span of all vectors `(value_k, e_k)`.
    fn plain_kernel(&self, values: &[Poly<R>], control: &Control) -> Result<Kernel<R::Elem>, Stop> {
        let order = ModuleOrder::degree_first().ascending().eliminating(1);
        let free = FreeModule::new(&self.quotient.ring, vec![0; 1 + values.len()], order)?;
        let modulus = self
            .quotient
            .modulus
            .iter()
            .map(|g| free.form_at(0, &g.poly));
        let quotient = Quotient::new(free.forms(), &modulus.collect::<Result<Vec<_>, _>>()?);
        let mut form = quotient.echelon(&free.graph(values)?, control)?;
        form.retain(|f| {
            f.leading_monomial()
                .is_some_and(|lead| free.position(&lead) > 0)
        });
        let factors = |f: &Poly<R>| {
            Vec::from_iter(
                f.terms()
                    .rev()
                    .map(|(m, c)| (free.position(&m) - 1, c.clone())),
            )
        };
        Ok(form.iter().map(factors).collect())
    }
}
