//! Reading DOT.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use ftflow::{Edge, Node, Progress};

use super::lex::{Lexer, Token, cut_off};
use crate::error::{Error, Result};
use crate::graph::details::GROUPS;
use crate::graph::draft::{Draft, LINK_MARK, Owner};
use crate::graph::pairs::Pair;
use crate::limits;
use crate::text::message::quoted;
use crate::text::place::Place;

/// Whether `text` starts like DOT: `[strict] graph|digraph [name] {`.
pub(crate) fn starts(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    let mut tokens =
        std::iter::from_fn(|| lexer.next().ok()).take(4).skip_while(|it| it.is("strict"));
    tokens.next().is_some_and(|first| first.is("graph") || first.is("digraph"))
        && tokens.take(2).any(|token| token == Token::Mark(b'{'))
}

pub(crate) fn read(text: &str, draft: &mut Draft, progress: &dyn Progress) -> Result<()> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        token: Token::End,
        place: Place::new(text, progress),
        draft,
        directed: false,
        strict: false,
        mentions: Vec::new(),
        subgraphs: HashMap::default(),
        scopes: 0,
        merged: HashMap::default(),
        most_edges: limits::implied(text.len() as u64),
        copies_left: limits::copied(text.len() as u64),
    };
    parser.file().map_err(|error| error.on_line(parser.place.line(parser.lexer.start)))?;
    draft.take_link_marks(LINK_MARK, true);
    let drawn = draft.details.edge_attributes.exact("dir");
    let redrawn = |edge| {
        !draft.is_link(edge) && drawn.and_then(|it| it.get(edge)).is_some_and(|it| it != "forward")
    };
    if (0..draft.next_edge()).any(redrawn) {
        draft
            .details
            .note("\"dir\" only changes the drawing: each a -> b was read as one-way from a to b");
    }
    Ok(())
}

/// Attributes, each with its value.
type Settings<'a> = Vec<(usize, Cow<'a, str>)>;

/// The attributes that new nodes and new edges get.
type Defaults<'a> = [Rc<Settings<'a>>; 2];

/// The graph, or a subgraph. One with a name may be opened again within the same parent, and then
/// has its own defaults on top of those that the parent has by then.
#[derive(Default)]
struct Scope<'a> {
    /// Tells it from all others.
    number: usize,
    /// The defaults in force.
    defaults: Defaults<'a>,
    /// Those that it has set itself, in order.
    own: [Settings<'a>; 2],
    /// Its parts of `mentions`.
    parts: Vec<Range<usize>>,
}

/// One side of an edge statement.
enum Side<'a> {
    /// Nodes, each with its port.
    Nodes(Vec<(Node, Option<Cow<'a, str>>)>),
    /// Parts of `mentions`.
    Subgraph(Vec<Range<usize>>),
}

struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    place: Place<'a>,
    draft: &'b mut Draft,
    directed: bool,
    strict: bool,
    /// The nodes named within subgraphs, in order.
    mentions: Vec<Node>,
    /// The subgraphs with names, by the number of their parent and their name.
    subgraphs: HashMap<(usize, Cow<'a, str>), Scope<'a>>,
    /// How many subgraphs there have been.
    scopes: usize,
    /// The edges that a later statement may mean again: by ends if strict, else by `key` too.
    merged: HashMap<(Pair, Cow<'a, str>), Edge>,
    most_edges: u64,
    /// How many more bytes may be copied for defaults and brace groups.
    copies_left: u64,
}

fn too_much() -> Error {
    Error::content(
        "brace groups or default attributes expand past the limit; list the edges one by one",
    )
}

impl<'a> Parser<'a, '_> {
    fn advance(&mut self) -> Result<Token<'a>> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn eat(&mut self, mark: u8) -> Result<bool> {
        if self.token == Token::Mark(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, mark: u8) -> Result<()> {
        if self.eat(mark)? {
            Ok(())
        } else {
            Err(self.unexpected(&format!("\"{}\"", mark as char)))
        }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = match &self.token {
            Token::End => return cut_off(),
            Token::Word(text) | Token::Html(text) => quoted(text),
            Token::Quoted(text) => quoted(text),
            Token::Mark(mark) => format!("\"{}\"", *mark as char),
            Token::Edge { .. } => "an arrow".into(),
        };
        Error::content(format!("DOT has {wanted} here, not {found}"))
    }

    fn id(&mut self) -> Result<Cow<'a, str>> {
        let keywords = ["node", "edge", "graph", "digraph", "subgraph", "strict"];
        let id = match &self.token {
            Token::Word(word) if !keywords.iter().any(|it| self.token.is(it)) => (*word).into(),
            Token::Html(html) => html[1..html.len() - 1].into(),
            Token::Quoted(text) => text.clone(),
            _ => return Err(self.unexpected("a name")),
        };
        self.advance().map(|_| id)
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.copies_left = self.copies_left.checked_sub(bytes as u64).ok_or_else(too_much)?;
        Ok(())
    }

    fn file(&mut self) -> Result<()> {
        self.advance()?;
        self.strict = self.token.is("strict");
        if self.strict {
            self.advance()?;
        }
        self.directed = self.token.is("digraph");
        if !self.directed && !self.token.is("graph") {
            return Err(self.unexpected("\"graph\" or \"digraph\""));
        }
        self.draft.details.directed = Some(self.directed);
        self.advance()?;
        if self.token != Token::Mark(b'{') {
            self.id()?;
        }
        self.block(&mut Scope::default(), 0)?;
        self.eat(b';')?;
        match &self.token {
            Token::End => Ok(()),
            token if ["graph", "digraph", "strict"].iter().any(|it| token.is(it)) => {
                Err(Error::several_graphs())
            }
            _ => Err(self.unexpected("the end of the file")),
        }
    }

    fn block(&mut self, scope: &mut Scope<'a>, depth: usize) -> Result<()> {
        limits::check_depth(depth)?;
        self.expect(b'{')?;
        while !self.eat(b'}')? {
            if !self.eat(b';')? {
                self.statement(scope, depth)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: &mut Scope<'a>, depth: usize) -> Result<()> {
        let line = self.place.reach(self.lexer.start)?;
        let owners = [("node", Owner::Node), ("edge", Owner::Edge), ("graph", Owner::Graph)];
        if let Some((_, owner)) = owners.into_iter().find(|(word, _)| self.token.is(word)) {
            self.advance()?;
            if self.token != Token::Mark(b'[') {
                return Err(self.unexpected("\"[\" (a node called like a keyword needs quotes)"));
            }
            let settings = self.settings(owner)?;
            return match scope.defaults.get_mut(owner as usize) {
                Some(defaults) => {
                    scope.own[owner as usize].extend(settings.iter().cloned());
                    self.update(defaults, settings)
                }
                None if depth == 0 => self.apply(owner, 0, &settings),
                None => Ok(()),
            };
        }
        let first = if self.at_subgraph() { None } else { Some(self.id()?) };
        if let Some(name) = &first
            && self.eat(b'=')?
        {
            let setting = self.setting(Owner::Graph, name)?;
            return if depth == 0 { self.apply(Owner::Graph, 0, &[setting]) } else { Ok(()) };
        }
        let mut sides = vec![self.side(first, scope, depth)?];
        while let Token::Edge { directed } = self.token {
            if directed != self.directed {
                return Err(Error::content("a digraph has -> between nodes, and a graph has --"));
            }
            self.advance()?;
            sides.push(self.side(None, scope, depth)?);
        }
        let settings = self.settings(if sides.len() > 1 { Owner::Edge } else { Owner::Node })?;
        match sides.as_slice() {
            [Side::Nodes(nodes)] => {
                nodes.iter().try_for_each(|it| self.apply(Owner::Node, it.0, &settings))
            }
            _ => sides
                .windows(2)
                .try_for_each(|pair| self.join(pair, &scope.defaults[1], &settings, line)),
        }
    }

    fn update(&mut self, defaults: &mut Rc<Settings<'a>>, settings: Settings<'a>) -> Result<()> {
        for (slot, value) in settings {
            let held: usize = defaults.iter().map(|(_, value)| value.len() + 1).sum();
            self.spend(held + value.len() + 8)?;
            let defaults = Rc::make_mut(defaults);
            defaults.retain(|&(other, _)| other != slot);
            defaults.extend((!value.is_empty()).then_some((slot, value)));
        }
        Ok(())
    }

    fn at_subgraph(&self) -> bool {
        self.token == Token::Mark(b'{') || self.token.is("subgraph")
    }

    /// A subgraph or a list of nodes, of which the name `first` may have been read.
    fn side(
        &mut self,
        mut first: Option<Cow<'a, str>>,
        scope: &Scope<'a>,
        depth: usize,
    ) -> Result<Side<'a>> {
        if first.is_none() && self.at_subgraph() {
            return self.subgraph(scope, depth);
        }
        let mut nodes = Vec::new();
        loop {
            let name = first.take().map_or_else(|| self.id(), Ok)?;
            let count = self.draft.details.names.len();
            let node = self.draft.node(&name);
            if node as usize == count {
                self.apply(Owner::Node, node, &scope.defaults[0])?;
            }
            self.mentions.extend((depth > 0).then_some(node));
            let mut port = if self.eat(b':')? { Some(self.id()?) } else { None };
            if self.eat(b':')? {
                port = Some(format!("{}:{}", port.unwrap_or_default(), self.id()?).into());
            }
            nodes.push((node, port));
            if !self.eat(b',')? {
                return Ok(Side::Nodes(nodes));
            }
        }
    }

    fn subgraph(&mut self, outer: &Scope<'a>, depth: usize) -> Result<Side<'a>> {
        let mut name = None;
        if self.token.is("subgraph") {
            self.advance()?;
            name = if self.token == Token::Mark(b'{') { None } else { Some(self.id()?) };
        }
        if name.as_ref().is_some_and(|name| name.starts_with("cluster")) {
            self.draft.details.omit(GROUPS);
        }
        let key = name.map(|name| (outer.number, name));
        self.scopes += 1;
        let earlier = key.as_ref().and_then(|key| self.subgraphs.remove(key));
        let mut scope = earlier.unwrap_or(Scope { number: self.scopes, ..Scope::default() });
        scope.defaults = outer.defaults.clone();
        for (defaults, own) in scope.defaults.iter_mut().zip(&scope.own) {
            self.update(defaults, own.clone())?;
        }
        let start = self.mentions.len();
        if key.is_none() || self.token == Token::Mark(b'{') {
            self.block(&mut scope, depth + 1)?;
        }
        scope.parts.push(start..self.mentions.len());
        let parts = scope.parts.clone();
        self.spend(parts.len())?;
        self.subgraphs.extend(key.map(|key| (key, scope)));
        Ok(Side::Subgraph(parts))
    }

    /// Any number of lists in square brackets.
    fn settings(&mut self, owner: Owner) -> Result<Settings<'a>> {
        let mut settings = Vec::new();
        while self.eat(b'[')? {
            while !self.eat(b']')? {
                let name = self.id()?;
                self.expect(b'=')?;
                settings.push(self.setting(owner, &name)?);
                let _separated = self.eat(b',')? || self.eat(b';')?;
            }
        }
        Ok(settings)
    }

    /// The attribute `name`, and the value that comes next.
    fn setting(&mut self, owner: Owner, name: &str) -> Result<(usize, Cow<'a, str>)> {
        let attributes = self.draft.attributes(owner);
        let slot = attributes.slot(name)?;
        if let Token::Html(html) = self.token {
            attributes.list[slot].native = true;
            return self.advance().map(|_| (slot, html.into()));
        }
        Ok((slot, self.id()?))
    }

    fn apply(&mut self, owner: Owner, row: u32, settings: &[(usize, Cow<str>)]) -> Result<()> {
        for (slot, value) in settings {
            self.spend(value.len() + 8)?;
            let attribute = &mut self.draft.attributes(owner).list[*slot];
            // Graphviz writes this for "the node's name".
            if !(owner == Owner::Node && value == "\\N") {
                attribute.set(row, value);
            }
        }
        Ok(())
    }

    fn members<'s>(&mut self, side: &'s Side<'a>) -> Result<Vec<(Node, Option<&'s str>)>> {
        match side {
            Side::Nodes(nodes) => {
                Ok(nodes.iter().map(|(node, port)| (*node, port.as_deref())).collect())
            }
            Side::Subgraph(parts) => {
                self.spend(parts.iter().map(|part| 8 * part.len() + 1).sum())?;
                let mut nodes: Vec<_> =
                    parts.iter().flat_map(|part| &self.mentions[part.clone()]).copied().collect();
                nodes.sort_unstable();
                nodes.dedup();
                Ok(nodes.into_iter().map(|node| (node, None)).collect())
            }
        }
    }

    /// Adds an edge from each node of one side to each node of the other.
    fn join(
        &mut self,
        sides: &[Side<'a>],
        defaults: &Settings,
        settings: &Settings<'a>,
        line: u64,
    ) -> Result<()> {
        let (tails, heads) = (self.members(&sides[0])?, self.members(&sides[1])?);
        let count = tails.len() as u64 * heads.len() as u64;
        self.most_edges = self.most_edges.checked_sub(count).ok_or_else(too_much)?;
        let names = &self.draft.details.edge_attributes.list;
        let key = settings
            .iter()
            .rfind(|(slot, _)| names[*slot].name == "key")
            .map(|(_, key)| key.clone());
        let key = if self.strict { Some("".into()) } else { key };
        for (&(from, tail_port), &(to, head_port)) in
            tails.iter().flat_map(|it| heads.iter().map(move |to| (it, to)))
        {
            let new = self.draft.next_edge();
            let pair = Pair::new(from, to, !self.directed);
            let edge =
                key.clone().map_or(new, |key| *self.merged.entry((pair, key)).or_insert(new));
            if edge == new {
                self.draft.edge([from, to], !self.directed, line)?;
                self.apply(Owner::Edge, edge, defaults)?;
            } else {
                self.draft
                    .details
                    .note("repeated edges count once, as DOT says of strict graphs and equal keys");
            }
            for (name, port) in [("tailport", tail_port), ("headport", head_port)] {
                let Some(port) = port else { continue };
                let slot = self.draft.details.edge_attributes.slot(name)?;
                self.apply(Owner::Edge, edge, &[(slot, port.into())])?;
            }
            self.apply(Owner::Edge, edge, settings)?;
        }
        Ok(())
    }
}
