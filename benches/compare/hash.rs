//! GHASH by Horner's rule, with two ways to read its blocks.

use crate::common::timer::Job;
use crate::common::{Bytes, random_elements};
use ext_basis::Order;
use std::hint::black_box;
use verify::Reference;

ext_basis::field!(Ghash = "ghash");

const BLOCKS: usize = 128;

fn by_integer(block: &[u8; 16]) -> Ghash {
    u128::from_be_bytes(*block).reverse_bits().into()
}

fn job(read: impl Fn(&[u8; 16]) -> Ghash + 'static) -> Job {
    let (message, key) = (
        Bytes::random(16 * BLOCKS, 1),
        random_elements::<Ghash>(1, 2)[0],
    );
    let hash = move |message: &[u8]| {
        message
            .as_chunks()
            .0
            .iter()
            .fold(Ghash::ZERO, |sum, block| (sum + read(block)) * key)
    };
    let reference = Reference::new(Ghash::NAME).unwrap();
    let expected = message.as_chunks().0.iter().fold(vec![0; 2], |sum, block| {
        reference.mul(
            &reference.add(&sum, by_integer(block).as_words()),
            key.as_words(),
        )
    });
    assert_eq!(hash(&message).as_words()[..], expected);
    Job::new(BLOCKS, move || _ = black_box(hash(black_box(&message))))
}

pub fn from_bytes() -> Job {
    job(|block| Ghash::from_bytes(block, Order::Ghash).unwrap())
}

pub fn from_integers() -> Job {
    job(by_integer)
}
