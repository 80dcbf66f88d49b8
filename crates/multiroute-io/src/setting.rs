//! How errors and notes name a setting, so that each front end can spell it in its own way.
//!
//! A [`Setting`] formats as a span between control characters. Text from a file cannot forge one,
//! since [`printable`](crate::words::printable) escapes them. No span leaves the crate: what a
//! caller sees names the Rust method, until [`Spell::spelled`] is given another [`Spelling`].

use std::fmt::{self, Display};

/// What stands around a span, and between its keyword, its method and its values.
const FENCE: char = '\u{1}';
const JOINT: &str = "\u{1f}";

/// A setting's keyword, the call that makes it in Rust, and the values that it is named with. In
/// the call, `{}` stands for the values.
#[derive(Clone, Copy)]
pub(crate) struct Setting(&'static str, &'static str, &'static [&'static str]);

pub(crate) const PAIRS: Setting = Setting("pairs", "PairSelection::file({})", &["FILE"]);
pub(crate) const PAIR: Setting = Setting("pair", "PairSelection::pair({})", &["A", "B"]);
pub(crate) const SOURCE: Setting = Setting("source", "PairSelection::source({})", &["A"]);
pub(crate) const ALL_PAIRS: Setting = Setting("all_pairs", "PairSelection::all_pairs", &[]);
pub(crate) const TOP: Setting = Setting("top", "PairSelection::top({})", &[]);
pub(crate) const PAIR_ENDS: Setting = Setting("pair_ends", "PairSelection::end_columns({})", &[]);
pub(crate) const DEMAND: Setting = Setting("demand", "PairSelection::demand_column({})", &[]);
pub(crate) const PAIR_ROUTES: Setting =
    Setting("pair_routes", "PairSelection::routes_column({})", &[]);
pub(crate) const MAX_HOPS: Setting = Setting("max_hops", "PairSelection::max_hops({})", &[]);
pub(crate) const MAX_METRIC: Setting = Setting("max_metric", "PairSelection::max_metric({})", &[]);
pub(crate) const ENDS: Setting = Setting("ends", "with_ends({})", &[]);
pub(crate) const WHERE: Setting = Setting("where", "with_where({})", &[]);
pub(crate) const SHEET: Setting = Setting("sheet", "with_sheet({})", &[]);
pub(crate) const FORMAT: Setting = Setting("format", "with_format", &[]);
pub(crate) const CSV_FORMAT: Setting = Setting("format", "with_format(Format::Csv)", &["csv"]);
pub(crate) const CAPACITY: Setting = Setting("capacity", "with_capacity(Capacity::Named({}))", &[]);
pub(crate) const UNIT_CAPACITY: Setting =
    Setting("capacity", "with_capacity(Capacity::Unit)", &["unit"]);
pub(crate) const DEFAULT_CAPACITY: Setting =
    Setting("default_capacity", "with_default_capacity({})", &["X"]);
pub(crate) const KEEP_ARCS: Setting = Setting("arcs", "with_arcs(Arcs::Keep)", &["keep"]);
pub(crate) const MERGE_ARCS: Setting = Setting("arcs", "with_arcs(Arcs::Merge)", &["merge"]);
pub(crate) const DIRECTED: Setting =
    Setting("directed", "with_directions(Directions::Directed)", &[]);
pub(crate) const DUPLEX: Setting = Setting("duplex", "with_directions(Directions::Duplex)", &[]);
pub(crate) const ZONES: Setting = Setting("zones", "with_zones(true)", &[]);
pub(crate) const NO_TRANSIT: Setting = Setting("no_transit", "with_no_transit({})", &["NODE"]);
pub(crate) const METRIC: Setting = Setting("metric", "with_metric({})", &[]);
pub(crate) const PRICE: Setting = Setting("price", "with_price({})", &[]);
pub(crate) const SETUP: Setting = Setting("setup", "with_setup({})", &[]);
pub(crate) const MODULES: Setting = Setting("modules", "with_modules(Modules::File({}))", &[]);
pub(crate) const OWN_MODULES: Setting = Setting("modules", "with_modules(Modules::Own)", &["own"]);
pub(crate) const RISKS: Setting = Setting("risks", "with_risks(Risks::Column({}))", &[]);

pub(crate) const RISK_FILE: Setting = Setting("risks", "with_risks(Risks::File({}))", &[]);
pub(crate) const LITERAL_RISKS: Setting = Setting("literal_risks", "with_literal_risks(true)", &[]);
pub(crate) const NODE_FILE: Setting = Setting("nodes", "with_nodes({})", &[]);

impl Setting {
    /// The setting with these values. Those from a file must be [quoted](crate::words::quote).
    pub(crate) fn with(self, values: impl IntoIterator<Item: Display>) -> String {
        let Self(keyword, call, _) = self;
        let values = values.into_iter().map(|value| format!("{JOINT}{value}"));
        let values: String = values.collect();
        format!("{FENCE}{keyword}{JOINT}{call}{values}{FENCE}")
    }
}

impl Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with(self.2))
    }
}

/// A setting, as one message names it.
pub struct Mention<'a> {
    /// Its name in snake case, such as `all_pairs`.
    pub keyword: &'a str,
    /// Each is a word such as `keep`, a number, text in double quotes, or a placeholder in capitals.
    /// There are none for a switch, or where the message speaks of the setting as such.
    pub values: &'a [&'a str],
    call: &'a str,
}

impl<'a> Mention<'a> {
    /// One for a message that is worded outside the reader.
    pub fn new(keyword: &'a str, values: &'a [&'a str]) -> Self {
        Self {
            keyword,
            values,
            call: keyword,
        }
    }
}

/// How a front end writes a setting.
pub type Spelling = fn(&Mention<'_>) -> String;

/// What holds messages that name settings.
pub trait Spell {
    /// The same, with the settings in its messages written this way.
    #[must_use]
    fn spelled(self, spelling: Spelling) -> Self;
}

pub(crate) fn in_rust(mention: &Mention<'_>) -> String {
    let call = match mention.call.split_once('(') {
        Some((method, rest)) if mention.values.is_empty() && rest.contains("{}") => method,
        _ => mention.call,
    };
    format!("`{}`", call.replace("{}", &mention.values.join(", ")))
}

/// The text with each span written out.
pub(crate) fn spell(text: &str, spelling: Spelling) -> String {
    let written = |(index, part): (usize, &str)| match part.split(JOINT).collect::<Vec<_>>()[..] {
        [keyword, call, ref values @ ..] if index % 2 == 1 => spelling(&Mention {
            keyword,
            values,
            call,
        }),
        _ => part.to_owned(),
    };
    text.split(FENCE).enumerate().map(written).collect()
}

/// The lines that name a setting, each as it is shown and with its spans. They are kept beside a
/// public list of plain strings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Originals(Vec<[String; 2]>);

impl Originals {
    /// The line as a Rust caller sees it.
    pub(crate) fn show(&mut self, line: String) -> String {
        if !line.contains(FENCE) {
            return line;
        }
        let shown = spell(&line, in_rust);
        self.0.push([shown.clone(), line]);
        shown
    }

    /// The line with its spans, given how it is shown.
    pub(crate) fn of<'a>(&'a self, line: &'a str) -> &'a str {
        let found = self.0.iter().find(|[shown, _]| shown == line);
        found.map_or(line, |[_, original]| original)
    }

    pub(crate) fn respell<'a>(
        &mut self,
        lines: impl IntoIterator<Item = &'a mut String>,
        spelling: Spelling,
    ) {
        for line in lines {
            *line = spell(self.of(line), spelling);
        }
        for [shown, original] in &mut self.0 {
            *shown = spell(original, spelling);
        }
    }
}
