//! Finds a setting's value: in its flag, its variable, the file or its default, in that order.

use std::collections::HashMap;
use std::marker::PhantomData;
use std::path::PathBuf;

use anyhow::anyhow;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::{Configurable, file};

const CONFIG: Setting = Setting::new("config", "FILE", "A TOML file of settings");

#[derive(Debug, Clone, Copy)]
pub struct Setting {
    pub name: &'static str,
    value_name: &'static str,
    help: &'static str,
    pub default: Option<&'static str>,
    pub is_list: bool,
    pub is_switch: bool,
}

/// The command-line side of `T`'s settings. They stay text here, because clap would stop at the
/// first bad one.
pub struct Flags<T> {
    given: HashMap<&'static str, Given>,
    configures: PhantomData<T>,
}

/// A setting's text, and where the user wrote it.
pub struct Given {
    pub values: Vec<String>,
    pub place: String,
}

pub struct Reader {
    given: HashMap<&'static str, Given>,
    errors: Vec<String>,
}

impl<T: Configurable> Flags<T> {
    /// Whether its flag or its variable was given.
    pub fn has(&self, name: &str) -> bool {
        self.given.contains_key(name)
    }

    pub fn has_flag(&self, name: &str) -> bool {
        (self.given.get(name)).is_some_and(|given| given.place.starts_with("--"))
    }

    /// The error lists everything that is wrong.
    pub fn resolve(mut self) -> anyhow::Result<T> {
        let mut errors = Vec::new();
        let config = self.given.remove(CONFIG.name);
        let path = config.and_then(|mut given| given.values.pop().map(PathBuf::from));
        let mut given = (path.map(|path| file::read(&path, &mut errors))).unwrap_or_default();
        given.extend(self.given);

        let mut reader = Reader { given, errors };
        match T::read(&mut reader) {
            Some(value) if reader.errors.is_empty() => Ok(value),
            _ => Err(anyhow!("bad settings\n  {}", reader.errors.join("\n  "))),
        }
    }
}

impl Reader {
    /// `None` if it has no value, or a bad one.
    pub fn one<V>(
        &mut self,
        setting: &Setting,
        parse: impl Fn(&str) -> Result<V, String>,
    ) -> Option<V> {
        self.all(setting, parse).pop()
    }

    pub fn all<V>(
        &mut self,
        setting: &Setting,
        parse: impl Fn(&str) -> Result<V, String>,
    ) -> Vec<V> {
        let Given { values, place } = self.given.remove(setting.name).unwrap_or_else(|| Given {
            values: setting.default.into_iter().map(String::from).collect(),
            place: format!("the default of --{}", setting.name),
        });
        let mut parsed = Vec::new();
        for value in values {
            match parse(value.trim()) {
                Ok(value) => parsed.push(value),
                Err(cause) => self.errors.push(format!("{place}: {cause}")),
            }
        }
        parsed
    }
}

impl Setting {
    pub const fn new(name: &'static str, value_name: &'static str, help: &'static str) -> Self {
        Self {
            name,
            value_name,
            help,
            default: None,
            is_list: false,
            is_switch: false,
        }
    }

    /// Off by default, and on when its flag stands alone.
    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        let mut setting = Self::new(name, "BOOL", help);
        setting.is_switch = true;
        setting
    }

    pub const fn or(mut self, default: &'static str) -> Self {
        self.default = Some(default);
        self
    }

    pub const fn list(mut self) -> Self {
        self.is_list = true;
        self
    }

    pub fn variable(&self) -> String {
        format!("KINESIC_{}", self.name.to_uppercase().replace('-', "_"))
    }

    fn arg(&self) -> Arg {
        let arg = Arg::new(self.name)
            .long(self.name)
            .value_name(self.value_name)
            .help(self.help)
            .env(self.variable())
            .hide_env_values(true)
            .allow_negative_numbers(true)
            .default_values(self.default);
        if self.is_switch {
            return arg.num_args(0..=1).default_missing_value("true");
        }
        if self.is_list {
            return arg.action(ArgAction::Append).value_delimiter(',');
        }
        arg
    }

    /// An empty variable counts as unset, as compose files and unit files produce them.
    fn given(&self, matches: &ArgMatches) -> Option<Given> {
        let mut values: Vec<String> = matches.get_many(self.name)?.cloned().collect();
        let place = match matches.value_source(self.name)? {
            ValueSource::CommandLine => format!("--{}", self.name),
            ValueSource::EnvVariable => {
                values.retain(|value| !value.trim().is_empty());
                self.variable()
            }
            _ => return None,
        };
        (!values.is_empty()).then_some(Given { values, place })
    }
}

impl<T> Default for Flags<T> {
    fn default() -> Self {
        Self {
            given: HashMap::new(),
            configures: PhantomData,
        }
    }
}

impl<T: Configurable> clap::Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        command.args(T::SETTINGS.iter().chain([&CONFIG]).map(Setting::arg))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Configurable> clap::FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let settings = T::SETTINGS.iter().chain([&CONFIG]);
        let given = settings.filter_map(|setting| Some((setting.name, setting.given(matches)?)));
        self.given.extend(given);
        Ok(())
    }
}
