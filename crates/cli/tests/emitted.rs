//! Compiles or simulates what `emit` prints, and compares its results with the reference's. It needs a C compiler, a C++
//! compiler and Icarus Verilog, so `cargo test` leaves it out and `.ci/emitted` runs it.

use ext_basis::{Field, Isomorphism, Order};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use verify::Reference;

/// Every kind of base and of step. At degree 66, the inverse is calls, and the product is cut into parts.
const FEWEST_GATES: [&str; 19] = [
    "poly:0x3",
    "aes",
    "poly:0x1f5",
    "gnb:4:1",
    "gnb:5:2",
    "gnb:7:4",
    "normal:8",
    "gnb:3:2/as",
    "gnb:2:1/kummer/kummer",
    "gnb:14:2/kummer",
    "poly:0x13/kummer:0xb/as:0x8",
    "gnb:2:1/witt",
    "gnb:2:1/witt:paper",
    "aes/as:0x7f",
    "wiedemann:16",
    "poly:0xb/ext:y^3+y+0x2",
    "aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64",
    "poly:0x7/ext:y^2+y+0x2/as:0x8",
    "gnb:33:2/as:1",
];
const LEAST_DEPTH: [&str; 2] = ["aes", "gnb:2:1/kummer"];

/// No more than a byte has lanes, and not all of those.
const COUNT: usize = 7;

/// Elements, each as little-endian bytes.
type Values = Vec<Vec<u8>>;

/// One field's operands, and the right results of each operation.
struct Case {
    prefix: String,
    degree: usize,
    arguments: Vec<String>,
    operands: [Values; 2],
    results: [(&'static str, Values); 5],
}

impl Case {
    fn new(index: usize, name: &str, minimise: &str) -> Self {
        let field = Field::new(name).unwrap();
        let (reference, degree) = (Reference::new(field.name()).unwrap(), field.degree());
        let target = Field::new(&degree.to_string()).unwrap();
        let map: Isomorphism = Isomorphism::new(&field, &target).unwrap();
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(index as u64);
        let mut random = || {
            let mut words = Vec::from_iter((0..degree.div_ceil(64)).map(|_| rng.next_u64()));
            *words.last_mut().unwrap() >>= degree.wrapping_neg() % 64;
            words
        };
        let [mut a, b] = [(); 2].map(|()| [(); COUNT].map(|()| random()));
        a[0].fill(0);
        let each = |result: &dyn Fn(usize) -> Vec<u64>| {
            Values::from_iter((0..COUNT).map(|i| {
                field
                    .from_words(&result(i))
                    .unwrap()
                    .to_bytes(Order::Native)
            }))
        };
        let prefix = format!("Field{index}");
        let arguments = [
            "emit",
            name,
            "--name",
            &prefix,
            "--to",
            target.name(),
            "--minimise",
            minimise,
        ];
        Self {
            arguments: arguments.map(String::from).into(),
            prefix,
            degree,
            operands: [each(&|i| a[i].clone()), each(&|i| b[i].clone())],
            results: [
                ("mul", each(&|i| reference.mul(&a[i], &b[i]))),
                ("sqr", each(&|i| reference.square(&a[i]))),
                ("sqrt", each(&|i| reference.sqrt(&a[i]))),
                (
                    "inv",
                    each(&|i| reference.invert(&a[i]).unwrap_or(a[0].clone())),
                ),
                (
                    "convert",
                    each(&|i| {
                        map.apply(&field.from_words(&a[i]).unwrap())
                            .unwrap()
                            .as_words()
                            .to_vec()
                    }),
                ),
            ],
        }
    }

    /// Saves the file, and returns its name.
    fn emit(&self, language: &str, extension: &str) -> String {
        let arguments = Vec::from_iter(
            self.arguments
                .iter()
                .map(String::as_str)
                .chain(["--lang", language]),
        );
        let text = run(env!("CARGO_BIN_EXE_ext-basis"), &arguments);
        assert!(text.is_ascii(), "{arguments:?}");
        save(&format!("{}.{extension}", self.prefix), &text)
    }
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let all = (FEWEST_GATES.iter().map(|name| (name, "gates")))
        .chain(LEAST_DEPTH.iter().map(|name| (name, "depth")));
    all.enumerate()
        .map(|(index, (name, minimise))| Case::new(index, name, minimise))
        .collect()
});

const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");

fn save(name: &str, text: &str) -> String {
    std::fs::write(Path::new(FOLDER).join(name), text).unwrap();
    name.into()
}

/// The output of a program that must succeed, with no warning.
#[track_caller]
fn run(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(FOLDER)
        .output()
        .expect(program);
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(
        output.status.success() && stderr.is_empty(),
        "{program} {arguments:?}\n{stderr}{stdout:.2000}"
    );
    stdout
}

#[test]
fn c() {
    let mut text = String::from("#include <assert.h>\n");
    let (mut checks, mut calls) = (String::new(), String::new());
    for case in CASES.iter() {
        let (prefix, upper, degree) = (&case.prefix, case.prefix.to_uppercase(), case.degree);
        let table = |name: &str, values: &Values| {
            let bytes = Vec::from_iter(values.concat().iter().map(u8::to_string)).join(", ");
            format!("static const uint8_t {name}[] = {{{bytes}}};")
        };
        writeln!(
            text,
            "#define {upper}_WORD WORD\n#include \"{}\"",
            case.emit("c", "c")
        )
        .unwrap();
        let [x, y] = [("x", 0), ("y", 1)].map(|(name, index)| table(name, &case.operands[index]));
        writeln!(checks, "static void check_{prefix}(void) {{ {x} {y} WORD a[{degree}], b[{degree}]; uint8_t found[sizeof x];").unwrap();
        for (operation, values) in &case.results {
            // The result overwrites the first operand.
            let second = if *operation == "mul" { ", b" } else { "" };
            writeln!(
                checks,
                "{} assert({prefix}_load(a, x, {COUNT}) == {COUNT}); {prefix}_load(b, y, {COUNT}); {prefix}_{operation}(a, a{second});
                {prefix}_store(found, a, {COUNT}); assert(!memcmp(found, {operation}, sizeof x));",
                table(operation, values)
            )
            .unwrap();
        }
        writeln!(checks, "assert({prefix}_selftest()); }}").unwrap();
        writeln!(calls, "check_{prefix}();").unwrap();
    }
    let vector = "#include <stdint.h>\ntypedef uint64_t vector __attribute__((vector_size(16)));";
    let file = &save(
        "all.c",
        &format!("{vector}\n{text}{checks}int main(void) {{ {calls} }}\n"),
    );
    let warnings = [
        "-Wall",
        "-Wextra",
        "-Wpedantic",
        "-Wconversion",
        "-Wshadow",
        "-Werror",
        "-o",
        "of_c",
    ];
    for (compiler, flags) in [
        ("cc", ["-std=c99", "-O1", "-DWORD=uint64_t"]),
        ("cc", ["-std=c99", "-Wmissing-prototypes", "-DWORD=uint8_t"]),
        ("c++", ["-xc++", "-O0", "-DWORD=vector"]),
    ] {
        run(compiler, &[&flags[..], &warnings, &[file]].concat());
        run("./of_c", &[]);
    }
    run(
        "cc",
        &[&["-DFIELD1_SELFTEST", "Field1.c"], &warnings[..]].concat(),
    );
    assert_eq!(run("./of_c", &[]), "ok\n");
}

#[test]
fn rust() {
    let (mut text, mut checks) = (String::from("#![deny(warnings)]\n"), String::new());
    for (index, case) in CASES.iter().enumerate() {
        let (module, word) = (format!("field{index}"), ["u64", "u8", "u128"][index % 3]);
        writeln!(
            text,
            "#[path = \"{}\"] mod {module};",
            case.emit("rust", "rs")
        )
        .unwrap();
        let (prefix, [a, b]) = (format!("{module}::{}", case.prefix), &case.operands);
        writeln!(
            checks,
            "let [a, b] = [{a:?}, {b:?}].map(|values| {prefix}_load::<{word}>(&values).unwrap());"
        )
        .unwrap();
        for (operation, values) in &case.results {
            let second = if *operation == "mul" { ", &b" } else { "" };
            writeln!(checks, "assert!({prefix}_store(&{prefix}_{operation}(&a{second})).take({COUNT}).eq({values:?}));").unwrap();
        }
        writeln!(checks, "assert!({prefix}_selftest::<{word}>());").unwrap();
    }
    checks += "assert!(field1::Field1_load::<u8>(&[[0]; 9]).is_none());";
    let file = &save("all.rs", &format!("{text}fn main() {{ {checks} }}"));
    run("rustc", &["--edition=2024", file, "-o", "of_rust"]);
    run("./of_rust", &[]);
    run(
        "clippy-driver",
        &[
            "--edition=2021",
            "-Dwarnings",
            "--test",
            "Field1.rs",
            "-o",
            "of_rust",
        ],
    );
    assert!(run("./of_rust", &[]).contains("1 passed"));
}

#[test]
fn verilog() {
    for case in CASES.iter() {
        let (prefix, degree) = (&case.prefix, case.degree);
        let literal = |bytes: &Vec<u8>| {
            let bits = (0..degree)
                .rev()
                .map(|i| char::from(b'0' + (bytes[i / 8] >> (i % 8) & 1)));
            format!("{degree}'b{}", String::from_iter(bits))
        };
        let (mut text, mut steps) = (
            format!("module bench; reg [{}:0] a, b;\n", degree - 1),
            String::new(),
        );
        for (operation, _) in &case.results {
            let second = if *operation == "mul" { ".b(b), " } else { "" };
            writeln!(text, "wire [{}:0] {operation}; {prefix}_{operation} of_{operation} (.a(a), {second}.c({operation}));", degree - 1).unwrap();
        }
        for i in 0..COUNT {
            // The unknown operands spare the simulator the glitches between two pairs.
            writeln!(
                steps,
                "a = {degree}'bx; b = {degree}'bx; #1; a = {}; b = {}; #1;",
                literal(&case.operands[0][i]),
                literal(&case.operands[1][i])
            )
            .unwrap();
            for (operation, values) in &case.results {
                writeln!(
                    steps,
                    "if ({operation} !== {}) $display(\"wrong {operation}\");",
                    literal(&values[i])
                )
                .unwrap();
            }
        }
        let bench = &save(
            "bench.v",
            &format!("{text}initial begin\n{steps}$display(\"done\"); end endmodule\n"),
        );
        let (file, selftest) = (
            &case.emit("verilog", "v"),
            &format!("-D{}_SELFTEST", prefix.to_uppercase()),
        );
        let runs = [([file, bench], "done\n"), ([selftest, file], "ok\n")];
        for (arguments, expected) in runs {
            run(
                "iverilog",
                &[
                    "-g2001",
                    "-Wall",
                    "-o",
                    "of_verilog",
                    arguments[0],
                    arguments[1],
                ],
            );
            assert_eq!(
                run("vvp", &["of_verilog"]),
                expected,
                "{:?}",
                case.arguments
            );
        }
    }
}
