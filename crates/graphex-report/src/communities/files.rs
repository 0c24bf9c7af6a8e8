//! The tables of the folder, and the GraphML.

use super::CommunityFit;
use crate::{
    error::Result,
    folder::{
        derived::Derived,
        files::Folder,
        names::{COMMUNITY_TABLES, DRAWS},
    },
    nodes::cell::encode,
    plot::markup::escape,
};
use graphex::Node;
use std::io::{self, Write};

/// The GraphML has a column of shares for each of this many communities.
const SHARE_COLUMNS: usize = 50;

pub(super) fn stage(fit: &CommunityFit, folder: &Folder, derived: &mut Derived) -> Result {
    let [by_node, by_community, for_gephi, scores, top_links] = COMMUNITY_TABLES;
    derived.file(folder, by_node, |output| memberships(fit, output))?;
    derived.file(folder, by_community, |output| communities(fit, output))?;
    derived.file(folder, for_gephi, |output| graphml(fit, output))?;
    derived.file(folder, DRAWS, |output| draws(fit, output))?;
    if let Some((pairs, chances)) = fit.stored.pairs.as_ref().zip(fit.scores.as_ref()) {
        let rows = || pairs.iter().cloned().zip(chances.iter().copied());
        derived.file(folder, scores, |output| links(rows(), output))?;
    }
    if let Some(best) = fit.top_links() {
        let rows =
            || best.iter().map(|link| (link.ends.map(|end| fit.label(end)), link.probability));
        derived.file(folder, top_links, |output| links(rows(), output))?;
    }
    Ok(())
}

fn memberships(fit: &CommunityFit, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "label,community,share,is_member")?;
    fit.memberships().iter().try_for_each(|(node, part)| {
        let (label, share) = (fit.label(node), part.share as f32);
        let is_member = if part.is_member { "TRUE" } else { "FALSE" };
        writeln!(output, "{},{},{share},{is_member}", encode(&label), part.community + 1)
    })
}

fn communities(fit: &CommunityFit, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "community,size,edge_share,agreement,stable,leading_nodes")?;
    fit.summary().communities.iter().try_for_each(|row| {
        let agreement = row.agreement.map_or(String::new(), |agreement| format!("{agreement:.4}"));
        let stable = row.stable.map_or("", |is_stable| if is_stable { "TRUE" } else { "FALSE" });
        let (share, leaders) = (row.edge_share as f32, row.leading_nodes.join("; "));
        writeln!(
            output,
            "{},{},{share},{agreement},{stable},{}",
            row.community,
            row.size,
            encode(&leaders)
        )
    })
}

fn links(
    mut rows: impl Iterator<Item = ([String; 2], f64)>,
    output: &mut dyn Write,
) -> io::Result<()> {
    writeln!(output, "source,target,probability")?;
    rows.try_for_each(|([a, b], chance)| {
        writeln!(output, "{},{},{chance:?}", encode(&a), encode(&b))
    })
}

fn draws(fit: &CommunityFit, output: &mut dyn Write) -> io::Result<()> {
    let columns = &fit.stored.record.draws;
    write!(output, ".chain,.iteration,.draw")?;
    columns.keys().try_for_each(|name| write!(output, ",{name}"))?;
    writeln!(output, ",in_use")?;
    let chains = fit.chains().draws().enumerate();
    let draws =
        chains.flat_map(|(chain, draws)| draws.iter().enumerate().map(move |draw| (chain, draw)));
    for (number, (chain, (iteration, draw))) in (1_u64..).zip(draws) {
        write!(output, "{},{},{number}", chain + 1, iteration + 1)?;
        columns
            .values()
            .try_for_each(|column| write!(output, ",{:?}", column[chain][iteration]))?;
        writeln!(output, ",{}", draw.in_use)?;
    }
    Ok(())
}

/// Labels are the ids too, unless escaping could make two alike.
pub(super) fn graphml(fit: &CommunityFit, output: &mut dyn Write) -> io::Result<()> {
    let labels: Vec<_> = fit.labels().iter().map(|label| escape(&label)).collect();
    let are_ids = !labels.iter().any(|label| label.contains('\\') || label.is_empty());
    let id = |node: usize| if are_ids { labels[node].clone() } else { format!("n{node}") };
    let ids: Vec<_> = (0..labels.len()).map(id).collect();
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(output, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let key =
        |name: &str| format!(r#"  <key id="{name}" for="node" attr.name="{name}" attr.type="#);
    for (name, kind) in
        [("label", "string"), ("community", "int"), ("share", "double"), ("member_of", "string")]
    {
        writeln!(output, r#"{}"{kind}"/>"#, key(name))?;
    }
    for community in 1..=fit.summary().communities.len().min(SHARE_COLUMNS) {
        let key = key(&format!("share_{community}"));
        writeln!(output, r#"{key}"double"><default>0</default></key>"#)?;
    }
    writeln!(output, r#"  <graph edgedefault="undirected">"#)?;
    for ((id, label), node) in ids.iter().zip(&labels).zip((0..).map(Node::new)) {
        write!(output, r#"    <node id="{id}"><data key="label">{label}</data>"#)?;
        let parts =
            fit.memberships().of(node).map(|p| (p.community + 1, p.share as f32, p.is_member));
        if let Some((community, share, _)) = parts.clone().next() {
            write!(
                output,
                r#"<data key="community">{community}</data><data key="share">{share}</data>"#
            )?;
        }
        let all: Vec<_> =
            parts.clone().filter(|part| part.2).map(|part| part.0.to_string()).collect();
        write!(output, r#"<data key="member_of">{}</data>"#, all.join(";"))?;
        for (community, share, _) in parts.filter(|part| part.0 <= SHARE_COLUMNS) {
            write!(output, r#"<data key="share_{community}">{share}</data>"#)?;
        }
        writeln!(output, "</node>")?;
    }
    let loops = fit.graph().loops().iter().map(|&node| [node; 2]);
    for [a, b] in fit.graph().edges().iter().copied().chain(loops) {
        writeln!(output, r#"    <edge source="{}" target="{}"/>"#, ids[a.index()], ids[b.index()])?;
    }
    writeln!(output, "  </graph>\n</graphml>")
}
