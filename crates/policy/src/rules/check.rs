//! Checks a condition's names and types, which the interpreter would do only as it runs, where a
//! mistake would look like a rule that never matches.
//!
//! What passes has no loop and builds no value larger than itself, so it runs in bounded time.

use std::collections::HashMap;

use cel::IdedExpr;
use cel::common::ast::{CallExpr, Expr, LiteralValue, operators as op};
use kinesic_detect::account::State;
use regex_lite::{Regex, RegexBuilder};

use super::MAX_DEPTH;
use super::variables::{self, DECISIONS, TEXT, Type, Words};
use crate::{lists, suggest};

const FUNCTIONS: [&str; 8] = [
    "contains",
    "startsWith",
    "endsWith",
    "matches",
    "size",
    "int",
    "double",
    "has",
];
const MAX_PATTERN_BYTES: usize = 8 * 1024;

/// Returns the condition's regular expressions.
pub fn condition(expression: &IdedExpr) -> Result<HashMap<String, Regex>, Vec<String>> {
    let mut checker = Checker::default();
    if checker.check(expression).is_some_and(|it| it != Type::Bool) {
        checker
            .errors
            .push("the condition must be true or false".into());
    }
    checker.errors.dedup();
    match checker.errors.is_empty() {
        true => Ok(checker.patterns),
        false => Err(checker.errors),
    }
}

/// A method returns `None` once it has noted an error.
#[derive(Default)]
struct Checker {
    errors: Vec<String>,
    patterns: HashMap<String, Regex>,
    depth: u16,
}

impl Checker {
    fn check(&mut self, expression: &IdedExpr) -> Option<Type> {
        if self.depth == MAX_DEPTH {
            return self.fail(format!("the condition is nested over {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let found = match &expression.expr {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Select(it) if it.test => self.variable(expression).map(|_| Type::Bool),
            Expr::Select(_) | Expr::Ident(_) => self.variable(expression),
            Expr::List(list) => self.list(&list.elements),
            Expr::Call(call) => self.call(call),
            Expr::Comprehension(_) => self.fail("loops are not allowed; use `in` or `matches`"),
            _ => self.fail("maps and messages are not allowed"),
        };
        self.depth -= 1;
        found
    }

    fn literal(&mut self, literal: &LiteralValue) -> Option<Type> {
        match literal {
            LiteralValue::Boolean(_) => Some(Type::Bool),
            LiteralValue::Int(_) => Some(Type::Int),
            LiteralValue::Double(_) => Some(Type::Double),
            LiteralValue::String(_) => Some(TEXT),
            LiteralValue::Null => {
                self.fail("an unknown fact is absent, not null; use `!has(ip.country)`")
            }
            _ => self.fail("bytes and unsigned numbers are not allowed"),
        }
    }

    fn variable(&mut self, expression: &IdedExpr) -> Option<Type> {
        let Some(name) = dotted_name(expression) else {
            return self.fail("only a variable has fields");
        };
        let names = variables::variable_names();
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        self.note(suggest::find("variable", &name, &names))
            .map(variables::type_of)
    }

    fn list(&mut self, elements: &[IdedExpr]) -> Option<Type> {
        let types = self.each(elements.iter())?;
        match types.first() {
            None => self.fail("a list must not be empty"),
            _ if types.iter().all(|it| it.is_number()) => Some(Type::List(&Type::Int)),
            _ if types.iter().all(|it| matches!(it, Type::Text(_))) => Some(Type::List(&TEXT)),
            _ => self.fail("a list must hold only numbers or only strings"),
        }
    }

    fn call(&mut self, call: &CallExpr) -> Option<Type> {
        use Type::{Bool, Double, Int, List, Text};
        let name = call.func_name.as_str();
        let is_function = name.starts_with(char::is_alphabetic);
        if is_function {
            self.note(suggest::find("function", name, &FUNCTIONS))?;
        }
        let operands: Vec<_> = call
            .target
            .as_deref()
            .into_iter()
            .chain(&call.args)
            .collect();
        let types = self.each(operands.iter().copied())?;
        let is_method = call.target.is_some();
        match (name, &types[..]) {
            (op::LOGICAL_AND | op::LOGICAL_OR, [Bool, Bool]) | (op::LOGICAL_NOT, [Bool]) => {
                Some(Bool)
            }
            (op::EQUALS | op::NOT_EQUALS, [a, b]) if a.is_like(*b) => {
                self.spelling(&operands, [*a, *b])
            }
            (op::IN, [a, List(b)]) if a.is_like(**b) => self.spelling(&operands, [*a, **b]),
            (
                op::LESS | op::LESS_EQUALS | op::GREATER | op::GREATER_EQUALS,
                [Int | Double, Int | Double],
            ) => Some(Bool),
            (op::ADD | op::SUBSTRACT | op::MULTIPLY | op::DIVIDE | op::MODULO, [Int, Int]) => {
                Some(Int)
            }
            (op::ADD | op::SUBSTRACT | op::MULTIPLY | op::DIVIDE, [Double, Double]) => Some(Double),
            (op::NEGATE, [number @ (Int | Double)]) => Some(*number),
            (op::CONDITIONAL, [Bool, a, b]) if a == b => Some(*a),
            ("contains" | "startsWith" | "endsWith", [Text(_), Text(_)]) if is_method => Some(Bool),
            ("matches", [Text(_), Text(_)]) if is_method => self.pattern(call.args.first()?),
            ("size", [Text(_) | List(_)]) => Some(Int),
            ("int", [Int | Double | Text(_)]) if !is_method => Some(Int),
            ("double", [Int | Double]) if !is_method => Some(Double),
            _ => {
                let types: Vec<_> = types.iter().map(|it| it.name()).collect();
                let shown = name.replace(['_', '@'], "");
                self.fail(format!("`{shown}` cannot take ({})", types.join(", ")))
            }
        }
    }

    /// Each side's literals must be values that the other side can have.
    fn spelling(&mut self, operands: &[&IdedExpr], [a, b]: [Type; 2]) -> Option<Type> {
        for (operand, other) in operands.iter().zip([b, a]) {
            let (Type::Text(words), literals) = (other, literals(operand)) else {
                continue;
            };
            let errors = literals.into_iter().filter_map(|it| words.check(it).err());
            self.errors.extend(errors);
        }
        Some(Type::Bool)
    }

    fn pattern(&mut self, argument: &IdedExpr) -> Option<Type> {
        let [source] = literals(argument)[..] else {
            return self.fail("a pattern must be written out as a string");
        };
        let built = RegexBuilder::new(source)
            .size_limit(MAX_PATTERN_BYTES)
            .build();
        let regex = self.note(built.map_err(|cause| format!("bad pattern: {cause}")))?;
        self.patterns.insert(source.into(), regex);
        Some(Type::Bool)
    }

    /// Goes on past an error, to find the others.
    fn each<'a>(&mut self, all: impl Iterator<Item = &'a IdedExpr>) -> Option<Vec<Type>> {
        let types: Vec<_> = all.map(|expression| self.check(expression)).collect();
        types.into_iter().collect()
    }

    fn note<T>(&mut self, result: Result<T, String>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    fn fail(&mut self, error: impl Into<String>) -> Option<Type> {
        self.note(Err(error.into()))
    }
}

impl Type {
    fn is_number(self) -> bool {
        matches!(self, Self::Int | Self::Double)
    }

    fn is_like(self, other: Self) -> bool {
        self.name() == other.name() || (self.is_number() && other.is_number())
    }

    fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Double => "double",
            Self::Text(_) => "string",
            Self::List(item) if item.is_number() => "list of numbers",
            Self::List(_) => "list of strings",
        }
    }
}

impl Words {
    fn check(self, text: &str) -> Result<(), String> {
        let shown = suggest::quoted(text);
        let spelt = |right: &str| match right == text {
            true => Ok(()),
            false => Err(format!(
                "{shown} never matches; did you mean {}?",
                suggest::quoted(right)
            )),
        };
        match self {
            Self::Any => Ok(()),
            Self::Lowercase => spelt(&text.to_lowercase()),
            Self::Uppercase => spelt(&text.to_uppercase()),
            Self::Countries => spelt(lists::country(text).map_err(|it| format!("{shown} {it}"))?),
            Self::Decisions => {
                suggest::find("decision", text, &DECISIONS.map(|it| it.name())).map(drop)
            }
            Self::AccountStates => {
                suggest::find("state", text, &State::ALL.map(State::name)).map(drop)
            }
            Self::ReasonCodes => {
                suggest::find("reason code", text, &variables::reason_codes()).map(drop)
            }
        }
    }
}

fn dotted_name(mut expression: &IdedExpr) -> Option<String> {
    let mut name = String::new();
    loop {
        match &expression.expr {
            Expr::Ident(first) => return Some(format!("{first}{name}")),
            Expr::Select(select) => {
                name = format!(".{}{name}", select.field);
                expression = &select.operand;
            }
            _ => return None,
        }
    }
}

/// The strings that an expression writes out, alone or in a list.
fn literals(expression: &IdedExpr) -> Vec<&str> {
    match &expression.expr {
        Expr::Literal(LiteralValue::String(text)) => vec![text.inner()],
        Expr::List(list) => list.elements.iter().flat_map(literals).collect(),
        _ => Vec::new(),
    }
}
