//! What commands run in: names, hypotheses, laws, the alphabet and the limits.

use std::path::{Path, PathBuf};
use std::time::Duration;

use hornlab::{
    Alphabet, Claim, Dialect, Error, ErrorKind, FileReader, Law, Limits, Program, Prover, Result,
    Scope, SourceFile, Term,
};

use super::args::Operand;
use super::options::Options;

use super::{files, invalid, remarks, terminal};

#[derive(Clone, Default)]
pub struct Session {
    pub scope: Scope,
    pub hypotheses: Vec<Claim>,
    /// Holds the added laws and lemmas.
    pub laws: Prover,
    pub alphabet: Option<Alphabet>,
    pub time_limit: Option<Duration>,
    no_clock: bool,
    size_limit: Option<usize>,
    pub dialect: Option<Dialect>,
    /// What relative paths start from.
    pub folder: PathBuf,
    /// Whether the command looks for an analogy.
    pub is_for_analogy: bool,
    /// How many worksheets are being loaded, one by another.
    pub nesting: usize,
}

type ReadFile = fn(&mut FileReader, &[u8], &Path) -> Result<Program>;

/// What a PROGRAM argument turns out to be.
enum Input {
    Scheme(Term),
    File(Program),
}

impl Session {
    /// This session with the limits, the dialect and the alphabet that the options set.
    pub fn with_settings(&self, options: &Options) -> Result<Self> {
        let mut session = self.clone();
        session.time_limit = options.time_limit.or(self.time_limit);
        session.no_clock |= options.no_clock;
        session.size_limit = options.size_limit.or(self.size_limit);
        session.dialect = options.from.map(Dialect::from).or(self.dialect);
        if let Some(atoms) = &options.alphabet {
            session.alphabet = Some(
                atoms
                    .parse()
                    .map_err(|error: Error| error.in_file("--alphabet"))?,
            );
        }

        Ok(session)
    }

    /// The session in which a worksheet is loaded.
    pub fn for_file(&self, file: &Path) -> Self {
        let folder = file.parent().map(Path::to_owned).unwrap_or_default();
        Self {
            folder,
            hypotheses: Vec::new(),
            alphabet: None,
            nesting: self.nesting + 1,
            ..self.clone()
        }
    }

    pub fn with_names_and_laws_of(&self, other: Self) -> Self {
        Self {
            scope: other.scope,
            laws: other.laws,
            ..self.clone()
        }
    }

    /// Reads `NAME=PROGRAM`.
    pub fn binding<'a>(&self, text: &'a str, flag: &str) -> Result<(&'a str, Term)> {
        let (name, value) = text.split_once('=').ok_or_else(|| {
            invalid(format!(
                "{flag} takes NAME=PROGRAM, and `{text}` has no `=`"
            ))
        })?;
        Ok((
            name.trim(),
            self.closed_term(value).map_err(|error| {
                if error.place().is_some() {
                    error.in_file(flag)
                } else {
                    error
                }
            })?,
        ))
    }

    pub fn path(&self, path: &Path) -> PathBuf {
        if files::is_standard_input(path) {
            path.to_owned()
        } else {
            self.folder.join(path)
        }
    }

    pub fn read_laws(&self, path: &Path) -> Result<Vec<Law>> {
        let family = path.file_stem().unwrap_or_default().to_string_lossy();
        Law::parse_all_in(&files::read_text(&self.path(path))?, &family, &self.scope)
            .map_err(|error| error.in_file(files::name(path)))
    }

    /// Adds all the file's laws, or none.
    pub fn load_laws(&mut self, path: &Path) -> Result<()> {
        // The audit is as thorough as ever, however short the time for the command.
        let mut laws = self.laws.clone().with_limits(self.default_limits());
        self.read_laws(path)?
            .iter()
            .try_for_each(|law| laws.add_law(law))
            .map_err(|error| error.in_file(files::name(path)))?;
        self.laws = laws;
        Ok(())
    }

    fn default_limits(&self) -> Limits {
        let limits = terminal::attended(Limits::default());
        if self.no_clock {
            limits.without_clock()
        } else {
            limits
        }
    }

    pub fn limits(&self) -> Limits {
        let mut limits = self.default_limits();
        if let Some(time) = self.time_limit {
            limits = limits.with_time(time);
        }
        if let Some(size) = self.size_limit {
            limits = limits.with_size(size);
        }
        limits
    }

    pub fn prover(&self) -> Result<Prover> {
        let mut prover = self
            .laws
            .clone()
            .with_names_of(&self.scope)
            .with_alphabet(self.alphabet.clone())
            .with_limits(self.limits());
        for hypothesis in &self.hypotheses {
            prover.assume(hypothesis)?;
        }
        Ok(prover)
    }

    fn read_with(&self, path: &Path, read: ReadFile) -> Result<Program> {
        let bytes = files::read(&self.path(path))?;
        let reader = FileReader::default()
            .with_dialect(self.dialect)
            .with_includes(&self.folder);
        let name = files::name(path);
        let program = remarks::reading(reader, |reader| read(reader, &bytes, name.as_ref()));
        program.map_err(|error| self.with_way_to_refactor(error, &bytes, &name))
    }

    /// Whoever looks for an analogy between files that are no ground Horn programs may want to edit them.
    fn with_way_to_refactor(&self, error: Error, bytes: &[u8], name: &str) -> Error {
        const HELP: &str = "`hornlab refactor --like OLD NEW FILE` carries a change over to such files as they are";
        let is_by_shape = || SourceFile::read(bytes, name.as_ref(), self.dialect).is_ok();
        if !self.is_for_analogy || error.setting().is_some() || !is_by_shape() {
            return error;
        }
        match error.help().map(str::to_owned) {
            Some(own) => error.with_help(format!("{HELP}. For this command, {own}")),
            None => error.with_help(HELP),
        }
    }

    pub fn read_program(&self, path: &Path) -> Result<Program> {
        self.read_with(path, FileReader::program)
    }

    /// The least model of a PROGRAM argument that is a file, if no alphabet is fixed. Its rules are then never sorted.
    pub fn least_model_of_a_file(&self, argument: &str) -> Result<Option<Program>> {
        if self.alphabet.is_some() || !self.names_a_file(argument) {
            return Ok(None);
        }
        self.read_argument(argument, FileReader::least_model)
            .map(Some)
    }

    /// Reads the file that an argument names. If that fails, the argument may be a program without its braces.
    fn read_argument(&self, argument: &str, read: ReadFile) -> Result<Program> {
        let looks_like_rules = argument.contains(":-") || argument.trim_end().ends_with('.');
        match self.read_with(Path::new(argument.trim()), read) {
            Err(error) if error.kind() == ErrorKind::Invalid && looks_like_rules => {
                Err(error.with_help("a program that is written out goes in braces"))
            }
            result => result,
        }
    }

    /// Whether the argument is meant as a file: it is no closed scheme, and a file has that name or it looks like one.
    pub fn names_a_file(&self, argument: &str) -> bool {
        let path = Path::new(argument.trim());
        let looks_like_one = argument.contains(['/', '\\', '.']) && !argument.contains(['{', '(']);
        let is_a_closed_scheme = self
            .scope
            .term(argument)
            .is_ok_and(|term| term.variables().is_empty());
        let is_there = || !argument.trim().is_empty() && self.path(path).exists();
        !is_a_closed_scheme && (files::is_standard_input(path) || looks_like_one || is_there())
    }

    fn input(&self, argument: &str) -> Result<Input> {
        if self.names_a_file(argument) {
            return self
                .read_argument(argument, FileReader::program)
                .map(Input::File);
        }
        let term = self.scope.term(argument)?;
        if !term.variables().is_empty() {
            // This fails, with an error that points at the variable.
            term.evaluate(None, &Limits::default())?;
        }
        self.scope
            .doubts([&term])
            .into_iter()
            .for_each(remarks::add);
        Ok(Input::Scheme(term))
    }

    pub fn closed_term(&self, argument: &str) -> Result<Term> {
        Ok(match self.input(argument)? {
            Input::Scheme(term) => term,
            Input::File(program) => Term::from(&program),
        })
    }

    /// The value of a PROGRAM argument, and whether an alphabet that was not given went into it.
    pub fn program(&self, argument: &str) -> Result<(Program, bool)> {
        Ok(match (self.input(argument)?, &self.alphabet) {
            (Input::File(program), None) => (program, false),
            (Input::File(program), Some(alphabet)) => (program.over(alphabet)?, false),
            (Input::Scheme(term), alphabet) => (
                term.evaluate(alphabet.as_ref(), &self.limits())?,
                alphabet.is_none() && term.depends_on_alphabet(),
            ),
        })
    }

    pub fn closed_terms(&self, arguments: &[Operand]) -> Result<Vec<Term>> {
        arguments
            .iter()
            .map(|argument| self.closed_term(argument))
            .collect()
    }

    /// The values of closed terms, all over one alphabet.
    pub fn values(&self, terms: &[Term]) -> Result<Vec<Program>> {
        Term::evaluate_all(terms, self.alphabet.as_ref(), &self.limits())
    }
}
