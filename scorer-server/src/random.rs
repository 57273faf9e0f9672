//! Keys and identifiers, from the operating system's generator.

pub use getrandom::Error;

pub fn bytes<const N: usize>() -> Result<[u8; N], Error> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes)?;
    Ok(bytes)
}

/// `N` bytes in hexadecimal, which is safe in any URL, attribute or shell command.
pub fn hex<const N: usize>() -> Result<String, Error> {
    bytes::<N>().map(hex::encode)
}
