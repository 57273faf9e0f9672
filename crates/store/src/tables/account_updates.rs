//! Writing the `accounts` table. Events, assessments and operators all change an account through
//! one [`Revision`], which also keeps its history and raises its alerts.

use std::collections::{BTreeMap, BTreeSet};

use kinesic_detect::account::{Settings, Standing, State};
use kinesic_engine::account::Draft;
use kinesic_engine::record::Header;
use kinesic_wire::SiteId;

use super::group_commit::Write;
use super::{account_history, account_news, accounts, alerts};
use crate::sql::{Row, Tx, Value, insert_rows};
use crate::{AccountKey, Alert, Entry, Result, Store, StoreError, Vault};

const INSERT: &str = "INSERT INTO accounts (account_hash, site, name, state, humanness, reasons,
                      events, changes, changed_unix_ms, updated_unix_ms, trail)";
const OR_UPDATE: &str = "ON CONFLICT (account_hash) DO UPDATE SET state = excluded.state,
    humanness = excluded.humanness, reasons = excluded.reasons, events = excluded.events,
    changes = excluded.changes, changed_unix_ms = excluded.changed_unix_ms,
    updated_unix_ms = excluded.updated_unix_ms, trail = excluded.trail";
/// For an account that keeps its state. SQLite rewrites the indexes of every column that is named.
const OR_REFRESH: &str = "ON CONFLICT (account_hash) DO UPDATE SET
    humanness = excluded.humanness, reasons = excluded.reasons, events = excluded.events,
    updated_unix_ms = excluded.updated_unix_ms, trail = excluded.trail";

impl Store {
    /// Takes in the accounts' news, and judges them. Doing it twice, or at once, does no harm.
    pub async fn update_accounts(
        &self,
        site: SiteId,
        accounts: &[AccountKey],
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<()> {
        if accounts.is_empty() {
            return Ok(());
        }
        let mut tx = self.db.begin().await?;
        let revision = Revision::open(&mut tx, site, accounts, now_unix_ms).await?;
        (revision.save(&mut tx, &self.vault, settings, now_unix_ms)).await?;
        tx.commit().await
    }

    /// As [`Store::update_accounts`], for those that still have steps to take in. Under load, a
    /// call for another batch has often taken them along with its own.
    pub async fn take_in_steps(
        &self,
        site: SiteId,
        accounts: &[AccountKey],
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<()> {
        if accounts.is_empty() {
            return Ok(());
        }
        let mut tx = self.db.begin().await?;
        lock(&mut tx, site).await?;
        let waiting = account_news::with_steps(&mut tx, accounts).await?;
        let revision = Revision::open(&mut tx, site, &waiting, now_unix_ms).await?;
        (revision.save(&mut tx, &self.vault, settings, now_unix_ms)).await?;
        tx.commit().await
    }

    /// An operator's ruling. False if there is no such account.
    pub async fn set_account_state(
        &self,
        site: SiteId,
        id: &str,
        state: State,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<bool> {
        let mut tx = self.db.begin().await?;
        let found = self
            .rule_account(&mut tx, site, id, state, settings, now_unix_ms)
            .await?;
        tx.commit().await?;
        Ok(found)
    }

    /// [`Store::set_account_state`] as a step of a transaction. It appends to the ledger.
    pub(super) async fn rule_account(
        &self,
        tx: &mut Tx,
        site: SiteId,
        id: &str,
        state: State,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<bool> {
        let key = accounts::key(&self.vault, site, id);
        let mut revision = Revision::open(tx, site, &[key], now_unix_ms).await?;
        if revision.damaged.contains(&key) {
            return Err(StoreError::Damaged("account"));
        }
        let Some(Edited { draft, .. }) = revision.accounts.get_mut(&key) else {
            return Ok(false);
        };
        draft.rule(state);
        let entry = (Entry::new("account_state_set").at(now_unix_ms).site(site))
            .word("from", draft.state.map(State::name))
            .word("to", state.name());
        (revision.save(tx, &self.vault, settings, now_unix_ms)).await?;
        self.ledger.append(tx, entry).await?;
        Ok(true)
    }
}

/// Feeds each assessment to the account that it names.
pub async fn assess(tx: &mut Tx, vault: &Vault, stored: &[&Write]) -> Result<()> {
    let mut by_site = BTreeMap::<_, Vec<_>>::new();
    for write in stored {
        let (assessment, site) = (&write.assessment, write.assessment.site);
        if let Some((id, effect)) =
            (assessment.account.as_ref()).zip(write.effects.account.as_ref())
        {
            let key = accounts::key(vault, site, id);
            (by_site.entry(site.0).or_default()).push((key, id, assessment, effect));
        }
    }
    for (site, named) in by_site {
        let Some(&(.., last, last_effect)) = named.last() else {
            continue;
        };
        let keys: Vec<_> = named.iter().map(|(key, ..)| *key).collect();
        let mut revision = Revision::open(tx, SiteId(site), &keys, last.time_unix_ms).await?;
        for &(key, id, assessment, effect) in &named {
            if revision.damaged.contains(&key) {
                continue;
            }
            let draft = revision.draft(key, accounts::seal_name(vault, key, id)?);
            draft.assess(&assessment.id, effect.assessed);
        }
        (revision.save(tx, vault, &last_effect.settings, last.time_unix_ms)).await?;
    }
    Ok(())
}

/// Changes the account that the assessment names, if there is one, and judges it.
pub async fn amend(
    tx: &mut Tx,
    vault: &Vault,
    assessment: &Header,
    settings: &Settings,
    now_unix_ms: u64,
    change: impl FnOnce(&mut Draft),
) -> Result<()> {
    let Some(id) = &assessment.account else {
        return Ok(());
    };
    let key = accounts::key(vault, assessment.site, id);
    let mut revision = Revision::open(tx, assessment.site, &[key], now_unix_ms).await?;
    if let Some(account) = revision.accounts.get_mut(&key) {
        change(&mut account.draft);
    }
    revision.save(tx, vault, settings, now_unix_ms).await
}

/// After the lock on assessments, and before the ledger's.
pub async fn lock(tx: &mut Tx, site: SiteId) -> Result<()> {
    tx.lock(&format!("accounts {}", site.0)).await
}

/// Some of a site's accounts, locked, and with their news taken in.
struct Revision {
    site: SiteId,
    accounts: BTreeMap<AccountKey, Edited>,
    /// Those that cannot be read. They are left as they are, with their news.
    damaged: BTreeSet<AccountKey>,
}

/// The engine's draft of an account, with the rest of its row.
#[derive(Default)]
struct Edited {
    draft: Draft,
    sealed_name: Vec<u8>,
    changes: u64,
    changed_unix_ms: u64,
}

impl Revision {
    async fn open(
        tx: &mut Tx,
        site: SiteId,
        keys: &[AccountKey],
        now_unix_ms: u64,
    ) -> Result<Self> {
        lock(tx, site).await?;
        let listed = |key: &AccountKey| [Value::from(*key)];
        let select = "SELECT account_hash, name, state, changes, changed_unix_ms, trail
                      FROM accounts WHERE account_hash IN (";
        let (mut read, mut damaged) = (BTreeMap::new(), BTreeSet::new());
        for row in insert_rows(tx, select, keys.iter().map(listed).collect(), ")").await? {
            let key = row.get("account_hash")?;
            match Edited::read(&row) {
                Ok(account) => _ = read.insert(key, account),
                Err(cause) => {
                    accounts::log_damage(site, key, &cause);
                    account_news::put_off(tx, key, now_unix_ms).await?;
                    damaged.insert(key);
                }
            }
        }
        let whole = Vec::from_iter(
            keys.iter()
                .filter(|key| !damaged.contains(*key))
                .map(listed),
        );
        let mut revision = Self {
            site,
            accounts: read,
            damaged,
        };
        for news in account_news::take(tx, site, whole, now_unix_ms).await? {
            let summary = &mut revision.draft(news.account, news.sealed_name).summary;
            news.steps.into_iter().for_each(|step| summary.add(step));
        }
        Ok(revision)
    }

    fn draft(&mut self, key: AccountKey, sealed_name: Vec<u8>) -> &mut Draft {
        let new = || Edited {
            sealed_name,
            ..Edited::default()
        };
        &mut self.accounts.entry(key).or_insert_with(new).draft
    }

    async fn save(
        self,
        tx: &mut Tx,
        vault: &Vault,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<()> {
        let site = self.site;
        let (mut changed, mut unchanged) = (vec![], vec![]);
        let (mut history, mut raised, mut reminders) = (vec![], vec![], vec![]);
        for (key, mut account) in self.accounts {
            let (standing, change) = account.draft.judge(settings, now_unix_ms);
            let mut rows = &mut unchanged;
            if let Some(change) = change {
                let name = || {
                    let name = accounts::open_name(vault, key, &account.sealed_name);
                    (name.inspect_err(|cause| accounts::log_damage(site, key, cause))).ok()
                };
                raised.extend(account.draft.alert(&change, name).map(|cause| Alert {
                    site,
                    time_unix_ms: now_unix_ms,
                    cause,
                }));
                (account.changes, account.changed_unix_ms) = (account.changes + 1, now_unix_ms);
                history.push((key, account.changes, change));
                rows = &mut changed;
            }
            let reminder = |due_unix_ms| (key, account.sealed_name.clone(), due_unix_ms);
            reminders.extend(standing.recheck_unix_ms.map(reminder));
            rows.push(account.values(site, key, &standing, now_unix_ms));
        }
        insert_rows(tx, INSERT, changed, OR_UPDATE).await?;
        insert_rows(tx, INSERT, unchanged, OR_REFRESH).await?;
        account_history::add(tx, site, &history).await?;
        super::reviews::follow::accounts(tx, site, &history).await?;
        account_news::remind(tx, site, reminders).await?;
        alerts::queue(tx, vault, &Vec::from_iter(&raised)).await
    }
}

impl Edited {
    fn read(row: &Row) -> Result<Self> {
        Ok(Self {
            sealed_name: row.get("name")?,
            changes: row.get("changes")?,
            changed_unix_ms: row.get("changed_unix_ms")?,
            draft: Draft::stored(accounts::state(row)?, accounts::trail(row)?),
        })
    }

    fn values(
        self,
        site: SiteId,
        key: AccountKey,
        standing: &Standing,
        now_unix_ms: u64,
    ) -> [Value; 11] {
        [
            key.into(),
            site.into(),
            self.sealed_name.into(),
            standing.state.name().into(),
            standing.humanness.into(),
            standing.reasons.join(" ").into(),
            self.draft.summary.events().into(),
            self.changes.into(),
            self.changed_unix_ms.into(),
            now_unix_ms.into(),
            self.draft.summary.encode().into(),
        ]
    }
}
