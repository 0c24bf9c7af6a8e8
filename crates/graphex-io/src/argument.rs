//! Options as messages name them, in the spelling of the program that shows the message.

use std::{borrow::Cow, fmt, sync::OnceLock};

use crate::error::{Error, escape_controls};

/// An option that a message names or advises, with or without a value.
///
/// It displays as a command-line flag, unless a front end has chosen its own spelling with
/// [`set_spelling`](Self::set_spelling). The Python package does, so that one message says
/// `--header no` on the command line and `header=False` in Python.
///
/// ```
/// use graphex_io::Argument;
///
/// assert_eq!(Argument::named("max-nodes").to_string(), "--max-nodes");
/// assert_eq!(Argument::yes_no("header", false).to_string(), "--header no");
/// assert_eq!(Argument::list("models", ["mgg", "ggp"]).to_string(), "--models mgg,ggp");
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Argument {
    name: Cow<'static, str>,
    value: ArgumentValue,
}

/// The value of an [`Argument`], typed so that each language can write it in its own way.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ArgumentValue {
    /// The option is only named.
    Unspecified,
    /// The option is to be left out.
    Omitted,
    /// A switch that is turned on.
    On,
    /// Yes or no.
    YesNo(bool),
    /// A number, as it is written.
    Number(String),
    /// A word, such as a format's name.
    Text(Cow<'static, str>),
    /// Text from the data, which a message always shows in quotes.
    Label(String),
    /// Several words or labels.
    List(Vec<String>),
}

static SPELLING: OnceLock<fn(&Argument) -> String> = OnceLock::new();

impl Argument {
    pub(crate) const fn new(name: &'static str, value: ArgumentValue) -> Self {
        Self { name: Cow::Borrowed(name), value }
    }

    /// The option itself. `name` is its flag without the dashes in front, such as `max-nodes`.
    pub const fn named(name: &'static str) -> Self {
        Self::new(name, ArgumentValue::Unspecified)
    }

    /// Advice to leave the option out.
    pub const fn omitted(name: &'static str) -> Self {
        Self::new(name, ArgumentValue::Omitted)
    }

    /// A switch that is turned on.
    pub const fn switch(name: &'static str) -> Self {
        Self::new(name, ArgumentValue::On)
    }

    /// An option set to yes or no.
    pub const fn yes_no(name: &'static str, value: bool) -> Self {
        Self::new(name, ArgumentValue::YesNo(value))
    }

    /// An option set to a number.
    pub fn number(name: &'static str, value: impl fmt::Display) -> Self {
        Self::new(name, ArgumentValue::Number(value.to_string()))
    }

    /// An option set to a word.
    pub fn text(name: &'static str, value: impl fmt::Display) -> Self {
        Self::new(name, ArgumentValue::Text(value.to_string().into()))
    }

    /// An option set to text from the data, which is shown in quotes.
    pub fn label(name: &'static str, value: impl fmt::Display) -> Self {
        Self::new(name, ArgumentValue::Label(value.to_string()))
    }

    /// An option set to several words or labels.
    pub fn list(name: &'static str, items: impl IntoIterator<Item = impl fmt::Display>) -> Self {
        Self::new(name, ArgumentValue::List(items.into_iter().map(|x| x.to_string()).collect()))
    }

    /// The option's flag without the dashes in front.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its value.
    pub fn value(&self) -> &ArgumentValue {
        &self.value
    }

    /// The same option with another value.
    pub(crate) fn with_value(&self, value: ArgumentValue) -> Self {
        Self { name: self.name.clone(), value }
    }

    pub(crate) fn is_omitted(&self) -> bool {
        self.value == ArgumentValue::Omitted
    }

    /// The word that follows the flag on a command line, before any quoting for a shell. A list
    /// is a row of CSV.
    pub fn flag_value(&self) -> Option<String> {
        let cell = |item: &String| match item.contains([',', '"'])
            || item.trim() != item
            || item.is_empty()
        {
            true => format!("\"{}\"", item.replace('"', "\"\"")),
            false => item.clone(),
        };
        match &self.value {
            ArgumentValue::Unspecified | ArgumentValue::Omitted | ArgumentValue::On => None,
            ArgumentValue::YesNo(value) => Some(if *value { "yes" } else { "no" }.into()),
            ArgumentValue::Number(text) | ArgumentValue::Label(text) => Some(text.clone()),
            ArgumentValue::Text(text) => Some(text.to_string()),
            ArgumentValue::List(items) => Some(Vec::from_iter(items.iter().map(cell)).join(",")),
        }
    }

    /// The items of a list that is written as a row of CSV, as [`flag_value`](Self::flag_value) does.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if a quote is not closed.
    #[doc(hidden)]
    pub fn split_list(text: &str) -> Result<Vec<String>, Error> {
        let (mut items, mut is_quoted) = (Vec::new(), false);
        let ends_item = |c| {
            is_quoted ^= c == '"';
            c == ',' && !is_quoted
        };
        for item in text.split(ends_item).map(str::trim) {
            let inner = item.strip_prefix('"').map(|rest| rest.strip_suffix('"'));
            items.push(match inner {
                Some(Some(inner)) => inner.replace("\"\"", "\""),
                Some(None) => {
                    let expected = "a list with its quotes closed";
                    return Err(Error::InvalidOption { value: text.into(), expected });
                }
                None => item.into(),
            });
        }
        Ok(items)
    }

    /// The command line's spelling, whichever the front end has chosen.
    pub fn to_flag(&self) -> String {
        match (&self.value, self.flag_value()) {
            (ArgumentValue::Label(label), _) => format!("--{} {label:?}", self.name),
            (ArgumentValue::List(_), Some(list)) if list.contains([' ', '"']) => {
                format!("--{} '{}'", self.name, list.replace('\'', "'\\''"))
            }
            (_, Some(value)) => format!("--{} {value}", self.name),
            (_, None) => format!("--{}", self.name),
        }
    }

    /// Chooses how every later message in this process spells options. A binding to another
    /// language calls this when it loads. Only the first call counts.
    pub fn set_spelling(spell: fn(&Self) -> String) {
        SPELLING.get_or_init(|| spell);
    }
}

/// Several options, for a sentence. A long list of values is left to the advice itself.
pub(crate) fn join(arguments: &[Argument]) -> String {
    let spell = |argument: &Argument| match argument.to_flag().len() {
        161.. => argument.with_value(ArgumentValue::Unspecified).to_string(),
        _ => argument.to_string(),
    };
    Vec::from_iter(arguments.iter().map(spell)).join(" and ")
}

/// Adds options to `advice`, each in place of any of its name.
pub(crate) fn merge(advice: &mut Vec<Argument>, more: impl IntoIterator<Item = Argument>) {
    for argument in more {
        advice.retain(|earlier| earlier.name != argument.name);
        advice.push(argument);
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = SPELLING.get().map_or_else(|| self.to_flag(), |spell| spell(self));
        f.write_str(&escape_controls(&spelled))
    }
}
