//! Polynomials and their rings. The Python code sees to it that the operands of an operation lie in one ring.

use num_bigint::BigInt;
use pyo3::prelude::*;
use sagbi_control::unstable::Metered;
use sagbi_problem::unstable::{AnyPoly, AnyPolyRing};
use sagbi_problem::{Error, Text};
use sagbi_ring_traits::Rational;

use crate::refusal;
use crate::run::compute;

/// The steps that it takes to read, print or convert one term.
const TERM_STEPS: usize = 50;

#[pyclass(module = "sagbi._native", frozen)]
pub(crate) struct Ring(pub(crate) AnyPolyRing);

#[pyclass(module = "sagbi._native", frozen, eq)]
#[derive(PartialEq)]
pub(crate) struct Value(pub(crate) AnyPoly);

pub(crate) fn values(list: Vec<AnyPoly>) -> Vec<Value> {
    list.into_iter().map(Value).collect()
}

fn borrowed(list: &[Py<Value>]) -> Vec<&AnyPoly> {
    list.iter().map(|f| &f.get().0).collect()
}

pub(crate) fn copies(list: &[Py<Value>]) -> Vec<AnyPoly> {
    borrowed(list).into_iter().cloned().collect()
}

/// Does `work`, which takes about so many steps and may refuse its input.
fn reading<T: Send>(
    py: Python<'_>,
    steps: usize,
    work: impl Fn() -> Result<T, Error> + Sync,
) -> PyResult<T> {
    let found = compute(py, |control| {
        control.charge(steps)?;
        let found = work();
        // A stop must not pass for a fault of the input.
        control.check().map(|()| found)
    });
    found?.map_err(refusal)
}

#[pymethods]
impl Ring {
    fn parts(&self) -> (String, Vec<String>, String, Vec<u32>) {
        self.0.parts()
    }

    fn with_variables(&self, names: Vec<String>, order: &str, grading: Vec<u32>) -> PyResult<Self> {
        self.0
            .with_variables(&names, order, &grading)
            .map(Self)
            .map_err(refusal)
    }

    fn holds(&self, f: &Value) -> bool {
        self.0.holds(&f.0)
    }

    fn parse(&self, py: Python<'_>, text: &str) -> PyResult<Vec<Value>> {
        reading(py, 8 * text.len(), || {
            self.0.parse(&Text::new("polynomial", text))
        })
        .map(values)
    }

    fn parse_fraction(&self, py: Python<'_>, text: &str) -> PyResult<Vec<Value>> {
        reading(py, 8 * text.len(), || {
            self.0.parse_fraction(&Text::new("fraction", text))
        })
        .map(|parts| values(parts.into()))
    }

    fn read_printed(&self, py: Python<'_>, text: &str) -> PyResult<Value> {
        reading(py, 8 * text.len(), || self.0.read_printed(text)).map(Value)
    }

    fn convert(&self, py: Python<'_>, f: &Value) -> PyResult<Value> {
        reading(py, TERM_STEPS * f.0.term_count(), || self.0.convert(&f.0)).map(Value)
    }

    fn constant(&self, numerator: BigInt, denominator: BigInt) -> Option<Value> {
        self.0
            .constant(&Rational::new(&numerator.into(), &denominator.into())?)
            .map(Value)
    }

    fn monomial(&self, exponents: Vec<u32>) -> PyResult<Value> {
        self.0.monomial(&exponents).map(Value).map_err(refusal)
    }
}

#[pymethods]
impl Value {
    fn __len__(&self) -> usize {
        self.0.term_count()
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        reading(py, TERM_STEPS * self.0.term_count(), || {
            Ok(self.0.to_string())
        })
    }

    fn degrees(&self) -> [u64; 3] {
        self.0.degrees()
    }

    fn exponents(&self) -> Vec<u32> {
        self.0.exponents().to_vec()
    }

    fn terms(&self, count: usize) -> Vec<(Vec<u32>, Self)> {
        let terms = self.0.terms(count).into_iter();
        terms
            .map(|(monomial, c)| (monomial.to_vec(), Self(c)))
            .collect()
    }

    fn coefficient(&self, monomial: Vec<u32>) -> Self {
        Self(self.0.coefficient(&monomial))
    }

    fn number(&self) -> Option<(BigInt, BigInt)> {
        self.0
            .number()
            .map(|q| (q.numer().into(), q.denom().into()))
    }

    fn sum(&self, py: Python<'_>, other: &Self, is_subtracted: bool) -> PyResult<Self> {
        compute(py, |control| self.0.sum(&other.0, is_subtracted, control)).map(Self)
    }

    fn sum_of(&self, py: Python<'_>, others: Vec<Py<Self>>) -> PyResult<Self> {
        compute(py, |control| self.0.sum_of(&borrowed(&others), control)).map(Self)
    }

    fn product(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        compute(py, |control| self.0.product(&other.0, control)).map(Self)
    }

    fn power(&self, py: Python<'_>, exponent: u32) -> PyResult<Self> {
        compute(py, |control| self.0.power(exponent, control)).map(Self)
    }

    fn quotient(&self, py: Python<'_>, divisor: &Self) -> PyResult<Option<Self>> {
        Ok(compute(py, |control| self.0.quotient(&divisor.0, control))?.map(Self))
    }

    fn over(&self, py: Python<'_>, denominator: &Self) -> PyResult<Option<(Self, Self, String)>> {
        let steps = TERM_STEPS * self.0.term_count() * denominator.0.term_count();
        let found = reading(py, steps, || Ok(self.0.over(&denominator.0)))?;
        Ok(found.map(|(above, below, text)| (Self(above), Self(below), text)))
    }

    fn derivative(&self, py: Python<'_>, index: usize) -> PyResult<Self> {
        compute(py, |control| self.0.derivative(index, control)).map(Self)
    }

    fn value_at(&self, py: Python<'_>, point: Vec<Py<Self>>, model: &Self) -> PyResult<Self> {
        compute(py, |control| {
            self.0.value_at(&borrowed(&point), &model.0, control)
        })
        .map(Self)
    }
}
