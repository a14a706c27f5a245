//! Each folder of `src` uses only those that `lib.rs` declares before it.

use std::path::Path;

use crate::support::project;

fn sources(folder: &Path) -> String {
    let read = |path: &Path| if path.is_dir() { sources(path) } else { std::fs::read_to_string(path).unwrap() };
    std::fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn folders_use_only_those_above_them() {
    let root = std::fs::read_to_string(project("src/lib.rs")).unwrap();
    let order: Vec<&str> = root
        .lines()
        .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    assert_eq!(order.len(), 13);
    for (place, folder) in order.iter().enumerate() {
        let text = sources(&project(&format!("src/{folder}")));
        for after in text.split("crate::").skip(1) {
            let used = after
                .strip_prefix('{')
                .map_or(after.split(|c: char| !c.is_alphanumeric() && c != '_').next(), |list| list.split('}').next());
            assert!(used.unwrap().split(", ").all(|name| order[..=place].contains(&name)), "{folder} uses {used:?}");
        }
    }
}
