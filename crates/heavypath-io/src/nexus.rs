//! NEXUS: finds a tree among the blocks, and gives its taxa their names.

use crate::newick::{Parser, SEVERAL_TREES, Tree, too_few_trees};
use crate::words::{quoted_length, unquote};
use crate::{Error, Labels, Result, Text, limits, quoted};

/// The names that the blocks before a tree declare.
#[derive(Default)]
struct Taxa {
    /// The last `TAXLABELS`. A tree may call a taxon by its number, from 1.
    listed: Labels,
    /// The two columns of the block's `TRANSLATE`.
    keys: Labels,
    names: Labels,
}

enum Token {
    Word(String),
    Mark(u8),
}

/// Reads the tree numbered `wanted`, counted from 1 through all blocks, or else the first.
pub(crate) fn read(text: &mut Text, wanted: Option<usize>) -> Result<Tree> {
    let mut parser = Parser::new(text);
    let (mut taxa, mut found, mut count, mut in_trees) = (Taxa::default(), None, 0, false);
    let mut commands = 0;
    while let Some(first) = token(&mut parser)? {
        commands += 1;
        limits::check(commands - count, limits::NEXUS_COMMANDS, "commands other than trees")
            .map_err(|error| parser.text.place(0, error))?;
        let Token::Word(command) = first else { continue };
        match command.to_ascii_lowercase().as_str() {
            header if header.starts_with("#nexus") || header.starts_with("```") => {}
            "begin" => {
                let block = token(&mut parser)?;
                in_trees = matches!(block, Some(Token::Word(w)) if w.eq_ignore_ascii_case("trees"));
                (taxa.keys, taxa.names) = Default::default();
                skip_command(&mut parser)?;
            }
            "taxlabels" => taxa.listed = read_labels(&mut parser)?,
            "translate" if in_trees => read_translation(&mut parser, &mut taxa)?,
            "tree" | "utree" if in_trees && found.is_some() => {
                if wanted.is_none() {
                    parser.text.notice(SEVERAL_TREES);
                }
                break;
            }
            "tree" | "utree" if in_trees => {
                skip_name(&mut parser)?;
                let tree = parser.tree()?;
                count += 1;
                if count == wanted.unwrap_or(1) {
                    found = Some(taxa.rename(tree).map_err(|e| e.in_file(parser.text.name()))?);
                }
            }
            _ => skip_command(&mut parser)?,
        }
    }
    found.ok_or_else(|| too_few_trees(count, wanted).in_file(parser.text.name()))
}

fn ends_word(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b';' | b',' | b'=' | b'[')
}

/// Returns the length of the quoted word that the window starts with, if it does.
fn quote_at(text: &Text) -> Result<Option<usize>> {
    match text.bytes() {
        bytes @ [b'\'', ..] => quoted_length(bytes)
            .map(Some)
            .ok_or_else(|| text.place(0, Error::invalid("this quote is not closed"))),
        bytes @ [b'"', ..] => {
            let line = bytes.iter().take(limits::LABEL).take_while(|&&byte| byte != b'\n').count();
            Ok(quoted_length(&bytes[..line]))
        }
        _ => Ok(None),
    }
}

fn token(parser: &mut Parser) -> Result<Option<Token>> {
    let Some(first) = parser.peek()? else { return Ok(None) };
    let window = parser.text.window();
    let (token, used) = if ends_word(first) {
        (Token::Mark(first), 1)
    } else if let Some(length) = quote_at(parser.text)? {
        (Token::Word(unquote(&window[..length]).into_owned()), length)
    } else {
        let length = window.bytes().take_while(|&byte| !ends_word(byte)).count();
        (Token::Word(window[..length].to_owned()), length)
    };
    limits::check(used, limits::LABEL, "bytes in one word").map_err(|e| parser.text.place(0, e))?;
    parser.text.consume(used);
    Ok(Some(token))
}

/// Skips through the next semicolon. The words of a data matrix may have any length.
fn skip_command(parser: &mut Parser) -> Result<()> {
    let mut words = 0;
    while let Some(first) = parser.peek()? {
        words += 1;
        limits::check(words, limits::NEXUS_WORDS, "words in one command")
            .map_err(|error| parser.text.place(0, error))?;
        let bare = || parser.text.bytes().iter().take_while(|&&byte| !ends_word(byte)).count();
        let used = quote_at(parser.text)?.unwrap_or_else(bare);
        parser.text.consume(used.max(1));
        if first == b';' {
            break;
        }
    }
    Ok(())
}

/// Skips a tree's name and its equals sign.
fn skip_name(parser: &mut Parser) -> Result<()> {
    for _ in 0..100 {
        if parser.peek()? == Some(b'(') {
            return Ok(());
        }
        match token(parser)? {
            Some(Token::Mark(b'=')) if !matches!(parser.peek()?, None | Some(b';')) => {
                return Ok(());
            }
            Some(Token::Word(_)) => {}
            _ => break,
        }
    }
    Err(parser.text.place(0, Error::invalid("expected TREE name = (...);")))
}

fn push(labels: &mut Labels, label: &str, text: &Text) -> Result<()> {
    limits::check(labels.len() + 1, limits::vertices(), "taxa")
        .and_then(|()| labels.push(label))
        .map_err(|error| text.place(0, error))
}

fn read_labels(parser: &mut Parser) -> Result<Labels> {
    let mut labels = Labels::default();
    loop {
        match token(parser)? {
            Some(Token::Word(label)) => push(&mut labels, &label, parser.text)?,
            Some(Token::Mark(b';')) | None => return Ok(labels),
            Some(Token::Mark(_)) => {}
        }
    }
}

fn read_translation(parser: &mut Parser, taxa: &mut Taxa) -> Result<()> {
    loop {
        let key = match token(parser)? {
            Some(Token::Mark(b';')) => return Ok(()),
            key => key,
        };
        let entry = (key, token(parser)?, token(parser)?);
        let (
            Some(Token::Word(key)),
            Some(Token::Word(name)),
            Some(Token::Mark(end @ (b',' | b';'))),
        ) = entry
        else {
            let cause = "TRANSLATE takes a key and a name, then a comma or a semicolon; a name \
                         with spaces needs single quotes";
            return Err(parser.text.place(0, Error::invalid(cause)));
        };
        push(&mut taxa.keys, &key, parser.text)?;
        push(&mut taxa.names, &name, parser.text)?;
        if end == b';' {
            return Ok(());
        }
    }
}

impl Taxa {
    /// Replaces keys and taxon numbers by names. An inner label that is also the key of a leaf,
    /// or that is repeated, is a support value and stays.
    fn rename(&self, mut tree: Tree) -> Result<Tree> {
        if self.keys.is_empty() && self.listed.is_empty() {
            return Ok(tree);
        }
        if let Some((_, key)) = self.keys.iter().find(|&(entry, _)| self.keys.is_shared(entry)) {
            return Err(Error::invalid(format!("TRANSLATE has the key {} twice", quoted(key))));
        }
        let mut labels = Labels::unnamed(tree.labels.len());
        for (vertex, label) in tree.labels.iter() {
            let is_leaf = tree.parents.get(vertex as usize + 1) != Some(&vertex);
            let name = match self.keys.find(label) {
                Some(entry) if is_leaf || !tree.labels.is_shared(vertex) => self.names.get(entry),
                None if is_leaf => self.by_number(label).unwrap_or(label),
                _ => label,
            };
            labels.set(vertex, name)?;
        }
        tree.labels = labels;
        Ok(tree)
    }

    fn by_number(&self, label: &str) -> Option<&str> {
        let number = label.parse::<u32>().ok().filter(|_| !label.starts_with(['0', '+']))?;
        let is_name = self.listed.find(label).or_else(|| self.names.find(label)).is_some();
        Some(self.listed.get(number - 1)).filter(|name| !name.is_empty() && !is_name)
    }
}
