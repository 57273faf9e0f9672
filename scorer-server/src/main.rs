fn main() -> std::process::ExitCode {
    kinesic::cli::main()
}
