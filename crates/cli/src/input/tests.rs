use super::*;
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
fn read(bytes: &[u8], reading: Option<Reading>) -> Batch {
    let [whole, trickled] = [usize::MAX, 1].map(|step| {
        let (mut reader, mut batch) =
            (Reader::new(Trickle(bytes, step), reading), Batch::default());
        while reader.read(&mut batch).unwrap() > 0 {}
        batch
    });
    assert_eq!(whole, trickled);
    whole
}

fn assert_reads(text: &str, reading: Option<Reading>, numbers: &[u128]) {
    assert_eq!(
        read(text.as_bytes(), reading),
        Batch { numbers: numbers.into(), complaints: vec![] },
        "{text:?}"
    );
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
                    Batch { numbers: numbers.clone(), complaints: vec![] }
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
        let Batch { numbers, complaints } = read(format!("5\n{text}\n7").as_bytes(), None);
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
fn bad_tokens_are_named_by_line_and_the_rest_is_read() {
    let long = "9".repeat(100_000);
    let text = [b"n\r\n2\r\n-3\r\r2^128\n\xFF\x1B[\n]1'000 1.23457E+15\n", long.as_bytes(), b" 5"]
        .concat();
    let Batch { numbers, complaints } = read(&text, None);
    assert_eq!(numbers, [2, 5]);
    let starts = [
        "line 1: 'n': it is not a number",
        "line 3: '-3': it is negative",
        "line 5: '2^128': it is larger than 2^128-1",
        "line 6: '\u{FFFD}\\u{1b}': these bytes are not text",
        "line 7: '1'000': it is not a number",
        "line 7: '1.23457E+15': it looks rounded",
        "line 8: '9999999999999999999999999999999999999999...': it is longer than 256 bytes",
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
