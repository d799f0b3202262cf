//! The README's chart. It takes its ratios from the pages, so it always agrees with them.

use super::chart;
use crate::page::Folder;
use anyhow::Result;

/// Each bar's label, its page, and the first cell of its row there.
const BARS: [(&str, &str, &str); 14] = [
    ("count to 1e7 · primesieve", "results.md", "count to 1e7"),
    ("count to 1e10 · primesieve", "results.md", "count to 1e10"),
    ("count 1e10 at 1e12 · primesieve", "results.md", "count 1e10 at 1e12"),
    ("count 1e10 at 1e18 · primesieve", "results.md", "count 1e10 at 1e18"),
    ("count twins to 1e10 · primesieve", "results.md", "count twins to 1e10"),
    ("iterate 1e9 at 1e12 · primesieve", "results.md", "iterate 1e9 at 1e12"),
    ("collect to 1e9, cold · primesieve", "results.md", "collect to 1e9, cold"),
    ("collect to 1e9, warm · primesieve", "results.md", "collect to 1e9, warm"),
    ("π(1e15) · primecount", "counting-results.md", "π(1e15)"),
    (
        "7-tuplets at 1e18 · Math::Prime::Util",
        "forms-results.md",
        "list a 7-tuplet pattern, 1e12 at 1e18",
    ),
    ("1 mod 1000 to 1e10 · PARI", "forms-results.md", "list 1 mod 1000 to 1e10"),
    ("factor 1 to 1e7 · GNU factor", "results.md", "`factor` on 1 to 1e7"),
    ("factor 64-bit numbers · FLINT", "numbers-results.md", "factor 2e4 numbers of 64 bits"),
    ("factor 128-bit numbers · PARI", "forms-results.md", "factor 400 numbers of 128 bits"),
];

/// The first ratio in the first row of `page` that has this `name`.
fn ratio_in(page: &str, name: &str) -> Option<f64> {
    let row = page.lines().find_map(|line| line.strip_prefix(&format!("| {name} | ")))?;
    row.split(" | ").find_map(|cell| cell.trim_start_matches('*').split_once(" (")?.0.parse().ok())
}

/// Draws the bars whose rows the pages in `folder` have.
pub fn draw(folder: &Folder) -> Result<()> {
    let bar = |(label, page, name): (&str, &str, &str)| {
        Some((label.into(), ratio_in(&folder.read(page)?, name)?))
    };
    let bars: Vec<(String, f64)> = BARS.into_iter().filter_map(bar).collect();
    folder.write("img/peers.svg", chart::bars(&bars)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_read_from_its_own_row_bold_or_not() {
        let page = "| a b | 1 | 9 s | 7.5 (7–8) |\n| a | 1 | 2 s | **0.5 (0.4–1)** | 3 (2–4) |\n| a | 2 | 6 (5–7) |";
        assert_eq!(
            ["a b", "a", "b"].map(|name| ratio_in(page, name)),
            [Some(7.5), Some(0.5), None]
        );
    }
}
