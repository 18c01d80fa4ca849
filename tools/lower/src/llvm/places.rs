//! Where in the Rust source an instruction comes from, by LLVM's line tables.

use super::{Kind, Module};
use crate::scalar::Symbol;
use std::collections::HashMap;

/// The metadata's nodes, by their numbers.
pub struct Metadata<'a>(HashMap<&'a str, &'a str>);

pub struct InlinedCall<'a> {
    /// Its node, which tells it from other copies of the same call.
    pub number: &'a str,
    pub callee: &'a str,
    /// The caller's symbol, the line and the column.
    pub place: (&'a str, &'a str, &'a str),
}

fn field<'a>(node: &'a str, name: &str) -> Option<&'a str> {
    let mut values = node.match_indices(name).filter(|(at, _)| node[..*at].ends_with(['(', ' ']));
    let value = values.find_map(|(at, _)| node[at + name.len()..].strip_prefix(": "))?;
    match value.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => value.split([',', ')']).next(),
    }
}

impl<'a> Metadata<'a> {
    pub fn new(ir: &'a str) -> Self {
        let nodes = ir.lines().filter(|line| line.starts_with('!'));
        Self(nodes.filter_map(|line| line.split_once(" = ")).collect())
    }

    fn follow(&self, node: &str, name: &str) -> Option<&'a str> {
        self.0.get(field(node, name)?).copied()
    }

    fn location(&self, line: &str) -> Option<&'a str> {
        self.0.get(line.split_once("!dbg ")?.1.split([',', ' ']).next()?).copied()
    }

    fn function_at(&self, location: &str) -> Option<&'a str> {
        let mut scope = self.follow(location, "scope")?;
        while !scope.contains("DISubprogram") {
            scope = self.follow(scope, "scope")?;
        }
        Some(scope)
    }

    /// The calls by which an instruction has been inlined, the innermost first.
    pub fn inlined_calls(&self, line: &str) -> Vec<InlinedCall<'a>> {
        let symbol_at = |location: &str| field(self.function_at(location)?, "linkageName");
        let mut location = self.location(line);
        let outer_call = || {
            let (callee, number) = (symbol_at(location?)?, field(location?, "inlinedAt")?);
            location = self.0.get(number).copied();
            let [line, column] = ["line", "column"]
                .map(|name| location.and_then(|call| field(call, name)).unwrap_or_default());
            Some(InlinedCall {
                number,
                callee,
                place: (symbol_at(location?).unwrap_or_default(), line, column),
            })
        };
        std::iter::from_fn(outer_call).collect()
    }

    /// The innermost place outside Rust's own library.
    pub fn of(&self, line: &str) -> Option<Symbol> {
        let mut location = self.location(line)?;
        loop {
            let scope = self.follow(location, "scope")?;
            let file = field(self.follow(scope, "file")?, "filename")?;
            let line = field(location, "line").filter(|&line| line != "0");
            if let Some(line) = line.filter(|_| !file.contains("library/core/")) {
                let function = field(self.function_at(location)?, "name")?;
                return Some(format!("{file}:{line}, in `{function}`").into());
            }
            location = self.follow(location, "inlinedAt")?;
        }
    }
}

/// An instruction without a place takes its neighbour's. A function of Rust's own takes its call's.
pub fn spread(module: &mut Module) {
    let mut of_calls: HashMap<Symbol, Symbol> = HashMap::new();
    loop {
        let known = of_calls.len();
        for function in &mut module.functions {
            let first = function.instructions().find_map(|instruction| instruction.place);
            let mut place = first.or(of_calls.get(&function.name).copied());
            for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions)
            {
                place = instruction.place.or(place);
                instruction.place = place;
                if let (Kind::Call(callee, _), Some(place)) = (&instruction.kind, place) {
                    of_calls.entry(*callee).or_insert(place);
                }
            }
        }
        if of_calls.len() == known {
            return;
        }
    }
}
