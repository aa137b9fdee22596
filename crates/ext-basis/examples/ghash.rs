//! GHASH, computed in a tower of degree 128 in place of its own polynomial basis.

use ext_basis::{Error, Isomorphism, Order, constant, field};

field!(Gcm = "poly:128,7,2,1,0");
field!(Tower = "normal:32/witt");

// Test case 2 of the GCM specification: a block of ciphertext, then the lengths.
const KEY: Gcm = constant!(Gcm, "66e94bd4ef8a2c3b884cfa59ca342b2e", Order::Ghash);
const BLOCKS: [u128; 2] = [0x0388dace60b6a392f328c2b971b2fe78, 0x80];
const HASH: &str = "f38cbb1ad69223dcc3457ae5b6b0f885";

fn main() -> Result<(), Error> {
    let into_tower = Isomorphism::<Gcm, Tower>::between();
    let (key, mut sum) = (into_tower.apply(&KEY)?, Tower::ZERO);
    for block in BLOCKS {
        let block = Gcm::from_bytes(&block.to_be_bytes(), Order::Ghash)?;
        sum = (sum + into_tower.apply(&block)?) * key;
    }
    let hash = into_tower.inverse().apply(&sum)?.to_hex(Order::Ghash);
    assert_eq!(hash, HASH);
    println!("GHASH through {}: {hash}", Tower::NAME);
    Ok(())
}
