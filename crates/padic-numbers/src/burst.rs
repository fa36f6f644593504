//! The exponential of an integer modulo a long power of p, by Brent's bit-burst method.
//!
//! The digits are cut at 1, 2, 4, …, so a piece that needs many terms is short. The series of each piece is summed
//! over Z by binary splitting, which takes only a few products as long as the modulus.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::exp::terms;
use crate::{Error, GaloisRing, Prime, Residue};

impl GaloisRing {
    /// Whether bursts beat rectangular splitting. For p < 7 the factorials are too long beside the modulus.
    pub(crate) fn prefers_bursts(&self) -> bool {
        let (digits, p): (u32, &BigUint) = (self.digits().0, self.prime().value());
        self.degree() == 1 && digits >= 100 && u64::from(digits) * p.bits() >= 12_000 && *p >= 7u32.into()
    }

    /// The exponential of the least residue of an element of a quotient of this ring Z / p^N.
    /// The prime is odd and divides the element.
    pub(crate) fn exp_of_lift(&self, x: &Residue) -> Result<Residue, Error> {
        let (p, mut rest): (&Prime, BigUint) = (self.prime(), x.coordinates().remove(0));
        let (mut product, mut valuation): ([Residue; 2], u32) = ([self.one(), self.one()], 1);
        while !rest.is_zero() {
            let piece: BigUint = &rest % p.pow(2 * valuation);
            rest -= &piece;
            let last: u64 = terms(p, self.digits().0, valuation) - 1;
            let scale: u32 = p.factorial_valuation(last).try_into().unwrap_or(u32::MAX);
            let wide: GaloisRing = self.with_digits(self.digits() + scale)?;
            for (product, factor) in product.iter_mut().zip(partial_sum(piece, last)) {
                *product *= wide.integer(factor).shifted_down(scale)?;
            }
            valuation *= 2;
        }
        Ok(product[1].inverse()? * &product[0])
    }
}

/// Σ x^i / i! for i ≤ n, as a numerator and the denominator n!.
///
/// The run of terms a < i ≤ b is the fraction Σ x^(i−a) a! / i!, with the denominator b! / a!. Each round joins
/// neighbours, of which the lower has as many terms as the power of x says.
fn partial_sum(x: BigUint, n: u64) -> [BigUint; 2] {
    let mut runs: Vec<[BigUint; 2]> = (1..=n).map(|i| [x.clone(), i.into()]).collect();
    let mut power: BigUint = x;
    while runs.len() > 1 {
        let joined = |pair: &[[BigUint; 2]]| match pair {
            [lower, upper] => [&lower[0] * &upper[1] + &power * &upper[0], &lower[1] * &upper[1]],
            _ => pair[0].clone(),
        };
        runs = runs.chunks(2).map(joined).collect();
        if runs.len() > 1 {
            power = &power * &power;
        }
    }
    let [numerator, denominator]: [BigUint; 2] = runs.pop().unwrap_or([BigUint::ZERO, BigUint::one()]);
    [numerator + &denominator, denominator]
}
