//! The entry point: a result, its settings, and the call that renders it.

use multiroute_graph::{Answer, Duality, Instance};

use crate::findings::{Findings, Subject};
use crate::formats::{dot, html, sheets, svg};
use crate::scene::Scene;
use crate::words::text::printable;
use crate::{Format, ReportError, Rows, Table};

/// A result and its instance, ready to be rendered in any [`Format`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a> {
    instance: &'a Instance,
    subject: Subject<'a>,
    title: Option<String>,
    notes: Vec<String>,
    seed: u64,
}

impl<'a> Report<'a> {
    /// A report on one answer.
    pub fn new(instance: &'a Instance, answer: &'a Answer) -> Self {
        Self::of(instance, Subject::Single(answer))
    }

    /// A report on a flow and a cut together.
    pub fn duality(instance: &'a Instance, duality: &'a Duality) -> Self {
        Self::of(instance, Subject::Both(duality))
    }

    /// Names the network, for instance after its file.
    pub fn with_title(mut self, title: impl AsRef<str>) -> Self {
        self.title = Some(printable(title.as_ref()));
        self
    }

    /// Sets the notes on how the input was read, which the HTML page lists.
    pub fn with_notes(mut self, notes: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let shown = notes.into_iter().map(|note| printable(note.as_ref()));
        self.notes = shown.collect();
        self
    }

    /// Seeds the layout of nodes that have no coordinates. The default is 0.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// The whole text of the file.
    ///
    /// # Errors
    ///
    /// [`ReportError::Mismatch`] if the result cannot belong to the instance: it names a link, pair
    /// or node that is not there, a path does not join its pair, a number is negative or not
    /// finite, or a cut has another capacity or leaves more routes than it claims. Bounds are shown
    /// as given and are not verified.
    pub fn render(&self, format: Format) -> Result<String, ReportError> {
        let findings = Findings::new(self.instance, self.subject)?;
        let scene = Scene::new(&findings, self.title.as_deref(), self.seed);
        match format {
            Format::Html => html::render(&findings, &scene, &self.notes),
            Format::Svg => svg::render(&findings, &scene),
            Format::Dot => Ok(dot::render(&findings, &scene)),
        }
    }

    /// The result with one row for each link, pair or route. The columns depend on the question and
    /// on the rules in use.
    ///
    /// # Errors
    ///
    /// As [`render`](Self::render).
    pub fn table(&self, rows: Rows) -> Result<Table, ReportError> {
        let findings = Findings::new(self.instance, self.subject)?;
        Ok(sheets::table(&findings, rows))
    }

    fn of(instance: &'a Instance, subject: Subject<'a>) -> Self {
        Self {
            instance,
            subject,
            title: None,
            notes: Vec::new(),
            seed: 0,
        }
    }
}
