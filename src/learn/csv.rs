//! Transitions in CSV, as pylfit saves them: a header, then 0/1 columns for the state and the next state.

use std::ops::Range;

use super::Transitions;
use crate::error::{Error, Result};
use crate::formats::decode;
use crate::program::{Interner, atom};

/// The endings that mark a column as the state's or the next state's, in the order that they are tried.
const ENDINGS: [[&str; 2]; 7] =
    [["_t_1", "_t"], ["_t-1", "_t"], ["_t", "_t+1"], ["_t", "_t_1"], ["", "_t"], ["", "'"], ["", "_next"]];

struct Record {
    fields: csv::StringRecord,
    line: Range<usize>,
}

fn records(text: &str) -> Result<Vec<Record>> {
    let mut delimiters =
        [b',', b';', b'\t', b'|'].map(|delimiter| (text.bytes().filter(|&byte| byte == delimiter).count(), delimiter));
    delimiters.sort_unstable();
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(delimiters[3].1)
        .from_reader(text.as_bytes());
    let mut records = Vec::new();
    for fields in reader.records() {
        let mut fields = fields.map_err(|error| Error::syntax(format!("this is not CSV: {error}")))?;
        let start = text.len()
            - text[fields.position().map_or(0, |position| position.byte() as usize)..].trim_start_matches('\n').len();
        let line = start..start + text[start..].find('\n').unwrap_or(text.len() - start);
        while fields.iter().next_back() == Some("") {
            fields.truncate(fields.len() - 1);
        }
        // Spreadsheets add empty rows, a `sep=` line and titles; none has two cells.
        let is_title = records.is_empty() && fields.iter().filter(|field| !field.is_empty()).count() < 2;
        if !fields.is_empty() && !is_title && !text[line.clone()].starts_with('#') {
            records.push(Record { fields, line });
        }
    }
    Ok(records)
}

/// The atom of each column, if the header's halves name the same atoms.
fn column_atoms<'a>(header: &[&'a str]) -> Option<Vec<&'a str>> {
    let (state, next) = header.split_at(header.len() / 2);
    ENDINGS.iter().chain(&[["", ""]]).find_map(|[now, then]| {
        let stems = |names: &[&'a str], ending: &str| {
            names
                .iter()
                .map(|name| name.strip_suffix(ending).filter(|stem| !stem.is_empty()))
                .collect::<Option<Vec<_>>>()
        };
        let (state, next) = (stems(state, now)?, stems(next, then)?);
        let [own, other] = [&state, &next].map(|names| names.iter().collect::<std::collections::BTreeSet<_>>());
        (own == other && own.len() == state.len() && own.len() == next.len())
            .then(|| [state.clone(), next.clone()].concat())
    })
}

fn truth(cell: &str) -> Option<bool> {
    match cell.to_ascii_lowercase().as_str() {
        "0" | "0.0" | "false" => Some(false),
        "1" | "1.0" | "true" => Some(true),
        _ => None,
    }
}

impl Transitions {
    /// Reads CSV whose first half of columns is the state and whose second half is the next state,
    /// under names such as `p_t_1,q_t_1,p_t,q_t` or `a,b,a_t,b_t`.
    pub fn from_csv(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let records = records(&text)?;
        let (header, rows) =
            records.split_first().ok_or_else(|| Error::syntax("the file has no header, such as `a,b,a_t,b_t`"))?;
        // pandas writes its row numbers in a first column without a name.
        let skipped = header.fields.iter().take_while(|name| name.is_empty()).count();
        let names: Vec<&str> = header.fields.iter().skip(skipped).collect();
        let Some(stems) = column_atoms(&names).filter(|_| names.iter().all(|name| truth(name).is_none())) else {
            let error =
                Error::syntax("the header must name each atom once for the state, and then once for the next state");
            return Err(error.with_help("write `a,b,a_t,b_t` or `a_t_1,b_t_1,a_t,b_t`").at(&text, header.line.clone()));
        };
        let mut interner = Interner::default();
        let atoms: Vec<_> = stems.iter().map(|stem| interner.intern(&atom::for_name(stem))).collect();
        let (alphabet, position) = interner.finish();
        let mut pairs = Vec::new();
        for Record { fields, line } in rows {
            if fields.len() != header.fields.len() {
                return Err(Error::syntax(format!(
                    "this row has {} cells, and the header has {}",
                    fields.len(),
                    header.fields.len()
                ))
                .at(&text, line.clone()));
            }
            let mut pair = [Vec::new(), Vec::new()];
            for (column, cell) in fields.iter().skip(skipped).enumerate() {
                let not_boolean = || {
                    Error::unsupported(format!("`{cell}` in the column `{}` is neither 0 nor 1", names[column]))
                        .at(&text, line.clone())
                };
                pair[2 * column / names.len()]
                    .extend(truth(cell).ok_or_else(not_boolean)?.then(|| position[atoms[column] as usize]));
            }
            pair.iter_mut().for_each(|atoms| atoms.sort_unstable());
            pairs.push(pair);
        }
        Ok(Self { alphabet, pairs })
    }
}
