//! What to build an index for.

use crate::graph::{Edge, Node};
use crate::promise::{Disjoint, Failure};

/// The queries that an [`Index`](crate::Index) is made for, and its form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexOptions {
    /// λ, the highest limit of a query: at least 1.
    pub flow: u64,
    /// k, the most faults in a query.
    pub faults: u64,
    /// What one fault takes.
    pub failure: Failure,
    /// What paths may not share.
    pub disjoint: Disjoint,
    /// Sets of edges that fail together. The index keeps them for its queries.
    pub risk_groups: Vec<Vec<Edge>>,
    /// The form of the index.
    pub form: IndexForm,
    /// Bytes of the caller's to keep in the index, such as node names.
    pub attachment: Vec<u8>,
}

/// What an index keeps beside the graph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IndexForm {
    /// Every node's flow to and from a few hubs. Linear in size, and answers any query.
    #[default]
    Hubs,
    /// Nothing: every query is a search from both ends. Built in O(n + m) time.
    Plain,
    /// The paper's oracle: a preserver for each of these sources, or for every node. A query costs
    /// O(λ²·2^k·n) under unit faults, whatever m is, and is refused beyond what was built for.
    PerSource(Option<Vec<Node>>),
}

impl Default for IndexOptions {
    fn default() -> Self {
        Self {
            flow: 1,
            faults: 1,
            failure: Failure::default(),
            disjoint: Disjoint::default(),
            risk_groups: Vec::new(),
            form: IndexForm::default(),
            attachment: Vec::new(),
        }
    }
}

impl IndexOptions {
    /// The default form, for a flow of 1 after one failed edge.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets λ, the highest limit of a query.
    #[must_use]
    pub fn flow(self, flow: u64) -> Self {
        Self { flow, ..self }
    }

    /// Sets k, the most faults in a query.
    #[must_use]
    pub fn faults(self, faults: u64) -> Self {
        Self { faults, ..self }
    }

    /// Sets what one fault takes.
    #[must_use]
    pub fn failure(self, failure: Failure) -> Self {
        Self { failure, ..self }
    }

    /// Sets what paths may not share.
    #[must_use]
    pub fn disjoint(self, disjoint: Disjoint) -> Self {
        Self { disjoint, ..self }
    }

    /// Sets the groups of edges that fail together.
    #[must_use]
    pub fn risk_groups(self, risk_groups: Vec<Vec<Edge>>) -> Self {
        Self { risk_groups, ..self }
    }

    /// Sets the form of the index.
    #[must_use]
    pub fn form(self, form: IndexForm) -> Self {
        Self { form, ..self }
    }

    /// Sets the caller's own bytes.
    #[must_use]
    pub fn attachment(self, attachment: Vec<u8>) -> Self {
        Self { attachment, ..self }
    }
}
