//! Correcting errors in constant time, with the Reed-Solomon code that is the outer code of HQC-128: 16 bytes in 46,
//! of which any 15 may be wrong. Neither the message, nor the errors, nor their number decides a branch or an address.

use ext_basis::subtle::{Choice, ConditionallySelectable, ConstantTimeEq};
use ext_basis::{Error, Order, Slices, field, polynomial_scratch_words};

field!(Gf256 = "poly:0x11d");

const LENGTH: usize = 46;
const MESSAGE: usize = 16;
const CHECKS: usize = LENGTH - MESSAGE;
const BYTES: Slices<Gf256, u8> = Slices::of_bytes(Order::Native);

struct Code {
    /// x, x², …: the roots of every codeword.
    roots: [u8; CHECKS],
    /// 1, x⁻¹, x⁻², …: an error at place i makes number i a root of the locator.
    places: [u8; LENGTH],
    scratch: [u64; polynomial_scratch_words(8, LENGTH)],
}

impl Code {
    fn new() -> Self {
        let power = |exponent: usize| Gf256::GENERATOR.pow(&[exponent as u64]).as_words()[0] as u8;
        Self {
            roots: std::array::from_fn(|i| power(i + 1)),
            places: std::array::from_fn(|i| power(255 - i)),
            scratch: [0; _],
        }
    }

    /// The message, after the check bytes that make the whole a multiple of the generator polynomial.
    fn encode(&mut self, message: &[u8; MESSAGE]) -> Result<[u8; LENGTH], Error> {
        let (mut generator, mut word, mut checks) = ([0; CHECKS + 1], [0; LENGTH], [0; CHECKS]);
        BYTES.polynomial_from_roots(&mut generator, &self.roots, CHECKS, &mut self.scratch)?;
        word[CHECKS..].copy_from_slice(message);
        // The generator is monic, so the division cannot fail.
        let _ = BYTES.polynomial_div_rem(
            None,
            &mut checks,
            &word,
            &generator,
            CHECKS,
            &mut self.scratch,
        )?;
        word[..CHECKS].copy_from_slice(&checks);
        Ok(word)
    }

    fn syndromes(&mut self, word: &[u8; LENGTH]) -> Result<[u8; CHECKS], Error> {
        let mut syndromes = [0; CHECKS];
        BYTES.polynomial_evaluate(&mut syndromes, word, &self.roots, &mut self.scratch)?;
        Ok(syndromes)
    }

    fn at_places(&mut self, polynomial: &[u8]) -> Result<[u8; LENGTH], Error> {
        let mut values = [0; LENGTH];
        BYTES.polynomial_evaluate(&mut values, polynomial, &self.places, &mut self.scratch)?;
        Ok(values)
    }

    /// Corrects `word` in place, and returns whether that made it a codeword.
    fn correct(&mut self, word: &mut [u8; LENGTH]) -> Result<Choice, Error> {
        let (syndromes, mut locator) = (self.syndromes(word)?, [0; CHECKS + 1]);
        BYTES.polynomial_shortest_recurrence(
            &mut locator,
            &syndromes,
            CHECKS,
            &mut self.scratch,
        )?;
        let locator = &locator[..=CHECKS / 2];

        // Forney's formula: at a root of the locator, the error is the evaluator over the locator's derivative.
        let (mut evaluator, mut derivative) = ([0; 2 * CHECKS], [0; CHECKS / 2]);
        BYTES.polynomial_mul(&mut evaluator, &syndromes, locator, &mut self.scratch)?;
        BYTES.polynomial_derivative(&mut derivative, locator)?;
        let mut errors = self.at_places(&derivative)?;
        BYTES.invert_or_zero_assign(&mut errors)?;
        BYTES.mul_assign(&mut errors, &self.at_places(&evaluator[..CHECKS / 2])?)?;

        for ((byte, error), value) in word.iter_mut().zip(errors).zip(self.at_places(locator)?) {
            *byte ^= u8::conditional_select(&0, &error, value.ct_eq(&0));
        }
        Ok(self.syndromes(word)?.ct_eq(&[0; CHECKS]))
    }
}

fn main() -> Result<(), Error> {
    let mut code = Code::new();
    let sent = code.encode(b"sixteen bytes...")?;
    for count in 0..=CHECKS / 2 + 1 {
        let mut word = sent;
        (0..count).for_each(|i| word[i * 7 % LENGTH] ^= (11 * i + 1) as u8);
        let is_corrected = bool::from(code.correct(&mut word)?);
        assert_eq!([is_corrected, word == sent], [count <= CHECKS / 2; 2]);
    }
    println!(
        "corrected up to {} of {LENGTH} bytes, and noticed one more",
        CHECKS / 2
    );
    Ok(())
}
