//! The sentences and the ranked lists of a planner's questions.

use multiroute_graph::{Answer, EdgeId, Instance, PairId, Problem, Rule, Status};

use super::names::Names;
use super::order::Order;
use super::other_routes::fallback_remark;
use super::terms::Terms;
use crate::analysis::{Channel, Channels, check_answer, plan};
use crate::number::{about, count, number};
use crate::{Cell, Table};

/// The table of survivors has a row for each number of failures up to this, and one for h − 1.
const FIRST_FAILURES: usize = 3;

/// An answer that fits its instance.
pub(crate) struct Plan<'a> {
    instance: &'a Instance,
    answer: &'a Answer,
    terms: Terms<'a>,
}

/// The lists that a planner acts on, each under its title and with the weightiest row first: the weak
/// points of `routes`, the pairs that a capped flow leaves short, and what an upgrade buys.
///
/// Other questions have none, and nor has an answer that does not fit the instance.
pub fn rankings(instance: &Instance, answer: &Answer) -> Vec<(String, Table)> {
    Plan::new(instance, answer).map_or(Vec::new(), |plan| plan.rankings())
}

impl<'a> Plan<'a> {
    /// Nothing for another question, or for an answer that does not fit. That takes a walk along every path, so
    /// a caller that needs several kinds of words makes one plan for all.
    pub(crate) fn new(instance: &'a Instance, answer: &'a Answer) -> Option<Self> {
        let is_plan = matches!(
            answer.problem,
            Problem::Routes | Problem::Capped | Problem::Upgrade
        );
        (is_plan && check_answer(instance, answer).is_ok()).then(|| Self {
            instance,
            answer,
            terms: Terms::new(instance, answer.routes),
        })
    }

    /// See [`rankings`].
    pub(crate) fn rankings(&self) -> Vec<(String, Table)> {
        let names = Names::new(self.instance);
        let mut lists = match self.answer.problem {
            Problem::Routes => {
                let [singles, sets] = self.weak_points(&names);
                vec![self.survivors(), singles, sets]
            }
            Problem::Capped => vec![self.short_pairs(&names)],
            _ => vec![self.purchases(&names)],
        };
        lists.retain(|(_, table)| !table.rows.is_empty());
        lists
    }

    /// What the answer achieves, and whether a word on its bound should follow. `whose` names the pairs
    /// that take part, unless all do.
    pub(crate) fn sentences(&self, value: f64, whose: &str) -> (Vec<String>, bool) {
        match self.answer.problem {
            Problem::Routes => self.routes(value),
            Problem::Capped => self.capped(value, whose),
            _ => self.upgrade(value, whose),
        }
    }

    fn routes(&self, value: f64) -> (Vec<String>, bool) {
        let (pairs, routes) = (self.instance.pairs(), self.answer.routes);
        // `is_exact` says that no other pair may belong to the part.
        let share = |part: usize, is_exact: bool, verbs: [&str; 2]| match (part, pairs.len()) {
            (0, _) if !is_exact => format!("No pair is known to {}", verbs[1]),
            (0, _) => format!("No pair {}", verbs[0]),
            (1, 1) => format!("The pair {}", verbs[0]),
            (part, all) if part == all => format!("All {} {}", count(all, "pair"), verbs[1]),
            (part, all) => {
                let hedge = if is_exact { "" } else { "At least " };
                let (verb, part) = (verbs[usize::from(part > 1)], number(part as f64));
                format!("{hedge}{part} of the {} {verb}", count(all, "pair"))
            }
        };
        let protected = plan::active(self.instance, self.answer).count();
        let enough = match self.terms.needs {
            [least, most] if least == most => self.terms.enough(),
            _ => format!(
                "enough {}s{}",
                self.terms.route("disjoint route"),
                self.terms.within()
            ),
        };
        let is_whole = self.answer.undecided.is_empty();
        let mut sentences = vec![format!(
            "{} {enough}",
            share(protected, is_whole, ["has", "have"])
        )];

        let sizes = plan::breaking_sizes(self.instance, self.answer);
        let [safe, _, open] = plan::survivors(&sizes, |pair| pairs[pair].routes_or(routes) - 1);
        let failures = match self.terms.needs {
            [least, most] if least == most => count(most - 1, "failure"),
            _ => "h − 1 failures, h being the pair's own,".to_owned(),
        };
        let failures = format!("any {failures} among the {}", self.failing());
        let verbs = ["survives", "survive"];
        // A pair that breaks its limits may well stay connected, so nothing is said of it.
        let is_exact = open == 0 && !self.terms.has_limits;
        match safe {
            _ if self.terms.needs == [1, 1] => {}
            1.. if safe == protected && (is_exact || self.terms.has_limits) => {
                sentences[0] += &format!(", and so {} {failures}", verbs[usize::from(safe > 1)]);
                if is_exact && safe < pairs.len() {
                    sentences[0] += "; no other does";
                }
            }
            _ => sentences.push(format!("{} {failures}", share(safe, is_exact, verbs))),
        }
        if protected > 0 {
            let (unit, value) = (self.terms.metric(), about(value));
            sentences.push(format!(
                "The protected routes add up to {value} in demand × {unit}"
            ));
        }
        (sentences, protected > 0)
    }

    /// The failures that are counted for a pair.
    fn failing(&self) -> String {
        let exception = match plan::groups_at_ends(self.instance) {
            [0, _] => "",
            _ => ", except a group that lists one of the pair's own ends",
        };
        format!("{}{exception}", self.terms.failing())
    }

    /// What a demand rides on.
    fn routes_of_a_demand(&self) -> String {
        match self.answer.unsplit {
            true => format!("{}, unsplit", self.terms.enough()),
            false => self.terms.enough(),
        }
    }

    fn capped(&self, value: f64, whose: &str) -> (Vec<String>, bool) {
        let total = plan::total_demand(self.instance, plan::active(self.instance, self.answer));
        let short = plan::shortfalls(self.instance, self.answer);
        let (routes, asked) = (self.routes_of_a_demand(), about(total));
        let verdict = match short.iter().filter(|&&short| short > 0.0).count() {
            0 => {
                let margin = match value < total {
                    true => ", to one part in a million",
                    false => "",
                };
                let text = format!("All the demand{whose}, {asked}, fits on {routes}{margin}");
                return (vec![text], false);
            }
            1 => "1 pair falls short".to_owned(),
            pairs => format!("{} fall short", count(pairs, "pair")),
        };
        // Only the bound shows that not everything fits.
        let opening = match self.answer.bound {
            Some(bound) if bound < total => format!("The demands{whose} do not all fit"),
            _ => format!("It is not known whether the demands{whose} all fit"),
        };
        let value = about(value);
        let figures = format!("They ask for {asked}, of which {value} fits, and {verdict}");
        (vec![format!("{opening} on {routes}"), figures], true)
    }

    fn upgrade(&self, value: f64, whose: &str) -> (Vec<String>, bool) {
        let (channels, upgrade) = (self.channels(), self.answer.upgrade.as_ref());
        let grown = match upgrade.map_or(1.0, |upgrade| upgrade.growth) {
            1.0 => String::new(),
            growth => format!(" at {} times their size", about(growth)),
        };
        let routes = self.routes_of_a_demand();
        let fit = format!("the demands{whose} fit{grown}, each carried in full on {routes}");
        let links = channels.bought();
        if links.is_empty() {
            let margin = match channels.has_crumbs {
                true => ", to one part in ten million of each link's load",
                false => "",
            };
            return (
                vec![format!("There is nothing to buy: {fit}{margin}")],
                false,
            );
        }
        let is_new = |&&link: &&usize| self.instance.edges()[link].capacity == 0.0;
        let new = links.iter().filter(is_new).count();
        let action = match [new, links.len() - new].map(|links| (links, count(links, "link"))) {
            [(0, _), (_, old)] => format!("Adding capacity to {old}"),
            [(_, new), (0, _)] => format!("Building {new}"),
            [(_, new), (_, old)] => format!("Building {new} and adding capacity to {old}"),
        };
        let module = upgrade.and_then(|upgrade| upgrade.module);
        let modules = module.map(|size| format!(", in modules of {},", about(size)));
        let (modules, unit) = (modules.unwrap_or_default(), self.terms.cost());
        let value = about(value);
        let cost = match self.instance.rules().contains(&Rule::Prices) {
            true => format!("That costs {value}"),
            false => format!("That costs {value} in {unit}"),
        };
        (vec![format!("{action}{modules} makes {fit}"), cost], true)
    }

    /// What a reader must know beside the headline.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let answer = self.answer;
        let weak = || answer.weak_points.iter().flatten();
        let cut_off = weak().filter(|points| points.failures == [[]]).count();
        let unproven = plan::unproven_sets(self.instance, answer);
        let unsure = unproven.filter(|points| points.failures.is_empty()).count();
        let lost = plan::lost_to_limits(self.instance, answer);
        let without_set = weak().filter(|points| {
            points.failures.is_empty() && lost.binary_search(&points.pair).is_err()
        });
        let sure = without_set.count() - unsure;
        let (unbuilt, unprotected) = match answer.problem {
            Problem::Routes => (plan::lacking_capacity(self.instance, answer), 0),
            Problem::Upgrade => (0, answer.set_aside.len()),
            _ => (0, 0),
        };
        let within = match answer.over_limit.is_empty() {
            true => "",
            false => " within the limits",
        };
        let remarks = [
            (cut_off, "there is no route at all".to_owned()),
            (
                sure,
                "the risk groups leave too few routes, yet no set of fewer failures than the routes \
                 asked for disconnects the ends. Surviving then takes rerouting".to_owned(),
            ),
            (
                unsure,
                "there are too few routes, and no weak point was found. A set of three or more failures \
                     may yet disconnect the ends".to_owned(),
            ),
            (
                unbuilt,
                "a route uses a capacity of 0, which has yet to be built".to_owned(),
            ),
            (
                unprotected,
                format!(
                    "routes{within} are lacking, which no capacity mends. To offer new links, list them \
                     with capacity 0"
                ),
            ),
        ];
        let remarks = remarks.into_iter().filter(|&(pairs, _)| pairs > 0);
        let hedge = if answer.undecided.is_empty() {
            ""
        } else {
            "at least "
        };
        let remarks =
            remarks.map(|(pairs, text)| format!("For {hedge}{}, {text}.", count(pairs, "pair")));
        let order = Order::of(self.instance, answer).and_then(Order::parts);
        (order
            .into_iter()
            .chain(remarks)
            .chain(fallback_remark(answer)))
        .collect()
    }

    fn channels(&self) -> Channels {
        Channels::new(self.instance, self.answer)
    }

    /// Nothing up to two routes, where the headline says it all.
    fn survivors(&self) -> (String, Table) {
        let (sizes, most) = (
            plan::breaking_sizes(self.instance, self.answer),
            self.terms.needs[1] - 1,
        );
        let row = |failures: usize| {
            let [safe, lost, open] = plan::survivors(&sizes, |_| failures);
            [failures, safe, lost, open].map(Cell::Count)
        };
        let shown =
            |&failures: &usize| most > 1 && (failures <= FIRST_FAILURES || failures == most);
        let meaning = match self.terms.has_limits {
            true => ". A pair survives if a route within its limits is left",
            false => "",
        };
        (
            format!("Pairs by failures among the {}{meaning}:", self.failing()),
            Table::of(
                ["Failures", "Survive any", "Do not", "Not known"],
                (1..=most).filter(shown).map(row),
            ),
        )
    }

    fn weak_points(&self, names: &Names) -> [(String, Table); 2] {
        let points = plan::weak_points(self.instance, self.answer);
        let row = |point: &plan::WeakPoint| {
            [
                Cell::Number(point.demand),
                Cell::Count(point.pairs.len()),
                Cell::Text(names.failure(point.elements)),
            ]
        };
        let singles = match &plan::uncounted(self.instance, self.answer, &points)[..] {
            [] => "Weak points, by the demand that their failure disconnects:".to_owned(),
            kinds => format!(
                "Weak points, by the demand that their failure disconnects at least. Not counted are \
                 the pairs that {}:",
                kinds.join(" or ")
            ),
        };
        let mut unproven = plan::unproven_sets(self.instance, self.answer);
        let set = match unproven.any(|points| !points.failures.is_empty()) {
            false => "a smallest set that disconnects a pair",
            true => {
                "a set that disconnects a pair. One of four or more may be larger than it need be"
            }
        };
        let sets = format!(
            "Where no single failure does, {set}. Each counts only the pairs that list it, and may \
             disconnect more:"
        );
        let parts = points.split_at(points.partition_point(|point| point.elements.len() == 1));
        [(singles, parts.0), (sets, parts.1)].map(|(title, points)| {
            let columns = ["Demand", "Pairs", "Failure of"];
            (title, Table::of(columns, points.iter().map(row)))
        })
    }

    fn short_pairs(&self, names: &Names) -> (String, Table) {
        let short = plan::shortfalls(self.instance, self.answer);
        let mut pairs: Vec<usize> = (0..short.len()).filter(|&pair| short[pair] > 0.0).collect();
        pairs.sort_by(|&a, &b| short[b].total_cmp(&short[a]));
        let row = |pair: usize| {
            [
                Cell::Number(short[pair]),
                Cell::Number(self.instance.pairs()[pair].demand),
                Cell::Text(names.pair(PairId::new(pair))),
            ]
        };
        let title = match self.answer.status {
            Status::Optimal => "Pairs that fall short, though as good a flow may choose others:",
            _ => "Pairs that fall short in this flow, which may not be the best:",
        };
        let rows = pairs.into_iter().map(row);
        (title.into(), Table::of(["Short", "Demand", "Pair"], rows))
    }

    fn purchases(&self, names: &Names) -> (String, Table) {
        let (edges, channels) = (self.instance.edges(), self.channels());

        let order = Order::of(self.instance, self.answer);
        if let Some(table) = order.and_then(|order| order.table(&channels, names)) {
            return table;
        }
        let mut bought: Vec<&Channel> = channels.all.iter().filter(|c| c.added > 0.0).collect();
        bought.sort_by(|a, b| b.cost().total_cmp(&a.cost()));
        let row = |channel: &Channel| {
            let link = EdgeId::new(channel.link);
            let mut name = match channel.side {
                0 => names.link(link),
                side => names.direction(link, side < 0),
            };
            if edges[channel.link].capacity == 0.0 {
                name += " (new)";
            }
            let [added, now, cost] =
                [channel.added, channel.capacity, channel.cost()].map(Cell::Number);
            [added, now, cost, Cell::Text(name)]
        };
        let rows = bought.into_iter().map(row);
        let table = Table::of(["Add", "Has", "Cost", "Link"], rows);
        ("Capacity to buy, the dearest first:".to_owned(), table)
    }
}
