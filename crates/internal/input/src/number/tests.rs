use super::{NumberError::*, *};
use testkit::{Magnitude, Wide, check};

#[test]
fn every_documented_form() {
    for (text, value) in [
        ("1e10", 10_000_000_000),
        ("1.5E3", 1_500),
        ("2^128-1", u128::MAX),
        ("2**32", 1 << 32),
        ("3*(10^9+7)", 3_000_000_021),
        ("1_000_000", 1_000_000),
        ("1,000,000", 1_000_000),
        ("0x1F", 31),
        ("+7", 7),
        ("007", 7),
        ("17.0", 17),
        ("1\u{202F}000\u{202F}003", 1_000_003),
        ("1.8446744073709551615e19", u64::MAX.into()),
        ("2^3^2", 512),
        ("-2^2+5", 1),
        (" 1 + 2 * 3 ", 7),
        ("2^128/2^70", 1 << 58),
        ("1500e-2", 15),
        ("1.000e3", 1_000),
        ("1^(9^99)", 1),
        ("0^0", 1),
        ("4*2^-1", 2),
        ("0x1e+1", 31),
        ("1e+2", 100),
        ("-0", 0),
        ("20!+1", 2_432_902_008_176_640_001),
        ("0!+0#+1#+2#+10#", 215),
        ("16905557182595 * 71# / 30 - 1466", 314_410_020_273_714_412_782_000_426_538_914_769_769),
        ("2^3!+3!^2", 100),
        ("(2+3)#*(3!)!", 21_600),
        ("100!/98!", 9_900),
        ("(1<<61)-1", (1 << 61) - 1),
        ("1 << 2+1 << 1", 16),
        ("3×2^5 · 7⋅2 − 1e−0", 1_343),
    ] {
        assert_eq!(parse(text), Ok(value), "{text}");
    }
}

#[test]
fn every_refusal_has_its_cause() {
    for (text, error) in [
        ("", Malformed),
        ("seven", Malformed),
        ("1e", Malformed),
        ("(1", Malformed),
        ("1 2", Malformed),
        ("1__0", Malformed),
        ("0x", Malformed),
        (".", Malformed),
        ("1.2.3", Malformed),
        ("٣", Malformed),
        ("-1", Negative),
        ("1-2", Negative),
        ("2.5", Fractional),
        ("7/2", Fractional),
        ("2^128", TooLarge),
        ("340282366920938463463374607431768211456", TooLarge),
        ("2n", Malformed),
        ("2(3)", Malformed),
        ("9^9^9^9", Unwieldy),
        ("1e999999999999", Unwieldy),
        ("35!", TooLarge),
        ("40000!/39999!", Unwieldy),
        ("(10^100)#", Unwieldy),
        ("1e18!", Unwieldy),
        ("1<<1e18", Unwieldy),
        ("2.5!", FactorialOfFraction),
        ("(-3)#", FactorialOfFraction),
        ("5!!", Malformed),
        ("5 #", Malformed),
        ("1<2", Malformed),
        ("1/0", DivisionByZero),
        ("0^-1", DivisionByZero),
        ("4^0.5", FractionalExponent),
        ("1,00", Grouping),
        ("1234,567", Grouping),
        ("1.000", Dotted),
        ("1.000.003", Dotted),
    ] {
        assert_eq!(parse(text), Err(error), "{text}");
    }
}

#[test]
fn the_limits_are_where_they_are_stated() {
    let nested = |depth| format!("{}7{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!((parse(&nested(32)), parse(&nested(33))), (Ok(7), Err(TooDeep)));
    assert_eq!(
        (parse(&"0".repeat(MOST_BYTES)), parse(&"0".repeat(MOST_BYTES + 1))),
        (Ok(0), Err(TooLong))
    );
    assert_eq!(
        ["1+".repeat(255), "1+".repeat(256)].map(|sum| parse(&(sum + "1"))),
        [Ok(256), Err(TooManyTerms)]
    );
    assert_eq!(["2^-1023*2^1023", "2^-1024*2^1024"].map(parse), [Ok(1), Err(TooFine)]);
    assert_eq!(
        ["2^262144-1", "2^262144"].map(|text| parse_big(text).map(|n| n.bits())),
        [Ok(262_144), Err(BeyondEveryLimit)]
    );
    assert_eq!(
        ["10000!", "65521#"].map(|text| parse_big(text).map(|n| n.bits())),
        [Ok(118_459), Ok(94_027)]
    );
    assert_eq!(parse_big("3000!/2999!*(10^900-1)/(10^450+1)"), parse_big("3e453-3e3"));
    assert_eq!((parse("2^524287/2^524286"), parse("2^524288/2^524287")), (Ok(2), Err(Unwieldy)));
}

#[test]
fn any_number_survives_any_spelling() {
    check(
        3_000,
        (|Wide(n): Wide| {
            let plain = n.to_string();
            let groups: Vec<&str> = plain
                .as_bytes()
                .rchunks(3)
                .rev()
                .map(|group| str::from_utf8(group).unwrap())
                .collect();
            let scientific = format!("{}.{}0e{}", &plain[..1], &plain[1..], plain.len() - 1);
            let marked = [",", "_", "\u{A0}", "\u{2009}"].map(|mark| groups.join(mark));
            for text in
                marked.into_iter().chain([scientific, format!("{n:#X}"), format!("+00{n}.0")])
            {
                assert_eq!(parse(&text), Ok(n), "{text}");
            }
        }) as fn(_),
    );
}

#[test]
fn arithmetic_agrees_with_i128() {
    check(
        3_000,
        (|Magnitude::<40>(a), Magnitude::<12>(b), Magnitude::<64>(c), Magnitude::<3>(e)| {
            let exact = i128::from(a) * i128::from(b).pow(e as u32) - i128::from(c) + 1;
            let expected =
                u64::try_from(exact).map_err(|_| if exact < 0 { Negative } else { TooLargeHere });
            assert_eq!(parse_narrow(&format!("{a}*{b}^{e}-({c}-1)")), expected);
        }) as fn(_, _, _, _),
    );
}

/// Whatever parses must keep its value inside a larger expression, and nothing may panic.
#[test]
fn random_text_is_a_number_or_an_error() {
    const PIECES: [&str; 23] = [
        "0", "1", "9", "000", "17", "e", "E", ".", ",", "_", "+", "-", "*", "/", "^", "(", ")",
        " ", "0x", "\u{A0}", "!", "#", "<<",
    ];
    check(
        50_000,
        (|picks: Vec<u8>, len: u8| {
            let text: String = picks
                .iter()
                .take(usize::from(len % 12))
                .map(|&pick| PIECES[usize::from(pick % 23)])
                .collect();
            if let Ok(value) = parse(&text) {
                assert_eq!(parse(&format!("({text})*3/3")), Ok(value), "{text}");
            }
            assert!(!shown(&text).contains('\u{A0}'));
        }) as fn(_, _),
    );
}

#[test]
fn forms_in_every_spelling_and_their_refusals() {
    use super::form::FormError::{self, Number};
    for (text, shown) in [
        ("n", "n"),
        ("2n+1", "2n+1"),
        (" 6 * n - 1 ", "6n-1"),
        ("2^32*n+1", "4294967296n+1"),
        ("2^4n+1", "16n+1"),
        ("1+N*1e3", "1000n+1"),
        ("3(n+1)-2", "3n+1"),
        ("(4n+2)/2+n", "3n+1"),
        ("-(1-n)", "n-1"),
        ("7#n+1", "210n+1"),
        ("(n<<4)+3!", "16n+6"),
        ("n-(2^128-1)", "n-340282366920938463463374607431768211455"),
    ] {
        let (multiplier, offset) = shown.split_once('n').unwrap();
        let multiplier: u128 = multiplier.parse().unwrap_or(1);
        let expected = match offset.strip_prefix('-') {
            Some(size) => big::Form::minus(multiplier, size.parse::<u128>().unwrap()),
            None => big::Form::plus(multiplier, offset.parse::<u128>().unwrap_or(0)),
        };
        assert_eq!(parse_form(text), Ok(expected), "{text}");
    }
    for (texts, error) in [
        (
            &[
                "n^2+1",
                "n*n",
                "nn",
                "(n+1)(n-1)",
                "2^n",
                "1/n",
                "n*2*n",
                "1/(n-1)",
                "n(n-1)",
                "n!",
                "(n+1)#",
                "1<<n",
            ][..],
            Number(NotLinear),
        ),
        (&["", "2k+1", "n+", "n2", "n,n+2", "nan"], FormError::Malformed),
        (&["7", "0n+7", "n-n"], FormError::Constant),
        (&["-n", "100-2n"], FormError::Negative),
        (&["n/2", "n+0.5"], FormError::Fractional),
        (&["2^262144n", "n-2^262144"], FormError::TooLarge),
    ] {
        texts.iter().for_each(|text| assert_eq!(parse_form(text), Err(error), "{text}"));
    }
}
