//! The fit folder: its files, and the rules for replacing them. The guide `fit_folder` is the format.
//!
//! Four files say what a folder is. `files` has the `Folder` and tells graphex's files from the user's,
//! by the `names`; `path` keeps it from following the working directory; `version` numbers its formats.
//!
//! One file reads and writes each stored format: `manifest` (`fit.json`), `experiment` (`compare.json`),
//! `chain_csv`, `node_summary` (`chain-K.weights`) and `kept_data`. Together they make a `stored_fit`, and
//! `merge` joins those of several jobs. The `derived` files, `draws_csv` among them, are made from it.
//! A forecast's folder has just one stored file, the `stored_forecast`.
//!
//! Every file is first written under a hidden name (`staging`, guarded by a `lock`). A `claim` decides
//! what may be replaced, and in what order. While chains run, the `chain_writer` appends their draws.
//!
//! A search for communities has its own stored files, in `stored_communities`.

mod chain_csv;
pub(crate) mod chain_writer;
pub(crate) mod claim;
pub(crate) mod derived;
mod draws_csv;
pub(crate) mod experiment;
pub(crate) mod files;
pub(crate) mod kept_data;
mod lock;
pub(crate) mod manifest;
pub(crate) mod merge;
pub(crate) mod names;
mod node_summary;
mod path;
mod staging;
pub(crate) mod stored_communities;
pub(crate) mod stored_fit;
pub(crate) mod stored_forecast;
pub(crate) mod version;
