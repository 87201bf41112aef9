//! The `pcheck` command.

fn main() -> std::process::ExitCode {
    pcheck::command_line()
}
