use super::*;
use std::io;
use testkit::{Wide, check};

/// Hands out at most `.1` bytes a read.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// What `bytes` hold, which must not depend on how they arrive.
pub(super) fn read_with(bytes: &[u8], options: &Options) -> Result<Batch, String> {
    read_in_steps(bytes, options, [usize::MAX, 1 + bytes.len() / 500])
}

/// What `bytes` hold, which must be the same whichever of the two `steps` they arrive in.
pub(super) fn read_in_steps(
    bytes: &[u8],
    options: &Options,
    steps: [usize; 2],
) -> Result<Batch, String> {
    let [whole, trickled] = steps.map(|step| {
        let mut reader = Reader::new(Trickle(bytes, step), options.clone());
        let mut batch = Batch::default();
        while reader.read(&mut batch).map_err(|error| error.to_string())? > 0 {}
        Ok(batch)
    });
    assert_eq!(whole, trickled);
    whole
}

fn read(bytes: &[u8], reading: Option<Reading>) -> Batch {
    read_with(bytes, &Options { reading, ..Options::default() }).unwrap()
}

fn assert_reads(text: &str, reading: Option<Reading>, numbers: &[u128]) {
    let expected = Batch { numbers: numbers.into(), ..Batch::default() };
    assert_eq!(read(text.as_bytes(), reading), expected, "{text:?}");
}

#[test]
fn any_encoding_separator_and_quoting() {
    check(
        300,
        (|numbers: Vec<Wide>, separator: u8, quote: u8| {
            let numbers: Vec<u128> = numbers.iter().map(|n| n.0).collect();
            let separator = ["\n", "\r\n", "\r", "\n\n", " ", "\t", ";", ", ", "; "]
                [usize::from(separator % 9)];
            let quote = ["", "\"", "'"][usize::from(quote % 3)];
            let text = numbers
                .iter()
                .map(|n| format!("{quote}{n}{quote}"))
                .collect::<Vec<_>>()
                .join(separator);
            let marked = format!("\u{FEFF}{text}");
            let wide = |order: fn(u16) -> [u8; 2]| {
                marked.encode_utf16().flat_map(order).collect::<Vec<u8>>()
            };
            for bytes in
                [wide(u16::to_le_bytes), wide(u16::to_be_bytes), marked.clone().into(), text.into()]
            {
                assert_eq!(
                    read(&bytes, None),
                    Batch { numbers: numbers.clone(), ..Batch::default() }
                );
            }
        }) as fn(_, _, _),
    );
}

#[test]
fn forms_with_one_reading() {
    for (text, numbers) in [
        ("[2, 3, 5]", &[2, 3, 5][..]),
        ("[101,103,\n107,109]", &[101, 103, 107, 109]),
        ("2,3,5,101,103", &[2, 3, 5, 101, 103]),
        ("101,103,7", &[101, 103, 7]),
        ("1009,101,103", &[1_009, 101, 103]),
        ("101,103,107,109,113,127,131,137,139", &[101, 103, 107, 109, 113, 127, 131, 137, 139]),
        ("101 103 107", &[101, 103, 107]),
        ("17.0 2^5 0x1F 1_000 007", &[17, 32, 31, 1_000, 7]),
        ("1,000,003 7;1,000.0", &[1_000_003, 7, 1_000]),
        ("\"101,103,107\",\"1 000 003\",\"2, 3\"", &[101_103_107, 1_000_003, 2, 3]),
        ("1\u{A0}000\u{A0}003\u{A0}\n1\u{2009}009", &[1_000_003, 1_009]),
        ("1.5E+03,,7,", &[1_500, 7]),
        (
            "1e+06 2.5e+09 9.700000e+01 1.23457e15",
            &[1_000_000, 2_500_000_000, 97, 1_234_570_000_000_000],
        ),
        ("1,009E+03 9007199254740993.0", &[1_009, (1 << 53) + 1]),
        ("2048-1 (2024-01-12) 2^12-10-11 100-50-3 96/4/3", &[2_047, 2_011, 4_075, 47, 8]),
        ("12 # see p. 14\n5# 7#+1,# 9\n(2+1)#\t#x 4\n1,000,003 #", &[12, 30, 211, 6, 1_000_003]),
        ("20!/19! 1<<4", &[20, 16]),
        ("# 2024-01-12\n  #4\n7\n\u{1A}", &[7]),
        (
            "(3, 5)\n(101,103,107)\n[(7,), ((2+3)*2, (2)^(3))]\n(1+1)*(1+2)",
            &[3, 5, 101, 103, 107, 7, 10, 8, 6],
        ),
    ] {
        assert_reads(text, None, numbers);
    }
}

#[test]
fn forms_with_two_readings_need_an_answer() {
    for (text, number, list) in [
        ("101,103,107", 101_103_107, &[101, 103, 107][..]),
        ("1.000", 1_000, &[1]),
        ("1 000 003", 1_000_003, &[1, 0, 3]),
        ("1009,0", 1_009, &[1_009, 0]),
    ] {
        let Batch { numbers, complaints, .. } = read(format!("5\n{text}\n7").as_bytes(), None);
        assert_eq!((numbers, complaints.len()), (vec![5, 7], 1));
        let complaint = &complaints[0].1;
        assert!(
            complaint.starts_with(&format!("line 2: '{text}': it is ambiguous"))
                && complaint.contains("--read-as")
        );
        assert_reads(text, Some(Reading::Number), &[number]);
        assert_reads(text, Some(Reading::List), list);
    }
}

#[test]
fn large_numbers_keep_their_places_however_they_are_written() {
    let grouped = format!("1{}", ",000".repeat(100));
    let text = format!("7 1e300\n1{} 9\n{grouped}\n\"{grouped}\" 1e+300 1.0e+300", "0".repeat(300));
    let Batch { numbers, large, complaints, .. } = read(text.as_bytes(), None);
    let n = Natural::power(10, 300).unwrap();
    assert_eq!(
        (numbers, large),
        (vec![7, 0, 0, 9, 0, 0], [1, 2, 4, 5].map(|place| (place, n.clone())).into())
    );
    assert!(complaints.len() == 2 && complaints.iter().all(|(_, text)| text.contains("rounded")));
}

#[test]
fn bad_tokens_are_named_by_line_and_the_rest_is_read() {
    let long = "9".repeat(100_000);
    let text =
        [b"n\r\n2\r\n-3\r\r2^65536\n\xFF\x1B[\n]1'000 1.23457E+15\n", long.as_bytes(), b" 5"]
            .concat();
    let Batch { numbers, complaints, .. } = read(&text, None);
    assert_eq!(numbers, [2, 5]);
    let starts = [
        "line 1: 'n': it looks like a header",
        "line 3: '-3': it is negative",
        "line 5: '2^65536': it is larger than 2^65536-1",
        "line 6: '\u{FFFD}\\u{1b}': these bytes are not text",
        "line 7: '1'000': it is not a number",
        "line 7: '1.23457E+15': it looks rounded",
        "line 8: '9999999999999999999999999999999999999999...': it is longer than 50000 bytes",
    ];
    assert_eq!(complaints.len(), starts.len());
    for ((_, complaint), start) in complaints.iter().zip(starts) {
        assert!(complaint.starts_with(start), "{complaint}");
    }
}

/// As a list, every field comes out as itself, whatever runs were held back on the way.
#[test]
fn holding_runs_back_loses_nothing() {
    check(
        3_000,
        (|picks: Vec<(u8, u8)>| {
            let field =
                |pick: u8| ["1", "17", "101", "000", "007", "0", "1009"][usize::from(pick % 7)];
            let text: String = picks
                .iter()
                .map(|&(a, b)| {
                    [field(a), [",", ",", " ", " ", ", ", "\n"][usize::from(b % 6)]].concat()
                })
                .collect();
            assert_reads(
                &text,
                Some(Reading::List),
                &picks.iter().map(|&(a, _)| field(a).parse().unwrap()).collect::<Vec<u128>>(),
            );
        }) as fn(_),
    );
}

#[test]
fn long_rows_are_lists_and_long_grouped_numbers_are_not() {
    for len in 8..30 {
        let row: Vec<u128> = [97].into_iter().chain(101..).skip(len % 2).take(len).collect();
        let text = row.iter().map(u128::to_string).collect::<Vec<_>>().join(",");
        assert_reads(&text, None, &row);
    }
    assert_reads("1,000,000,000,000,000,000,000,007", None, &[10u128.pow(24) + 7]);
    assert_reads("\"1,180,591,620,717,411,303,449\"", None, &[(1 << 70) + 25]);
    let top = "340,282,366,920,938,463,463,374,607,431,768,211,455";
    assert_reads(top, Some(Reading::Number), &[u128::MAX]);
    assert_reads(&top.replace(',', " "), Some(Reading::Number), &[u128::MAX]);
}

/// `token` gets one complaint that has these `words`, wherever in a line it stands.
fn assert_refused(token: &str, words: &str) {
    for (before, after) in [("5\n", "\n7"), ("5,", ",7"), ("5\t", ";7"), ("5 \"", "\" 7")] {
        let Batch { numbers, complaints, .. } =
            read([before, token, after].concat().as_bytes(), None);
        assert_eq!((numbers, complaints.len()), (vec![5, 7], 1), "{before}{token}: {complaints:?}");
        assert!(complaints[0].1.contains(&format!("'{token}': {words}")), "{complaints:?}");
    }
}

#[test]
fn hexadecimal_digits_spell_no_month_and_hide_none() {
    assert_reads("0x12, 0xdec 0XFEB\n", None, &[0x12, 0xdec, 0xfeb]);
    let beside_a_date = read(b"0xdec, 12 dec 2024\n", None);
    assert_eq!((beside_a_date.numbers, beside_a_date.complaints.len()), (vec![0xdec], 1));
}

#[test]
fn dates_are_not_subtracted_or_divided() {
    for dates in [
        &["2024-01-12", "2024-1-2", "2024/01/11", "2024.01.12", "2024-01", "01/2024"][..],
        &[
            "12-01-2024",
            "24-01-12",
            "12/1/2024",
            "1/31/24",
            "12/01/12",
            "12.01.2024",
            "12. 1. 2024",
        ],
        &[
            "12-Jan-24",
            "12 January 2024",
            "Jan 12, 2024",
            "March 3rd 2024",
            "12. März 2024",
            "Jan-24",
        ],
        &["2024-01-12T10:30:00Z", "2024-01-12 10:30", "1/12/2024 9:05:00 PM", "2024年1月12日"],
    ] {
        dates.iter().for_each(|date| assert_refused(date, "it looks like a date"));
    }
}

#[test]
fn floats_that_lost_digits_are_not_taken_as_exact() {
    for floats in [
        ["2.147484e+09", "1.23457e+06", "1.23E+04", "1.23457E+15", "1,23457E+15"],
        [
            "1E+11",
            "1e+15",
            "1.0000000000000062e+16",
            "1.000000000000000000e+18",
            "9007199254740992.0",
        ],
    ] {
        floats.iter().for_each(|float| assert_refused(float, "it looks rounded"));
    }
}

#[test]
fn a_header_and_rows_of_two_columns_get_one_message_each() {
    for (text, numbers, total) in [
        ("\n# note\nPrimes from 90 to 105\n97", vec![97], None),
        (
            "26,101\n7\n27,103\n28,107",
            vec![7],
            Some("3 tokens were not read in all, of which 1 is shown above"),
        ),
    ] {
        let Batch { numbers: found, complaints, .. } = read(text.as_bytes(), None);
        assert_eq!((found, complaints.get(1).map(|(_, total)| &**total)), (numbers, total));
        assert!(["--column", "--skip"].iter().all(|option| complaints[0].1.contains(option)));
    }
    let options = Options { lines_to_skip: 2, ..Options::default() };
    let Batch { numbers, complaints, .. } = read_with(b"a 1\r\n2\r\n3\r\nx", &options).unwrap();
    assert_eq!((numbers, &*complaints[0].1), (vec![3], "line 4: 'x': it is not a number"));
}

#[test]
fn bad_tokens_past_twenty_are_only_counted() {
    let complaints =
        |count: usize| read(format!("2\n{}3", "-1\n".repeat(count)).as_bytes(), None).complaints;
    assert_eq!([20, 21, 999].map(|count| complaints(count).len()), [20, 21, 21]);
    assert_eq!(
        complaints(999)[20],
        (2, "999 tokens were not read in all, of which 20 are shown above".into())
    );
}

#[test]
fn files_that_are_not_text_are_named() {
    for (start, words) in [
        (&b"\x1F\x8B\x08\0\n"[..], "gzip"),
        (b"BZh91AY&SY\xC1\xC0", "bzip2"),
        (b"\xFD7zXZ\0\0\x04", "xz"),
        (b"\x28\xB5\x2F\xFD\x04\x58", "zstd"),
        (b"PK\x03\x04\x14\0\0\0", "workbook"),
        (b"\x02\0\0\0\0\0\0\0", "binary"),
        (b"\xFF\xFE\0\x007\0\0\0", "UTF-32"),
    ] {
        assert!(read_with(start, &Options::default()).unwrap_err().contains(words), "{words}");
    }
    assert_eq!(read(b"9\x007\0\r\0\n\0", None).numbers, [97]); // UTF-16 without a mark
}

#[test]
fn a_comment_keeps_the_lines_counted_and_a_failed_formula_is_none() {
    let long = format!("5 # {}\n7,#N/A,9 # 1\n#REF!\nx", "3 ".repeat(50_000));
    let Batch { numbers, complaints, .. } = read(long.as_bytes(), None);
    let starts: Vec<&str> = complaints
        .iter()
        .filter_map(|(_, text)| text.strip_suffix(": it is not a number"))
        .collect();
    assert_eq!(
        (numbers, starts),
        (vec![5, 7, 9], vec!["line 2: '#N/A'", "line 3: '#REF!'", "line 4: 'x'"])
    );
}

#[test]
fn a_column_of_indices_is_read_with_a_note() {
    for (text, count, has_note) in [
        ("# A000040\n1 2\n2 3\n\n3 5\n4 7\n", 8, true),
        ("100\t541\n101\t547\n102\t557\n", 6, true),
        ("[1] 12 1009\n", 3, true),
        ("1\n2\n3\n4\n", 4, false),
        ("2 3\n3 5\n5 7\n7 9\n", 8, false),
    ] {
        let batch = read(text.as_bytes(), None);
        assert_eq!(
            (batch.numbers.len(), batch.note.is_some(), batch.bad),
            (count, has_note, 0),
            "{text}"
        );
    }
}
