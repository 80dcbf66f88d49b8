//! Sparsest cuts and worst losses beside the known ones and beside their own bounds.

use std::time::Duration;

use anyhow::Result;
use multiroute::{Budget, Control, Method, Options, Status};
use serde::Deserialize;

use super::measured::Measured;
use super::{Args, TOLERANCE, geometric_mean, name, ratio};
use crate::reference_rows::ReferenceFolder;
use crate::table::{Table, six_digits};

/// A row of `sparsest.csv`, or with `links` one of `worst.csv`.
#[derive(Deserialize)]
struct Spot {
    network: String,
    routes: usize,
    links: Option<u32>,
    #[serde(alias = "best_ratio", alias = "exposed_demand")]
    known: f64,
    surplus_bound: Option<f64>,
}

pub(super) fn run(folder: &ReferenceFolder, args: &Args) -> Result<bool> {
    let mut spots: Vec<Spot> = folder.rows("sparsest.csv")?;
    spots.extend(folder.rows::<Spot>("worst.csv")?);
    let spots = args.select(spots, |spot| {
        let question = spot
            .links
            .map_or("sparsest".into(), |links| format!("worst-{links}"));
        format!("{question}:{}", name(&spot.network, None, spot.routes))
    })?;
    let mut table =
        Table::new("question:instance/h,known,value,bound,gap,certified,s,cpu s".split(','));
    let (mut gaps, mut consistent) = ([Vec::new(), Vec::new()], true);
    for (name, spot) in &spots {
        let found = measure(folder, args, name, spot)?;
        // Each of these must be at most the next, and a sparsest cut at most the known one.
        let order = match spot.links {
            Some(_) => [found.cut, spot.known, found.bound, f64::MAX],
            None => [
                spot.surplus_bound.unwrap_or(0.0),
                found.bound,
                found.cut,
                spot.known,
            ],
        };
        if !order.is_sorted_by(|low, high| *low <= high * (1.0 + TOLERANCE)) {
            println!("FAILED {name}: {order:?} do not ascend");
            consistent = false;
        }
        let gap = ratio(found.cut.max(found.bound), found.cut.min(found.bound));
        let figures = [spot.known, found.cut, found.bound].map(six_digits);
        let verdict = [
            format!("{gap:.3}"),
            found.answer.bound_certified.to_string(),
        ];
        table.row(
            [name.clone()]
                .into_iter()
                .chain(figures)
                .chain(verdict)
                .chain(found.times()),
        );
        gaps[usize::from(spot.links.is_some())].push((gap, found.answer.status == Status::Optimal));
    }
    println!("{table}");
    for (question, gaps) in ["Sparsest", "Worst"].iter().zip(gaps) {
        println!(
            "{question}: optimal on {} of {} rows, and {:.4} between value and bound in geometric mean.",
            gaps.iter().filter(|gap| gap.1).count(),
            gaps.len(),
            geometric_mean(gaps.iter().map(|gap| gap.0)),
        );
    }
    Ok(consistent)
}

fn measure(folder: &ReferenceFolder, args: &Args, name: &str, spot: &Spot) -> Result<Measured> {
    let instance = folder.instance(&spot.network, None)?;
    let mut options = Options::new(spot.routes);
    if args.exact {
        let control = Control::new().with_time_limit(Duration::from_secs(args.time_limit));
        options = options.with_method(Method::Exact).with_control(control);
    }
    Measured::of(name, || match spot.links {
        Some(links) => multiroute::worst(&instance, Budget::Links(links), &options),
        None => multiroute::sparsest(&instance, &options),
    })
}
