//! XML within limits, and elements that know their lines. Prefixes of namespaces play no part.

use blowup_poly::ParseErrorKind;
use roxmltree::{Node, ParsingOptions};

use crate::error::{ModelError, ModelErrorKind, Place, limit};
use crate::format::MAX_SBML_BYTES;

/// The parser recurses once for each level.
const MAX_DEPTH: usize = 400;
/// It compares each two attributes of a tag.
const MAX_ATTRIBUTES: usize = 200;
/// It copies every namespace in scope for an element that declares one.
const MAX_NAMESPACES: usize = 400;
const MAX_NODES: u32 = 4_000_000;

/// Stretches that hold no tags, by their first and last characters.
const VERBATIM: [[&str; 2]; 3] = [["<!--", "-->"], ["<![CDATA[", "]]>"], ["<?", "?>"]];

pub(super) struct Document<'a> {
    tree: roxmltree::Document<'a>,
    /// Where each line after the first starts, counted from the first `<`.
    line_starts: Vec<usize>,
}

impl<'a> Document<'a> {
    pub(super) fn parse(source: &'a str) -> Result<Self, ModelError> {
        if source.len() > MAX_SBML_BYTES {
            let kind = limit("bytes in an SBML file", MAX_SBML_BYTES);
            return Err(ModelError::new(kind, None));
        }

        let start = source.find('<').unwrap_or(0);
        let text = &source[start..];
        check_limits(text).map_err(|kind| ModelError::new(kind, None))?;

        let options = ParsingOptions {
            nodes_limit: MAX_NODES,
            ..ParsingOptions::default()
        };
        let tree = roxmltree::Document::parse_with_options(text, options).map_err(malformed)?;

        let ends_line =
            |&(at, end): &(usize, &str)| end == "\n" || !source[at..].starts_with("\r\n");
        let ends = source.match_indices(['\n', '\r']).filter(ends_line);
        let line_starts = ends.map(|(at, _)| (at + 1).saturating_sub(start)).collect();
        Ok(Self { tree, line_starts })
    }

    pub(super) fn root(&self) -> Element<'_> {
        Element {
            node: self.tree.root_element(),
            line_starts: &self.line_starts,
        }
    }
}

fn malformed(error: roxmltree::Error) -> ModelError {
    let wording = match error {
        roxmltree::Error::NodesLimitReached => {
            return ModelError::new(limit("nodes of XML", MAX_NODES as usize), None);
        }
        roxmltree::Error::DtdDetected => "the XML has a DOCTYPE, which SBML does not allow".into(),
        _ => format!("the file is not well-formed XML: {error}"),
    };
    ModelError::new(ParseErrorKind::Expected("well-formed XML"), None).worded(wording)
}

/// Passes over the tags before they are parsed. What is malformed is left to the parser.
fn check_limits(text: &str) -> Result<(), ModelErrorKind> {
    let mut namespaces_in_scope: Vec<usize> = Vec::new();
    let mut rest = text;

    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        if let Some([open, close]) = VERBATIM.iter().find(|[open, _]| rest.starts_with(open)) {
            rest = rest[open.len()..]
                .split_once(close)
                .map_or("", |(_, after)| after);
            continue;
        }

        let tag = leading_tag(rest)?;
        rest = &rest[tag.len()..];
        if tag.starts_with("</") {
            namespaces_in_scope.pop();
            continue;
        }

        let inherited = namespaces_in_scope.last().copied().unwrap_or(0);
        let namespaces = inherited + tag.matches("xmlns:").count();
        if namespaces > MAX_NAMESPACES {
            return Err(limit("XML namespaces", MAX_NAMESPACES));
        }
        if namespaces_in_scope.len() == MAX_DEPTH {
            return Err(limit("levels of nested XML", MAX_DEPTH));
        }
        if !tag.ends_with("/>") {
            namespaces_in_scope.push(namespaces);
        }
    }
    Ok(())
}

/// The text up to the first `>` outside quotes.
fn leading_tag(text: &str) -> Result<&str, ModelErrorKind> {
    let mut quote = None;
    let mut attributes = 0;

    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return Ok(&text[..=at]),
            (None, b'"' | b'\'') if attributes == MAX_ATTRIBUTES => {
                return Err(limit("attributes of an XML element", MAX_ATTRIBUTES));
            }
            (None, b'"' | b'\'') => {
                quote = Some(byte);
                attributes += 1;
            }
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    Ok(text)
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    node: Node<'a, 'a>,
    line_starts: &'a [usize],
}

impl<'a> Element<'a> {
    pub(super) fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    fn namespace(self) -> Option<&'a str> {
        self.node.tag_name().namespace()
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let elements = self.node.children().filter(Node::is_element);
        elements.map(move |node| Self { node, ..self })
    }

    /// The first child with this name that belongs to no package. MathML has a namespace of its own.
    pub(super) fn child(self, name: &str) -> Option<Self> {
        let belongs = |child: &Self| name == "math" || child.namespace() == self.namespace();
        self.children()
            .find(|child| child.name() == name && belongs(child))
    }

    /// The items of a list such as `listOfSpecies`.
    pub(super) fn list(self, name: &str) -> Vec<Self> {
        let is_list = |child: &Self| child.name() == name && child.namespace() == self.namespace();
        let is_item = |item: &Self| {
            item.namespace() == self.namespace() && !["notes", "annotation"].contains(&item.name())
        };
        let items = self.children().filter(is_list).flat_map(Self::children);
        items.filter(is_item).collect()
    }

    /// An attribute that belongs to no package.
    pub(super) fn attribute(self, name: &str) -> Option<&'a str> {
        let mut attributes = self.node.attributes();
        let found = attributes.find(|attribute| {
            let namespace = attribute.namespace();
            attribute.name() == name && (namespace.is_none() || namespace == self.namespace())
        });
        found.map(|attribute| attribute.value().trim())
    }

    pub(super) fn required(self, name: &str) -> Result<&'a str, ModelError> {
        self.attribute(name)
            .ok_or_else(|| self.invalid(format!("this element lacks its `{name}`")))
    }

    /// An attribute that is false unless it is given.
    pub(super) fn flag(self, name: &str) -> Result<bool, ModelError> {
        match self.attribute(name) {
            Some("true" | "1") => Ok(true),
            Some("false" | "0") | None => Ok(false),
            Some(_) => Err(self.invalid(format!("`{name}` must be `true` or `false`"))),
        }
    }

    /// The namespace of a package that this element marks as required.
    pub(super) fn required_package(self) -> Option<&'a str> {
        let mut attributes = self.node.attributes();
        let is_true = |value: &str| matches!(value.trim(), "true" | "1");
        let found = attributes.find(|a| a.name() == "required" && is_true(a.value()));
        found?.namespace()
    }

    /// Its text, in the pieces that child elements such as `<sep/>` cut it into.
    pub(super) fn texts(self) -> Vec<String> {
        let mut texts = Vec::new();
        let mut current = String::new();
        for child in self.node.children() {
            if child.is_element() {
                texts.push(std::mem::take(&mut current).trim().to_owned());
            } else if child.is_text() {
                current += child.text().unwrap_or_default();
            }
        }
        texts.push(current.trim().to_owned());
        texts
    }

    pub(super) fn line(self) -> usize {
        let start = self.node.range().start;
        1 + self.line_starts.partition_point(|&line| line <= start)
    }

    /// Its line, with a short form of its tag. The line itself may be the whole file.
    pub(super) fn place(self) -> Place {
        let mut text = format!("<{}", self.name());
        for key in ["id", "variable", "symbol", "species"] {
            if let Some(value) = self.attribute(key) {
                text += &format!(" {key}=\"{value}\"");
            }
        }
        text.push('>');

        let span = 0..text.len();
        Place::new(Some(self.line()), text.into(), span)
    }

    /// The fault of breaking a rule of SBML.
    pub(super) fn invalid(self, wording: impl Into<String>) -> ModelError {
        self.place().expected("valid SBML").worded(wording.into())
    }

    pub(super) fn unsupported(self, why: &'static str) -> ModelError {
        self.place().error(ModelErrorKind::Unsupported(why))
    }
}
