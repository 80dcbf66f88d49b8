//! A question about a network with all its settings, apart from where the answer goes.

use std::path::Path;
use std::time::{Duration, Instant};

use multiroute::{Budget, Control, Failures, Instance, Method, Options, Program};
use multiroute_io::internal::{Files, Spell, Spelling};
use multiroute_io::{Network, Outcome, ReadOptions, ResultFile, read_path};

use crate::{Error, Input, Prices};

/// The sets that a table of failures ranks if no number is given.
const DEFAULT_RANK: usize = 10;

/// What is asked. Each is a command, and all but the last a function in Python.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the manual has each under its name")]
pub enum Question {
    Info,
    Routes,
    Flow,
    Upgrade,
    Cut,
    Sparsest,
    Worst,
    Duality,
    Lp(Program),
}

/// What may fail.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
#[allow(missing_docs, reason = "these would become lines of the help")]
pub enum Kind {
    Links,
    Nodes,
    Risks,
}

/// A question with its settings. It ignores those of other questions.
#[derive(Clone)]
#[allow(missing_docs, reason = "the manual has each setting under its name")]
pub struct Request {
    pub question: Question,
    pub input: Input,
    pub routes: usize,
    pub time_limit: Option<Duration>,
    pub strict: bool,
    pub unsplit: bool,
    pub gap: Option<f64>,
    pub seed: u64,
    pub effort: f64,

    pub fallback: bool,

    pub concurrent: bool,
    pub capped: bool,

    pub growth: f64,
    pub module: Option<f64>,
    pub prices: Prices,

    pub method: Method,
    pub trace: bool,

    pub links: Option<u32>,
    pub budget: Option<f64>,
    pub failures: Option<u32>,
    pub fail: Vec<Kind>,
    pub rank: Option<usize>,
    /// Whether the table of failures will be asked for.
    pub lists_failures: bool,
}

impl Request {
    /// The question with every setting at its default.
    pub fn new(question: Question, input: Input) -> Self {
        Self {
            question,
            input,
            routes: 2,
            time_limit: None,
            strict: false,
            unsplit: false,
            gap: None,
            seed: 0,
            effort: 1.0,
            fallback: false,
            concurrent: false,
            capped: false,
            growth: 1.0,
            module: None,
            prices: Prices::default(),
            method: Method::default(),
            trace: false,
            links: None,
            budget: None,
            failures: None,
            fail: Vec::new(),
            rank: None,
            lists_failures: false,
        }
    }

    /// The files that are read.
    pub fn paths(&self) -> Vec<&Path> {
        let paths = self.input.paths().into_iter();
        paths.chain(self.prices.path()).collect()
    }

    /// The network with the chosen pairs, from the disk.
    pub fn read(&self, spelling: Spelling) -> Result<Network, Error> {
        let files = Files::default();
        self.select(self.load(&files)?, &files, spelling)
    }

    /// The first half of reading, which depends only on the network and the [`read_options`](Self::read_options).
    pub fn load(&self, files: &Files) -> Result<Network, Error> {
        let is_piped = |path: &&Path| path.as_os_str() == "-";
        let named = self.input.named_paths().chain(self.prices.path());
        if named.filter(is_piped).count() > 1 {
            return Err(Error::Usage(
                "standard input can be read only once".to_owned(),
                "give all but one of the inputs as files",
            ));
        }
        let options = self.read_options().with_files(files.clone());
        Ok(read_path(&self.input.network, &options)?)
    }

    /// The second half: chooses the pairs, and spells the notes.
    pub fn select(
        &self,
        mut network: Network,
        files: &Files,
        spelling: Spelling,
    ) -> Result<Network, Error> {
        let selection = self.input.selection().default_routes(self.routes);
        selection.with_files(files.clone()).apply(&mut network)?;
        Ok(network.spelled(spelling))
    }

    /// How the links are read for this question.
    pub fn read_options(&self) -> ReadOptions {
        let ignores_capacities = self.question == Question::Routes || self.failures.is_some();
        let options = (self.input.options())
            .with_optional_capacity(ignores_capacities)
            .with_separate_demands(self.unsplit);
        match self.question {
            Question::Upgrade => self.prices.apply(options),
            _ => options,
        }
    }

    /// The time limit, counted from `started`.
    pub fn control(&self, started: Instant) -> Control {
        match self.time_limit.and_then(|limit| started.checked_add(limit)) {
            Some(deadline) => Control::new().with_deadline(deadline),
            None => Control::new(),
        }
    }

    /// The settings of the solver, without a control.
    pub fn options(&self) -> Options {
        let mut options = Options::new(self.routes)
            .with_strict(self.strict)
            .with_unsplit(self.unsplit)
            .with_seed(self.seed)
            .with_effort(self.effort)
            .with_fallback(self.fallback)
            .with_growth(self.growth)
            .with_method(self.method)
            .with_trace(self.trace || self.method == Method::Paper);
        options = self.gap.into_iter().fold(options, Options::with_gap);
        options = self.module.into_iter().fold(options, Options::with_module);
        let rank = self.rank.or(self.lists_failures.then_some(DEFAULT_RANK));
        rank.into_iter().fold(options, Options::with_rank)
    }

    /// What may be lost in the worst loss.
    pub fn losses(&self, instance: &Instance) -> Budget {
        let failures = |count| match self.fail[..] {
            [] => Failures::under_rules(instance, count),
            _ => Failures::new(count)
                .with_links(self.fail.contains(&Kind::Links))
                .with_nodes(self.fail.contains(&Kind::Nodes))
                .with_risks(self.fail.contains(&Kind::Risks)),
        };
        (self.budget.map(Budget::Capacity))
            .or(self.failures.map(failures).map(Budget::Failures))
            .unwrap_or(Budget::Links(self.links.unwrap_or(0)))
    }

    /// The checked answer, on the current rayon pool.
    ///
    /// # Panics
    ///
    /// For [`Question::Info`], which has an [inventory](Self::inventory) instead.
    pub fn answer(&self, network: Network, control: Control) -> Result<ResultFile, Error> {
        let (instance, options) = (&network.instance, &self.options().with_control(control));
        let outcome: Outcome = match self.question {
            Question::Info => unreachable!("a front end asks for the inventory"),
            Question::Routes => multiroute::routes(instance, options)?.into(),
            Question::Flow if self.concurrent => multiroute::concurrent(instance, options)?.into(),
            Question::Flow if self.capped => multiroute::capped(instance, options)?.into(),
            Question::Flow => multiroute::flow(instance, options)?.into(),
            Question::Upgrade => multiroute::upgrade(instance, options)?.into(),
            Question::Cut => multiroute::cut(instance, options)?.into(),
            Question::Sparsest => multiroute::sparsest(instance, options)?.into(),
            Question::Worst => multiroute::worst(instance, self.losses(instance), options)?.into(),
            Question::Duality => multiroute::duality(instance, options)?.into(),
            Question::Lp(program) => multiroute::lp(instance, program, options)?.into(),
        };
        let mut result = ResultFile::new(network.instance, outcome);
        result.notes = network.notes;
        Ok(result)
    }
}
