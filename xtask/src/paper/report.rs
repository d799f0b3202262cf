//! The page, the graphs and the raw table of `cargo xtask bench`.

use super::fit::{Model, fit};
use super::timings::{self, Timings};
use super::{Grid, Measured, PAIRS, Pair, graph};
use crate::measure::Ratio;
use crate::page::{self, Folder, figure, number, seconds};
use anyhow::{Context, Result};

pub fn fits(timings: &Timings) -> Result<String> {
    let row = |(series, points): (&String, &Vec<_>)| {
        let fit = fit(Model::of(series), points).with_context(|| format!("series {series}"))?;
        Ok(vec![
            series.clone(),
            fit.model.formula().into(),
            format!("{:.7e}", fit.a),
            format!("{:.7e}", fit.b),
            format!("{:.8}", fit.r),
        ])
    };
    Ok(page::table(
        &["Series", "Model", "a", "b", "R"],
        2,
        timings.iter().map(row).collect::<Result<Vec<_>>>()?,
    ))
}

/// What the rounds say of the claim that indices are faster.
fn verdict(ratio: Ratio) -> &'static str {
    match ratio {
        Ratio { most: ..1.0, .. } => "holds",
        Ratio { least: ..=1.0, .. } => "is within noise",
        _ => "fails",
    }
}

fn raw_csv(all: &[Vec<Measured>; 3]) -> String {
    let mut csv = String::from("series,n,seconds,round,peak_bytes\n");
    for (pair, measured) in PAIRS.iter().zip(all) {
        for (side, series) in pair.series.into_iter().chain([pair.tuned]).enumerate() {
            for (limit, samples) in measured {
                for (round, sample) in (1..).zip(&samples[side].0) {
                    csv += &format!(
                        "{series},{limit},{:.5e},{round},{}\n",
                        sample.seconds,
                        sample.peak_bytes.map_or(String::new(), |bytes| bytes.to_string())
                    );
                }
            }
        }
    }
    csv
}

fn section(pair: &Pair, measured: &[Measured]) -> String {
    let published = timings::published();
    let theirs = published[pair.series[1]]
        .iter()
        .zip(&published[pair.series[0]])
        .map(|(index, number)| (index.n as u64, index.seconds / number.seconds));
    let (least, most) = theirs
        .clone()
        .fold((f64::MAX, 0.0f64), |(least, most), (_, ratio)| (least.min(ratio), most.max(ratio)));
    let row = |(limit, [numbers, indices, tuned]): &Measured| {
        let stated = theirs
            .clone()
            .find(|(n, _)| n == limit)
            .map_or("–".into(), |(_, ratio)| figure(ratio));
        let memory = indices
            .peak_bytes()
            .zip(numbers.peak_bytes())
            .map_or("–".into(), |(index, number)| figure(index as f64 / number as f64));
        let times = [numbers, indices].map(|side| seconds(side.seconds()));
        [number(*limit)]
            .into_iter()
            .chain(times)
            .chain([
                indices.over(numbers).to_string(),
                stated,
                memory,
                pair.stated_memory.into(),
                seconds(tuned.seconds()),
            ])
            .collect()
    };
    let header = [
        "N",
        pair.series[0],
        pair.series[1],
        "Time ratio (range)",
        "Paper's",
        "Memory ratio",
        "Paper's",
        "Tuned",
    ];
    let finding = |wanted: &str| {
        let limits: Vec<String> = measured
            .iter()
            .filter(|(_, [numbers, indices, _])| verdict(indices.over(numbers)) == wanted)
            .map(|&(limit, _)| number(limit))
            .collect();
        (!limits.is_empty()).then(|| format!("**{wanted}** at {}", limits.join(", ")))
    };
    let findings: Vec<String> =
        ["holds", "fails", "is within noise"].into_iter().filter_map(finding).collect();
    let Pair { title, table, graph, series: [first, second], names: [numbers, indices], .. } = pair;
    format!(
        "\n## {title} (Table {table})\n\n{first} is {numbers} and {second} is {indices}. The paper's time ratios run from {} to {}.\nHere, the claim that indices are faster {}.\n\n{}\n![Graph {graph}](img/graph-{graph}.svg)\n",
        figure(least),
        figure(most),
        findings.join("; "),
        page::table(&header, 0, measured.iter().map(row)),
    )
}

pub fn write(grid: &Grid, all: &[Vec<Measured>; 3], folder: &Folder) -> Result<()> {
    let csv = raw_csv(all);
    folder.write("data/timings.csv", &csv)?;
    let mut timings = timings::parse(csv.as_bytes())?;
    timings.retain(|series, _| series.starts_with('T'));
    for pair in &PAIRS {
        let curve = |(series, name): (&str, &str)| {
            let points =
                timings.get(series).with_context(|| format!("{series} has no measurements"))?;
            Ok((format!("{series}: {name}"), points.clone(), fit(Model::of(series), points)?))
        };
        let curves =
            pair.series.into_iter().zip(pair.names).map(curve).collect::<Result<Vec<_>>>()?;
        folder.write(
            &format!("img/graph-{}.svg", pair.graph),
            graph::draw(&format!("Graph {}: {}", pair.graph, pair.title), &curves)?,
        )?;
    }
    let sections: String =
        PAIRS.iter().zip(all).map(|(pair, measured)| section(pair, measured)).collect();
    let (Grid { flag, rounds, .. }, machine, fits) = (grid, page::machine(), fits(&timings)?);
    let page = format!(
        "# The paper's tables, regenerated

`cargo xtask bench{flag}` writes this page. Every run is in [timings.csv](data/timings.csv).

**Machine:** {machine}.

**Method:** each pair and its tuned path run alternately on one thread, each time in a fresh
process, for {rounds} rounds, and their counts must agree. Times are medians, and include taking the
memory from the system. Ratios are indices over numbers: below 1, indices win. The claim *holds*
if they won every round, *fails* if they lost every round, and is otherwise *within noise*. Memory
is the process's peak, with the list of primes; the paper states its memory ratios and does not
measure them. The wheel sieves use the linear deflation.
{sections}
## Fitted models

These are fitted to every round. `cargo xtask fit` gives the same for the paper's own tables.

{fits}"
    );
    folder.write("paper-results.md", page)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_needs_every_round() {
        let verdicts = [(0.8, 0.99), (0.8, 1.01), (1.01, 1.2)]
            .map(|(least, most)| verdict(Ratio { median: least, least, most }));
        assert_eq!(verdicts, ["holds", "is within noise", "fails"]);
    }
}
