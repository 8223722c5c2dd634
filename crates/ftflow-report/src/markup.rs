//! Putting text into HTML and XML.

/// Replaces each `{{slot}}` of `template`. What is put in is not searched again.
pub fn fill(template: &str, slots: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let mut page = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (slot, rest) = piece.split_once("}}").expect("the template closes its slots");
        page += slots.iter().find(|(name, _)| *name == slot).expect("every slot is known").1;
        page += rest;
    }
    page
}

/// `text` as the content of an HTML or XML element.
pub fn escape(text: &str) -> String {
    let legal = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let text: String = text.chars().map(|c| if legal(c) { c } else { '\u{fffd}' }).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
