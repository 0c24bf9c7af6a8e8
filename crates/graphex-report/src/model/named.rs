use super::{
    builtin::{BUILTINS, Builtin, Make},
    family::{AnyFamily, erased, erased_with_hmc},
    ladder::{self, StoredLadder},
    outline::{Names, Outline, check_model_name},
    variant::Variant,
};
use crate::{
    data::Data,
    error::{Error, Result},
    kind::Kind,
    options::Options,
};
use crm_core::{Family, GammaMixture};
use std::{fmt, str::FromStr, sync::Arc};

#[derive(Clone)]
enum Recipe {
    Builtin(Make),
    Own(Arc<dyn AnyFamily>),
}

/// A family of CRMs with a name: a built-in one, parsed from its name, or your own.
///
/// ```
/// let model: graphex_report::NamedModel = "ggp".parse()?;
/// assert_eq!(model.title(), "GGP");
/// # Ok::<(), graphex_report::Error>(())
/// ```
#[derive(Clone)]
pub struct NamedModel {
    name: String,
    title: String,
    about: &'static str,
    recipe: Recipe,
}

impl NamedModel {
    /// The built-in models.
    pub fn builtins() -> impl Iterator<Item = Self> {
        BUILTINS.iter().map(|&Builtin { name, title, about, make }| Self {
            name: name.into(),
            title: title.into(),
            about,
            recipe: Recipe::Builtin(make),
        })
    }

    /// A family of your own. Its folders know it by this name and by its parameters, so give a
    /// changed family a new name.
    ///
    /// # Errors
    /// The name is built in, or is not 1 to 64 of `a` to `z`, digits and `_`; or a parameter's name
    /// cannot head a column.
    pub fn new(name: &str, family: impl Family<Crm: Send> + Send + 'static) -> Result<Self> {
        Self::own(name, erased(family))
    }

    /// As [`new`](Self::new), for a family that [`Hmc`](crate::SamplerName::Hmc) can fit too.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_hmc(
        name: &str,
        family: impl Family<Crm: GammaMixture + Send> + Send + 'static,
    ) -> Result<Self> {
        Self::own(name, erased_with_hmc(family, &[]))
    }

    fn own(name: &str, family: Arc<dyn AnyFamily>) -> Result<Self> {
        check_model_name(name).map_err(Error::Usage)?;
        if Self::place_of(name).is_some() {
            return Err(Error::Usage(format!(
                "`{name}` is a built-in model; give yours another name"
            )));
        }
        let model =
            Self { name: name.into(), title: name.into(), about: "", recipe: Recipe::Own(family) };
        Names::new(model.family(None)?.names()).family().map_err(Error::Usage)?;
        Ok(model)
    }

    /// Sets its name in prose and figures.
    #[must_use]
    pub fn titled(self, title: &str) -> Self {
        Self { title: graphex_io::escape_controls(title), ..self }
    }

    /// Its name in options and files.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name in prose and figures.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// One line of help for a built-in model; empty for any other.
    #[doc(hidden)]
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// Whether its family is laid out on a [ladder](Options::ladder), and so depends on the data.
    pub fn has_ladder(&self) -> bool {
        matches!(self.recipe, Recipe::Builtin(Make::OnLadder(_)))
    }

    /// Where a built-in model is in their list.
    pub(crate) fn place_of(name: &str) -> Option<usize> {
        BUILTINS.iter().position(|builtin| builtin.name == name)
    }

    /// The family on this ladder, which it must have if and only if it [needs one](Self::has_ladder).
    pub(super) fn family(&self, ladder: Option<&StoredLadder>) -> Result<Arc<dyn AnyFamily>> {
        match (&self.recipe, ladder) {
            (Recipe::Own(family), None) => Ok(family.clone()),
            (Recipe::Builtin(Make::Plain(make)), None) => Ok(make()),
            (Recipe::Builtin(Make::OnLadder(make)), Some(ladder)) => {
                Ok(make(ladder.restore().map_err(Error::usage)?))
            }
            (_, Some(_)) => Err(self.has_no_ladder()),
            (_, None) => Err(Error::Usage(format!(
                "the model {self} has no parameters until data give it a ladder"
            ))),
        }
    }

    pub(crate) fn variant(&self, kind: Kind, ladders: Vec<StoredLadder>) -> Result<Variant> {
        let families = (0..kind.sides().len())
            .map(|side| self.family(ladders.get(side)))
            .collect::<Result<Vec<_>>>()?;
        let sides = families.iter().map(|family| Names::new(family.names())).collect();
        let (name, outline) = (self.name.clone(), Outline { title: self.title.clone(), sides });
        Ok(Variant {
            name,
            kind,
            outline,
            ladders,
            families,
            is_builtin: matches!(self.recipe, Recipe::Builtin(_)),
        })
    }

    /// The model for these data, on the ladders that suit them or on the one that was typed.
    pub(crate) fn for_data(&self, data: &Data, options: &Options) -> Result<Variant> {
        let defaults = if self.has_ladder() { ladder::defaults(data)? } else { Vec::new() };
        let ladders =
            defaults.iter().map(|default| StoredLadder::new(default, options.ladder.as_deref()));
        self.variant(data.kind(), ladders.collect::<Result<_>>()?)
    }

    /// Refuses the options that no data of this kind would suit.
    pub(crate) fn check(&self, kind: Kind, options: &Options) -> Result {
        match (&options.ladder, self.has_ladder()) {
            (Some(_), false) => Err(self.has_no_ladder()),
            (Some(typed), true) => ladder::parse(typed).map(drop),
            (None, true) => Ok(()),
            (None, false) => self.variant(kind, Vec::new())?.priors(options).map(drop),
        }
    }

    fn has_no_ladder(&self) -> Error {
        Error::Usage(format!("--ladder is for the flexible model; the model {self} has none"))
    }
}

impl FromStr for NamedModel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::builtins().find(|model| model.name == name).ok_or_else(|| {
            let known: Vec<_> = BUILTINS.iter().map(|builtin| builtin.name).collect();
            Error::Usage(format!("there is no model `{name}`: the models are {}", known.join(", ")))
        })
    }
}

impl fmt::Display for NamedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

impl fmt::Debug for NamedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("NamedModel").field(&self.name).finish()
    }
}
