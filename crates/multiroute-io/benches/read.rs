//! Reading is linear: each format at 100,000 and at 1,000,000 edges.

use divan::Bencher;
use divan::counter::ItemsCount;
use multiroute_io::{ReadOptions, read_bytes};

const EDGES: [usize; 2] = [100_000, 1_000_000];

/// How many edges start at each node.
const DEGREE: usize = 4;

fn main() {
    divan::main();
}

/// Times the reading of `frame`, in which `{nodes}` and `{edges}` stand for the two lists, and
/// `{n}` and `{m}` for their lengths. In a line of a list, `{u}` and `{v}` stand for nodes.
fn bench(bencher: Bencher<'_, '_>, edges: usize, [frame, node, edge]: [&str; 3]) {
    let nodes = edges / DEGREE;
    let line = |pattern: &str, index: usize| {
        let (source, step) = (index % nodes, 1 + 997 * (index / nodes));
        let pattern = pattern.replace("{u}", &(source + 1).to_string());
        pattern.replace("{v}", &((source + step) % nodes + 1).to_string())
    };
    let list = |pattern, length| {
        (0..length)
            .map(|index| line(pattern, index))
            .collect::<String>()
    };
    let text = frame
        .replace("{n}", &nodes.to_string())
        .replace("{m}", &edges.to_string());
    let text = text.replace("{nodes}", list(node, nodes).trim_end_matches(','));
    let text = text.replace("{edges}", list(edge, edges).trim_end_matches(','));
    bencher.counter(ItemsCount::new(edges)).bench(|| {
        let network = read_bytes(text.as_bytes(), "network", &ReadOptions::new()).unwrap();
        assert_eq!(network.instance.edges().len(), edges);
        network
    });
}

macro_rules! formats {
    ($($name:ident: $patterns:expr,)*) => {$(
        #[divan::bench(args = EDGES, sample_count = 3, sample_size = 1)]
        fn $name(bencher: Bencher<'_, '_>, edges: usize) {
            bench(bencher, edges, $patterns);
        }
    )*};
}

formats! {
    csv: ["source,target,capacity\n{edges}", "", "{u},{v},2.5\n"],
    dimacs: ["p max {n} {m}\n{edges}", "", "a {u} {v} 2.5\n"],
    gml: [
        "graph [\n{nodes}{edges}]",
        "node [ id {u} ]\n",
        "edge [ source {u} target {v} capacity 2.5 ]\n",
    ],
    graphml: [
        "<graphml><key id='c' attr.name='capacity'/><graph>{nodes}{edges}</graph></graphml>",
        "<node id='{u}'/>\n",
        "<edge source='{u}' target='{v}'><data key='c'>2.5</data></edge>\n",
    ],
    json: [
        r#"{"format": "multiroute-instance/1", "nodes": [{nodes}], "edges": [{edges}]}"#,
        r#"{"id": {u}},"#,
        r#"{"source": {u}, "target": {v}, "capacity": 2.5},"#,
    ],
    sndlib: [
        "NODES (\n{nodes})\nLINKS (\n{edges})",
        "{u}\n",
        "L{u}_{v} ( {u} {v} ) 2.5 0 0 0 ( )\n",
    ],
    tntp: ["<NUMBER OF LINKS> {m}\n{edges}", "", "{u}\t{v}\t2.5\t;\n"],
}
