#![cfg(test)]

mod campaigns;
mod copies;
mod corpus;
mod detection;
mod fixtures;
mod hostile;
mod import;
mod little_input;
mod model_versions;
mod phones;
mod replay;
mod signals;
mod takeover;
mod text;
mod touch_limits;
mod trace;
mod training;
