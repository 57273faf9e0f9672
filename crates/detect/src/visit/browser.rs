//! Reads the operating system out of what a browser says about itself.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum System {
    Windows,
    /// An iPad asks for desktop pages as a Mac, so the two are one.
    Apple,
    /// Android and ChromeOS call themselves Linux in places.
    Unix,
}

impl System {
    /// From a user agent, `navigator.platform` or a client hint.
    pub fn named_in(text: &str) -> Option<Self> {
        let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
        if has(&["Windows", "Win32", "Win64"]) {
            Some(Self::Windows)
        } else if has(&["Mac", "macOS", "iPhone", "iPad", "iPod", "iOS"]) {
            Some(Self::Apple)
        } else if has(&["Linux", "Android", "X11", "CrOS", "Chrome OS", "BSD"]) {
            Some(Self::Unix)
        } else {
            None
        }
    }
}
