//! The user's pages of docs/, as one text file for an 80-column screen.

use crate::toolchain::root;
use anyhow::{Result, ensure};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use std::fs;

const PAGES: [&str; 12] = [
    "switches",
    "loading",
    "sequences",
    "keys",
    "look",
    "terminals",
    "scroll-back",
    "music",
    "recipes",
    "tiny",
    "moving-over",
    "limits",
];
const WIDTH: usize = 78;
const WIDEST_FIRST_COLUMN: usize = 24;

pub fn dos_text() -> Result<String> {
    let mut text =
        format!("ANSI.COM {} - a resident ANSI console driver\n\n", env!("CARGO_PKG_VERSION"));
    for page in PAGES {
        text += &render(&fs::read_to_string(root().join(format!("docs/{page}.md")))?);
    }
    let unfit = text.lines().find(|line| !line.is_ascii() || line.len() > WIDTH);
    ensure!(unfit.is_none(), "this line does not suit a DOS screen: {unfit:?}");
    Ok(text.replace('\n', "\r\n"))
}

fn render(markdown: &str) -> String {
    let (mut out, mut text) = (String::new(), String::new());
    let mut table: Vec<Vec<String>> = Vec::new();
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        let mut take = || std::mem::take(&mut text);
        match event {
            Event::Text(words) | Event::Code(words) => text += &words,
            Event::End(TagEnd::Image) => drop(take()),
            Event::SoftBreak => text.push(' '),
            Event::End(TagEnd::Heading(level)) => {
                let (title, rule) = (take(), if level == HeadingLevel::H1 { "=" } else { "-" });
                out += &format!("\n{title}\n{}\n\n", rule.repeat(title.len()));
            }
            Event::End(TagEnd::Paragraph) => match take().as_str() {
                "" => {}
                words => out += &(hanging("", words) + "\n"),
            },
            Event::End(TagEnd::Item) => out += &hanging("  * ", &take()),
            Event::End(TagEnd::List(_)) => out.push('\n'),
            Event::End(TagEnd::CodeBlock) => out += &(textwrap::indent(&take(), "    ") + "\n"),
            Event::Start(Tag::TableHead | Tag::TableRow) => table.push(Vec::new()),
            Event::End(TagEnd::TableCell) => {
                table.last_mut().into_iter().for_each(|row| row.push(take()))
            }
            Event::End(TagEnd::Table) => out += &(columns(&std::mem::take(&mut table)) + "\n"),
            _ => {}
        }
    }
    out
}

/// Wraps `text` to the right of `lead`.
fn hanging(lead: &str, text: &str) -> String {
    let indent = " ".repeat(lead.len());
    let options =
        textwrap::Options::new(WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options.initial_indent(lead).subsequent_indent(&indent)) + "\n"
}

/// The last column wraps. A cell too wide for its column gets a line of its own.
fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().map(|row| row[column].len()).filter(|&width| width <= WIDEST_FIRST_COLUMN).max()
    };
    let mut out = String::new();
    for (last, firsts) in rows.iter().filter_map(|row| row.split_last()) {
        let mut lead = "  ".to_owned();
        for (column, cell) in firsts.iter().enumerate() {
            let (width, fits) = (width(column).unwrap_or(0), cell.len() <= WIDEST_FIRST_COLUMN);
            if !fits {
                out += &hanging(&lead, cell);
                lead = " ".repeat(lead.len());
            }
            lead += &format!("{:width$}  ", if fits { cell } else { "" });
        }
        out += &hanging(&lead, last);
    }
    out
}
