//! The `ftflow` command.

fn main() -> std::process::ExitCode {
    ftflow_cli::run(std::env::args_os()).into()
}
