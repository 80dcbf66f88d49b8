//! The default cut on large instances, beside its bound and the paper's bare rounding.

use anyhow::Result;
use multiroute::Options;

use super::measured::Measured;
use super::ratio;
use crate::reference_rows::{LargeRow, ReferenceFolder};
use crate::table::{Table, six_digits};

pub(super) fn run(folder: &ReferenceFolder, rows: &[(String, LargeRow)]) -> Result<bool> {
    let header = "instance/h,edges,cut,bound,cut/bound,cut/(1),cut/paper,s,cpu s,peak MiB";
    let mut table = Table::new(header.split(','));
    let mut consistent = true;
    for (name, row) in rows {
        let instance = folder.instance(&row.network, row.pairs.as_deref())?;
        let found = Measured::cut(name, &instance, &Options::new(row.routes))?;
        let paper = multiroute::rounding::paper_cut(
            &found.active(&instance)?,
            row.routes,
            &found.answer.lengths,
            &multiroute::rounding::Options::new(),
        )?;
        if found.cut < row.lp1_at_least || found.cut > paper.cut.capacity {
            println!(
                "FAILED {name}: the cut {} is below program (1) or above the paper's",
                found.cut
            );
            consistent = false;
        }
        let others = [found.bound, row.lp1_at_least, paper.cut.capacity];
        let ratios = others.map(|other| format!("{:.3}", ratio(found.cut, other)));
        let peak = found
            .peak_mebibytes
            .map_or("-".into(), |peak| format!("{peak:.0}"));
        let cells = [
            name.clone(),
            instance.edges().len().to_string(),
            six_digits(found.cut),
            six_digits(found.bound),
        ];
        table.row(
            cells
                .into_iter()
                .chain(ratios)
                .chain(found.times())
                .chain([peak]),
        );
    }
    println!("{table}");
    Ok(consistent)
}
