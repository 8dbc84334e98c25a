//! What was sampled, binned or left out.

use super::Language;
use crate::calendar::{DAY, HOUR, MINUTE, SECOND, WEEK, is_time};
use crate::vega::is_drawable;
use etincelle_protocol::charts::{Axis, Figure, Kept, Note, Positions, Width};

impl Language {
    /// A sentence for each way in which the figure differs from a drawing of every row.
    pub fn captions(self, figure: &Figure) -> Vec<String> {
        let missing: Vec<_> = figure.notes.iter().filter_map(|note| self.missing(note)).collect();
        let mut captions = Vec::new();
        if !missing.is_empty() {
            // One row may be counted for two columns, hence "or".
            let rows = missing.join(self.pick(", or ", ", ou "));
            captions.push(say!(self, "Left out: {rows}.", "Hors graphique\u{a0}: {rows}."));
        }
        captions.extend(figure.notes.iter().filter_map(|note| self.note(note)));
        let axes = [&figure.x, &figure.y, &figure.color].into_iter().flatten();
        let binned: Vec<_> = axes.filter_map(|axis| self.intervals(axis)).collect();
        if !binned.is_empty() {
            captions.push(say!(
                self,
                "Intervals of {}.",
                "Intervalles de {}.",
                binned.join(self.pick(" and ", " et de "))
            ));
        }
        let hidden = figure.points.iter().filter(|point| !is_drawable(figure, **point)).count()
            + figure
                .boxes
                .iter()
                .filter(|spread| !is_drawable(figure, [spread.x, spread.whiskers[0], 0.0]))
                .count();
        if hidden > 0 {
            captions.push(say!(
                self,
                "The logarithmic scale leaves out {} at or below zero.",
                "L’échelle logarithmique écarte ce qui est nul ou négatif ({}).",
                self.counted(hidden as u64, "mark", "élément")
            ));
        }
        captions
    }

    fn intervals(self, axis: &Axis) -> Option<String> {
        let Positions::Bins { width, .. } = axis.positions else { return None };
        let units = [
            (WEEK, "week", "semaine"),
            (DAY, "day", "jour"),
            (HOUR, "hour", "heure"),
            (MINUTE, "minute", "minute"),
            (SECOND, "second", "seconde"),
        ];
        let width = match width {
            Width::Months(months) if months % 12 == 0 => self.counted((months / 12).into(), "year", "an"),
            Width::Months(months) => {
                self.pick(self.counted(months.into(), "month", ""), format!("{months} mois"))
            }
            Width::Fixed(size) if is_time(axis.scale) => {
                match units.iter().find(|(unit, ..)| size >= *unit) {
                    Some((unit, english, french)) if size % unit == 0.0 => {
                        self.counted((size / unit) as u64, english, french)
                    }
                    Some((unit, english, french)) => {
                        let plural = if self.pick(true, size >= 2.0 * unit) { "s" } else { "" };
                        format!("{} {}{plural}", self.rounded(size / unit, 3), self.pick(english, french))
                    }
                    None => format!("{} ms", self.number(size)),
                }
            }
            Width::Fixed(size) => self.number(size),
        };
        Some(say!(self, "{width} for {}", "{width} pour {}", self.quoted(axis.column.as_deref()?)))
    }

    fn missing(self, note: &Note) -> Option<String> {
        let Note::Missing { column, nulls, nan, infinite } = note else { return None };
        let kinds = [(*nulls, "null"), (*nan, "NaN"), (*infinite, self.pick("infinite", "infini"))];
        let kinds: Vec<_> = kinds.into_iter().filter(|(count, _)| *count > 0).collect();
        let word = |(count, kind): &(u64, &str)| match kinds.len() {
            1 => (*kind).to_owned(),
            _ => format!("{kind} ({})", self.count(*count)),
        };
        let words = kinds.iter().map(word).collect::<Vec<_>>().join(self.pick(" or ", " ou "));
        let rows = self.counted(nulls.saturating_add(*nan).saturating_add(*infinite), "row", "ligne");
        Some(say!(self, "{rows} where {} is {words}", "{rows} où {} est {words}", self.quoted(column)))
    }

    fn note(self, note: &Note) -> Option<String> {
        let n = |count: &u64| self.count(*count);
        Some(match note {
            Note::Missing { .. } => return None,
            Note::Categories { column, shown, total, kept } => {
                let which = match kept {
                    Kept::Largest => self.pick("largest", "plus grandes"),
                    Kept::Commonest => self.pick("commonest", "plus fréquentes"),
                    Kept::First => self.pick("first", "premières"),
                };
                say!(
                    self,
                    "Of the {} categories of {}, only the {which} are drawn ({}).",
                    "Sur les {} catégories de {}, seules les {which} sont tracées ({}).",
                    n(total),
                    self.quoted(column),
                    n(shown)
                )
            }
            Note::Others { count } => say!(
                self,
                "Smaller categories share one slice ({}).",
                "Les catégories plus petites sont réunies en une part ({}).",
                n(count)
            ),
            Note::NegativeSlices { count } => say!(
                self,
                "Left out, as a pie cannot be negative: {}.",
                "Hors graphique, car une part ne peut être négative\u{a0}: {}.",
                self.counted(*count, "slice", "part")
            ),
            Note::Overflowed { count } => say!(
                self,
                "Left out, as beyond what a double holds: {}.",
                "Hors graphique, car au-delà de ce qu’un double peut contenir\u{a0}: {}.",
                self.counted(*count, "value", "valeur")
            ),
            Note::Sampled { shown, total } => say!(
                self,
                "A random sample of {} points out of {}.",
                "Échantillon aléatoire de {} points sur {}.",
                n(shown),
                n(total)
            ),
            Note::Thinned { shown, total } => say!(
                self,
                "{} points out of {}: the lowest and the highest of each narrow strip.",
                "{} points sur {}\u{a0}: le plus bas et le plus haut de chaque bande étroite.",
                n(shown),
                n(total)
            ),
            Note::Counted { total } => say!(
                self,
                "{} points would hide one another, so the colour counts them.",
                "{} points se cacheraient les uns les autres\u{a0}: la couleur les compte.",
                n(total)
            ),
            Note::ApproximateQuartiles => {
                say!(self, "Quartiles are approximate.", "Les quartiles sont approchés.")
            }
            Note::Outliers { shown: 0, total } => say!(
                self,
                "Values beyond the whiskers are not drawn ({}).",
                "Les valeurs au-delà des moustaches ne sont pas tracées ({}).",
                n(total)
            ),
            Note::Outliers { total, .. } => say!(
                self,
                "Of the {} values beyond the whiskers, close ones share a dot.",
                "Parmi les {} valeurs au-delà des moustaches, les plus proches partagent un point.",
                n(total)
            ),
            Note::Smoothed { bandwidth } => say!(
                self,
                "Smoothed by a Gaussian kernel of bandwidth {}.",
                "Lissage par un noyau gaussien de largeur {}.",
                self.number(*bandwidth)
            ),
        })
    }
}
