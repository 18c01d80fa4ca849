//! Parses a module's functions and globals.

use super::places::{self, Metadata};
use super::tokens::{Tokens, global_name, local_name};
use super::{
    Block, Datum, Function, Global, Module, Operand, Parameter, Referent, Type, instructions,
};
use crate::scalar::Symbol;
use anyhow::{Context, Result, bail, ensure};

/// Lines that say nothing about what the program does.
const INERT: [&str; 6] = ["source_filename", "target", "declare", "attributes", "!", "$"];

pub fn parse(text: &str) -> Result<Module> {
    let mut module = Module::default();
    let text = expand_named_types(text);
    let places = Metadata::new(&text);
    let mut lines = text.lines().filter(|line| !INERT.iter().any(|start| line.starts_with(start)));
    while let Some(line) = lines.next() {
        let mut line = line.to_owned();
        if line.trim_start().starts_with("switch ") {
            line.extend(lines.by_ref().take_while(|case| !case.trim_start().starts_with(']')));
            line.push(']');
        }
        let place = places.of(&line);
        parse_line(&line, place, &mut module).with_context(|| {
            match (place, module.functions.last()) {
                (Some(place), _) => place.to_string(),
                (_, Some(function)) if line.starts_with(' ') => {
                    function.place_of(function.instructions().last())
                }
                _ => line,
            }
        })?;
    }
    places::spread(&mut module);
    super::tags::narrow(&mut module);
    Ok(module)
}

fn expand_named_types(text: &str) -> String {
    let definitions = text.lines().filter(|line| line.starts_with('%'));
    let named: Vec<(&str, &str)> =
        definitions.filter_map(|line| line.split_once(" = type ")).collect();
    let mut text = named
        .iter()
        .fold(text.to_owned(), |text, (name, _)| text.replace(&format!("{name} = type "), ";"));
    // One type may contain another, in whichever order they are defined.
    while let Some((name, ty)) = named.iter().find(|(name, _)| text.contains(name)) {
        text = text.replace(name, ty);
    }
    text
}

fn parse_line(line: &str, place: Option<Symbol>, module: &mut Module) -> Result<()> {
    let tokens = &mut Tokens::new(line);
    match tokens.peek() {
        "" | "}" => {}
        "define" => module.functions.push(function_header(tokens)?),
        word if word.starts_with('@') => module.globals.extend(global(tokens)?),
        _ => {
            let function = module.functions.last_mut().context("outside any function")?;
            if line.starts_with(' ') {
                if function.blocks.is_empty() {
                    // An entry without a label takes the number after those of the parameters.
                    let numbered = function
                        .parameters
                        .iter()
                        .filter(|parameter| parameter.name.parse::<u16>().is_ok());
                    let label = numbered.count().to_string().into();
                    function.blocks.push(Block { label, instructions: Vec::new() });
                }
                let block = function.blocks.last_mut().context("outside any block")?;
                block.instructions.push(instructions::parse(tokens, place)?);
            } else {
                let label = local_name(tokens.take()?);
                tokens.expect(":")?;
                function.blocks.push(Block { label, instructions: Vec::new() });
            }
        }
    }
    Ok(())
}

fn is_exported(tokens: &Tokens) -> bool {
    !tokens.contains("internal") && !tokens.contains("private")
}

fn function_header(tokens: &mut Tokens) -> Result<Function> {
    let result = tokens.ty()?;
    let name = global_name(tokens.take()?);
    tokens.expect("(")?;
    Ok(Function {
        name,
        exported: is_exported(tokens),
        section: tokens.section(),
        parameters: tokens.list(")", parameter)?,
        result,
        blocks: Vec::new(),
    })
}

fn parameter(tokens: &mut Tokens) -> Result<Parameter> {
    let (typed, words) = tokens.watch(Tokens::typed)?;
    let Operand::Local(name) = typed.operand else { bail!("a parameter has no name") };
    let bytes = words
        .windows(3)
        .find(|words| words[0] == "dereferenceable")
        .and_then(|words| words[2].parse().ok());
    let referent = bytes.filter(|_| words.contains(&"noalias")).map(|bytes| Referent {
        bytes,
        is_read: !words.contains(&"sret"),
        is_written: !words.contains(&"readonly"),
    });
    Ok(Parameter { name, ty: typed.ty, referent })
}

fn global(tokens: &mut Tokens) -> Result<Option<Global>> {
    let name = global_name(tokens.take()?);
    if tokens.contains("external") || name.starts_with("llvm.") {
        return Ok(None);
    }
    ensure!(!tokens.contains("alias"), "aliases are not supported");
    let mut contents = Vec::new();
    initializer(tokens, &mut contents)?;
    let constant = tokens.contains("constant");
    Ok(Some(Global { name, constant, section: tokens.section(), contents }))
}

fn initializer(tokens: &mut Tokens, contents: &mut Vec<Datum>) -> Result<()> {
    let ty = tokens.ty()?;
    if ["undef", "poison", "zeroinitializer"].iter().any(|word| tokens.accept(word)) {
        contents.extend(vec![Datum::Byte(0); packed_size(&ty)?.into()]);
    } else if let Some(text) = tokens.peek().strip_prefix("c\"") {
        contents.extend(unescape(text.trim_end_matches('"'))?.into_iter().map(Datum::Byte));
        tokens.take()?;
    } else if tokens.accept("[") {
        tokens.list("]", |tokens| initializer(tokens, contents))?;
    } else if tokens.accept("<") {
        tokens.expect("{")?;
        tokens.list("}", |tokens| initializer(tokens, contents))?;
        tokens.expect(">")?;
    } else {
        let Operand::Constant(value) = tokens.operand(&ty)? else { bail!("an unknown value") };
        let is_byte = ty.size()? == 1;
        contents.push(if is_byte { Datum::Byte(value.offset as u8) } else { Datum::Word(value) });
    }
    Ok(())
}

/// rustc spells out the padding of its globals, so their structs are packed.
fn packed_size(ty: &Type) -> Result<u16> {
    match ty {
        Type::Struct(fields) => fields.iter().map(packed_size).sum(),
        _ => ty.size(),
    }
}

fn unescape(mut text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some((plain, escaped)) = text.split_once('\\') {
        bytes.extend(plain.bytes());
        let (byte, length) = match escaped.starts_with('\\') {
            true => (b'\\', 1),
            false => (u8::from_str_radix(escaped.get(..2).context("a cut escape")?, 16)?, 2),
        };
        bytes.push(byte);
        text = &escaped[length..];
    }
    bytes.extend(text.bytes());
    Ok(bytes)
}
