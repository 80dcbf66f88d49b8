//! The exact method beside the arc model's integer program in HiGHS.

use std::time::{Duration, Instant};

use anyhow::Result;
use multiroute::lp::ArcModel;
use multiroute::{Control, Instance, Method, Options, Status};

use super::measured::Measured;
use super::{is_consistent, ratio};
use crate::reference_rows::{OptimaRow, ReferenceFolder};
use crate::table::{Table, six_digits};

pub(super) fn run(
    folder: &ReferenceFolder,
    rows: &[(String, OptimaRow)],
    [own, arc]: [Duration; 2],
) -> Result<bool> {
    let header =
        "instance/h,known optimal,cut,bound,cut/bound,certified,s,cpu s,arc cut,arc bound,arc s";
    let mut table = Table::new(header.split(','));
    let (mut proofs, mut consistent) = (Vec::new(), true);
    for (name, row) in rows {
        let instance = folder.instance(&row.network, row.pairs.as_deref())?;
        let control = Control::new().with_time_limit(own);
        let options = Options::new(row.routes)
            .with_method(Method::Exact)
            .with_control(control);
        let found = Measured::cut(name, &instance, &options)?;
        consistent &= is_consistent(name, row, [found.cut, found.bound]);
        let (arc_cells, arc_proves) = arc_model(&instance, &found, arc)?;
        let cells = [
            name.clone(),
            yes_or_no(row.cut_is_optimal),
            six_digits(found.cut),
            six_digits(found.bound),
            format!("{:.3}", ratio(found.cut, found.bound)),
            yes_or_no(found.answer.bound_certified),
        ];
        table.row(cells.into_iter().chain(found.times()).chain(arc_cells));
        proofs.push((
            row.cut_is_optimal,
            [found.answer.status == Status::Optimal, arc_proves],
        ));
    }
    println!("{table}");
    for (side, who, limit) in [(0, "The exact method", own), (1, "The arc model", arc)] {
        let [marked, others] = [true, false].map(|marked| {
            let rows = || proofs.iter().filter(|proof| proof.0 == marked);
            format!(
                "{} of {}",
                rows().filter(|proof| proof.1[side]).count(),
                rows().count()
            )
        });
        if !limit.is_zero() {
            println!(
                "{who} proves {marked} rows marked optimal and {others} others within {limit:?} each."
            );
        }
    }
    Ok(consistent)
}

/// The arc model's cells for the pairs that the answer did not set aside, and whether it finished.
fn arc_model(
    instance: &Instance,
    found: &Measured,
    limit: Duration,
) -> Result<([String; 3], bool)> {
    if limit.is_zero() {
        return Ok((["-"; 3].map(String::from), false));
    }
    let (started, control) = (Instant::now(), Control::new().with_time_limit(limit));
    let solved = ArcModel::minimum_cut(&found.active(instance)?, found.answer.routes, &control)?;
    let proves = solved
        .value
        .is_some_and(|value| Status::of(value, solved.bound, None) == Status::Optimal);
    let cells = [
        solved.value.map_or("-".into(), six_digits),
        six_digits(solved.bound),
        format!("{:.2}", started.elapsed().as_secs_f64()),
    ];
    Ok((cells, proves))
}

fn yes_or_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.into()
}
