//! What is compared with what.

use crate::common::openssl::{
    self,
    Operation::{self, Invert, Mul, Square},
};
use crate::common::slices::Preparation::{InEachCall, Once};
use crate::common::timer::Job;
use crate::common::work::{self, BatchWork};
use crate::common::{field, ring, slices};
use crate::peers::Peer;
use crate::single::{self, Ours, Single, Work};
use crate::slice_peers as theirs;
use crate::{hash, isal, linear, mceliece, polynomials, ring_peers};
use crrl::field::{GFb127, GFb254};
use ext_basis::{
    Arithmetic, Backend, BinaryField, Form, Order, Scalar, SlicedForm, Slices, VectorForm, field,
};
use p3_binary_field::{BinaryField128, Ghash128, Poly64, Poly192, Rijndael8b};

field!(Binary4 = "poly:0x13");
field!(Aes = "poly:0x11b");
field!(Binary8 = "poly:0x11d");
field!(McEliece12 = "poly:12,3,0");
field!(McEliece13 = "poly:13,4,3,1,0");
field!(Binary16 = "poly:16,12,3,1,0");
field!(Binary64 = "poly:64,4,3,1,0");
field!(Binary127 = "poly:127,63,0");
field!(Ghash = "poly:128,7,2,1,0");
field!(Gls254 = "poly:127,63,0/as:1");
field!(Poly233 = "poly:233,74,0");
field!(Kummer42 = "gnb:14:2/kummer");
field!(Witt56 = "gnb:14:2/witt");
field!(Kummer78 = "gnb:26:2/kummer");
field!(Normal131 = "gnb:131:2");
field!(Tower128 = "128");
field!(Wiedemann128 = "wiedemann:128");
field!(Normal163 = "gnb:163:4");
field!(Normal233 = "gnb:233:2");
field!(Normal409 = "gnb:409:4");
field!(Normal571 = "gnb:571:10");

pub struct Case {
    pub name: String,
    pub field: &'static str,
    pub peer: &'static str,
    pub ours: Box<dyn Fn() -> Job>,
    /// The error says why the peer is missing.
    pub theirs: Box<dyn Fn() -> Result<Job, &'static str>>,
}

const NO_OPENSSL: &str = "OpenSSL's libcrypto was not found (Debian: libssl-dev)";

/// Values in a run of single operations: so few that they stay in the first-level cache.
const SINGLES: usize = 128;

const MUL: (&str, Work) = ("mul", Work::Independent(Mul));
const CHAIN: (&str, Work) = ("chain", Work::Chain);
const SQR: (&str, Work) = ("sqr", Work::Independent(Square));
const INV: (&str, Work) = ("inv", Work::Independent(Invert));

/// In `name`, `*` stands for each kind of work.
fn singles<T: Arithmetic, P: Single>(
    name: &str,
    peer: &'static str,
    works: &[(&str, Work)],
) -> Vec<Case> {
    let case = |&(label, work): &(&str, Work)| Case {
        name: name.replace('*', label),
        // The resolved names of these are a line long.
        field: match T::Element::NAME {
            Tower128::NAME => "128",
            Wiedemann128::NAME => "wiedemann:128",
            name => name,
        },
        peer,
        ours: Box::new(move || single::job::<Ours<T>>(work, SINGLES)),
        theirs: Box::new(move || Ok(single::job::<P>(work, SINGLES))),
    };
    works.iter().map(case).collect()
}

/// A product at a degree that no other peer has.
fn beside_openssl<T: Arithmetic>(name: &str) -> Vec<Case> {
    vec![Case {
        name: name.into(),
        field: T::Element::NAME,
        peer: Peer::OpenSsl.name(),
        ours: Box::new(|| single::job::<Ours<T>>(MUL.1, 32)),
        theirs: Box::new(|| openssl::job(Mul, T::Element::DEGREE, 32).ok_or(NO_OPENSSL)),
    }]
}

/// `count` elements: so few that the operands stay in the first-level cache, where they can.
fn container<F: Form>(
    name: &str,
    field_name: &'static str,
    operation: Operation,
    count: usize,
    peer: Peer,
) -> Case {
    Case {
        name: name.into(),
        field: field_name,
        peer: peer.name(),
        ours: Box::new(move || work::container::<F>(&field(field_name), operation, count)),
        theirs: Box::new(move || {
            peer.job(operation, field(field_name).degree(), count)
                .ok_or(NO_OPENSSL)
        }),
    }
}

/// A product of batches, beside a peer that takes one value at a time.
fn batch<F: BinaryField>(peer: Peer) -> Case {
    Case {
        ours: Box::new(|| work::batch::<F>(BatchWork::Mul)),
        ..container::<SlicedForm>(&format!("batch-mul-{}", F::DEGREE), F::NAME, Mul, 512, peer)
    }
}

fn beside_mceliece<F: BinaryField>(name: &str, work: BatchWork, count: usize) -> Case {
    Case {
        name: name.into(),
        field: F::NAME,
        peer: "McEliece",
        ours: Box::new(move || work::batch::<F>(work)),
        theirs: Box::new(move || mceliece::job::<F>(work, count).ok_or(mceliece::MISSING)),
    }
}

/// Parity for ten rows of `len` bytes, with tables that both sides make beforehand.
fn erasure(len: usize) -> Case {
    Case {
        name: format!("erasure-{len}"),
        field: "poly:0x11d",
        peer: "ISA-L",
        ours: Box::new(move || slices::matrix::<Binary8>(len, Once)),
        theirs: Box::new(move || isal::job::<Binary8>(len).ok_or(isal::MISSING)),
    }
}

/// One operation modulo x^r − 1, beside the code of the scheme that has that r.
fn cyclic(operation: &str, work: ring::Work, r: usize) -> Case {
    let is_product = work == ring::Work::Mul;
    let theirs = if is_product {
        ring_peers::hqc
    } else {
        ring_peers::bike
    };
    Case {
        name: format!("cyclic-{operation}-{r}"),
        field: "x^r - 1",
        peer: if is_product { "HQC" } else { "BIKE" },
        ours: Box::new(move || ring::job(work, r, Backend::active())),
        theirs: Box::new(move || theirs(work, r)),
    }
}

fn beside_uov<F: BinaryField>(name: &str, work: linear::Work, slices: Slices<F, u8>) -> Case {
    Case {
        name: name.into(),
        field: F::NAME,
        peer: "UOV",
        ours: Box::new(move || linear::ours(work, slices)),
        theirs: Box::new(move || linear::uov(work, slices)),
    }
}

fn pair(
    name: &str,
    field: &'static str,
    ours: fn() -> Job,
    peer: &'static str,
    theirs: fn() -> Job,
) -> Case {
    Case {
        name: name.into(),
        field,
        peer,
        ours: Box::new(ours),
        theirs: Box::new(move || Ok(theirs())),
    }
}

#[rustfmt::skip]
pub fn all() -> Vec<Case> {
    let (sliced, vector) = (container::<SlicedForm>, container::<VectorForm>);
    let groups = [
        singles::<Aes, Rijndael8b>("element-*-8", "p3 Rijndael8b", &[CHAIN, INV]),
        singles::<Binary64, Poly64>("element-*-64", "p3 Poly64", &[MUL, CHAIN, SQR, INV]),
        singles::<Binary127, GFb127>("element-*-127", "crrl GFb127", &[MUL, CHAIN, SQR, INV]),
        singles::<Ghash, Ghash128>("element-*-128", "p3 Ghash128", &[MUL, CHAIN, SQR, INV]),
        singles::<Gls254, GFb254>("element-*-254", "crrl GFb254", &[MUL, CHAIN, SQR, INV]),
        singles::<Poly233, GFb254>("element-*-poly-233", "crrl GFb254", &[MUL, SQR, INV]),
        singles::<Kummer42, Poly64>("element-*-42", "p3 Poly64", &[MUL, SQR]),
        singles::<Tower128, BinaryField128>("element-*-tower-128", "p3 BinaryField128", &[MUL]),
        singles::<Wiedemann128, BinaryField128>("element-*-wiedemann-128", "p3 BinaryField128", &[MUL]),
        singles::<Normal163, Poly192>("element-*-163", "p3 Poly192", &[MUL]),
        singles::<Normal233, GFb254>("element-*-233", "crrl GFb254", &[MUL, SQR, INV]),
        beside_openssl::<Normal409>("element-mul-409"),
        beside_openssl::<Normal571>("element-mul-571"),
        singles::<Scalar<Kummer42>, Poly64>("scalar-*-42", "p3 Poly64", &[MUL]),
        singles::<Scalar<Tower128>, Ghash128>("scalar-*-128", "p3 Ghash128", &[MUL]),
        singles::<Scalar<Normal233>, GFb254>("scalar-*-233", "crrl GFb254", &[MUL]),
        singles::<Scalar<Gls254>, GFb254>("scalar-*-254", "crrl GFb254", &[MUL, SQR]),
        beside_openssl::<Scalar<Normal571>>("scalar-mul-571"),
        vec![
            pair("hash-bytes-128", Ghash::NAME, hash::from_bytes, "the same from u128", hash::from_integers),
            beside_mceliece::<McEliece12>("batch-mul-12", BatchWork::Mul, 512),
            beside_mceliece::<McEliece13>("batch-mul-13", BatchWork::Mul, 512),
            beside_mceliece::<McEliece13>("batch-operators-13", BatchWork::Operators, 512),
            beside_mceliece::<McEliece13>("batch-sqr-13", BatchWork::Square, 512),
            beside_mceliece::<McEliece13>("batch-inv-13", BatchWork::Invert, 512),
            batch::<Kummer42>(Peer::Poly64),
            batch::<Witt56>(Peer::Poly64),
            batch::<Kummer78>(Peer::Ghash128),
            batch::<Normal131>(Peer::Poly192),
            sliced("sliced-mul-12", "gnb:6:2/as", Mul, 4096, Peer::Fgf16),
            Case {
                ours: Box::new(|| work::container::<SlicedForm>(&field(McEliece13::NAME), Mul, 4096)),
                ..beside_mceliece::<McEliece13>("sliced-mul-13", BatchWork::Mul, 4096)
            },
            sliced("sliced-mul-42", "gnb:14:2/kummer", Mul, 512, Peer::Poly64),
            sliced("sliced-mul-56", "gnb:14:2/witt", Mul, 512, Peer::Poly64),
            sliced("sliced-mul-78", "gnb:26:2/kummer", Mul, 512, Peer::Ghash128),
            sliced("sliced-mul-131", "gnb:131:2", Mul, 512, Peer::Poly192),
            sliced("sliced-mul-233", "gnb:233:2", Mul, 512, Peer::GFb254),
            sliced("sliced-sqr-42", "gnb:14:2/kummer", Square, 1536, Peer::PackedPoly64),
            sliced("sliced-sqr-131", "gnb:131:2", Square, 512, Peer::PackedPoly192),
            sliced("sliced-inv-42", "gnb:14:2/kummer", Invert, 512, Peer::Poly64),
            vector("vector-mul-8", "poly:0x11b", Mul, 8192, Peer::Fgf8),
            vector("vector-mul-16", "16", Mul, 4096, Peer::Fgf16),
            vector("vector-mul-32", "32", Mul, 2048, Peer::PackedPoly64),
            vector("vector-mul-42", "gnb:14:2/kummer", Mul, 1024, Peer::PackedPoly64),
            vector("vector-mul-64", "64", Mul, 1024, Peer::PackedPoly64),
            vector("vector-mul-128", "128", Mul, 512, Peer::PackedGhash128),
            vector("vector-mul-163", "gnb:163:4", Mul, 256, Peer::PackedPoly192),
            vector("vector-mul-233", "gnb:233:2", Mul, 256, Peer::GFb254),
            vector("vector-mul-571", "gnb:571:10", Mul, 128, Peer::OpenSsl),
            vector("vector-inv-64", "64", Invert, 4096, Peer::BatchInverse),
            Case {
                ours: Box::new(|| work::typed_vector::<Normal233>(256, true)),
                ..vector("vector-roundtrip-233", Normal233::NAME, Mul, 256, Peer::GFb254)
            },
            pair("vector-load-64", "64", || slices::load("64", 1024), "p3 Poly64::from_tower_vec", || theirs::load_64(1024)),
            pair("vector-load-128", "128", || slices::load("128", 512), "p3 Ghash128::from_tower_vec", || theirs::load_128(512)),
            pair("slice-axpy-8", "poly:0x11d", || slices::axpy::<Binary8>(slices::AXPY_BYTES), "fgf mul_add", || theirs::axpy_8(slices::AXPY_BYTES)),
            pair("slice-axpy-8-short", "poly:0x11d", || slices::axpy::<Binary8>(64), "fgf mul_add", || theirs::axpy_8(64)),
            pair("slice-axpy-16", Binary16::NAME, || slices::axpy::<Binary16>(slices::AXPY_BYTES), "fgf Rijndael16", theirs::axpy_16),
            pair("slice-axpy-128", Ghash::NAME, || slices::axpy::<Ghash>(slices::AXPY_BYTES), "p3 PackedGhash128", theirs::axpy_128),
            pair("slice-matrix-8", "poly:0x11d", || slices::matrix::<Binary8>(slices::MATRIX[2], InEachCall), "fgf mul_into_matrix", theirs::matrix_8),
            erasure(100),
            erasure(1000),
            Case {
                ours: Box::new(|| slices::products::<Kummer42>(1024)),
                ..vector("slice-mul-42", Kummer42::NAME, Mul, 1024, Peer::Poly64)
            },
            pair("slice-dot-128", Ghash::NAME, || slices::inner_product::<Ghash>(768), "p3 PackedGhash128", || theirs::inner_product_128(768)),
            pair("mixed-dot-8-128", Ghash::NAME, || slices::mixed_inner_product::<Aes, Ghash>(1536), "p3 PackedGhash128", || theirs::inner_product_128(768)),
            pair("fft-32", "32", || slices::fft("32", 1 << 14), "p3 LchNtt<Poly64>", || theirs::fft::<Poly64>(1 << 14)),
            pair("fft-128", "128", || slices::fft("128", 1 << 14), "p3 LchNtt<Ghash128>", || theirs::fft::<Ghash128>(1 << 14)),
            pair("fft-128-long", "128", || slices::fft("128", 1 << 20), "p3 LchNtt<Ghash128>", || theirs::fft::<Ghash128>(1 << 20)),
            pair("fft-rows-16", "16", || slices::fft_rows("16", 1024, 1024), "reed-solomon-simd", || theirs::reed_solomon(1024, 1024)),
            cyclic("mul", ring::Work::Mul, 17_669),
            cyclic("mul", ring::Work::Mul, 35_851),
            cyclic("mul", ring::Work::Mul, 57_637),
            cyclic("inv", ring::Work::Invert, 12_323),
            cyclic("rotate", ring::Work::Rotate, 12_323),
            beside_uov::<Aes>("solve-8-44", linear::Work::Solve(44), Slices::of_bytes(Order::Native)),
            beside_uov::<Aes>("solve-8-96", linear::Work::Solve(96), Slices::of_bytes(Order::Native)),
            beside_uov::<Binary4>("solve-4-64", linear::Work::Solve(64), Slices::of_nibbles()),
            beside_uov::<Aes>("matrix-vector-8", linear::Work::Apply([44, 68]), Slices::of_bytes(Order::Native)),
            pair("polynomial-mul-16-256", Binary16::NAME, || polynomials::product::<Binary16>(256), "poly-ring", || polynomials::poly_ring::<fgf_1::Gf16>(256)),
            pair("polynomial-mul-64-16384", Binary64::NAME, || polynomials::product::<Binary64>(16_384), "poly-ring", || polynomials::poly_ring::<fgf_1::Gf64>(16_384)),
            Case {
                name: "sketch-decode-32".into(),
                field: polynomials::Sketched::NAME,
                peer: "minisketch",
                ours: Box::new(polynomials::decoding),
                theirs: Box::new(polynomials::minisketch),
            },
        ],
    ];
    groups.into_iter().flatten().collect()
}
