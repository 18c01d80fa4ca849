//! Decides which of the project's functions LLVM must not inline, and which it must.
//!
//! LLVM's own estimates are for machines on which a call is dear. So each program is compiled twice.
//! The line tables of the first compilation show how large each inlined copy has turned out, and a
//! function whose copies cost more than calls would is kept out of line in the second. An
//! `#[inline]` in the source goes before this.

mod text;

use lower::Metadata;
use std::collections::{BTreeMap, BTreeSet};
use text::{Function, functions};

/// A call, with the moves of its arguments and what it costs the caller to lose its registers.
const CALL_BYTES: usize = 6;

/// A call in the source: its function, line and column.
type Place<'a> = (&'a str, &'a str, &'a str);

/// One place where a function has been inlined.
#[derive(Default)]
struct Copy<'a> {
    function: &'a str,
    place: Place<'a>,
    /// The copies that lie within this one.
    children: BTreeSet<&'a str>,
    /// Without those of its children.
    own_bytes: usize,
}

#[derive(Default)]
struct Survey<'a> {
    /// By the metadata's number for the call.
    copies: BTreeMap<&'a str, Copy<'a>>,
    copies_of: BTreeMap<&'a str, Vec<&'a str>>,
    /// The functions that some caller still calls.
    called: BTreeSet<&'a str>,
    is_kept: BTreeMap<&'a str, bool>,
    largest: usize,
}

/// The symbols of the functions to keep out of line. `ir` is the first compilation. A function of
/// more than `largest` bytes is kept even if it has one caller, since `lower` places the values of
/// small functions better, and can still join the two afterwards.
pub fn kept(ir: &str, largest: usize) -> BTreeSet<&str> {
    let (metadata, mut survey) = (Metadata::new(ir), Survey { largest, ..Survey::default() });
    for function in functions(ir) {
        survey.called.insert(function.name);
        function.lines.iter().for_each(|line| survey.note(line, &metadata));
    }
    let mut kept = survey.called.clone();
    for name in Vec::from_iter(survey.copies_of.keys().copied()) {
        match survey.is_kept(name) {
            true => kept.insert(name),
            false => kept.remove(name),
        };
    }
    kept.retain(|name| is_ours(name));
    kept
}

/// A closure is left to LLVM, as what it captures would have to be passed in memory.
fn is_ours(symbol: &str) -> bool {
    let is_first = |at: usize| !symbol[..at].contains("4core");
    symbol.find("4ansi").is_some_and(is_first) && !symbol.starts_with("_RNC")
}

impl<'a> Survey<'a> {
    /// Counts an instruction for the innermost copy that it lies in.
    fn note(&mut self, line: &'a str, metadata: &Metadata<'a>) {
        let mut child = None;
        for call in metadata.inlined_calls(line) {
            let copy = self.copies.entry(call.number).or_insert_with(|| {
                self.copies_of.entry(call.callee).or_default().push(call.number);
                Copy { function: call.callee, place: call.place, ..Copy::default() }
            });
            match child.replace(call.number) {
                None => copy.own_bytes += text::bytes(line),
                Some(child) => _ = copy.children.insert(child),
            }
        }
    }

    fn bytes(&mut self, number: &'a str) -> usize {
        let mut bytes = self.copies[number].own_bytes;
        for child in self.copies[number].children.clone() {
            let is_call = self.is_kept(self.copies[child].function);
            bytes += if is_call { CALL_BYTES } else { self.bytes(child) };
        }
        bytes
    }

    fn is_kept(&mut self, function: &'a str) -> bool {
        if let Some(&known) = self.is_kept.get(function) {
            return known;
        }
        self.is_kept.insert(function, false);
        if !is_ours(function) {
            return false;
        }
        // A call in the source counts once, however often its caller has been inlined in turn.
        let mut bytes_at = BTreeMap::<Place, usize>::new();
        for number in self.copies_of[function].clone() {
            let bytes = self.bytes(number);
            let most = bytes_at.entry(self.copies[number].place).or_default();
            *most = bytes.max(*most);
        }
        let body = bytes_at.values().copied().max().unwrap_or(0);
        let new_body = if self.called.contains(function) { 0 } else { body };
        let is_kept = body > self.largest
            || bytes_at.values().sum::<usize>() > new_body + CALL_BYTES * bytes_at.len();
        self.is_kept.insert(function, is_kept);
        is_kept
    }
}

/// The functions of the second compilation that must be inlined after all:
///
/// - One such as `copy_within` can't panic once it is where its ranges are known.
/// - The part that is asked about must be a constant.
/// - A small one whose result depends on a part must leave that test to its caller, so that the
///   linker can leave out the code that depends on the answer.
/// - In the driver no pointer can reach a local, so one that is passed has to be copied in and out.
pub fn needed(ir: &str, is_driver: bool) -> impl Iterator<Item = &str> {
    const SMALL: usize = 16;
    const WORTH_ITS_COPIES: usize = 100;
    let given_locals = BTreeSet::from_iter(functions(ir).flat_map(|it| it.callees_given_locals()));
    let is_needed = move |function: &Function| {
        let lines = || function.lines.iter().copied();
        let parts = Vec::from_iter(lines().filter_map(text::tested_part));
        let is_given_local = is_ours(function.name) && given_locals.contains(function.name);
        lines().filter_map(text::call).any(|call| lower::is_panic(call.0))
            || parts.iter().any(|part| part.starts_with('%'))
            || !parts.is_empty() && function.has_result && function.bytes() <= SMALL
            || is_driver && is_given_local && function.bytes() <= WORTH_ITS_COPIES
    };
    functions(ir).filter(move |it| !it.is_entry && is_needed(it)).map(|it| it.name)
}
