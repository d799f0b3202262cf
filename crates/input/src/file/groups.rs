//! Telling a list of numbers from one number whose digits are grouped.
//!
//! Fields joined by single commas, or by single spaces, form a *run*. A run is held back only for
//! as long as it could still be one number.

use super::fields::{End, Field, Within};
use super::tokens::{self, Refusal};
use super::{Batch, Reading};
use crate::number::{self, NumberError};
use big::Natural;

/// The groups of three digits in the largest number.
const MOST_GROUPS: usize = Natural::MOST_DIGITS.div_ceil(3);

/// The groups of three digits in the largest `u64`. A longer run is a list, unless something shows
/// that it is not.
const MOST_AMBIGUOUS_GROUPS: usize = 7;

#[derive(Debug)]
pub struct Grouper {
    reading: Option<Reading>,
    /// The run that is held back, with its separators.
    run: String,
    groups: usize,
    /// What joins the run; also of a run that has turned out to be a list.
    joint: Option<End>,
    is_list: bool,
    within: Within,
    line: u64,
    /// Whether a row of two columns was called ambiguous.
    has_pointed_to_columns: bool,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_zeros(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte == b'0')
}

impl Grouper {
    pub fn new(reading: Option<Reading>) -> Self {
        Self {
            reading,
            run: String::new(),
            groups: 0,
            joint: None,
            is_list: false,
            within: Within::Nothing,
            line: 0,
            has_pointed_to_columns: false,
        }
    }

    pub fn take(&mut self, field: Field<'_>, batch: &mut Batch) {
        let Field { text, end, .. } = field;
        if self.groups > 0 {
            let whole = text.split_once('.').map_or(text, |(whole, _)| whole);
            let is_group = whole.len() == 3
                && is_digits(whole)
                && self.groups < MOST_GROUPS
                && self.lead().len() <= 3;
            let is_decimal_comma =
                self.joint == Some(End::Comma) && is_zeros(text) && end != End::Comma;
            if is_group || is_decimal_comma {
                self.run.push(if self.joint == Some(End::Comma) { ',' } else { ' ' });
                self.run.push_str(text);
                self.groups += 1;
                if Some(end) != self.joint || whole != text {
                    self.settle(is_group, batch);
                }
                return;
            }
            // Commas bind tighter than spaces: "1,000,003 7" is two runs, "2,300,7" is one list.
            self.is_list =
                !text.is_empty() && (self.joint == Some(End::Comma) || self.groups == MOST_GROUPS);
            self.settle(!self.is_list, batch);
        }
        (self.within, self.line) = (field.within, field.line);
        let in_list = self.is_list && self.joint == Some(end);
        let may_lead =
            is_digits(text) && !text.starts_with('0') && (text.len() <= 3 || end == End::Comma);
        if may_lead && end != End::Other && !in_list && field.within != Within::Brackets {
            self.run.push_str(text);
            self.groups = 1;
        } else if !text.is_empty() {
            self.single(text, batch);
        }
        self.is_list = self.groups == 0 && !text.is_empty() && (in_list || end == End::Comma);
        self.joint = Some(end);
    }

    fn lead(&self) -> &str {
        &self.run[..self.run.bytes().take_while(u8::is_ascii_digit).count()]
    }

    /// Delivers the run. `is_grouped` says that it has the shape of one number.
    fn settle(&mut self, is_grouped: bool, batch: &mut Batch) {
        let padded = self.run.contains(",0") || self.run.contains(" 0");
        let commas = self.joint == Some(End::Comma);
        let decimal_comma = !is_grouped && !self.is_list;
        let is_long_row = self.groups > MOST_AMBIGUOUS_GROUPS
            && !padded
            && (self.within != Within::Quotes || self.lead().len() == 3);
        let reading = match self.reading {
            _ if self.groups == 1 || self.is_list => Some(Reading::List),
            None if is_long_row => Some(Reading::List),
            _ if self.within == Within::Quotes && self.reading.is_none() => Some(Reading::Number),
            Some(reading) => Some(reading),
            // Spaces separate, as they do for GNU factor, unless a leading zero says otherwise.
            None if !commas && !padded => Some(Reading::List),
            // No list pads its later entries with zeros and not its first.
            None if commas && padded && !decimal_comma && self.lead().len() < 3 => {
                Some(Reading::Number)
            }
            None => None,
        };
        match reading {
            Some(Reading::List) => {
                self.run.split([',', ' ']).for_each(|piece| self.single(piece, batch))
            }
            Some(Reading::Number) => {
                let whole = if decimal_comma {
                    self.run.rsplit_once(',').map_or("", |(whole, _)| whole)
                } else {
                    &self.run
                };
                self.deliver(&self.run, tokens::read(&whole.replace(' ', ",")), batch);
            }
            // The other rows of a table would only repeat this.
            None if commas && self.groups == 2 && self.has_pointed_to_columns => batch.count_bad(),
            None => {
                let cause = "it is ambiguous: one number, or several? Say --read-as number or --read-as list";
                let advice = "; or for a table, choose a column with --column, and pass over a title with --skip";
                let is_two_columns = commas && self.groups == 2;
                self.refuse(
                    &self.run,
                    [cause, if is_two_columns { advice } else { "" }].concat(),
                    batch,
                );
                self.has_pointed_to_columns |= is_two_columns;
            }
        }
        self.run.clear();
        (self.groups, self.joint) = (0, self.joint.filter(|_| self.is_list));
    }

    fn single(&self, text: &str, batch: &mut Batch) {
        if let Some(plain) = tokens::plain(text) {
            return batch.numbers.push(plain.into());
        }
        let read = match (tokens::read(text), self.reading) {
            (Err(Refusal::Number(NumberError::Dotted)), reading) if number::is_dotted(text) => {
                match reading {
                    None => Err(Refusal::Ambiguous("dot")),
                    Some(Reading::Number) => tokens::read(&text.replace('.', "")),
                    Some(Reading::List) => tokens::read(&format!("{text}e0")),
                }
            }
            // A float with a decimal comma, which was kept in one piece.
            (read, _) if text.contains(',') && read != Err(Refusal::Date) => {
                tokens::read(&text.replace(',', "."))
            }
            (read, _) => read,
        };
        self.deliver(text, read, batch);
    }

    fn deliver(&self, text: &str, parsed: Result<Natural, Refusal>, batch: &mut Batch) {
        match parsed {
            Ok(n) => batch.push(n),
            Err(error) => self.refuse(text, error, batch),
        }
    }

    fn refuse(&self, text: &str, cause: impl std::fmt::Display, batch: &mut Batch) {
        batch.complain(format!("line {}: '{}': {cause}", self.line, number::shown(text)));
    }
}
