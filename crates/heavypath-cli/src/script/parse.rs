//! From lines to commands. The labels of many lines are looked up together.

use super::verbs::{GRAPH_VERBS, Parts, Slot, TARGETS, TREE_VERBS, TargetKind, Verb};
use heavypath_engine::Target;
use heavypath_io::{Error, Monitor, Names, Number, NumberError, Result, Rounding, Scale};
use heavypath_io::{closest, quoted, split_words};
use std::borrow::Cow;
use std::ops::Range;

/// Why a line is no command.
pub enum Fault {
    Syntax(Error),
    /// A name that was not found. Explaining it takes a search, which is left until it is shown.
    Unknown(String),
}

/// Parsed lines. A line is given by its place in the text, from 0.
pub struct Parsed<C> {
    pub commands: Vec<C>,
    pub lines: Vec<usize>,
    /// Each bad line, after the number of commands that come before it.
    pub faults: Vec<(usize, usize, Fault)>,
}

/// A line that has the right form, before its labels are looked up.
struct Draft<'v, C> {
    verb: &'v Verb<C>,
    kind: Option<&'static TargetKind>,
    /// Its vertices are consecutive words.
    vertices: Range<usize>,
    steps: usize,
    number: Number,
    last_word: usize,
}

/// Parses `lines`. A limit with too many digits to keep is rounded by `rounding`.
pub fn parse<C>(
    lines: &[&str],
    verbs: &[Verb<C>],
    rounding: Rounding,
    names: &Names,
    monitor: &Monitor,
) -> Parsed<C> {
    let mut words = Vec::with_capacity(4 * lines.len());
    let mut drafts = Vec::with_capacity(lines.len());
    for (line, text) in lines.iter().enumerate() {
        let first = words.len();
        match split_words(text, &mut words) {
            Ok(()) if words.len() == first => {}
            split => {
                let draft = split.and_then(|()| draft(&words, first, verbs, rounding, monitor));
                drafts.push((line, draft));
            }
        }
    }
    let mut labels = Vec::with_capacity(words.len());
    for draft in drafts.iter().filter_map(|(_, draft)| draft.as_ref().ok()) {
        labels.extend(words[draft.vertices.clone()].iter().map(|word| &**word));
    }
    let mut found = Vec::with_capacity(labels.len());
    names.find_all(&labels, monitor, &mut found);

    let room = drafts.len();
    let mut parsed = Parsed {
        commands: Vec::with_capacity(room),
        lines: Vec::with_capacity(room),
        faults: vec![],
    };
    let (mut next, mut vertices) = (0, Vec::new());
    for (line, draft) in drafts {
        let command = draft.map_err(Fault::Syntax).and_then(|draft| {
            let own = next..next + draft.vertices.len();
            next = own.end;
            vertices.clear();
            for at in own {
                vertices.push(found[at].ok_or_else(|| Fault::Unknown(labels[at].to_owned()))?);
            }
            let Draft { verb, kind, steps, number, last_word, .. } = draft;
            let target = kind.map_or(Target::Vertex(0), |kind| (kind.build)(&vertices));
            Ok((verb.build)(&Parts {
                vertices: &vertices,
                target,
                steps,
                number,
                word: &words[last_word],
            }))
        });
        match command {
            Ok(command) => {
                parsed.commands.push(command);
                parsed.lines.push(line);
            }
            Err(fault) => parsed.faults.push((parsed.commands.len(), line, fault)),
        }
    }
    parsed
}

/// Checks the form of the line whose words are `words[first..]`.
fn draft<'v, C>(
    words: &[Cow<str>],
    first: usize,
    verbs: &'v [Verb<C>],
    rounding: Rounding,
    monitor: &Monitor,
) -> Result<Draft<'v, C>> {
    let verb = verbs.iter().find(|verb| verb.name.eq_ignore_ascii_case(&words[first]));
    let verb = verb.ok_or_else(|| unknown_verb(&words[first], verbs))?;
    let kind =
        (verb.slots.first() == Some(&Slot::Target)).then(|| target(words.get(first + 1), verb));
    let kind = kind.transpose()?;
    let start = first + 1 + usize::from(kind.is_some());
    let given = words.len() - start;
    let needed = verb.slots.len() + kind.map_or(0, |kind| kind.vertices - 1);
    if given < needed || (given > needed && !verb.slots.contains(&Slot::Vertices)) {
        let usage = kind.map_or(verb.usage(), |kind| verb.usage().replacen('T', &kind.usage(), 1));
        return Err(Error::invalid(match given < needed {
            true => format!("too few arguments for `{usage}`"),
            false => format!("too many arguments for `{usage}`; a label with spaces needs quotes"),
        }));
    }
    let last_word = words.len() - 1;
    let mut draft =
        Draft { verb, kind, vertices: start..last_word, steps: 0, number: Number::ZERO, last_word };
    match verb.slots.last() {
        Some(Slot::Steps) => draft.steps = steps(&words[last_word])?,
        Some(Slot::Value) => {
            let word = &words[last_word];
            draft.number = number(word, monitor).map_err(|fault| fault.about("the value", word))?;
        }
        Some(Slot::Limit) => {
            let word = &words[last_word];
            draft.number = Number::parse_limit(word, rounding)
                .map_err(|fault| fault.about("the limit", word))?;
        }
        Some(Slot::Word) => {}
        _ => draft.vertices.end = words.len(),
    }
    Ok(draft)
}

#[cold]
fn unknown_verb<C>(word: &str, verbs: &[Verb<C>]) -> Error {
    let is_word = |name: &str| name.eq_ignore_ascii_case(word);
    let advice = if TREE_VERBS.iter().any(|verb| is_word(verb.name)) {
        "it belongs to `heavypath query`".to_owned()
    } else if GRAPH_VERBS.iter().any(|verb| is_word(verb.name)) {
        "it belongs to `heavypath graph`".to_owned()
    } else if word.contains([',', ';', '\u{a0}']) {
        "the words of a script line have plain spaces or tabs between them".to_owned()
    } else {
        let starts = |verb: &&Verb<C>| word.to_ascii_lowercase().starts_with(verb.name);
        let close = closest(word, verbs.iter().map(|verb| verb.name));
        match close.or_else(|| verbs.iter().rfind(starts).map(|verb| verb.name)) {
            Some(name) => format!("did you mean \"{name}\"?"),
            None => "--help lists the verbs".to_owned(),
        }
    };
    Error::invalid(format!("unknown verb {}; {advice}", quoted(word)))
}

fn target<C>(word: Option<&Cow<str>>, verb: &Verb<C>) -> Result<&'static TargetKind> {
    let word = word.map_or("", |word| word);
    TARGETS.iter().find(|kind| kind.name.eq_ignore_ascii_case(word)).ok_or_else(|| {
        Error::invalid(match closest(word, TARGETS.iter().map(|kind| kind.name)) {
            Some(name) => format!("unknown target {}; did you mean \"{name}\"?", quoted(word)),
            None => {
                let kinds = TARGETS.each_ref().map(TargetKind::usage).join(", ");
                format!("in `{}`, the target T is one of: {kinds}", verb.usage())
            }
        })
    })
}

fn steps(word: &str) -> Result<usize> {
    match Number::parse(word) {
        Ok((Number { units: units @ 0.., scale: Scale::WHOLE }, false)) => {
            Ok(units.try_into().unwrap_or(usize::MAX))
        }
        Err(NumberError::TooLarge) if !word.starts_with('-') => Ok(usize::MAX),
        _ => Err(Error::invalid(format!("K must be a whole number from 0, not {}", quoted(word)))),
    }
}

fn number(word: &str, monitor: &Monitor) -> Result<Number, NumberError> {
    let (number, rounded) = Number::parse(word)?;
    if rounded {
        monitor.notice_once(
            "a number in the script has more than 37 digits, so its finest decimals were rounded",
        );
    }
    Ok(number)
}
