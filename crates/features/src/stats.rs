//! Running statistics.

#[derive(Clone, Copy, Default)]
pub struct Moments {
    count: f32,
    mean: f32,
    squares: f32,
}

impl Moments {
    pub fn add(&mut self, value: f32) {
        self.count += 1.0;
        let delta = value - self.mean;
        self.mean += delta / self.count;
        self.squares += delta * (value - self.mean);
    }

    pub fn add_flag(&mut self, flag: bool) {
        self.add(u8::from(flag).into());
    }

    pub fn count(&self) -> f32 {
        self.count
    }

    pub fn mean(&self) -> f32 {
        self.mean
    }

    pub fn deviation(&self) -> f32 {
        (self.squares / self.count.max(1.0)).max(0.0).sqrt()
    }
}

#[derive(Clone, Copy, Default)]
pub struct Correlation {
    x: Moments,
    y: Moments,
    products: f32,
}

impl Correlation {
    pub fn add(&mut self, x: f32, y: f32) {
        let dx = x - self.x.mean;
        self.x.add(x);
        self.y.add(y);
        self.products += dx * (y - self.y.mean);
    }

    pub fn count(&self) -> f32 {
        self.x.count
    }

    /// Pearson's r, or 0 where either side is constant.
    pub fn value(&self) -> f32 {
        let spread = (self.x.squares * self.y.squares).sqrt();
        if spread > 1e-6 {
            self.products / spread
        } else {
            0.0
        }
    }
}

pub fn ln(value: f32) -> f32 {
    libm::logf(value)
}

pub fn norm(dx: f32, dy: f32) -> f32 {
    (dx * dx + dy * dy).sqrt()
}

#[inline(never)]
pub fn pixels(px: f32) -> i16 {
    (px + 0.5).floor() as i16
}

/// Rounds a distance, and saturates.
#[inline(never)]
pub fn span(px: f32) -> u16 {
    (px + 0.5) as u16
}
