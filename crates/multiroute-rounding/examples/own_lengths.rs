//! Rounds lengths that came from no solver, so it builds without HiGHS, cmake or a C++ compiler.
//!
//! Run it with `cargo run -p multiroute-rounding --example own_lengths`.

use std::error::Error;

use multiroute_graph::{Instance, route_counts};
use multiroute_rounding::{Fractional, Options, put_back, round};

const ROUTES: usize = 2;

fn main() -> Result<(), Box<dyn Error>> {
    // A ring of six nodes, with each node paired with the one opposite.
    let mut instance = Instance::new();
    let nodes = ["a", "b", "c", "d", "e", "f"].map(|name| instance.add_node(name));
    for (at, capacity) in [5.0, 3.0, 8.0, 4.0, 9.0, 6.0].into_iter().enumerate() {
        instance.add_edge(nodes[at], nodes[(at + 1) % 6], capacity)?;
    }
    for at in 0..3 {
        instance.add_pair(nodes[at], nodes[at + 3], 1.0)?;
    }

    // Any j disjoint routes of a pair must add up to a length of j − ROUTES + 1 or more. Here a
    // pair's two routes are the whole ring, so the ring must be 1 long.
    if let Err(error) = Fractional::new(&instance, ROUTES, &[0.1; 6]) {
        println!("Too short: {error}");
    }
    let fractional = Fractional::new(&instance, ROUTES, &[0.0, 0.5, 0.0, 0.5, 0.0, 0.0])?;
    println!("These lengths cost {}.", fractional.cost());

    let options = Options::new();
    let rounding = round(&fractional, &options);
    println!("Rounded, they cost {}.", rounding.cut.capacity);
    if let Some(factor) = rounding.factor {
        println!("The proof allows {factor:.1} times the cost of the lengths.");
    }
    let cut = put_back(&instance, ROUTES, &rounding.cut, &options)?;
    println!("Without needless edges the cut costs {}.", cut.capacity);

    let is_kept = |edge| !cut.edges.contains(&edge);
    let left = route_counts(&instance.graph(), instance.pairs(), ROUTES, is_kept);
    assert_eq!(left, [1, 1, 1]);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
