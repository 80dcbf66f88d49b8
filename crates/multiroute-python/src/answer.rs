//! A checked result. Its parts, its JSON, its summary, its tables and its pictures are made on request.

use std::path::PathBuf;
use std::sync::Arc;

use multiroute::{EdgeId, Instance, NodeId};
use multiroute_io::{Outcome, ResultFile};
use multiroute_report::{Cell, Format, Rows, Table};
use multiroute_request::view;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde_json::{Value, json};

use crate::failure::{as_keyword, detached};

type Object = Py<PyAny>;

/// A result. It names nodes by their ids, and links and pairs by their positions.
#[pyclass(frozen, module = "pymultiroute._native")]
#[derive(Clone)]
pub struct Answer(Arc<Parts>);

struct Parts {
    result: ResultFile,
    /// The position of each link with that of each row, edge or arc of the input that became it, ascending.
    rows: Vec<(usize, usize)>,
}

impl Answer {
    /// `listed` has the link that each row became, if any.
    pub fn of(result: ResultFile, listed: &[Option<EdgeId>]) -> Self {
        let listed = listed.iter().enumerate();
        let mut rows = Vec::from_iter(listed.filter_map(|(row, &edge)| Some((edge?.index(), row))));
        rows.sort_unstable();
        Self(Arc::new(Parts { result, rows }))
    }

    pub fn result(&self) -> &ResultFile {
        &self.0.result
    }

    fn instance(&self) -> &Instance {
        &self.0.result.instance
    }

    fn rows_of(&self, link: usize) -> impl Iterator<Item = usize> {
        let rest = &self.0.rows[self.0.rows.partition_point(|own| own.0 < link)..];
        rest.iter()
            .take_while(move |own| own.0 == link)
            .map(|own| own.1)
    }

    fn ids(&self, py: Python<'_>, [source, target]: [NodeId; 2]) -> PyResult<(Object, Object)> {
        Ok((
            self.node(py, source.index())?,
            self.node(py, target.index())?,
        ))
    }

    fn table_of(&self, py: Python<'_>, rows: &str) -> PyResult<Table> {
        let rows = match rows {
            "links" => Rows::Links,
            "pairs" => Rows::Pairs,
            "routes" => Rows::Routes,
            "failures" => Rows::Failures,
            _ => return Err(PyValueError::new_err(format!("no table of {rows}"))),
        };
        detached(py, || {
            Ok(view::report(self.result(), "result", 0).table(rows)?)
        })
    }
}

#[pymethods]
impl Answer {
    /// The answer that `to_json` and `all_rows` came from. It is not verified again.
    #[new]
    fn new(py: Python<'_>, document: &str, rows: Vec<Vec<usize>>) -> PyResult<Self> {
        let result = detached(py, || Ok(ResultFile::from_json(document, "result")?))?;
        let links = rows.into_iter().enumerate();
        let rows = links
            .flat_map(|(link, own)| own.into_iter().map(move |row| (link, row)))
            .collect();
        Ok(Self(Arc::new(Parts { result, rows })))
    }

    fn __eq__(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The field of the JSON document. A duality has the `bundles` of its flow, and otherwise its cut's.
    fn field(&self, py: Python<'_>, name: &str) -> PyResult<Object> {
        let result = self.result();
        let answers = view::subject(result).answers();
        let (first, answer) = (answers[0], answers[answers.len() - 1]);
        let value = match (name, &result.outcome) {
            ("problem", Outcome::Duality(_)) => json!("duality"),
            ("flow", Outcome::Duality(both)) => json!(both.flow.value),
            ("checks", Outcome::Duality(both)) => json!(both.checks),
            ("holds", Outcome::Duality(both)) => json!(both.holds),
            ("problem", _) => json!(answer.problem),
            ("status", outcome) => json!(outcome.status()),
            ("notes", _) => json!(result.notes),
            ("bundles", _) => json!(first.bundles),
            ("value", _) => json!(answer.value),
            ("bound", _) => json!(answer.bound),
            ("set_aside", _) => json!(answer.set_aside),
            ("undecided", _) => json!(answer.undecided),
            ("cut", _) => json!(answer.cut),
            ("separated", _) => json!(answer.separated),
            ("upgrade", _) => json!(answer.upgrade),
            ("weak_points", _) => json!(answer.weak_points),
            ("over_limit", _) => json!(answer.over_limit),
            ("fallbacks", _) => json!(answer.fallbacks),
            ("failures", _) => json!(answer.failures),
            ("rank", _) => json!(answer.rank),
            ("ranking", _) => json!(answer.ranking),
            ("exhaustive", _) => json!(answer.exhaustive),
            _ => return Err(PyKeyError::new_err(name.to_owned())),
        };
        object(py, &value)
    }

    /// How many nodes and links there are.
    #[getter]
    fn size(&self) -> (usize, usize) {
        (self.instance().nodes().len(), self.instance().edges().len())
    }

    /// The id of the node at this position.
    fn node(&self, py: Python<'_>, position: usize) -> PyResult<Object> {
        let name = &self.instance().nodes()[position].name;
        match name.as_integer() {
            Some(integer) => integer.into_py_any(py),
            None => name.as_str().into_py_any(py),
        }
    }

    /// The ends of a link.
    fn link(&self, py: Python<'_>, position: usize) -> PyResult<(Object, Object)> {
        self.ids(py, self.instance().edges()[position].ends())
    }

    /// The ends of a pair.
    fn pair(&self, py: Python<'_>, position: usize) -> PyResult<(Object, Object)> {
        self.ids(py, self.instance().pairs()[position].ends())
    }

    /// The name of a risk group.
    fn risk(&self, position: usize) -> &str {
        &self.instance().risks()[position].name
    }

    /// The rows of the input that became a link: its own, and then that of an opposite arc.
    fn rows(&self, link: usize) -> Vec<usize> {
        self.rows_of(link).collect()
    }

    /// The same for every link.
    fn all_rows(&self) -> Vec<Vec<usize>> {
        (0..self.size().1).map(|link| self.rows(link)).collect()
    }

    /// The nodes along a path of this pair, and for each step the row in its direction, if links have rows.
    fn walk(
        &self,
        py: Python<'_>,
        pair: usize,
        path: Vec<usize>,
    ) -> PyResult<(Vec<Object>, Vec<usize>)> {
        let (instance, path) = (
            self.instance(),
            Vec::from_iter(path.into_iter().map(EdgeId::new)),
        );
        let start = instance.pairs()[pair].source;
        let (mut nodes, mut rows) = (vec![self.node(py, start.index())?], Vec::new());
        for (edge, against) in instance.steps(start, &path) {
            nodes.push(self.node(py, instance[edge].ends()[usize::from(!against)].index())?);
            let mut own = self.rows_of(edge.index());
            rows.extend(if against { own.last() } else { own.next() });
        }
        Ok((nodes, rows))
    }

    /// The document.
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || Ok(self.result().to_json()))
    }

    /// The summary, with every link and pair if `all` says so.
    fn summary(
        &self,
        py: Python<'_>,
        title: &str,
        warnings: Vec<String>,
        all: bool,
    ) -> PyResult<String> {
        detached(py, || {
            Ok(view::summary(
                self.result(),
                title,
                &warnings,
                all,
                as_keyword,
            ))
        })
    }

    /// The report that a file of this name would hold.
    fn render(&self, py: Python<'_>, title: &str, name: PathBuf, seed: u64) -> PyResult<String> {
        detached(py, || {
            let format = Format::from_path(&name)?;
            Ok(view::report(self.result(), title, seed).render(format)?)
        })
    }

    /// The headings and columns of the table of `links`, `pairs`, `routes` or `failures`.
    fn table(&self, py: Python<'_>, rows: &str) -> PyResult<Vec<(String, Vec<Object>)>> {
        let table = self.table_of(py, rows)?;
        let column = |(place, heading): (usize, &String)| {
            let cells = table.rows.iter().map(|row| cell(py, &row[place]));
            Ok((heading.clone(), cells.collect::<PyResult<_>>()?))
        };
        table.columns.iter().enumerate().map(column).collect()
    }

    /// The same table as CSV.
    fn csv(&self, py: Python<'_>, rows: &str) -> PyResult<String> {
        Ok(self.table_of(py, rows)?.to_csv())
    }
}

fn cell(py: Python<'_>, cell: &Cell) -> PyResult<Object> {
    match cell {
        Cell::Text(text) => text.into_py_any(py),
        Cell::Number(number) => number.into_py_any(py),
        Cell::Count(count) => count.into_py_any(py),
        Cell::Flag(flag) => flag.into_py_any(py),
        _ => Ok(py.None()),
    }
}

fn object(py: Python<'_>, value: &Value) -> PyResult<Object> {
    match value {
        Value::Null => Ok(py.None()),
        Value::Bool(flag) => flag.into_py_any(py),
        Value::String(text) => text.into_py_any(py),
        Value::Number(number) => match number.as_u64() {
            Some(count) => count.into_py_any(py),
            None => number.as_f64().into_py_any(py),
        },
        Value::Array(items) => {
            let list = PyList::empty(py);
            items
                .iter()
                .try_for_each(|item| list.append(object(py, item)?))?;
            list.into_py_any(py)
        }
        Value::Object(members) => {
            let dict = PyDict::new(py);
            (members.iter()).try_for_each(|(key, item)| dict.set_item(key, object(py, item)?))?;
            dict.into_py_any(py)
        }
    }
}
