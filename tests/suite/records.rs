//! Large programs with compound atoms, and a change of two steps to them. The benchmarks use them too.

/// The text of about so many random rules with compound atoms. Each thing has a size and six rules, and some are gone.
pub fn records(rules: usize, seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let things = rules / 7;
    let mut text = String::new();
    for thing in 0..things {
        text += &format!("size(x{thing},{}).\n", rng.usize(..1000));
        if rng.usize(..5) == 0 {
            text += &format!("gone(x{thing}).\n");
        }
        for _ in 0..6 {
            let [own, needed] = [(); 2].map(|()| rng.usize(..20));
            let other = rng.usize(..things);
            text += &format!("has(x{thing},p{own}) :- has(x{other},p{needed}).\n");
        }
    }
    text
}

/// Those records with one name changed, and without the sizes of what is gone.
pub fn tidied_records(records: &str) -> String {
    let gone = records
        .lines()
        .filter_map(|line| line.strip_prefix("gone(")?.strip_suffix(")."));
    let gone = std::collections::HashSet::<&str>::from_iter(gone);
    let is_stale = |line: &str| {
        let size = line
            .strip_prefix("size(")
            .and_then(|rest| rest.split_once(','));
        size.is_some_and(|(thing, _)| gone.contains(thing))
    };
    let kept = records.lines().filter(|line| !is_stale(line));
    kept.map(|line| line.replace(",p3)", ",q3)") + "\n")
        .collect()
}
