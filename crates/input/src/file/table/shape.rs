//! A table's shape, and finding the wanted cell in each of its rows.

use super::cell::is_numeric;
use super::rows::{self, Cell, Row, Separator};
use crate::file::tokens::is_error_value;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Shape {
    pub separator: Separator,
    /// The wanted cell's place among those of a whole row, and how many these are.
    pub index: usize,
    pub width: usize,
    /// The column's name and the characters that it takes, if there is a header.
    pub heading: Option<Cell>,
    /// Whether spaces pad the cells so that they line up with their headings.
    pub is_aligned: bool,
}

/// Why a row has no cell in the column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Missing {
    #[error("the row has no number in that column")]
    Empty,
    #[error(
        "it is ambiguous which cell is meant, since the row has {found} and the table {width}; \
         quote the cells that hold a separator, or save the table as CSV"
    )]
    Ambiguous { found: usize, width: usize },
}

impl Shape {
    /// The table's rows in the whole lines of `text`. Unless that `is_all` there will be, they end
    /// before a row whose quote may yet be closed.
    pub fn rows<'a>(&'a self, text: &'a [u8], is_all: bool) -> impl Iterator<Item = Row> + 'a {
        let has_number = |row: &Row| {
            let is_number = |cell: &Cell| is_numeric(cell.text.trim_matches('"'));
            row.cells.len() >= self.width && row.cells.get(self.index).is_some_and(is_number)
        };
        // Two stray quotes look just like one cell of several lines. They are told by the numbers
        // that would go unanswered.
        let holds_several = move |whole: &Row, lines: &[[Row; 2]]| {
            let answered = usize::from(self.cell(whole).is_ok_and(is_numeric));
            let rows = lines.iter().filter(|cuts| cuts.iter().any(has_number)).count();
            self.is_comment(whole) || rows > answered
        };
        rows::rows(text, self.separator, is_all, holds_several)
    }

    pub fn cell<'r>(&self, row: &'r Row) -> Result<&'r str, Missing> {
        let (cells, found) = (&row.cells, row.cells.len());
        let ambiguous = Missing::Ambiguous { found, width: self.width };
        let index = match (self.separator, self.heading.as_ref().filter(|_| self.is_aligned)) {
            (Separator::Byte(_), _) if row.filled_len() > self.width => return Err(ambiguous),
            (Separator::Byte(_), _) => self.index,
            (Separator::Spaces, Some(heading)) => match lined_up(cells, &heading.span) {
                Some(index) if found == self.width || !may_be_a_group(cells, index) => index,
                None if !cells.iter().any(|cell| overlap(&cell.span, &heading.span)) => {
                    return Err(Missing::Empty);
                }
                None if found == self.width => self.index,
                _ => return Err(ambiguous),
            },
            (Separator::Spaces, None) => {
                // Words after the column, as in a remark, cannot have moved it.
                let is_unmoved = || {
                    let (before, after) = cells.split_at(self.index + 1);
                    let has_words = after.iter().any(|cell| !is_numeric(&cell.text));
                    has_words
                        && before.iter().all(|cell| is_numeric(&cell.text))
                        && !may_be_a_group(cells, self.index)
                };
                if found == self.width || found > self.width && is_unmoved() {
                    self.index
                } else {
                    return Err(ambiguous);
                }
            }
        };
        cells
            .get(index)
            .map(|cell| &*cell.text)
            .filter(|text| !text.is_empty())
            .ok_or(Missing::Empty)
    }

    /// Whether a `row` that starts with # is a comment, and not data with a # in its first column.
    pub fn is_comment(&self, row: &Row) -> bool {
        let first = row.cells.first().map_or("", |cell| &cell.text);
        let is_data = || match self.separator {
            Separator::Byte(_) => self.width > 1 && !first.starts_with("# "),
            Separator::Spaces => first != "#",
        };
        first.starts_with('#')
            && !is_error_value(first)
            && !(row.cells.len() == self.width && is_data())
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

/// The only cell under `heading`, if it starts or ends with it.
pub fn lined_up(cells: &[Cell], heading: &Range<usize>) -> Option<usize> {
    let mut under = cells.iter().enumerate().filter(|(_, cell)| overlap(&cell.span, heading));
    let (index, Cell { span, .. }) = under.next().filter(|_| under.next().is_none())?;
    (span.start == heading.start || span.end == heading.end).then_some(index)
}

/// Whether the cell at `index` and a neighbour could be two groups of one number, as in `1 009`.
fn may_be_a_group(cells: &[Cell], index: usize) -> bool {
    let is_digits =
        |cell: &Cell| cell.text.len() <= 3 && cell.text.bytes().all(|byte| byte.is_ascii_digit());
    let near = &cells[index.saturating_sub(1)..cells.len().min(index + 2)];
    near.windows(2).any(|pair| {
        pair.iter().all(is_digits)
            && pair[1].text.len() == 3
            && pair[1].span.start == pair[0].span.end + 1
    })
}
