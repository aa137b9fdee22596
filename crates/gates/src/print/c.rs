//! A file of C99, which is also C++.

use super::{File, Function, Work, calls, operands, parts};
use std::io::{self, Write};

pub(super) const USAGE: &str = "\
The functions are bit-sliced. A value is $m words, its planes: word i holds coordinate i of one element in
each of its bits. A result may overwrite an operand. No branch or index depends on an element.

A word is a uint64_t, unless you define $P_WORD as another unsigned type, or as a vector type of GCC or Clang.

To check the known answers, call $p_selftest, or run:
    cc -D$P_SELFTEST THIS_FILE.c -o selftest && ./selftest";

const TYPES: &str = "
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifndef $P_WORD
#define $P_WORD uint64_t
#endif
typedef $P_WORD $p_word;

// The planes of a value, the bytes of an element, and the elements in a value.
#define $P_PLANES $m
#define $P_BYTES $n
#define $P_LANES (8 * sizeof($p_word))

// Fills the planes from elements that lie end to end, and the other lanes with zeros. Coordinate i of an element is
// bit i % 8 of its byte i / 8, and any higher bits are ignored. It takes at most $P_LANES of the `count`
// elements, and returns how many.
size_t $p_load($p_word planes[$m], const uint8_t *elements, size_t count);
// The inverse of $p_load.
size_t $p_store(uint8_t *elements, const $p_word planes[$m], size_t count);
// Returns 1 if every function gives its known answers, and otherwise 0.
int $p_selftest(void);
";

const LOAD_AND_STORE: &str = "
size_t $p_load($p_word planes[$m], const uint8_t *elements, size_t count) {
    if (count > $P_LANES) count = $P_LANES;
    for (size_t i = 0; i < $m; i++) {
        uint8_t plane[sizeof($p_word)] = {0};
        for (size_t lane = 0; lane < count; lane++)
            plane[lane / 8] |= (uint8_t)((elements[lane * $n + i / 8] >> (i % 8) & 1) << (lane % 8));
        memcpy(&planes[i], plane, sizeof plane);
    }
    return count;
}

size_t $p_store(uint8_t *elements, const $p_word planes[$m], size_t count) {
    if (count > $P_LANES) count = $P_LANES;
    for (size_t byte = 0; byte < count * $n; byte++) elements[byte] = 0;
    for (size_t i = 0; i < $m; i++) {
        uint8_t plane[sizeof($p_word)];
        memcpy(plane, &planes[i], sizeof plane);
        for (size_t lane = 0; lane < count; lane++)
            elements[lane * $n + i / 8] |= (uint8_t)((plane[lane / 8] >> (lane % 8) & 1) << (i % 8));
    }
    return count;
}

// A long circuit is cut into parts, which would take far longer to compile as one function.
#if defined(__GNUC__)
#define $P_PART static __attribute__((noinline))
#else
#define $P_PART static
#endif
";

const CHECK: &str = "
static int $p_is(const $p_word planes[$m], const uint8_t *expected) {
    uint8_t found[$k * $n];
    $p_store(found, planes, $k);
    return memcmp(found, expected, sizeof found) == 0;
}

int $p_selftest(void) {
    $p_word a[$m], b[$m], c[$m];
    int is_right = 1;
";

const MAIN: &str = "    return is_right;
}

#ifdef $P_SELFTEST
#include <stdio.h>

int main(void) {
    const int is_right = $p_selftest();
    puts(is_right ? \"ok\" : \"FAILED\");
    return !is_right;
}
#endif
";

pub(super) fn write(file: &File, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{}", file.filled(TYPES))?;
    for function in &file.functions {
        if let Some(purpose) = function.purpose {
            writeln!(out, "// {purpose}\n{};", signature(file, function))?;
        }
    }
    write!(out, "{}", file.filled(LOAD_AND_STORE))?;
    for function in &file.functions {
        write_function(file, function, out)?;
    }
    write!(out, "{}", file.filled(CHECK))?;
    let prefix = &file.prefix;
    let table = |name: &str, values| {
        format!(
            "    static const uint8_t known_{name}[] = {{{}}};",
            file.bytes(values, ["", ""])
        )
    };
    for (name, values) in ["a", "b"].into_iter().zip(&file.operands) {
        writeln!(
            out,
            "{}\n    {prefix}_load({name}, known_{name}, {});",
            table(name, values),
            values.len()
        )?;
    }
    for (operation, values) in &file.answers {
        let (name, operands) = (operation.name(), operands(operation.is_binary()).join(", "));
        writeln!(
            out,
            "{}\n    {prefix}_{name}(c, {operands});",
            table(name, values)
        )?;
        writeln!(out, "    is_right &= {prefix}_is(c, known_{name});")?;
    }
    write!(out, "{}", file.filled(MAIN))
}

fn signature(file: &File, function: &Function) -> String {
    let linkage = if function.purpose.is_some() {
        ""
    } else {
        "static "
    };
    let second = if function.is_binary {
        ", const $p_word b[$m]"
    } else {
        ""
    };
    file.filled(&format!(
        "{linkage}void $p_{}($p_word c[$m], const $p_word a[$m]{second})",
        function.name
    ))
}

fn write_function(file: &File, function: &Function, out: &mut dyn Write) -> io::Result<()> {
    let (prefix, name) = (&file.prefix, &function.name);
    let circuit = match &function.work {
        Work::Gates(circuit) => circuit,
        Work::Calls(links) => {
            writeln!(out, "\n{} {{", signature(file, function))?;
            let calls = calls(links);
            for call in &calls {
                let (result, arguments) = (format!("v{}", call.result), call.arguments.join(", "));
                if call.result + 1 == calls.len() {
                    writeln!(out, "    {prefix}_{}(c, {arguments});", call.function)?;
                } else {
                    writeln!(out, "    {prefix}_word {result}[{}];", file.degree)?;
                    writeln!(
                        out,
                        "    {prefix}_{}({result}, {arguments});",
                        call.function
                    )?;
                }
            }
            return writeln!(out, "}}");
        }
    };
    let (parts, operands) = (parts::cut(circuit), operands(function.is_binary));
    let write_variables = |out: &mut dyn Write, variables: &[[String; 2]]| {
        (variables.iter()).try_for_each(|[variable, expression]| {
            writeln!(out, "    const {prefix}_word {variable} = {expression};")
        })
    };
    for (number, part) in parts.called.iter().enumerate() {
        let parameters = String::from_iter(
            operands
                .iter()
                .map(|operand| format!(", const $p_word *{operand}")),
        );
        writeln!(
            out,
            "\n{}",
            file.filled(&format!(
                "$P_PART void $p_{name}_part{number}($p_word *t{parameters}) {{"
            ))
        )?;
        writeln!(
            out,
            "   {}",
            String::from_iter(operands.iter().map(|operand| format!(" (void){operand};")))
        )?;
        write_variables(out, &part.variables)?;
        for (slot, variable) in &part.stores {
            writeln!(out, "    t[{slot}] = {variable};")?;
        }
        writeln!(out, "}}")?;
    }
    writeln!(out, "\n{} {{", signature(file, function))?;
    if parts.slots > 0 {
        writeln!(out, "    {prefix}_word t[{}];", parts.slots)?;
    }
    for number in 0..parts.called.len() {
        writeln!(
            out,
            "    {prefix}_{name}_part{number}(t, {});",
            operands.join(", ")
        )?;
    }
    write_variables(out, &parts.last)?;
    for (plane, output) in parts.outputs.iter().enumerate() {
        writeln!(out, "    c[{plane}] = {output};")?;
    }
    writeln!(out, "}}")
}
