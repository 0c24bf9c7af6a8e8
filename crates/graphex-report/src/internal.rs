//! What the command and the bindings share with this crate. It is not part of the public API, and
//! may change in any release; so may the methods and fields that are hidden from the docs.

pub use crate::{
    data::Doubt,
    number::{counted, exact, exp_text, grouped},
    seed::simulation_generator,
    terminal::{printable, printable_path, shell_word},
};
