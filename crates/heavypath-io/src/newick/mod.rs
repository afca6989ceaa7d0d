//! Newick, with the dialects that real programs write: comments anywhere (NHX, BEAST, MrBayes),
//! spaces in bare labels, `\'` in quoted ones, and lines broken in the middle of a word.

mod plain;

use crate::detect::{is_fence, is_preamble, starts_with};
use crate::numbers::Readings;
use crate::text::check_filler;
use crate::words::{quoted_length, unquote};
use crate::{Error, Labels, NO_PARENT, Number, Result, Text, limits, quoted};
use std::borrow::Cow;

/// A tree with its vertices in preorder.
#[derive(Default)]
pub(crate) struct Tree {
    pub labels: Labels,
    pub parents: Vec<u32>,
    pub lengths: Readings,
}

/// The window holds this much at the start of each token, so no token within the limit is split.
const LOOKAHEAD: usize = limits::LABEL + 1024;

const ENDS_WORD: [bool; 256] = {
    let (mut table, ends, mut i) = ([false; 256], b"(),:;[]\n", 0);
    while i < ends.len() {
        table[ends[i] as usize] = true;
        i += 1;
    }
    table
};

/// Reads the tree numbered `wanted`, from 1, or else the first.
pub(crate) fn read(text: &mut Text, wanted: Option<usize>) -> Result<Tree> {
    let mut parser = Parser::new(text);
    parser.skip_preamble()?;
    let mut count = 0;
    loop {
        if parser.at_last_tree()? {
            return Err(too_few_trees(count, wanted).in_file(parser.text.name()));
        }
        let tree = parser.tree()?;
        count += 1;
        if count == wanted.unwrap_or(1) {
            if !parser.at_last_tree()? && wanted.is_none() {
                parser.notice_more();
            }
            return Ok(tree);
        }
    }
}

pub(crate) fn too_few_trees(count: usize, wanted: Option<usize>) -> Error {
    Error::invalid(match wanted {
        Some(wanted) if count > 0 => {
            format!("--tree {wanted} is past the last tree, number {count}")
        }
        _ => "the file holds no tree".to_owned(),
    })
}

pub(crate) const SEVERAL_TREES: &str =
    "the file holds several trees and the first was read; --tree N picks another";

pub(crate) struct Parser<'a> {
    pub text: &'a mut Text,
    /// Whether `\'` has been seen to stand for a quote.
    escapes: bool,
    told_of_break: bool,
    /// False only in the test that holds the tuned path to the general one.
    tuned: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a mut Text) -> Self {
        Self { text, escapes: false, told_of_break: false, tuned: true }
    }

    /// Skips blank space and comments, and returns the next byte.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<Option<u8>> {
        self.text.fill(LOOKAHEAD)?;
        match self.text.bytes().first() {
            Some(&byte) if byte > b' ' && byte != b'[' => Ok(Some(byte)),
            _ => self.skip_filler(),
        }
    }

    fn skip_filler(&mut self) -> Result<Option<u8>> {
        let mut skipped = 0;
        loop {
            self.text.fill(LOOKAHEAD)?;
            skipped += match self.text.bytes() {
                [] => return Ok(None),
                [b'[', ..] => self.skip_comment()?,
                bytes @ [..=b' ', ..] => {
                    let blank = bytes.iter().take_while(|&&byte| byte <= b' ').count();
                    self.text.consume(blank);
                    blank
                }
                [byte, ..] => return Ok(Some(*byte)),
            };
            check_filler(skipped).map_err(|error| self.text.place(0, error))?;
        }
    }

    /// Skips a comment, in which others may nest, and returns its length.
    fn skip_comment(&mut self) -> Result<usize> {
        let (mut depth, mut length, mut opened) = (0usize, 0, None);
        loop {
            let bytes = self.text.bytes();
            let close = memchr::memchr2_iter(b'[', b']', bytes).find(|&at| {
                depth = if bytes[at] == b'[' { depth + 1 } else { depth - 1 };
                depth == 0
            });
            if let Some(close) = close {
                self.text.consume(close + 1);
                return Ok(length + close + 1);
            }
            let (line, column) = *opened.get_or_insert_with(|| self.text.position(0));
            length += bytes.len();
            self.text.consume(bytes.len());
            if length > limits::FILLER || !self.text.more()? {
                let error = Error::invalid("this comment is not closed by a ]");
                return Err(error.at_column(self.text.name(), line, column));
            }
        }
    }

    fn skip_preamble(&mut self) -> Result<()> {
        let mut skipped = 0;
        while self.peek()?.is_some_and(|byte| byte != b'(') {
            let Some((line, _)) = self.text.window().split_once('\n') else { break };
            if !is_preamble(line) {
                break;
            }
            skipped += line.len() + 1;
            self.text.consume(line.len());
            check_filler(skipped).map_err(|error| self.text.place(0, error))?;
        }
        Ok(())
    }

    /// Returns whether nothing is left but the end of a NEXUS block or of a Markdown one.
    fn at_last_tree(&mut self) -> Result<bool> {
        Ok(self.peek()?.is_none() || {
            let rest = self.text.window();
            is_fence(rest) || starts_with(rest, "end;")
        })
    }

    fn notice_more(&self) {
        if self.text.window().starts_with('(') {
            self.text.notice(SEVERAL_TREES);
        } else {
            self.text.notice(format_args!(
                "line {}: the text after the first tree's semicolon was not read; if it is \
                 another tree, --tree 2 picks it",
                self.text.position(0).0
            ));
        }
    }

    /// Reads one tree, through its semicolon.
    pub fn tree(&mut self) -> Result<Tree> {
        let most = limits::vertices();
        let mut tree = Tree::default();
        let (mut open, mut empty_ends) = (NO_PARENT, Vec::new());
        loop {
            // Counting comes before storing, so an endless run of `(` takes no memory.
            let mut count = tree.parents.len() + 1;
            while self.peek()? == Some(b'(') && count <= most {
                let run = self.text.bytes().iter().take_while(|&&byte| byte == b'(').count();
                self.text.consume(run);
                count += run;
            }
            limits::check(count, most, "vertices").map_err(|error| self.text.place(0, error))?;
            if count == tree.parents.len() + 1 && self.peek()? == Some(b')') {
                empty_ends.push(count as u32 - 1);
            }
            open = tree.descend(open, count - tree.parents.len());
            loop {
                // Each byte makes at most one vertex, so the tuned path cannot pass the limit.
                if self.tuned && tree.parents.len() + self.text.bytes().len() <= most {
                    let used = tree.read_plain(self.text.window(), &mut open);
                    self.text.consume(used);
                }
                let vertex = open;
                open = tree.parents[vertex as usize];
                match (self.label_and_length(vertex, &mut tree)?, open == NO_PARENT) {
                    (Some(b')'), false) => self.text.consume(1),
                    (Some(b','), false) => break self.text.consume(1),
                    (end @ (Some(b';') | None), true) => {
                        match end {
                            Some(_) => self.text.consume(1),
                            None => self.text.notice("the tree does not end with a semicolon"),
                        }
                        tree.labels.extend_to(tree.parents.len());
                        tree.lengths.resize(tree.parents.len());
                        return self.without_stray_commas(tree, &empty_ends);
                    }
                    (byte, at_root) => return Err(self.unexpected(byte, at_root)),
                }
            }
        }
    }

    /// By the grammar, `(A,)` has a second leaf with no label. Where all other leaves have labels,
    /// it is a comma that a program left after the last child, as DendroPy also reads it.
    fn without_stray_commas(&self, tree: Tree, empty_ends: &[u32]) -> Result<Tree> {
        let others =
            || (0..tree.parents.len() as u32).filter(|v| empty_ends.binary_search(v).is_err());
        let is_leaf = |&vertex: &u32| tree.parents.get(vertex as usize + 1) != Some(&vertex);
        if empty_ends.is_empty() || others().filter(is_leaf).any(|v| tree.labels.get(v).is_empty())
        {
            return Ok(tree);
        }
        self.text.notice(format_args!(
            "a comma before a ) was read as a stray one, not as a leaf without a label ({} in \
             all); such a leaf is written ''",
            empty_ends.len()
        ));
        let kept: Vec<u32> = others().collect();
        let renumbered = |vertex: u32| match vertex {
            NO_PARENT => NO_PARENT,
            _ => vertex - empty_ends.partition_point(|&end| end < vertex) as u32,
        };
        let mut labels = Labels::default();
        kept.iter().try_for_each(|&vertex| labels.push(tree.labels.get(vertex)))?;
        let parents =
            kept.iter().map(|&vertex| renumbered(tree.parents[vertex as usize])).collect();
        Ok(Tree { labels, parents, lengths: tree.lengths.select(&kept) })
    }

    /// Reads what a vertex has of the two, and returns the byte that follows.
    fn label_and_length(&mut self, vertex: u32, tree: &mut Tree) -> Result<Option<u8>> {
        let mut next = self.peek()?;
        if next.is_some_and(|byte| !ENDS_WORD[usize::from(byte)]) {
            self.label(|label| tree.labels.set(vertex, label))?;
            next = self.peek()?;
        }
        if next != Some(b':') {
            return Ok(next);
        }
        self.text.consume(1);
        if self.peek()?.is_some_and(|byte| !ENDS_WORD[usize::from(byte)]) {
            let length = self.length(&mut tree.lengths.rounded)?;
            // A length on the root is no edge.
            if vertex > 0 {
                tree.lengths.set(vertex as usize, length);
            }
        }
        self.peek()
    }

    #[inline]
    fn length(&mut self, rounded: &mut bool) -> Result<Number> {
        let (word, used) = bare_word(self.text.window());
        let (number, inexact) = limits::check(used, limits::LABEL, "bytes in one number")
            .and_then(|()| Number::parse(&word).map_err(|fault| fault.about("the length", &word)))
            .map_err(|error| self.text.place(0, error))?;
        *rounded |= inexact;
        self.text.consume(used);
        Ok(number)
    }

    #[inline]
    fn label(&mut self, store: impl FnOnce(&str) -> Result<()>) -> Result<()> {
        let window = self.text.window();
        let (label, used) = if window.starts_with(['\'', '"']) {
            quoted_label(window, &mut self.escapes).map_err(|error| self.text.place(0, error))?
        } else {
            let (label, used) = bare_word(window);
            if matches!(label, Cow::Owned(_)) && !std::mem::replace(&mut self.told_of_break, true) {
                self.text.notice(format_args!(
                    "line {}: a label that is broken over two lines was read as {}",
                    self.text.position(0).0,
                    quoted(&label)
                ));
            }
            (label, used)
        };
        limits::check(used, limits::LABEL + 2, "bytes in one label and its quotes")
            .and_then(|()| store(&label))
            .map_err(|error| self.text.place(0, error))?;
        self.text.consume(used);
        Ok(())
    }

    #[cold]
    fn unexpected(&self, byte: Option<u8>, at_root: bool) -> Error {
        let quote = "a label with punctuation in it needs single quotes";
        let table = "a table of edges needs --format table";
        let cause = match (byte, at_root) {
            (None, _) => "the file ends before every ( is closed; is it cut short?".to_owned(),
            (Some(b';'), _) => format!("a semicolon comes before every ( is closed; {quote}"),
            (Some(b')'), _) => "this ) closes no (".to_owned(),
            (Some(b','), _) => format!("a comma outside all parentheses; {table}"),
            _ => {
                let found = self.text.window().chars().take_while(|&c| c != '\n').take(20);
                let found = quoted(&found.collect::<String>());
                match at_root {
                    true => format!("expected a semicolon but found {found}; {quote}, and {table}"),
                    false => format!("expected a comma or ) but found {found}; {quote}"),
                }
            }
        };
        self.text.place(0, Error::invalid(cause))
    }
}

/// Returns the bare word that `window` starts with, and the bytes it takes. Spaces inside it
/// stay, and a line break between two of its characters is dropped.
#[inline]
fn bare_word(window: &str) -> (Cow<'_, str>, usize) {
    let bytes = window.as_bytes();
    let (mut end, mut broken) = (0, false);
    loop {
        end += bytes[end..].iter().take_while(|&&byte| !ENDS_WORD[usize::from(byte)]).count();
        match bytes[end.saturating_sub(1)..] {
            [b'!'..=0xff, b'\n', next @ b'!'..=0xff, ..]
                if !ENDS_WORD[usize::from(next)] && next != b'\'' =>
            {
                (end, broken) = (end + 1, true);
            }
            _ => break,
        }
    }
    let word = window[..end].trim_ascii_end();
    (if broken { word.replace('\n', "").into() } else { word.into() }, end)
}

/// Returns the quoted label that `window` starts with, and the bytes it takes.
///
/// The standard doubles a quote inside a label and gives `\` no meaning, while some programs write
/// `\'`. The reading that leaves the label followed by punctuation is taken.
fn quoted_label<'a>(window: &'a str, escapes: &mut bool) -> Result<(Cow<'a, str>, usize)> {
    let bytes = &window.as_bytes()[..window.len().min(LOOKAHEAD)];
    let fits = |&length: &usize| is_followed_well(&bytes[length..]);
    let standard = quoted_length(bytes);
    if bytes[0] == b'"' && !standard.as_ref().is_some_and(fits) {
        return Ok(bare_word(window));
    }
    let suspect = bytes[..standard.unwrap_or(bytes.len())].windows(2).any(|pair| pair == b"\\'");
    if suspect && bytes[0] == b'\'' && (*escapes || !standard.as_ref().is_some_and(fits)) {
        let close = (1..bytes.len()).find(|&at| bytes[at] == b'\'' && bytes[at - 1] != b'\\');
        if let Some(length) = close.map(|close| close + 1).filter(fits) {
            *escapes = true;
            return Ok((window[1..length - 1].replace("\\'", "'").into(), length));
        }
    }
    let length = standard.ok_or_else(|| {
        Error::invalid(format!("this quote is not closed within {} bytes", limits::LABEL))
    })?;
    Ok((unquote(&window[..length]), length))
}

fn is_followed_well(mut rest: &[u8]) -> bool {
    loop {
        rest = match rest.trim_ascii_start() {
            [] | [b':' | b',' | b')' | b';', ..] => return true,
            [b'[', comment @ ..] => match memchr::memchr(b']', comment) {
                Some(close) => &comment[close + 1..],
                None => return true,
            },
            _ => return false,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Input, Monitor};

    fn parse(newick: &str, tuned: bool) -> Result<Vec<String>> {
        let mut text = Text::open(Input::bytes("t", newick), &Monitor::default())?;
        let tree = Parser { tuned, ..Parser::new(&mut text) }.tree()?;
        let describe = |(vertex, parent): (u32, &u32)| {
            let length = tree.lengths.get(vertex as usize).map(|length| length.to_string());
            format!("{parent} {} {length:?}", tree.labels.get(vertex))
        };
        Ok((0..).zip(&tree.parents).map(describe).collect())
    }

    fn clade(depth: u32, random: &mut fastrand::Rng) -> String {
        let children: Vec<_> =
            (0..random.u32(..4).min(depth)).map(|_| clade(depth - 1, random)).collect();
        let labels = ["", "a", "0.95", "a_longer-label/é.9<z", "a b", "'q'", "[c]", "\n", "x]"];
        let lengths = [
            "",
            ":1",
            ":-0.25",
            ":.5",
            ":12.34567890123",
            ":0.123456789010",
            ":0.12345678",
            ":1e3",
            ":",
            ":1x",
        ];
        let mut pick =
            |words: &[&'static str]| words[random.usize(..words.len() - usize::from(depth < 4))];
        let inner =
            if children.is_empty() { String::new() } else { format!("({})", children.join(",")) };
        inner + pick(&labels) + pick(&lengths)
    }

    #[test]
    fn the_tuned_path_reads_what_the_general_one_does() {
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..1500 {
            let newick = format!("({},{});", clade(4, random), clade(3, random));
            assert_eq!(parse(&newick, true), parse(&newick, false), "{newick}");
        }
    }
}
