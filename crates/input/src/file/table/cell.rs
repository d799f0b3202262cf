//! One cell as a number, in any usual locale.

use crate::file::Reading;
use crate::file::tokens::{self, Refusal};
use crate::number::{NumberError, is_thin_space};
use big::Natural;

/// The number in a cell. If `commas_group`, a comma cannot be a decimal mark.
///
/// A mark that comes twice groups digits. Of two different marks, the last starts a fraction. A
/// lone mark before exactly three digits could do either, and `reading` must say which.
pub fn read(text: &str, commas_group: bool, reading: Option<Reading>) -> Result<Natural, Refusal> {
    // Text with a separator in it may be several cells, cut at the wrong one, so it has no comment.
    let comment = tokens::comment_start(text).filter(|_| !text.contains(['\t', ';', ',', '|']));
    let text = comment.map_or(text, |start| text[..start].trim_end());
    // Spreadsheets keep a long number as text by writing ="123" or '123.
    let text = text.trim_start_matches(['=', '\'']);
    let text = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text);
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let is_mark = |c: char| ".,'\u{2019} ".contains(c) || is_thin_space(c);
    let marks: Vec<(usize, &str)> = mantissa.match_indices(is_mark).collect();
    let is_numeral = mantissa.chars().all(|c| c.is_ascii_digit() || is_mark(c));
    let Some(&(at, last)) = marks.last().filter(|_| is_numeral) else { return tokens::read(text) };
    if tokens::read(text) == Err(Refusal::Date) {
        return Err(Refusal::Date);
    }
    let could_group = exponent.is_empty() && is_grouped(mantissa, last);
    let is_fraction = match (last, marks.len(), reading) {
        (",", 1, None) if could_group && commas_group => false,
        (".", 1, None) if could_group => return Err(Refusal::Ambiguous("dot")),
        (",", 1, None) if could_group => return Err(Refusal::Ambiguous("comma")),
        ("." | ",", 1, Some(Reading::List)) => true,
        ("." | ",", ..) => !could_group,
        _ => false,
    };
    let (whole, fraction) =
        if is_fraction { (&mantissa[..at], &mantissa[at + 1..]) } else { (mantissa, "") };
    if whole.contains(is_mark)
        && !(is_grouped(whole, marks[0].1) && (marks[0].1 != last || !is_fraction))
    {
        return Err(NumberError::Grouping.into());
    }
    // A fraction of three digits gets a fourth, or it would be taken for a group again.
    let padding = if fraction.len() == 3 && exponent.is_empty() { "0" } else { "" };
    let point = if is_fraction { "." } else { "" };
    tokens::read(&format!("{}{point}{fraction}{padding}{exponent}", whole.replace(is_mark, "")))
}

/// Whether `mark` alone groups the digits of `text`: in threes, or as in India, in twos and a
/// three.
fn is_grouped(text: &str, mark: &str) -> bool {
    let groups: Vec<&str> = text.split(mark).collect();
    let [lead, middle @ .., last] = &groups[..] else { return false };
    let are = |len: usize| middle.iter().all(|group| group.len() == len);
    groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&lead.len())
        && !lead.starts_with('0')
        && last.len() == 3
        && (are(3) || are(2))
}

/// Whether a cell belongs to the data and not to a header: it is a number, if not always one that
/// can be used.
pub fn is_numeric(text: &str) -> bool {
    use NumberError::{Grouping, Malformed, TooLong, TooManyTerms};
    !matches!(
        read(text, true, None),
        Err(Refusal::Number(Malformed | Grouping | TooLong | TooManyTerms) | Refusal::NotText)
    )
}
