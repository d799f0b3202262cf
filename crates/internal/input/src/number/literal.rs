//! One number within an expression: `1_000`, `1,000`, `1.5E3`, `0x1F`.

use super::NumberError;
use super::exact::{Value, times_power};
use num_bigint::BigInt;
use num_rational::BigRational;

/// The spaces that typesetters put between groups of digits.
pub fn is_thin_space(c: char) -> bool {
    matches!(c, '\u{A0}' | '\u{2007}' | '\u{2009}' | '\u{200A}' | '\u{202F}')
}

/// Whether `text` is digits grouped in threes by `is_mark`.
fn is_grouped(text: &str, is_mark: impl Fn(char) -> bool) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.split(&is_mark);
    let leads = groups.next().is_some_and(|lead| {
        (1..=3).contains(&lead.len()) && digits(lead) && !lead.starts_with('0')
    });
    leads && text.contains(&is_mark) && groups.all(|group| group.len() == 3 && digits(group))
}

/// Removes a literal from the start of `rest`.
pub(super) fn take(rest: &mut &str) -> Value {
    if let Some(after) = rest.strip_prefix("0x").or_else(|| rest.strip_prefix("0X")) {
        *rest = after;
        return digits(take_while(rest, |c| c.is_ascii_hexdigit() || c == '_'), 16);
    }
    let is_mark = |c: char| c == ',' || is_thin_space(c);
    let mantissa =
        take_while(rest, |c| c.is_ascii_digit() || c == '_' || c == '.' || is_mark(c)).trim_end();
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let has_exponent = rest.starts_with(['e', 'E']);
    if is_grouped(mantissa, |c| c == '.') && !has_exponent {
        return Err(NumberError::Dotted);
    }
    if whole.contains(is_mark) && !is_grouped(whole, is_mark) {
        return Err(NumberError::Grouping);
    }
    let mut exponent = -BigInt::from(fraction.bytes().filter(u8::is_ascii_digit).count());
    let value = digits(&(whole.replace(is_mark, "") + fraction), 10)?;
    if has_exponent {
        let negative = rest[1..].starts_with('-');
        *rest = rest[1..].strip_prefix(['+', '-']).unwrap_or(&rest[1..]);
        let written = digits(take_while(rest, |c| c.is_ascii_digit()), 10)?.to_integer();
        exponent += if negative { -written } else { written };
    }
    times_power(&value, &BigInt::from(10).into(), &exponent.into())
}

fn take_while<'a>(rest: &mut &'a str, keep: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !keep(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

/// Digits, with single underscores between them.
fn digits(text: &str, radix: u32) -> Value {
    let well_formed =
        text.split('_').all(|group| !group.is_empty() && group.chars().all(|c| c.is_digit(radix)));
    let value = well_formed.then(|| BigInt::parse_bytes(text.as_bytes(), radix)).flatten();
    value.map(BigRational::from).ok_or(NumberError::Malformed)
}
