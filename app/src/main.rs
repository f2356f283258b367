//! The `streetlink` binary.

fn main() -> std::process::ExitCode {
    streetlink_app::main()
}
