//! A result as a page that works offline, or as a picture.
//!
//! [`scene`] chooses what to draw, [`layout`] and [`labels`] place it, and [`picture`] draws it.
//! The page holds that picture, the facts of [`data`], and the scripts in `page/`, which work out
//! flows as the reader fails links.

mod charts;
mod data;
mod labels;
mod layout;
mod picture;
mod reasons;
mod scene;
mod stress;

use ftflow::{Error, Preserver, Progress, Promise};
use ftflow_formats::NamedGraph;

use scene::Scene;

/// In the order in which they depend on each other.
const SCRIPTS: [&str; 8] = [
    include_str!("page/elements.js"),
    include_str!("page/flow.js"),
    include_str!("page/model.js"),
    include_str!("page/map.js"),
    include_str!("page/overview.js"),
    include_str!("page/details.js"),
    include_str!("page/tables.js"),
    include_str!("page/main.js"),
];

/// The report on `preserver`, which `sparsify` made of `named` for `promise`, as one HTML page.
///
/// `groups` are the names of the promise's risk groups. The cost is that of an audit, and a bounded
/// amount for drawing and explaining. The page is the same for any number of threads.
///
/// # Errors
/// Those of [`ftflow::audit_with`], and cancellation.
///
/// # Panics
/// If the promise or the preserver is about another graph.
pub fn report_html(
    title: &str,
    named: &NamedGraph,
    promise: &Promise,
    groups: &[String],
    preserver: &Preserver,
    progress: &dyn Progress,
) -> Result<String, Error> {
    let audit = ftflow::audit_with(named.graph(), promise, progress)?;
    progress.stage("drawing", 0);
    let scene = Scene::new(named, promise, preserver);
    let map = picture::interactive(&scene);
    let reasons = reasons::find(&scene, progress)?;
    // Only a `<` can end a script element, and JSON has it only inside strings.
    let data = data::collect(&scene, groups, &audit, &reasons).to_string().replace('<', "\\u003c");
    let slots = [
        ("title", &*escape(title)),
        ("style", include_str!("page/page.css")),
        ("map", &map),
        ("caption", &scene.caption()),
        ("data", &data),
        ("script", &SCRIPTS.join("\n")),
    ];
    Ok(fill(include_str!("page/page.html"), &slots))
}

/// The map of the report as an SVG picture, with a legend and without scripts.
///
/// # Panics
/// If the promise or the preserver is about another graph.
pub fn report_svg(named: &NamedGraph, promise: &Promise, preserver: &Preserver) -> String {
    picture::still(&Scene::new(named, promise, preserver))
}

/// Replaces each `{{slot}}` of `template`. What is put in is not searched again.
fn fill(template: &str, slots: &[(&str, &str)]) -> String {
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
fn escape(text: &str) -> String {
    let legal = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let text: String = text.chars().map(|c| if legal(c) { c } else { '\u{fffd}' }).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
