//! What the choice of inlining needs to know of LLVM's text.

use std::collections::BTreeSet;

pub struct Function<'a> {
    pub name: &'a str,
    pub is_entry: bool,
    pub has_result: bool,
    pub lines: Vec<&'a str>,
}

pub fn functions(ir: &str) -> impl Iterator<Item = Function<'_>> {
    ir.split("\ndefine ").skip(1).filter_map(|text| {
        let mut lines = text.lines().take_while(|&line| line != "}");
        let header = lines.next()?;
        let (attributes, rest) = header.split_once('@')?;
        Some(Function {
            name: rest.split_once('(')?.0.trim_matches('"'),
            is_entry: !attributes.starts_with("internal"),
            has_result: !attributes.ends_with("void "),
            lines: lines.filter(|line| line.starts_with(' ')).map(str::trim_start).collect(),
        })
    })
}

impl<'a> Function<'a> {
    pub fn bytes(&self) -> usize {
        self.lines.iter().copied().map(bytes).sum()
    }

    /// Those to which it passes the address of a local.
    pub fn callees_given_locals(&self) -> Vec<&'a str> {
        let allocations = self.lines.iter().filter_map(|line| line.split_once(" = alloca"));
        let locals = BTreeSet::from_iter(allocations.flat_map(|(name, _)| values(name)));
        let calls = self.lines.iter().copied().filter_map(call);
        let has_local = |arguments: &str| values(arguments).any(|value| locals.contains(value));
        calls.filter(|call| has_local(call.1)).map(|call| call.0).collect()
    }
}

/// The callee, and the text of the arguments.
pub fn call(line: &str) -> Option<(&str, &str)> {
    let (callee, rest) = line.split_once("call ")?.1.split_once('@')?.1.split_once('(')?;
    Some((callee.trim_matches('"'), rest.split(") #").next()?))
}

/// The argument of `is_part_in`: a part's number, or the name of a value.
pub fn tested_part(line: &str) -> Option<&str> {
    call(line).filter(|call| call.0 == "is_part_in")?.1.split(')').next()?.rsplit(' ').next()
}

/// The names of the values in a piece of an instruction.
fn values(text: &str) -> impl Iterator<Item = &str> {
    let before_labels = text.split("label ").next().unwrap_or_default();
    before_labels.split('%').skip(1).filter_map(|name| name.split([',', ' ', ')']).next())
}

/// A rough count of what an instruction becomes on an 8086.
pub fn bytes(line: &str) -> usize {
    const FREE_CALLS: [&str; 4] =
        ["llvm.lifetime", "llvm.experimental", "llvm.assume", "is_part_in"];
    let operation = line.split_once(" = ").map_or(line, |(_, operation)| operation);
    match (operation.split(' ').next().unwrap_or_default(), call(operation)) {
        (_, Some((callee, _))) if FREE_CALLS.iter().any(|free| callee.starts_with(free)) => 0,
        (_, Some((callee, _))) if callee.starts_with("far_") => 5,
        (_, Some((_, arguments))) => 3 + 2 * arguments.matches(", ").count(),
        ("phi" | "getelementptr" | "extractvalue" | "insertvalue" | "alloca" | "freeze", _) => 0,
        ("trunc" | "inttoptr" | "ptrtoint" | "ret" | "unreachable", _) => 0,
        ("br", _) if operation.starts_with("br label") => 0,
        ("select", _) => 5,
        ("store", _) => 3,
        // The end of a `switch`.
        ("]", _) => 8,
        _ => 2,
    }
}
