//! The HTML report: one file, with no script and no link to anything else.

use streetlink_study::store::MARK;

use crate::alternatives::RECOMMENDED;
use crate::document::{Block, Document, KICKER};
use crate::svg::escape;
use crate::tables::{Row, Table};

/// A cell with more letters may be broken over lines.
const LONG_CELL: usize = 30;

pub(crate) fn render(document: &Document) -> String {
    let (title, footer, style) = (escape(&document.title), escape(&document.footer), include_str!("report.css"));
    let body = document.blocks.iter().map(block).collect::<Vec<_>>().join("\n");
    format!(
        r#"<!doctype html>
<html lang="en" data-kind="{MARK}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · Streetlink report</title>
<style>{style}</style>
</head>
<body>
<main>
<p class="kicker">{KICKER}</p>
<h1>{title}</h1>
{body}
<footer>{footer}</footer>
</main>
</body>
</html>
"#
    )
}

fn each(texts: &[String], open: &str, close: &str) -> String {
    texts.iter().map(|text| format!("{open}{}{close}", escape(text))).collect()
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(text) => format!("<h2>{text}</h2>"),
        Block::Findings(texts) => format!(r#"<section class="findings">{}</section>"#, each(texts, "<p>", "</p>")),
        Block::Warnings(texts) => {
            format!(r#"<section class="warnings">{}</section>"#, each(texts, "<p><b>Warning:</b> ", "</p>"))
        }
        Block::Note(text) => format!(r#"<p class="note">{}</p>"#, escape(text)),
        Block::Bullets(texts) => format!("<ul>{}</ul>", each(texts, "<li>", "</li>")),
        Block::Table(content) => table(content),
        Block::Figure(label, svg) => format!("<figure>{}</figure>", svg.inline(label)),
        Block::Text(text) => format!("<p>{}</p>", escape(text)),
        Block::Attachment(name, text) => {
            let encoded = |byte: u8| {
                if byte.is_ascii_alphanumeric() { char::from(byte).to_string() } else { format!("%{byte:02X}") }
            };
            format!(
                r#"<p><a download="{name}" href="data:text/plain;charset=utf-8,{}">Save {name}</a></p>"#,
                text.bytes().map(encoded).collect::<String>()
            )
        }
        Block::PageBreak => "<hr>".to_owned(),
        Block::Folded(title, tables) => {
            format!("<details><summary>{title}</summary>{}</details>", tables.iter().map(table).collect::<String>())
        }
    }
}

fn table(table: &Table) -> String {
    let row = |row: &Row| {
        let help = if row.help.is_empty() { String::new() } else { format!("<small>{}</small>", escape(row.help)) };
        let cell = |text: &String| {
            format!(
                "<td{}>{}</td>",
                if text.chars().count() > LONG_CELL { r#" class="long""# } else { "" },
                escape(text)
            )
        };
        format!(
            "<tr{}><th scope=\"row\">{}{help}</th>{}</tr>\n",
            if row.help == RECOMMENDED { r#" class="recommended""# } else { "" },
            escape(&row.label),
            row.cells.iter().map(cell).collect::<String>()
        )
    };
    let (head, rows) =
        (each(&table.columns, r#"<th scope="col">"#, "</th>"), table.rows.iter().map(row).collect::<String>());
    format!("<div class=\"scroll\"><table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>")
}
