//! The `graphex` command.

fn main() {}
