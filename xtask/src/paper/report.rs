//! The page and the graphs of `cargo xtask bench`.

use super::fit::{Model, fit};
use super::timings::{self, Point, Timings};
use super::{Measured, PAIRS, Pair, graph};
use crate::measure::Ratio;
use crate::page::{self, Files, figure, number, seconds};
use crate::runs::{Origin, Run};
use anyhow::{Context, Result};

/// A table of each series' fit, whose parameters have so many `decimals`.
pub fn fits(timings: &Timings, decimals: usize) -> Result<String> {
    let row = |(series, points): (&String, &Vec<_>)| {
        let fit = fit(Model::of(series), points).with_context(|| format!("series {series}"))?;
        Ok(vec![
            series.clone(),
            fit.model.formula().into(),
            format!("{:.decimals$e}", fit.a),
            format!("{:.decimals$e}", fit.b),
            format!("{:.*}", decimals + 1, fit.r),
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

/// Every round of the printed enumerators.
fn timings_of(run: &Run) -> Timings {
    let mut timings = Timings::new();
    for pair in &PAIRS {
        for (limit, sides) in pair.measured(run) {
            for (series, samples) in pair.series.into_iter().zip(sides) {
                let points =
                    samples.seconds.iter().map(|&seconds| Point { n: limit as f64, seconds });
                timings.entry(series.into()).or_default().extend(points);
            }
        }
    }
    timings
}

fn graph_file(pair: &Pair, level: &str) -> String {
    format!("img/graph-{}-{level}.svg", pair.graph)
}

fn section(pair: &Pair, run: &Run) -> String {
    let (measured, picture) = (pair.measured(run), graph_file(pair, &run.origin.level));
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
        "\n### {title} (Table {table})\n\n{first} is {numbers} and {second} is {indices}. The paper's time ratios run from {} to {}.\nHere, the claim that indices are faster {}.\n\n{}\n![Graph {graph}]({picture})\n",
        figure(least),
        figure(most),
        findings.join("; "),
        page::table(&header, 0, measured.iter().map(row)),
    )
}

pub fn files(runs: &[Run]) -> Result<Files> {
    let (mut files, mut page) = (Files::new(), String::from(include_str!("report.md")));
    for run in runs {
        let (Origin { machine, level, commit, command }, timings) = (&run.origin, timings_of(run));
        page += &format!(
            "\n## With {}\n\n`cargo xtask {command}` made [these rounds](data/{level}/paper.jsonl) at commit {commit}.\nThe machine: {machine}.\n",
            run.origin.level_title()
        );
        for pair in &PAIRS {
            let curve = |(series, name): (&str, &str)| {
                let points =
                    timings.get(series).with_context(|| format!("{series} has no measurements"))?;
                Ok((format!("{series}: {name}"), points.clone(), fit(Model::of(series), points)?))
            };
            let curves =
                pair.series.into_iter().zip(pair.names).map(curve).collect::<Result<Vec<_>>>()?;
            let title = format!("Graph {}: {}", pair.graph, pair.title);
            files.push((graph_file(pair, level), graph::draw(&title, &curves)?));
            page += &section(pair, run);
        }
        page += &format!("\n### Fitted models\n\n{}", fits(&timings, 3)?);
    }
    files.extend((!runs.is_empty()).then(|| ("paper-results.md".into(), page)));
    Ok(files)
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
