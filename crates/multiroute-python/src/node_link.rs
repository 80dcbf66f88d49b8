//! Python's nodes and edges as the node-link text that the reader takes, with one edge to a line.
//!
//! This is the one loop over a whole graph, so it is not in Python. Only plain text and numbers are
//! written here: the package says what any other value is.

use std::io::Write;

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString};

type Object<'py> = Bound<'py, PyAny>;

/// The text of nodes with their attributes, and of edges as their two ends and their attributes. Also
/// returns the ends of all edges in one list, which spares the garbage collector a tuple for each.
///
/// `names` has each node's name. `cells` has the methods `key`, `value` and `position` for what is not plain.
#[pyfunction]
pub fn node_link_text<'py>(
    directed: Option<bool>,
    nodes: &Object<'py>,
    edges: &Object<'py>,
    names: &Object<'py>,
    cells: &Object<'py>,
) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyList>)> {
    let mut out = Writer {
        text: Vec::new(),
        cells,
    };
    let directed = directed.map_or("null".to_owned(), |directed| directed.to_string());
    write!(out.text, "{{\"directed\":{directed},\"edges\":[")?;
    let ends = PyList::empty(cells.py());
    for (position, edge) in edges.try_iter()?.enumerate() {
        let (source, target, data): (Object, Object, Object) = edge?.extract()?;
        out.open(position, "\"source\":");
        out.string(names.get_item(&source)?.extract()?)?;
        out.text.extend(b",\"target\":");
        out.string(names.get_item(&target)?.extract()?)?;
        out.close(&data, &["source", "target"], false)?;
        ends.append(source)?;
        ends.append(target)?;
    }
    out.text.extend(b"\n],\"nodes\":[");
    for (position, node) in nodes.try_iter()?.enumerate() {
        let (node, data): (Object, Object) = node?.extract()?;
        let name = names.get_item(&node)?;
        let name: &str = name.extract()?;
        out.open(position, "\"id\":");
        let is_integer = name.parse().is_ok_and(|id: i64| id.to_string() == name);
        match is_integer && !node.is_instance_of::<PyString>() {
            true => out.text.extend(name.as_bytes()),
            false => out.string(name)?,
        }
        out.close(&data, &["id"], true)?;
    }
    out.text.extend(b"\n]}");
    Ok((PyBytes::new(cells.py(), &out.text), ends))
}

struct Writer<'a, 'py> {
    text: Vec<u8>,
    cells: &'a Object<'py>,
}

impl<'py> Writer<'_, 'py> {
    fn open(&mut self, position: usize, key: &str) {
        self.text
            .extend(if position == 0 { &b"\n{"[..] } else { b",\n{" });
        self.text.extend(key.as_bytes());
    }

    /// Ends an object with these attributes, except those whose names are `taken`.
    fn close(&mut self, data: &Object<'py>, taken: &[&str], is_node: bool) -> PyResult<()> {
        let dict = match data.cast::<PyDict>() {
            Ok(dict) => dict.clone(),
            Err(_) => data.py().get_type::<PyDict>().call1((data,))?.cast_into()?,
        };
        for (mut key, mut value) in dict {
            if plain_text(&key).is_none() {
                key = self.cells.call_method1("key", (key,))?;
            }
            let key: &str = key.extract()?;
            if taken.iter().any(|own| own.eq_ignore_ascii_case(key)) {
                continue;
            }
            if is_node && key == "pos" {
                value = self.cells.call_method1("position", (value,))?;
            } else if !is_plain(&value) {
                value = self.cells.call_method1("value", (value,))?;
            }
            self.text.push(b',');
            self.string(key)?;
            self.text.push(b':');
            self.value(&value)?;
        }
        self.text.push(b'}');
        Ok(())
    }

    /// NaN is an empty cell. An infinity is written as text, which the reader can name in its refusal.
    fn value(&mut self, value: &Object<'py>) -> PyResult<()> {
        if let Ok(flag) = value.cast::<PyBool>() {
            write!(self.text, "{}", flag.is_true())?;
        } else if value.is_instance_of::<PyInt>() {
            match value.extract::<i64>() {
                Ok(integer) => write!(self.text, "{integer}")?,
                Err(_) => write!(self.text, "{}", value.str()?)?,
            }
        } else if let Ok(number) = value.cast::<PyFloat>() {
            match number.value() {
                f64::INFINITY => self.string("Infinity")?,
                f64::NEG_INFINITY => self.string("-Infinity")?,
                number if number.is_nan() => self.text.extend(b"null"),
                number => write!(self.text, "{number:?}")?,
            }
        } else if let Ok(items) = value.cast::<PyList>() {
            self.text.push(b'[');
            for (position, item) in items.iter().enumerate() {
                self.text.extend((position > 0).then_some(b','));
                self.value(&item)?;
            }
            self.text.push(b']');
        } else if value.is_none() {
            self.text.extend(b"null");
        } else {
            self.string(value.extract()?)?;
        }
        Ok(())
    }

    fn string(&mut self, text: &str) -> std::io::Result<()> {
        Ok(serde_json::to_writer(&mut self.text, text)?)
    }
}

fn is_plain(value: &Object<'_>) -> bool {
    value.is_exact_instance_of::<PyInt>()
        || value.is_exact_instance_of::<PyFloat>()
        || plain_text(value).is_some()
}

/// Text that needs no escape to stay on its line.
fn plain_text<'a>(value: &'a Object<'_>) -> Option<&'a str> {
    let text = value.cast_exact::<PyString>().ok()?.to_str().ok()?;
    (!text.bytes().any(|byte| byte.is_ascii_control())).then_some(text)
}
