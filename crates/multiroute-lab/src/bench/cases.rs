//! The instances to measure: generated ones, or the public networks of a reference folder.

use std::path::Path;

use anyhow::Result;
use multiroute::Instance;
use multiroute::graph::NodeId;
use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_io::write_instance;

use super::job::Case;
use crate::reference_rows::{ReferenceFolder, short_name};

/// A large instance, with an interval that is known to hold the optimum of (1).
pub(super) type LargeCase = (Case, Option<[f64; 2]>);

pub(super) struct Cases<'a> {
    pub(super) folder: Option<ReferenceFolder>,
    /// Where the instances that are not files yet are written.
    pub(super) scratch: &'a Path,
}

impl Cases<'_> {
    /// Instances that the arc model can still solve.
    pub(super) fn exact(&self) -> Result<Vec<Case>> {
        let Some(folder) = &self.folder else {
            let sizes = [(25, 150, 3), (50, 150, 3), (250, 20, 2)];
            return sizes
                .map(|(nodes, pairs, routes)| self.geometric(nodes, pairs, routes))
                .into_iter()
                .collect();
        };
        Ok(vec![
            public(folder, "tntp/SiouxFalls_net.tntp", None, 3),
            public(folder, "sndlib/germany50.txt", None, 3),
            public(
                folder,
                "tntp/Anaheim_net.tntp",
                Some("pairs/Anaheim-20.csv"),
                2,
            ),
        ])
    }

    /// An instance that is far beyond the arc model, and still to be solved exactly.
    pub(super) fn hard(&self) -> Result<Case> {
        match &self.folder {
            Some(folder) => Ok(public(
                folder,
                "tntp/ChicagoSketch_net.tntp",
                Some("pairs/ChicagoSketch-100.csv"),
                3,
            )),
            None => self.geometric(600, 100, 3),
        }
    }

    pub(super) fn large(&self) -> Result<Vec<LargeCase>> {
        let Some(folder) = &self.folder else {
            let sizes = [(600, 1000), (150, 5000), (4000, 100)];
            return sizes
                .map(|(nodes, pairs)| Ok((self.geometric(nodes, pairs, 3)?, None)))
                .into_iter()
                .collect();
        };
        let rows = folder.large()?.into_iter().map(|row| {
            let case = public(folder, &row.network, row.pairs.as_deref(), row.routes);
            (case, Some([row.lp1_at_least, row.lp1_at_most]))
        });
        Ok(rows.collect())
    }

    /// Tens of thousands of pairs. Chicago Sketch hangs each zone on one link, so none of its own
    /// pairs has two routes; the second case moves the zones onto the roads to give it work.
    pub(super) fn many_pairs(&self) -> Result<Vec<Case>> {
        let Some(folder) = &self.folder else {
            return Ok(vec![self.geometric(400, 50_000, 2)?]);
        };
        let own = public(folder, "tntp/ChicagoSketch_net.tntp", None, 2);
        let moved = self.saved(
            "ChicagoSketch, zones on roads".into(),
            &off_the_spurs(&own.read()?)?,
            2,
        )?;
        Ok(vec![own, moved])
    }

    /// A road-like network with uneven capacities and demands.
    pub(super) fn geometric(&self, nodes: usize, pairs: usize, routes: usize) -> Result<Case> {
        let options = GenerateOptions::new(Family::Geometric)
            .with_size(nodes)
            .with_pairs(pairs)
            .with_max_capacity(100)
            .with_max_demand(10);
        self.saved(
            format!("geometric-{nodes}-{pairs}"),
            &generate(&options)?,
            routes,
        )
    }

    fn saved(&self, name: String, instance: &Instance, routes: usize) -> Result<Case> {
        let network = self.scratch.join(format!("{name}.json"));
        write_instance(&network, instance)?;
        Ok(Case {
            name,
            network,
            pairs: None,
            routes,
        })
    }
}

fn public(folder: &ReferenceFolder, network: &str, pairs: Option<&str>, routes: usize) -> Case {
    Case {
        name: short_name(network, pairs),
        network: folder.file(network),
        pairs: pairs.map(|pairs| folder.file(pairs)),
        routes,
    }
}

/// Moves each terminal that has a single link to the other end of that link.
fn off_the_spurs(instance: &Instance) -> Result<Instance> {
    let graph = instance.graph();
    let moved = |node: NodeId| match graph.neighbours(node).collect::<Vec<_>>()[..] {
        [(_, neighbour)] => neighbour,
        _ => node,
    };
    let mut result = instance.with_pairs(&[])?;
    for pair in instance.pairs() {
        let [source, target] = pair.ends().map(moved);
        if source != target {
            result.add_pair(source, target, pair.demand)?;
        }
    }
    Ok(result)
}
