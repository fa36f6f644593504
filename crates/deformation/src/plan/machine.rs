//! What the basic operations cost, in nanoseconds on one thread. The constants are fitted to the Zen 4 of
//! `docs/benchmarks.md`; nothing but the choice of a method and the limits depends on them.

use padic_kernels::{LANES, Modulus};

use crate::{Backend, Digits, Prime};

/// One limb of eight residues times one limb of a scalar, summed.
const MULTIPLY_ADD: f64 = 0.75;

/// The same in floating point, and the usual bits of a limb there.
const FLOAT_MULTIPLY_ADD: f64 = 0.34;
const FLOAT_BITS: f64 = 42.0;

/// The size of a ring Z_q / p^N.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub(super) degree: f64,
    pub(super) limbs: f64,
    bits: f64,
}

/// The vectors that hold a row of so many entries.
pub(super) fn vectors(columns: f64) -> f64 {
    (columns / LANES as f64).ceil()
}

/// How many times slower the kernels are than with AVX-512: on whole limbs, and in floating point.
fn slowdown() -> [f64; 2] {
    match Backend::current() {
        Backend::Avx512 => [1.0, 1.0],
        Backend::Avx2 => [2.2, 1.25],
        _ => [8.0, 3.2],
    }
}

impl Ring {
    pub(super) fn new(p: &Prime, degree: u32, digits: Digits) -> Self {
        let bits: f64 =
            p.to_u64().map_or(p.value().bits() as f64, |p| (p as f64).log2()) * f64::from(digits.0);
        Self { degree: degree.into(), bits, limbs: Modulus::limbs_for(bits.ceil() as u64) as f64 }
    }

    /// The ring of another degree with the same digits.
    pub(super) fn of_degree(self, degree: u32) -> Self {
        Self { degree: degree.into(), ..self }
    }

    pub(super) fn bytes(self, rows: f64, columns: f64) -> f64 {
        64.0 * rows * vectors(columns) * self.degree * self.limbs
    }

    /// One vector of one coordinate of a combination, with coefficients of so many limbs, and its reduction.
    pub(super) fn combination(self, terms: f64, coefficient_limbs: f64) -> f64 {
        let sum: f64 = (terms + 3.0) * self.limbs * coefficient_limbs * MULTIPLY_ADD;
        slowdown()[0] * (sum + 2.0 * self.limbs * coefficient_limbs * coefficient_limbs.sqrt())
    }

    /// One vector of one coordinate of a rule, whose constants may be small integers.
    pub(super) fn rule(self, terms: f64, is_small: bool) -> f64 {
        let limbs: f64 = (self.bits / FLOAT_BITS).ceil();
        match is_small {
            true if limbs <= 16.0 => slowdown()[1] * (terms + 10.0) * limbs * FLOAT_MULTIPLY_ADD,
            true => self.combination(terms, 1.0),
            false => self.combination(terms, self.limbs),
        }
    }

    /// The product of a matrix over this ring with one over a ring of the given degree: 1, or this ring's.
    pub(super) fn product(self, rows: f64, inner: f64, columns: f64, degree: f64) -> f64 {
        let long: f64 = self.degree + degree - 1.0;
        let full: f64 = long * self.combination(inner * self.degree * degree / long, self.limbs + 0.3);
        let remainder: f64 =
            if degree > 1.0 { self.degree * self.combination(self.degree, self.limbs) } else { 0.0 };
        400.0 + rows * vectors(columns) * (full + remainder) + rows * inner * self.degree * self.limbs
    }

    /// The product of two single elements.
    pub(super) fn scalar(self) -> f64 {
        let size: f64 = self.degree * self.limbs;
        40.0 + 70.0 * (self.degree - 1.0) + 25.0 * size + slowdown()[0] * 0.6 * size * size.min(400.0)
    }

    /// Gaussian elimination by panels. Over an extension, each step copies its rows.
    pub(super) fn elimination(self, rows: f64, rank: f64, columns: f64) -> f64 {
        let width: f64 = columns - rank / 2.0;
        let halvings: f64 = (rank + 1.0).min(48.0).log2() * self.product(rows, 4.0, width, self.degree);
        let pivots: f64 = rank
            * (1000.0
                + (self.degree - 1.0).min(1.0) * (6000.0 + 150.0 * self.degree * self.degree)
                + 4.0 * self.scalar());
        0.5 * self.product(rows, rank, width, self.degree) + halvings + pivots + self.bytes(rows, columns)
    }
}
