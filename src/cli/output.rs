//! Standard output, in the format that was asked for.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Write};

use anstyle::{AnsiColor, Style};
use hornlab::{Definition, Notation, Proof, Scope, Typeset};
use serde_json::{Value, json};

use super::options::{Format, Options};
use super::{Status, remarks, terminal};

pub struct Output {
    pub format: Format,
    /// The term or the program that was shown last as a result, for the REPL to name.
    pub last_result: Option<hornlab::Term>,
    /// Whether anything reads that. A large program takes time to make into a term.
    pub names_results: bool,
    /// The proofs whose claims were shown as proved, if anything reads them.
    pub proved: Option<Vec<Proof>>,
    /// Every formula is printed so that it reads back here.
    pub scope: Scope,
    /// The hidden operators that were printed, and whose definitions are still to be.
    hidden: RefCell<Vec<Definition>>,
    stdout: BufWriter<io::Stdout>,
    /// Takes the place of standard output while it is there.
    captured: Option<Vec<u8>>,
    /// Whether standard error takes its place.
    is_aside: bool,
    is_terminal: bool,
    has_colour: bool,
    is_framed: bool,
    /// What must close the LaTeX document, once it is open.
    closing: Option<&'static str>,
}

impl Output {
    pub fn new(options: &Options) -> Self {
        let format = options.chosen_format().unwrap_or_default();
        Self {
            format,
            last_result: None,
            names_results: false,
            proved: None,
            scope: Scope::default(),
            hidden: RefCell::default(),
            stdout: BufWriter::with_capacity(1 << 16, io::stdout()),
            captured: None,
            is_aside: false,
            is_terminal: io::stdout().is_terminal(),
            has_colour: terminal::has_colour(),
            is_framed: format == Format::Latex && !options.fragment,
            closing: None,
        }
    }

    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    pub fn has_remarks(&self) -> bool {
        matches!(
            self.format,
            Format::Text | Format::Unicode | Format::Latex | Format::Clingo
        )
    }

    pub fn notation(&self) -> Notation {
        match self.format {
            Format::Unicode => Notation::Unicode,
            Format::Latex => Notation::Latex,
            _ => Notation::Ascii,
        }
    }

    /// Writes the object, with what text would say in remarks after it.
    pub fn json(&mut self, mut object: Value) -> io::Result<()> {
        let hidden: Vec<String> = self.hidden.take().iter().map(ToString::to_string).collect();
        if !hidden.is_empty() {
            object["hidden"] = json!(hidden);
        }
        if remarks::are_waiting() {
            object["remarks"] = json!(remarks::take_as_json());
        }
        if terminal::is_interrupted() {
            object["interrupted"] = json!(true);
        }
        writeln!(self, "{object}")
    }

    fn shown(&self, formula: &dyn Typeset, notation: Notation) -> String {
        let shown = formula.shown_in(&self.scope, notation);
        let mut hidden = self.hidden.borrow_mut();
        for definition in shown.hidden {
            if !hidden.contains(&definition) {
                hidden.push(definition);
            }
        }
        shown.text
    }

    /// The formula in the ASCII grammar, for JSON and for worksheets.
    pub fn text_of(&self, formula: &dyn Typeset) -> String {
        self.shown(formula, Notation::Ascii)
    }

    /// For a formula that is printed piece by piece.
    pub fn will_show(&self, formula: &dyn Typeset) {
        self.text_of(formula);
    }

    /// Gives the definitions of the hidden operators that were printed since this was last called.
    pub fn define_hidden(&mut self) -> io::Result<()> {
        const REASON: &str = "hidden by a later definition of its name";
        for definition in self.hidden.take() {
            let text = definition.typeset(self.notation());
            match self.format {
                Format::Latex => writeln!(self, "{text} ({REASON})\n")?,
                _ if self.has_remarks() => writeln!(self, "% {REASON}: {text}")?,
                _ => {}
            }
        }
        Ok(())
    }

    /// For when what was printed is thrown away, or has the definitions in it.
    pub fn forget_hidden(&mut self) {
        self.hidden.take();
    }

    fn filled(&self, template: &str, formulas: &[&dyn Typeset]) -> String {
        let notation = self.notation();
        let mut text = String::new();
        let dollar = if notation == Notation::Latex { "$" } else { "" };
        for (index, prose) in template.splitn(formulas.len() + 1, "{}").enumerate() {
            text += &prose.typeset(notation);
            text.extend(
                formulas
                    .get(index)
                    .map(|formula| format!("{dollar}{}{dollar}", self.shown(*formula, notation))),
            );
        }
        text
    }

    /// A line of prose with a formula for each `{}`.
    pub fn line(&mut self, template: &str, formulas: &[&dyn Typeset]) -> io::Result<()> {
        let text = self.filled(template, formulas);
        self.paragraph(&text)
    }

    fn paragraph(&mut self, text: &str) -> io::Result<()> {
        if self.format == Format::Latex {
            writeln!(self, "{}\n", text.trim())
        } else {
            writeln!(self, "{text}")
        }
    }

    fn styled(&self, text: &str, style: Style) -> String {
        match self.format {
            Format::Latex => format!(r"\textbf{{{}}}", text.typeset(Notation::Latex)),
            _ if self.has_colour => format!("{style}{text}{style:#}"),
            _ => text.to_owned(),
        }
    }

    /// A line that starts with a verdict, coloured by its status.
    pub fn verdict(
        &mut self,
        status: Status,
        word: &str,
        template: &str,
        formulas: &[&dyn Typeset],
    ) -> io::Result<()> {
        let colour = match status {
            Status::Yes => AnsiColor::Green,
            Status::No | Status::BadInput => AnsiColor::Red,
            Status::Undecided => AnsiColor::Yellow,
        };
        let text = self.styled(word, colour.on_default().bold()) + &self.filled(template, formulas);
        self.paragraph(&text)
    }

    /// A remark that a reader of the result should skip: in text it is a comment.
    pub fn remark(&mut self, template: &str, formulas: &[&dyn Typeset]) -> io::Result<()> {
        self.line(
            &format!(
                "{}{template}",
                if self.format == Format::Latex {
                    ""
                } else {
                    "% "
                }
            ),
            formulas,
        )
    }

    pub fn heading(&mut self, text: &str) -> io::Result<()> {
        match self.format {
            Format::Json => Ok(()),
            Format::Latex => writeln!(self, "\\section*{{{}}}\n", text.typeset(Notation::Latex)),
            _ => writeln!(
                self,
                "\n{}",
                self.styled(&format!("## {text}"), Style::new().bold())
            ),
        }
    }

    /// Something that lays itself out, such as a proof.
    pub fn block(&mut self, content: &dyn Typeset) -> io::Result<()> {
        let text = self.shown(content, self.notation());
        writeln!(self, "{text}")
    }

    /// A unified diff of one file, which need not be UTF-8.
    pub fn diff(&mut self, diff: &[u8]) -> io::Result<()> {
        if !self.has_colour {
            return self.write_all(diff);
        }
        for (number, line) in diff.split_inclusive(|&byte| byte == b'\n').enumerate() {
            let style = match line[0] {
                _ if number < 2 => Style::new().bold(),
                b'@' => AnsiColor::Cyan.on_default(),
                b'-' => AnsiColor::Red.on_default(),
                b'+' => AnsiColor::Green.on_default(),
                _ => Style::new(),
            };
            let text = String::from_utf8_lossy(line);
            writeln!(
                self,
                "{style}{}{style:#}",
                text.trim_end_matches(['\r', '\n'])
            )?;
        }
        Ok(())
    }

    /// Runs `task`, and gives what it wrote instead of printing it.
    pub fn capture<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> (T, Vec<u8>) {
        let outer = self.captured.replace(Vec::new());
        let result = task(self);
        (
            result,
            std::mem::replace(&mut self.captured, outer).unwrap_or_default(),
        )
    }

    /// Runs `task`. If the format is Coq's, what it writes is plain text on standard error.
    pub fn beside_the_file<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        if self.format != Format::Coq {
            return task(self);
        }
        let had_colour = std::mem::take(&mut self.has_colour);
        let was_aside = std::mem::replace(&mut self.is_aside, true);
        self.format = Format::Text;
        let result = task(self);
        self.format = Format::Coq;
        self.is_aside = was_aside;
        self.has_colour = had_colour;
        result
    }

    /// Lets a reader at a terminal see a streamed result at once.
    pub fn show_now(&mut self) -> io::Result<()> {
        if self.is_terminal {
            self.flush()
        } else {
            Ok(())
        }
    }

    /// Prints the remarks on the input, after the results so far. JSON has them in its next object instead.
    pub fn show_input_remarks(&mut self) -> io::Result<()> {
        if !remarks::are_waiting() || self.is_json() {
            return Ok(());
        }
        let flushed = self.flush();
        remarks::print();
        flushed
    }

    pub fn finish(&mut self) -> io::Result<()> {
        terminal::stop_progress();
        if let Some(closing) = self.closing.take() {
            self.stdout.write_all(closing.as_bytes())?;
        }
        self.show_input_remarks()?;
        self.flush()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(captured) = &mut self.captured {
            return captured.write(bytes);
        }
        if self.is_terminal || self.is_aside {
            terminal::stop_progress();
        }
        if self.is_aside {
            return io::stderr().write(bytes);
        }
        if std::mem::take(&mut self.is_framed) {
            let (opening, closing) = Notation::Latex.frame();
            self.closing = Some(closing);
            self.stdout.write_all(opening.as_bytes())?;
        }
        self.stdout.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
