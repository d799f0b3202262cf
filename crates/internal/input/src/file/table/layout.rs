//! A table's header, and the wanted cell of each of its rows.
//!
//! Where a line may be a title or a damaged row, it is taken for a row, since that gets a message.

use super::rows::{Row, SPACES};
use crate::file::Reading;
use crate::file::joining::{Word, joined};
use crate::file::tokens::{Refusal, is_missing, is_numeric, is_padded, may_lead};
use std::{cmp::Reverse, ops::Range};

#[derive(Debug)]
pub struct Layout {
    pub separator: u8,
    /// The wanted cell's place among those of a whole row, and how many these are.
    index: usize,
    pub width: usize,
    pub header: Option<Row>,
    /// The characters that the column's name takes, if it was given by name.
    heading: Option<Range<usize>>,
    /// A typical row. It has a number in the column, unless none has.
    pub model: Row,
    /// The byte at which the rows start.
    pub start: usize,
}

/// Whether a `heading` is this `name`, perhaps after the # that makes the header a comment.
pub fn is_named(heading: &str, name: &str) -> bool {
    let bare = heading.trim_start_matches(['#', ' ']).trim_matches(['\'', '"']);
    [heading, bare].iter().any(|text| text.to_lowercase() == name.to_lowercase())
}

impl Layout {
    /// The table under the last of the `rows` that has this `name` before a number comes under it.
    pub fn by_name(rows: &[Row], separator: u8, name: &str) -> Option<Self> {
        let mut header: Option<&Row> = None;
        for row in rows {
            let layout = header.and_then(|header| Self::under(header, row, separator, name));
            if let Some(layout) =
                layout.filter(|layout| layout.has_number() && !row.is_comment(layout.width))
            {
                return Some(layout);
            }
            let may_replace = |old: &Row| {
                !old.texts().eq(row.texts()) && (old.is_comment(0) || !row.is_comment(0))
            };
            if header.is_none_or(may_replace) && Self::under(row, row, separator, name).is_some() {
                header = Some(row);
            }
        }
        Self::under(header?, header?, separator, name)
    }

    /// The table with this `header` and this `model`, if it has a column of that `name`.
    fn under(header: &Row, model: &Row, separator: u8, name: &str) -> Option<Self> {
        let is_marked =
            separator == SPACES && header.text(0) == "#" && model.cells.len() < header.cells.len();
        let headings = &header.cells[usize::from(is_marked)..];
        // Where spaces separate, a name of several words is several cells.
        let words = if separator == SPACES && !header.start.starts_with('"') {
            name.split(' ').count()
        } else {
            1
        };
        let names = |run: &[Word]| {
            is_named(&run.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" "), name)
        };
        let (place, row_names) = (
            headings.windows(words).position(names)?,
            usize::from(has_row_names(header, model, separator)),
        );
        Some(Self {
            separator,
            index: place + row_names,
            width: headings.len() + 1 - words + row_names,
            header: Some(header.clone()),
            heading: Some(headings[place].span.start..headings[place + words - 1].span.end),
            model: model.clone(),
            start: header.bytes.end,
        })
    }

    /// The table of those `rows` that has numbers in the column with this `index`. It need have no header.
    pub fn by_number(rows: &[Row], separator: u8, index: usize) -> Option<Self> {
        let as_wide =
            |row: &Row| rows.iter().filter(|other| other.cells.len() == row.cells.len()).count();
        let with_number = rows
            .iter()
            .filter(|row| is_numeric(row.text(index)) && !row.is_comment(row.cells.len()));
        let lone_header = rows.first().filter(|row| rows.len() == 1 && index < row.cells.len());
        let model = with_number
            .min_by_key(|row| Reverse((as_wide(row), is_numeric(row.text(0)))))
            .or(lone_header)?;
        let (width, starts_with_number) = (model.cells.len(), is_numeric(model.text(0)));
        let rows: Vec<&Row> = rows.iter().filter(|row| !row.is_comment(width)).collect();
        let is_data =
            |row: &Row| is_numeric(row.text(0)) && starts_with_number || row.bytes == model.bytes;
        let above = &rows[..=rows.iter().position(|row| is_data(row))?];

        // Where the table has one column or spaces separate, only a blank line tells a title that fits it.
        let touches =
            |at: usize| rows.get(at).is_some_and(|row| rows[at - 1].bytes.end == row.bytes.start);
        let is_set_apart =
            |&at: &usize| !touches(at) && touches(at + 1) && may_head(rows[at], model, index);
        let titles =
            (1..above.len()).rfind(is_set_apart).filter(|_| width == 1 || separator == SPACES);
        let is_as_wide =
            |row: &Row| row.cells.len() == width || row.filled_len() == model.filled_len();
        let fits = |row: &&&Row| {
            let is_prose = row.cells.iter().skip(1).any(|cell| cell.span.len() > cell.text.len())
                && separator == b',';
            let is_title = row.filled_len() < width.min(2)
                || is_prose && !may_head(row, model, index) && starts_with_number && !is_data(row);
            is_as_wide(row) && !is_title || has_row_names(row, model, separator)
        };
        let header = above[titles.unwrap_or(0)..]
            .iter()
            .find(fits)
            .filter(|row| may_head(row, model, index));
        let may_be_row = |row: &&&Row| {
            is_as_wide(row) || row.texts().any(|text| is_numeric(text) || is_missing(text))
        };
        let start =
            header.map_or(above.iter().find(may_be_row)?.bytes.start, |header| header.bytes.end);
        let (header, model) = (header.map(|&row| row.clone()), model.clone());
        Some(Self { separator, index, width, header, heading: None, model, start })
    }

    /// Whether the model has a number in the column, and so the table has begun.
    pub fn has_number(&self) -> bool {
        self.cell(self.model.clone(), Some(Reading::List))
            .map_or(is_numeric(self.model.text(self.index)), |text| is_numeric(&text))
    }

    /// The text of the wanted cell of `row`.
    pub fn cell(&self, mut row: Row, reading: Option<Reading>) -> Result<String, Refusal> {
        // Only a header vouches for words that might also be one number.
        let is_as_headed = self.header.is_some() && row.cells.len() == self.width;
        if self.separator == SPACES && !is_as_headed {
            row.cells = joined(row.cells, reading);
        }
        let moved = Refusal::Moved { found: row.cells.len(), width: self.width };
        let index = match self.separator {
            SPACES => self.place_between_spaces(&row).ok_or(moved)?,
            _ if row.filled_len() > self.width => return Err(moved),
            _ => self.index,
        };
        let may_be_groups = |pair: &[Word]| {
            may_lead(&pair[0].text) && is_padded(&pair[1].text) && pair[1].span.len() == 3
        };
        let near = row
            .cells
            .get(index.saturating_sub(1)..row.cells.len().min(index + 2))
            .unwrap_or_default();
        let may_be_cut = self.separator == b','
            && self.header.is_none()
            && reading != Some(Reading::List)
            && near.windows(2).any(may_be_groups);
        match row.text(index) {
            _ if may_be_cut || row.cells.iter().take(index + 1).any(|cell| cell.is_ambiguous) => {
                Err(Refusal::OneOrSeveral)
            }
            "" => Err(Refusal::Empty),
            text => Ok(text.into()),
        }
    }

    /// The place of the wanted cell, if that can be told. It is past the end if there is none.
    fn place_between_spaces(&self, row: &Row) -> Option<usize> {
        let is_whole = row.cells.len() == self.width;
        let is_padded = |row: &Row| {
            row.cells[0].span.start > 0
                || row.cells.windows(2).any(|pair| pair[1].span.start > pair[0].span.end + 1)
        };
        if let (Some(heading), Some(header)) = (&self.heading, &self.header)
            && (is_padded(header) || is_padded(row))
            && !is_whole
        {
            let mut under =
                row.cells.iter().enumerate().filter(|(_, cell)| {
                    cell.span.start < heading.end && heading.start < cell.span.end
                });
            match (under.next(), under.next()) {
                (Some((index, cell)), None)
                    if cell.span.start == heading.start || cell.span.end == heading.end =>
                {
                    return Some(index);
                }
                (None, _) => return Some(row.cells.len()),
                _ => {}
            }
        }
        // The part that varies lies after the column if the cells up to there are of the usual kinds. But a
        // longer row than the header may start with a name, and then have its number one cell later.
        let is_usual = |at: usize| is_numeric(row.text(at)) == is_numeric(self.model.text(at));
        let may_be_later = self.heading.is_some()
            && row.cells.len() > self.width
            && is_numeric(row.text(self.index + 1));
        (is_whole || (0..self.index).all(is_usual) && !may_be_later).then_some(self.index)
    }
}

/// Whether `row` may be the header, and is not a row like the `model` that lacks its number.
fn may_head(row: &Row, model: &Row, index: usize) -> bool {
    let is_word = |text: &str| text.starts_with(char::is_alphabetic) && !is_missing(text);
    let wanted = row.text(index.min(row.cells.len() - 1));
    let names_another = (0..row.cells.len())
        .any(|at| at != index && is_word(row.text(at)) && is_numeric(model.text(at)));
    let is_name = !wanted.is_empty()
        && !wanted.starts_with(char::is_numeric)
        && !wanted.split(' ').any(is_numeric);
    !is_missing(wanted)
        && !row.texts().any(is_numeric)
        && (is_name || names_another && (index == 0 || !wanted.is_empty()))
}

/// Whether the `model` starts with a name that has no heading, as R and pandas write it. A comma or a
/// space too many is more often something else, unless the header is quoted as by R.
fn has_row_names(header: &Row, model: &Row, separator: u8) -> bool {
    let is_numbered = ["0", "1"].contains(&model.text(0)) && ![b',', SPACES].contains(&separator);
    model.filled_len() == header.cells.len() + 1 && (header.start.starts_with('"') || is_numbered)
}
