//! Links and pictures.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use super::pages::{Page, files_under, root};

/// Pictures stay in the repository's history for good, and go into every archive.
const MAX_PICTURE_BYTES: usize = 320_000;

struct Link {
    label: String,
    file: PathBuf,
    section: Option<String>,
    is_picture: bool,
}

/// The links that stay within the repository. Each one's file must exist.
fn links(page: &Page) -> Vec<Link> {
    let mut links = Vec::new();
    for (middle, _) in page.prose.match_indices("](") {
        let (before, label) = page.prose[..middle].rsplit_once('[').unwrap();
        let (target, _) = page.prose[middle + 2..].split_once(')').unwrap();
        if target.contains("://") {
            continue;
        }
        let (file, section) = match target.split_once('#') {
            Some((file, section)) => (file, Some(section.to_owned())),
            None => (target, None),
        };
        let mut path = page.path.clone();
        if !file.is_empty() {
            path.set_file_name(file);
        }
        assert!(path.exists(), "{}: there is no {target}", page.name());
        links.push(Link {
            label: label.into(),
            file: path.canonicalize().unwrap(),
            section,
            is_picture: before.ends_with('!'),
        });
    }
    links
}

/// The name by which GitHub links to a heading.
fn anchor(heading: &str) -> String {
    let mut text = heading.trim_start_matches('#').trim().to_lowercase();
    text.retain(|letter| letter.is_alphanumeric() || "-_ ".contains(letter));
    text.replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut checked = 0;
    for page in Page::all() {
        for link in links(&page) {
            let Some(section) = link.section else {
                continue;
            };
            let target = Page::read(&link.file);
            let mut headings = target.prose.lines().filter(|line| line.starts_with('#'));
            assert!(
                headings.any(|heading| anchor(heading) == section),
                "{}: {} has no #{section}",
                page.name(),
                link.file.display()
            );
            checked += 1;
        }
    }
    assert!(checked > 100, "only {checked} links name a heading");
}

#[test]
fn the_index_lists_every_page() {
    let index = Page::read(&root().join("docs/README.md"));
    let listed: Vec<_> = links(&index).into_iter().map(|link| link.file).collect();
    for page in Page::all() {
        let is_listed = listed.contains(&page.path.canonicalize().unwrap());
        assert!(
            is_listed || page.path.ends_with("README.md"),
            "docs/README.md lacks {}",
            page.name()
        );
    }
}

#[test]
fn every_picture_is_shown_described_whole_and_small() {
    let mut shown = BTreeSet::new();
    for page in Page::all() {
        for link in links(&page).into_iter().filter(|link| link.is_picture) {
            assert!(!link.label.is_empty(), "{}: no description", page.name());
            shown.insert(link.file);
        }
    }
    let folder = root().join("docs/images").canonicalize().unwrap();
    assert_eq!(shown, BTreeSet::from_iter(files_under(&folder)));

    for path in shown {
        let bytes = fs::read(&path).unwrap();
        let is_whole = match path.extension().unwrap().to_str() {
            Some("png") => {
                bytes.starts_with(b"\x89PNG") && bytes.ends_with(b"IEND\xAE\x42\x60\x82")
            }
            Some("svg") => bytes.trim_ascii_end().ends_with(b"</svg>"),
            _ => false,
        };
        assert!(is_whole, "{path:?} is no whole PNG or SVG");
        assert!(bytes.len() <= MAX_PICTURE_BYTES, "{path:?} is too large");
    }
}
