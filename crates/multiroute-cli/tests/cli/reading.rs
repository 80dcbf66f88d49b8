//! Each reading flag reaches the reader.

use serde_json::json;

use crate::desk::Desk;

#[test]
fn flags_name_the_columns_of_any_table() {
    let desk = Desk::new();
    desk.write(
        "links.csv",
        "Von,Nach,cap,Stand\na,b,1 Gbps,alt\nb,c,400 Mbps,alt\nc,a,1 Gbps,neu\n",
    );
    desk.write("pairs.csv", "Her,Hin,Menge\nc,a,7\n");
    desk.write("nodes.csv", "id,x,y\na,1,2\n");
    let instance = desk.json(
        "convert links.csv --ends Von Nach --where Stand=alt --nodes nodes.csv \
         --pairs pairs.csv --pair-ends Her Hin --demand Menge",
    );
    assert_eq!(instance["nodes"][0], json!({"id": "a", "x": 1.0, "y": 2.0}));
    assert_eq!(
        instance["edges"],
        json!([{"source": "a", "target": "b", "capacity": 1000.0}, {"source": "b", "target": "c", "capacity": 400.0}])
    );
    assert_eq!(
        instance["pairs"],
        json!([{"source": "c", "target": "a", "demand": 7.0}])
    );
    for flags in [
        "--sheet Links",
        "--where Stand",
        "--where Jahr=2030",
        "--demand Menge",
        "--directed --duplex",
    ] {
        assert_eq!(
            desk.run(&format!("info links.csv --ends Von Nach {flags}"))
                .code,
            2,
            "{flags}"
        );
    }
}

#[test]
fn flags_give_the_rules() {
    let desk = Desk::new();
    desk.write(
        "links.csv",
        "u,v,cap,km,ducts\na,b,3,9,x\nb,a,5,9,x\nb,c,1,2,\nc,a,1,2,\nc,d,1,2,\n",
    );
    desk.write("pairs.csv", "u,v,h\nd,a,3\n");
    let instance = desk.json(
        "convert links.csv --directed --disjoint nodes --no-transit b --metric km --risks ducts \
         --pairs pairs.csv --pair-routes h --fold-spurs",
    );
    assert_eq!(
        (&instance["disjoint"], &instance["nodes"][1]["transit"]),
        (&json!("nodes"), &json!(false))
    );
    assert_eq!(
        instance["edges"][0],
        json!({"source": "a", "target": "b", "capacity": 8.0, "capacities": [3.0, 5.0], "metric": 9.0})
    );
    assert_eq!(
        instance["risks"],
        json!([{"name": "x", "edges": [0], "nodes": []}])
    );
    assert_eq!(
        instance["pairs"],
        json!([{"source": "c", "target": "a", "demand": 1.0, "routes": 3}])
    );
}

#[test]
fn the_tables_of_a_gmns_folder_are_not_overwritten() {
    let desk = Desk::new();
    desk.write("link.csv", "link_id,from_node_id,to_node_id\n1,1,2\n");
    desk.write("node.csv", "node_id,name\n1,Lima\n");
    desk.write("x_link.csv", "link_id,from_node_id,to_node_id\n1,1,2\n");
    desk.write("x_node.csv", "node_id,name\n1,Lima\n");
    for arguments in [
        "convert . -o link.csv",
        "convert link.csv -o node.csv",
        "convert x_link.csv -o x_node.csv",
    ] {
        assert_eq!(desk.run(arguments).code, 2, "{arguments}");
    }
    assert_eq!(desk.json("convert .")["nodes"][0]["label"], "Lima");
}

#[test]
fn a_pair_is_not_protected_by_how_its_groups_are_written() {
    let desk = Desk::new();
    desk.write(
        "links.csv",
        "u,v,cap,srlg\nA,B,1,\"107, 108\"\nB,C,1,\nA,D,1,\"107, 109\"\nD,C,1,\n",
    );
    let set_aside = |flags: &str| {
        let result = desk.json(&format!("routes links.csv --pair A C --risks srlg {flags}"));
        result["set_aside"].as_array().unwrap().len()
    };
    assert_eq!((set_aside(""), set_aside("--literal-risks")), (1, 0));
}

#[test]
fn errors_and_notes_name_flags() {
    let desk = Desk::new();
    desk.write("links.csv", "u,v,km,km,active\na,b,1,2,on\nb,c,1,2,off\n");
    for (arguments, flag) in [
        (
            "flow links.csv",
            "--pairs FILE, --pair A B, --source A or --all-pairs",
        ),
        ("info links.csv --metric km", "--metric 3 or --metric 4"),
        ("convert links.csv", "--where \"active=*\""),
        ("convert links.csv --metric 3 -o out.csv", "--metric metric"),
    ] {
        let said = desk.run(arguments).stderr;
        assert!(said.contains(flag), "{said}");
    }
}

#[test]
fn our_own_tables_read_back() {
    let desk = Desk::new();
    desk.write(
        "links.csv",
        "source,target,capacity\n007,10.0.0.1,5\n007,B,5\nB,10.0.0.1,5\n",
    );
    assert_eq!(
        desk.run("flow links.csv --pair 007 B --links-csv out.csv")
            .code,
        0
    );
    let nodes = &desk.json("convert out.csv")["nodes"];
    assert_eq!(
        (&nodes[0]["id"], &nodes[1]["id"]),
        (&json!("007"), &json!("10.0.0.1"))
    );
}

#[test]
fn only_routes_can_do_without_capacities() {
    let desk = Desk::new();
    desk.write(
        "links.csv",
        "source,target,capacity\nA,B,inf\nB,C,\nA,D,1\nD,C,1\n",
    );
    assert_eq!(desk.json("routes links.csv --pair A C")["value"], 4.0);
    assert_eq!(desk.run("flow links.csv --pair A C").code, 2);
}
