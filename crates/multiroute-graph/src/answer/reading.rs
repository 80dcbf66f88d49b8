//! Reads an answer without a look at which fields its question fills.

use crate::{Answer, Bundle, EdgeId, Element, Fallback, Instance, NodeId, OverLimit, PairId};

impl Answer {
    /// What the answer achieves. A factor or a ratio is infinite if no pair that takes part has demand.
    pub fn value(&self) -> f64 {
        self.value.unwrap_or(f64::INFINITY)
    }

    /// The other side of [`value`](Self::value()), and infinite when that is.
    pub fn bound(&self) -> f64 {
        self.bound.unwrap_or(f64::INFINITY)
    }

    /// The edges to remove, ascending. There are none unless the question is about a cut or a loss.
    pub fn cut_edges(&self) -> &[EdgeId] {
        self.cut.as_deref().unwrap_or_default()
    }

    /// The pairs that a sparsest cut or a worst loss leaves with fewer than h routes, ascending.
    pub fn separated_pairs(&self) -> &[PairId] {
        self.separated.as_deref().unwrap_or_default()
    }

    /// The elements of a worst loss within a budget of [failures](crate::Failures), ascending.
    pub fn failed_elements(&self) -> &[Element] {
        self.failures.as_deref().unwrap_or_default()
    }

    /// The bundles that carry a pair's traffic. An answer to `routes` has one, and a flow any number.
    pub fn bundles_of(&self, pair: PairId) -> impl Iterator<Item = &Bundle> {
        self.bundles.iter().filter(move |own| own.pair == pair)
    }

    /// The [sets of elements](crate::WeakPoints::failures) that disconnect a pair which `routes` has set aside.
    pub fn weak_points_of(&self, pair: PairId) -> &[Vec<Element>] {
        let own = self
            .weak_points
            .iter()
            .flatten()
            .find(|own| own.pair == pair);
        own.map_or(&[], |own| &own.failures)
    }

    /// The routes that a pair which is set aside would have without its limits, if those cost it any.
    pub fn over_limit_of(&self, pair: PairId) -> Option<&OverLimit> {
        let found = self.over_limit.binary_search_by_key(&pair, |own| own.pair);
        found.ok().map(|at| &self.over_limit[at])
    }

    /// A pair's fallback, if it got one.
    pub fn fallback_of(&self, pair: PairId) -> Option<&Fallback> {
        let found = self.fallbacks.binary_search_by_key(&pair, |own| own.pair);
        found.ok().map(|at| &self.fallbacks[at])
    }

    /// The answer beside the instance that it is about, for what takes both to read.
    pub fn on<'a>(&'a self, instance: &'a Instance) -> Reading<'a> {
        Reading {
            answer: self,
            instance,
        }
    }
}

/// An answer read on its instance: routes as nodes, loads, and names. With another instance its methods may
/// panic, as indexing does.
///
/// ```
/// use multiroute_graph::{Answer, Bundle, Instance, Problem};
///
/// let mut instance = Instance::new();
/// let [a, b, c] = ["a", "b", "c"].map(|name| instance.add_node(name));
/// let path = vec![instance.add_edge(a, b, 9.0)?, instance.add_edge(c, b, 9.0)?];
/// let pair = instance.add_pair(a, c, 4.0)?;
/// let mut answer = Answer::new(Problem::Routes, 1);
/// answer.bundles.push(Bundle::new(pair, 4.0, vec![path]));
///
/// let reading = answer.on(&instance);
/// assert_eq!(reading.named_routes(pair), [["a", "b", "c"]]);
/// assert_eq!(reading.loads(), [[4.0, 0.0], [0.0, 4.0]]);
/// assert_eq!(reading.named_loads()[1], (["c", "b"], [0.0, 4.0]));
/// # Ok::<(), multiroute_graph::InstanceError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Reading<'a> {
    answer: &'a Answer,
    instance: &'a Instance,
}

impl<'a> Reading<'a> {
    /// The nodes of each route of a pair, from its source to its target, bundle after bundle.
    pub fn routes(&self, pair: PairId) -> Vec<Vec<NodeId>> {
        let source = self.instance[pair].source;
        let nodes = |path: &Vec<EdgeId>| {
            let steps = self.instance.steps(source, path);
            let heads =
                steps.map(|(edge, against)| self.instance[edge].ends()[usize::from(!against)]);
            [source].into_iter().chain(heads).collect()
        };
        let bundles = self.answer.bundles_of(pair);
        bundles
            .flat_map(|bundle| &bundle.paths)
            .map(nodes)
            .collect()
    }

    /// For each edge, the traffic from its source to its target, and the other way.
    pub fn loads(&self) -> Vec<[f64; 2]> {
        let mut loads = vec![[0.0; 2]; self.instance.edges().len()];
        for bundle in &self.answer.bundles {
            for path in &bundle.paths {
                for (edge, against) in self.instance.steps(self.instance[bundle.pair].source, path)
                {
                    loads[edge.index()][usize::from(against)] += bundle.amount;
                }
            }
        }
        loads
    }

    /// [`routes`](Self::routes), by the nodes' names.
    pub fn named_routes(&self, pair: PairId) -> Vec<Vec<&'a str>> {
        let named = |route: Vec<NodeId>| route.into_iter().map(|node| self.name(node)).collect();
        self.routes(pair).into_iter().map(named).collect()
    }

    /// [`loads`](Self::loads), each beside the names of its edge's ends.
    pub fn named_loads(&self) -> Vec<([&'a str; 2], [f64; 2])> {
        let edges = self.instance.edges().iter();
        edges
            .map(|edge| self.names(edge.ends()))
            .zip(self.loads())
            .collect()
    }

    /// The names of the ends of each [edge to remove](Answer::cut_edges).
    pub fn named_cut(&self) -> Vec<[&'a str; 2]> {
        let edges = self.answer.cut_edges().iter();
        edges
            .map(|&edge| self.names(self.instance[edge].ends()))
            .collect()
    }

    /// The names of the ends of each pair that is set aside.
    pub fn named_set_aside(&self) -> Vec<[&'a str; 2]> {
        self.named_pairs(&self.answer.set_aside)
    }

    /// The names of the ends of each [separated pair](Answer::separated_pairs).
    pub fn named_separated(&self) -> Vec<[&'a str; 2]> {
        self.named_pairs(self.answer.separated_pairs())
    }

    /// A pair's [weak points](Answer::weak_points_of) by name. A link without one is called by its ends, as in
    /// `a – b`.
    pub fn named_weak_points(&self, pair: PairId) -> Vec<Vec<String>> {
        let sets = self.answer.weak_points_of(pair).iter();
        sets.map(|set| self.named_elements(set)).collect()
    }

    /// The names of the [elements that fail](Answer::failed_elements), as for weak points.
    pub fn named_failures(&self) -> Vec<String> {
        self.named_elements(self.answer.failed_elements())
    }

    /// The names of the elements of each ranked set, with the demand that it exposes.
    pub fn named_ranking(&self) -> Vec<(Vec<String>, f64)> {
        let sets = self.answer.ranking.iter();
        sets.map(|set| (self.named_elements(&set.failures), set.value))
            .collect()
    }

    fn named_elements(&self, elements: &[Element]) -> Vec<String> {
        let name = |element: &Element| match *element {
            Element::Edge(edge) => match &self.instance[edge].name {
                Some(name) => name.to_string(),
                None => self.names(self.instance[edge].ends()).join(" – "),
            },
            Element::Node(node) => self.name(node).to_owned(),
            Element::Risk(risk) => self.instance[risk].name.clone(),
        };
        elements.iter().map(name).collect()
    }

    fn named_pairs(&self, pairs: &[PairId]) -> Vec<[&'a str; 2]> {
        pairs
            .iter()
            .map(|&pair| self.names(self.instance[pair].ends()))
            .collect()
    }

    fn names(&self, ends: [NodeId; 2]) -> [&'a str; 2] {
        ends.map(|end| self.name(end))
    }

    fn name(&self, node: NodeId) -> &'a str {
        self.instance[node].name.as_str()
    }
}
