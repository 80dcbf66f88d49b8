//! What a question asks of its pairs, and under which rules, in words.

use multiroute_graph::{Answer, Disjoint, Instance, Limits, PairId, Problem, Program, Rule};

use super::text::printable;
use crate::analysis::plan::has_limits;
use crate::number::{about, count, number};

/// The words for what the pairs of one instance need.
///
/// ```
/// use multiroute_graph::{Disjoint, Instance};
/// use multiroute_report::Terms;
///
/// let mut instance = Instance::new();
/// assert_eq!(Terms::new(&instance, 3).too_few(), "fewer than 3 routes");
/// instance.set_disjoint(Disjoint::Nodes);
/// assert_eq!(Terms::new(&instance, 3).too_few(), "fewer than 3 node-disjoint routes");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Terms<'a> {
    pub(super) instance: &'a Instance,
    /// The routes of a pair that has no number of its own.
    pub(super) routes: usize,
    /// The least and the most routes that a pair needs.
    pub(crate) needs: [usize; 2],
    pub(crate) has_limits: bool,
}

impl<'a> Terms<'a> {
    /// The terms of a question that asks for this many routes, where a pair has no number of its own.
    pub fn new(instance: &'a Instance, routes: usize) -> Self {
        let needs = instance.pairs().iter().map(|pair| pair.routes_or(routes));
        Self {
            instance,
            routes,
            needs: [needs.clone().min(), needs.max()].map(|need| need.unwrap_or(routes)),
            has_limits: has_limits(instance),
        }
    }

    /// What a pair has that falls short, such as "fewer than 2 routes".
    pub fn too_few(&self) -> String {
        let route = self.route("route");
        let routes = match self.needs {
            [1, 1] => "no route".to_owned(),
            [least, most] if least == most => format!("fewer than {}", count(least, route)),
            _ => format!("too few {route}s"),
        };
        routes + self.within()
    }

    /// What follows "routes" if they have limits.
    pub(crate) fn within(&self) -> &'static str {
        if self.has_limits {
            " within the limits"
        } else {
            ""
        }
    }

    /// A pair's limits, such as "at most 7 hops and 800 km a route".
    pub(crate) fn limits_of(&self, pair: PairId) -> Option<String> {
        self.at_most(self.instance.limits_of(&self.instance[pair]))
    }

    fn at_most(&self, limits: Limits) -> Option<String> {
        let hops = limits.hops.map(|hops| count(hops as usize, "hop"));
        let metric = limits
            .metric
            .map(|most| format!("{} {}", about(most), self.metric()));
        let parts: Vec<String> = hops.into_iter().chain(metric).collect();
        limits
            .is_some()
            .then(|| format!("at most {} a route", parts.join(" and ")))
    }

    /// The limit of this kind for every pair, and how many pairs have their own.
    fn limit(&self, rule: Rule) -> String {
        let of_kind = |mut limits: Limits| {
            match rule {
                Rule::MaxHops => limits.metric = None,
                _ => limits.hops = None,
            }
            limits
        };
        let own = self
            .instance
            .pairs()
            .iter()
            .filter(|pair| of_kind(pair.limits).is_some())
            .count();
        let own = (own > 0).then(|| format!("{rule} for {}", count(own, "pair")));
        let parts = self
            .at_most(of_kind(self.instance.limits()))
            .into_iter()
            .chain(own);
        parts.collect::<Vec<_>>().join(", ")
    }

    /// Each rule in use, in a few words. The paper's model has none.
    pub fn rules(&self) -> Vec<String> {
        self.rules_where(|_| true)
    }

    /// The rules that have an effect on this question.
    pub(crate) fn rules_of(&self, answer: &Answer) -> Vec<String> {
        let takes_links_whole = answer.program == Some(Program::Cut)
            || matches!(
                answer.problem,
                Problem::Cut | Problem::Sparsest | Problem::Worst
            );
        let uses_metric = matches!(answer.problem, Problem::Routes | Problem::Upgrade)
            || self.instance.rules().contains(&Rule::MaxMetric);
        self.rules_where(|rule| match rule {
            Rule::Metric | Rule::ReverseMetric => uses_metric,
            Rule::Duplex => !takes_links_whole && answer.problem != Problem::Routes,
            Rule::DisjointNodes | Rule::Risks => self.needs[1] > 1,
            // The cost says so itself.
            Rule::Prices => false,
            Rule::PairRoutes => self.needs != [self.routes; 2],
            _ => true,
        })
    }

    fn rules_where(&self, matters: impl Fn(Rule) -> bool) -> Vec<String> {
        let instance = self.instance;
        let words = |rule: Rule| match (rule, instance.metric_name()) {
            (Rule::NoTransit, _) => {
                let barred = instance.nodes().iter().filter(|node| !node.transit);
                format!("no transit at {}", count(barred.count(), "node"))
            }
            (Rule::Risks, _) => count(instance.risks().len(), "risk group"),
            (Rule::Metric, Some(name)) => format!("the metric {}", printable(name)),
            (Rule::MaxHops | Rule::MaxMetric, _) => self.limit(rule),
            _ => rule.to_string(),
        };
        let rules: Vec<Rule> = instance
            .rules()
            .into_iter()
            .filter(|&rule| matters(rule))
            .collect();
        let is_ordered = [Rule::OneWay, Rule::Duplex, Rule::ReverseMetric]
            .iter()
            .any(|rule| rules.contains(rule));
        let ordered = is_ordered.then(|| "ordered pairs".to_owned());
        ordered
            .into_iter()
            .chain(rules.into_iter().map(words))
            .collect()
    }

    /// What traffic rides on, such as "3 disjoint routes".
    pub(crate) fn enough(&self) -> String {
        let route = self.route("disjoint route");
        let routes = match self.needs {
            [1, 1] => "1 route".to_owned(),
            [least, most] if least == most => count(least, route),
            [least, most] => format!(
                "each pair's {} to {}",
                number(least as f64),
                count(most, route)
            ),
        };
        routes + self.within()
    }

    /// What makes routes count as separate, in a sentence.
    pub(crate) fn disjointness(&self) -> &'static str {
        self.by_rule([
            "Routes are disjoint when they share no link.",
            "Routes are disjoint when they share no link, and no node but their ends.",
            "Routes are disjoint when they share no link and no risk group.",
            "Routes are disjoint when they share no link, no risk group, and no node but their ends.",
        ])
    }

    /// What can fail, such as "links and intermediate nodes".
    pub(crate) fn failing(&self) -> &'static str {
        self.by_rule([
            "links",
            "links and intermediate nodes",
            "links and risk groups",
            "links, intermediate nodes and risk groups",
        ])
    }

    /// What a route is called under the rules, such as "node-disjoint route", and `otherwise` if routes
    /// only share no link.
    pub fn route(&self, otherwise: &'static str) -> &'static str {
        self.by_rule([
            otherwise,
            "node-disjoint route",
            "risk-disjoint route",
            "node- and risk-disjoint route",
        ])
    }

    /// What the metric measures, such as "km". Without a metric that is "hops".
    pub fn metric(&self) -> String {
        match self.instance.metric_name() {
            Some(name) => printable(name),
            None if self.instance.rules().contains(&Rule::Metric) => "metric".to_owned(),
            None => "hops".to_owned(),
        }
    }

    /// What the cost of an upgrade is measured in.
    pub(crate) fn cost(&self) -> String {
        match self.instance.rules().contains(&Rule::Metric) {
            true => format!("capacity × {}", self.metric()),
            false => "added capacity".to_owned(),
        }
    }

    /// The words for when links fail, nodes too, risk groups too, or all three.
    fn by_rule(&self, words: [&'static str; 4]) -> &'static str {
        let nodes = self.instance.disjoint() == Disjoint::Nodes;
        words[usize::from(nodes) + 2 * usize::from(!self.instance.risks().is_empty())]
    }
}
