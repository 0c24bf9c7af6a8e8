//! Copies between R's objects and values. Only the main thread may do this.

use super::{Handle, Value};
use savvy::{
    NotAvailableValue, NullSexp, OwnedListSexp, OwnedLogicalSexp, OwnedRealSexp, OwnedStringSexp,
    Result, Sexp, TypedSexp, savvy_err,
};

impl Value {
    pub(crate) fn from_r(object: Sexp) -> Result<Self> {
        let kind = object.get_human_readable_type_name();
        Ok(match object.into_typed() {
            TypedSexp::Null(_) => Self::Null,
            TypedSexp::Logical(flags) => Self::Logicals(
                flags.as_slice_raw().iter().map(|x| (!x.is_na()).then_some(*x != 0)).collect(),
            ),
            TypedSexp::Integer(numbers) => Self::Numbers(
                numbers.iter().map(|&x| if x.is_na() { f64::NAN } else { x.into() }).collect(),
            ),
            TypedSexp::Real(numbers) => Self::Numbers(numbers.to_vec()),
            TypedSexp::String(texts) => {
                Self::Texts(texts.iter().map(|text| (!text.is_na()).then(|| text.into())).collect())
            }
            TypedSexp::List(items) => {
                let items = items.iter().map(|(name, item)| Ok((name.into(), Self::from_r(item)?)));
                Self::List(items.collect::<Result<_>>()?)
            }
            TypedSexp::ExternalPointer(pointer) => {
                Self::Handle(<&Handle>::try_from(Sexp(pointer.inner()))?.clone())
            }
            _ => {
                return Err(savvy_err!(
                    "an argument is of the type {kind}, which cannot be used here"
                ));
            }
        })
    }

    /// The object is not protected, so R must be given it before anything else is allocated.
    pub(crate) fn into_r(self) -> Result<Sexp> {
        Ok(match self {
            Self::Null => NullSexp.into(),
            Self::Logicals(flags) => {
                let mut vector = OwnedLogicalSexp::new(flags.len())?;
                for (k, flag) in flags.into_iter().enumerate() {
                    match flag {
                        Some(flag) => vector.set_elt(k, flag),
                        None => vector.set_na(k),
                    }?;
                }
                vector.into()
            }
            Self::Numbers(numbers) => OwnedRealSexp::try_from_slice(numbers)?.into(),
            Self::Texts(texts) => {
                let mut vector = OwnedStringSexp::new(texts.len())?;
                for (k, text) in texts.into_iter().enumerate() {
                    match text {
                        // R's strings cannot hold a NUL.
                        Some(text) => vector.set_elt(k, &text.replace('\0', "\\0")),
                        None => vector.set_na(k),
                    }?;
                }
                vector.into()
            }
            Self::List(items) => {
                let is_named = items.iter().any(|(name, _)| !name.is_empty());
                let mut list = OwnedListSexp::new(items.len(), is_named)?;
                for (k, (name, item)) in items.into_iter().enumerate() {
                    list.set_value(k, item.into_r()?)?;
                    if is_named {
                        list.set_name(k, &name)?;
                    }
                }
                list.into()
            }
            Self::Handle(handle) => handle.try_into()?,
        })
    }
}
