//! Transitions in CSV, as pylfit saves them: a header, then 0/1 columns for the state and the next state.

use std::ops::Range;

use super::header::Header;
use super::transitions::Transitions;
use crate::error::{Error, Result};
use crate::formats::decode;
use crate::lex;
use crate::program::sparse::Atom;
use crate::program::{Alphabet, Interner};

struct Record {
    fields: csv::StringRecord,
    line: Range<usize>,
}

fn records(text: &str) -> Result<Vec<Record>> {
    let data = || {
        text.lines()
            .filter(|line| !is_comment(line))
            .flat_map(str::bytes)
    };
    let counts = [b',', b';', b'\t', b'|']
        .map(|delimiter| (data().filter(|&byte| byte == delimiter).count(), delimiter));
    let delimiter = counts
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .max()
        .map_or(b' ', |(_, delimiter)| delimiter);
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut records = Vec::new();
    for fields in reader.records() {
        let mut fields =
            fields.map_err(|error| Error::syntax(format!("this is not CSV: {error}")))?;
        let start = text.len()
            - text[fields
                .position()
                .map_or(0, |position| position.byte() as usize)..]
                .trim_start_matches('\n')
                .len();
        let line = start..start + text[start..].find('\n').unwrap_or(text.len() - start);
        if delimiter == b' ' {
            fields = fields.iter().filter(|field| !field.is_empty()).collect();
        }
        while fields.iter().next_back() == Some("") {
            fields.truncate(fields.len() - 1);
        }
        // Spreadsheets add empty rows, a `sep=` line and titles; none has two cells.
        let is_title =
            records.is_empty() && fields.iter().filter(|field| !field.is_empty()).count() < 2;
        if !fields.is_empty() && !is_title && !is_comment(&text[line.clone()]) {
            records.push(Record { fields, line });
        }
    }
    Ok(records)
}

/// pandas writes its row numbers under no name, and calls that column `Unnamed: 0` when it reads them back.
fn is_row_number(name: &str) -> bool {
    name.is_empty() || name.to_lowercase().starts_with("unnamed:")
}

/// A row that starts with a spreadsheet's error, such as `#REF!`, is no comment.
fn is_comment(line: &str) -> bool {
    let is_error = |rest: &str| {
        ["N/A", "REF!", "DIV/0!", "VALUE!", "NUM!", "NAME?", "NULL!"]
            .iter()
            .any(|error| rest.starts_with(error))
    };
    line.strip_prefix('#').is_some_and(|rest| !is_error(rest))
}

fn truth(cell: &str) -> Option<bool> {
    match cell.parse::<f64>() {
        Ok(0.0) => Some(false),
        Ok(1.0) => Some(true),
        _ => cell.to_ascii_lowercase().parse().ok(),
    }
}

impl Transitions {
    /// Reads CSV with two columns for each atom, one for the state and one for the next state, under names such as
    /// `p_t_1,q_t_1,p_t,q_t`, `a,b,a_t,b_t` or `x0,x1,y0,y1`.
    ///
    /// # Errors
    /// `Syntax` if the columns do not pair up or a row is incomplete, and `Unsupported` for a cell that is neither 0 nor 1.
    pub fn from_csv(bytes: &[u8]) -> Result<Self> {
        Self::read_csv(bytes, None)
    }

    /// As [`Transitions::from_csv`], with the column of this name or ending, and those like it, as the state.
    ///
    /// ```
    /// let steps = hornlab::Transitions::from_csv_with_state(b"p_t,p_t_1\n1,0\n", "p_t_1")?;
    /// assert_eq!(steps.columns(), [["p_t_1".to_owned(), "p_t".to_owned()]]);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// As there, and `Invalid` if there is no such column.
    pub fn from_csv_with_state(bytes: &[u8], state: &str) -> Result<Self> {
        Self::read_csv(bytes, Some(state))
    }

    /// For each atom of a CSV file, the column that was taken as its state and the one taken as its next state.
    pub fn columns(&self) -> &[[String; 2]] {
        &self.columns
    }

    /// Whether only their order said which columns are the state. `_t_1` may mean t − 1 or t + 1.
    pub fn is_state_guessed(&self) -> bool {
        self.is_state_guessed
    }

    fn read_csv(bytes: &[u8], state: Option<&str>) -> Result<Self> {
        let text = decode(bytes)?;
        let records = records(&text)?;
        let (header, rows) = records.split_first().ok_or_else(no_header)?;
        let columns =
            Columns::of(header, state).map_err(|error| error.at(&text, header.line.clone()))?;
        let mut pairs = Vec::new();
        for row in rows {
            let pair = columns.transition(row, &text[row.line.clone()]);
            pairs.push(pair.map_err(|error| error.at(&text, row.line.clone()))?);
        }
        let names =
            |(_, places): &(&str, [usize; 2])| places.map(|place| columns.names[place].to_owned());
        Ok(Self {
            columns: columns.header.atoms.iter().map(names).collect(),
            is_state_guessed: columns.header.is_doubtful,
            alphabet: columns.alphabet,
            pairs,
        })
    }
}

fn no_header() -> Error {
    Error::syntax("the file has no header, such as `a,b,a_t,b_t`")
}

/// What the header says of each cell of a row.
struct Columns<'a> {
    /// The first columns, which only number the rows.
    skipped: usize,
    /// Those of the other columns.
    names: Vec<&'a str>,
    header: Header<'a>,
    alphabet: Alphabet,
    /// For each name: 0 for the state or 1 for the next state, and its atom.
    meanings: Vec<(usize, Atom)>,
}

impl<'a> Columns<'a> {
    fn of(first: &'a Record, state: Option<&str>) -> Result<Self> {
        let skipped = first
            .fields
            .iter()
            .take_while(|name| is_row_number(name))
            .count();
        let names: Vec<&str> = first.fields.iter().skip(skipped).collect();
        if names.iter().any(|name| truth(name).is_some()) {
            return Err(no_header());
        }
        let header = Header::read(&names, state)?;

        let mut interner = Interner::default();
        for (name, _) in &header.atoms {
            interner.intern(&lex::for_name(name));
        }
        if interner.len() < header.atoms.len() {
            return Err(Error::syntax("two pairs of columns name the same atom"));
        }
        let (alphabet, atoms) = interner.finish();
        let mut meanings = vec![(0, 0); names.len()];
        for (&(_, [now, next]), atom) in header.atoms.iter().zip(atoms) {
            meanings[now] = (0, atom);
            meanings[next] = (1, atom);
        }
        Ok(Self {
            skipped,
            names,
            header,
            alphabet,
            meanings,
        })
    }

    /// The sorted atoms of the row's state, and of its next state. `line` is its text.
    fn transition(&self, row: &Record, line: &str) -> Result<[Vec<Atom>; 2]> {
        let cells = row.fields.len();
        if line.trim_end().ends_with([',', ';'])
            && let Some(column) = self.names.get(cells)
        {
            return Err(Error::syntax(format!("the cell for `{column}` is empty")));
        }
        let expected = self.skipped + self.names.len();
        if cells != expected {
            return Err(Error::syntax(format!(
                "this row has {cells} cells, and the header has {expected}"
            )));
        }
        let mut pair = [Vec::new(), Vec::new()];
        for (column, cell) in row.fields.iter().skip(self.skipped).enumerate() {
            let Some(is_true) = truth(cell) else {
                let name = self.names[column];
                return Err(Error::unsupported(format!(
                    "`{cell}` in the column `{name}` is neither 0 nor 1"
                )));
            };
            let (side, atom) = self.meanings[column];
            if is_true {
                pair[side].push(atom);
            }
        }
        for atoms in &mut pair {
            atoms.sort_unstable();
        }
        Ok(pair)
    }
}
