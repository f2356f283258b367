//! The sizes of header fields in bytes. The papers give none, so these are the ones that all protocols here share.

/// Message type, flags, hop count and length.
pub const COMMON: u32 = 4;
pub const ADDRESS: u32 = 4;
/// Latitude and longitude, each a 32-bit integer.
pub const POSITION: u32 = 8;
pub const TIMESTAMP: u32 = 4;
/// Speed and heading.
pub const VELOCITY: u32 = 4;
/// A node's address, its position and the time of that.
pub const FIX: u32 = ADDRESS + POSITION + TIMESTAMP;
/// The source's address and a 16-bit sequence number.
pub const PACKET_ID: u32 = ADDRESS + 2;
/// What every position-based data message starts with: the packet's id, its destination and that node's position.
pub const DATA_HEADER: u32 = COMMON + PACKET_ID + ADDRESS + POSITION;
