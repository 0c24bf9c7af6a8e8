//! The report.

use super::{CommunityFit, text};
use crate::{
    html::{
        page::Page,
        provenance::{of_source, priors},
    },
    model::NamedModel,
    number::{counted, grouped, significant},
    options::LoopsName,
    plot::{Style, adjacency, community_map, degrees},
    summary::{CommunityRow, CommunitySummary, Kind},
    text::tables::estimates_with_diagnostics,
    text_table::{TextRow, TextTable},
};
use graphex_communities::{Link, Memberships};

/// The report lists this many communities, and this many absent links.
const COMMUNITIES: usize = 60;
const LINKS: usize = 20;

pub(super) fn page(fit: &CommunityFit) -> Page {
    let summary = fit.summary();
    let mut page = opening(summary);
    page.heading("Communities");
    figures(&mut page, fit);
    community_table(&mut page, summary);
    page.subheading("The leading nodes of each, by their edges in it");
    let leaders = summary.communities.iter().take(COMMUNITIES).map(|row| {
        let labels = row.leading_nodes.iter().map(|label| text::shortened(label, 60));
        (row.community.to_string(), Vec::from_iter(labels).join(" · "))
    });
    page.definitions(&Vec::from_iter(leaders));
    links(&mut page, fit);
    check(&mut page, fit);
    page.heading("Parameters");
    page.table(&estimates_with_diagnostics(&summary.parameters));
    page.note(
        "The concentration says how far communities overlap: near 0 each node has one, and above 1 most \
         have several. The background is the share of the edges that ignore them. The other rows are of the \
         degrees. Chains in different modes give rough intervals, which R-hat shows.",
    );
    settings(&mut page, fit);
    page
}

impl CommunitySummary {
    /// The verdict and the tables as an HTML fragment with no styles, for a notebook.
    pub fn to_html(&self) -> String {
        let mut page = opening(self);
        community_table(&mut page, self);
        let tables = [text::holdout_table(self), text::predictive_table(self)];
        tables.iter().flatten().for_each(|table| page.table(table));
        page.fragment()
    }
}

fn opening(summary: &CommunitySummary) -> Page {
    let mut page = Page::new(&text::heading(summary), &text::lead(summary));
    page.verdict(&summary.verdict(), &summary.warnings);
    page
}

fn figures(page: &mut Page, fit: &CommunityFit) {
    let (rows, memberships) = (&fit.summary().communities, fit.memberships());
    let (matrix, per_cell) = adjacency::matrix(fit.graph(), memberships);
    let cells = match per_cell {
        1 => "A filled cell is an edge.".into(),
        nodes => format!(
            "Each row and column holds about {} nodes, and darker cells have more edges, on a log scale.",
            grouped(nodes as u64)
        ),
    };
    let caption = format!(
        "The adjacency matrix, with each node in the community of its largest share. Communities with many \
         edges between them are neighbours, and within each the nodes go from high degree to low. {cells}"
    );
    page.figure(1, &[matrix], &caption);
    if rows.len() > 1 {
        let circle = |row: &CommunityRow| {
            let leader = text::shortened(row.leading_nodes.first().map_or("", String::as_str), 18);
            community_map::Circle {
                members: row.size,
                is_unstable: row.stable == Some(false),
                // A bare number would be taken for a count.
                leader: if leader.parse::<f64>().is_ok() {
                    format!("node {leader}")
                } else {
                    leader
                },
            }
        };
        let circles: Vec<_> = rows.iter().take(community_map::MOST).map(circle).collect();
        let which = match circles.len() < rows.len() {
            true => format!("The {} largest communities", circles.len()),
            false => "The communities".into(),
        };
        let caption = format!(
            "{which}, each with its leading node. A circle's area grows with its members, and a dashed one is \
             not stable. A line joins two that have members in common, and is wider the more they have. \
             Those that overlap, or have many edges between them, are drawn near each other."
        );
        page.figure(1, &[community_map::map(&circles, fit.graph(), memberships)], &caption);
    }
}

fn community_table(page: &mut Page, summary: &CommunitySummary) {
    let (table, more) = text::community_table(summary, COMMUNITIES);
    page.table(&table);
    page.note(&format!(
        "A node is a member of the community of its largest share, and of any other with a share of at least \
         {}. Agreement is the mean Jaccard index between a community's members in one chain and the most \
         similar community in each other chain. {}",
        Memberships::MEMBER_SHARE,
        more.unwrap_or_default()
    ));
}

fn links(page: &mut Page, fit: &CommunityFit) {
    let summary = fit.summary();
    if summary.holdout.is_some() || fit.top_links().is_some() {
        page.heading("Missing links");
    }
    if let Some((table, holdout)) = text::holdout_table(summary).zip(summary.holdout) {
        page.table(&table);
        page.note(&format!(
            "A second fit left out a fraction {} of the edges. Those whose nodes both kept an edge, {} in all, \
             were ranked among {}. A guess would have an AUC of 0.5, and an average precision of 0.09.",
            holdout.fraction,
            grouped(holdout.edges as u64),
            counted(holdout.absent_pairs, "absent pair")
        ));
    }
    if let Some(best) = fit.top_links() {
        let row = |(place, link): (usize, &Link)| {
            let [a, b] = link.ends.map(|node| text::shortened(&fit.label(node), 40));
            TextRow::new(place.to_string(), [a, b, significant(link.probability, 3)])
        };
        page.subheading("The likeliest absent links");
        page.table(&TextTable::new(
            &["", "node", "node", "probability"],
            (1..=LINKS).zip(best).map(row),
        ));
        page.note("The probability is that of a link in another network on the same nodes.");
    }
}

fn check(page: &mut Page, fit: &CommunityFit) {
    let summary = fit.summary();
    let Some((predictive, table)) =
        summary.predictive.as_ref().zip(text::predictive_table(summary))
    else {
        return;
    };
    page.heading("Predictive check");
    page.table(&table);
    page.note(&format!(
        "The network beside {} with new nodes and new shares. Transitivity is the share of the paths of two \
         edges whose ends are also joined. Real networks often have more of it than communities explain.",
        counted(predictive.drawn(), "simulated graph")
    ));
    let name = &summary.settings.model;
    let style = Style::new(name, &summary.title, NamedModel::place_of(name).unwrap_or(0));
    let bands =
        Vec::from_iter(predictive.check.iter().map(|check| (&style, check.degrees.clone())));
    let figure =
        degrees::distribution(&fit.graph().into(), &bands, &Kind::Network.info().words, None);
    page.figure(
        1,
        &[figure],
        "The degree distribution, over the median and 95% band of those graphs.",
    );
}

fn settings(page: &mut Page, fit: &CommunityFit) {
    let summary = fit.summary();
    let settings = &summary.settings;
    let priors = priors(&fit.stored.record.family, settings);
    let number = match (summary.k, summary.max_k) {
        (Some(k), _) => format!("fixed at {k}"),
        (None, cap) => format!("learnt, up to {}", cap.unwrap_or_default()),
    };
    let thin = settings.thin.map(|thin| format!(", {} per draw", counted(thin, "sweep")));
    let (warmup, draws) = (settings.warmup, counted(settings.draws, "draw"));
    let entries = [
        ("Communities", number),
        ("Degrees", format!("{}, with the priors {priors}", summary.title)),
        ("Loops", if settings.loops == LoopsName::Model { "modelled" } else { "ignored" }.into()),
        (
            "Sampler",
            format!("{warmup} warm-up steps and {draws} per chain{}", thin.unwrap_or_default()),
        ),
        ("Seed", summary.seed.to_string()),
        ("Program", format!("graphex {}", summary.program_version)),
    ];
    of_source(page, &summary.input, &entries.map(|(term, text)| (term.to_owned(), text)));
}
