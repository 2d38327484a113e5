//! Sets a user's Markdown inside a page. Its headings, lists, tables and code stay; its HTML becomes text.

use super::text::is_web_address;

/// The level of the statement's highest headings, which stand under the page's "Problem".
const TOP_LEVEL: usize = 3;

enum Block<'t> {
    Line(&'t str),
    Code { language: &'t str, lines: Vec<&'t str> },
}

pub(super) fn embedded(statement: &str) -> String {
    let statement = statement.replace("\r\n", "\n").replace(|c: char| c.is_control() && c != '\n' && c != '\t', " ");
    let blocks = blocks(&statement);
    let levels = blocks.iter().filter_map(|block| if let Block::Line(line) = block { level(line) } else { None });
    let highest = levels.min().unwrap_or(TOP_LEVEL);
    let written = |block: &Block| match block {
        Block::Line(line) => match level(line) {
            Some(level) => "#".repeat((level - highest + TOP_LEVEL).min(6)) + &without_markup(&line[level..]),
            None => without_markup(line),
        },
        Block::Code { language, lines } => fenced(language, &lines.join("\n")),
    };
    blocks.iter().map(written).collect::<Vec<_>>().join("\n")
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let (mut lines, mut blocks) = (text.lines(), Vec::new());
    while let Some(line) = lines.next() {
        let start = line.trim_start();
        let Some(mark) = ['`', '~'].into_iter().find(|mark| start.starts_with(&mark.to_string().repeat(3))) else {
            blocks.push(Block::Line(line));
            continue;
        };
        let language = start.trim_start_matches(mark);
        let fence = &start[..start.len() - language.len()];
        let lines = lines.by_ref().take_while(|line| !line.trim_start().starts_with(fence)).collect();
        blocks.push(Block::Code { language: language.trim(), lines });
    }
    blocks
}

/// Code is not escaped, so every reader must see it as code: the fence stands at the margin, and nothing closes it
/// early.
fn fenced(language: &str, code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let language = if language.chars().all(char::is_alphanumeric) { language } else { "" };
    format!("{fence}{language}\n{code}\n{fence}")
}

fn level(line: &str) -> Option<usize> {
    let title = line.trim_start_matches('#');
    Some(line.len() - title.len()).filter(|level| (1..=6).contains(level) && title.starts_with(' '))
}

/// Leaves no tag and no image, and no link but to the web.
fn without_markup(line: &str) -> String {
    let mut out = String::new();
    for (at, c) in line.char_indices() {
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        match c {
            '<' if after.starts_with(|next: char| next.is_ascii_alphabetic() || "/!?".contains(next)) => {
                out.push_str("&lt;");
            }
            '(' if before.ends_with(']') && !is_web_address(after) => out.push_str("\\("),
            ':' if before.ends_with(']') => out.push_str("\\:"),
            '[' if before.ends_with('!') => out.push_str("\\["),
            _ => out.push(c),
        }
    }
    out
}
