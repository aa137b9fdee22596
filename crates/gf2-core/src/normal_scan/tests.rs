extern crate std;

use std::vec::Vec;

use super::*;

fn tables(n: usize) -> impl Iterator<Item = NormalTable> {
    (3 << (n - 1)..2 << n).filter_map(NormalTable::from_modulus_vartime)
}

fn scan(known: &NormalTable, elements: Range<u64>, max_weight: u32) -> Vec<NormalTable> {
    let mut found = Vec::new();
    NormalScan::new(known).scan_vartime(elements, max_weight, |_, table| {
        found.push(table.clone());
        max_weight
    });
    found
}

#[test]
fn a_scan_finds_the_table_of_every_normal_polynomial_within_the_bound() {
    for n in 1..=13 {
        let known = tables(n).next().unwrap();
        for bound in [0, 2 * n as u32 - 1, (n * n / 2) as u32, u32::MAX] {
            let mut found = scan(&known, 0..u64::MAX, bound);
            found.sort_by_key(NormalTable::modulus_vartime);
            let light = tables(n).filter(|table| table.weight_vartime() <= bound);
            assert_eq!(found, light.collect::<Vec<_>>(), "degree {n}");
        }
    }
}

#[test]
fn the_widest_tables_agree_with_their_moduli() {
    for n in [31, 32, 33, 39, MAX_DEGREE] {
        let start = 0x00b5_ad4e_ceda_1ce2 >> (64 - n);
        let found = scan(&tables(n).next().unwrap(), start..start + 400, u32::MAX);
        assert!(!found.is_empty());
        for table in found {
            let rebuilt = NormalTable::from_modulus_vartime(table.modulus_vartime());
            assert_eq!(rebuilt, Some(table));
        }
    }
}

#[test]
fn lyndon_words_start_and_stop_anywhere() {
    for n in 1..=9 {
        let ring = CyclicRing { n };
        let is_lyndon = |&word: &u64| word != 0 && (1..n).all(|k| word < ring.rotate(word, k));
        for start in 0..(1 << n) + 2 {
            let expected = (start..(start + 37).min(1 << n)).filter(is_lyndon);
            assert!(ring.lyndon_words(start..start + 37).eq(expected));
        }
    }
}

#[test]
fn measures_of_known_bases() {
    // Type 2 at degrees 3 and 6, and type 1 at degree 18, where α has order 19.
    for (modulus, weight, cross_sum, cube) in [
        (0b1101, 5, 17, true),
        (0b111_0011, 11, 101, false),
        (0x7_ffff, 35, 613, true),
    ] {
        let table = NormalTable::from_modulus_vartime(modulus).unwrap();
        assert_eq!(table.weight_vartime(), weight);
        assert_eq!(table.cross_sum_vartime(), cross_sum);
        assert_eq!(table.generator_is_cube_vartime(), cube);
    }
}

#[test]
fn other_moduli_have_no_table() {
    for modulus in [0, 1, 0b10, 0b110, 0b1011, 0b1_0101, 0x7f, 3 << 40, u64::MAX] {
        assert_eq!(NormalTable::from_modulus_vartime(modulus), None);
    }
}
