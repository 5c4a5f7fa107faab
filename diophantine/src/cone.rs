//! The cone of the columns: its units, gradings and faces, by the exact simplex method.
//!
//! A *unit* is a column that occurs in a non-negative kernel vector, so that its negative lies in the cone too.

use crate::Stop;
use crate::int::{Int, add_multiple, make_natural, make_primitive};
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_linear::unstable::{Grading, Tableau};

/// The cone spanned by the columns, modulo one of its faces.
pub(crate) struct Cone {
    /// The columns modulo the span of the face.
    tableau: Tableau,
    /// Whether each column lies on the face.
    pub(crate) on_face: Vec<bool>,
    /// A vector of the row space that is zero on the face and positive off it.
    pub(crate) grading: Vec<Int>,
    /// Kernel vectors. Each is non-negative outside the supports of those before it, and together
    /// their supports cover the units.
    rays: Vec<Vec<Int>>,
}

impl Cone {
    /// The cone modulo its least face, which consists of the units.
    pub(crate) fn new(columns: &[&[Int]], meter: &mut Meter) -> Result<Self, Stop> {
        let mut cone = Self {
            tableau: Tableau::new(columns.len()),
            on_face: vec![false; columns.len()],
            grading: Vec::new(),
            rays: Vec::new(),
        };
        for i in 0..columns.first().map_or(0, |column| column.len()) {
            let row = columns.iter().map(|column| column[i].clone());
            cone.tableau.include(row, meter)?;
        }
        while let Some(column) = cone.find_grading(meter)? {
            cone.add_ray(column);
        }
        cone.drop_face();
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
        self.tableau.rows.len()
    }

    /// Some extreme rays, each as its columns by ascending grading; at least one unless the face is the whole cone.
    ///
    /// Each is the lexicographic minimum of linear forms on the slice where the grading is 1: first of the `preferences`,
    /// which are vectors of the row space that are zero on the face, and then of the rows of the tableau.
    pub(crate) fn extreme_rays(&self, preferences: &[&[Int]]) -> impl Iterator<Item = Vec<usize>> {
        let n = self.on_face.len();
        let mut rows: Vec<&[Int]> = self.tableau.rows.iter().map(|row| &row[..n]).collect();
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
    pub(crate) fn contract(&mut self, ray: &[usize], meter: &mut Meter) -> Result<(), Stop> {
        let rows = &self.tableau.rows;
        let candidates = (0..rows.len()).filter(|&i| !rows[i][ray[0]].is_zero());
        let row = candidates.min_by_key(|&i| rows[i][ray[0]].bits());
        let row = row.expect("a column off the face is not zero");
        self.tableau.pivot(row, ray[0], meter)?;
        ray.iter().for_each(|&j| self.on_face[j] = true);
        self.drop_face();
        let blocked = self.find_grading(meter)?;
        assert!(blocked.is_none(), "a cone modulo a face is pointed");
        Ok(())
    }

    /// Divides by the span of the face, by dropping the rows whose basic columns lie on it.
    fn drop_face(&mut self) {
        let Tableau { rows, basic, .. } = &mut self.tableau;
        let mut stays = basic.iter().map(|&j| !self.on_face[j]);
        rows.retain(|_| stays.next() == Some(true));
        basic.retain(|&j| !self.on_face[j]);
    }

    /// Sets the grading to one with small values. If there is none, returns a column that is a unit and not yet on the face.
    fn find_grading(&mut self, meter: &mut Meter) -> Result<Option<usize>, Stop> {
        Ok(match self.tableau.grading(&self.on_face, meter)? {
            Grading::Blocked(column) => Some(column),
            Grading::Found { mut values, .. } => {
                make_primitive(&mut values);
                self.grading = values;
                None
            }
        })
    }

    /// Records the kernel vector that writes `column` in the basic columns, and puts its support on the face.
    fn add_ray(&mut self, column: usize) {
        let rows = self.tableau.rows.iter().zip(&self.tableau.basic);
        let rows = rows.filter(|(row, _)| !row[column].is_zero());
        let scale = rows.clone().fold(Int::ONE, |lcm, (row, &basic)| {
            &lcm * &row[basic].div_floor(&row[basic].gcd(&lcm))
        });
        let mut ray = vec![Int::ZERO; self.on_face.len()];
        for (row, &basic) in rows {
            ray[basic] = &-&row[column] * &scale.div_floor(&row[basic]);
            self.on_face[basic] = true;
        }
        ray[column] = scale;
        self.on_face[column] = true;
        make_primitive(&mut ray);
        self.rays.push(ray);
    }
}
