//! Sums of products of tracked elements. The digits come from one product with a fixed modulus, and the precision of
//! each result is worked out apart.

use crate::{Digits, Error, GaloisRing, Padic, PadicField, Polynomial, Residue};

/// Past this many pairs, the precision of a product of polynomials is only bounded, in linear time.
const MOST_PAIRS: usize = 1 << 22;

/// What is known of the size of an element: p^valuation divides it, and p^precision its error.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) valuation: i64,
    pub(super) precision: i64,
}

/// Stands for the valuation of the exact zero. The sum of two does not overflow, and is above all true bounds.
const INFINITE: i64 = (1 << 62) - 1;

impl Bounds {
    const ZERO: Self = Self { valuation: INFINITE, precision: INFINITE };

    pub(super) fn of(x: &Padic) -> Self {
        Self { valuation: x.valuation_bound().min(INFINITE), precision: x.precision().min(INFINITE) }
    }

    /// Those that hold for all of some elements.
    pub(super) fn common<'a>(elements: impl IntoIterator<Item = &'a Padic>) -> Self {
        elements.into_iter().map(Self::of).fold(Self::ZERO, Self::min)
    }

    fn min(self, other: Self) -> Self {
        Self {
            valuation: self.valuation.min(other.valuation),
            precision: self.precision.min(other.precision),
        }
    }

    /// The precision of a product.
    pub(super) fn precision_times(self, other: Self) -> i64 {
        (self.valuation + other.precision).min(self.precision + other.valuation).min(INFINITE)
    }

    /// Whether they say that the element is the exact zero.
    pub(super) fn is_exact(self) -> bool {
        is_infinite(self.precision)
    }
}

fn is_infinite(bound: i64) -> bool {
    bound > (1 << 61) + (1 << 59)
}

/// The precision of Σ x y. The search ends at a term with the precision `least`, which none may be below.
pub(super) fn precision_of_sum<'a>(pairs: impl Iterator<Item = (&'a Bounds, &'a Bounds)>, least: i64) -> i64 {
    let mut precision: i64 = INFINITE;
    for (x, y) in pairs {
        precision = precision.min(x.precision_times(*y));
        if precision == least {
            break;
        }
    }
    precision
}

/// The elements over p^`shift`, with zeros for their unknown digits.
pub(super) fn lifted(elements: &[Padic], ring: &GaloisRing, shift: i64) -> Result<Vec<Residue>, Error> {
    Ok(elements.iter().map(|x| x.lift_to(ring, shift)).collect::<Result<_, _>>()?)
}

pub(super) fn ring_of(field: &PadicField, digits: i64) -> Result<GaloisRing, Error> {
    Ok(field.as_ring().with_digits(Digits(digits.max(1).try_into().unwrap_or(u32::MAX)))?)
}

/// The values of a bilinear map with integer coefficients, each to its given precision.
pub(super) fn bilinear(
    field: &PadicField,
    factors: [&[Padic]; 2],
    precisions: Vec<i64>,
    product: impl FnOnce(&GaloisRing, [Vec<Residue>; 2]) -> Result<Vec<Residue>, Error>,
) -> Result<Vec<Padic>, Error> {
    let Some(&most) = precisions.iter().filter(|&&precision| !is_infinite(precision)).max() else {
        return Ok(vec![field.zero(); precisions.len()]);
    };
    let [first, second] = factors.map(|factor| Bounds::common(factor).valuation);
    let ring: GaloisRing = ring_of(field, most - first - second)?;
    let values: Vec<Residue> =
        product(&ring, [lifted(factors[0], &ring, first)?, lifted(factors[1], &ring, second)?])?;
    let element = |(value, precision): (Residue, i64)| match is_infinite(precision) {
        true => Ok(field.zero()),
        false => Padic::from_residue(value, first + second)?.truncated(precision),
    };
    Ok(values.into_iter().zip(precisions).map(element).collect::<Result<_, _>>()?)
}

/// The first coefficients of the product of two polynomials.
pub(super) fn convolution(
    field: &PadicField,
    f: &[Padic],
    g: &[Padic],
    terms: usize,
) -> Result<Vec<Padic>, Error> {
    let (f, g): (&[Padic], &[Padic]) = (&f[..f.len().min(terms)], &g[..g.len().min(terms)]);
    let [x, y] = [f, g].map(|h| h.iter().map(Bounds::of).collect::<Vec<Bounds>>());
    // Coefficient k involves the terms of each factor from these to these.
    let first = |k: usize| [(k + 1).saturating_sub(y.len()), (k + 1).saturating_sub(x.len())];
    let last = |k: usize| [k.min(x.len().saturating_sub(1)), k.min(y.len().saturating_sub(1))];
    let is_empty = |k: usize| x.is_empty() || y.is_empty() || k + 1 >= x.len() + y.len();
    let precisions: Vec<i64> = if x.len().saturating_mul(y.len()) <= MOST_PAIRS {
        let least: i64 = Bounds::common(f).precision_times(Bounds::common(g));
        let exact =
            |k: usize| precision_of_sum(x[first(k)[0]..].iter().zip(y[..=last(k)[1]].iter().rev()), least);
        (0..terms).map(|k| if is_empty(k) { INFINITE } else { exact(k) }).collect()
    } else {
        let below = [&x, &y].map(|z| running(z.iter()));
        let above = [&x, &y].map(|z| running(z.iter().rev()).into_iter().rev().collect::<Vec<Bounds>>());
        let bound =
            |tables: &[Vec<Bounds>; 2], [i, j]: [usize; 2]| tables[0][i].precision_times(tables[1][j]);
        (0..terms)
            .map(|k| if is_empty(k) { INFINITE } else { bound(&below, last(k)).max(bound(&above, first(k))) })
            .collect()
    };
    bilinear(field, [f, g], precisions, |ring, [f, g]| {
        let product: Polynomial =
            Polynomial::new(ring, f)?.short_product(&Polynomial::new(ring, g)?, terms)?;
        Ok((0..terms).map(|k| product.coefficient(k)).collect())
    })
}

/// The common bounds of the first one, the first two, and so on.
fn running<'a>(bounds: impl Iterator<Item = &'a Bounds>) -> Vec<Bounds> {
    let step = |common: &mut Bounds, next: &Bounds| {
        *common = common.min(*next);
        Some(*common)
    };
    bounds.scan(Bounds::ZERO, step).collect()
}

/// x_i ± y_i, where the shorter list is continued by exact zeros.
pub(super) fn termwise(
    field: &PadicField,
    [x, y]: [&[Padic]; 2],
    terms: usize,
    operation: fn(&Padic, &Padic) -> Result<Padic, padic_numbers::Error>,
) -> Result<Vec<Padic>, Error> {
    let zero: Padic = field.zero();
    Ok((0..terms)
        .map(|k| operation(x.get(k).unwrap_or(&zero), y.get(k).unwrap_or(&zero)))
        .collect::<Result<_, _>>()?)
}
