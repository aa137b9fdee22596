//! Names as papers and other programs write them.

use ext_basis_model::resolve;

#[test]
fn each_spelling_is_the_field_that_it_seems_to_be() {
    let gf64 = "poly:3,1,0/as:0x3";
    let wiedemann = "wiedemann:8";
    let basis = "poly:2,1,0/basis:0x2,0x3";
    for (spelling, plain) in [
        ("poly:z^3+z+1/ext:y^2+y+z+1", gf64),
        ("poly:y^3+y+1/ext:z^2+z+(y+1)", gf64),
        ("poly:z^3+z+1/ext:x² + x + z³", gf64),
        ("poly:x^3+x+1/ext:x^2 + x + a^3", gf64),
        ("poly:3,1,0/ext:T^2+T+α^{10}", gf64),
        ("poly:3,1,0/ext:y^2+y+x^3", gf64),
        ("poly:3,1,0/ext:(x+x)y^2+y^2+y+3", gf64),
        ("poly:z^3+z+1/as:z+1", gf64),
        ("poly:3,1,0/as:3", gf64),
        ("poly:5,2,0/ext:x^2 + 3x + 1", "poly:5,2,0/ext:y^2+0x3*y+1"),
        (
            "poly:5,2,0/ext:y^2 + x y + y + 1",
            "poly:5,2,0/ext:y^2+0x3*y+1",
        ),
        (
            "poly:5,2,0/ext:y^2 + y*(x + 1) + 1",
            "poly:5,2,0/ext:y^2+0x3*y+1",
        ),
        (
            "poly:0x11d/ext:x^2+2*x+128",
            "poly:0x11d/ext:y^2+0x2*y+0x80",
        ),
        (
            "poly:3,1,0/ext:y^5+y^2+(x^3+x+1)*y+1",
            "poly:3,1,0/ext:y^5+y^2+1",
        ),
        ("poly:u^2+u+1/ext:v^2+uv+1/ext:w^2+vw+1", wiedemann),
        ("poly:x^2+x+1/ext:y^2+x*y+1/ext:x^2+y*x+1", wiedemann),
        (
            "poly:u^2+u+1/ext:v^2+v+u/ext:w^2+w+uv/as:u*v*w",
            "poly:2,1,0/as/as:0x8/as:0x80",
        ),
        (
            "poly:2,1,0/ext:v^2+v+x/as:0x8/kummer:v*0x10+x",
            "poly:2,1,0/as/as:0x8/kummer:0x42",
        ),
        // A letter keeps its element through a change of basis.
        (
            "poly:2,1,0/basis:0x2,0x3/as:x",
            "poly:2,1,0/basis:0x2,0x3/as:0x1",
        ),
        ("gnb:4:1/ext:y^2+y+a^2", "gnb:4:1/as:0x2"),
        ("normal:x^4+x+1:x^3/as:a^2", "normal:4,1,0:0x8/as:0x2"),
        ("poly:2,1,0/basis:[0x2, 0x3,]", basis),
        ("poly:2,1,0/basis:0x2, 0x3,", basis),
        ("poly:2,1,0/basis:{ 2, 3 }", basis),
        ("poly:2,1,0/basis:[0x2 0x3]", basis),
        ("poly:2,1,0/basis:(x, x^2)", basis),
        ("poly:2,1,0/basis:(x),(x+1)", basis),
        (
            "poly:0x11d/basis:{1, 214, 152, 146, 86, 200, 88, 230}",
            "poly:0x11d/basis:0x1,0xd6,0x98,0x92,0x56,0xc8,0x58,0xe6",
        ),
        ("poly:10011b", "poly:0x13"),
        ("poly:1 0001_1011B", "aes"),
        ("poly:11Bh", "aes"),
        ("poly:(8, 4, 3, 1, 0)", "aes"),
        ("poly:{8,4,3,1,0,}", "aes"),
        ("poly:8,4,3,1,0,", "aes"),
        ("poly:(1, 1, 0, 0, 1)", "poly:0x13"),
        ("normal:10011b:1000b", "normal:4,1,0:0x8"),
    ] {
        let name = |text| {
            resolve::tower(text)
                .unwrap_or_else(|error| panic!("{text}: {error}"))
                .name
        };
        assert_eq!(name(spelling), name(plain), "{spelling}");
    }
}

#[test]
fn what_could_mean_two_things_is_refused() {
    for (name, message) in [
        (
            "poly:11b",
            "`0x11b` in hex, or `0x3` in binary; try `poly:0x11b` or `poly:0x3`",
        ),
        ("poly:1100b", "try `poly:0x1100b`"),
        (
            "poly:11d",
            "needs `0x` before it, if it is hex; try `poly:0x11d`",
        ),
        ("11b", "try `poly:8,4,3,1,0`"),
        ("10011b", "try `poly:4,1,0`"),
        ("normal:10,3,0:11b", "the element `11b` is ambiguous"),
        ("aes/ext:y^2+y+z^5", "could be `y` or `z`"),
        ("poly:z^3+z+1/ext:y^2+y+x+1", "could be `x` or `y`"),
        (
            "poly:2,1,0/ext:y^2+y+x/ext:x^2+x+y^3",
            "could be `x` or `y`",
        ),
        ("normal:x^4+x+1:x^3/as:x", "`x` is not a constant"),
        ("aes/ext:X^3+X+x^2+1", "in both cases"),
        ("aes/ext:x^3+x*x+1", "only once in a term"),
        ("aes/ext:y^2+(y+1)*0x2", "not in parentheses"),
        ("aes/ext:b^3+0x2 b+a", "a hex digit or the root"),
        ("aes/ext:y^2+y+2a", "`2a` could be hex or a product"),
        ("aes/as:020", "`020` is ambiguous"),
        ("gnb:2:1/basis:1,2", "the decimal `2` is ambiguous"),
        ("aes/ext:y^2+0x2*y+3y+1", "the exponent 1 is repeated"),
        ("aes/ext:y^2+y+x+x", "the exponent 0 is repeated"),
    ] {
        let error = resolve::tower(name).unwrap_err().to_string();
        assert!(error.contains(message), "{name}: {error}");
    }
}

#[test]
fn malformed_steps_are_refused() {
    for (step, message) in [
        ("ext:", "expected a number or a letter, found nothing"),
        ("ext:y^2+y 3", "expected `+` or `*`, found `3`"),
        ("ext:y^{2)+y+1", "expected `}`"),
        ("ext:y^-2", "expected a decimal exponent"),
        ("ext:y^2+y+0b12", "not a binary number"),
        ("ext:y^2+y+256", "does not fit"),
        ("ext:y^5000+1", "above the greatest degree"),
        ("ext:(x+x)y^2+y+1", "monic"),
        ("ext:x+1", "degree 2 or more"),
        ("as:x^99999999999999999999", "far too large"),
        (
            &format!("as:{}", "(".repeat(100_000)),
            "too many parentheses",
        ),
        ("basis:[0x1,,0x2]", "found nothing"),
        ("basis:[0x1, 0x2", "found `[`"),
        ("basis:[]", "8 values, not 0"),
    ] {
        let error = resolve::tower(&format!("aes/{step}"))
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{step}: {error}");
    }
}
