//! Checks structs and enums by taking them apart, in full wherever the release allows it.

use anyhow::Result;
use rustdoc_types::{
    Attribute, Enum, Generics, Id, Item, ItemEnum, Struct, StructKind, TypeAlias, VariantKind,
};

use super::paths::check_name;
use super::syntax::{Syntax, angled};

pub fn alias(syntax: &Syntax, path: &str, alias: &TypeAlias) -> Result<String> {
    inspect(
        syntax,
        path,
        &alias.generics,
        &format!("is::<{}>(a)", syntax.ty(&alias.type_)?),
    )
}

pub fn fields(syntax: &Syntax, path: &str, item: &Item, shape: &Struct) -> Result<Option<String>> {
    let layout = match &shape.kind {
        StructKind::Unit => VariantKind::Plain,
        StructKind::Tuple(fields) => VariantKind::Tuple(fields.clone()),
        StructKind::Plain {
            fields,
            has_stripped_fields,
        } => VariantKind::Struct {
            fields: fields.clone(),
            has_stripped_fields: *has_stripped_fields,
        },
    };
    let syntax = syntax.with_self(&applied(syntax, path, &shape.generics)?);
    let arm = arm(&syntax, path, item, &layout)?;
    // With no public field, the type is checked by its methods and its traits.
    if arm.ends_with("{ .. } => {}") {
        return Ok(None);
    }
    inspect(
        &syntax,
        path,
        &shape.generics,
        &format!("match a {{ {arm} }}"),
    )
    .map(Some)
}

pub fn variants(syntax: &Syntax, path: &str, item: &Item, shape: &Enum) -> Result<Vec<String>> {
    let syntax = syntax.with_self(&applied(syntax, path, &shape.generics)?);
    let mut arms = Vec::new();
    let mut numbers = Vec::new();
    let mut number = 0_i128;
    for item in shape.variants.iter().map(|id| &syntax.library.index[id]) {
        let (Some(name), ItemEnum::Variant(variant)) = (&item.name, &item.inner) else {
            continue;
        };
        arms.push(arm(&syntax, &format!("E::{name}"), item, &variant.kind)?);
        if let Some(discriminant) = &variant.discriminant {
            number = discriminant.value.parse()?;
        }
        if variant.kind == VariantKind::Plain {
            numbers.push(format!("{name} = {number}"));
        }
        number += 1;
    }

    let mut lines = Vec::new();
    // Only an enum with no fields can be cast to a number.
    if numbers.len() == arms.len() {
        lines.push(format!("numbered!({path}: {});", numbers.join(", ")));
    }
    if shape.has_stripped_variants || may_grow(item) {
        arms.push("_ => {}".into());
    }
    let body = format!("use {path} as E; match a {{ {} }}", arms.join(" "));
    lines.push(inspect(&syntax, path, &shape.generics, &body)?);
    Ok(lines)
}

fn may_grow(item: &Item) -> bool {
    item.attrs.contains(&Attribute::NonExhaustive)
}

/// The type with its own parameters as its arguments.
fn applied(syntax: &Syntax, path: &str, generics: &Generics) -> Result<String> {
    Ok(format!(
        "{path}{}",
        angled(&syntax.parameters(&[generics])?.names)
    ))
}

/// A function in which `a` refers to a value of the type.
fn inspect(syntax: &Syntax, path: &str, generics: &Generics, body: &str) -> Result<String> {
    let parameters = syntax.parameters(&[generics])?;
    Ok(format!(
        "fn {}{}(a: &{}){} {{ {body} }}",
        check_name(path),
        parameters.declaration(),
        applied(syntax, path, generics)?,
        parameters.where_clause(),
    ))
}

/// An arm of a `match` that binds each public field, and states its type.
fn arm(syntax: &Syntax, path: &str, item: &Item, layout: &VariantKind) -> Result<String> {
    let (fields, has_private): (Vec<Id>, bool) = match layout {
        VariantKind::Plain => (Vec::new(), false),
        VariantKind::Tuple(fields) => (
            fields.iter().flatten().copied().collect(),
            fields.contains(&None),
        ),
        VariantKind::Struct {
            fields,
            has_stripped_fields,
        } => (fields.clone(), *has_stripped_fields),
    };
    let is_partial = has_private || may_grow(item);
    let is_positional = matches!(layout, VariantKind::Tuple(_)) && !is_partial;

    let mut bindings = Vec::new();
    let mut types = String::new();
    for field in fields.iter().map(|id| &syntax.library.index[id]) {
        let (Some(name), ItemEnum::StructField(ty)) = (&field.name, &field.inner) else {
            continue;
        };
        let is_numbered = name.parse::<usize>().is_ok();
        let variable = if is_numbered {
            format!("f{name}")
        } else {
            name.clone()
        };
        types += &format!(" is::<{}>({variable});", syntax.ty(ty)?);
        if is_numbered && !is_positional {
            bindings.push(format!("{name}: {variable}"));
        } else {
            bindings.push(variable);
        }
    }
    if is_partial {
        bindings.push("..".into());
    }

    let pattern = if is_positional {
        format!("{path}({})", bindings.join(", "))
    } else if *layout == VariantKind::Plain && !is_partial {
        path.into()
    } else {
        format!("{path} {{ {} }}", bindings.join(", "))
    };
    if !types.is_empty() {
        types += " ";
    }
    Ok(format!("{pattern} => {{{types}}}"))
}
