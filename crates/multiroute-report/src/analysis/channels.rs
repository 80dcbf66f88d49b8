//! The capacities that traffic shares: a whole link, or one direction of a duplex link.

use multiroute_graph::{Answer, Direction, Instance, Problem};

/// An addition of at most this part of a channel's load is a *crumb*, which floating point left behind:
/// demands of 0.1 and 0.2 exceed a capacity of 0.3, and an exact witness must buy the difference. The answer
/// keeps its crumbs, and they are only not shown as things to buy. The share is the solver's tolerance.
const CRUMB: f64 = 1e-7;

/// One capacity, and what a result puts on it.
pub(crate) struct Channel {
    pub(crate) link: usize,
    /// 1 for a duplex link's direction as listed, -1 for its way back, and 0 for any other link.
    pub(crate) side: i8,
    pub(crate) capacity: f64,
    pub(crate) metric: f64,
    pub(crate) load: f64,
    pub(crate) length: f64,
    /// What an upgrade buys, or 0 for a crumb.
    pub(crate) added: f64,
    /// What a unit of that costs, unless the link has modules on offer.
    price: f64,
}

impl Channel {
    pub(crate) fn cost(&self) -> f64 {
        self.added * self.price
    }

    /// The capacity with what is added.
    pub(crate) fn room(&self) -> f64 {
        self.capacity + self.added
    }
}

/// One channel at each link's own position, and after them the ways back of the duplex links.
pub(crate) struct Channels {
    pub(crate) all: Vec<Channel>,
    pub(crate) has_crumbs: bool,
    /// For each link, the position of its way back.
    backs: Vec<Option<usize>>,
}

impl Channels {
    /// The channels under an answer that fits the instance.
    pub(crate) fn new(instance: &Instance, answer: &Answer) -> Self {
        let edges = instance.edges();
        let channel = |link: usize, side, capacity| {
            let own = answer.reverse_lengths.as_ref().filter(|_| side < 0);
            let length = own.unwrap_or(&answer.lengths).get(link);
            let added = answer.upgrade.as_ref().and_then(|upgrade| match side {
                -1 => upgrade.reverse_added.as_ref()?.get(link),
                _ => upgrade.added.get(link),
            });
            Channel {
                link,
                side,
                capacity,
                metric: edges[link].metrics()[usize::from(side < 0)],
                price: edges[link].unit_prices()[usize::from(side < 0)],
                load: 0.0,
                length: length.copied().unwrap_or(0.0),
                added: added.copied().unwrap_or(0.0),
            }
        };
        let (mut all, mut later) = (Vec::new(), Vec::new());
        let mut backs = vec![None; edges.len()];
        for (link, edge) in edges.iter().enumerate() {
            if let Direction::Duplex([along, against]) = edge.direction {
                backs[link] = Some(edges.len() + later.len());
                all.push(channel(link, 1, along));
                later.push(channel(link, -1, against));
            } else {
                all.push(channel(link, 0, edge.capacity));
            }
        }
        all.append(&mut later);

        for bundle in &answer.bundles {
            // The routes of a pair that is set aside are no part of the value, and so none of the load.
            let needs = instance.pairs()[bundle.pair.index()].routes_or(answer.routes);
            if answer.problem == Problem::Routes && bundle.paths.len() < needs {
                continue;
            }
            for path in &bundle.paths {
                let mut at = instance.pairs()[bundle.pair.index()].source;
                for link in path.iter().map(|link| link.index()) {
                    let (edge, along) = (&edges[link], edges[link].source == at);
                    at = if along { edge.target } else { edge.source };
                    all[backs[link].filter(|_| !along).unwrap_or(link)].load += bundle.amount;
                }
            }
        }
        let mut has_crumbs = false;
        for channel in &mut all {
            let is_by_the_unit = edges[channel.link].offer().modules.is_none();
            if is_by_the_unit && channel.added > 0.0 && channel.added <= CRUMB * channel.load {
                (channel.added, has_crumbs) = (0.0, true);
            }
        }
        Self {
            all,
            has_crumbs,
            backs,
        }
    }

    /// The links that gain capacity, ascending.
    pub(crate) fn bought(&self) -> Vec<usize> {
        let gains = |&link: &usize| self.of(link).any(|(_, channel)| channel.added > 0.0);
        (0..self.backs.len()).filter(gains).collect()
    }

    /// The one or two channels of a link, each with its position.
    pub(crate) fn of(&self, link: usize) -> impl Iterator<Item = (usize, &Channel)> {
        let places = [link].into_iter().chain(self.backs[link]);
        places.map(|place| (place, &self.all[place]))
    }
}
