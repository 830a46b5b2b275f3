//! Writes rustdoc's types, bounds and generics as Rust that compiles in another crate.

use anyhow::{Context, Result, bail};
use rustdoc_types::{
    AssocItemConstraintKind, Crate, FunctionPointer, GenericArg, GenericArgs, GenericBound,
    GenericParamDef, GenericParamDefKind, Generics, Id, ItemEnum, Path, PreciseCapturingArg, Term,
    TraitBoundModifier, Type, WherePredicate,
};

use super::paths::Paths;

#[derive(Clone)]
pub struct Syntax<'a> {
    pub library: &'a Crate,
    paths: &'a Paths,
    /// What `Self` is written as.
    pub self_type: String,
    /// What a lifetime that was left out is written as.
    pub elided: &'a str,
}

/// Generic parameters, in the forms that a check needs.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parameters {
    /// With their bounds.
    pub declared: Vec<String>,
    pub names: Vec<String>,
    pub predicates: Vec<String>,
    /// A `type` item in place of each parameter whose bound no other crate can name.
    stand_ins: String,
}

impl Parameters {
    /// `item`, in a scope of its own that has the stand-ins.
    pub fn scope(&self, item: &str) -> String {
        format!("const _: () = {{ {}{item} }};", self.stand_ins)
    }

    pub fn has_stand_ins(&self) -> bool {
        !self.stand_ins.is_empty()
    }

    pub fn declaration(&self) -> String {
        let mut declared = self.declared.clone();
        declared.sort_by_key(|parameter| !parameter.starts_with('\''));
        angled(&declared)
    }

    pub fn where_clause(&self) -> String {
        if self.predicates.is_empty() {
            return String::new();
        }
        format!(" where {}", self.predicates.join(", "))
    }
}

/// `<A, B>`, or nothing for an empty list.
pub fn angled(list: &[String]) -> String {
    if list.is_empty() {
        return String::new();
    }
    format!("<{}>", list.join(", "))
}

impl<'a> Syntax<'a> {
    pub fn new(library: &'a Crate, paths: &'a Paths) -> Self {
        Self {
            library,
            paths,
            self_type: "Self".into(),
            elided: "'_",
        }
    }

    pub fn with_self(&self, self_type: &str) -> Self {
        Self {
            self_type: self_type.into(),
            ..self.clone()
        }
    }

    pub fn with_elided(&self, elided: &'a str) -> Self {
        Self {
            elided,
            ..self.clone()
        }
    }

    pub fn public_path(&self, id: Id) -> Option<String> {
        self.paths.find(self.library.paths.get(&id)?)
    }

    pub fn ty(&self, ty: &Type) -> Result<String> {
        Ok(match ty {
            Type::ResolvedPath(path) => self.path(path, Vec::new())?,
            Type::Generic(name) if name == "Self" => self.self_type.clone(),
            Type::Primitive(name) if name == "never" => "!".into(),
            Type::Generic(name) | Type::Primitive(name) => name.clone(),
            Type::Tuple(members) if members.len() == 1 => format!("({},)", self.types(members)?),
            Type::Tuple(members) => format!("({})", self.types(members)?),
            Type::Slice(element) => format!("[{}]", self.ty(element)?),
            Type::Array { type_, len } => format!("[{}; {len}]", self.ty(type_)?),
            Type::ImplTrait(bounds) => format!("impl {}", self.bounds(bounds)?),
            Type::FunctionPointer(pointer) => self.function_pointer(pointer)?,
            Type::DynTrait(object) => {
                let mut bounds = Vec::new();
                for bound in &object.traits {
                    let path = self.path(&bound.trait_, Vec::new())?;
                    bounds.push(binder(&bound.generic_params) + &path);
                }
                bounds.extend(object.lifetime.iter().map(|name| self.lifetime(name)));
                format!("dyn {}", bounds.join(" + "))
            }
            Type::RawPointer { is_mutable, type_ } => {
                let access = if *is_mutable { "mut" } else { "const" };
                format!("*{access} {}", self.pointee(type_)?)
            }
            Type::BorrowedRef {
                lifetime,
                is_mutable,
                type_,
            } => {
                let lifetime = self.lifetime(lifetime.as_deref().unwrap_or("'_")) + " ";
                let lifetime = lifetime.trim_start_matches("'_ ");
                let access = if *is_mutable { "mut " } else { "" };
                format!("&{lifetime}{access}{}", self.pointee(type_)?)
            }
            Type::QualifiedPath {
                name,
                args,
                self_type,
                trait_,
            } => {
                let owner = self.ty(self_type)?;
                let arguments = self.arguments(args.as_deref(), Vec::new())?;
                match trait_ {
                    Some(path)
                        if !path.path.is_empty() || owner != "Self" && owner.contains("::") =>
                    {
                        format!(
                            "<{owner} as {}>::{name}{arguments}",
                            self.path(path, Vec::new())?
                        )
                    }
                    _ => format!("{owner}::{name}{arguments}"),
                }
            }
            Type::Infer | Type::Pat { .. } => bail!("{ty:?} has no place in a signature"),
        })
    }

    fn types(&self, types: &[Type]) -> Result<String> {
        let written: Result<Vec<_>> = types.iter().map(|ty| self.ty(ty)).collect();
        Ok(written?.join(", "))
    }

    fn pointee(&self, ty: &Type) -> Result<String> {
        let written = self.ty(ty)?;
        if matches!(ty, Type::DynTrait(_) | Type::ImplTrait(_)) && written.contains('+') {
            return Ok(format!("({written})"));
        }
        Ok(written)
    }

    fn lifetime(&self, name: &str) -> String {
        if name == "'_" { self.elided } else { name }.into()
    }

    fn function_pointer(&self, pointer: &FunctionPointer) -> Result<String> {
        let inputs: Vec<_> = pointer
            .sig
            .inputs
            .iter()
            .map(|(_, ty)| ty.clone())
            .collect();
        let safety = if pointer.header.is_unsafe {
            "unsafe "
        } else {
            ""
        };
        let signature = self.signature(&inputs, pointer.sig.output.as_ref())?;
        Ok(format!(
            "{}{safety}fn{signature}",
            binder(&pointer.generic_params)
        ))
    }

    /// What follows `fn` or `Fn` in a type. It has elided lifetimes of its own.
    fn signature(&self, inputs: &[Type], output: Option<&Type>) -> Result<String> {
        let inner = self.with_elided("'_");
        Ok(format!(
            "({}){}",
            inner.types(inputs)?,
            inner.output(output)?
        ))
    }

    pub fn output(&self, output: Option<&Type>) -> Result<String> {
        match output {
            Some(ty) => Ok(format!(" -> {}", self.ty(ty)?)),
            None => Ok(String::new()),
        }
    }

    /// `more` goes after the path's own generic arguments.
    pub fn path(&self, path: &Path, more: Vec<String>) -> Result<String> {
        let public = self.public_path(path.id);
        let public = public.with_context(|| format!("no other crate can name {}", path.path))?;
        Ok(public + &self.arguments(path.args.as_deref(), more)?)
    }

    fn arguments(&self, arguments: Option<&GenericArgs>, more: Vec<String>) -> Result<String> {
        let mut list = Vec::new();
        match arguments {
            Some(GenericArgs::Parenthesized { inputs, output }) => {
                return self.signature(inputs, output.as_ref());
            }
            Some(GenericArgs::AngleBracketed { args, constraints }) => {
                for argument in args {
                    list.push(match argument {
                        GenericArg::Lifetime(name) => self.lifetime(name),
                        GenericArg::Type(ty) => self.ty(ty)?,
                        GenericArg::Const(constant) => self.constant(&constant.expr),
                        GenericArg::Infer => "_".into(),
                    });
                }
                for constraint in constraints {
                    let rule = match &constraint.binding {
                        AssocItemConstraintKind::Equality(Term::Type(ty)) => {
                            format!(" = {}", self.ty(ty)?)
                        }
                        AssocItemConstraintKind::Equality(term) => bail!("{term:?} is unstable"),
                        AssocItemConstraintKind::Constraint(bounds) => {
                            format!(": {}", self.bounds(bounds)?)
                        }
                    };
                    list.push(constraint.name.clone() + &rule);
                }
            }
            Some(GenericArgs::ReturnTypeNotation) | None => {}
        }
        list.extend(more);
        Ok(angled(&list))
    }

    /// The value of `expression` if it names a public constant, which is not in the program's scope.
    fn constant(&self, expression: &str) -> String {
        for item in self.library.index.values() {
            if item.name.as_deref() == Some(expression)
                && let ItemEnum::Constant { const_, .. } = &item.inner
            {
                return const_.value.as_ref().unwrap_or(&const_.expr).clone();
            }
        }
        expression.into()
    }

    pub fn bounds(&self, bounds: &[GenericBound]) -> Result<String> {
        let mut list = Vec::new();
        for bound in bounds {
            list.push(match bound {
                GenericBound::TraitBound {
                    trait_,
                    generic_params,
                    modifier,
                } => {
                    let maybe = if *modifier == TraitBoundModifier::Maybe {
                        "?"
                    } else {
                        ""
                    };
                    let path = self.path(trait_, Vec::new())?;
                    format!("{}{maybe}{path}", binder(generic_params))
                }
                GenericBound::Outlives(name) => self.lifetime(name),
                GenericBound::Use(captured) => {
                    let names = captured.iter().map(|argument| match argument {
                        PreciseCapturingArg::Lifetime(name) => self.lifetime(name),
                        PreciseCapturingArg::Param(name) => name.clone(),
                    });
                    format!("use<{}>", names.collect::<Vec<_>>().join(", "))
                }
            });
        }
        Ok(list.join(" + "))
    }

    /// The parameters of nested items, such as an `impl` and its method, as those of one function.
    pub fn parameters(&self, nested: &[&Generics]) -> Result<Parameters> {
        let mut parameters = Parameters::default();
        for GenericParamDef { name, kind } in nested.iter().flat_map(|generics| &generics.params) {
            if let GenericParamDefKind::Type { bounds, .. } = kind
                && bounds.iter().any(|bound| self.is_unnameable(bound))
            {
                // Rustdoc does not say who has such a trait. The only one is SysEx's `Field`.
                parameters.stand_ins += &format!("type {name} = u8; ");
                parameters.names.push(name.clone());
                continue;
            }
            let declared = match kind {
                // `impl Trait` in an argument.
                GenericParamDefKind::Type {
                    is_synthetic: true, ..
                } => continue,
                GenericParamDefKind::Type { bounds, .. } => bounded(name, &self.bounds(bounds)?),
                GenericParamDefKind::Lifetime { outlives } => bounded(name, &outlives.join(" + ")),
                GenericParamDefKind::Const { type_, .. } => {
                    format!("const {name}: {}", self.ty(type_)?)
                }
            };
            parameters.declared.push(declared);
            parameters.names.push(name.clone());
        }
        for predicate in nested
            .iter()
            .flat_map(|generics| &generics.where_predicates)
        {
            parameters.predicates.push(match predicate {
                WherePredicate::BoundPredicate {
                    type_,
                    bounds,
                    generic_params,
                } => {
                    let binder = binder(generic_params);
                    format!("{binder}{}: {}", self.ty(type_)?, self.bounds(bounds)?)
                }
                WherePredicate::LifetimePredicate { lifetime, outlives } => {
                    bounded(lifetime, &outlives.join(" + "))
                }
                WherePredicate::EqPredicate { .. } => bail!("{predicate:?} is unstable"),
            });
        }
        Ok(parameters)
    }

    fn is_unnameable(&self, bound: &GenericBound) -> bool {
        matches!(bound, GenericBound::TraitBound { trait_, .. } if self.public_path(trait_.id).is_none())
    }
}

pub fn bounded(name: &str, bounds: &str) -> String {
    if bounds.is_empty() {
        return name.into();
    }
    format!("{name}: {bounds}")
}

/// `for<'a> `, or nothing.
fn binder(lifetimes: &[GenericParamDef]) -> String {
    if lifetimes.is_empty() {
        return String::new();
    }
    let names: Vec<_> = lifetimes
        .iter()
        .map(|lifetime| lifetime.name.clone())
        .collect();
    format!("for{} ", angled(&names))
}
