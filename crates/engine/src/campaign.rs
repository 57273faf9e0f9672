//! How a visit is presented to its site's memory of recent visits.

use kinesic_detect::campaigns::{Arrival, Reference, Sample};
use kinesic_wire::{Record, VisitId};

use crate::Context;
use crate::request::AssessRequest;

/// `None` for a visit that holds too little to be compared with others.
pub fn arrival(
    context: &Context<'_>,
    request: &AssessRequest,
    visit: VisitId,
    records: &[Record],
) -> Option<Arrival> {
    let key = |kind, text: &str| context.hasher.key(&["campaign", kind, text]);
    let account = request.account.as_ref().map(|id| key("account", id));
    let email = || Some(key("email", &request.email.as_ref()?.to_lowercase()));
    let device_key = records.iter().find_map(|record| match record {
        Record::Environment(environment) => environment.device_key,
        _ => None,
    });
    Some(Arrival {
        reference: reference(context.id)?,
        time_unix_ms: context.now_unix_ms,
        visit,
        account: account.or_else(email),
        device: device_key.map(|it| key("device", &String::from_iter(it.map(char::from)))),
        sample: Sample::of(records, context.model)?,
    })
}

/// The memory knows a visit by the id of its assessment, which is 32 hexadecimal digits.
pub fn reference(assessment_id: &str) -> Option<Reference> {
    let number = u128::from_str_radix(assessment_id, 16).ok()?;
    Some(Reference(number.to_be_bytes()))
}

pub fn assessment_id(reference: Reference) -> String {
    format!("{:032x}", u128::from_be_bytes(reference.0))
}
