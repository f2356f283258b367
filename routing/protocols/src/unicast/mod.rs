//! The unicast routing protocols, which carry a packet from one source to one destination. Each is one module.

pub mod aodv;
pub mod cbdv;
pub mod cbf;
pub mod dsr;
pub mod flood;
pub mod gpcr;
pub mod gpsr;
pub mod greedy;
pub mod gsr;
pub mod mirp;
pub mod pbr_dv;
pub mod river;
pub mod star;
pub mod vsr;
