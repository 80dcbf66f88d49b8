//! From a petgraph graph to a cut that an independent checker has confirmed.
//!
//! Run it with `cargo run --release --example petgraph_to_verified_cut`.

use std::error::Error;

use multiroute::duality::verify;
use multiroute::{Instance, Options};
use petgraph::graph::UnGraph;

fn main() -> Result<(), Box<dyn Error>> {
    let mut graph = UnGraph::<&str, f64>::default();
    let [port, north, south, city] = ["Port", "North", "South", "City"].map(|n| graph.add_node(n));
    graph.extend_with_edges([
        (port, north, 40.0),
        (port, south, 25.0),
        (north, city, 60.0),
        (south, city, 30.0),
        (north, south, 10.0),
        (port, city, 15.0),
    ]);

    let mut imported = Instance::from_petgraph(&graph, |edge| *edge.weight())?;
    let source = imported.node(port.index()).ok_or("no such node")?;
    let target = imported.node(city.index()).ok_or("no such node")?;
    imported.instance.add_pair(source, target, 1.0)?;

    // Which cheapest losses leave Port and City without two disjoint routes?
    let answer = multiroute::cut(&imported.instance, &Options::new(2))?;

    // `cut` has checked its answer already. Anyone who is handed one can do the same, with no solver.
    let verified = verify(&imported.instance, &answer)?;
    let (cost, bound) = verified.value.zip(verified.proven_bound).ok_or("no cut")?;
    println!("The cut costs {cost}, and none costs less than {bound}:");
    for edge in answer.cut.iter().flatten() {
        let own = imported.edges[edge.index()];
        let (from, to) = graph.edge_endpoints(own).ok_or("no such edge")?;
        println!("  {} – {}, capacity {}", graph[from], graph[to], graph[own]);
    }
    assert_eq!(cost, 40.0);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
