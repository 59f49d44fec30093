//! Snapshots of the real binary's output, errors and exit status.

use insta::assert_snapshot;

use crate::binary::Desk;

#[test]
fn guesses_and_large_answers() {
    let facts = |name: &str| {
        (0..60)
            .map(|number| format!("{name}(n{number}).\n"))
            .collect::<String>()
    };
    assert_snapshot!(Desk::new().with_file("r.lp", &facts("old")).transcript(&[
        "hornlab solve '{old(a). old(b).}' '{new(a). new(b).}' r.lp --top 1",
        "hornlab solve '{old(n1). old(n2).}' '{old(n1). old(n2). new(n1).}' r.lp",
        "hornlab solve '{e(a,b,2). e(b,c,3).}' '{e(a,b,2). e(b,c,3). d(a,0). d(b,2). d(c,5).}' '{e(x,y,4).}' --top 1",
        "hornlab infer '{a :- x. b :- y. c :- z.}' '{a :- x. b :- y. c :- z. d_1 :- u.}' --top 1 --format latex",
    ]));
}

#[test]
fn json() {
    assert_snapshot!(Desk::new().transcript(&[
        "hornlab --json eval 'bcompl(P)' --let 'P={a :- b}'",
        "hornlab simplify 'I [|] I if interp(I)' --json",
        "hornlab prove 'P * 0 <= P' --json --save proof.json",
        "hornlab verify proof.json --json",
        "hornlab prove 'X [|] {a, b} = X' --json",
        "hornlab justify '{a}' '{a, b}' '{c}' '{b, c}' --top 1 --json",
        "hornlab justify '{a}' '{b}' '{a}' '{c}' --arrow --json",
        "hornlab infer '{a}' '{a, b}' '{c}' '{b, c}' --given 'B={b}' --no-constants --top 1 --json",
        "hornlab solve '{a}' '{a, b}' '{c}' --top 1 --json",
        "hornlab models '{a :- a. b :- a.}' --all --limit 2 --json",
        "hornlab models '{a. b :- a.}' --why b --json",
        "hornlab compare '{a}' '{a. a :- b.}' --json",
        "hornlab info '{a. b :- a.}' --json",
        "hornlab decompose '{a :- b, c.}' --json",
        "hornlab learn '{}' '{a}' '{a}' '{}' --json",
        "hornlab learn --positive '{a}' --json",
        "hornlab laws bcompl-twice --json",
        "hornlab operators star --json",
        "echo 'assert P = P' | hornlab run - --json",
        "hornlab eval 'bcomp(0)' --json",
        "hornlab justify '{a}' --json",
        r#"hornlab models '{p("\"\\\n")}' --json"#,
    ]));
}

#[test]
fn errors_in_schemes() {
    assert_snapshot!(Desk::new().transcript(&[
        "hornlab simplify 'bcomp(P)'",
        "hornlab simplify 'P | Q [|] R'",
        "hornlab eval '{a <- b, a <- c}'",
        "hornlab simplify 'P Q'",
        "hornlab simplify 'star(P, R)'",
        "hornlab simplify '(P | R'",
        "hornlab simplify 'p | R'",
        "hornlab simplify 'hreduct(P, I)'",
        "hornlab prove 'P | R'",
        "hornlab prove 'P * perm((a b)) = P'",
        "hornlab eval 'P | {a}'",
        "hornlab eval 'bcompl(0)'",
        "hornlab eval '{a :- z}' --alphabet a,b",
        "hornlab eval 'hreduct({a}, {a :- b})'",
        "hornlab eval '{p(X)}'",
        "hornlab eval 'P^1000000000' --let 'P={a}'",
        "hornlab eval Full --alphabet a,b,c,d,e,f,g,h --size-limit 100",
    ]));
}

#[test]
fn errors_in_files_and_options() {
    let desk = Desk::new()
        .with_file("negation.lp", "a.\nb :- a, not c.\n")
        .with_file("variables.lp", "edge(1,2).\npath(X,Y) :- edge(X,Y).\n")
        .with_file("unknown.txt", "a :- b; c.\n")
        .with_file("false.laws", "twice: P [|] P = P\n")
        .with_file("cut.json", "{\"format\": \"hornlab-proof\"");
    assert_snapshot!(desk.transcript(&[
        "hornlab models negation.lp",
        "hornlab models variables.lp",
        "hornlab models unknown.txt",
        "hornlab models unknown.txt --from prolog",
        "hornlab models missing.lp",
        "hornlab eval P --let P",
        "hornlab prove 'P = P' --laws false.laws",
        "hornlab laws check --laws false.laws",
        "hornlab verify cut.json",
        "hornlab prove 'P = P' --save missing/proof.json",
        "hornlab info '{a}' --format dot",
        "hornlab infer '{a}' '{b}' '{c}'",
    ]));
}

#[test]
fn the_picture_of_a_proof_shows_both_sides_though_they_merge() {
    let (_, dot) = Desk::new().run("hornlab prove 'compl(compl(P)) = P | 0' --format dot");
    assert!(
        dot.contains("compl(compl(P))") && dot.contains("P | 0"),
        "{dot}"
    );
}

#[test]
fn other_formats() {
    assert_snapshot!(Desk::new().transcript(&[
        "hornlab prove 'bcompl(P [-] R) = bcompl(P) [|] R' --format latex",
        "hornlab prove 'P [|] P = P' --format latex --fragment",
        "hornlab simplify 'star(bcompl(P [|] R)) | 0' --format unicode",
        "hornlab eval '{a. b :- a. c :- a, d.}' --format dot",
        "hornlab decompose '{a :- b, c.}' --format dot",
        "hornlab simplify 'P * 1' --format dot",
        "hornlab eval '{a. b :- a, _7.}' --format clingo",
        "hornlab eval '{a. b :- a.}' --format aspif",
        "hornlab export --tptp 'P [|] P ~= P if krom(P)' | tail -n 1",
    ]));
}

#[test]
fn a_claim_that_stays_open_exits_with_3_and_says_how_far_it_was_checked() {
    let (status, output) =
        Desk::new().run("hornlab prove 'P^12 * 0 = omega(P)' --time-limit 0.5 --json");
    let output: serde_json::Value = output.parse().unwrap();
    assert_eq!((status, output["verdict"].as_str()), (3, Some("unknown")));
    assert!(output["checked"]["samples"].as_u64() > Some(0));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let atoms: Vec<String> = (0..40).map(crate::naive::name).collect();
    let line = format!(
        "hornlab models '{{}}' --all --alphabet {} | head -n 1",
        atoms.join(",")
    );
    assert_eq!(Desk::new().run(&line), (0, "{}\n".to_owned()));
}

#[test]
fn a_refuted_claim_leaves_the_saved_proof_alone() {
    let desk = Desk::new().with_file("proof.json", "precious");
    assert_eq!(desk.run("hornlab prove 'P = R' --save proof.json").0, 1);
    assert_eq!(desk.run("cat proof.json").1, "precious");
}

#[test]
fn every_commands_help_has_an_example_that_runs() {
    let desk = Desk::new();
    let (_, overview) = desk.run("hornlab --help");
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(commands.len() > 15);
    for command in commands.into_iter().chain(["laws check", "laws discover"]) {
        let (_, help) = desk.run(&format!("hornlab {command} --help"));
        let (_, examples) = help
            .split_once("Example:\n")
            .unwrap_or_else(|| panic!("{command} has no example"));
        for example in examples.lines() {
            let (status, output) = desk.run(example);
            assert!(status < 2 && !output.is_empty(), "{example}: {output}");
        }
    }
}

#[test]
fn saving_loses_nothing() {
    let desk = Desk::new();
    let prove = "hornlab prove 'P * 0 <= P' --save";
    let lines = [
        (
            format!("echo earlier > log; {prove} /dev/stdout >> log; head -n 2 log"),
            "earlier\n{\n",
        ),
        (
            format!("echo earlier > log; {prove} /dev/fd/3 3>> log > out; head -n 2 log"),
            "earlier\n{\n",
        ),
        (
            format!("touch own; chmod 600 own; {prove} own > out; ls -l own | cut -c 1-10"),
            "-rw-------\n",
        ),
        (
            format!("ln -s later link; {prove} link > out; readlink link; hornlab verify later"),
            "later\nvalid: P * 0 <= P\n",
        ),
        (
            format!("{prove} - | hornlab verify -; test ! -e ./-"),
            "valid: P * 0 <= P\n",
        ),
    ];
    for (line, expected) in lines {
        assert_eq!(desk.run(&line), (0, expected.to_owned()), "{line}");
    }
}

#[test]
fn hidden_operators() {
    let desk = Desk::new().with_file("own.hl", "define closure(P) is star(P)\n");
    assert_snapshot!(desk.transcript(&[
        "hornlab simplify '1 | transitive(P)' --use own.hl",
        "hornlab simplify '1 | transitive(P)' --use own.hl --json",
        r"printf 'define closure(P) is 0\nprove P <= transitive(P) | closure(P)\n' | hornlab",
    ]));
}

#[test]
fn remarks_on_input() {
    let desk = Desk::new()
        .with_file("kb.txt", "Staff, Day -> Room\nGoal: Room\n")
        .with_file("slip.hl", "Define up(P) is P\n")
        .with_file("skipped.hl", "P = {a}\nprove P = (\n)\nlet R = {b}\n");
    assert_snapshot!(desk.transcript(&[
        "hornlab eval kb.txt",
        "hornlab eval kb.txt --json",
        "hornlab eval kb.txt 2> /dev/null",
        "hornlab eval 'replace(P, {Room => hall.})' --let P=kb.txt",
        "hornlab eval 'up({a :- b.})' --use slip.hl",
        "hornlab eval R --use skipped.hl",
        "hornlab eval 'cover({a :- b. b :- a. c :- a. c :- b.})'",
    ]));
}

#[test]
fn latex_never_has_a_script_twice() {
    let desk = Desk::new().with_file("z.hl", r##"define z(P) is P & 1 latex "#1_{0}""##);
    let (status, output) = desk.run("hornlab prove 'z(z(P)) = z(P)' --use z.hl --format latex");
    assert!(status == 0 && output.contains("(P_{0})_{0}"), "{output}");
}

#[test]
fn operators_explains_the_built_in_sorts_too() {
    let (status, output) = Desk::new().run("hornlab operators minimalist");
    assert!(
        status == 0 && output.contains("no head has more than one rule"),
        "{output}"
    );
}
