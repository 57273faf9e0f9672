//! `kinesic user add|list|password|role|remove`.

use std::io::{self, BufRead, IsTerminal, Read};
use std::process::ExitCode;

use anyhow::{Context, anyhow, ensure};
use clap::builder::{FalseyValueParser, PossibleValuesParser};
use kinesic_store::{Named, NewOperator, Operator, Role, Site, Store};
use kinesic_wire::SiteId;
use serde_json::{Value, json};

use super::database::{find_site, with_store};
use super::output::Output;
use crate::admin::auth::{parse_name, password};
use crate::clock;
use crate::settings::{Database, Flags};

#[derive(clap::Args)]
#[command(mut_args(|arg| arg.global(true)))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// Print JSON
    #[arg(long, env = "KINESIC_JSON", value_parser = FalseyValueParser::new())]
    json: bool,
    #[command(flatten)]
    database: Flags<Database>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Add a user; the password comes from a prompt, or from standard input
    Add {
        #[command(flatten)]
        who: Who,
        /// What the user may do
        #[arg(long, env = "KINESIC_ROLE", value_parser = PossibleValuesParser::new(roles()))]
        role: String,
        #[command(flatten)]
        at: Sites,
    },
    /// List the users, with their ids and roles
    List,
    /// Set a password, from a prompt or standard input, and end the user's logins
    Password(Who),
    /// Give a user a role, or take one away with `none`
    Role {
        #[command(flatten)]
        who: Who,
        #[arg(value_parser = PossibleValuesParser::new(roles().chain(["none"])))]
        role: String,
        #[command(flatten)]
        at: Sites,
    },
    /// Remove a user, and end their logins
    Remove(Who),
}

#[derive(clap::Args)]
struct Who {
    /// The name to log in with, such as an email address
    #[arg(value_parser = parse_name)]
    name: String,
}

#[derive(clap::Args)]
struct Sites {
    /// A site's name or sitekey; repeat for more [default: all sites, present and future]
    #[arg(long = "site", value_name = "SITE", env = "KINESIC_SITE")]
    sites: Vec<String>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let database = args.database.resolve()?;
    let output = with_store(&database, async |store| perform(args.action, store).await)?;
    output.print(args.json)
}

async fn perform(action: Action, store: &Store) -> anyhow::Result<Output> {
    let (id, done) = match action {
        Action::List => return Ok(list(&store.operators().await?, &store.sites().await?)),
        Action::Add { who, role, at } => (add(store, who, &role, at).await?.id, "Added"),
        Action::Password(who) => {
            let id = who.find(store).await?.id;
            store.set_password(id, &ask_password().await?).await?;
            (id, "Set the password of")
        }
        Action::Role { who, role, at } => {
            let id = who.find(store).await?.id;
            store
                .set_role(id, &at.find(store).await?, Role::named(&role))
                .await?;
            (id, "Changed")
        }
        Action::Remove(who) => {
            let id = who.find(store).await?.id;
            store.remove_operator(id, clock::now_unix_ms()).await?;
            (id, "Removed")
        }
    };
    let (operators, sites) = (store.operators().await?, store.sites().await?);
    let operator = operators
        .iter()
        .find(|it| it.id == id)
        .context("the user is gone")?;
    Ok(Output {
        json: describe(operator, &sites),
        text: match operator.removed_unix_ms {
            Some(_) => format!("{done} {}.", operator.name),
            None => format!("{done} {}: {}.", operator.name, standing(operator, &sites)),
        },
    })
}

async fn add(store: &Store, Who { name }: Who, role: &str, at: Sites) -> anyhow::Result<Operator> {
    let taken = format!("a user named {name:?} already exists");
    ensure!(store.operator(&name).await?.is_none(), taken);
    let new = NewOperator {
        name,
        role: Role::named(role).context("there is no such role")?,
        sites: at.find(store).await?,
        password_hash: Some(ask_password().await?),
        created_unix_ms: clock::now_unix_ms(),
    };
    store.add_operator(new).await?.context(taken)
}

/// Returns its hash. A flag would leave the password in the shell's history and in `ps`.
async fn ask_password() -> anyhow::Result<String> {
    let is_typed = io::stdin().is_terminal();
    let read = match is_typed {
        true => rpassword::prompt_password("Password: "),
        false => first_line(),
    };
    let text = read.context("cannot read the password")?;
    ensure!(
        is_typed || !text.is_empty(),
        "give the password on standard input, or run this in a terminal"
    );
    password::check_new(&text).map_err(anyhow::Error::msg)?;
    if is_typed {
        ensure!(
            rpassword::prompt_password("Again: ")? == text,
            "the passwords differ"
        );
    }
    password::hash(&text)
        .await
        .map_err(|cause| anyhow!("{cause}"))
}

/// Stops at the line's end, since a script may keep the pipe open.
fn first_line() -> io::Result<String> {
    let mut input = io::stdin().lock().take(4 * password::MAX_BYTES as u64);
    let mut bytes = Vec::new();
    input.read_until(b'\n', &mut bytes)?;
    // In little-endian UTF-16, half of the line's end is still to come.
    if bytes.starts_with(b"\xff\xfe") {
        input.read_to_end(&mut bytes)?;
    }
    let text =
        kinesic_intel::decode_text(&bytes).map_err(|_| io::Error::other("it is not text"))?;
    Ok(text.lines().next().unwrap_or_default().into())
}

impl Who {
    async fn find(&self, store: &Store) -> anyhow::Result<Operator> {
        let operator = store.operator(&self.name).await?;
        operator.with_context(|| format!("no user is named {:?}", self.name))
    }
}

impl Sites {
    async fn find(&self, store: &Store) -> anyhow::Result<Vec<SiteId>> {
        let mut ids = Vec::new();
        for name in &self.sites {
            ids.push(find_site(store, name).await?.id);
        }
        Ok(ids)
    }
}

fn roles() -> impl Iterator<Item = &'static str> {
    Role::ALL.iter().map(|role| role.name())
}

fn list(operators: &[Operator], sites: &[Site]) -> Output {
    let width = operators
        .iter()
        .map(|it| it.name.chars().count())
        .max()
        .unwrap_or(0);
    let row = |it: &Operator| format!("{:>3}  {:width$}  {}", it.id, it.name, standing(it, sites));
    Output {
        json: operators.iter().map(|it| describe(it, sites)).collect(),
        text: match operators {
            [] => "No users. Add one with `kinesic user add NAME --role admin`.".into(),
            _ => Vec::from_iter(operators.iter().map(row)).join("\n"),
        },
    }
}

/// Each role with its site's name, or with none for all sites.
fn grants<'a>(operator: &Operator, sites: &'a [Site]) -> Vec<(Option<&'a str>, Role)> {
    let name = |id| Some(sites.iter().find(|site| site.id == id)?.name.as_str());
    let own = operator
        .roles
        .iter()
        .filter_map(|(id, role)| Some((Some(name(*id)?), *role)));
    let everywhere = operator.role_everywhere.map(|role| (None, role));
    everywhere.into_iter().chain(own).collect()
}

fn standing(operator: &Operator, sites: &[Site]) -> String {
    let word = |(site, role): &(Option<&str>, Role)| {
        format!("{} of {}", role.name(), site.unwrap_or("all sites"))
    };
    match &grants(operator, sites)[..] {
        _ if operator.removed_unix_ms.is_some() => "(removed)".into(),
        [] => "no role".into(),
        grants => Vec::from_iter(grants.iter().map(word)).join(", "),
    }
}

fn describe(operator: &Operator, sites: &[Site]) -> Value {
    let grants = grants(operator, sites).into_iter();
    json!({
        "id": operator.id,
        "name": operator.name,
        "roles": Vec::from_iter(grants.map(|(site, role)| json!({ "site": site, "role": role.name() }))),
        "created": clock::rfc3339(operator.created_unix_ms),
        "removed": operator.removed_unix_ms.map(clock::rfc3339),
    })
}
