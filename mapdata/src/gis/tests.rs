//! Layers in every format.
