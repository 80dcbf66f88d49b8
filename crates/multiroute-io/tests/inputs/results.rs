//! Result documents and the schemas.

use std::path::Path;

use multiroute_graph::{Answer, Bundle, Duality, EdgeId, Inequality, PairId, Problem, Status};
use multiroute_io::{Outcome, ResultFile, schema};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::{read, sample};

fn answer(problem: Problem) -> Answer {
    let mut answer = Answer::new(problem, 2);
    let paths = vec![vec![EdgeId::new(0)], vec![EdgeId::new(2), EdgeId::new(1)]];
    answer.bundles = vec![Bundle::new(PairId::new(0), 2.5, paths)];
    answer.lengths = vec![1.0, 0.0, 0.0, 0.0];
    answer.cut = (problem == Problem::Cut).then(|| vec![EdgeId::new(0)]);
    (answer.value, answer.bound, answer.status) = (Some(2.5), Some(2.5), Status::Optimal);
    answer
}

fn result(outcome: impl Into<Outcome>) -> ResultFile {
    let mut result = ResultFile::new(read(sample("triangle.json")).instance, outcome);
    result.notes.push("a note".to_owned());
    result.stats.insert("rounds".to_owned(), 3.into());
    result
}

pub fn duality() -> ResultFile {
    let mut cut = answer(Problem::Cut);
    cut.status = Status::TimeLimit;
    result(Duality::new(
        answer(Problem::Flow),
        cut,
        vec![Inequality::new("O2 <= O1", 2.5, 2.5)],
    ))
}

fn edited(result: &ResultFile, pointer: &str, value: Value) -> String {
    let mut tree: Value = serde_json::from_str(&result.to_json()).unwrap();
    *tree.pointer_mut(pointer).unwrap() = value;
    tree.to_string()
}

#[test]
fn one_edge_or_bundle_to_a_line() {
    insta::assert_snapshot!(result(answer(Problem::Cut)).to_json());
}

#[test]
fn floats_read_back_exactly() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let mut answer = answer(Problem::Flow);
    let floats = std::iter::repeat_with(|| f64::from_bits(random.random()));
    answer.lengths = floats
        .filter(|value| value.is_finite())
        .take(5_000)
        .collect();
    let result = result(answer);
    assert_eq!(
        ResultFile::from_json(result.to_json(), "result"),
        Ok(result)
    );
}

#[test]
fn a_duality_holds_two_whole_results() {
    let whole = duality();
    assert_eq!(
        ResultFile::from_json(whole.to_json(), "whole").as_ref(),
        Ok(&whole)
    );
    let tree: Value = serde_json::from_str(&whole.to_json()).unwrap();
    assert_eq!(
        (&tree["problem"], &tree["status"]),
        (&json!("duality"), &json!("time-limit"))
    );
    let Outcome::Duality(duality) = whole.outcome else {
        panic!("a duality")
    };
    for (key, answer) in [("flow", duality.flow), ("cut", duality.cut)] {
        let part = ResultFile::from_json(tree[key].to_string(), key).unwrap();
        assert_eq!(
            (&part.instance, part.outcome),
            (&whole.instance, answer.into())
        );
    }
}

#[test]
fn copies_that_disagree_are_refused() {
    for (pointer, value, key) in [
        ("/routes", json!(3), "routes"),
        ("/cut/routes", json!(3), "routes"),
        ("/flow/set_aside", json!([0]), "set_aside"),
        ("/status", json!("optimal"), "status"),
        ("/cut/instance/edges/0/capacity", json!(1), "instance"),
        ("/instance/edges/0/capacity", json!(1), "instance"),
    ] {
        let error =
            ResultFile::from_json(edited(&duality(), pointer, value), "edited").unwrap_err();
        let expected = format!("the copies of \"{key}\" in the duality disagree");
        assert_eq!(
            (error.message(), error.is_false_claim()),
            (&*expected, true)
        );
    }
    let malformed = ResultFile::from_json(edited(&duality(), "/routes", json!("two")), "edited");
    assert!(!malformed.unwrap_err().is_false_claim());
}

#[test]
fn a_duality_need_not_repeat_its_parts() {
    let mut tree: Value = serde_json::from_str(&duality().to_json()).unwrap();
    for key in ["instance", "routes", "set_aside", "status"] {
        tree.as_object_mut().unwrap().remove(key).unwrap();
    }
    assert_eq!(
        ResultFile::from_json(tree.to_string(), "bare"),
        Ok(duality())
    );
}

#[test]
fn sets_are_read_in_any_order_and_keep_their_repeats() {
    let with = |positions: [usize; 3]| {
        let mut answer = answer(Problem::Sparsest);
        answer.cut = Some(positions.map(EdgeId::new).into());
        answer.set_aside = positions.map(PairId::new).into();
        answer.separated = Some(answer.set_aside.clone());
        result(answer)
    };
    let read = ResultFile::from_json(with([2, 0, 2]).to_json(), "shuffled");
    assert_eq!(read, Ok(with([0, 2, 2])));
}

#[test]
fn false_claims_are_left_to_the_checker() {
    let honest = result(answer(Problem::Cut));
    let last = u32::MAX as usize;
    for (position, read_as) in [
        (json!(99), 99),
        (json!(-1), last),
        (json!(1_u64 << 40), last),
    ] {
        let forged = ResultFile::from_json(edited(&honest, "/cut/0", position), "forged").unwrap();
        let Outcome::Answer(answer) = forged.outcome else {
            panic!("an answer")
        };
        assert_eq!(answer.cut, Some(vec![EdgeId::new(read_as)]));
    }
    let forged = ResultFile::from_json(edited(&duality(), "/holds", json!(false)), "forged");
    assert!(matches!(forged.unwrap().outcome, Outcome::Duality(duality) if !duality.holds));
    let error =
        ResultFile::from_json(edited(&honest, "/cut/0", json!("ab")), "broken").unwrap_err();
    assert!(
        error.message().starts_with("this is not a whole result"),
        "{error}"
    );
}

#[test]
fn a_result_reads_as_its_network() {
    assert_eq!(read(duality().to_json()).instance, duality().instance);
}

#[test]
fn the_stored_schemas_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/schema");
    for (name, current) in [
        ("instance.json", schema::instance()),
        ("result.json", schema::result()),
    ] {
        let path = folder.join(name);
        if std::env::var_os("UPDATE_SCHEMAS").is_some() {
            std::fs::write(&path, &current).unwrap();
        }
        let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
        assert!(
            parse(&std::fs::read_to_string(path).unwrap()) == parse(&current),
            "docs/schema/{name} is out of date: run UPDATE_SCHEMAS=1 cargo test --release -p multiroute-io schemas"
        );
    }
}
