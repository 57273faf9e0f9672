//! The `models` and `model_choices` tables. A file is sealed, so only the key's holder can add one.

use kinesic_detect::Model;
use kinesic_wire::SiteId;

use crate::sql::{Row, sql};
use crate::{Entry, ModelChange, ModelChoice, ModelRefusal, Result, Store, StoredModel};

impl Store {
    /// False if the site has this version already.
    pub async fn add_model(
        &self,
        site: SiteId,
        model: &Model,
        report: &str,
        now_unix_ms: u64,
    ) -> Result<bool> {
        let (version, file) = (model.version(), model.parameters().to_bytes());
        let sealed = self.vault.seal(&place(site, version), &file)?;
        let text = "INSERT INTO models (site, version, created_unix_ms, report, file)
                    SELECT id, $2, $3, $4, $5 FROM sites WHERE id = $1 ON CONFLICT DO NOTHING";
        let insert = sql(text).bind(site).bind(version).bind(now_unix_ms);
        let mut tx = self.db.begin().await?;
        if insert.bind(report).bind(sealed).run(&mut tx).await? == 0 {
            return Ok(false);
        }
        let entry = Entry::new("model_added").site(site).with("model", version);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await?;
        Ok(true)
    }

    /// Newest first.
    pub async fn models(&self, site: SiteId) -> Result<Vec<StoredModel>> {
        let text = "SELECT version, created_unix_ms, report FROM models WHERE site = $1
                    ORDER BY created_unix_ms DESC, version";
        let read = |row: &Row| {
            Ok(StoredModel {
                version: row.get("version")?,
                created_unix_ms: row.get("created_unix_ms")?,
                report: row.get("report")?,
            })
        };
        let rows = sql(text).bind(site).all(&self.db).await?;
        rows.iter().map(read).collect()
    }

    pub async fn model_file(&self, site: SiteId, version: &str) -> Result<Option<Vec<u8>>> {
        let query = sql("SELECT file FROM models WHERE site = $1 AND version = $2");
        let row = query.bind(site).bind(version).optional(&self.db).await?;
        let open = |sealed: Vec<u8>| self.vault.open(&place(site, version), &sealed);
        row.map(|row| open(row.get("file")?)).transpose()
    }

    pub async fn model_choice(&self, site: SiteId) -> Result<ModelChoice> {
        let query = sql("SELECT * FROM model_choices WHERE site = $1").bind(site);
        let row = query.optional(&self.db).await?;
        row.as_ref().map_or(Ok(ModelChoice::default()), choice)
    }

    /// Of each site that ever made one.
    pub async fn model_choices(&self) -> Result<Vec<(SiteId, ModelChoice)>> {
        let rows = sql("SELECT * FROM model_choices").all(&self.db).await?;
        let read = |row: &Row| Ok((row.get("site")?, choice(row)?));
        rows.iter().map(read).collect()
    }

    /// Returns the choice as it then stands.
    pub async fn change_models(
        &self,
        site: SiteId,
        change: ModelChange<'_>,
    ) -> Result<std::result::Result<ModelChoice, ModelRefusal>> {
        let mut tx = self.db.begin().await?;
        tx.lock("models").await?;
        if let ModelChange::Shadow(version) | ModelChange::Promote(version) = change {
            let known = sql("SELECT 1 FROM models WHERE site = $1 AND version = $2").bind(site);
            if known.bind(version).optional(&mut tx).await?.is_none() {
                return Ok(Err(ModelRefusal::Unknown));
            }
        }
        let query = sql("SELECT * FROM model_choices WHERE site = $1").bind(site);
        let row = query.optional(&mut tx).await?;
        let mut chosen = row.as_ref().map_or(Ok(ModelChoice::default()), choice)?;
        let version = match chosen.apply(change) {
            Ok(version) => version,
            Err(refusal) => return Ok(Err(refusal)),
        };
        let text = "INSERT INTO model_choices (site, promoted, shadow) VALUES ($1, $2, $3)
                    ON CONFLICT (site) DO UPDATE
                    SET promoted = excluded.promoted, shadow = excluded.shadow";
        let write = sql(text).bind(site).bind(chosen.promoted.join(" "));
        write.bind(chosen.shadow.as_deref()).run(&mut tx).await?;
        let entry = Entry::new(match change {
            ModelChange::Shadow(_) => "model_shadowed",
            ModelChange::EndShadow => "model_shadow_ended",
            ModelChange::Promote(_) => "model_promoted",
            ModelChange::RollBack => "model_rolled_back",
        });
        let entry = entry.site(site).with("model", version);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await?;
        Ok(Ok(chosen))
    }
}

fn choice(row: &Row) -> Result<ModelChoice> {
    let promoted: String = row.get("promoted")?;
    Ok(ModelChoice {
        promoted: promoted.split_whitespace().map(String::from).collect(),
        shadow: row.get("shadow")?,
    })
}

fn place(site: SiteId, version: &str) -> String {
    format!("models.file {} {version}", site.0)
}
