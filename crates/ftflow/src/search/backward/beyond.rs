//! Searches that may add arcs to their view.
//!
//! **Invariant.** An offer is taken only when the view leads no further. So the path takes a new arc
//! only where it must cross a cut of the view, and a search that fails has seen the far side of the
//! farthest minimum cut of the view and the offers together.

use std::cmp::Reverse;

use super::search::Search;
use crate::graph::{Arc, ArcScan, Node};
use crate::search::view::{MOST_TIERS, Offers, View};

impl Search<'_> {
    /// As [`Search::find`], but may also take arcs from `offers`: one at a time, and only when `view`
    /// leads no further.
    pub fn find_beyond(&mut self, view: &impl View, offers: &impl Offers) -> Option<Node> {
        self.begin();
        self.go_beyond(view, offers)
    }

    /// As [`Search::find_beyond`], going on from a search of `view` that has failed.
    pub fn go_beyond(&mut self, view: &impl View, offers: &impl Offers) -> Option<Node> {
        self.heap.clear();
        // For each tier: how many seen nodes it has opened, and what is left of the last one's arcs.
        let mut cursors: [(usize, ArcScan); MOST_TIERS] = Default::default();
        let mut priced = (0, 0);
        loop {
            if let Some(source) = self.close(view) {
                return Some(source);
            }
            if self.gave_up() {
                return None;
            }
            let mut tiers = cursors[..offers.tiers()].iter_mut().enumerate();
            let arc = match tiers.find_map(|(tier, cursor)| self.next_in_tier(offers, tier, cursor))
            {
                Some(arc) => arc,
                None if offers.has_priced() => self.cheapest(offers, &mut priced)?,
                None => return None,
            };
            let tail = self.net.tail(arc);
            self.visit(tail, arc.head, arc.id, false);
            if view.is_source(tail) {
                return Some(tail);
            }
        }
    }

    #[inline]
    fn next_in_tier(
        &self,
        offers: &impl Offers,
        tier: usize,
        (opened, scan): &mut (usize, ArcScan),
    ) -> Option<Arc> {
        loop {
            let head = scan.head;
            while let Some(arc) = scan.next(|word| offers.arcs(tier, head, word)) {
                if !self.saw(self.net.tail(arc)) && offers.price(arc).is_some() {
                    return Some(arc);
                }
            }
            let head = *self.seen.get(*opened)?;
            *opened += 1;
            let positions = self.net.in_positions(head);
            *scan = ArcScan::new(head, positions, |word| offers.arcs(tier, head, word));
        }
    }

    /// The cheapest offer with a new tail. The first `priced` seen nodes are in the heap already, and
    /// the others were reached at the price `last`.
    fn cheapest(&mut self, offers: &impl Offers, (priced, last): &mut (usize, u64)) -> Option<Arc> {
        let net = self.net;
        for place in std::mem::replace(priced, self.seen.len())..self.seen.len() {
            let head = self.seen[place];
            self.work += net.ins(head).len() as u64;
            for arc in net.ins(head) {
                if !self.saw(net.tail(arc))
                    && let Some(price) = offers.price(arc)
                {
                    self.heap.push(Reverse((offers.after(*last, price), place as u32, arc.id)));
                }
            }
        }
        loop {
            let Reverse((price, place, id)) = self.heap.pop()?;
            *last = price;
            let arc = Arc { id, head: self.seen[place as usize] };
            if !self.saw(net.tail(arc)) {
                return Some(arc);
            }
        }
    }
}
