//! SRTM's `.hgt` tiles: a square degree of big-endian metres, placed by the name of the file.

use glam::DAffine2;

use super::raster::{Georeference, Raster};
use crate::{InputError, LonLat, Point};

const VOID: i16 = i16::MIN;

/// The south-west corner in a name such as `N42E001.hgt` or `n42_e001_3arc.hgt`.
fn corner(name: &str) -> Option<LonLat> {
    let name = name.rsplit(['/', '\\']).next()?.to_ascii_uppercase().replace(['_', '-'], "");
    let degrees = |text: &str, [positive, negative]: [char; 2]| {
        let sign = if text.starts_with(positive) { 1.0 } else { -1.0 };
        Some(sign * f64::from(text.strip_prefix([positive, negative])?.parse::<u8>().ok()?))
    };
    (0..name.len()).find_map(|start| {
        let lat = degrees(name.get(start..start + 3)?, ['N', 'S'])?;
        Some(LonLat { lon: degrees(name.get(start + 3..start + 7)?, ['E', 'W'])?, lat }).filter(|at| at.is_on_earth())
    })
}

/// Keeps the part round the `wanted` places.
pub(super) fn read(name: &str, bytes: &[u8], wanted: &[LonLat]) -> Result<Raster, InputError> {
    let side = (bytes.len() / 2).isqrt();
    // A tile has one more post than the steps in its degree, and those are a multiple of 60.
    if 2 * side * side != bytes.len() || side % 60 != 1 || side == 1 {
        return Err(InputError::damaged(name, format!("{} bytes make no whole SRTM tile", bytes.len())));
    }
    let corner = corner(name).ok_or_else(|| {
        let problem = "the name of an SRTM tile is all that says where it lies, and this name does not";
        InputError::new(name, problem, "Give it back its name, such as N42E001.hgt")
    })?;
    let steps = (side - 1) as f64;
    let cell_from_own = DAffine2::from_scale(Point::new(steps, -steps))
        * DAffine2::from_translation(-Point::new(corner.lon, corner.lat + 1.0));
    let georeference = Georeference { projection: None, cell_from_own, size: [side; 2] };
    let window = georeference.window(wanted);
    let posts = bytes.as_chunks::<2>().0;
    let kept = window[1].clone().flat_map(|row| &posts[row * side..][window[0].clone()]);
    let values =
        kept.map(|&post| i16::from_be_bytes(post)).map(|post| if post == VOID { f32::NAN } else { post.into() });
    Ok(Raster { values: values.collect(), georeference, window, may_be_in_feet: false })
}
