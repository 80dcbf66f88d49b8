//! A network that has been read, with what was said about it.

use std::sync::Arc;

use multiroute_graph::{EdgeId, Instance};

use crate::draft::names::Naming;
use crate::draft::units::{Measure, Unit};
use crate::notes::Notes;
use crate::options::Condition;
use crate::setting::{ALL_PAIRS, Originals, PAIR, PAIRS, SOURCE, Spell, Spelling};
use crate::source::Source;
use crate::{Error, Format};

/// What a file held, and what the reader decided about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Network {
    /// The graph and its pairs.
    pub instance: Instance,
    /// One line for each step that changed or dropped something.
    pub notes: Vec<String>,
    /// What a summary of any answer should show: the guesses that change routes or capacities, each
    /// with the setting that overrides it. The notes tell of them too.
    pub warnings: Vec<String>,
    /// What the file holds that looks as if it should be used, each with the setting that would.
    pub hints: Vec<String>,
    /// The format that the file was read as.
    pub format: Format,
    /// The edge that each row, edge or arc of the file became, if any. Only for the Python package.
    #[doc(hidden)]
    pub listed: Vec<Option<EdgeId>>,
    pub(crate) context: Context,
    originals: Originals,
}

impl Network {
    /// Checks that there is something to solve.
    ///
    /// # Errors
    ///
    /// If there are no pairs. The error lists the settings that supply them.
    pub fn require_pairs(&self) -> Result<(), Error> {
        if !self.instance.pairs().is_empty() {
            return Ok(());
        }
        self.context.fault.clone().map_or(Ok(()), Err)?;
        Err(Error::new(
            "the network has no pairs of nodes to route between",
            format!("choose some with {PAIRS}, {PAIR}, {SOURCE} or {ALL_PAIRS}"),
        ))
    }

    pub(crate) fn add_notes(&mut self, notes: Notes) {
        let mut show = |line| self.originals.show(line);
        self.notes.extend(notes.all.into_iter().map(&mut show));
        self.warnings
            .extend(notes.warnings.into_iter().map(&mut show));
        self.hints.extend(notes.hints.into_iter().map(&mut show));
    }

    /// Takes back what was said about pairs that are now replaced.
    pub(crate) fn remove_notes(&mut self, notes: &Notes) {
        for (said, list) in [
            (&notes.all, &mut self.notes),
            (&notes.warnings, &mut self.warnings),
            (&notes.hints, &mut self.hints),
        ] {
            for line in said {
                if let Some(position) = list
                    .iter()
                    .rposition(|shown| self.originals.of(shown) == line)
                {
                    list.remove(position);
                }
            }
        }
    }
}

/// Wraps an instance that came from no file, so that a [`crate::PairSelection`] can apply to it.
impl From<Instance> for Network {
    fn from(instance: Instance) -> Self {
        Self {
            instance,
            notes: Vec::new(),
            warnings: Vec::new(),
            hints: Vec::new(),
            format: Format::Json,
            listed: Vec::new(),
            context: Context::default(),
            originals: Originals::default(),
        }
    }
}

impl Spell for Network {
    fn spelled(mut self, spelling: Spelling) -> Self {
        let lines = [&mut self.notes, &mut self.warnings, &mut self.hints];
        self.originals
            .respell(lines.into_iter().flatten(), spelling);
        self
    }
}

/// What reading a network leaves for the choice of its pairs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Context {
    /// The name of the network's file, if that is a workbook.
    pub(crate) workbook: Option<String>,
    pub(crate) naming: Naming,
    /// The unit of the capacities.
    pub(crate) unit: Option<Measure>,
    pub(crate) metric_unit: Option<Unit>,
    pub(crate) separate_demands: bool,
    /// The list of the network's own pairs, which a selection may read again by other columns.
    pub(crate) list: Option<Arc<Source>>,
    /// What was said about that list, and why it could not be read, if it could not.
    pub(crate) said: Notes,
    pub(crate) fault: Option<Error>,
    /// The conditions and sheets that the network had no use for, and the error for each name if no
    /// list of pairs has one either.
    pub(crate) conditions: Vec<Condition>,
    pub(crate) sheets: Vec<String>,
    pub(crate) unused: Vec<(String, Error)>,
}
