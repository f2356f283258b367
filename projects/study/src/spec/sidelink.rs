//! The settings of sidelink with their ranges, and the rules that join them to a study's messages.

use streetlink_protocols::{Field, wire};
use streetlink_radio::{Access, CongestionControl, Fading, Sidelink};
use streetlink_sim::Awareness;

use super::limits::{Fault, fault};
use crate::{Flows, Study};

/// The shortest period that can be reserved is 20 ms.
const MOST_RATE_HZ: f64 = 50.0;
/// A node senses the last second, and congestion control takes a few seconds to settle.
const SETTLING_S: f64 = 2.0;

type Change = fn(Sidelink) -> Sidelink;

pub(super) fn fields(access: &mut Access) -> Vec<Field<'_>> {
    let is_nr = access.is_nr();
    let (Access::LteV2x(pool) | Access::NrV2x(pool)) = access else { return Vec::new() };
    let (sizes_rb, subchannels) = (pool.subchannel_sizes_rb(is_nr), pool.subchannels(is_nr));
    let shortest_window_ms = if is_nr { 5.0 } else { 20.0 };
    vec![
        Field::number("bandwidth_mhz", &mut pool.bandwidth_mhz, 10.0..=20.0, "Of the channel."),
        Field::number(
            "spacing_khz",
            &mut pool.spacing_khz,
            15.0..=if is_nr { 60.0 } else { 15.0 },
            "Between subcarriers. Twice the spacing halves a slot.",
        ),
        Field::count(
            "mcs",
            &mut pool.mcs,
            0..=31,
            "The modulation and coding scheme. A higher one takes fewer subchannels, and needs a stronger signal.",
        ),
        Field::count("subchannel_rb", &mut pool.subchannel_rb, sizes_rb, "The resource blocks of a subchannel."),
        Field::count(
            "least_subchannels",
            &mut pool.least_subchannels,
            1..=subchannels,
            "A message takes at least so many.",
        ),
        Field::count(
            "transmissions",
            &mut pool.transmissions,
            1..=2,
            "Of each message. The second is a blind retransmission.",
        ),
        Field::number(
            "keep_probability",
            &mut pool.keep_probability,
            0.0..=0.8,
            "The chance that a vehicle keeps its reservation when that runs out.",
        ),
        Field::number(
            "rsrp_threshold_dbm",
            &mut pool.rsrp_threshold_dbm,
            -128.0..=-2.0,
            "A reservation that is heard with more power per subcarrier is respected.",
        ),
        Field::number(
            "one_off_window_ms",
            &mut pool.one_off_window_ms,
            shortest_window_ms..=100.0,
            "A packet, which has no reservation, is sent within this time.",
        ),
        Field::switch(
            "one_shots",
            &mut pool.one_shots,
            "Every second to sixth message leaves its reservation, which breaks up lasting collisions.",
        ),
        Field::switch("sensing", &mut pool.sensing, "Without it, resources are chosen at random."),
        Field::switch(
            "in_band_emission",
            &mut pool.in_band_emission,
            "A transmission leaks into the subchannels beside it.",
        ),
    ]
}

impl Study {
    /// The values that a number of the radio may have, if it may not have all within its range.
    pub fn radio_choices(&self, key: &str) -> Option<Vec<f64>> {
        let is_nr = self.radio.access.is_nr();
        Some(match key {
            "bandwidth_mhz" => Sidelink::BANDWIDTHS_MHZ.into(),
            "spacing_khz" => Sidelink::spacings_khz(is_nr).into(),
            "mcs" => Sidelink::schemes(is_nr).iter().map(|&mcs| mcs.into()).collect(),
            "keep_probability" => vec![0.0, 0.2, 0.4, 0.6, 0.8],
            _ => return None,
        })
    }

    /// The size of each kind of message that it sends: its name, its bytes, and the header that comes with those.
    fn message_sizes(&self) -> impl Iterator<Item = (&'static str, u32, u32)> {
        let of_flows = match &self.flows {
            Flows::Random(flows) => flows.bytes,
            Flows::Between(flows) => flows.bytes,
            Flows::ToRoadside(flows) => flows.bytes,
            Flows::Off | Flows::File(_) => 0,
        };
        let sizes = [
            ("an awareness message", self.awareness.most_bytes(), 0),
            ("a unit's broadcast", self.roadside.broadcast.map_or(0, |broadcast| broadcast.bytes), 0),
            ("a packet", if self.sends_packets() { of_flows } else { 0 }, wire::DATA_HEADER),
            ("a warning", self.hazard.as_ref().map_or(0, |hazard| hazard.bytes), wire::DATA_HEADER),
        ];
        sizes.into_iter().filter(|(_, bytes, _)| *bytes > 0)
    }

    /// A message that sidelink cannot send as the study asks.
    pub(super) fn sidelink_fault(&self) -> Option<Fault> {
        let [_, most_bytes] = self.radio.slot_capacities()?;
        let of_vehicles = if let Awareness::Periodic { rate_hz, .. } = self.awareness { Some(rate_hz) } else { None };
        let mut rates_hz = of_vehicles.into_iter().chain(self.roadside.broadcast.map(|broadcast| broadcast.rate_hz));
        if let Some(rate_hz) = rates_hz.find(|&rate_hz| rate_hz > MOST_RATE_HZ) {
            let allowed = format!("at most {MOST_RATE_HZ} on sidelink, which cannot reserve a shorter period");
            return Some(fault("rate_hz", rate_hz.to_string(), allowed, MOST_RATE_HZ));
        }
        let (name, bytes, header) = self.message_sizes().find(|(_, bytes, header)| bytes + header > most_bytes)?;
        let has_own_size =
            !(matches!(self.awareness, Awareness::Cam | Awareness::Bsm) && bytes == self.awareness.most_bytes());
        let with = |change: Change| {
            let mut radio = self.radio;
            if let Access::LteV2x(pool) | Access::NrV2x(pool) = &mut radio.access {
                *pool = change(*pool);
            }
            radio.slot_capacities().is_some_and(|[_, most]| bytes + header <= most)
        };
        let changes: [(&str, Change); 5] = [
            ("`subchannel_rb: 10`", |pool| Sidelink { subchannel_rb: 10, ..pool }),
            ("`bandwidth_mhz: 20`", |pool| Sidelink { bandwidth_mhz: 20.0, ..pool }),
            ("`spacing_khz: 30`", |pool| Sidelink { spacing_khz: 30.0, ..pool }),
            ("`spacing_khz: 15`", |pool| Sidelink { spacing_khz: 15.0, ..pool }),
            ("`bandwidth_mhz: 20, spacing_khz: 15, subchannel_rb: 10`", |pool| Sidelink {
                bandwidth_mhz: 20.0,
                spacing_khz: 15.0,
                subchannel_rb: 10,
                ..pool
            }),
        ];
        let remedies = [
            has_own_size.then(|| format!("The nearest valid value is {}", most_bytes.saturating_sub(header))),
            changes.into_iter().find(|(_, change)| with(*change)).map(|(keys, _)| format!("It would fit with {keys}")),
        ];
        Some(Fault {
            key: if has_own_size { "bytes" } else { "awareness" },
            value: bytes.to_string(),
            problem: format!("{name} of {bytes} bytes fits no slot of this sidelink channel, even at the highest MCS"),
            remedy: remedies.into_iter().flatten().collect::<Vec<_>>().join(". "),
        })
    }

    /// Where the access technology does something else than the study seems to ask.
    pub(crate) fn access_warnings(&self) -> Vec<String> {
        let (radio, mut warnings) = (&self.radio, self.timer_warnings());
        if let Some(([most_bytes, _], pool)) = radio.slot_capacities().zip(radio.access.sidelink()) {
            // Of CAMs, only one in two hundred is that large.
            let is_large = |&(_, bytes, header): &(_, u32, u32)| {
                bytes + header > most_bytes && (self.awareness, bytes) != (Awareness::Cam, Awareness::Cam.most_bytes())
            };
            warnings.extend(self.message_sizes().filter(is_large).map(|(name, bytes, _)| {
                format!("At MCS {}, a slot does not hold {name} of {bytes} bytes. It is sent at a higher MCS, which needs a stronger signal.", pool.mcs)
            }));
            let sizes_rb: &[u32] = if radio.access.is_nr() {
                &[10, 12, 15, 20, 25, 50, 75, 100]
            } else {
                &[5, 6, 10, 15, 20, 25, 50, 75, 100]
            };
            if !sizes_rb.contains(&pool.subchannel_rb) {
                warnings.push(format!(
                    "No device has subchannels of {} RB. The standard permits {sizes_rb:?}.",
                    pool.subchannel_rb
                ));
            }
            if radio.rate_mbps.or(radio.carrier_sense_dbm).is_some() {
                warnings.push(
                    "`rate_mbps` and `carrier_sense_dbm` have no effect on sidelink, where `mcs` sets the rate."
                        .to_owned(),
                );
            }
            if radio.fading != Fading::Off && radio.error_table.is_empty() {
                warnings.push("Sidelink's error curves already include fast fading, so with `fading` it counts twice and reception is underestimated.".to_owned());
            }
        }
        let has_no_effect = match radio.control() {
            CongestionControl::Off => radio.congestion_control != CongestionControl::Off,
            CongestionControl::Sae => self.awareness == Awareness::Off && radio.access.sidelink().is_none(),
            CongestionControl::Reactive | CongestionControl::Adaptive => false,
        };
        if has_no_effect {
            warnings.push("The congestion control has no effect here. It needs 802.11p or sidelink, and SAE's needs awareness messages.".to_owned());
        }
        let must_settle = radio.access.sidelink().is_some() || radio.control() != CongestionControl::Off;
        if must_settle && self.awareness != Awareness::Off && self.warmup_s < SETTLING_S {
            warnings.push(format!(
                "The warm-up is under {SETTLING_S} s, so the measured time begins before reservations and congestion control have settled."
            ));
        }
        warnings
    }
}
