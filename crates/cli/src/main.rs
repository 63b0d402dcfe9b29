//! The `idnaprops` command.

fn main() -> std::process::ExitCode {
    idnaprops_cli::main()
}
