/// Why a model could not be set up, fitted or used to predict.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The graph has nothing to fit.
    #[error("the graph has no edges: a fit needs at least one that is not an ignored loop")]
    EmptyGraph,
    /// The family has no parameter of this name.
    #[error("the model has no parameter `{name}`: it has {known}")]
    UnknownParameter {
        /// The name given.
        name: String,
        /// The family's parameters.
        known: String,
    },
    /// A family's parameter is declared or used in a way that the samplers cannot honour.
    #[error("the parameter `{name}` cannot be used so: {rule}")]
    Parameter {
        /// Its name.
        name: &'static str,
        /// What must hold.
        rule: &'static str,
    },
    /// The model is of another kind of data.
    #[error("the model is one of {model}, and cannot be used for {data}")]
    Kind {
        /// What the model is of.
        model: &'static str,
        /// What it was used for.
        data: &'static str,
    },
    /// A prior is malformed, or does not suit its parameter.
    #[error("the prior `{prior}` is not valid: {rule}")]
    Prior {
        /// The prior as text.
        prior: String,
        /// What it must satisfy.
        rule: &'static str,
    },
    /// A setting or a count is out of range.
    #[error("{name} = {value} is not valid: it must be from {least} to {most}")]
    Setting {
        /// What was set.
        name: &'static str,
        /// The value given.
        value: usize,
        /// The least allowed.
        least: usize,
        /// The most allowed.
        most: usize,
    },
    /// A traced node has no weight in the model.
    #[error("node {node} cannot be traced: it has no edge in the graph")]
    NotTraceable {
        /// Its index.
        node: usize,
    },
    /// The weights grew until a node's latent number of edges passed 2³¹.
    #[error(
        "a node's latent edge count passed 2^31: the graph does not bound its weights, as when nearly all pairs are joined; give the parameters tighter priors"
    )]
    CountOverflow,
    /// No parameter values were found under which the data have a positive probability.
    #[error(
        "no starting point was found at which the likelihood is positive and can be computed: check the fixed values and the priors"
    )]
    NoStart,
    /// The Hamiltonian sampler was asked to estimate an end of the mixture's interval.
    #[error(
        "the Hamiltonian sampler needs the ends of the index's interval (alpha and tau) fixed; the collapsed sampler can estimate them"
    )]
    MovingInterval,
    /// Stored chains do not belong together, or to this model.
    #[error("the chains cannot be used: {reason}")]
    Chains {
        /// What is wrong with them.
        reason: &'static str,
    },
    /// The caller stopped a prediction.
    #[error("the prediction was cancelled")]
    Cancelled,
    /// Threads could not be started.
    #[error("could not start threads: {reason}")]
    Threads {
        /// The system's message.
        reason: String,
    },
    /// The CRM refused its parameters, or failed.
    #[error(transparent)]
    Crm(#[from] crm_core::Error),
    /// A graph could not be built or simulated.
    #[error(transparent)]
    Graph(#[from] graphex::Error),
}

pub(crate) fn within(
    name: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<usize, Error> {
    if (least..=most).contains(&value) {
        Ok(value)
    } else {
        Err(Error::Setting { name, value, least, most })
    }
}
