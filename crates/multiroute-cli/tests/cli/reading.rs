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
