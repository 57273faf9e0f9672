//! Roughly where countries are, for addresses of which only the country is known.

use super::Coordinates;

/// A code, a centre in degrees, and a radius in hundreds of km that takes in where its people live.
/// Travel to or from a country that is not listed is not judged.
const CIRCLES: &str = "\
    AE,24,54,4 AF,34,66,9 AL,41,20,3 AM,40,45,3 AO,-12,18,11 AR,-38,-64,21 AT,48,13,4 \
    AU,-27,134,26 AZ,40,48,4 BA,44,18,3 BD,24,90,5 BE,51,5,3 BF,12,-2,6 BG,43,25,4 BH,26,51,2 \
    BJ,9,2,5 BO,-16,-64,10 BR,-13,-53,27 BW,-22,24,7 BY,54,28,5 CA,58,-95,33 CD,-3,23,14 CH,47,8,3 \
    CI,8,-6,5 CL,-36,-78,33 CM,7,12,8 CN,35,104,29 CO,5,-74,13 CR,10,-84,3 CU,22,-79,7 CY,35,33,2 \
    CZ,50,15,4 DE,51,10,6 DK,56,11,4 DO,19,-70,3 DZ,28,2,13 EC,-1,-83,10 EE,59,25,3 EG,27,31,9 \
    ES,36,-7,15 ET,9,40,10 FI,65,26,7 FJ,-17,179,5 FR,46,3,8 GB,55,-3,8 GE,42,43,4 GH,8,-1,5 \
    GR,38,24,6 GT,16,-90,4 HK,22,114,1 HN,15,-86,4 HR,44,16,4 HT,19,-73,3 HU,47,19,4 ID,-2,118,28 \
    IE,53,-8,4 IL,31,35,3 IN,21,82,20 IQ,33,44,7 IR,32,54,13 IS,65,-19,4 IT,42,12,8 JM,18,-77,2 \
    JO,31,37,4 JP,35,135,17 KE,0,38,7 KG,41,75,6 KH,13,105,4 KP,40,127,5 KR,36,128,5 KW,29,48,2 \
    KZ,48,67,17 LA,18,104,7 LB,34,36,2 LK,8,81,4 LT,55,24,3 LU,50,6,1 LV,57,25,4 LY,27,17,11 \
    MA,31,-7,11 MD,47,28,3 ME,43,19,2 MG,-19,47,9 MK,42,22,2 ML,17,-4,11 MM,19,97,12 MN,47,104,13 \
    MO,22,114,1 MT,36,14,1 MU,-20,60,5 MX,23,-102,19 MY,4,109,13 MZ,-18,35,11 NA,-23,18,9 \
    NE,17,8,10 NG,9,8,9 NI,13,-85,4 NL,52,5,3 NO,64,14,12 NP,28,84,6 NZ,-41,174,10 OM,21,56,7 \
    PA,9,-80,4 PE,-9,-75,12 PG,-6,148,10 PH,12,122,11 PK,30,69,11 PL,52,19,5 PR,18,-66,2 \
    PS,32,35,2 PT,38,-18,13 PY,-23,-58,7 QA,25,51,2 RO,46,25,5 RS,44,21,4 RU,62,95,45 RW,-2,30,2 \
    SA,24,45,13 SD,16,30,11 SE,62,16,9 SG,1,104,1 SI,46,15,2 SK,49,20,4 SN,14,-14,5 SO,5,46,10 \
    SV,14,-89,2 SY,35,39,5 TD,15,19,11 TH,13,101,10 TJ,39,71,5 TM,39,59,8 TN,34,10,5 TR,39,35,10 \
    TT,11,-61,2 TW,24,121,4 TZ,-6,35,9 UA,48,31,8 UG,1,32,5 US,42,-115,48 UY,-33,-56,4 UZ,41,64,9 \
    VE,7,-66,10 VN,16,106,10 YE,15,48,8 ZA,-29,25,11 ZM,-13,28,8 ZW,-19,29,6";

pub fn extent(country: &str) -> Option<Coordinates> {
    let numbers = |circle: &'static str| circle.strip_prefix(country)?.strip_prefix(',');
    let mut numbers = CIRCLES.split(' ').find_map(numbers)?.split(',');
    let mut next = || numbers.next()?.parse::<i16>().ok();
    Some(Coordinates {
        latitude: next()?.into(),
        longitude: next()?.into(),
        accuracy_km: Some(f32::from(next()?) * 100.0),
    })
}
