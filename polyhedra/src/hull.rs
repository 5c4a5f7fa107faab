//! The inequalities of a cone from its generators, by the double description method.

use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_linear::Int;
use sagbi_linear::unstable::{dot, make_primitive, negate};

use crate::bits::Bits;

/// A facet's inner normal, and the generators that it is zero on.
pub(crate) type Side = (Vec<Int>, Bits);

/// The linear forms that describe the cone of the generators so far.
pub(crate) struct Hull {
    /// A basis of the forms that vanish on the whole cone.
    pub(crate) equations: Vec<Vec<Int>>,
    pub(crate) sides: Vec<Side>,
}

/// The primitive combination of the forms `a` and `b` that vanishes at a point where they have the values `at_a > 0`
/// and `at_b`. In it, `b` has a positive coefficient.
fn cancelled(a: &[Int], at_a: &Int, b: &[Int], at_b: &Int) -> Vec<Int> {
    let mut form = Vec::from_iter(a.iter().zip(b).map(|(a, b)| b * at_a - a * at_b));
    make_primitive(&mut form);
    form
}

impl Hull {
    /// The generators have `width` entries, and span a cone that holds no line.
    pub(crate) fn new(
        generators: &[Vec<Int>],
        width: usize,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let unit = |x| Vec::from_iter((0..width).map(|y| Int::from(i64::from(x == y))));
        let mut hull = Self {
            equations: (0..width).map(unit).collect(),
            sides: Vec::new(),
        };
        for (k, point) in generators.iter().enumerate() {
            meter.charge((hull.equations.len() + hull.sides.len()) * (1 + width))?;
            match hull
                .equations
                .iter()
                .position(|form| !dot(form, point).is_zero())
            {
                Some(broken) => {
                    let base = hull.raise(broken, k, point);
                    hull.sides.push((base, Bits::new(generators.len(), 0..k)));
                }
                None => hull.widen(k, point, meter)?,
            }
        }
        Ok(hull)
    }

    /// Takes in the generator number `k`, which violates the equation `broken` and so lies outside the span. The new
    /// cone is a pyramid over the old one. Returns the normal of its base.
    fn raise(&mut self, broken: usize, k: usize, apex: &[Int]) -> Vec<Int> {
        let mut base = self.equations.remove(broken);
        if dot(&base, apex).is_negative() {
            negate(&mut base);
        }
        let height = dot(&base, apex);
        self.sides.iter_mut().for_each(|(_, on)| on.insert(k));
        for form in (self.equations.iter_mut()).chain(self.sides.iter_mut().map(|(form, _)| form)) {
            let value = dot(form, apex);
            if !value.is_zero() {
                *form = cancelled(&base, &height, form, &value);
            }
        }
        base
    }

    /// Takes in the generator number `k`, which lies in the span. The facets that it violates are dropped. Each ridge
    /// between such a facet and one that it satisfies strictly spans a new facet with it.
    fn widen(&mut self, k: usize, point: &[Int], meter: &mut Meter) -> Result<(), Stop> {
        let sides = &self.sides;
        let values = Vec::from_iter(sides.iter().map(|(form, _)| dot(form, point)));
        let least = (point.len() - self.equations.len()).saturating_sub(2);
        let beyond = Vec::from_iter((0..sides.len()).filter(|&j| values[j].is_negative()));
        let new = meter.flat_map(beyond.len(), &mut (), |outer, (), new, meter| {
            let outer = beyond[outer];
            let (form, on) = &sides[outer];
            let near = (0..sides.len()).filter(|&j| j != outer && sides[j].1.shared(on) >= least);
            let near = Vec::from_iter(near);
            meter.charge(sides.len() / 2)?;
            for &inner in near.iter().filter(|&&j| values[j].is_positive()) {
                meter.charge(near.len() / 4 + point.len())?;
                let mut ridge = sides[inner].1.intersection(on);
                // Two facets meet in a ridge unless their intersection lies in a third facet.
                if near
                    .iter()
                    .all(|&j| j == inner || !ridge.is_subset(&sides[j].1))
                {
                    ridge.insert(k);
                    new.push((
                        cancelled(&sides[inner].0, &values[inner], form, &values[outer]),
                        ridge,
                    ));
                }
            }
            Ok::<_, Stop>(())
        })?;
        let mut values = values.iter();
        self.sides.retain_mut(|(_, on)| {
            let value = values.next().expect("one for each side");
            if value.is_zero() {
                on.insert(k);
            }
            !value.is_negative()
        });
        self.sides.extend(new);
        Ok(())
    }
}
