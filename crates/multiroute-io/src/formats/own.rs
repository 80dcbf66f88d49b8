//! The rules that the later versions of multiroute's own documents add to the first.
//!
//! JSON has the rules as members of the document, its nodes and its edges. GraphML has the same
//! members in one attribute of each.

use std::collections::BTreeSet;

use multiroute_graph::{Module, Offer};

use super::json::{Json, Object, id};
use crate::Capacity;
use crate::draft::headings::rank_among;
use crate::draft::{Draft, Limited, Record, Role, RouteLimits, Stated, number};
use crate::error::{At, Fault, Parsed};
use crate::version::Version::{self, Second, Third};
use crate::words::{list, quote};

/// Members that are rules, each with the version that brought it.
type Rules = &'static [(&'static str, Version)];

/// Those of the document, of a node, of an edge and of a pair.
const NETWORK_RULES: Rules = &[
    ("disjoint", Second),
    ("risks", Second),
    ("max_hops", Third),
    ("max_metric", Third),
];
pub(super) const NODE_RULES: Rules = &[("transit", Second)];
pub(super) const EDGE_RULES: Rules = &[
    ("metric", Second),
    ("one_way", Second),
    ("capacities", Second),
    ("reverse_metric", Third),
    ("offer", Third),
];
pub(super) const PAIR_RULES: Rules = &[
    ("routes", Second),
    ("max_hops", Third),
    ("max_metric", Third),
];

/// Whether this member is one of the rules in a document of this version.
pub(super) fn is_rule(rules: Rules, key: &str, version: Version) -> bool {
    rules
        .iter()
        .any(|&(rule, since)| since <= version && rule == key)
}

/// How far a hand-written `capacity` may be from the sum of its `capacities`, as a share of it: far
/// more than the rounding of decimals, and far less than a slip in typing.
const SUM_TOLERANCE: f64 = 1e-9;

/// What the `format` of a document says.
#[derive(Clone, Copy)]
pub(crate) struct OwnFormat {
    pub(crate) is_result: bool,
    pub(crate) version: Version,
}

/// The `format` member, if it is multiroute's. Another version is a fault.
pub(crate) fn format(document: &Object<'_>) -> Parsed<Option<OwnFormat>> {
    let Some(member) = document.get("format")? else {
        return Ok(None);
    };
    let format = member.scalar()?;
    let is_result = |version: Version| version.result_format() == format;
    let is_named = |&version: &Version| is_result(version) || version.instance_format() == format;
    if let Some(version) = Version::ALL.into_iter().find(is_named) {
        Ok(Some(OwnFormat {
            is_result: is_result(version),
            version,
        }))
    } else if format.to_ascii_lowercase().contains("multiroute") {
        let message = format!("the format {} is unknown", quote(&format));
        let help = "this version reads multiroute-instance and multiroute-result, /1 to /3";
        Err(Fault::new(message, help).at(member.at))
    } else {
        Ok(None)
    }
}

/// The version of the instance inside a result. Without a `format` it is that of the result.
pub(crate) fn version_within(result: OwnFormat, instance: &Object<'_>) -> Parsed<Version> {
    let version = format(instance)?.unwrap_or(result).version;
    if version > result.version {
        let (outer, inner) = (result.version.number(), version.number());
        let message = format!("a result in format {outer} holds an instance in format {inner}");
        let help = format!("give the result the format {}", version.result_format());
        return Err(Fault::new(message, help).at(instance.at));
    }
    Ok(version)
}

/// The limits of a document or a pair, under these keys.
pub(super) fn limits(owner: &Object<'_>, keys: [Option<&str>; 2]) -> Parsed<RouteLimits> {
    let mut limits = RouteLimits::default();
    for (limited, key) in Limited::ALL.into_iter().zip(keys) {
        if let Some(most) = key.map(|key| owner.get(key)).transpose()?.flatten() {
            limits.set(limited, Some(limited.parse(&most.scalar()?).at(most.at)?));
        }
    }
    Ok(limits)
}

/// Reads what holds for the whole network. Its edges must be in the draft.
pub(super) fn network_rules(
    document: &Object<'_>,
    version: Version,
    draft: &mut Draft,
) -> Parsed<()> {
    let keys = Limited::ALL
        .map(|limited| Some(limited.key()).filter(|key| is_rule(NETWORK_RULES, key, version)));
    draft.own.limits = limits(document, keys)?;
    if let Some(disjoint) = document.get("disjoint")? {
        draft.own.disjoint = disjoint.parse("\"disjoint\"")?;
    }
    if let Some(name) = document.get("metric_name")? {
        draft.own.metric_name = Some(name.scalar()?.into_owned());
    }
    for risk in items(document, "risks")? {
        let risk = risk.object("a risk group")?;
        let name = risk.require("name", "this risk group")?.scalar()?;
        let members = draft.own.risks.add(&name).at(risk.at)?;
        for edge in items(&risk, "edges")? {
            members.add_record(position(edge, draft.records.len(), "edge")? as u32)?;
        }
        for node in items(&risk, "nodes")? {
            members.add_node(draft.nodes.mention(&id(node)?, node.at)?)?;
        }
    }
    Ok(())
}

/// Warns of the rules in a document that its version does not have.
pub(super) fn warn_of_ignored_rules(
    document: &Object<'_>,
    version: Version,
    draft: &mut Draft,
) -> Parsed<()> {
    let newer = |rules: Rules| {
        rules
            .iter()
            .copied()
            .filter(move |&(_, since)| since > version)
    };
    let stated = |owner: &Object<'_>, rules: Rules| {
        let has_effect = |key: &str, value: Json<'_>| {
            !matches!(
                (key, value.text),
                ("transit", "true") | ("one_way", "false") | ("disjoint", "\"links\"")
            ) && !value.is_empty_list()
        };
        let is_stated = |(rule, _): &(&str, Version)| {
            owner
                .members()
                .any(|(key, value)| key == *rule && has_effect(key, value))
        };
        newer(rules)
            .filter(is_stated)
            .filter(|(rule, _)| !draft.options.names(rule))
            .collect::<Vec<_>>()
    };
    let within = |list, rules: Rules| -> Parsed<BTreeSet<_>> {
        let mut found = BTreeSet::new();
        // Few documents have any, and those without are not parsed again.
        let has_any = |items: &Json<'_>| newer(rules).any(|(rule, _)| items.text.contains(rule));
        if document.get(list)?.as_ref().is_some_and(has_any) {
            for item in items(document, list)?
                .into_iter()
                .filter(|item| item.is_object())
            {
                found.extend(stated(&item.object(list)?, rules));
            }
        }
        Ok(found)
    };
    let mut rules = BTreeSet::from_iter(stated(document, NETWORK_RULES));
    for (list, known) in [
        ("nodes", NODE_RULES),
        ("edges", EDGE_RULES),
        ("links", EDGE_RULES),
    ] {
        rules.extend(within(list, known)?);
    }
    let of_pairs = within("pairs", PAIR_RULES)?;
    for (rules, notes) in [(rules, &mut draft.notes), (of_pairs, &mut draft.pair_notes)] {
        if let Some(needed) = rules.iter().map(|&(_, since)| since).max() {
            notes.guess(format!(
                "ignored {}: rules apply only where \"format\" is \"{}\"",
                list(rules.iter().map(|&(rule, _)| rule)),
                needed.instance_format()
            ));
        }
    }
    Ok(())
}

pub(super) fn node_rules(rules: &Object<'_>, node: u32, draft: &mut Draft) -> Parsed<()> {
    if flag(rules, "transit")? == Some(false) {
        draft.own.no_transit.push(node);
    }
    Ok(())
}

/// Reads the rules of an edge, after its other attributes.
pub(super) fn edge_rules(
    rules: &Object<'_>,
    version: Version,
    record: &mut Record,
    draft: &mut Draft,
) -> Parsed<()> {
    let amount = |value: Json<'_>, what| number::amount(&value.scalar()?, what).at(value.at);
    if let Some(metric) = rules.get("metric")?
        && record.rank(Role::Metric).is_none()
    {
        record.metric = amount(metric, "metric")?;
        record.reverse_metric = record.metric;
    }
    if let Some(metric) = rules.get("reverse_metric")?.filter(|_| version >= Third) {
        if rules.get("capacities")?.is_none() {
            let message = "this edge has a \"reverse_metric\" but no capacity for each direction";
            return Err(Fault::new(message, "give it \"capacities\", or one metric").at(metric.at));
        }
        let is_own = |name: &str| name.eq_ignore_ascii_case("metric");
        if record.rank(Role::Metric).is_none()
            || draft.options.metric.as_deref().is_some_and(is_own)
        {
            record.reverse_metric = amount(metric, "metric")?;
        }
    }
    if let Some(listed) = rules.get("offer")?.filter(|_| version >= Third) {
        draft.own.offers.add(record, offer(listed)?)?;
    }
    if flag(rules, "one_way")? == Some(true) {
        (record.direction, record.is_ruled) = (Stated::Directed, true);
    }
    let Some(capacities) = rules.get("capacities")? else {
        return Ok(());
    };
    let fault = |message, help| Err(Fault::new(message, help).at(capacities.at));
    let [along, against] = capacities.list("capacities")?.take(3).collect::<Vec<_>>()[..] else {
        let help = "write [from the source, from the target]";
        return fault("an edge has two \"capacities\"", help);
    };
    if record.is_ruled {
        let message = "this edge is one-way and has a capacity for each direction";
        return fault(message, "remove \"one_way\" or \"capacities\"");
    }
    (record.direction, record.is_ruled) = (Stated::TwoWay, true);
    let (along, against) = (amount(along, "capacity")?, amount(against, "capacity")?);
    let is_other = |choice: &Capacity| match choice {
        Capacity::Named(name) => rank_among(&[name], "capacity").is_none(),
        Capacity::Unit => true,
    };
    if draft.attributes.choice().is_some_and(is_other) {
        record.against = record.capacity;
        return Ok(());
    }
    let is_off = (along + against - record.capacity).abs() > SUM_TOLERANCE * record.capacity;
    if record.rank(Role::Capacity).is_some() && is_off {
        let message = "the \"capacity\" of this edge is not the sum of its \"capacities\"";
        return fault(message, "correct it, or leave \"capacity\" out");
    }
    let rank = draft.attributes.observe("capacity")[Role::Capacity as usize];
    record.set(Role::Capacity, rank.unwrap_or(0), (along, None));
    record.against = against;
    Ok(())
}

fn offer(listed: Json<'_>) -> Parsed<Offer> {
    let amount = |value: Json<'_>, what| number::amount(&value.scalar()?, what).at(value.at);
    let module = |item: Json<'_>| {
        let own = item.object("a module")?;
        let size = amount(own.require("size", "this module")?, "size")?;
        if size == 0.0 {
            return Err(Fault::new("this module has the size 0", "write what it adds").at(item.at));
        }
        Ok(Module::new(
            size,
            amount(own.require("price", "this module")?, "price")?,
        ))
    };
    let mut offer = Offer::new();
    for (key, value) in listed.object("an offer")?.members() {
        match key {
            "price" => offer.price = Some(amount(value, "price")?),
            "setup" => offer.setup = amount(value, "setup cost")?,
            "modules" => offer.modules = Some(value.list(key)?.map(module).collect::<Parsed<_>>()?),
            _ => {
                let message = format!("an offer has no {}", quote(key));
                return Err(Fault::new(message, "it has price, modules and setup").at(value.at));
            }
        }
    }
    Ok(offer)
}

/// The items of a list that may be left out.
pub(super) fn items<'a>(owner: &Object<'a>, key: &str) -> Parsed<Vec<Json<'a>>> {
    let list = owner.get(key)?.map(|list| list.list(key)).transpose()?;
    Ok(list.into_iter().flatten().collect())
}

/// The position of one of `count` things.
pub(super) fn position(value: Json<'_>, count: usize, thing: &str) -> Parsed<usize> {
    let position = value.text.parse().ok().filter(|&position| position < count);
    position.ok_or_else(|| {
        let message = format!("there is no {thing} at position {}", quote(value.text));
        Fault::new(message, format!("count each {thing} as listed, from 0")).at(value.at)
    })
}

fn flag(rules: &Object<'_>, key: &str) -> Parsed<Option<bool>> {
    let value = rules.get(key)?;
    value.map(|value| value.parse(&quote(key))).transpose()
}
