//! The model that a command judges with.

use std::path::Path;

use anyhow::Context;
use kinesic_detect::Model;

/// The one in `file`, or else the built-in one.
pub fn load(file: Option<&Path>) -> anyhow::Result<Model> {
    let Some(file) = file else {
        return Model::shipped().context("cannot load the built-in model");
    };
    let context = || format!("cannot load the model {}", file.display());
    let bytes = std::fs::read(file).with_context(context)?;
    Model::from_bytes(&bytes).with_context(context)
}
