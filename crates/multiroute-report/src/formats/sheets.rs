//! The columns of a result's tables. Nodes, links and groups go by the names that their file gave them.

use multiroute_graph::{Direction, EdgeId, Element, Instance, NodeId, PairId, Problem, Rule};

use crate::analysis::{Channel, failures, plan};
use crate::findings::Findings;
use crate::words::order::Order;
use crate::words::other_routes::OtherRoutes;
use crate::{Rows, Table};

pub(crate) fn table(findings: &Findings, rows: Rows) -> Table {
    match rows {
        Rows::Links => links(findings),
        Rows::Pairs => pairs(findings),
        Rows::Routes => routes(findings),
        Rows::Failures => ranking(findings),
    }
}

fn links(findings: &Findings) -> Table {
    let (instance, answer) = (findings.instance, findings.answer);
    let (edges, rules) = (instance.edges(), instance.rules());
    let mut table = Table::with_rows(edges.len());
    table.add("link", |link| link);
    table.add("name", |link| Some(edges[link].name.as_ref()?.as_str()));
    add_ends(&mut table, instance, |link| {
        [edges[link].source, edges[link].target]
    });
    if instance.is_directed() {
        table.add("direction", |link| match edges[link].direction {
            Direction::OneWay => "one-way",
            Direction::Duplex(_) => "duplex",
            _ => "shared",
        });
    }
    if rules.contains(&Rule::Metric) {
        table.add("metric", |link| edges[link].metric);
    }
    if rules.contains(&Rule::ReverseMetric) {
        table.add("reverse_metric", |link| {
            Some(findings.channels.of(link).nth(1)?.1.metric)
        });
    }
    if rules.contains(&Rule::Risks) {
        let mut risks = vec![Vec::new(); edges.len()];
        for risk in instance.risks() {
            for link in &risk.edges {
                risks[link.index()].push(risk.name.as_str());
            }
        }
        table.add("risks", |link| list(&risks[link], "; "));
    }

    let add_sides = |table: &mut Table, name: &str, figure: fn(&Channel) -> Option<f64>| {
        let side = |link, side| figure(findings.channels.of(link).nth(side)?.1);
        table.add(name, |link| side(link, 0));
        if rules.contains(&Rule::Duplex) {
            table.add(&format!("reverse_{name}"), |link| side(link, 1));
        }
    };
    add_sides(&mut table, "capacity", |channel| Some(channel.capacity));
    if answer.upgrade.is_some() {
        add_sides(&mut table, "added", |channel| Some(channel.added));
        let order = Order::of(instance, answer);
        if let Some(order) = order {
            let write = |size: f64| size.to_string();
            table.add("modules", |link| {
                order.modules(link, &findings.channels, write)
            });
            table.add("built", |link| {
                order.line(link).is_some_and(|line| line.built)
            });
            table.add("setup", |link| order.setup(link));
        }
        table.add("cost", |link| match order {
            Some(order) => order.line(link).map_or(0.0, |line| line.price),
            None => findings
                .channels
                .of(link)
                .map(|(_, side)| side.cost())
                .sum(),
        });
    }
    if findings.is_flow() {
        add_sides(&mut table, "load", |channel| Some(channel.load));
        add_sides(&mut table, "share", |channel| {
            (channel.room() > 0.0).then(|| channel.load / channel.room())
        });
    }
    if !findings.packing.lengths.is_empty() {
        add_sides(&mut table, "length", |channel| Some(channel.length));
    }
    if answer.cut.is_some() {
        table.add("cut", |link| findings.is_cut[link]);
    }
    if answer.problem == Problem::Routes {
        let mut behind = vec![None; edges.len()];
        for point in &findings.weak_points {
            if let [Element::Edge(link)] = point.elements {
                behind[link.index()] = Some(point.demand);
            }
        }
        table.add("demand_behind", |link| behind[link]);
    }
    table
}

fn pairs(findings: &Findings) -> Table {
    let (instance, answer) = (findings.instance, findings.answer);
    let pairs = instance.pairs();
    let needs = |pair: usize| pairs[pair].routes_or(answer.routes);
    let mut table = Table::with_rows(pairs.len());
    table.add("pair", |pair| pair);
    add_ends(&mut table, instance, |pair| pairs[pair].ends());
    table.add("demand", |pair| pairs[pair].demand);
    table.add("needs", needs);
    table.add("status", |pair| match pair {
        _ if findings.is_set_aside[pair] => "set aside",
        _ if findings.is_undecided[pair] => "undecided",
        _ if findings.before[pair] >= needs(pair) => "protected",
        _ => "kept in",
    });
    table.add("routes", |pair| findings.before[pair]);
    if let Some(most) = &findings.at_most {
        table.add("routes_at_most", |pair| most[pair]);
    }
    if findings.terms.has_limits {
        add_limits(&mut table, findings);
    }
    if let Some(after) = &findings.after {
        table.add("routes_after", |pair| after[pair]);
    }
    if failures::ends_can_fail(instance, answer) {
        let nodes = plan::members(instance, answer.failed_elements()).1;
        let has_failed = plan::flags(
            instance.nodes().len(),
            nodes.iter().map(|node| node.index()),
        );
        table.add("end_failed", |pair| {
            pairs[pair].ends().iter().any(|end| has_failed[end.index()])
        });
    }
    if answer.problem == Problem::Routes {
        let (metrics, sizes) = (
            plan::metrics(instance, answer),
            plan::breaking_sizes(instance, answer),
        );
        let mut weak = vec![Vec::new(); pairs.len()];
        for point in &findings.weak_points {
            let elements = point.elements.iter().map(|&part| element(instance, part));
            let name = elements.collect::<Vec<_>>().join(" + ");
            for pair in &point.pairs {
                weak[pair.index()].push(name.clone());
            }
        }
        table.add("metric", |pair| (sizes[pair][0] > 0).then(|| metrics[pair]));
        table.add("survives", |pair| sizes[pair][0].checked_sub(1));
        table.add("weak_points", |pair| list(&weak[pair], "; "));
        if !answer.fallbacks.is_empty() {
            add_fallbacks(&mut table, findings);
        }
    } else if findings.is_flow() {
        let carried = plan::carried(instance, findings.packing);
        let sums = plan::sums_routes(findings.packing);
        table.add(if sums { "flow" } else { "carried" }, |pair| carried[pair]);
    }
    if answer.problem == Problem::Capped {
        let short = plan::shortfalls(instance, answer);
        let is_active = |pair: usize| !findings.is_set_aside[pair] && !findings.is_undecided[pair];
        table.add("short", |pair| is_active(pair).then(|| short[pair]));
    }
    table
}

fn add_limits(table: &mut Table, findings: &Findings) {
    let instance = findings.instance;
    let limits = |pair: usize| instance.limits_of(&instance.pairs()[pair]);
    let lost = plan::lost_to_limits(instance, findings.answer);
    table.add("max_hops", |pair| {
        limits(pair).hops.map(|hops| hops as usize)
    });
    table.add("max_metric", |pair| limits(pair).metric);
    table.add("over_limit", |pair| {
        (!findings.is_undecided[pair]).then(|| lost.binary_search(&PairId::new(pair)).is_ok())
    });
}

fn add_fallbacks(table: &mut Table, findings: &Findings) {
    let (instance, all) = (findings.instance, &findings.answer.fallbacks);
    let of = |pair| {
        all.binary_search_by_key(&PairId::new(pair), |own| own.pair)
            .ok()
            .map(|at| &all[at])
    };
    table.add("fallback_metric", |pair| {
        of(pair).map(|own| plan::metric(instance, own.pair, &own.paths))
    });
    table.add("fallback_shares", |pair| {
        elements(instance, &of(pair)?.shared)
    });
    table.add("repeated_uses", |pair| {
        of(pair).map(|own| own.repeated_uses)
    });
    table.add("proven_fewest", |pair| {
        of(pair).map(|own| own.bound.is_some())
    });
}

/// The paths of the bundles, and after them the [`OtherRoutes`], which carry nothing.
fn routes(findings: &Findings) -> Table {
    let (instance, bundles) = (findings.instance, &findings.packing.bundles);
    let others: Vec<OtherRoutes> = OtherRoutes::all(findings.answer).collect();
    let sets = bundles.iter().map(|own| (own.pair, &own.paths[..]));
    let sets: Vec<_> = sets
        .chain(others.iter().map(|own| (own.pair, own.paths)))
        .collect();
    let places = sets.iter().enumerate();
    let places = places.flat_map(|(at, (_, paths))| (0..paths.len()).map(move |path| (at, path)));
    let places: Vec<(usize, usize)> = places.collect();
    let pair = |row: usize| sets[places[row].0].0;
    let path = |row: usize| &sets[places[row].0].1[places[row].1];
    let bundle = |row: usize| bundles.get(places[row].0);
    let other = |row: usize| others.get(places[row].0.checked_sub(bundles.len())?);
    let along = |row: usize, name: fn(&Instance, NodeId) -> &str| {
        let stops = plan::stops(instance, pair(row), path(row));
        let names: Vec<&str> = stops.into_iter().map(|stop| name(instance, stop)).collect();
        names.join(" > ")
    };
    let mut table = Table::with_rows(places.len());
    table.add("pair", |row| pair(row).index());
    add_ends(&mut table, instance, |row| instance[pair(row)].ends());
    if !others.is_empty() {
        table.add("kind", |row| {
            other(row).map_or("disjoint", OtherRoutes::kind)
        });
    }
    table.add("bundle", |row| bundle(row).map(|_| places[row].0));
    table.add("route", |row| places[row].1 + 1);
    table.add("amount", |row| bundle(row).map(|bundle| bundle.amount));
    table.add("hops", |row| path(row).len());
    table.add("metric", |row| {
        plan::metric(instance, pair(row), &[path(row)])
    });
    if others.iter().any(|other| other.fallback.is_none()) {
        table.add("within_limits", |row| {
            instance.keeps_limits(&instance[pair(row)], path(row))
        });
    }
    if !findings.answer.fallbacks.is_empty() {
        table.add("shared", |row| elements(instance, other(row)?.shared()));
    }
    table.add("nodes", |row| along(row, node));
    if has_labels(instance) {
        table.add("labels", |row| along(row, label));
    }
    table.add("links", |row| {
        let names: Vec<String> = path(row).iter().map(|&id| link(instance, id)).collect();
        names.join(" > ")
    });
    table
}

fn ranking(findings: &Findings) -> Table {
    let (instance, answer) = (findings.instance, findings.answer);
    let mut losses = failures::ranked(instance, answer);
    losses.extend(failures::harmless(instance, answer));
    let mut table = Table::with_rows(losses.len());
    table.add("rank", |row| row + 1);
    table.add("failures", |row| {
        let names = losses[row]
            .elements
            .iter()
            .map(|&own| element(instance, own));
        Vec::from_iter(names).join(" + ")
    });
    if has_labels(instance) {
        table.add("labels", |row| {
            findings.names.failure(&losses[row].elements)
        });
    }
    table.add("size", |row| losses[row].elements.len());
    table.add("exposed", |row| losses[row].demand);
    if failures::ends_can_fail(instance, answer) {
        table.add("at_failed_ends", |row| losses[row].at_ends);
        table.add("elsewhere", |row| losses[row].demand - losses[row].at_ends);
    }
    if answer.rank.is_some() {
        table.add("complete", |_| answer.exhaustive);
    }
    table
}

fn add_ends(table: &mut Table, instance: &Instance, ends: impl Fn(usize) -> [NodeId; 2]) {
    table.add("source", |row| node(instance, ends(row)[0]));
    table.add("target", |row| node(instance, ends(row)[1]));
    if has_labels(instance) {
        table.add("source_label", |row| label(instance, ends(row)[0]));
        table.add("target_label", |row| label(instance, ends(row)[1]));
    }
}

fn list<T: std::borrow::Borrow<str>>(items: &[T], separator: &str) -> Option<String> {
    (!items.is_empty()).then(|| items.join(separator))
}

fn has_labels(instance: &Instance) -> bool {
    instance.nodes().iter().any(|node| node.label.is_some())
}

fn node(instance: &Instance, id: NodeId) -> &str {
    instance.nodes()[id.index()].name.as_str()
}

fn label(instance: &Instance, id: NodeId) -> &str {
    let label = instance.nodes()[id.index()].label.as_deref();
    label.unwrap_or(node(instance, id))
}

/// A link without a name goes by its position.
fn link(instance: &Instance, id: EdgeId) -> String {
    let name = instance.edges()[id.index()].name.as_ref();
    name.map_or(format!("#{id}"), ToString::to_string)
}

fn elements(instance: &Instance, all: &[Element]) -> Option<String> {
    let names: Vec<String> = all.iter().map(|&one| element(instance, one)).collect();
    list(&names, "; ")
}

fn element(instance: &Instance, element: Element) -> String {
    match element {
        Element::Edge(id) => {
            let edge = &instance.edges()[id.index()];
            let [source, target] = [edge.source, edge.target].map(|end| node(instance, end));
            format!("link {} ({source} - {target})", link(instance, id))
        }
        Element::Node(id) => format!("node {}", node(instance, id)),
        Element::Risk(id) => format!("risk group {}", instance.risks()[id.index()].name),
        _ => format!("{element:?}"),
    }
}
