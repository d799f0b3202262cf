//! Graphs 2-5, 3-3 and 4-4.

use super::{fit::Fit, timings::Point};
use anyhow::Result;
use plotters::prelude::*;

const COLOURS: [RGBColor; 2] = [RGBColor(202, 60, 40), RGBColor(33, 102, 172)];

/// A legend's name, the measured points and the curve through them.
pub type Curve = (String, Vec<Point>, Fit);

pub fn draw(title: &str, curves: &[Curve]) -> Result<String> {
    let most = |value: fn(&Point) -> f64| {
        curves.iter().flat_map(|(_, points, _)| points).map(value).fold(0.0, f64::max)
    };
    let (last_n, longest) = (most(|point| point.n), most(|point| point.seconds));
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (760, 460)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(title, ("sans-serif", 22))
            .margin(16)
            .x_label_area_size(48)
            .y_label_area_size(64)
            .build_cartesian_2d(0.0..last_n * 1.04, 0.0..longest * 1.08)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .x_labels(8)
            .x_label_formatter(&|&n| crate::page::number(n.round() as u64))
            .label_style(("sans-serif", 16))
            .x_desc("N max")
            .y_desc("seconds")
            .draw()?;
        for ((name, points, fit), colour) in curves.iter().zip(COLOURS) {
            let line = (1..=100)
                .map(|step| last_n * f64::from(step) / 100.0)
                .map(|n| (n, fit.at(n).max(0.0)));
            chart
                .draw_series(LineSeries::new(line, colour.stroke_width(2)))?
                .label(format!("{name}, R = {:.4}", fit.r))
                .legend(move |(x, y)| {
                    PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2))
                });
            chart.draw_series(
                points.iter().map(|point| {
                    Circle::new((point.n, point.seconds), 3, colour.mix(0.6).filled())
                }),
            )?;
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 17))
            .background_style(WHITE)
            .draw()?;
        area.present()?;
    }
    Ok(svg)
}
