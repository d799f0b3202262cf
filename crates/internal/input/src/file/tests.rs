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

/// What `bytes` hold, if they arrive `step` at a time.
fn read_in_steps(bytes: &[u8], options: &Options, step: usize) -> Result<Batch, String> {
    let (mut batch, text) = (Batch::default(), |error: io::Error| error.to_string());
    let mut reader = Reader::new(Trickle(bytes, step), options.clone()).map_err(text)?;
    while reader.read(&mut batch).map_err(text)? {}
    Ok(batch)
}

fn read(bytes: &[u8], column: Option<&str>) -> Batch {
    let options =
        Options { column: column.map(|name| name.parse().unwrap()), ..Options::default() };
    read_in_steps(bytes, &options, 1 + bytes.len() / 2).unwrap()
}

/// The numbers and the complaints of a batch, in order.
fn events(batch: Batch) -> Vec<String> {
    let texts = |numbers: &Integers| {
        numbers
            .each(query::Task::Test, &Default::default(), |part, place| {
                Ok(part.number(place).to_string())
            })
            .unwrap()
    };
    let before = batch
        .complaints
        .into_iter()
        .flat_map(|(numbers, complaint)| [texts(&numbers), vec![complaint]]);
    before.flatten().chain(texts(&batch.numbers)).collect()
}

fn numbers_of(batch: &Batch) -> Vec<u128> {
    let runs = batch.complaints.iter().map(|(numbers, _)| numbers).chain([&batch.numbers]);
    runs.flat_map(|numbers| numbers.to_u128("").unwrap()).collect()
}

fn unescaped(text: &str) -> Vec<u8> {
    let text = text.replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t");
    let mut pieces = text.split("\\x");
    let first = pieces.next().unwrap().bytes();
    first
        .chain(pieces.flat_map(|piece| {
            [u8::from_str_radix(&piece[..2], 16).unwrap()].into_iter().chain(piece[2..].bytes())
        }))
        .collect()
}

#[test]
fn the_table_of_cases() {
    let mut wrong = String::new();
    for case in include_str!("cases.tsv").lines().filter(|line| !line.starts_with('#')) {
        let [given, text, expected] = case.splitn(3, '\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let readings =
            [("list", Reading::List), ("number", Reading::Number), ("indexed", Reading::Indexed)];
        let (given, reading) = readings
            .into_iter()
            .find_map(|(name, how)| Some((given.strip_suffix(name)?, Some(how))))
            .unwrap_or((given, None));
        let lines_to_skip = given.strip_prefix("skip=").map_or(0, |lines| lines.parse().unwrap());
        let is_numbers = |part: &str| part.starts_with(|c: char| c.is_ascii_digit());
        let expected: Vec<&str> = expected
            .split_terminator(" | ")
            .flat_map(|part| part.splitn(if is_numbers(part) { 99 } else { 1 }, ' '))
            .collect();
        for column in given.strip_prefix("column=").unwrap_or_default().split(',') {
            let options = Options { reading, column: column.parse().ok(), lines_to_skip };
            // Only a table's separator and header may depend on how much has arrived.
            for step in [usize::MAX, 1].into_iter().take(if column.is_empty() { 2 } else { 1 }) {
                let found = read_in_steps(&unescaped(text), &options, step)
                    .map_or_else(|error| vec![error], events);
                let fits = |(found, expected): (&String, &&str)| {
                    if is_numbers(expected) {
                        found == expected
                    } else {
                        found.contains(expected.trim_start_matches("refused: "))
                    }
                };
                if found.len() != expected.len() || !found.iter().zip(&expected).all(fits) {
                    wrong += &format!("{case}\n  {column}: {found:?}\n");
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn any_encoding_separator_and_quoting() {
    fn property(numbers: Vec<Wide>, separator: u8, quote: u8) {
        let separator =
            ["\n", "\r\n", "\r", "\n\n", " ", "\t", ";", ", "][usize::from(separator % 8)];
        let quote = ["", "\"", "'"][usize::from(quote % 3)];
        let text = Vec::from_iter(numbers.iter().map(|n| format!("{quote}{}{quote}", n.0)))
            .join(separator);
        let marked = format!("\u{FEFF}{text}");
        let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
        for bytes in [
            wide(u16::to_le_bytes),
            wide(u16::to_be_bytes),
            marked.clone().into_bytes(),
            text.into(),
        ] {
            assert_eq!(
                events(read(&bytes, None)),
                Vec::from_iter(numbers.iter().map(|n| n.0.to_string()))
            );
        }
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn dates_and_rounded_floats_are_refused_wherever_they_stand() {
    let dates = "2024-01-12|2024-1-2|2024/01/11|2024.01.12|2024-01|01/2024|12-01-2024|24-01-12|12/1/2024|1/31/24|\
                 12/01/12|12.01.2024|12. 1. 2024|12-Jan-24|12 January 2024|Jan 12, 2024|March 3rd 2024|12. März 2024|\
                 Jan-24|2024-01-12T10:30:00Z|2024-01-12 10:30|1/12/2024 9:05:00 PM|2024年1月12日";
    let floats = "2.147484e+09|1.23457e+06|1.23E+04|1.23457E+15|1,23457E+15|1E+11|1e+15|1.0e+300|\
                  1.0000000000000062e+16|1.000000000000000000e+18|9007199254740992.0";
    let tokens = [(dates, "like a date"), (floats, "rounded")]
        .map(|(all, kind)| all.split('|').zip([kind; 99]));
    for (token, kind) in tokens.into_iter().flatten() {
        for (before, after) in [("5\n", "\n7"), ("5,", ",7"), ("5\t", ";7"), ("5 \"", "\" 7")] {
            let found = events(read([before, token, after].concat().as_bytes(), None));
            assert!(
                matches!(&found[..], [a, text, b] if a == "5" && b == "7" && text.contains(&format!("'{token}': it looks {kind}"))),
                "{found:?}"
            );
        }
    }
}

#[test]
fn bad_tokens_past_twenty_are_only_counted() {
    let complaints =
        |count: usize| read(format!("2\n{}3", "-1\n".repeat(count)).as_bytes(), None).complaints;
    assert_eq!([20, 21, 999].map(|count| complaints(count).len()), [20, 21, 21]);
    assert_eq!(
        complaints(999)[20].1,
        "999 tokens were not read in all, of which 20 are shown above"
    );
}

#[test]
fn a_line_of_any_length_is_read() {
    let rows =
        format!("n,x\n1,a\n2,\"b\n{}4,c\"\n", format!("3,{}\n", "x".repeat(1_000)).repeat(4_300));
    assert_eq!(
        read(rows.as_bytes(), Some("n")).good as usize,
        4_303,
        "a quote is given up after 4 MiB"
    );
    let too_long = read(format!("{} 5\n7", "9".repeat(300_000)).as_bytes(), None);
    assert_eq!((numbers_of(&too_long), too_long.bad), (vec![7], 1));
    let numbers: Vec<u128> = (0..100_000).map(|n| 101 + n % 800).collect();
    for joint in [",", " ", ", ", " + 0 "] {
        let words: Vec<String> = numbers.iter().map(u128::to_string).collect();
        let batch = read(format!("{} # {}", words.join(joint), words.join(" ")).as_bytes(), None);
        assert!(numbers_of(&batch) == numbers && batch.bad == 0, "{joint}");
    }
}

/// Each line has a number of its own, so it shows which are answered, and that none is twice.
#[test]
fn every_line_of_a_list_is_answered_or_reported() {
    const SOUND: [&str; 7] = ["@", " @ ", "\"@\",", "@ # 5", "@ + 0", "[@]", "@.0"];
    const DAMAGED: [&str; 10] = ["NA", "#N/A", "-", "@x", "-@", "@.5", "@ +1", "@,0", "(@", "@ *"];
    fn property(picks: Vec<u8>) {
        let (mut text, mut sound) = (String::new(), Vec::new());
        for (number, &pick) in (1_000..).step_by(2).zip(&picks) {
            let line = SOUND.iter().chain(&DAMAGED).nth(usize::from(pick % 17)).unwrap();
            text += &line.replace('@', &number.to_string());
            text += ["\n", "\r\n", "\n\n", "\n# 7\n", "\n---\n"][usize::from(pick % 5)];
            sound.extend(SOUND.contains(line).then_some(number));
        }
        let batch = read(text.as_bytes(), None);
        assert_eq!(
            (batch.bad as usize + sound.len(), numbers_of(&batch)),
            (picks.len(), sound),
            "{text}"
        );
    }
    check(1_000, property as fn(_));
}

#[test]
fn arguments_have_two_readings_too() {
    let read = |words: &str, reading| {
        let batch = read_arguments(&Vec::from_iter(words.split(' ').map(String::from)), reading);
        (numbers_of(&batch), batch.bad)
    };
    assert_eq!(
        read("101,103 1,000,003 +7 10^2 + 39 2024-01-12", None),
        (vec![1_000_003, 7, 139, 2_011], 1)
    );
    assert_eq!(read("101,103 1.009", Some(Reading::Number)), (vec![101_103, 1_009], 0));
    assert_eq!(read("101,103", Some(Reading::List)), (vec![101, 103], 0));
}

fn npy(version: u8, kind: &str, shape: &str, items: &[u8]) -> Vec<u8> {
    let (shape, order) = shape.strip_suffix('F').map_or((shape, "False"), |shape| (shape, "True"));
    let header = format!("{{'descr': {kind}, 'fortran_order': {order}, 'shape': {shape}, }}  \n");
    let len = &(header.len() as u32).to_le_bytes()[..if version == 1 { 2 } else { 4 }];
    [b"\x93NUMPY", &[version, 0][..], len, header.as_bytes(), items].concat()
}

#[test]
fn arrays_of_every_width_order_and_version() {
    let arrays = [
        npy(1, "'<u8'", "(1,)", &(u64::MAX - 58).to_le_bytes()),
        npy(2, "'>u2'", "(1, 2)", &[1, 1, 0, 13]),
        npy(3, "'<i4'", "()", &[10, 13, 0, 0]),
        npy(1, "'|u1'", "(0, 3)", &[]),
        npy(1, "'|i1'", "(2, 1, 3)F", &[1, 4, 2, 0xF9, 3, 6]),
    ];
    let batch = read(&arrays.concat(), None);
    assert_eq!(numbers_of(&batch), [(1 << 64) - 59, 257, 13, 3_338, 1, 2, 3, 4, 6]);
    assert_eq!(events(batch)[8..], ["item 4: '-7': it is negative", "6"]);
    for (bytes, words) in [
        (npy(1, "'<f8'", "(1,)", &[0; 8]), "of '<f8'"),
        (npy(1, "'<u2'", "(3,)", &[0; 5]), "2 of its 3 items"),
        (npy(1, "'<u2'", "(1,)", &[0; 3]), "header cannot be read"),
        (npy(1, "'<u2'", "(4294967296, 4294967296)", &[]), "impossible shape"),
        (npy(1, "'<u2'", &"({[".repeat(300), &[]), "plain integers"),
    ] {
        let error = read_in_steps(&bytes, &Options::default(), 7).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

/// As that, for a table. Its first row and its damaged ones keep a number in another column, or they
/// could be a title, a header, or lines of a quoted cell.
#[test]
fn every_row_of_a_table_is_answered_or_reported() {
    const TEXTS: [&str; 13] = [
        "a", "5", "\"fine\"", "x#1", "b c", "", "\"", "\"Low", "12\"", "\"a\" b", "\"\"",
        "\"a\"\"", "\"a|b\"",
    ];
    const DAMAGED: [&str; 8] = ["NA", "n/a", "#N/A", "about@", "@x", "?", "about @", ""];
    const OTHER_LINES: [&str; 5] = ["", "# note", "# was|\"b", "# end\"", "----"];
    fn property(picks: Vec<(u8, u8, u8)>, separator: u8, layout: u8) {
        let (separator, place) =
            (["\t", ",", ";", " "][usize::from(separator % 4)], usize::from(layout % 3));
        // Between spaces, a cell can neither be empty nor have a space.
        let (texts, damages) = if separator == " " { (4, 6) } else { (13, 8) };
        let line = |others: [&str; 2], wanted: &str| {
            [&others[..place], &[wanted], &others[place..]].concat().join("|") + "\r\n"
        };
        let mut text = if layout.is_multiple_of(4) {
            String::new()
        } else {
            format!("Found\n\n{}", line(["u", "v"], "n"))
        };
        let (picks, mut sound) =
            ([&picks[..picks.len().min(30)], &[(0, 1, 99); 2]].concat(), Vec::new());
        for (number, &(first, second, twist)) in (1_000..).zip(&picks) {
            text.extend(OTHER_LINES.get(usize::from(twist % 32)).map(|other| format!("{other}\n")));
            let damage = DAMAGED[..damages].get(usize::from(twist % 21));
            let others = [first, if damage.is_some() || number == 1_000 { 1 } else { second }]
                .map(|pick| TEXTS[usize::from(pick) % texts]);
            text += &line(others, &damage.unwrap_or(&"@").replace('@', &number.to_string()));
            sound.extend(damage.is_none().then_some(number));
        }
        let column = if layout % 4 == 1 { "n".into() } else { (place + 1).to_string() };
        let options = Options { column: column.parse().ok(), ..Options::default() };
        let batch =
            read_in_steps(text.replace('|', separator).as_bytes(), &options, usize::MAX).unwrap();
        assert_eq!(
            numbers_of(&batch).len() as u64 + batch.bad,
            picks.len() as u64,
            "{text}{batch:?}"
        );
        assert!(
            numbers_of(&batch).is_sorted_by(|a, b| a < b)
                && numbers_of(&batch).iter().all(|n| sound.contains(n)),
            "{text}{batch:?}"
        );
        assert!(numbers_of(&batch) == sound || text.contains('"'), "{text}{batch:?}");
    }
    check(2_000, property as fn(_, _, _));
}
