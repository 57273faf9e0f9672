//! A short way to describe one route.

use actix_web::http::StatusCode;
use utoipa::openapi::header::HeaderBuilder;
use utoipa::openapi::path::{HttpMethod, OperationBuilder, ParameterBuilder, ParameterIn};
use utoipa::openapi::request_body::RequestBodyBuilder;
use utoipa::openapi::security::SecurityRequirement;
use utoipa::openapi::{
    Components, Content, ObjectBuilder, Paths, Ref, RefOr, Required, ResponseBuilder, Schema, Type,
};
use utoipa::{PartialSchema, ToSchema};

use crate::http::ProblemDetails;

pub const JSON: &str = "application/json";

#[must_use]
pub struct Route {
    method: HttpMethod,
    path: &'static str,
    operation: OperationBuilder,
    schemas: Vec<(String, RefOr<Schema>)>,
}

impl Route {
    /// `id` is public: generated clients name their methods by it.
    pub fn new(method: HttpMethod, path: &'static str, id: &str, summary: &str) -> Self {
        let operation = OperationBuilder::new().operation_id(Some(id));
        let route = Self {
            method,
            path,
            operation: operation.summary(Some(summary)),
            schemas: Vec::new(),
        };
        let names = (path.split('/')).filter_map(|it| it.strip_prefix('{')?.strip_suffix('}'));
        names.fold(route, |route, name| {
            let parameter = (ParameterBuilder::new().name(name))
                .parameter_in(ParameterIn::Path)
                .required(Required::True);
            route.parameter(parameter, text().min_length(Some(1)))
        })
    }

    /// Needs a site's secret, and so the database.
    pub fn for_backends(self) -> Self {
        self.secured(super::SITE_SECRET).problems(&[500, 503])
    }

    /// Needs a bearer token or, with `None`, takes calls without one too.
    pub fn secured(mut self, scheme: impl Into<Option<&'static str>>) -> Self {
        let needs = |scheme| SecurityRequirement::new(scheme, [""; 0]);
        self.operation = (self.operation).security(scheme.into().map(needs).unwrap_or_default());
        self.problems(&[401])
    }

    pub fn optional(
        self,
        place: ParameterIn,
        name: &str,
        about: &str,
        schema: ObjectBuilder,
    ) -> Self {
        let parameter = ParameterBuilder::new().name(name).parameter_in(place);
        self.parameter(parameter.description(Some(about)), schema)
    }

    /// A JSON body.
    pub fn takes<T: ToSchema>(mut self, max_bytes: usize) -> Self {
        let schema = self.schema::<T>();
        (self.body(&[JSON], Some(schema), max_bytes, Required::True)).problems(&[400, 408, 413])
    }

    pub fn takes_bytes(self, max_bytes: usize) -> Self {
        let types = ["application/octet-stream"];
        (self.body(&types, None, max_bytes, Required::True)).problems(&[400, 408, 413])
    }

    /// A body in any of these encodings, or none.
    pub fn may_take<T: ToSchema>(mut self, types: &[&str], max_bytes: usize) -> Self {
        let schema = self.schema::<T>();
        self.body(types, Some(schema), max_bytes, Required::False)
    }

    pub fn returns<T: ToSchema>(self) -> Self {
        self.answers::<T>(200, JSON)
    }

    pub fn answers<T: ToSchema>(mut self, status: u16, content_type: &str) -> Self {
        let content = Content::new(Some(self.schema::<T>()));
        self.response(status, response(status).content(content_type, content))
    }

    /// A body that has no schema, in one of these types; with none, no body.
    pub fn answers_raw(self, status: u16, content_types: &[&str]) -> Self {
        let add = |it: ResponseBuilder, name: &&str| it.content(*name, Content::default());
        self.response(status, content_types.iter().fold(response(status), add))
    }

    pub fn problems(self, statuses: &[u16]) -> Self {
        statuses.iter().fold(self, |mut route, &status| {
            let content = Content::new(Some(route.schema::<ProblemDetails>()));
            let mut response = response(status).content("application/problem+json", content);
            if matches!(status, 429 | 503) {
                let header = HeaderBuilder::new().description(Some("Seconds to wait."));
                response = response.header("Retry-After", header.build());
            }
            route.response(status, response)
        })
    }

    pub fn add_to(self, paths: &mut Paths, components: &mut Components) {
        paths.add_path_operation(self.path, vec![self.method], self.operation.build());
        for (name, schema) in self.schemas {
            let earlier = components.schemas.insert(name.clone(), schema.clone());
            debug_assert!(
                earlier.is_none_or(|it| it == schema),
                "two schemas are named {name}"
            );
        }
    }

    fn parameter(mut self, parameter: ParameterBuilder, schema: ObjectBuilder) -> Self {
        self.operation = (self.operation).parameter(parameter.schema(Some(schema)).build());
        self
    }

    fn body(mut self, types: &[&str], schema: Option<Ref>, max_bytes: usize, is: Required) -> Self {
        let body = (RequestBodyBuilder::new().required(Some(is)))
            .description(Some(format!("At most {max_bytes} bytes.")));
        let body = (types.iter()).fold(body, |it, name| {
            it.content(*name, Content::new(schema.clone()))
        });
        self.operation = self.operation.request_body(Some(body.build()));
        self
    }

    fn response(mut self, status: u16, response: ResponseBuilder) -> Self {
        self.operation = (self.operation).response(status.to_string(), response.build());
        self
    }

    fn schema<T: ToSchema>(&mut self) -> Ref {
        T::schemas(&mut self.schemas);
        (self.schemas).push((T::name().into(), <T as PartialSchema>::schema()));
        Ref::from_schema_name(T::name())
    }
}

pub fn text() -> ObjectBuilder {
    ObjectBuilder::new().schema_type(Type::String)
}

fn response(status: u16) -> ResponseBuilder {
    let reason = (StatusCode::from_u16(status).ok()).and_then(|it| it.canonical_reason());
    ResponseBuilder::new().description(reason.unwrap_or_default())
}
