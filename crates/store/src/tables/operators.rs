//! The `operators` and `operator_roles` tables.

use kinesic_wire::SiteId;

use crate::sql::{Query, Tx, sql};
use crate::{Entry, Named, NewOperator, Operator, OperatorId, Result, Role, Store};

const ALL_SITES: SiteId = SiteId(0);

impl Store {
    /// `None` if the name is taken.
    pub async fn add_operator(&self, new: NewOperator) -> Result<Option<Operator>> {
        let text = "INSERT INTO operators (name, password_hash, created_unix_ms)
                    VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING id";
        let query = sql(text).bind(&new.name).bind(new.password_hash);
        let mut tx = self.db.begin().await?;
        let Some(row) = query.bind(new.created_unix_ms).optional(&mut tx).await? else {
            return Ok(None);
        };
        let id = row.get("id")?;
        self.ledger.append(&mut tx, entry("user_added", id)).await?;
        self.write_roles(&mut tx, id, &new.sites, Some(new.role))
            .await?;
        tx.commit().await?;
        self.operator_by_id(id).await
    }

    pub async fn operator(&self, name: &str) -> Result<Option<Operator>> {
        let query = select("name = $1 AND removed_unix_ms IS NULL").bind(name);
        Ok(self.read_operators(query).await?.pop())
    }

    /// Oldest first, with those that were removed.
    pub async fn operators(&self) -> Result<Vec<Operator>> {
        self.read_operators(select("1 = 1")).await
    }

    pub async fn has_operators(&self) -> Result<bool> {
        let query = sql("SELECT 1 FROM operators WHERE removed_unix_ms IS NULL LIMIT 1");
        Ok(query.optional(&self.db).await?.is_some())
    }

    /// With no `sites`, sets the role for all sites. No role takes it away.
    pub async fn set_role(
        &self,
        id: OperatorId,
        sites: &[SiteId],
        role: Option<Role>,
    ) -> Result<()> {
        let mut tx = self.db.begin().await?;
        self.write_roles(&mut tx, id, sites, role).await?;
        tx.commit().await
    }

    /// Ends the operator's sessions.
    pub async fn set_password(&self, id: OperatorId, password_hash: &str) -> Result<()> {
        let text =
            "UPDATE operators SET password_hash = $2 WHERE id = $1 AND removed_unix_ms IS NULL";
        let mut tx = self.db.begin().await?;
        super::sessions::end_all(&mut tx, id).await?;
        sql(text).bind(id).bind(password_hash).run(&mut tx).await?;
        self.ledger
            .append(&mut tx, entry("password_set", id))
            .await?;
        tx.commit().await
    }

    /// Keeps only the name, for the records that give this id.
    pub async fn remove_operator(&self, id: OperatorId, now_unix_ms: u64) -> Result<()> {
        let text = "UPDATE operators SET password_hash = NULL, removed_unix_ms = $2 WHERE id = $1";
        let roles = sql("DELETE FROM operator_roles WHERE operator = $1");
        let mut tx = self.db.begin().await?;
        super::sessions::end_all(&mut tx, id).await?;
        sql(text).bind(id).bind(now_unix_ms).run(&mut tx).await?;
        roles.bind(id).run(&mut tx).await?;
        self.ledger
            .append(&mut tx, entry("user_removed", id))
            .await?;
        tx.commit().await
    }

    pub(super) async fn operator_by_id(&self, id: OperatorId) -> Result<Option<Operator>> {
        let query = select("id = $1 AND removed_unix_ms IS NULL").bind(id);
        Ok(self.read_operators(query).await?.pop())
    }

    async fn write_roles(
        &self,
        tx: &mut Tx,
        id: OperatorId,
        sites: &[SiteId],
        role: Option<Role>,
    ) -> Result<()> {
        let grant = "INSERT INTO operator_roles (operator, site, role) VALUES ($1, $2, $3)
                     ON CONFLICT (operator, site) DO UPDATE SET role = excluded.role";
        let revoke = "DELETE FROM operator_roles WHERE operator = $1 AND site = $2";
        let mut entries = Vec::new();
        for &site in if sites.is_empty() {
            &[ALL_SITES]
        } else {
            sites
        } {
            let query = match role {
                Some(role) => sql(grant).bind(id).bind(site).bind(role.name()),
                None => sql(revoke).bind(id).bind(site),
            };
            query.run(&mut *tx).await?;
            let entry = entry("role_set", id).word("role", role.map(Role::name));
            entries.push(if site == ALL_SITES {
                entry
            } else {
                entry.site(site)
            });
        }
        self.ledger.append_all(tx, entries).await.map(drop)
    }

    async fn read_operators(&self, query: Query) -> Result<Vec<Operator>> {
        let mut operators: Vec<Operator> = Vec::new();
        for row in query.all(&self.db).await? {
            let id = row.get("id")?;
            let mut operator = match operators.pop_if(|last| last.id == id) {
                Some(last) => last,
                None => Operator {
                    id,
                    name: row.get("name")?,
                    password_hash: row.get("password_hash")?,
                    role_everywhere: None,
                    roles: Vec::new(),
                    created_unix_ms: row.get("created_unix_ms")?,
                    removed_unix_ms: row.get("removed_unix_ms")?,
                },
            };
            match (row.get("site")?, row.named("role")?) {
                (Some(ALL_SITES), role) => operator.role_everywhere = role,
                (site, role) => operator.roles.extend(site.zip(role)),
            }
            operators.push(operator);
        }
        Ok(operators)
    }
}

fn select(condition: &'static str) -> Query {
    sql(format!(
        "SELECT * FROM operators LEFT JOIN operator_roles ON operator = id
         WHERE {condition} ORDER BY id, site"
    ))
}

fn entry(kind: &'static str, id: OperatorId) -> Entry {
    Entry::new(kind).number("user", id)
}
