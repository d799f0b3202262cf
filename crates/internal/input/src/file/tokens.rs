//! One token or cell as a number, in any usual locale. Text that would evaluate to a number, but does
//! not mean that number, is refused.

use super::Reading;
use crate::number::{self, NumberError, is_thin_space};
use big::Natural;
use regex_lite::Regex;
use std::sync::LazyLock;

/// Why a token or a cell is not read as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("it looks like a date; if it is arithmetic, put it in brackets")]
    Date,
    #[error(
        "it looks rounded: a float printed with dropped digits. Export whole numbers as integers \
         or text; if it is exact, write it without the + or the .0"
    )]
    Rounded,
    #[error(
        "it is ambiguous: does the {0} group thousands (--read-as number) or start a fraction (--read-as list)?"
    )]
    Ambiguous(&'static str),
    #[error("it is ambiguous: one number, or several? Say --read-as number or --read-as list")]
    OneOrSeveral,
    #[error("the row has no number in that column")]
    Empty,
    #[error(
        "it is ambiguous which cell is meant, since the row has {found} and the table {width}; \
         quote the cells that hold a separator, or save the table as CSV"
    )]
    Moved { found: usize, width: usize },
    #[error(
        "a quote opens here, and takes in lines that look like rows of their own; remove the quote, or \
         the line breaks in the cell"
    )]
    StrayQuote,
    #[error(transparent)]
    Number(#[from] NumberError),
}

/// A date, perhaps with a time.
static DATE: LazyLock<String> = LazyLock::new(|| {
    let (day, month, year) =
        ("(?:[12][0-9]|3[01]|0?[1-9])", "(?:1[0-2]|0?[1-9])", "(?:1[5-9]|2[01])[0-9]{2}");
    let (any_year, two_digit_month) = (format!("(?:{year}|[0-9]{{2}})"), "(?:1[0-2]|0[1-9])");
    // The first letters of the months in the commonest languages of Europe.
    let name = "(?:jan|jän|ene|gen|feb|fev|fév|mar|mär|mrz|apr|avr|abr|ma[iyg]|mei|ju[nli]|giu|lug|aug|ao[uû]|ago\
                |se[pt]|o[ckut]t|nov|d[eéi][cz])[a-zäéû]{0,7}\\.?";
    let ordinal = format!("{day}(?:st|nd|rd|th|er|\\.)?");
    let in_digits = ["-", "/", "\\. ?"]
        .map(|mark| format!("{year}{mark}{month}{mark}{day}|{day}{mark}{day}{mark}{any_year}"))
        .join("|");
    let spellings = [
        in_digits,
        format!("{year}[-/]{two_digit_month}|{two_digit_month}[-/]{year}"),
        format!("{ordinal}(?:[-/ ]| of | de )?{name}(?:(?:[-/]|,? | de ){any_year})?"),
        format!(
            "{name}[-/ ]{ordinal}(?:[-/]|,? )(?:[0-9:]{{8}} (?:[a-z]+ )?)?{any_year}|{name}[-/ ]{any_year}"
        ),
        format!("{year}[-/ ]{name}[-/ ]{day}|{year}年{month}月{day}日"),
    ];
    let time = "(?:[T ][0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\\.[0-9]+)?)?(?: ?[AP]M|Z| ?[-+][0-9]{2}:?[0-9]{2})?)?";
    format!("(?i:(?:{}){time})", spellings.join("|"))
});

static WHOLE_DATE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(&format!("^{}$", *DATE)).expect("a valid pattern"));

/// A date, or a float with a decimal comma, between separators.
static UNSPLIT: LazyLock<Regex> = LazyLock::new(|| {
    let edge = "[\\s,;\"'\\[\\]{}]";
    Regex::new(&format!("(?:^|{edge})({}|[0-9],[0-9]{{2,}}[eE]\\+[0-9]+)(?:$|{edge})", *DATE))
        .expect("a valid pattern")
});

/// The first stretch of `line` that is one token, although it may hold spaces or commas.
pub fn find_unsplit(line: &str) -> Option<std::ops::Range<usize>> {
    // The pattern is slow, and is needed only where a word, ". " or "e+" stands.
    let may_hold = |three: &[u8]| {
        matches!(three, [_, b'.', b' '] | [_, b'e' | b'E', b'+'] | [_, b':', _])
            || three.iter().all(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
    };
    let has_more_than_digits =
        line.bytes().fold(false, |any, byte| any | (byte > b'9') | (byte == b'.'));
    let is_worth_it = has_more_than_digits
        && line.contains([' ', ','])
        && line.split([' ', ',']).any(|word| !word.starts_with("0x") && !word.is_empty())
        && line.as_bytes().windows(3).any(may_hold);
    Some(is_worth_it.then(|| UNSPLIT.captures(line))??.get(1)?.range())
}

/// The number in a token or a cell. If `commas_group`, a comma cannot be a decimal mark.
///
/// A mark that comes twice groups digits. Of two different marks, the last starts a fraction. A
/// lone mark before exactly three digits could do either, and `reading` must say which.
pub fn read(text: &str, commas_group: bool, reading: Option<Reading>) -> Result<Natural, Refusal> {
    if let Some(plain) = text.parse::<u128>().ok().filter(|_| text.len() < 40) {
        return Ok(plain.into());
    }
    // Text with a separator in it may be several cells, cut at the wrong one, so it has no comment.
    let comment = comment_start(text).filter(|_| !text.contains(['\t', ';', ',', '|']));
    // Spreadsheets keep a long number as text by writing ="123" or '123.
    let text = text[..comment.unwrap_or(text.len())].trim().trim_start_matches(['=', '\'']);
    let text = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text);
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let is_mark = |c: char| ".,'\u{2019} ".contains(c) || is_thin_space(c);
    let marks: Vec<(usize, &str)> = mantissa.match_indices(is_mark).collect();
    let is_numeral = mantissa.chars().all(|c| c.is_ascii_digit() || is_mark(c));
    let Some(&(at, last)) = marks.last().filter(|_| is_numeral) else { return evaluate(text) };
    if marks.len() > 1 && last != "," && is_date(text) {
        return Err(Refusal::Date);
    }
    let could_group = exponent.is_empty() && is_grouped(mantissa, last);
    let is_fraction = match (last, marks.len(), reading) {
        ("." | ",", 1, Some(Reading::List)) => true,
        ("." | ",", ..) if !could_group => true,
        (".", 1, None | Some(Reading::Indexed)) => return Err(Refusal::Ambiguous("dot")),
        (",", 1, None | Some(Reading::Indexed)) if !commas_group => {
            return Err(Refusal::Ambiguous("comma"));
        }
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
    evaluate(&format!("{}{point}{fraction}{padding}{exponent}", whole.replace(is_mark, "")))
}

/// Whether `mark` alone groups the digits of `text`: in threes, or as in India, in twos and a three.
fn is_grouped(text: &str, mark: &str) -> bool {
    let groups: Vec<&str> = text.split(mark).collect();
    let [lead, middle @ .., last] = &groups[..] else { return false };
    let are = |len: usize| middle.iter().all(|group| group.len() == len);
    groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && may_lead(lead)
        && last.len() == 3
        && (are(3) || are(2))
}

/// Whether `text` ends in what may be the first group of a number's digits.
pub fn may_lead(text: &str) -> bool {
    let digits = &text[text.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// Whether `text` starts with what may be a later group.
pub fn may_follow(text: &str) -> bool {
    text.bytes().take_while(u8::is_ascii_digit).count() == 3
}

/// Whether `text` starts with a group that has a leading zero, as the entries of a list seldom do.
pub fn is_padded(text: &str) -> bool {
    may_follow(text) && text.starts_with('0')
}

/// Whether `text` is data and not a word: a number, a date or arithmetic, if not always a sound one.
pub fn is_numeric(text: &str) -> bool {
    let text = text[..comment_start(text).unwrap_or(text.len())].trim_matches(['"', ' ']);
    let is_letter = |c: char| c.is_alphabetic() && !"eE".contains(c);
    text.contains(|c: char| c.is_ascii_digit())
        && !text.starts_with(char::is_alphabetic)
        && (!text.contains(is_letter) || number::parse_big(text).is_ok())
}

pub fn is_date(text: &str) -> bool {
    (5..64).contains(&text.len()) && !text.contains(['^', '*']) && WHOLE_DATE.is_match(text)
}

/// The value of the expression `text`, unless it is a date or a rounded float.
fn evaluate(text: &str) -> Result<Natural, Refusal> {
    match number::parse_big(text) {
        parsed if (parsed.is_err() || text.contains(['-', '/'])) && is_date(text) => {
            Err(Refusal::Date)
        }
        Ok(n) if is_rounded(text, &n) => Err(Refusal::Rounded),
        parsed => Ok(parsed?),
    }
}

/// Whether `text`, whose value is `n`, is a float that a program printed for some number near `n`.
///
/// Programs write a sign in the exponent, and people seldom do. But R writes exactly 1e+06 for a
/// million, so a mantissa of one or two digits is trusted as long as a float could be exact.
fn is_rounded(text: &str, n: &Natural) -> bool {
    /// Spreadsheets round what they show from here on, and other programs from `FIFTEEN_DIGITS`.
    const ELEVEN_DIGITS: u128 = 10u128.pow(11);
    const FIFTEEN_DIGITS: u128 = 10u128.pow(15);
    let (mantissa, exponent) =
        text.split_once(['e', 'E']).map_or((text, None), |(left, right)| (left, Some(right)));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if exponent.is_none() && !mantissa.contains('.') || !mantissa.split('.').all(is_digits) {
        return false;
    }
    // From 2^53 on, a double stands for several whole numbers, however many digits it is given.
    let (is_long, zeros) = (n.bits() > 53, n.big().trailing_zeros().unwrap_or(0));
    let is_double = is_long && u64::from(n.bits()) - zeros <= 53;
    let shown = mantissa.bytes().filter(u8::is_ascii_digit).count();
    match exponent.map(|exponent| exponent.strip_prefix('+').is_some_and(is_digits)) {
        None => is_double,
        Some(false) => false,
        Some(true) if is_double || is_long && shown <= 17 => true,
        Some(true) => {
            let trusted_below = if text.contains('E') { ELEVEN_DIGITS } else { FIFTEEN_DIGITS };
            shown < n.to_string().len() && (shown > 2 || *n >= trusted_below.into())
        }
    }
}

/// Whether `text` starts with what a spreadsheet writes for a formula that failed, such as `#N/A` or
/// `#DIV/0!`. That stands in the place of a number, and is no comment.
pub fn is_error_value(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else { return false };
    let after = name.trim_start_matches(|c: char| c.is_ascii_uppercase() || "/0".contains(c));
    name.starts_with("N/A") || name.len() >= after.len() + 3 && after.starts_with(['!', '?'])
}

/// Where the comment in `text` starts. A # right after a digit or a bracket is a primorial.
pub fn comment_start(text: &str) -> Option<usize> {
    let is_primorial = |at: usize| text[..at].ends_with(|c: char| c.is_ascii_digit() || c == ')');
    let mut signs = text.match_indices('#').map(|(at, _)| at);
    signs.find(|&at| !is_primorial(at) && !is_error_value(&text[at..]))
}

/// Whether `line` is empty, a rule such as `---+---`, or a Markdown fence. A lone dash is a missing
/// value, and no rule.
pub fn is_blank(line: &str) -> bool {
    let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{1A}');
    let is_rule = || {
        line.chars().all(|c| "-=+:|─ \t".contains(c))
            && ["---", "===", "───"].iter().any(|run| line.contains(run))
    };
    line.is_empty()
        || line.starts_with("```") && !line.contains(|c: char| c.is_ascii_digit())
        || is_rule()
}

/// Whether `text` is what people and programs write in the place of a value that is missing.
pub fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 10] = ["NA", "N/A", "<NA>", "NaN", "null", "None", "inf", "-", "--", "?"];
    is_error_value(text) || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}
