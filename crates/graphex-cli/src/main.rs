//! The `graphex` command.

mod advice;
mod commands;
mod console;
mod error;
mod flags;
mod input;
mod outputs;
mod progress;
mod signals;

use clap::{CommandFactory, FromArgMatches, Parser};
use std::process::ExitCode;

/// Simulate sparse networks from completely random measures, and fit them to real ones.
#[derive(Debug, Parser)]
#[command(name = "graphex", version, max_term_width = 100)]
#[command(after_help = "`-` means standard input or output. Exit status: 0 success, \
    1 bad data or a failed run, 2 bad usage.")]
enum Command {
    /// Draw a graph from a model
    Simulate(Box<commands::Simulate>),
    /// Count a network's nodes, edges, degrees and components
    Stats(commands::Stats),
    /// Divide a network into a p-sample and its complement
    Split(commands::Split),
    /// Draw from a model's posterior, and write the draws, a summary and a report
    Fit(Box<commands::Fit>),
    /// Fit each model to a p-sample, and rank them on the rest
    Compare(Box<commands::Compare>),
    /// Find a network's overlapping communities, and predict its missing links
    Communities(Box<commands::Communities>),
    /// Forecast the new species or variants in a larger sample, with no model to choose
    Forecast(Box<commands::Forecast>),
    /// Fit a model to species counts, and predict the species not yet seen
    Species(Box<commands::Species>),
    /// Write the summary and report again from stored draws, merging chains that were run apart
    Report(commands::Report),
}

fn run() -> error::Result {
    signals::survive_file_size_limit()?;
    let matches = Command::command().get_matches();
    advice::remember(&Command::command(), &matches);
    let typed = || matches.subcommand().map(|(_, matches)| input::typed_arguments(matches));
    match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Command::Simulate(command) => command.run(),
        Command::Stats(command) => command.run(),
        Command::Split(command) => command.run(),
        Command::Fit(command) => command.run(typed()),
        Command::Compare(command) => command.run(typed()),
        Command::Communities(command) => command.run(),
        Command::Forecast(command) => command.run(),
        Command::Species(command) => command.run(typed()),
        Command::Report(command) => command.run(),
    }
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::note(format_args!("error: {error}"));
            advice::Adviser::after_error().advise(&error.advice());
            error.exit_code()
        }
    }
}
