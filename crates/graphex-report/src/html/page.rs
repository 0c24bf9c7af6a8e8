//! The page's elements. Every argument is plain text, and is escaped here.

use crate::{
    error::{Error, Result},
    kind::Section,
    number::counted,
    plot::{
        Figure, Style,
        markup::{escape, symbol},
    },
    summary::{Finding, Tone},
    text_table::{TextRow, TextTable},
    warning::Warning,
};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// What a `data:` address in a single-quoted attribute cannot hold as it is.
const UNSAFE: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'&').add(b'\'').add(b'<').add(b'>');

#[derive(Debug)]
pub(crate) struct Page {
    /// Escaped.
    title: String,
    body: String,
    pub figures: Vec<Figure>,
}

impl Page {
    pub(crate) fn new(title: &str, lead: &str) -> Self {
        let body = format!("<p class=\"lead\">{}</p>\n", escape(lead));
        Self { title: escape(title), body, figures: Vec::new() }
    }

    /// As [`findings`](Self::findings), and it says so if there are no warnings.
    pub(crate) fn verdict(&mut self, findings: &[Finding], warnings: &[Warning]) {
        let all_clear = warnings.is_empty().then(|| Finding::new(Tone::Good, "No warnings.", ""));
        self.findings(&[findings, all_clear.as_slice()].concat(), warnings);
    }

    /// A banner for each finding, and one for all the warnings.
    pub(crate) fn findings(&mut self, findings: &[Finding], warnings: &[Warning]) {
        if findings.is_empty() && warnings.is_empty() {
            return;
        }
        self.body += "<ul class=\"verdict\">\n";
        for Finding { tone, headline, detail, command } in findings {
            let class = match tone {
                Tone::Good => "good",
                Tone::Bad => "bad",
                Tone::Neutral => "neutral",
            };
            let command = command
                .iter()
                .map(|command| format!("<pre><code>{}</code></pre>", escape(command)));
            let command: String = command.collect();
            self.body += &format!(
                "<li class=\"{class}\"><b>{}</b> {}{command}</li>\n",
                escape(headline),
                escape(detail)
            );
        }
        if !warnings.is_empty() {
            let items: String = warnings
                .iter()
                .map(|warning| format!("<li>{}</li>\n", escape(&warning.message)))
                .collect();
            let count = counted(warnings.len(), "warning");
            self.body += &format!("<li class=\"bad\"><b>{count}:</b>\n<ul>\n{items}</ul></li>\n");
        }
        self.body += "</ul>\n";
    }

    pub(crate) fn heading(&mut self, text: &str) {
        self.body += &format!("<h2>{}</h2>\n", escape(text));
    }

    pub(crate) fn subheading(&mut self, text: &str) {
        self.body += &format!("<h3>{}</h3>\n", escape(text));
    }

    pub(crate) fn note(&mut self, text: &str) {
        self.body += &format!("<p class=\"note\">{}</p>\n", escape(text));
    }

    pub(crate) fn table(&mut self, table: &TextTable) {
        self.body += "<div class=\"scroll\" tabindex=\"0\"><table>\n";
        let mut add_row = |name: &str, cells: String| {
            self.body +=
                &format!("<tr><th scope=\"row\">{}</th>{cells}</tr>\n", escape(&symbol(name)));
        };
        let titles = table.header[1..]
            .iter()
            .map(|title| format!("<th scope=\"col\">{}</th>", escape(title)));
        add_row(&table.header[0], titles.collect());
        for TextRow { cells, fails } in &table.rows {
            let cell = |k: usize| {
                let class = if *fails && k + 1 == cells.len() { " class=\"fails\"" } else { "" };
                format!("<td{class}>{}</td>", escape(&cells[k]))
            };
            add_row(&cells[0], (1..cells.len()).map(cell).collect());
        }
        self.body += "</table></div>\n";
    }

    /// The section of a kind of data, with its figures in a model's style.
    pub(crate) fn section(&mut self, section: &Section, style: &Style) {
        self.heading(section.heading);
        self.table(&section.table);
        match &(section.figures)(style)[..] {
            [] => self.note(&section.caption),
            figures => self.figure(figures.len(), figures, &section.caption),
        }
    }

    pub(crate) fn definitions(&mut self, entries: &[(String, String)]) {
        let entry = |(term, text): &(String, String)| {
            format!("<dt>{}</dt><dd>{}</dd>\n", escape(term), escape(text))
        };
        self.body += &format!("<dl>\n{}</dl>\n", entries.iter().map(entry).collect::<String>());
    }

    /// Panels in rows of up to `columns`, each with a link that saves it.
    pub(crate) fn figure(&mut self, columns: usize, panels: &[Figure], caption: &str) {
        self.body += &format!("<figure><div class=\"panels of-{columns}\">\n");
        for Figure { name, svg } in panels {
            let address = utf8_percent_encode(svg, UNSAFE);
            self.body += &format!(
                "<div>{svg}<a download=\"{}.svg\" href='data:image/svg+xml,{address}'>Save as SVG</a></div>\n",
                escape(name)
            );
        }
        self.body += &format!("</div><figcaption>{}</figcaption></figure>\n", escape(caption));
        self.figures.extend_from_slice(panels);
    }

    pub(crate) fn finish(self) -> String {
        let (Self { title, body, .. }, style) = (self, include_str!("report.css"));
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
{body}</body>
</html>
"#
        )
    }

    /// The page as part of another, whose styles it takes.
    pub(crate) fn fragment(self) -> String {
        format!("<div class=\"graphex\">\n<h3>{}</h3>\n{}</div>\n", self.title, self.body)
    }

    pub(crate) fn into_figure(self, name: &str) -> Result<String> {
        let known = self.figures.iter().map(|figure| &*figure.name).collect::<Vec<_>>().join(", ");
        let found = self.figures.into_iter().find(|figure| figure.name == name);
        let missing =
            || Error::Usage(format!("there is no figure `{name}`: the figures are {known}"));
        found.map(|figure| figure.svg).ok_or_else(missing)
    }
}
