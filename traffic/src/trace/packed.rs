//! One vehicle's records in about ten bytes each, so that a trace takes far less memory than its file.

use streetlink_mapdata::Point;

use crate::Fix;

/// Steps to the unit of time, x and y: a millisecond, and a centimetre if the coordinates are degrees.
const STEPS: [f64; 3] = [1e3, 1e7, 1e7];

/// Each record is its difference from the last, in as few bytes as that needs (zigzag and LEB128).
#[derive(Default)]
pub(super) struct Packed {
    bytes: Vec<u8>,
    last: [i64; 3],
    count: usize,
}

impl Packed {
    #[inline]
    pub(super) fn push(&mut self, time_s: f64, at: Point) {
        for (axis, value) in [time_s, at.x, at.y].into_iter().enumerate() {
            let steps = (value * STEPS[axis] + 0.5_f64.copysign(value)) as i64;
            let change = steps.wrapping_sub(std::mem::replace(&mut self.last[axis], steps));
            let mut rest = ((change << 1) ^ (change >> 63)) as u64;
            while rest >= 0x80 {
                self.bytes.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            self.bytes.push(rest as u8);
        }
        self.count += 1;
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// In the order that they came, and in the file's coordinates.
    pub(super) fn fixes(&self) -> impl Iterator<Item = Fix> {
        let (mut bytes, mut steps) = (self.bytes.iter(), [0_i64; 3]);
        (0..self.count).map(move |_| {
            for total in &mut steps {
                let (mut change, mut shift) = (0_u64, 0);
                for &byte in bytes.by_ref() {
                    change |= u64::from(byte & 0x7f) << shift;
                    shift += 7;
                    if byte < 0x80 {
                        break;
                    }
                }
                *total = total.wrapping_add((change >> 1) as i64 ^ -((change & 1) as i64));
            }
            let [time_s, x, y] = [0, 1, 2].map(|axis| steps[axis] as f64 / STEPS[axis]);
            Fix::surface(time_s, Point::new(x, y))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_come_back_as_they_were_written() {
        let records = [
            (1773532770.123, 24.9424301, -60.176989),
            (0.0, -1e10, 5493167.41),
            (240.1, 1e10, 0.0),
            (240.1, 0.07, -0.07),
        ];
        let fixes = records.map(|(time_s, x, y)| Fix::surface(time_s, Point::new(x, y)));
        let mut packed = Packed::default();
        fixes.iter().for_each(|fix| packed.push(fix.time_s, fix.place.position));
        assert_eq!(packed.fixes().collect::<Vec<_>>(), fixes);
    }
}
