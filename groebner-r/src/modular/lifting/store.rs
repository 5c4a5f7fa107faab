//! A lifting in a checkpoint. The record of its eliminations is left out, so later primes do all of F4.

use sagbi_control::Control;
use sagbi_poly::unstable::{NumberSink, NumberSource};
use sagbi_ring_traits::PrimeField;

use super::{Lifting, Model, Reduced, Residues, State, System};

fn prime(n: u64) -> Option<u64> {
    (n >> 32 == 0 && PrimeField::new(n).is_ok()).then_some(n)
}

impl Lifting {
    pub(in crate::modular) fn store(&self, sink: &mut dyn NumberSink) {
        sink.number(self.leader);
        sink.number(self.follower);
        match &self.state {
            State::Idle => sink.number(0),
            State::Learning(image, residues) => {
                sink.number(1);
                image.store(residues, sink);
            }
            State::Following(model) => {
                sink.number(2);
                model.store(sink);
            }
        }
    }

    /// Takes up the stored work from the same start and under the same bound, before its first step.
    pub(in crate::modular) fn load(
        &mut self,
        bound: Option<u64>,
        source: &mut dyn NumberSource,
    ) -> Option<()> {
        self.leader = source.number().filter(|&n| n <= self.leader)?;
        self.follower = source.number().filter(|&n| n <= self.follower)?;
        self.state = match source.index(3)? {
            0 => State::Idle,
            1 => {
                let (mut image, lists) = (self.start.clone(), self.input.iter().map(Some));
                let mut residues =
                    Residues::of_integers(prime(self.leader)?, lists, &Control::new()).ok()?;
                image.load(&mut residues, source)?;
                State::Learning(Box::new(image), residues)
            }
            _ => {
                let basis = System::load_supports(self.start.layout(), source)?;
                State::Following(Box::new(Model::load(basis, bound, source)?))
            }
        };
        Some(())
    }
}

impl Model {
    fn store(&self, sink: &mut dyn NumberSink) {
        self.reduced.basis.store_supports(sink);
        sink.flag(self.reduced.is_complete);
        sink.count(self.wanted);
        sink.count(self.failures);
        sink.count(self.primes.len());
        self.primes.iter().for_each(|&p| sink.number(p));
        sink.count(self.lifted.len());
        self.lifted.iter().flatten().for_each(|c| sink.integer(c));
        self.images
            .iter()
            .flatten()
            .for_each(|image| sink.exponents(image));
    }

    /// Reads what follows the monomials of the basis.
    fn load(basis: System, bound: Option<u64>, source: &mut dyn NumberSource) -> Option<Self> {
        let (is_complete, most) = (source.flag()?, u32::MAX as usize);
        let (wanted, failures) = (source.index(most)?, source.index(most)?);
        let (mut primes, mut lifted, mut images) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..source.number().filter(|&count| count > 0)? {
            primes.push(prime(source.number()?)?);
        }
        let done = source.index(basis.polys.len() + 1)?;
        for f in &basis.polys[..done] {
            lifted.push(
                f.monomials
                    .iter()
                    .map(|_| source.integer())
                    .collect::<Option<_>>()?,
            );
            images.push(Vec::new());
        }
        for f in &basis.polys[done..] {
            images.push(
                primes
                    .iter()
                    .map(|_| source.exponents(f.monomials.len()))
                    .collect::<Option<_>>()?,
            );
        }
        Some(Self {
            reduced: Reduced { basis, is_complete },
            trace: None,
            bound,
            primes,
            images,
            lifted,
            failures,
            wanted,
        })
    }
}
