//! A random signup form, and made-up text for it.

use crate::rng::SeededRng;

/// x, y, width and height.
pub type Target = [f64; 4];

pub struct Form {
    pub fields: Vec<Field>,
    pub button: Target,
}

#[derive(Clone)]
pub struct Field {
    pub name: &'static str,
    pub kind: &'static str,
    pub text: String,
    pub target: Target,
}

impl Form {
    /// It fits a window of 1,200 by 700 px.
    pub fn random(rng: &mut SeededRng) -> Self {
        let (first, last) = (word(rng), word(rng));
        let email = format!("{first}.{last}{}@{}.example", rng.below(100), word(rng));
        let mut texts = vec![
            (
                "name",
                "text",
                format!("{} {}", capitalised(&first), capitalised(&last)),
            ),
            ("email", "email", email),
        ];
        if rng.chance(0.5) {
            texts.push((
                "company",
                "text",
                format!("{} and {}", capitalised(&word(rng)), word(rng)),
            ));
        }
        if rng.chance(0.5) {
            texts.push((
                "phone",
                "tel",
                (0..10).map(|_| rng.below(10).to_string()).collect(),
            ));
        }
        texts.push((
            "password",
            "password",
            format!(
                "{}{}{}",
                capitalised(&word(rng)),
                rng.below(1000),
                word(rng)
            ),
        ));

        let (left, top) = (
            rng.between(40.0, 600.0).round(),
            rng.between(40.0, 150.0).round(),
        );
        let (width, height) = (
            rng.between(220.0, 520.0).round(),
            rng.between(30.0, 48.0).round(),
        );
        let pitch = (height + rng.between(16.0, 48.0)).round();
        let row = |index: usize| top + pitch * index as f64;
        Self {
            button: [
                left,
                row(texts.len()),
                rng.between(100.0, width).round(),
                height,
            ],
            fields: (texts.into_iter().enumerate())
                .map(|(index, (name, kind, text))| Field {
                    name,
                    kind,
                    text,
                    target: [left, row(index), width, height],
                })
                .collect(),
        }
    }
}

/// A sentence of over 40 characters.
pub fn prose(rng: &mut SeededRng) -> String {
    let word = |_| {
        if rng.chance(0.5) {
            word(rng)
        } else {
            rng.pick(["the", "and", "will", "to", "of", "meet", "is", "that"])
                .into()
        }
    };
    capitalised(&(0..16).map(word).collect::<Vec<_>>().join(" "))
}

fn word(rng: &mut SeededRng) -> String {
    let syllables = 2 + rng.below(2);
    let syllable = |_| {
        let onset = rng.pick([
            "b", "d", "f", "h", "k", "l", "m", "n", "p", "r", "s", "t", "w", "st", "th",
        ]);
        [onset, rng.pick(["a", "e", "i", "o", "u", "an", "er", "in"])].concat()
    };
    (0..syllables).map(syllable).collect()
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(letters)
        .collect()
}
