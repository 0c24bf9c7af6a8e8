//! Models: from a name, or a family of the user's, to something that a sampler can run.
//!
//! A [`NamedModel`] (`named`) is what a user chooses; `builtin` lists ours. Its family is held as an
//! `AnyFamily` (`family`), the one place where a family's type is erased. Once the kind of data and the
//! options are known it becomes a `ModelSpec` (`spec`): a family for each side, on its `ladder` if it
//! needs one, with `priors` for all parameters. `stored_family` is what a folder keeps of a family, and
//! `simulate` serves `graphex simulate`.

mod builtin;
mod family;
mod ladder;
mod named;
mod priors;
mod simulate;
mod spec;
mod stored_family;

pub(crate) use family::AnyFamily;
pub use ladder::StoredLadder;
pub use named::NamedModel;
pub(crate) use named::{check_model_name, names_two_sides};
pub(crate) use spec::{ModelSpec, Structure};
pub(crate) use stored_family::{StoredFamily, StoredParameter};
