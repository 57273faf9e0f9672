//! Statistics of small samples. Each is `None` where there is too little to compute it from.

pub fn mean(values: &[f32]) -> Option<f32> {
    (!values.is_empty()).then(|| values.iter().sum::<f32>() / values.len() as f32)
}

/// As [`Sorted::median`], without the cost of sorting.
pub fn median(mut values: Vec<f32>) -> Option<f32> {
    let (middle, is_even) = (
        values.len().checked_sub(1)? / 2,
        values.len().is_multiple_of(2),
    );
    let (_, &mut below, higher) = values.select_nth_unstable_by(middle, f32::total_cmp);
    let above = higher.iter().copied().reduce(f32::min).filter(|_| is_even);
    Some(above.map_or(below, |above| below + 0.5 * (above - below)))
}

pub fn deviation(values: &[f32]) -> Option<f32> {
    let mean = mean(values).filter(|_| values.len() >= 2)?;
    let squares: f32 = values.iter().map(|value| (value - mean).powi(2)).sum();
    Some((squares / (values.len() - 1) as f32).sqrt())
}

/// The deviation over the mean.
pub fn variation(values: &[f32]) -> Option<f32> {
    Some(deviation(values)? / mean(values)?.max(f32::EPSILON))
}

pub fn skewness(values: &[f32]) -> Option<f32> {
    let (centre, spread) = (
        mean(values)?,
        deviation(values).filter(|spread| *spread > 0.0)?,
    );
    let cubes: f32 = values
        .iter()
        .map(|value| ((value - centre) / spread).powi(3))
        .sum();
    Some(cubes / values.len() as f32)
}

/// Pearson's r, from at least four pairs.
pub fn correlation(pairs: impl IntoIterator<Item = (f32, f32)>) -> Option<f32> {
    let (xs, ys): (Vec<f32>, Vec<f32>) = pairs.into_iter().unzip();
    let (x_mean, y_mean) = (mean(&xs).filter(|_| xs.len() >= 4)?, mean(&ys)?);
    let spread = Some(deviation(&xs)? * deviation(&ys)?).filter(|spread| *spread > 1e-6)?;
    let products: f32 = xs
        .iter()
        .zip(&ys)
        .map(|(x, y)| (x - x_mean) * (y - y_mean))
        .sum();
    Some(products / (xs.len() - 1) as f32 / spread)
}

/// The share of `flags` that are true, from at least `least` of them.
pub fn share(least: usize, flags: impl IntoIterator<Item = bool>) -> Option<f32> {
    let (hits, count) = (flags.into_iter()).fold((0, 0), |(hits, count), flag| {
        (hits + usize::from(flag), count + 1)
    });
    (count >= least.max(1)).then(|| hits as f32 / count as f32)
}

/// 0 at `quiet`, 1 at `loud`, and a straight line between. `loud` may be the lower.
pub fn ramp(value: f32, quiet: f32, loud: f32) -> f32 {
    ((value - quiet) / (loud - quiet)).clamp(0.0, 1.0)
}

pub fn flag(fired: bool) -> f32 {
    u8::from(fired).into()
}

/// At least one value, in rising order.
#[derive(Debug, Clone)]
pub struct Sorted(Vec<f32>);

impl Sorted {
    pub fn new(values: impl IntoIterator<Item = f32>) -> Option<Self> {
        let mut values: Vec<f32> = values.into_iter().collect();
        values.sort_unstable_by(f32::total_cmp);
        (!values.is_empty()).then_some(Self(values))
    }

    pub fn values(&self) -> &[f32] {
        &self.0
    }

    pub fn median(&self) -> f32 {
        self.quantile(0.5)
    }

    /// Interpolated; `share` runs from 0 for the least to 1 for the greatest.
    pub fn quantile(&self, share: f32) -> f32 {
        let at = share.clamp(0.0, 1.0) * (self.0.len() - 1) as f32;
        let below = self.0.get(at as usize).copied().unwrap_or(0.0);
        let above = self.0.get(at as usize + 1).copied().unwrap_or(below);
        below + at.fract() * (above - below)
    }

    /// How well a straight line joins the values to a distribution's quantiles: near 1 when they
    /// were drawn from it.
    pub fn fit(&self, quantile: fn(f32) -> f32) -> Option<f32> {
        let count = self.0.len() as f32;
        let ranks = (0..self.0.len()).map(|rank| quantile((rank as f32 + 0.5) / count));
        correlation(ranks.zip(self.0.iter().copied()))
    }
}

/// Tukey's approximation, which is close enough to compare shapes.
pub fn normal_quantile(share: f32) -> f32 {
    4.91 * (share.powf(0.14) - (1.0 - share).powf(0.14))
}

#[cfg(test)]
mod tests {
    use super::{Sorted, median};

    #[test]
    fn the_median_is_that_of_the_sorted_values() {
        assert_eq!(median(vec![9.0, 1.0, 4.0, 2.0]), Some(3.0));
        for count in 0..50_u16 {
            let values = Vec::from_iter((0..count).map(|n| f32::from(n * 37 % 23) / 3.0));
            let sorted = Sorted::new(values.clone()).map(|it| it.median());
            assert_eq!(median(values), sorted);
        }
    }
}
