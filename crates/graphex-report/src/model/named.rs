//! A model as a user chooses it, and the steps from there to a [`ModelSpec`].

use super::{
    builtin::{BUILTINS, Builtin, Make},
    family::AnyFamily,
    ladder::{self, StoredLadder},
    priors::{self, Priors},
    spec::{ModelSpec, Structure},
    stored_family::{StoredFamily, StoredSide},
};
use crate::{
    error::{Error, Result},
    options::{LoopsName, Options, SamplerName},
};
use crm_core::{Family, GammaMixture};
use graphex_io::Argument;
use std::{fmt, str::FromStr};

#[derive(Clone)]
enum Recipe {
    Builtin(Make),
    Own(AnyFamily),
    /// A model for each side of a two-mode network.
    Sides(Box<[NamedModel; 2]>),
}

/// What joins the names of two sides' models.
const JOINT: char = '+';

/// Whether this names a model for each side.
pub(crate) fn names_two_sides(name: &str) -> bool {
    name.contains(JOINT)
}

/// A model's name becomes that of a folder and of figures' files.
pub(crate) fn check_model_name(name: &str) -> Result<(), String> {
    name.splitn(2, JOINT).try_for_each(check_family_name)
}

fn check_family_name(name: &str) -> Result<(), String> {
    let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_';
    if (1..=64).contains(&name.len()) && name.bytes().all(is_plain) {
        return Ok(());
    }
    Err(format!("{name:?} cannot name a model: use 1 to 64 of a to z, 0 to 9 and _"))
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
        Self::own(name, AnyFamily::new(family))
    }

    /// As [`new`](Self::new), for a family that [`Hmc`](crate::SamplerName::Hmc) can fit too.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_hmc(
        name: &str,
        family: impl Family<Crm: GammaMixture + Send> + Send + 'static,
    ) -> Result<Self> {
        Self::own(name, AnyFamily::with_hmc(family, &[]))
    }

    fn own(name: &str, family: AnyFamily) -> Result<Self> {
        check_family_name(name).map_err(Error::Usage)?;
        if Self::place_of(name).is_some() {
            return Err(Error::Usage(format!(
                "`{name}` is a built-in model; give yours another name"
            )));
        }
        let model =
            Self { name: name.into(), title: name.into(), about: "", recipe: Recipe::Own(family) };
        StoredSide::new(&model.family(None)?).family().map_err(Error::Usage)?;
        Ok(model)
    }

    /// The model of a two-mode network that has another family on each side. Its name joins theirs,
    /// as in `mgg+ggp`, and built-in ones can be parsed from that.
    ///
    /// # Errors
    /// Either is already such a pair.
    pub fn two_mode(first: Self, second: Self) -> Result<Self> {
        let name = format!("{first}{JOINT}{second}");
        check_model_name(&name).map_err(Error::Usage)?;
        let title = format!("{} and {}", first.title, second.title);
        Ok(Self { name, title, about: "", recipe: Recipe::Sides(Box::new([first, second])) })
    }

    /// The model of this name, whose families are built in or among those `given`.
    fn find(name: &str, given: &[Self]) -> Option<Self> {
        let whole = given.iter().cloned().chain(Self::builtins()).find(|model| model.name == name);
        whole.or_else(|| {
            let (first, second) = name.split_once(JOINT)?;
            Self::two_mode(Self::find(first, given)?, Self::find(second, given)?).ok()
        })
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
        match &self.recipe {
            Recipe::Sides(sides) => sides.iter().any(Self::has_ladder),
            recipe => matches!(recipe, Recipe::Builtin(Make::OnLadder(_))),
        }
    }

    /// Where a built-in model is in their list.
    pub(crate) fn place_of(name: &str) -> Option<usize> {
        BUILTINS.iter().position(|builtin| builtin.name == name)
    }

    /// The family on this ladder, which it must have if and only if it [needs one](Self::has_ladder).
    pub(super) fn family(&self, ladder: Option<&StoredLadder>) -> Result<AnyFamily> {
        match (&self.recipe, ladder) {
            (Recipe::Sides(_), _) => Err(Error::Usage(format!(
                "the model {self} has a family for each side, so it is only for two-mode networks"
            ))),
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

    fn families(&self, structure: Structure, ladders: &[StoredLadder]) -> Result<Vec<AnyFamily>> {
        let of_side = |side| match &self.recipe {
            Recipe::Sides(sides) if structure.sides.len() == 2 => {
                let model: &Self = &sides[side];
                model.family(ladders.get(side).filter(|_| model.has_ladder()))
            }
            _ => self.family(ladders.get(side)),
        };
        (0..structure.sides.len()).map(of_side).collect()
    }

    /// The model for a new fit, once its priors are known to suit the family and the sampler.
    pub(crate) fn specify(
        &self,
        structure: Structure,
        ladders: Vec<StoredLadder>,
        options: &Options,
    ) -> Result<ModelSpec> {
        let families = self.families(structure, &ladders)?;
        let parameters: Vec<_> = families.iter().flat_map(Family::parameters).copied().collect();
        let priors =
            priors::resolve(&self.name, (structure.model)(&families), &parameters, options)?;
        let names = [&*self.name, &self.title];
        let spec = ModelSpec::new(names, structure, families, ladders, priors, options.loops)
            .map_err(Error::usage)?;
        if Self::find(&self.name, &[]).is_some() {
            spec.check_fixed_values()?;
        }
        if options.sampler == SamplerName::Hmc {
            spec.check_hmc()?;
        }
        Ok(spec)
    }

    /// The model of a stored fit. It has no members unless its name is built in or among those `given`.
    /// Format 1 stores no `family`, since its models are built in.
    pub(crate) fn restore(
        name: &str,
        given: &[Self],
        structure: Structure,
        family: Option<&StoredFamily>,
        ladders: Vec<StoredLadder>,
        priors: Priors,
        loops: LoopsName,
    ) -> Result<ModelSpec, String> {
        check_model_name(name)?;
        let stored = family.filter(|family| family.sides.len() == structure.sides.len());
        let known = Self::find(name, given);
        let (title, families) = match (&known, stored) {
            (Some(model), _) => {
                (&model.title, model.families_as_stored(structure, &ladders, stored)?)
            }
            (None, Some(StoredFamily { title, sides })) => {
                (title, sides.iter().map(StoredSide::family).collect::<Result<_, _>>()?)
            }
            (None, None) => return Err("it does not describe its model".into()),
        };
        ModelSpec::new([name, title], structure, families, ladders, priors, loops)
            .map_err(|error| error.to_string())
    }

    fn families_as_stored(
        &self,
        structure: Structure,
        ladders: &[StoredLadder],
        stored: Option<&StoredFamily>,
    ) -> Result<Vec<AnyFamily>, String> {
        let mut families = self.families(structure, ladders).map_err(|error| error.to_string())?;
        for (stored, own) in stored.iter().flat_map(|family| &family.sides).zip(&mut families) {
            if stored.parameters != StoredSide::new(own).parameters {
                return Err(format!(
                    "its model `{self}` has other parameters than the family of that name"
                ));
            }
            own.reported_degrees.clone_from(&stored.reported_degrees);
        }
        Ok(families)
    }

    /// Refuses the options that would suit no data of this structure.
    pub(crate) fn check(&self, structure: Structure, options: &Options) -> Result {
        if names_two_sides(&self.name) && structure.sides.len() != 2 {
            return self.family(None).map(drop);
        }
        match (&options.ladder, self.has_ladder()) {
            (Some(_), false) => Err(self.has_no_ladder()),
            (Some(typed), true) => ladder::parse(typed).map(drop),
            (None, true) => Ok(()),
            (None, false) => self.specify(structure, Vec::new(), options).map(drop),
        }
    }

    fn has_no_ladder(&self) -> Error {
        let option = Argument::named("ladder");
        Error::Usage(format!("{option} is for the flexible model; the model {self} has none"))
    }
}

impl FromStr for NamedModel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::find(name, &[]).ok_or_else(|| {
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
