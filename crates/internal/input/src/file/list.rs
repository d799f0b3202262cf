//! Input without `--column`, in which every token is a number.

use super::joining::{Word, joined};
use super::tokens::{self, Refusal, is_padded, may_follow, may_lead};
use super::{Batch, Reading, lines::first_line, refuse};
use crate::number::{self, is_thin_space};
use big::Natural;
use std::io;

/// A longer line is read in pieces of up to this many bytes, each of which can hold the longest number.
const LONGEST_PIECE: usize = 1 << 18;

/// Input whose first so many lines are numbered is taken to have a column of indices.
const NUMBERED_LINES: u32 = 3;

#[derive(Debug, Default)]
pub struct List {
    reading: Option<Reading>,
    line: u64,
    /// Whether a piece of this line has been read, and whether the rest of it is passed over.
    is_inside_line: bool,
    is_passed_over: bool,
    /// Whether this line was cut inside a run of groups, which is too long for one number.
    is_long_run: bool,
    is_quoted: bool,
    /// The `[` and `{` that are open, and the round brackets of tuples that are open on this line.
    brackets: u64,
    tuples: usize,
    /// The first number of the last line, and how many lines have counted up to it. `None` once a line
    /// has shown that there are no indices.
    numbering: Option<(u64, u32)>,
}

impl List {
    pub fn new(reading: Option<Reading>, lines_before: u64) -> Self {
        Self { reading, line: lines_before + 1, numbering: Some((0, 0)), ..Self::default() }
    }

    /// Reads the start of `text`, and returns how many of its bytes that took.
    pub fn read(&mut self, text: &[u8], batch: &mut Batch) -> io::Result<usize> {
        let mut rest = text;
        loop {
            if !self.is_inside_line && self.reading != Some(Reading::Indexed) {
                while let Some((n, after)) = lone_number(rest) {
                    batch.push(u128::from(n));
                    (self.line, self.numbering, rest) = (self.line + 1, None, after);
                }
            }
            let line = first_line(&rest[..rest.len().min(LONGEST_PIECE)]);
            let is_whole = line.ends_with(b"\n");
            if !is_whole && line.len() < LONGEST_PIECE {
                return Ok(text.len() - rest.len());
            }
            let piece = if is_whole { line } else { self.cut(line, batch) };
            if !self.is_passed_over {
                self.read_piece(&String::from_utf8_lossy(piece), batch)?;
            }
            (self.is_inside_line, rest) = (true, &rest[piece.len()..]);
            if is_whole {
                let Self { reading, brackets, numbering, line, .. } = *self;
                *self = Self { reading, brackets, numbering, line: line + 1, ..Self::default() };
            }
        }
    }

    /// The `start` of a long line, up to a separator that lies inside no number if there is one.
    fn cut<'a>(&mut self, start: &'a [u8], batch: &mut Batch) -> &'a [u8] {
        let is_seam = |window: &[u8]| match window {
            [_, b';', ..] | [_, b',', b' ', ..] => true,
            [b'0'..=b'9', b' ' | b'\t' | b',', after @ ..] => {
                ![0, 3].contains(&after.iter().take_while(|byte| byte.is_ascii_digit()).count())
            }
            _ => false,
        };
        let seam = start.windows(6).rposition(is_seam).map(|before| before + 1);
        let seam = seam.or_else(|| start.iter().rposition(u8::is_ascii_whitespace));
        self.is_long_run |= seam.is_none();
        if let Some(seam) = seam.or_else(|| start.iter().rposition(|&byte| byte == b',')) {
            return &start[..=seam];
        }
        if !std::mem::replace(&mut self.is_passed_over, true) {
            let cause = "it is too long for a number, and the rest of its line is not read";
            self.complain(&String::from_utf8_lossy(start), cause, batch);
        }
        start
    }

    /// Reads a line, or a piece of one.
    fn read_piece(&mut self, piece: &str, batch: &mut Batch) -> io::Result<()> {
        let comment = tokens::comment_start(piece);
        self.is_passed_over = comment.is_some();
        let mut text =
            piece[..comment.unwrap_or(piece.len())].trim_start_matches('\u{FEFF}').trim();
        if self.is_inside_line {
            self.read_tokens(text, batch);
            return Ok(());
        } else if tokens::is_blank(text) {
            return Ok(());
        } else if self.numbering == Some((0, 0)) && is_words(text) {
            let cause = "it looks like a header or a title; read one column of a table with \
                         --column, or pass over lines with --skip";
            self.complain(text, cause, batch);
            self.is_passed_over = true;
            return Ok(());
        } else if self.reading == Some(Reading::Indexed) {
            match text.split_once([' ', '\t', ',', ';']) {
                Some((_index, values)) => text = values,
                None => self.complain(std::mem::take(&mut text), "it has only an index", batch),
            }
        }
        let (numbers_before, bad_before) = (batch.good, batch.bad);
        self.read_tokens(text, batch);
        let (read, bad) = (batch.good - numbers_before, batch.bad - bad_before);
        let may_be_several = read + bad > 1 || bad > 0 && text.contains([',', ' ', '\t']);
        if self.reading.is_none() && may_be_several && self.starts_with_index(text) {
            // The lines before it are taken back too, as far as they are not answered yet.
            *batch = Batch::default();
            return refuse(format!(
                "line {}: it is ambiguous whether each line starts with an index. Say --column 2 for \
                 one column, --read-as indexed for all but the indices, or --read-as list for every number",
                self.line
            ));
        }
        self.numbering = self.numbering.filter(|_| may_be_several);
        Ok(())
    }

    /// Whether this `line` of several numbers shows that the first of each is an index: R's `[1]`, or
    /// the last of some that count up from the top, as in an OEIS b-file.
    fn starts_with_index(&mut self, line: &str) -> bool {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        if let Some(inside) = line.strip_prefix('[').filter(|inside| digits(inside) > 0) {
            let after = inside[digits(inside)..].trim_start_matches(',').strip_prefix("] ");
            return after.is_some_and(|after| !after.trim_start().starts_with('['));
        }
        let first: Option<u64> = line[..digits(line)].parse().ok();
        self.numbering = self.numbering.zip(first).and_then(|((last, lines), first)| {
            (lines == 0 || last.checked_add(1) == Some(first)).then_some((first, lines + 1))
        });
        self.numbering.is_some_and(|(_, lines)| lines == NUMBERED_LINES)
    }

    /// The text between the separators. A comma between two digits is none.
    fn words(&mut self, text: &str) -> Vec<Word> {
        let (mut words, mut word, mut unsplit) =
            (Vec::new(), Word::default(), tokens::find_unsplit(text));
        for (at, c) in text.char_indices().chain([(text.len(), '\n')]) {
            let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
            let is_quote = matches!(c, '"' | '\'' | '‘' | '’' | '“' | '”');
            let separates = match (c, &unsplit) {
                (_, Some(token)) if at + 1 >= token.start && at <= token.end => {
                    !token.contains(&at)
                }
                (',', _) => word.text.is_empty() || !is_digit(at - 1) || !is_digit(at + 1),
                (';' | '[' | ']' | '{' | '}' | '\u{FEFF}' | '\u{1A}', _) => true,
                // Within a word, as in 1'000, a quote neither opens nor separates.
                _ if is_quote => self.is_quoted || word.text.is_empty(),
                _ => c.is_whitespace() && (word.text.is_empty() || !is_thin_space(c)),
            };
            if !separates {
                word.text.push(c);
                continue;
            }
            if unsplit.take_if(|token| token.end == at).is_some() {
                unsplit =
                    tokens::find_unsplit(&text[at..]).map(|next| at + next.start..at + next.end);
            }
            if !word.text.is_empty() {
                let (span, is_quoted) = (at - word.text.len()..at, self.is_quoted);
                words.push(Word { span, is_quoted, is_bracketed: self.brackets > 0, ..word });
                word = Word { follows_space: true, ..Word::default() };
            }
            word.follows_space &= c.is_whitespace();
            match c {
                '[' | '{' => self.brackets += 1,
                ']' | '}' => self.brackets = self.brackets.saturating_sub(1),
                _ => self.is_quoted ^= is_quote,
            }
        }
        words
    }

    fn read_tokens(&mut self, line: &str, batch: &mut Batch) {
        // Most lines have only plain numbers between spaces.
        let is_plain =
            line.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ') && !line.contains(" 0");
        let plain =
            (is_plain && !self.is_quoted && self.reading != Some(Reading::Number)).then(|| {
                line.split_ascii_whitespace()
                    .map(str::parse)
                    .collect::<Result<Vec<big::Natural>, _>>()
            });
        if let Some(Ok(numbers)) = plain {
            return numbers.into_iter().for_each(|n| batch.push(n));
        }
        for word in joined(self.words(line), self.reading) {
            let Some(is_one) = self.is_one_number(&word) else {
                self.complain(&word.text, Refusal::OneOrSeveral, batch);
                continue;
            };
            for text in word.text.splitn(if is_one { 1 } else { usize::MAX }, ',') {
                let text = self.without_tuple_brackets(text, line);
                match tokens::read(text, true, self.reading) {
                    Ok(n) => batch.push(n),
                    Err(_) if text.is_empty() => {}
                    Err(refusal) => self.complain(text, refusal, batch),
                }
            }
        }
    }

    /// Whether the commas of a `word` belong to one number, or separate several, if that can be told.
    fn is_one_number(
        &self,
        Word { text, is_quoted, is_bracketed, is_ambiguous, .. }: &Word,
    ) -> Option<bool> {
        let is_list = *is_bracketed || self.is_long_run || self.tuples > 0 || text.starts_with('(');
        let has_padded_group = text.split(',').skip(1).any(is_padded) && !text.starts_with('0');
        match self.reading {
            _ if *is_ambiguous => None,
            _ if !text.contains(',') || tokens::find_unsplit(text) == Some(0..text.len()) => {
                Some(true)
            }
            Some(Reading::List) => Some(false),
            _ if !has_padded_group && (is_list && !is_quoted || !may_be_one(text)) => Some(false),
            Some(Reading::Number) => Some(true),
            _ => (*is_quoted || is_surely_one(text) && !is_list).then_some(true),
        }
    }

    /// `token` without the round brackets that have no partner in it, and so are those of a tuple.
    fn without_tuple_brackets<'a>(&mut self, mut token: &'a str, line: &str) -> &'a str {
        let mut unclosed = token
            .bytes()
            .fold(0, |open, byte| open + i32::from(byte == b'(') - i32::from(byte == b')'));
        // A bracket before a line's only number is a slip.
        while let Some(inner) = token.strip_prefix('(').filter(|_| unclosed > 0 && token != line) {
            (token, unclosed, self.tuples) = (inner.trim_start(), unclosed - 1, self.tuples + 1);
        }
        while let Some(inner) = token.strip_suffix(')').filter(|_| unclosed < 0 && self.tuples > 0)
        {
            (token, unclosed, self.tuples) = (inner.trim_end(), unclosed + 1, self.tuples - 1);
        }
        token
    }

    fn complain(&self, text: &str, cause: impl std::fmt::Display, batch: &mut Batch) {
        batch.complain(format_args!("line {}: ", self.line), text, cause);
    }
}

/// Whether the commas of `token` may all belong to one whole number, as in `101,103` or `17,0`.
fn may_be_one(token: &str) -> bool {
    let Some((lead, rest)) = token.split_once(',') else { return true };
    let is_short_enough = rest.len() < Natural::MOST_DIGITS * 4 / 3;
    let is_whole_float =
        rest.contains(['e', 'E']) && number::parse_big(&format!("{lead}.{rest}")).is_ok();
    rest.bytes().all(|byte| byte == b'0')
        || is_whole_float
        || is_short_enough
            && may_lead(lead)
            && !tokens::is_date(lead)
            && rest.split(',').all(may_follow)
}

/// Whether `token` is one number for sure, since no list pads its later entries with zeros and not its
/// first.
pub fn is_surely_one(token: &str) -> bool {
    let lead = token.split(',').next().unwrap_or_default();
    let digits = lead.bytes().rev().take_while(u8::is_ascii_digit).count();
    digits < 3 && may_be_one(token) && token.split(',').skip(1).any(is_padded)
}

/// If the first line of `text` is a `u64` in plain digits, that number and the lines after it.
#[inline]
fn lone_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let mut n: u64 = 0;
    for (place, &byte) in text.iter().enumerate().take(21) {
        match byte {
            b'0'..=b'9' => n = n.checked_mul(10)?.checked_add((byte - b'0').into())?,
            b'\n' if place > 0 => return Some((n, &text[place + 1..])),
            _ => break,
        }
    }
    None
}

/// Whether more than half of the tokens of `line` start with a letter.
fn is_words(line: &str) -> bool {
    let tokens = line.split(|c: char| c.is_whitespace() || ",;|\"'".contains(c));
    let (words, others): (Vec<&str>, _) = tokens
        .filter(|token| token.contains(char::is_alphanumeric))
        .partition(|token| token.starts_with(char::is_alphabetic));
    words.len() > others.len()
}
