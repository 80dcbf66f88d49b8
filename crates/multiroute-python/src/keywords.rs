//! A request from keywords. The package has put each value into words, and None into none.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use multiroute::Method;
use multiroute::graph::Disjoint;
use multiroute_io::{Modules, Risks};
use multiroute_request::{Files, Input, Kind, Mention, Question, Request, values};

use crate::failure::{Failure, as_keyword};

/// Each keyword with its words. A switch that is on has one.
pub type Words = Vec<(String, Vec<OsString>)>;

const QUESTIONS: [(&str, Question); 8] = [
    ("info", Question::Info),
    ("routes", Question::Routes),
    ("flow", Question::Flow),
    ("upgrade", Question::Upgrade),
    ("cut", Question::Cut),
    ("sparsest", Question::Sparsest),
    ("worst", Question::Worst),
    ("duality", Question::Duality),
];
const METHODS: [(&str, Method); 3] = [
    ("best", Method::Best),
    ("paper", Method::Paper),
    ("exact", Method::Exact),
];
const DISJOINT: [(&str, Disjoint); 2] = [("links", Disjoint::Links), ("nodes", Disjoint::Nodes)];
const KINDS: [(&str, Kind); 3] = [
    ("links", Kind::Links),
    ("nodes", Kind::Nodes),
    ("risks", Kind::Risks),
];

/// Keywords of which no two go together.
const RIVALS: &[&[&str]] = &[
    &["directed", "duplex"],
    &["concurrent", "capped"],
    &["modules", "price"],
    &["modules", "module"],
    &["links", "budget", "failures"],
];

/// Each keyword that does nothing without another.
const NEEDS: &[[&str; 2]] = &[
    ["literal_risks", "risks"],
    ["fail", "failures"],
    ["rank", "failures"],
    ["failures_csv", "failures"],
];

/// The request, and the number of threads if one is given.
pub fn request(
    question: &str,
    words: &Words,
    files: &Files,
) -> Result<(Request, Option<usize>), Failure> {
    let question = one_of(question, &QUESTIONS).map_err(Failure::Internal)?;
    let (mut request, mut threads) = (Request::new(question, Input::default()), None);
    for (keyword, words) in words {
        for word in words {
            let done = match keyword.as_str() {
                "threads" => values::threads(&word.to_string_lossy()).map(|n| threads = Some(n)),
                _ => set(&mut request, keyword, word, files),
            };
            done.map_err(|help| {
                let word = word.to_string_lossy();
                Failure::Usage(format!("invalid value {word:?} for {keyword}=: {help}"))
            })?;
        }
    }
    check(&request, words).map_err(Failure::Usage)?;
    Ok((request, threads))
}

fn set(request: &mut Request, keyword: &str, word: &OsStr, files: &Files) -> Result<(), String> {
    let (input, prices) = (&mut request.input, &mut request.prices);
    let text = &*word.to_string_lossy();
    let is_held = || files.holds(Path::new(word));
    match keyword {
        "network" => input.network = word.into(),
        "pairs" => input.pair_files.push(word.into()),
        "pair" => input.pair.push(text.into()),
        "all_pairs" => input.all_pairs = true,
        "source" => input.source.push(text.into()),
        "top" => input.top = Some(values::top(text)?),
        "pair_ends" => input.pair_ends.push(text.into()),
        "demand" => input.demand = Some(text.into()),
        "fold_spurs" => input.fold_spurs = true,
        "directed" => input.directed = true,
        "duplex" => input.duplex = true,
        "disjoint" => input.disjoint = Some(one_of(text, &DISJOINT)?),
        "no_transit" => input.no_transit.push(text.into()),
        "zones" => input.zones = true,
        "pair_routes" => input.pair_routes = Some(text.into()),
        "metric" => input.metric = Some(text.into()),
        "max_hops" => input.max_hops = Some(parse(text)?),
        "max_metric" => input.max_metric = Some(parse(text)?),
        "risks" if is_held() => input.risks = Some(Risks::File(word.into())),
        "risks" => input.risks = Some(parse(text)?),
        "literal_risks" => input.literal_risks = true,
        "ends" => input.ends.push(text.into()),
        "where" => input.conditions.push(values::condition(text)?),
        "nodes" => input.nodes = Some(word.into()),
        "sheet" => input.sheet.push(text.into()),
        "capacity" => input.capacity = Some(parse(text)?),
        "default_capacity" => input.default_capacity = Some(parse(text)?),
        "arcs" => input.arcs = Some(parse(text)?),
        "format" => input.format = Some(parse(text)?),

        "price" => prices.price = Some(text.into()),
        "modules" => prices.modules = Some(parse::<Modules>(text)?),
        "setup" => prices.setup = Some(text.into()),

        "routes" => request.routes = values::routes(text)?,
        "time_limit" => request.time_limit = Some(values::time_limit(text)?),
        "strict" => request.strict = true,
        "unsplit" => request.unsplit = true,
        "gap" => request.gap = Some(values::gap(text)?),
        "seed" => request.seed = whole(text)?,
        "effort" => request.effort = values::effort(text)?,
        "fallback" => request.fallback = true,
        "concurrent" => request.concurrent = true,
        "capped" => request.capped = true,
        "growth" => request.growth = values::positive(text)?,
        "module" => request.module = Some(values::positive(text)?),
        "method" => request.method = one_of(text, &METHODS)?,
        "trace" => request.trace = true,
        "links" => request.links = Some(whole(text)?),
        "budget" => request.budget = Some(values::positive(text)?),
        "failures" => request.failures = Some(whole(text)?),
        "fail" => {
            let kinds = text.split(',').map(|kind| one_of(kind, &KINDS));
            request.fail.extend(kinds.collect::<Result<Vec<_>, _>>()?);
        }
        "rank" => request.rank = Some(values::top(text)?),
        "failures_csv" => request.lists_failures = true,
        // The package shows the progress.
        "quiet" => {}
        _ => return Err("there is no such keyword".to_owned()),
    }
    Ok(())
}

/// Refuses keywords that do not go together.
fn check(request: &Request, words: &Words) -> Result<(), String> {
    let has = |wanted: &str| (words.iter()).any(|(own, words)| own == wanted && !words.is_empty());
    let the = |keyword: &str| as_keyword(&Mention::new(keyword, &[]));
    for rivals in RIVALS {
        let mut given = rivals.iter().filter(|keyword| has(keyword));
        if let (Some(one), Some(other)) = (given.next(), given.next()) {
            return Err(format!("{} cannot be used with {}", the(one), the(other)));
        }
    }
    if request.question == Question::Worst
        && !["links", "budget", "failures"].map(has).contains(&true)
    {
        return Err("worst needs one of links=, budget= and failures=".to_owned());
    }
    let has_effort = request.question == Question::Flow && request.effort != 1.0;
    let effort = has_effort.then_some(&["effort", "unsplit"]);
    let mut needs = NEEDS.iter().chain(effort);
    match needs.find(|[keyword, needed]| has(keyword) && !has(needed)) {
        Some([keyword, needed]) => Err(format!("{} needs {}", the(keyword), the(needed))),
        None => Ok(()),
    }
}

fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

fn whole<T: FromStr>(text: &str) -> Result<T, &'static str> {
    text.parse().map_err(|_| "give a whole number, 0 or more")
}

fn one_of<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| *name == text);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices
            .iter()
            .map(|(name, _)| format!("{name:?}"))
            .collect();
        format!("give one of {}", names.join(", "))
    })
}
