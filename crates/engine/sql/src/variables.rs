//! `${name}`, which stands for a setting anywhere in the text, strings and comments included.

use etincelle_plan::Settings;
use etincelle_plan::setting::SUBSTITUTE;

const NAMESPACES: [&str; 4] = ["spark:", "sparkconf:", "hivevar:", "hiveconf:"];

/// A name that was never set is left as it is written, since it may well be data.
pub fn substitute_variables(text: &str, settings: &Settings) -> String {
    let enabled = settings.of(SUBSTITUTE);
    let mut pieces = text.split("${");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |done, piece| {
        let known = piece.split_once('}').filter(|_| enabled).and_then(|(name, rest)| {
            let key = NAMESPACES.iter().find_map(|space| name.strip_prefix(space)).unwrap_or(name);
            Some((
                settings
                    .values
                    .get(name)
                    .or(settings.values.get(key))
                    .or(settings.values.get(&format!("hivevar:{key}")))?
                    .as_str(),
                rest,
            ))
        });
        let (value, rest) = known.unwrap_or(("${", piece));
        done + value + rest
    })
}
