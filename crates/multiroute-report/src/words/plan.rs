//! The sentences and the ranked lists of a planner's questions.

use multiroute_graph::{Answer, Bundle, EdgeId, Instance, PairId, Problem, Status};

use super::names::Names;
use super::number::{about, count, number};
use super::terms::Terms;
use crate::findings::{Channel, Channels, check_answer, plan};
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
    let Some(plan) = Plan::new(instance, answer) else {
        return Vec::new();
    };
    let names = Names::new(instance);
    let mut lists = match answer.problem {
        Problem::Routes => {
            let [singles, sets] = plan.weak_points(&names);
            vec![plan.survivors(), singles, sets]
        }
        Problem::Capped => vec![plan.short_pairs(&names)],
        _ => vec![plan.purchases(&names)],
    };
    lists.retain(|(_, table)| !table.rows.is_empty());
    lists
}

impl<'a> Plan<'a> {
    /// Nothing for another question, or for an answer that does not fit.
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

    /// What the answer achieves, and whether a word on its bound should follow. `whose` names the pairs
    /// that take part, unless all do.
    pub(crate) fn sentence(&self, value: f64, whose: &str) -> (String, bool) {
        match self.answer.problem {
            Problem::Routes => self.routes(value),
            Problem::Capped => self.capped(value, whose),
            _ => self.upgrade(value, whose),
        }
    }

    fn routes(&self, value: f64) -> (String, bool) {
        let (pairs, routes) = (self.instance.pairs(), self.answer.routes);
        let share = |part: usize, verbs: [&str; 2]| match (part, pairs.len()) {
            (0, _) if !self.answer.undecided.is_empty() => {
                format!("No pair is known to {}", verbs[1])
            }
            (0, _) => format!("No pair {}", verbs[0]),
            (1, 1) => format!("The pair {}", verbs[0]),
            (part, all) if part == all => format!("All {} {}", count(all, "pair"), verbs[1]),
            (part, all) => {
                let (verb, part) = (verbs[usize::from(part > 1)], number(part as f64));
                format!("{part} of the {} {verb}", count(all, "pair"))
            }
        };
        let protected = plan::active(self.instance, self.answer).count();
        let enough = match self.terms.needs {
            [least, most] if least == most => self.terms.enough(),
            _ => format!("enough {}s", self.terms.route("disjoint route")),
        };
        let mut text = format!("{} {enough}", share(protected, ["has", "have"]));

        let sizes = plan::breaking_sizes(self.instance, self.answer);
        let [safe, _, open] = plan::survivors(&sizes, |pair| pairs[pair].routes_or(routes) - 1);
        let failures = match self.terms.needs {
            [least, most] if least == most => count(most - 1, "failure"),
            _ => "h − 1 failures, h being the pair's own,".to_owned(),
        };
        let failures = format!("any {failures} among the {}", self.terms.failing());
        let verbs = ["survives", "survive"];
        text += &match (safe, open) {
            _ if self.terms.needs == [1, 1] => String::new(),
            (1.., 0) if safe == protected => {
                let others = if safe < pairs.len() {
                    "; no other does"
                } else {
                    ""
                };
                format!(
                    ", and so {} {failures}{others}",
                    verbs[usize::from(safe > 1)]
                )
            }
            (_, 0) => format!(". {} {failures}", share(safe, verbs)),
            (0, _) => format!(". No pair is known to survive {failures}"),
            _ => format!(". At least {} {failures}", share(safe, verbs)),
        };
        if protected > 0 {
            let (unit, value) = (self.terms.metric(), about(value));
            text += &format!(". The protected routes add up to {value} in demand × {unit}");
        }
        (text, protected > 0)
    }

    fn capped(&self, value: f64, whose: &str) -> (String, bool) {
        let total = plan::total_demand(self.instance, plan::active(self.instance, self.answer));
        let short = plan::shortfalls(self.instance, self.answer);
        let (routes, asked) = (self.terms.enough(), about(total));
        let verdict = match short.iter().filter(|&&short| short > 0.0).count() {
            0 => {
                let margin = match value < total {
                    true => ", to one part in a million",
                    false => "",
                };
                let text = format!("All the demand{whose}, {asked}, fits on {routes}{margin}");
                return (text, false);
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
        let text = format!(
            "{opening} on {routes}. They ask for {asked}, of which {value} fits, and {verdict}"
        );
        (text, true)
    }

    fn upgrade(&self, value: f64, whose: &str) -> (String, bool) {
        let (channels, upgrade) = (self.channels(), self.answer.upgrade.as_ref());
        let grown = match upgrade.map_or(1.0, |upgrade| upgrade.growth) {
            1.0 => String::new(),
            growth => format!(" at {} times their size", about(growth)),
        };
        let routes = self.terms.enough();
        let fit = format!("the demands{whose} fit{grown}, each carried in full on {routes}");
        let links = channels.bought();
        if links.is_empty() {
            let margin = match channels.has_crumbs {
                true => ", to one part in ten million of each link's load",
                false => "",
            };
            return (format!("There is nothing to buy: {fit}{margin}"), false);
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
        let text = format!("{action}{modules} makes {fit}. That costs {value} in {unit}");
        (text, true)
    }

    /// What a reader must know beside the headline.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let (answer, edges) = (self.answer, self.instance.edges());
        let weak = || answer.weak_points.iter().flatten();
        let cut_off = weak().filter(|points| points.failures == [[]]).count();
        let needs = |pair: PairId| self.instance.pairs()[pair.index()].routes_or(answer.routes);
        let sizes = plan::breaking_sizes(self.instance, answer);
        let (sure, unsure): (Vec<_>, Vec<_>) = (weak().filter(|points| points.failures.is_empty()))
            .partition(|points| sizes[points.pair.index()][0] >= needs(points.pair));
        let is_unbuilt = |link: &EdgeId| edges[link.index()].capacity == 0.0;
        let on_unbuilt = |bundle: &&Bundle| bundle.paths.iter().flatten().any(is_unbuilt);
        let (unbuilt, unprotected) = match answer.problem {
            Problem::Routes => (answer.bundles.iter().filter(on_unbuilt).count(), 0),
            Problem::Upgrade => (0, answer.set_aside.len()),
            _ => (0, 0),
        };
        let too_few = "the risk groups leave too few routes";
        let remarks = [
            (cut_off, "there is no route at all".to_owned()),
            (
                sure.len(),
                format!(
                    "{too_few}, yet no set of fewer failures than the routes asked for \
                     disconnects the ends. Surviving then takes rerouting"
                ),
            ),
            (
                unsure.len(),
                format!(
                    "{too_few}, and no weak point was found. That there is none is proven for \
                     sets of one or two failures only"
                ),
            ),
            (
                unbuilt,
                "a route uses a link of capacity 0, which has yet to be built".to_owned(),
            ),
            (
                unprotected,
                "routes are lacking, which no capacity mends. To offer new links, list them \
                 with capacity 0"
                    .to_owned(),
            ),
        ];
        let remarks = remarks.into_iter().filter(|&(pairs, _)| pairs > 0);
        let remarks = remarks.map(|(pairs, text)| format!("For {}, {text}.", count(pairs, "pair")));
        remarks.collect()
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
        (
            format!("Pairs by failures among the {}:", self.terms.failing()),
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
        let titles = [
            "Weak points, by the demand that their failure disconnects:",
            "Where no single failure does, a smallest set that disconnects a pair. Each counts \
             only the pairs that list it, and may disconnect more:",
        ];
        let parts = points.split_at(points.partition_point(|point| point.elements.len() == 1));
        [(titles[0], parts.0), (titles[1], parts.1)].map(|(title, points)| {
            let columns = ["Demand", "Pairs", "Failure of"];
            (title.to_owned(), Table::of(columns, points.iter().map(row)))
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
        let cost = |channel: &Channel| channel.added * edges[channel.link].metric;
        let mut bought: Vec<&Channel> = channels.all.iter().filter(|c| c.added > 0.0).collect();
        bought.sort_by(|a, b| cost(b).total_cmp(&cost(a)));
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
                [channel.added, channel.capacity, cost(channel)].map(Cell::Number);
            [added, now, cost, Cell::Text(name)]
        };
        let rows = bought.into_iter().map(row);
        let table = Table::of(["Add", "Has", "Cost", "Link"], rows);
        ("Capacity to buy, the dearest first:".to_owned(), table)
    }
}
