//! What may import what: the order of modules that `docs/architecture.md` states, and some stricter rules.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The Rust files of a module, which is a folder or a single file.
fn files_of(module: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(module) {
        Ok(entries) => entries
            .flat_map(|entry| files_of(&entry.unwrap().path()))
            .collect(),
        Err(_) => Vec::from_iter(Some(module.with_extension("rs")).filter(|file| file.exists())),
    }
}

/// A file without its comments and its tests.
fn code_of(file: &Path) -> String {
    if file.ends_with("tests.rs") {
        return String::new();
    }
    let text = std::fs::read_to_string(file).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    let code =
        lines.filter(|line| !line.trim_start().starts_with("//") && !line.contains("$crate"));
    code.collect::<Vec<_>>().join("\n")
}

fn first_name(text: &str) -> &str {
    let mut names = text
        .trim_start()
        .split(|next: char| !next.is_alphanumeric() && next != '_');
    names.next().unwrap()
}

/// The name after each occurrence of the prefix, or the first name of each item of a list in braces.
fn names_after<'a>(prefix: &str, code: &'a str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix) {
        let rest = &code[at + prefix.len()..];
        match rest.strip_prefix('{') {
            _ if code[..at].ends_with("::") => {}
            Some(list) => names.extend(list.split('}').next().unwrap().split(',').map(first_name)),
            None => names.push(first_name(rest)),
        }
    }
    names
}

fn imports_of(module: &str) -> BTreeSet<String> {
    let files = files_of(&root().join("src").join(module));
    assert!(!files.is_empty(), "there is no module {module}");
    let mut imports = BTreeSet::new();
    for file in files {
        imports.extend(
            names_after("crate::", &code_of(&file))
                .into_iter()
                .map(str::to_owned),
        );
    }
    imports.remove(module);
    imports
}

fn modules_in_order() -> Vec<String> {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| `"))
        .take_while(|line| line.starts_with("| `"));
    let names = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    names.map(str::to_owned).collect()
}

#[test]
fn a_module_imports_from_those_above_it_and_never_through_the_root() {
    let modules = modules_in_order();
    for (place, module) in modules.iter().enumerate() {
        for import in imports_of(module) {
            assert!(
                modules[..place].contains(&import),
                "{module} imports {import}"
            );
        }
    }
}

#[test]
fn the_checker_imports_no_search() {
    const TRUSTED: [&str; 8] = [
        "error", "laws", "limits", "logic", "operator", "order", "program", "scheme",
    ];
    for import in imports_of("checker") {
        assert!(
            TRUSTED.contains(&import.as_str()),
            "the checker imports {import}"
        );
    }
}

/// `proof` has each one checked before it lets it out.
#[test]
fn no_search_makes_a_proof_by_itself() {
    for file in files_of(&root().join("src")) {
        let may_make_one = ["src/checker", "src/proof"]
            .iter()
            .any(|folder| file.starts_with(root().join(folder)));
        assert!(
            may_make_one || !code_of(&file).contains(" Proof {"),
            "{}",
            file.display()
        );
    }
}

/// The library and the binary are not compiled for `#[test]`, so such a test would never run.
#[test]
fn no_test_is_left_where_it_would_not_run() {
    for file in files_of(&root().join("src")) {
        let text = std::fs::read_to_string(&file).unwrap();
        let has_one = text
            .lines()
            .any(|line| matches!(line.trim(), "#[test]" | "#[cfg(test)]"));
        assert!(!has_one, "{}: use `internal_tests!`", file.display());
    }
}

/// For each file or folder directly inside the module, the others that it imports.
fn imports_among_the_parts_of(module: &str) -> BTreeMap<String, BTreeSet<String>> {
    let folder = root().join("src").join(module);
    let front = code_of(&folder.join("mod.rs"));
    let parts: Vec<&str> = names_after("mod ", &front);
    // A name that the module's front takes from a part belongs to that part.
    let owner_of = |name: &str| {
        let exports = |part: &&str| names_after(&format!("use {part}::"), &front).contains(&name);
        parts
            .iter()
            .copied()
            .find(|part| *part == name || exports(part))
    };

    let mut imports = BTreeMap::new();
    for part in &parts {
        let mut imported = BTreeSet::new();
        for file in files_of(&folder.join(part)) {
            let depth = file.strip_prefix(&folder).unwrap().iter().count()
                - usize::from(file.ends_with("mod.rs"));
            let code = code_of(&file);
            let mut names = names_after(&"super::".repeat(depth), &code);
            names.extend(names_after(&format!("crate::{module}::"), &code));
            imported.extend(names.into_iter().filter_map(owner_of).map(str::to_owned));
        }
        imported.remove(*part);
        imports.insert((*part).to_owned(), imported);
    }
    imports
}

#[test]
fn the_parts_of_cli_and_of_scheme_import_in_no_circle() {
    for module in ["cli", "scheme"] {
        let mut left = imports_among_the_parts_of(module);
        assert!(left.values().any(|imports| !imports.is_empty()));
        // Without a circle, some part always imports none of those that are left.
        while !left.is_empty() {
            let names: BTreeSet<String> = left.keys().cloned().collect();
            left.retain(|_, imports| !imports.is_disjoint(&names));
            assert!(
                left.len() < names.len(),
                "{module} has a circle among {left:#?}"
            );
        }
    }
}
