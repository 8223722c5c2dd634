//! Whole numbers as arguments.

/// Parses a whole number. One too large for 64 bits is as good as the largest that fits.
pub fn count(text: &str) -> Result<u64, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("give a whole number, 0 or more".into());
    }
    Ok(text.parse().unwrap_or(u64::MAX))
}

/// As [`count`], for a flow, which is at least 1.
pub fn flow(text: &str) -> Result<u64, String> {
    count(text)
        .ok()
        .filter(|&flow| flow > 0)
        .ok_or("the flow must be a whole number, at least 1".into())
}
