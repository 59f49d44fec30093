//! Programs of millions of rules.

use std::fmt::Write;

use hornlab::{Limits, Op, Program};

use crate::measure::{HORNLAB, Run, random_rules, seconds, text};

/// clingo text, with five rules for each atom and one to three atoms in a body.
fn random_text(rules: usize, percent_facts: u8) -> String {
    let (mut text, mut rng) = (String::new(), fastrand::Rng::with_seed(1));
    for _ in 0..rules {
        let (head, width) = (rng.usize(..rules / 5), if rng.u8(..100) < percent_facts { 0 } else { rng.usize(1..=3) });
        let body: Vec<String> = (0..width).map(|_| format!("x{}", rng.usize(..rules / 5))).collect();
        writeln!(text, "x{head}{}{}.", if body.is_empty() { "" } else { " :- " }, body.join(", ")).unwrap();
    }
    text
}

/// The fewer the facts, the more work clingo has.
pub fn against_clingo() {
    [1, 25].into_iter().for_each(compare_least_models);
}

fn compare_least_models(percent_facts: u8) {
    println!("{percent_facts}% facts");
    let folder = tempfile::tempdir().unwrap();
    let [source, aspif] = ["random.lp", "random.aspif"].map(|name| folder.path().join(name));
    std::fs::write(&source, random_text(1_000_000, percent_facts)).unwrap();
    std::fs::write(&aspif, Run::of(HORNLAB, &["eval", text(&source), "--format", "aspif"]).output).unwrap();
    let own = Run::typical(|| Run::of(HORNLAB, &["models", text(&source)]));
    let clingo = Run::typical(|| Run::of("python3", &["-m", "clingo", "--mode=clasp", "-V0", text(&aspif)]));
    let atoms = own.output.split(',').count();
    assert_eq!(Some(atoms), clingo.output.lines().next().map(|model| model.split_whitespace().count()));
    println!("hornlab, from text:   {:.2} s, {:.0} MB, {atoms} atoms in the model", own.seconds, own.megabytes);
    println!(
        "clingo, from aspif:   {:.2} s, {:.0} MB: {:.1}x",
        clingo.seconds,
        clingo.megabytes,
        clingo.seconds / own.seconds
    );
}

pub fn growth() {
    let limits = Limits::default().with_size(1_000_000_000);
    println!("nanoseconds for each atom occurrence of input and output");
    for rules in [100_000, 1_000_000, 10_000_000] {
        let p = Program::read(random_text(rules, 1).as_bytes(), "random.lp".as_ref(), None).unwrap();
        // With one rule for each head, the results are no larger than the operands by much.
        let atoms = p.alphabet().atoms().collect::<Vec<_>>();
        let bodies =
            random_rules(atoms.len(), atoms.len(), 2).map(|(_, body)| body.into_iter().map(|atom| atoms[atom]));
        let r = Program::from_rules(atoms.iter().copied().zip(bodies)).unwrap().over(p.alphabet()).unwrap();
        let rate = |op: Op| {
            let (arguments, mut output) = (&[&p, &r][..op.arity()], 0);
            let time = seconds(3, || output = Program::apply(op, arguments, &limits).unwrap().size());
            format!(
                "{} {:.1}",
                op.name(),
                time * 1e9 / (output + arguments.iter().map(|operand| operand.size()).sum::<usize>()) as f64
            )
        };
        println!(
            "{rules:>8} rules: {}",
            [Op::Omega, Op::Compose, Op::BodyUnion, Op::Dual, Op::Unfold, Op::Rename, Op::Guard].map(rate).join(", ")
        );
    }
}
