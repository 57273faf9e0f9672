#![cfg(test)]

mod campaigns;
mod copies;
mod corpus;
mod detection;
mod fixtures;
mod hostile;
mod import;
mod phones;
mod replay;
mod signals;
mod takeover;
mod text;
mod touch_limits;
mod trace;
mod training;
