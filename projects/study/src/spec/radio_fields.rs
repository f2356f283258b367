//! The numbers of the radio and of the roadside units, each with its range and its line of help.

use streetlink_protocols::Field;
use streetlink_radio::{Fading, Obstacles, Propagation, RadioSettings, Shadowing};

use crate::spec::limits::{HEIGHTS_M, POWERS_DBM};
use crate::{Roadside, Unit};

pub(super) fn radio_fields(radio: &mut RadioSettings) -> Vec<Field<'_>> {
    let mut fields = vec![
        Field::number(
            "tx_power_dbm",
            &mut radio.tx_power_dbm,
            POWERS_DBM,
            "At the radio's socket, as its data sheet gives it.",
        ),
        Field::number(
            "sensitivity_dbm",
            &mut radio.sensitivity_dbm,
            -120.0..=-40.0,
            "The weakest frame that a receiver locks on to.",
        ),
        Field::number(
            "antenna_height_m",
            &mut radio.antenna_height_m,
            HEIGHTS_M,
            "Of a vehicle's antenna above the road.",
        ),
        gain_field(&mut radio.antenna_gain_dbi),
        cable_field(&mut radio.cable_loss_db),
        Field::number(
            "extra_loss_db",
            &mut radio.extra_loss_db,
            -60.0..=60.0,
            "What every link loses besides, at 100 m. A calibration sets it.",
        ),
        Field::number(
            "extra_loss_db_per_decade",
            &mut radio.extra_loss_db_per_decade,
            -12.0..=40.0,
            "How much that grows with each tenfold of the distance.",
        ),
        Field::number(
            "noise_dbm",
            &mut radio.noise_dbm,
            -130.0..=-50.0,
            "Thermal noise and the receiver's own, over 10 MHz.",
        ),
        Field::number("wall_loss_db", &mut radio.wall_loss_db, 0.0..=200.0, "The loss for each wall."),
        Field::number(
            "inside_loss_db_per_m",
            &mut radio.inside_loss_db_per_m,
            0.0..=50.0,
            "The loss for each metre inside a building.",
        ),
        Field::count("queue_frames", &mut radio.queue_frames, 1..=10_000, "The frames that a radio can hold."),
    ];
    if let Some(frequency_ghz) = &mut radio.frequency_ghz {
        fields.push(Field::number("frequency_ghz", frequency_ghz, 0.1..=100.0, "The carrier frequency."));
    }
    if let Some(threshold) = &mut radio.carrier_sense_dbm {
        fields.push(Field::number(
            "carrier_sense_dbm",
            threshold,
            -120.0..=-40.0,
            "The summed power at which the channel is busy.",
        ));
    }
    match &mut radio.propagation {
        Propagation::Disk { range_m } => {
            fields.push(Field::number("range_m", range_m, 1.0..=20_000.0, "The radius of the disk."))
        }
        Propagation::LogDistance { exponent } => {
            fields.push(Field::number("exponent", exponent, 1.5..=6.0, "2 is free space; more loses faster."))
        }
        Propagation::DualSlope { exponent, break_m, far_exponent } => {
            let least = exponent.clamp(1.5, 6.0);
            fields.extend([
                Field::number("exponent", exponent, 1.5..=6.0, "Up to the break. 2 is free space."),
                Field::number("break_m", break_m, 1.0..=20_000.0, "The distance at which the exponent changes."),
                Field::number("far_exponent", far_exponent, least..=8.0, "Beyond the break."),
            ]);
        }
        Propagation::WinnerB1 { road_height_m } => fields.push(Field::number(
            "road_height_m",
            road_height_m,
            0.0..=3.0,
            "An antenna counts with its height above this.",
        )),
        Propagation::Street
        | Propagation::FreeSpace
        | Propagation::TwoRay
        | Propagation::Urban3gpp
        | Propagation::Highway3gpp => {}
    }
    if let Shadowing::LogNormal { deviation_db, decorrelation_m } = &mut radio.shadowing {
        fields.extend([
            Field::number(
                "deviation_db",
                deviation_db,
                0.0..=12.0,
                "The standard deviation of what a link gains or loses by its exact place.",
            ),
            Field::number(
                "decorrelation_m",
                decorrelation_m,
                0.5..=1000.0,
                "How far a vehicle moves before that has mostly changed.",
            ),
        ]);
    }
    if let Fading::Nakagami { m } = &mut radio.fading {
        fields.push(Field::number("m", m, 0.5..=100.0, "1 is Rayleigh fading; more is milder."));
    }
    if let Obstacles::Corridors { width_m } = &mut radio.obstacles {
        fields.push(Field::number("width_m", width_m, 5.0..=200.0, "The open width of a street, from house to house."));
    }
    fields
}

fn gain_field(gain_dbi: &mut f64) -> Field<'_> {
    Field::number(
        "antenna_gain_dbi",
        gain_dbi,
        -20.0..=30.0,
        "Toward the horizon. It counts in sending and in receiving.",
    )
}

fn cable_field(loss_db: &mut f64) -> Field<'_> {
    Field::number(
        "cable_loss_db",
        loss_db,
        0.0..=30.0,
        "Between the radio and its antenna. Thin coax loses about 1 dB a metre.",
    )
}

fn unit_power_field(power_dbm: &mut f64) -> Field<'_> {
    Field::number("tx_power_dbm", power_dbm, POWERS_DBM, "A link counts only as far as its weaker end is heard.")
}

fn unit_height_field(height_m: &mut f64) -> Field<'_> {
    Field::number("height_m", height_m, HEIGHTS_M, "Of a unit's antenna above the road.")
}

pub(super) fn roadside_fields(roadside: &mut Roadside) -> Vec<Field<'_>> {
    let fields = [
        Some(unit_height_field(&mut roadside.height_m)),
        Some(Field::switch(
            "backhaul",
            &mut roadside.backhaul,
            "The units are wired to each other, and pass packets on over that wire.",
        )),
        roadside.tx_power_dbm.as_mut().map(unit_power_field),
        roadside.antenna_gain_dbi.as_mut().map(gain_field),
        roadside.cable_loss_db.as_mut().map(cable_field),
    ];
    fields.into_iter().flatten().collect()
}

pub(super) fn unit_fields(unit: &mut Unit) -> Vec<Field<'_>> {
    let planned = Field::switch("planned", &mut unit.planned, "It is still to be built, and so counts in the cost.");
    let cost = unit.cost.as_mut().map(|cost| Field::number("cost", cost, 0.0..=1e9, "Of installing it."));
    [
        unit.height_m.as_mut().map(unit_height_field),
        unit.tx_power_dbm.as_mut().map(unit_power_field),
        Some(planned),
        cost,
    ]
    .into_iter()
    .flatten()
    .collect()
}
