//! The file that carries a campaign to another deployment. It names no visit, account, site or time.

use kinesic_detect::campaigns::Signature;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("it is not a campaign file, or it is cut short: {0}")]
    NotACampaign(serde_json::Error),
    #[error("it has format {0}, and this version of Kinesic reads only format {known}", known = Signature::FORMAT)]
    OtherFormat(u64),
    #[error("it is damaged: {0}")]
    Damaged(serde_json::Error),
    #[error("it is damaged: its checksum does not match its contents")]
    Altered,
}

/// What every format has.
#[derive(Deserialize)]
struct Version {
    kinesic_campaign: u64,
}

#[derive(Serialize, Deserialize)]
struct File<S> {
    kinesic_campaign: u8,
    checksum: String,
    campaign: S,
}

pub fn write(signature: &Signature) -> Result<String, serde_json::Error> {
    serde_json::to_string(&File {
        kinesic_campaign: Signature::FORMAT,
        checksum: checksum(signature)?,
        campaign: signature,
    })
}

pub fn read(text: &str) -> Result<Signature, FileError> {
    let version: Version = serde_json::from_str(text).map_err(FileError::NotACampaign)?;
    if version.kinesic_campaign != u64::from(Signature::FORMAT) {
        return Err(FileError::OtherFormat(version.kinesic_campaign));
    }
    let file: File<Signature> = serde_json::from_str(text).map_err(FileError::Damaged)?;
    match checksum(&file.campaign).map_err(FileError::Damaged)? == file.checksum {
        true => Ok(file.campaign),
        false => Err(FileError::Altered),
    }
}

/// Of the values, so that a file which an editor has indented still passes.
fn checksum(signature: &Signature) -> Result<String, serde_json::Error> {
    let digest = Sha256::digest(serde_json::to_vec(signature)?);
    let first = u128::from_be_bytes(digest.first_chunk().copied().unwrap_or_default());
    Ok(format!("{first:032x}"))
}
