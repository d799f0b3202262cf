//! Reading a table of timings.

use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub n: f64,
    pub seconds: f64,
}

/// The points of each series.
pub type Timings = BTreeMap<String, Vec<Point>>;

/// Tables 8.1 to 8.3 of the paper.
pub fn published() -> Timings {
    parse(include_bytes!("../../data/paper-timings.csv")).expect("the project's own table")
}

/// Reads a table separated by commas, semicolons or tabs, in UTF-8 or UTF-16. Rows above the
/// header, empty rows and other columns are ignored.
pub fn parse(bytes: &[u8]) -> Result<Timings> {
    let text = encoding_rs::UTF_8.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    for delimiter in *b",;\t" {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(text.as_bytes());
        let mut records = reader.records();
        let header = |record: csv::StringRecord| {
            let column =
                |name: &str| record.iter().position(|field| field.eq_ignore_ascii_case(name));
            Some((column("series")?, column("n")?, column("seconds")?))
        };
        let Some((series, n, seconds)) = records.by_ref().flatten().find_map(header) else {
            continue;
        };
        let mut timings = Timings::new();
        for record in records {
            let record = record?;
            if record.iter().all(str::is_empty) {
                continue;
            }
            let line = record.position().map_or(0, csv::Position::line);
            let field = |column: usize| {
                record
                    .get(column)
                    .filter(|field| !field.is_empty())
                    .with_context(|| format!("line {line}: column {} is empty", column + 1))
            };
            let above = |column: usize, least: f64| {
                let text = field(column)?;
                let value =
                    text.parse().ok().filter(|&value: &f64| value > least && value.is_finite());
                value.with_context(|| format!("line {line}: {text:?} is not a number above {least}; write a decimal point and no grouping"))
            };
            timings
                .entry(field(series)?.into())
                .or_default()
                .push(Point { n: above(n, 1.0)?, seconds: above(seconds, 0.0)? });
        }
        ensure!(!timings.is_empty(), "the table has no rows");
        return Ok(timings);
    }
    anyhow::bail!("no header row names the columns series, n and seconds")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_as_spreadsheets_save_them() {
        let expected = Timings::from([("T1".into(), vec![Point { n: 1e7, seconds: 2.5 }])]);
        let wide: Vec<u8> = "\u{FEFF}series\tn\tseconds\r\nT1\t1E+07\t2.5"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in
            [&b"Timings\r\rSeconds;note; N ;Series\r;;;\r2.5;x;\"10000000\";T1\r"[..], &wide]
        {
            assert_eq!(parse(bytes).unwrap(), expected);
        }
    }

    #[test]
    fn faults_are_named() {
        for (text, cause) in [
            ("a,b\n1,2", "header"),
            ("series,n,seconds", "no rows"),
            ("series;n;seconds\nT1;10;2,5", "line 2: \"2,5\""),
            ("series,n,seconds\nT1,10", "column 3 is empty"),
        ] {
            assert!(parse(text.as_bytes()).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
