//! What is remembered of a submission beside its identifiers, in one stored number.

use kinesic_address::EmailFacts;
use kinesic_detect::facts::Marks;
use kinesic_detect::places::zone_is_astray;
use kinesic_wire::record::Environment;

use crate::origin::{self, Origin};
use crate::request::AssessRequest;

/// From the lowest bit: the ASN, the mailbox's number, then flags. The layout is stored.
const NUMBER_SHIFT: u32 = 32;
const NUMBER_MASK: u64 = (1 << 24) - 1;
const NUMBERED: u64 = 1 << 56;
const TAGGED: u64 = 1 << 57;
const THROWAWAY: u64 = 1 << 58;
const ASTRAY: u64 = 1 << 59;
const ANONYMOUS: u64 = 1 << 60;

pub fn of(request: &AssessRequest, from: &Origin, environment: Option<&Environment>) -> Marks {
    let network = from.ip.as_ref().and_then(origin::network);
    let email = from.email.as_ref();
    let spelling = (request.email.as_deref()).and_then(EmailFacts::spelling);
    let astray = || {
        let time_zone = environment?.time_zone.as_deref()?;
        zone_is_astray(time_zone, network.as_ref()?.home_country()?)
    };
    Marks {
        asn: network.as_ref().and_then(|network| network.asn),
        number: (email.and_then(EmailFacts::number)).map(|number| (number & NUMBER_MASK) as u32),
        tagged: spelling.is_some_and(|text| text.contains('+')),
        throwaway: email.is_some_and(|email| origin::email(email).is_throwaway()),
        astray: astray().unwrap_or(false),
        anonymous: email.is_none() && request.account.is_none(),
    }
}

pub fn pack(marks: Marks) -> u64 {
    let number = |number| NUMBERED | u64::from(number) << NUMBER_SHIFT;
    u64::from(marks.asn.unwrap_or(0))
        | marks.number.map_or(0, number)
        | (u64::from(marks.tagged) * TAGGED)
        | (u64::from(marks.throwaway) * THROWAWAY)
        | (u64::from(marks.astray) * ASTRAY)
        | (u64::from(marks.anonymous) * ANONYMOUS)
}

pub fn unpack(note: u64) -> Marks {
    Marks {
        asn: Some(note as u32).filter(|asn| *asn != 0),
        number: (note & NUMBERED != 0).then_some((note >> NUMBER_SHIFT & NUMBER_MASK) as u32),
        tagged: note & TAGGED != 0,
        throwaway: note & THROWAWAY != 0,
        astray: note & ASTRAY != 0,
        anonymous: note & ANONYMOUS != 0,
    }
}
