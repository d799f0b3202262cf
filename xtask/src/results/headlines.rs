//! The README's figures and its chart.

use super::chart::{self, Bars};
use super::tables::{levels_of, ratio};
use crate::runs::{Race, Role, Run};
use anyhow::{Context, Result};

/// The README's figures stand between these two lines.
const OPENING: &str = "<!-- `cargo xtask pages` writes from here -->\n";
const CLOSING: &str = "<!-- to here -->\n";

/// Each bar's label, and the name of its race.
const BARS: [(&str, &str); 12] = [
    ("sieve to 1e7", "count to 1e7"),
    ("sieve to 1e10", "count to 1e10"),
    ("sieve 1e10 at 1e18", "count 1e10 at 1e18"),
    ("count twins to 1e10", "count twins to 1e10"),
    ("iterate 1e9 at 1e12", "iterate 1e9 at 1e12"),
    ("π(1e15)", "π(1e15)"),
    ("test 24-bit numbers", "test 3e5 odd numbers of 24 bits"),
    ("factor 64-bit numbers", "factor 2e4 numbers of 64 bits"),
    ("factor 128-bit numbers", "factor 400 numbers of 128 bits"),
    ("factor a hard 224-bit number", "factor 1 of 224 bits, with two equal halves"),
    ("next prime at 256 bits", "next prime after 1000 numbers of 256 bits"),
    ("next prime at 2048 bits", "next prime after 10 numbers of 2048 bits"),
];

/// Each clause of the README's sentence, and the name of its race.
const CLAUSES: [(&str, &str); 2] =
    [("sieves to 10^10", "count to 1e10"), ("finds π(10^15)", "π(1e15)")];

fn race_at<'a>(runs: &[&'a Run], level: &str, work: &str) -> Option<&'a Race> {
    runs.iter().filter(|run| run.origin.level_title() == level).find_map(|run| run.race(work))
}

/// Draws the bars whose races the `runs` have.
pub fn chart(runs: &[&Run]) -> Result<String> {
    let levels = levels_of(runs);
    let bars = |(label, work): (&str, &str)| {
        let races: Vec<Option<&Race>> =
            levels.iter().map(|level| race_at(runs, level, work)).collect();
        let peer = &races.iter().flatten().next()?.best_rival(1)?.name;
        let ratios = races.iter().map(|&race| Some(ratio(race?, 1)?.median));
        Some((format!("{label} · {peer}"), ratios.collect()))
    };
    chart::bars(&levels, &BARS.into_iter().filter_map(bars).collect::<Vec<Bars>>())
}

/// The `readme` with the figures of the `runs`.
pub fn readme(readme: &str, runs: &[&Run]) -> Result<String> {
    let mut figures = String::new();
    for level in levels_of(runs) {
        let clause = |(verb, work): (&str, &str)| {
            let race = race_at(runs, level, work)?;
            let (peer, ratio) = (race.best_rival(1)?, ratio(race, 1)?.median);
            Some(format!("{verb} {ratio:.2} times as fast as {} {}", peer.name, peer.version))
        };
        let clauses: Vec<String> = CLAUSES.into_iter().filter_map(clause).collect();
        if !clauses.is_empty() {
            figures += &format!("On one thread with {level}, it {}.\n", clauses.join(", and "));
        }
        let of_level = runs.iter().filter(|run| run.origin.level_title() == level);
        let against_peers = |race: &&Race| race.sides.iter().any(|side| side.role == Role::Peer);
        let races = of_level.flat_map(|run| &run.races).filter(against_peers);
        let ratios: Vec<f64> =
            races.filter_map(|race| Some(ratio(race, race.least_threads())?.median)).collect();
        let losses = ratios.iter().filter(|&&ratio| ratio < 1.0).count();
        figures += &format!("With {level} it loses {losses} of its {} races.\n", ratios.len());
    }
    let readme = readme.replace("\r\n", "\n");
    let (before, rest) =
        readme.split_once(OPENING).context("the README has no place for figures")?;
    let (_, after) = rest.split_once(CLOSING).context("the README's figures have no end")?;
    Ok([before, OPENING, &figures, CLOSING, after].concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runs::tests::run;

    #[test]
    fn only_the_figures_of_the_readme_change() {
        let run = run("avx2", "π(1e15)", &[("primecount", 1, 0.8)]);
        let figures = "On one thread with AVX2, it finds π(10^15) 0.80 times as fast as primecount 1.0.\n\
                       With AVX2 it loses 1 of its 1 races.\n";
        let page = |figures: &str| format!("a\n{OPENING}{figures}{CLOSING}b\n");
        assert_eq!(readme(&page("old\n"), &[&run]).unwrap(), page(figures));
        assert!(readme("no marks", &[&run]).is_err());
    }
}
