//! The `heavypath` command.

fn main() -> std::process::ExitCode {
    heavypath_cli::run(std::env::args_os()).into()
}
