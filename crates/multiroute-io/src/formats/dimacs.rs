//! DIMACS maximum flow: a directed graph whose source and sink are the one pair.

use crate::draft::{Draft, Stated, number};
use crate::error::{At, Fault, Parsed};
use crate::setting::PAIRS;
use crate::source::lines;
use crate::words::{count, grouped, quote};

const PROBLEM_HELP: &str =
    "a maximum-flow file has one line \"p max NODES ARCS\" before its nodes and arcs";

pub(crate) fn read(text: &str, draft: &mut Draft) -> Parsed<()> {
    draft.nodes.numbered = true;
    let mut content = lines(text).filter(|(_, line)| !line.starts_with('c'));
    let cut_short = || Fault::cut_short("the problem line").at(text.len());
    let (problem_at, line) = content.next().ok_or_else(cut_short)?;
    let (nodes, arcs) = problem(line).at(problem_at)?;
    let mut terminals = [None, None];
    for (at, line) in content {
        entry(line, at, nodes, &mut terminals, draft).at(at)?;
    }
    if draft.records.len() != arcs {
        let (declared, listed) = (count(arcs, "arc"), grouped(draft.records.len()));
        let message = format!("the problem line declares {declared}, but the file lists {listed}");
        let help = "if the file is whole, correct the count";
        return Err(Fault::new(message, help).at(problem_at));
    }
    match terminals {
        [Some(source), Some(sink)] => draft.demands.add([source, sink], 1.0.into())?,
        [None, None] => {}
        _ => {
            let help = "give both \"n NODE s\" and \"n NODE t\"";
            return Err(Fault::new("the source or the sink is missing", help).at(problem_at));
        }
    }
    if draft.nodes.len() < nodes {
        let unused = count(nodes - draft.nodes.len(), "declared node");
        draft
            .notes
            .push(format!("left out {unused} that no line names"));
    }
    Ok(())
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take(5).collect()
}

/// The declared numbers of nodes and arcs.
fn problem(line: &str) -> Parsed<(usize, usize)> {
    match words(line)[..] {
        ["p", "max", nodes, arcs] => Ok((
            number::declared(nodes, "nodes")?,
            number::declared(arcs, "arcs")?,
        )),
        ["p", kind, _, _] => Err(Fault::new(
            format!("this DIMACS problem is {}, not a maximum flow", quote(kind)),
            PROBLEM_HELP,
        )),
        _ => Err(Fault::new("this is not the problem line", PROBLEM_HELP)),
    }
}

fn entry(
    line: &str,
    at: usize,
    nodes: usize,
    terminals: &mut [Option<u32>; 2],
    draft: &mut Draft,
) -> Parsed<()> {
    match words(line)[..] {
        ["a", source, target, capacity] => {
            let mut record = draft.record(Stated::Directed, at);
            draft
                .attributes
                .offer(&mut record, "capacity", capacity, at);
            draft.add_record([&node(source, nodes)?, &node(target, nodes)?], record)
        }
        ["n", id, role @ ("s" | "t")] => {
            let id = draft.nodes.mention(&node(id, nodes)?, at)?;
            match terminals[usize::from(role == "t")].replace(id) {
                None => Ok(()),
                Some(_) => Err(Fault::new(
                    "there is a second source or sink",
                    format!("keep one of each, and give other pairs with {PAIRS}"),
                )),
            }
        }
        _ => Err(Fault::new(
            "this line is not an arc, a source, a sink or a comment",
            "write \"a FROM TO CAPACITY\", \"n NODE s\", \"n NODE t\" or \"c TEXT\"",
        )),
    }
}

fn node(text: &str, nodes: usize) -> Parsed<String> {
    let id = number::whole(text, "node")?;
    if (1..=nodes as u128).contains(&id) {
        return Ok(id.to_string());
    }
    Err(Fault::new(
        format!("there is no node {id}"),
        format!("the problem line numbers the nodes from 1 to {nodes}"),
    ))
}
