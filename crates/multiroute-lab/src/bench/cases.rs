//! The instances to measure: generated ones, or the public networks of a reference folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use multiroute::graph::{EdgeId, Limits, Module, Offer, PairId, route_groups};
use multiroute::{Instance, Options};
use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_io::write_instance;
use multiroute_testkit::random;
use rand::Rng;
use rand::seq::IteratorRandom;

use super::job::Case;
use crate::reference_rows::{ReferenceFolder, short_name};

/// A large instance, with an interval that is known to hold the optimum of (1).
pub(super) type LargeCase = (Case, Option<[f64; 2]>);

/// What is drawn for a public network.
#[derive(Clone, Copy, PartialEq)]
enum Draw {
    AnyPairs,
    /// Only pairs that have their routes.
    RoutedPairs,
    /// Any pairs, and capacities from 1 to 100.
    Capacities,
}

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

    /// More of them, with random pairs and, on the backbones, capacities from 1 to 100.
    pub(super) fn uneven(&self) -> Result<Vec<Case>> {
        let Some(folder) = &self.folder else {
            return Ok(vec![
                self.geometric(35, 100, 2)?,
                self.geometric(250, 15, 2)?,
            ]);
        };
        let backbones = [
            ("cost266", 80, 2),
            ("india35", 100, 3),
            ("pioro40", 120, 2),
            ("germany50", 150, 3),
            ("ta2", 120, 2),
        ];
        let backbones = backbones.map(|(name, pairs, routes)| {
            self.drawn(
                public(folder, &format!("sndlib/{name}.txt"), None, routes),
                pairs,
                Draw::Capacities,
            )
        });
        let roads = self.drawn(
            public(folder, "tntp/Anaheim_net.tntp", None, 2),
            15,
            Draw::AnyPairs,
        );
        backbones.into_iter().chain([roads]).collect()
    }

    /// Three on which the arc model is quick, with random pairs and capacities from 1 to 100.
    pub(super) fn quick(&self) -> Result<Vec<Case>> {
        let Some(folder) = &self.folder else {
            return Ok(vec![self.geometric(27, 150, 3)?]);
        };
        let networks = [
            ("sndlib/norway.txt", 150, 3),
            ("sndlib/india35.txt", 80, 2),
            ("tntp/Anaheim_net.tntp", 15, 2),
        ];
        let drawn = |(file, pairs, routes)| {
            self.drawn(public(folder, file, None, routes), pairs, Draw::Capacities)
        };
        networks.into_iter().map(drawn).collect()
    }

    /// Hundreds of nodes of which any two are a pair, and the most mebibytes that their routes should take.
    pub(super) fn all_pairs(&self) -> Result<Vec<(Case, Option<f64>)>> {
        let mut cases = match &self.folder {
            Some(folder) => vec![
                (public(folder, "zoo/Kdl.gml", None, 2), Some(150.0)),
                (public(folder, "tntp/ChicagoSketch_net.tntp", None, 2), None),
            ],
            None => vec![(self.geometric(700, 1, 2)?, None)],
        };
        for (case, _) in &mut cases {
            case.flags.push("--all-pairs".into());
        }
        Ok(cases)
    }

    /// Road networks of 10,000 links and more, with 100 random pairs that have three routes.
    pub(super) fn cities(&self) -> Result<Vec<Case>> {
        let Some(folder) = &self.folder else {
            return Ok(vec![self.geometric(6000, 100, 3)?]);
        };
        let city = |name| {
            self.drawn(
                public(folder, &format!("tntp/{name}_net.tntp"), None, 3),
                100,
                Draw::RoutedPairs,
            )
        };
        ["Austin", "ChicagoRegional"]
            .map(city)
            .into_iter()
            .collect()
    }

    /// One with tens of thousands of pairs.
    pub(super) fn city_with_trips(&self) -> Result<Case> {
        match &self.folder {
            Some(folder) => Ok(public(folder, "tntp/berlin-center_net.tntp", None, 2)),
            None => self.geometric(2000, 20_000, 2),
        }
    }

    /// A city without demands, and a file of so many random pairs with demands from 1 to 100.
    pub(super) fn city_with_pair_list(&self, pairs: usize) -> Result<(Case, PathBuf)> {
        let case = match &self.folder {
            Some(folder) => public(folder, "tntp/Austin_net.tntp", None, 2),
            None => self.geometric(6000, 1, 2)?,
        };
        let (instance, mut rng) = (case.read()?, random::rng(0));
        let mut list = "source,target,demand\n".to_owned();
        for _ in 0..pairs {
            let ends = instance.nodes().iter().choose_multiple(&mut rng, 2);
            list += &format!(
                "{},{},{}\n",
                ends[0].name,
                ends[1].name,
                rng.random_range(1..=100)
            );
        }
        let path = self.scratch.join("pairs.csv");
        std::fs::write(&path, list)?;
        Ok((case, path))
    }

    /// So many of the [many pairs](Self::many_pairs), drawn at random. No route may be longer than `stretch` times
    /// its pair's shortest path. Also returns the demand of each: a quarter of the median capacity, so that
    /// a few routes fill a link.
    pub(super) fn limited(&self, pairs: usize, stretch: f64) -> Result<(Case, f64)> {
        let mut case = self.many_pairs()?;
        let metric = self.folder.as_ref().map_or("distance", |_| "length");
        case.flags.push(format!("--metric={metric}"));
        let all = case.read()?;
        let mut drawn = (0..all.pairs().len())
            .map(PairId::new)
            .choose_multiple(&mut random::rng(0), pairs);
        drawn.sort_unstable();
        let drawn = all.with_pairs(&drawn)?;
        let mut capacities = all.capacities();
        capacities.sort_by(f64::total_cmp);
        let (demand, mut instance) = (capacities[capacities.len() / 2] / 4.0, all);
        instance.clear_pairs();
        for shortest in multiroute::routes(&drawn, &Options::new(1))?.bundles {
            let [source, target] = drawn[shortest.pair].ends();
            let pair = instance.add_pair(source, target, demand)?;
            for path in &shortest.paths {
                let most = stretch * drawn.path_metric(source, path).round_up();
                instance.set_pair_limits(pair, Limits::new().with_metric(most))?;
            }
        }
        Ok((
            self.saved(format!("{}-within-{stretch}", case.name), &instance, 2)?,
            demand,
        ))
    }

    /// A thousand pairs on a road network of which nothing is built yet, each to ride unsplit. The modules hold 4, 16
    /// and 64 mean demands, and each size costs twice as much as the one before, times the link's length.
    pub(super) fn priced(&self) -> Result<Case> {
        let (mut case, metric) = match &self.folder {
            Some(folder) => {
                let pairs = Some("pairs/ChicagoSketch-1000.csv");
                (
                    public(folder, "tntp/ChicagoSketch_net.tntp", pairs, 2),
                    "length",
                )
            }
            None => (self.geometric(600, 1000, 2)?, "distance"),
        };
        case.flags.push(format!("--metric={metric}"));
        let mut instance = case.read()?;
        let demands = instance.pairs().iter().map(|pair| pair.demand);
        let mean = demands.sum::<f64>() / instance.pairs().len() as f64;
        for edge in (0..instance.edges().len()).map(EdgeId::new) {
            let module = |(size, price)| Module::new(size * mean, price * instance[edge].metric);
            let modules = [(4.0, 1.0), (16.0, 2.0), (64.0, 4.0)].map(module);
            instance.set_offer(edge, Offer::new().with_modules(modules))?;
            instance.set_capacity(edge, 0.0)?;
        }
        let mut case = self.saved(format!("{}-priced", case.name), &instance, 2)?;
        case.flags.push("--unsplit".into());
        Ok(case)
    }

    /// Two million links and 20 pairs.
    pub(super) fn huge_grid(&self) -> Result<Case> {
        let options = GenerateOptions::new(Family::Grid)
            .with_size(1000)
            .with_pairs(20)
            .with_max_capacity(100);
        self.saved("grid-1000".to_owned(), &generate(&options)?, 2)
    }

    /// The same network with so many random pairs.
    fn drawn(&self, case: Case, pairs: usize, draw: Draw) -> Result<Case> {
        let (read, mut rng, mut instance) = (case.read()?, random::rng(0), Instance::new());
        let names = read.nodes().iter().map(|node| node.name.clone());
        let nodes: Vec<_> = names.map(|name| instance.add_node(name)).collect();
        for edge in read.edges() {
            let drawn = (draw == Draw::Capacities).then(|| f64::from(rng.random_range(1..=100)));
            instance.add_edge(edge.source, edge.target, drawn.unwrap_or(edge.capacity))?;
        }
        let groups = route_groups(&instance.graph(), case.routes, |_| true);
        ensure!(
            groups.iter().collect::<HashSet<_>>().len() < groups.len(),
            "no two nodes of {} have enough routes",
            case.name
        );
        while instance.pairs().len() < pairs {
            let ends = nodes.iter().choose_multiple(&mut rng, 2);
            if draw != Draw::RoutedPairs || groups[ends[0].index()] == groups[ends[1].index()] {
                instance.add_pair(*ends[0], *ends[1], 1.0)?;
            }
        }
        self.saved(format!("{}-drawn", case.name), &instance, case.routes)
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

    /// Tens of thousands of pairs. Chicago Sketch hangs each zone on one link, so its spurs are folded.
    pub(super) fn many_pairs(&self) -> Result<Case> {
        let Some(folder) = &self.folder else {
            return self.geometric(400, 50_000, 2);
        };
        let mut case = public(folder, "tntp/ChicagoSketch_net.tntp", None, 2);
        case.flags.push("--fold-spurs".into());
        Ok(case)
    }

    /// A road-like network with lengths, in which each of so many ducts holds two to four links that
    /// lie next to each other.
    pub(super) fn ducted(
        &self,
        nodes: usize,
        ducts: usize,
        pairs: usize,
        routes: usize,
    ) -> Result<Case> {
        let mut instance = self.geometric(nodes, pairs, routes)?.read()?;
        let (graph, mut rng) = (instance.graph(), random::rng(0));
        for edge in (0..graph.edge_count()).map(EdgeId::new) {
            let [from, to] = graph
                .ends(edge)
                .map(|end| instance.nodes()[end.index()].position.unwrap_or_default());
            instance.set_metric(edge, (from[0] - to[0]).hypot(from[1] - to[1]))?;
        }
        for duct in 0..ducts {
            let mut edges = vec![EdgeId::new(rng.random_range(0..graph.edge_count()))];
            for last in 0..rng.random_range(1..4) {
                let end = graph.ends(edges[last])[rng.random_range(0..2)];
                let others = graph
                    .neighbours(end)
                    .filter(|(edge, _)| !edges.contains(edge));
                edges.push(
                    others
                        .choose(&mut rng)
                        .map_or(edges[last], |(edge, _)| edge),
                );
            }
            instance.add_risk(format!("duct {duct}"), &edges, &[])?;
        }
        self.saved(format!("ducted-{nodes}-{ducts}"), &instance, routes)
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

    pub(super) fn saved(&self, name: String, instance: &Instance, routes: usize) -> Result<Case> {
        let network = self.scratch.join(format!("{name}.json"));
        write_instance(&network, instance)?;
        Ok(Case {
            name,
            network,
            routes,
            flags: Vec::new(),
        })
    }
}

fn public(folder: &ReferenceFolder, network: &str, pairs: Option<&str>, routes: usize) -> Case {
    Case {
        name: short_name(network, pairs),
        network: folder.file(network),
        routes,
        flags: Vec::from_iter(
            pairs.map(|pairs| format!("--pairs={}", folder.file(pairs).display())),
        ),
    }
}
