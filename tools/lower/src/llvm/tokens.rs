//! Reads words, types and operands from one line of LLVM IR.

use super::{Operand, Type, Typed};
use crate::refusal::{USE_PLAIN_INTEGERS, refuse};
use crate::scalar::{Constant, Symbol};
use anyhow::{Context, Result, bail, ensure};
use regex::Regex;
use std::sync::LazyLock;

static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"[c%@]?"[^"]*"|[%@!#]?[-\w.$]+|;.*|\S"#).expect("a valid pattern")
});

const OPERAND_WORDS: [&str; 11] = [
    "true",
    "false",
    "null",
    "undef",
    "poison",
    "zeroinitializer",
    "getelementptr",
    "ptrtoint",
    "inttoptr",
    "add",
    "{",
];

pub struct Tokens<'a> {
    tokens: Vec<&'a str>,
    next: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(line: &'a str) -> Self {
        let all = TOKEN.find_iter(line).map(|found| found.as_str());
        Self { tokens: all.filter(|token| !token.starts_with(';')).collect(), next: 0 }
    }

    pub fn peek(&self) -> &'a str {
        self.tokens.get(self.next).copied().unwrap_or("")
    }

    pub fn take(&mut self) -> Result<&'a str> {
        self.next += 1;
        self.tokens.get(self.next - 1).copied().context("the line ends too soon")
    }

    pub fn accept(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        ensure!(self.accept(token), "expected `{token}`, found `{}`", self.peek());
        Ok(())
    }

    pub fn contains(&self, token: &str) -> bool {
        self.tokens.contains(&token)
    }

    /// Takes a comma that leads to another operand, but not one that leads to metadata.
    pub fn another(&mut self) -> bool {
        self.tokens.get(self.next + 1).is_some_and(|token| !token.starts_with('!'))
            && self.accept(",")
    }

    pub fn section(&self) -> Option<Symbol> {
        let at = self.tokens.iter().position(|token| *token == "section")?;
        Some(self.tokens.get(at + 1)?.trim_matches('"').into())
    }

    /// The items of a list whose opening bracket is already taken.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(close) {
            items.push(item(self)?);
            self.accept(",");
        }
        Ok(items)
    }

    /// Attributes and flags only promise things to the optimiser, so they can be passed over.
    fn skip_attributes(&mut self, until: impl Fn(&str) -> bool) -> Result<()> {
        while !until(self.peek()) {
            let word = self.take()?;
            match word {
                "asm" | "byval" => {
                    refuse!("`{word}` is unknown", "call a routine in `asm/`, with plain arguments")
                }
                "half" | "float" | "double" => {
                    refuse!("there is no floating point", USE_PLAIN_INTEGERS)
                }
                _ => {}
            }
            if word == "align" {
                self.take()?;
            }
            let mut depth = usize::from(self.accept("("));
            while depth > 0 {
                match self.take()? {
                    "(" => depth += 1,
                    ")" => depth -= 1,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    pub fn ty(&mut self) -> Result<Type> {
        let bits = |token: &str| token.strip_prefix('i')?.parse::<u16>().ok();
        self.skip_attributes(|token| {
            ["void", "ptr", "[", "{", "<"].contains(&token) || bits(token).is_some()
        })?;
        Ok(match self.take()? {
            "void" => Type::Void,
            "ptr" => Type::POINTER,
            "{" => Type::Struct(self.list("}", Self::ty)?),
            "<" => {
                let packed = self.ty()?;
                self.expect(">")?;
                packed
            }
            "[" => {
                let count = self.take()?.parse()?;
                self.expect("x")?;
                let element = self.ty()?;
                self.expect("]")?;
                Type::Array(count, element.into())
            }
            token => Type::Int(bits(token).context("not a type")?),
        })
    }

    pub fn operand(&mut self, ty: &Type) -> Result<Operand> {
        self.skip_attributes(|token| {
            token.starts_with(['%', '@'])
                || token.parse::<i64>().is_ok()
                || OPERAND_WORDS.contains(&token)
        })?;
        let number = |value: u16| Operand::Constant(Constant::number(value));
        Ok(match (self.take()?, ty) {
            ("zeroinitializer", Type::Struct(fields)) => {
                Operand::Aggregate(vec![number(0); fields.len()])
            }
            ("false" | "null" | "zeroinitializer", _) => number(0),
            ("true", _) => number(1),
            ("undef" | "poison", _) => Operand::Undefined,
            ("{", _) => Operand::Aggregate(self.list("}", |tokens| Ok(tokens.typed()?.operand))?),
            ("getelementptr", _) => {
                while self.take()? != "(" {}
                let stride = self.ty()?.size()?;
                self.expect(",")?;
                Operand::Constant(self.constant_sum(stride)?)
            }
            ("add", _) => {
                while self.take()? != "(" {}
                Operand::Constant(self.constant_sum(1)?)
            }
            ("ptrtoint" | "inttoptr", _) => {
                self.expect("(")?;
                let inner = self.typed()?;
                self.expect("to")?;
                ensure!(self.ty()? == inner.ty, "a constant address changes its width");
                self.expect(")")?;
                inner.operand
            }
            (token, _) if token.starts_with('%') => Operand::Local(local_name(token)),
            (token, _) if token.starts_with('@') => {
                Operand::Constant(Constant::address(global_name(token)))
            }
            (token, Type::Int(bits)) if ty.is_wide() => {
                let value = token.parse::<i64>()? as u64 & u64::MAX >> (64 - bits);
                Operand::Aggregate(
                    (0..*bits).step_by(16).map(|low| number((value >> low) as u16)).collect(),
                )
            }
            (token, _) => number(token.parse::<i64>()? as u16 & ty.width()?.all_ones()),
        })
    }

    fn constant_sum(&mut self, stride: u16) -> Result<Constant> {
        match self.list(")", Self::constant)?[..] {
            [base, Constant { symbol: None, offset }] => Ok(base.plus(offset.wrapping_mul(stride))),
            _ => bail!("an unknown constant expression"),
        }
    }

    /// Also gives the words that `read` has taken.
    pub fn watch<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, &[&'a str])> {
        let start = self.next;
        Ok((read(self)?, &self.tokens[start..self.next]))
    }

    pub fn typed(&mut self) -> Result<Typed> {
        let ty = self.ty()?;
        Ok(Typed { operand: self.operand(&ty)?, ty })
    }

    pub fn constant(&mut self) -> Result<Constant> {
        match self.typed()?.operand {
            Operand::Constant(constant) => Ok(constant),
            other => bail!("{other:?} is not a constant"),
        }
    }

    pub fn label(&mut self) -> Result<Symbol> {
        self.accept(",");
        self.expect("label")?;
        Ok(local_name(self.take()?))
    }
}

pub fn local_name(token: &str) -> Symbol {
    token.trim_start_matches('%').trim_matches('"').into()
}

/// A name that nasm accepts and a person can read. A hash keeps instances of one generic apart.
pub fn global_name(token: &str) -> Symbol {
    let name = token.trim_start_matches('@').trim_matches('"');
    if name.starts_with("llvm.") || name.chars().all(is_word) && !name.starts_with("_R") {
        return name.into();
    }
    let path = format!("{:#}", rustc_demangle::demangle(name));
    let words = without_generics(&path);
    let words: Vec<&str> = words.split(|c| !is_word(c)).filter(|word| !word.is_empty()).collect();
    let hash = name.bytes().fold(0_u32, |hash, byte| hash.wrapping_mul(33) ^ u32::from(byte));
    format!("_{}@{hash:x}", words[words.len().saturating_sub(2)..].join(".")).into()
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn without_generics(path: &str) -> String {
    let mut depth = 0;
    let keep = |&character: &char| {
        depth = (depth + i32::from(character == '<') - i32::from(character == '>')).max(0);
        depth == 0
    };
    path.trim_start_matches('<').chars().filter(keep).collect()
}
