//! Which words belong to one number although spaces part them: `10^20 + 39`, `2^16 +1`, `1 000 003`.

use super::Reading;
use super::tokens::{is_padded, may_follow, may_lead};
use crate::number::{are_joined, is_sign};
use std::ops::Range;

/// What groups digits inside an expression.
pub const THIN_SPACE: char = '\u{2009}';

/// Some text of a line that is read as one.
#[derive(Clone, Debug, Default)]
pub struct Word {
    pub text: String,
    /// Where in its line it lies.
    pub span: Range<usize>,
    pub is_quoted: bool,
    pub is_bracketed: bool,
    /// Whether only white space lies between it and the word before.
    pub follows_space: bool,
    /// Whether it may also be several numbers.
    pub is_ambiguous: bool,
}

/// The `words`, with those joined that are one number or may be.
///
/// Spaces separate groups of digits, as they do for GNU `factor`, unless quotes, a leading zero or the
/// `reading` say otherwise.
pub fn joined(words: Vec<Word>, reading: Option<Reading>) -> Vec<Word> {
    let mut all: Vec<Word> = Vec::new();
    for word in words {
        let last = all.last_mut().filter(|_| word.follows_space);
        let Some(((joint, is_ambiguous), last)) =
            last.and_then(|last| Some((joint(last, &word, reading)?, last)))
        else {
            all.push(word);
            continue;
        };
        last.text.extend([joint].into_iter().chain(word.text.chars()));
        (last.span.end, last.is_ambiguous) = (word.span.end, last.is_ambiguous || is_ambiguous);
    }
    all
}

/// The space that joins two words, if they may be one number, and whether they may also be two.
fn joint(left: &Word, right: &Word, reading: Option<Reading>) -> Option<(char, bool)> {
    let is_sure = reading == Some(Reading::Number) || right.is_quoted && left.is_quoted;
    let is_group = right.span.start == left.span.end + 1
        && (may_lead(&left.text) || left.text.chars().nth_back(3) == Some(THIN_SPACE))
        && may_follow(&right.text)
        && matches!(right.text[3..].trim_end_matches('0'), "" | "." | ",");
    match reading {
        _ if are_joined(&left.text, &right.text) => Some((' ', false)),
        Some(Reading::List) => None,
        _ if right.text.starts_with(is_sign) => Some((' ', !is_sure)),
        _ if is_group && (is_sure || is_padded(&right.text) || left.is_ambiguous) => {
            Some((THIN_SPACE, !is_sure))
        }
        _ => None,
    }
}
