//! The manual keeps up with the product.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Folder;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The README first.
fn pages() -> Vec<(PathBuf, String)> {
    let parts = ["guide", "reference", "developer"].map(|part| root().join("docs").join(part));
    let docs = parts.iter().flat_map(|part| fs::read_dir(part).unwrap());
    let docs = docs.map(|entry| entry.unwrap().path());
    let paths = [root().join("README.md")].into_iter().chain(docs);
    let read = |path: PathBuf| (path.clone(), fs::read_to_string(path).unwrap());
    paths.filter(|path| path.is_file()).map(read).collect()
}

/// The arguments of each `stomprack` command that `page` shows on a line of its own.
fn commands(page: &str) -> impl Iterator<Item = Vec<String>> {
    let blocks = page.split("```").skip(1).step_by(2);
    blocks.flat_map(str::lines).filter_map(|line| {
        let words = shlex::split(line.trim_start_matches("$ "))?;
        let (program, arguments) = words.split_first()?;
        let arguments = arguments.iter().take_while(|word| *word != ">");
        matches!(&program[..], "stomprack" | "./run").then(|| arguments.cloned().collect())
    })
}

fn anchor(heading: &str) -> String {
    let is_kept = |letter: &char| letter.is_alphanumeric() || "-_ ".contains(*letter);
    let text = heading.trim_start_matches('#').trim().to_lowercase();
    let kept: String = text.chars().filter(is_kept).collect();
    kept.replace(' ', "-")
}

#[test]
fn every_command_that_it_shows_is_understood() {
    let (folder, mut count) = (Folder::new(), 0);
    for (_, page) in pages() {
        for words in commands(&page) {
            // Whatever comes before this flag is still checked.
            let words = words.iter().map(String::as_str).chain(["--help"]);
            folder.run(&Vec::from_iter(words));
            count += 1;
        }
    }
    assert!(count > 40, "only {count} commands were found");
}

#[test]
fn the_first_steps_work_from_an_empty_folder() {
    let (folder, page) = (
        Folder::new(),
        include_str!("../../docs/guide/getting-started.md"),
    );
    let section = page.split("\n## ").find(|it| it.starts_with("On a file"));
    commands(section.unwrap()).for_each(|words| {
        folder.run(&Vec::from_iter(words.iter().map(String::as_str)));
    });
    assert!(folder.read("lead.wav") == folder.read("mine.wav"));
}

#[test]
fn every_link_leads_somewhere() {
    for (path, page) in pages() {
        let links = page.split("](").skip(1);
        let links = links.filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => path.clone(),
                _ => path.with_file_name("").join(file),
            };
            assert!(target.exists(), "{}: {link}", path.display());
            if !section.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                let is_there = headings.any(|heading| anchor(heading) == section);
                assert!(is_there, "{}: {link}", path.display());
            }
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let pages = pages();
    for (path, _) in &pages[1..] {
        let link = format!("({})", path.strip_prefix(root()).unwrap().display());
        assert!(pages[0].1.contains(&link), "{link}");
    }
}
