//! A file of Verilog-2001.

use super::{File, Function, Work, calls, operands};
use ext_basis_circuit::{Circuit, Gate, Wire};
use std::fmt::Display;
use std::io::{self, Write};

pub(super) const USAGE: &str = "\
Each module is combinational, with inputs a and perhaps b, and the output c. Bit i is coordinate i.

To check the known answers, run:
    iverilog -D$P_SELFTEST THIS_FILE.v -o selftest && vvp selftest";

const START_OF_TEST: &str = "
    // A simulator follows every glitch from one pair of operands to the next, which is slow in a deep circuit.
    // From unknown operands, each gate changes only once.
    task forget;
        begin
            a = {$m{1'bx}};
            b = {$m{1'bx}};
            #1;
        end
    endtask
    initial begin
";

pub(super) fn write(file: &File, out: &mut dyn Write) -> io::Result<()> {
    for function in &file.functions {
        write_module(file, function, out)?;
    }
    let (prefix, degree, range) = (
        &file.prefix,
        file.degree,
        format!("[{}:0]", file.degree - 1),
    );
    writeln!(
        out,
        "{}",
        file.filled("\n`ifdef $P_SELFTEST\nmodule $p_selftest;\n    reg is_right = 1;")
    )?;
    writeln!(out, "    reg {range} a, b;")?;
    for (operation, _) in &file.answers {
        let (name, ports) = (
            operation.name(),
            connections(operands(operation.is_binary())),
        );
        writeln!(
            out,
            "    wire {range} {name};\n    {prefix}_{name} of_{name} ({ports}.c({name}));"
        )?;
    }
    write!(out, "{}", file.filled(START_OF_TEST))?;
    let literal = |value| format!("{degree}'h{value:x}");
    for (index, (a, b)) in file.operands[0].iter().zip(&file.operands[1]).enumerate() {
        writeln!(
            out,
            "        forget;\n        a = {};\n        b = {};\n        #1;",
            literal(a),
            literal(b)
        )?;
        for (operation, values) in &file.answers {
            writeln!(
                out,
                "        if ({} !== {}) is_right = 0;",
                operation.name(),
                literal(&values[index])
            )?;
        }
    }
    writeln!(
        out,
        "        if (is_right) $display(\"ok\");\n        else $fatal(1, \"FAILED\");"
    )?;
    writeln!(out, "    end\nendmodule\n`endif")
}

/// Connects `values` to the inputs of an instance, with a comma after each.
fn connections(values: &[impl Display]) -> String {
    let ports = ["a", "b"].into_iter().zip(values);
    String::from_iter(ports.map(|(port, value)| format!(".{port}({value}), ")))
}

fn write_module(file: &File, function: &Function, out: &mut dyn Write) -> io::Result<()> {
    let (prefix, range) = (&file.prefix, format!("[{}:0]", file.degree - 1));
    let second = if function.is_binary {
        format!(", input wire {range} b")
    } else {
        String::new()
    };
    writeln!(
        out,
        "\n// {}",
        function.purpose.unwrap_or("A step of the inverse.")
    )?;
    writeln!(
        out,
        "module {prefix}_{} (input wire {range} a{second}, output wire {range} c);",
        function.name
    )?;
    match &function.work {
        Work::Gates(circuit) => write_gates(circuit, out)?,
        Work::Calls(links) => {
            let calls = calls(links);
            for call in &calls {
                let (ports, result) = (connections(&call.arguments), call.result);
                writeln!(
                    out,
                    "    wire {range} v{result};\n    {prefix}_{} step{result} ({ports}.c(v{result}));",
                    call.function
                )?;
            }
            writeln!(out, "    assign c = v{};", calls.len() - 1)?;
        }
    }
    writeln!(out, "endmodule")
}

fn write_gates(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let name = |wire: Wire| match circuit.gates()[wire.index()] {
        Gate::Input(port, plane) => format!("{}[{plane}]", ["a", "b"][port as usize]),
        _ => format!("w{}", wire.index()),
    };
    for (index, &gate) in circuit.gates().iter().enumerate() {
        match gate {
            Gate::And(a, b) => writeln!(out, "    wire w{index} = {} & {};", name(a), name(b))?,
            Gate::Xor(a, b) => writeln!(out, "    wire w{index} = {} ^ {};", name(a), name(b))?,
            Gate::Zero | Gate::Input(..) => {}
        }
    }
    (circuit.outputs.iter().enumerate())
        .try_for_each(|(plane, &output)| writeln!(out, "    assign c[{plane}] = {};", name(output)))
}
