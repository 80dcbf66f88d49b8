//! The check of one run of a rounding algorithm, from its output alone.

use multiroute_graph::{Ball, Cut, EdgeId, Inequality, Instance};

use crate::brute;

/// The variable that sets how many instances the property tests of the rounding try.
const INSTANCES: &str = "MULTIROUTE_ROUNDING_INSTANCES";

/// How many instances to try: the value of `MULTIROUTE_ROUNDING_INSTANCES`, or else `default`.
///
/// # Panics
///
/// If the variable is set to anything but a whole number.
pub fn instance_count(default: u64) -> u64 {
    std::env::var(INSTANCES).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{INSTANCES} must be a whole number, not {text:?}"))
    })
}

/// What a rounding algorithm was given and what it returned.
#[derive(Clone, Copy, Debug)]
pub struct Traced<'a> {
    /// The network and its pairs.
    pub instance: &'a Instance,
    /// The number of routes.
    pub routes: usize,
    /// The lengths that were rounded.
    pub lengths: &'a [f64],
    /// The bare cut.
    pub cut: &'a Cut,
    /// The factor that was claimed.
    pub factor: Option<f64>,
    /// Every ball.
    pub trace: &'a [Ball],
    /// The rounding's own audit of the run.
    pub audit: &'a [Inequality],
}

impl Traced<'_> {
    /// Checks that the cut is valid and within its factor, that the trace tells the truth about
    /// prices and volumes, and that the audit of that trace holds.
    ///
    /// # Errors
    ///
    /// With the first claim that is false.
    pub fn check(&self) -> Result<(), String> {
        let claim =
            |holds: bool, what: &str| holds.then_some(()).ok_or_else(|| format!("false: {what}"));
        claim(
            brute::is_cut(self.instance, self.routes, &self.cut.edges),
            "every pair loses a route",
        )?;
        claim(
            self.factor.is_some() == (self.routes <= 3),
            "there is a factor up to three routes",
        )?;
        let cost = self.volume(|_| true);
        claim(
            self.factor
                .is_none_or(|factor| self.cut.capacity <= factor * cost),
            "the cut is within its factor",
        )?;
        let mut cut: Vec<EdgeId> = self
            .trace
            .iter()
            .flat_map(|ball| ball.cut.iter().copied())
            .collect();
        cut.sort_unstable();
        claim(cut == self.cut.edges, "each cut edge is cut by one ball")?;
        for (index, ball) in self.trace.iter().enumerate() {
            let failed = self
                .ball_claims(ball, cost)
                .into_iter()
                .find(|(holds, _)| !holds);
            failed.map_or(Ok(()), |(_, what)| {
                claim(false, &format!("ball {index} {what}: {ball:?}"))
            })?;
        }
        self.audit
            .iter()
            .try_for_each(|check| claim(check.holds, &format!("{check:?}")))
    }

    fn ball_claims(&self, ball: &Ball, cost: f64) -> Vec<(bool, &'static str)> {
        let extension = ball.extension.as_ref();
        let stand_ins = extension.map_or(&[][..], |found| &found.stand_ins);
        let paid = ball.price + extension.and_then(|found| found.price).unwrap_or(0.0);
        let capacity = brute::capacity(self.instance, &ball.cut);
        let ends_inside = |edge: usize| {
            let edge = &self.instance.edges()[edge];
            [edge.source, edge.target]
                .iter()
                .filter(|end| ball.nodes.contains(end))
                .count()
        };
        let charged = stand_ins.iter().filter(|stand_in| stand_in.charged);
        let bodies = charged.filter_map(|stand_in| self.trace[stand_in.ball].extension.as_ref());
        let enclosed = cost / self.instance.pairs().len() as f64
            + self.volume(|edge| ends_inside(edge) > 0)
            + bodies.map(|body| body.volume).sum::<f64>();
        vec![
            (ball.nodes.contains(&ball.centre), "holds its centre"),
            (
                ball.opposite
                    .is_some_and(|node| !ball.nodes.contains(&node)),
                "lacks the opposite terminal",
            ),
            (
                (paid - capacity).abs() <= 1e-9 * capacity,
                "costs what it cuts",
            ),
            (
                ball.kept.len() < self.routes,
                "keeps fewer edges than there are routes",
            ),
            (
                ball.kept.iter().all(|edge| ends_inside(edge.index()) == 1),
                "keeps boundary edges",
            ),
            (
                ball.closing || ball.volume <= enclosed * (1.0 + 1e-5),
                "has no more volume than it encloses",
            ),
            (
                stand_ins
                    .iter()
                    .all(|found| !(found.charged && found.protected)),
                "charges no protected edge",
            ),
            (
                stand_ins
                    .iter()
                    .all(|found| found.protected || !found.tainted),
                "protects every tainted edge",
            ),
        ]
    }

    /// Capacity times length over some edges. Lengths are rounded to 10⁻¹² or so, which adds at most that.
    fn volume(&self, counted: impl Fn(usize) -> bool) -> f64 {
        let edges = self.instance.edges().iter().zip(self.lengths).enumerate();
        let edges = edges.filter(|&(index, (_, &length))| length > 0.0 && counted(index));
        edges.fold(0.0, |sum, (_, (edge, length))| {
            sum + edge.capacity * (length + 3e-12)
        })
    }
}
