//! The paper's three regressions (§8): unweighted least squares on the untransformed times.

use super::timings::Point;
use anyhow::{Result, ensure};
use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DVector, Dyn, OMatrix, Owned, U2, Vector2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    PowerOverLog,
    Quadratic,
    Power,
}

#[derive(Clone, Copy, Debug)]
pub struct Fit {
    pub model: Model,
    pub a: f64,
    pub b: f64,
    /// The paper's R, which is two things: Pearson's r of fitted against observed, but for the
    /// quadratic the uncentred 1 − SSE/Σy².
    pub r: f64,
}

impl Model {
    /// The paper's model for T1 to T6, and a power for any other series.
    pub fn of(series: &str) -> Self {
        match &*series.to_uppercase() {
            "T1" | "T2" => Self::PowerOverLog,
            "T3" | "T4" => Self::Quadratic,
            _ => Self::Power,
        }
    }

    pub fn formula(self) -> &'static str {
        match self {
            Self::PowerOverLog => "a·n^b / ln n",
            Self::Quadratic => "a·n² + b·n",
            Self::Power => "a·n^b",
        }
    }

    fn divisor(self, n: f64) -> f64 {
        if self == Self::PowerOverLog { n.ln() } else { 1.0 }
    }
}

impl Fit {
    pub fn at(&self, n: f64) -> f64 {
        match self.model {
            Model::Quadratic => (self.a * n + self.b) * n,
            model => self.a * n.powf(self.b) / model.divisor(n),
        }
    }
}

/// The model in x = n / `scale`, which keeps both parameters of ordinary size.
struct Problem<'a> {
    model: Model,
    points: &'a [Point],
    scale: f64,
    parameters: Vector2<f64>,
}

impl Problem<'_> {
    /// The value at `n`, and its derivatives by the two parameters.
    fn at(&self, n: f64) -> (f64, [f64; 2]) {
        let (x, a, b) = (n / self.scale, self.parameters.x, self.parameters.y);
        let power = x.powf(b) / self.model.divisor(n);
        match self.model {
            Model::Quadratic => ((a * x + b) * x, [x * x, x]),
            _ => (a * power, [power, a * power * x.ln()]),
        }
    }
}

impl LeastSquaresProblem<f64, Dyn, U2> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, U2>;
    type ParameterStorage = Owned<f64, U2>;

    fn set_params(&mut self, parameters: &Vector2<f64>) {
        self.parameters = *parameters;
    }

    fn params(&self) -> Vector2<f64> {
        self.parameters
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        Some(DVector::from_iterator(
            self.points.len(),
            self.points.iter().map(|point| self.at(point.n).0 - point.seconds),
        ))
    }

    fn jacobian(&self) -> Option<OMatrix<f64, Dyn, U2>> {
        Some(OMatrix::<f64, Dyn, U2>::from_fn(self.points.len(), |row, column| {
            self.at(self.points[row].n).1[column]
        }))
    }
}

/// Fits `model`, starting from the slowest time and an exponent or slope of 1.
pub fn fit(model: Model, points: &[Point]) -> Result<Fit> {
    ensure!(
        points.iter().any(|point| point.n != points[0].n),
        "a fit needs at least two different n"
    );
    let most = |value: fn(&Point) -> f64| points.iter().map(value).fold(0.0, f64::max);
    let scale = most(|point| point.n);
    let start = Problem {
        model,
        points,
        scale,
        parameters: Vector2::new(most(|point| point.seconds), 1.0),
    };
    let (solved, report) = LevenbergMarquardt::new().minimize(start);
    ensure!(
        report.termination.was_successful(),
        "the fit did not converge: {:?}",
        report.termination
    );

    let observed = DVector::from_iterator(points.len(), points.iter().map(|point| point.seconds));
    let fitted =
        DVector::from_iterator(points.len(), points.iter().map(|point| solved.at(point.n).0));
    let centred = |values: &DVector<f64>| values.add_scalar(-values.mean()).normalize();
    let (a, b) = (solved.parameters.x, solved.parameters.y);
    Ok(match model {
        Model::Quadratic => Fit {
            model,
            a: a / scale / scale,
            b: b / scale,
            r: 1.0 - (&fitted - &observed).norm_squared() / observed.norm_squared(),
        },
        _ => Fit { model, a: a / scale.powf(b), b, r: centred(&fitted).dot(&centred(&observed)) },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_coefficients_and_r_values() {
        let published = [
            ("T1", 5.794_097_751_294_80e-9, 1.409_669_934_528_29, 0.999_620_00, 1e-8),
            ("T2", 6.106_029_654_676_09e-9, 1.406_040_046_365_699, 0.999_620_09, 1e-8),
            ("T3", 4.902_683_698_263_96e-19, 8.545_764_125_591_77e-9, 0.999_647, 1e-6),
            ("T4", 3.787_952_816_320_82e-19, 7.395_950_894_22e-9, 0.999_926, 1e-6),
            ("T5", 5.251_187_825_753_65e-10, 1.110_166_473_844_27, 0.999_824_44, 1e-8),
            ("T6", 1.330_205_830_392_57e-9, 1.061_872_038_208_27, 0.999_866_93, 1e-8),
        ];
        let table = crate::paper::timings::published();
        for (series, a, b, r, last_digit) in published {
            let fit = fit(Model::of(series), &table[series]).unwrap();
            assert!(
                (fit.a / a - 1.0).abs() < 1e-5 && (fit.b / b - 1.0).abs() < 1e-5,
                "{series}: {fit:?}"
            );
            assert!((fit.r - r).abs() < last_digit, "{series}: {fit:?}");
        }
    }

    #[test]
    fn other_curves_are_recovered() {
        for (model, a, b) in [
            (Model::PowerOverLog, 3e-7, 1.9),
            (Model::Quadratic, -2e-14, 5e-6),
            (Model::Power, 0.04, 0.5),
        ] {
            let curve = Fit { model, a, b, r: 1.0 };
            let found =
                fit(model, &[1e4, 1e5, 7e5, 3e6].map(|n| Point { n, seconds: curve.at(n) }))
                    .unwrap();
            assert!(
                (found.a / a - 1.0).abs() < 1e-8 && (found.b / b - 1.0).abs() < 1e-8,
                "{found:?}"
            );
        }
        assert!(fit(Model::Power, &[Point { n: 5.0, seconds: 1.0 }; 3]).is_err());
    }
}
