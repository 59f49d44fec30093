//! Learning from all transitions on 12 atoms, against pylfit's GULA.

use crate::measure::{Run, text};
use crate::naive::{self, Atoms, Rules};

const ATOMS: usize = 12;

/// Prints the seconds that learning alone takes, without starting Python or reading the file.
const GULA: &str = "
import sys, time, pylfit
names = open(sys.argv[1]).readline().strip().split(',')
data = pylfit.preprocessing.discrete_state_transitions_dataset_from_csv(sys.argv[1], names[:12], names[12:])
model = pylfit.models.DMVLP(features=data.features, targets=data.targets)
model.compile(algorithm='gula')
start = time.time()
model.fit(dataset=data)
print(time.time() - start)";

pub fn run() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut body = || (0..rng.usize(1..=3)).map(|_| rng.usize(..ATOMS)).collect();
    let program: Rules = (0..2 * ATOMS).map(|rule| (rule % ATOMS, body())).collect();
    let cells = |state: &Atoms| {
        (0..ATOMS)
            .map(|atom| if state.contains(&atom) { "1" } else { "0" })
            .collect::<Vec<_>>()
    };
    let header = ["_t_1", "_t"].map(|ending| {
        (0..ATOMS)
            .map(|atom| naive::name(atom) + ending)
            .collect::<Vec<_>>()
    });
    let mut table = header.concat().join(",") + "\n";
    for state in naive::subsets(&(0..ATOMS).collect()) {
        table += &([cells(&state), cells(&naive::step(&program, &state))]
            .concat()
            .join(",")
            + "\n");
    }
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("transitions.csv");
    std::fs::write(&file, table).unwrap();
    let own = Run::typical(|| Run::hornlab(&["learn", text(&file)]));
    let reduced = naive::to_program(
        &naive::apply(hornlab::Op::Reduce, ATOMS, &program, &program),
        ATOMS,
    );
    assert_eq!(own.json()["program"], reduced.to_string());
    let gula: f64 = Run::of("python3", &["-c", GULA, text(&file)])
        .output
        .trim()
        .parse()
        .unwrap();
    println!(
        "hornlab, whole process: {:.1} ms; GULA, learning alone: {gula:.1} s: {:.0}x",
        own.seconds * 1e3,
        gula / own.seconds
    );
}
