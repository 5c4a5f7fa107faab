//! Tests across the layers and of the command.
