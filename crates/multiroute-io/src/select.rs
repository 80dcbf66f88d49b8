//! The ways to choose pairs other than the file's own.

use std::path::{Path, PathBuf};

use multiroute_graph::{Instance, NodeId};

use crate::detect::detect;
use crate::error::{Fault, Parsed};
use crate::formats::{node_link, repetita, table, tntp};
use crate::limits::check_count;
use crate::read::read_source;
use crate::rules::Demands;
use crate::rules::names::Finder;
use crate::source::Source;
use crate::words::{count, grouped};
use crate::{Capacity, Error, Format, Network, ReadOptions};

type Pairs = Vec<([u32; 2], f64)>;

/// Which pairs to solve for.
///
/// Files, single pairs, sources and all pairs each replace the network's own pairs, and together
/// give their union. [`PairSelection::top`] applies last. A node is named by its id or, where no
/// other node has it, its label.
///
/// ```
/// use multiroute_io::{PairSelection, ReadOptions, read_bytes};
///
/// let mut network = read_bytes(b"a b\nb c\nc a\n", "triangle.txt", &ReadOptions::new())?;
/// PairSelection::new().source("a").apply(&mut network)?;
/// assert_eq!(network.instance.pairs().len(), 2);
/// # Ok::<(), multiroute_io::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct PairSelection {
    files: Vec<PathBuf>,
    pairs: Vec<[String; 2]>,
    sources: Vec<String>,
    all_pairs: bool,
    top: Option<usize>,
}

impl PairSelection {
    /// Keeps the network's own pairs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the pairs in a file, or on standard input for `-`: a list, a square matrix, TNTP trips,
    /// REPETITA demands, or another network with pairs.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Adds one pair with demand 1.
    pub fn pair(mut self, source: impl Into<String>, target: impl Into<String>) -> Self {
        self.pairs.push([source.into(), target.into()]);
        self
    }

    /// Adds this node paired with every other, each with demand 1.
    pub fn source(mut self, source: impl Into<String>) -> Self {
        self.sources.push(source.into());
        self
    }

    /// Adds every two nodes, each pair with demand 1.
    pub fn all_pairs(mut self) -> Self {
        self.all_pairs = true;
        self
    }

    /// Keeps the `count` largest demands in their order. Of equal ones, the earlier stay.
    pub fn top(mut self, count: usize) -> Self {
        self.top = Some(count);
        self
    }

    /// Changes the pairs of the network and adds to its notes.
    ///
    /// # Errors
    ///
    /// If a name is unknown or ambiguous, a file is bad, or there would be too many pairs. The
    /// network then stays as it was.
    pub fn apply(&self, network: &mut Network) -> Result<(), Error> {
        let listed = self.files.len() + self.pairs.len() + self.sources.len();
        let replaces = self.all_pairs || listed > 0;
        if !replaces && self.top.is_none() {
            return Ok(());
        }
        let mut notes = Vec::new();
        let mut pairs = if replaces {
            self.choose(&network.instance, &mut notes)?
        } else {
            let own = network.instance.pairs().iter();
            own.map(|p| ([p.source, p.target].map(|n| n.index() as u32), p.demand))
                .collect()
        };
        if let Some(top) = self.top {
            keep_largest(&mut pairs, top, &mut notes)?;
        }
        replace_pairs(&mut network.instance, pairs)?;
        network.notes.append(&mut notes);
        Ok(())
    }

    fn choose(&self, instance: &Instance, notes: &mut Vec<String>) -> Result<Pairs, Error> {
        let finder = Finder::new(instance);
        let mut demands = Demands::default();
        for path in &self.files {
            read_pairs(path, &finder, &mut demands, notes)?;
        }
        for [source, target] in &self.pairs {
            demands.add([finder.find(source)?, finder.find(target)?], 1.0)?;
        }
        let sources = self.sources.iter().map(|name| finder.find(name));
        let mut sources = sources.collect::<Parsed<Vec<_>>>()?;
        let nodes = instance.nodes().len() as u32;
        if self.all_pairs {
            sources = (0..nodes).collect();
        }
        pair_with_every_node(&sources, nodes, &mut demands)?;
        let pairs = demands.finish(notes);
        let chosen = format!("chose {}", count(pairs.len(), "pair"));
        notes.push(match instance.pairs().len() {
            0 => chosen,
            own => format!("{chosen} in place of the network's own {}", grouped(own)),
        });
        Ok(pairs)
    }
}

fn pair_with_every_node(sources: &[u32], nodes: u32, demands: &mut Demands) -> Parsed<()> {
    let mut done = vec![false; nodes as usize];
    let distinct = sources
        .iter()
        .filter(|&&s| !std::mem::replace(&mut done[s as usize], true));
    let sources: Vec<u32> = distinct.copied().collect();
    let (k, n) = (sources.len() as u128, u128::from(nodes));
    let subject = format!(
        "pairing {} of {} nodes with every other gives",
        grouped(k),
        grouped(n)
    );
    check_count(&subject, k * n - k * (k + 1) / 2, "pairs")
        .map_err(|fault| fault.with_help("choose fewer with --pairs FILE or --source A"))?;
    done.fill(false);
    for source in sources {
        done[source as usize] = true;
        for target in (0..nodes).filter(|&target| !done[target as usize]) {
            demands.fill([source, target])?;
        }
    }
    Ok(())
}

fn keep_largest(pairs: &mut Pairs, top: usize, notes: &mut Vec<String>) -> Result<(), Error> {
    if top == 0 {
        return Err(Error::new("--top 0 keeps no pair", "give 1 or more"));
    }
    if top < pairs.len() {
        let mut order: Vec<usize> = (0..pairs.len()).collect();
        order.select_nth_unstable_by(top, |&a, &b| {
            pairs[b].1.total_cmp(&pairs[a].1).then(a.cmp(&b))
        });
        order.truncate(top);
        order.sort_unstable();
        let (kept, all) = (grouped(top), count(pairs.len(), "demand"));
        notes.push(format!("kept the {kept} largest of {all}"));
        *pairs = order.into_iter().map(|index| pairs[index]).collect();
    }
    Ok(())
}

fn replace_pairs(instance: &mut Instance, pairs: Pairs) -> Parsed<()> {
    // Only a sum of demands can be out of range, and it is found before anything changes.
    let largest = pairs.iter().map(|pair| pair.1).fold(0.0, f64::max);
    crate::rules::number::amount(&format!("{largest:e}"), "summed demand")?;
    instance.clear_pairs();
    for (ends, demand) in pairs {
        let [source, target] = ends.map(|node| NodeId::new(node as usize));
        instance.add_pair(source, target, demand)?;
    }
    Ok(())
}

fn read_pairs(
    path: &Path,
    finder: &Finder<'_>,
    demands: &mut Demands,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    let source = Source::open(path)?;
    let text = &source.text;
    notes.extend(source.note.clone());
    let mut entries = 0_usize;
    let mut add = |[from, to]: [&str; 2], demand| {
        entries += 1;
        demands.add([finder.find(from)?, finder.find(to)?], demand)
    };
    let read = match detect(&source) {
        Format::Csv => table::read_pairs(text, finder, &mut add, notes),
        Format::Tntp if tntp::is_trips(text) => tntp::read_trips(text, &mut add, notes),
        Format::Repetita if repetita::is_demands(text) => repetita::read_demands(text, &mut add),
        Format::Json if node_link::is_pair_list(text) => node_link::read_pair_list(text, &mut add),
        _ => {
            let other =
                read_source(&source, &ReadOptions::new().with_capacity(Capacity::Unit))?.instance;
            let name = |node: NodeId| other.nodes()[node.index()].name.as_str();
            let mut pairs = other.pairs().iter();
            pairs.try_for_each(|pair| add([name(pair.source), name(pair.target)], pair.demand))
        }
    };
    read.map_err(|fault| source.locate(fault))?;
    if entries == 0 {
        let help = "list one pair a line: source, target and, if you like, demand";
        return Err(source.locate(Fault::new("the file lists no pairs", help)));
    }
    Ok(())
}
