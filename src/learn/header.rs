//! Pairing the columns of a table of transitions: one for each atom in the state, and one in the next state.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::error::{Error, Result};
use crate::order::set_of;

/// What marks a column as the state's, and what as the next state's.
#[derive(Clone, Copy)]
enum Marks {
    Endings([&'static str; 2]),
    /// Endings that are used either way round, so that the columns which come first are taken as the state.
    DoubtfulEndings([&'static str; 2]),
    /// `x0` and `y0`. The atom is named as its state's column is.
    Beginnings([&'static str; 2]),
}

/// In the order that they are tried. pandas ends a repeated name with `.1`.
const MARKS: [Marks; 13] = [
    Marks::DoubtfulEndings(["_t_1", "_t"]),
    Marks::Endings(["_t-1", "_t"]),
    Marks::Endings(["_t", "_t+1"]),
    Marks::Endings(["(t)", "(t+1)"]),
    Marks::Endings(["(t-1)", "(t)"]),
    Marks::Endings(["", "_t"]),
    Marks::Endings(["", "'"]),
    Marks::Endings(["", "_next"]),
    Marks::Endings(["_prev", ""]),
    Marks::Endings(["_t_1", ""]),
    Marks::Endings(["", ".1"]),
    Marks::Endings(["", ""]),
    Marks::Beginnings(["x", "y"]),
];

impl Marks {
    /// The name without the mark of the state (0) or of the next state (1), in any letter case.
    fn stem(self, name: &str, side: usize) -> Option<&str> {
        let (stem, mark, expected) = match self {
            Self::Endings(marks) | Self::DoubtfulEndings(marks) => {
                let (stem, mark) =
                    name.split_at_checked(name.len().checked_sub(marks[side].len())?)?;
                (stem, mark, marks[side])
            }
            Self::Beginnings(marks) => {
                let (mark, stem) = name.split_at_checked(marks[side].len())?;
                (stem, mark, marks[side])
            }
        };
        (mark.eq_ignore_ascii_case(expected) && !stem.is_empty()).then_some(stem)
    }

    fn pairs(self, names: &[&str], spelling: fn(&str) -> String) -> Vec<[usize; 2]> {
        let mut partners: BTreeMap<String, VecDeque<usize>> = BTreeMap::new();
        for (column, name) in names.iter().enumerate() {
            if let Some(stem) = self.stem(name, 1) {
                partners
                    .entry(spelling(stem))
                    .or_default()
                    .push_back(column);
            }
        }
        let mut pairs = Vec::new();
        let mut is_paired = vec![false; names.len()];
        let mut stems = BTreeSet::new();
        for (column, name) in names.iter().enumerate() {
            let Some(stem) = self.stem(name, 0).map(spelling) else {
                continue;
            };
            let Some(queue) = partners.get(&stem) else {
                continue;
            };
            if is_paired[column] || !stems.insert(stem) {
                continue;
            }
            if let Some(partner) = queue
                .iter()
                .copied()
                .find(|&other| other != column && !is_paired[other])
            {
                is_paired[column] = true;
                is_paired[partner] = true;
                pairs.push([column, partner]);
            }
        }
        pairs
    }
}

pub(super) struct Header<'a> {
    /// For each atom: its name, its column in the state, and its column in the next state.
    pub atoms: Vec<(&'a str, [usize; 2])>,
    /// Whether the names leave open which columns are the state.
    pub is_doubtful: bool,
}

impl<'a> Header<'a> {
    /// `state` is the name, or the ending, of a column of the state.
    pub fn read(names: &[&'a str], state: Option<&str>) -> Result<Self> {
        let spellings: [fn(&str) -> String; 2] = [str::to_owned, str::to_lowercase];
        let readings = spellings
            .into_iter()
            .flat_map(|spelling| MARKS.map(|marks| (marks, marks.pairs(names, spelling))));
        let fullest = readings.min_by_key(|(_, pairs)| names.len() - 2 * pairs.len());
        let Some((marks, pairs)) = fullest.filter(|(_, pairs)| !pairs.is_empty()) else {
            let error = Error::syntax(
                "the header must name each atom once for the state, and once for the next state",
            );
            return Err(
                error.with_help("write `a,b,a_t,b_t`, `a_t_1,b_t_1,a_t,b_t` or `x0,x1,y0,y1`")
            );
        };
        let paired = set_of(pairs.iter().flatten().copied());
        if let Some(alone) = (0..names.len()).find(|column| !paired.contains(column)) {
            let [state, next] = pairs[0].map(|column| names[column]);
            let error = Error::syntax(format!("the column `{}` has no partner", names[alone]));
            return Err(error.with_help(format!(
                "remove it, or add a column that is to it as `{next}` is to `{state}`"
            )));
        }
        let is_doubtful = matches!(marks, Marks::DoubtfulEndings(_));
        let is_reversed = match state {
            None => is_doubtful && pairs[0][1] < pairs[0][0],
            Some(state) => side_of(state, names, &pairs)? == 1,
        };
        let atom = |[now, next]: [usize; 2]| {
            let columns = if is_reversed {
                [next, now]
            } else {
                [now, next]
            };
            let stem = match marks {
                Marks::Beginnings(_) => None,
                _ => marks.stem(names[now], 0),
            };
            (stem.unwrap_or(names[columns[0]]), columns)
        };
        Ok(Self {
            atoms: pairs.into_iter().map(atom).collect(),
            is_doubtful: is_doubtful && state.is_none(),
        })
    }
}

fn side_of(wanted: &str, names: &[&str], pairs: &[[usize; 2]]) -> Result<usize> {
    let wanted = wanted.to_lowercase();
    let name = |pair: &[usize; 2], side: usize| names[pair[side]].to_lowercase();
    let by_name = (0..2).find(|&side| pairs.iter().any(|pair| name(pair, side) == wanted));
    let by_ending =
        || (0..2).find(|&side| pairs.iter().all(|pair| name(pair, side).ends_with(&wanted)));
    let [first, second] = pairs[0].map(|column| names[column]);
    by_name.or_else(by_ending).ok_or_else(|| {
        Error::invalid(format!("there is no column `{wanted}`")).with_help(format!(
            "name one of the state's, such as `{first}` or `{second}`"
        ))
    })
}
