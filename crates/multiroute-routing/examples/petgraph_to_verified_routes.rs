//! From a petgraph graph to node-disjoint routes that an independent checker has confirmed. Nothing here
//! needs HiGHS.
//!
//! Run it with `cargo run -p multiroute-routing --example petgraph_to_verified_routes`.

use std::error::Error;

use multiroute_duality::verify;
use multiroute_graph::{Disjoint, EdgeId, Instance};
use multiroute_routing::{Options, routes};
use petgraph::graph::UnGraph;

fn main() -> Result<(), Box<dyn Error>> {
    // Each link has its length in km.
    let mut graph = UnGraph::<&str, f64>::default();
    let [port, north, hub, south, city] =
        ["Port", "North", "Hub", "South", "City"].map(|name| graph.add_node(name));
    graph.extend_with_edges([
        (port, hub, 10.0),
        (port, north, 5.0),
        (north, hub, 6.0),
        (hub, city, 10.0),
        (hub, south, 6.0),
        (south, city, 5.0),
        (north, south, 40.0),
    ]);

    // Routes take no notice of capacities.
    let imported = Instance::from_petgraph_named(&graph, |node| graph[node], |_| 1.0)?;
    let mut instance = imported.instance;
    for (position, &edge) in imported.edges.iter().enumerate() {
        instance.set_metric(EdgeId::new(position), graph[edge])?;
    }
    instance.set_disjoint(Disjoint::Nodes);
    let [source, target] = ["Port", "City"].map(|name| instance.add_node(name));
    let pair = instance.add_pair(source, target, 1.0)?;

    let answer = routes(&instance, &Options::new(2))?;
    for route in answer.on(&instance).named_routes(pair) {
        println!("{}", route.join(" → "));
    }
    verify(&instance, &answer)?;
    println!("They total {} km, and no two are shorter.", answer.value());
    // Only one of them may pass the hub.
    assert_eq!((answer.value(), answer.bound()), (70.0, 70.0));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
