//! Reading and printing schemes.

use hornlab::{Claim, ErrorKind, Limits, Notation, Term, Typeset};
use proptest::prelude::*;

use crate::prover;
use crate::strategies::{seeded, term};

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn printing_and_then_parsing_gives_the_term_back(term in term(5, 3)) {
        for notation in [Notation::Ascii, Notation::Unicode] {
            prop_assert_eq!(&term.typeset(notation).parse::<Term>()?, &term);
        }
    }
}

fn parsed(text: &str) -> Term {
    text.parse().unwrap()
}

#[test]
fn composition_binds_tightest_and_everything_groups_to_the_left() {
    assert_eq!(parsed("P * Q * R | S").to_string(), "((P * Q) * R) | S");
    assert_eq!(parsed("P - Q - R"), parsed("(P - Q) - R"));
    assert_eq!(parsed("P^3"), parsed("(P * P) * P"));
    assert_eq!(parsed("P^0"), parsed("1"));
}

#[test]
fn the_papers_signs_are_read() {
    let claim: Claim = "(P ∪ ∅) ⊔ (R ∘ {a ← b}) ≲ (P ⊓ R) ⊟ (P − R) if P ⊆ R ∩ Q, P ≈ Q"
        .parse()
        .unwrap();
    let ascii = "(P | 0) [|] (R * {a :- b.}) <~ (P [&] R) [-] (P - R) if P <= R & Q, P ~= Q";
    assert_eq!(claim.to_string(), ascii);
}

#[test]
fn a_literal_costs_its_atom_occurrences() {
    assert_eq!(
        ["X [|] {a :- c. b :- c.}", "{}", "{a, a}", "P^3"].map(|text| parsed(text).cost()),
        [6, 1, 1, 5]
    );
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let nested = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(100_000), close.repeat(100_000))
    };
    let texts = [
        nested("(", "P", ")"),
        nested("star(", "P", ")"),
        nested("P | ", "P", ""),
        nested("", "P", "^2"),
        format!("{{{}}}", nested("f(", "a", ")")),
        "P^1000000000".to_owned(),
    ];
    for text in texts {
        assert_eq!(
            text.parse::<Term>().unwrap_err().kind(),
            ErrorKind::Limit,
            "{}",
            &text[..12]
        );
    }
}

#[test]
fn a_term_at_the_nesting_limit_fits_a_small_stack() {
    let work = || {
        let deep = parsed(&format!("{}P{}", "bcompl(".repeat(298), ")".repeat(298)));
        assert_eq!(prover().simplify(&deep).unwrap().term, parsed("P"));
        assert_eq!(parsed(&deep.typeset(Notation::Unicode)), deep);
        let closed = deep.substitute("P", &parsed("{a}")).unwrap();
        assert_eq!(
            closed
                .evaluate(None, &Limits::default())
                .unwrap()
                .to_string(),
            "{a}"
        );
    };
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn an_atoms_text_stays_text_in_latex_and_dot() {
    let program = crate::program(r#"{p("\\input{x} $&%#_ \" <b>")}"#);
    assert!(!program.typeset(Notation::Latex).contains(r"\input"));
    assert!(program.typeset(Notation::Latex).contains(r"\$\&\%\#\_"));
    assert!(
        program
            .to_dot()
            .contains(r#"label="p(\"\\\\input{x} $&amp;%#_ \\\" <b>\")""#),
        "{}",
        program.to_dot()
    );
}
