//! Lays a report out on pages with the proportions of A4.

use crate::alternatives::RECOMMENDED;
use crate::document::{Block, Document, KICKER};
use crate::palette::{INK, MUTED, RULE, Rgb};
use crate::svg::{Font, Svg, WIDTH};
use crate::tables::{Row, Table};

const PAGE: [f64; 2] = [1050.0, 1485.0];
const MARGIN: f64 = (PAGE[0] - WIDTH) / 2.0;
const ROOM: f64 = PAGE[1] - 2.0 * MARGIN - 10.0;
/// A map may shrink to this to fill a page, which saves leaving half of it empty.
const LEAST_SCALE: f64 = 0.72;
const ACCENT: Rgb = [16, 78, 150];
const BODY: Font = Font::new(16.5);
const NOTE: Font = Font::new(15.0).coloured(MUTED);
const CELL: Font = Font::new(15.5);
const CELL_GAP: f64 = 20.0;
const TINT: Rgb = [241, 245, 250];
const LEAST_CELL: f64 = 56.0;
const WIDEST_CELL: f64 = 300.0;
const NARROWEST_LABEL: f64 = 150.0;

/// A piece that is never broken.
#[derive(Clone, Default)]
struct Strip {
    svg: Svg,
    gap_before: f64,
    /// Whether it has to be on the page of the next.
    leads: bool,
    may_shrink: bool,
    starts_page: bool,
    /// For a row, the head of its table, which a new page repeats.
    head: Option<Svg>,
}

fn title(title: &str) -> Vec<Strip> {
    [
        lines(&KICKER.to_uppercase(), Font::new(14.0).bold().coloured(ACCENT), 0.0),
        lines(title, Font::new(34.0).bold(), 0.0),
    ]
    .concat()
}

/// The height that is left on the first page.
pub(crate) fn room_left(name: &str, blocks: &[&Block]) -> f64 {
    ROOM - title(name)
        .into_iter()
        .chain(blocks.iter().copied().flat_map(strips_of))
        .map(|strip| strip.gap_before + strip.svg.height)
        .sum::<f64>()
}

pub(crate) fn of(document: &Document) -> Vec<Svg> {
    let mut strips = title(&document.title);
    for (index, block) in document.blocks.iter().enumerate() {
        let mut new = strips_of(block);
        let follows_heading = index > 0 && matches!(document.blocks[index - 1], Block::Heading(_));
        let introduces = matches!((block, document.blocks.get(index + 1)), (Block::Note(_), Some(Block::Table(_))))
            || matches!((block, document.blocks.get(index + 1)), (Block::Note(text), Some(Block::Figure(_, svg))) if svg.height > ROOM / 2.0 || text.ends_with(':'));
        let is_last = matches!(document.blocks.get(index + 1), None | Some(Block::Heading(_) | Block::PageBreak));
        if matches!(block, Block::Note(_)) && (follows_heading || introduces) && !is_last {
            new.iter_mut().for_each(|strip| strip.leads = true);
        }
        strips.extend(new);
    }
    let columns = fill(&strips);
    let page = |(column, number): (&Svg, usize)| {
        let (mut page, font) = (Svg::new(PAGE[0], PAGE[1]), Font::new(13.0).coloured(MUTED));
        page.place(column, [MARGIN; 2], 1.0);
        page.text([MARGIN, PAGE[1] - 55.0], &document.footer, font);
        page.text([MARGIN + WIDTH, PAGE[1] - 55.0], &format!("{number} of {}", columns.len()), font.aligned(1.0));
        page
    };
    columns.iter().zip(1..).map(page).collect()
}

fn fill(strips: &[Strip]) -> Vec<Svg> {
    let (mut full, mut column) = (Vec::new(), Svg::new(WIDTH, 0.0));
    for group in strips.chunk_by(|strip, _| strip.leads) {
        let least =
            |strip: &Strip| strip.gap_before + strip.svg.height * if strip.may_shrink { LEAST_SCALE } else { 1.0 };
        let mut needed = group.iter().map(least).sum::<f64>();
        for strip in group {
            if column.height > 0.0
                && (strip.starts_page || column.height + if needed > ROOM { least(strip) } else { needed } > ROOM)
            {
                full.push(std::mem::replace(&mut column, Svg::new(WIDTH, 0.0)));
                strip.head.iter().for_each(|head| column.stack(head));
            }
            column.height += if column.height > 0.0 { strip.gap_before } else { 0.0 };
            let scale = ((ROOM - column.height) / strip.svg.height).min(1.0);
            column.place(&strip.svg, [WIDTH * (1.0 - scale) / 2.0, column.height], scale);
            column.height += scale * strip.svg.height;
            needed -= least(strip);
        }
    }
    full.into_iter().chain([column]).collect()
}

fn line_height(font: Font) -> f64 {
    (1.45 * font.size).round()
}

/// `indent` is left free on both sides.
fn lines(text: &str, font: Font, indent: f64) -> Vec<Strip> {
    let line = |text: String| {
        let mut svg = Svg::new(WIDTH, line_height(font));
        svg.text([indent, 1.08 * font.size], &text, font);
        Strip { svg, ..Strip::default() }
    };
    font.wrap(text, WIDTH - 2.0 * indent).into_iter().map(line).collect()
}

fn after_gap(gap: f64, mut strips: Vec<Strip>) -> Vec<Strip> {
    strips.iter_mut().take(1).for_each(|strip| strip.gap_before = gap);
    strips
}

fn unbroken(mut strips: Vec<Strip>) -> Vec<Strip> {
    strips.iter_mut().rev().skip(1).for_each(|strip| strip.leads = true);
    strips
}

fn space(height: f64) -> Strip {
    Strip { svg: Svg::new(WIDTH, height), leads: true, ..Strip::default() }
}

/// On a tint, with a bar at its left. Each is drawn a little over the one before, so that no seam shows.
fn boxed(strips: impl Iterator<Item = Strip>, [tint, bar]: [Rgb; 2]) -> Vec<Strip> {
    let tinted = |strip: Strip| {
        let mut svg = Svg::new(WIDTH, strip.svg.height);
        svg.rect([0.0, -0.8, WIDTH, svg.height + 0.8], tint);
        svg.rect([0.0, -0.8, 4.0, svg.height + 0.8], bar);
        svg.place(&strip.svg, [0.0; 2], 1.0);
        Strip { svg, ..strip }
    };
    // The margin under the last line never starts a page alone.
    let mut strips: Vec<Strip> = strips.collect();
    strips.last_mut().into_iter().for_each(|last| last.leads = true);
    after_gap(
        16.0,
        [space(8.0)].into_iter().chain(strips).chain([Strip { leads: false, ..space(14.0) }]).map(tinted).collect(),
    )
}

fn strips_of(block: &Block) -> Vec<Strip> {
    let paragraph = |text: &str, font: Font| [space(8.0)].into_iter().chain(lines(text, font, 22.0));
    match block {
        Block::Heading(text) => after_gap(40.0, lines(text, Font::new(23.0).bold(), 0.0))
            .into_iter()
            .map(|strip| Strip { leads: true, ..strip })
            .collect(),
        Block::Findings(texts) => {
            let font = |index: usize| if index == 0 { Font::new(19.5).bold() } else { BODY };
            boxed(texts.iter().enumerate().flat_map(|(index, text)| paragraph(text, font(index))), [TINT, ACCENT])
        }
        Block::Warnings(texts) => boxed(
            texts.iter().flat_map(|text| paragraph(&format!("Warning: {text}"), BODY)),
            [[253, 245, 228], [184, 110, 0]],
        ),
        Block::Note(text) => unbroken(after_gap(8.0, lines(text, NOTE, 0.0))),
        Block::Bullets(texts) => {
            let item = |text: &String| {
                let mut strips = after_gap(6.0, lines(text, BODY, 22.0));
                strips.iter_mut().take(1).for_each(|strip| strip.svg.text([6.0, 1.08 * BODY.size], "•", BODY));
                strips
            };
            texts.iter().map(item).flat_map(unbroken).collect()
        }
        Block::Table(content) => table(content),
        Block::Figure(_, svg) => {
            vec![Strip { svg: svg.clone(), gap_before: 20.0, may_shrink: svg.height > ROOM / 2.0, ..Strip::default() }]
        }
        Block::Text(text) => unbroken(after_gap(10.0, lines(text, BODY, 0.0))),
        Block::PageBreak => vec![Strip { starts_page: true, ..space(0.0) }],
        Block::Folded(..) | Block::Attachment(..) => Vec::new(),
    }
}

/// Figures get the width that they need, and the labels the rest. Columns that do not fit go on in another table.
fn table(table: &Table) -> Vec<Strip> {
    let needed = |column: usize, is_tight: bool| {
        let cells = table.rows.iter().filter_map(|row| row.cells.get(column - 1)).map(|text| CELL.width(text));
        let title = table.columns[column].split(|letter| is_tight && letter == ' ').map(|part| CELL.bold().width(part));
        cells.chain(title).fold(LEAST_CELL, f64::max).min(WIDEST_CELL) + CELL_GAP + 1.0
    };
    let is_tight =
        (1..table.columns.len()).map(|column| needed(column, false)).sum::<f64>() + 2.0 * NARROWEST_LABEL > WIDTH;
    let mut parts: Vec<Vec<(usize, f64)>> = Vec::new();
    for (column, width) in (1..table.columns.len()).map(|column| (column, needed(column, is_tight))) {
        match parts
            .last_mut()
            .filter(|part| part.iter().map(|(_, width)| width).sum::<f64>() + width + NARROWEST_LABEL <= WIDTH)
        {
            Some(part) => part.push((column, width)),
            None => parts.push(vec![(column, width)]),
        }
    }
    let titles = Row { label: table.columns[0].clone(), help: "", cells: table.columns[1..].to_vec() };
    let part = |columns: &Vec<(usize, f64)>| {
        let head = row(&titles, columns, CELL.bold());
        // A short table stays whole, and a long one leaves no row alone.
        let leads = |index: usize| {
            index + 1 < table.rows.len() && (table.rows.len() <= 12 || index < 2 || index + 3 > table.rows.len())
        };
        let rows = table.rows.iter().enumerate().map(|(index, content)| Strip {
            svg: row(content, columns, CELL),
            leads: leads(index),
            head: Some(head.clone()),
            ..Strip::default()
        });
        [Strip { svg: head.clone(), gap_before: 16.0, leads: true, ..Strip::default() }]
            .into_iter()
            .chain(rows)
            .collect::<Vec<_>>()
    };
    parts.iter().flat_map(part).collect()
}

fn row(row: &Row, columns: &[(usize, f64)], font: Font) -> Svg {
    let mut right = WIDTH - columns.iter().map(|(_, width)| width).sum::<f64>();
    let mut svg = Svg::new(WIDTH, 0.0);
    let mut write = |x: f64, texts: &[(&str, Font)], width: f64| {
        let mut top = 5.0;
        for (line, font) in texts
            .iter()
            .filter(|(text, _)| !text.is_empty())
            .flat_map(|&(text, font)| font.wrap(text, width).into_iter().map(move |line| (line, font)))
        {
            svg.text([x, top + 1.08 * font.size], &line, font);
            top += line_height(font) - 2.0;
        }
        svg.height = svg.height.max(top + 7.0);
    };
    // A row that is recommended is tinted in place of its help, which keeps the table short.
    let (is_recommended, help) = if row.help == RECOMMENDED { (true, "") } else { (false, row.help) };
    let label = if is_recommended { font.bold().coloured(ACCENT) } else { font };
    write(0.0, &[(&row.label, label), (help, Font::new(12.5).coloured(MUTED))], right);
    for &(column, width) in columns {
        right += width;
        write(right, &[(row.cells.get(column - 1).map_or("", String::as_str), font.aligned(1.0))], width - CELL_GAP);
    }
    if is_recommended {
        let mut tinted = Svg::new(WIDTH, svg.height);
        tinted.rect([-8.0, 0.0, WIDTH + 16.0, svg.height], TINT);
        tinted.rect([-8.0, 0.0, 3.0, svg.height], ACCENT);
        tinted.place(&svg, [0.0; 2], 1.0);
        svg = tinted;
    }
    let (thickness, colour) = if font.is_bold { (1.6, INK) } else { (1.0, RULE) };
    svg.rect([0.0, svg.height - thickness, WIDTH, thickness], colour);
    svg
}
