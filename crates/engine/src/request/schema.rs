//! OpenAPI schemas for what a request may write in several ways.

use utoipa::openapi::schema::AnyOfBuilder;
use utoipa::openapi::{
    ArrayBuilder, KnownFormat, ObjectBuilder, RefOr, Schema, SchemaFormat, Type,
};
use utoipa::{PartialSchema, ToSchema};

use crate::{Named, outcome};

macro_rules! values {
    ($($name:ident => $schema:expr,)*) => {$(
        pub enum $name {}

        impl PartialSchema for $name {
            fn schema() -> RefOr<Schema> {
                $schema.into()
            }
        }

        impl ToSchema for $name {}
    )*};
}

values! {
    StepUp => names::<outcome::StepUp>(),
    AccountState => names::<kinesic_detect::account::State>(),
    Label => names::<outcome::Label>(),
    Ip => Schema::AnyOf((AnyOfBuilder::new())
        .item(formatted(KnownFormat::Ipv4))
        .item(formatted(KnownFormat::Ipv6))
        // Blank counts as absent.
        .item(text().max_length(Some(0)))
        .build()),
    Id => Schema::AnyOf((AnyOfBuilder::new())
        .item(text().max_length(Some(256)).pattern(Some(r"^[^\x00]*$")))
        .item(of(Type::Integer).minimum(Some(i64::MIN)).maximum(Some(u64::MAX)))
        .build()),
    Amount => numeric(0.0, 1e15),
    Latitude => numeric(-90.0, 90.0),
    Longitude => numeric(-180.0, 180.0),
    Metres => numeric(0.0, 2e7),
    LinkValue => Schema::AnyOf((AnyOfBuilder::new())
        .item(scalar())
        .item(ArrayBuilder::new().items(scalar()))
        .build()),
}

/// Forms and decimal types give numbers as strings.
fn numeric(least: f64, most: f64) -> Schema {
    let number = of(Type::Number).minimum(Some(least)).maximum(Some(most));
    Schema::AnyOf(AnyOfBuilder::new().item(number).item(text()).build())
}

fn names<T: Named>() -> ObjectBuilder {
    text().enum_values(Some(T::ALL.iter().map(|it| it.name())))
}

fn formatted(format: KnownFormat) -> ObjectBuilder {
    text().format(Some(SchemaFormat::KnownFormat(format)))
}

fn text() -> ObjectBuilder {
    of(Type::String)
}

fn of(kind: Type) -> ObjectBuilder {
    ObjectBuilder::new().schema_type(kind)
}

fn scalar() -> ObjectBuilder {
    let kinds = [Type::String, Type::Number, Type::Null];
    ObjectBuilder::new().schema_type(utoipa::openapi::schema::SchemaType::from_iter(kinds))
}
