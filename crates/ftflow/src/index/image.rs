//! The bytes of an index: a header, sections, and checksums that are checked as blocks are read.
//! `docs/index-format.md` is the specification.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::support::Error;

pub(super) const MAGIC: [u8; 8] = *b"\x89FTFLOW\n";
const VERSION: u32 = 1;
const BLOCK: usize = 4096;
const SECTIONS: usize = Section::Attachment as usize + 1;
/// The magic number, the version, the header's checksum, the body's length, the section table.
const HEADER: usize = 24 + 16 * SECTIONS;

/// The sections, in the order of the header's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Facts,
    Ends,
    Capacities,
    Links,
    Idle,
    GroupStarts,
    GroupEdges,
    Levels,
    OutStarts,
    OutNodes,
    OutEdges,
    InStarts,
    InNodes,
    InEdges,
    SharedOutStarts,
    SharedOutNodes,
    SharedOutEdges,
    SharedInStarts,
    SharedInNodes,
    SharedInEdges,
    Sources,
    OwnStarts,
    OwnEdges,
    Attachment,
}

/// The contents of an image that is being made.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Draft<'a>([Cow<'a, [u8]>; SECTIONS]);

impl<'a> Draft<'a> {
    pub fn set(&mut self, section: Section, bytes: impl Into<Cow<'a, [u8]>>) {
        self.0[section as usize] = bytes.into();
    }

    pub fn set_u32(&mut self, section: Section, values: impl IntoIterator<Item = u32>) {
        let words: Vec<_> = values.into_iter().map(u32::to_le_bytes).collect();
        self.set(section, words.into_flattened());
    }

    pub fn set_u64(&mut self, section: Section, values: impl IntoIterator<Item = u64>) {
        let words: Vec<_> = values.into_iter().map(u64::to_le_bytes).collect();
        self.set(section, words.into_flattened());
    }

    /// About the size of the image.
    pub fn size(&self) -> usize {
        let distinct =
            self.0.iter().enumerate().filter(|(at, bytes)| !self.0[..*at].contains(bytes));
        HEADER + distinct.map(|(_, bytes)| bytes.len()).sum::<usize>()
    }

    pub fn finish(self) -> Vec<u8> {
        let mut image = Vec::with_capacity(self.size() + self.size() / 512 + 8 * SECTIONS);
        image.resize(HEADER, 0);
        let mut table: Vec<[usize; 2]> = Vec::new();
        for bytes in &self.0 {
            // Equal sections are stored once: the in-lists of an undirected graph are its out-lists.
            let twin = self.0.iter().zip(&table).find(|(earlier, _)| *earlier == bytes);
            let place = twin.map(|(_, &place)| place).unwrap_or_else(|| {
                let start = image.len() - HEADER;
                image.extend_from_slice(bytes);
                image.resize(image.len().next_multiple_of(8), 0);
                [start, bytes.len()]
            });
            table.push(place);
        }
        let numbers = [image.len() - HEADER].into_iter().chain(table.into_flattened());
        let numbers: Vec<u8> = numbers.flat_map(|number| (number as u64).to_le_bytes()).collect();
        let checksum = crc32fast::hash(&numbers).to_le_bytes();
        image[..HEADER]
            .copy_from_slice(&[&MAGIC[..], &VERSION.to_le_bytes(), &checksum, &numbers].concat());
        let checksums: Vec<u32> = image[HEADER..].chunks(BLOCK).map(crc32fast::hash).collect();
        image.extend(checksums.into_iter().flat_map(u32::to_le_bytes));
        image
    }
}

/// An image whose header is sound.
pub(super) struct Image {
    bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
    body_len: usize,
    sections: [Range<usize>; SECTIONS],
    /// By block: whether it has been found to match its checksum.
    checked: Vec<AtomicBool>,
    /// Where in the file damage was met, or 0.
    damage: AtomicUsize,
}

impl Image {
    pub fn open(owner: Box<dyn AsRef<[u8]> + Send + Sync>) -> Result<Self, Error> {
        let bytes = (*owner).as_ref();
        let bad = |text: String| Err(Error::BadIndex(text));
        let cut_off = |needed: u64| {
            let found = bytes.len();
            bad(format!(
                "the index is cut off after {found} of {needed} bytes; copy or build it again"
            ))
        };
        if bytes.is_empty() || !bytes.iter().zip(&MAGIC).all(|(found, magic)| found == magic) {
            return bad("this is not an ftflow index: it lacks the magic number".into());
        }
        let Some(header) = bytes.get(..HEADER) else { return cut_off(HEADER as u64) };
        let [version, checksum] = [2, 3].map(|word| u32::from_le_bytes(header.as_chunks().0[word]));
        if version > VERSION {
            return bad(format!(
                "the index has format version {version}, newer than this release's {VERSION}; \
                 upgrade ftflow or build the index again"
            ));
        }
        if version == 0 || checksum != crc32fast::hash(&header[16..]) {
            return Err(damaged("in its header"));
        }
        let number = |place: usize| u64::from_le_bytes(header.as_chunks().0[2 + place]);
        let (body_len, blocks) = (number(0), number(0).div_ceil(BLOCK as u64));
        let len = body_len.saturating_add(HEADER as u64 + 4 * blocks);
        if (bytes.len() as u64) < len {
            return cut_off(len);
        }
        if bytes.len() as u64 > len {
            return Err(damaged("by bytes after its end"));
        }
        let table: [_; SECTIONS] = std::array::from_fn(|i| (number(1 + 2 * i), number(2 + 2 * i)));
        if table.iter().any(|&(start, len)| start.saturating_add(len) > body_len) {
            return Err(damaged("in its section table"));
        }
        Ok(Self {
            body_len: body_len as usize,
            sections: table.map(|(start, len)| start as usize..(start + len) as usize),
            checked: (0..blocks).map(|_| AtomicBool::new(false)).collect(),
            damage: AtomicUsize::new(0),
            bytes: owner,
        })
    }

    /// The length of a section in bytes.
    #[inline]
    pub fn len(&self, section: Section) -> usize {
        self.sections[section as usize].len()
    }

    pub fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    #[inline]
    pub fn reader(&self) -> Reader<'_> {
        let (body, checksums) = self.bytes()[HEADER..].split_at(self.body_len);
        Reader { image: self, body, checksums: checksums.as_chunks().0 }
    }
}

pub(super) fn damaged(place: &str) -> Error {
    Error::BadIndex(format!("the index is damaged {place}; copy or build it again"))
}

/// Reads sections. A read that meets damage gives nothing and spoils the image for good, so that
/// searches need no error paths: whatever was worked out must pass [`Reader::unless_damaged`].
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    image: &'a Image,
    body: &'a [u8],
    checksums: &'a [[u8; 4]],
}

impl<'a> Reader<'a> {
    /// The length of a section in bytes.
    #[inline]
    pub fn len(self, section: Section) -> usize {
        self.image.len(section)
    }

    /// A run of a section's items of `N` bytes.
    #[inline]
    pub fn items<const N: usize>(self, section: Section, run: Range<usize>) -> &'a [[u8; N]] {
        let whole = &self.image.sections[section as usize];
        if run.start > run.end || run.end > whole.len() / N {
            self.spoil(whole.start);
            return &[];
        }
        let bytes = whole.start + N * run.start..whole.start + N * run.end;
        if self.is_sound(&bytes) { self.body[bytes].as_chunks().0 } else { &[] }
    }

    #[inline]
    pub fn item<const N: usize>(self, section: Section, place: usize) -> [u8; N] {
        self.items(section, place..place + 1).first().copied().unwrap_or([0; N])
    }

    #[inline]
    pub fn u32(self, section: Section, place: usize) -> u32 {
        u32::from_le_bytes(self.item(section, place))
    }

    /// The run that a section of 64-bit starts gives to the entry at `place`.
    pub fn run(self, starts: Section, place: usize) -> Range<usize> {
        let start = |place| u64::from_le_bytes(self.item(starts, place)) as usize;
        start(place)..start(place + 1)
    }

    /// The first place in `run` that is not `before` what is sought.
    #[inline]
    pub fn bisect(mut run: Range<usize>, before: impl Fn(usize) -> bool) -> usize {
        while !run.is_empty() {
            let middle = run.start.midpoint(run.end);
            run = if before(middle) { middle + 1..run.end } else { run.start..middle };
        }
        run.start
    }

    /// Checks every block, and returns all sections.
    pub fn everything(self) -> Result<Draft<'a>, Error> {
        self.is_sound(&(0..self.body.len()));
        self.unless_damaged(Ok(Draft(
            self.image.sections.clone().map(|bytes| self.body[bytes].into()),
        )))
    }

    /// Passes `result` on, unless damage has been met.
    #[inline]
    pub fn unless_damaged<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        match self.image.damage.load(Relaxed) {
            0 => result,
            offset => Err(damaged(&format!("near byte {offset}"))),
        }
    }

    #[inline]
    fn is_sound(self, bytes: &Range<usize>) -> bool {
        let mut blocks = bytes.start / BLOCK..bytes.end.div_ceil(BLOCK);
        blocks.all(|block| self.image.checked[block].load(Relaxed) || self.check_block(block))
    }

    #[cold]
    fn check_block(self, block: usize) -> bool {
        let bytes = &self.body[block * BLOCK..self.body.len().min((block + 1) * BLOCK)];
        let sound = crc32fast::hash(bytes) == u32::from_le_bytes(self.checksums[block]);
        if sound {
            self.image.checked[block].store(true, Relaxed);
        } else {
            self.spoil(block * BLOCK);
        }
        sound
    }

    #[cold]
    fn spoil(self, offset: usize) {
        self.image.damage.store(HEADER + offset, Relaxed);
    }
}
