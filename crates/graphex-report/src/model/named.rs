use super::{
    builtin::{BUILTINS, Builtin, Make},
    engine::{AnyFamily, erased, erased_with_hmc},
    ladder::{self, StoredLadder},
    outline::{Outline, check_model_name},
    priors,
    variant::Variant,
};
use crate::{
    error::{Error, Result},
    options::Options,
};
use crm_core::{Family, GammaMixture, Ladder, Parameter};
use graphex::{Simulation, Simulator};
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
    pub fn new(name: &str, family: impl Family + Send + 'static) -> Result<Self> {
        Self::own(name, erased(family))
    }

    /// As [`new`](Self::new), for a family that [`SamplerName::Hmc`] can fit too.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_hmc(
        name: &str,
        family: impl Family<Crm: GammaMixture> + Send + 'static,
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
        model.variant(None)?.outline.family().map_err(Error::Usage)?;
        Ok(model)
    }

    /// Sets its name in prose and figures.
    #[must_use]
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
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
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// Whether its family is laid out on a [ladder](Options::ladder), and so depends on the data. Such
    /// a model has no [`values`](Self::values) to simulate from.
    pub fn has_ladder(&self) -> bool {
        matches!(self.recipe, Recipe::Builtin(Make::OnLadder(_)))
    }

    /// Every parameter with its value, in the family's order: the value given, or else its default.
    ///
    /// # Errors
    /// A name is unknown or repeated, or a parameter with no default has no value.
    pub fn values(&self, given: &[(&str, f64)]) -> Result<Vec<(&'static str, f64)>> {
        let parameters = self.variant(None)?.family.names().parameters;
        let names: Vec<_> = given.iter().map(|given| given.0).collect();
        priors::check_names(&self.name, &parameters, &names)?;
        let value = |&Parameter { name, fixed, .. }| {
            let value = given.iter().find(|given| given.0 == name).map(|given| given.1).or(fixed);
            let missing = || Error::Usage(format!("the model {self} needs --{name}"));
            Ok((name, value.ok_or_else(missing)?))
        };
        parameters.iter().map(value).collect()
    }

    /// The graph that `graphex simulate` draws with these [`values`](Self::values) and this seed.
    ///
    /// # Errors
    /// The values name no member of the family, or the simulator refuses the graph.
    pub fn simulate(
        &self,
        given: &[(&str, f64)],
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Simulation> {
        let values: Vec<_> = self.values(given)?.into_iter().map(|(_, value)| value).collect();
        Ok(self
            .variant(None)?
            .family
            .simulate(&values, simulator, seed)
            .map_err(Error::usage)??)
    }

    /// Where a built-in model is in their list.
    pub(crate) fn place_of(name: &str) -> Option<usize> {
        BUILTINS.iter().position(|builtin| builtin.name == name)
    }

    /// The model on this ladder, which it must have if and only if it [needs one](Self::has_ladder).
    pub(crate) fn variant(&self, ladder: Option<StoredLadder>) -> Result<Variant> {
        let family = match (&self.recipe, &ladder) {
            (Recipe::Own(family), None) => family.clone(),
            (Recipe::Builtin(Make::Plain(make)), None) => make(),
            (Recipe::Builtin(Make::OnLadder(make)), Some(ladder)) => {
                make(ladder.restore().map_err(Error::usage)?)
            }
            (_, Some(_)) => return Err(self.has_no_ladder()),
            (_, None) => {
                return Err(Error::Usage(format!(
                    "the model {self} has no parameters until data give it a ladder"
                )));
            }
        };
        let (name, outline) = (self.name.clone(), Outline::new(&self.title, family.names()));
        Ok(Variant {
            name,
            outline,
            ladder,
            family,
            is_builtin: matches!(self.recipe, Recipe::Builtin(_)),
        })
    }

    /// The model for data whose own ladder, if it needs one, is `default`.
    pub(crate) fn for_data(
        &self,
        options: &Options,
        default: impl FnOnce() -> Result<Ladder>,
    ) -> Result<Variant> {
        let typed = options.ladder.as_deref();
        self.variant(self.has_ladder().then(|| StoredLadder::new(&default()?, typed)).transpose()?)
    }

    /// Refuses the options that no data would suit.
    pub(crate) fn check(&self, options: &Options) -> Result {
        match (&options.ladder, self.has_ladder()) {
            (Some(_), false) => Err(self.has_no_ladder()),
            (Some(typed), true) => ladder::parse(typed).map(drop),
            (None, true) => Ok(()),
            (None, false) => self.variant(None)?.priors(options).map(drop),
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
