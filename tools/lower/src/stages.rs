//! Keeps what each stage makes of one function, for someone who wants to see it.

use crate::scalar::Symbol;
use crate::x86::Block;
use std::fmt::Display;

#[derive(Default)]
pub struct Stages<'a> {
    /// Its plain name.
    pub function: Option<&'a str>,
    pub text: String,
}

impl Stages<'_> {
    pub fn note(&mut self, stage: &str, function: Symbol, form: &impl Display) {
        if self.function == Some(crate::plain_name(&function)) {
            self.text += &format!("; {function} after `{stage}`\n{form}\n");
        }
    }

    /// A block tells by its label which function it came from.
    pub fn note_blocks(&mut self, stage: &str, blocks: &[Block]) {
        let mut own = blocks
            .iter()
            .filter(|block| self.function == Some(crate::plain_name(&block.label)))
            .peekable();
        if let Some(first) = own.peek().map(|block| block.label) {
            let text = String::from_iter(own.map(Block::to_string));
            self.note(stage, first, &text);
        }
    }
}
