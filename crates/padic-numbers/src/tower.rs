//! What the rings Z_q / p^N share for all N, and what is prepared for each N when it is first used.

use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use padic_kernels::{LinearMap, Modulus, PolynomialModulus, Rows};

use crate::ring::least_residue;
use crate::series::Series;
use crate::substitution::Powers;
use crate::{Digits, Prime};

pub(crate) struct Tower {
    pub(crate) prime: Prime,
    /// f over Z.
    pub(crate) polynomial: Vec<BigInt>,
    /// The digits to which the roots of f are known to be Teichmüller lifts.
    pub(crate) teichmuller_digits: Digits,
    /// The largest N for which p^N is within the limit of the kernels.
    pub(crate) most_digits: Digits,
    /// p and the largest k with p^k < 2^63, if there is one.
    pub(crate) word: Option<(u64, u32)>,
    /// The tower of Z / p^N.
    pub(crate) base: OnceLock<Arc<Tower>>,
    floors: Node,
}

/// The tables of one precision. Elements are kept as bare limbs, since they would keep the tower alive.
pub(crate) struct Floor {
    pub(crate) characteristic: Modulus,
    pub(crate) polynomial: PolynomialModulus,
    pub(crate) coefficients: Vec<BigUint>,
    pub(crate) remainder_map: OnceLock<LinearMap>,
    pub(crate) traces: OnceLock<Vec<u64>>,
    /// 1/(q − 1).
    pub(crate) teichmuller_slope: OnceLock<Vec<u64>>,
    pub(crate) logarithm: OnceLock<Series>,
    pub(crate) exponential: OnceLock<Series>,
    /// For each power of σ.
    pub(crate) conjugations: Vec<Conjugation>,
}

#[derive(Default)]
pub(crate) struct Conjugation {
    /// Those of the image of g.
    pub(crate) powers: OnceLock<Powers>,
    /// Its matrix over Z / p^N, as a table and as a kernel.
    pub(crate) matrix: OnceLock<Box<(Rows, LinearMap)>>,
}

/// A tree on the hexadecimal digits of N. It only grows, so that reading it takes no lock.
#[derive(Default)]
struct Node {
    floor: OnceLock<Box<Floor>>,
    children: OnceLock<Box<[Node; 16]>>,
}

impl Tower {
    pub(crate) fn new(prime: &Prime, polynomial: Vec<BigInt>, teichmuller_digits: Digits) -> Arc<Self> {
        Arc::new(Self {
            prime: prime.clone(),
            polynomial,
            teichmuller_digits,
            most_digits: Digits((Modulus::MAX_BITS / (prime.value() - 1u32).bits()) as u32),
            word: prime.to_u64().map(|p| (p, prime.log(i64::MAX as u64))).filter(|&(_, digits)| digits > 0),
            base: OnceLock::new(),
            floors: Node::default(),
        })
    }

    /// Whether p = 2.
    #[inline]
    pub(crate) fn is_binary(&self) -> bool {
        matches!(self.word, Some((2, _)))
    }

    /// For N between 1 and the most.
    #[inline]
    pub(crate) fn floor(&self, digits: Digits) -> &Floor {
        let (mut node, mut path): (&Node, u32) = (&self.floors, digits.0);
        while path > 0 {
            (node, path) = (&node.children.get_or_init(Box::default)[path as usize % 16], path / 16);
        }
        node.floor.get_or_init(|| self.build(digits))
    }

    fn build(&self, digits: Digits) -> Box<Floor> {
        let characteristic: Modulus = match self.base.get() {
            Some(base) => base.floor(digits).characteristic.clone(),
            None => Modulus::new(self.prime.pow(digits.0)).expect("the digits are within the limit"),
        };
        let coefficients: Vec<BigUint> =
            self.polynomial.iter().map(|c| least_residue(c, characteristic.value())).collect();
        Box::new(Floor {
            polynomial: PolynomialModulus::new(
                &characteristic,
                crate::polynomials::flat(&coefficients, &characteristic),
            ),
            conjugations: coefficients[1..].iter().map(|_| Conjugation::default()).collect(),
            characteristic,
            coefficients,
            remainder_map: OnceLock::new(),
            traces: OnceLock::new(),
            teichmuller_slope: OnceLock::new(),
            logarithm: OnceLock::new(),
            exponential: OnceLock::new(),
        })
    }
}
