//! SNDlib's native format, and what it shares with the XML one.

use multiroute_graph::{Module, Offer};

use crate::Modules;
use crate::draft::{Demand, Draft, Limited, NodeDetails, Record, Role, Stated, number};
use crate::error::{At, Fault, Parsed};
use crate::limits::check_depth;

use crate::setting::{CAPACITY, MAX_HOPS, OWN_MODULES, SETUP};
use crate::source::{lines, offset_in};
use crate::words::{count, quote};

/// The names by which the metric knows a link's three costs, in the order of the native format.
const COSTS: [&str; 3] = ["pre_installed_cost", "routing_cost", "setup_cost"];

/// The name by which the caller takes the pre-installed capacity even where it is 0.
const INSTALLED: &str = "pre_installed";

/// The name of the price of a unit of capacity in a link's smallest module.
const MODULE_COST: &str = "module_cost";

/// The capacities that a link has or could be given, and what they cost.
#[derive(Default)]
pub(super) struct Equipment {
    installed: f64,
    /// Each with its capacity and its cost.
    modules: Vec<(f64, String)>,
    pub(super) costs: [String; 3],
}

impl Equipment {
    pub(super) fn install(&mut self, capacity: &str) -> Parsed<()> {
        self.installed = number::amount(capacity, "capacity")?;
        Ok(())
    }

    pub(super) fn offer_module(&mut self, capacity: f64, cost: &str) {
        self.modules.push((capacity, cost.to_owned()));
    }

    fn smallest_module(&self) -> Option<&(f64, String)> {
        self.modules.iter().min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn offer(&self) -> Parsed<Offer> {
        let module = |(size, cost): &(f64, String)| match *size > 0.0 {
            true => Ok(Module::new(
                *size,
                number::amount(cost, "cost of a module")?,
            )),
            false => Err(Fault::new("this link has a module of size 0", "remove it")),
        };
        let modules: Parsed<Vec<Module>> = self.modules.iter().map(module).collect();
        Ok(Offer::new().with_modules(modules?))
    }

    fn offer_costs(&self, record: &mut Record, at: usize, draft: &mut Draft) {
        let per_unit = self.smallest_module().map(|(capacity, cost)| {
            cost.parse().map_or_else(
                |_| cost.clone(),
                |cost: f64| format!("{:e}", cost / capacity),
            )
        });
        let costs = COSTS.into_iter().zip(&self.costs);
        for (name, cost) in costs.chain(per_unit.as_ref().map(|cost| (MODULE_COST, cost))) {
            draft.attributes.offer(record, name, cost, at);
        }
    }
}

/// Counts what the notes of both formats report.
#[derive(Default)]
pub(super) struct Tally {
    from_modules: usize,
    without_capacity: usize,
    in_units: usize,
    with_costs: usize,
    /// How many links have modules, and each of the [`COSTS`].
    with_modules: usize,
    with_cost: [usize; 3],
    hop_limits: usize,
    pub(super) admissible_paths: usize,
}

impl Tally {
    /// A link with its pre-installed capacity where that is positive or prices are asked for, else its smallest module.
    pub(super) fn record(
        &mut self,
        equipment: &Equipment,
        at: usize,
        draft: &mut Draft,
    ) -> Parsed<Record> {
        let mut record = draft.record(Stated::Unstated, at);
        let module = equipment.smallest_module().map(|module| module.0);
        let is_installed = equipment.installed > 0.0 || draft.options.has_prices();
        let capacity = if is_installed {
            equipment.installed
        } else {
            module.unwrap_or(0.0)
        };
        let ranks = draft.attributes.observe("capacity");
        for role in [Role::Capacity, Role::Metric] {
            if let Some(rank) = ranks[role as usize] {
                record.set(role, rank, (capacity, None));
            }
        }
        let is_installed_only = draft.attributes.wanted(Role::Capacity) == Some(INSTALLED);
        if is_installed_only {
            draft.attributes.offer(
                &mut record,
                INSTALLED,
                &format!("{:e}", equipment.installed),
                at,
            );
        }
        if !is_installed && !is_installed_only && record.rank(Role::Capacity).is_some() {
            match module {
                Some(_) => self.from_modules += 1,
                None => self.without_capacity += 1,
            }
        }
        let is_positive = |cost: &String| cost.parse().is_ok_and(|cost: f64| cost != 0.0);
        for (links, cost) in self.with_cost.iter_mut().zip(&equipment.costs) {
            *links += usize::from(is_positive(cost));
        }
        self.with_modules += usize::from(module.is_some());
        let options = &draft.options;
        if options.modules == Some(Modules::Own) {
            draft.own.offers.add(&record, equipment.offer().at(at)?)?;
        }
        if options.metric.is_some() || options.price.is_some() || options.setup.is_some() {
            equipment.offer_costs(&mut record, at, draft);
        } else if options.modules.is_none() && !options.minds_costs {
            self.with_costs +=
                usize::from(equipment.costs.iter().any(is_positive) || module.is_some());
        }
        Ok(record)
    }

    /// Warns of the file's costs that an upgrade leaves out.
    fn note_costs(&self, draft: &mut Draft) {
        let options = &draft.options;
        let unless = |is_used: bool, links: usize| if is_used { 0 } else { links };
        let [installed, routing, setup] =
            [0, 1, 2].map(|at| unless(options.names(COSTS[at]), self.with_cost[at]));
        let kinds = [
            (
                unless(options.modules.is_some(), self.with_modules),
                "modules",
                Some(OWN_MODULES.to_string()),
            ),
            (setup, "setup cost", Some(SETUP.with([COSTS[2]]))),
            (routing, "routing cost", None),
            (installed, "cost of the installed capacity", None),
        ];
        let say = |(links, what, setting): (usize, &str, Option<String>)| {
            let setting = setting.map_or(String::new(), |setting| {
                format!(" ({setting} applies that)")
            });
            (links > 0).then(|| format!("the {what} of {}{setting}", count(links, "link")))
        };
        let left_out: Vec<String> = kinds.into_iter().filter_map(say).collect();
        if !left_out.is_empty() && (options.minds_costs || options.has_prices()) {
            draft
                .notes
                .guess(format!("the cost leaves out {}", left_out.join("; ")));
        }
    }

    /// A demand's value counts its routing units.
    pub(super) fn traffic(&mut self, unit: f64, value: f64) -> Parsed<f64> {
        if unit == 1.0 || unit == 0.0 {
            return Ok(value);
        }
        self.in_units += 1;
        number::amount(&format!("{:e}", unit * value), "demand")
    }

    /// A demand with its maximum path length, if that is asked for.
    pub(super) fn limited(
        &mut self,
        amount: f64,
        hops: Option<&str>,
        draft: &Draft,
    ) -> Parsed<Demand> {
        let mut demand = Demand::from(amount);
        match hops.filter(|&hops| hops != "UNLIMITED") {
            Some(hops) if draft.options.path_lengths => demand
                .limits
                .set(Limited::Hops, Some(Limited::Hops.parse(hops)?)),
            Some(_) => self.hop_limits += 1,
            None => {}
        }
        Ok(demand)
    }

    pub(super) fn add_notes(&self, draft: &mut Draft) {
        draft.pairs_have_columns = true;
        self.note_costs(draft);
        if self.hop_limits > 0 {
            let (demands, setting) = (
                count(self.hop_limits, "demand"),
                MAX_HOPS.with([quote(Limited::Hops.key())]),
            );
            draft.pair_notes.guess(format!(
                "did not apply the hop limit of {demands} ({setting} does)"
            ));
        }
        let notes = &mut draft.notes;
        if self.from_modules > 0 {
            let links = count(self.from_modules, "link");
            notes.guess(format!("took the smallest module for {links} with no pre-installed capacity ({} leaves them 0)", CAPACITY.with([INSTALLED])));
        }
        let mut note = |number, before, noun, after| {
            if number > 0 {
                notes.push(format!("{before} {}{after}", count(number, noun)));
            }
        };

        note(
            self.in_units,
            "multiplied",
            "demand",
            " by the routing unit",
        );
        note(
            self.with_costs,
            "did not use the costs or the choice of modules of",
            "link",
            "",
        );
        let bare = " with neither pre-installed capacity nor modules";
        note(self.without_capacity, "gave capacity 0 to", "link", bare);

        let free = ": any path may be used";
        note(self.admissible_paths, "ignored", "admissible path", free);
    }
}

pub(crate) fn read(text: &str, draft: &mut Draft) -> Parsed<()> {
    draft.nodes.must_be_declared = true;
    let mut tokens = Tokens {
        text,
        rest: text,
        at: 0,
    };
    let mut tally = Tally::default();
    let mut seen = [false; 3];
    while let Some(section) = tokens.next() {
        let read = read_section(section, &mut tokens, &mut tally, draft);
        read.at(tokens.at)?;
        for (seen, name) in seen.iter_mut().zip(SECTIONS) {
            *seen |= section == name;
        }
    }
    match seen.iter().position(|seen| !seen) {
        Some(2) => draft
            .notes
            .push("the file has no DEMANDS section".to_owned()),
        Some(index) => {
            let section = format!("a {} section", SECTIONS[index]);
            return Err(Fault::cut_short(&section).at(text.len()));
        }
        None => {}
    }
    tally.add_notes(draft);
    Ok(())
}

const SECTIONS: [&str; 3] = ["NODES", "LINKS", "DEMANDS"];

fn read_section(
    name: &str,
    tokens: &mut Tokens<'_>,
    tally: &mut Tally,
    draft: &mut Draft,
) -> Parsed<()> {
    const HELP: &str = "the sections are META, NODES, LINKS, DEMANDS and ADMISSIBLE_PATHS";
    if !SECTIONS.contains(&name) && !matches!(name, "META" | "ADMISSIBLE_PATHS") {
        return Err(Fault::new(
            format!("{} is not a section", quote(name)),
            HELP,
        ));
    }
    tokens.expect("(", "a section starts as \"NAME (\"")?;
    match name {
        "META" => return tokens.skip_free_text(),
        "ADMISSIBLE_PATHS" => return skip_paths(tokens, tally),
        _ => {}
    }
    loop {
        tokens.skip_empty_brackets();
        match (tokens.require()?, name) {
            (")", _) => return Ok(()),
            (id, "NODES") => node(id, tokens, draft)?,
            (id, "LINKS") => link(id, tokens, tally, draft)?,
            _ => demand(tokens, tally, draft)?,
        }
    }
}

fn node(id: &str, tokens: &mut Tokens<'_>, draft: &mut Draft) -> Parsed<()> {
    let node = draft.nodes.declare(id, tokens.at)?;
    tokens.skip_empty_brackets();
    if tokens.peek() == Some("(") {
        let [x, y] = tokens.bracketed("a node is \"ID ( X Y )\"")?;
        draft.nodes.describe(node, NodeDetails::placed(x, y))?;
    }
    Ok(())
}

fn link(id: &str, tokens: &mut Tokens<'_>, tally: &mut Tally, draft: &mut Draft) -> Parsed<()> {
    const SHAPE: &str =
        "a link is \"ID ( SOURCE TARGET ) CAPACITY COST COST COST ( CAPACITY COST ... )\"";
    let at = tokens.at;
    let ends = tokens.bracketed(SHAPE)?;
    let mut equipment = Equipment::default();
    equipment.install(tokens.value(SHAPE)?)?;
    for cost in &mut equipment.costs {
        tokens.value(SHAPE)?.clone_into(cost);
    }
    tokens.expect("(", SHAPE)?;
    while tokens.peek() != Some(")") {
        let capacity = number::amount(tokens.value(SHAPE)?, "capacity")?;
        equipment.offer_module(capacity, tokens.value(SHAPE)?);
    }
    tokens.next();
    let mut record = tally.record(&equipment, at, draft)?;
    record.name = Some(draft.link_names.add(id)?);
    draft.add_record(ends, record)
}

fn demand(tokens: &mut Tokens<'_>, tally: &mut Tally, draft: &mut Draft) -> Parsed<()> {
    const SHAPE: &str =
        "a demand is \"ID ( SOURCE TARGET ) UNIT VALUE HOPS\", with UNLIMITED for any hops";
    let at = tokens.at;
    let ends = tokens.bracketed(SHAPE)?;
    let unit = number::amount(tokens.value(SHAPE)?, "routing unit")?;
    let demand = tally.traffic(unit, number::amount(tokens.value(SHAPE)?, "demand")?)?;
    let hops = tokens.value(SHAPE)?;
    if hops != "UNLIMITED" && hops.parse::<f64>().is_err() {
        return Err(unexpected(hops, SHAPE).at(at));
    }
    let demand = tally.limited(demand, Some(hops), draft)?;
    draft.add_demand(ends, demand, at)
}

fn skip_paths(tokens: &mut Tokens<'_>, tally: &mut Tally) -> Parsed<()> {
    let mut depth = 1;
    while depth > 0 {
        match tokens.require()? {
            "(" => {
                depth += 1;
                check_depth(depth)?;
                tally.admissible_paths += usize::from(depth == 3);
            }
            ")" => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

fn unexpected(token: &str, shape: &str) -> Fault {
    Fault::new(format!("{} is out of place", quote(token)), shape)
}

/// Brackets and words, without comments and the `?SNDlib` line.
#[derive(Clone)]
struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
    /// The offset of the last token.
    at: usize,
}

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') || self.rest.starts_with("?SNDlib") {
            self.rest = self.rest.split_once('\n')?.1.trim_start();
        }
        let end = self
            .rest
            .find(|c: char| c.is_whitespace() || c == '(' || c == ')');
        let (token, rest) = self
            .rest
            .split_at_checked(end.unwrap_or(self.rest.len()).max(1))?;
        self.at = offset_in(self.text, token);
        self.rest = rest;
        Some(token)
    }

    fn peek(&self) -> Option<&'a str> {
        self.clone().next()
    }

    fn require(&mut self) -> Parsed<&'a str> {
        self.next()
            .ok_or_else(|| Fault::cut_short("the \")\" that closes this section"))
    }

    fn expect(&mut self, bracket: &str, shape: &str) -> Parsed<()> {
        match self.require()? {
            token if token == bracket => Ok(()),
            token => Err(unexpected(token, shape)),
        }
    }

    fn word(&mut self, shape: &str) -> Parsed<&'a str> {
        match self.require()? {
            bracket @ ("(" | ")") => Err(unexpected(bracket, shape)),
            word => Ok(word),
        }
    }

    /// A number or a keyword. Unlike in an id, a `#` in it starts a comment.
    fn value(&mut self, shape: &str) -> Parsed<&'a str> {
        let word = self.word(shape)?;
        let Some((value, _)) = word.split_once('#') else {
            return Ok(word);
        };
        self.rest = &self.text[self.at + value.len()..];
        Ok(value)
    }

    /// Some programs write `( )` for each part that an entry does not have.
    fn skip_empty_brackets(&mut self) {
        let mut ahead = self.clone();
        while ahead.next() == Some("(") && ahead.next() == Some(")") {
            *self = ahead.clone();
        }
    }

    /// Two words in brackets.
    fn bracketed(&mut self, shape: &str) -> Parsed<[&'a str; 2]> {
        self.expect("(", shape)?;
        let words = [self.word(shape)?, self.word(shape)?];
        self.expect(")", shape)?;
        Ok(words)
    }

    /// Skips to a `)` that ends this line or starts another. Free text may hold brackets of its own.
    fn skip_free_text(&mut self) -> Parsed<()> {
        let first = self.rest.lines().next().unwrap_or("");
        if first.trim_end().ends_with(')') {
            self.rest = &self.rest[first.len()..];
            return Ok(());
        }
        let closing = lines(self.rest).find(|(_, line)| line.starts_with(')'));
        let (at, _) = closing.ok_or_else(|| Fault::cut_short("the \")\" that closes META"))?;
        self.rest = &self.rest[at + 1..];
        Ok(())
    }
}
