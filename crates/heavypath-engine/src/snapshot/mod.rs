//! Trees and graphs as bytes that any machine, and any later version, can load.
//!
//! A snapshot holds the data and no index, so the format does not follow the structures.

mod frame;

use crate::{Graph, Result, Tree};
use frame::{Reader, Writer, damaged};
use heavypath_io::{Monitor, Names, Numbers, Scale, Taxonomy, TreeData, Units};

const TREE: u8 = b'T';
const GRAPH: u8 = b'G';

/// What [`Tree::snapshot`] or [`Graph::snapshot`] saved.
///
/// ```
/// use heavypath_engine::{Restored, Tree};
/// use heavypath_io::{Monitor, NO_PARENT};
///
/// let monitor = Monitor::default();
/// let mut tree = Tree::from_parents(&[NO_PARENT, 0, 0], None, None, &monitor)?;
/// tree.mark(&[2])?;
/// let Restored::Tree(copy) = Restored::load(&tree.snapshot(), &monitor)? else { panic!() };
/// assert_eq!(copy.marked(), [2]);
/// # Ok::<(), heavypath_engine::Error>(())
/// ```
#[derive(Debug)]
pub enum Restored {
    /// A tree, with the weights, values and marks that it had.
    Tree(Box<Tree>),
    /// A graph, without the edges that had been cut.
    Graph(Graph),
}

impl Restored {
    /// Loads a snapshot. The later notices of a tree go to `monitor`.
    ///
    /// # Errors
    /// If it is damaged, or of a newer version of the format.
    pub fn load(bytes: &[u8], monitor: &Monitor) -> Result<Self> {
        let (kind, mut reader) = Reader::open(bytes)?;
        let restored = match kind {
            TREE => Self::Tree(Box::new(read_tree(&mut reader, monitor)?)),
            GRAPH => Self::Graph(read_graph(&mut reader)?),
            _ => return Err(damaged("it holds neither a tree nor a graph")),
        };
        reader.finish().map(|()| restored)
    }
}

impl Tree {
    /// Returns the shape, names, weights, values and marks as bytes for [`Restored::load`].
    pub fn snapshot(&self) -> Vec<u8> {
        let mut writer = Writer::new(TREE);
        let format = self.format().map(|format| format.to_string());
        writer.texts(format.as_deref().into_iter());
        writer.words(&self.parents());
        write_names(&mut writer, self.names());
        writer.numbers(&self.weights());
        writer.numbers(&self.values());
        writer.words(&self.marked());
        writer.finish()
    }
}

fn read_tree(reader: &mut Reader, monitor: &Monitor) -> Result<Tree> {
    let format = reader.texts()?.first().and_then(|name| name.parse().ok());
    let parents = reader.words()?;
    let len = parents.len();
    let (names, weights) = (read_names(reader, len)?, reader.numbers(len)?);
    let mut tree = match format {
        Some(format) => Tree::new(TreeData { format, names, parents, weights }, monitor)?,
        None => Tree::from_parents(&parents, Some(weights), Some(names), monitor)?,
    };
    tree.set_values(reader.numbers(len)?)?;
    tree.mark(&reader.words()?)?;
    Ok(tree)
}

impl Graph {
    /// Returns the names, and the edges that have not been cut, as bytes for [`Restored::load`].
    pub fn snapshot(&self) -> Vec<u8> {
        let mut writer = Writer::new(GRAPH);
        writer.count(self.len());
        writer.flag(self.is_minimax());
        write_names(&mut writer, self.names());
        writer.pairs(&self.edges().map(|(a, b, _)| (a, b)).collect::<Vec<_>>());
        writer.flag(self.has_floats());
        let weights = || self.edges().map(|(_, _, weight)| weight);
        if self.has_floats() {
            let floats: Vec<_> = weights().map(|weight| weight.to_f64()).collect();
            writer.list(&floats, f64::to_le_bytes);
        } else {
            let units = match weights().map(|weight| weight.units.try_into()).collect() {
                Ok(narrow) => Units::Narrow(narrow),
                Err(_) => Units::Wide(weights().map(|weight| weight.units).collect()),
            };
            let scale = weights().next().map_or(Scale::WHOLE, |weight| weight.scale);
            writer.numbers(&Numbers { units, scale });
        }
        writer.finish()
    }
}

fn read_graph(reader: &mut Reader) -> Result<Graph> {
    let (len, minimax) = (reader.count()?, reader.flag()?);
    let (names, ends) = (Some(read_names(reader, len)?), reader.pairs()?);
    if reader.flag()? {
        Graph::from_floats(len, &ends, &reader.list(f64::from_le_bytes)?, minimax, names)
    } else {
        Graph::from_edges(len, &ends, Some(reader.numbers(ends.len())?), minimax, names)
    }
}

fn write_names(writer: &mut Writer, names: &Names) {
    writer.labels(&names.labels);
    writer.flag(names.taxonomy.is_some());
    let Some(taxonomy) = &names.taxonomy else { return };
    writer.labels(taxonomy.scientific_names());
    writer.texts((0..names.len() as u32).map(|vertex| taxonomy.rank(vertex).unwrap_or("")));
    let (merged, deleted) = taxonomy.retired();
    writer.pairs(merged);
    writer.words(deleted);
    // Sorted, so that equal trees give equal bytes.
    let mut unique: Vec<_> = taxonomy.unique_names().collect();
    unique.sort_unstable();
    writer.texts(unique.iter().map(|&(name, _)| name));
    writer.list(&unique, |(_, vertex)| vertex.to_le_bytes());
}

fn read_names(reader: &mut Reader, len: usize) -> Result<Names> {
    let labels = reader.labels(len)?;
    if !reader.flag()? {
        return Ok(labels.into());
    }
    let mut taxonomy = Taxonomy::new(reader.labels(len)?, reader.texts()?)?;
    taxonomy.set_retired(reader.pairs()?, reader.words()?);
    for (name, vertex) in reader.texts()?.into_iter().zip(reader.words()?) {
        crate::checked(vertex, len)?;
        taxonomy.add_unique_name(name, vertex);
    }
    Ok(Names { labels, taxonomy: Some(Box::new(taxonomy)) })
}
