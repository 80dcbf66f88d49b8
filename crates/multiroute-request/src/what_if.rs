//! Changes to a network that has been read: losses, other capacities and demands, and risk groups.

use std::collections::BTreeMap;

use multiroute::graph::{Direction, Name};
use multiroute::{EdgeId, Instance, InstanceError, NodeId, PairId};
use multiroute_io::Network;
use multiroute_report::count;
use serde::Deserialize;

use crate::Error;

/// How a change names links.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Links {
    /// The one that the row, edge or arc at this position of the input became, if any.
    Listed(usize),
    /// All between the nodes with these ids.
    Between(String, String),
    /// All with this id.
    Named(String),
}

/// One change. Nodes are named by their ids.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    /// These links are lost, and those at these nodes. The nodes stay, and so do their pairs.
    Without(Vec<Links>, Vec<String>),
    /// These links have these capacities.
    Capacities(Vec<(Links, f64)>),
    /// The pairs with these ends have these demands. One that the network lacks is added.
    Demands(Vec<(String, String, f64)>),
    /// There are also these groups, each with its name, its links and its nodes.
    Risks(Vec<(String, Vec<Links>, Vec<String>)>),
}

impl Change {
    /// Makes the changes in turn, and notes each.
    pub fn apply_all(changes: &[Self], network: &mut Network) -> Result<(), Error> {
        // Links go last, so that their ids hold until then.
        let mut lost = Vec::new();
        for change in changes {
            let note = match change {
                Self::Without(links, nodes) => {
                    lost.extend(with_nodes(network, links, nodes)?);
                    continue;
                }
                Self::Capacities(capacities) => set_capacities(network, capacities)?,
                Self::Demands(demands) => set_demands(&mut network.instance, demands)?,
                Self::Risks(groups) => add_risks(network, groups)?,
            };
            network.notes.push(note);
        }
        if !lost.is_empty() {
            remove(network, lost)?;
        }
        Ok(())
    }
}

fn refused(error: InstanceError) -> Error {
    Error::Usage(error.to_string(), "correct or remove it")
}

fn node(instance: &Instance, id: &str) -> Result<NodeId, Error> {
    let unknown = || Error::Usage(format!("there is no node {id:?}"), "name it by its id");
    instance.find_node(id).ok_or_else(unknown)
}

fn nodes(instance: &Instance, ids: &[String]) -> Result<Vec<NodeId>, Error> {
    ids.iter().map(|id| node(instance, id)).collect()
}

fn edge_ids(instance: &Instance) -> impl Iterator<Item = EdgeId> {
    (0..instance.edges().len()).map(EdgeId::new)
}

impl Links {
    fn find(&self, network: &Network) -> Result<Vec<EdgeId>, Error> {
        let (instance, edges) = (&network.instance, edge_ids(&network.instance));
        let (found, wanted): (Vec<_>, _) = match self {
            Self::Listed(row) => {
                return Ok(Vec::from_iter(network.listed.get(*row).copied().flatten()));
            }
            Self::Between(one, other) => {
                let [a, b] = [node(instance, one)?, node(instance, other)?];
                let joins = |&edge: &EdgeId| [[a, b], [b, a]].contains(&instance[edge].ends());
                let wanted = format!("between {one:?} and {other:?}");
                (edges.filter(joins).collect(), wanted)
            }
            Self::Named(id) => {
                let name = |edge: EdgeId| instance[edge].name.as_ref().map(Name::as_str);
                let found = edges.filter(|&edge| name(edge) == Some(id));
                (found.collect(), format!("{id:?}"))
            }
        };
        if found.is_empty() {
            let help = "name a link as a result does, or by its two ends";
            return Err(Error::Usage(format!("there is no link {wanted}"), help));
        }
        Ok(found)
    }

    fn find_all(links: &[Self], network: &Network) -> Result<Vec<EdgeId>, Error> {
        let found = links.iter().map(|links| links.find(network));
        Ok(found.collect::<Result<Vec<_>, _>>()?.concat())
    }
}

fn with_nodes(network: &Network, links: &[Links], ids: &[String]) -> Result<Vec<EdgeId>, Error> {
    let (instance, mut lost) = (&network.instance, Links::find_all(links, network)?);
    let mut is_lost = vec![false; instance.nodes().len()];
    for node in nodes(instance, ids)? {
        is_lost[node.index()] = true;
    }
    let touches = |&edge: &EdgeId| instance[edge].ends().iter().any(|end| is_lost[end.index()]);
    lost.extend(edge_ids(instance).filter(touches));
    Ok(lost)
}

fn remove(network: &mut Network, mut lost: Vec<EdgeId>) -> Result<(), Error> {
    lost.sort_unstable();
    lost.dedup();
    network.instance = network.instance.without_edges(&lost).map_err(refused)?;
    let moved = |old: EdgeId| Some(EdgeId::new(old.index() - lost.binary_search(&old).err()?));
    for edge in &mut network.listed {
        *edge = edge.and_then(moved);
    }
    let note = format!("what if: took away {}", count(lost.len(), "link"));
    network.notes.push(note);
    Ok(())
}

/// A link that is made of two arcs has the sum of both, or if it is duplex the same in each direction.
fn set_capacities(network: &mut Network, capacities: &[(Links, f64)]) -> Result<String, Error> {
    let (mut of_links, mut of_rows) = (BTreeMap::new(), BTreeMap::new());
    for (links, capacity) in capacities {
        if let Links::Listed(row) = links {
            of_rows.insert(*row, *capacity);
        } else {
            let found = links.find(network)?;
            of_links.extend(found.into_iter().map(|edge| (edge, *capacity)));
        }
    }
    let mut arcs: BTreeMap<EdgeId, Vec<Option<f64>>> = BTreeMap::new();
    let edges = of_rows.keys().filter_map(|&row| *network.listed.get(row)?);
    arcs.extend(edges.map(|edge| (edge, Vec::new())));
    for (row, edge) in network.listed.iter().enumerate() {
        if let Some(given) = edge.and_then(|edge| arcs.get_mut(&edge)) {
            given.push(of_rows.get(&row).copied());
        }
    }
    let instance = &mut network.instance;
    for (edge, given) in arcs {
        let capacity = match instance[edge].direction {
            Direction::Shared => given.into_iter().sum(),
            _ => given[0].filter(|_| given.iter().all(|other| *other == given[0])),
        };
        let capacity = capacity.ok_or_else(|| {
            let [one, other] = instance[edge].ends().map(|end| instance[end].name.as_str());
            Error::Usage(
                format!("the link between {one:?} and {other:?} is made of two opposite arcs"),
                "give both arcs the same capacity, or keep them apart when the network is read",
            )
        })?;
        of_links.insert(edge, capacity);
    }
    for (&edge, &capacity) in &of_links {
        instance.set_capacity(edge, capacity).map_err(refused)?;
    }
    let links = count(of_links.len(), "link");
    Ok(format!("what if: changed the capacity of {links}"))
}

fn set_demands(
    instance: &mut Instance,
    demands: &[(String, String, f64)],
) -> Result<String, Error> {
    let is_directed = instance.is_directed();
    let key = |[a, b]: [NodeId; 2]| if is_directed || a < b { [a, b] } else { [b, a] };
    let mut pairs: BTreeMap<_, Vec<PairId>> = BTreeMap::new();
    for (position, pair) in instance.pairs().iter().enumerate() {
        let alike = pairs.entry(key(pair.ends())).or_default();
        alike.push(PairId::new(position));
    }
    // Repeated and reversed demands add up, as they do in reading.
    let mut wanted: BTreeMap<_, ([NodeId; 2], f64)> = BTreeMap::new();
    for (source, target, demand) in demands {
        let ends = [node(instance, source)?, node(instance, target)?];
        if *demand < 0.0 {
            return Err(refused(InstanceError::Demand(*demand)));
        }
        wanted.entry(key(ends)).or_insert((ends, 0.0)).1 += demand;
    }
    for (key, &([source, target], demand)) in &wanted {
        match pairs.get(key).map(Vec::as_slice) {
            None => instance.add_pair(source, target, demand).map(drop),
            Some(&[pair]) => instance.set_demand(pair, demand),
            Some(_) => {
                let [one, other] = key.map(|end| instance[end].name.as_str());
                let message = format!("several demands join {one:?} and {other:?}");
                return Err(Error::Usage(message, "give the pairs anew"));
            }
        }
        .map_err(refused)?;
    }
    let pairs = count(wanted.len(), "pair");
    Ok(format!("what if: set the demand of {pairs}"))
}

fn add_risks(
    network: &mut Network,
    groups: &[(String, Vec<Links>, Vec<String>)],
) -> Result<String, Error> {
    for (name, links, ids) in groups {
        let edges = Links::find_all(links, network)?;
        let nodes = nodes(&network.instance, ids)?;
        let added = network.instance.add_risk(name, &edges, &nodes);
        added.map_err(refused)?;
    }
    Ok(format!(
        "took {} as given",
        count(groups.len(), "risk group")
    ))
}
