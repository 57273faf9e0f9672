//! The backend's calls to the scorer.

use std::net::IpAddr;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use ureq::http::Response;
use ureq::{Agent, Body, Error};

use crate::assessment::Assessment;

pub struct Kinesic {
    pub(crate) url: String,
    pub(crate) sitekey: String,
    bearer: String,
    agent: Agent,
}

#[derive(Default, Serialize)]
pub(crate) struct Submission {
    pub token: Option<String>,
    pub action: &'static str,
    pub ip: Option<IpAddr>,
    pub email: Option<String>,
    pub account: Option<String>,
    pub transaction: Option<Transaction>,
}

#[derive(Serialize)]
pub(crate) struct Transaction {
    pub id: String,
    pub value: u32,
    pub currency: &'static str,
    pub document_type: &'static str,
}

impl Kinesic {
    /// `url` is the scorer's origin, over plain HTTP.
    pub fn new(url: String, sitekey: String, secret: &str) -> Self {
        // A proxy from the environment would not reach loopback, and would see the secret.
        let config = Agent::config_builder().proxy(None);
        let config = config.timeout_global(Some(Duration::from_secs(10)));
        Self {
            url,
            sitekey,
            bearer: format!("Bearer {secret}"),
            agent: config.build().into(),
        }
    }

    /// Returns the assessment's id. A real site would act on the reply's `decision` here.
    pub(crate) fn assess(&self, submission: &Submission) -> Result<String, Error> {
        #[derive(Deserialize)]
        struct Reply {
            id: String,
        }
        let request = (self.agent.post(format!("{}/v1/assess", self.url)))
            .header("Authorization", &self.bearer)
            .content_type("application/json");
        let body = serde_json::to_vec(submission).map_err(std::io::Error::from)?;
        parse(request.send(body)?).map(|Reply { id }| id)
    }

    pub(crate) fn assessment(&self, id: &str) -> Result<Assessment, Error> {
        let request = self.agent.get(format!("{}/v1/assessments/{id}", self.url));
        parse(request.header("Authorization", &self.bearer).call()?)
    }

    pub(crate) fn report_passed_step_up(&self, id: &str) -> Result<(), Error> {
        let request = (self
            .agent
            .post(format!("{}/v1/assessments/{id}/outcome", self.url)))
        .header("Authorization", &self.bearer)
        .content_type("application/json");
        request.send(r#"{"step_up": "passed"}"#).map(drop)
    }

    pub(crate) fn evidence(&self, id: &str) -> Result<String, Error> {
        let request = self
            .agent
            .get(format!("{}/v1/assessments/{id}/evidence", self.url));
        let mut response = request.header("Authorization", &self.bearer).call()?;
        response.body_mut().read_to_string()
    }
}

fn parse<T: DeserializeOwned>(mut response: Response<Body>) -> Result<T, Error> {
    let body = response.body_mut().read_to_vec()?;
    Ok(serde_json::from_slice(&body).map_err(std::io::Error::from)?)
}
