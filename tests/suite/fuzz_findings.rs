//! Inputs on which fuzzing found a fault.

use crate::files::read;

#[test]
fn primes_of_different_atoms_do_not_pair_up_into_a_quotation() {
    for text in ["'a :- b'.\n", "p('a,b').\n", "'a.\n'b'.\n'c.\n"] {
        let program = read("primes.lp", text).unwrap();
        assert_eq!(crate::program(&program.to_string()), program, "{text}");
        let mut written = Vec::new();
        program.write_clingo(&mut written).unwrap();
        let written = String::from_utf8(written).unwrap();
        assert!(text.lines().all(|line| written.contains(line)), "{written}");
    }
}

#[test]
fn a_weak_constraint_without_its_weight_stays_as_it_is() {
    let change =
        hornlab::Refactoring::from_scheme(&"replace(X, {p(0) => q.})".parse().unwrap()).unwrap();
    for text in [":~ p(1).", "a :~ p(1). [1]", "[1] :- p(1)."] {
        let file = hornlab::SourceFile::read(
            text.as_bytes(),
            "weak.lp".as_ref(),
            Some(hornlab::Dialect::Clingo),
        )
        .unwrap();
        assert_eq!(
            change.apply(&file, &crate::unhurried()).unwrap().text(),
            text
        );
    }
}

#[test]
fn a_control_character_is_no_prolog_operator() {
    let scheme = "replace(X, {p(U) => r(U).})".parse().unwrap();
    let change = hornlab::Refactoring::from_scheme(&scheme).unwrap();
    let file = hornlab::SourceFile::read(b"p(1).\x1a\np(2).\n", "dos.pl".as_ref(), None).unwrap();
    let edited = change.apply(&file, &crate::unhurried()).unwrap();
    assert_eq!(edited.text(), "r(1).\x1a\np(2).\n");
    assert_eq!(edited.remarks().len(), 1);
}
