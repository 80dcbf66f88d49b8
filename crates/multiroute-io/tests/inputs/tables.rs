//! Edge lists as people save them.

use multiroute_io::{Capacity, ReadOptions};

use crate::{assert_note, edges, read, read_with, refusal, sample};

#[test]
fn spreadsheets_give_the_clean_instance() {
    let clean = read(sample("triangle.csv")).instance;
    let german = "Netz Süd;;\r\n;;\r\nSource;Target;Capacity (Gbit/s)\r\nKraków;Évora;2,5\r\n\
        Évora;Zürich;1.200\r\nZürich;Kraków;3\r\nZürich;Kraków;4,00\r\n;;\r\n;;\r\n";
    let french = german
        .replace("1.200", "1\u{a0}200")
        .replace("Netz Süd;;", "sep=;");
    for text in [german, &french] {
        let legacy = read(encoding_rs::WINDOWS_1252.encode(text).0);
        assert_eq!(legacy.instance, clean);
        assert_note(&legacy, "Windows-1252");
        assert_note(&legacy, "2 numbers with a decimal comma");
        let tabs = format!("\u{feff}{}", text.replace(';', "\t"));
        let unicode: Vec<_> = tabs.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(unicode).instance, clean);
    }
}

#[test]
fn many_shapes_of_one_list() {
    for text in [
        "from,to,cap\na,b,1.5\nb,c,2",
        "name,dst,length,bw,src\nx,b,9,1.5,a\ny,c,9,2,b\n",
        ",bus0,bus1,s_nom,\n0,a,b,1.5,\n1,b,c,2,\n",
        " U , V , Weight \n a , \"b\" , 1.5 \n\n \"b \",c,2\n",
        "source|target|capacity\na|b|1.5\nb|c|2\n",
        "source,target,note,capacity\na,b,\"x, \"\"y\"\"\nz\",\"1,5\"\nb,c,5\" pipe,2\n",
        "Links from A to B\nsource target capacity\na   b 1.5\nb\tc 2 # spare\n",
        "source,target,capacity\na,b,1.5\nsource,target,capacity\nb,c,2\n",
        "# cost first\n# source target cost capacity\na b 9 1.5\nb c 9 2\n",
        "# links from to\na b 1.5\nb c 2\n",
        "% KONECT\na b 1.5 1999\nb c 2 2001\n",
        "My network\na,b,1.5\nb,c,2\n",
        "a;b;1,5\nb;c;2\n",
        "a b 1,5\nb c 2,0\n",
        "a\tb\t1,5\nb c\t2\n",
        "a,\tb,\t1.5\nb,\tc,\t2\n",
        "a b {'weight': 1.5, 'via': ('x, y', {'bw': 1})}\nb c {'at': 'z', 'weight': 2}\n",
    ] {
        assert_eq!(edges(&read(text)), "a-b 1.5, b-c 2", "{text}");
    }
}

#[test]
fn nodes_may_be_called_like_headings() {
    assert_eq!(edges(&read("s u\nu v\nv t\n")), "s-u 1, u-v 1, v-t 1");
    assert_eq!(edges(&read("u v\nv t\n")), "u-v 1, v-t 1");
    assert_eq!(edges(&read("u,v,3\n")), "u-v 3");
    assert_eq!(
        edges(&read("source sink 3\nsource a 2\n")),
        "source-sink 3, source-a 2"
    );
    assert_eq!(edges(&read("u,v,cap\nu,v,3\n")), "u-v 3");
    assert_eq!(edges(&read("u,v\na,b\n")), "a-b 1");
    assert_eq!(
        edges(&read("way from A to B,x\nway from C to D,x\n")),
        "way from A to B-x 1, way from C to D-x 1"
    );
}

#[test]
fn other_numbers_of_the_column_settle_a_doubt() {
    for (first, second, expected) in [
        ("1,000", "2,5", 1.0),
        ("1,000", "2.5", 1000.0),
        ("1,000", "1,000,000", 1000.0),
        ("1.000", "2,5", 1000.0),
        ("1.000", "0.125", 1.0),
        ("1.234,5", "1", 1234.5),
        ("1'234.5", "1", 1234.5),
        ("1234,567", "1", 1234.567),
        ("1,5E+03", "1", 1500.0),
    ] {
        let network = read(format!("u;v;cap\na;b;{first}\nb;c;{second}\n"));
        assert_eq!(
            network.instance.capacities()[0],
            expected,
            "{first} beside {second}"
        );
    }
    assert_eq!(edges(&read("u,v,cap\na,b,1.125\n")), "a-b 1.125");
}

#[test]
fn a_decimal_comma_is_never_read_as_something_else() {
    for (text, cause) in [
        ("u;v;cap\na;b;1,000\n", "is ambiguous"),
        ("u;v;cap\na;b;1.000\n", "is ambiguous"),
        ("u,v,cap\na,b,\"1,000\"\n", "is ambiguous"),
        ("u;v;cap\na;b;1,000\nb;c;2,5\nc;d;2.5\n", "is ambiguous"),
        ("u;v;cap\na;b;1,2,3\n", "is not a number"),
        ("u,v,cap\na,b,1,5\n", "has 4 cells"),
        ("u,v,cap,\na,b,1,5\n", "has 4 cells"),
        ("u,v,cap,remark\na,b,1,5,\n", "has 5 cells"),
        ("a,b,1,5\nb,c,2,25\n", "decimal comma"),
        ("a,b,2\nb,c,1,5\n", "has 4 cells"),
        ("a;b;ca. 1,5\nb;c;2\n", "is not a number"),
    ] {
        let error = refusal(text);
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_column_can_be_picked_by_number() {
    let options = ReadOptions::new().with_capacity(Capacity::Named("4".into()));
    assert_eq!(edges(&read_with("a,b,1,5\n", &options)), "a-b 5");
}

#[test]
fn what_is_passed_over_is_noted() {
    let network = read("Title\nsource,target,Kapazität\n#1,b,3\n\"#2\",b,4\n");
    assert_eq!(edges(&network), "#2-b 1");
    assert_note(&network, "1 row above the table");
    assert_note(&network, "1 line starting with #");
    assert_note(&network, "`with_capacity` picks one of \"Kapazität\"");
}

#[test]
fn a_header_alone_is_an_empty_network() {
    assert!(read("source,target,capacity\n").instance.nodes().is_empty());
}
