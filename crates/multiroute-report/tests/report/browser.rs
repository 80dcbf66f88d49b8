//! The page in a real browser.
//!
//! The browser is `MULTIROUTE_BROWSER`, or else Chromium or Chrome on the `PATH`. Without one the
//! tests say that they are skipped, or fail if `MULTIROUTE_REQUIRE_BROWSER` is set.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use multiroute_graph::{Answer, Disjoint, Instance, Problem};
use multiroute_report::{Format, Report};
use serde_json::{Value, json};

use crate::examples::{PLAIN, between, cut, duality, flow, kite};
use crate::markup::{AWKWARD, shown};
use crate::rules;

const BROWSERS: [&str; 5] = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
];
const FLAGS: &str = "--headless --dump-dom --enable-logging=stderr --window-size=1400,900 \
    --disable-gpu --disable-quic --disable-dev-shm-usage --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update";
/// A guard against a browser that hangs, far above what any scenario needs.
const PATIENCE: Duration = Duration::from_secs(300);

fn find_browser() -> Option<PathBuf> {
    let on_path = |name: &str| {
        let file = format!("{name}{}", env::consts::EXE_SUFFIX);
        env::split_paths(&env::var_os("PATH")?)
            .map(|folder| folder.join(&file))
            .find(|path| path.is_file())
    };
    let chosen = env::var_os("MULTIROUTE_BROWSER").map(PathBuf::from);
    let found = chosen.or_else(|| BROWSERS.into_iter().find_map(on_path));
    if found.is_none() {
        let advice = "no browser found; install Chromium or set MULTIROUTE_BROWSER";
        assert!(
            env::var_os("MULTIROUTE_REQUIRE_BROWSER").is_none(),
            "{advice}"
        );
        // The test harness would swallow `eprintln!`.
        let line = format!("browser test skipped: {advice}\n");
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
    found
}

/// Chromium refuses to start its sandbox as root, who then owns this new folder.
fn is_root(folder: &Path) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::uid(&folder.metadata().unwrap()) == 0;
    #[cfg(not(unix))]
    return false;
}

/// The document after the page has run, and the messages on its console.
fn visit(browser: &Path, page: &str) -> (String, Vec<String>) {
    // A browser that is a snap cannot see the system's temporary folder.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let [file, document, log] =
        ["page.html", "document", "log"].map(|name| folder.path().join(name));
    fs::write(&file, page).unwrap();
    let mut child = Command::new(browser)
        .args(FLAGS.split_whitespace())
        .args(is_root(folder.path()).then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            folder.path().join("profile").display()
        ))
        .arg(file)
        .stdin(Stdio::null())
        .stdout(fs::File::create(&document).unwrap())
        .stderr(fs::File::create(&log).unwrap())
        .spawn()
        .expect("the browser should start");
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().unwrap();
        }
        thread::sleep(Duration::from_millis(50));
    }
    let log = fs::read_to_string(log).unwrap();
    assert!(
        child.wait().unwrap().success(),
        "the browser failed:\n{log}"
    );
    let messages = log.lines().filter(|line| line.contains(":CONSOLE"));
    (
        fs::read_to_string(document).unwrap(),
        messages.map(str::to_owned).collect(),
    )
}

/// Runs `steps`, the body of a function, on the report. It must return `expected`, and the console
/// must hold nothing but the driver's last word, which shows that the console is being read.
fn check(report: &Report, steps: &str, expected: Value) {
    let Some(browser) = find_browser() else {
        return;
    };
    let page = report.render(Format::Html).unwrap();
    let driver = include_str!("driver.js");
    let page =
        format!("{page}<script type=\"module\">{driver}scenario(() => {{{steps}}});</script>");
    let (document, console) = visit(&browser, &page);
    assert!(
        matches!(&console[..], [only] if only.contains("scenario finished")),
        "the console says: {console:#?}"
    );
    let seen = quick_xml::escape::unescape(between(&document, "<output>", "</output>")).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&seen).unwrap(), expected);
}

#[test]
fn choosing_a_pair_lights_what_the_cut_leaves() {
    let steps = r##"
        const lit = () => ["route-0", "route-1", "route-2"].filter(shows).length;
        const seen = { table: rows(), cut: shows("cut"), atFirst: lit() };
        withText("#pairs td", "North – South").click();
        seen.after = [routes(), lit()];
        enter("#details select", "selectedIndex", 1);
        seen.before = [routes().sort(), lit()];
        press(find("#pairs [aria-current=true]"), "ArrowUp");
        seen.byKey = [texts("#details h2"), document.activeElement.cells[0].textContent];
        press(document.body, "Escape");
        seen.cleared = lit();
        withText("#pairs th button", "Demand").click();
        seen.sorted = rows().map((row) => row[1]);

        const whole = picture();
        seen.moved = ["+", "ArrowLeft", "0"].map((key) => (press(find("#map"), key), picture() !== whole));

        withText("#tabs button", "Balls").click();
        find("#balls td").click();
        find("#ball-next").click();
        seen.ball = [texts("#details h2"), shows("ball"), find("#ball-next").disabled];
        return seen;"##;
    let expected = json!({
        "table": [
            ["West – East", "10", "2", "1"],
            ["North – South", "167,739", "3", "1"],
            ["West – Spurset aside", "2.5e-9", "1", "1"],
        ],
        "cut": true,
        "atFirst": 0,
        "after": [["North › East › South"], 1],
        "before": [[
            "North › East › South1 link cut", "North › South1 link cut", "North › West › South1 link cut",
        ], 3],
        "byKey": [["West – East"], "West – East"],
        "cleared": 0,
        "sorted": ["167,739", "10", "2.5e-9"],
        "moved": [true, true, false],
        "ball": [["Ball 2 of 2, around North"], true, true],
    });
    check(&Report::new(&kite(PLAIN), &cut()), steps, expected);
}

#[test]
fn a_flow_shows_its_loads_and_bundles() {
    let steps = r##"
        const seen = { loads: ["full", "part"].map(shows) };
        find("#pairs td").click();
        seen.views = texts("#details option");
        seen.routes = routes();
        enter("#details select", "selectedIndex", 2);
        withText("#tabs button", "Links").click();
        enter("#filter", "value", "west south");
        seen.links = rows();
        find("#links td").click();
        seen.link = texts("#details p");
        return seen;"##;
    let expected = json!({
        "loads": [true, true],
        "views": [
            "Bundle 1: 3 on each route", "Bundle 2: 1 on each route",
            "Its whole flow, in 2 bundles", "In the network: 2 routes",
        ],
        "routes": ["West › North › East", "West › South › East"],
        "links": [["West – South", "5", "4", "80.0%"]],
        "link": ["Capacity 5, load 4."],
    });
    check(&Report::new(&kite(PLAIN), &flow()), steps, expected);
}

#[test]
fn awkward_names_are_text_in_the_page() {
    let steps = r##"
        find("#pairs td").click();
        return [texts("#details h2"), texts(".notes li"), document.scripts.length];"##;
    let (instance, result) = (kite(AWKWARD), duality());
    let report = Report::duality(&instance, &result).with_notes(AWKWARD);
    check(
        &report,
        steps,
        json!([["</script><b> – C:\\N\\"], shown(), 3]),
    );
}

#[test]
fn an_empty_network_has_a_page() {
    let (instance, answer) = (Instance::new(), Answer::new(Problem::Concurrent, 2));
    let steps = r##"find("#zoom-in").click(); picture(); return texts(".pager [role=status]");"##;
    check(&Report::new(&instance, &answer), steps, json!(["0 pairs"]));
}

/// The script's own route search must agree with the counts that the graph crate gave the table.
#[test]
fn many_pairs_are_paged_and_each_has_the_routes_that_the_table_says() {
    let mut instance = Instance::new();
    let nodes: Vec<_> = (0..324)
        .map(|node| instance.add_node(format!("n{node}")))
        .collect();
    for (at, &node) in nodes.iter().enumerate() {
        for other in [at + 1, at * 7 + 3, at * at] {
            instance
                .add_edge(node, nodes[other % nodes.len()], 1.0)
                .unwrap();
        }
        for &other in &nodes[..at] {
            instance.add_pair(other, node, at as f64).unwrap();
        }
    }
    let steps = r##"
        withText(".pager button", "Next").click();
        const seen = { page: texts(".pager [role=status]"), rows: rows().length };
        const agrees = (row) => (row.click(), routes().length === Number(row.cells[3].textContent));
        seen.agree = [...find("#pairs tbody").rows].slice(0, 30).every(agrees);
        withText("#pairs th button", "Pair").click();
        press(find("#pairs tbody tr"), "End");
        seen.last = texts("#details h2");
        return seen;"##;
    let expected = json!({
        "page": ["101–200 of 52,326 pairs"], "rows": 100, "agree": true, "last": ["n322 – n323"],
    });
    check(
        &Report::new(&instance, &Answer::new(Problem::Concurrent, 2)),
        steps,
        expected,
    );
}

#[test]
fn a_duplex_link_lists_each_direction() {
    let steps = r##"
        const seen = { pairs: rows(), legend: texts("#legend li").slice(3) };
        withText("#tabs button", "Links").click();
        enter("#filter", "value", "a b");
        seen.links = rows();
        find("#links td").click();
        seen.link = texts("#details p");
        return seen;"##;
    let expected = json!({
        "pairs": [
            ["A → D", "1", "4", "1", "1"], ["B → A", "1", "4", "2", "2"], ["D → A", "1", "0", "1", "1"],
        ],
        "legend": [
            "each direction on its right", "width shows capacity", "one-way", "end of a pair", "squares bar transit",
        ],
        "links": [["A – B", "8 →\n2 ←", "4 →\n2 ←", "50.0% →\n100.0% ←"]],
        "link": ["From A: capacity 8, load 4.", "From B: capacity 2, load 2."],
    });
    check(
        &Report::new(&rules::town(), &rules::flow()),
        steps,
        expected,
    );
}

/// Nodes 5, 10 and 15 bar transit, and a one-way link leads only to a node with a larger number.
#[test]
fn the_routes_that_are_lit_obey_the_rules() {
    let mut instance = Instance::new();
    let nodes: Vec<_> = (0..16)
        .map(|at| instance.add_node(at.to_string()))
        .collect();
    for (at, &node) in nodes.iter().enumerate() {
        instance.add_edge(node, nodes[(at + 1) % 16], 1.0).unwrap();
        for &other in nodes[at..].iter().step_by(3).skip(1).take(2) {
            instance.add_one_way(node, other, 1.0).unwrap();
        }
        instance.set_transit(node, at == 0 || at % 5 != 0).unwrap();
        for step in [2, 7, 13] {
            instance
                .add_pair(node, nodes[(at + step) % 16], 1.0)
                .unwrap();
        }
    }
    instance.set_disjoint(Disjoint::Nodes);
    let steps = r##"
        const counts = new Set();
        const obeys = (row) => {
            row.click();
            const stops = routes().map((route) => route.split(" › ").map(Number));
            const inner = stops.flatMap((route) => route.slice(1, -1));
            const joined = (from, to) => [1, 3, 6, -1, 15, -15].includes(to - from);
            counts.add(stops.length);
            return stops.length === Number(row.cells[3].textContent)
                && new Set(inner).size === inner.length
                && inner.every((node) => ![5, 10, 15].includes(node))
                && stops.every((route) => route.slice(1).every((to, at) => joined(route[at], to)));
        };
        return [[...find("#pairs tbody").rows].every(obeys), counts.has(1) && counts.has(3)];"##;
    let answer = Answer::new(Problem::Concurrent, 2);
    check(&Report::new(&instance, &answer), steps, json!([true, true]));
}

#[test]
fn risk_groups_light_up_and_limit_the_routes() {
    let steps = r##"
        const seen = { table: rows(), marked: shows("marked") };
        find("#pairs td").click();
        seen.pair = [routes().length, texts("#details option"), texts("#details .jump")];
        find("#details .jump").click();
        seen.weak = rows();
        withText("#tabs button", "Risks").click();
        const before = shows("accent");
        find("#risks td").click();
        seen.risk = [rows(), before, shows("accent"), texts("#details .jump").length];
        return seen;
    "##;
    let (instance, answer) = crate::plans::ducted();
    let expected = json!({
        "table": [["=1+1 – 007set aside", "3", "1", "1"]],
        "marked": true,
        "pair": [1, ["Its 1 route"], ["risk group <duct>"]],
        "weak": [["risk group <duct>", "3", "1"]],
        "risk": [[["<duct>", "2", "0"]], false, true, 2],
    });
    check(&Report::new(&instance, &answer), steps, expected);
}

#[test]
fn an_overload_shows_and_the_headline_holds_only_the_answer() {
    let mut instance = crate::plans::parallel(2, 30.0);
    instance.set_metric_name("km");
    let answer = crate::plans::on_two_links(Problem::Routes, 30.0, [60.0; 2]);
    let steps = r##"
        return [texts("h1"), texts(".lead"), shows("cut"), shows("full"), texts("#legend li").includes("overloaded")];
    "##;
    let expected = json!([
        ["The pair has 2 disjoint routes, and so survives any 1 failure among the links."],
        [
            "The protected routes add up to 60 in demand × km; no total is less. Rules: the metric km."
        ],
        true,
        false,
        true,
    ]);
    check(&Report::new(&instance, &answer), steps, expected);
}

#[test]
fn a_ranked_failure_shows_its_elements_and_the_pairs_that_suffer() {
    use multiroute_graph::{Budget, Element, Failures, RankedFailure};

    let mut instance = Instance::new();
    let [a, b, c] = ["a", "<b>", "c"].map(|name| instance.add_node(name));
    let links = [(a, b), (b, c)].map(|(u, v)| instance.add_edge(u, v, 1.0).unwrap());
    let pairs = [(a, b, 2.0), (a, c, 5.0)].map(|(u, v, d)| instance.add_pair(u, v, d).unwrap());
    let mut answer = Answer::new(Problem::Worst, 1);
    answer.budget = Some(Budget::Failures(Failures::new(1).with_nodes(true)));
    (answer.cut, answer.separated) = (Some(links.to_vec()), Some(pairs.to_vec()));
    (answer.failures, answer.rank) = (Some(vec![Element::Node(b)]), Some(2));
    answer.ranking = vec![
        RankedFailure::new(vec![Element::Node(b)], 7.0),
        RankedFailure::new(vec![Element::Edge(links[1])], 5.0),
    ];
    answer.claim(7.0, 7.0, None);
    let steps = "const chosen = [...document.querySelectorAll('#tables tbody tr')].map((row) => {
            row.click();
            return texts('#details li');
        });
        return [rows(), ...chosen];";
    let expected = json!([
        [["node <b>", "7", "2"], ["link <b> – c", "5", "0"]],
        [
            "a – c: 5",
            "a – <b>: 2, at a failed end",
            "a – <b>",
            "<b> – c"
        ],
        ["a – c: 5", "<b> – c"],
    ]);
    check(&Report::new(&instance, &answer), steps, expected);
}
