//! Scores as people write them: with a decimal point or a decimal comma, and perhaps with groups of thousands.

use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub(crate) const NAMES: [(&str, Self); 2] = [("point", Self::Point), ("comma", Self::Comma)];

    fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    /// The mark that this cell can only be read with. `1,234` has none: it reads both ways.
    pub(super) fn shown_by(cell: &str) -> Option<Self> {
        match (Self::Point.plain(cell), Self::Comma.plain(cell)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }

    /// The cell with a decimal point and no grouping, if its groups are well formed.
    fn plain(self, cell: &str) -> Option<String> {
        let is_grouping =
            |c: char| c != self.symbol() && matches!(c, '.' | ',' | ' ' | '\u{a0}' | '\u{202f}' | '\'' | '’');
        let cell = cell.replace('−', "-");
        let (whole, fraction) = cell.split_once(self.symbol()).unwrap_or((&cell, ""));
        let groups: Vec<&str> = whole.split(is_grouping).collect();
        let first = groups[0].trim_start_matches(['-', '+']);
        let is_grouped_well = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit()));
        let is_sound = (groups.len() == 1 || is_grouped_well)
            && !fraction.contains(|c: char| c == self.symbol() || is_grouping(c));
        is_sound.then(|| {
            if cell.contains(self.symbol()) { format!("{}.{fraction}", groups.concat()) } else { groups.concat() }
        })
    }

    /// Gives the cause where the cell is no score.
    pub(super) fn read(self, cell: &str) -> Result<Rational, String> {
        /// Sums and products of scores must stay within a float.
        const LARGEST: f64 = 1e100;
        let plain =
            self.plain(cell).or_else(|| cell.contains(char::is_alphabetic).then(String::new)).ok_or_else(|| {
                format!("is not a number with the decimal mark \"{}\"; --decimal sets the mark", self.symbol())
            })?;
        // A slash is far likelier a date or a mark out of ten than a fraction.
        match plain.parse::<Rational>().ok().filter(|_| !plain.contains('/')) {
            None => Err("is not a number; leave the cell empty to skip the row".into()),
            Some(score) if score.is_negative() => Err("is negative".into()),
            Some(score) if !score.is_zero() && !(LARGEST.recip()..=LARGEST).contains(&score.approx()) => {
                Err(format!("is outside the limits of {:e} to {LARGEST:e}", LARGEST.recip()))
            }
            Some(score) => Ok(score),
        }
    }
}
