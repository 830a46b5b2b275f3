//! TOML as people type it: keys match in any case, and every fault has its line.

use std::fmt::Display;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use crate::text::{escaped, same_name, unknown};
use crate::{Error, Result};

/// A parsed word or sign takes up to hundreds of bytes, so they are counted first.
const MAX_TOKENS: usize = 2_000_000;
/// Far below the parser's own limits, which allow 80 dotted keys at each of 80 levels.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Copy)]
struct Source<'a> {
    path: &'a Path,
    text: &'a str,
}

impl Source<'_> {
    fn fault(self, offset: usize, cause: impl Display) -> Error {
        let breaks = self.text.bytes().take(offset).filter(|byte| *byte == b'\n');
        Error::new(self.path, cause).at(format_args!("line {}", breaks.count() + 1))
    }

    /// Refuses what would take too much memory or stack to parse.
    fn check_size(self) -> Result<()> {
        let (mut brackets, mut dots) = (0_usize, 0);
        for (count, token) in toml_parser::Source::new(self.text).lex().enumerate() {
            match token.kind() {
                TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => brackets += 1,
                TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                    brackets = brackets.saturating_sub(1);
                }
                TokenKind::Dot => dots += 1,
                TokenKind::Comma | TokenKind::Newline => dots = 0,
                _ => {}
            }
            let cause = if count > MAX_TOKENS {
                format!("is over the limit of {MAX_TOKENS} words and signs")
            } else if brackets + dots > MAX_DEPTH {
                format!("is nested over the limit of {MAX_DEPTH} levels")
            } else {
                continue;
            };
            return Err(self.fault(token.span().start(), cause));
        }
        Ok(())
    }

    /// What is likely wrong with a line that is not TOML.
    fn advice(self, offset: usize) -> &'static str {
        let before = self.text.get(..offset).unwrap_or_default();
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = self.text[start..].lines().next().unwrap_or_default();
        let value = line.split_once('=').map_or("", |(_, value)| value.trim());
        if line.trim_start().starts_with("```") {
            "; remove the lines of ``` that were copied with the text"
        } else if line.contains(['“', '”', '„', '‘', '’']) && !value.starts_with(['"', '\''])
        {
            "; use straight quotes"
        } else if line.contains('\u{A0}') {
            "; this line has a no-break space, so type it again"
        } else if value.starts_with('"') && value.contains('\\') {
            "; write a path with / or in single quotes"
        } else if !value.is_empty() && !value.starts_with(['"', '\'', '[', '{']) {
            "; put quotes around a word, or a number with a unit or a decimal comma"
        } else {
            ""
        }
    }
}

/// A parsed file.
pub struct Document<'a> {
    source: Source<'a>,
    root: Spanned<DeTable<'a>>,
}

impl<'a> Document<'a> {
    /// Parses `text`, which [`decode`](crate::text::decode) gave. `path` is for the errors.
    pub fn parse(path: &'a Path, text: &'a str) -> Result<Self> {
        let source = Source { path, text };
        source.check_size()?;
        let root = DeTable::parse(text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            source.fault(offset, error.message().to_owned() + source.advice(offset))
        })?;
        Ok(Self { source, root })
    }

    /// The keys at the top.
    pub fn root(&self) -> Table<'_> {
        Table::new(self.source, 0, self.root.get_ref())
    }
}

/// Whether `path` is a TOML file of at most `limit` bytes, with `key` at its top.
pub fn has_key(path: &Path, limit: u64, key: &str) -> bool {
    let find = |text: &str| Ok(Document::parse(path, text)?.root().get(key).is_some());
    matches!(crate::text::read(path, limit, find), Ok((true, _)))
}

/// Keys and their values, in the order of the file.
pub struct Table<'a> {
    source: Source<'a>,
    start: usize,
    values: Vec<Value<'a>>,
}

impl<'a> Table<'a> {
    fn new(source: Source<'a>, start: usize, table: &'a DeTable<'a>) -> Self {
        let mut values = Vec::new();
        for (key, inner) in table {
            let key = key.get_ref();
            values.push(Value { source, key, inner });
        }
        values.sort_by_key(|value| value.inner.span().start);
        Self {
            source,
            start,
            values,
        }
    }

    /// An error on the table's first line.
    pub fn fault(&self, cause: impl Display) -> Error {
        self.source.fault(self.start, cause)
    }

    /// The value of `key`, however that is spelt.
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.values().find(|value| same_name(value.key, key))
    }

    /// As [`get`](Self::get), for a key that a `what` must have.
    pub fn need(&self, what: &str, key: &str) -> Result<Value<'a>> {
        let missing = || self.fault(format_args!("this {what} has no `{key}`"));
        self.get(key).ok_or_else(missing)
    }

    /// Every value.
    pub fn values(&self) -> impl Iterator<Item = Value<'a>> {
        self.values.iter().copied()
    }

    /// Refuses a key that is given twice or is not `known`. The error calls it a `what`.
    pub fn check_keys(&self, what: &str, known: &[&str]) -> Result<()> {
        let mut seen = Vec::new();
        for value in self.values() {
            let key = known.iter().find(|key| same_name(key, value.key));
            let key = key.ok_or_else(|| value.fault(unknown(what, value.key, known)))?;
            if seen.contains(&key) && !value.is_list_of_tables() {
                return Err(value.fault(format_args!("`{key}` is given twice")));
            }
            seen.push(key);
        }
        Ok(())
    }

    /// The `version` of a `what`, which is 1 if not given and may be no later than `newest`.
    pub fn version(&self, what: &str, newest: u32) -> Result<u32> {
        let Some(value) = self.get("version") else {
            return Ok(1);
        };
        match value.text()?.trim().parse() {
            Ok(0) | Err(_) => Err(value.fault("the version is a whole number from 1")),
            Ok(version) if version <= newest => Ok(version),
            Ok(version) => Err(value.fault(format_args!(
                "this {what} is version {version} and needs a newer Stomprack; this one reads version {newest}"
            ))),
        }
    }

    /// The tables headed `[[key]]`, however each is spelt, in the order of the file.
    pub fn tables(&self, key: &str) -> Result<Vec<Self>> {
        let lists = self.values().filter(|value| same_name(value.key, key));
        let wrong =
            |item: Value<'_>| item.fault(format_args!("each {key} starts with `[[{key}]]`"));
        let tables = lists
            .flat_map(Value::items)
            .map(|item| item.table().map_err(|_| wrong(item)));
        let mut tables = tables.collect::<Result<Vec<_>>>()?;
        tables.sort_by_key(|table| table.start);
        Ok(tables)
    }
}

/// What a key is set to.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    source: Source<'a>,
    key: &'a str,
    inner: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    /// Its key, as typed.
    pub fn key(self) -> &'a str {
        self.key
    }

    /// An error on its line.
    pub fn fault(self, cause: impl Display) -> Error {
        self.source.fault(self.inner.span().start, cause)
    }

    /// Whether it was typed in quotes.
    pub fn is_quoted(self) -> bool {
        self.inner.get_ref().is_str()
    }

    /// Whether it was typed in square brackets.
    pub fn is_list(self) -> bool {
        self.inner.get_ref().is_array()
    }

    fn is_list_of_tables(self) -> bool {
        self.is_list() && self.items().all(|item| item.inner.get_ref().is_table())
    }

    /// Any single value, as text.
    pub fn text(self) -> Result<String> {
        match self.inner.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Integer(number) if number.as_str().is_empty() => {
                Err(self.fault("this number has no digits"))
            }
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map(|number| number.to_string())
                .map_err(|_| self.fault("this number is too large")),
            DeValue::Array(_) | DeValue::Table(_) => Err(self.fault(format_args!(
                "`{}` takes one value, not a list or table",
                self.key
            ))),
            _ => Ok(self.source.text[self.inner.span()].into()),
        }
    }

    /// What `parse` makes of its text. An error shows the key and the text.
    pub fn parse<T, E: Display>(
        self,
        parse: impl FnOnce(&str) -> std::result::Result<T, E>,
    ) -> Result<T> {
        let (key, text) = (self.key, self.text()?);
        parse(text.trim()).map_err(|cause| self.fault(format_args!("{key} = {text}: {cause}")))
    }

    /// A whole number from `lowest` to `highest`.
    pub fn whole(self, lowest: usize, highest: usize) -> Result<usize> {
        self.parse(|text| {
            let number = text.parse().ok();
            number
                .filter(|number| (lowest..=highest).contains(number))
                .ok_or_else(|| format!("it takes a whole number from {lowest} to {highest}"))
        })
    }

    /// A checksum, in hex.
    pub fn checksum(self) -> Result<u32> {
        self.parse(|text| u32::from_str_radix(text, 16).map_err(|_| "it takes 8 hex digits"))
    }

    /// The one of `options` that it names. The error calls that a `what`.
    pub fn choice<T, S: AsRef<str>>(
        self,
        what: &str,
        options: impl IntoIterator<Item = (T, S)> + Clone,
    ) -> Result<T> {
        let text = self.text()?;
        let is_named = |(_, name): &(T, S)| same_name(name.as_ref(), &text);
        let found = options.clone().into_iter().find(is_named);
        let names = options.into_iter().map(|(_, name)| name);
        let found = found.ok_or_else(|| self.fault(unknown(what, &text, names)))?;
        Ok(found.0)
    }

    /// The items of a list. A single value is a list of one.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let list = self.inner.get_ref().as_array();
        let items = list.map_or(std::slice::from_ref(self.inner), |list| list);
        items.iter().map(move |inner| Self { inner, ..self })
    }

    /// Its own keys.
    pub fn table(self) -> Result<Table<'a>> {
        let wrong = || self.fault(format_args!("`{}` takes {{ key = value, … }}", self.key));
        let table = self.inner.get_ref().as_table().ok_or_else(wrong)?;
        Ok(Table::new(self.source, self.inner.span().start, table))
    }
}

/// `text` as a TOML string, with no control code in it but its line feeds.
pub fn quote(text: &str) -> String {
    match escaped(text) == text {
        true => toml::Value::from(text).to_string(),
        false => quote_on_one_line(text),
    }
}

/// As [`quote`], for a name, which must not pass for a line of the file around it.
pub(crate) fn quote_name(text: &str) -> String {
    match text.contains('\n') {
        true => quote_on_one_line(text),
        false => quote(text),
    }
}

/// JSON's strings are also TOML's.
fn quote_on_one_line(text: &str) -> String {
    escaped(&serde_json::Value::from(text).to_string()).into()
}
