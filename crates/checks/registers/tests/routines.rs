//! Circuits against the reference, and every target's assembly against its circuit.

use ext_basis_circuit::{Base, Code, Family, Packing, Recipe, Target, shared};
use ext_basis_compiler::Routines;
use ext_basis_model::resolve;
use gf2_core::plan::Routine;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use register_model::{
    check, check_all_targets, circuit_from_bytes, packing_from_bits, random_inputs,
};
use std::collections::BTreeSet;
use verify::Reference;

/// Supplies these shared recipes, or else what `field!` would print, and keeps those that were asked for.
struct Recorder {
    family: Family,
    shared: Option<BTreeSet<Recipe>>,
    asked: BTreeSet<Recipe>,
}

impl Recorder {
    fn new(family: Family, prints: bool) -> Self {
        let shared = (!prints).then(|| {
            shared::all(family)
                .into_iter()
                .map(|(_, recipe)| recipe)
                .collect()
        });
        Self {
            family,
            shared,
            asked: BTreeSet::new(),
        }
    }
}

impl Routines for Recorder {
    fn family(&self) -> Family {
        self.family
    }

    fn has(&self, recipe: &Recipe) -> bool {
        self.shared.as_ref().map_or_else(
            || recipe.is_short(self.family),
            |shared| shared.contains(recipe),
        )
    }

    fn find(&mut self, recipe: Recipe, packing: Packing) -> Option<&'static Routine> {
        static ANY: Routine = Routine::stand_in("any", 0);
        let exists = self.has(&recipe) && (self.shared.is_none() || packing == Packing::default());
        exists.then(|| self.asked.insert(recipe)).map(|_| &ANY)
    }
}

fn recipes_of(name: &str) -> BTreeSet<Recipe> {
    let mut recorder = Recorder::new(Family::X86, true);
    ext_basis_compiler::own_planes(
        &resolve::tower(name).unwrap(),
        &Default::default(),
        &mut recorder,
    );
    recorder.asked
}

/// Which routines exist differs between families, and a plan must make do with any of those supplies.
#[test]
fn every_kind_of_field_has_a_plan_for_every_family() {
    let mut supplies = [Family::X86, Family::Portable]
        .map(|family| [true, false].map(|prints| Recorder::new(family, prints)));
    let names = (1..=72)
        .chain([89, 100, 130, 173, 251, 254, 260])
        .flat_map(|n| {
            let hub = Vec::from_iter(
                ext_basis_model::iso::hub_modulus(n)
                    .ones()
                    .map(|exponent| exponent.to_string()),
            );
            let bases = [
                format!("gnb:{n}"),
                format!("poly:{}", hub.join(",")),
                n.to_string(),
            ];
            bases.into_iter().flat_map(move |base| {
                ["", "/as", "/kummer", "/witt"].map(|step| format!("{base}{step}"))
            })
        });
    let towers = Vec::from_iter(
        names
            .filter_map(|name| resolve::tower(&name).ok())
            .filter(|tower| tower.top().degree <= 264),
    );
    assert!(towers.len() > 400);
    for tower in towers {
        let hub = Default::default();
        for routines in supplies.as_flattened_mut() {
            let plan = ext_basis_compiler::own_planes(&tower, &hub, routines).sliced;
            assert_eq!(plan.top().product.planes(), tower.top().degree);
            ext_basis_compiler::sliced_inner_product(&tower, &plan, &hub, routines);
        }
    }
}

/// Each target has a circuit of its own. All must compute the same, and so must their assembly.
fn check_recipe(name: &str, recipe: &Recipe) {
    let first = recipe.circuit(Target::Rust);
    let inputs = random_inputs(&first, 1);
    let ports = inputs.each_ref().map(Vec::as_slice);
    for target in Target::ASSEMBLED {
        let circuit = recipe.circuit(target);
        assert_eq!(
            circuit.evaluate(ports),
            first.evaluate(ports),
            "{name} on {target:?}"
        );
        for packing in [0, !0].map(packing_from_bits) {
            check(
                &circuit,
                &circuit.compile(target, packing),
                target,
                packing,
                2,
            )
            .unwrap_or_else(|fault| panic!("{name}: {fault}"));
        }
    }
    let outputs = first.evaluate(ports);
    let [a, b, c, _] = ports;
    let sum = |a: &[u64], b: &[u64]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a ^ b));
    let product = |a: &[u64], b: &[u64]| {
        let column = |k: usize| {
            (0..a.len())
                .filter_map(|i| Some(a[i] & b.get(k.checked_sub(i)?)?))
                .fold(0, |sum, x| sum ^ x)
        };
        Vec::from_iter((0..2 * a.len() - 1).map(column))
    };
    match recipe {
        Recipe::Product { .. } => assert_eq!(outputs, product(a, b), "{name}"),
        &Recipe::ProductOfSums { len, terms } => {
            let sums = ports[1..terms]
                .iter()
                .fold(a.to_vec(), |sums, port| sum(&sums, port));
            assert_eq!(outputs, product(&sums[..len], &sums[len..]), "{name}");
        }
        Recipe::Linear { matrix, adds } => {
            let image = Vec::from_iter(
                matrix
                    .rows
                    .iter()
                    .map(|row| row.iter().fold(0, |sum, &input| sum ^ a[input])),
            );
            assert_eq!(
                outputs,
                if *adds { sum(&image, c) } else { image },
                "{name}"
            );
        }
        // The others are stages of products, which the tests of fields compare with the reference.
        _ => {}
    }
}

#[test]
fn shared_routines_run_on_every_target() {
    for (name, recipe) in shared::all(Family::X86) {
        check_recipe(&name, &recipe);
    }
}

#[test]
fn declared_fields_routines_run_on_every_target() {
    let names = "poly:13,4,3,1,0 poly:12,3,0/kummer gnb:14:2/kummer gnb:14:2/witt gnb:10:1/witt:paper gnb:6:2/as/kummer
        gnb:33:2/as:0x1a2b3c4d0 gnb:35:2/as:1 gnb:131:2 gnb:233:2 normal:16/as wiedemann:64 poly:127,63,0";
    for name in names.split_whitespace() {
        recipes_of(name)
            .iter()
            .for_each(|recipe| check_recipe(name, recipe));
    }
}

#[test]
fn whole_products_agree_with_the_reference() {
    let names = "poly:1,0 aes poly:13,4,3,1,0 poly:32,7,3,2,0 poly:18,17,16,15,14,13,12,11,10,9,8,7,6,5,4,3,2,1,0 gnb:1
        gnb:2:2 gnb:10:1 gnb:23:2 gnb:12:3 normal:16 gnb:14:2/as gnb:9:2/as:1 gnb:6:2/kummer gnb:4:1/witt
        gnb:6:2/witt:paper gnb:2:1/kummer/kummer gnb:4:3/as poly:4,1,0/kummer:0x2 wiedemann:16 aes/ext:y^3+y+1";
    for name in names.split_whitespace() {
        let reference = Reference::new(&resolve::tower(name).unwrap().name).unwrap();
        let is_whole = |recipe: &Recipe| {
            matches!(recipe, Recipe::FieldProduct { adds: true, .. })
                && recipe.planes() == reference.degree()
        };
        let recipe = recipes_of(name)
            .into_iter()
            .find(is_whole)
            .unwrap_or_else(|| panic!("{name} has no whole product"));
        check_recipe(name, &recipe);
        let circuit = recipe.circuit(Target::Avx2);
        let [a, b, c, _] = random_inputs(&circuit, 3);
        let result = circuit.evaluate([&a, &b, &c, &[]]);
        for lane in 0..64 {
            let element = |planes: &[u64]| {
                vec![
                    planes
                        .iter()
                        .rfold(0, |word, plane| word << 1 | plane >> lane & 1),
                ]
            };
            let expected = reference.add(&reference.mul(&element(&a), &element(&b)), &element(&c));
            assert_eq!(element(&result), expected, "{name}");
        }
    }
}

#[test]
fn circuits_are_no_larger_than_the_speeds_rest_on() {
    let whole = |modulus: &[usize]| Recipe::FieldProduct {
        base: Base::Polynomial(modulus.into()),
        steps: Vec::new(),
        adds: false,
    };
    for (recipe, gates, instructions) in [
        (whole(&[8, 4, 3, 1, 0]), 120, 160),
        (whole(&[13, 4, 3, 1, 0]), 306, 390),
        (Recipe::Product { len: 14 }, 301, 390),
        (Recipe::Product { len: 32 }, 1168, 1650),
    ] {
        let circuit = recipe.circuit(Target::Avx2);
        assert!(
            circuit.size() <= gates && circuit.counts(Target::Avx2).instructions <= instructions,
            "{recipe:?}"
        );
    }
    // Three-input logic takes each pair of coefficients in one instruction. BCAX also complements six of one factor's.
    let logic = |target| {
        Recipe::Product { len: 7 }
            .circuit(target)
            .counts(target)
            .logic
    };
    assert_eq!(
        [Target::Avx2, Target::Avx512, Target::NeonSha3].map(logic),
        [85, 49, 55]
    );
}

#[test]
fn the_model_refuses_each_kind_of_fault() {
    let recipe = Recipe::FieldProduct {
        base: Base::Polynomial(vec![32, 7, 3, 2, 0]),
        steps: Vec::new(),
        adds: false,
    };
    for (target, right, wrong, reason) in [
        (Target::Avx2, "vpand", "vpxor", "is wrong"),
        (Target::Avx2, "[rsi+64]", "[rsi+2048]", "out of bounds"),
        (Target::Avx2, "[rsi+64]", "[rsi+96]", "misaligned"),
        (
            Target::Avx2,
            "vmovdqa [rcx+0]",
            "vmovdqa [rcx+32]",
            "never written",
        ),
        (
            Target::Avx2,
            "vmovdqa [rdi+0]",
            "vmovdqa [rsi+0]",
            "an input is written",
        ),
        (
            Target::Avx2,
            "vmovdqa ymm0,",
            "vmovdqa ymm16,",
            "no such register",
        ),
        (Target::Avx2, "lea rax", "lea rbx", "not preserved"),
        (Target::Avx2, "vzeroupper\n", "", "exit"),
        (Target::Sse2, "pand", "vpand", "no such instruction"),
        (Target::Avx512, ",120\n", ",150\n", "is wrong"),
        (Target::Neon, "ldr d8", "ldr d9", "not preserved"),
        (Target::NeonSha3, "0xce2", "0xce0", "is wrong"),
    ] {
        let circuit = recipe.circuit(target);
        let code = circuit.compile(target, Packing::default());
        assert!(code.text.contains(right), "{right}");
        let code = Code {
            text: code.text.replacen(right, wrong, 1),
            ..code
        };
        let fault = check(&circuit, &code, target, Packing::default(), 4).expect_err(wrong);
        assert!(fault.contains(reason), "{wrong}: {fault}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_circuits_run_on_every_target(bytes in proptest::collection::vec(any::<u8>(), 0..900), seed: u64) {
        prop_assert_eq!(check_all_targets(&circuit_from_bytes(&bytes), seed), Ok(()));
    }
}
