//! One link explained: the way that its signal takes, its budget, and a view of it from the side.

use streetlink_radio::{SideView, SignalPath, Way};

use crate::format::{counted, distance, number, percent};
use crate::palette::{INK, MUTED, Rgb, css};
use crate::svg::{Font, Legend, Svg, WIDTH};

/// Of a side view.
pub const GROUND: Rgb = [176, 158, 128];
pub const BUILDING: Rgb = [150, 155, 165];
pub const WOOD: Rgb = [120, 176, 130];
pub const SIGNAL: Rgb = [213, 94, 0];

/// A smaller loss is not listed.
const LEAST_DB: f64 = 0.05;

/// `Round a corner: 85% of messages arrive`
pub fn title(path: &SignalPath, reception_ratio: f64) -> String {
    let way = match path.path {
        Way::LineOfSight => "In line of sight",
        Way::RoundCorner => "Round a corner",
        Way::ThroughBuildings => "Through buildings",
        Way::OverBuildings => "Over buildings",
        Way::OverTerrain => "Over the terrain",
        Way::ThroughWoods => "Through woods",
        Way::Blocked => "Blocked",
    };
    format!("{way}: {} of messages arrive", percent((reception_ratio * 1e4).round() / 1e4))
}

fn decibels(loss_db: f64) -> String {
    if loss_db < 1e6 { format!("{loss_db:.1} dB") } else { "everything".to_owned() }
}

/// The link budget, from the sender's socket to the receiver's.
pub fn budget(path: &SignalPath, sent_dbm: f64, sensitivity_dbm: f64) -> Vec<(&'static str, String)> {
    let budget = &path.budget;
    let heights = [0, 1].map(|end| number(path.antenna_m[end] - path.ground_m[end], 1));
    let mut facts = vec![
        ("distance", format!("{:.1} m", budget.distance_m)),
        ("antennas", format!("{} and {} m above the ground", heights[0], heights[1])),
        ("sent", format!("{sent_dbm:.1} dBm")),
    ];
    facts.extend((path.gain_db != 0.0).then(|| ("antenna gains", format!("{:.1} dB after the cables", path.gain_db))));
    facts.push(("path loss", decibels(budget.path_loss_db)));
    let walls = format!(" for {} and {:.1} m inside", counted(budget.walls.into(), "wall"), budget.inside_m);
    let is_through = budget.walls > 0 && path.path != Way::OverBuildings;
    let straight = [
        ("buildings", path.buildings_loss_db, if is_through { walls } else { String::new() }),
        ("terrain", path.terrain_loss_db, String::new()),
        ("woods", path.woods_loss_db, format!(" for {} among trees", distance(path.woods_m))),
    ];
    let straight_db: f64 = straight.iter().map(|(_, loss_db, _)| loss_db).sum();
    match path.corner_loss_db.filter(|_| path.path == Way::RoundCorner) {
        Some(corner_db) => {
            let instead = decibels(straight_db);
            facts.push(("corner", format!("{}, where the straight line loses {instead}", decibels(corner_db))));
        }
        None => facts.extend(
            (straight.into_iter().filter(|(_, loss_db, _)| *loss_db > LEAST_DB))
                .map(|(label, loss_db, detail)| (label, decibels(loss_db) + &detail)),
        ),
    }
    let vehicles = format!("{} on average", decibels(path.vehicles_loss_db));
    facts.extend((path.vehicles_loss_db > LEAST_DB).then_some(("other vehicles", vehicles)));
    let spread = if path.shadowing_db > 0.0 {
        format!(" ± {} dB of shadowing", number(path.shadowing_db, 1))
    } else {
        String::new()
    };
    let received =
        if path.path == Way::Blocked { "nothing".to_owned() } else { format!("{:.1} dBm{spread}", budget.rx_dbm) };
    facts.push(("received", format!("{received}, against a sensitivity of {sensitivity_dbm:.1} dBm")));
    facts
}

/// For a terminal: rows of letters, with their key.
pub fn side_view_text(view: &SideView) -> String {
    const SIZE: [u32; 2] = [64, 10];
    let [low_m, high_m] = view.span_m();
    let [width_m, height_m] = [view.length_m / f64::from(SIZE[0]), (high_m - low_m) / f64::from(SIZE[1] - 1)];
    let level = |elevation_m: f64| ((elevation_m - low_m) / height_m).round() as u32;
    let letter = |column: u32, row: u32| {
        let [left_m, at_m, right_m] = [0.0, 0.5, 1.0].map(|part| (f64::from(column) + part) * width_m);
        let holds = |boxes: &[[[f64; 2]; 2]]| {
            boxes.iter().any(|[low, high]| {
                low[0] < right_m && high[0] > left_m && (level(low[1])..=level(high[1])).contains(&row)
            })
        };
        let (ground, is_on_the_way) = (level(view.ground_at(at_m)), level(view.way_at(at_m)).max(1) == row);
        match () {
            () if is_on_the_way && (column == 0 || column + 1 == SIZE[0]) => 'A',
            () if is_on_the_way && view.corner_m.is_some_and(|corner_m| (left_m..right_m).contains(&corner_m)) => 'C',
            () if is_on_the_way => '*',
            () if row <= ground => '=',
            () if holds(&view.buildings) => '#',
            () if holds(&view.woods) => '^',
            () => ' ',
        }
    };
    let rows = (0..SIZE[1]).rev().map(|row| {
        let elevation = [(0, low_m), (SIZE[1] - 1, high_m)].into_iter().find(|(own, _)| *own == row);
        let label = elevation.map(|(_, metres)| format!("{metres:.0} m")).unwrap_or_default();
        let letters: String = (0..SIZE[0]).map(|column| letter(column, row)).collect();
        format!("{label:>9} |{}\n", letters.trim_end())
    });
    let keys = [
        (true, "A antenna"),
        (true, "* signal"),
        (view.corner_m.is_some(), "C corner"),
        (!view.buildings.is_empty(), "# building"),
        (!view.woods.is_empty(), "^ wood"),
        (true, "= ground"),
    ];
    let key: Vec<&str> = keys.into_iter().filter(|(is_shown, _)| *is_shown).map(|(_, key)| key).collect();
    format!("{}{:11}{}", rows.collect::<String>(), "", key.join("   "))
}

pub fn side_view_picture(view: &SideView, title: &str) -> Svg {
    let ([left, top, width, height], font) = ([64.0, 14.0, WIDTH - 84.0, 220.0], Font::new(13.5).coloured(MUTED));
    let (mut svg, mut legend, [low_m, high_m]) =
        (Svg::new(WIDTH, top + height + 50.0), Legend::new(WIDTH), view.span_m());
    let floor = top + height + 10.0;
    let page = |[along_m, up_m]: [f64; 2]| {
        [left + width * along_m / view.length_m.max(1e-9), top + height * (high_m - up_m) / (high_m - low_m)]
    };
    let outline = |line: &[[f64; 2]]| {
        line.iter().map(|&point| page(point)).map(|[x, y]| format!("{x:.1} {y:.1}")).collect::<Vec<_>>().join("L")
    };
    legend.add(title, 0.0, |_, _| ());
    for (label, boxes, colour) in [("Wood", &view.woods, WOOD), ("Building", &view.buildings, BUILDING)] {
        for [[west, bottom], [east, roof]] in boxes.iter().map(|corners| corners.map(page)) {
            svg.rect([west, roof, (east - west).max(1.0) + 0.3, bottom - roof], colour);
        }
        if !boxes.is_empty() {
            legend.add(label, 14.0, |svg, [left, middle]| svg.rect([left, middle - 7.0, 14.0, 14.0], colour));
        }
    }
    svg.add(format_args!(r#"<path d="M{}V{floor}H{left}z" fill="{}"/>"#, outline(&view.ground), css(GROUND)));
    svg.stroke(&format!("M{}", outline(&view.way)), SIGNAL, 2.5, false);
    legend.add("Signal", 26.0, |svg, [left, middle]| svg.rect([left, middle - 1.2, 26.0, 2.5], SIGNAL));
    for along_m in [0.0, view.length_m] {
        svg.stroke(
            &format!("M{}", outline(&[[along_m, view.ground_at(along_m)], [along_m, view.way_at(along_m)]])),
            INK,
            2.5,
            false,
        );
    }
    let corner = view.corner_m.map(|at_m| (at_m, format!("corner at {}", distance(at_m))));
    for (at_m, label) in [0.0, view.length_m].map(|at_m| (at_m, distance(at_m))).into_iter().chain(corner) {
        let ([x, _], is_end) = (page([at_m, 0.0]), at_m == 0.0 || at_m == view.length_m);
        svg.rect([x - 0.5, floor, 1.0, if is_end { 5.0 } else { 20.0 }], MUTED);
        svg.text([x, floor + if is_end { 19.0 } else { 34.0 }], &label, font.aligned(at_m / view.length_m.max(1e-9)));
    }
    for up_m in [low_m, high_m] {
        svg.text([left - 8.0, page([0.0, up_m])[1] + 4.5], &format!("{} m", number(up_m, 0)), font.aligned(1.0));
    }
    legend.over(&svg)
}
