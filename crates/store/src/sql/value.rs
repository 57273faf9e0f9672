//! What a column can hold, and the Rust types that go in and out of one.

use kinesic_wire::{SiteId, VisitId};

/// Even a null has a type, because PostgreSQL prepares a statement for its parameters' types.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Integer(Option<i64>),
    Real(Option<f64>),
    Text(Option<String>),
    Blob(Option<Vec<u8>>),
}

pub trait FromValue: Sized {
    /// `None` for a null, another type, or a value that does not fit.
    fn from_value(value: Value) -> Option<Self>;
}

impl Value {
    pub fn is_null(&self) -> bool {
        matches!(
            self,
            Self::Integer(None) | Self::Real(None) | Self::Text(None) | Self::Blob(None)
        )
    }
}

macro_rules! bindable {
    ($($(const $n:ident;)? $type:ty => $variant:ident($convert:expr),)*) => {$(
        impl<$(const $n: usize)?> From<$type> for Value {
            fn from(value: $type) -> Self {
                Some(value).into()
            }
        }

        impl<$(const $n: usize)?> From<Option<$type>> for Value {
            fn from(value: Option<$type>) -> Self {
                Self::$variant(value.map($convert))
            }
        }
    )*};
}

bindable! {
    i64 => Integer(i64::from),
    u32 => Integer(i64::from),
    u16 => Integer(i64::from),
    u8 => Integer(i64::from),
    bool => Integer(i64::from),
    // For times and counts. A hash needs all its bits: bind `cast_signed()`.
    u64 => Integer(|it| i64::try_from(it).unwrap_or(i64::MAX)),
    usize => Integer(|it| i64::try_from(it).unwrap_or(i64::MAX)),
    SiteId => Integer(|site| site.0.into()),
    f64 => Real(f64::from),
    f32 => Real(f64::from),
    String => Text(String::from),
    &String => Text(String::from),
    &str => Text(String::from),
    Vec<u8> => Blob(Vec::from),
    &Vec<u8> => Blob(Vec::clone),
    &[u8] => Blob(Vec::from),
    const N; [u8; N] => Blob(Vec::from),
    VisitId => Blob(|visit| visit.0.into()),
}

macro_rules! readable {
    ($($(const $n:ident;)? $type:ty => $variant:ident($convert:expr),)*) => {$(
        impl<$(const $n: usize)?> FromValue for $type {
            fn from_value(value: Value) -> Option<Self> {
                match value {
                    Value::$variant(value) => value.and_then($convert),
                    _ => None,
                }
            }
        }
    )*};
}

readable! {
    i64 => Integer(Some),
    u64 => Integer(|it| it.try_into().ok()),
    usize => Integer(|it| it.try_into().ok()),
    u32 => Integer(|it| it.try_into().ok()),
    u16 => Integer(|it| it.try_into().ok()),
    u8 => Integer(|it| it.try_into().ok()),
    bool => Integer(|it| Some(it != 0)),
    SiteId => Integer(|it| it.try_into().ok().map(SiteId)),
    f64 => Real(Some),
    f32 => Real(|it| Some(it as f32)),
    String => Text(Some),
    Vec<u8> => Blob(Some),
    const N; [u8; N] => Blob(|it| it.try_into().ok()),
    VisitId => Blob(|it| it.try_into().ok().map(VisitId)),
}

impl FromValue for Value {
    fn from_value(value: Value) -> Option<Self> {
        Some(value)
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Option<Self> {
        if value.is_null() {
            return Some(None);
        }
        T::from_value(value).map(Some)
    }
}
