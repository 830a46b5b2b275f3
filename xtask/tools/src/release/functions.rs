//! Checks a function by calling it from another that has the released signature.

use anyhow::{Context, Result};
use rustdoc_types::{Function, Generics, Id, ItemEnum, Type};

use super::paths::check_name;
use super::syntax::{Syntax, angled};

/// The methods and constants in those of a type's `impl` blocks that are of no trait.
pub fn members(syntax: &Syntax, path: &str, blocks: &[Id]) -> Result<Vec<String>> {
    let index = &syntax.library.index;
    let mut lines = Vec::new();
    for id in blocks {
        let ItemEnum::Impl(block) = &index[id].inner else {
            continue;
        };
        if block.trait_.is_some() {
            continue;
        }
        // `impl Reader<'_>` has a lifetime with no name, and a free function must give it one.
        let owner = syntax.with_elided("'own").ty(&block.for_)?;
        let syntax = syntax.with_self(&owner);
        for member in block.items.iter().map(|id| &index[id]) {
            let name = member.name.as_deref().unwrap_or_default();
            let path = format!("{path}::{name}");
            let callee = format!("<{owner}>::{name}");
            let line = match &member.inner {
                ItemEnum::Function(function) => {
                    call(&syntax, &path, &callee, &[&block.generics], function)
                }
                ItemEnum::AssocConst { type_, .. } => {
                    constant(&syntax, &path, &callee, &block.generics, type_)
                }
                _ => continue,
            };
            lines.push(line.context(path)?);
        }
    }
    Ok(lines)
}

/// `outer` holds the generics of the `impl` or trait that `function` is in.
pub fn call(
    syntax: &Syntax,
    path: &str,
    callee: &str,
    outer: &[&Generics],
    function: &Function,
) -> Result<String> {
    let mut parameters = syntax.parameters(&[outer, &[&function.generics]].concat())?;
    if syntax.self_type.contains("'own") {
        parameters.declared.push("'own".into());
    }

    let mut output = syntax.clone();
    let mut inputs = Vec::new();
    let mut arguments = Vec::new();
    for ((name, ty), argument) in function
        .sig
        .inputs
        .iter()
        .zip(('a'..='z').map(String::from))
    {
        let mut input = syntax.clone();
        // A method's result borrows from `self`, which a free function must spell out.
        if let ("self", Type::BorrowedRef { lifetime, .. }) = (name.as_str(), ty) {
            output.elided = lifetime.as_deref().unwrap_or("'s");
            let result = function.sig.output.as_ref();
            if lifetime.is_none() && output.output(result)? != syntax.output(result)? {
                parameters.declared.push("'s".into());
                input.elided = "'s";
            }
        }
        inputs.push(format!("{argument}: {}", input.ty(ty)?));
        arguments.push(argument);
    }

    // Callers may name the generic arguments, so their number and order count.
    let mut named = syntax.parameters(&[&function.generics])?.names;
    named.retain(|name| !name.starts_with('\''));
    let turbofish = if named.is_empty() { "" } else { "::" };
    let mut body = format!(
        "{callee}{turbofish}{}({})",
        angled(&named),
        arguments.join(", ")
    );
    if function.header.is_async {
        body += ".await";
    }
    let check = format!(
        "{}fn {}{}({}){}{} {{ {body} }}",
        qualifiers(function),
        check_name(path),
        parameters.declaration(),
        inputs.join(", "),
        output.output(function.sig.output.as_ref())?,
        parameters.where_clause(),
    );
    if parameters.has_stand_ins() {
        return Ok(parameters.scope(&check));
    }
    Ok(check)
}

pub fn constant(
    syntax: &Syntax,
    path: &str,
    value: &str,
    outer: &Generics,
    ty: &Type,
) -> Result<String> {
    let mut parameters = syntax.parameters(&[outer])?;
    if syntax.self_type.contains("'own") {
        parameters.declared.push("'own".into());
    }
    Ok(format!(
        "const fn {}{}() -> {}{} {{ {value} }}",
        check_name(path),
        parameters.declaration(),
        syntax.with_elided("'static").ty(ty)?,
        parameters.where_clause(),
    ))
}

pub fn qualifiers(function: &Function) -> String {
    let header = &function.header;
    let words = [
        (header.is_const, "const "),
        (header.is_async, "async "),
        (header.is_unsafe, "unsafe "),
    ];
    let used = words.into_iter().filter(|(is_used, _)| *is_used);
    used.map(|(_, word)| word).collect()
}
