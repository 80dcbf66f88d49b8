//! A result as rows and columns, apart from how they are written.

mod csv;

/// What the rows of a result's [`Table`] stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rows {
    /// Each link, in the instance's order.
    Links,
    /// Each pair, in the instance's order.
    Pairs,
    /// Each path of each bundle.
    Routes,
    /// Each ranked set of failures, the worst first, or without a ranking the answer's own set. If all single
    /// failures were ranked, those that do no harm follow. Other answers have no such rows.
    Failures,
}

/// One entry of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// The column does not apply to this row.
    Empty,
    /// Names or words.
    Text(String),
    /// A quantity.
    Number(f64),
    /// A count or a position.
    Count(usize),
    /// Yes or no.
    Flag(bool),
}

/// Named columns, and rows with one cell for each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The name of each column.
    pub columns: Vec<String>,
    /// The cells of each row.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub(crate) fn of<const N: usize>(
        columns: [&str; N],
        rows: impl Iterator<Item = [Cell; N]>,
    ) -> Self {
        Self {
            columns: columns.map(String::from).into(),
            rows: rows.map(Vec::from).collect(),
        }
    }

    /// So many rows, and no column yet.
    pub(crate) fn with_rows(rows: usize) -> Self {
        Self {
            columns: Vec::new(),
            rows: vec![Vec::new(); rows],
        }
    }

    /// Adds a column with this cell for each row.
    pub(crate) fn add<T: Into<Cell>>(&mut self, name: &str, cell: impl Fn(usize) -> T) {
        self.columns.push(name.to_owned());
        for (place, row) in self.rows.iter_mut().enumerate() {
            row.push(cell(place).into());
        }
    }
}

macro_rules! cell_from {
    ($($kind:ident($content:ty)),*) => {$(
        impl From<$content> for Cell {
            fn from(content: $content) -> Self {
                Self::$kind(content.into())
            }
        }
    )*};
}

cell_from!(
    Text(String),
    Text(&str),
    Number(f64),
    Count(usize),
    Flag(bool)
);

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(content: Option<T>) -> Self {
        content.map_or(Self::Empty, T::into)
    }
}
