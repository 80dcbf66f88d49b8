//! What each format shows.

use multiroute_graph::{Answer, Duality, Instance, PairId, Problem, Program};
use multiroute_report::{Format, Report, ReportError, headline};
use serde_json::json;

use crate::examples::{
    FORMATS, PLAIN, answer, between, cut, duality, flow, kite, page_data, sparsest,
};

#[test]
fn the_format_follows_the_extension() {
    let formats = ["a.html", "a.b.HTM", "a.svg", "a.dot", "a.gv"].map(Format::from_path);
    let expected = [
        Format::Html,
        Format::Html,
        Format::Svg,
        Format::Dot,
        Format::Dot,
    ];
    assert_eq!(formats, expected.map(Ok));
    for path in ["a.json", "svg", ""] {
        assert_eq!(
            Format::from_path(path),
            Err(ReportError::UnknownFormat(path.into()))
        );
    }
}

#[test]
fn every_kind_of_answer_opens_with_its_headline() {
    let mut answers = vec![
        cut(),
        sparsest(),
        flow(),
        answer(Problem::Concurrent, 1.0, 2.0),
    ];
    for number in [1, 7, 8, 11] {
        let mut lp = answer(Problem::Lp, 5.0, 5.0);
        lp.program = Program::try_from(number).ok();
        answers.push(lp);
    }
    let instance = kite(PLAIN);
    for answer in &answers {
        let report = Report::new(&instance, answer);
        let [page, picture, source] = FORMATS.map(|format| report.render(format).unwrap());
        let whole = headline(&instance, answer);
        let sentence = match whole.split_once("; ") {
            Some((achieved, guarantee)) => {
                assert_eq!(
                    between(&page, "<p class=\"lead\">", "</p>")[1..],
                    guarantee[1..]
                );
                format!("{achieved}.")
            }
            None => whole,
        };
        assert_eq!(between(&page, "<h1>", "</h1>"), sentence);
        assert_eq!(between(&picture, "<desc>", "</desc>"), sentence);
        assert!(source.replace("\\n", " ").contains(&sentence));
    }
}

#[test]
fn networks_with_nothing_in_them_are_drawn() {
    let mut lone = Instance::new();
    let node = lone.add_node("alone");
    let mut apart = lone.clone();
    lone.add_edge(node, node, 0.0).unwrap();
    let other = apart.add_node("far");
    apart.add_pair(node, other, 1.0).unwrap();

    for instance in [Instance::new(), lone, apart] {
        let empty = |problem, value| {
            let mut answer = Answer::new(problem, 2);
            answer.set_aside = (0..instance.pairs().len()).map(PairId::new).collect();
            (answer.value, answer.bound) = (value, value);
            answer.cut = (problem == Problem::Cut).then(Vec::new);
            answer
        };
        let both = Duality::new(
            empty(Problem::Flow, Some(0.0)),
            empty(Problem::Cut, Some(0.0)),
            Vec::new(),
        );
        let nulls = [Problem::Sparsest, Problem::Concurrent, Problem::Lp].map(|p| empty(p, None));
        let singles = nulls.iter().chain([&both.flow, &both.cut]);
        let reports = singles.map(|answer| Report::new(&instance, answer));
        for report in reports.chain([Report::duality(&instance, &both)]) {
            for text in FORMATS.map(|format| report.render(format).unwrap()) {
                assert!(text.contains(", so ") && !text.contains("NaN"), "{text}");
            }
        }
    }
}

#[test]
fn pairs_have_their_routes_before_and_after() {
    let pairs = &page_data(&Report::new(&kite(PLAIN), &sparsest()))["pairs"];
    assert_eq!(pairs["before"], json!([2, 3, 1]));
    assert_eq!(pairs["after"], json!([1, 2, 1]));
}

#[test]
fn loads_and_flows_add_up_the_bundles() {
    let instance = kite(PLAIN);
    let data = page_data(&Report::new(&instance, &flow()));
    assert_eq!(
        data["links"]["load"],
        json!([4.0, 2.0, 3.0, 4.0, 5.0, 1.0, 0.0])
    );
    assert_eq!(
        data["layers"][0]["shares"],
        json!([1.0, 1.0, 1.0, 0.8, 0.833, 1.0, 0.0])
    );
    assert_eq!(data["pairs"]["carried"]["amounts"], json!([8.0, 2.0, 0.0]));

    let data = page_data(&Report::new(
        &instance,
        &answer(Problem::Concurrent, 1.0, 1.0),
    ));
    assert_eq!(data["pairs"]["carried"]["amounts"], json!([4.0, 1.0, 0.0]));
}

#[test]
fn a_duality_is_on_one_scale() {
    let page = Report::duality(&kite(PLAIN), &duality())
        .render(Format::Html)
        .unwrap();
    let bars = page.split("style=\"--share: ").skip(1);
    let shares: Vec<f64> = bars
        .map(|rest| between(rest, "", "\"").parse().unwrap())
        .collect();
    // f/h, O1 and its open end, the bound, the cut, f.
    assert_eq!(shares, [50.0, 50.0, 10.0, 50.0, 70.0, 100.0]);
}

#[test]
fn the_page_names_no_other_resource() {
    let page = Report::duality(&kite(PLAIN), &duality())
        .render(Format::Html)
        .unwrap();
    let page = page.replace("xmlns=\"http://www.w3.org/2000/svg\"", "");
    for reference in ["://", "src=", "url(", "@import"] {
        assert!(!page.contains(reference), "{reference}");
    }
}

#[test]
fn still_pictures() {
    let (instance, cut, both) = (kite(PLAIN), cut(), duality());
    let picture = Report::new(&instance, &cut)
        .with_title("Kite")
        .render(Format::Svg);
    insta::assert_snapshot!("cut_svg", picture.unwrap());
    let source = Report::duality(&instance, &both).render(Format::Dot);
    insta::assert_snapshot!("duality_dot", source.unwrap());
}
