//! Tables of modules: a `size`, a `price` or a `price_per_metric` or both, and perhaps the link that a row is for.

use multiroute_graph::{EdgeId, Module, Rule};

use super::audit::Use;
use super::header::{headed, splittings};
use super::links::LinkFinder;
use super::rows::Row;
use crate::draft::finish::Finished;
use crate::draft::names::Finder;
use crate::draft::number;
use crate::draft::offers::plain_price;
use crate::draft::units::Scale;
use crate::error::{Fault, Parsed};
use crate::limits::check_count;
use crate::setting::METRIC;
use crate::source::Source;
use crate::vocabulary::is_missing;
use crate::words::{count, quote};

const PRICES: [&str; 2] = ["price", "price_per_metric"];

/// The column with this heading, which may be followed by a unit in brackets.
fn column(row: &Row<'_>, name: &str) -> Option<usize> {
    let bare = |cell: &str| {
        cell.split(['(', '['])
            .next()
            .unwrap_or("")
            .trim()
            .to_owned()
    };
    let cells = row.cells.iter().map(|cell| bare(cell).into()).collect();
    Row { at: row.at, cells }.find(&[name])
}

/// The columns of the size and of a price, if this row heads a table of modules.
pub(super) fn module_columns(row: &Row<'_>, _: char) -> Option<[usize; 2]> {
    Some([
        column(row, "size")?,
        PRICES.iter().find_map(|name| column(row, name))?,
    ])
}

/// Puts the table's modules on offer, and no others. Returns how many rows it has.
pub(crate) fn read_modules(source: &Source, finished: &mut Finished) -> Parsed<usize> {
    let Some((mut layout, header)) = headed(&splittings(source), module_columns) else {
        let help = "head the columns size and price, and list one module a row";
        return Err(Fault::new("this is not a table of modules", help).at(0));
    };
    let Finished {
        instance,
        naming,
        link_names,
        notes,
        unit,
        ..
    } = finished;
    let (sizes, prices) = (layout.ends[0], PRICES.map(|name| column(&header, name)));
    let mut style = layout.survey(Some(sizes), |_| Ok(()))?;
    let mut styles = prices.map(|column| Some((column?, layout.style(column?))));
    let capacities = unit.as_ref().and_then(|unit| unit.unit());
    let mut scale = Scale::new("size", header.cell(sizes), style.least_unit, capacities);
    let (nodes, has_metric) = (
        Finder::new(instance, naming),
        instance.rules().contains(&Rule::Metric),
    );
    let links = LinkFinder::new(&header, layout.body.separator, instance, link_names);
    let mut used: Vec<_> = links.columns().map(|column| (column, Use::Name)).collect();
    used.extend(prices.iter().flatten().map(|&column| (column, Use::Amount)));

    let all: Vec<EdgeId> = (0..instance.edges().len()).map(EdgeId::new).collect();
    let (mut modules, mut rows, mut total) = (vec![Vec::new(); all.len()], 0, 0);
    let mut blanks = 0;
    layout.each_row(" of the modules", &used, notes, |row| {
        let size = scale.apply(style.quantity(row.cell(sizes), "size")?)?;
        if size == 0.0 {
            return Err(Fault::new(
                "this module has the size 0",
                "write what it adds, or remove the row",
            ));
        }
        let mut parts = [None; 2];
        for (part, own) in parts.iter_mut().zip(&mut styles) {
            if let Some((column, style)) = own.as_mut().filter(|own| !is_missing(row.cell(own.0))) {
                *part = Some(plain_price(
                    style.quantity(row.cell(*column), "price")?,
                    "price",
                )?);
            }
        }
        if parts == [None; 2] {
            return Err(Fault::new(
                "this module has no price",
                "write one, or 0 if it is free",
            ));
        }
        blanks += usize::from(parts.map(|part| part.is_some()) != prices.map(|at| at.is_some()));
        let [fixed, per_metric] = parts.map(|part| part.unwrap_or(0.0));
        if per_metric > 0.0 && !has_metric {
            let help = format!("name it with {METRIC}, or give the whole price under \"price\"");
            return Err(Fault::new(
                "this price depends on a metric, and the links have none",
                help,
            ));
        }
        let edges = match links.find(row, &nodes)? {
            None if links.is_mentioned(row) => {
                let help = "name both, or neither if the module is for every link";
                return Err(Fault::new("this row names one end of a link", help));
            }
            named => named.unwrap_or(&all),
        };
        total += edges.len() as u128;
        check_count("the links together are offered", total, "modules")?;
        for &edge in edges {
            let [along, back] = instance[edge].metrics();
            let price = format!("{:e}", fixed + per_metric * along.midpoint(back));
            modules[edge.index()].push(Module::new(size, number::amount(&price, "price")?));
        }
        rows += 1;
        Ok(true)
    })?;
    if rows == 0 {
        return Err(Fault::new(
            "the table lists no modules",
            "list one a row, with its size and price",
        ));
    }
    if blanks > 0 {
        let modules = count(blanks, "module");
        notes.guess(format!(
            "one of the two prices is blank for {modules}: took it for 0"
        ));
    }
    nodes.add_notes(notes);
    let all_styles = styles.iter().flatten().map(|own| &own.1).chain([&style]);
    all_styles.for_each(|style| style.add_notes(notes));
    notes.extend(scale.note(header.cell(sizes)));
    if let Some((own, other)) = scale.measure(header.cell(sizes)).zip(unit.as_ref())
        && own != *other
    {
        notes.guess(format!("the modules are in {own} and the capacities in {other}, which cannot be compared: took the numbers as they stand (write both in one unit)"));
    }
    let mut names = header
        .cells
        .iter()
        .enumerate()
        .filter(|(at, _)| !prices.contains(&Some(*at)));
    let is_like = |name: &str| {
        ["price", "cost"]
            .iter()
            .any(|word| name.to_lowercase().contains(word))
    };
    if let Some((_, name)) = names.find(|(_, name)| is_like(name)) {
        notes.guess(format!("{} looks like a price of the modules, and was not applied (head it price or price_per_metric)", quote(name)));
    }
    let bare = modules.iter().filter(|own| own.is_empty()).count();
    notes.extend((bare > 0).then(|| {
        format!(
            "no module is offered for {}, which cannot grow",
            count(bare, "link")
        )
    }));
    for (edge, modules) in all.into_iter().zip(modules) {
        instance.set_offer(edge, instance[edge].offer().clone().with_modules(modules))?;
    }
    Ok(rows)
}
