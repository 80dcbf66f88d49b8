//! What a caller can decide about reading.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use multiroute_graph::Disjoint;

use crate::Error;
use crate::source::Files;
use crate::words::quote;

/// The name of an attribute, and the values of which it must have one.
pub(crate) type Condition = (String, Vec<String>);

/// A kind of file that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// multiroute's own instance document, or the instance inside a result.
    Json,
    /// The node-link JSON of networkx.
    NodeLink,
    /// An edge list separated by commas, semicolons, tabs, bars or spaces, a sheet of a workbook, or
    /// the links of a GMNS network. Asking for this format reads GMNS as a plain list.
    Csv,
    /// SNDlib's native text format.
    Sndlib,
    /// SNDlib's XML format.
    SndlibXml,
    /// The road networks of Transportation Networks for Research.
    Tntp,
    /// GraphML.
    Graphml,
    /// The Graph Modelling Language.
    Gml,
    /// The `.graph` files of REPETITA.
    Repetita,
    /// DIMACS maximum-flow problems.
    Dimacs,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Json,
        Self::NodeLink,
        Self::Csv,
        Self::Sndlib,
        Self::SndlibXml,
        Self::Tntp,
        Self::Graphml,
        Self::Gml,
        Self::Repetita,
        Self::Dimacs,
    ];

    /// The short name that [`str::parse`] takes. It also takes `tsv` and `edgelist` for `csv`.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The short name, and the name for people.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Json => ("json", "multiroute JSON"),
            Self::NodeLink => ("node-link", "node-link JSON"),
            Self::Csv => ("csv", "edge list"),
            Self::Sndlib => ("sndlib", "SNDlib native"),
            Self::SndlibXml => ("sndlib-xml", "SNDlib XML"),
            Self::Tntp => ("tntp", "TNTP"),
            Self::Graphml => ("graphml", "GraphML"),
            Self::Gml => ("gml", "GML"),
            Self::Repetita => ("repetita", "REPETITA"),
            Self::Dimacs => ("dimacs", "DIMACS"),
        }
    }
}

/// The name for people, such as "SNDlib native".
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.names().1)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lower = text.to_ascii_lowercase();
        let name = match lower.as_str() {
            "tsv" | "edgelist" => "csv",
            name => name,
        };
        let mut formats = Self::ALL.iter().copied();
        formats.find(|format| format.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::new(
                format!("there is no format {}", quote(text)),
                format!("use one of {}", names.join(", ")),
            )
        })
    }
}

/// Where capacities come from, when not from the usual columns and attributes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capacity {
    /// The column or attribute with this name, in any letter case. In a table
    /// without such a heading, the column with this number, counting from 1.
    Named(String),
    /// Every link has capacity 1, also one that is made of two opposite arcs.
    Unit,
}

/// `unit` is [`Capacity::Unit`], and anything else is a name.
impl FromStr for Capacity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim() {
            "" => Err(Error::new(
                "the name of the capacity is empty",
                "give the name of a column or attribute, or unit",
            )),
            name if name.eq_ignore_ascii_case("unit") => Ok(Self::Unit),
            name => Ok(Self::Named(name.to_owned())),
        }
    }
}

/// What to do with two entries that join the same nodes in opposite directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arcs {
    /// They are one link, and their capacities add.
    Merge,
    /// They are two links, and so two routes.
    Keep,
}

/// Takes `merge` and `keep`.
impl FromStr for Arcs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "merge" => Ok(Self::Merge),
            "keep" => Ok(Self::Keep),
            _ => Err(Error::new(
                format!("{} is not a way to treat opposite arcs", quote(text)),
                "use merge or keep",
            )),
        }
    }
}

/// How links carry their two directions, where these do not share one capacity. With either, A to B
/// and B to A are two pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Directions {
    /// Rows are arcs. Opposite arcs are one link, and each keeps its capacity. An arc without an
    /// opposite is one-way, and an edge that the file calls undirected is duplex.
    Directed,
    /// Every link has its capacity in each direction. Arcs that are matched keep their own.
    Duplex,
}

/// Where risk groups come from. They replace those that the file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Risks {
    /// The column or attribute of the links that names their groups, with `;` between them.
    Column(String),
    /// A table with the columns `risk`, and `link` or `node`. `-` is standard input.
    File(PathBuf),
    /// There are no groups.
    None,
}

/// `none` is [`Risks::None`], the path of something other than a folder is a [`Risks::File`], and
/// anything else names a column.
impl FromStr for Risks {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let path = Path::new(text);
        match text.trim() {
            "" => Err(Error::new(
                "the name of the risks is empty",
                "give the name of a column, a file, or none",
            )),
            name if name.eq_ignore_ascii_case("none") => Ok(Self::None),
            _ if text == "-" || (path.exists() && !path.is_dir()) => Ok(Self::File(path.into())),
            name => Ok(Self::Column(name.to_owned())),
        }
    }
}

/// Which modules an upgrade may buy. They replace those that the file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modules {
    /// Those that an SNDlib file or multiroute's own lists for each link.
    Own,
    /// A table with the columns `size`, and `price` or `price_per_metric` or both, and perhaps `link`. `-` is
    /// standard input.
    File(PathBuf),
    /// There are none, and capacity is sold by the unit.
    None,
}

/// Takes `own`, `none`, and anything else for a path.
impl FromStr for Modules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().as_str() {
            "" => Err(Error::new(
                "the name of the modules is empty",
                "give a file, own or none",
            )),
            "own" => Ok(Self::Own),
            "none" => Ok(Self::None),
            _ => Ok(Self::File(text.into())),
        }
    }
}

/// Choices that override what the reader would decide from the file, and the rules that routes obey.
///
/// ```
/// use multiroute_io::{Arcs, Capacity, ReadOptions, read_bytes};
///
/// let options = ReadOptions::new()
///     .with_capacity(Capacity::Named("lanes".into()))
///     .with_default_capacity(1.0)
///     .with_arcs(Arcs::Keep);
/// let network = read_bytes(b"from,to,lanes\na,b,3\nb,a,\n", "roads.csv", &options)?;
/// assert_eq!(network.instance.capacities(), [3.0, 1.0]);
/// # Ok::<(), multiroute_io::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) capacity: Option<Capacity>,
    pub(crate) default_capacity: Option<f64>,
    pub(crate) arcs: Option<Arcs>,
    pub(crate) directions: Option<Directions>,
    pub(crate) disjoint: Option<Disjoint>,
    pub(crate) no_transit: Vec<String>,
    pub(crate) zones: bool,
    pub(crate) metric: Option<String>,
    pub(crate) risks: Option<Risks>,
    pub(crate) literal_risks: bool,
    pub(crate) price: Option<String>,
    pub(crate) setup: Option<String>,
    pub(crate) modules: Option<Modules>,
    pub(crate) separate_demands: bool,
    pub(crate) minds_costs: bool,
    pub(crate) optional_capacity: bool,
    pub(crate) ends: Option<[String; 2]>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) nodes: Option<PathBuf>,
    pub(crate) sheets: Vec<String>,
    /// SNDlib's maximum path lengths apply. A selection of pairs asks for that.
    pub(crate) path_lengths: bool,
    pub(crate) files: Files,
}

impl ReadOptions {
    /// Leaves everything to the reader. A method that is given `None` does the same.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether some setting names this attribute of the links.
    pub(crate) fn names(&self, key: &str) -> bool {
        let is = |name: &String| name.eq_ignore_ascii_case(key);
        [&self.metric, &self.price, &self.setup]
            .into_iter()
            .flatten()
            .any(is)
            || self.conditions.iter().any(|(name, _)| is(name))
            || matches!(&self.capacity, Some(Capacity::Named(name)) if is(name))
            || matches!(&self.risks, Some(Risks::Column(name)) if is(name))
    }

    /// Whether some setting says what capacity costs.
    pub(crate) fn has_prices(&self) -> bool {
        self.price.is_some() || self.setup.is_some() || self.modules.is_some()
    }

    /// Reads the file as this format, whatever it looks like.
    pub fn with_format(mut self, format: impl Into<Option<Format>>) -> Self {
        self.format = format.into();
        self
    }

    /// Takes capacities from here.
    pub fn with_capacity(mut self, capacity: impl Into<Option<Capacity>>) -> Self {
        self.capacity = capacity.into();
        self
    }

    /// Gives this capacity to edges that have none. It is checked when a file is read.
    pub fn with_default_capacity(mut self, capacity: impl Into<Option<f64>>) -> Self {
        self.default_capacity = capacity.into();
        self
    }

    /// Treats opposite arcs this way, whether or not the file is directed.
    pub fn with_arcs(mut self, arcs: impl Into<Option<Arcs>>) -> Self {
        self.arcs = arcs.into();
        self
    }

    /// Takes the ends of the links from the columns with these headings, or these numbers from 1.
    pub fn with_ends(mut self, source: impl Into<String>, target: impl Into<String>) -> Self {
        self.ends = Some([source.into(), target.into()]);
        self
    }

    /// Keeps only the links whose column or attribute `name` has this value, or any value for `*`.
    /// Values for one name are alternatives, and every name must fit. If the links have no such
    /// column, the condition picks among the rows of the pair list.
    pub fn with_where(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        let (name, value) = (
            name.into().trim().to_owned(),
            value.into().trim().to_owned(),
        );
        match self
            .conditions
            .iter_mut()
            .find(|(known, _)| known.eq_ignore_ascii_case(&name))
        {
            Some((_, values)) => values.push(value),
            None => self.conditions.push((name, vec![value])),
        }
        self
    }

    /// Takes labels and coordinates from this table of nodes.
    pub fn with_nodes(mut self, path: impl Into<PathBuf>) -> Self {
        self.nodes = Some(path.into());
        self
    }

    /// Picks one more sheet of a workbook: that of the links, or of the demands.
    pub fn with_sheet(mut self, name: impl Into<String>) -> Self {
        self.sheets.push(name.into());
        self
    }

    /// Gives each direction of a link its own capacity.
    pub fn with_directions(mut self, directions: impl Into<Option<Directions>>) -> Self {
        self.directions = directions.into();
        self
    }

    /// Sets what the routes of one pair must not share.
    pub fn with_disjoint(mut self, disjoint: impl Into<Option<Disjoint>>) -> Self {
        self.disjoint = disjoint.into();
        self
    }

    /// Bars routes from passing through one more node, named by its id or label.
    pub fn with_no_transit(mut self, node: impl Into<String>) -> Self {
        self.no_transit.push(node.into());
        self
    }

    /// Whether to bar routes from passing through the file's zones. It must then have some.
    pub fn with_zones(mut self, zones: bool) -> Self {
        self.zones = zones;
        self
    }

    /// Takes the metric from this column or attribute. If there is none called `distance`, that
    /// name measures the links by their ends' coordinates.
    pub fn with_metric(mut self, name: impl Into<String>) -> Self {
        self.metric = Some(name.into());
        self
    }

    /// Takes what a unit of capacity costs from this column or attribute, and not from the metric.
    ///
    /// With this, [`with_setup`](Self::with_setup) or [`with_modules`](Self::with_modules), a link of an SNDlib
    /// file has only its pre-installed capacity.
    pub fn with_price(mut self, name: impl Into<String>) -> Self {
        self.price = Some(name.into());
        self
    }

    /// Takes what building a link of capacity 0 costs from this column or attribute. A blank is 0.
    pub fn with_setup(mut self, name: impl Into<String>) -> Self {
        self.setup = Some(name.into());
        self
    }

    /// Takes the modules that an upgrade may buy from here.
    pub fn with_modules(mut self, modules: impl Into<Option<Modules>>) -> Self {
        self.modules = modules.into();
        self
    }

    /// Whether repeated and reversed demands stay apart, as circuits that are each routed whole. It holds for
    /// the pairs that are [chosen](crate::PairSelection) later too.
    pub fn with_separate_demands(mut self, separate: bool) -> Self {
        self.separate_demands = separate;
        self
    }

    /// Makes a warning of the file's costs that are left out, as an upgrade needs.
    #[doc(hidden)]
    pub fn minding_costs(mut self) -> Self {
        self.minds_costs = true;
        self
    }

    /// Looks for every path among these files.
    #[doc(hidden)]
    pub fn with_files(mut self, files: Files) -> Self {
        self.files = files;
        self
    }

    /// Takes risk groups from here.
    pub fn with_risks(mut self, risks: impl Into<Option<Risks>>) -> Self {
        self.risks = risks.into();
        self
    }

    /// Whether to take the names of risk groups as they are written, with only `;` between those in a
    /// cell. Otherwise `107, 108` is two groups, `Duct 7` and `duct 7` are one, and `-` is none.
    pub fn with_literal_risks(mut self, literal: bool) -> Self {
        self.literal_risks = literal;
        self
    }

    /// Whether the question needs no capacities. If some are then blank or infinite, every edge has
    /// capacity 1, with a warning.
    pub fn with_optional_capacity(mut self, optional: bool) -> Self {
        self.optional_capacity = optional;
        self
    }
}
