//! Fisher's discriminants of the shape of mouse strokes.

use kinesic_detect::baseline::{Axis, STYLE_MEASURES, Style};
use nalgebra::{DMatrix, DVector};

use super::{Account, Task, norms};

const AXES: usize = 16;
/// Added to each measure's variance within a person, as a share of it.
const RIDGE: f64 = 0.08;
const MIN_PEOPLE: usize = 12;

pub fn fit(accounts: &[&Account]) -> Option<Vec<Axis>> {
    let corpora = [Task::Form, Task::Pointer].map(|task| {
        let accounts = accounts.iter().filter(|account| account.task == task);
        let people = accounts.map(|it| Vec::from_iter(it.repeats().filter_map(|it| it.style())));
        Vec::from_iter(people.filter(|styles| styles.len() > 1))
    });
    if corpora.iter().any(|people| people.len() < MIN_PEOPLE) {
        return None;
    }
    let (mut within, between) = scatters(&corpora);
    within.set_diagonal(&within.diagonal().map(|it| it * (1.0 + RIDGE) + 1e-6));
    let whitening = within.cholesky()?.l().try_inverse()?;
    let eigen = (&whitening * between * whitening.transpose()).symmetric_eigen();
    let mut ranked = Vec::from_iter(
        eigen
            .eigenvalues
            .iter()
            .zip(eigen.eigenvectors.column_iter()),
    );
    ranked.sort_by(|a, b| b.0.total_cmp(a.0));
    let axis = |direction: DVector<f64>| {
        let direction = Vec::from_iter(direction.iter().map(|part| *part as f32));
        let along = |styles: &Vec<&Style>| styles.iter().map(|it| it.along(&direction)).collect();
        let norm = norms::of_people(corpora.iter().flatten().map(along))?;
        Some(Axis { direction, norm })
    };
    (ranked.into_iter().take(AXES))
        .map(|(_, vector)| axis(whitening.tr_mul(&vector)))
        .collect()
}

/// Within people and between them. People are set against their own corpus, or the first axis
/// would tell the recorders apart.
fn scatters(corpora: &[Vec<Vec<&Style>>]) -> (DMatrix<f64>, DMatrix<f64>) {
    let vector =
        |style: &Style| DVector::from_iterator(STYLE_MEASURES, style.means().map(f64::from));
    let mut within = DMatrix::zeros(STYLE_MEASURES, STYLE_MEASURES);
    let mut between = within.clone();
    let mut visits = 0.0;
    for people in corpora {
        let mut levels = Vec::new();
        for styles in people {
            let weighted = (styles.iter()).map(|it| (vector(it), f64::from(it.precision())));
            levels.push(add_scatter(&mut within, weighted.collect()));
            visits += styles.len() as f64;
        }
        add_scatter(
            &mut between,
            levels.into_iter().map(|it| (it, 1.0)).collect(),
        );
    }
    (within / visits, between)
}

/// Returns the points' weighted mean.
fn add_scatter(scatter: &mut DMatrix<f64>, points: Vec<(DVector<f64>, f64)>) -> DVector<f64> {
    let total: f64 = points.iter().map(|(_, weight)| weight).sum();
    let mut mean = DVector::zeros(STYLE_MEASURES);
    for (point, weight) in &points {
        mean.axpy(weight / total, point, 1.0);
    }
    for (point, weight) in points {
        let offset = point - &mean;
        scatter.ger(weight, &offset, &offset, 1.0);
    }
    mean
}
