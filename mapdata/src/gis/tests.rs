//! The same two poles in every format and in many coordinate systems, and every reader under corruption.

use std::io::{Cursor, Write};

use ::shapefile::dbase::{FieldValue, Record, TableWriterBuilder};
use rand::{RngExt, SeedableRng};
use serde_json::json;

use super::*;
use crate::{Boundary, LonLat};

const POLES: [(&str, f64, f64); 2] = [("Pöl \"7\"", 24.94, 60.17), ("=1+1 <b>", 24.95, 60.18)];
const POINTS: Wanted = Wanted { noun: "point", takes: |shape| matches!(shape, Shape::Point(_)), suits: |_| true };
const WGS_84: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;

type Files = Vec<(&'static str, Vec<u8>)>;

fn near(lon: f64, lat: f64, crs: Option<&str>) -> LayerContext {
    LayerContext {
        options: GisOptions { crs: crs.map(str::to_owned), layer: None },
        is_on_earth: true,
        extent: Area::around([LonLat { lon, lat }]).map(|area| area.padded(2000.0)),
        frame: None,
    }
}

fn in_folder<T>(files: &[(&str, Vec<u8>)], read: impl Fn(&Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    read(&folder.path().join(files[0].0))
}

fn open(files: &[(&str, Vec<u8>)], context: &LayerContext) -> Result<Layer, InputError> {
    in_folder(files, |file| Layer::open(file, &POINTS, context))
}

fn table(text: &str, context: &LayerContext) -> Result<Layer, InputError> {
    open(&[("poles.csv", text.into())], context)
}

fn metres_from(layer: &Layer, lon: f64, lat: f64) -> f64 {
    let at = layer.features[0].shapes[0].points()[0];
    111_300.0 * ((at.x - lon) * lat.to_radians().cos()).hypot(at.y - lat)
}

fn zipped(files: &[(&str, Vec<u8>)], method: zip::CompressionMethod) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn deflated(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    zipped(files, zip::CompressionMethod::DEFLATE)
}

fn shapefile(points: &[(&str, f64, f64)], system: &str) -> Files {
    let [mut shapes, mut values] = [(); 2].map(|()| Cursor::new(Vec::new()));
    let columns = TableWriterBuilder::new().add_character_field("name".try_into().unwrap(), 20);
    let mut writer =
        ::shapefile::Writer::new(::shapefile::ShapeWriter::new(&mut shapes), columns.build_with_dest(&mut values));
    for &(name, x, y) in points {
        let mut record = Record::default();
        record.insert("name".to_owned(), FieldValue::Character(Some(name.to_owned())));
        writer.write_shape_and_record(&::shapefile::Point::new(x, y), &record).unwrap();
    }
    drop(writer);
    vec![
        ("poles.shp", shapes.into_inner()),
        ("poles.dbf", values.into_inner()),
        ("poles.prj", system.into()),
        ("poles.cpg", "UTF-8".into()),
    ]
}

fn geopackage(layers: &[&str]) -> Vec<u8> {
    let mut writer = GeoPackageWriter::new(true).unwrap();
    let features = POLES.map(|(name, x, y)| (Shape::Point(Point::new(x, y)), vec![json!(name)]));
    layers.iter().for_each(|layer| writer.add_layer([layer, ""], &["name".to_owned()], &features).unwrap());
    writer.finish().unwrap()
}

fn workbook_parts() -> Files {
    let text = |text: &str| format!("<c t='inlineStr'><is><t>{}</t></is></c>", text.replace('<', "&lt;"));
    let rows =
        POLES.map(|(name, x, y)| format!("<row>{}<c><v>{y}</v></c><c><v>{x}</v></c></row>", text(name))).concat();
    let link = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!("<Relationships><Relationship Id='a' Type='{kind}' Target='{target}'/></Relationships>").into_bytes()
    };
    let head = ["Name", "Latitude", "Longitude"].map(text).concat();
    vec![
        ("xl/worksheets/sheet1.xml", format!("<worksheet><sheetData><row>{head}</row>{rows}</sheetData></worksheet>").into()),
        ("xl/workbook.xml", "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='Poles' sheetId='1' r:id='a'/></sheets></workbook>".into()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
    ]
}

fn formats() -> Vec<Files> {
    let rows =
        POLES.map(|(name, x, y)| format!("\"{}\";{y};{x}\n", name.replace('"', "\"\"")).replace('.', ",")).concat();
    let features = POLES.map(|(name, x, y)| json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Point", "coordinates": [x, y]}}));
    let marks = POLES.map(|(name, x, y)| {
        format!(
            "<Placemark><name><![CDATA[{name}]]></name><Point><coordinates>{x},{y},3</coordinates></Point></Placemark>"
        )
    });
    let kml = format!("<kml><Document><name>Ours</name><Folder>{}</Folder></Document></kml>", marks.concat());
    vec![
        vec![("poles.csv", format!("Name;Breite;Länge\n{rows}").into())],
        vec![("poles.geojson", json!({"type": "FeatureCollection", "features": features}).to_string().into())],
        vec![("poles.kml", kml.clone().into())],
        vec![("poles.kmz", deflated(&[("doc.kml", kml.into())]))],
        vec![("poles.xlsx", deflated(&workbook_parts()))],
        vec![("poles.gpkg", geopackage(&["poles"]))],
        shapefile(&POLES, WGS_84),
    ]
}

#[test]
fn poles_are_the_same_in_every_format_zipped_or_not() {
    for files in formats().into_iter().flat_map(|files| [vec![("poles.zip", deflated(&files))], files]) {
        let layer = open(&files, &near(24.94, 60.17, None)).unwrap();
        let names = layer.column(|title| title.eq_ignore_ascii_case("name").then_some(0));
        let read: Vec<_> = layer
            .features
            .iter()
            .map(|pole| (pole.cell(names), pole.shapes[0].points()[0].x, pole.shapes[0].points()[0].y))
            .collect();
        assert_eq!((&read[..], &layer.notes_after(&[names])[..]), (&POLES[..], &[][..]), "{}", layer.name);
    }
}

/// The grid's numbers are GDAL 3.6's.
#[test]
fn national_grids_land_where_gdal_puts_them() {
    for (code, lon, lat, place) in [
        ("EPSG:27700", -0.1276, 51.5072, "530043.19,180358.21"),
        ("2263", -73.9857, 40.7484, "988212.24,211939.28"),
        ("epsg:31467", 9.18, 48.78, "3513304.18,5404737.98"),
        ("urn:ogc:def:crs:EPSG::28992", 4.9, 52.37, "121819.37,487013.76"),
        ("EPSG:2056", 8.54, 47.37, "2683186.29,1247156.74"),
        ("EPSG:900913", 24.94, 60.17, "2776308.10,8437684.16"),
        ("EPSG:3879", 24.94, 60.17, "6673014.67,25496669.19"),
        ("EPSG:7855", 144.96, -37.81, "320422.82,5813305.22"),
    ] {
        let layer = table(&format!("x,y\n{place}\n"), &near(lon, lat, Some(code))).unwrap();
        assert!(metres_from(&layer, lon, lat) < 1.0, "{code}");
        assert_eq!(layer.notes.iter().any(|note| note.contains("x is taken as north")), code == "EPSG:3879");
    }
}

/// The datums lie 110 and 320 m from WGS 84, and ESRI's text does not say so.
#[test]
fn shapefile_is_shifted_by_the_datum_that_it_only_names() {
    let system = |datum: &str, ellipsoid: &str, [east, north, meridian, scale, origin]: [f64; 5]| {
        format!(
            r#"PROJCS["Grid",GEOGCS["GCS_{datum}",DATUM["D_{datum}",SPHEROID[{ellipsoid}]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",{east:?}],PARAMETER["False_Northing",{north:?}],PARAMETER["Central_Meridian",{meridian:?}],PARAMETER["Scale_Factor",{scale}],PARAMETER["Latitude_Of_Origin",{origin:?}],UNIT["Meter",1.0]]"#
        )
    };
    let british =
        system("OSGB_1936", r#""Airy_1830",6377563.396,299.3249646"#, [4e5, -1e5, -2.0, 0.999_601_271_7, 49.0]);
    let greek = system("GGRS_1987", r#""GRS_1980",6378137.0,298.257222101"#, [5e5, 0.0, 24.0, 0.9996, 0.0]);
    for (system, [lon, lat], [x, y]) in
        [(british, [-0.1276, 51.5072], [530_043.19, 180_358.21]), (greek, [23.7, 38.0], [473_511.08, 4_205_569.56])]
    {
        assert!(
            metres_from(&open(&shapefile(&[("a", x, y)], &system), &near(lon, lat, None)).unwrap(), lon, lat) < 1.0,
            "{system}"
        );
    }
    assert!(Crs::named("EPSG:26718", None).is_err_and(|problem| problem.contains("hundreds of metres")));
}

#[test]
fn grid_without_a_name_is_refused_with_the_code_that_would_fit_and_a_networks_metres_need_none() {
    let error = table("x,y\n25496669.19,6673014.67\n", &near(24.94, 60.17, None)).unwrap_err();
    assert!(error.line == Some(2) && error.remedy.contains("EPSG:3879"), "{error}");
    // On the middle of UTM zone 35, 60° north has the northing 6,651,411.19 m.
    let net = "<net><location netOffset='-499900,-6651211.19' projParameter='+proj=utm +zone=35 +ellps=WGS84'/>
        <edge id='a' from='1' to='2'><lane speed='9' shape='0,0 400,400'/></edge><junction id='1' x='0' y='0'/><junction id='2' x='400' y='400'/></net>";
    let map = StreetMap::read(crate::Source::from_bytes("net", net).unwrap(), &Default::default()).unwrap();
    assert!(
        metres_from(&table("x,y\n100,200\n", &LayerContext::of(&map, &GisOptions::default())).unwrap(), 27.0, 60.0)
            < 0.1
    );
}

#[test]
fn rows_without_a_place_are_counted_and_columns_without_a_use_are_named() {
    let text = "name,location,owner,empty\na,\"(60.17, 24.94)\",city,\nb,,city,\nc,to be decided,state,\nd,\"(60.18, 24.95)\",,\n";
    let layer = table(text, &near(24.94, 60.17, None)).unwrap();
    assert!(layer.features.len() == 2 && metres_from(&layer, 24.94, 60.17) == 0.0);
    assert_eq!(
        layer.notes_after(&[Some(0)]),
        ["Left out of poles.csv: rows without a place (2).", "Columns of poles.csv that are not used: owner."]
    );
}

#[test]
fn one_of_several_layers_has_to_be_named() {
    let (files, mut context) =
        ([("city.gpkg", geopackage(&["lamps", "x\"; DROP TABLE lamps"]))], near(24.94, 60.17, None));
    assert!(open(&files, &context).unwrap_err().asks_for(Remedy::ChooseLayer));
    context.options.layer = Some("Lamps".to_owned());
    assert_eq!(open(&files, &context).unwrap().features.len(), 2);
}

#[test]
fn district_is_chosen_by_its_name() {
    let text = "name,wkt\nWest,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"\nEast,\"MULTIPOLYGON (((2 0, 3 0, 3 1, 2 0)))\"\n";
    let boundary = |district| {
        in_folder(&[("districts.csv", text.into())], |file| Boundary::open(file, district, &near(1.0, 0.5, None)))
    };
    let holds = |district| [0.2, 0.8, 2.8].map(|lon| boundary(district).unwrap().contains(LonLat { lon, lat: 0.5 }));
    assert_eq!([None, Some("east")].map(holds), [[false, true, true], [false, false, true]]);
    assert!(boundary(Some("North")).unwrap_err().remedy.contains("West, East"));
}

#[test]
fn archive_that_asks_for_too_much_is_refused() {
    let mut files = formats().swap_remove(1);
    for _ in 0..3 {
        files = vec![("poles.zip", deflated(&files))];
    }
    assert!(open(&files, &LayerContext::default()).unwrap_err().problem.contains("packed more than"));
    let blanks = [("poles.zip", deflated(&[("poles.geojson", vec![b' '; 40 << 20])]))];
    assert!(open(&blanks, &LayerContext::default()).unwrap_err().problem.contains("times its size"));
}

#[test]
fn cut_or_corrupted_layer_gives_an_error_or_places_on_earth() {
    let (mut rng, context) = (rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1), near(24.94, 60.17, None));
    // A workbook is also corrupted within its archive, where no checksum guards it.
    for valid in formats().into_iter().chain([workbook_parts()]) {
        for round in 0..250 {
            let mut files = valid.clone();
            let (name, bytes) = &mut files[round / 2 % valid.len()];
            let is_cut = round % 2 == 0;
            if is_cut {
                bytes.truncate(rng.random_range(0..bytes.len() - 1));
            } else {
                let written: Vec<usize> = (0..bytes.len())
                    .filter(|&at| bytes[at.saturating_sub(3)..=at].iter().any(|&byte| byte != 0))
                    .collect();
                (0..3).for_each(|_| {
                    bytes[written[rng.random_range(0..written.len())]] =
                        [0, 0x7f, 0xff, b'9', b'-', b'"'][rng.random_range(0..6)]
                });
            }
            // A table that is cut is a shorter table.
            let must_fail =
                is_cut && ["geojson", "kml", "kmz", "xlsx", "shp", "dbf"].iter().any(|ending| name.ends_with(ending));
            if valid[0].0.starts_with("xl/") {
                files = vec![("poles.xlsx", zipped(&files, zip::CompressionMethod::STORE))];
            }
            match open(&files, &context) {
                Ok(layer) => {
                    let mut points = layer.features.iter().flat_map(|feature| &feature.shapes).flat_map(Shape::points);
                    assert!(
                        !must_fail && points.all(|at| LonLat { lon: at.x, lat: at.y }.is_on_earth()),
                        "{} in round {round}",
                        layer.name
                    );
                }
                Err(error) => assert!(error.file.contains("poles.") && !error.remedy.is_empty(), "{error}"),
            }
        }
    }
}
