//! Rules, whose conditions are in CEL. A fact that is not known is absent, and a condition that
//! needs it does not match.

mod check;
mod variables;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use cel::extractors::This;
use cel::parser::PrattParser;
use cel::{Context, Env, IdedExpr, Value};
use kinesic_detect::Decision;
use regex_lite::Regex;

use crate::Subject;
pub use variables::{DECISIONS, variable_names};

const MAX_CONDITION_BYTES: usize = 2000;
/// Parsing, checking and evaluating all recurse.
const MAX_DEPTH: u16 = 16;

static ENV: LazyLock<Arc<Env>> = LazyLock::new(|| Arc::new(Env::stdlib()));

pub struct Rule {
    pub name: String,
    pub when: Condition,
    pub decision: Option<Decision>,
    pub tag: Option<String>,
}

pub struct Condition {
    expression: IdedExpr,
    /// Compiled once, by their source.
    patterns: Arc<HashMap<String, Regex>>,
}

pub fn matching<'a>(rules: impl Iterator<Item = &'a Rule>, subject: &Subject<'_>) -> Vec<&'a Rule> {
    let mut rules = rules.peekable();
    if rules.peek().is_none() {
        return Vec::new();
    }
    let mut context = Context::with_env(ENV.clone());
    for (name, value) in variables::values(subject) {
        context.add_variable_from_value(name, value);
    }
    rules.filter(|rule| rule.when.holds(&mut context)).collect()
}

impl Condition {
    pub fn compile(source: &str) -> Result<Self, Vec<String>> {
        if source.len() > MAX_CONDITION_BYTES {
            let message = format!("the condition is over {MAX_CONDITION_BYTES} bytes; use a list");
            return Err(vec![message]);
        }
        let parser = PrattParser::new().max_recursion_depth(2 * MAX_DEPTH);
        let expression = parser.parse(source).map_err(|failure| {
            // Later errors follow from the first.
            let first = failure.errors.iter().take(1);
            Vec::from_iter(first.map(|error| {
                let cause = error.msg.replace(char::is_control, " ");
                format!(
                    "the condition is not CEL at column {}: {cause}",
                    error.pos.1
                )
            }))
        })?;
        let patterns = Arc::new(check::condition(&expression)?);
        Ok(Self {
            expression,
            patterns,
        })
    }

    pub fn patterns(&self) -> usize {
        self.patterns.len()
    }

    fn holds(&self, context: &mut Context<'_, '_>) -> bool {
        let patterns = self.patterns.clone();
        let matches = move |This(text): This<Arc<String>>, pattern: Arc<String>| {
            patterns.get(&*pattern).is_some_and(|it| it.is_match(&text))
        };
        (self.patterns.is_empty() || context.add_function("matches", matches).is_ok())
            && context.resolve(&self.expression) == Ok(Value::Bool(true))
    }
}
