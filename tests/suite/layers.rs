//! The order of modules that `docs/architecture.md` states.

use std::path::Path;

fn sources(path: &Path) -> Vec<String> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect(),
        Err(_) => Vec::from_iter(std::fs::read_to_string(path.with_extension("rs"))),
    }
}

#[test]
fn a_module_imports_from_those_above_it_and_never_through_the_root() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| `"))
        .take_while(|line| line.starts_with("| `"));
    let modules: Vec<&str> = rows
        .flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2))
        .collect();
    for (place, module) in modules.iter().enumerate() {
        let files = sources(&root.join("src").join(module));
        assert!(!files.is_empty(), "there is no module {module}");
        let code = files
            .iter()
            .flat_map(|file| file.lines().take_while(|line| *line != "mod tests {"));
        for line in
            code.filter(|line| !line.trim_start().starts_with("//") && !line.contains("$crate"))
        {
            for path in line.split("crate::").skip(1) {
                let owner = path
                    .split(|next: char| !next.is_alphanumeric())
                    .next()
                    .unwrap();
                assert!(modules[..=place].contains(&owner), "{module} has `{line}`");
            }
        }
    }
}
