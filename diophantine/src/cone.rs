//! The cone of the columns: its units, gradings and faces, by the exact simplex method.

use crate::Error;
use crate::int::{Int, add_multiple, make_natural, make_primitive, negate};
use sagbi_control::unstable::{Arrange, Meter};

/// A row of the tableau: an entry for each column, then the right-hand side.
struct Row {
    /// The column that is positive in this row and zero in all others.
    basic: usize,
    entries: Vec<Int>,
}

/// The cone spanned by the columns, modulo one of its faces.
pub(crate) struct Cone {
    rows: Vec<Row>,
    /// Whether each column lies on the face.
    pub(crate) on_face: Vec<bool>,
    /// A vector of the row space that is zero on the face and positive off it.
    pub(crate) grading: Vec<Int>,
    /// Kernel vectors. Each is non-negative outside the supports of those before it, and together
    /// they cover the units: the columns that occur in a non-negative kernel vector.
    rays: Vec<Vec<Int>>,
}

impl Cone {
    /// The cone modulo its least face, which consists of the units.
    pub(crate) fn new(columns: &[&[Int]], meter: &mut Meter) -> Result<Self, Error> {
        let mut cone = Self {
            rows: Vec::new(),
            on_face: vec![false; columns.len()],
            grading: Vec::new(),
            rays: Vec::new(),
        };
        for i in 0..columns.first().map_or(0, |column| column.len()) {
            meter.charge(columns.len() + cone.rows.len())?;
            let entries = columns.iter().map(|column| column[i].clone());
            let entries = cone.remainder(entries, meter)?;
            let support = (0..columns.len()).filter(|&j| !entries[j].is_zero());
            if let Some(basic) = support.min_by_key(|&j| entries[j].bits()) {
                cone.rows.push(Row { basic, entries });
                cone.pivot(cone.rows.len() - 1, basic, meter)?;
            }
        }
        while let Some(column) = cone.find_grading(meter)? {
            cone.add_ray(column);
        }
        cone.rows.retain(|row| !cone.on_face[row.basic]);
        Ok(cone)
    }

    /// A kernel vector that is positive on the units and zero elsewhere.
    pub(crate) fn positive_vector(&self) -> Vec<Int> {
        let mut total = vec![Int::ZERO; self.on_face.len()];
        for ray in &self.rays {
            let mut next = ray.clone();
            make_natural(&mut next, &total);
            add_multiple(&mut next, &Int::ONE, &total);
            total = next;
        }
        make_primitive(&mut total);
        total
    }

    pub(crate) fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// Some extreme rays, each as its columns by ascending grading; at least one unless the face
    /// is the whole cone. Each preference is a vector of the row space that is zero on the face,
    /// and is minimized.
    pub(crate) fn extreme_rays(&self, preferences: &[&[Int]]) -> impl Iterator<Item = Vec<usize>> {
        let n = self.on_face.len();
        let mut rows: Vec<&[Int]> = self.rows.iter().map(|row| &row.entries[..n]).collect();
        rows.arrange_by_key(|row| row.iter().filter(|a| !a.is_zero()).count());
        (0..rows.len()).map(move |first| {
            let mut ray: Vec<usize> = (0..n).filter(|&j| !self.on_face[j]).collect();
            for row in preferences
                .iter()
                .chain(&rows[first..])
                .chain(&rows[..first])
            {
                let compare = |&i: &usize, &j: &usize| {
                    (&row[i] * &self.grading[j]).cmp(&(&row[j] * &self.grading[i]))
                };
                if let Some(least) = ray.iter().copied().min_by(compare) {
                    ray.retain(|j| compare(j, &least).is_eq());
                }
            }
            ray.arrange_by(|&j, &k| self.grading[j].cmp(&self.grading[k]));
            ray
        })
    }

    /// Enlarges the face by an extreme ray.
    pub(crate) fn contract(&mut self, ray: &[usize], meter: &mut Meter) -> Result<(), Error> {
        let rows = (0..self.rows.len()).filter(|&i| !self.rows[i].entries[ray[0]].is_zero());
        let index = rows.min_by_key(|&i| self.rows[i].entries[ray[0]].bits());
        let index = index.expect("a column off the face is not zero");
        self.pivot(index, ray[0], meter)?;
        self.rows.remove(index);
        ray.iter().for_each(|&j| self.on_face[j] = true);
        let unbounded = self.find_grading(meter)?;
        assert!(unbounded.is_none(), "a cone modulo a face is pointed");
        Ok(())
    }

    /// A positive multiple of `vector`, less rows of the tableau, that is zero on basic columns.
    fn remainder(
        &self,
        vector: impl Iterator<Item = Int>,
        meter: &mut Meter,
    ) -> Result<Vec<Int>, Error> {
        let mut entries: Vec<Int> = vector.chain([Int::ZERO]).collect();
        for row in &self.rows {
            row.eliminate(&mut entries, meter)?;
        }
        Ok(entries)
    }

    fn pivot(&mut self, index: usize, column: usize, meter: &mut Meter) -> Result<(), Error> {
        let (before, rest) = self.rows.split_at_mut(index);
        let (row, after) = rest.split_first_mut().expect("the row exists");
        row.basic = column;
        if row.entries[column].is_negative() {
            negate(&mut row.entries);
        }
        make_primitive(&mut row.entries);
        let mut others = before.iter_mut().chain(after);
        others.try_for_each(|other| row.eliminate(&mut other.entries, meter))
    }

    /// Seeks the longest way to write the sum of the basic columns, modulo the face. The dual
    /// optimum is a grading that is at least 1 off the face and tends to be even. If there is no
    /// optimum, returns a column along which the length is unbounded.
    fn find_grading(&mut self, meter: &mut Meter) -> Result<Option<usize>, Error> {
        let n = self.on_face.len();
        for row in &mut self.rows {
            row.entries[n] = row.entries[row.basic].clone();
        }
        // The costs are followed by their value, and by the factor that they were scaled with.
        let lengths = self.on_face.iter().map(|&on| Int::from(i64::from(on) - 1));
        let mut costs = self.remainder(lengths.chain([Int::ZERO, Int::ONE]), meter)?;
        let mut stalled = false;
        loop {
            meter.charge(n / 4 + self.rows.len())?;
            // Bland's rule after a step without progress rules out cycling.
            let mut gains = (0..n).filter(|&j| costs[j].is_negative());
            let entering = if stalled {
                gains.next()
            } else {
                gains.min_by_key(|&j| &costs[j])
            };
            let Some(column) = entering else { break };
            let rows = self.rows.iter().enumerate();
            let leaving = rows
                .filter(|(_, row)| !self.on_face[row.basic] && row.entries[column].is_positive())
                .min_by(|(_, a), (_, b)| {
                    let left = &a.entries[n] * &b.entries[column];
                    let right = &b.entries[n] * &a.entries[column];
                    left.cmp(&right).then(a.basic.cmp(&b.basic))
                });
            let Some((index, row)) = leaving else {
                return Ok(Some(column));
            };
            stalled = row.entries[n].is_zero();
            self.pivot(index, column, meter)?;
            self.rows[index].eliminate(&mut costs, meter)?;
        }
        let weight = |j: usize| {
            if self.on_face[j] {
                Int::ZERO
            } else {
                &costs[j] + &costs[n + 1]
            }
        };
        self.grading = (0..n).map(weight).collect();
        make_primitive(&mut self.grading);
        Ok(None)
    }

    /// Records the kernel vector that writes `column` in the basic columns.
    fn add_ray(&mut self, column: usize) {
        let rows = self
            .rows
            .iter()
            .filter(|row| !row.entries[column].is_zero());
        let scale = rows.clone().fold(Int::ONE, |lcm, row| {
            let pivot = &row.entries[row.basic];
            &lcm * &pivot.div_floor(&pivot.gcd(&lcm))
        });
        let mut ray = vec![Int::ZERO; self.on_face.len()];
        for row in rows {
            ray[row.basic] = &-&row.entries[column] * &scale.div_floor(&row.entries[row.basic]);
            self.on_face[row.basic] = true;
        }
        ray[column] = scale;
        self.on_face[column] = true;
        make_primitive(&mut ray);
        self.rays.push(ray);
    }
}

impl Row {
    /// Clears the basic column in `target`, which may be scaled by a positive factor.
    fn eliminate(&self, target: &mut [Int], meter: &mut Meter) -> Result<(), Error> {
        if target[self.basic].is_zero() {
            return Ok(());
        }
        let (pivot, factor) = (&self.entries[self.basic], -&target[self.basic]);
        if pivot.is_one() {
            add_multiple(target, &factor, &self.entries);
            return Ok(meter.charge(target.len() / 4 + 1)?);
        }
        target.iter_mut().for_each(|a| *a = &*a * pivot);
        add_multiple(target, &factor, &self.entries);
        make_primitive(target);
        Ok(meter.charge(target.len() * (1 + pivot.bits() as usize / 4))?)
    }
}
