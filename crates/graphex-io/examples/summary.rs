//! Prints what a network file holds: `cargo run -p graphex-io --example summary -- FILE`.

use std::process::ExitCode;

use graphex_io::Reader;

fn main() -> ExitCode {
    let result = match std::env::args_os().nth(1) {
        Some(path) => Reader::new().read_path(path),
        None => Reader::new().read(std::io::stdin().lock()),
    };
    let network = match result {
        Ok(network) => network,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };
    eprintln!("{}", network.report);
    for warning in &network.report.warnings {
        eprintln!("warning: {warning}");
    }
    println!("{:?}", network.graph.stats());
    for (label, degree) in network.labels.iter().zip(network.graph.degrees()).take(10) {
        println!("{label:?} has degree {degree}");
    }
    ExitCode::SUCCESS
}
