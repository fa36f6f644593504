//! The value of a polynomial over Z / p^N at an element, and Hensel's lemma.

use num_bigint::BigInt;
use padic_kernels::Modulus;

use crate::residue::Limbs;
use crate::{Error, GaloisRing, Residue};

/// 1, x, …, x^h. A polynomial of degree n then costs n/h products and some scalar ones (Paterson and Stockmeyer).
pub(crate) struct Powers(Vec<Limbs>);

impl Powers {
    /// For h ≥ 1.
    pub(crate) fn new(x: &Residue, h: usize) -> Self {
        let mut powers: Vec<Residue> = Vec::with_capacity(h + 1);
        powers.extend([x.ring.one(), x.clone()]);
        (2..=h).for_each(|k| powers.push(&powers[k - 1] * x));
        Self(powers.into_iter().map(|power| power.limbs).collect())
    }

    /// All the powers of x, without end.
    pub(crate) fn all<'a>(&'a self, ring: &'a GaloisRing) -> impl Iterator<Item = Residue> + 'a {
        let (x, mut last): (Residue, Residue) = (ring.with_limbs(&self.0[1]), ring.one());
        (0..).map(move |k| {
            last = self.0.get(k).map_or_else(|| &last * &x, |power: &Limbs| ring.with_limbs(power));
            last.clone()
        })
    }

    /// The value of a polynomial whose coefficients are least residues, one after the other.
    pub(crate) fn value(&self, ring: &GaloisRing, polynomial: &[u64]) -> Residue {
        let limbs: usize = ring.kernel_modulus().limbs();
        let blocks = polynomial.chunks((self.0.len() - 1) * limbs);
        self.horner(ring, blocks.map(|block| self.combination(ring, block.chunks(limbs))))
    }

    /// Σ c_k x^k, for at most h + 1 coefficients.
    pub(crate) fn combination<'a>(
        &'a self,
        ring: &GaloisRing,
        coefficients: impl Iterator<Item = &'a [u64]> + Clone,
    ) -> Residue {
        let (mut sum, modulus): (Residue, &Modulus) = (ring.zero(), ring.kernel_modulus());
        let limbs: usize = modulus.limbs();
        for (k, out) in sum.limbs.chunks_mut(limbs).enumerate() {
            let coordinates = self.0.iter().map(|power| &power[k * limbs..][..limbs]);
            modulus.scalar_product(coefficients.clone().zip(coordinates), out);
        }
        sum
    }

    /// x^h.
    pub(crate) fn top(&self, ring: &GaloisRing) -> Residue {
        ring.with_limbs(&self.0[self.0.len() - 1])
    }

    /// Σ y_j x^(hj).
    pub(crate) fn horner(
        &self,
        ring: &GaloisRing,
        blocks: impl DoubleEndedIterator<Item = Residue>,
    ) -> Residue {
        let step = |upper: Residue, lower: Residue| upper * self.top(ring) + lower;
        blocks.rev().reduce(step).unwrap_or_else(|| ring.zero())
    }
}

impl Residue {
    /// The value at this element of a polynomial over Z, constant term first.
    pub fn substitute_into<C: Clone + Into<BigInt>>(&self, polynomial: &[C]) -> Self {
        let powers: Powers = Powers::new(self, polynomial.len().isqrt().max(1));
        powers.value(&self.ring, &self.ring.flatten(polynomial.iter().cloned()))
    }

    /// The root of a polynomial over Z that is congruent to this element, a simple root modulo p.
    pub fn hensel_lift<C: Clone + Into<BigInt>>(&self, polynomial: &[C]) -> Result<Self, Error> {
        let first: Self = self.resized(&self.ring.truncated(1));
        if !first.substitute_into(polynomial).is_zero() {
            return Err(Error::NotASimpleRoot);
        }
        let mut rings = [first.ring.clone()].into_iter().chain(self.ring.ladder(1));
        rings.try_fold(first, |root, ring| root.newton_step(&ring, polynomial))
    }

    /// y − f(y)/f′(y), in a ring with at most twice the digits of the root y.
    fn newton_step<C: Clone + Into<BigInt>>(&self, ring: &GaloisRing, f: &[C]) -> Result<Self, Error> {
        let derivative: Vec<BigInt> =
            f.iter().enumerate().skip(1).map(|(k, c)| c.clone().into() * k).collect();
        let slope: Self = self.substitute_into(&derivative).inverse().map_err(|_| Error::NotASimpleRoot)?;
        let root: Self = self.resized(ring);
        Ok(&root - root.substitute_into(f) * slope.resized(ring))
    }
}
