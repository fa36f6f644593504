//! Power series with rational coefficients, prepared for one precision: those of log and exp.

use num_bigint::BigUint;
use padic_kernels::Modulus;

use crate::substitution::Powers;
use crate::{Digits, Error, GaloisRing, Residue};

/// From this many limbs on, the later blocks are summed with fewer digits.
const TAPERED_LIMBS: usize = 64;

/// The digits fall in so many steps, since each precision has tables of its own.
const STAIRS: u32 = 8;

/// p^e Σ c_i x^i, cut into blocks of h terms. A block is an integer combination of 1, …, x^(h−1) with short
/// multipliers, times one scalar. So n terms cost about 3√n products (Smith's rectangular splitting).
pub(crate) struct Series {
    /// The digits at which it is summed.
    digits: Digits,
    /// e, which makes the coefficients integral.
    scale: u32,
    /// h.
    length: usize,
    blocks: Vec<Block>,
}

struct Block {
    multipliers: Vec<Vec<u64>>,
    scalar: Vec<u64>,
}

impl Series {
    /// Each block is given as h multipliers, and the valuation and unit part of their denominator. No valuation is
    /// above `scale`, and the ring has that many digits more than are wanted.
    pub(crate) fn new(
        ring: &GaloisRing,
        scale: u32,
        blocks: impl Iterator<Item = (Vec<BigUint>, u32, Residue)>,
    ) -> Result<Self, Error> {
        let modulus: &Modulus = ring.kernel_modulus();
        let short = |c: &BigUint| -> Vec<u64> {
            let mut limbs: Vec<u64> = crate::polynomials::flat(std::slice::from_ref(c), modulus);
            limbs.truncate(Modulus::limbs_for(c.bits()).max(Modulus::SHORT_LIMBS));
            limbs.shrink_to_fit();
            limbs
        };
        let block = |(multipliers, valuation, unit): (Vec<BigUint>, u32, Residue)| -> Result<Block, Error> {
            let scalar: Residue = unit.inverse()? * unit.ring.integer(ring.prime().pow(scale - valuation));
            Ok(Block {
                multipliers: multipliers.iter().map(short).collect(),
                scalar: scalar.limbs.into_vec(),
            })
        };
        let blocks: Vec<Block> = blocks.map(block).collect::<Result<_, _>>()?;
        Ok(Self { digits: ring.digits(), scale, length: blocks[0].multipliers.len(), blocks })
    }

    /// The sum of at least so many terms, which must be integral, to the digits of an x that p^`valuation` divides.
    ///
    /// Block j is multiplied by x^(hj), so Horner's rule needs hj `valuation` digits fewer there.
    pub(crate) fn sum(&self, x: &Residue, valuation: u32, terms: usize) -> Result<Residue, Error> {
        let ring: GaloisRing = x.ring.with_digits(self.digits)?;
        let powers: Powers = Powers::new(&x.resized(&ring), self.length.min(terms));
        let combination = |block: &Block| {
            powers.combination(&ring, block.multipliers.iter().take(terms).map(Vec::as_slice))
        };
        let blocks = self.blocks.iter().take(terms.div_ceil(self.length));
        if ring.kernel_modulus().limbs() < TAPERED_LIMBS {
            let values = blocks.map(|block| combination(block).scaled(&block.scalar));
            return powers.horner(&ring, values).shifted_down(self.scale);
        }
        let (top, base): (Residue, GaloisRing) = (powers.top(&ring), ring.base_ring());
        let stair: u64 = self.digits.0.div_ceil(STAIRS).into();
        let (mut sum, mut step): (Residue, Residue) = (ring.zero(), top.clone());
        for (j, block) in blocks.enumerate().rev() {
            let spare: u64 = (j * self.length) as u64 * u64::from(valuation) / stair * stair;
            let short: GaloisRing = ring.truncated(u64::from(self.digits.0).saturating_sub(spare) as u32);
            if short != step.ring {
                (sum, step) = (sum.resized(&short), top.resized(&short));
            }
            let scalar: Residue = base.with_limbs(&block.scalar).resized(&short.base_ring());
            let value: Residue = combination(block).resized(&short).scaled(&scalar.limbs);
            sum = if sum.is_zero() { value } else { sum * &step + value };
        }
        sum.shifted_down(self.scale)
    }
}

/// The length of a block, for so many terms.
pub(crate) fn block_length(terms: u64) -> u64 {
    (3 * terms / 2).isqrt().max(2)
}
