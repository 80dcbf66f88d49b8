//! Damaged files never panic, and never pass for whole where the format can tell.

use multiroute_io::{Error, Format, Network, ReadOptions, ResultFile, instance_to_json};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{SAMPLES, read, sample, try_read, with_pair_file};

const INSERTS: &[&str] = &[
    "\"",
    "\n",
    "\r",
    "\t",
    " ",
    ",",
    ";",
    "#",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "&",
    "\\",
    "-",
    "é",
    "\u{a0}",
    "\u{feff}",
    "NaN",
    "1e999",
    "99999999999999999999",
    "null",
];

fn mutated(text: &str, random: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..random.random_range(1..4) {
        let start = random.random_range(0..=bytes.len());
        let end = bytes.len().min(start + random.random_range(0..12));
        let replacement = match random.random_range(0..4) {
            0 => Vec::new(),
            1 => vec![random.random()],
            2 => bytes[start..end].repeat(2),
            _ => INSERTS.choose(random).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, replacement);
    }
    bytes
}

fn assert_printable(error: &Error) {
    let text = error.to_string();
    let is_clean = !text.contains(|c: char| c.is_control() && c != '\n');
    assert!(
        is_clean && text.lines().count() <= 3 && error.file().is_some(),
        "{text:?}"
    );
}

/// An error is fit to print, and a network is fit to save.
fn check(outcome: Result<Network, Error>) {
    match outcome {
        Ok(network) => {
            assert!(!network.notes.concat().contains(char::is_control));
            assert_eq!(
                read(instance_to_json(&network.instance)).instance,
                network.instance
            );
        }
        Err(error) => assert_printable(&error),
    }
}

#[test]
fn every_truncation() {
    for (name, format) in SAMPLES {
        let text = sample(name);
        let has_closing_mark = !matches!(
            format,
            Format::Csv | Format::Sndlib | Format::Tntp | Format::Dimacs
        );
        for end in 0..text.trim_end().len() {
            let outcome = try_read(
                &text.as_bytes()[..end],
                &ReadOptions::new().with_format(format),
            );
            assert!(outcome.is_err() || !has_closing_mark, "{name} cut at {end}");
            check(outcome);
            check(try_read(&text.as_bytes()[..end], &ReadOptions::new()));
        }
    }
}

#[test]
fn mutated_networks() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (name, format) in SAMPLES {
        let text = sample(name);
        for _ in 0..600 {
            let format = *[None, Some(format), Format::ALL.choose(&mut random).copied()]
                .choose(&mut random)
                .unwrap();
            check(try_read(
                mutated(&text, &mut random),
                &ReadOptions::new().with_format(format),
            ));
        }
    }
}

#[test]
fn mutated_pair_files() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let network = read("0 1\n1 2\n");
    let lists = ["u,v,demand\n0,1,2.5\n1,2,3\n", ";0;1\n0;0;1,5\n1;2;0\n"].map(String::from);
    for text in lists
        .into_iter()
        .chain(["triangle_trips.tntp", "triangle.demands"].map(sample))
    {
        for _ in 0..200 {
            check(with_pair_file(network.clone(), mutated(&text, &mut random)));
        }
    }
}

#[test]
fn mutated_results() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let text = crate::results::duality().to_json();
    for _ in 0..500 {
        match ResultFile::from_json(mutated(&text, &mut random), "input") {
            Ok(result) => assert_eq!(ResultFile::from_json(result.to_json(), "again"), Ok(result)),
            Err(error) => assert_printable(&error),
        }
    }
}
