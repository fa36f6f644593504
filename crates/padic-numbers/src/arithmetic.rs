//! The operations of a p-adic field, and the precision that each keeps.

use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Inv, Pow};

use crate::error::outside;
use crate::padic::{EXACT, bounded};
use crate::{Digits, Error, GaloisRing, Padic, PadicField, Residue};

impl Padic {
    /// The sum, to the lesser of the two precisions.
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, |x, y| x + y)
    }

    /// The difference, to the lesser of the two precisions.
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, |x, y| x - y)
    }

    fn combined(&self, other: &Self, operation: fn(Residue, Residue) -> Residue) -> Result<Self, Error> {
        self.require_field(other)?;
        let (valuation, precision): (i64, i64) =
            (self.valuation.min(other.valuation), self.precision().min(other.precision()));
        if valuation == precision {
            return Ok(Self { valuation, unit: self.unit.ring.zero() });
        }
        let ring: GaloisRing = self.ring_of(precision - valuation)?;
        Self::from_residue(
            operation(self.lift_to(&ring, valuation)?, other.lift_to(&ring, valuation)?),
            valuation,
        )
    }

    /// The product, to the lesser of the two relative precisions.
    #[inline]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        self.require_field(other)?;
        let valuation: i64 = if self.is_exact_zero() || other.is_exact_zero() {
            EXACT
        } else {
            bounded(self.valuation + other.valuation)?
        };
        let (x, y): (&Residue, &Residue) = (&self.unit, &other.unit);
        let unit: Residue = match x.ring.digits().cmp(&y.ring.digits()) {
            std::cmp::Ordering::Equal => x.times(y, x.ring.floor()),
            std::cmp::Ordering::Less => x * y.resized(&x.ring),
            std::cmp::Ordering::Greater => x.resized(&y.ring) * y,
        };
        Ok(Self { valuation, unit })
    }

    /// The quotient, to the lesser of the two relative precisions.
    pub fn checked_div(&self, other: &Self) -> Result<Self, Error> {
        self.require_field(other)?;
        self.checked_mul(&other.inverse()?)
    }

    /// The inverse, to the same relative precision.
    pub fn inverse(&self) -> Result<Self, Error> {
        if self.is_zero() {
            Err(Error::DivisionByZero)
        } else {
            Ok(Self { valuation: -self.valuation, unit: self.unit.inverse()? })
        }
    }

    /// The n-th power, which gains ord_p(n) digits of relative precision. The power 0 of anything is 1.
    pub fn pow(&self, n: i64) -> Result<Self, Error> {
        match n {
            0 => Ok(self.unit.ring.one().into()),
            ..0 => self.inverse()?.positive_power(n.unsigned_abs()),
            1.. => self.positive_power(n.unsigned_abs()),
        }
    }

    fn positive_power(&self, n: u64) -> Result<Self, Error> {
        let ring: GaloisRing =
            self.unit.ring.with_digits(self.unit.ring.digits() + self.prime().split(n).0)?;
        Ok(Self { valuation: self.valuation_times(n)?, unit: self.unit.resized(&ring).pow(n) })
    }

    fn valuation_times(&self, n: u64) -> Result<i64, Error> {
        if self.is_exact_zero() {
            Ok(EXACT)
        } else {
            bounded(self.valuation.saturating_mul(n.try_into().unwrap_or(i64::MAX)))
        }
    }

    /// The Teichmüller lift of the residue of an integral element, to its relative precision.
    #[inline]
    pub fn teichmuller(&self) -> Result<Self, Error> {
        let ring: &GaloisRing = &self.unit.ring;
        match self.valuation() {
            Some(0) if ring.tower.is_binary() && ring.degree() == 1 => {
                Ok(Self { valuation: 0, unit: ring.one() })
            }
            Some(0) => Ok(Self { valuation: 0, unit: self.unit.teichmuller()? }),
            _ if self.valuation > 0 => Ok(self.field().zero()),
            Some(_) => Err(outside("the Teichmüller lift", "an element of Z_q")),
            None => Err(Error::TooFewDigits),
        }
    }

    /// σ^`times` of it, where σ is the automorphism that lifts the p-th power. No digit is lost.
    pub fn frobenius(&self, times: i64) -> Self {
        let times: usize = times.rem_euclid(self.unit.ring.degree() as i64) as usize;
        Self { valuation: self.valuation, unit: self.unit.frobenius(times) }
    }

    /// The norm to Q_p, to the same relative precision.
    pub fn norm(&self) -> Result<Self, Error> {
        Ok(Self { valuation: self.valuation_times(self.unit.ring.degree() as u64)?, unit: self.unit.norm() })
    }

    /// The trace to Q_p, to the same precision.
    pub fn trace(&self) -> Result<Self, Error> {
        let unit: Residue = self.unit.trace();
        if self.is_zero() {
            Ok(Self { valuation: self.valuation, unit })
        } else {
            Self::from_residue(unit, self.valuation)
        }
    }

    /// An integer with enough digits that a product with this element loses none, nor a sum if it is a `summand`.
    pub(crate) fn exact(&self, n: i64, is_summand: bool) -> Result<Self, Error> {
        let own: i64 = self.prime().split(n.unsigned_abs()).0.into();
        let is_relative: bool = !is_summand || self.is_exact_zero() || n == 0;
        let digits: Digits = if is_relative {
            self.unit.ring.digits()
        } else {
            self.ring_of((self.precision() - own).max(1))?.digits()
        };
        Ok(PadicField { ring: self.unit.ring.with_digits(digits)? }.integer(n))
    }

    #[inline]
    fn require_field(&self, other: &Self) -> Result<(), Error> {
        if self.unit.ring.has_field_of(&other.unit.ring) { Ok(()) } else { Err(Error::DifferentRings) }
    }
}

macro_rules! checked {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Padic {
            fn $method(&self, other: &Self) -> Option<Self> {
                Self::$method(self, other).ok()
            }
        }
    )*};
}

checked!(CheckedAdd checked_add, CheckedSub checked_sub, CheckedMul checked_mul, CheckedDiv checked_div);

impl Inv for &Padic {
    type Output = Padic;

    /// Panics where [`Padic::inverse`] returns an error.
    fn inv(self) -> Padic {
        crate::operators::or_panic(self.inverse())
    }
}

impl Pow<i64> for &Padic {
    type Output = Result<Padic, Error>;

    fn pow(self, n: i64) -> Self::Output {
        Padic::pow(self, n)
    }
}
