//! A CRM chosen at run time. `constructors` has every way to make one, and `functions` all that can be
//! asked of it.

mod constructors;
mod functions;

use crate::variation::{Ends, Varying};
use crm_core::BoxedCrm;

/// Any CRM.
#[derive(Debug, Clone)]
pub struct Measure {
    /// The CRM itself.
    pub crm: BoxedCrm,
    /// Unknown if it comes from a user's function.
    ends: Option<Ends>,
}

impl Measure {
    fn varying(&self) -> Option<Varying> {
        Some(Varying(self.crm.clone(), self.ends?))
    }
}
