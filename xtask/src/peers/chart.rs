//! The bar chart of the results, and the sweep's heat map.

use crate::page::{figure, number};
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const WIN: RGBColor = RGBColor(33, 102, 172);
const LOSS: RGBColor = RGBColor(202, 60, 40);

pub struct Cell {
    pub threads: usize,
    pub start: u64,
    pub width: u64,
    pub ratio: f64,
}

fn text(size: u32, anchor: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size)).pos(Pos::new(anchor, VPos::Center))
}

/// One bar for each ratio, from 1, on a logarithmic scale.
pub fn bars(ratios: &[(String, f64)]) -> Result<String> {
    const LEFT: i32 = 315;
    const ROW: i32 = 26;
    let (mut svg, bottom) = (String::new(), 50 + ROW * ratios.len() as i32);
    let area = SVGBackend::with_string(&mut svg, (780, bottom as u32 + 35)).into_drawing_area();
    let least = ratios.iter().fold(1.0, |least, (_, ratio)| ratio.min(least));
    let most = ratios.iter().fold(4.0, |most, (_, ratio)| ratio.max(most));
    let x = |ratio: f64| LEFT + (395.0 * (ratio / least).log(most / least)) as i32;
    area.fill(&WHITE)?;
    area.draw_text(
        "How many times as fast as the peer, on one thread",
        &text(21, HPos::Center),
        (390, 22),
    )?;
    let marks = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0];
    for mark in marks.into_iter().filter(|mark| (least..=most).contains(mark)) {
        area.draw(&PathElement::new([(x(mark), 45), (x(mark), bottom)], BLACK.mix(0.15)))?;
        area.draw_text(&format!("{mark}×"), &text(16, HPos::Center), (x(mark), bottom + 14))?;
    }
    for (y, (name, ratio)) in (60..).step_by(ROW as usize).zip(ratios) {
        area.draw_text(name, &text(17, HPos::Right), (LEFT - 10, y))?;
        area.draw(&Rectangle::new(
            [(x(1.0), y - 9), (x(*ratio), y + 9)],
            if *ratio < 1.0 { LOSS } else { WIN }.filled(),
        ))?;
        area.draw_text(&figure(*ratio), &text(17, HPos::Left), (x(ratio.max(1.0)) + 6, y))?;
    }
    area.present()?;
    drop(area);
    Ok(svg)
}

/// A grid for one thread above a grid for two.
pub fn heat_map(peer: &str, starts: &[u64], widths: &[u64], cells: &[Cell]) -> Result<String> {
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
        let heads = (0..).zip(widths).map(|(column, &width)| (number(width), -1, column));
        let sides = (0..).zip(starts).map(|(row, &start)| (number(start), row, -1));
        for (label, row, column) in heads.chain(sides) {
            area.draw_text(&label, &text(17, HPos::Center), centre(threads, row, column))?;
        }
        area.draw_text(
            "start \\ width",
            &text(17, HPos::Right),
            (LEFT - 6, centre(threads, -1, 0).1),
        )?;
    }
    for cell in cells {
        let place = |of: &[u64], value: u64| of.partition_point(|&other| other < value) as i32;
        let (x, y) = centre(cell.threads, place(starts, cell.start), place(widths, cell.width));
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
            let svg = bars(&ratios.map(|ratio| ("work".into(), ratio))).unwrap();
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
