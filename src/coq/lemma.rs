//! Claims as lemmas of a file: stating one, proving it once, and citing it.

use std::rc::Rc;

use super::CoqFile;
use super::declaration::Declaration;
use super::names::Names;
use super::section::{Known, Section};
use super::spelling::applied;
use crate::checker::{Proof, Standing};
use crate::error::{Error, Result};
use crate::laws::Law;
use crate::order::distinct;
use crate::program::Alphabet;
use crate::scheme::{Bindings, Claim, Term, Universe};

/// All that a lemma says.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Assertion {
    pub claim: Claim,
    /// If it is about this one only.
    alphabet: Option<Vec<String>>,
    /// The laws that it takes as hypotheses.
    assumed: Vec<Claim>,
}

pub(super) struct Lemma {
    pub name: String,
    pub assertion: Assertion,
    /// Whether it is a hypothesis of the section at hand, and so takes no atoms and no hypotheses of its own.
    is_assumed: bool,
}

impl Assertion {
    fn of(proof: &Proof) -> Self {
        let assumed = proof.assumptions().into_iter().map(|law| law.claim.clone());
        Self {
            claim: proof.claim.clone(),
            alphabet: proof
                .alphabet()
                .map(|atoms| atoms.atoms().map(str::to_owned).collect()),
            assumed: distinct(assumed),
        }
    }

    /// For every alphabet, and with nothing assumed.
    fn outright(claim: &Claim) -> Self {
        Self {
            claim: claim.clone(),
            alphabet: None,
            assumed: Vec::new(),
        }
    }

    fn universe(&self) -> Universe {
        match &self.alphabet {
            Some(atoms) => Universe {
                atoms: Alphabet::of(atoms),
                is_fixed: true,
            },
            None => Universe::around(self.claim.all_terms()),
        }
    }

    pub fn claims(&self) -> impl Iterator<Item = &Claim> {
        [&self.claim].into_iter().chain(&self.assumed)
    }

    /// What it supposes before the claim's own variables come, each with its name in the lemma's section.
    fn hypotheses(&self, file: &mut CoqFile) -> Vec<(String, String)> {
        let universe = self.universe();
        let mut hypotheses = Vec::new();
        hypotheses.extend(
            file.names
                .distinctness(&universe)
                .map(|text| ("_distinct".to_owned(), text)),
        );
        hypotheses.extend(
            file.names
                .completeness(&universe)
                .map(|text| ("_complete".to_owned(), text)),
        );
        for law in &self.assumed {
            hypotheses.push((file.assumption(law), file.names.pieces(law).join(" ")));
        }
        hypotheses
    }

    /// As it stands in a theorem, after the section of the algebra is closed.
    pub fn in_full(&self, file: &mut CoqFile) -> String {
        let atoms = file.names.atoms(&self.universe());
        let mut lines = vec![if atoms.is_empty() {
            "forall al : alphabet,".to_owned()
        } else {
            format!("forall (al : alphabet) ({} : atom),", atoms.join(" "))
        }];
        for (_, hypothesis) in self.hypotheses(file) {
            let is_plain = hypothesis.starts_with("NoDup");
            lines.push(if is_plain {
                format!("{hypothesis} ->")
            } else {
                format!("({hypothesis}) ->")
            });
        }
        lines.extend(file.names.pieces(&self.claim));
        lines.join("\n  ")
    }
}

impl CoqFile {
    /// The name of the hypothesis for an assumed law, in any section.
    fn assumption(&mut self, law: &Claim) -> String {
        let number = self
            .assumed
            .iter()
            .position(|known| known == law)
            .unwrap_or_else(|| {
                self.assumed.push(law.clone());
                self.assumed.len() - 1
            });
        format!("_assumed{number}")
    }

    pub(super) fn lemma_for(&mut self, proof: &Proof) -> Result<Rc<Lemma>> {
        let assertion = Assertion::of(proof);
        if let Some(known) = self.lemmas.get(&assertion) {
            return Ok(known.clone());
        }
        // A worksheet's lemmas can rest on each other thousands deep, so the earlier ones are written first.
        for earlier in proof.with_lemmas() {
            if !self.lemmas.contains_key(&Assertion::of(earlier)) {
                self.write(Assertion::of(earlier), |section, conditions| {
                    section.proof(earlier, conditions)
                })?;
            }
        }
        Ok(self.lemmas[&assertion].clone())
    }

    /// For a law that a proof calls built in.
    pub(super) fn derived(&mut self, law: &Law) -> Result<Rc<Lemma>> {
        let assertion = Assertion::outright(&law.claim);
        if let Some(known) = self.lemmas.get(&assertion) {
            return Ok(known.clone());
        }
        let mut known = Law::built_in().iter().chain(Law::of_the_prelude());
        let law = known.find(|known| known.claim == law.claim).unwrap_or(law);
        if law.is_axiom() {
            let name = format!("{}_proved", law.name.replace('-', "_"));
            return Ok(Rc::new(Lemma {
                name,
                assertion,
                is_assumed: false,
            }));
        }
        let Some(proof) = self.prover.derive_one(law) else {
            self.check_for_an_interrupt()?;
            return Err(Error::unsupported(format!(
                "the law `{}` could not be derived",
                law.name
            )));
        };
        self.lemma_for(&proof)
    }

    /// For a small claim that the checker takes from the table of operators.
    pub(super) fn about_operators(&mut self, claim: &Claim) -> Result<Rc<Lemma>> {
        let assertion = Assertion::outright(claim);
        match self.lemmas.get(&assertion) {
            Some(known) => Ok(known.clone()),
            None => self.write(assertion, |section, conditions| {
                section.by_the_chase(&claim.goal, conditions)
            }),
        }
    }

    /// `prove` gives the text of a proof of the claim's conclusion, from its conditions.
    fn write(
        &mut self,
        assertion: Assertion,
        prove: impl FnOnce(&mut Section, &[Known]) -> Result<String>,
    ) -> Result<Rc<Lemma>> {
        self.check_for_an_interrupt()?;
        let claim = &assertion.claim;
        for defined in assertion.claims().flat_map(Claim::named_definitions) {
            self.define(defined);
        }
        let [_, _, conditions] = claim.as_stated();
        let conditions: Vec<Known> = conditions
            .iter()
            .cloned()
            .zip((1..).map(|number| format!("_given{number}")))
            .collect();
        let mut section = Section::new(self, assertion.universe(), claim.variables());
        let proof = prove(&mut section, &conditions)?;
        let definitions = section.close(&proof)?;

        let name = format!("_t{}", self.next_number());
        let mut code = format!("Section {name}.\n");
        code += &variables(&self.names.atoms(&assertion.universe()), "atom");
        for (name, hypothesis) in assertion.hypotheses(self) {
            code += &format!("Hypothesis {name} : {hypothesis}.\n");
        }
        code += &variables(&variables_of(claim, &mut self.names), "program");
        for (condition, name) in &conditions {
            code += &format!("Hypothesis {name} : {}.\n", self.names.statement(condition));
        }
        let conclusion = self.names.conclusion(claim);
        code += &format!(
            "{definitions}Lemma {name} : {conclusion}.\nProof using All. exact {proof}. Qed.\nEnd {name}."
        );
        self.proofs
            .push(Declaration::new(&name, code).explained(&claim.to_string()));
        let lemma = Rc::new(Lemma {
            name,
            assertion: assertion.clone(),
            is_assumed: false,
        });
        self.lemmas.insert(assertion, lemma.clone());
        Ok(lemma)
    }
}

fn variables_of(claim: &Claim, names: &mut Names) -> Vec<String> {
    claim
        .variables()
        .iter()
        .map(|name| names.variable(name))
        .collect()
}

fn variables(names: &[String], kind: &str) -> String {
    if names.is_empty() {
        return String::new();
    }
    format!("Variables {} : {kind}.\n", names.join(" "))
}

impl Section<'_> {
    /// The lemma for a law that a proof cites. That for an assumed one is a hypothesis of the section.
    pub fn cited(&mut self, law: &Law, standing: &Standing) -> Result<Rc<Lemma>> {
        match standing {
            // The prover cites such a law part by part, so only a saved proof that was edited gets here.
            _ if law.claim.has_parts() => Err(self.gap("a law with several parts")),
            Standing::BuiltIn => self.file.derived(law),
            Standing::Lemma(proof) => self.file.lemma_for(proof),
            Standing::Assumed => Ok(Rc::new(Lemma {
                name: self.file.assumption(&law.claim),
                assertion: Assertion::outright(&law.claim),
                is_assumed: true,
            })),
        }
    }

    /// A proof of the lemma's conclusion, from proofs of its conditions. A variable that is not bound stands for itself.
    pub fn instance_of(
        &mut self,
        lemma: &Lemma,
        bindings: &Bindings,
        conditions: &[String],
    ) -> String {
        let assertion = &lemma.assertion;
        let mut arguments = Vec::new();
        if !lemma.is_assumed {
            arguments = self.surroundings(assertion);
        }
        for name in assertion.claim.variables() {
            arguments.push(self.term(&Term::named(&name).instantiate(bindings)));
        }
        arguments.extend_from_slice(conditions);
        applied(&lemma.name, &arguments)
    }

    /// The atoms that the assertion names, and proofs of its hypotheses. This section has them all.
    fn surroundings(&mut self, assertion: &Assertion) -> Vec<String> {
        let universe = assertion.universe();
        let mut arguments = self.file.names.atoms(&universe);
        for (name, _) in assertion.hypotheses(self.file) {
            if name == "_distinct" && universe.atoms != self.universe.atoms {
                let places = self.universe.atoms.places_of(&universe.atoms);
                let places: Vec<String> = places.iter().map(ToString::to_string).collect();
                arguments.push(format!(
                    "(distinct_at _distinct [{}] eq_refl)",
                    places.join("; ")
                ));
            } else {
                arguments.push(name);
            }
        }
        arguments
    }

    /// The same for a case of a larger proof, whose conditions are among the known statements.
    pub fn case(&mut self, lemma: &Lemma, bindings: &Bindings, known: &[Known]) -> Result<String> {
        let mut proofs = Vec::new();
        for condition in &lemma.assertion.claim.conditions {
            proofs.push(
                match known.iter().find(|(statement, _)| statement == condition) {
                    Some((_, proof)) => proof.clone(),
                    // A part may say that the alphabet has the atoms of the whole claim.
                    None => self.by_the_chase(condition, &[])?,
                },
            );
        }
        Ok(self.instance_of(lemma, bindings, &proofs))
    }
}
