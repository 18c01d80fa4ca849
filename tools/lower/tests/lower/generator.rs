//! Seeded random samples, with all that the driver's code does: near and far variables, other
//! segments, constants, volatile accesses, parts, and loops that keep many values.

use fastrand::Rng;

const FUNCTIONS: usize = 7;
/// Of statements that one call of a function may run.
const MOST_STEPS: usize = 400;

const PRELUDE: &str = r#"#![allow(warnings, arithmetic_overflow)]
unsafe extern "C" {
    fn far_segment() -> u16;
    fn far_load_8(segment: u16, offset: u16) -> u8;
    fn far_load_16(segment: u16, offset: u16) -> u16;
    fn far_store_8(segment: u16, offset: u16, value: u8);
    fn far_store_16(segment: u16, offset: u16, value: u16);
    fn is_part_in(part: u8) -> bool;
}
#[unsafe(no_mangle)] #[unsafe(link_section = ".near")] static mut NEAR_8: [u8; 4] = [1, 2, 3, 4];
#[unsafe(no_mangle)] #[unsafe(link_section = ".near")] static mut NEAR_16: [u16; 4] = [5, 600, 7000, 0];
#[unsafe(no_mangle)] #[unsafe(link_section = ".near")] static mut SEGMENT: u16 = 0;
#[unsafe(no_mangle)] static mut PLAIN_8: [u8; 4] = [0, 255, 128, 9];
#[unsafe(no_mangle)] static mut PLAIN_16: [u16; 4] = [0, 65535, 256, 1];
const TABLE_8: [u8; 4] = [200, 0, 17, 1];
const TABLE_16: [u16; 4] = [40000, 3, 0, 511];
static mut TOTAL: u16 = 0;
#[inline(never)] unsafe fn mix(value: u16) { TOTAL = TOTAL.rotate_left(3).wrapping_add(value) ^ 0x1234 }
"#;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Bool,
    Byte,
    Word,
}

impl Type {
    fn name(self) -> &'static str {
        ["bool", "u8", "u16"][self as usize]
    }

    fn bits(self) -> u16 {
        [1, 8, 16][self as usize]
    }
}

#[derive(Clone)]
struct Signature {
    parameters: Vec<Type>,
    results: Vec<Type>,
    steps: usize,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    is_driver: bool,
    functions: Vec<Signature>,
    /// Of the function in hand.
    own: Signature,
    /// Those in scope, each named by its index.
    variables: Vec<Type>,
    /// How often the statement in hand may run.
    rounds: usize,
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

/// Only a driver has parts and near variables.
pub fn program(rng: &mut Rng, is_driver: bool) -> String {
    let prelude = PRELUDE.replace(".near", if is_driver { ".near" } else { ".data" });
    let own = Signature { parameters: vec![], results: vec![], steps: 0 };
    let mut generator =
        Generator { rng, is_driver, functions: vec![], own, variables: vec![], rounds: 1 };
    let functions = String::from_iter((0..FUNCTIONS).map(|_| generator.function()));
    generator.variables = vec![Type::Word, Type::Byte];
    let calls = String::from_iter((0..FUNCTIONS).map(|index| {
        let scope = generator.variables.len();
        let call = generator.call(index);
        format!("{{ {call} {} out(TOTAL); }}\n", generator.close_scope(scope))
    }));
    format!(
        "{prelude}{functions}pub fn run(mut out: impl FnMut(u16)) {{ unsafe {{
        SEGMENT = far_segment();
        for offset in 0..64 {{ far_store_8(SEGMENT, offset, offset as u8 ^ 0x5A) }}
        for round in 0..24_u8 {{ let (mut v0, mut v1) = (TOTAL, round);\n{calls}
        for index in 0..4 {{ mix(NEAR_16[index] ^ u16::from(PLAIN_8[index])); mix(PLAIN_16[index] ^ u16::from(NEAR_8[index])) }}
        for offset in 0..64 {{ mix(far_load_8(SEGMENT, offset).into()) }}
        }} out(TOTAL) }} }}"
    )
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn any_type(&mut self) -> Type {
        self.pick(&[Type::Bool, Type::Byte, Type::Byte, Type::Word, Type::Word])
    }

    fn number_type(&mut self) -> Type {
        self.pick(&[Type::Byte, Type::Word])
    }

    fn declare(&mut self, ty: Type) -> String {
        self.variables.push(ty);
        format!("mut v{}", self.variables.len() - 1)
    }

    /// Half of the variables that end here are used a last time.
    fn close_scope(&mut self, start: usize) -> String {
        let ending = start..self.variables.len();
        self.variables.truncate(start);
        ending.filter(|_| self.rng.bool()).map(|index| format!("mix(v{index} as u16);")).collect()
    }

    fn function(&mut self) -> String {
        let [parameters, results] =
            [6, 3].map(|most| Vec::from_iter((0..self.rng.u8(..most)).map(|_| self.any_type())));
        self.own = Signature { parameters: parameters.clone(), results: results.clone(), steps: 0 };
        let parameters =
            list(parameters.into_iter().map(|ty| format!("{}: {}", self.declare(ty), ty.name())));
        let body = String::from_iter((0..self.rng.u8(2..10)).map(|_| self.statement(3)));
        let (leave, last_uses) = (self.leave(), self.close_scope(0));
        let inline = self.pick(&["", "#[inline(never)]", "#[inline(never)]"]);
        let (index, results) =
            (self.functions.len(), list(results.iter().map(|ty| ty.name().into())));
        self.functions.push(self.own.clone());
        format!(
            "{inline} unsafe fn f{index}({parameters}) -> ({results}) {{\n{body}{last_uses} {leave} }}\n"
        )
    }

    fn leave(&mut self) -> String {
        format!(
            "return ({});",
            list(self.own.results.clone().into_iter().map(|ty| self.value(ty, 2)))
        )
    }

    fn call(&mut self, index: usize) -> String {
        let Signature { parameters, results, steps } = self.functions[index].clone();
        self.own.steps += self.rounds * steps;
        let arguments = list(parameters.into_iter().map(|ty| self.value(ty, 1)));
        format!(
            "let ({}) = f{index}({arguments});",
            list(results.into_iter().map(|ty| self.declare(ty)))
        )
    }

    fn block(&mut self, depth: u8) -> String {
        let scope = self.variables.len();
        let body = String::from_iter((0..self.rng.u8(1..4)).map(|_| self.statement(depth)));
        let leave = if self.rng.u8(..8) == 0 {
            format!("if {} {{ {} }}", self.value(Type::Bool, 1), self.leave())
        } else {
            String::new()
        };
        format!("{{ {body}{} {leave} }}", self.close_scope(scope))
    }

    fn statement(&mut self, depth: u8) -> String {
        self.own.steps += self.rounds;
        let (ty, number) = (self.any_type(), self.number_type());
        let callee = self.rng.usize(..=self.functions.len());
        let can_call = self
            .functions
            .get(callee)
            .is_some_and(|callee| self.own.steps + self.rounds * callee.steps < MOST_STEPS);
        let bits = number.bits();
        let text = match self.rng.u8(..if depth == 0 { 12 } else { 18 }) {
            0 | 1 if let Some(variable) = self.variable(ty) => {
                format!("{variable} = {};", self.value(ty, 2))
            }
            2 | 3 => format!("{} = {};", self.place(number), self.value(number, 2)),
            4 => {
                let (place, operation) = (
                    self.place(number),
                    self.pick(&["wrapping_add", "wrapping_sub", "saturating_sub", "min"]),
                );
                format!("{place} = {place}.{operation}({});", self.value(number, 1))
            }
            5 => format!(
                "(&raw mut {}).write_volatile({});",
                self.place(number),
                self.value(number, 1)
            ),
            6 => format!("far_store_{bits}({}, {});", self.far_address(), self.value(number, 1)),
            7 | 8 if can_call => self.call(callee),
            12 | 13 => format!(
                "if {} {} else {}",
                self.value(Type::Bool, 2),
                self.block(depth - 1),
                self.block(depth - 1)
            ),
            14 => format!("if {} {}", self.part(), self.block(depth - 1)),
            15 => {
                let patterns = self.pick(&[
                    &["0", "1", "2", "3", "_"][..],
                    &["0..=2", "4 | 6", "_"],
                    &["1", "2", "255", "_"],
                ]);
                let subject =
                    format!("({} % 7).wrapping_sub({})", self.value(number, 1), self.rng.u8(..2));
                format!(
                    "match {subject} {{ {} }}",
                    list(
                        patterns
                            .iter()
                            .map(|pattern| format!("{pattern} => {}", self.block(depth - 1)))
                    )
                )
            }
            16 | 17 => self.repeat(depth - 1),
            _ => {
                let value = self.value(ty, 3);
                format!("let {}: {} = {value};", self.declare(ty), ty.name())
            }
        };
        text + "\n"
    }

    /// Each round also shuffles the variables of one type.
    fn repeat(&mut self, depth: u8) -> String {
        let (ty, scope) = (self.number_type(), self.variables.len());
        let mut names = Vec::from_iter(
            (0..scope)
                .filter(|&index| self.variables[index] == ty)
                .map(|index| format!("v{index}")),
        );
        let targets = list(names.clone());
        self.rng.shuffle(&mut names);
        let count = self.value(ty, 1);
        let counter = self.declare(ty);
        self.rounds *= 3;
        let body = self.block(depth);
        self.rounds /= 3;
        self.variables.truncate(scope);
        format!("for {counter} in 0..{count} % 4 {{ {body} ({targets}) = ({}); }}", list(names))
    }

    fn variable(&mut self, ty: Type) -> Option<String> {
        let suitable =
            Vec::from_iter((0..self.variables.len()).filter(|&index| self.variables[index] == ty));
        self.rng.choice(suitable).map(|index| format!("v{index}"))
    }

    fn index(&mut self) -> String {
        let ty = self.number_type();
        self.variable(ty)
            .filter(|_| self.rng.u8(..3) == 0)
            .map_or(self.rng.u8(..4).to_string(), |index| format!("usize::from({index} & 3)"))
    }

    fn place(&mut self, ty: Type) -> String {
        format!("{}_{}[{}]", self.pick(&["NEAR", "NEAR", "PLAIN"]), ty.bits(), self.index())
    }

    /// The two segments overlap.
    fn far_address(&mut self) -> String {
        let offset = self
            .variable(Type::Word)
            .filter(|_| self.rng.bool())
            .map_or("0".into(), |word| format!("({word} & 15)"));
        format!(
            "{}, {offset} + {}",
            self.pick(&["SEGMENT", "SEGMENT", "SEGMENT + 1"]),
            self.pick(&[0, 1, 2, 16, 18])
        )
    }

    fn part(&mut self) -> String {
        if self.is_driver {
            format!("{}is_part_in({})", self.pick(&["", "", "!"]), self.rng.u8(..4))
        } else {
            self.value(Type::Bool, 1)
        }
    }

    fn value(&mut self, ty: Type, depth: u8) -> String {
        match (ty, depth.checked_sub(1).filter(|_| self.rng.u8(..4) != 0)) {
            (Type::Bool, deeper) => self.truth(deeper),
            (_, Some(depth)) => self.operation(ty, depth),
            (_, None) => self.leaf(ty),
        }
    }

    fn truth(&mut self, deeper: Option<u8>) -> String {
        let (ty, depth) = (self.number_type(), deeper.unwrap_or(0));
        let relation = self.pick(&["==", "!=", "<", "<=", ">", ">="]);
        match self.rng.u8(..if deeper.is_some() { 10 } else { 7 }) {
            0 if let Some(variable) = self.variable(Type::Bool) => variable,
            1 => format!("({} & {} != 0)", self.value(ty, depth), self.leaf(ty)),
            2 => format!(
                "matches!({}, {}..={})",
                self.value(ty, depth),
                self.rng.u8(..40),
                self.rng.u8(40..)
            ),
            3 => format!(
                "({}.cast_signed() {relation} {}.cast_signed())",
                self.value(ty, depth),
                self.leaf(ty)
            ),
            7 | 8 => format!(
                "({} {} {})",
                self.value(Type::Bool, depth),
                self.pick(&["&&", "||", "^", "&"]),
                self.value(Type::Bool, depth)
            ),
            9 => format!("({} && {})", self.part(), self.value(Type::Bool, depth)),
            _ => format!("({} {relation} {})", self.value(ty, depth), self.leaf(ty)),
        }
    }

    fn leaf(&mut self, ty: Type) -> String {
        let bits = ty.bits();
        match self.rng.u8(..14) {
            0..6 if let Some(variable) = self.variable(ty) => variable,
            0..8 => self.place(ty),
            8 => format!("TABLE_{bits}[{}]", self.index()),
            9 => format!("far_load_{bits}({})", self.far_address()),
            10 => format!("(&raw const {}).read_volatile()", self.place(ty)),
            _ => {
                let any = self.rng.u16(..);
                let number = self.pick(&[
                    0, 1, 1, 2, 8, 10, 0x7F, 0x80, 0xFF, 0x100, 0xFF00, 0xFFFE, 0xFFFF, any,
                ]);
                format!("{}_u{bits}", number & u16::MAX >> (16 - bits))
            }
        }
    }

    fn operation(&mut self, ty: Type, depth: u8) -> String {
        let [a, b] = [(); 2].map(|()| self.value(ty, depth));
        let (name, other) = (ty.name(), self.any_type());
        match self.rng.u8(..16) {
            0..4 => format!(
                "{a}.{}({b})",
                self.pick(&["wrapping_add", "wrapping_add", "wrapping_sub", "wrapping_mul"])
            ),
            4..7 => format!("({a} {} {b})", self.pick(&["&", "|", "^"])),
            7 => format!(
                "{a}.{}({b})",
                self.pick(&["saturating_add", "saturating_sub", "min", "max", "abs_diff"])
            ),
            8 => format!(
                "{a}.{}({b}).unwrap_or(3)",
                self.pick(&[
                    "checked_add",
                    "checked_sub",
                    "checked_mul",
                    "checked_div",
                    "checked_rem"
                ])
            ),
            9 => format!(
                "{a}.{}({b}.into())",
                self.pick(&["wrapping_shl", "wrapping_shr", "rotate_left"])
            ),
            10 => format!("({a} {} {})", self.pick(&["<<", ">>"]), self.rng.u16(1..ty.bits())),
            11 => format!("(if {} {{ {a} }} else {{ {b} }})", self.value(Type::Bool, depth)),
            12 if ty == Type::Word => format!(
                "u16::from_le_bytes([{}, {}])",
                self.value(Type::Byte, depth),
                self.value(Type::Byte, depth)
            ),
            12 => format!("(({} >> 8) as u8)", self.value(Type::Word, depth)),
            13 => format!("({}.cast_signed() as {name})", self.value(Type::Byte, depth)),
            _ => format!("({} as {name})", self.value(other, depth)),
        }
    }
}
