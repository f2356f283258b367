//! Binds drawn pages into a PDF. Its text stays text.

use std::collections::HashMap;
use std::io;

use pdf_writer::{Content, Name, Pdf, Rect, Ref, TextStr};

use crate::svg::Svg;

/// In points.
const A4: [f32; 2] = [595.28, 841.89];
const DRAWING: Name<'static> = Name(b"Drawing");

pub(crate) fn bind(title: &str, pages: &[Svg]) -> io::Result<Vec<u8>> {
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
    pdf.catalog(catalog).pages(tree);
    pdf.document_info(info).title(TextStr(title)).producer(TextStr(concat!("Streetlink ", env!("CARGO_PKG_VERSION"))));
    Ok(pdf.finish())
}
