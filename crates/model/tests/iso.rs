//! Isomorphisms: that they are isomorphisms, and the ones that the rule names.

use ext_basis_model::algebra::{Bits, Matrix, Quotient};
use ext_basis_model::iso::{Hub, default_map, hub_modulus, pinned_map};
use ext_basis_model::resolve;
use ext_basis_model::tower::Level;

/// The field with this name, or its suggested neighbour.
fn level(name: &str) -> Level {
    let tower = resolve::tower(name).or_else(|error| resolve::tower(error.suggestion().unwrap()));
    tower.unwrap().top().clone()
}

fn check_hub(name: &str) {
    let level = level(name);
    let (m, hub) = (level.degree, Hub::new(&level));
    let ring = Quotient::new(hub.modulus.clone());
    assert_eq!(
        hub.to_hub.then(&hub.from_hub),
        Matrix::identity(m),
        "{name}"
    );
    assert!(hub.to_hub.apply(&level.one).is_one(), "{name}");
    for a in Bits::samples(m).take(4) {
        let b = a.reverse(m);
        let product = ring.mul(&hub.to_hub.apply(&a), &hub.to_hub.apply(&b));
        assert_eq!(hub.from_hub.apply(&product), level.mul(&a, &b), "{name}");
    }
    let mut roots = ring
        .conjugates(&ring.x())
        .take(m)
        .map(|root| hub.from_hub.apply(&root));
    let chosen = roots.next().unwrap();
    assert!(roots.all(|other| chosen < other), "{name}");
}

#[test]
fn x_goes_to_the_least_root_at_every_small_degree() {
    for m in (1..=135).chain([163, 233, 243, 256, 343, 571]) {
        check_hub(&format!("gnb:{m}"));
    }
    for name in [
        "poly:1,0",
        "poly:0x11b",
        "poly:0x11d",
        "gnb:14/kummer",
        "gnb:5/witt",
        "gnb:9/as:1",
    ] {
        check_hub(name);
    }
}

#[test]
fn a_wieferich_prime_degree() {
    check_hub("gnb:1093");
}

#[test]
#[ignore = "takes about a minute"]
fn the_greatest_degrees() {
    for m in [2186, 2187, 2400, 3125, 3511, 4093, 4095, 4096] {
        check_hub(&format!("gnb:{m}"));
    }
}

#[test]
#[ignore = "takes several minutes"]
fn every_degree_has_a_hub() {
    for m in 1..=4096 {
        assert_eq!(hub_modulus(m).degree(), Some(m));
    }
}

#[test]
fn default_maps_compose() {
    let [a, b, c] = ["gnb:12", "gnb:3/witt", "poly:12,6,4,1,0"].map(level);
    assert_eq!(
        default_map(&a, &b).then(&default_map(&b, &c)),
        default_map(&a, &c)
    );
    assert_eq!(
        default_map(&a, &b).then(&default_map(&b, &a)),
        Matrix::identity(12)
    );
}

#[test]
fn exactly_the_conjugates_of_the_generator_pin_a_map() {
    let to = level("gnb:2/kummer");
    // The root of y² + y + 1 lies in GF(4), so three maps share each of its two images.
    for (name, images) in [("gnb:6", 6), ("poly:6,1,0", 6), ("gnb:3/as:1", 2)] {
        let from = level(name);
        let mut pinned = 0;
        for image in (0..128).map(|word| Bits::from_words(&[word])) {
            let Some(map) = pinned_map(&from, &to, &image) else {
                continue;
            };
            let mut expected = default_map(&from, &to);
            while expected.apply(&from.generator) != image {
                expected = expected.then(&to.square_matrix());
            }
            assert_eq!(map, expected);
            pinned += 1;
        }
        assert_eq!(pinned, images);
    }
    assert_eq!(pinned_map(&level("gnb:5"), &to, &to.one), None);
}
