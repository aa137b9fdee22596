//! Lines of input, however they were saved: UTF-8 or UTF-16, with or without a byte-order mark,
//! with any line ending, blank lines and `#` comments.

use anyhow::{Context, Result, bail};
use std::fmt;
use std::io::{self, ErrorKind, Read};

/// The most code units in a line, not counting its comment.
pub const MAX_LINE: usize = 1 << 20;

/// Where an item came from, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Among the expressions or values on the command line.
    Argument(u64),
    /// In standard input.
    Line(u64),
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(number) => write!(f, "argument {number}"),
            Self::Line(number) => write!(f, "line {number}"),
        }
    }
}

/// What answers the items of the input.
pub trait Sink {
    /// Takes an item, whose answer may wait.
    fn item(&mut self, origin: Origin, text: &str) -> Result<()>;
    /// Delivers every answer that is due. Called before each wait for input, and at the end.
    fn flush(&mut self) -> Result<()>;
}

/// Feeds `sink` the arguments, or standard input if there are none.
pub(crate) fn feed(arguments: &[String], sink: &mut dyn Sink) -> Result<()> {
    if arguments.is_empty() {
        return read_lines(io::stdin().lock(), sink);
    }
    let outcome = (1..)
        .zip(arguments)
        .try_for_each(|(number, text)| sink.item(Origin::Argument(number), text));
    sink.flush().and(outcome)
}

/// Feeds `sink` each line that has content, in constant memory, up to the first error.
pub fn read_lines(mut reader: impl Read, sink: &mut dyn Sink) -> Result<()> {
    let (mut buffer, mut decoder) = (vec![0; 1 << 18], Decoder::default());
    loop {
        let count = match reader.read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            count => count.context("cannot read standard input")?,
        };
        let outcome = match count {
            0 => decoder.finish(sink),
            _ => (buffer[..count].iter()).try_for_each(|&byte| decoder.push(byte, sink)),
        };
        // An answer that has waited may fail, and its line is the earlier one.
        sink.flush().and(outcome)?;
        if count == 0 {
            return Ok(());
        }
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// Valid input starts with a mark or with ASCII, which in UTF-16 has a zero byte.
    fn detect(start: [u8; 2]) -> Self {
        match start {
            [0xff, 0xfe] | [_, 0] => Self::Utf16(u16::from_le_bytes),
            [0xfe, 0xff] | [0, _] => Self::Utf16(u16::from_be_bytes),
            _ => Self::Utf8,
        }
    }
}

/// Splits bytes into lines of code units.
#[derive(Default)]
struct Decoder {
    encoding: Option<Encoding>,
    /// The first byte of the input, or of a UTF-16 unit.
    held: Option<u8>,
    /// The line so far, without its comment. In UTF-8 each unit is a byte.
    line: Vec<u16>,
    finished_lines: u64,
    in_comment: bool,
    after_return: bool,
}

impl Decoder {
    fn origin(&self) -> Origin {
        Origin::Line(self.finished_lines + 1)
    }

    fn push(&mut self, byte: u8, sink: &mut dyn Sink) -> Result<()> {
        match (self.encoding, self.held.take()) {
            (Some(Encoding::Utf8), _) => self.unit(byte.into(), sink),
            (Some(Encoding::Utf16(join)), Some(first)) => self.unit(join([first, byte]), sink),
            (None, Some(first)) => {
                self.encoding = Some(Encoding::detect([first, byte]));
                self.push(first, sink)?;
                self.push(byte, sink)
            }
            (_, None) => {
                self.held = Some(byte);
                Ok(())
            }
        }
    }

    fn unit(&mut self, unit: u16, sink: &mut dyn Sink) -> Result<()> {
        let after_return = std::mem::replace(&mut self.after_return, unit == u16::from(b'\r'));
        match u8::try_from(unit) {
            Ok(b'\n') if after_return => {}
            Ok(b'\n' | b'\r') => self.end_line(sink)?,
            Ok(0) => bail!("{}: {NOT_TEXT}", self.origin()),
            Ok(b'#') => self.in_comment = true,
            // A comment may be in any code page, and of any length.
            _ if self.in_comment => {}
            _ if self.line.len() == MAX_LINE => {
                bail!(
                    "{}: longer than the limit of {MAX_LINE} characters",
                    self.origin()
                )
            }
            _ => self.line.push(unit),
        }
        Ok(())
    }

    fn end_line(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let origin = self.origin();
        let text = match self.encoding {
            Some(Encoding::Utf16(_)) => String::from_utf16(&self.line).ok(),
            _ => String::from_utf8(self.line.iter().map(|&unit| unit as u8).collect()).ok(),
        };
        let text = text.with_context(|| format!("{origin}: {NOT_TEXT}"))?;
        self.line.clear();
        self.in_comment = false;
        self.finished_lines += 1;
        // Joined files have marks in the middle.
        match text.trim_start_matches('\u{feff}').trim_end() {
            "" => Ok(()),
            text => sink.item(origin, text),
        }
    }

    fn finish(&mut self, sink: &mut dyn Sink) -> Result<()> {
        match (self.encoding, self.held.take()) {
            (None, Some(only)) => self.unit(only.into(), sink)?,
            (_, Some(_)) => bail!(
                "{}: the input ends inside a UTF-16 character",
                self.origin()
            ),
            (_, None) => {}
        }
        self.end_line(sink)
    }
}

const NOT_TEXT: &str = "the input is not UTF-8 or UTF-16 text";
