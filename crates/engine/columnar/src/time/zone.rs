//! Time zones, named as Java names them.

use super::{Date, MICROS_PER_DAY, MICROS_PER_SECOND};
use chrono::{DateTime, Offset, TimeZone};
use chrono_tz::{OffsetComponents, OffsetName, Tz, TzOffset};
use etincelle_plan::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zone(Rules);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rules {
    Utc,
    /// Seconds east of Greenwich.
    Fixed(i64),
    Region(Tz),
}

/// The three-letter names that Java reads as regions.
const SHORT_NAMES: &str = "ACT Australia/Darwin AET Australia/Sydney AGT America/Argentina/Buenos_Aires \
    ART Africa/Cairo AST America/Anchorage BET America/Sao_Paulo BST Asia/Dhaka CAT Africa/Harare \
    CNT America/St_Johns CST America/Chicago CTT Asia/Shanghai EAT Africa/Addis_Ababa ECT Europe/Paris \
    IET America/Indiana/Indianapolis IST Asia/Kolkata JST Asia/Tokyo MIT Pacific/Apia NET Asia/Yerevan \
    NST Pacific/Auckland PLT Asia/Karachi PNT America/Phoenix PRT America/Puerto_Rico \
    PST America/Los_Angeles SST Pacific/Guadalcanal VST Asia/Ho_Chi_Minh EST -05:00 MST -07:00 HST -10:00";

/// By abbreviation and offset in minutes.
const LONG_NAMES: &[(&str, i32, &str)] = &[
    ("HST", -600, "Hawaii-Aleutian Standard Time"),
    ("AKST", -540, "Alaska Standard Time"),
    ("AKDT", -480, "Alaska Daylight Time"),
    ("PST", -480, "Pacific Standard Time"),
    ("PDT", -420, "Pacific Daylight Time"),
    ("MST", -420, "Mountain Standard Time"),
    ("MDT", -360, "Mountain Daylight Time"),
    ("CST", -360, "Central Standard Time"),
    ("CDT", -300, "Central Daylight Time"),
    ("EST", -300, "Eastern Standard Time"),
    ("EDT", -240, "Eastern Daylight Time"),
    ("AST", -240, "Atlantic Standard Time"),
    ("ADT", -180, "Atlantic Daylight Time"),
    ("UTC", 0, "Coordinated Universal Time"),
    ("GMT", 0, "Greenwich Mean Time"),
    ("BST", 60, "British Summer Time"),
    ("WET", 0, "Western European Standard Time"),
    ("WEST", 60, "Western European Summer Time"),
    ("CET", 60, "Central European Standard Time"),
    ("CEST", 120, "Central European Summer Time"),
    ("EET", 120, "Eastern European Standard Time"),
    ("EEST", 180, "Eastern European Summer Time"),
    ("WAT", 60, "West Africa Standard Time"),
    ("CAT", 120, "Central Africa Time"),
    ("SAST", 120, "South Africa Standard Time"),
    ("EAT", 180, "East Africa Time"),
    ("MSK", 180, "Moscow Standard Time"),
    ("IST", 330, "India Standard Time"),
    ("CST", 480, "China Standard Time"),
    ("HKT", 480, "Hong Kong Standard Time"),
    ("JST", 540, "Japan Standard Time"),
    ("KST", 540, "Korean Standard Time"),
    ("AEST", 600, "Australian Eastern Standard Time"),
    ("AEDT", 660, "Australian Eastern Daylight Time"),
    ("NZST", 720, "New Zealand Standard Time"),
    ("NZDT", 780, "New Zealand Daylight Time"),
];

impl Zone {
    pub const UTC: Self = Self(Rules::Utc);

    /// A region such as `Europe/Paris`, or an offset such as `+01:00` or `UTC+1`.
    pub fn parse(name: &str) -> Result<Self> {
        Self::find(name).ok_or_else(|| {
            let message = format!(
                "'{name}' is not a time zone. Name a region, as in 'Europe/Paris', or an offset, as in '+01:00'."
            );
            Error::new(ErrorKind::DateTime, "INVALID_TIMEZONE", message).with("timeZone", name)
        })
    }

    pub(crate) fn find(name: &str) -> Option<Self> {
        if name == "Z" {
            return Some(Self(Rules::Fixed(0)));
        }
        let offset = ["UTC", "GMT", "UT"].iter().find_map(|prefix| name.strip_prefix(prefix));
        match offset.unwrap_or(name) {
            "" if offset.is_some() => return Some(Self::UTC),
            text if text.starts_with(['+', '-']) => return parse_offset(text).map(Self::fixed),
            _ => {}
        }
        if name.len() == 3
            && let Some(long) = SHORT_NAMES.split(' ').skip_while(|short| *short != name).nth(1)
        {
            return Self::find(long);
        }
        name.parse().ok().map(|region| Self(Rules::Region(region)))
    }

    pub(crate) fn fixed(seconds: i64) -> Self {
        Self(Rules::Fixed(seconds))
    }

    /// How far its clocks are ahead of UTC at an instant, in microseconds.
    pub fn offset(&self, micros: i64) -> i64 {
        let seconds = match self.0 {
            Rules::Utc => 0,
            Rules::Fixed(seconds) => seconds,
            Rules::Region(region) => rule_at(region, micros).fix().local_minus_utc().into(),
        };
        seconds * MICROS_PER_SECOND
    }

    /// What its clocks read at an instant.
    pub fn to_local(&self, micros: i64) -> i64 {
        micros.saturating_add(self.offset(micros))
    }

    /// The instant when its clocks read `local`: the earlier one if they read it twice, and
    /// later by the length of the gap if they skip it.
    pub fn to_utc(&self, local: i64) -> i64 {
        let before = self.offset(local.saturating_sub(MICROS_PER_DAY));
        let after = self.offset(local.saturating_add(MICROS_PER_DAY));
        let holds = |offset| self.offset(local.saturating_sub(offset)) == offset;
        local.saturating_sub(if before == after || holds(before) || !holds(after) { before } else { after })
    }

    /// Changes what its clocks read at an instant. Of two answers, keeps the one with the same offset.
    pub fn adjust(&self, micros: i64, change: impl FnOnce(i64) -> Option<i64>) -> Option<i64> {
        let offset = self.offset(micros);
        let local = change(micros.checked_add(offset)?)?;
        let same_offset = local.checked_sub(offset)?;
        Some(if self.offset(same_offset) == offset { same_offset } else { self.to_utc(local) })
    }

    /// Its identifier, as pattern `VV` prints it.
    pub(crate) fn id(&self) -> String {
        match self.0 {
            Rules::Utc => "UTC".into(),
            Rules::Fixed(0) => "Z".into(),
            Rules::Fixed(seconds) => {
                let sign = if seconds < 0 { '-' } else { '+' };
                format!("{sign}{:02}:{:02}", seconds.abs() / 3600, seconds.abs() / 60 % 60)
            }
            Rules::Region(region) => region.name().into(),
        }
    }

    /// Such as `CEST`, or `Central European Summer Time`. Java gives today's names to the past too.
    pub(crate) fn name(&self, micros: i64, long: bool) -> String {
        const JANUARY_AND_JULY_2024: [i64; 2] = [1_705_000_000_000_000, 1_720_000_000_000_000];
        let region = match self.0 {
            Rules::Region(region) => region,
            Rules::Utc if long => Tz::UTC,
            _ => return self.id(),
        };
        let then = rule_at(region, micros);
        let same_season = |rule: &TzOffset| rule.dst_offset().is_zero() == then.dst_offset().is_zero();
        let rule =
            JANUARY_AND_JULY_2024.map(|at| rule_at(region, at)).into_iter().find(same_season).unwrap_or(then);
        let Some(short) = rule.abbreviation() else { return self.id() };
        let minutes = rule.fix().local_minus_utc() / 60;
        let found = LONG_NAMES.iter().find(|(own, offset, _)| long && (*own, *offset) == (short, minutes));
        found.map_or(short, |(.., name)| name).to_owned()
    }
}

/// The zone database lists changes of clock until 2099. Later years follow one with the same calendar.
fn rule_at(region: Tz, micros: i64) -> TzOffset {
    const YEAR_2099: i64 = 4_070_908_800;
    const YEAR_1000: i64 = -30_610_224_000;
    let mut seconds = micros.div_euclid(MICROS_PER_SECOND).max(YEAR_1000);
    if seconds > YEAR_2099 {
        let first = |year| Date { year, month: 1, day: 1 };
        let shape = |year| (first(year).weekday(), first(year + 1).weekday());
        let year = Date::split(micros).0.year;
        let twin = (2070..2099).find(|twin| shape(*twin) == shape(year)).unwrap_or(2098);
        seconds -= (first(year).days() - first(twin).days()) * 86_400;
    }
    region.offset_from_utc_datetime(&DateTime::from_timestamp(seconds, 0).unwrap_or_default().naive_utc())
}

/// `+1`, `+01`, `+0130`, `+1:30`, `+01:30:15`, in seconds.
pub(crate) fn parse_offset(text: &str) -> Option<i64> {
    let (sign, digits) = text.split_at_checked(1)?;
    let parts: Vec<&str> = match digits.len() {
        4 | 6 if !digits.contains(':') => {
            (0..digits.len()).step_by(2).map(|at| digits.get(at..at + 2)).collect::<Option<_>>()?
        }
        _ => digits.split(':').collect(),
    };
    let mut seconds = 0;
    for (index, part) in parts.iter().enumerate() {
        let plain = part.len() <= 2 && part.bytes().all(|byte| byte.is_ascii_digit());
        seconds +=
            part.parse::<i64>().ok().filter(|value| plain && *value < 60)? * [3600, 60, 1].get(index)?;
    }
    (seconds <= 18 * 3600).then_some(if sign == "-" { -seconds } else { seconds })
}
