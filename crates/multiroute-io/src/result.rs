//! Result documents: an answer together with the instance that it is about.

use std::path::Path;

use multiroute_graph::{Answer, Duality, Inequality, Instance, PairId, Status};
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::draft::Draft;
use crate::error::{Fault, Parsed};
use crate::formats::json::{self, Json, Object};
use crate::formats::node_link;
use crate::formats::own::{self, OwnFormat};
use crate::source::{Files, Source};
use crate::version::{RESULT_FORMATS, Version};
use crate::write::document::InstanceDocument;
use crate::write::layout;
use crate::{Error, ReadOptions};

const SAVE_A_RESULT: &str = "save a result with a solving command and -o FILE.json";

/// What a run found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(
    clippy::large_enum_variant,
    reason = "there is one to a run, and a box would hinder matching"
)]
pub enum Outcome {
    /// The answer to one problem.
    Answer(Answer),
    /// A flow and a cut, with the inequalities between them.
    Duality(Duality),
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Self {
        Self::Answer(answer)
    }
}

impl From<Duality> for Outcome {
    fn from(duality: Duality) -> Self {
        Self::Duality(duality)
    }
}

impl Outcome {
    /// How the run ended. For a duality it is the worse of the flow's and the cut's.
    pub fn status(&self) -> Status {
        match self {
            Self::Answer(answer) => answer.status,
            Self::Duality(duality) => worse_status(duality),
        }
    }
}

/// A result as it is saved. It carries its instance, so checking or drawing it needs nothing else.
///
/// Reading checks only the shape. Whether the claims are true, and the positions in range, is for
/// the checker to say. Sets of positions may come in any order, and are read into ascending order.
///
/// ```
/// use multiroute_graph::{Answer, Problem};
/// use multiroute_io::{ReadOptions, ResultFile, read_bytes};
///
/// let network = read_bytes(b"a b 0.1\n", "edge.txt", &ReadOptions::new())?;
/// let mut result = ResultFile::new(network.instance, Answer::new(Problem::Flow, 2));
/// result.notes = network.notes;
/// result.stats.insert("seconds".into(), 0.25.into());
///
/// let text = result.to_json();
/// assert_eq!(ResultFile::from_json(&text, "result.json")?, result);
/// # Ok::<(), multiroute_io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ResultFile {
    /// The network and pairs to which the positions in the outcome refer.
    pub instance: Instance,
    /// What the reader decided.
    pub notes: Vec<String>,
    /// Timings and counts, which are no part of the answer.
    pub stats: Map<String, Value>,
    /// The answer.
    pub outcome: Outcome,
}

impl ResultFile {
    /// A result without notes or statistics.
    pub fn new(instance: Instance, outcome: impl Into<Outcome>) -> Self {
        Self {
            instance,
            notes: Vec::new(),
            stats: Map::new(),
            outcome: outcome.into(),
        }
    }

    /// The document, with one edge or bundle to a line. Every float reads back exactly. It is in
    /// the oldest format that has its rules, its question and its witnesses.
    pub fn to_json(&self) -> String {
        let instance = InstanceDocument::new(&self.instance);
        let format = self.version().result_format();
        let document = |answer, stats| AnswerDocument {
            format,
            answer,
            notes: &self.notes,
            stats,
            instance: &instance,
        };
        let stats = Some(&self.stats).filter(|stats| !stats.is_empty());
        layout::to_text(&match &self.outcome {
            Outcome::Answer(answer) => ResultDocument::Answer(document(answer, stats)),
            Outcome::Duality(duality) => ResultDocument::Duality(DualityDocument {
                format,
                problem: "duality",
                routes: duality.flow.routes,
                set_aside: &duality.flow.set_aside,
                status: worse_status(duality),
                holds: duality.holds,
                checks: &duality.checks,
                notes: &self.notes,
                stats,
                flow: document(&duality.flow, None),
                cut: document(&duality.cut, None),
                instance: &instance,
            }),
        })
    }

    fn version(&self) -> Version {
        let answer = match &self.outcome {
            Outcome::Answer(answer) => answer,
            Outcome::Duality(duality) => &duality.cut,
        };
        Version::of_instance(&self.instance).max(Version::of_answer(answer))
    }

    /// Reads a document from memory. `name` stands in errors.
    ///
    /// # Errors
    ///
    /// If it is not a result, or is a duality whose copies of something disagree. The latter is
    /// a [false claim](Error::is_false_claim).
    pub fn from_json(json: impl AsRef<[u8]>, name: &str) -> Result<Self, Error> {
        Self::from_source(&Source::from_bytes(json.as_ref(), name)?)
    }

    /// Reads a document from a file, or from standard input if the path is `-`.
    ///
    /// # Errors
    ///
    /// As [`ResultFile::from_json`], and if the file cannot be read.
    pub fn read_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_source(&Source::open(path.as_ref(), &Files::default())?)
    }

    fn from_source(source: &Source) -> Result<Self, Error> {
        let read = || {
            if !source.text.trim_start().starts_with('{') {
                return Err(Fault::new(
                    "this is not a result: it is not a JSON object",
                    SAVE_A_RESULT,
                ));
            }
            read_result(Json::document(&json::prepare(&source.text)?)?)
        };
        read().map_err(|fault| source.locate(fault))
    }
}

/// A result of multiroute. Edges and pairs are named by their position in `instance`, from 0.
#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "Result")]
pub(crate) enum ResultDocument<'a> {
    Answer(AnswerDocument<'a>),
    Duality(DualityDocument<'a>),
}

/// The answer to one problem, with its bound and the witnesses of both.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "AnswerResult")]
pub(crate) struct AnswerDocument<'a> {
    /// Names this kind of document and its version.
    #[schemars(extend("enum" = RESULT_FORMATS))]
    format: &'static str,
    #[serde(flatten)]
    answer: &'a Answer,
    /// What the reader decided.
    #[serde(default)]
    notes: &'a [String],
    /// Timings and counts, which are no part of the answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<&'a Map<String, Value>>,
    instance: &'a InstanceDocument<'a>,
}

/// A flow and a cut, each a whole result, with the inequalities between them.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "DualityResult")]
pub(crate) struct DualityDocument<'a> {
    /// Names this kind of document and its version.
    #[schemars(extend("enum" = RESULT_FORMATS))]
    format: &'static str,
    #[schemars(extend("const" = "duality"))]
    problem: &'static str,
    /// The number of edge-disjoint routes, as in `flow` and `cut`.
    routes: usize,
    /// The pairs that have too few routes to begin with, as in `flow` and `cut`.
    set_aside: &'a [PairId],
    /// The worse of the statuses of `flow` and `cut`.
    status: Status,
    /// Whether all the checks hold.
    holds: bool,
    /// Each link of the chain from the flow to the cut.
    checks: &'a [Inequality],
    /// What the reader decided.
    #[serde(default)]
    notes: &'a [String],
    /// Timings and counts, which are no part of the answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<&'a Map<String, Value>>,
    flow: AnswerDocument<'a>,
    cut: AnswerDocument<'a>,
    instance: &'a InstanceDocument<'a>,
}

fn worse_status(duality: &Duality) -> Status {
    let statuses = [duality.flow.status, duality.cut.status];
    let mut worst_first = [Status::Interrupted, Status::TimeLimit, Status::Bounded].into_iter();
    worst_first
        .find(|status| statuses.contains(status))
        .unwrap_or(Status::Optimal)
}

fn read_result(value: Json<'_>) -> Parsed<ResultFile> {
    let document = value.object("a result")?;
    let format = match own::format(&document)? {
        Some(format) if format.is_result => format,
        Some(_) => {
            return Err(Fault::new(
                "this is an instance, not a result",
                SAVE_A_RESULT,
            ));
        }
        None => {
            let message = format!(
                "this is not a result: its \"format\" is not \"{}\"",
                RESULT_FORMATS[0]
            );
            return Err(Fault::new(message, SAVE_A_RESULT).at(value.at));
        }
    };
    let (instance, outcome) = match &*document.require("problem", "the result")?.scalar()? {
        "duality" => read_duality(&document, format)?,
        _ => (
            read_instance(document.require("instance", "the result")?, format)?,
            read_answer(value)?.into(),
        ),
    };
    Ok(ResultFile {
        instance,
        notes: document
            .get("notes")?
            .map(typed)
            .transpose()?
            .unwrap_or_default(),
        stats: document
            .get("stats")?
            .map(typed)
            .transpose()?
            .unwrap_or_default(),
        outcome,
    })
}

fn read_instance(value: Json<'_>, result: OwnFormat) -> Parsed<Instance> {
    let mut draft = Draft::new(&ReadOptions::new())?;
    let document = value.object("the instance")?;
    node_link::read_own(
        &document,
        own::version_within(result, &document)?,
        &mut draft,
    )?;
    Ok(draft.finish()?.instance)
}

fn read_duality(document: &Object<'_>, format: OwnFormat) -> Parsed<(Instance, Outcome)> {
    let member = |key| document.require(key, "the duality");
    let (instance, flow) = read_part(member("flow")?)?;
    let (other, cut) = read_part(member("cut")?)?;
    if instance != other {
        return Err(disagreement("instance").at(member("cut")?.at));
    }
    let mut duality = Duality::new(flow, cut, typed(member("checks")?)?);
    duality.holds = typed(member("holds")?)?;
    check_copies(document, format, &instance, &duality)?;
    Ok((instance, duality.into()))
}

fn read_part(value: Json<'_>) -> Parsed<(Instance, Answer)> {
    let result = read_result(value)?;
    match result.outcome {
        Outcome::Answer(answer) => Ok((result.instance, answer)),
        Outcome::Duality(_) => {
            Err(Fault::new("a duality holds another duality", SAVE_A_RESULT).at(value.at))
        }
    }
}

/// What a duality repeats from its parts may be left out, but must not differ from them.
fn check_copies(
    document: &Object<'_>,
    format: OwnFormat,
    instance: &Instance,
    duality: &Duality,
) -> Parsed<()> {
    let check = |key, agrees: &dyn Fn(Json<'_>) -> Parsed<bool>| match document.get(key)? {
        Some(copy) if !agrees(copy)? => Err(disagreement(key).at(copy.at)),
        _ => Ok(()),
    };
    check("instance", &|copy| {
        Ok(read_instance(copy, format)? == *instance)
    })?;
    for part in [&duality.flow, &duality.cut] {
        check("routes", &|copy| Ok(part.routes == typed::<usize>(copy)?))?;
        check("set_aside", &|copy| {
            let mut pairs: Vec<PairId> = with_positions(copy, clamp)?;
            pairs.sort_unstable();
            Ok(pairs == part.set_aside)
        })?;
    }
    check("status", &|copy| Ok(worse_status(duality) == typed(copy)?))
}

fn disagreement(key: &str) -> Fault {
    Fault::false_claim(
        format!("the copies of \"{key}\" in the duality disagree"),
        "the file was edited; solve again, or check \"flow\" and \"cut\" each as a file of its own",
    )
}

fn read_answer(value: Json<'_>) -> Parsed<Answer> {
    let mut answer: Answer = with_positions(value, |answer| {
        for key in ["set_aside", "cut", "separated"] {
            answer.get_mut(key).into_iter().for_each(clamp);
        }
        let bundles = answer.get_mut("bundles").and_then(Value::as_array_mut);
        for bundle in bundles.into_iter().flatten() {
            for key in ["pair", "paths"] {
                bundle.get_mut(key).into_iter().for_each(clamp);
            }
        }
    })?;
    answer.set_aside.sort_unstable();
    answer.cut.iter_mut().for_each(|cut| cut.sort_unstable());
    answer
        .separated
        .iter_mut()
        .for_each(|pairs| pairs.sort_unstable());
    Ok(answer)
}

/// Reads a value that holds positions, which `clamp_all` finds. A position that no id can hold is a
/// false claim like any other out of range, and not a malformed file.
fn with_positions<T: DeserializeOwned>(value: Json<'_>, clamp_all: fn(&mut Value)) -> Parsed<T> {
    typed(value).or_else(|fault| {
        let mut tree: Value = typed(value)?;
        let before = tree.clone();
        clamp_all(&mut tree);
        let retried = (tree != before).then(|| T::deserialize(tree).ok());
        retried.flatten().ok_or(fault)
    })
}

/// Turns whole numbers that are negative or too large into the largest position.
fn clamp(positions: &mut Value) {
    match positions {
        Value::Array(items) => items.iter_mut().for_each(clamp),
        Value::Number(number) => {
            let is_beyond = |n: f64| n.fract() == 0.0 && !(0.0..=f64::from(u32::MAX)).contains(&n);
            if number.as_f64().is_some_and(is_beyond) {
                *number = u32::MAX.into();
            }
        }
        _ => {}
    }
}

fn typed<T: DeserializeOwned>(value: Json<'_>) -> Parsed<T> {
    serde_json::from_str(value.text)
        .map_err(|error| value.fault(&error, "this is not a whole result", SAVE_A_RESULT))
}
