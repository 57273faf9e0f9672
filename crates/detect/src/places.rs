//! Whether a browser's time zone and language fit a country. Both are coarse on purpose: people
//! pick a neighbour's zone, and borders run through languages.

/// The countries in which each area of the IANA time zones is at home.
const AREAS: &[(&str, &str)] = &[
    (
        "America",
        "AG AI AR AW BB BL BM BO BQ BR BS BZ CA CL CO CR CU CW DM DO EC FK GD GF GL GP GT GY HN HT \
         JM KN KY LC MF MQ MS MX NI PA PE PM PR PY SR SV SX TC TT US UY VC VE VG VI",
    ),
    (
        "Europe",
        "AD AL AM AT AX AZ BA BE BG BY CH CY CZ DE DK DZ EE ES FI FO FR GB GE GG GI GR HR HU IE IM \
         IS IT JE LI LT LU LV MA MC MD ME MK MT NL NO PL PT RO RS RU SE SI SJ SK SM TN TR UA VA XK",
    ),
    (
        "Asia",
        "AE AF AM AZ BD BH BN BT CN CY GE HK ID IL IN IQ IR JO JP KG KH KP KR KW KZ LA LB LK MM MN \
         MO MV MY NP OM PH PK PS QA RU SA SG SY TH TJ TL TM TR TW UZ VN YE",
    ),
    (
        "Africa",
        "AO BF BI BJ BW CD CF CG CI CM DJ DZ EG EH ER ES ET GA GH GM GN GQ GW KE LR LS LY MA MG ML \
         MR MW MZ NA NE NG RW SD SL SN SO SS ST SZ TD TG TN TZ UG ZA ZM ZW",
    ),
    ("Australia", "AU NZ"),
];

/// English, Spanish, French and Arabic are left out: they are at home nearly everywhere.
const LANGUAGES: &[(&str, &str)] = &[
    ("bn", "BD IN"),
    ("de", "AT BE CH DE IT LI LU"),
    ("fa", "AF IR TJ"),
    ("hi", "IN NP"),
    ("id", "ID MY TL"),
    ("it", "CH IT MT SM VA"),
    ("ja", "JP"),
    ("ko", "KP KR"),
    ("nl", "AW BE BQ CW NL SR SX"),
    ("pl", "PL"),
    ("pt", "AO BR CV GW LU MO MZ PT ST TL"),
    ("ro", "MD RO"),
    ("ru", "AM AZ BY EE GE IL KG KZ LT LV MD RU TJ TM UA UZ"),
    ("th", "TH"),
    ("tr", "AZ CY TR"),
    ("uk", "UA"),
    ("ur", "IN PK"),
    ("vi", "VN"),
    ("zh", "CN HK MO MY SG TW"),
];

/// `None` for the zones that private browsers claim, and for islands.
pub fn zone_is_astray(time_zone: &str, country: &str) -> Option<bool> {
    let homes = lookup(AREAS, time_zone.split_once('/')?.0)?;
    (AREAS.iter().any(|(_, homes)| lists(homes, country))).then(|| !lists(homes, country))
}

/// Whether the zone is a place. Browsers that resist fingerprinting claim UTC or Reykjavik.
pub fn zone_is_a_place(time_zone: &str) -> bool {
    time_zone.contains('/') && !time_zone.starts_with("Etc/") && time_zone != "Atlantic/Reykjavik"
}

/// `languages` are tags joined by commas, the preferred one first.
pub fn language_is_astray(languages: &str, country: &str) -> Option<bool> {
    let homes = |tag: &str| lookup(LANGUAGES, tag.trim().split('-').next()?);
    homes(languages.split(',').next()?)?;
    let fits = |tag: &str| {
        homes(tag).is_some_and(|homes| lists(homes, country))
            || tag.split('-').skip(1).any(|region| region == country)
    };
    Some(!languages.split(',').any(fits))
}

fn lookup(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    Some(table.iter().find(|(listed, _)| *listed == name)?.1)
}

fn lists(countries: &str, country: &str) -> bool {
    countries.split(' ').any(|listed| listed == country)
}
