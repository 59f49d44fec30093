//! A program that is read in any dialect must survive being printed and written.

#![no_main]

use hornlab::{Dialect, Program};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dialects = [
        Dialect::Clingo,
        Dialect::Prolog,
        Dialect::Arrows,
        Dialect::Aspif,
        Dialect::Dimacs,
    ];
    for dialect in dialects.map(Some).into_iter().chain([None]) {
        let Ok(program) = Program::read(bytes, "fuzzed".as_ref(), dialect) else {
            continue;
        };
        assert_eq!(program.to_string().parse().as_ref(), Ok(&program));
        let (mut text, mut aspif, mut dimacs) = (Vec::new(), Vec::new(), Vec::new());
        program
            .write_clingo(&mut text)
            .and(program.write_aspif(&mut aspif))
            .unwrap();
        program.write_dimacs(&mut dimacs).unwrap();
        for (written, name) in [
            (text, "written.lp"),
            (aspif, "written.aspif"),
            (dimacs, "written.cnf"),
        ] {
            assert_eq!(
                Program::read(&written, name.as_ref(), None).as_ref(),
                Ok(&program)
            );
        }
    }
});
