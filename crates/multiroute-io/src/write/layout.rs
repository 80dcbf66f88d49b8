//! JSON that is compact yet reads and compares well: one member, edge or bundle to a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// How many numbers of a list share a line, so that short ones fill about the width of an editor.
const NUMBERS_PER_LINE: usize = 16;

pub(crate) fn to_text(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let mut serializer = Serializer::with_formatter(&mut bytes, Lines::default());
    let written = value.serialize(&mut serializer);
    written.expect("the documents have string keys, and memory takes any write");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// An open object or list.
#[derive(Default)]
struct Level {
    is_list: bool,
    /// It lies inside a list, and so on one line.
    inline: bool,
    items: usize,
    /// Some item has a line of its own, so the closing bracket gets one too.
    broken: bool,
}

#[derive(Default)]
struct Lines {
    open: Vec<Level>,
    /// An item of a list comes next, and what separates it depends on its kind.
    pending: bool,
}

impl Lines {
    fn new_line<W: ?Sized + Write>(&self, writer: &mut W) -> io::Result<()> {
        write!(writer, "\n{:1$}", "", 2 * self.open.len())
    }

    /// Writes what stands before an item. Numbers share lines, and other items do not.
    fn separate<W: ?Sized + Write>(&mut self, writer: &mut W, is_number: bool) -> io::Result<()> {
        let Some(level) = self.open.last_mut() else {
            return Ok(());
        };
        let index = level.items;
        level.items += 1;
        if index > 0 {
            writer.write_all(b",")?;
        }
        let line_is_full = index > 0 && index.is_multiple_of(NUMBERS_PER_LINE);
        if !level.inline && (!is_number || line_is_full) {
            level.broken |= !is_number;
            self.new_line(writer)
        } else {
            writer.write_all(if index > 0 { b" " } else { b"" })
        }
    }

    fn before_value<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        is_number: bool,
    ) -> io::Result<()> {
        if std::mem::take(&mut self.pending) {
            self.separate(writer, is_number)?;
        }
        Ok(())
    }

    fn begin<W: ?Sized + Write>(&mut self, writer: &mut W, is_list: bool) -> io::Result<()> {
        self.before_value(writer, false)?;
        let inline = self
            .open
            .last()
            .is_some_and(|outer| outer.inline || outer.is_list);
        self.open.push(Level {
            is_list,
            inline,
            ..Level::default()
        });
        writer.write_all(if is_list { b"[" } else { b"{" })
    }

    fn end<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.open.pop().is_some_and(|level| level.broken) {
            self.new_line(writer)?;
        }
        writer.write_all(bracket)
    }
}

/// Writes each kind of scalar as serde_json does, after its separator.
macro_rules! scalars {
    ($($method:ident($($value:ident: $kind:ty)?)),*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, writer: &mut W $(, $value: $kind)?) -> io::Result<()> {
            self.before_value(writer, true)?;
            serde_json::ser::CompactFormatter.$method(writer $(, $value)?)
        }
    )*};
}

impl Formatter for Lines {
    scalars!(
        write_null(), write_bool(value: bool), write_f32(value: f32), write_f64(value: f64),
        write_i8(value: i8), write_i16(value: i16), write_i32(value: i32), write_i64(value: i64),
        write_i128(value: i128), write_u8(value: u8), write_u16(value: u16), write_u32(value: u32),
        write_u64(value: u64), write_u128(value: u128)
    );

    fn begin_string<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.before_value(writer, false)?;
        writer.write_all(b"\"")
    }

    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.begin(writer, true)
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.end(writer, b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, _: &mut W, _: bool) -> io::Result<()> {
        self.pending = true;
        Ok(())
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.begin(writer, false)
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.end(writer, b"}")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, writer: &mut W, _: bool) -> io::Result<()> {
        self.separate(writer, false)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }
}
