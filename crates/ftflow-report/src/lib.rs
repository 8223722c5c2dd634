//! A result as a page that works offline, or as a picture.
//!
//! ```
//! use ftflow::{Promise, Silent, sparsify};
//! use ftflow_formats::{NamedGraph, ReadOptions};
//!
//! let file = "from,to\ns,a\ns,b\na,b\n".as_bytes();
//! let named = NamedGraph::read_from(file, "links.csv", &ReadOptions::new(), &Silent)?;
//! let promise = Promise::new(named.node("s")?);
//! let kept = sparsify(named.graph(), &promise)?;
//! let page = ftflow_report::report_html("Links", &named, &promise, &[], &kept, &Silent)?;
//! assert!(page.contains("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `scene.rs` chooses what to draw of a `plan.rs`, `layout.rs` and `labels.rs` place it, and
//! `picture.rs` draws it. The page holds that picture, the facts of `data.rs`, and the scripts in
//! `page/`, which work out flows and routes as the reader fails links.

mod charts;
mod data;
mod home;
mod labels;
mod layout;
mod markup;
mod neighbours;
mod picture;
mod plan;
mod point;
mod reasons;
mod scene;
mod stress;

use ftflow::{Augmentation, Edge, Error, Preserver, Progress, Promise};
use ftflow_formats::NamedGraph;

use markup::{escape, fill};
use plan::Plan;
use scene::Scene;

/// In the order in which they depend on each other.
const SCRIPTS: [&str; 10] = [
    include_str!("page/elements.js"),
    include_str!("page/flow.js"),
    include_str!("page/routes.js"),
    include_str!("page/model.js"),
    include_str!("page/map.js"),
    include_str!("page/overview.js"),
    include_str!("page/journey.js"),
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
    let plan = Plan::keeping(named.graph(), preserver);
    page(title, named, promise, groups, plan, progress)
}

/// As [`report_html`], on the `result` of `augment`. `named` holds the network and the `candidates`.
///
/// # Errors
/// As [`report_html`].
///
/// # Panics
/// If the promise, the candidates or the result are about another graph.
pub fn added_report_html(
    title: &str,
    named: &NamedGraph,
    promise: &Promise,
    groups: &[String],
    candidates: &[Edge],
    result: &Augmentation,
    progress: &dyn Progress,
) -> Result<String, Error> {
    let plan = Plan::adding(named.graph(), candidates, result);
    page(title, named, promise, groups, plan, progress)
}

fn page(
    title: &str,
    named: &NamedGraph,
    promise: &Promise,
    groups: &[String],
    plan: Plan,
    progress: &dyn Progress,
) -> Result<String, Error> {
    progress.stage("drawing", 0);
    let scene = Scene::new(named, promise, plan);
    let audit = scene.home.audit(named.graph(), progress)?;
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
    picture::still(&Scene::new(named, promise, Plan::keeping(named.graph(), preserver)))
}

/// As [`report_svg`], for the `result` of `augment`. `named` holds the network and the `candidates`.
///
/// # Panics
/// If the promise, the candidates or the result are about another graph.
pub fn added_report_svg(
    named: &NamedGraph,
    promise: &Promise,
    candidates: &[Edge],
    result: &Augmentation,
) -> String {
    picture::still(&Scene::new(named, promise, Plan::adding(named.graph(), candidates, result)))
}
