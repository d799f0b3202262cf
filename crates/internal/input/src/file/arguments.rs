//! Numbers that are given as arguments. Those are typed on purpose, so none is taken for a date or a
//! rounded float.

use super::tokens::Refusal;
use super::{Batch, Reading, list};
use crate::number::{self, NumberError};
use std::path::Path;

/// The numbers of the `arguments`. A lone operator joins its neighbours, which the shell has cut apart.
pub fn read_arguments(arguments: &[String], reading: Option<Reading>) -> Batch {
    let mut batch = Batch::default();
    for words in arguments.chunk_by(|left, right| is_operator(left) || is_operator(right)) {
        let whole = words.join(" ");
        for text in whole.splitn(if reading == Some(Reading::List) { usize::MAX } else { 1 }, ',') {
            let parsed = match (number::parse_big(text), reading) {
                (Err(NumberError::Dotted), Some(Reading::Number)) => {
                    number::parse_big(&text.replace('.', ""))
                }
                (parsed, _) => parsed,
            };
            let is_settled = reading == Some(Reading::Number) || list::is_surely_one(text);
            match parsed {
                Ok(n) if is_settled || !text.contains(',') => batch.push(n),
                Ok(_) => batch.complain("", text, Refusal::OneOrSeveral),
                Err(error) if Path::new(text).is_file() => batch.complain(
                    "",
                    text,
                    format_args!("{error}; to read that file, use --input"),
                ),
                Err(error) => batch.complain("", text, error),
            }
        }
    }
    batch.finish();
    batch
}

fn is_operator(word: &str) -> bool {
    !word.is_empty() && word.chars().all(number::needs_more)
}
