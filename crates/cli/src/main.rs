//! The `ext-basis` command.

fn main() -> std::process::ExitCode {
    ext_basis_cli::main()
}
