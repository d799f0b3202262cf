use crate::file::tests::{read_in_steps, read_with};
use crate::file::{Options, Reading};
use testkit::{Wide, check};

/// The numbers of a column, and the messages; or the error that ended the reading.
fn read(
    text: impl AsRef<[u8]>,
    column: &str,
    reading: Option<Reading>,
) -> Result<(Vec<u128>, Vec<String>), String> {
    let options = Options { column: Some(column.parse().unwrap()), reading, lines_to_skip: 0 };
    let batch = read_with(text.as_ref(), &options)?;
    Ok((batch.numbers, batch.complaints.into_iter().map(|(_, complaint)| complaint).collect()))
}

#[test]
fn tables_as_programs_save_them() {
    for (text, number) in [
        (&b"n,Prime\r\n25,97\r\n169,1009\r\n"[..], 2),
        (b"prime\n97\n1009", 1),
        (b"Prime\n\nn,prime\n25,97\n169,1009\n", 2),
        (b"Prime list 2024\n\ndate;prime;note\n2024-01-12;97;a,b\n13.01.2024;1009;\"odd; checked\ntwice\"\n", 2),
        (b"Report;;\n;;\nn;prime;share\n25;97,00;0,5\n;;\n169;1.009,00;0,25\n;;\n", 2),
        (b"index,value\nn,prime\n25,97\n169,1009\n```\n", 2),
        (b"sep=:\nn:prime\n25:97\n169:1009\n", 2),
        (b"n,prime,\n25,=\"97\",\n169,\"1,009\",\n", 2),
        (b"name\tprime\nM\xFCller, J\t97\n5\" disk\t1\xA0009\n", 2),
        (b"#,prime\n#1,97\n# checked, twice\n#N/A,1'009\n", 2),
        (b"n, prime\n25, 97\nn, prime\n169, 1009\n", 2),
        // R's write.csv, write.table and print.
        (b"\"\",\"prime\"\n\"1\",97\n\"2\",1009\n", 2),
        (b"\"note\" \"prime\"\n\"1\" \"a \\\" b\" 97\n\"2\" NA 1009\n", 3),
        (b"\"prime\"\n\"1\" 97\n\"2\" 1009\n", 2),
        (b"n\tprime\n1\t25\t97\n2\t169\t1009\n", 3),
        (b"    n prime\n1  25    97\n2 169  1009\n", 3),
        // pandas' to_csv and to_markdown, and NumPy's savetxt.
        (b",prime\n0,97.0\n1,1009.0\n", 2),
        (b"|   n | prime |\n|----:|------:|\n|  25 |    97 |\n| 169 |  1009 |\n", 3),
        (b"# n prime\n2.500000e+01 9.700000e+01\n1.690000e+02 1.009000e+03\n", 2),
        // PowerShell's Export-Csv and Format-Table.
        (b"#TYPE System.Object\n\"N\",\"Prime\"\n\"25\",\"97\"\n\"169\",\"1009\"\n", 2),
        (b"\nName      Prime Note\n----      ----- ----\nfirst        97 a b\nthe 2 nd   1009\n\n\n", 2),
        (b"n prime\n25 97 # the last below 100\n169 1009\n", 2),
    ] {
        for column in ["pRIME", &number.to_string()] {
            assert_eq!(read(text, column, None), Ok((vec![97, 1_009], vec![])), "{column} of {}", text.escape_ascii());
        }
    }
}

#[test]
fn tables_without_a_header_and_names_of_several_words() {
    for (text, column) in [
        ("# index, value\n\n25 97\n169 1009\n", "2"),
        ("Found in 2024\n25,97\n169,1009\n", "2"),
        ("2024 results\n\n97;a b\n1009;c\n", "1"),
        ("97\n1009\n", "1"),
        ("97\t#1\t3,5\n1009\ta\tb\n", "1"),
        ("gap;start\n4;5# * 3 + 7\n4;4 * 7# + 169 # checked\n", "start"),
        ("2024-01-12 10:00,97\n2024-01-13 11:00,1009\n", "2"),
        ("Found on    The prime\n2024-01-12         97\n12 Jan           1009\n", "the prime"),
        ("n;Größe\n1;97\n2;1009\n", "GRÖßE"),
    ] {
        assert_eq!(read(text, column, None), Ok((vec![97, 1_009], vec![])), "{text}");
    }
    assert_eq!(read(b"n;Gr\xF6\xDFe\n1;97\n", "größe", None), Ok((vec![97], vec![])));
    assert_eq!(
        [read("n,prime\n", "prime", None), read("n,prime\n", "2", None)],
        [Ok((vec![], vec![])), Ok((vec![], vec![]))]
    );
}

#[test]
fn any_numbers_beside_any_text() {
    fn property(rows: Vec<(String, Wide, String)>, separator: u8, by_name: bool) {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(b",;\t"[usize::from(separator % 3)])
            .from_writer(Vec::new());
        writer.write_record(["before", "value", "after"]).unwrap();
        // With digits in it, a line of a cell could look like a row, which gets a message.
        let is_left_out = |c: char| c.is_control() && c != '\n' || c.is_ascii_digit();
        let printable = |text: &str| text.replace(is_left_out, "\"");
        for (before, Wide(n), after) in rows.iter().take(8) {
            writer
                .write_record([printable(before).replace('#', ""), n.to_string(), printable(after)])
                .unwrap();
        }
        let numbers: Vec<u128> = rows.iter().take(8).map(|row| row.1.0).collect();
        let column = if by_name || rows.is_empty() { "value" } else { "2" };
        assert_eq!(read(writer.into_inner().unwrap(), column, None), Ok((numbers, vec![])));
    }
    check(150, property as fn(_, _, _));
}

#[test]
fn a_bad_row_is_named_and_the_rest_is_read() {
    for (text, start) in [
        ("n,prime\n1,NA\n\n2,97\n", "line 2: 'NA': it is not a number"),
        ("n,prime\n\"a\nb\",97\n\n2,\n", "line 5: '2,': the row has no number"),
        ("n,prime\n1,97\n2,1,009\n", "line 3: '2,1,009': it is ambiguous which cell"),
        ("n;prime\n1;97\n2;1.009\n", "line 3: '1.009': it is ambiguous: does the dot"),
        ("n;prime\n1;1,009\n2;97\n", "line 2: '1,009': it is ambiguous: does the comma"),
        ("n;prime\n1;97\n2;1,23457E+15\n", "line 3: '1,23457E+15': it looks rounded"),
        ("n;prime\n1;97\n2;12.01.2024\n", "line 3: '12.01.2024': it looks like a date"),
        ("n;prime\n1;97\n2;1.00.9\n", "line 3: '1.00.9': its digits are not grouped"),
        ("n prime\n1 97\n2 1 009\n", "line 3: '2 1 009': it is ambiguous which cell"),
        ("n   prime\n1      97\n2   1 009\n", "line 3: '2   1 009': it is ambiguous which cell"),
        (
            "n  prime  k\n1     97  5\n2         5 7\n",
            "line 3: '2         5 7': the row has no number",
        ),
    ] {
        for column in ["prime", "2"] {
            let (numbers, complaints) = read(text, column, None).unwrap();
            assert_eq!(
                (numbers, complaints.len()),
                (vec![97], 1),
                "{column} of {text:?}: {complaints:?}"
            );
            assert!(complaints[0].starts_with(start), "{complaints:?}");
        }
    }
    let marked = "n;prime\n1;97,000\n2;97.000\n";
    assert_eq!(read(marked, "2", Some(Reading::Number)), Ok((vec![97_000; 2], vec![])));
    assert_eq!(read(marked, "2", Some(Reading::List)), Ok((vec![97; 2], vec![])));
}

#[test]
fn a_table_that_cannot_be_read_says_why() {
    for (text, column, error) in [
        (
            "Primes, 2024\n\nn;Prime\n1;97\n",
            "value",
            "there is no column named 'value'; the columns are 1 'n', 2 'Prime'",
        ),
        (
            "n prime\n1 97\n",
            "3",
            "there is no column 3 with numbers; the columns are 1 'n', 2 'prime'",
        ),
        (
            "p,n,P\n2,1,2\n",
            "p",
            "the columns 1 and 3 both have that name: give --column the number of one",
        ),
    ] {
        assert_eq!(read(text, column, None), Err(error.into()));
    }
}

#[test]
fn a_stray_quote_takes_in_no_row() {
    for (text, numbers, complaints) in [
        ("title\tn\nHeroes\t7\n\"Low\t9\nbar\t15\n12\" single\t11\n", &[7, 9, 15, 11][..], &[][..]),
        ("n,x\n7,a\n# was,\"b\n9,b\n15,c\n# end\"\n11,d\n", &[7, 9, 15, 11], &[]),
        ("n,note\n2,a\n3,\"b\n5,c\n", &[2, 3, 5], &[]),
        ("x\tn\na\t7\n\"\t9\nb\t15\n\"\t11\n", &[7, 15, 11], &["line 3: '\"\\t9': a quote opens"]),
        ("n,\"x\n7,a\n9,b\"\n11,c\n", &[7, 9, 11], &["line 1: 'n,\"x': a quote opens"]),
        (
            "n,x\n7,a\n\"1\"3,b\n\"12",
            &[7],
            &["line 3: '\"1\"3': it is not", "line 4: '\"12': it is not"],
        ),
        ("n\n7\n#N/A\n# note\n#DIV/0!\n", &[7], &["line 3: '#N/A'", "line 5: '#DIV/0!'"]),
        ("n,x\n7,\"Smith, J\nLondon\"\n9,\"a\"\"\n\"\"b\" \n", &[7, 9], &[]),
    ] {
        let (found, messages) = read(text, "n", None).unwrap();
        assert_eq!((&*found, messages.len()), (numbers, complaints.len()), "{text:?} {messages:?}");
        assert!(
            messages.iter().zip(complaints).all(|(message, start)| message.starts_with(start)),
            "{messages:?}"
        );
    }
}

#[test]
fn joined_files_keep_their_byte_order_marks_to_themselves() {
    for (file, column) in [
        ("\u{FEFF}7,a\r\n11,b\r\n", "1"),
        ("\u{FEFF}\"n\";x\n7;a\n11;b\n", "n"),
        ("\u{FEFF}n x\n7 a\n11 b\n", "n"),
    ] {
        assert_eq!(read(file.repeat(2), column, None), Ok((vec![7, 11, 7, 11], vec![])), "{file}");
    }
}

#[test]
fn a_quote_that_is_not_closed_within_the_limit_is_plain_text() {
    let filler = "x".repeat(1_000);
    let text = format!("n,x\n1,a\n2,\"b\n{}4,c\"\n", format!("3,{filler}\n").repeat(4_300));
    let (numbers, complaints) = read(text, "n", None).unwrap();
    assert_eq!((numbers.len(), complaints), (4_303, vec![]));
    let long = format!("n,x\n1,a\n2,{}\n", filler.repeat(4_200));
    assert_eq!(read(long, "n", None), Err("line 3: the row is longer than 4 MiB".into()));
}

/// Each row has a number of its own, so it shows which are answered, and that none is twice.
#[test]
fn every_row_is_answered_or_counted_however_the_bytes_arrive() {
    const TEXTS: [&str; 12] = [
        "a", "b c", "", "\"", "\"Low", "12\"", "5\" disk", "\"a\" b", "\"\"", "\"a\"\"",
        "\"fine\"", "x#1",
    ];
    const OTHER_LINES: [&str; 5] = ["", "# note", "# was|\"b", "# end\"", "----"];
    fn property(picks: Vec<(u8, u8, u8)>, separator: u8, layout: u8, step: u8) {
        let (separator, place) =
            (["\t", ",", ";"][usize::from(separator % 3)], usize::from(layout % 3));
        let line = |[first, second]: [&str; 2], wanted: &str| {
            let mut cells = vec![first, second];
            cells.insert(place, wanted);
            cells.join(separator) + ["\n", "\r\n"][usize::from(step % 2)]
        };
        let (has_header, by_name) = (!layout.is_multiple_of(4), layout % 4 == 1);
        let mut text = if has_header { line(["u", "v"], "n") } else { String::new() };
        let picks = [&[(0, 0, 99); 2], &picks[..picks.len().min(30)]].concat();
        for (number, &(first, second, twist)) in (1_000..).zip(&picks) {
            if let Some(other) = OTHER_LINES.get(usize::from(twist % 32)).filter(|_| number > 1_001)
            {
                text += &(other.replace('|', separator) + "\n");
            }
            text += if twist % 32 == 5 { "\u{FEFF}" } else { "" };
            let wanted = match twist % 32 {
                6 => format!("\"{number}"),
                7 => format!("{number}\""),
                8 => format!("\"{number}\""),
                _ => number.to_string(),
            };
            text += &line([first, second].map(|pick| TEXTS[usize::from(pick % 12)]), &wanted);
        }
        let column = if by_name { "n".into() } else { (place + 1).to_string() };
        let options = Options { column: Some(column.parse().unwrap()), ..Options::default() };
        let batch =
            read_in_steps(text.as_bytes(), &options, [usize::MAX, 1 + usize::from(step / 2)])
                .unwrap();
        assert_eq!(batch.numbers.len() as u64 + batch.bad, picks.len() as u64, "{text}{batch:?}");
        assert!(batch.numbers.is_sorted_by(|a, b| a < b), "{text}{batch:?}");
        assert!(batch.numbers.iter().all(|n| (1_000..1_000 + picks.len() as u128).contains(n)));
    }
    check(2_000, property as fn(_, _, _, _));
}
