//! Congestion control on sidelink: limits to a node's channel occupancy ratio (CR), which is the share of the subchannels that it
//! has used or booked in one second.

use crate::{Category, CongestionControl};

/// The upper ends of the bands of the channel busy ratio (CBR), but for the last.
const BANDS: [f32; 3] = [0.3, 0.65, 0.8];
const NO_LIMIT: f32 = f32::INFINITY;

/// For the messages of a category and of all less urgent ones together. The categories stand for the priorities 2, 4, 5 and 7.
pub(super) fn limit(control: CongestionControl, category: Category, busy_ratio: f32) -> f32 {
    let limits = match (control, category) {
        (CongestionControl::Off, _) => return NO_LIMIT,
        // SAE J3161/1 for priority 5, which is the only one that we have the limits of.
        (CongestionControl::Sae, _) => [0.08, 0.03, 0.015, 0.015],
        // ETSI TS 103 574.
        (_, Category::Voice) => [NO_LIMIT, NO_LIMIT, 0.02, 0.02],
        (_, Category::Video | Category::BestEffort) => [NO_LIMIT, 0.03, 0.006, 0.003],
        (_, Category::Background) => [NO_LIMIT, 0.02, 0.004, 0.002],
    };
    limits[BANDS.partition_point(|&end| end < busy_ratio)]
}
