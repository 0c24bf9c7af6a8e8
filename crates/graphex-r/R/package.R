#' Completely random measures, sparse networks and unseen species
#'
#' A completely random measure (CRM) is a random set of weights, such as the sociabilities of people
#' or the abundances of species. This package simulates them, and fits the models that they give.
#'
#' | Question | Function |
#' |---|---|
#' | Is my network sparse, and does a model reproduce it? | [fit_network()] |
#' | Which model predicts it best? | [compare_models()] |
#' | How many species are still unseen? | [forecast_species()], or [fit_species()] for one model |
#' | Who belongs together, and which links are missing? | [find_communities()] |
#' | What does a CRM look like? | [mgg()], [psi()], [ferguson_klass()], [simulate_network()] |
#' | Can I use a CRM of my own? | [crm_from_ln_intensity()], [crm_family()] |
#'
#' @section Seeds:
#' A function with a `seed` gives the draws that the `graphex` command gives for that seed. Without
#' one it takes its seed from R's generator, so [set.seed()] governs it.
#'
#' @section Conditions:
#' Every error has the class `crmgraphex_error`, and one of `crmgraphex_value_error` (a bad argument
#' or bad data), `crmgraphex_file_error`, `crmgraphex_exists_error` (a folder that already holds a
#' result) and `crmgraphex_interrupted_error`. Warnings have the class `crmgraphex_warning`. An
#' error in a function of your own is raised as itself.
#'
#' @useDynLib crmgraphex, .registration = TRUE, .fixes = "c_"
#' @importFrom stats predict
"_PACKAGE"
