//! `graphex communities`, with its defaults and its report.

use crate::{
    Outcome,
    command::{run, today},
    data_path,
    pass::generator,
};
use crm_mgg::GeneralizedGamma;
use graphex::{Communities, Graph, Simulator};
use std::path::Path;

const GOWALLA: &str = "download.tsv.loc-gowalla_edges.tar.bz2";

/// Finds this many communities, prints the figures, and returns the time.
fn seconds(file: &Path, k: &str) -> Outcome<f64> {
    let found = run(&today()?, "communities", file, &["-k", k])?;
    let (edges, agreement) = (&found.summary["edges"], &found.summary["agreement"]);
    println!(
        "{edges} edges, K = {k}: {:.1} s, {:.0} MB, agreement {agreement}",
        found.seconds, found.megabytes
    );
    Ok(found.seconds)
}

pub(crate) fn against_a_fit() -> Outcome {
    for (name, k) in [("groups/polblogs.edges", "2"), (GOWALLA, "100")] {
        let file = data_path(name)?;
        let fit = run(&today()?, "fit", &file, &[])?.seconds;
        println!("{name}: {:.1} times its fit of {fit:.1} s", seconds(&file, k)? / fit);
    }
    Ok(())
}

pub(crate) fn many() -> Outcome {
    let file = data_path(GOWALLA)?;
    let few = seconds(&file, "100")?;
    println!("ten times the communities: {:.1} times the time", seconds(&file, "1000")? / few);
    Ok(())
}

/// Both graphs have over 100,000 edges, so that both take one sweep for a draw.
pub(crate) fn scaling() -> Outcome {
    let time = |edges: f64| {
        let crm = GeneralizedGamma::new(0.2, 4.0, edges.sqrt() * 4_f64.powf(0.8))?;
        let law = Communities::new(&[0.01; 20], 0.05)?;
        let graph = Graph::from(
            Simulator::new().communities(&crm, &law, &mut generator())?.simulation.graph,
        );
        let file = tempfile::NamedTempFile::new()?;
        graphex_io::Writer::new(&graph).write_edge_list(&file)?;
        Outcome::Ok((graph.edge_count() as f64, seconds(file.path(), "20")?))
    };
    let (small, large) = (time(1.7e5)?, time(1.7e6)?);
    println!("{:.1} times the edges: {:.1} times the time", large.0 / small.0, large.1 / small.1);
    Ok(())
}
