//! The bar chart of the results, and the sweep's heat map.

use crate::page::figure;
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const WIN: RGBColor = RGBColor(33, 102, 172);
const LOSS: RGBColor = RGBColor(202, 60, 40);

/// The colour of the second level's bars, and of any later one's.
const WIDER_WIN: RGBColor = RGBColor(27, 148, 118);

pub struct Cell {
    pub threads: usize,
    pub row: usize,
    pub column: usize,
    pub ratio: f64,
}

fn text(size: u32, anchor: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size)).pos(Pos::new(anchor, VPos::Center))
}

/// A job's name, and its ratio at each level that it was raced on.
pub type Bars = (String, Vec<Option<f64>>);

/// A bar for each ratio, from 1, on a logarithmic scale.
pub fn bars(levels: &[&str], jobs: &[Bars]) -> Result<String> {
    const LEFT: i32 = 315;
    const BAR: i32 = 18;
    let row = BAR * levels.len() as i32 + 7;
    let (mut svg, bottom) = (String::new(), 50 + row * jobs.len() as i32);
    let area = SVGBackend::with_string(&mut svg, (780, bottom as u32 + 35)).into_drawing_area();
    let ratios = jobs.iter().flat_map(|(_, ratios)| ratios).flatten();
    let least = ratios.clone().fold(1.0, |least, ratio| ratio.min(least));
    let most = ratios.fold(4.0, |most, ratio| ratio.max(most));
    let x = |ratio: f64| LEFT + (395.0 * (ratio / least).log(most / least)) as i32;
    area.fill(&WHITE)?;
    area.draw_text(
        &format!(
            "How many times as fast as the peer, on one thread with {}",
            levels.join(", then ")
        ),
        &text(21, HPos::Center),
        (390, 22),
    )?;
    let marks = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0];
    for mark in marks.into_iter().filter(|mark| (least..=most).contains(mark)) {
        area.draw(&PathElement::new([(x(mark), 45), (x(mark), bottom)], BLACK.mix(0.15)))?;
        area.draw_text(&format!("{mark}×"), &text(16, HPos::Center), (x(mark), bottom + 14))?;
    }
    for (top, (name, ratios)) in (52..).step_by(row as usize).zip(jobs) {
        area.draw_text(name, &text(17, HPos::Right), (LEFT - 10, top + (row - 7) / 2))?;
        for (level, &ratio) in (0..).zip(ratios) {
            let (Some(ratio), y) = (ratio, top + BAR * level) else { continue };
            let colour = if ratio < 1.0 {
                LOSS
            } else if level == 0 {
                WIN
            } else {
                WIDER_WIN
            };
            area.draw(&Rectangle::new([(x(1.0), y), (x(ratio), y + BAR - 1)], colour.filled()))?;
            area.draw_text(
                &figure(ratio),
                &text(17, HPos::Left),
                (x(ratio.max(1.0)) + 6, y + BAR / 2),
            )?;
        }
    }
    area.present()?;
    drop(area);
    Ok(svg)
}

/// A grid for one thread above a grid for two.
pub fn heat_map(peer: &str, starts: &[&str], widths: &[&str], cells: &[Cell]) -> Result<String> {
    const CELL: (i32, i32) = (76, 28);
    const LEFT: i32 = 110;
    let (mut svg, panel) = (String::new(), 85 + CELL.1 * starts.len() as i32);
    let size = (LEFT + 20 + CELL.0 * widths.len().max(6) as i32, 2 * panel);
    let area =
        SVGBackend::with_string(&mut svg, (size.0 as u32, size.1 as u32)).into_drawing_area();
    let centre = |threads: usize, row: i32, column: i32| {
        (LEFT + CELL.0 * column + CELL.0 / 2, panel * (threads as i32 - 1) + 84 + CELL.1 * row)
    };
    area.fill(&WHITE)?;
    for (threads, name) in [(1, "one thread"), (2, "two threads")] {
        area.draw_text(
            &format!("Time of {peer} over ours, {name}"),
            &text(21, HPos::Center),
            (size.0 / 2, centre(threads, -2, 0).1),
        )?;
        let heads = (0..).zip(widths).map(|(column, &width)| (width, -1, column));
        let sides = (0..).zip(starts).map(|(row, &start)| (start, row, -1));
        for (label, row, column) in heads.chain(sides) {
            area.draw_text(label, &text(17, HPos::Center), centre(threads, row, column))?;
        }
        area.draw_text(
            "start \\ width",
            &text(17, HPos::Right),
            (LEFT - 6, centre(threads, -1, 0).1),
        )?;
    }
    for cell in cells {
        let (x, y) = centre(cell.threads, cell.row as i32, cell.column as i32);
        let strength = (0.1 + cell.ratio.ln().abs() / 3.0).min(1.0);
        let colour = if cell.ratio < 1.0 { LOSS.mix(strength + 0.3) } else { WIN.mix(strength) };
        area.draw(&Rectangle::new(
            [(x - CELL.0 / 2 + 1, y - CELL.1 / 2 + 1), (x + CELL.0 / 2 - 1, y + CELL.1 / 2 - 1)],
            colour.filled(),
        ))?;
        area.draw_text(
            &figure(cell.ratio),
            &text(17, HPos::Center).color(if strength > 0.6 { &WHITE } else { &BLACK }),
            (x, y),
        )?;
    }
    area.present()?;
    drop(area);
    Ok(svg)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn attribute(tag: &str, name: &str) -> i32 {
        tag.split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    }

    #[test]
    fn bars_stay_between_the_names_and_the_edge() {
        for ratios in [[0.49, 166.0], [0.01, 0.9], [1.0, 1.0], [2.0, 9e4]] {
            let svg =
                bars(&["AVX2"], &ratios.map(|ratio| ("work".into(), vec![Some(ratio)]))).unwrap();
            let name = svg.lines().find(|tag| tag.contains("text-anchor=\"end\"")).unwrap();
            let bars: Vec<_> = svg.lines().filter(|tag| tag.starts_with("<rect")).collect();
            assert_eq!(bars.len(), 3, "the background and two bars");
            for bar in &bars[1..] {
                assert!(attribute(bar, "x") > attribute(name, "x"), "{ratios:?}: {bar}");
                assert!(attribute(bar, "x") + attribute(bar, "width") < 730, "{ratios:?}: {bar}");
            }
        }
    }
}
