//! Programs of millions of rules.

use std::fmt::Write;

use hornlab::{Limits, Op, Program};

use crate::measure::{HORNLAB, Run, random_rules, seconds, text};

/// clingo text, with five rules for each atom and up to `widest` atoms in a body.
fn random_text(rules: usize, widest: usize, percent_facts: u8) -> String {
    let mut text = String::new();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..rules {
        let head = rng.usize(..rules / 5);
        let width = if rng.u8(..100) < percent_facts {
            0
        } else {
            rng.usize(1..=widest)
        };
        let body: Vec<String> = (0..width)
            .map(|_| format!("x{}", rng.usize(..rules / 5)))
            .collect();
        writeln!(
            text,
            "x{head}{}{}.",
            if body.is_empty() { "" } else { " :- " },
            body.join(", ")
        )
        .unwrap();
    }
    text
}

/// The fewer the facts, the more work clingo has.
pub fn against_clingo() {
    compare_least_models(1);
    compare_least_models(25);
}

fn compare_least_models(percent_facts: u8) {
    /// Single runs vary by a third on a shared machine.
    const RUNS: usize = 15;
    println!("{percent_facts}% facts");
    let folder = tempfile::tempdir().unwrap();
    let [source, aspif] = ["random.lp", "random.aspif"].map(|name| folder.path().join(name));
    std::fs::write(&source, random_text(1_000_000, 4, percent_facts)).unwrap();
    std::fs::write(
        &aspif,
        Run::of(HORNLAB, &["eval", text(&source), "--format", "aspif"]).output,
    )
    .unwrap();
    let solve = ["-m", "clingo", "--mode=clasp", "-V0", text(&aspif)];
    // They take turns, so that a busy moment slows both.
    let mut own = Vec::new();
    let mut clingo = Vec::new();
    for _ in 0..RUNS {
        own.push(Run::of(HORNLAB, &["models", text(&source)]));
        clingo.push(Run::of("python3", &solve));
    }
    let [own, clingo] = [own, clingo].map(Run::median_of);
    let atoms = own.output.split(',').count();
    assert_eq!(
        Some(atoms),
        clingo
            .output
            .lines()
            .next()
            .map(|model| model.split_whitespace().count())
    );
    println!(
        "hornlab, from text:   {:.2} s, {:.0} MB, {atoms} atoms in the model",
        own.seconds, own.megabytes
    );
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
        let p = Program::read(
            random_text(rules, 3, 1).as_bytes(),
            "random.lp".as_ref(),
            None,
        )
        .unwrap();
        // With one rule for each head, the results are no larger than the operands by much.
        let atoms = p.alphabet().atoms().collect::<Vec<_>>();
        let bodies = random_rules(atoms.len(), atoms.len(), 2)
            .map(|(_, body)| body.into_iter().map(|atom| atoms[atom]));
        let r = Program::from_rules(atoms.iter().copied().zip(bodies))
            .unwrap()
            .over(p.alphabet())
            .unwrap();
        let rate = |op: Op| {
            let arguments = &[&p, &r][..op.arity()];
            let mut output = 0;
            let time = seconds(3, || {
                output = Program::apply(op, arguments, &limits).unwrap().size();
            });
            format!(
                "{} {:.1}",
                op.name(),
                time * 1e9
                    / (output
                        + arguments
                            .iter()
                            .map(|operand| operand.size())
                            .sum::<usize>()) as f64
            )
        };
        println!(
            "{rules:>8} rules: {}",
            [
                Op::Omega,
                Op::Compose,
                Op::BodyUnion,
                Op::Dual,
                Op::Unfold,
                Op::Rename,
                Op::Guard
            ]
            .map(rate)
            .join(", ")
        );
    }
}

/// Rules in which atom `head` follows from atom `body`, and from `also`.
fn links(pairs: impl Iterator<Item = (usize, usize)>, also: &str) -> String {
    pairs
        .map(|(head, body)| format!("a{head} :- a{body}{also}.\n"))
        .collect()
}

/// Pairs of different programs with the same models, whose derivations are as long as they can be.
fn shapes(n: usize) -> [(&'static str, String, String); 5] {
    let mut rng = fastrand::Rng::with_seed(1);
    let shortcuts: Vec<(usize, usize)> = (1..n).map(|head| (head, rng.usize(..head))).collect();
    let chain = |also| links((1..n).map(|head| (head, head - 1)), also);
    let with_shortcuts = |also| chain(also) + &links(shortcuts.iter().copied(), also);
    let tree = links((1..n).map(|head| (head, head / 2)), "");
    [
        (
            "ring",
            links((0..n).map(|body| ((body + 1) % n, body)), ""),
            links((0..n).map(|head| (head, (head + 1) % n)), ""),
        ),
        (
            "star",
            links((1..n).flat_map(|atom| [(0, atom), (atom, 0)]), ""),
            chain("") + &links([(0, n - 1)].into_iter(), ""),
        ),
        ("chain", chain(""), with_shortcuts("")),
        ("guarded chain", chain(", k"), with_shortcuts(", k")),
        (
            "tree",
            tree.clone(),
            tree + &links(
                (1..n).map(|head| (head, head >> rng.u32(1..=head.ilog2() + 1))),
                "",
            ),
        ),
    ]
}

/// Every command that takes a program file, at two sizes.
pub fn commands() {
    const SIZES: [usize; 2] = [10_000, 100_000];
    const COMMANDS: [&str; 14] = [
        "eval P",
        "eval P --format aspif",
        "info P",
        "models P",
        "models P --all --limit 10",
        "models P --supported --limit 10",
        "models P --why a7",
        "compare P R",
        "decompose R",
        "infer P R",
        "justify P R P R",
        "solve P R P",
        "learn --background P --positive {a7}",
        "prove X<=Y --let X=P --let Y=R",
    ];
    let folder = tempfile::tempdir().unwrap();
    let file = |shape: usize, size: usize, name: &str| {
        folder.path().join(format!("{name}-{shape}-{size}.lp"))
    };
    for (size, (shape, (_, p, r))) in SIZES
        .into_iter()
        .flat_map(|size| std::iter::repeat(size).zip(shapes(size).into_iter().enumerate()))
    {
        std::fs::write(file(shape, size, "P"), p)
            .and_then(|()| std::fs::write(file(shape, size, "R"), r))
            .unwrap();
    }
    println!(
        "seconds on {} atoms, and times as long as on {}",
        SIZES[1], SIZES[0]
    );
    for command in COMMANDS {
        let time = |shape: usize, size: usize| {
            let argument = |word: &str| match word.split_at(word.len() - 1) {
                (start, name @ ("P" | "R")) => format!("{start}{}", text(&file(shape, size, name))),
                _ => word.to_owned(),
            };
            let arguments: Vec<String> = command.split(' ').map(argument).collect();
            Run::of(
                HORNLAB,
                &arguments.iter().map(String::as_str).collect::<Vec<_>>(),
            )
            .seconds
        };
        let cell = |(shape, (name, ..)): (usize, (&str, String, String))| {
            let [small, large] = SIZES.map(|size| time(shape, size));
            format!("{name} {large:.2} ({:.0}x)", large / small)
        };
        println!(
            "{command}: {}",
            shapes(2)
                .into_iter()
                .enumerate()
                .map(cell)
                .collect::<Vec<_>>()
                .join(", ")
        );
    }
}
