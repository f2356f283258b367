//! Reads and writes the layers of features in a GeoPackage (OGC 12-128), which is an SQLite database.

use geozero::GeomProcessor;
use geozero::wkb::{WkbDialect, WkbWriter};
use rusqlite::limits::Limit;
use rusqlite::types::{Value as Stored, ValueRef};
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};
use serde_json::Value;

use super::raw::{Held, RawLayer, System};
use super::{Feature, Shape, well_known};
use crate::input::limits::{MAX_COLUMNS, MAX_RECORD_BYTES};
use crate::{Bounds, InputError};

/// A view can ask for endless work, so SQLite stops after so many million steps, and that many again for each megabyte.
const MOST_STEPS: usize = 20;

pub(super) fn read(name: &str, mut bytes: Vec<u8>, held: &Held) -> Result<Vec<RawLayer>, InputError> {
    // These two bytes ask for a write-ahead log, which a database in memory cannot have.
    bytes.get_mut(18..20).into_iter().flatten().for_each(|version| *version = 1);
    let failed = |error: rusqlite::Error| match error.to_string() {
        text if text.contains("no such table: gpkg") => InputError::new(
            name,
            "this SQLite database has no GeoPackage layers of features",
            "Export the layer as a GeoPackage",
        ),
        text => InputError::damaged(name, InputError::excerpt(&text)),
    };
    let database = open(&bytes).map_err(failed)?;
    let mut layers = Vec::new();
    for (table, geometry, system) in tables(&database).map_err(failed)? {
        let mut query = database.prepare(&format!("SELECT * FROM {}", quoted(&table))).map_err(failed)?;
        let mut titles: Vec<String> =
            InputError::catching(name, || query.column_names().take(MAX_COLUMNS).map(str::to_owned).collect())?;
        let shapes = titles.iter().position(|title| title.eq_ignore_ascii_case(&geometry));
        titles
            .iter_mut()
            .filter(|title| title.eq_ignore_ascii_case(&geometry) || *title == "fid")
            .for_each(String::clear);
        let (mut layer, mut rows) =
            (RawLayer { name: table, system, titles, ..RawLayer::default() }, query.query([]).map_err(failed)?);
        while let Some(row) = rows.next().map_err(failed)? {
            let number = layer.features.len() + 1;
            let shapes = match shapes.and_then(|column| row.get_ref(column).ok()) {
                Some(ValueRef::Blob(bytes)) => well_known::of_geopackage(bytes)
                    .ok_or_else(|| InputError::damaged(name, format!("feature {number} has no readable geometry")))?,
                _ => Vec::new(),
            };
            let cell = |column: usize| match row.get_ref(column) {
                Ok(ValueRef::Text(text)) => String::from_utf8_lossy(text).trim().to_owned(),
                Ok(ValueRef::Integer(number)) => number.to_string(),
                Ok(ValueRef::Real(number)) => number.to_string(),
                _ => String::new(),
            };
            layer.push(Feature { number, shapes, cells: (0..layer.titles.len()).map(cell).collect() }, held)?;
        }
        layers.push(layer);
    }
    Ok(layers)
}

/// A copy in memory that cannot be changed, and that trusts nothing in its own schema.
fn open(bytes: &[u8]) -> rusqlite::Result<Connection> {
    let mut database = Connection::open_in_memory()?;
    database.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")?;
    database.deserialize_read_exact(MAIN_DB, bytes, bytes.len(), true)?;
    database.set_limit(Limit::SQLITE_LIMIT_LENGTH, MAX_RECORD_BYTES as i32)?;
    let mut steps = 0..MOST_STEPS * (1 + (bytes.len() >> 20));
    database.progress_handler(1_000_000, Some(move || steps.next().is_none()))?;
    Ok(database)
}

/// The name of each, that of its column of geometries, and its coordinate system.
fn tables(database: &Connection) -> rusqlite::Result<Vec<(String, String, System)>> {
    let mut query = database.prepare(
        "SELECT table_name, column_name, organization, organization_coordsys_id, definition FROM gpkg_geometry_columns
         LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY table_name LIMIT 1000",
    )?;
    let table = |row: &rusqlite::Row<'_>| {
        let (owner, code, text): (Option<String>, Option<i64>, Option<String>) =
            (row.get(2)?, row.get(3)?, row.get(4)?);
        let code = code
            .filter(|_| owner.is_some_and(|owner| owner.eq_ignore_ascii_case("epsg")))
            .map(|code| format!("EPSG:{code}"));
        let text = text.filter(|text| text.contains('[') && !text.to_lowercase().contains("undefined"));
        let known = code.clone().filter(|code| super::Crs::named(code, None).is_ok());
        Ok((row.get(0)?, row.get(1)?, known.or(text).or(code).map_or(System::Unknown, System::Named)))
    };
    query.query_map([], table)?.collect()
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The date of last change is fixed, so that the same results give the same file.
const SCHEMA: &str = r#"
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10200;
    CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
    CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
        geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL,
        m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
        ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
"#;

pub struct GeoPackageWriter {
    database: Connection,
    srs_id: i32,
}

impl GeoPackageWriter {
    /// In longitude and latitude, or else in metres with no place on Earth.
    pub fn new(is_on_earth: bool) -> std::io::Result<Self> {
        let database =
            Connection::open_in_memory().and_then(|database| database.execute_batch(SCHEMA).map(|()| database));
        Ok(Self { database: database.map_err(std::io::Error::other)?, srs_id: if is_on_earth { 4326 } else { -1 } })
    }

    /// The shapes are all of one kind, and each has a value for every title. A layer without features is left out.
    pub fn add_layer(
        &mut self,
        [name, description]: [&str; 2],
        titles: &[String],
        features: &[(Shape, Vec<Value>)],
    ) -> std::io::Result<()> {
        let Some(bounds) = Bounds::of(features.iter().flat_map(|(shape, _)| shape.points()).copied()) else {
            return Ok(());
        };
        let kind = match features[0].0 {
            Shape::Point(_) => "POINT",
            Shape::Line(_) => "LINESTRING",
            Shape::Ring(_) => "POLYGON",
        };
        let column = |(index, title): (usize, &String)| {
            format!(", {} {}", quoted(title), column_type(features.iter().map(|(_, values)| &values[index])))
        };
        let columns: String = titles.iter().enumerate().map(column).collect();
        let geometries = features
            .iter()
            .map(|(shape, _)| binary(shape, self.srs_id))
            .collect::<Result<Vec<_>, _>>()
            .map_err(std::io::Error::other)?;
        let mut write = || {
            let (table, writing) = (quoted(name), self.database.transaction()?);
            writing.execute(
                &format!("CREATE TABLE {table} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}{columns})"),
                [],
            )?;
            writing.execute(
                "INSERT INTO gpkg_contents VALUES (?1, 'features', ?1, ?2, '1970-01-01T00:00:00.000Z', ?3, ?4, ?5, ?6, ?7)",
                params![name, description, bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y, self.srs_id],
            )?;
            writing.execute(
                "INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, 0, 0)",
                params![name, kind, self.srs_id],
            )?;
            let mut insert =
                writing.prepare(&format!("INSERT INTO {table} VALUES (NULL, ?{})", ", ?".repeat(titles.len())))?;
            for (geometry, (_, values)) in geometries.iter().zip(features) {
                insert.execute(params_from_iter(
                    [Stored::Blob(geometry.clone())].into_iter().chain(values.iter().map(stored)),
                ))?;
            }
            drop(insert);
            writing.commit()
        };
        write().map_err(std::io::Error::other)
    }

    pub fn finish(mut self) -> std::io::Result<Vec<u8>> {
        self.database.serialize(MAIN_DB).map(|bytes| bytes.to_vec()).map_err(std::io::Error::other)
    }
}

fn column_type<'a>(values: impl Iterator<Item = &'a Value> + Clone) -> &'static str {
    let are_all = |holds: fn(&Value) -> bool| {
        values.clone().any(holds) && values.clone().all(|value| value.is_null() || holds(value))
    };
    let kinds =
        [(Value::is_boolean as fn(&Value) -> bool, "BOOLEAN"), (Value::is_i64, "INTEGER"), (Value::is_number, "REAL")];
    kinds.into_iter().find(|(holds, _)| are_all(*holds)).map_or("TEXT", |(_, kind)| kind)
}

fn stored(value: &Value) -> Stored {
    match value {
        Value::Null => Stored::Null,
        Value::Bool(is_true) => Stored::Integer((*is_true).into()),
        Value::Number(number) => {
            number.as_i64().map_or(Stored::Real(number.as_f64().unwrap_or_default()), Stored::Integer)
        }
        Value::String(text) => Stored::Text(text.clone()),
        other => Stored::Text(other.to_string()),
    }
}

fn binary(shape: &Shape, srs_id: i32) -> geozero::error::Result<Vec<u8>> {
    let (mut bytes, count) = (Vec::new(), shape.points().len());
    let mut writer =
        WkbWriter::with_opts(&mut bytes, WkbDialect::Geopackage, Default::default(), Some(srs_id), Vec::new());
    match shape {
        Shape::Point(_) => writer.point_begin(0)?,
        Shape::Line(_) => writer.linestring_begin(true, count, 0)?,
        Shape::Ring(_) => writer.polygon_begin(true, 1, 0).and_then(|()| writer.linestring_begin(false, count, 0))?,
    }
    shape.points().iter().zip(0..).try_for_each(|(at, index)| writer.xy(at.x, at.y, index))?;
    Ok(bytes)
}
