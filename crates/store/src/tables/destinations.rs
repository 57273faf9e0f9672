//! The `destinations` table.

use kinesic_wire::SiteId;

use crate::alert::new_id;
use crate::ledger::Entry;
use crate::sql::{ROWS_PER_DELETE, Row, sql};
use crate::{
    AlertKind, Channel, Destination, MAX_DESTINATIONS, Named, NewDestination, OperatorId, Result,
    Store, StoreError, Target,
};

impl Store {
    /// `None` if the site has [`MAX_DESTINATIONS`] already. `operator` is absent for a command.
    pub async fn add_destination(
        &self,
        new: NewDestination,
        operator: Option<OperatorId>,
    ) -> Result<Option<Destination>> {
        let id = new_id("dest", new.created_unix_ms)?;
        let (address, secret) = match &new.target {
            Target::Webhook { url, secret } => (url, secret.as_slice()),
            Target::Mail { address } => (address, [].as_slice()),
        };
        let seal = |column, clear| self.vault().seal(&place(column, new.site, &id), clear);
        let text = "INSERT INTO destinations (id, site, channel, address, secret, kinds,
                                              least_level, created_unix_ms, paused_until_unix_ms)
                    SELECT $1, $2, $3, $4, $5, $6, $7, $8, 0
                    WHERE (SELECT count(*) FROM destinations WHERE site = $2) < $9 RETURNING *";
        let query = (sql(text).bind(&id).bind(new.site))
            .bind(new.target.channel().name())
            .bind(seal("address", address.as_bytes())?)
            .bind(seal("secret", secret)?)
            .bind(Vec::from_iter(new.kinds.iter().map(|kind| kind.name())).join(" "))
            .bind(new.threshold as u8)
            .bind(new.created_unix_ms)
            .bind(MAX_DESTINATIONS);
        let mut tx = self.db.begin().await?;
        tx.lock("destinations").await?;
        let Some(row) = query.optional(&mut tx).await? else {
            return Ok(None);
        };
        self.ledger
            .append(&mut tx, entry("destination_added", new.site, &id, operator))
            .await?;
        tx.commit().await?;
        self.read_destination(&row).map(Some)
    }

    /// Oldest first.
    pub async fn destinations(&self, site: SiteId) -> Result<Vec<Destination>> {
        let query = sql("SELECT * FROM destinations WHERE site = $1 ORDER BY id");
        let rows = query.bind(site).all(&self.db).await?;
        rows.iter().map(|row| self.read_destination(row)).collect()
    }

    pub async fn destination(&self, id: &str) -> Result<Option<Destination>> {
        let query = sql("SELECT * FROM destinations WHERE id = $1");
        let row = query.bind(id).optional(&self.db).await?;
        row.map(|row| self.read_destination(&row)).transpose()
    }

    /// Deletes it with all that was or would be sent to it. False if the site has none of this id.
    pub async fn remove_destination(
        &self,
        site: SiteId,
        id: &str,
        operator: Option<OperatorId>,
    ) -> Result<bool> {
        let mut tx = self.db.begin().await?;
        let delete = sql("DELETE FROM destinations WHERE site = $1 AND id = $2");
        if delete.bind(site).bind(id).run(&mut tx).await? == 0 {
            return Ok(false);
        }
        self.ledger
            .append(&mut tx, entry("destination_removed", site, id, operator))
            .await?;
        tx.commit().await?;
        for table in ["deliveries", "alerts"] {
            let delete = sql(format!(
                "DELETE FROM {table} WHERE (id, destination) IN
                 (SELECT id, destination FROM {table} WHERE destination = $1 LIMIT $2)"
            ));
            let delete = delete.bind(id).bind(ROWS_PER_DELETE);
            delete.run_until_done(&self.db).await?;
        }
        Ok(true)
    }

    fn read_destination(&self, row: &Row) -> Result<Destination> {
        let (id, site): (String, _) = (row.get("id")?, row.get("site")?);
        let (vault, at) = (self.vault(), |column| place(column, site, &id));
        let address = vault.open_text(&at("address"), &row.get::<Vec<u8>>("address")?)?;
        let target = match row.named("channel")? {
            Some(Channel::Webhook) => Target::Webhook {
                url: address,
                secret: vault.open(&at("secret"), &row.get::<Vec<u8>>("secret")?)?,
            },
            _ => Target::Mail { address },
        };
        let (kinds, level): (String, u8) = (row.get("kinds")?, row.get("least_level")?);
        let threshold = Destination::THRESHOLDS
            .into_iter()
            .find(|it| *it as u8 == level);
        Ok(Destination {
            id,
            site,
            target,
            kinds: kinds.split(' ').filter_map(AlertKind::named).collect(),
            threshold: threshold.ok_or(StoreError::Damaged("least_level"))?,
            created_unix_ms: row.get("created_unix_ms")?,
            gone_unix_ms: row.get("gone_unix_ms")?,
        })
    }
}

fn place(column: &str, site: SiteId, id: &str) -> String {
    format!("destinations.{column} {} {id}", site.0)
}

fn entry(kind: &'static str, site: SiteId, id: &str, operator: Option<OperatorId>) -> Entry {
    (Entry::new(kind).site(site))
        .with("destination", id)
        .number("user", operator)
}
