//! The page's elements. Every argument is plain text, and is escaped here.

use crate::{
    number::counted,
    plot::{
        Panel,
        markup::{escape, symbol},
    },
    summary::{
        table::Table,
        verdict::{Finding, Tone},
    },
};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// What a `data:` address in a single-quoted attribute cannot hold as it is.
const UNSAFE: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'&').add(b'\'').add(b'<').add(b'>');

#[derive(Debug)]
pub(super) struct Page(String);

impl Page {
    pub(super) fn new(title: &str, lead: &str) -> Self {
        let (title, lead, style) = (escape(title), escape(lead), include_str!("report.css"));
        Self(format!(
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
<p class="lead">{lead}</p>
"#
        ))
    }

    pub(super) fn verdict(&mut self, findings: &[Finding], warnings: &[String]) {
        self.0 += "<ul class=\"verdict\">\n";
        for Finding { tone, headline, detail } in findings {
            let class = match tone {
                Tone::Good => "good",
                Tone::Bad => "bad",
                Tone::Neutral => "neutral",
            };
            self.0 += &format!(
                "<li class=\"{class}\"><b>{}</b> {}</li>\n",
                escape(headline),
                escape(detail)
            );
        }
        if warnings.is_empty() {
            self.0 += "<li class=\"good\"><b>No warnings.</b></li>\n";
        } else {
            let items: String =
                warnings.iter().map(|text| format!("<li>{}</li>\n", escape(text))).collect();
            let count = counted(warnings.len(), "warning");
            self.0 += &format!("<li class=\"bad\"><b>{count}:</b>\n<ul>\n{items}</ul></li>\n");
        }
        self.0 += "</ul>\n";
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.0 += &format!("<h2>{}</h2>\n", escape(text));
    }

    pub(super) fn subheading(&mut self, text: &str) {
        self.0 += &format!("<h3>{}</h3>\n", escape(text));
    }

    pub(super) fn note(&mut self, text: &str) {
        self.0 += &format!("<p class=\"note\">{}</p>\n", escape(text));
    }

    pub(super) fn table(&mut self, table: &Table) {
        self.0 += "<div class=\"scroll\" tabindex=\"0\"><table>\n";
        for (k, row) in table.iter().enumerate() {
            let cell = |text: &String| match text.as_str() {
                _ if k == 0 => format!("<th scope=\"col\">{}</th>", escape(text)),
                "fails" => "<td class=\"fails\">fails</td>".into(),
                _ => format!("<td>{}</td>", escape(text)),
            };
            let cells: String = row[1..].iter().map(cell).collect();
            self.0 +=
                &format!("<tr><th scope=\"row\">{}</th>{cells}</tr>\n", escape(symbol(&row[0])));
        }
        self.0 += "</table></div>\n";
    }

    pub(super) fn definitions(&mut self, entries: &[(String, String)]) {
        let entry = |(term, text): &(String, String)| {
            format!("<dt>{}</dt><dd>{}</dd>\n", escape(term), escape(text))
        };
        self.0 += &format!("<dl>\n{}</dl>\n", entries.iter().map(entry).collect::<String>());
    }

    /// Panels in rows of up to `columns`, each with a link that saves it.
    pub(super) fn figure(&mut self, columns: usize, panels: &[Panel], caption: &str) {
        self.0 += &format!("<figure><div class=\"panels of-{columns}\">\n");
        for Panel { name, svg } in panels {
            let address = utf8_percent_encode(svg, UNSAFE);
            self.0 += &format!(
                "<div>{svg}<a download=\"{}.svg\" href='data:image/svg+xml,{address}'>Save as SVG</a></div>\n",
                escape(name)
            );
        }
        self.0 += &format!("</div><figcaption>{}</figcaption></figure>\n", escape(caption));
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</body>\n</html>\n"
    }
}
