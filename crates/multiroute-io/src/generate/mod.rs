//! Seeded families of instances.
//!
//! The same options give the same instance on every platform: the random numbers are ChaCha8's, and
//! the geometry uses only arithmetic that IEEE 754 fixes to the last bit.
//!
//! ```
//! use multiroute_io::generate::{Family, GenerateOptions, generate};
//!
//! let options = GenerateOptions::new(Family::Regular).with_size(20).with_degree(4).with_pairs(5).with_seed(7);
//! let instance = generate(&options)?;
//! assert_eq!(instance.edges().len(), 40);
//! assert_eq!(instance, generate(&options)?);
//! # Ok::<(), multiroute_io::Error>(())
//! ```

mod blobs;
mod dice;
mod geometric;
mod regular;
mod shapes;

use std::fmt;
use std::str::FromStr;

use multiroute_graph::{Instance, Name};

use crate::Error;
use crate::error::{Fault, Parsed};
use crate::limits::check_count;
use crate::words::{grouped, quote};
use dice::Dice;
use shapes::Shape;

/// How many pairs are drawn unless the family has its own, or the options say: few enough to
/// read in a summary.
const DEFAULT_PAIRS: u64 = 10;

/// A family of networks. Each says what its size and degree mean, with their defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Two nodes joined by `size` (4) edges, and their one pair.
    Parallel,
    /// A cycle of `size` (12) nodes.
    Ring,
    /// Two paths joined by `size` (8) rungs.
    Ladder,
    /// A square grid with `size` (6) nodes along a side.
    Grid,
    /// A hub with `size` (6) leaves, and all pairs of leaves.
    Star,
    /// A random simple graph on `size` (20) nodes, each with `degree` (4) edges.
    Regular,
    /// `size` (40) random points in a square, each joined to its `degree` (4) nearest, with a few
    /// more edges where that leaves them unconnected.
    Geometric,
    /// `size` (36) nodes in cliques, which are grouped in threes, and those groups again. `degree`
    /// (1) edges join each two blobs of a group. Capacities double with each level inwards.
    Blobs,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Parallel,
        Self::Ring,
        Self::Ladder,
        Self::Grid,
        Self::Star,
        Self::Regular,
        Self::Geometric,
        Self::Blobs,
    ];

    /// The name that [`str::parse`] takes.
    pub fn name(self) -> &'static str {
        self.facts().0
    }

    /// The name, the least and the default size, and the default degree if it has one.
    fn facts(self) -> (&'static str, usize, usize, Option<usize>) {
        match self {
            Self::Parallel => ("parallel", 1, 4, None),
            Self::Ring => ("ring", 3, 12, None),
            Self::Ladder => ("ladder", 1, 8, None),
            Self::Grid => ("grid", 2, 6, None),
            Self::Star => ("star", 2, 6, None),
            Self::Regular => ("regular", 2, 20, Some(4)),
            Self::Geometric => ("geometric", 2, 40, Some(4)),
            Self::Blobs => ("blobs", 2, 36, Some(1)),
        }
    }

    /// The number of nodes, and the most edges that there can be.
    fn extent(self, size: u128, degree: u128) -> (u128, u128) {
        match self {
            Self::Parallel => (2, size),
            Self::Ring => (size, size),
            Self::Ladder => (2 * size, 3 * size - 2),
            Self::Grid => (size * size, (size * (size - 1)).saturating_mul(2)),
            Self::Star => (size + 1, size),
            Self::Regular => (size, size * degree / 2),
            Self::Geometric => (size, size * (degree.min(size - 1) + 1)),
            Self::Blobs => (size, blobs::edge_count(size, degree)),
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut families = Self::ALL.iter().copied();
        families
            .find(|family| family.name().eq_ignore_ascii_case(text))
            .ok_or_else(|| {
                let names: Vec<_> = Self::ALL.iter().map(|family| family.name()).collect();
                Error::new(
                    format!("there is no family {}", quote(text)),
                    format!("use one of {}", names.join(", ")),
                )
            })
    }
}

/// What to generate. Each method takes a value, or an `Option` whose `None` is the default.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct GenerateOptions {
    family: Family,
    size: Option<usize>,
    degree: Option<usize>,
    copies: Option<usize>,
    pairs: Option<usize>,
    max_capacity: Option<u32>,
    max_demand: Option<u32>,
    seed: Option<u64>,
}

impl GenerateOptions {
    /// A small member of the family, with seed 0.
    pub fn new(family: Family) -> Self {
        Self {
            family,
            size: None,
            degree: None,
            copies: None,
            pairs: None,
            max_capacity: None,
            max_demand: None,
            seed: None,
        }
    }

    /// The number of edges, nodes, rungs or leaves: see [`Family`].
    pub fn with_size(mut self, size: impl Into<Option<usize>>) -> Self {
        self.size = size.into();
        self
    }

    /// How densely a regular, geometric or blob network is joined: see [`Family`].
    pub fn with_degree(mut self, degree: impl Into<Option<usize>>) -> Self {
        self.degree = degree.into();
        self
    }

    /// Makes this many parallel edges of each edge. The default is 1.
    pub fn with_copies(mut self, copies: impl Into<Option<usize>>) -> Self {
        self.copies = copies.into();
        self
    }

    /// Draws this many different pairs. The default is 10, or all if there are fewer, and for a
    /// star all pairs of leaves.
    pub fn with_pairs(mut self, pairs: impl Into<Option<usize>>) -> Self {
        self.pairs = pairs.into();
        self
    }

    /// Draws each capacity from the whole numbers 1 to this. The default is 1.
    pub fn with_max_capacity(mut self, capacity: impl Into<Option<u32>>) -> Self {
        self.max_capacity = capacity.into();
        self
    }

    /// Draws each demand from the whole numbers 1 to this. The default is 1.
    pub fn with_max_demand(mut self, demand: impl Into<Option<u32>>) -> Self {
        self.max_demand = demand.into();
        self
    }

    /// Fixes every random choice.
    pub fn with_seed(mut self, seed: impl Into<Option<u64>>) -> Self {
        self.seed = seed.into();
        self
    }
}

/// The instance that the options describe. Its nodes are named 0, 1, 2, ... and have coordinates.
///
/// # Errors
///
/// If the family has no such member, or it could pass one of the [`crate::limits`].
pub fn generate(options: &GenerateOptions) -> Result<Instance, Error> {
    let plan = Plan::new(options)?;
    let seed = options.seed.unwrap_or(0);
    Ok(plan.fill(&plan.shape(&mut Dice::new(seed, 0)), seed)?)
}

/// Options that have been checked, with their defaults filled in.
struct Plan {
    family: Family,
    size: usize,
    degree: usize,
    copies: usize,
    /// How many nodes, from the first on, may be in a pair.
    terminals: u64,
    pairs: u64,
    max_capacity: u32,
    max_demand: u32,
}

impl Plan {
    fn new(options: &GenerateOptions) -> Parsed<Self> {
        let family = options.family;
        let (name, least_size, default_size, default_degree) = family.facts();
        let size = options.size.unwrap_or(default_size);
        at_least(
            size as u64,
            least_size as u64,
            &format!("size of the family {name}"),
        )?;
        if options.degree.is_some() && default_degree.is_none() {
            let help = "leave it out; only regular, geometric and blobs have one";
            return Err(Fault::new(format!("the family {name} has no degree"), help));
        }
        let degree = options
            .degree
            .or(default_degree.map(|degree| degree.min(size - 1)))
            .unwrap_or(1);
        let copies = options.copies.unwrap_or(1);
        let [max_capacity, max_demand] =
            [options.max_capacity, options.max_demand].map(|max| max.unwrap_or(1));
        at_least(degree as u64, 1, "degree")?;
        at_least(copies as u64, 1, "number of copies")?;
        at_least(max_capacity.into(), 1, "largest capacity")?;
        at_least(max_demand.into(), 1, "largest demand")?;
        if family == Family::Regular {
            regular::check(size, degree)?;
        }
        let (nodes, edges) = family.extent(size as u128, degree as u128);
        within_limit(nodes, "nodes")?;
        within_limit(edges.saturating_mul(copies as u128), "edges")?;
        let terminals = nodes as u64 - u64::from(family == Family::Star);
        let pairs = pair_count(options, terminals)?;
        Ok(Self {
            family,
            size,
            degree,
            copies,
            terminals,
            pairs,
            max_capacity,
            max_demand,
        })
    }

    fn shape(&self, dice: &mut Dice) -> Shape {
        match self.family {
            Family::Parallel => shapes::parallel(self.size),
            Family::Ring => shapes::ring(self.size),
            Family::Ladder => shapes::grid(2, self.size),
            Family::Grid => shapes::grid(self.size, self.size),
            Family::Star => shapes::star(self.size),
            Family::Regular => regular::regular(self.size, self.degree, dice),
            Family::Geometric => geometric::geometric(self.size, self.degree, dice),
            Family::Blobs => blobs::blobs(self.size, self.degree, dice),
        }
    }

    /// Adds capacities and pairs. Each has its own stream, so changing one leaves the others.
    fn fill(&self, shape: &Shape, seed: u64) -> Parsed<Instance> {
        let [mut capacities, mut pairs, mut demands] =
            [1, 2, 3].map(|stream| Dice::new(seed, stream));
        let mut instance = Instance::new();
        let mut nodes = Vec::new();
        for (name, &position) in (0..).zip(&shape.positions) {
            let node = instance.add_node(Name::integer(name));
            instance.set_position(
                node,
                position.map(|value| (value * 1e6).round() / 1e6 + 0.0),
            )?;
            nodes.push(node);
        }
        for &([source, target], scale) in &shape.edges {
            for _ in 0..self.copies {
                let capacity = scale * capacities.amount(self.max_capacity);
                instance.add_edge(nodes[source], nodes[target], capacity)?;
            }
        }
        for [source, target] in pairs.distinct_pairs(self.terminals, self.pairs) {
            instance.add_pair(
                nodes[source],
                nodes[target],
                demands.amount(self.max_demand),
            )?;
        }
        Ok(instance)
    }
}

fn pair_count(options: &GenerateOptions, terminals: u64) -> Parsed<u64> {
    let possible = terminals * (terminals - 1) / 2;
    let pairs = match options.pairs {
        Some(pairs) => pairs as u64,
        None if options.family == Family::Star => possible,
        None => possible.min(DEFAULT_PAIRS),
    };
    if pairs > possible {
        let message = format!(
            "this network cannot have {} different pairs",
            grouped(pairs)
        );
        return Err(Fault::new(
            message,
            format!("ask for at most {}", grouped(possible)),
        ));
    }
    within_limit(pairs.into(), "pairs").map(|()| pairs)
}

fn at_least(value: u64, least: u64, what: &str) -> Parsed<()> {
    if value >= least {
        return Ok(());
    }
    Err(Fault::new(
        format!("the {what} cannot be {value}"),
        format!("give {least} or more"),
    ))
}

fn within_limit(count: u128, things: &str) -> Parsed<()> {
    check_count("the network would have up to", count, things)
        .map_err(|fault| fault.with_help("ask for a smaller one"))
}
