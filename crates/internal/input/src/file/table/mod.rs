//! Input with `--column`: one column of a CSV, TSV or space-aligned table.

mod layout;
mod rows;

use super::tokens::{self, Refusal};
use super::{Batch, Reading, refuse};
use crate::number::shown;
use layout::{Layout, is_named};
use rows::{Cutter, MOST_BYTES, Row, SPACES};
use std::io;

/// The first row of data must come within this many lines.
const MOST_LINES_ABOVE: usize = 1_000;

/// Which column is wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    Named(String),
    /// Counted from 0.
    Numbered(usize),
}

impl std::str::FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().parse::<usize>() {
            Ok(0) => Err("columns are counted from 1"),
            Ok(number) => Ok(Self::Numbered(number - 1)),
            Err(_) if text.trim().is_empty() => Err("give the column's name or number"),
            Err(_) => Ok(Self::Named(text.trim().into())),
        }
    }
}

#[derive(Debug)]
pub struct Table {
    column: Column,
    reading: Option<Reading>,
    /// `None` until the first row of data has come.
    found: Option<(Cutter, Layout)>,
    /// The lines that are read.
    lines: u64,
}

fn lines_in(text: &[u8]) -> u64 {
    text.iter().filter(|&&byte| byte == b'\n').count() as u64
}

impl Table {
    pub fn new(column: Column, reading: Option<Reading>, lines_before: u64) -> Self {
        Self { column, reading, found: None, lines: lines_before }
    }

    /// Reads the whole rows at the start of `text`, and returns how many of its bytes they took.
    pub fn read(&mut self, text: &[u8], is_all: bool, batch: &mut Batch) -> io::Result<usize> {
        let whole = &text[..text.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)];
        let mut taken = 0;
        if self.found.is_none()
            && let Some(layout) = self.detect(whole, is_all || text.len() > MOST_BYTES)?
        {
            (self.lines, taken) = (self.lines + lines_in(&whole[..layout.start]), layout.start);
            self.found = Some((Cutter::new(layout.separator), layout));
        }
        if let Some((cutter, layout)) = &mut self.found {
            let data = &whole[taken..];
            for row in cutter.rows(data, layout.width, is_all) {
                let (source, line) = (&data[row.bytes.clone()], self.lines + 1);
                (self.lines, taken) = (self.lines + lines_in(source), taken + source.len());
                // Tables that were joined repeat their header.
                let is_header =
                    layout.header.as_ref().is_some_and(|header| header.texts().eq(row.texts()));
                if row.cells.is_empty() || row.is_comment(layout.width) || is_header {
                    continue;
                }
                let cell = if row.has_stray_quote {
                    Err(Refusal::StrayQuote)
                } else {
                    layout.cell(row, self.reading)
                };
                match cell
                    .clone()
                    .and_then(|text| tokens::read(&text, layout.separator == b',', self.reading))
                {
                    Ok(n) => batch.push(n),
                    Err(refusal) => {
                        let text = cell.unwrap_or_else(|_| String::from_utf8_lossy(source).into());
                        batch.complain(format_args!("line {line}: "), &text, refusal)
                    }
                }
            }
        }
        if text.len() - taken > MOST_BYTES {
            let line = self.lines + lines_in(&whole[taken..]) + 1;
            return refuse(format!("line {line}: the row is longer than 4 MiB"));
        }
        Ok(taken)
    }

    /// The layout that the first lines of `text` show. Unless that `is_all`, `None` asks for more.
    fn detect(&self, text: &[u8], is_all: bool) -> io::Result<Option<Layout>> {
        let len = text
            .split_inclusive(|&byte| byte == b'\n')
            .take(MOST_LINES_ABOVE)
            .map(<[u8]>::len)
            .sum();
        let is_all = is_all || len < text.len();
        let (separator, is_stated) =
            separator_of(&String::from_utf8_lossy(&text[..len]), &self.column);
        let mut cutter = Cutter::new(separator);
        let rows = cutter.rows(&text[..len], usize::MAX, is_all).skip(is_stated.into());
        let rows: Vec<Row> = rows.filter(|row| !row.cells.is_empty()).collect();
        let (layout, lack) = match &self.column {
            Column::Named(name) => (
                Layout::by_name(&rows, separator, name),
                format!("no column named '{}'", shown(name)),
            ),
            Column::Numbered(index) => (
                Layout::by_number(&rows, separator, *index),
                format!("no column {} with numbers", index + 1),
            ),
        };
        let listed = |header: &Row| {
            let cells = (1..=50)
                .zip(header.texts())
                .map(|(number, text)| format!("{number} '{}'", shown(text)));
            format!("the columns are {}", cells.collect::<Vec<_>>().join(", "))
        };
        match (layout.filter(|layout| is_all || layout.has_number()), &self.column) {
            (Some(Layout { header: Some(header), .. }), Column::Named(name))
                if header.texts().filter(|text| is_named(text, name)).count() > 1 =>
            {
                refuse(format!(
                    "several columns have that name, so give a number; {}",
                    listed(&header)
                ))
            }
            (None, _) if is_all && !rows.is_empty() => {
                let is_header = |row: &&Row| {
                    row.filled_len() >= rows[rows.len() - 1].filled_len() && !row.is_comment(0)
                };
                refuse(format!(
                    "there is {lack}; {}",
                    listed(rows.iter().find(is_header).unwrap_or(&rows[0]))
                ))
            }
            (layout, _) => Ok(layout),
        }
    }
}

/// The separator of the table that starts with `text`, and whether its first line states it as `sep=;`.
fn separator_of(text: &str, column: &Column) -> (u8, bool) {
    if let Some((word, &[byte @ (b'\t' | b' '..=b'~'), ..])) =
        text.trim_start_matches('"').as_bytes().split_at_checked(4)
        && word.eq_ignore_ascii_case(b"sep=")
    {
        return (byte, true);
    }
    let lines: Vec<&str> =
        text.lines().filter(|line| !tokens::is_blank(line) && !line.starts_with("# ")).collect();
    // The later lines are the surer to be rows, and no titles.
    let rows = &lines[lines.len() / 2..];
    // Under a heading of one word, `1,009` and `1 009` are single cells.
    let is_one_cell = |line: &&str| tokens::read(line, true, Some(Reading::Number)).is_ok();
    let heading =
        lines.windows(2).find(|pair| tokens::is_numeric(pair[1])).map(|pair| pair[0].trim());
    if heading.is_some_and(|word| word.chars().all(char::is_alphabetic))
        && !matches!(column, Column::Numbered(1..))
        && rows.iter().all(is_one_cell)
    {
        return (b'\t', false);
    }
    let has = |line: &str, separator: u8| match separator {
        // Between spaces, a comma may group digits, as in `25 1,009`.
        b',' if line.trim().contains(' ') && !line.contains('"') => {
            let pieces: Vec<&str> = line.split(',').collect();
            !pieces.windows(2).all(|pair| tokens::may_lead(pair[0]) && tokens::may_follow(pair[1]))
        }
        _ => line.contains(char::from(separator)),
    };
    let is_common = |&separator: &u8| {
        let count = |lines: &[&str]| lines.iter().filter(|line| has(line, separator)).count();
        2 * count(&lines) > lines.len() || 2 * count(rows) >= rows.len().max(1)
    };
    (b"\t;,|".iter().copied().find(is_common).unwrap_or(SPACES), false)
}
