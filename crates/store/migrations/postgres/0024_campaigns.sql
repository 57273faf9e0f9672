-- A site's view of a campaign. What recognises its members is in `campaign_snapshots`.
CREATE TABLE campaigns (
    site BIGINT NOT NULL,
    id TEXT COLLATE "C" NOT NULL,
    source TEXT NOT NULL,
    status TEXT NOT NULL,
    ties TEXT NOT NULL, -- names, separated by spaces
    size BIGINT NOT NULL,
    source_size BIGINT NOT NULL,
    began_unix_ms BIGINT NOT NULL,
    active_unix_ms BIGINT NOT NULL,
    -- Until a scorer has told the site's memory: the campaign file to adopt, or '' to forget it.
    news TEXT,
    PRIMARY KEY (site, id)
);

CREATE INDEX campaigns_by_activity ON campaigns (site, active_unix_ms);
CREATE INDEX campaigns_with_news ON campaigns (site) WHERE news IS NOT NULL;

-- `found` is `at_once`, `afterwards`, or `waiting` until a scorer has looked at its account.
CREATE TABLE campaign_members (
    site BIGINT NOT NULL,
    assessment TEXT COLLATE "C" NOT NULL,
    campaign TEXT COLLATE "C" NOT NULL,
    time_unix_ms BIGINT NOT NULL,
    found TEXT NOT NULL,
    PRIMARY KEY (site, assessment)
);

CREATE INDEX campaign_members_by_campaign
    ON campaign_members (site, campaign, assessment, time_unix_ms, found);
CREATE INDEX campaign_members_waiting ON campaign_members (time_unix_ms) WHERE found = 'waiting';
