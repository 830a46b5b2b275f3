//! What another project's `Cargo.toml` may rely on.

use cargo_metadata::Package;

/// These are not for crates.io, but others build on them by path.
const UNPUBLISHED: [&str; 3] = ["stomprack-boards", "stomprack-emulator", "stomprack-vcv"];

/// Whether a member of the workspace is part of a release, and not only of its tests or its build.
pub fn is_released(package: &Package) -> bool {
    package.publish.is_none() || UNPUBLISHED.contains(&package.name.as_str())
}

#[test]
fn the_released_crates_keep_their_folders_and_features() {
    let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec();
    let metadata = metadata.unwrap();
    let mut facts = crate::Facts::new();
    for package in metadata
        .packages
        .iter()
        .filter(|package| is_released(package))
    {
        let name = &package.name;
        let manifest = package.manifest_path.strip_prefix(&metadata.workspace_root);
        let manifest = manifest.unwrap().as_str().replace('\\', "/");
        facts.insert(format!("{name} is {manifest}"));

        for target in &package.targets {
            if target.is_bin() || target.is_cdylib() || target.is_staticlib() {
                let kinds = target.crate_types.iter();
                facts.extend(kinds.map(|kind| format!("{name} builds {kind} {}", target.name)));
            }
        }
        for (feature, enabled) in &package.features {
            facts.insert(format!("{name} has feature {feature}"));
            for other in enabled {
                if package.features.contains_key(other) {
                    facts.insert(format!("{name} has feature {feature}, with {other}"));
                }
            }
        }
    }
    crate::check("crates", &facts);
}
