//! The transport block size (TBS): how many bytes fit into so many resource blocks (RBs) at a modulation and coding scheme (MCS).

/// The schemes of LTE for which an error curve is published.
pub(super) const LTE_SCHEMES: [u32; 4] = [5, 7, 9, 11];
/// LTE's control information (SCI) takes the first RBs of a message.
const LTE_CONTROL_RB: u32 = 2;
/// TS 36.213, table 7.1.7.2.1-1, in bytes for each of [`LTE_SCHEMES`]. Data takes only counts of RBs of the form 2^a 3^b 5^c.
#[rustfmt::skip]
const LTE_BYTES: [(u32, [u32; 4]); 31] = [
    (3, [28, 41, 57, 63]), (4, [41, 59, 77, 85]), (5, [53, 73, 97, 109]),
    (6, [63, 89, 117, 129]), (8, [85, 121, 157, 173]), (9, [97, 137, 177, 193]),
    (10, [109, 153, 193, 217]), (12, [129, 185, 233, 261]), (15, [165, 225, 293, 333]),
    (16, [173, 241, 317, 349]), (18, [193, 277, 357, 389]), (20, [217, 309, 389, 437]),
    (24, [261, 373, 469, 533]), (25, [277, 389, 501, 549]), (27, [293, 421, 533, 597]),
    (30, [333, 453, 597, 669]), (32, [349, 485, 645, 717]), (36, [389, 549, 717, 775]),
    (40, [437, 621, 775, 871]), (45, [501, 693, 871, 999]), (48, [533, 749, 935, 1063]),
    (50, [549, 775, 999, 1095]), (54, [597, 839, 1063, 1191]), (60, [669, 903, 1191, 1335]),
    (64, [717, 967, 1287, 1431]), (72, [775, 1095, 1431, 1572]), (75, [839, 1143, 1479, 1620]),
    (80, [871, 1239, 1572, 1764]), (81, [903, 1239, 1620, 1764]), (90, [999, 1383, 1764, 1980]),
    (96, [1063, 1479, 1908, 2124]),
];

/// TS 38.214, table 5.1.3.1-1: the code rate in 1,024ths, for QPSK up to MCS 9 and then for 16-QAM.
const NR_CODE_RATES: [u32; 17] = [120, 157, 193, 251, 308, 379, 449, 526, 602, 679, 340, 378, 434, 490, 553, 616, 658];
pub(super) const NR_SCHEMES: [u32; 17] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
/// Of an RB's 14 symbols, one sets the receiver's gain and one is a guard. Four pilot symbols take 24 elements.
const NR_ELEMENTS_PER_RB: f64 = 120.0;
/// The first stage of control takes three symbols of ten RBs.
const NR_FIRST_CONTROL_ELEMENTS: f64 = 360.0;
/// The second has 72 bits, which are coded 1.125 times as strongly as the data.
const NR_SECOND_CONTROL_BITS: f64 = 81.0;
/// TS 38.214, table 5.1.3.2-1, in bytes. Up to its first entry, every size is permitted.
const NR_SMALL_BYTES: [u32; 72] = [
    24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48, 51, 54, 57, 60, 63, 66, 69, 72, 76, 80, 84, 88, 92, 96, 101,
    106, 111, 116, 123, 129, 133, 141, 145, 149, 153, 157, 161, 165, 169, 177, 185, 193, 201, 209, 217, 225, 233, 241,
    253, 261, 269, 277, 285, 301, 309, 317, 325, 333, 341, 349, 357, 372, 388, 405, 421, 437, 453, 469, 478,
];

pub(super) fn lte_bytes(mcs: u32, rb: u32) -> u32 {
    let scheme = LTE_SCHEMES.partition_point(|&other| other < mcs).min(LTE_SCHEMES.len() - 1);
    LTE_BYTES.iter().rfind(|(data_rb, _)| data_rb + LTE_CONTROL_RB <= rb).map_or(0, |(_, bytes)| bytes[scheme])
}

pub(super) fn is_qpsk(mcs: u32, is_nr: bool) -> bool {
    mcs <= if is_nr { 9 } else { 10 }
}

fn nr_code_rate(mcs: u32) -> f64 {
    f64::from(NR_CODE_RATES[(mcs as usize).min(NR_CODE_RATES.len() - 1)]) / 1024.0
}

/// The bits of data in one resource element.
pub(super) fn nr_efficiency(mcs: u32) -> f64 {
    nr_code_rate(mcs) * if is_qpsk(mcs, true) { 2.0 } else { 4.0 }
}

/// TS 38.214, §8.1.3.2 and §5.1.3.2.
pub(super) fn nr_bytes(mcs: u32, rb: u32) -> u32 {
    let control = NR_FIRST_CONTROL_ELEMENTS + (NR_SECOND_CONTROL_BITS / nr_efficiency(mcs)).ceil();
    let bits = ((NR_ELEMENTS_PER_RB * f64::from(rb) - control) * nr_efficiency(mcs)).max(24.0);
    if bits <= 3824.0 {
        let step = (bits.log2().floor() - 6.0).max(3.0).exp2();
        let bytes = (step * (bits / step).floor() / 8.0) as u32;
        return NR_SMALL_BYTES.into_iter().find(|&size| size >= bytes && bytes > NR_SMALL_BYTES[0]).unwrap_or(bytes);
    }
    let step = ((bits - 24.0).log2().floor() - 5.0).exp2();
    // With the checksum, which is cut into code blocks of whole bytes.
    let checked = (step * ((bits - 24.0) / step).round()).max(3840.0) + 24.0;
    let blocks = match checked - 24.0 {
        _ if nr_code_rate(mcs) <= 0.25 => (checked / 3816.0).ceil(),
        ..=8424.0 => 1.0,
        _ => (checked / 8424.0).ceil(),
    };
    (blocks * (checked / (8.0 * blocks)).ceil()) as u32 - 3
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The figures are those of WiLabV2Xsim, for subchannels of 10 RB.
    #[test]
    fn capacities_equal_those_of_another_simulator() {
        let lte = LTE_SCHEMES.map(|mcs| [10, 20, 30, 40, 50].map(|rb| lte_bytes(mcs, rb)));
        assert_eq!(lte[..2], [[85, 193, 293, 389, 533], [121, 277, 421, 549, 749]]);
        assert_eq!(lte[2..], [[157, 357, 533, 717, 935], [173, 389, 597, 775, 1063]]);
        assert_eq!([7, 13].map(|mcs| [10, 20, 30].map(|rb| nr_bytes(mcs, rb))), [[101, 253, 405], [193, 478, 768]]);
    }

    #[test]
    fn capacity_never_falls_with_more_resource_blocks() {
        for mcs in NR_SCHEMES {
            assert!(
                (10..=106).map(|rb| nr_bytes(mcs, rb)).is_sorted()
                    && (5..=100).map(|rb| lte_bytes(mcs, rb)).is_sorted()
            );
        }
    }
}
