//! Binds drawn pages into a PDF. Its text stays text.

use std::collections::HashMap;
use std::io;

use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str, TextStr};

use crate::document::{Block, Document};
use crate::svg::Svg;

/// In points.
const A4: [f32; 2] = [595.28, 841.89];
const DRAWING: Name<'static> = Name(b"Drawing");

pub(crate) fn bind(document: &Document, pages: &[Svg]) -> io::Result<Vec<u8>> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, info, stream] = [(); 4].map(|()| next.bump());
    let mut content = Content::new();
    content.transform([A4[0], 0.0, 0.0, A4[1], 0.0, 0.0]).x_object(DRAWING);
    pdf.stream(stream, &content.finish());
    let mut kids = Vec::new();
    for page in pages {
        let (chunk, drawing) = svg2pdf::to_chunk(&page.tree()?, svg2pdf::ConversionOptions::default())
            .map_err(|error| io::Error::other(error.to_string()))?;
        let mut ids = HashMap::new();
        pdf.extend(&chunk.renumber(|old| *ids.entry(old).or_insert_with(|| next.bump())));
        let id = next.bump();
        let mut page = pdf.page(id);
        page.media_box(Rect::new(0.0, 0.0, A4[0], A4[1])).parent(tree).contents(stream);
        page.resources().x_objects().pairs(ids.get(&drawing).map(|drawing| (DRAWING, *drawing)));
        kids.push(id);
    }
    pdf.pages(tree).count(kids.len() as i32).kids(kids);
    let mut attached = Vec::new();
    for block in &document.blocks {
        if let Block::Attachment(name, text) = block {
            let [content, file] = [(); 2].map(|()| next.bump());
            pdf.embedded_file(content, text.as_bytes()).subtype(Name(b"text/plain"));
            pdf.file_spec(file).path(Str(name.as_bytes())).unic_file(TextStr(name)).embedded_file(content);
            attached.push((name, file));
        }
    }
    let mut root = pdf.catalog(catalog);
    root.pages(tree);
    if !attached.is_empty() {
        let mut names = root.names();
        let mut files = names.embedded_files();
        let mut entries = files.names();
        attached.into_iter().for_each(|(name, file)| _ = entries.insert(Str(name.as_bytes()), file));
    }
    drop(root);
    pdf.document_info(info)
        .title(TextStr(&document.title))
        .producer(TextStr(concat!("Streetlink ", env!("CARGO_PKG_VERSION"))));
    Ok(pdf.finish())
}
