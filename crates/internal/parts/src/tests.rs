//! A job of another kind than a survey: spelling a word, a letter in each part.

use super::*;
use serde::{Deserialize, Serialize};
use std::{fs, path::Path};

#[derive(Serialize, Deserialize)]
struct Letter {
    word: String,
    index: u32,
}

impl Record for Letter {
    const KIND: &str = "spelling";
    type Job = String;
    type Work = char;

    fn part_count(word: &String) -> u32 {
        word.len() as u32
    }

    fn into_part(self) -> Option<Part<Self>> {
        let work = self.word.chars().nth(self.index as usize)?;
        Some(Part { job: self.word, index: self.index, work })
    }
}

fn spell(folder: &Path, word: &str, index: u32) -> Result<Outcome, PartError> {
    write(folder, &word.to_owned(), index, || Ok(Letter { word: word.into(), index }))
}

fn joined(folder: &Path) -> Result<String, String> {
    let mut letters = String::new();
    let job = join::<Letter>(folder, &indices_in(folder).unwrap(), |letter| letters.push(letter));
    job.map(|_| letters).map_err(|problems| problems.to_string())
}

#[test]
fn parts_resume_and_join_in_order() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(spell(folder.path(), "prime", 1).unwrap(), Outcome::Written);
    assert_eq!(joined(folder.path()), Err("missing parts: 0,2-4".into()));
    let outcomes = [4, 3, 2, 1, 0].map(|index| spell(folder.path(), "prime", index).unwrap());
    assert_eq!(outcomes.iter().position(|&outcome| outcome == Outcome::Skipped), Some(3));
    assert_eq!(joined(folder.path()), Ok("prime".into()));
}

#[test]
fn a_part_that_another_job_wrote_meanwhile_stays_and_so_does_ours() {
    let folder = tempfile::tempdir().unwrap();
    let outcome = write(folder.path(), &"a".to_owned(), 0, || {
        spell(folder.path(), "b", 0).unwrap();
        Ok(Letter { word: "a".into(), index: 0 })
    });
    let Err(PartError::Kept(ours, cause)) = outcome else { panic!("{outcome:?}") };
    assert!(matches!(*cause, PartError::Occupied(_, Flaw::OtherJob(_))));
    assert_eq!(joined(folder.path()), Ok("b".into()));
    assert_eq!(file::read::<Letter>(&ours, 0).unwrap().work, 'a');
}

#[test]
fn a_file_that_is_no_part_is_named_and_then_moved_aside() {
    let (folder, lines) = (tempfile::tempdir().unwrap(), "{\"a\": 1}\n{\"a\": 2}\n");
    fs::write(folder.path().join("part-0.json"), lines).unwrap();
    assert!(joined(folder.path()).unwrap_err().starts_with("part-0.json is not a spelling part: "));
    spell(folder.path(), "a", 0).unwrap();
    assert_eq!(joined(folder.path()), Ok("a".into()));
    let files =
        folder.path().read_dir().unwrap().map(|file| fs::read(file.unwrap().path()).unwrap());
    assert_eq!(files.filter(|bytes| bytes == lines.as_bytes()).count(), 1);
}
