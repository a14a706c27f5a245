//! The `teamcheck` command.

fn main() -> std::process::ExitCode {
    teamcheck::run_command_line()
}
