//! The old paths of items that are now documented here or in `crm-numerics`. Not part of the API.
#![allow(missing_docs)]

pub use crate::{Cached as Remembering, log_scale::*, series::Hits, validate::*};
pub use crm_numerics::{
    Scalar, counting::*, quadrature::gauss_legendre, simd, special::*, testing,
};

pub fn atom_count(classes: &[crate::DegreeClass]) -> f64 {
    crate::DegreeClass::total_count(classes)
}

pub fn total_degree(classes: &[crate::DegreeClass]) -> f64 {
    crate::DegreeClass::total_degree(classes)
}

pub fn intern(name: &str) -> &'static str {
    crate::Parameter::intern(name)
}
