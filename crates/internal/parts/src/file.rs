//! One part's file: its name, and the envelope round what its job records.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::{fmt::Display, fs::File, io::Read, path::Path};

/// The format version of the parts that this release writes.
pub const FORMAT: u64 = 1;

/// No more bytes than this are read of a file. The largest part of a count at 10^24 has a fifth.
const MOST_BYTES: u64 = 32 << 20;

/// The kind of a file that names none.
const UNNAMED_KIND: &str = "survey";

/// What is wrong with a part's file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The system could not read it.
    #[error("cannot be read: {0}")]
    Unreadable(std::io::Error),
    /// It ends too early.
    #[error("is truncated")]
    Truncated,
    /// It is not a part's JSON. The text says what it is not, and why.
    #[error("is {0}")]
    Malformed(String),
    /// Its contents do not match its checksum, or each other.
    #[error("has been altered: its contents do not check out")]
    Altered,
    /// It has this format version, which a later release wrote.
    #[error("has format {0}, and this release reads up to {FORMAT}: upgrade oddprimes")]
    NewerFormat(u64),
    /// It holds the part of this index, not the one in its name.
    #[error("holds part {0}")]
    Misnamed(u32),
    /// It belongs to another job, as described.
    #[error("is from another job ({0})")]
    OtherJob(String),
}

/// What one kind of job stores for each of its parts.
pub trait Record: Serialize + DeserializeOwned {
    /// The kind's name in files and messages, such as "count".
    const KIND: &str;

    /// All that the parts of one job have in common. Parts are joined only if their jobs are equal.
    type Job: Clone + Ord + Display;

    /// What a part has found.
    type Work;

    /// How many parts `job` has.
    fn part_count(job: &Self::Job) -> u32;

    /// The part that this records, unless its figures are impossible.
    fn into_part(self) -> Option<Part<Self>>;
}

/// A part, read and checked.
#[derive(Debug)]
pub struct Part<R: Record> {
    /// The job that it belongs to.
    pub job: R::Job,
    /// Which of that job's parts it is.
    pub index: u32,
    /// What it has found.
    pub work: R::Work,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope<R> {
    format: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    part: R,
    checksum: String,
}

pub(crate) fn name_of(index: u32) -> String {
    format!("part-{index}.json")
}

/// The index that a file's name claims, if it is a part's name.
pub(crate) fn index_in(name: &str) -> Option<u32> {
    let index = name.strip_prefix("part-")?.strip_suffix(".json")?.parse().ok()?;
    (name_of(index) == name).then_some(index)
}

/// The CRC-32 of the compact JSON, so that white space does not count.
fn checksum(record: &impl Record) -> String {
    let json = serde_json::to_vec(record).expect("only strings, numbers and lists");
    format!("{:08x}", crc32fast::hash(&json))
}

/// The contents of the file for `record`.
pub(crate) fn text_of<R: Record>(record: R) -> String {
    let kind = (R::KIND != UNNAMED_KIND).then(|| R::KIND.into());
    let envelope = Envelope { format: FORMAT, kind, checksum: checksum(&record), part: record };
    serde_json::to_string_pretty(&envelope).expect("only strings, numbers and lists") + "\n"
}

/// What every part's file starts with.
#[derive(Deserialize)]
struct Heading {
    format: u64,
    kind: Option<String>,
}

/// The contents of the file at `path`, without a byte order mark.
fn contents(path: &Path) -> std::io::Result<Vec<u8>> {
    let (mut bytes, mark) = (Vec::new(), "\u{FEFF}".as_bytes());
    File::open(path)?.take(MOST_BYTES).read_to_end(&mut bytes)?;
    bytes.drain(..if bytes.starts_with(mark) { mark.len() } else { 0 });
    Ok(bytes)
}

/// The kind of the part at `path`, unless the file is no part.
pub(crate) fn kind_of(path: &Path) -> Option<String> {
    let heading: Heading = serde_json::from_slice(&contents(path).ok()?).ok()?;
    Some(heading.kind.unwrap_or(UNNAMED_KIND.into()))
}

/// Reads the file that should hold part `index`.
pub(crate) fn read<R: Record>(path: &Path, index: u32) -> Result<Part<R>, Flaw> {
    let bytes = &contents(path).map_err(Flaw::Unreadable)?;
    let shown = |text: &str| text.escape_debug().take(120).collect::<String>();
    let flaw = |error: serde_json::Error| {
        let malformed =
            Flaw::Malformed(format!("not a {} part: {}", R::KIND, shown(&error.to_string())));
        if error.is_eof() { Flaw::Truncated } else { malformed }
    };
    // The heading comes first, since a later format or another kind has other fields.
    let heading: Heading = serde_json::from_slice(bytes).map_err(flaw)?;
    match (heading.format, heading.kind.as_deref().unwrap_or(UNNAMED_KIND)) {
        (0, _) => return Err(Flaw::Altered),
        (FORMAT, kind) if kind == R::KIND => {}
        (FORMAT, other) => return Err(Flaw::OtherJob(format!("a {}", shown(other)))),
        (newer, _) => return Err(Flaw::NewerFormat(newer)),
    }
    let envelope: Envelope<R> = serde_json::from_slice(bytes).map_err(flaw)?;
    let is_intact = checksum(&envelope.part) == envelope.checksum;
    let part = is_intact.then(|| envelope.part.into_part()).flatten().ok_or(Flaw::Altered)?;
    if part.index == index { Ok(part) } else { Err(Flaw::Misnamed(part.index)) }
}
