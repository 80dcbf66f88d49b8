//! The capacities that traffic shares: a whole link, or one direction of a duplex link.

use multiroute_graph::{Answer, Direction, Instance};

/// One capacity, and what a result puts on it.
pub(crate) struct Channel {
    pub(crate) link: usize,
    /// 1 for a duplex link's direction as listed, -1 for its way back, and 0 for any other link.
    pub(crate) side: i8,
    pub(crate) capacity: f64,
    pub(crate) load: f64,
    pub(crate) length: f64,
}

/// One channel at each link's own position, and after them the ways back of the duplex links.
pub(crate) struct Channels {
    pub(crate) all: Vec<Channel>,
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
            Channel {
                link,
                side,
                capacity,
                load: 0.0,
                length: length.copied().unwrap_or(0.0),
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
            for path in &bundle.paths {
                let mut at = instance.pairs()[bundle.pair.index()].source;
                for link in path.iter().map(|link| link.index()) {
                    let (edge, along) = (&edges[link], edges[link].source == at);
                    at = if along { edge.target } else { edge.source };
                    all[backs[link].filter(|_| !along).unwrap_or(link)].load += bundle.amount;
                }
            }
        }
        Self { all, backs }
    }

    /// The one or two channels of a link, each with its position.
    pub(crate) fn of(&self, link: usize) -> impl Iterator<Item = (usize, &Channel)> {
        let places = [link].into_iter().chain(self.backs[link]);
        places.map(|place| (place, &self.all[place]))
    }
}
