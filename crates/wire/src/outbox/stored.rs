//! The page keeps its records encoded, which spares it the code to copy and free each kind.

use serde::ser::{Serialize, SerializeTuple, Serializer};

use crate::record::{Retention, evictee};
use crate::{FORMAT_VERSION, Record, encode};

/// The position of the records that are still in progress.
pub const IN_TAIL: u32 = u32::MAX;

pub struct Stored {
    pub position: u32,
    pub retention: Retention,
    whole: Vec<u8>,
    without_path: Vec<u8>,
}

/// A record chosen for a batch or a token.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub position: u32,
    stored: &'a Stored,
    bytes: &'a [u8],
}

/// Encodes as a [`Record`].
#[derive(Clone, Copy)]
pub enum Slot<'a> {
    Gap(u32),
    /// With the version byte before it.
    Encoded(&'a [u8]),
}

impl Stored {
    pub fn new(position: u32, mut record: Record) -> Self {
        let whole = encode(&record);
        if let Record::Stroke(stroke) = &mut record {
            stroke.path.clear();
        }
        Self {
            position,
            retention: record.retention(),
            whole,
            without_path: encode(&record),
        }
    }

    pub fn encoded(position: u32, postcard: &[u8]) -> Self {
        const ENVIRONMENT: u8 = 1;
        let mut whole = vec![FORMAT_VERSION];
        whole.extend_from_slice(postcard);
        let vital = position == IN_TAIL || postcard.first() == Some(&ENVIRONMENT);
        Self {
            position,
            retention: if vital {
                Retention::Last
            } else {
                Retention::Ordinary
            },
            without_path: whole.clone(),
            whole,
        }
    }

    pub fn piece(&self) -> Piece<'_> {
        Piece {
            position: self.position,
            stored: self,
            bytes: &self.whole,
        }
    }
}

impl Serialize for Slot<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Gap(width) => Record::Gap(*width).serialize(serializer),
            Self::Encoded(bytes) => {
                // Postcard writes a tuple's items with nothing around them.
                let mut tuple = serializer.serialize_tuple(bytes.len().saturating_sub(1))?;
                for byte in bytes.iter().skip(1) {
                    tuple.serialize_element(byte)?;
                }
                tuple.end()
            }
        }
    }
}

/// Lays records out from `first` to `end`, marking the positions that are missing. Those of the
/// tail are returned apart.
pub fn with_gaps<'a>(first: u32, pieces: &[Piece<'a>], end: u32) -> (Vec<Slot<'a>>, Vec<Slot<'a>>) {
    let (mut laid_out, mut tail) = (Vec::new(), Vec::new());
    let mut next = first;
    for piece in pieces {
        if piece.position == IN_TAIL {
            tail.push(Slot::Encoded(piece.bytes));
            continue;
        }
        if piece.position > next {
            laid_out.push(Slot::Gap(piece.position - next));
        }
        laid_out.push(Slot::Encoded(piece.bytes));
        next = piece.position + 1;
    }
    if end > next {
        laid_out.push(Slot::Gap(end - next));
    }
    (laid_out, tail)
}

/// Frees about `bytes`. `None` when nothing is left to give up.
pub fn thin(pieces: &mut Vec<Piece<'_>>, bytes: usize) -> Option<()> {
    let mut freed = 0;
    for piece in pieces.iter_mut() {
        if freed < bytes {
            freed += piece.bytes.len() - piece.stored.without_path.len();
            piece.bytes = &piece.stored.without_path;
        }
    }
    while freed < bytes {
        let at = evictee(pieces.iter().map(|piece| piece.stored.retention))?;
        freed += pieces.remove(at).bytes.len();
    }
    Some(())
}
