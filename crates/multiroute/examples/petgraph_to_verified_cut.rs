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

    let imported =
        Instance::from_petgraph_named(&graph, |node| graph[node], |edge| *edge.weight())?;
    let mut instance = imported.instance;
    let [source, target] = ["Port", "City"].map(|name| instance.add_node(name));
    instance.add_pair(source, target, 1.0)?;

    // Which cheapest losses leave Port and City without two disjoint routes?
    let answer = multiroute::cut(&instance, &Options::new(2))?;

    // `cut` has checked its answer already. Anyone who is handed one can do the same, with no solver.
    verify(&instance, &answer)?;
    let (cost, bound) = (answer.value(), answer.bound());
    println!("The cut costs {cost}, and none costs less than {bound}:");
    for [from, to] in answer.on(&instance).named_cut() {
        println!("  {from} – {to}");
    }
    assert_eq!(cost, 40.0);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
