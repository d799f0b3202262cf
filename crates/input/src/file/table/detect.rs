//! Finding the separator, the header and the first row of data in a table's first lines.
//!
//! The data start at the first row that has a number in the column and fits its neighbours. A title
//! above it may hold anything, the column's name included. No later line is looked at, so the
//! choice does not depend on how much of the input has arrived.

use super::Column;
use super::cell::is_numeric;
use super::rows::{Cell, Row, Separator, decoded, rows};
use super::shape::{Shape, lined_up};
use crate::file::error::{Result, refuse};
use crate::number::shown;

/// The separators that are tried, the preferred ones first. A comma is more often text or a decimal
/// mark than the others are.
const SEPARATORS: [Separator; 5] = [
    Separator::Byte(b'\t'),
    Separator::Byte(b';'),
    Separator::Byte(b','),
    Separator::Byte(b'|'),
    Separator::Spaces,
];

/// What programs write in a cell that has no value.
const MISSING_VALUES: [&str; 7] = ["", "NA", "N/A", "#N/A", "NaN", "null", "None"];

/// How many rows after a header may lack a number.
const MOST_WITHOUT_NUMBER: usize = 50;

/// A table, and the byte at which its data start.
pub type Detected = (Shape, usize);

/// The first lines as one separator cuts them, without the blank rows.
struct Reading<'a> {
    text: &'a [u8],
    separator: Separator,
    rows: Vec<Row>,
    /// Where the rows end. Any text from there on is a row whose quote is not closed yet.
    open_quote_from: usize,
}

/// The table in the whole lines of `text`. Unless that `is_all` there will be, `None` asks for
/// more.
pub fn detect(text: &[u8], column: &Column, is_all: bool) -> Result<Option<Detected>> {
    let separators =
        stated_separator(text).map_or(SEPARATORS.to_vec(), |separator| vec![separator]);
    let readings: Vec<Reading<'_>> =
        separators.into_iter().map(|separator| Reading::new(text, separator, is_all)).collect();
    let line_starts = [0].into_iter().chain((1..text.len()).filter(|&at| text[at - 1] == b'\n'));
    for start in line_starts {
        if !is_all && readings.iter().any(|reading| reading.open_quote_from <= start) {
            return Ok(None);
        }
        let here: Vec<(&Reading<'_>, usize)> =
            readings.iter().filter_map(|reading| Some((reading, reading.row_at(start)?))).collect();
        let found = match column {
            Column::Named(name) => by_name(&here, name)?,
            Column::Numbered(index) => match by_number(&here, *index, is_all) {
                Err(NeedsMore) => return Ok(None),
                Ok(found) => found,
            },
        };
        if found.is_some() {
            return Ok(found);
        }
    }
    if !is_all {
        return Ok(None);
    }
    // No row has a number. If the header is there all the same, each row gets its own message.
    let header = likeliest_header(&readings);
    let Some((reading, at)) = header else { return refuse("it holds no table") };
    let row = &reading.rows[at];
    let shape = match *column {
        Column::Named(ref name) => reading.under(at, name, None)?,
        Column::Numbered(index) => (at + 1 == reading.rows.len() && index < row.cells.len())
            .then(|| reading.shape(at, index, row)),
    };
    if let Some(shape) = shape {
        return Ok(Some((shape, row.bytes.end)));
    }
    let cells = (1..).zip(&reading.rows[at].cells);
    let listed: Vec<String> =
        cells.map(|(number, cell)| format!("{number} '{}'", shown(&cell.text))).collect();
    let listed = listed.join(", ");
    refuse(match column {
        Column::Named(name) => {
            format!("there is no column named '{}'; the columns are {listed}", shown(name))
        }
        Column::Numbered(index) => {
            format!("there is no column {} with numbers; the columns are {listed}", index + 1)
        }
    })
}

/// The separator that a first line such as `sep=;` names.
fn stated_separator(text: &[u8]) -> Option<Separator> {
    let line = text.split(|&byte| byte == b'\n').next()?;
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let (_, &[byte, ..]) =
        line.split_at_checked(4).filter(|(word, _)| word.eq_ignore_ascii_case(b"sep="))?
    else {
        return None;
    };
    Some(if byte == b' ' { Separator::Spaces } else { Separator::Byte(byte) })
        .filter(|_| byte.is_ascii())
}

/// The table of which one of these readings of a line is the first row with a number.
fn by_name(here: &[(&Reading<'_>, usize)], name: &str) -> Result<Option<Detected>> {
    let mut found: Option<Detected> = None;
    for &(reading, at) in here.iter().filter(|&&(reading, at)| !reading.is_remark(at)) {
        for header in (at.saturating_sub(MOST_WITHOUT_NUMBER)..at).rev() {
            let Some(shape) = reading.under(header, name, Some(at))? else { continue };
            let start = reading.rows[header].bytes.end;
            // The nearest header wins, since a title may name the column too.
            if shape.cell(&reading.rows[at]).is_ok_and(is_numeric)
                && found.as_ref().is_none_or(|best| best.1 < start)
            {
                found = Some((shape, start));
            }
        }
    }
    Ok(found)
}

/// The next row is needed to tell.
struct NeedsMore;

/// As [`by_name`], for the column with this `index`. Its table need have no header.
fn by_number(
    here: &[(&Reading<'_>, usize)],
    index: usize,
    is_all: bool,
) -> Result<Option<Detected>, NeedsMore> {
    let has_number = |row: &Row| row.cells.get(index).is_some_and(|cell| is_numeric(&cell.text));
    let mut here: Vec<_> = here
        .iter()
        .filter(|&&(reading, at)| has_number(&reading.rows[at]) && !reading.is_remark(at))
        .collect();
    // Readings with a header come first, then those with only numbers, then those with several
    // cells.
    here.sort_by_key(|&&(reading, at)| {
        let cells = &reading.rows[at].cells;
        let (is_cut, are_numbers) =
            (cells.len() > 1, cells.iter().all(|cell| is_numeric(&cell.text)));
        let has_header = reading.header_of(at, index).is_some();
        std::cmp::Reverse((has_header && is_cut, has_header, is_cut && are_numbers, is_cut))
    });
    for &(reading, at) in here {
        let (row, separator) = (&reading.rows[at], reading.separator);
        if let Some(header) = reading.header_of(at, index) {
            return Ok(Some((reading.shape(header, index, row), reading.rows[header].bytes.end)));
        }
        let is_data = match (at + 1..reading.rows.len()).find(|&next| !reading.is_remark(next)) {
            _ if row.cells.len() > 1 && row.cells.iter().all(|cell| is_numeric(&cell.text)) => true,
            Some(next) => {
                has_number(&reading.rows[next])
                    && (reading.rows[next].cells.len() > 1) == (row.cells.len() > 1)
            }
            None if is_all => true,
            None => return Err(NeedsMore),
        };
        if is_data {
            // Between spaces, the words after the numbers are a remark of any length.
            let numbers = row.cells.iter().take_while(|cell| is_numeric(&cell.text)).count();
            let has_remark = separator == Separator::Spaces && numbers > index;
            let width = if has_remark { numbers } else { row.cells.len() };
            let shape = Shape { separator, index, width, heading: None, is_aligned: false };
            return Ok(Some((shape, row.bytes.start)));
        }
    }
    Ok(None)
}

/// The first row of several cells that is followed by one as wide; or else the last before a
/// number.
fn likeliest_header<'r, 'a>(readings: &'r [Reading<'a>]) -> Option<(&'r Reading<'a>, usize)> {
    let width = |reading: &Reading<'_>, at: usize| reading.rows.get(at).map(|row| row.cells.len());
    let has_number = |row: &Row| row.cells.iter().any(|cell| is_numeric(&cell.text));
    let first = |is_header: &dyn Fn(&Reading<'_>, usize) -> bool| {
        readings.iter().find_map(|reading| {
            let mut places = (0..reading.rows.len()).filter(|&at| !reading.is_remark(at));
            Some((reading, places.find(|&at| is_header(reading, at))?))
        })
    };
    let is_cut = |reading: &Reading<'_>, at: usize| reading.rows[at].filled_len() > 1;
    first(&|reading, at| {
        is_cut(reading, at)
            && width(reading, at) == width(reading, at + 1)
            && reading.separator != Separator::Spaces
    })
    .or_else(|| {
        first(&|reading, at| {
            is_cut(reading, at) && reading.rows.get(at + 1).is_some_and(has_number)
        })
    })
    .or_else(|| first(&|reading, at| reading.rows.get(at + 1).is_some_and(has_number)))
    .or_else(|| first(&is_cut))
    .or_else(|| first(&|_, _| true))
}

impl<'a> Reading<'a> {
    fn new(text: &'a [u8], separator: Separator, is_all: bool) -> Self {
        let mut rows: Vec<Row> = rows(text, separator, is_all, |_, _| false).collect();
        let open_quote_from = rows.last().map_or(0, |row| row.bytes.end);
        rows.retain(|row| !row.is_blank());
        Self { text, separator, rows, open_quote_from }
    }

    fn row_at(&self, start: usize) -> Option<usize> {
        self.rows.binary_search_by_key(&start, |row| row.bytes.start).ok()
    }

    fn line(&self, at: usize) -> &[u8] {
        &self.text[self.rows[at].bytes.clone()]
    }

    /// Whether a row is a `sep=` line, or a comment such as `# made today` or `#TYPE`.
    fn is_remark(&self, at: usize) -> bool {
        let (line, cells) = (self.line(at).trim_ascii_start(), self.rows[at].cells.len());
        let may_be_data =
            cells > 1 && self.separator != Separator::Spaces && !line.starts_with(b"# ");
        line.starts_with(b"#") && !may_be_data || at == 0 && stated_separator(line).is_some()
    }

    /// How many cells the rows have before those that a `header` names: R and pandas give row names
    /// no heading.
    fn row_names(&self, header: usize, first: &Row) -> usize {
        let is_quoted = self.line(header).starts_with(b"\"");
        let is_numbered =
            ["0", "1"].contains(&&*first.cells[0].text) && self.separator != Separator::Byte(b',');
        usize::from(
            first.filled_len() == self.headings(header).len() + 1 && (is_quoted || is_numbered),
        )
    }

    /// The cells of a header, without the # that makes it a comment to other programs.
    fn headings(&self, header: usize) -> Vec<Cell> {
        let mut cells = self.rows[header].cells.clone();
        if self.separator == Separator::Spaces
            && cells[0].text == "#"
            && self.line(header).starts_with(b"# ")
        {
            let data = self.rows.get(header + 1).map_or(0, |row| row.cells.len());
            cells.drain(..usize::from(data < cells.len()));
        } else if let Some(name) = cells[0].text.strip_prefix('#').filter(|name| !name.is_empty()) {
            cells[0].text = name.trim().into();
        }
        cells
    }

    /// The table under the row `header`, if that has a column of this `name`. `first` is its first
    /// row of data.
    fn under(&self, header: usize, name: &str, first: Option<usize>) -> Result<Option<Shape>> {
        let (headings, name) = (self.headings(header), name.to_lowercase());
        // Where spaces separate, a name of several words is several cells.
        let most = if self.separator == Separator::Spaces { name.split(' ').count() } else { 1 };
        let is_named = |cells: &[Cell]| {
            let words: Vec<&str> =
                cells.iter().map(|cell| cell.text.trim_matches(['\'', '"'])).collect();
            words.join(" ").to_lowercase() == name
        };
        let runs = (0..headings.len()).flat_map(|start| {
            [start..start + 1, start..start + most].into_iter().take(most.min(2))
        });
        let named: Vec<_> =
            runs.filter(|run| headings.get(run.clone()).is_some_and(is_named)).collect();
        let Some(run) = named.first().cloned() else { return Ok(None) };
        let row = first.map_or(&self.rows[header], |first| &self.rows[first]);
        let row_names = self.row_names(header, row);
        let span = headings[run.start].span.start..headings[run.end - 1].span.end;
        let shape = Shape {
            separator: self.separator,
            index: row_names + run.start,
            width: row_names + headings.len() - (run.len() - 1),
            is_aligned: self.is_aligned(header, row, &span),
            heading: Some(Cell { text: name, span }),
        };
        if let [one, other, ..] = &named[..]
            && (first.is_none() || shape.cell(row).is_ok_and(is_numeric))
        {
            let [one, other] = [one, other].map(|run| row_names + run.start + 1);
            return refuse(format!(
                "the columns {one} and {other} both have that name: give --column the number of one"
            ));
        }
        Ok(Some(shape))
    }

    /// Whether the header or the `first` row is padded, and the two line up at `heading`.
    fn is_aligned(&self, header: usize, first: &Row, heading: &std::ops::Range<usize>) -> bool {
        let is_padded =
            |line: &[u8]| line.starts_with(b" ") || decoded(line).trim_end().contains("  ");
        self.separator == Separator::Spaces
            && [self.line(header), &self.text[first.bytes.clone()]].into_iter().any(is_padded)
            && lined_up(&first.cells, heading).is_some()
    }

    /// The header of the first row that has a number at `index`: the nearest row above that is as
    /// wide, and is not itself data with a value missing.
    fn header_of(&self, first: usize, index: usize) -> Option<usize> {
        let row = &self.rows[first];
        let is_as_wide = |&at: &usize| {
            let width = self.headings(at).len() + self.row_names(at, row);
            !self.is_remark(at)
                && (width == row.cells.len()
                    || width == row.filled_len()
                    || self.shape(at, index, row).is_aligned)
        };
        let nearest = first.checked_sub(1).filter(is_as_wide)?;
        let may_be_data = |at: usize| {
            let cells = &self.rows[at].cells;
            let wanted = cells.get(index).map_or("", |cell| &cell.text);
            MISSING_VALUES.iter().any(|word| word.eq_ignore_ascii_case(wanted))
                || cells.len() > 1 && cells.iter().any(|cell| is_numeric(&cell.text))
        };
        (0..=nearest).rev().find(|&at| !may_be_data(at) || at == 0 || !is_as_wide(&(at - 1)))
    }

    /// The table under the row `header`, for the column with this `index` in its `first` row.
    fn shape(&self, header: usize, index: usize, first: &Row) -> Shape {
        let headings = self.headings(header);
        let heading =
            index.checked_sub(self.row_names(header, first)).and_then(|at| headings.get(at));
        let heading = heading.map(|cell| Cell { text: cell.text.to_lowercase(), ..cell.clone() });
        let is_aligned =
            heading.as_ref().is_some_and(|heading| self.is_aligned(header, first, &heading.span));
        Shape { separator: self.separator, index, width: first.cells.len(), heading, is_aligned }
    }
}
