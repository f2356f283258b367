//! A drawing, written as SVG. All text enters through [`Svg::text`], which escapes it.

use std::fmt::{self, Write};
use std::io;

use resvg::{tiny_skia, usvg};

use crate::fonts;
use crate::palette::{INK, Rgb, css};

/// Of the text and the figures of a report, in CSS pixels.
pub(crate) const WIDTH: f64 = 880.0;

/// Holds a line to its width in a viewer that has another font.
const FITTED: &str = r#"lengthAdjust="spacingAndGlyphs" textLength"#;

#[derive(Clone, Default)]
pub struct Svg {
    pub width: f64,
    pub height: f64,
    body: String,
}

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: Rgb,
    pub is_bold: bool,
    /// The share of a line that lies before its anchor: 0, 0.5 or 1.
    pub align: f64,
}

impl Font {
    pub const fn new(size: f64) -> Self {
        Self { size, colour: INK, is_bold: false, align: 0.0 }
    }

    pub const fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }

    pub const fn coloured(self, colour: Rgb) -> Self {
        Self { colour, ..self }
    }

    pub const fn aligned(self, align: f64) -> Self {
        Self { align, ..self }
    }

    pub fn width(self, line: &str) -> f64 {
        self.size * fonts::runs(line, self.is_bold).iter().map(|run| run.width).sum::<f64>()
    }

    /// Breaks at spaces, and inside a word only if that is too long for a line.
    pub(crate) fn wrap(self, text: &str, width: f64) -> Vec<String> {
        let (mut lines, mut used) = (vec![String::new()], 0.0);
        for word in text.split_inclusive([' ', '\n']) {
            let is_too_long = self.width(word.trim_end()) > width;
            for piece in word.split_inclusive(|_| is_too_long) {
                if used > 0.0 && used + self.width(piece.trim_end()) > width {
                    lines.push(String::new());
                    used = 0.0;
                }
                lines.last_mut().into_iter().for_each(|line| line.push_str(piece));
                used += self.width(piece);
            }
        }
        lines.into_iter().map(|line| line.trim_end().to_owned()).collect()
    }
}

/// For HTML too. What XML may not hold becomes a space.
pub(crate) fn escape(text: &str) -> String {
    let text = text.replace(
        |letter: char| letter.is_control() && letter != '\n' || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    );
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, body: String::new() }
    }

    /// Markup that holds nothing of the user's.
    pub fn add(&mut self, markup: fmt::Arguments<'_>) {
        let _ = self.body.write_fmt(markup);
    }

    pub fn rect(&mut self, [x, y, width, height]: [f64; 4], colour: Rgb) {
        self.add(format_args!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{}"/>"#,
            css(colour)
        ));
    }

    pub(crate) fn stroke(&mut self, path: &str, colour: Rgb, width: f64, is_dashed: bool) {
        let style = if is_dashed {
            format!(r#"stroke-dasharray="{:.1} {:.1}""#, 2.6 * width, 1.6 * width)
        } else {
            r#"stroke-linejoin="round""#.to_owned()
        };
        self.add(format_args!(
            r#"<path d="{path}" fill="none" stroke="{}" stroke-width="{width:.1}" {style}/>"#,
            css(colour)
        ));
    }

    /// One line, with its baseline at `y`. Each script is set by itself, in a font that has it.
    pub fn text(&mut self, [x, y]: [f64; 2], line: &str, font: Font) {
        // The built-in font would set a backtick as an accent on the next letter.
        let line = line.replace(char::is_control, " ").replace('`', "‘");
        let runs = fonts::runs(&line, font.is_bold);
        let mut left = x - font.align * font.size * runs.iter().map(|run| run.width).sum::<f64>();
        for run in &runs {
            let family = run.family.map(|family| format!(r#" font-family="'{}'""#, escape(family))).unwrap_or_default();
            let (width, weight) = (font.size * run.width, if font.is_bold { r#" font-weight="bold""# } else { "" });
            self.add(format_args!(
                r#"<text xml:space="preserve" x="{left:.1}" y="{y:.1}" font-size="{:.1}" fill="{}"{weight}{family} {FITTED}="{width:.1}">{}</text>"#,
                font.size,
                css(font.colour),
                escape(run.text)
            ));
            left += width;
        }
    }

    pub fn place(&mut self, other: &Self, [x, y]: [f64; 2], scale: f64) {
        self.add(format_args!(r#"<g transform="translate({x:.1} {y:.1}) scale({scale})">{}</g>"#, other.body));
    }

    pub(crate) fn place_turned(&mut self, other: &Self, [x, y]: [f64; 2], degrees: f64) {
        self.add(format_args!(r#"<g transform="translate({x:.1} {y:.1}) rotate({degrees:.1})">{}</g>"#, other.body));
    }

    /// As [`Self::place`], without whatever sticks out of it.
    pub fn place_cut(&mut self, other: &Self, [x, y]: [f64; 2]) {
        self.add(format_args!(
            r#"<svg x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}">{}</svg>"#,
            other.width, other.height, other.body
        ));
    }

    /// Makes it longer by another drawing.
    pub(crate) fn stack(&mut self, other: &Self) {
        self.place(other, [0.0, self.height], 1.0);
        self.height += other.height;
    }

    /// For an HTML page. `label` is for those who cannot see it.
    pub(crate) fn inline(&self, label: &str) -> String {
        format!(
            r#"<svg viewBox="0 0 {} {:.0}" role="img" aria-label="{}">{}</svg>"#,
            self.width,
            self.height.ceil(),
            escape(label),
            self.body
        )
    }

    pub(crate) fn file(&self) -> String {
        let (width, height) = (self.width.ceil(), self.height.ceil());
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="'{}', sans-serif">{}</svg>"#,
            fonts::FAMILY,
            self.body
        )
    }

    pub(crate) fn tree(&self) -> io::Result<usvg::Tree> {
        // Here the fonts are the measured ones, and a line that is not stretched stays one piece of text in a PDF.
        usvg::Tree::from_str(
            &self.file().replace(FITTED, "data-width"),
            &usvg::Options { fontdb: fonts::database(), ..Default::default() },
        )
        .map_err(io::Error::other)
    }

    pub(crate) fn png(&self, scale: f32) -> io::Result<Vec<u8>> {
        let [width, height] = [self.width, self.height].map(|side| (side.ceil() as f32 * scale) as u32);
        let mut pixels =
            tiny_skia::Pixmap::new(width, height).ok_or_else(|| io::Error::other("the picture has no size"))?;
        resvg::render(&self.tree()?, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
        pixels.encode_png().map_err(io::Error::other)
    }

    /// A warning if no font has some of its letters.
    pub(crate) fn lacking_letters(&self) -> Option<String> {
        let letter = self.body.chars().find(|&letter| !letter.is_ascii() && !fonts::can_draw(letter))?;
        Some(format!(
            "No font on this computer has letters such as {letter}, so they are drawn as boxes. Install one, such as Noto, and export again."
        ))
    }
}

/// Symbols with their labels, in as many rows as it takes.
pub(crate) struct Legend {
    svg: Svg,
    left: f64,
}

impl Legend {
    const ROW: f64 = 22.0;

    pub(crate) fn new(width: f64) -> Self {
        Self { svg: Svg::new(width, Self::ROW), left: 0.0 }
    }

    /// `symbol` is given its left end and its middle height.
    pub(crate) fn add(&mut self, label: &str, symbol_width: f64, symbol: impl FnOnce(&mut Svg, [f64; 2])) {
        let (font, indent) =
            (Font { is_bold: symbol_width == 0.0, ..Font::new(13.5) }, symbol_width + symbol_width.min(6.0));
        if self.left > 0.0 && self.left + indent + font.width(label) > self.svg.width {
            (self.left, self.svg.height) = (0.0, self.svg.height + Self::ROW);
        }
        let middle = self.svg.height - Self::ROW / 2.0;
        symbol(&mut self.svg, [self.left, middle]);
        self.svg.text([self.left + indent, middle + 4.5], label, font);
        self.left += indent + font.width(label) + 20.0;
    }

    /// With the figure that it explains under it.
    pub(crate) fn over(mut self, figure: &Svg) -> Svg {
        self.svg.height += 6.0;
        self.svg.stack(figure);
        self.svg
    }
}
