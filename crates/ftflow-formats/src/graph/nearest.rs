//! The names that a user may have meant by an unknown one.

use crate::text::message::{listed, quoted};

/// Says that no node is called `name`, and offers the nearest of `names`.
pub(crate) fn unknown_node<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> String {
    let nearest = nearest(name, names);
    let unknown = format!("there is no node called {}", quoted(name));
    if nearest.is_empty() {
        return unknown;
    }
    format!("{unknown}; the nearest names are {}", listed(nearest))
}

/// The few of `names` that are spelled most like `name`, best first.
fn nearest<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    /// As many as a message can list without becoming a chore to read.
    const OFFERED: usize = 5;
    /// Characters compared of each name, since the distance takes quadratic time.
    const COMPARED: usize = 48;
    let fold = |text: &str, into: &mut String| {
        into.clear();
        into.extend(text.chars().take(COMPARED).flat_map(char::to_lowercase));
    };
    let (mut wanted, mut other) = (String::new(), String::new());
    fold(name, &mut wanted);
    let mut best: Vec<(usize, &str)> = Vec::new();
    for candidate in names {
        fold(candidate, &mut other);
        let worst = best.get(OFFERED - 1).map_or(usize::MAX, |&(distance, _)| distance);
        let distance = if other == wanted {
            0
        } else if wanted.len() > 2 && other.contains(&wanted) {
            1
        } else if other.chars().count().abs_diff(wanted.chars().count()).max(1) >= worst {
            continue;
        } else {
            strsim::osa_distance(&wanted, &other)
        };
        if distance < worst && best.iter().all(|&(_, seen)| seen != candidate) {
            best.insert(best.partition_point(|&(d, _)| d <= distance), (distance, candidate));
            best.truncate(OFFERED);
        }
    }
    best.into_iter().map(|(_, name)| name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_name_comes_first() {
        let names = ["Berlin", "Bern", "Paris", "Parma", "Dallas,+TX4080", "Oslo", "Rome"];
        for (typed, meant) in [("paris", "Paris"), ("Brelin", "Berlin"), ("dallas", names[4])] {
            assert_eq!(nearest(typed, names.into_iter())[0], meant);
        }
    }
}
