//! Walks through an XML file of any size, one element at a time. Entities of a DTD are never expanded.

use std::borrow::Cow;
use std::io::BufRead;
use std::ops::ControlFlow;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::limits::MAX_DEPTH;
use crate::{InputError, Source, parse_number};

pub enum Step<'a> {
    Open(Element<'a>),
    /// `text` is what stands between the last tag and this one. An empty element is closed too.
    Close {
        name: &'a str,
        text: &'a str,
    },
}

/// What is wrong at the present element. The walk adds the file and the line.
#[derive(Debug)]
pub struct Fault {
    pub problem: String,
    pub remedy: String,
}

impl From<String> for Fault {
    fn from(problem: String) -> Self {
        Self { problem, remedy: "Correct it, or export the file again".to_owned() }
    }
}

impl From<InputError> for Fault {
    fn from(error: InputError) -> Self {
        Self { problem: error.problem, remedy: error.remedy }
    }
}

/// Whether the walk goes on.
pub type Visited = Result<ControlFlow<()>, Fault>;
pub const GO_ON: Visited = Ok(ControlFlow::Continue(()));

#[derive(Clone, Copy)]
pub struct Element<'a>(&'a BytesStart<'a>);

/// An attribute that an element may or may not have.
pub struct Attribute<'a> {
    element: Element<'a>,
    key: &'static str,
    value: Option<Cow<'a, str>>,
}

impl<'a> Element<'a> {
    /// Without its namespace.
    #[inline]
    pub fn name(self) -> &'a str {
        self.0.local_name().into_inner()
    }

    /// Finds them all in one pass.
    #[inline]
    pub fn attributes<const N: usize>(self, keys: [&'static str; N]) -> Result<[Attribute<'a>; N], Fault> {
        let mut found = keys.map(|key| Attribute { element: self, key, value: None });
        let mut missing = N;
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| format!("an attribute is malformed ({error})"))?;
            // Byte by byte, because keys are too short to be worth a call to memcmp.
            let is_key = |key: &&str| key.len() == attribute.key.0.len() && key.bytes().eq(attribute.key.0.bytes());
            let Some(index) = keys.iter().position(is_key) else { continue };
            let value = if attribute.value.bytes().all(|byte| byte > b'&' || byte == b' ') {
                attribute.value
            } else {
                attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| {
                    format!("`{}` is malformed ({})", keys[index], InputError::excerpt(&error.to_string()))
                })?
            };
            missing -= usize::from(found[index].value.replace(value).is_none());
            if missing == 0 {
                break;
            }
        }
        Ok(found)
    }
}

impl Attribute<'_> {
    #[inline]
    pub fn get(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// Whether it is there and says yes.
    pub fn is_true(&self) -> bool {
        matches!(self.get(), Some("1" | "true" | "True" | "yes" | "on" | "x"))
    }

    #[inline]
    pub fn text(&self) -> Result<&str, Fault> {
        self.get().ok_or_else(|| format!("<{}> has no `{}`", self.element.name(), self.key).into())
    }

    #[inline]
    pub fn number(&self) -> Result<f64, Fault> {
        self.parsed("a number", parse_number)
    }

    /// `wanted` says what `parse` accepts.
    #[inline]
    pub fn parsed<T>(&self, wanted: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<T, Fault> {
        let text = self.text()?;
        parse(text).ok_or_else(|| format!("{}=\"{}\" is not {wanted}", self.key, InputError::excerpt(text)).into())
    }
}

/// Shows every element to `visit`, until that breaks off. A file that ends within an element is an error.
pub fn walk(source: Source, mut visit: impl FnMut(Step<'_>) -> Visited) -> Result<(), InputError> {
    let name = source.name.clone();
    let mut reader = Reader::from_reader(source.into_text());
    reader.config_mut().allow_dangling_amp = true;
    let (mut buffer, mut text, mut depth) = (Vec::new(), String::new(), 0);
    let mut is_after_tag = false;
    let error = loop {
        buffer.clear();
        let plain = reader.get_mut().fill_buf().map(|bytes| is_after_tag.then(|| plain_empty_element(bytes))?);
        let (event, length) = match plain {
            Ok(Some((element, length))) => (Ok(Event::Empty(element)), length),
            Ok(None) => (reader.read_event_into(&mut buffer), 0),
            Err(error) => (Err(error.into()), 0),
        };
        let visited = match event {
            Ok(Event::Start(_)) if depth == MAX_DEPTH => {
                let problem = format!("elements are nested more than {MAX_DEPTH} deep");
                break InputError::new(&name, problem, "Check that it is the right file, and that each one is closed");
            }
            Ok(Event::Start(element)) => {
                depth += 1;
                visit(Step::Open(Element(&element)))
            }
            Ok(Event::Empty(element)) => match visit(Step::Open(Element(&element))) {
                Ok(ControlFlow::Continue(())) => visit(Step::Close { name: Element(&element).name(), text: "" }),
                stop => stop,
            },
            Ok(Event::End(element)) => {
                depth -= 1;
                visit(Step::Close { name: element.local_name().into_inner(), text: &text })
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => break InputError::damaged(&name, "it ends before its last closing tag"),
            Ok(other) => {
                append(&mut text, &other);
                is_after_tag = false;
                continue;
            }
            Err(quick_xml::Error::Io(error)) => break InputError::unreadable(&name, &error),
            Err(error) => break InputError::damaged(&name, InputError::excerpt(&error.to_string())),
        };
        reader.get_mut().consume(length);
        match visited {
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => return Ok(()),
            Err(Fault { problem, remedy }) => break InputError::new(&name, problem, remedy),
        }
        text.clear();
        is_after_tag = true;
        reader.get_mut().start_record();
    };
    Err(error.at_line(reader.get_ref().line()))
}

/// The element that comes next and the bytes up to its end, if it is as plain as `<nd ref="1"/>`. Nearly all of a large
/// file is such elements, and this takes them in half the time of the full parser, which gets all others.
#[inline]
fn plain_empty_element(bytes: &[u8]) -> Option<(BytesStart<'_>, usize)> {
    let start = bytes.iter().position(|byte| !byte.is_ascii_whitespace())?;
    let end = start + memchr::memchr(b'>', &bytes[start..])?;
    let [b'<', content @ .., b'/'] = &bytes[start..end] else { return None };
    let (quotes, apostrophes) = content.iter().fold((0_u8, false), |(quotes, apostrophes), &byte| {
        (quotes ^ u8::from(byte == b'"'), apostrophes | (byte == b'\''))
    });
    let name_length = content.iter().position(|byte| !byte.is_ascii_alphabetic())?;
    let is_plain = quotes == 0 && !apostrophes && name_length > 0 && content[name_length] == b' ';
    Some((BytesStart::from_content(str::from_utf8(content).ok().filter(|_| is_plain)?, name_length), end + 1))
}

#[inline]
fn append(text: &mut String, event: &Event<'_>) {
    match event {
        Event::Text(part) => text.push_str(part),
        Event::CData(part) => text.push_str(part),
        Event::GeneralRef(reference) => {
            text.extend(reference.resolve_char_ref().ok().flatten());
            text.extend(resolve_predefined_entity(reference));
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(xml: &str) -> Result<Vec<String>, InputError> {
        let mut texts = Vec::new();
        walk(Source::from_bytes("file", xml)?, |step| {
            match step {
                Step::Open(element) => texts.extend(element.attributes(["v"])?[0].get().map(str::to_owned)),
                Step::Close { text, .. } => texts.extend(Some(text.to_owned()).filter(|text| !text.is_empty())),
            }
            GO_ON
        })?;
        Ok(texts)
    }

    #[test]
    fn escapes_are_resolved_in_attributes_and_text() {
        assert_eq!(texts("<a v='1&lt;2'><b>x&amp;&#228;<![CDATA[<]]></b></a>").unwrap(), ["1<2", "x&ä<"]);
    }

    #[test]
    fn plain_elements_read_as_the_full_parser_reads_them() {
        let elements = [
            r#"<b v="1"/>"#,
            r#"<b w="/>" v="2" />"#,
            r#"<b w='"' v="/>"/>"#,
            r#"<b v="&lt;ä"/>"#,
            "<b/>",
            r#"<!-- <b v="3"/> -->"#,
        ];
        let xml = |between: &str| format!("<a>{between}{}</a>", elements.repeat(3000).join(between));
        let found = texts(&xml("")).unwrap();
        // Only an element right after a tag takes the short way.
        assert!(found == texts(&xml("<!---->")).unwrap() && found == ["1", "2", "/>", "<ä"].repeat(3000));
    }

    #[test]
    fn entity_bomb_deep_nesting_and_early_end_are_errors_with_a_line() {
        let bomb = "<!DOCTYPE a [<!ENTITY x 'xx'><!ENTITY y '&x;&x;'>]>\n<a v='&y;'/>";
        assert_eq!(texts(bomb).unwrap_err().line, Some(2));
        assert!(texts(&"<a>".repeat(100)).unwrap_err().problem.contains("nested"));
        assert!(texts("<a>\n<b/>").unwrap_err().problem.contains("cut short"));
    }
}
