//! The tables of the results page. Each shows a race once, with columns for every SIMD level.

use crate::measure::{Ratio, Samples};
use crate::page::{self, distinct, figure, mebibytes, seconds};
use crate::runs::{Race, Role, Run};
use support::simd::Level;

/// The kinds of table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Peers,
    Own,
    Alone,
    Pools,
}

impl Table {
    /// The one table that shows a `race`.
    fn of(race: &Race) -> Self {
        match race.best_rival(usize::MAX).map(|rival| rival.role) {
            Some(Role::Own) => Self::Own,
            Some(_) => Self::Peers,
            None if race.sides.len() > 1 => Self::Pools,
            None => Self::Alone,
        }
    }

    /// The heads of the columns that each level has. The first will name the level.
    fn heads(self) -> &'static [&'static str] {
        match self {
            Self::Peers => &["our time", "Ratio", "On two threads", "MiB"],
            Self::Own => &["time", "Over the other's", "MiB"],
            Self::Alone => &["time", "Slowest over mean", "MiB"],
            Self::Pools => {
                &["CPU time on 1", "Times that on 16", "On 64", "Not spread", "MiB on 1 / 16 / 64"]
            }
        }
    }

    fn cells(self, race: &Race) -> Option<Vec<String>> {
        let threads = race.least_threads();
        let ours = race.ours(threads)?;
        let (time, memory) = (seconds(ours.seconds()), mebibytes(ours.peak_bytes()));
        let theirs = race.best_rival(threads).map(|rival| &rival.samples);
        Some(match self {
            Self::Peers => {
                let memory = match theirs?.peak_bytes() {
                    None => memory,
                    peak => format!("{memory} / {}", mebibytes(peak)),
                };
                let marked =
                    |threads: usize| ratio(race, threads).map_or("–".into(), Ratio::marked);
                vec![time, marked(1), marked(2), memory]
            }
            Self::Own => vec![time, ours.over(theirs?).to_string(), memory],
            Self::Alone => vec![time, slowest_over_mean(ours), memory],
            Self::Pools => pool_cells(race)?,
        })
    }

    /// The table of those races in the `runs` that belong in it. A race that a level lacks has
    /// dashes there.
    pub fn draw(self, runs: &[&Run]) -> String {
        let races = |run: &'_ Run| run.races.iter().any(|race| Self::of(race) == self);
        let runs: Vec<&Run> = runs.iter().copied().filter(|run| races(run)).collect();
        if runs.is_empty() {
            return "No run is stored for this table.\n".into();
        }
        let levels = levels_of(&runs);
        let has_rival = matches!(self, Self::Peers | Self::Own);
        let mut heads = vec![String::from("Work")];
        heads.extend(has_rival.then(|| "Against".into()));
        for level in &levels {
            let (first, rest) = self.heads().split_first().expect("a table has columns");
            heads.push(format!("{level}: {first}"));
            heads.extend(rest.iter().map(|&head| head.into()));
        }
        let row = |work: &str| {
            let at = |level: &str| {
                let of_level = runs.iter().filter(|run| run.origin.level_title() == level);
                of_level.filter_map(|run| run.race(work)).find(|race| Self::of(race) == self)
            };
            let races: Vec<Option<&Race>> = levels.iter().map(|level| at(level)).collect();
            let rivals =
                races.iter().flatten().filter_map(|race| race.best_rival(race.least_threads()));
            let mut cells = vec![work.to_owned()];
            cells.extend(
                has_rival.then(|| distinct(rivals.map(|rival| &*rival.name)).join(", then ")),
            );
            for race in races {
                let dashes = || vec!["–".into(); self.heads().len()];
                cells.extend(race.and_then(|race| self.cells(race)).unwrap_or_else(dashes));
            }
            cells
        };
        let mut rows: Vec<Vec<String>> = self.works(&runs).into_iter().map(row).collect();
        drop_empty_columns(&mut heads, &mut rows);
        let heads: Vec<&str> = heads.iter().map(String::as_str).collect();
        page::table(&heads, 1 + usize::from(has_rival), rows)
    }

    /// The names of the rows. The widest level has the most, so it gives the order.
    fn works<'a>(self, runs: &[&'a Run]) -> Vec<&'a str> {
        let mut runs = runs.to_vec();
        let levels = levels_of(&runs);
        runs.sort_by_key(|run| {
            levels.iter().rev().position(|&level| level == run.origin.level_title())
        });
        let races = runs.iter().flat_map(|run| &run.races).filter(|race| Self::of(race) == self);
        distinct(races.map(|race| &*race.work))
    }
}

fn drop_empty_columns(heads: &mut Vec<String>, rows: &mut [Vec<String>]) {
    for column in (0..heads.len()).rev() {
        if rows.iter().all(|row| row[column] == "–") {
            heads.remove(column);
            rows.iter_mut().for_each(|row| _ = row.remove(column));
        }
    }
}

/// The best rival's time over ours, where each may use so many `threads`.
pub fn ratio(race: &Race, threads: usize) -> Option<Ratio> {
    Some(race.best_rival(threads)?.samples.over(race.ours(threads)?))
}

/// The titles of the levels that the `runs` have, from the narrowest.
pub fn levels_of<'a>(runs: &[&'a Run]) -> Vec<&'a str> {
    let run_at = |level: Level| runs.iter().find(|run| run.origin.level == level.name());
    Level::ALL.into_iter().filter_map(run_at).map(|run| run.origin.level_title()).collect()
}

fn slowest_over_mean(Samples { seconds, .. }: &Samples) -> String {
    let mean = seconds.iter().sum::<f64>() / seconds.len() as f64;
    let slowest = seconds.iter().copied().fold(0.0, f64::max);
    if seconds.len() > 1 { figure(slowest / mean) } else { "–".into() }
}

fn pool_cells(race: &Race) -> Option<Vec<String>> {
    let [one, two, sixteen, sixty_four] =
        [race.ours(1)?, race.ours(2)?, race.ours(16)?, race.ours(64)?];
    let alone = one.cpu_seconds()?;
    let times = |pool: &Samples| Some(figure(pool.cpu_seconds()? / alone));
    let idle = (2.0 * two.seconds() - two.cpu_seconds()?).max(0.0);
    let memory = [one, sixteen, sixty_four].map(|pool| mebibytes(pool.peak_bytes())).join(" / ");
    let not_spread = format!("{:.0}%", 100.0 * idle / alone);
    Some(vec![seconds(alone), times(sixteen)?, times(sixty_four)?, not_spread, memory])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runs::tests::run;

    #[test]
    fn levels_stand_side_by_side_with_the_best_peer_and_losses_in_bold() {
        let runs = [
            run("avx2", "both", &[("slow", 1, 9.0), ("fast", 1, 0.5)]),
            run("avx512", "both", &[("fast", 1, 2.0)]),
            run("avx512", "one", &[("slow", 1, 3.0)]),
        ];
        let table = Table::Peers.draw(&runs.each_ref());
        let lines: Vec<&str> = table.lines().collect();
        assert!(lines[0].contains("AVX2: our time | Ratio | AVX-512: our time"));
        assert_eq!(
            lines[2..],
            [
                "| both | fast | 1.00 s | **0.500 (0.500–0.500)** | 1.00 s | 2.00 (2.00–2.00) |",
                "| one | slow | – | – | 1.00 s | 3.00 (3.00–3.00) |"
            ]
        );
    }
}
