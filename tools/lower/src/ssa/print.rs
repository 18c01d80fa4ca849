//! The middle form as text, for people.

use super::{Address, Function, Inst, Operand, Value};
use std::fmt::{Display, Formatter, Result};

fn list(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

fn values(values: &[Value]) -> String {
    list(values.iter().map(|value| format!("v{value}")))
}

impl Display for Operand {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match *self {
            Self::Value(value) => write!(out, "v{value}"),
            Self::Constant(constant) => write!(out, "{constant}"),
            Self::Memory(Address { segment, base, at, width, volatile }) => {
                let base = base.map_or(String::new(), |base| format!("v{base} + "));
                write!(
                    out,
                    "{}{width:?} [{segment:?}: {base}{at}]",
                    if volatile { "volatile " } else { "" }
                )
            }
            Self::Undefined => write!(out, "undefined"),
        }
    }
}

impl Display for Inst {
    fn fmt(&self, out: &mut Formatter) -> Result {
        if !self.results.is_empty() {
            write!(out, "{} = ", values(&self.results))?;
        }
        write!(out, "{:?} {}", self.op, list(self.operands.iter().map(Operand::to_string)))
    }
}

impl Display for Function {
    fn fmt(&self, out: &mut Formatter) -> Result {
        for id in self.reached(0, None) {
            writeln!(out, "{id}({}):", values(&self.blocks[id].parameters))?;
            self.blocks[id].insts.iter().try_for_each(|inst| writeln!(out, "    {inst}"))?;
        }
        Ok(())
    }
}
