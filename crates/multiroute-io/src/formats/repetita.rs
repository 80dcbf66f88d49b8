//! REPETITA: `X.graph` with `X.demands` beside it. Arcs and demands name nodes by position, so the
//! position is the id and the first column is the label.

use std::path::Path;

use super::AddDemand;
use crate::Error;
use crate::draft::names::unknown_node;
use crate::draft::{Draft, NodeDetails, Stated, number};
use crate::error::{At, Fault, Parsed};
use crate::source::{Source, lines, unpacked_name};
use crate::words::{count, printable};

/// The most columns that a section may have.
const COLUMNS: usize = 32;

pub(crate) fn is_demands(text: &str) -> bool {
    text.trim_start().starts_with("DEMANDS")
}

pub(crate) fn read(text: &str, draft: &mut Draft) -> Parsed<()> {
    if is_demands(text) {
        let help = "give the .graph file; the demands beside it are picked up";
        return Err(Fault::new("this file holds demands, not a network", help).at(0));
    }
    draft.nodes.must_be_declared = true;
    let mut lines = lines(text);
    section(&mut lines, "NODES", &["label"], |row| {
        let node = draft
            .nodes
            .declare(&draft.nodes.len().to_string(), row.at)?;
        let mut details = NodeDetails::default();
        row.cells()
            .for_each(|(key, value)| details.offer(key, value));
        draft.nodes.describe(node, details)
    })?;
    section(&mut lines, "EDGES", ENDS, |row| {
        let mut record = draft.record(Stated::Directed, row.at);
        record.name = Some(draft.link_names.add(row.values[0])?);
        for (key, value) in row.cells().skip(ENDS.len()) {
            draft.attributes.offer(&mut record, key, value, row.at);
        }
        draft.add_record([row.values[1], row.values[2]], record)
    })?;
    expect_end(lines)
}

pub(crate) fn read_demands(text: &str, add: &mut AddDemand<'_>) -> Parsed<()> {
    let mut lines = lines(text);
    section(
        &mut lines,
        "DEMANDS",
        &["label", "src", "dest", "bw"],
        |row| {
            let demand = number::amount(row.values[3], "demand")?;
            add([row.values[1], row.values[2]], demand.into())
        },
    )?;
    expect_end(lines)
}

pub(crate) fn read_beside(graph: &Source, draft: &mut Draft) -> Result<(), Error> {
    let file = Path::new(unpacked_name(&graph.name));
    let Some(stem) = graph.path.as_ref().and(file.file_stem()) else {
        return Ok(());
    };
    let name = format!("{}.demands", stem.to_string_lossy());
    let Some(source) = graph.beside(std::slice::from_ref(&name), &draft.options.files)? else {
        let name = printable(&name);
        draft
            .notes
            .push(format!("found no {name} beside the network"));
        return Ok(());
    };
    let mut listed = 0;
    let read = read_demands(&source.text, &mut |ends, demand| {
        let nodes = &draft.nodes;
        let find = |name| {
            nodes
                .get(name)
                .ok_or_else(|| unknown_node(name, nodes.names()))
        };
        listed += 1;
        draft.demands.add([find(ends[0])?, find(ends[1])?], demand)
    });
    read.map_err(|fault| source.locate(fault))?;
    let (demands, name) = (count(listed, "demand"), source.short_name());
    draft.notes.push(format!("read {demands} from {name}"));
    Ok(())
}

const ENDS: &[&str] = &["label", "src", "dest"];

struct Row<'a> {
    at: usize,
    columns: &'a [&'a str],
    values: Vec<&'a str>,
}

impl Row<'_> {
    fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        self.columns
            .iter()
            .copied()
            .zip(self.values.iter().copied())
    }
}

/// Reads `TITLE count`, a header that starts with the `leading` columns, and that many rows.
fn section<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    title: &str,
    leading: &[&str],
    mut take: impl FnMut(Row<'_>) -> Parsed<()>,
) -> Parsed<()> {
    let things = title.to_lowercase();
    let mut next = |expected: &str| {
        lines
            .next()
            .ok_or_else(|| Fault::cut_short(expected).at(usize::MAX))
    };
    let (at, line) = next(&format!("the {title} section"))?;
    let Some(declared) = line.strip_prefix(title) else {
        return Err(miscounted(&format!("\"{title} COUNT\"")).at(at));
    };
    let declared = number::declared(declared, &things).at(at)?;
    let (at, line) = next("the names of the columns")?;
    let columns: Vec<_> = line.split_whitespace().take(COLUMNS).collect();
    if !columns.starts_with(leading) {
        let help = format!("start the line with \"{}\"", leading.join(" "));
        return Err(Fault::new("expected the names of the columns", help).at(at));
    }
    let expected = format!("the last of {declared} {things}");
    for _ in 0..declared {
        let (at, line) = next(&expected)?;
        let values: Vec<_> = line.split_whitespace().take(COLUMNS + 1).collect();
        if values.len() != columns.len() {
            return Err(miscounted(&count(columns.len(), "field")).at(at));
        }
        let columns = &columns;
        take(Row {
            at,
            columns,
            values,
        })
        .at(at)?;
    }
    Ok(())
}

fn expect_end<'a>(mut lines: impl Iterator<Item = (usize, &'a str)>) -> Parsed<()> {
    match lines.next() {
        Some((at, _)) => Err(miscounted("the end of the file").at(at)),
        None => Ok(()),
    }
}

fn miscounted(expected: &str) -> Fault {
    Fault::new(
        format!("expected {expected} here"),
        "check this line, and the count at the head of the section",
    )
}
