//! Checks that a trait can be used and implemented as before, and that types keep their traits.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use rustdoc_types::{Enum, Function, Generics, Impl, Item, ItemEnum, Struct, Trait, Type};

use super::functions;
use super::paths::check_name;
use super::syntax::{Syntax, angled, bounded};

/// Rustdoc lists these, but stable Rust cannot rely on them.
const UNUSABLE: [&str; 5] = [
    "Drop",
    "Freeze",
    "StructuralPartialEq",
    "TrivialClone",
    "UnsafeUnpin",
];

/// The program has one name, `Auto`, for all of these.
const AUTO: [&str; 5] = [
    "Send",
    "Sync",
    "Unpin",
    "std::panic::RefUnwindSafe",
    "std::panic::UnwindSafe",
];

pub fn definition(syntax: &Syntax, path: &str, definition: &Trait) -> Result<Vec<String>> {
    let index = &syntax.library.index;
    let members: Vec<_> = definition.items.iter().map(|id| &index[id]).collect();
    let required: Vec<_> = members
        .iter()
        .copied()
        .filter(|member| is_required(member))
        .collect();

    let mut lines = Vec::new();
    // A trait with no members only names its supertraits, and all that have those have it.
    if !members.is_empty() {
        lines.push(implement(syntax, path, definition, &members)?);
    }
    // A second implementation leaves out each default, so that none can be taken away.
    if required.len() < members.len() {
        lines.push(implement(syntax, path, definition, &required)?);
    }

    let mut parameters = syntax.parameters(&[&definition.generics])?;
    let applied = format!("{path}{}", angled(&parameters.names));
    let name = check_name(path);
    let has_types = members
        .iter()
        .any(|member| matches!(member.inner, ItemEnum::AssocType { .. }));
    if definition.is_dyn_compatible && !has_types {
        let generics = parameters.declaration();
        lines.push(format!(
            "fn {name}_as_dyn{generics}(a: &dyn {applied}) {{}}"
        ));
    }
    if !definition.bounds.is_empty() {
        let bounds = syntax.with_self("This").bounds(&definition.bounds)?;
        parameters.declared.push(format!("This: {applied}"));
        let generics = parameters.declaration();
        lines.push(format!(
            "fn {name}_implies{generics}(a: This) -> impl Sized + {bounds} {{ a }}"
        ));
    }
    Ok(lines)
}

fn is_required(member: &Item) -> bool {
    match &member.inner {
        ItemEnum::Function(function) => !function.has_body,
        ItemEnum::AssocConst { value, .. } => value.is_none(),
        _ => true,
    }
}

/// An implementation with these members, for a type that is assumed to have the supertraits.
fn implement(syntax: &Syntax, path: &str, definition: &Trait, members: &[&Item]) -> Result<String> {
    let mut parameters = syntax.parameters(&[&definition.generics])?;
    let applied = format!("{path}{}", angled(&parameters.names));
    // With a parameter in the type, the compiler takes its `where` clause on trust.
    let mut held = vec!["Unknown".to_owned()];
    parameters.declared.push("Unknown".into());
    if !definition.bounds.is_empty() {
        parameters
            .predicates
            .push(format!("Self: {}", syntax.bounds(&definition.bounds)?));
    }

    let mut body = String::new();
    for member in members {
        let name = member.name.as_deref().unwrap_or_default();
        body += &match &member.inner {
            ItemEnum::Function(function) => method(syntax, name, function)?,
            ItemEnum::AssocConst { type_, .. } => {
                format!("    const {name}: {} = loop {{}};\n", syntax.ty(type_)?)
            }
            ItemEnum::AssocType { bounds, .. } => {
                let parameter = format!("Its{name}");
                parameters
                    .declared
                    .push(bounded(&parameter, &syntax.bounds(bounds)?));
                held.push(parameter.clone());
                format!("    type {name} = {parameter};\n")
            }
            _ => continue,
        };
    }
    Ok(format!(
        "const _: () = {{ struct Own<T>(T); {}impl{} {applied} for Own<({},)>{} {{\n{body}}} }};",
        if definition.is_unsafe { "unsafe " } else { "" },
        parameters.declaration(),
        held.join(", "),
        parameters.where_clause(),
    ))
}

fn method(syntax: &Syntax, name: &str, function: &Function) -> Result<String> {
    let parameters = syntax.parameters(&[&function.generics])?;
    let mut inputs = Vec::new();
    for (name, ty) in &function.sig.inputs {
        let name = if name == "self" { "self" } else { "_" };
        inputs.push(format!("{name}: {}", syntax.ty(ty)?));
    }
    Ok(format!(
        "    {}fn {name}{}({}){}{} {{ loop {{}} }}\n",
        functions::qualifiers(function),
        parameters.declaration(),
        inputs.join(", "),
        syntax.output(function.sig.output.as_ref())?,
        parameters.where_clause(),
    ))
}

/// One line for each type, with all the traits that it has under the same conditions.
pub fn implementations(syntax: &Syntax) -> Result<Vec<String>> {
    let mut groups = BTreeMap::<_, BTreeSet<String>>::new();
    for item in syntax.library.index.values() {
        let ItemEnum::Impl(block) = &item.inner else {
            continue;
        };
        let Some(implemented) = &block.trait_ else {
            continue;
        };
        if block.is_negative
            || block.blanket_impl.is_some()
            || UNUSABLE.contains(&&*implemented.path)
        {
            continue;
        }
        let syntax = syntax.with_elided("'s");
        // What another crate cannot name, it cannot rely on.
        let (Ok(owner), Ok(_)) = (syntax.ty(&block.for_), syntax.path(implemented, Vec::new()))
        else {
            continue;
        };
        let syntax = syntax.with_self(&owner);
        let mut parameters = syntax
            .parameters(&[&generics_of(&syntax, block)])
            .context(owner.clone())?;
        parameters.declared.push("'s".into());
        let bound = syntax.path(implemented, associated_types(&syntax, block)?)?;
        groups.entry((owner, parameters)).or_default().insert(bound);
    }

    let mut lines = Vec::new();
    for ((owner, parameters), mut bounds) in groups {
        if AUTO.iter().all(|name| bounds.contains(*name)) {
            bounds.retain(|name| !AUTO.contains(&name.as_str()));
            bounds.insert("Auto".into());
        }
        let bounds = Vec::from_iter(bounds).join(" + ");
        lines.push(parameters.scope(&format!(
            "fn has{}(a: &'s {owner}) -> &'s (impl {bounds} + ?Sized){} {{ a }}",
            parameters.declaration(),
            parameters.where_clause(),
        )));
    }
    Ok(lines)
}

/// For `Send` and its like, rustdoc leaves out the bounds that the type itself sets.
fn generics_of(syntax: &Syntax, block: &Impl) -> Generics {
    let mut generics = block.generics.clone();
    if block.is_synthetic
        && let Type::ResolvedPath(path) = &block.for_
        && let ItemEnum::Struct(Struct { generics: own, .. })
        | ItemEnum::Enum(Enum { generics: own, .. }) = &syntax.library.index[&path.id].inner
    {
        generics.params = own.params.clone();
        generics
            .where_predicates
            .extend(own.where_predicates.clone());
    }
    generics
}

/// Such as `Item = u8`.
fn associated_types(syntax: &Syntax, block: &Impl) -> Result<Vec<String>> {
    let mut types = Vec::new();
    for member in block
        .items
        .iter()
        .filter_map(|id| syntax.library.index.get(id))
    {
        if let (
            Some(name),
            ItemEnum::AssocType {
                type_: Some(ty), ..
            },
        ) = (&member.name, &member.inner)
            && let Ok(ty) = syntax.ty(ty)
        {
            types.push(format!("{name} = {ty}"));
        }
    }
    Ok(types)
}
