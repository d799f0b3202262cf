//! Text in a file that would evaluate to a number, but does not mean that number.
//!
//! Arguments are typed on purpose, and are not looked at so.

use crate::number::{self, NumberError};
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
    #[error("these bytes are not text; save it as UTF-8 or UTF-16")]
    NotText,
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
        && line.as_bytes().windows(3).any(may_hold)
        && !is_only_hexadecimal(line);
    Some(is_worth_it.then(|| UNSPLIT.captures(line))??.get(1)?.range())
}

/// Whether each token of `line` is a hexadecimal number, whose letters are no words.
fn is_only_hexadecimal(line: &str) -> bool {
    let mut tokens = line.as_bytes().split(|byte| b" \t\r\n,;[]{}".contains(byte));
    tokens.all(|token| match token {
        [b'0', b'x' | b'X', digits @ ..] => digits.iter().all(u8::is_ascii_hexdigit),
        _ => token.is_empty(),
    })
}

/// The usual token: a `u64` in plain digits.
#[inline]
pub fn plain(text: &str) -> Option<u64> {
    (text.len() <= 20).then(|| text.parse().ok())?
}

/// The number that `text` stands for in a file.
pub fn read(text: &str) -> Result<Natural, Refusal> {
    if let Some(plain) = plain(text) {
        return Ok(u128::from(plain).into());
    }
    let parsed = number::parse_big(text);
    let may_be_date = (5..64).contains(&text.len())
        && !text.contains(['^', '*'])
        && (parsed.is_err() || text.contains(['-', '/']));
    match parsed {
        _ if may_be_date && WHOLE_DATE.is_match(text) => Err(Refusal::Date),
        Ok(n) if is_rounded(text, &n) => Err(Refusal::Rounded),
        Err(_) if text.contains(['\0', char::REPLACEMENT_CHARACTER]) => Err(Refusal::NotText),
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
